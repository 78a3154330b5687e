//! Linear forms in named variables.

use std::collections::BTreeMap;

use malachite::Rational;

use crate::checker::arithmetic::number::{self, is_integer};
use crate::checker::limits::spend;

const MOST_VARIABLES: usize = 6;
const LONGEST_COEFFICIENT: u64 = 256;
/// The cost of one operation on short forms.
const OPERATION_COST: u64 = 250;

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
        spend(OPERATION_COST);
        let slopes = BTreeMap::from([(name.to_string(), Rational::from(1))]);
        Linear {
            constant: Rational::from(0),
            slopes,
        }
    }

    pub fn slope(&self, variable: &str) -> Rational {
        self.slopes.get(variable).cloned().unwrap_or_default()
    }

    pub fn plus(&self, value: impl Into<Rational>) -> Linear {
        spend(OPERATION_COST);
        Linear {
            constant: &self.constant + value.into(),
            slopes: self.slopes.clone(),
        }
    }

    /// `self + factor*other`.
    pub fn add(&self, factor: impl Into<Rational>, other: &Linear) -> Linear {
        let factor = factor.into();
        let mut sum = self.plus(&factor * &other.constant);
        spend(OPERATION_COST * other.slopes.len() as u64);
        for (variable, slope) in &other.slopes {
            *sum.slopes.entry(variable.clone()).or_default() += &factor * slope;
        }
        sum.slopes.retain(|_, slope| *slope != 0u32);
        sum
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.add(-1, other)
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Linear {
        Linear::default().add(factor, self)
    }

    pub fn is_constant(&self) -> bool {
        self.slopes.is_empty()
    }

    pub fn has_integer_slopes(&self) -> bool {
        self.slopes.values().all(is_integer)
    }

    /// Whether the value is an integer at every integer point.
    pub fn is_integer(&self) -> bool {
        self.has_integer_slopes() && is_integer(&self.constant)
    }

    /// Whether the value is an integer at no integer point.
    pub fn is_never_integer(&self) -> bool {
        self.has_integer_slopes() && !is_integer(&self.constant)
    }

    fn coefficients(&self) -> impl Iterator<Item = &Rational> {
        self.slopes.values().chain([&self.constant])
    }

    /// The least q that makes q times the form an integer form.
    pub fn denominator(&self) -> Rational {
        let mut common = Rational::from(1);
        for coefficient in self.coefficients() {
            common *= Rational::from((&common * coefficient).denominator_ref());
        }
        common
    }

    /// Whether the coefficients are few and short enough to be charged at a flat rate.
    pub fn is_short(&self) -> bool {
        let is_short = |coefficient| number::bits(coefficient) <= LONGEST_COEFFICIENT;
        self.slopes.len() <= MOST_VARIABLES && self.coefficients().all(is_short)
    }
}
