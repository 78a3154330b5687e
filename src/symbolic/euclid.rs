//! The common factor of polynomials in the main variable whose coefficients hold constants.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::Result;

fn leading(p: &Univariate) -> Result<Scalar> {
    p.coefficient(p.length() - 1)
}

fn monic(p: &Univariate) -> Result<Univariate> {
    p.mul(&leading(p)?.inverse()?.into())
}

/// The quotient and the remainder by a monic polynomial.
fn divided(mut rest: Univariate, divisor: &Univariate) -> Result<(Univariate, Univariate)> {
    let mut quotient = Univariate::zero();
    while rest.length() >= divisor.length() {
        let term = Univariate::from(leading(&rest)?).raised(rest.length() - divisor.length())?;
        rest = rest.add(&divisor.mul(&term)?.negated()?)?;
        quotient = quotient.add(&term)?;
    }
    Ok((quotient, rest))
}

fn fraction(p: &Univariate) -> Result<Fraction> {
    let term = |(degree, c): (i64, Scalar)| c.mul(&Fraction::variable().pow(degree)?);
    let terms = (0..).zip(p.coefficients()?).map(term);
    Fraction::sum(&terms.collect::<Result<Vec<_>>>()?)
}

/// The polynomials over their greatest common divisor. They have no letter, and are not all zero.
pub fn coprime(polys: &[Poly]) -> Result<Vec<Poly>> {
    let polys = polys.iter().map(super::univariate);
    let polys = polys.collect::<Result<Vec<_>>>()?;
    let mut divisor = Univariate::zero();
    for p in &polys {
        let mut next = p.clone();
        while !next.is_zero() {
            let last = std::mem::replace(&mut divisor, monic(&next)?);
            next = divided(last, &divisor)?.1;
        }
    }
    let quotient = |p| fraction(&divided(p, &divisor)?.0);
    let quotients = polys.into_iter().map(quotient);
    super::numerators(&quotients.collect::<Result<Vec<_>>>()?)
}
