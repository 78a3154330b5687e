//! Plain transforms and quotient sequences.

use super::field::Field;
use super::poly::{self, Poly};

fn root(field: Field, size: usize) -> u64 {
    let order = field.modulus() - 1;
    field.pow((2..).find(|&g| field.pow(g, order / 2) != 1).unwrap_or(1), order / size as u64)
}

fn transform(field: Field, a: &[u64], root: u64) -> Vec<u64> {
    if a.len() == 1 {
        return a.to_vec();
    }
    let half =
        |first| transform(field, &a[first..].iter().step_by(2).copied().collect::<Poly>(), field.mul(root, root));
    let (even, odd, mut power) = (half(0), half(1), 1);
    let mut values = vec![0; a.len()];
    for i in 0..even.len() {
        let twisted = field.mul(odd[i], power);
        (values[i], values[i + even.len()]) = (field.add(even[i], twisted), field.sub(even[i], twisted));
        power = field.mul(power, root);
    }
    values
}

pub(super) fn values(field: Field, a: &[u64], size: usize) -> Vec<u64> {
    let mut folded = vec![0; size];
    a.chunks(size).for_each(|chunk| field.add_multiple(&mut folded, 1, chunk));
    transform(field, &folded, root(field, size))
}

pub(super) fn coefficients(field: Field, values: &[u64]) -> Poly {
    let scaled = transform(field, values, field.inv(root(field, values.len())));
    poly::scaled(field, &scaled, field.inv(values.len() as u64))
}

/// The degree and the leading coefficient of each quotient.
pub(super) fn quotients(field: Field, a: &[u64], b: &[u64]) -> Vec<(usize, u64)> {
    let (mut a, mut b, mut quotients) = (a.to_vec(), b.to_vec(), vec![]);
    while !b.is_empty() {
        let (quotient, rest) = poly::div_rem(field, &a, &b);
        quotients.push((quotient.len() - 1, quotient[quotient.len() - 1]));
        (a, b) = (b, rest);
    }
    quotients
}
