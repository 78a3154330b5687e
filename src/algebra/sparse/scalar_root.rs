//! Roots of single numbers.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, CheckedRoot, Gcd, ModInverse};
use malachite::base::num::factorization::traits::{Factor, PrimitiveRootPrime};
use malachite::base::num::logic::traits::SignificantBits;

use crate::algebra::Domain;
use crate::algebra::modular::field::Field;

/// A root of a nonzero element. It is 1 for 1, positive if it can be, and the lesser residue of a
/// pair c and -c.
pub(super) fn root(domain: Domain, value: &Rational, power: u64) -> Option<Rational> {
    let Some(field) = domain.field else {
        let magnitude = value.abs();
        // The library's root takes time and memory in proportion to the power.
        let root = if magnitude == 1 {
            magnitude
        } else {
            (power < value.significant_bits()).then(|| magnitude.checked_root(power))??
        };
        return if *value > 0 {
            Some(root)
        } else {
            (power % 2 == 1).then(|| -root)
        };
    };
    let root = modular_root(field, field.rational(value)?, power)?;
    Some(
        if power.is_multiple_of(2) {
            root.min(field.neg(root))
        } else {
            root
        }
        .into(),
    )
}

/// The prime factors, each as often as it divides.
pub(super) fn prime_factors(number: u64) -> impl Iterator<Item = u64> {
    number
        .factor()
        .into_iter()
        .flat_map(|(prime, count)| std::iter::repeat_n(prime, count.into()))
}

pub(super) fn is_power(field: Field, value: u64, power: u64) -> bool {
    let order = field.modulus() - 1;
    value == 0 || field.pow(value, order / order.gcd(power)) == 1
}

/// The group splits in two. Where its order is coprime to the power a root is a power, and in the
/// rest it comes from a discrete logarithm, one digit at a time.
fn modular_root(field: Field, value: u64, power: u64) -> Option<u64> {
    if value == 1 || !is_power(field, value, power) {
        return (value == 1).then_some(1);
    }
    let order = field.modulus() - 1;
    let shared: u64 = prime_factors(order)
        .filter(|&prime| power.is_multiple_of(prime))
        .product();
    let inverse = |a: u64, modulus: u64| {
        if modulus == 1 {
            Some(0)
        } else {
            (a % modulus).mod_inverse(modulus)
        }
    };
    let guess = field.pow(value, inverse(power, order / shared)?);
    let error = field.mul(value, field.inv(field.pow(guess, power)));
    let generator = field.pow(field.modulus().primitive_root_prime(), order / shared);
    let (mut logarithm, mut place) = (0, 1);
    for prime in prime_factors(shared) {
        let target = field.pow(
            field.mul(error, field.pow(generator, shared - logarithm)),
            shared / place / prime,
        );
        let step = field.pow(generator, shared / prime);
        let digit = std::iter::successors(Some(1), |&c| Some(field.mul(c, step)))
            .position(|c| c == target)?;
        (logarithm, place) = (logarithm + digit as u64 * place, place * prime);
    }
    let common = power.gcd(shared);
    Some(field.mul(
        guess,
        field.pow(
            field.pow(generator, logarithm / common),
            inverse(power / common, shared / common)?,
        ),
    ))
}
