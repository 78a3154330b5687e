//! The values of terms and of coefficients: rational functions of the parameters.

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::{self, Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits;

/// A fraction in parameters alone. With no parameter it is a rational number, and as quick as one.
pub type Scalar = Fraction;

pub fn parameter(name: &str) -> Result<Scalar> {
    Ok(Fraction::symbol(Symbol::Parameter(Letter::new(name)?)))
}

/// Whether a fraction has neither the variable, nor an integer variable, nor an atom.
pub fn is_scalar(fraction: &Fraction) -> bool {
    let is_parameter = |(symbol, _): &(Symbol, u64)| matches!(symbol, Symbol::Parameter(_));
    let mut terms = fraction.factors.keys().flat_map(|factor| factor.iter());
    terms.all(|(monomial, p)| p.len() == 1 && monomial.powers().iter().all(is_parameter))
}

pub fn are_equal(left: &Scalar, right: &Scalar) -> Result<bool> {
    match (left.as_constant(), right.as_constant()) {
        (Some(left), Some(right)) => Ok(left == right),
        _ => Ok(left.sub(right)?.is_zero()),
    }
}

/// The number that a scalar equals, if it does not depend on the parameters. Unlike
/// `Fraction::as_constant`, this sees through factors that cancel only when multiplied out.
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
    let above = Fraction::from_poly(value.numerator()?)?;
    let below = Fraction::from_poly(value.pow(-1)?.numerator()?)?;
    let ratio = above.div(&below)?;
    ratio
        .as_constant()
        .map(|ratio| number::mul(ratio, &value.scale))
        .transpose()
}

/// `what` must not depend on a parameter.
pub fn rational(what: &str, value: Scalar) -> Result<Rational> {
    if value.factors.is_empty() {
        return Ok(value.scale);
    }
    match as_rational(&value)? {
        Some(number) => Ok(number),
        None => fail!(
            "{what} must not depend on a parameter, found {}",
            brief(&value)
        ),
    }
}

/// A power with a rational exponent. Only a number has a root.
pub fn pow(base: Scalar, exponent: &Rational) -> Result<Scalar> {
    if !base.factors.is_empty() && number::is_integer(exponent) {
        return base.pow(number::exponent(exponent)?.power);
    }
    Ok(number::pow(&rational("the base of a root", base)?, exponent)?.into())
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

/// A polynomial in parameters and integer variables, as an expression.
pub fn written_poly(poly: &Poly) -> Result<Expr> {
    limits::afford(100 * multivariate::words(poly))?;
    let mut terms = vec![];
    for (monomial, p) in poly.iter().rev() {
        require!(p.len() == 1, "expected a polynomial in named symbols");
        let coefficient = p.coefficient(0);
        let size = Expr::Number(coefficient.unsigned_abs_ref().clone());
        let is_implied = *coefficient.unsigned_abs_ref() == 1u32 && !monomial.is_one();
        let mut factors = if is_implied { vec![] } else { vec![size] };
        for &(symbol, exponent) in monomial.powers() {
            let base = match symbol {
                Symbol::Parameter(letter) => Expr::Parameter(letter.to_string()),
                Symbol::Integer(letter) => Expr::Name(letter.to_string()),
                Symbol::Atom(_) => fail!("expected a polynomial in named symbols"),
            };
            factors.push(base.raised(exponent));
        }
        let term = Expr::product_of(factors);
        terms.push(if *coefficient < 0 {
            term.negated()
        } else {
            term
        });
    }
    Ok(Expr::total(terms))
}

pub fn written(value: &Scalar) -> Result<Expr> {
    if let Some(constant) = value.as_constant() {
        return Ok(Expr::constant(constant.clone()));
    }
    let mut factors =
        Vec::from_iter((value.scale != 1u32).then(|| Expr::constant(value.scale.clone())));
    for (factor, &exponent) in &value.factors {
        let power = written_poly(factor)?.raised(exponent.unsigned_abs());
        factors.push(if exponent < 0 {
            power.inverted()
        } else {
            power
        });
    }
    Ok(Expr::product_of(factors))
}

/// The whole value as text.
pub fn text(value: &Scalar) -> Result<String> {
    match value.as_constant() {
        Some(constant) => number::decimal(constant),
        None => Ok(written(value)?.to_string()),
    }
}

/// The value, for a message.
pub fn brief(value: &Scalar) -> String {
    match value.as_constant() {
        Some(constant) => number::brief(constant),
        None => written(value).map_or("a long expression".into(), fault::brief),
    }
}
