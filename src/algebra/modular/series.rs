//! Power series over a prime field, to an order no greater than the prime.

use super::field::Field;
use super::poly::{self, Poly};

/// k! and 1/k! for each k below some length.
pub(crate) struct Factorials {
    field: Field,
    pub(crate) values: Vec<u64>,
    pub(crate) inverses: Vec<u64>,
}

impl Factorials {
    pub(crate) fn new(field: Field, length: usize) -> Factorials {
        let mut values = vec![1; length];
        (1..length).for_each(|k| values[k] = field.mul(values[k - 1], k as u64));
        let mut inverses = values.clone();
        field.invert_all(&mut inverses);
        Factorials {
            field,
            values,
            inverses,
        }
    }

    /// The integral with no constant term, as far as the factorials go.
    pub(crate) fn integral(&self, a: &[u64]) -> Poly {
        let reciprocals = pointwise(
            self.field,
            poly::low(&self.values, a.len()),
            &self.inverses[1..],
        );
        [vec![0], pointwise(self.field, a, &reciprocals)].concat()
    }

    /// exp(a) modulo x^length, for a series with no constant term, by Newton's iteration.
    pub(crate) fn exp(&self, a: &[u64], length: usize) -> Poly {
        if length <= 1 {
            return vec![1];
        }
        let (field, half) = (self.field, self.exp(a, length.div_ceil(2)));
        let reciprocal = poly::inverse(field, &half, length);
        let logarithm = self.integral(&poly::mul_low(
            field,
            &poly::derivative(field, &half),
            &reciprocal,
            length - 1,
        ));
        let error = poly::sub(field, poly::low(a, length), &logarithm);
        poly::add(field, &half, &poly::mul_low(field, &half, &error, length))
    }
}

/// The products of corresponding entries, as far as the shorter list goes.
pub(crate) fn pointwise(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut products = vec![0; a.len().min(b.len())];
    field.add_products(&mut products, a, b);
    products
}

/// The powers of `base` below the `count`-th, and at least 1.
pub(crate) fn powers(field: Field, base: u64, count: usize) -> Vec<u64> {
    let mut powers = vec![1];
    while powers.len() < count {
        let (known, factor) = (powers.len(), field.mul(powers[powers.len() - 1], base));
        powers.extend_from_within(..known.min(count - known));
        field.scale(&mut powers[known..], factor);
    }
    powers
}
