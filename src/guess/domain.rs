//! The little arithmetic that checking and continuing an equation needs, over Q and over a prime
//! field.

use std::ops::{Add, Range};

use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{MulPowerOfX, MulTruncated, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Rational};

use super::horner::Horner;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly;
use crate::algebra::share::Threads;

/// Up to this many coefficients, a polynomial multiplies a series one coefficient at a time.
const SHORT_POLYNOMIAL: usize = 100;
/// Products of shorter series are not worth a second thread.
const PARALLEL_LENGTH: usize = 100;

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
    fn values(
        self,
        polynomials: &[Vec<Self::Coefficient>],
        points: Range<i64>,
    ) -> Vec<Vec<Self::Value>>;
    fn add_product(self, sum: &mut Self::Value, a: &Self::Value, b: &Self::Value);
    /// The root of `leading*t + rest`.
    fn root(self, leading: &Self::Value, rest: &Self::Value) -> Self::Value;
    /// Exactly `length` coefficients of the product of two polynomials.
    fn product(self, a: &[Self::Value], b: &[Self::Value], length: usize) -> Vec<Self::Value>;

    /// Exactly `length` coefficients of the sum of `rows[j]` times `series^j`.
    fn substitute(
        self,
        rows: &[Vec<Self::Coefficient>],
        series: &[Self::Value],
        length: usize,
    ) -> Vec<Self::Value>;

    fn small(self, integer: i64) -> Self::Value {
        self.value(&self.coefficient(&integer.into()))
    }
}

pub(super) fn is_zero<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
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
        let mut tables = vec![Vec::new(); polynomials.len()];
        for mut horner in points.map(Horner::at) {
            for (table, polynomial) in tables.iter_mut().zip(polynomials) {
                table.push(horner.value(polynomial).into());
            }
        }
        tables
    }

    fn add_product(self, sum: &mut Rational, a: &Rational, b: &Rational) {
        // Rational arithmetic looks for common factors even among integers, which costs as much as
        // the product.
        if [&*sum, a, b]
            .iter()
            .any(|value| *value.denominator_ref() != 1)
        {
            return *sum += a * b;
        }
        let product =
            Integer::from_sign_and_abs((*a < 0) == (*b < 0), a.numerator_ref() * b.numerator_ref());
        *sum = Rational::from(
            Integer::from_sign_and_abs(*sum >= 0, std::mem::take(sum).into_numerator()) + product,
        );
    }

    fn root(self, leading: &Rational, rest: &Rational) -> Rational {
        -(rest / leading)
    }

    fn product(self, a: &[Rational], b: &[Rational], length: usize) -> Vec<Rational> {
        if a.len() <= SHORT_POLYNOMIAL / 4 {
            let mut product = vec![Rational::ZERO; length];
            for (exponent, factor) in a.iter().enumerate().take(length) {
                product[exponent..]
                    .iter_mut()
                    .zip(b)
                    .for_each(|(sum, term)| self.add_product(sum, factor, term));
            }
            return product;
        }
        let [a, b] = [a, b]
            .map(|a| RationalPolynomial::from_coefficients_asc(a[..length.min(a.len())].to_vec()));
        let mut product = a.mul_truncated(b, length as u64).into_coefficients_asc();
        product.resize(length, Rational::ZERO);
        product
    }

    /// By Paterson and Stockmeyer's baby and giant steps, which take about 2*sqrt(rows) long
    /// products.
    fn substitute(
        self,
        rows: &[Vec<Integer>],
        series: &[Rational],
        length: usize,
    ) -> Vec<Rational> {
        let series =
            RationalPolynomial::from_coefficients_asc(series[..length.min(series.len())].to_vec());
        let (stride, mut powers) = (
            if rows.len() <= 3 {
                rows.len()
            } else {
                (2 * rows.len()).isqrt()
            },
            vec![RationalPolynomial::one(), series],
        );

        let highest = stride.min(rows.len() - 1);
        let threads = Threads::all_if(length >= PARALLEL_LENGTH);
        while powers.len() <= highest {
            let top = powers.len() - 1;
            let factors = &powers[1..=top.min(highest - top)];
            let higher = threads.map(factors, |factor| long_product(factor, &powers[top], length));
            powers.extend(higher);
        }
        let baby_steps = |rows: &[Vec<Integer>]| {
            let products = rows
                .iter()
                .zip(&powers)
                .map(|(row, power)| short_product(row, power, length));
            products.fold(RationalPolynomial::ZERO, |sum, product| sum + product)
        };
        let parts = threads.map(rows.chunks(stride), baby_steps);
        let giant_step = |sum, part| long_product(&sum, &powers[highest], length) + part;
        let mut sum = parts
            .into_iter()
            .rev()
            .reduce(giant_step)
            .unwrap_or_default()
            .into_coefficients_asc();
        sum.resize(length, Rational::ZERO);
        sum
    }
}

/// The product of two series to this length, from three products of their halves.
///
/// Threads can share those. They cost no more than the whole, since the first half of a series has
/// the smaller coefficients as a rule.
fn long_product(
    a: &RationalPolynomial,
    b: &RationalPolynomial,
    length: usize,
) -> RationalPolynomial {
    if length < PARALLEL_LENGTH {
        return a.mul_truncated(b, length as u64);
    }
    let half = length.div_ceil(2);
    let [(a_low, a_high), (b_low, b_high)] = [a, b].map(|series| {
        let all = series.numerator_ref().coefficients_asc();
        let (low, high) = all.split_at(half.min(all.len()));
        let part = |part: &[Integer]| IntegerPolynomial::from_coefficients_asc(part.to_vec());
        (part(low), part(high))
    });
    let pairs = [
        (&a_high, &b_low, half),
        (&a_low, &b_low, 0),
        (&a_low, &b_high, half),
    ];
    let products = Threads::available().map(pairs, |(a, b, start)| {
        let product = a.mul_truncated(b, (length - start) as u64);
        product.mul_power_of_x(start as u64)
    });
    RationalPolynomial::from_numerator_and_denominator(
        products.into_iter().reduce(Add::add).unwrap_or_default(),
        a.denominator_ref() * b.denominator_ref(),
    )
}

/// A polynomial with few and small coefficients times a series, for which transforms would be a
/// waste.
fn short_product(
    short: &[Integer],
    long: &RationalPolynomial,
    length: usize,
) -> RationalPolynomial {
    if short.len() > SHORT_POLYNOMIAL {
        let short =
            RationalPolynomial::from(IntegerPolynomial::from_coefficients_asc(short.to_vec()));
        return short.mul_truncated(long, length as u64);
    }
    let mut product = vec![Integer::ZERO; length];
    for (exponent, factor) in short
        .iter()
        .enumerate()
        .take(length)
        .filter(|(_, factor)| **factor != 0)
    {
        let terms = product[exponent..]
            .iter_mut()
            .zip(long.numerator_ref().coefficients_asc());
        terms.for_each(|(sum, term)| sum.add_mul_assign(term, factor));
    }
    let numerator = IntegerPolynomial::from_coefficients_asc(product);
    RationalPolynomial::from_numerator_and_denominator(numerator, long.denominator_ref().clone())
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
        self.tabulate(
            &polynomials,
            &points.map(|point| self.signed(point)).collect::<Vec<_>>(),
        )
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

    fn substitute(self, rows: &[Vec<u64>], series: &[u64], length: usize) -> Vec<u64> {
        rows.iter().rev().fold(vec![], |sum, row| {
            let mut sum = self.product(&sum, series, length);
            self.add_multiple(&mut sum, 1, row);
            sum
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::testing::config;

    proptest! {
        #![proptest_config(config(40))]

        #[test]
        fn a_product_by_halves_is_the_truncated_product(
            factors in vec(vec((any::<i32>(), 1..4), 0..150), 2),
            length in 90usize..140,
        ) {
            let [a, b] = [0, 1].map(|which| {
                let fractions = factors[which].iter().map(|&(p, q)| Rational::from_signeds(p, q));
                RationalPolynomial::from_coefficients_asc(fractions.collect())
            });
            prop_assert_eq!(long_product(&a, &b, length), a.mul_truncated(&b, length as u64));
        }
    }
}
