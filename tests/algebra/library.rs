//! The dense tools and Wiedemann's method, each against schoolbook arithmetic or Gaussian
//! elimination.

use holocert::algebra::{Dense, Domain, Error, Rational, SparseMatrix, dense};
use malachite::base::num::arithmetic::traits::{Mod, ModInverse, Pow};
use malachite::{Integer, Natural};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Plain arithmetic modulo a prime, or over Q for 0.
#[derive(Clone, Copy, Debug)]
struct Plain(u64);

impl Plain {
    fn domain(self) -> Domain {
        if self.0 == 0 {
            Domain::rationals()
        } else {
            Domain::modulo(self.0).unwrap()
        }
    }

    fn reduce(self, value: Rational) -> Rational {
        if self.0 == 0 {
            return value;
        }
        let inverse = (value.to_denominator() % Natural::from(self.0))
            .mod_inverse(Natural::from(self.0))
            .unwrap();
        Integer::from_sign_and_abs(value >= 0, value.to_numerator() * inverse)
            .mod_op(Integer::from(self.0))
            .into()
    }

    fn dot<'a>(self, a: &[Rational], b: impl IntoIterator<Item = &'a Rational>) -> Rational {
        self.reduce(a.iter().zip(b).map(|(a, b)| a * b).sum())
    }

    /// The sum of the products of the pairs.
    fn combine(self, pairs: &[(&[Rational], &[Rational])]) -> Dense {
        let mut sum = vec![Rational::default(); pairs.iter().map(|(a, b)| a.len() + b.len()).sum()];
        for (a, b) in pairs {
            (0..a.len()).for_each(|i| (0..b.len()).for_each(|j| sum[i + j] += &a[i] * &b[j]));
        }
        let sum: Dense = sum.into_iter().map(|c| self.reduce(c)).collect();
        sum[..sum.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1)].to_vec()
    }

    fn value(self, a: &[Rational], point: &Rational) -> Rational {
        self.reduce(a.iter().zip(0u64..).map(|(c, i)| c * point.pow(i)).sum())
    }

    fn rank(self, rows: &[Dense]) -> usize {
        let mut pivots: Vec<(usize, Dense)> = vec![];
        for row in rows {
            let row = pivots.iter().fold(
                row.iter().map(|c| self.reduce(c.clone())).collect(),
                |row: Dense, (j, pivot)| {
                    row.iter()
                        .zip(pivot)
                        .map(|(c, p)| self.reduce(c - p * &row[*j] / &pivot[*j]))
                        .collect()
                },
            );
            pivots.extend(row.iter().position(|c| *c != 0).map(|j| (j, row)));
        }
        pivots.len()
    }

    fn apply(self, rows: &[Dense], vector: &[Rational]) -> Dense {
        rows.iter().map(|row| self.dot(row, vector)).collect()
    }

    fn assert_solves(self, rows: &[Dense], right: &[Rational], found: Result<Dense, Error>) {
        match found {
            Ok(solution) => {
                assert_eq!(self.rank(rows), rows.len());
                assert_eq!(
                    self.apply(rows, &solution),
                    right
                        .iter()
                        .map(|c| self.reduce(c.clone()))
                        .collect::<Dense>()
                );
            }
            Err(error) => {
                assert!(matches!(error, Error::NoSuchObject(_)) && self.rank(rows) < rows.len())
            }
        }
    }
}

fn plain() -> impl Strategy<Value = Plain> {
    proptest::sample::select(vec![0, 0, 2, 3, 101, (1 << 61) - 1]).prop_map(Plain)
}

/// With many zeros, so that degenerate cases are common.
fn numbers(count: impl Into<proptest::collection::SizeRange>) -> impl Strategy<Value = Dense> {
    vec(
        prop_oneof![3 => Just(0), 3 => -2i64..=2, 1 => any::<i64>()],
        count,
    )
    .prop_map(dense)
}

fn monic(degree: std::ops::Range<usize>) -> impl Strategy<Value = Dense> {
    numbers(degree).prop_map(|lower| [lower, dense([1])].concat())
}

fn square(size: usize, entry: impl Fn(usize, usize) -> Rational) -> Vec<Dense> {
    (0..size)
        .map(|i| (0..size).map(|j| entry(i, j)).collect())
        .collect()
}

fn at(a: &[Rational], i: usize, j: usize) -> Rational {
    i.checked_sub(j)
        .and_then(|k| a.get(k))
        .cloned()
        .unwrap_or_default()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn pade_exists_when_its_linear_system_is_solvable(
        k in plain(),
        terms in numbers(11),
        m in 0usize..6,
        n in 0usize..6,
    ) {
        let rows = |first: usize| {
            (first..=n)
                .map(|j| (m + 1..=m + n).map(|i| at(&terms, i, j)).collect())
                .collect::<Vec<Dense>>()
        };
        let found = k.domain().pade(&terms, m, n);
        prop_assert_eq!(found.is_ok(), k.rank(&rows(0)) == k.rank(&rows(1)));
        if let Ok((p, q)) = found {
            let error = k.combine(&[(&q, &terms), (&p, &dense([-1]))]);
            prop_assert!(
                p.len() <= m + 1
                    && q.len() <= n + 1
                    && q[0] == 1
                    && error.iter().take(m + n + 1).all(|c| *c == 0)
            );
        }
    }

    #[test]
    fn hermite_pade_cancels_its_terms(
        k in plain(),
        series in vec(numbers(12), 3),
        degrees in vec(0usize..4, 3),
    ) {
        let order = degrees.iter().sum::<usize>() + 2;
        let found = k.domain().hermite_pade(&series, &degrees, order).unwrap();
        prop_assert!(
            found.iter().any(|p| !p.is_empty())
                && found
                    .iter()
                    .zip(&degrees)
                    .all(|(p, degree)| p.len() <= degree + 1)
        );
        let pairs: Vec<_> = found
            .iter()
            .zip(&series)
            .map(|(p, f)| (&p[..], &f[..]))
            .collect();
        prop_assert!(k.combine(&pairs).iter().take(order).all(|c| *c == 0));
    }

    #[test]
    fn a_basis_has_the_degrees_that_the_rank_demands(
        k in plain(),
        matrix in vec(vec(numbers(4), 2), 3),
        shift in vec(-3i32..3, 3),
    ) {
        let basis = k.domain().approximant_basis(&matrix, 4, &shift).unwrap();
        for (row, column) in basis.iter().flat_map(|row| [(row, 0), (row, 1)]) {
            let pairs: Vec<_> = row
                .iter()
                .zip(&matrix)
                .map(|(p, f)| (&p[..], &f[column][..]))
                .collect();
            prop_assert!(k.combine(&pairs).iter().take(4).all(|c| *c == 0));
        }
        let multiples: Vec<Dense> = (0..12)
            .map(|r| {
                (0..8)
                    .map(|c| at(&matrix[r / 4][c / 4], c % 4, r % 4))
                    .collect()
            })
            .collect();
        prop_assert_eq!(
            (0..3).map(|i| basis[i][i].len() - 1).sum::<usize>(),
            k.rank(&multiples)
        );
    }

    #[test]
    fn the_gcd_has_the_degree_that_sylvesters_matrix_gives(
        k in plain(),
        a in monic(0..5),
        b in monic(0..5),
        c in monic(0..4),
    ) {
        let (a, b) = (k.combine(&[(&a, &c)]), k.combine(&[(&b, &c)]));
        let [g, u, v] = k.domain().extended_gcd(&a, &b).unwrap();
        let (m, n) = (a.len() - 1, b.len() - 1);
        let sylvester = square(m + n, |i, j| if i < n { at(&a, j, i) } else { at(&b, j, i - n) });
        prop_assert_eq!(g.len() - 1, m + n - k.rank(&sylvester));
        prop_assert_eq!(k.combine(&[(&u, &a), (&v, &b)]), g);
    }

    #[test]
    fn a_fraction_comes_back_from_its_values(large: bool, p in numbers(0..5), q in monic(0..4)) {
        let (k, points) = (Plain(if large { (1 << 61) - 1 } else { 0 }), dense(10..19));
        let values: Dense = points
            .iter()
            .map(|x| k.reduce(k.value(&p, x) / k.value(&q, x)))
            .collect();
        let interpolant = k.domain().interpolate(&points, &values).unwrap();
        prop_assert_eq!(
            &points
                .iter()
                .map(|x| k.value(&interpolant, x))
                .collect::<Dense>(),
            &values
        );
        prop_assert_eq!(
            &k.domain().evaluate(&interpolant, &points).unwrap(),
            &values
        );
        let (r, s) = k
            .domain()
            .interpolate_fraction(&points, &values, 4, 3)
            .unwrap();
        prop_assert_eq!(k.combine(&[(&r, &q)]), k.combine(&[(&p, &s)]));
        let vanishing = (10..19).fold(dense([1]), |product, x| {
            k.combine(&[(&product, &dense([-x, 1]))])
        });
        prop_assert_eq!(
            k.domain().reconstruct(&interpolant, &vanishing, 4, 3),
            Ok((r, s))
        );
    }

    #[test]
    fn a_composed_sum_has_the_sums_as_roots(
        k in plain(),
        a in vec(-9i64..9, 0..6),
        b in vec(-9i64..9, 0..6),
    ) {
        let with_roots = |roots: &[i64]| {
            roots.iter().fold(dense([1]), |product, x| {
                k.combine(&[(&product, &dense([-x, 1]))])
            })
        };
        let sums: Vec<i64> = a
            .iter()
            .flat_map(|a| b.iter().map(move |b| a + b))
            .collect();
        prop_assert_eq!(
            k.domain().composed_sum(&with_roots(&a), &with_roots(&b)),
            Ok(with_roots(&sums))
        );
    }

    #[test]
    fn an_implicit_equation_vanishes_on_the_curve(
        k in plain(),
        p in monic(3..4),
        q in monic(0..3),
        r in numbers(0..4),
        s in monic(0..3),
    ) {
        let curve = k.domain().implicitize([&p, &q], [&r, &s]).unwrap();
        let power = |base: &Dense, exponent: usize| {
            (0..exponent).fold(dense([1]), |power, _| k.combine(&[(&power, base)]))
        };
        let mut sum = vec![];
        for (i, j, c) in curve
            .iter()
            .enumerate()
            .flat_map(|(j, row)| row.iter().enumerate().map(move |(i, c)| (i, j, c)))
        {
            let factors = [
                power(&p, i),
                power(&q, 3 - i),
                power(&r, j),
                power(&s, 3 - j),
            ];
            let term = factors.iter().fold(vec![c.clone()], |term, factor| {
                k.combine(&[(&term, factor)])
            });
            sum = k.combine(&[(&sum, &dense([1])), (&term, &dense([1]))]);
        }
        prop_assert!(curve.len() > 1 && sum.is_empty());
    }

    #[test]
    fn structured_systems_agree_with_elimination(
        k in plain(),
        n in 1usize..7,
        entries in numbers(11),
        right in numbers(6),
    ) {
        let (entries, right) = (&entries[..2 * n - 1], &right[..n]);
        k.assert_solves(
            &square(n, |i, j| entries[i + j].clone()),
            right,
            k.domain().solve_hankel(entries, right),
        );
        k.assert_solves(
            &square(n, |i, j| entries[n - 1 + i - j].clone()),
            right,
            k.domain().solve_toeplitz(entries, right),
        );
    }

    #[test]
    fn wiedemann_agrees_with_elimination(
        k in plain(),
        n in 1usize..7,
        entries in numbers(36),
        vector in numbers(6),
    ) {
        let (rows, vector) = (square(n, |i, j| entries[6 * i + j].clone()), &vector[..n]);
        let matrix = SparseMatrix::new(
            n,
            (0..n * n)
                .map(|c| (c / n, c % n, rows[c / n][c % n].clone()))
                .collect(),
        )
        .unwrap();
        k.assert_solves(&rows, vector, k.domain().solve(&matrix, vector));
        for (argument, start) in [
            (Some(vector), vec![vector.to_vec()]),
            (None, square(n, |i, j| u8::from(i == j).into())),
        ] {
            let next = |columns: &Vec<Dense>| {
                Some(
                    columns
                        .iter()
                        .map(|column| k.apply(&rows, column))
                        .collect(),
                )
            };
            let powers: Vec<Dense> = std::iter::successors(Some(start), next)
                .take(n + 1)
                .map(|columns| columns.concat())
                .collect();
            let minimal = k.domain().minimal_polynomial(&matrix, argument).unwrap();
            prop_assert!(minimal.len() == k.rank(&powers) + 1 && minimal[minimal.len() - 1] == 1);
            prop_assert!(
                (0..powers[0].len())
                    .all(|i| k.dot(&minimal, powers.iter().map(|power| &power[i])) == 0)
            );
        }
    }
}
