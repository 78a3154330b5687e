//! Shifted minimal approximant bases.
//!
//! The approximants of a matrix F to order s are the row vectors p with p*F = 0 modulo x^s. A shift
//! gives entry j of p the degree `deg p[j] + shift[j]`, and the last entry of greatest shifted
//! degree is the pivot of p. The interpolants of a table of values are the p with
//! `sum p[j](t)*values[j][t]` = 0 at each point t.
//!
//! Both are found by PM-Basis: a basis for the first conditions, then one for what it leaves of the
//! others.

mod conditions;
mod iterative;
mod pair;

use conditions::Conditions;
use iterative::Steps;

use super::field::Field;
use super::matrix::{Matrix, Reused};
use super::points::Points;
use super::poly::{self, Poly};
use crate::algebra::share::Threads;

/// A basis of the approximants in which row i has its pivot in column i. No basis has smaller
/// shifted degrees.
pub(crate) struct Basis {
    pub(crate) rows: Matrix,
    /// The shifted degree of each row.
    pub(crate) degrees: Vec<i64>,
}

impl Basis {
    /// For a `Lifter`: greatest modulo the lucky primes.
    pub(crate) fn signature(&self) -> Vec<(i64, usize)> {
        let mut pivots: Vec<_> = self.degrees.iter().copied().zip(0..).collect();
        pivots.sort_unstable();
        pivots
    }
}

/// No part of a problem is left with fewer conditions than this, or than `LEAF_DEGREE` for each
/// row.
const LEAF_CONDITIONS: usize = if cfg!(test) { 64 } else { 128 };
/// The product of two bases of this degree fills the shortest transform.
const LEAF_DEGREE: usize = 16;
/// A cut costs an evaluation of the basis at the other points, so interpolants have longer parts.
const LONGER_FOR_POINTS: usize = 3;

/// Longer polynomials are evaluated by a remainder tree, and shorter ones point by point.
const TREE_LENGTH: usize = if cfg!(test) { 60 } else { 4096 };
/// Residuals that take fewer products than this are left to one thread.
const PARALLEL_PRODUCTS: usize = 1 << 18;

enum Problem<'a> {
    Approximants {
        matrix: Matrix,
        order: usize,
    },
    Interpolants {
        values: Vec<Vec<u64>>,
        points: &'a [u64],
    },
}

impl<'a> Problem<'a> {
    fn approximants(matrix: &[Vec<Poly>], order: usize) -> Problem<'a> {
        let truncated = |row: &Vec<Poly>| {
            row.iter()
                .map(|entry| poly::low(entry, order).to_vec())
                .collect()
        };
        Problem::Approximants {
            matrix: matrix.iter().map(truncated).collect(),
            order,
        }
    }

    /// The order or number of points of the first part: as much as gives a generic basis a power of
    /// two for its degree. None if the problem is best solved whole.
    fn cut(&self) -> Option<usize> {
        let (rows, columns, length) = match self {
            Problem::Approximants { matrix, order } => {
                (matrix.len(), matrix.first().map_or(0, Vec::len), *order)
            }
            Problem::Interpolants { values, points } => (values.len(), 1, points.len()),
        };
        let leaf = LEAF_CONDITIONS.max(LEAF_DEGREE * rows);
        let leaf = match self {
            Problem::Approximants { .. } => leaf,
            Problem::Interpolants { .. } => LONGER_FOR_POINTS * leaf,
        };
        (rows > 0 && length > 1 && length * columns >= 2 * leaf).then(|| {
            let degree = 1 << (length * columns / rows * 3 / 4).ilog2();
            (degree * rows / columns).clamp(length.div_ceil(4), length - 1)
        })
    }

    fn first(&self, cut: usize) -> Problem<'a> {
        match self {
            Problem::Approximants { matrix, .. } => Problem::approximants(matrix, cut),
            Problem::Interpolants { values, points } => {
                let values = values.iter().map(|row| row[..cut].to_vec()).collect();
                Problem::Interpolants {
                    values,
                    points: &points[..cut],
                }
            }
        }
    }

    /// What a basis for the first part leaves of the other conditions.
    fn rest(self, field: Field, cut: usize, first: &Reused) -> Problem<'a> {
        match self {
            Problem::Approximants { matrix, order } => Problem::Approximants {
                matrix: first.window(field, &matrix, cut..order),
                order: order - cut,
            },
            Problem::Interpolants { values, points } => {
                let values: Vec<&[u64]> = values.iter().map(|row| &row[cut..]).collect();
                let points = &points[cut..];
                Problem::Interpolants {
                    values: residuals(field, first.rows(), &values, points),
                    points,
                }
            }
        }
    }

    /// `solve`, one condition at a time.
    fn iterate(self, field: Field, shift: &[i64], wanted: Option<i64>) -> Basis {
        let (residuals, count, conditions) = match self {
            Problem::Approximants { matrix, order } => {
                let columns = matrix.first().map_or(0, Vec::len);
                let residuals = matrix.iter().map(|row| interleaved(row, order)).collect();
                (
                    residuals,
                    order * columns,
                    Conditions::Coefficients(columns),
                )
            }
            Problem::Interpolants { values, points } => {
                (values, points.len(), Conditions::Values(points))
            }
        };
        if shift.len() == 2 {
            let Basis { mut rows, degrees } =
                pair::basis(field, residuals, count, conditions, shift);
            let chosen = chosen_rows(&degrees, wanted).into_iter();
            let rows = chosen.map(|row| std::mem::take(&mut rows[row])).collect();
            return Basis { rows, degrees };
        }
        let steps = Steps::new(field, residuals, count, conditions, shift);
        Basis {
            rows: steps.rows(&chosen_rows(&steps.degrees, wanted)),
            degrees: steps.degrees,
        }
    }

    /// The whole basis or, if `wanted` is given, its least row as long as that has no greater
    /// degree.
    fn solve(self, field: Field, shift: &[i64], wanted: Option<i64>) -> Basis {
        let Some(cut) = self.cut() else {
            return self.iterate(field, shift, wanted);
        };
        let Basis { rows, degrees } = self.first(cut).solve(field, shift, None);
        let first = Reused::new(rows);
        let second = self.rest(field, cut, &first).solve(field, &degrees, wanted);
        Basis {
            rows: first.combinations(field, &second.rows),
            degrees: second.degrees,
        }
    }

    fn least(self, field: Field, degrees: &[usize]) -> Option<Least> {
        let shift: Vec<i64> = degrees.iter().map(|&degree| -(degree as i64)).collect();
        let basis = self.solve(field, &shift, Some(0));
        let (row, pivots) = (basis.rows.first()?, basis.signature());
        let others = pivots[1..]
            .iter()
            .map(|&(degree, _)| degree)
            .take_while(|&degree| degree <= 0)
            .collect();
        Some(Least {
            row: with_monic_pivot(field, row, pivots[0].1),
            signature: pivots[0],
            others,
        })
    }
}

/// The coefficients of a row below this order, exponent by exponent.
fn interleaved(row: &[Poly], order: usize) -> Vec<u64> {
    let mut residuals = vec![0; order * row.len()];
    for (column, entry) in row.iter().enumerate() {
        let targets = residuals.iter_mut().skip(column).step_by(row.len());
        targets.zip(entry).for_each(|(to, &from)| *to = from);
    }
    residuals
}

/// Every row, or else the least if it has at most the wanted degree.
fn chosen_rows(degrees: &[i64], wanted: Option<i64>) -> Vec<usize> {
    let rows = 0..degrees.len();
    let Some(most) = wanted else {
        return rows.collect();
    };
    let least = rows.min_by_key(|&row| degrees[row]);
    Vec::from_iter(least.filter(|&row| degrees[row] <= most))
}

/// For each row p and each point t, `sum p[j](t)*values[j][t]`.
fn residuals(field: Field, rows: &[Vec<Poly>], values: &[&[u64]], points: &[u64]) -> Vec<Vec<u64>> {
    let entries: Vec<&[u64]> = rows.iter().flatten().map(Vec::as_slice).collect();
    let longest = entries.iter().map(|entry| entry.len()).max().unwrap_or(0);
    // In blocks, so that the table of every entry's values stays in the cache.
    let block = if longest > TREE_LENGTH {
        longest
    } else {
        ((1 << 14) / entries.len()).max(32).next_power_of_two()
    };
    let part = |(index, points): (usize, &[u64])| {
        let tables = if longest > TREE_LENGTH {
            let tree = Points::new(field, points);
            entries.iter().map(|entry| tree.evaluate(entry)).collect()
        } else {
            field.tabulate(&entries, points)
        };
        let sum = |tables: &[Vec<u64>]| {
            let mut sum = vec![0; points.len()];
            tables.iter().zip(values).for_each(|(table, values)| {
                field.add_products(&mut sum, table, &values[index * block..])
            });
            sum
        };
        tables.chunks(values.len()).map(sum).collect::<Vec<_>>()
    };
    let threads = Threads::all_if(entries.len() * longest * points.len() >= PARALLEL_PRODUCTS);
    let parts = threads.map(points.chunks(block).enumerate(), part);
    (0..rows.len())
        .map(|i| parts.iter().flat_map(|part| &part[i]).copied().collect())
        .collect()
}

/// A minimal basis for `matrix`, which has one row for each entry of `shift`.
pub(crate) fn basis(field: Field, matrix: &[Vec<Poly>], order: usize, shift: &[i64]) -> Basis {
    Problem::approximants(matrix, order).solve(field, shift, None)
}

/// The one minimal basis whose pivots are monic and of higher degree than the rest of their
/// columns.
pub(crate) fn popov_basis(
    field: Field,
    matrix: &[Vec<Poly>],
    order: usize,
    shift: &[i64],
) -> Basis {
    let degrees = basis(field, matrix, order, shift).degrees;
    // Shifted by minus the pivot degrees, every row has degree 0 and the leading coefficients are
    // triangular.
    let levelled: Vec<i64> = shift
        .iter()
        .zip(&degrees)
        .map(|(shift, degree)| shift - degree)
        .collect();
    let mut rows = basis(field, matrix, order, &levelled).rows;
    for i in 0..rows.len() {
        let (done, rest) = rows.split_at_mut(i);
        let row = &mut rest[0];
        for (j, earlier) in done.iter().enumerate() {
            let factor = row[j].get(-levelled[j] as usize).copied().unwrap_or(0);
            for (entry, source) in row.iter_mut().zip(earlier) {
                *entry = poly::sub(field, entry, &poly::scaled(field, source, factor));
            }
        }
        *row = with_monic_pivot(field, row, i);
    }
    Basis { rows, degrees }
}

fn with_monic_pivot(field: Field, row: &[Poly], pivot: usize) -> Vec<Poly> {
    let unit = field.inv(*row[pivot].last().expect("a pivot is not zero"));
    row.iter()
        .map(|entry| poly::scaled(field, entry, unit))
        .collect()
}

/// The approximant of least shifted degree and first pivot, with that pivot monic. There is only
/// one.
pub(crate) struct Least {
    pub(crate) row: Vec<Poly>,
    /// The shifted degree and the pivot. For a `Lifter`, it is greatest modulo the lucky primes.
    pub(crate) signature: (i64, usize),
    /// The shifted degrees of the other independent solutions within the bounds.
    pub(crate) others: Vec<i64>,
}

/// The least p with `sum p[j]*series[j]` = 0 modulo x^order and `deg p[j] <= degrees[j]`, if there
/// is one.
pub(crate) fn hermite_pade(
    field: Field,
    series: &[Poly],
    degrees: &[usize],
    order: usize,
) -> Option<Least> {
    let matrix = series
        .iter()
        .map(|series| vec![poly::low(series, order).to_vec()])
        .collect();
    Problem::Approximants { matrix, order }.least(field, degrees)
}

/// The least interpolant with `deg p[j] <= degrees[j]`, if there is one. Points may repeat.
pub(crate) fn interpolant(
    field: Field,
    values: Vec<Vec<u64>>,
    degrees: &[usize],
    points: &[u64],
) -> Option<Least> {
    Problem::Interpolants { values, points }.least(field, degrees)
}

/// Rows whose multiples span all the interpolants of at most this degree.
pub(crate) fn interpolants(
    field: Field,
    values: Vec<Vec<u64>>,
    degree: usize,
    points: &[u64],
) -> Matrix {
    let shift = vec![-(degree as i64); values.len()];
    let basis = Problem::Interpolants { values, points }.solve(field, &shift, None);
    let rows = basis.rows.into_iter().zip(basis.degrees);
    let within = rows.filter(|(_, excess)| *excess <= 0);
    within.map(|(row, _)| row).collect()
}
