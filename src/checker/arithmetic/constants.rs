//! The square roots of rational numbers, and the roots of unity, as fractions.

use malachite::base::num::arithmetic::traits::{CheckedSqrt, DivisibleBy};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::symbol::{Symbol, unity_order};
use crate::checker::cost;
use crate::checker::fault::{Result, fail, require};
use crate::checker::limits::{self, charge};

/// A number is factored by trying the divisors up to this. Its square fits 31 bits.
const LARGEST_DIVISOR: u32 = 46_340;

/// The least prime factor of a number above 1 that has none below `least`.
fn least_prime_factor(number: &Natural, least: u32) -> Result<u32> {
    for divisor in least..=LARGEST_DIVISOR {
        charge(100 + cost::copy(number.significant_bits()))?;
        if number.divisible_by(Natural::from(divisor)) {
            return Ok(divisor);
        }
        if let Ok(prime) = u32::try_from(number)
            && prime < divisor * divisor
        {
            return Ok(prime);
        }
    }
    fail!(
        Limit,
        "a root or an angle needs the factors of {}, which has none up to {LARGEST_DIVISOR}",
        number::brief(&number.into())
    )
}

fn root(radicand: i32) -> Fraction {
    Fraction::symbol(Symbol::Root(radicand))
}

/// The root of a positive number is positive, and that of -d is i times that of d.
pub fn square_root(value: &Rational) -> Result<Fraction> {
    // The root of a/b is that of a*b, over b.
    let denominator = Rational::from(value.denominator_ref());
    let mut rest = number::mul(&value.numerator_ref().into(), &denominator)?.into_numerator();
    let mut total = Fraction::from(number::inverse(&denominator)?);
    if *value < 0u32 {
        total = total.mul(&root(-1))?;
    }
    let mut prime = 2;
    loop {
        charge(200 + cost::decimal(rest.significant_bits()))?;
        if let Some(whole) = (&rest).checked_sqrt() {
            return total.mul(&Fraction::constant(whole));
        }
        prime = least_prime_factor(&rest, prime)?;
        rest /= Natural::from(prime);
        total = total.mul(&root(prime.cast_signed()))?;
    }
}

/// exp(2*pi*i/order), for a power of the prime. Square roots are used where they will do.
fn primitive_root(prime: u32, order: u64) -> Result<Fraction> {
    let one = Fraction::constant(1);
    let halved = |value: Fraction| value.div(&Fraction::constant(2));
    match order {
        2 => Ok(one.negated()),
        3 => halved(root(-1).mul(&root(3))?.sub(&one)?),
        4 => Ok(root(-1)),
        8 => halved(root(-1).add(&one)?.mul(&root(2))?),
        _ => {
            require!(
                order <= limits::UNITY,
                Limit,
                "an angle needs a root of unity of order {order}, past the limit of {}",
                limits::UNITY
            );
            Fraction::symbol(Symbol::Unity(prime)).pow((unity_order(prime) / order).cast_signed())
        }
    }
}

/// exp(pi*i*v), as a product of roots of unity whose orders are powers of primes.
pub fn exp_pi_i(v: &Rational) -> Result<Fraction> {
    let mut turns = number::div(v, &2.into())?;
    let mut total = Fraction::constant(1);
    while !number::is_integer(&turns) {
        let denominator = turns.denominator_ref();
        let prime = least_prime_factor(denominator, 2)?;
        let mut order = u64::from(prime);
        while order <= limits::UNITY
            && denominator.divisible_by(Natural::from(order * u64::from(prime)))
        {
            order *= u64::from(prime);
        }
        let root = primitive_root(prime, order)?;
        // Fewer than `order` steps take the prime out of the denominator.
        let step = Rational::from_signeds(-1, order.cast_signed());
        let mut count = 0;
        while turns.denominator_ref().divisible_by(Natural::from(prime)) {
            turns = number::add(&turns, &step)?;
            count += 1;
        }
        total = total.mul(&root.pow(count)?)?;
    }
    Ok(total)
}

/// The c for which `name(v)` is cos(pi*(v + c)), if the name is that of such a function.
pub fn phase(name: &str) -> Option<Rational> {
    match name {
        "cospi" => Some(Rational::from(0)),
        "sinpi" => Some(Rational::from_signeds(-1, 2)),
        _ => None,
    }
}

/// cos(pi*v).
pub fn cospi(v: &Rational) -> Result<Fraction> {
    exp_pi_i(v)?
        .add(&exp_pi_i(&-v)?)?
        .div(&Fraction::constant(2))
}
