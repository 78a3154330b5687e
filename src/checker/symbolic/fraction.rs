//! Rational functions of one variable and of atoms, kept as products of powers of polynomials.
//!
//! Common factors are recognised only when they are equal as written, so no gcd of polynomials is needed.
//! Whoever inverts a fraction must know that its value is not zero. Then no denominator's value is.

use std::collections::BTreeMap;
use std::rc::Rc;

use malachite::base::num::arithmetic::traits::DivExact;
use malachite::base::polynomial::{DivPowerOfX, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Natural, Rational};

use crate::checker::collect::Ring;
use crate::checker::fault::Result;
use crate::checker::limits::{self, charge};
use crate::checker::number;
use crate::checker::polynomial::{self, Polynomials};

/// The exponent of each atom.
pub type Monomial = BTreeMap<usize, u64>;
/// A polynomial in the atoms. Its coefficients are nonzero polynomials in the variable.
pub type Poly = BTreeMap<Monomial, IntegerPolynomial>;
pub type Factors = BTreeMap<Rc<Poly>, i64>;

/// `scale` times each factor to its nonzero exponent. Zero has no factors.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction {
    pub scale: Rational,
    pub factors: Factors,
}

pub fn add_term(total: &mut Poly, monomial: Monomial, coefficient: IntegerPolynomial) {
    let sum = if let Some(old) = total.remove(&monomial) {
        old + coefficient
    } else {
        coefficient
    };
    if sum.len() > 0 {
        total.insert(monomial, sum);
    }
}

fn product(left: &Poly, right: &Poly) -> Result<Poly> {
    let mut total = Poly::new();
    for (first, p) in left {
        for (second, q) in right {
            charge(700 + 400 * (first.len() + second.len()) as u64)?;
            polynomial::charge_product(p, q)?;
            let mut monomial = first.clone();
            second
                .iter()
                .for_each(|(&atom, exponent)| *monomial.entry(atom).or_default() += exponent);
            add_term(&mut total, monomial, p * q);
        }
    }
    Ok(total)
}

fn power(base: &Poly, exponent: u64) -> Result<Poly> {
    if exponent == 1 {
        return Ok(base.clone());
    }
    let half = power(base, exponent / 2)?;
    if exponent.is_multiple_of(2) {
        product(&half, &half)
    } else {
        product(&product(&half, &half)?, base)
    }
}

fn plain(coefficient: impl Into<IntegerPolynomial>) -> Poly {
    Poly::from([(Monomial::new(), coefficient.into())])
}

/// The factors that both have, at the lower of their exponents. Every denominator is among them.
pub fn common(left: &Factors, right: &Factors) -> Factors {
    let exponent = |factors: &Factors, factor| factors.get(factor).copied().unwrap_or(0);
    let lower = |factor| {
        (
            Rc::clone(factor),
            exponent(left, factor).min(exponent(right, factor)),
        )
    };
    left.keys()
        .chain(right.keys())
        .map(lower)
        .filter(|entry| entry.1 != 0)
        .collect()
}

impl Fraction {
    pub fn constant(value: impl Into<Rational>) -> Fraction {
        Fraction {
            scale: value.into(),
            factors: Factors::new(),
        }
    }

    fn factor(factor: Poly, exponent: i64) -> Fraction {
        Fraction {
            scale: 1.into(),
            factors: Factors::from([(Rc::new(factor), exponent)]),
        }
    }

    pub fn variable() -> Fraction {
        Fraction::factor(plain(IntegerPolynomial::x()), 1)
    }

    pub fn atom(atom: usize) -> Fraction {
        Fraction::factor(
            Poly::from([(Monomial::from([(atom, 1)]), IntegerPolynomial::one())]),
            1,
        )
    }

    /// Takes the content, and the powers of the variable and of atoms that divide every term, out of a polynomial.
    pub fn from_poly(poly: Poly) -> Result<Fraction> {
        let Some((last, top)) = poly.last_key_value() else {
            return Ok(Fraction::default());
        };
        let (mut content, mut zeros, mut shared) = (Natural::from(0u32), usize::MAX, last.clone());
        for (monomial, p) in &poly {
            charge(1000 + 200 * monomial.len() as u64 + 16 * polynomial::words(p))?;
            for c in p.coefficients_asc() {
                content = number::gcd(&content, c.unsigned_abs_ref())?;
            }
            zeros = zeros.min(
                p.coefficients_asc()
                    .iter()
                    .take_while(|c| **c == 0u32)
                    .count(),
            );
            shared.iter_mut().for_each(|(atom, least)| {
                *least = monomial.get(atom).map_or(0, |own| *own.min(least))
            });
        }
        let content = Integer::from_sign_and_abs(*top.leading_coefficient() > 0u32, content);
        let primitive = poly.into_iter().map(|(mut monomial, p)| {
            monomial
                .iter_mut()
                .for_each(|(atom, exponent)| *exponent -= shared.get(atom).unwrap_or(&0));
            monomial.retain(|_, exponent| *exponent > 0);
            (monomial, p.div_power_of_x(zeros as u64).div_exact(&content))
        });
        let primitive: Poly = primitive.collect();
        let mut result = if primitive == plain(1) {
            Fraction::constant(1)
        } else {
            Fraction::factor(primitive, 1)
        };
        for (&atom, &exponent) in &shared {
            result = result.mul(&Fraction::atom(atom).pow(exponent as i64)?)?;
        }
        result
            .mul(&Fraction::variable().pow(zeros as i64)?)?
            .mul(&Fraction::constant(content))
    }

    /// Charges for comparing the factors with others, and for keeping a copy.
    pub fn charge(&self) -> Result<()> {
        let term = |(atoms, p): (&Monomial, _)| 30 + 10 * atoms.len() as u64 + polynomial::words(p);
        let factors = self
            .factors
            .keys()
            .map(|factor| 700 + factor.iter().map(term).sum::<u64>());
        charge(100 + number::bits(&self.scale) / 4 + factors.sum::<u64>())
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.factors.is_empty().then_some(&self.scale)
    }

    /// The fraction as a polynomial in the variable alone, if it is written as one.
    pub fn as_polynomial(&self) -> Result<Option<RationalPolynomial>> {
        if self
            .factors
            .iter()
            .any(|(factor, &exponent)| exponent < 0 || factor.keys().any(|atoms| !atoms.is_empty()))
        {
            return Ok(None);
        }
        let numerator = self
            .multiply_out(&Factors::new(), 1.into())?
            .into_values()
            .next()
            .unwrap_or_default();
        Polynomials
            .mul(&numerator.into(), &self.scale.clone().into())
            .map(Some)
    }

    pub fn mul(mut self, other: &Fraction) -> Result<Fraction> {
        other.charge()?;
        self.scale = number::mul(&self.scale, &other.scale)?;
        for (factor, exponent) in &other.factors {
            let total = self.factors.remove(factor).unwrap_or(0) + exponent;
            limits::within("an exponent", total.unsigned_abs(), limits::EXPONENT)?;
            self.factors
                .extend((total != 0).then(|| (Rc::clone(factor), total)));
        }
        Ok(if self.scale == 0u32 {
            Fraction::default()
        } else {
            self
        })
    }

    pub fn pow(&self, exponent: i64) -> Result<Fraction> {
        let factors = self
            .factors
            .iter()
            .map(|(factor, own)| (Rc::clone(factor), own.saturating_mul(exponent)));
        Fraction::constant(1).mul(&Fraction {
            scale: number::pow(&self.scale, &exponent.into())?,
            factors: factors.collect(),
        })
    }

    pub fn negated(self) -> Fraction {
        Fraction {
            scale: -self.scale,
            ..self
        }
    }

    /// `multiplier` times the factors divided by `divisor`, as one polynomial. Remaining denominators are dropped.
    pub fn multiply_out(&self, divisor: &Factors, multiplier: Integer) -> Result<Poly> {
        let mut exponents = self.factors.clone();
        divisor.iter().for_each(|(factor, exponent)| {
            *exponents.entry(Rc::clone(factor)).or_default() -= exponent
        });
        let mut powers: Vec<_> = exponents.into_iter().filter(|entry| entry.1 > 0).collect();
        powers.sort_by_key(|(factor, _)| factor.values().map(Polynomial::len).sum::<u64>());
        powers
            .iter()
            .try_fold(plain(multiplier), |total, (factor, exponent)| {
                product(&total, &power(factor, exponent.unsigned_abs())?)
            })
    }

    pub fn add(&self, other: &Fraction) -> Result<Fraction> {
        self.charge().and(other.charge())?;
        charge(700 * (1 + self.factors.len() + other.factors.len()) as u64)?;
        if self.scale == 0u32 || other.scale == 0u32 {
            return Ok(if self.scale == 0u32 { other } else { self }.clone());
        }
        let factors = common(&self.factors, &other.factors);
        let ratio = number::div(&self.scale, &other.scale)?;
        let mut total = self.multiply_out(
            &factors,
            Integer::from_sign_and_abs(ratio > 0u32, ratio.to_numerator()),
        )?;
        for (monomial, coefficient) in
            other.multiply_out(&factors, ratio.to_denominator().into())?
        {
            add_term(&mut total, monomial, coefficient);
        }
        let scale = number::div(&other.scale, &ratio.to_denominator().into())?;
        Fraction { scale, factors }.mul(&Fraction::from_poly(total)?)
    }

    pub fn product(factors: &[Fraction]) -> Result<Fraction> {
        factors
            .iter()
            .try_fold(Fraction::constant(1), Fraction::mul)
    }

    /// Adds by halves, which keeps a long polynomial from being rebuilt for each of its terms.
    pub fn sum(terms: &[Fraction]) -> Result<Fraction> {
        match terms {
            [] => Ok(Fraction::default()),
            [term] => Ok(term.clone()),
            _ => Fraction::sum(&terms[..terms.len() / 2])?
                .add(&Fraction::sum(&terms[terms.len() / 2..])?),
        }
    }
}
