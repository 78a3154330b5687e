//! Sums: telescoping, with every term outside the telescoped ranges carried along, and convolution.

use super::Context;
use super::definitions::names;
use crate::checker::domain::Domain;
use crate::checker::expr::{Equation, Expr, Range};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::linear::{Linear, Region};
use crate::checker::sequences::Shape;
use crate::checker::symbolic::fraction::Fraction;
use crate::checker::symbolic::in_n::InN;
use crate::checker::symbolic::rewrite;
use crate::checker::{collect, limits, parse};

/// `weight*s(n + shift)`, where s(n) is the sum over `range`.
struct Summand {
    weight: Expr,
    shift: i64,
    range: Range,
}

impl Context {
    /// Reads a linear combination of shifts of sequences that are defined as sums, and an index from which they are.
    fn summands(&mut self, combination: &Expr) -> Result<(Vec<Summand>, i64)> {
        let (mut summands, mut rest, mut from) = (vec![], combination.clone(), 0);
        for name in names(combination) {
            let definition = self.sequences.definition(&name)?;
            let Shape::Formula(Expr::Sum(range)) = &definition.shape else {
                continue;
            };
            let weights;
            (weights, rest) = collect::linear(&rest, &collect::shifts(&rest, &name))?;
            for (shift, weight) in weights {
                limits::charge(100)?;
                from = from.max(definition.from() - shift);
                summands.push(Summand {
                    weight,
                    shift,
                    range: (**range).clone(),
                });
            }
        }
        let is_combination = !summands.is_empty() && rest == Expr::constant(0);
        require!(
            is_combination,
            "expected a combination of sums, found {}",
            brief(combination)
        );
        Ok((summands, from))
    }

    pub(super) fn telescoping(
        &mut self,
        combination: &str,
        antidifference: &str,
        ranges: &[(String, String)],
        using: &[String],
    ) -> Result<Equation> {
        let (left, antidifference) = (
            parse::expression(combination)?,
            parse::expression(antidifference)?,
        );
        let ((summands, from), cited) = (self.summands(&left)?, self.cite_all(using)?);
        let (rules, k) = (
            rewrite::recurrences(&mut self.sequences, &cited)?,
            summands[0].range.variable.as_str(),
        );
        let mut from = Domain::new(&mut self.sequences, from).defined(&left)?;
        let (mut ends, mut terms) = (vec![], vec![]);
        for (low, high) in ranges {
            let (low, high) = (parse::expression(low)?, parse::expression(high)?);
            let past = high.clone().shifted(1);
            let mut domain = Domain::new(&mut self.sequences, from);
            let whole = Range {
                variable: k.to_string(),
                low: low.clone(),
                high: past.clone(),
                body: antidifference.clone(),
            };
            domain
                .defined(&Expr::Sum(Box::new(whole)))
                .map_err(|fault| fault.within("the antidifference"))?;
            let in_order = domain
                .region
                .exceeds(&past.clone().minus(low.clone()), -1)?;
            require!(
                in_order,
                "the range {}..{} is not shown to be in order",
                brief(&low),
                brief(&high)
            );
            let mut region = domain.region;
            region.bind(k, &low, &high);
            let mut rewriter = InN::new(&mut self.sequences, &rules, region);
            let holds = telescopes(&mut rewriter, &summands, &antidifference)?;
            require!(
                holds,
                "expected the summands to telescope on {}..{}",
                brief(&low),
                brief(&high)
            );
            from = rewriter.region.from;
            low.clone()
                .minus(high)
                .charge_copies(antidifference.nodes().len())?;
            terms.push(
                antidifference
                    .substitute(k, &past)
                    .minus(antidifference.substitute(k, &low)),
            );
            ends.extend([low, past]);
        }
        // Each sum's own range is cut at the ends of the telescoped ranges. The gaps remain as sums.
        let mut region = Region {
            from,
            bound: vec![],
        };
        for Summand {
            weight,
            shift,
            range,
        } in &summands
        {
            let moved = |expr: &Expr| {
                if *shift == 0 {
                    expr.clone()
                } else {
                    expr.substitute("n", &Expr::name("n").shifted(*shift))
                }
            };
            for gap in [
                &[moved(&range.low)],
                &ends[..],
                &[moved(&range.high).shifted(1)],
            ]
            .concat()
            .chunks(2)
            {
                let (low, past) = (gap[0].clone(), gap[1].clone());
                let in_order = region.exceeds(&past.clone().minus(low.clone()), -1)?;
                require!(
                    in_order,
                    "expected ranges in order inside each sum, with {} <= {}",
                    brief(low),
                    brief(past)
                );
                let gap = Range {
                    low,
                    high: past.shifted(-1),
                    body: moved(&range.body),
                    ..range.clone()
                };
                terms.push(weight.clone().times(Expr::Sum(Box::new(gap))));
            }
        }
        Ok(Equation {
            left,
            right: Expr::Add(terms),
            from: Some(region.from),
        })
    }

    pub(super) fn convolution(&mut self, sum: &str) -> Result<Equation> {
        let definition = self.sequences.definition(sum)?;
        let Shape::Formula(formula @ Expr::Sum(range)) = &definition.shape else {
            fail!("expected {sum} to be defined as a sum")
        };
        let factors: Vec<_> = range
            .body
            .children()
            .iter()
            .filter_map(|factor| factor.sequence())
            .collect();
        let [b, c] = factors.as_slice() else {
            fail!(
                "expected a product of two terms, found {}",
                brief(&range.body)
            )
        };
        let (k, low, last) = (
            &range.variable,
            self.sequences.start(b)?,
            self.sequences.start(c)?,
        );
        let expected = parse::expression(&format!(
            "sum({k}={low}..n - {last}, {b}({k})*{c}(n - {k}))"
        ))?;
        require!(
            *formula == expected,
            "expected {expected}, found {}",
            brief(formula)
        );
        let from_zero = definition.start == 0 && definition.from() == 0 && low >= 0;
        require!(
            from_zero,
            "expected the sum to define {sum} from 0, with no negative index"
        );
        self.fact(sum)?;
        Ok(Equation {
            left: Expr::series_of(sum),
            right: Expr::series_of(b).times(Expr::series_of(c)),
            from: None,
        })
    }
}

/// Whether the weighted summands add up to G(n, k + 1) - G(n, k) throughout the rewriter's region.
fn telescopes(rewriter: &mut InN, summands: &[Summand], antidifference: &Expr) -> Result<bool> {
    let variable = summands[0].range.variable.as_str();
    let (n, k, mut terms) = (Linear::variable("n"), Linear::variable(variable), vec![]);
    for Summand {
        weight,
        shift,
        range,
    } in summands
    {
        let body = rewriter.expand(
            &range.body,
            &[(&range.variable, k.clone()), ("n", n.plus(*shift))],
        )?;
        terms.push(body.mul(&rewriter.expand(weight, &[("n", n.clone())])?)?);
    }
    let mut at = |k: Linear| rewriter.expand(antidifference, &[(variable, k), ("n", n.clone())]);
    Ok(Fraction::sum(&terms)?
        .add(&at(k.clone())?.add(&at(k.plus(1))?.negated())?)?
        .scale
        == 0u32)
}
