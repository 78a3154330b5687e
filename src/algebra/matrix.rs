//! Products of matrices of polynomials over a prime field.

use super::field::Field;
use super::poly::{self, Poly};

/// Row by row.
pub(crate) type Matrix = Vec<Vec<Poly>>;

pub(crate) fn identity(size: usize) -> Matrix {
    (0..size).map(|i| (0..size).map(|j| if i == j { vec![1] } else { vec![] }).collect()).collect()
}

pub(crate) fn mul(field: Field, a: &[Vec<Poly>], b: &[Vec<Poly>]) -> Matrix {
    let entry = |row: &[Poly], j: usize| {
        row.iter().zip(b).fold(vec![], |sum, (a, b)| poly::add(field, &sum, &poly::mul(field, a, &b[j])))
    };
    a.iter().map(|row| (0..b.first().map_or(0, Vec::len)).map(|j| entry(row, j)).collect()).collect()
}
