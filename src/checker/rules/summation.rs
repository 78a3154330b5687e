//! Telescoping, with every term outside the telescoped ranges carried along.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::occurrences::{self, Combination};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::{self, Cited, Recurrences};
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::context::OnRegion;
use crate::checker::rules::solving::{self, Rule};

/// `weight` times the sum over `range`, with n + shift for n.
struct Summand<'a> {
    weight: Expr,
    shift: i64,
    range: &'a Range,
}

/// The values of k from `low` to `high`.
pub struct Stretch {
    pub low: Expr,
    pub high: Expr,
    /// These rewrite inner sums and entries of tables there.
    pub rules: Vec<Rule>,
}

impl Stretch {
    fn past(&self) -> Expr {
        self.high.clone().shifted(1)
    }
}

/// What a telescoping step gives besides its combination of sums.
pub struct Sums<'a> {
    pub sequences: &'a Sequences,
    /// In the variables of the region and that of the first sum. Any other letter is a parameter.
    pub antidifference: Expr,
    pub stretches: &'a [Stretch],
    pub cited: &'a [Cited],
}

impl Sums<'_> {
    /// For a combination of shifts of sequences that are defined as sums.
    pub fn in_n(&self, combination: &Expr) -> Result<Equation> {
        let combination = combination.with_parameters(&|name| name != "n");
        let mut summands = vec![];
        let mut unread = combination.clone();
        // Each term must be the sum that its formula gives.
        let mut in_range_from = 0;
        for name in combination.sequences() {
            let definition = self.sequences.definition(&name)?;
            let Shape::Formula(Expr::Sum(range)) = &definition.shape else {
                continue;
            };
            let shifts = occurrences::shifts(&unread, &name)?;
            let Combination { slopes, rest } = occurrences::combination(&unread, &shifts)?;
            for (shift, weight) in slopes {
                in_range_from = in_range_from.max(definition.from() - shift);
                summands.push(Summand {
                    weight,
                    shift,
                    range,
                });
            }
            unread = rest;
        }
        require_combination(&combination, &summands, &unread)?;
        let (right, from) = self.telescope(&combination, &summands, Region::default())?;
        Ok(Equation::new(combination, right).starting_at(from.max(in_range_from)))
    }

    /// For a combination of sums that are written out, in any integer variables.
    pub fn on_region(&self, combination: &Expr, region: Polyhedron) -> Result<OnRegion> {
        let combination = combination.with_parameters(&|name| !region.variables.contains(name));
        let sums = combination.outer_sums();
        let spellings = (0..)
            .zip(&sums)
            .map(|(position, &sum)| (position, vec![sum.clone()]));
        let Combination { slopes, rest } =
            occurrences::combination(&combination, &spellings.collect())?;
        let summand = |(position, weight): (i64, Expr)| match sums[position as usize] {
            Expr::Sum(range) => Some(Summand {
                weight,
                shift: 0,
                range,
            }),
            _ => None,
        };
        let summands: Vec<_> = slopes.into_iter().rev().filter_map(summand).collect();
        require_combination(&combination, &summands, &rest)?;
        let (right, _) = self.telescope(&combination, &summands, Region::of(&region))?;
        OnRegion::new(Equation::new(combination.clone(), right), region)
    }

    /// The theorem of telescoping. Returns what the combination equals, and the n from which every
    /// hypothesis is shown.
    fn telescope(
        &self,
        combination: &Expr,
        summands: &[Summand],
        region: Region,
    ) -> Result<(Expr, i64)> {
        let variable = summands[0].range.variable.as_str();
        let is_parameter =
            |name: &str| name != variable && !region.outer_variables().contains(&name);
        let step = Telescoping {
            sequences: self.sequences,
            rules: cited::recurrences(self.sequences, self.cited)?,
            region: &region,
            summands,
            variable,
            antidifference: self.antidifference.with_parameters(&is_parameter),
        };
        let mut from = step.domain().defined_from(combination)?;
        let mut terms = vec![];
        for stretch in self.stretches {
            from = from.max(step.antidifference_defined_from(stretch)?);
            from = from.max(step.in_order_from(stretch)?);
            from = from.max(step.telescopes_from(stretch)?);
            terms.push(step.boundary_terms(stretch)?);
        }
        for summand in summands {
            for gap in gaps(summand, self.stretches)? {
                from = from.max(step.inside_from(&gap)?);
                terms.push(summand.weight.clone().times(summand.over(gap)?));
            }
        }
        Ok((Expr::Add(terms), from))
    }
}

fn require_combination(combination: &Expr, summands: &[Summand], rest: &Expr) -> Result<()> {
    let is_combination = !summands.is_empty() && rest.is_zero();
    require!(
        is_combination,
        "expected a combination of sums, found {}",
        brief(combination)
    );
    Ok(())
}

struct Telescoping<'a> {
    sequences: &'a Sequences,
    rules: Recurrences,
    region: &'a Region,
    summands: &'a [Summand<'a>],
    /// The variable k of the antidifference.
    variable: &'a str,
    antidifference: Expr,
}

impl Telescoping<'_> {
    fn domain(&self) -> Domain<'_> {
        Domain::new(self.sequences).over(self.region.clone())
    }

    /// The ends are integers, and G is defined from the low end to one past the high end.
    fn antidifference_defined_from(&self, stretch: &Stretch) -> Result<i64> {
        let whole = Expr::Sum(Box::new(Range {
            variable: self.variable.to_string(),
            low: stretch.low.clone(),
            high: stretch.past(),
            body: self.antidifference.clone(),
        }));
        self.domain()
            .defined_from(&whole)
            .within("the antidifference")
    }

    /// A stretch may be empty, but no less than that.
    fn in_order_from(&self, stretch: &Stretch) -> Result<i64> {
        match self.region.in_order(&stretch.low, &stretch.past())? {
            Shown::From(from) => Ok(from),
            Shown::No => fail!(
                "the range {}..{} is not shown to be in order",
                brief(&stretch.low),
                brief(&stretch.high)
            ),
        }
    }

    /// The weighted summands add up to G(k + 1) - G(k) throughout the stretch.
    fn telescopes_from(&self, Stretch { low, high, rules }: &Stretch) -> Result<i64> {
        let region = self.region.clone().binding(self.variable, low, high);
        let mut rewriter = InN::new(self.sequences, &self.rules, region);
        solving::teach(&mut rewriter, rules)?;
        let k = Linear::variable(self.variable);
        let here = self.point((self.variable, k.clone()), 0);
        let next = self.point((self.variable, k.plus(1)), 0);
        let mut terms = vec![];
        for Summand {
            weight,
            shift,
            range,
        } in self.summands
        {
            let body = rewriter.expand(
                &range.body,
                &self.point((&range.variable, k.clone()), *shift),
            )?;
            terms.push(body.mul(&rewriter.expand(weight, &here)?)?);
        }
        let first = rewriter.expand(&self.antidifference, &here)?;
        let fall = first.sub(&rewriter.expand(&self.antidifference, &next)?)?;
        require!(
            rewriter
                .basis
                .vanishes(&Fraction::sum(&terms)?.add(&fall)?)?,
            "expected the summands to telescope on {}..{}",
            brief(low),
            brief(high)
        );
        Ok(rewriter.basis.valid_from)
    }

    /// A value for the variable of a sum, and the region's variables with n + shift for n.
    fn point<'p>(&'p self, bound: (&'p str, Linear), shift: i64) -> Vec<(&'p str, Linear)> {
        let outer = self.region.outer_variables().into_iter();
        let outer = outer.map(|name| (name, Linear::variable(name).shifted("n", shift)));
        [bound].into_iter().chain(outer).collect()
    }

    /// G(high + 1) - G(low).
    fn boundary_terms(&self, stretch: &Stretch) -> Result<Expr> {
        let at = |end: &Expr| self.antidifference.substitute(self.variable, end);
        Ok(at(&stretch.past())?.minus(at(&stretch.low)?))
    }

    /// If no gap has a negative length, the stretches lie inside the sum, one after the other.
    fn inside_from(&self, Gap { low, past }: &Gap) -> Result<i64> {
        match self.region.in_order(low, past)? {
            Shown::From(from) => Ok(from),
            Shown::No => fail!(
                "expected ranges in order inside each sum, with {} <= {}",
                brief(low),
                brief(past)
            ),
        }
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
