//! Hypergeometric terms in a normal form.

use std::collections::BTreeMap;

use super::function::{at, leading, lowest, one, shifted};
use super::places::{Class, places};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;

/// base^n times, for each class, a power of the product of its values at 0, ..., n - 1. For the
/// class of n + r that product is the rising factorial of r.
///
/// Two terms have a rational quotient just if they have the same kernel.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kernel {
    pub classes: BTreeMap<Class, i64>,
    pub base: Scalar,
}

impl Kernel {
    pub fn power(base: Scalar) -> Kernel {
        Kernel {
            classes: BTreeMap::new(),
            base,
        }
    }

    pub fn one() -> Kernel {
        Kernel::power(one())
    }

    pub fn is_one(&self) -> bool {
        *self == Kernel::one()
    }

    /// Its value at n + 1 over that at n.
    pub fn ratio(&self) -> Result<Fraction> {
        let mut ratio = self.base.clone();
        for (class, &exponent) in &self.classes {
            ratio = ratio.mul(&class.monic.pow(exponent)?)?;
        }
        Ok(ratio)
    }

    /// For n >= 0.
    pub fn value(&self, n: i64) -> Result<Scalar> {
        if self.classes.is_empty() {
            return self.base.pow(n);
        }
        let ratio = self.ratio()?;
        (0..n).try_fold(one(), |total, k| total.mul(&at(&ratio, k)?))
    }

    fn times(&self, other: &Kernel, exponent: i64) -> Result<Kernel> {
        let mut classes = self.classes.clone();
        for (class, own) in &other.classes {
            *classes.entry(class.clone()).or_default() += own * exponent;
        }
        classes.retain(|_, total| *total != 0);
        let base = lowest(self.base.times(&other.base.pow(exponent)?)?)?;
        Ok(Kernel { classes, base })
    }
}

/// A rational function of n times a kernel.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    pub kernel: Kernel,
    pub coefficient: Fraction,
}

impl From<Fraction> for Term {
    fn from(coefficient: Fraction) -> Term {
        Term {
            kernel: Kernel::one(),
            coefficient,
        }
    }
}

impl Term {
    /// A term whose value at n + 1, over that at n, is this.
    pub fn with_ratio(ratio: &Fraction) -> Result<Term> {
        let mut term = Term {
            kernel: Kernel::power(lowest(leading(ratio)?)?),
            coefficient: one(),
        };
        let [places] = places([ratio])?;
        for (class, shifts) in places {
            for (&shift, &exponent) in &shifts {
                // The factors between the class's own place and this one.
                for between in shift.min(0)..shift.max(0) {
                    let factor = class.shifted(between)?.pow(exponent * shift.signum())?;
                    term.coefficient = term.coefficient.mul(&factor)?;
                }
            }
            term.kernel.classes.insert(class, shifts.values().sum());
        }
        term.kernel.classes.retain(|_, exponent| *exponent != 0);
        Ok(term)
    }

    pub fn ratio(&self) -> Result<Fraction> {
        lowest(self.next()?.coefficient.div(&self.coefficient)?)
    }

    pub fn value(&self, n: i64) -> Result<Scalar> {
        at(&self.coefficient, n)?.mul(&self.kernel.value(n)?)
    }

    pub fn with_coefficient(&self, coefficient: Fraction) -> Term {
        Term {
            kernel: self.kernel.clone(),
            coefficient,
        }
    }

    pub fn scaled(&self, factor: &Fraction) -> Result<Term> {
        Ok(self.with_coefficient(self.coefficient.times(factor)?))
    }

    pub fn times(&self, other: &Term) -> Result<Term> {
        Ok(Term {
            kernel: self.kernel.times(&other.kernel, 1)?,
            coefficient: self.coefficient.times(&other.coefficient)?,
        })
    }

    pub fn inverse(&self) -> Result<Term> {
        Ok(Term {
            kernel: Kernel::one().times(&self.kernel, -1)?,
            coefficient: self.coefficient.inverse()?,
        })
    }

    /// The term at n + 1.
    pub fn next(&self) -> Result<Term> {
        let coefficient = shifted(&self.coefficient, 1)?.mul(&self.kernel.ratio()?)?;
        Ok(self.with_coefficient(coefficient))
    }

    /// The term at n - 1.
    pub fn previous(&self) -> Result<Term> {
        let coefficient = self.coefficient.clone().div(&self.kernel.ratio()?)?;
        Ok(self.with_coefficient(shifted(&coefficient, -1)?))
    }
}
