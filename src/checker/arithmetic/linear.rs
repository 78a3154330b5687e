//! Linear forms in named variables.

use std::collections::BTreeMap;

use malachite::Rational;

use crate::checker::arithmetic::number::{self, is_integer};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits::{charge, spend};

const MOST_LETTERS: usize = 24;
const LONGEST_COEFFICIENT: u64 = 256;
/// The cost of handling one coefficient of a short form.
const COEFFICIENT_COST: u64 = 100;
/// Twice the bytes of a form in a few letters, whose map takes a whole block, and of one letter.
const FORM_STORAGE: u64 = 2400;
const LETTER_STORAGE: u64 = 400;

/// The coefficient of each letter. None is zero.
pub type Slopes = BTreeMap<String, Rational>;

/// A constant, plus multiples of integer variables, plus multiples of parameters.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    pub constant: Rational,
    pub slopes: Slopes,
    pub parameters: Slopes,
}

fn add_multiple(total: &mut Slopes, factor: &Rational, other: &Slopes) {
    spend(2 * COEFFICIENT_COST * other.len() as u64);
    for (letter, slope) in other {
        *total.entry(letter.clone()).or_default() += factor * slope;
    }
    total.retain(|_, slope| *slope != 0u32);
}

fn only(letter: &str) -> Slopes {
    spend(2 * COEFFICIENT_COST);
    Slopes::from([(letter.to_string(), Rational::from(1))])
}

/// Pays for forms that stay in memory beside many others.
pub fn keep(forms: &[Linear]) -> Result<()> {
    let storage = |form: &Linear| FORM_STORAGE + LETTER_STORAGE * form.slopes.len() as u64;
    charge(forms.iter().map(storage).sum())
}

impl Linear {
    pub fn number(value: impl Into<Rational>) -> Linear {
        Linear {
            constant: value.into(),
            ..Linear::default()
        }
    }

    pub fn variable(name: &str) -> Linear {
        Linear {
            slopes: only(name),
            ..Linear::default()
        }
    }

    pub fn parameter(name: &str) -> Linear {
        Linear {
            parameters: only(name),
            ..Linear::default()
        }
    }

    pub fn slope(&self, variable: &str) -> Rational {
        self.slopes.get(variable).cloned().unwrap_or_default()
    }

    pub fn plus(&self, value: impl Into<Rational>) -> Linear {
        spend(COEFFICIENT_COST * self.coefficients().count() as u64);
        let mut sum = self.clone();
        sum.constant += value.into();
        sum
    }

    /// `self + factor*other`.
    pub fn add(&self, factor: impl Into<Rational>, other: &Linear) -> Linear {
        let factor = factor.into();
        let mut sum = self.plus(&factor * &other.constant);
        add_multiple(&mut sum.slopes, &factor, &other.slopes);
        add_multiple(&mut sum.parameters, &factor, &other.parameters);
        sum
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.add(-1, other)
    }

    pub fn times(&self, factor: impl Into<Rational>) -> Linear {
        Linear::default().add(factor, self)
    }

    /// The form with `variable + step` in place of `variable`.
    pub fn shifted(&self, variable: &str, step: i64) -> Linear {
        self.plus(self.slope(variable) * Rational::from(step))
    }

    pub fn is_constant(&self) -> bool {
        self.slopes.is_empty() && self.parameters.is_empty()
    }

    /// Whether the form is this variable and nothing more.
    pub fn is_variable(&self, name: &str) -> bool {
        let is_alone =
            self.constant == 0u32 && self.parameters.is_empty() && self.slopes.len() == 1;
        is_alone && self.slopes.get(name).is_some_and(|slope| *slope == 1u32)
    }

    pub fn has_integer_slopes(&self) -> bool {
        self.slopes.values().all(is_integer)
    }

    /// Whether the value is an integer at every integer point.
    pub fn is_integer(&self) -> bool {
        self.has_integer_slopes() && is_integer(&self.constant) && self.parameters.is_empty()
    }

    /// Whether the value is an integer at no integer point. That of a parameter never is.
    pub fn is_never_integer(&self) -> bool {
        !self.parameters.is_empty() || self.has_integer_slopes() && !is_integer(&self.constant)
    }

    fn coefficients(&self) -> impl Iterator<Item = &Rational> {
        self.slopes
            .values()
            .chain(self.parameters.values())
            .chain([&self.constant])
    }

    /// The least q that makes every coefficient of q times the form an integer.
    pub fn denominator(&self) -> Rational {
        let mut common = Rational::from(1);
        for coefficient in self
            .coefficients()
            .filter(|coefficient| !is_integer(coefficient))
        {
            common *= Rational::from((&common * coefficient).denominator_ref());
        }
        common
    }

    /// Whether the coefficients are few and short enough to be charged at a flat rate.
    pub fn is_short(&self) -> bool {
        let is_short = |coefficient| number::bits(coefficient) <= LONGEST_COEFFICIENT;
        self.slopes.len() + self.parameters.len() <= MOST_LETTERS
            && self.coefficients().all(is_short)
    }

    /// The form as an expression. Equal forms give the same one.
    pub fn written(&self) -> Expr {
        let variables = self
            .slopes
            .iter()
            .map(|(name, slope)| (Expr::name(name), slope));
        let parameters = self
            .parameters
            .iter()
            .map(|(name, slope)| (Expr::Parameter(name.clone()), slope));
        let term = |(letter, slope): (Expr, &Rational)| match i8::try_from(slope) {
            Ok(1) => letter,
            Ok(-1) => letter.negated(),
            _ => Expr::constant(slope.clone()).times(letter),
        };
        let constant = (self.constant != 0u32).then(|| Expr::constant(self.constant.clone()));
        Expr::total(
            variables
                .chain(parameters)
                .map(term)
                .chain(constant)
                .collect(),
        )
    }
}
