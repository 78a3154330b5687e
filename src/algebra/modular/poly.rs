//! Dense polynomials over a prime field, lowest coefficient first.
//!
//! Arguments may end in zeros. Results never do, so the zero polynomial is empty.

use super::field::Field;
use super::matrix;

pub(crate) type Poly = Vec<u64>;

/// `a` without the zeros at its end.
pub(crate) fn significant(a: &[u64]) -> &[u64] {
    &a[..a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)]
}

pub(crate) fn trimmed(mut a: Poly) -> Poly {
    a.truncate(significant(&a).len());
    a
}

/// `a` modulo x^length.
pub(crate) fn low(a: &[u64], length: usize) -> &[u64] {
    &a[..length.min(a.len())]
}

/// `a` divided by x^length.
pub(crate) fn high(a: &[u64], length: usize) -> &[u64] {
    &a[length.min(a.len())..]
}

pub(crate) fn add(field: Field, a: &[u64], b: &[u64]) -> Poly {
    plus_multiple(field, a, 1, b)
}

pub(crate) fn sub(field: Field, a: &[u64], b: &[u64]) -> Poly {
    plus_multiple(field, a, field.neg(1), b)
}

fn plus_multiple(field: Field, a: &[u64], factor: u64, b: &[u64]) -> Poly {
    let mut sum = a.to_vec();
    sum.resize(a.len().max(b.len()), 0);
    field.add_multiple(&mut sum, factor, b);
    trimmed(sum)
}

pub(crate) fn scaled(field: Field, a: &[u64], factor: u64) -> Poly {
    let mut result = a.to_vec();
    field.scale(&mut result, factor);
    trimmed(result)
}

pub(crate) fn monic(field: Field, a: &[u64]) -> Poly {
    significant(a)
        .last()
        .map_or(vec![], |&leading| scaled(field, a, field.inv(leading)))
}

pub(crate) fn derivative(field: Field, a: &[u64]) -> Poly {
    trimmed(
        a.iter()
            .zip(0..)
            .skip(1)
            .map(|(&c, exponent)| field.mul(c, exponent))
            .collect(),
    )
}

pub(crate) fn evaluate(field: Field, a: &[u64], point: u64) -> u64 {
    a.iter()
        .rev()
        .fold(0, |value, &c| field.add(field.mul(value, point), c))
}

pub(crate) fn mul(field: Field, a: &[u64], b: &[u64]) -> Poly {
    mul_low(field, a, b, a.len() + b.len())
}

/// The product modulo x^length.
pub(crate) fn mul_low(field: Field, a: &[u64], b: &[u64], length: usize) -> Poly {
    matrix::scalar_window(field, a, b, 0..length)
}

/// The series 1/a modulo x^length, by Newton's iteration. The constant term of `a` must not be
/// zero.
pub(crate) fn inverse(field: Field, a: &[u64], length: usize) -> Poly {
    if length <= 1 {
        return vec![field.inv(a[0]); length];
    }
    let half = length.div_ceil(2);
    let mut result = inverse(field, a, half);
    let error = matrix::scalar_window(field, &result, a, half..length);
    let correction = mul_low(field, &error, &result, length - half);
    result.resize(half, 0);
    result.extend(correction.iter().map(|&c| field.neg(c)));
    trimmed(result)
}

/// The quotient and the remainder. `b` must not be zero.
pub(crate) fn div_rem(field: Field, a: &[u64], b: &[u64]) -> (Poly, Poly) {
    let (a, b) = (significant(a), significant(b));
    let degree = b.len().checked_sub(1).expect("the divisor is not zero");
    if a.len() <= degree {
        return (vec![], a.to_vec());
    }
    let length = a.len() - degree;
    if length.min(degree) <= 128 {
        let (mut quotient, mut rest, unit) = (vec![0; length], a.to_vec(), field.inv(b[degree]));
        for position in (0..length).rev() {
            quotient[position] = field.mul(rest[position + degree], unit);
            field.add_multiple(&mut rest[position..], field.neg(quotient[position]), b);
        }
        return (quotient, trimmed(rest));
    }
    let top = |a: &[u64]| a.iter().rev().take(length).copied().collect::<Poly>();
    let mut quotient = mul_low(field, &top(a), &inverse(field, &top(b), length), length);
    quotient.resize(length, 0);
    quotient.reverse();
    let rest = sub(field, &a[..degree], &mul_low(field, &quotient, b, degree));
    (quotient, rest)
}
