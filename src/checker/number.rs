//! Exact arithmetic on rationals, charged to the limits before it is done.

use malachite::base::num::arithmetic::traits::{
    BinomialCoefficient, CheckedRoot, DivisibleBy, DoubleFactorial, Factorial, Floor, Gcd, Pow,
};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use super::fault::{self, Result, fail, require};
use super::limits::{self, charge, charge_gcd, charge_product};

pub fn bits(value: &Rational) -> u64 {
    value.significant_bits()
}

/// The value for a message. A large one would take too long to write out.
pub fn brief(value: &Rational) -> String {
    if bits(value) > 10_000 {
        format!("a number of {} bits", bits(value))
    } else {
        fault::brief(value)
    }
}

pub fn is_integer(value: &Rational) -> bool {
    *value.denominator_ref() == 1u32
}

pub fn floor(value: &Rational) -> Result<Rational> {
    charge(2 * limits::product_cost(bits(value), value.denominator_ref().significant_bits()))?;
    Ok(value.floor().into())
}

/// Charges for keeping a result in lowest terms.
fn charge_reduction(left: &Rational, right: &Rational) -> Result<()> {
    charge_gcd(bits(left), right.denominator_ref().significant_bits())?;
    charge_gcd(bits(right), left.denominator_ref().significant_bits())
}

pub fn add(left: &Rational, right: &Rational) -> Result<Rational> {
    charge_reduction(left, right)?;
    limits::charge_copy(bits(left).max(bits(right)))?;
    Ok(left + right)
}

pub fn mul(left: &Rational, right: &Rational) -> Result<Rational> {
    charge_product(bits(left), bits(right))?;
    charge_reduction(left, right)?;
    Ok(left * right)
}

/// One number often divides the other, and then a division is enough.
pub fn gcd(left: &Natural, right: &Natural) -> Result<Natural> {
    let (low, high) = (left.min(right), left.max(right));
    charge(2 * limits::product_cost(high.significant_bits(), low.significant_bits()))?;
    if high.divisible_by(low) {
        return Ok(low.clone());
    }
    charge_gcd(high.significant_bits(), low.significant_bits()).map(|()| high.gcd(low))
}

pub fn inverse(value: &Rational) -> Result<Rational> {
    require!(*value != 0u32, "division by zero");
    Ok(value.pow(-1i64))
}

pub fn div(left: &Rational, right: &Rational) -> Result<Rational> {
    mul(left, &inverse(right)?)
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

/// The numerator and denominator of an exponent.
pub fn exponent(value: &Rational) -> Result<(i64, i64)> {
    let root = small(
        "an exponent",
        &value.denominator_ref().into(),
        limits::EXPONENT,
    )?;
    Ok((
        small(
            "an exponent",
            &(value * Rational::from(root)),
            limits::EXPONENT,
        )?,
        root,
    ))
}

/// A rational power, where it is rational. An even root is positive, and 0^0 is 1.
pub fn pow(base: &Rational, power: &Rational) -> Result<Rational> {
    let (power, root) = exponent(power)?;
    let base = if power < 0 {
        inverse(base)?
    } else {
        base.clone()
    };
    // Numerator and denominator of 0, 1 and -1 have at most two bits together, and their powers do not grow.
    let size = bits(&base)
        .saturating_sub(2)
        .saturating_mul(power.unsigned_abs().max(1));
    charge_product(size / 2, size)?;
    charge(
        200 + if root > 1 {
            limits::decimal_cost(bits(&base))
        } else {
            0
        },
    )?;
    let exact = (base >= 0u32 || root % 2 == 1)
        .then(|| (&base).checked_root(root.unsigned_abs()))
        .flatten();
    let Some(exact) = exact else {
        fail!(
            "the root of degree {root} of {} is not rational",
            brief(&base)
        )
    };
    Ok(exact.pow(power.unsigned_abs()))
}

/// `value!`, or `value!!` if `double`, where (-1)!! is 1.
pub fn factorial(value: &Rational, double: bool) -> Result<Rational> {
    let argument = small("the argument of a factorial", value, limits::INDEX)?;
    require!(
        argument >= -i64::from(double),
        "the factorial of {argument} is undefined"
    );
    let argument = argument.unsigned_abs();
    let size = argument * argument.significant_bits();
    charge_product(size, size)?;
    Ok(if double {
        Natural::double_factorial(argument)
    } else {
        Natural::factorial(argument)
    }
    .into())
}

/// A binomial is below 2^top. malachite takes its factors one at a time, unless they are a sixteenth of the top.
fn charge_binomial(top: &Integer, bottom: u64) -> Result<()> {
    let small = u64::try_from(top).unwrap_or(u64::MAX);
    let factors = bottom.min(small.saturating_sub(bottom));
    let size = factors.saturating_mul(top.significant_bits()).min(small);
    limits::within("the size in bits of a number", size, limits::BITS)?;
    charge(if factors > small / 16 {
        0
    } else {
        (size / 36).saturating_pow(2)
    })?;
    charge(200 + 30 * factors + limits::decimal_cost(size))
}

/// top (top - 1) ... (top - k + 1) / k! for k >= 0, and 0 for k < 0.
pub fn binomial(top: &Rational, bottom: &Rational) -> Result<Rational> {
    let bottom = small("the lower argument of a binomial", bottom, limits::INDEX)?;
    if bottom < 0 {
        return Ok(Rational::from(0));
    }
    if let Ok(top) = Integer::try_from(top) {
        charge_binomial(
            &if top < 0 {
                Integer::from(bottom - 1) - &top
            } else {
                top.clone()
            },
            bottom.unsigned_abs(),
        )?;
        return Ok(Integer::binomial_coefficient(top, Integer::from(bottom)).into());
    }
    (0..bottom).try_fold(1.into(), |product, i| {
        mul(&product, &div(&add(top, &(-i).into())?, &(i + 1).into())?)
    })
}
