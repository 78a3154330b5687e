//! Finds a combination of sums that telescopes, in which a new sum has its part.

use super::gosper::term_of;
use super::{Found, Reduction};

use super::stretches::Stretch;
use super::whole::{Key, Whole, fresh_variable, instantiated};
use crate::checker::arithmetic::linear::Linear;
use crate::prove::sums::summand::as_polynomial;

use crate::checker::fault::{Result, brief, require};
use crate::checker::language::certificate::{Instance, Step};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::print::joined;

use crate::prove::dependency::Operator;
use crate::prove::prover::Prover;
use crate::prove::regions::goal::{inequalities, putting, written};
use crate::prove::regions::shape;
use crate::prove::regions::signs::{Condition, conditions};

use crate::write::polynomial::combination;

/// The most sums of one kind that may be independent.
const LARGEST_BASIS: usize = 16;

/// What a telescoping step says.
pub struct Telescoping {
    pub combination: Expr,
    pub antidifference: Expr,
    pub ranges: Vec<(Expr, Expr)>,
    pub solving: Vec<Vec<Instance>>,
}

impl Telescoping {
    pub fn new(
        operator: &Operator,
        sums: &[Range],
        antidifference: Expr,
        on: &[Stretch],
    ) -> Telescoping {
        let sums = sums.iter().map(|range| Expr::Sum(Box::new(range.clone())));
        let ends = |stretch: &Stretch| (written(&stretch.low), written(&stretch.high));
        Telescoping {
            combination: combination(operator.iter().zip(sums), "n"),
            antidifference,
            ranges: on.iter().map(ends).collect(),
            solving: vec![],
        }
    }
}

/// The key of the sum without the polynomial factors of its summand.
fn kind(sum: &Whole) -> Result<Key> {
    let Some(
        range @ Range {
            body: Expr::Mul(factors),
            variable: k,
            ..
        },
    ) = sum.range()
    else {
        return Ok(sum.key.clone());
    };
    let others = factors
        .iter()
        .filter(|factor| as_polynomial(factor, k).is_none());
    let body = Expr::product_of(others.cloned().collect());
    Key::of(&Expr::Sum(Box::new(Range {
        body,
        ..range.clone()
    })))
}

impl Reduction<'_> {
    /// The fact that gives a sum by those in the basis, if one is found.
    pub(super) fn by_basis(&mut self, prover: &mut Prover, sum: &Whole) -> Result<Found> {
        match sum.range().filter(|_| sum.has_linear_bounds()) {
            None => Ok(Found::Nothing),
            Some(range) if term_of(range)?.is_some() => self.by_gosper(prover, sum),
            Some(_) => {
                let (own, mut kin) = (kind(sum)?, vec![]);
                for other in &self.basis {
                    if kind(other)?.is_parallel_to(&own) {
                        kin.push(other);
                    }
                }
                let sums = self.over_one_variable(kin.into_iter().chain([sum]))?;
                self.by_ansatz(prover, &sums).map(Found::from)
            }
        }
    }

    pub(super) fn over_one_variable<'w>(
        &self,
        sums: impl IntoIterator<Item = &'w Whole>,
    ) -> Result<Vec<Range>> {
        let ranges = Vec::from_iter(sums.into_iter().filter_map(Whole::range));
        require!(
            ranges.len() <= LARGEST_BASIS,
            "no telescoper of order below {LARGEST_BASIS} was found for the sum of {}",
            brief(&ranges[0].body)
        );
        if ranges
            .iter()
            .all(|range| range.variable == ranges[0].variable)
        {
            return Ok(ranges.into_iter().cloned().collect());
        }
        let mut taken = self.signs.on.variables.clone();
        for range in &ranges {
            taken.extend(range.body.bound_names());
            taken.extend(range.body.parameters());
        }
        let k = fresh_variable(&taken);
        let renamed = |range: &Range| {
            let value = putting(&range.variable, Linear::variable(&k));
            Ok(Range {
                variable: k.clone(),
                body: instantiated(&range.body, &value, &self.signs.on.variables)?,
                ..range.clone()
            })
        };
        ranges.into_iter().map(renamed).collect()
    }

    pub(super) fn conditions_of(
        &self,
        exprs: impl IntoIterator<Item = impl std::borrow::Borrow<Expr>>,
    ) -> Result<Vec<Condition>> {
        let mut found = vec![];
        for expr in exprs {
            found.extend(conditions(expr.borrow(), &self.cited.rules)?);
        }
        found.sort();
        found.dedup();
        Ok(found)
    }

    pub(super) fn telescope(&self, prover: &mut Prover, step: Telescoping) -> Result<String> {
        let text = |(low, high): &(Expr, Expr)| (low.to_string(), high.to_string());
        let has_instances = step.solving.iter().any(|instances| !instances.is_empty());
        prover.add(Step::Telescoping {
            combination: step.combination.to_string(),
            antidifference: step.antidifference.to_string(),
            ranges: step.ranges.iter().map(text).collect(),
            using: self.cited.using.clone(),
            on: joined(&inequalities(&shape::pruned(&self.signs.on)?), ", "),
            solving: if has_instances { step.solving } else { vec![] },
        })
    }
}
