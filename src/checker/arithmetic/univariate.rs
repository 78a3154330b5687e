//! Polynomials in one variable whose coefficients are scalars.
//!
//! One with rational coefficients goes to the fast routines. Any other takes the plain way.

use malachite::Rational;
use malachite::base::polynomial::{DivPowerOfX, MulPowerOfX, MulTruncated, Polynomial};
use malachite::rational::rational_polynomial::RationalPolynomial;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::{polynomial, roots};
use crate::checker::fault::{Result, fail};
use crate::checker::limits;

/// The work of placing one scalar in a list.
const ENTRY_COST: u64 = 200;

#[derive(Clone, Debug)]
pub enum Univariate {
    Rational(RationalPolynomial),
    /// Lowest first. The last is not zero, and some coefficient is not written as a rational number.
    Symbolic(Vec<Scalar>),
}

impl From<RationalPolynomial> for Univariate {
    fn from(p: RationalPolynomial) -> Univariate {
        Univariate::Rational(p)
    }
}

impl From<Scalar> for Univariate {
    fn from(constant: Scalar) -> Univariate {
        if constant.factors.is_empty() {
            return Univariate::Rational(constant.scale.into());
        }
        Univariate::Symbolic(vec![constant])
    }
}

/// Building and reading polynomials.
impl Univariate {
    pub fn zero() -> Univariate {
        Scalar::zero().into()
    }

    pub fn from_coefficients(mut coefficients: Vec<Scalar>) -> Result<Univariate> {
        if coefficients
            .iter()
            .all(|coefficient| coefficient.factors.is_empty())
        {
            let numbers = coefficients
                .into_iter()
                .map(|coefficient| coefficient.scale);
            return polynomial::from_coefficients(numbers.collect()).map(Univariate::Rational);
        }
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Ok(Univariate::Symbolic(coefficients))
    }

    /// The product of v + shift over these shifts.
    pub fn with_shifts(shifts: impl IntoIterator<Item = Scalar>) -> Result<Univariate> {
        let variable = Univariate::from(RationalPolynomial::x());
        let mut product = Univariate::from(Scalar::constant(1));
        for shift in shifts {
            product = product.mul(&variable.add(&shift.into())?)?;
        }
        Ok(product)
    }

    /// v (v - 1) ... (v - count + 1).
    pub fn falling(count: i64) -> Result<Univariate> {
        Univariate::with_shifts((0..count).map(|i| Scalar::constant(-i)))
    }

    /// One more than the degree, and 0 for zero.
    pub fn length(&self) -> u64 {
        match self {
            Univariate::Rational(p) => p.len(),
            Univariate::Symbolic(coefficients) => coefficients.len() as u64,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.length() == 0
    }

    /// The memory that it takes, beside the factors that its scalars count themselves.
    pub fn bytes(&self) -> u64 {
        match self {
            Univariate::Rational(p) => 8 * polynomial::words(p.numerator_ref()),
            Univariate::Symbolic(coefficients) => coefficients.iter().map(Scalar::bytes).sum(),
        }
    }

    pub fn coefficient(&self, degree: u64) -> Result<Scalar> {
        match self {
            Univariate::Rational(p) => Ok(polynomial::coefficient(p, degree)?.into()),
            Univariate::Symbolic(coefficients) => coefficients
                .get(degree as usize)
                .unwrap_or(&Scalar::zero())
                .copied(),
        }
    }

    /// Lowest first.
    pub fn coefficients(&self) -> Result<Vec<Scalar>> {
        match self {
            Univariate::Rational(p) => Ok(polynomial::coefficients(p)?
                .into_iter()
                .map(Scalar::from)
                .collect()),
            Univariate::Symbolic(coefficients) => coefficients.iter().map(Scalar::copied).collect(),
        }
    }

    /// The lowest power that occurs.
    pub fn valuation(&self) -> Option<u64> {
        let position = match self {
            Univariate::Rational(p) => p
                .numerator_ref()
                .coefficients_asc()
                .iter()
                .position(|c| *c != 0u32),
            Univariate::Symbolic(coefficients) => coefficients.iter().position(|c| !c.is_zero()),
        };
        position.map(|position| position as u64)
    }

    /// The terms of degree below `length`.
    pub fn truncated(&self, length: u64) -> Result<Univariate> {
        match self {
            Univariate::Rational(p) => Ok(p.truncate(length).into()),
            Univariate::Symbolic(coefficients) => {
                let kept = coefficients
                    .iter()
                    .take(length as usize)
                    .map(Scalar::copied);
                Univariate::from_coefficients(kept.collect::<Result<_>>()?)
            }
        }
    }

    /// The product with a power of the variable.
    pub fn raised(self, power: u64) -> Result<Univariate> {
        limits::within("a degree", power, limits::DEGREE)?;
        Ok(match self {
            Univariate::Rational(p) => p.mul_power_of_x(power).into(),
            Univariate::Symbolic(coefficients) => {
                limits::charge(ENTRY_COST * power)?;
                Univariate::Symbolic([vec![Scalar::zero(); power as usize], coefficients].concat())
            }
        })
    }

    /// The quotient by a power of the variable, which must divide it.
    pub fn lowered(self, power: u64) -> Univariate {
        match self {
            Univariate::Rational(p) => p.div_power_of_x(power).into(),
            Univariate::Symbolic(mut all) => Univariate::Symbolic(all.split_off(power as usize)),
        }
    }
}

/// Arithmetic.
impl Univariate {
    pub fn negated(self) -> Result<Univariate> {
        limits::charge(10 * self.length())?;
        Ok(match self {
            Univariate::Rational(p) => Univariate::Rational(-p),
            Univariate::Symbolic(all) => {
                Univariate::Symbolic(all.into_iter().map(Scalar::negated).collect())
            }
        })
    }

    pub fn add(&self, other: &Univariate) -> Result<Univariate> {
        if let (Univariate::Rational(p), Univariate::Rational(q)) = (self, other) {
            return polynomial::add(p, q).map(Univariate::Rational);
        }
        let sum = |degree| self.coefficient(degree)?.add(&other.coefficient(degree)?);
        let length = self.length().max(other.length());
        Univariate::from_coefficients((0..length).map(sum).collect::<Result<_>>()?)
    }

    pub fn mul(&self, other: &Univariate) -> Result<Univariate> {
        if let (Univariate::Rational(p), Univariate::Rational(q)) = (self, other) {
            return polynomial::mul(p, q).map(Univariate::Rational);
        }
        self.mul_truncated(other, self.length() + other.length())
    }

    /// The terms of the product of degree below `length`.
    pub fn mul_truncated(&self, other: &Univariate, length: u64) -> Result<Univariate> {
        let (left, right) = match (self.truncated(length)?, other.truncated(length)?) {
            (Univariate::Rational(p), Univariate::Rational(q)) => {
                polynomial::charge_product(p.numerator_ref(), q.numerator_ref())?;
                polynomial::charge_sum(&p, &q)?;
                return Ok(p.mul_truncated(q, length).into());
            }
            (left, right) => (left.coefficients()?, right.coefficients()?),
        };
        let coefficient = |degree: usize| {
            let first = (degree + 1).saturating_sub(right.len());
            let term = |i: usize| left[i].times(&right[degree - i]);
            let terms = (first..left.len().min(degree + 1)).map(term);
            Scalar::sum(&terms.collect::<Result<Vec<_>>>()?)
        };
        let count = (left.len() + right.len()).min(length as usize);
        Univariate::from_coefficients((0..count).map(coefficient).collect::<Result<_>>()?)
    }

    pub fn derivative(&self) -> Result<Univariate> {
        if let Univariate::Rational(p) = self {
            return polynomial::derivative(p).map(Univariate::Rational);
        }
        let lowered = |degree| self.coefficient(degree)?.mul(&Scalar::constant(degree));
        Univariate::from_coefficients((1..self.length()).map(lowered).collect::<Result<_>>()?)
    }

    pub fn value(&self, at: i64) -> Result<Scalar> {
        match self {
            Univariate::Rational(p) => Ok(polynomial::rational_value(p, at)?.into()),
            Univariate::Symbolic(_) => self.at(&Rational::from(at).into()),
        }
    }

    fn at(&self, point: &Fraction) -> Result<Fraction> {
        let term = |(degree, coefficient): (i64, Scalar)| coefficient.mul(&point.pow(degree)?);
        let terms = (0..).zip(self.coefficients()?).map(term);
        Fraction::sum(&terms.collect::<Result<Vec<_>>>()?)
    }

    /// An index, at least 0, from which the value is never zero as a function of the parameters.
    pub fn past_roots(&self) -> Result<i64> {
        if let Univariate::Rational(p) = self {
            return roots::past_roots(p);
        }
        // A root is one of the polynomial beside each monomial in the parameters and constants.
        let numerator = self.at(&Fraction::variable())?.numerator()?;
        match numerator.into_values().min_by_key(Polynomial::len) {
            Some(p) => roots::past_roots(&p.into()),
            None => fail!("expected a polynomial other than 0"),
        }
    }
}
