//! Sums: telescoping, with every term outside the telescoped ranges carried along, and convolution.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::occurrences::{self, Combination};
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::{self, Cited, Recurrences};
use crate::checker::rewrite::in_n::InN;

/// `weight*s(n + shift)`, where s(n) is the sum over `range` for n >= `from`.
struct Summand<'a> {
    weight: Expr,
    shift: i64,
    range: &'a Range,
    from: i64,
}

/// The values of k from `low` to `high`.
pub struct Stretch {
    pub low: Expr,
    pub high: Expr,
}

impl Stretch {
    fn past(&self) -> Expr {
        self.high.clone().shifted(1)
    }
}

/// Reads a linear combination of shifts of sequences that are defined as sums.
fn summands<'a>(sequences: &'a Sequences, combination: &Expr) -> Result<Vec<Summand<'a>>> {
    let mut summands = vec![];
    let mut unread = combination.clone();
    for name in combination.sequences() {
        let definition = sequences.definition(&name)?;
        let Shape::Formula(Expr::Sum(range)) = &definition.shape else {
            continue;
        };
        let shifts = occurrences::shifts(&unread, &name)?;
        let Combination { slopes, rest } = occurrences::combination(&unread, &shifts)?;
        let from = definition.from();
        summands.extend(slopes.into_iter().map(|(shift, weight)| Summand {
            weight,
            shift,
            range,
            from,
        }));
        unread = rest;
    }
    let is_combination = !summands.is_empty() && unread.is_zero();
    require!(
        is_combination,
        "expected a combination of sums, found {}",
        brief(combination)
    );
    Ok(summands)
}

struct Telescoping<'a> {
    sequences: &'a Sequences,
    rules: Recurrences,
    summands: Vec<Summand<'a>>,
    /// The variable k of the antidifference: that of the first sum.
    variable: &'a str,
    antidifference: &'a Expr,
}

/// The theorem of telescoping. Each hypothesis gives an index from which it holds, and the fact
/// holds from the last of them.
pub fn telescoping(
    sequences: &Sequences,
    combination: Expr,
    antidifference: &Expr,
    stretches: &[Stretch],
    cited: &[Cited],
) -> Result<Equation> {
    let summands = summands(sequences, &combination)?;
    let rules = cited::recurrences(sequences, cited)?;
    let variable = summands[0].range.variable.as_str();
    let step = Telescoping {
        sequences,
        rules,
        summands,
        variable,
        antidifference,
    };

    let mut from = step.sums_apply_from(&combination)?;
    let mut terms = vec![];
    for stretch in stretches {
        from = from.max(step.antidifference_defined_from(stretch)?);
        from = from.max(in_order_from(stretch)?);
        from = from.max(step.telescopes_from(stretch)?);
        terms.push(step.boundary_terms(stretch)?);
    }
    for summand in &step.summands {
        for gap in gaps(summand, stretches)? {
            from = from.max(inside_from(&gap)?);
            terms.push(summand.weight.clone().times(summand.over(gap)?));
        }
    }
    Ok(Equation::new(combination, Expr::Add(terms)).starting_at(from))
}

impl Telescoping<'_> {
    /// The combination is defined, and each of its terms is the sum that its formula gives.
    fn sums_apply_from(&self, combination: &Expr) -> Result<i64> {
        let defined_from = Domain::new(self.sequences).defined_from(combination)?;
        let in_range_from = self
            .summands
            .iter()
            .map(|summand| summand.from - summand.shift);
        Ok(in_range_from.fold(defined_from, i64::max))
    }

    /// The ends are integers, and G is defined from the low end to one past the high end.
    fn antidifference_defined_from(&self, stretch: &Stretch) -> Result<i64> {
        let whole = Expr::Sum(Box::new(Range {
            variable: self.variable.to_string(),
            low: stretch.low.clone(),
            high: stretch.past(),
            body: self.antidifference.clone(),
        }));
        Domain::new(self.sequences)
            .defined_from(&whole)
            .within("the antidifference")
    }

    /// The weighted summands add up to G(n, k + 1) - G(n, k) throughout the stretch.
    fn telescopes_from(&self, Stretch { low, high }: &Stretch) -> Result<i64> {
        let region = Region::default().binding(self.variable, low, high);
        let mut rewriter = InN::new(self.sequences, &self.rules, region);
        let (n, k) = (Linear::variable("n"), Linear::variable(self.variable));
        let mut terms = vec![];
        for Summand {
            weight,
            shift,
            range,
            ..
        } in &self.summands
        {
            let at = [(range.variable.as_str(), k.clone()), ("n", n.plus(*shift))];
            let body = rewriter.expand(&range.body, &at)?;
            terms.push(body.mul(&rewriter.expand(weight, &[("n", n.clone())])?)?);
        }
        let mut antidifference_at =
            |k| rewriter.expand(self.antidifference, &[(self.variable, k), ("n", n.clone())]);
        let fall = antidifference_at(k.clone())?.sub(&antidifference_at(k.plus(1))?)?;
        require!(
            Fraction::sum(&terms)?.add(&fall)?.is_zero(),
            "expected the summands to telescope on {}..{}",
            brief(low),
            brief(high)
        );
        Ok(rewriter.basis.valid_from)
    }

    /// G(n, high + 1) - G(n, low).
    fn boundary_terms(&self, stretch: &Stretch) -> Result<Expr> {
        let at = |end: &Expr| self.antidifference.substitute(self.variable, end);
        Ok(at(&stretch.past())?.minus(at(&stretch.low)?))
    }
}

/// A stretch may be empty, but no less than that.
fn in_order_from(stretch: &Stretch) -> Result<i64> {
    match Region::default().in_order(&stretch.low, &stretch.past())? {
        Shown::From(from) => Ok(from),
        Shown::No => fail!(
            "the range {}..{} is not shown to be in order",
            brief(&stretch.low),
            brief(&stretch.high)
        ),
    }
}

/// The values of k from `low` to below `past`, between two stretches or at an end of a sum.
struct Gap {
    low: Expr,
    past: Expr,
}

fn gaps(summand: &Summand, stretches: &[Stretch]) -> Result<Vec<Gap>> {
    let mut gaps = vec![];
    let mut low = summand.moved(&summand.range.low)?;
    for stretch in stretches {
        gaps.push(Gap {
            low,
            past: stretch.low.clone(),
        });
        low = stretch.past();
    }
    gaps.push(Gap {
        low,
        past: summand.moved(&summand.range.high)?.shifted(1),
    });
    Ok(gaps)
}

/// If no gap has a negative length, the stretches lie inside the sum, one after the other.
fn inside_from(Gap { low, past }: &Gap) -> Result<i64> {
    match Region::default().in_order(low, past)? {
        Shown::From(from) => Ok(from),
        Shown::No => fail!(
            "expected ranges in order inside each sum, with {} <= {}",
            brief(low),
            brief(past)
        ),
    }
}

impl Summand<'_> {
    /// A part of the sum's formula, at n + shift.
    fn moved(&self, part: &Expr) -> Result<Expr> {
        part.substitute("n", &Expr::name("n").shifted(self.shift))
    }

    /// The part of the sum that lies in a gap.
    fn over(&self, Gap { low, past }: Gap) -> Result<Expr> {
        let (variable, body) = (self.range.variable.clone(), self.moved(&self.range.body)?);
        Ok(Expr::Sum(Box::new(Range {
            variable,
            low,
            high: past.shifted(-1),
            body,
        })))
    }
}

/// The theorem of convolution.
pub fn convolution(sequences: &Sequences, sum: &str) -> Result<Equation> {
    let definition = sequences.definition(sum)?;
    let Shape::Formula(formula @ Expr::Sum(range)) = &definition.shape else {
        fail!("expected {sum} to be defined as a sum")
    };
    let factors: Vec<_> = range
        .body
        .children()
        .into_iter()
        .filter_map(Expr::sequence)
        .collect();
    let [b, c] = factors.as_slice() else {
        fail!(
            "expected a product of two terms, found {}",
            brief(&range.body)
        )
    };
    let (beta, gamma) = (sequences.start(b)?, sequences.start(c)?);
    require!(
        beta >= 0,
        "expected {b} to have no negative index, found the start {beta}"
    );
    require!(
        gamma >= 0,
        "expected {c} to have no negative index, found the start {gamma}"
    );

    let k = &range.variable;
    let expected = parse::expression(&format!(
        "sum({k}={beta}..n - {gamma}, {b}({k})*{c}(n - {k}))"
    ))?;
    require!(
        *formula == expected,
        "expected {expected}, found {}",
        brief(formula)
    );
    let is_from_zero = definition.start == 0 && definition.from() == 0;
    require!(is_from_zero, "expected the sum to define {sum} from 0");
    sequences.require_complete(sum)?;

    let product = Expr::series_of(b).times(Expr::series_of(c));
    Ok(Equation::new(Expr::series_of(sum), product))
}
