//! The little arithmetic that checking and continuing an equation needs, over Q and over a prime field.

use std::ops::Range;

use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{MulTruncated, Polynomial};
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Rational};

use crate::algebra::field::Field;
use crate::algebra::poly;

/// The default of a coefficient or a value is zero.
pub(super) trait Domain: Copy + Sync {
    type Coefficient: Clone + Default + PartialEq + Sync;
    type Value: Clone + Default + PartialEq + Send + Sync;

    fn coefficient(self, integer: &Integer) -> Self::Coefficient;
    fn representative(self, coefficient: Self::Coefficient) -> Integer;
    fn value(self, coefficient: &Self::Coefficient) -> Self::Value;
    fn exact(self, value: Self::Value) -> Rational;
    fn bits(self, value: &Self::Value) -> u64;
    /// The values of each polynomial at each point.
    fn values(self, polynomials: &[Vec<Self::Coefficient>], points: Range<i64>) -> Vec<Vec<Self::Value>>;
    fn add_product(self, sum: &mut Self::Value, a: &Self::Value, b: &Self::Value);
    /// The root of `leading*t + rest`.
    fn root(self, leading: &Self::Value, rest: &Self::Value) -> Self::Value;
    /// Exactly `length` coefficients of the product of two polynomials.
    fn product(self, a: &[Self::Value], b: &[Self::Value], length: usize) -> Vec<Self::Value>;

    fn small(self, integer: i64) -> Self::Value {
        self.value(&self.coefficient(&integer.into()))
    }
}

pub(super) fn is_zero<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The representative of least magnitude.
pub(super) fn balanced(field: Field, residue: u64) -> i64 {
    if residue > field.modulus() / 2 { -(field.neg(residue) as i64) } else { residue as i64 }
}

#[derive(Clone, Copy)]
pub(super) struct Rationals;

impl Domain for Rationals {
    type Coefficient = Integer;
    type Value = Rational;

    fn coefficient(self, integer: &Integer) -> Integer {
        integer.clone()
    }

    fn representative(self, coefficient: Integer) -> Integer {
        coefficient
    }

    fn value(self, coefficient: &Integer) -> Rational {
        coefficient.into()
    }

    fn exact(self, value: Rational) -> Rational {
        value
    }

    fn bits(self, value: &Rational) -> u64 {
        value.significant_bits()
    }

    fn values(self, polynomials: &[Vec<Integer>], points: Range<i64>) -> Vec<Vec<Rational>> {
        let at = |polynomial: &[Integer], point: Integer| {
            let mut value = Integer::ZERO;
            for coefficient in polynomial.iter().rev() {
                value *= &point;
                value += coefficient;
            }
            Rational::from(value)
        };
        polynomials
            .iter()
            .map(|polynomial| points.clone().map(|point| at(polynomial, point.into())).collect())
            .collect()
    }

    fn add_product(self, sum: &mut Rational, a: &Rational, b: &Rational) {
        *sum += a * b;
    }

    fn root(self, leading: &Rational, rest: &Rational) -> Rational {
        -(rest / leading)
    }

    fn product(self, a: &[Rational], b: &[Rational], length: usize) -> Vec<Rational> {
        let [a, b] = [a, b].map(|a| RationalPolynomial::from_coefficients_asc(a[..length.min(a.len())].to_vec()));
        let mut product = a.mul_truncated(b, length as u64).into_coefficients_asc();
        product.resize(length, Rational::ZERO);
        product
    }
}

impl Domain for Field {
    type Coefficient = u64;
    type Value = u64;

    fn coefficient(self, integer: &Integer) -> u64 {
        self.integer(integer)
    }

    fn representative(self, coefficient: u64) -> Integer {
        coefficient.into()
    }

    fn value(self, coefficient: &u64) -> u64 {
        *coefficient
    }

    fn exact(self, value: u64) -> Rational {
        value.into()
    }

    fn bits(self, _: &u64) -> u64 {
        u64::BITS.into()
    }

    fn values(self, polynomials: &[Vec<u64>], points: Range<i64>) -> Vec<Vec<u64>> {
        let polynomials: Vec<&[u64]> = polynomials.iter().map(Vec::as_slice).collect();
        self.tabulate(&polynomials, &points.map(|point| self.signed(point)).collect::<Vec<_>>())
    }

    fn add_product(self, sum: &mut u64, a: &u64, b: &u64) {
        *sum = self.add(*sum, self.mul(*a, *b));
    }

    fn root(self, leading: &u64, rest: &u64) -> u64 {
        self.neg(self.mul(*rest, self.inv(*leading)))
    }

    fn product(self, a: &[u64], b: &[u64], length: usize) -> Vec<u64> {
        let mut product = poly::mul_low(self, a, b, length);
        product.resize(length, 0);
        product
    }
}
