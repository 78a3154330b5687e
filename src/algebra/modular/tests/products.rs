//! Products of polynomials and of their matrices, and what is built on them.

use proptest::prelude::*;

use super::{Sample, sample};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::matrix::{self, Matrix};
use crate::algebra::modular::points::Points;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::{euclid, ntt, primes};
use crate::algebra::testing::{config, field};

fn plain_product(field: Field, a: &[Vec<Poly>], b: &[Vec<Poly>]) -> Matrix {
    let entry = |row: &[Poly], j: usize| {
        let mut sum = vec![];
        for (a, b) in row.iter().zip(b.iter().map(|row| &row[j])) {
            sum.resize(sum.len().max(a.len() + b.len()), 0);
            for (i, &a) in a.iter().enumerate() {
                sum[i..]
                    .iter_mut()
                    .zip(b)
                    .for_each(|(sum, &b)| *sum = field.add(*sum, field.mul(a, b)));
            }
        }
        poly::trimmed(sum)
    };
    a.iter()
        .map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect())
        .collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn transforms_turn_cyclic_products_into_pointwise_ones(seed: u64, bits in 0u32..14) {
        let (mut sample, size) = (
            Sample {
                field: primes::nth(1).unwrap(),
                ..sample(seed)
            },
            1 << bits,
        );
        let (field, a, b) = (sample.field, sample.poly(2 * size), sample.poly(5));
        let (mut product, mut expected) = (vec![0; size], vec![0; size]);
        field.add_products(
            &mut product,
            &ntt::values(field, &a, size),
            &ntt::values(field, &b, size),
        );
        for (i, &c) in plain_product(field, &[vec![a]], &[vec![b]])[0][0]
            .iter()
            .enumerate()
        {
            expected[i % size] = field.add(expected[i % size], c);
        }
        prop_assert_eq!(ntt::coefficients(field, product), poly::trimmed(expected));
    }

    #[test]
    fn kept_transforms_change_no_product(seed: u64, size in 1usize..5) {
        let mut sample = sample(seed);
        let (field, length) = (sample.field, (16 << sample.below(4)) + sample.below(3));
        let own = sample.matrix(size, size, length);
        let reused = matrix::Reused::new(own.clone());
        for _ in 0..3 {
            let (longest, start) = (sample.below(8 * length), sample.below(2 * length));
            let (column, exponents) = (sample.matrix(size, 1, longest), start..longest);
            prop_assert_eq!(
                reused.window(field, &column, exponents.clone()),
                matrix::window(field, &own, &column, exponents)
            );
            let longest = length << sample.below(2);
            let rows = sample.matrix(2, size, longest);
            prop_assert_eq!(reused.combinations(field, &rows), plain_product(field, &rows, &own));
        }
    }

    #[test]
    fn matrix_windows_match_the_schoolbook(
        seed: u64,
        rows in 1usize..4,
        inner in prop_oneof![1usize..4, 16usize..19],
        columns in 1usize..4,
    ) {
        let mut sample = sample(seed);
        let left = (1 << sample.below(9)) + sample.below(3);
        let right = [left, sample.below(700)][sample.below(2)];
        let (field, a, b) = (
            sample.field,
            sample.matrix(rows, inner, left),
            sample.matrix(inner, columns, right),
        );
        let (expected, start, length) = (
            plain_product(field, &a, &b),
            sample.below(left + right),
            sample.below(left + right),
        );
        prop_assert_eq!(&matrix::mul(field, &a, &b), &expected);
        for start in [0, start] {
            let cut = |entry: &Poly| {
                poly::significant(poly::low(poly::high(entry, start), length)).to_vec()
            };
            let window: Matrix = expected
                .iter()
                .map(|row| row.iter().map(cut).collect())
                .collect();
            prop_assert_eq!(matrix::window(field, &a, &b, start..start + length), window);
        }
    }

    #[test]
    fn division_and_half_gcd_match_plain_euclid(
        seed: u64,
        longest in prop_oneof![1usize..30, 300usize..700],
    ) {
        let mut sample = sample(seed);
        let (field, common) = (sample.field, sample.poly(longest / 3 + 1));
        let [a, b] = [(); 2].map(|()| poly::mul(field, &common, &sample.poly(longest)));
        let (mut first, mut second, mut quotients) = (a.clone(), b.clone(), vec![]);
        while !second.is_empty() {
            let (quotient, rest) = poly::div_rem(field, &first, &second);
            prop_assert!(rest.len() < second.len());
            prop_assert_eq!(
                &poly::add(field, &poly::mul(field, &quotient, &second), &rest),
                &first
            );
            quotients.push(
                quotient
                    .last()
                    .map_or((0, 0), |&leading| (quotient.len() - 1, leading)),
            );
            (first, second) = (second, rest);
        }
        let [gcd, u, v] = euclid::extended_gcd(field, &a, &b);
        prop_assert_eq!(euclid::quotients(field, &a, &b), quotients);
        prop_assert_eq!(&gcd, &poly::monic(field, &first));
        prop_assert_eq!(&gcd, &euclid::gcd(field, &a, &b));
        prop_assert_eq!(
            gcd,
            poly::add(field, &poly::mul(field, &u, &a), &poly::mul(field, &v, &b))
        );
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn many_points_agree_with_horner_and_interpolate_back(
        field in field(),
        count in prop_oneof![0usize..100, 0usize..1500],
        length in 0usize..2000,
        seed: u64,
    ) {
        let (points, a) = (
            Random(seed).residues(field, count),
            Random(!seed).residues(field, length),
        );
        let tree = Points::new(field, &points);
        let values: Vec<u64> = points
            .iter()
            .map(|&point| poly::evaluate(field, &a, point))
            .collect();
        prop_assert_eq!(&tree.evaluate(&a), &values);
        let distinct = std::collections::BTreeSet::from_iter(&points).len() == count;
        let expected = distinct.then(|| poly::div_rem(field, &a, tree.vanishing()).1);
        prop_assert_eq!(
            tree.interpolator().map(|interpolate| interpolate(&values)),
            expected
        );
    }
}
