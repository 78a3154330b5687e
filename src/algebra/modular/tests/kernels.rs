//! Residues, and the kernels on slices of them.

use malachite::{Integer, Natural, Rational};
use proptest::prelude::*;

use super::{MODULI, SETS, hold_to, sample};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::stock::{Stock, padded};
use crate::algebra::modular::{cyclic, ntt};
use crate::algebra::testing::config;

fn plain_mul_add(field: Field, sum: u64, a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(sum)) % u128::from(field.modulus())) as u64
}

/// A sum in floating point or in digits is exact only within bounds, which these values come nearest to.
#[test]
fn long_sums_of_the_largest_products_are_exact() {
    for (set, modulus) in SETS.into_iter().flat_map(|set| MODULI.map(|p| (set, p))) {
        hold_to(set);
        let field = Field::new(modulus).unwrap();
        // The last two have the largest digits, of either sign, to a radix near the square root.
        let half_radix = 1 << (modulus.ilog2() / 2);
        let digits = (modulus / 2).saturating_sub(half_radix) / (2 * half_radix) * (2 * half_radix)
            + half_radix;
        let extremes = [
            modulus / 2,
            modulus / 2 + 1,
            modulus - 1,
            digits,
            modulus - digits,
        ]
        .map(|value| value % modulus);
        for (a, b) in extremes.into_iter().flat_map(|a| extremes.map(|b| (a, b))) {
            let times = |count: u64| (0..count).fold(0, |sum, _| plain_mul_add(field, sum, a, b));
            assert_eq!(field.dot(&[a; 1000], &[b; 1000]), times(1000));
            let values = field.tabulate(&[&[a; 300][..]; 40], &[b, 1]);
            let expected = [b, 1].map(|point| poly::evaluate(field, &[a; 300], point));
            assert_eq!(values[39], expected);
            let constant = |value| cyclic::Entry {
                offset: 0,
                coefficients: value,
            };
            let (left, right) = ([a], [b]);
            let factors = [&left, &right].map(|value| cyclic::Factor {
                entries: vec![constant(&value[..]); 50],
                kept: None,
            });
            let shape = cyclic::Shape {
                rows: 1,
                inner: 50,
                columns: 1,
            };
            let product = cyclic::product(field, shape, factors, ntt::MIN_SIZE, 0..1);
            assert_eq!(product, [[times(50)]]);
        }
    }
}

/// The binary algorithm halves most often near powers of two.
#[test]
fn inverses_of_the_least_and_greatest_residues_are_right() {
    for modulus in MODULI {
        let field = Field::new(modulus).unwrap();
        let near_powers = (0..62).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
        for a in near_powers.filter(|a| (1..modulus).contains(a)) {
            for a in [a, modulus - a] {
                assert_eq!(
                    field.inv(a),
                    field.pow(a, modulus - 2),
                    "{a} modulo {modulus}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn slices_match_wide_division(seed: u64, length in 0usize..300) {
        let mut sample = sample(seed);
        let (field, a, b, c) = (
            sample.field,
            sample.residues(length),
            sample.residues(length),
            sample.residues(length),
        );
        let factor = sample.residues(1)[0];
        prop_assert_eq!(
            field.dot(&a, &b),
            a.iter()
                .zip(&b)
                .fold(0, |sum, (&a, &b)| plain_mul_add(field, sum, a, b))
        );
        let (mut multiple, mut products, mut scaled) = (c.clone(), c.clone(), c.clone());
        field.add_multiple(&mut multiple, factor, &a);
        field.add_products(&mut products, &a, &b);
        field.scale(&mut scaled, factor);
        let mut linear = c.clone();
        field.times_linear(&mut linear, &a, &b, factor);
        let table = field.tabulate(&[&a], &b);
        for i in 0..length {
            prop_assert_eq!(multiple[i], plain_mul_add(field, c[i], factor, a[i]));
            prop_assert_eq!(products[i], plain_mul_add(field, c[i], a[i], b[i]));
            prop_assert_eq!(scaled[i], plain_mul_add(field, 0, factor, c[i]));
            prop_assert_eq!(linear[i], plain_mul_add(field, 0, a[i], b[i] + factor));
            prop_assert_eq!(field.mul(a[i], seed), plain_mul_add(field, 0, a[i], seed));
            prop_assert_eq!(table[0][i], poly::evaluate(field, &a, b[i]));
            prop_assert!(a[i] == 0 || field.mul(a[i], field.inv(a[i])) == 1);
        }
    }

    #[test]
    fn a_stock_gives_plain_combinations(seed: u64, count in prop_oneof![1usize..5, 5usize..40]) {
        let mut sample = sample(seed);
        let (field, end) = (sample.field, sample.below(100));
        let start = sample.below(end + 1);
        let (mut stock, mut vectors) = (Stock::new(field, count), vec![vec![0; end]; count]);
        for _ in 0..2 * count {
            let (index, mut values) = (sample.below(count), sample.residues(padded(end)));
            vectors[index] = values.clone();
            stock.exchange(index, &mut values, start..end);
        }
        if start < end {
            let (position, mut taken) = (start + sample.below(end - start), vec![1; count]);
            stock.take(position, &mut taken);
            let expected = vectors.iter_mut().map(|vector| std::mem::take(&mut vector[position]));
            prop_assert_eq!(taken, Vec::from_iter(expected));
        }
        let (weights, before) = (sample.residues(count), sample.residues(padded(end)));
        let mut after = before.clone();
        stock.add_to(&mut after, &weights, start..end);
        for i in start..end {
            let add = |sum, (vector, &weight): (&Poly, _)| plain_mul_add(field, sum, weight, vector[i]);
            prop_assert_eq!(after[i], vectors.iter().zip(&weights).fold(before[i], add));
        }
    }

    #[test]
    fn tables_of_values_match_horner(seed: u64, count in 0usize..30, longest in 0usize..400) {
        let mut sample = sample(seed);
        let (field, points) = (sample.field, sample.poly(40));
        let polynomials = sample.matrix(1, count, longest).remove(0);
        let slices = Vec::from_iter(polynomials.iter().map(Vec::as_slice));
        let values = |a: &Poly| Vec::from_iter(points.iter().map(|&t| poly::evaluate(field, a, t)));
        let expected = Vec::from_iter(polynomials.iter().map(values));
        prop_assert_eq!(field.tabulate(&slices, &points), expected);
    }

    #[test]
    fn big_numbers_reduce_as_by_division(
        seed: u64,
        limbs in prop::collection::vec(any::<u64>(), 0..40),
        denominator in 1u64..,
    ) {
        let field = sample(seed).field;
        let numerator = Natural::from_limbs_asc(&limbs);
        prop_assert_eq!(
            Natural::from(field.natural(&numerator)),
            &numerator % Natural::from(field.modulus())
        );
        let negative = -Integer::from(&numerator);
        prop_assert_eq!(
            field.integers(std::slice::from_ref(&negative)),
            [field.integer(&negative)]
        );
        let value = -Rational::from_naturals(numerator, denominator.into());
        prop_assert_eq!(
            field.rationals(&[value.clone(), value.clone()]),
            field.rational(&value).map(|residue| vec![residue; 2])
        );
    }
}
