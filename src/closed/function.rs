//! Rational functions of n, whose coefficients may hold parameters and square roots.

use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::polynomial;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::checker::limits::charge;
use crate::symbolic;

pub use crate::symbolic::lowest_terms as lowest;

pub fn one() -> Fraction {
    Fraction::constant(1)
}

/// n + constant.
pub fn n_plus(constant: i64) -> Result<Fraction> {
    Fraction::linear(&constant.into(), &1.into(), &[])
}

/// With slope*n + shift in place of n.
pub fn substituted_poly(poly: &Poly, slope: i64, shift: i64) -> Result<Poly> {
    let argument = IntegerPolynomial::from_coefficients_asc(vec![shift.into(), slope.into()]);
    let mut image = Poly::new();
    for (monomial, p) in poly {
        charge(500 + 30 * p.len() * polynomial::words(p))?;
        let mut total = IntegerPolynomial::default();
        for c in p.coefficients_asc().iter().rev() {
            total = total * &argument + IntegerPolynomial::from(c.clone());
        }
        multivariate::add_term(&mut image, monomial.clone(), total);
    }
    Ok(image)
}

/// The function with an image in place of each factor.
fn mapped(function: &Fraction, image: impl Fn(&Poly) -> Result<Poly>) -> Result<Fraction> {
    let mut total = Fraction::from(function.scale.clone());
    for (factor, &exponent) in &function.factors {
        total = total.mul(&Fraction::from_poly(image(factor)?)?.pow(exponent)?)?;
    }
    Ok(total)
}

pub fn substituted(function: &Fraction, slope: i64, shift: i64) -> Result<Fraction> {
    mapped(function, |factor| substituted_poly(factor, slope, shift))
}

pub fn shifted(function: &Fraction, shift: i64) -> Result<Fraction> {
    substituted(function, 1, shift)
}

/// A pole is an error.
pub fn at(function: &Fraction, n: i64) -> Result<Scalar> {
    mapped(function, |factor| {
        let mut value = Poly::new();
        for (monomial, p) in factor {
            multivariate::add_term(
                &mut value,
                monomial.clone(),
                polynomial::value(p, n)?.into(),
            );
        }
        Ok(value)
    })
}

/// The polynomial is not zero.
pub fn poly_degree(poly: &Poly) -> i64 {
    symbolic::length(poly) as i64 - 1
}

/// That of the numerator, minus that of the denominator.
pub fn degree(function: &Fraction) -> i64 {
    let factors = function.factors.iter();
    factors.map(|(p, exponent)| poly_degree(p) * exponent).sum()
}

/// The quotient of the leading coefficients.
pub fn leading(function: &Fraction) -> Result<Scalar> {
    let mut total = Fraction::from(function.scale.clone());
    for (factor, &exponent) in &function.factors {
        let own = symbolic::coefficient(factor, poly_degree(factor) as u64)?;
        total = total.mul(&own.pow(exponent)?)?;
    }
    Ok(total)
}

/// The factors that pass the test, with their exponents and no scale.
pub fn part(function: &Fraction, is_kept: impl Fn(&Poly, i64) -> bool) -> Fraction {
    let mut factors = function.factors.clone();
    factors.retain(|factor, exponent| is_kept(factor, *exponent));
    Fraction {
        scale: 1.into(),
        factors,
    }
}

/// An index, at least 0, from which the function has no pole.
pub fn past_poles(function: &Fraction) -> Result<i64> {
    let mut past = 0;
    for (factor, _) in function.factors.iter().filter(|(_, e)| **e < 0) {
        past = past.max(symbolic::past_roots(factor)?);
    }
    Ok(past)
}

/// An index, at least 0, from which a nonzero function has no zero and no pole.
pub fn past_zeros_and_poles(function: &Fraction) -> Result<i64> {
    Ok(past_poles(function)?.max(past_poles(&function.inverse()?)?))
}

/// The fractions, all times one factor, as polynomials with no common factor.
pub fn cleared(fractions: &[Fraction]) -> Result<Vec<Fraction>> {
    let (_, polys) = symbolic::without_common_factor(&symbolic::numerators(fractions)?)?;
    polys.into_iter().map(Fraction::from_poly).collect()
}
