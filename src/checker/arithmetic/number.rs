//! Rational numbers.

use malachite::base::num::arithmetic::traits::{
    BinomialCoefficient, CheckedRoot, DivisibleBy, DoubleFactorial, Factorial, Floor, Gcd, Pow,
};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use crate::checker::cost;
use crate::checker::fault::{self, Result, fail, require};
use crate::checker::limits::{self, charge};

/// A larger number would take too long to write out in a message.
const LONGEST_SHOWN: u64 = 10_000;

pub fn bits(value: &Rational) -> u64 {
    value.significant_bits()
}

fn denominator_bits(value: &Rational) -> u64 {
    value.denominator_ref().significant_bits()
}

/// The value, for a message.
pub fn brief(value: &Rational) -> String {
    if bits(value) > LONGEST_SHOWN {
        return format!("a number of {} bits", bits(value));
    }
    fault::brief(value)
}

/// The whole value in decimal.
pub fn decimal(value: &Rational) -> Result<String> {
    charge(cost::decimal(bits(value)))?;
    Ok(value.to_string())
}

pub fn from_natural(value: &Natural) -> Result<Rational> {
    charge(cost::copy(value.significant_bits()))?;
    Ok(value.into())
}

pub fn is_integer(value: &Rational) -> bool {
    *value.denominator_ref() == 1u32
}

pub fn floor(value: &Rational) -> Result<Rational> {
    charge(2 * cost::product(bits(value), denominator_bits(value)))?;
    Ok(value.floor().into())
}

fn require_size(bits: u64) -> Result<()> {
    limits::within("the size in bits of a number", bits, limits::BITS)
}

fn charge_product(left_bits: u64, right_bits: u64) -> Result<()> {
    require_size(left_bits.saturating_add(right_bits))?;
    charge(cost::product(left_bits, right_bits))
}

/// Charges for keeping a result in lowest terms.
fn charge_reduction(left: &Rational, right: &Rational) -> Result<()> {
    charge(cost::gcd(bits(left), denominator_bits(right)))?;
    charge(cost::gcd(bits(right), denominator_bits(left)))
}

pub fn add(left: &Rational, right: &Rational) -> Result<Rational> {
    charge_reduction(left, right)?;
    charge(cost::copy(bits(left).max(bits(right))))?;
    Ok(left + right)
}

pub fn mul(left: &Rational, right: &Rational) -> Result<Rational> {
    charge_product(bits(left), bits(right))?;
    charge_reduction(left, right)?;
    Ok(left * right)
}

pub fn inverse(value: &Rational) -> Result<Rational> {
    require!(*value != 0u32, "division by zero");
    Ok(value.pow(-1i64))
}

pub fn div(left: &Rational, right: &Rational) -> Result<Rational> {
    mul(left, &inverse(right)?)
}

/// One number often divides the other, and then a division is enough.
pub fn gcd(left: &Natural, right: &Natural) -> Result<Natural> {
    let (low, high) = (left.min(right), left.max(right));
    let (low_bits, high_bits) = (low.significant_bits(), high.significant_bits());
    charge(2 * cost::product(high_bits, low_bits))?;
    if high.divisible_by(low) {
        return Ok(low.clone());
    }
    charge(cost::gcd(high_bits, low_bits))?;
    Ok(high.gcd(low))
}

/// The largest number of which two nonzero numbers are both integer multiples, up to sign.
pub fn common_unit(left: &Rational, right: &Rational) -> Result<Rational> {
    if is_integer(left) && is_integer(right) {
        return Ok(gcd(left.numerator_ref(), right.numerator_ref())?.into());
    }
    div(right, &div(left, right)?.into_denominator().into())
}

/// The value as a machine integer of size at most `limit`.
pub fn small(what: &str, value: &Rational, limit: u64) -> Result<i64> {
    require!(
        is_integer(value),
        "{what} must be an integer, found {}",
        brief(value)
    );
    let small = i64::try_from(value).unwrap_or(i64::MAX);
    limits::within(what, small.unsigned_abs(), limit)?;
    Ok(small)
}

pub fn index(value: &Rational) -> Result<i64> {
    small("an index", value, limits::INDEX)
}

/// An exponent `power/root` in lowest terms, with `root` positive.
pub struct Exponent {
    pub power: i64,
    pub root: i64,
}

pub fn exponent(value: &Rational) -> Result<Exponent> {
    let root = small(
        "an exponent",
        &value.denominator_ref().into(),
        limits::EXPONENT,
    )?;
    let power = small(
        "an exponent",
        &(value * Rational::from(root)),
        limits::EXPONENT,
    )?;
    Ok(Exponent { power, root })
}

/// A rational power, where it is rational. An even root is positive, and 0^0 is 1.
pub fn pow(base: &Rational, power: &Rational) -> Result<Rational> {
    let Exponent { power, root } = exponent(power)?;
    let base = if power < 0 {
        inverse(base)?
    } else {
        base.clone()
    };
    // Only 0, 1 and -1 have at most two bits, and their powers do not grow.
    let growth = bits(&base).saturating_sub(2);
    let size = growth.saturating_mul(power.unsigned_abs().max(1));
    charge_product(size / 2, size)?;
    let rooting = if root > 1 {
        cost::decimal(bits(&base))
    } else {
        0
    };
    charge(200 + rooting)?;

    let has_real_root = base >= 0u32 || root % 2 == 1;
    if has_real_root && let Some(exact) = (&base).checked_root(root.unsigned_abs()) {
        return Ok(exact.pow(power.unsigned_abs()));
    }
    fail!(
        Unsettled,
        "the root of degree {root} of {} is not rational",
        brief(&base)
    )
}

/// The size of the argument of a factorial that is defined from `least` on.
fn factorial_argument(value: &Rational, least: i64) -> Result<u64> {
    let argument = small("the argument of a factorial", value, limits::INDEX)?;
    require!(
        argument >= least,
        "the factorial of {argument} is undefined"
    );
    let argument = argument.unsigned_abs();
    let size = argument * argument.significant_bits();
    charge_product(size, size)?;
    Ok(argument)
}

pub fn factorial(value: &Rational) -> Result<Rational> {
    Ok(Natural::factorial(factorial_argument(value, 0)?).into())
}

/// `value!!`, where (-1)!! is 1!!.
pub fn double_factorial(value: &Rational) -> Result<Rational> {
    Ok(Natural::double_factorial(factorial_argument(value, -1)?).into())
}

/// A binomial is below 2^top. malachite takes its factors one at a time, unless they are a
/// sixteenth of the top.
fn charge_binomial(top: &Integer, bottom: u64) -> Result<()> {
    let small_top = u64::try_from(top).unwrap_or(u64::MAX);
    let factors = bottom.min(small_top.saturating_sub(bottom));
    let size = factors
        .saturating_mul(top.significant_bits())
        .min(small_top);
    require_size(size)?;
    if factors <= small_top / 16 {
        charge((size / 36).saturating_pow(2))?;
    }
    charge(200 + 30 * factors + cost::decimal(size))
}

/// top (top - 1) ... (top - k + 1) / k! for k >= 0, and 0 for k < 0.
pub fn binomial(top: &Rational, bottom: &Rational) -> Result<Rational> {
    let bottom = small("the lower argument of a binomial", bottom, limits::INDEX)?;
    if bottom < 0 {
        return Ok(Rational::from(0));
    }
    if let Ok(top) = Integer::try_from(top) {
        let reflected = if top < 0 {
            Integer::from(bottom - 1) - &top
        } else {
            top.clone()
        };
        charge_binomial(&reflected, bottom.unsigned_abs())?;
        return Ok(Integer::binomial_coefficient(top, Integer::from(bottom)).into());
    }
    let mut product = Rational::from(1);
    for i in 0..bottom {
        let factor = div(&add(top, &(-i).into())?, &(i + 1).into())?;
        product = mul(&product, &factor)?;
    }
    Ok(product)
}
