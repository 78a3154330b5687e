//! Evaluates a statement, one index or exponent of x at a time, to find where it first fails.

use std::collections::BTreeMap;
use std::ops::Range;

use malachite::Rational;
use malachite::base::num::factorization::traits::IsPrime;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Cause, Fault, Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::constant;

/// What a counterexample has for its right side, where a value should be an integer.
pub const INTEGER: &str = "integer";

/// The first index, or exponent of x, at which a claim fails, and the two sides there.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Counterexample {
    pub n: i64,
    pub left: String,
    /// For a claim that a value is an integer, the word "integer".
    pub right: String,
    /// For a claim with a letter other than n and x: the value of each variable and parameter.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub at: BTreeMap<String, String>,
}

impl From<Counterexample> for Fault {
    fn from(Counterexample { n, left, right, .. }: Counterexample) -> Fault {
        let message = format!(
            "at index {n} expected {}, found {}",
            brief(right),
            brief(left)
        );
        Fault {
            cause: Cause::Invalid,
            message,
        }
    }
}

/// What a statement says of its sides at each index.
enum Relation {
    Equal,
    /// Equal modulo this prime.
    Congruent(Rational),
    /// There is one side, and it is an integer.
    Integer,
}

impl Relation {
    fn holds(&self, values: &[Scalar]) -> Result<bool> {
        Ok(match self {
            Relation::Equal => scalar::are_equal(&values[0], &values[1])?,
            Relation::Congruent(prime) => {
                // p divides the numerator of a fraction if dividing by p leaves its denominator.
                let difference = scalar::rational("a congruence", values[0].sub(&values[1])?)?;
                number::div(&difference, prime)?.denominator_ref() == difference.denominator_ref()
            }
            Relation::Integer if scalar::is_number(&values[0]) => {
                values[0].as_constant().is_some_and(number::is_integer)
            }
            Relation::Integer => {
                number::is_integer(&scalar::rational("an integer", values[0].clone())?)
            }
        })
    }
}

/// A statement that can be evaluated.
pub struct Test<'a> {
    sequences: &'a Sequences,
    sides: Vec<&'a Expr>,
    relation: Relation,
    scope: Scope,
}

impl<'a> Test<'a> {
    pub fn of_equation(sequences: &'a Sequences, equation: &'a Equation) -> Test<'a> {
        let sides = vec![&equation.left, &equation.right];
        Test {
            sequences,
            sides,
            relation: Relation::Equal,
            scope: equation.scope(),
        }
    }

    pub fn of_claim(sequences: &'a Sequences, claim: &'a Claim) -> Result<Test<'a>> {
        let relation = match claim {
            Claim::Equation(_) | Claim::OnRegion(..) => Relation::Equal,
            Claim::Integer(..) => Relation::Integer,
            Claim::System(equations, moduli) => {
                let ([_], [modulus]) = (&equations[..], &moduli[..]) else {
                    fail!("expected one equation and one modulus")
                };
                let prime = constant(modulus)?;
                let is_prime = u64::try_from(&prime).is_ok_and(|p| p.is_prime());
                require!(
                    is_prime,
                    "expected a prime modulus, found {}",
                    brief(modulus)
                );
                Relation::Congruent(prime)
            }
        };
        Ok(Test {
            sequences,
            sides: claim.sides(),
            relation,
            scope: claim.scope(),
        })
    }

    /// The first failure below `end`. For series, negative exponents count too.
    pub fn failure_below(&self, end: i64) -> Result<Option<Counterexample>> {
        self.failure_among(i64::MIN..end)
    }

    /// The first failure at those of the indices that the statement covers.
    pub fn failure_among(&self, indices: Range<i64>) -> Result<Option<Counterexample>> {
        match self.scope {
            Scope::From(first) => {
                let value = |side: usize, n| self.sequences.value(self.sides[side], n);
                self.scan(first.max(indices.start)..indices.end, value)
            }
            Scope::Region => fail!("expected a claim about n alone, found one on a region"),
            Scope::Series => {
                let expansion = |side: &&Expr| self.sequences.series(side, indices.end);
                let series = self
                    .sides
                    .iter()
                    .map(expansion)
                    .collect::<Result<Vec<_>>>()?;
                let first = series
                    .iter()
                    .map(|side| side.order)
                    .fold(indices.end, i64::min);
                let coefficient = |side: usize, n| series[side].coefficient(n);
                self.scan(first.max(indices.start)..indices.end, coefficient)
            }
        }
    }

    fn scan(
        &self,
        indices: Range<i64>,
        value: impl Fn(usize, i64) -> Result<Scalar>,
    ) -> Result<Option<Counterexample>> {
        for n in indices {
            let values: Result<Vec<_>> = (0..self.sides.len()).map(|side| value(side, n)).collect();
            let values = values.within(format_args!("at n = {n}"))?;
            if !self.relation.holds(&values)? {
                let left = scalar::text(&values[0])?;
                let right = match self.relation {
                    Relation::Integer => INTEGER.to_string(),
                    _ => scalar::text(&values[1])?,
                };
                return Ok(Some(Counterexample {
                    n,
                    left,
                    right,
                    at: BTreeMap::new(),
                }));
            }
        }
        Ok(None)
    }

    pub fn require_below(&self, end: i64) -> Result<()> {
        match self.failure_below(end)? {
            Some(failure) => Err(failure.into()),
            None => Ok(()),
        }
    }
}
