//! The values of terms and of coefficients: rational functions of the parameters, whose
//! coefficients may hold square roots and roots of unity.

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::number::{self, Exponent};
use crate::checker::arithmetic::symbol::{Letter, Symbol};
pub use crate::checker::arithmetic::written::{brief, text, written, written_poly};
use crate::checker::arithmetic::{basis, constants, multivariate};
use crate::checker::fault::{Result, fail, require};
use crate::checker::limits;

/// A fraction in parameters and constants. With neither it is a rational number, and as quick as
/// one.
pub type Scalar = Fraction;

pub fn parameter(name: &str) -> Result<Scalar> {
    Ok(Fraction::symbol(Symbol::Parameter(Letter::new(name)?)))
}

/// Whether a fraction has neither the variable, nor an integer variable, nor an atom.
pub fn is_scalar(fraction: &Fraction) -> bool {
    let is_fixed = |symbol: Symbol| matches!(symbol, Symbol::Parameter(_)) || symbol.is_constant();
    fraction.factors.keys().all(|factor| {
        factor.values().all(|p| p.len() == 1) && multivariate::symbols(factor).all(is_fixed)
    })
}

/// Whether a scalar is written with no parameter.
pub fn is_number(value: &Scalar) -> bool {
    let mut factors = value.factors.keys();
    factors.all(|factor| basis::is_irrational_number(factor))
}

pub fn are_equal(left: &Scalar, right: &Scalar) -> Result<bool> {
    match (left.as_constant(), right.as_constant()) {
        (Some(left), Some(right)) => Ok(left == right),
        _ => Ok(left.sub(right)?.is_zero()),
    }
}

/// The rational number that a scalar equals, if there is one. Unlike `Fraction::as_constant`, this
/// sees through factors that cancel only when multiplied out.
pub fn as_rational(value: &Scalar) -> Result<Option<Rational>> {
    if let Some(constant) = value.as_constant() {
        return Ok(Some(constant.clone()));
    }
    let has_sign = |sign| {
        value
            .factors
            .values()
            .any(|exponent| exponent.signum() == sign)
    };
    if !has_sign(1) || !has_sign(-1) {
        return Ok(None);
    }
    // The only number that a quotient can be is that of the leading coefficients.
    let leading = |poly| Fraction::from_poly(basis::leading_number(&poly)?);
    let ratio = leading(value.numerator()?)?.div(&leading(value.denominator()?)?)?;
    let candidate = ratio.mul(&value.scale.clone().into())?;
    let is_rational = candidate.factors.is_empty() && are_equal(value, &candidate)?;
    Ok(is_rational.then_some(candidate.scale))
}

/// `what` must not depend on a parameter. An irrational one may have a meaning, which is not sought.
pub fn rational(what: &str, value: Scalar) -> Result<Rational> {
    if value.factors.is_empty() {
        return Ok(value.scale);
    }
    require!(
        !is_number(&value),
        Unsettled,
        "{what} must be rational to be evaluated, found {}",
        brief(&value)
    );
    match as_rational(&value)? {
        Some(number) => Ok(number),
        None => fail!(
            "{what} must not depend on a parameter, found {}",
            brief(&value)
        ),
    }
}

/// A power with a rational exponent. Only a rational number has a root.
pub fn pow(base: Scalar, exponent: &Rational) -> Result<Scalar> {
    let Exponent { power, root } = number::exponent(exponent)?;
    if !base.factors.is_empty() && root == 1 {
        return base.pow(power);
    }
    let base = rational("the base of a root", base)?;
    let is_square_root = root == 2 || root % 2 == 0 && base > 0u32;
    if !is_square_root {
        return Ok(number::pow(&base, exponent)?.into());
    }
    let radicand = number::pow(&base, &Rational::from_signeds(2, root))?;
    constants::square_root(&radicand)?.pow(power)
}

/// top (top - 1) ... (top - k + 1) / k! for k >= 0, and 0 for k < 0. The top may be any fraction.
pub fn binomial(top: &Fraction, bottom: &Rational) -> Result<Fraction> {
    if let Some(top) = top.as_constant() {
        return Ok(number::binomial(top, bottom)?.into());
    }
    let count = number::small("the lower argument of a binomial", bottom, limits::INDEX)?;
    if count < 0 {
        return Ok(Fraction::zero());
    }
    let mut total = Fraction::constant(1);
    for i in 0..count {
        let factor = top.sub(&Fraction::constant(i))?;
        total = total.mul(&factor)?.div(&Fraction::constant(i + 1))?;
    }
    Ok(total)
}
