//! Greatest common divisors and exact quotients in Z[x].

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{CanonicalizeUnit, Content, DivMod, Gcd, Height};
use malachite::base::polynomial::{BitPack, BitUnpack, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;

use super::lift::Lifter;
use super::multimodular::reduce;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::{euclid, primes};

/// The gcd, content included, with a positive leading coefficient. It is zero if `a` and `b` are.
pub(crate) fn gcd(a: &IntegerPolynomial, b: &IntegerPolynomial) -> IntegerPolynomial {
    if a.len() == 0 || b.len() == 0 {
        return (a + b).canonicalize_unit();
    }
    let content = IntegerPolynomial::from(a.content().gcd(b.content()));
    if a.len() == 1 || b.len() == 1 {
        return content;
    }
    let mut lifter = Lifter::new();
    for field in primes::stream().filter(|&field| keeps_degree(field, a) || keeps_degree(field, b))
    {
        let image = euclid::gcd(field, &reduce(field, a), &reduce(field, b));
        if image.len() == 1 {
            return content;
        }
        // A monic polynomial times its least common denominator is primitive.
        let Some(lifted) = lifter.push(field, std::cmp::Reverse(image.len()), image) else {
            continue;
        };
        let candidate = IntegerPolynomial::from_coefficients_asc(lifted.numerators);
        if divide(a, &candidate).is_some() && divide(b, &candidate).is_some() {
            return candidate * content;
        }
    }
    euclidean_gcd(a.clone(), b.clone()) * content
}

fn keeps_degree(field: Field, a: &IntegerPolynomial) -> bool {
    field.integer(a.leading_coefficient()) != 0
}

/// The primitive gcd by pseudo-division, for coefficients too long for the stream of primes.
pub(super) fn euclidean_gcd(
    mut a: IntegerPolynomial,
    mut b: IntegerPolynomial,
) -> IntegerPolynomial {
    use malachite::base::num::arithmetic::traits::CanonicalPrimitivePart;
    use malachite::base::polynomial::MulPowerOfX;
    while b.len() > 0 {
        while a.len() >= b.len() {
            let [top_a, top_b] =
                [&a, &b].map(|p| IntegerPolynomial::from(p.leading_coefficient().clone()));
            a = &a * top_b - (&b * top_a).mul_power_of_x(a.len() - b.len());
        }
        (a, b) = (b, a.canonical_primitive_part());
    }
    a.canonical_primitive_part()
}

/// `a / b`, if that is a polynomial over Z. One division of integers, by Kronecker's substitution.
pub(crate) fn divide(a: &IntegerPolynomial, b: &IntegerPolynomial) -> Option<IntegerPolynomial> {
    if b.len() == 0 || a.len() < b.len() {
        return (a.len() == 0 && b.len() > 0).then(IntegerPolynomial::default);
    }
    let height = a.height_significant_bits().max(b.height_significant_bits());
    // Mignotte's bound on a factor of `a`. A quotient is seldom much taller than `a`, so less is
    // tried first.
    let bound = height + (a.len() - b.len()) + u64::from(a.len().ilog2()) + 4;
    let mut bits = bound.min(height + 16);
    loop {
        let (packed, rest): (Integer, Integer) = a.bit_pack(bits).div_mod(b.bit_pack(bits));
        if rest != 0 {
            return None;
        }
        let quotient = IntegerPolynomial::bit_unpack(packed, bits);
        if &quotient * b == *a {
            return Some(quotient);
        }
        if bits == bound {
            return None;
        }
        bits = bound.min(2 * bits);
    }
}

/// Divides out the gcd of all the polynomials, and makes the leading coefficient of the last
/// nonzero one positive.
pub(crate) fn without_common_factor(polynomials: &[IntegerPolynomial]) -> Vec<IntegerPolynomial> {
    let Some(last) = polynomials.iter().rfind(|p| p.len() > 0) else {
        return polynomials.to_vec();
    };
    let common = polynomials
        .iter()
        .fold(IntegerPolynomial::default(), |common, p| gcd(&common, p));
    let common = if *last.leading_coefficient() < 0 {
        -common
    } else {
        common
    };
    if common == 1 {
        return polynomials.to_vec();
    }
    polynomials
        .iter()
        .map(|p| divide(p, &common).expect("a gcd divides"))
        .collect()
}
