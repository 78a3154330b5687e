//! Shifted minimal approximant bases.
//!
//! The approximants of a matrix F to order s are the row vectors p with p*F = 0 modulo x^s. A shift gives entry j
//! of p the degree `deg p[j] + shift[j]`, and the last entry of greatest shifted degree is the pivot of p.

use super::field::Field;
use super::matrix::{self, Matrix};
use super::poly::{self, Poly};

/// A basis of the approximants in which row i has its pivot in column i. No basis has smaller shifted degrees.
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

/// A minimal basis for `matrix`, which has one row for each entry of `shift`.
pub(crate) fn basis(field: Field, matrix: &[Vec<Poly>], order: usize, shift: &[i64]) -> Basis {
    let (size, columns) = (matrix.len(), matrix.first().map_or(0, Vec::len));
    let mut rows: Matrix =
        matrix::identity(size).into_iter().zip(matrix).map(|(a, b)| [a, b.clone()].concat()).collect();
    let mut degrees = shift.to_vec();
    for (exponent, column) in (0..order).flat_map(|exponent| (size..size + columns).map(move |j| (exponent, j))) {
        let errors: Vec<u64> = rows.iter().map(|row| row[column].get(exponent).copied().unwrap_or(0)).collect();
        let Some(pivot) = (0..size).filter(|&i| errors[i] != 0).min_by_key(|&i| degrees[i]) else { continue };
        let (source, unit) = (rows[pivot].clone(), field.inv(errors[pivot]));
        for i in (0..size).filter(|&i| i != pivot) {
            for (entry, source) in rows[i].iter_mut().zip(&source) {
                *entry = poly::sub(field, entry, &poly::scaled(field, source, field.mul(errors[i], unit)));
            }
        }
        rows[pivot].iter_mut().filter(|entry| !entry.is_empty()).for_each(|entry| entry.insert(0, 0));
        degrees[pivot] += 1;
    }
    rows.iter_mut().for_each(|row| row.truncate(size));
    Basis { rows, degrees }
}

/// The one minimal basis whose pivots are monic and of higher degree than the rest of their columns.
pub(crate) fn popov_basis(field: Field, matrix: &[Vec<Poly>], order: usize, shift: &[i64]) -> Basis {
    let degrees = basis(field, matrix, order, shift).degrees;
    // Shifted by minus the pivot degrees, every row has degree 0 and the leading coefficients are triangular.
    let levelled: Vec<i64> = shift.iter().zip(&degrees).map(|(shift, degree)| shift - degree).collect();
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
    row.iter().map(|entry| poly::scaled(field, entry, unit)).collect()
}

/// The approximant of least shifted degree and first pivot, with that pivot monic. There is only one.
pub(crate) struct Least {
    pub(crate) row: Vec<Poly>,
    /// The shifted degree and the pivot. For a `Lifter`, it is greatest modulo the lucky primes.
    pub(crate) signature: (i64, usize),
}

/// The least p with `sum p[j]*series[j]` = 0 modulo x^order and `deg p[j] <= degrees[j]`, if there is one.
pub(crate) fn hermite_pade(field: Field, series: &[Poly], degrees: &[usize], order: usize) -> Option<Least> {
    let shift: Vec<i64> = degrees.iter().map(|&degree| -(degree as i64)).collect();
    let column: Matrix = series.iter().map(|series| vec![poly::low(series, order).to_vec()]).collect();
    let basis = basis(field, &column, order, &shift);
    let signature = basis.signature().into_iter().next().filter(|&(degree, _)| degree <= 0)?;
    Some(Least { row: with_monic_pivot(field, &basis.rows[signature.1], signature.1), signature })
}
