//! The fast routines modulo a prime against plain ones, on every instruction set that this
//! processor has.

use malachite::{Integer, Natural, Rational};
use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, RngSeed, TestRng};

use super::field::Field;
use super::matrix::{self, Matrix};
use super::points::Points;
use super::poly::{self, Poly};
use super::random::Random;
use super::simd::{Instructions, UNDER_TEST};
use super::{approximant, cyclic, euclid, ntt, primes};
use crate::algebra::testing::{config, field};

/// Tiny, with and without roots of unity, and on both sides of each limit in the kernels.
const MODULI: [u64; 13] = [
    2,
    3,
    257,
    998_244_353,
    (1 << 31) - 1,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 52) - 47,
    49 * (1 << 54) + 1,
    (1 << 60) - 93,
    (1 << 60) + 33,
    4_179_340_454_199_820_289,
    (1 << 62) - 57,
];

const SETS: [Instructions; 3] = [
    Instructions::Portable,
    Instructions::Avx2,
    Instructions::Avx512,
];

struct Sample {
    field: Field,
    rng: TestRng,
}

impl Sample {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.next_u64() as usize % bound
    }

    /// Often all of the largest residue, or of the largest with a sign, which is what overflows.
    fn residues(&mut self, length: usize) -> Vec<u64> {
        let (modulus, style) = (self.field.modulus(), self.below(10));
        let value = |word: u64| match style {
            0 => modulus - 1,
            2 => modulus / 2,
            3 => (modulus / 2 + word % 2) % modulus,
            1 if !word.is_multiple_of(4) => 0,
            _ => word % modulus,
        };
        (0..length).map(|_| value(self.rng.next_u64())).collect()
    }

    fn poly(&mut self, longest: usize) -> Poly {
        let length = if self.below(2) == 0 {
            longest
        } else {
            self.below(longest + 1)
        };
        self.residues(length)
    }

    fn matrix(&mut self, rows: usize, columns: usize, longest: usize) -> Matrix {
        (0..rows)
            .map(|_| (0..columns).map(|_| self.poly(longest)).collect())
            .collect()
    }
}

thread_local! {
    /// The thread of a test and one more, so that both can be held to one instruction set.
    static POOL: rayon::ThreadPool = {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(2);
        builder.use_current_thread().build().unwrap()
    };
}

fn hold_to(set: Instructions) {
    POOL.with(|pool| pool.broadcast(|_| UNDER_TEST.set(Some(set))));
}

/// Also picks the instruction set for the test that follows.
fn sample(seed: u64) -> Sample {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    hold_to(SETS[rng.next_u32() as usize % SETS.len()]);
    let field = match MODULI.get(rng.next_u32() as usize % (MODULI.len() + 2)) {
        Some(&modulus) => Field::new(modulus),
        None => primes::nth(0),
    };
    Sample {
        field: field.unwrap(),
        rng,
    }
}

fn plain_mul_add(field: Field, sum: u64, a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(sum)) % u128::from(field.modulus())) as u64
}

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

/// The shifted degrees of a minimal basis, from the residuals alone.
fn plain_degrees(
    field: Field,
    mut rows: Vec<Vec<u64>>,
    shift: &[i64],
    times_x: impl Fn(&mut Vec<u64>, usize),
) -> Vec<i64> {
    let mut degrees = shift.to_vec();
    for step in 0..rows[0].len() {
        let Some(pivot) = (0..rows.len())
            .filter(|&i| rows[i][step] != 0)
            .min_by_key(|&i| degrees[i])
        else {
            continue;
        };
        let mut source = rows[pivot].clone();
        let unit = field.inv(source[step]);
        for row in &mut rows {
            let factor = field.mul(row[step], unit);
            row.iter_mut()
                .zip(&source)
                .for_each(|(to, &from)| *to = field.sub(*to, field.mul(factor, from)));
        }
        times_x(&mut source, step);
        rows[pivot] = source;
        degrees[pivot] += 1;
    }
    degrees
}

fn pivot(row: &[Poly], shift: &[i64]) -> (i64, usize) {
    let degrees = row
        .iter()
        .zip(shift)
        .zip(0..)
        .filter(|((entry, _), _)| !entry.is_empty());
    degrees
        .map(|((entry, shift), j)| (entry.len() as i64 - 1 + shift, j))
        .max()
        .unwrap()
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

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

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
        let table = field.tabulate(&[&a], &b);
        for i in 0..length {
            prop_assert_eq!(multiple[i], plain_mul_add(field, c[i], factor, a[i]));
            prop_assert_eq!(products[i], plain_mul_add(field, c[i], a[i], b[i]));
            prop_assert_eq!(scaled[i], plain_mul_add(field, 0, factor, c[i]));
            prop_assert_eq!(field.mul(a[i], seed), plain_mul_add(field, 0, a[i], seed));
            prop_assert_eq!(table[0][i], poly::evaluate(field, &a, b[i]));
            prop_assert!(a[i] == 0 || field.mul(a[i], field.inv(a[i])) == 1);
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

    #[test]
    fn approximant_bases_are_minimal(
        seed: u64,
        rows in 1usize..5,
        columns in 1usize..3,
        order in 0usize..400,
    ) {
        let mut sample = sample(seed);
        let (field, matrix, spread) = (
            sample.field,
            sample.matrix(rows, columns, order),
            [1, 9, 500][sample.below(3)],
        );
        let shift: Vec<i64> = (0..rows).map(|_| sample.below(spread) as i64).collect();
        let interleaved = |row: &Vec<Poly>| {
            (0..order * columns)
                .map(|i| *row[i % columns].get(i / columns).unwrap_or(&0))
                .collect()
        };
        let degrees = plain_degrees(
            field,
            matrix.iter().map(interleaved).collect(),
            &shift,
            |row, _| {
                row.rotate_right(columns);
                row[..columns].fill(0);
            },
        );
        let popov = approximant::popov_basis(field, &matrix, order, &shift);
        for (i, row) in popov.rows.iter().enumerate() {
            prop_assert!(
                row[i].last() == Some(&1)
                    && (0..rows).all(|k| k == i || popov.rows[k][i].len() < row[i].len())
            );
        }
        for basis in [approximant::basis(field, &matrix, order, &shift), popov] {
            prop_assert_eq!(&basis.degrees, &degrees);
            prop_assert!(
                basis
                    .rows
                    .iter()
                    .zip(0..)
                    .all(|(row, i)| pivot(row, &shift) == (degrees[i], i))
            );
            prop_assert!(
                matrix::window(field, &basis.rows, &matrix, 0..order)
                    .iter()
                    .flatten()
                    .all(Vec::is_empty)
            );
        }
    }

    #[test]
    fn least_interpolants_are_least(seed: u64, rows in 1usize..6, count in 1usize..600) {
        let mut sample = sample(seed);
        let (field, points, degree) = (
            sample.field,
            sample.residues(count),
            count / rows - sample.below(2).min(count / rows),
        );
        let values: Vec<Vec<u64>> = (0..rows).map(|_| sample.residues(count)).collect();
        let shift = vec![-(degree as i64); rows];
        let degrees = plain_degrees(field, values.clone(), &shift, |row, step| {
            row.iter_mut().zip(&points).for_each(|(value, &point)| {
                *value = field.mul(*value, field.sub(point, points[step]))
            });
        });
        let least = approximant::interpolant(field, values.clone(), &vec![degree; rows], &points);
        let expected = degrees
            .into_iter()
            .zip(0..)
            .min()
            .filter(|least| least.0 <= 0);
        prop_assert_eq!(
            least.as_ref().map(|least| pivot(&least.row, &shift)),
            expected
        );
        for (least, (i, &point)) in least.iter().cycle().zip(points.iter().enumerate()) {
            let terms =
                least.row.iter().zip(&values).map(|(entry, values)| {
                    field.mul(poly::evaluate(field, entry, point), values[i])
                });
            prop_assert_eq!(terms.fold(0, |sum, term| field.add(sum, term)), 0);
        }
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
