//! Evaluation: the first index at which a statement fails, and statements that fit a list of terms.

use std::ops::Range;

use malachite::Rational;
use malachite::base::num::factorization::traits::IsPrime;

use super::Context;
use crate::checker::evaluate::constant;
use crate::checker::expr::{Claim, Equation};
use crate::checker::fault::{Cause, Result, brief, fail, require};
use crate::checker::{limits, number};

/// The first index, or exponent of x, at which a claim fails, and the two sides there.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    pub n: i64,
    pub left: String,
    /// For a claim that a value is an integer, the word "integer".
    pub right: String,
}

impl Counterexample {
    pub(crate) fn describe(&self, is_series: bool) -> String {
        let Counterexample { n, left, right } = self;
        let sides = if right == "integer" {
            left.clone()
        } else {
            format!("left side {left}, right side {right}")
        };
        format!(
            "first fails at {}{n}: {sides}",
            if is_series { "x^" } else { "n = " }
        )
    }
}

/// The inverse of the modulus of a congruence.
fn inverse_modulus(statement: &Claim) -> Result<Option<Rational>> {
    let Claim::System(equations, moduli) = statement else {
        return Ok(None);
    };
    let ([_], [modulus]) = (&equations[..], &moduli[..]) else {
        fail!("expected one equation and one modulus")
    };
    let prime = constant(modulus)?;
    require!(
        u64::try_from(&prime).is_ok_and(|p| p.is_prime()),
        "expected a prime modulus, found {}",
        brief(modulus)
    );
    number::inverse(&prime).map(Some)
}

impl Context {
    /// The first failure below `end` of a statement whose range is filled in. For series, lower exponents all count.
    pub fn first_failure(&mut self, statement: &Claim, end: i64) -> Result<Option<Counterexample>> {
        self.failure_among(statement, i64::MIN..end)
    }

    /// The first failure at those of the `indices` that lie in the statement's range.
    pub fn failure_among(
        &mut self,
        statement: &Claim,
        indices: Range<i64>,
    ) -> Result<Option<Counterexample>> {
        let (sides, inverse, mut series) = (statement.sides(), inverse_modulus(statement)?, vec![]);
        if statement.from().is_none() {
            series = sides
                .iter()
                .map(|side| self.sequences.series(side, indices.end))
                .collect::<Result<_>>()?;
        }
        let start = statement
            .from()
            .into_iter()
            .chain(series.iter().map(|side| side.order))
            .min()
            .unwrap_or(0);
        for n in start.max(indices.start)..indices.end {
            limits::charge(200)?;
            let values: Result<Vec<_>> = match statement.from() {
                Some(_) => sides
                    .iter()
                    .map(|side| self.sequences.value(side, n))
                    .collect(),
                None => series.iter().map(|side| side.coefficient(n)).collect(),
            };
            let values = values.map_err(|fault| fault.within(format!("at n = {n}")))?;
            let holds = match (&values[..], &inverse) {
                ([left, right], None) => left == right,
                // p divides the numerator of a difference if dividing by p leaves its denominator.
                ([left, right], Some(inverse)) => {
                    let difference = number::add(left, &-right)?;
                    number::mul(&difference, inverse)?.denominator_ref()
                        == difference.denominator_ref()
                }
                _ => number::is_integer(&values[0]),
            };
            if !holds {
                limits::charge(
                    values
                        .iter()
                        .map(|value| limits::decimal_cost(number::bits(value)))
                        .sum(),
                )?;
                let right = values.get(1).map_or("integer".into(), Rational::to_string);
                return Ok(Some(Counterexample {
                    n,
                    left: values[0].to_string(),
                    right,
                }));
            }
        }
        Ok(None)
    }

    pub(super) fn require_true(&mut self, statement: &Claim, indices: Range<i64>) -> Result<()> {
        let Some(Counterexample { n, left, right }) = self.failure_among(statement, indices)?
        else {
            return Ok(());
        };
        fail!(
            "at index {n} expected {}, found {}",
            brief(right),
            brief(left)
        )
    }

    pub(super) fn require_holds(&mut self, equation: &Equation, end: i64) -> Result<()> {
        self.require_true(&Claim::Equation(equation.clone()), i64::MIN..end)
    }

    pub fn counterexample(&mut self, n: i64, left: &str, right: &str) -> Result<Counterexample> {
        require!(
            !matches!(self.claim, Claim::System(..)),
            "a congruence or a list of equations cannot be refuted"
        );
        let Some(found) = self.first_failure(&self.claim.clone(), number::index(&n.into())? + 1)?
        else {
            fail!("expected the claim to fail at {n}, found that it does not")
        };
        require!(
            found.n == n,
            "expected the first counterexample at {n}, found one at {}",
            found.n
        );
        for (stated, side) in [(left, &found.left), (right, &found.right)] {
            require!(
                stated == side,
                "expected a side to be {}, found {}",
                brief(stated),
                brief(side)
            );
        }
        Ok(found)
    }

    /// Requires the claim to hold up to `through`, and on until the listed terms run out. Returns the last index.
    pub fn fits(&mut self, through: i64) -> Result<i64> {
        let (claim, mut last) = (self.claim.clone(), number::index(&through.into())?);
        require!(
            self.sequences.has_list(),
            "expected a given that is a list of terms"
        );
        require!(
            last >= claim.from().unwrap_or(0),
            "expected at least one index to fit, found none up to {last}"
        );
        self.require_true(&claim, i64::MIN..last + 1)?;
        let varies = claim
            .sides()
            .iter()
            .any(|side| side.mentions("n") || side.mentions("x"));
        loop {
            match self.require_true(&claim, last + 1..last + 2) {
                Ok(()) if varies => last += 1,
                Err(fault) if fault.cause != Cause::Unlisted => return Err(fault),
                _ => return Ok(last),
            }
        }
    }
}
