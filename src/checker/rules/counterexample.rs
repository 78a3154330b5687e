//! Evaluation: the first index at which a statement fails, and statements that fit a list of terms.

use malachite::Rational;
use malachite::base::num::factorization::traits::IsPrime;

use super::Context;
use crate::checker::evaluate::constant;
use crate::checker::expr::{Claim, Equation};
use crate::checker::fault::{Cause, Result, brief, fail, require};
use crate::checker::number;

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
        let sides = if right == "integer" { left.clone() } else { format!("left side {left}, right side {right}") };
        format!("first fails at {}{n}: {sides}", if is_series { "x^" } else { "n = " })
    }
}

impl Context {
    /// The first failure below `end` of a statement whose range is filled in. For series, lower exponents all count.
    pub fn first_failure(&mut self, statement: &Claim, end: i64) -> Result<Option<Counterexample>> {
        let (equation, modulus) = match statement {
            Claim::Equation(equation) => (equation, None),
            Claim::System(equations, moduli) => {
                let ([equation], [modulus]) = (&equations[..], &moduli[..]) else {
                    fail!("expected one equation and one modulus")
                };
                let modulus = constant(modulus)?;
                require!(
                    u64::try_from(&modulus).is_ok_and(|p| p.is_prime()),
                    "expected a prime modulus, found {}",
                    brief(modulus)
                );
                (equation, Some(number::inverse(&modulus)?))
            }
            Claim::Integer(expr, from) => {
                for n in from.unwrap_or(0)..end {
                    let value = self.sequences.value(expr, n).map_err(|fault| fault.within(format!("at n = {n}")))?;
                    if !number::is_integer(&value) {
                        return Ok(Some(Counterexample { n, left: value.to_string(), right: "integer".into() }));
                    }
                }
                return Ok(None);
            }
        };
        // Modulo p a difference is zero if p divides its numerator, so that dividing by p leaves its denominator.
        let agree = |left: &Rational, right: &Rational| match &modulus {
            Some(inverse) => {
                Ok(number::mul(&(left - right), inverse)?.denominator_ref() == (left - right).denominator_ref())
            }
            None => Ok(left == right),
        };
        let mut series = None;
        if equation.is_series() {
            series = Some((self.sequences.series(&equation.left, end)?, self.sequences.series(&equation.right, end)?));
        }
        for n in series.as_ref().map_or(equation.from.unwrap_or(0), |(left, right)| left.order.min(right.order))..end {
            let mut value = |side| self.sequences.value(side, n).map_err(|fault| fault.within(format!("at n = {n}")));
            let (left, right) = match &series {
                Some((left, right)) => (left.coefficient(n)?, right.coefficient(n)?),
                None => (value(&equation.left)?, value(&equation.right)?),
            };
            if !agree(&left, &right)? {
                crate::checker::limits::charge_gcd(
                    number::bits(&left) + number::bits(&right),
                    number::bits(&left) + number::bits(&right),
                )?;
                return Ok(Some(Counterexample { n, left: left.to_string(), right: right.to_string() }));
            }
        }
        Ok(None)
    }

    pub(super) fn require_true(&mut self, statement: &Claim, end: i64) -> Result<()> {
        let Some(Counterexample { n, left, right }) = self.first_failure(statement, end)? else { return Ok(()) };
        fail!("at index {n} expected {}, found {}", brief(right), brief(left))
    }

    pub(super) fn require_holds(&mut self, equation: &Equation, end: i64) -> Result<()> {
        self.require_true(&Claim::Equation(equation.clone()), end)
    }

    pub fn counterexample(&mut self, n: i64, left: &str, right: &str) -> Result<Counterexample> {
        require!(!matches!(self.claim, Claim::System(..)), "a congruence or a list of equations cannot be refuted");
        let Some(found) = self.first_failure(&self.claim.clone(), number::index(&n.into())? + 1)? else {
            fail!("expected the claim to fail at {n}, found that it does not")
        };
        require!(found.n == n, "expected the first counterexample at {n}, found one at {}", found.n);
        require!(
            found.left == left && found.right == right,
            "expected the sides {} and {}, found {} and {}",
            brief(left.escape_default()),
            brief(right.escape_default()),
            brief(&found.left),
            brief(&found.right)
        );
        Ok(found)
    }

    /// Requires the claim to hold up to `through`, and as far past it as the listed terms reach.
    pub fn fits(&mut self, through: i64) -> Result<()> {
        let (claim, through) = (self.claim.clone(), number::index(&through.into())?);
        let start = match &claim {
            Claim::Equation(equation) => equation.from,
            Claim::System(equations, _) => equations[0].from,
            Claim::Integer(_, from) => *from,
        };
        require!(self.sequences.has_list(), "expected a given that is a list of terms");
        require!(through >= start.unwrap_or(0), "expected at least one index to fit, found none up to {through}");
        self.require_true(&claim, through + 1)?;
        for end in through + 2.. {
            match self.require_true(&claim, end) {
                Err(fault) if fault.cause == Cause::Unlisted => break,
                result => result?,
            }
        }
        Ok(())
    }
}
