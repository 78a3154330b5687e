//! Linear forms in the index and the summation variables, and their signs over a range.

use std::collections::BTreeMap;

use malachite::Rational;

use super::evaluate::constant;
use super::expr::Expr;
use super::fault::Result;
use super::limits::charge;
use super::number::{self, is_integer};
use super::sequences::Sequences;

/// `constant` plus the sum of `slope*variable`. No slope is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    pub constant: Rational,
    pub slopes: BTreeMap<String, Rational>,
}

impl Linear {
    pub fn number(value: impl Into<Rational>) -> Linear {
        Linear {
            constant: value.into(),
            slopes: BTreeMap::new(),
        }
    }

    pub fn variable(name: &str) -> Linear {
        Linear {
            constant: Rational::from(0),
            slopes: BTreeMap::from([(name.to_string(), Rational::from(1))]),
        }
    }

    pub fn plus(&self, value: impl Into<Rational>) -> Linear {
        Linear {
            constant: &self.constant + value.into(),
            slopes: self.slopes.clone(),
        }
    }

    /// `self + factor*other`.
    pub fn add(&self, factor: impl Into<Rational>, other: &Linear) -> Linear {
        let factor = factor.into();
        let mut sum = self.plus(&factor * &other.constant);
        for (variable, slope) in &other.slopes {
            *sum.slopes.entry(variable.clone()).or_default() += &factor * slope;
        }
        sum.slopes.retain(|_, slope| *slope != 0u32);
        sum
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Linear {
        Linear::default().add(factor, self)
    }

    pub fn has_integer_slopes(&self) -> bool {
        self.slopes.values().all(is_integer)
    }

    pub fn is_integer(&self) -> bool {
        self.has_integer_slopes() && is_integer(&self.constant)
    }

    /// Whether the coefficients are few and short enough for arithmetic on them to be charged at a flat rate.
    pub fn is_short(&self) -> bool {
        self.slopes.len() <= 6
            && self
                .slopes
                .values()
                .chain([&self.constant])
                .all(|value| number::bits(value) <= 256)
    }

    /// Linear forms that `expr` lies between. They differ by a constant, which only `floor` makes positive.
    pub fn enclose(expr: &Expr) -> Option<(Linear, Linear)> {
        charge(1000).ok()?;
        let exactly = |form: Linear| (form.clone(), form);
        let scaled = |(low, high): (Linear, Linear), by: &Rational| {
            let (low, high) = (low.times(by.clone()), high.times(by.clone()));
            if *by < 0u32 { (high, low) } else { (low, high) }
        };
        let short = |bounds: (Linear, Linear)| {
            (bounds.0.is_short() && bounds.1.is_short()).then_some(bounds)
        };
        short(match expr {
            Expr::Name(name) => exactly(Linear::variable(name)),
            Expr::Neg(inner) => scaled(Linear::enclose(inner)?, &Rational::from(-1)),
            Expr::Add(terms) => {
                terms
                    .iter()
                    .try_fold(exactly(Linear::default()), |(low, high), term| {
                        Linear::enclose(term)
                            .and_then(|term| short((low.add(1, &term.0), high.add(1, &term.1))))
                    })?
            }
            Expr::Mul(factors) => {
                factors
                    .iter()
                    .try_fold(exactly(Linear::number(1)), |total, factor| {
                        let factor = Linear::enclose(factor)?;
                        let (number, other) = if total.0.slopes.is_empty() {
                            (total, factor)
                        } else {
                            (factor, total)
                        };
                        short(
                            (number.0.slopes.is_empty() && number.0 == number.1)
                                .then(|| scaled(other, &number.0.constant))?,
                        )
                    })?
            }
            Expr::Call(name, arguments)
                if name == "floor" && arguments.len() == 1 && constant(expr).is_err() =>
            {
                let (low, high) = Linear::enclose(&arguments[0])?;
                // At integers `low` is a multiple of 1/q, so its floor is at most 1 - 1/q below it.
                let values = low.slopes.values().chain([&low.constant]);
                let q = values.fold(Rational::from(1), |q, value| {
                    Rational::from((&q * value).denominator_ref()) * q
                });
                (low.plus(Rational::from(1) / q).plus(-1), high)
            }
            _ => exactly(Linear::number(constant(expr).ok()?)),
        })
    }

    pub fn exact(expr: &Expr) -> Option<Linear> {
        Linear::enclose(expr)
            .filter(|(low, high)| low == high)
            .map(|bounds| bounds.0)
    }

    /// The integer c, if `expr` is n + c.
    pub fn shift(expr: &Expr) -> Option<i64> {
        Linear::exact(expr).filter(|form| form.slopes == Linear::variable("n").slopes)?;
        // Evaluating refuses an index like n + 0*k, which has no value.
        number::index(&Sequences::default().value(expr, 0).ok()?).ok()
    }
}

/// The integer points with n >= `from` and each bound variable between its bounds.
#[derive(Clone, Debug, Default)]
pub struct Region {
    /// Never negative. It rises as needed to make a sign hold.
    pub from: i64,
    /// The bound variables, outermost first, each with a linear form below it and one above it.
    pub bound: Vec<(String, Option<Linear>, Option<Linear>)>,
}

impl Region {
    pub fn bind(&mut self, variable: &str, low: &Expr, high: &Expr) {
        let (low, high) = (
            Linear::enclose(low).map(|low| low.0),
            Linear::enclose(high).map(|high| high.1),
        );
        self.bound.push((variable.to_string(), low, high));
    }

    /// Whether the form is positive on the whole region, once `from` has been raised enough.
    pub fn positive(&mut self, form: &Linear) -> Result<bool> {
        charge(1000 * (1 + self.bound.len() as u64).pow(2))?;
        let mut least = form.clone();
        for (variable, low, high) in self.bound.iter().rev() {
            let Some(slope) = least.slopes.remove(variable) else {
                continue;
            };
            let Some(end) = (if slope > 0u32 { low } else { high }) else {
                return Ok(false);
            };
            least = least.add(slope, end);
        }
        match least.slopes.remove("n") {
            _ if !least.slopes.is_empty() => Ok(false),
            None => Ok(least.constant > 0u32),
            Some(slope) if slope < 0u32 => Ok(false),
            Some(slope) => {
                let first = number::floor(&(-least.constant / slope))? + Rational::from(1);
                self.from = number::index(&first.max(self.from.into()))?;
                Ok(true)
            }
        }
    }

    /// Whether `expr > bound` on the whole region, in the same sense.
    pub fn exceeds(&mut self, expr: &Expr, bound: i64) -> Result<bool> {
        Linear::enclose(expr).map_or(Ok(false), |(low, _)| self.positive(&low.plus(-bound)))
    }
}
