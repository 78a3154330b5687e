//! The first dependency by Bareiss's fraction-free elimination, which needs no points and so suits
//! every prime.

use super::Dependency;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::share::Threads;

pub(super) fn dependency(field: Field, columns: &[Vec<Poly>]) -> Dependency {
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut pivots: Vec<(usize, Vec<Poly>)> = vec![];
    for (j, column) in columns.iter().enumerate() {
        // Below the column stand the multiples of the original columns that it now consists of.
        let mut column: Vec<Poly> = column
            .iter()
            .map(|entry| poly::significant(entry).to_vec())
            .collect();
        column.resize(height + j, vec![]);
        column.push(vec![1]);
        let mut divisor = &vec![1];
        for (row, pivot) in &pivots {
            let eliminate = |(i, entry): (usize, &Poly)| {
                let taken = pivot
                    .get(i)
                    .map_or(vec![], |source| poly::mul(field, source, &column[*row]));
                poly::div_rem(
                    field,
                    &poly::sub(field, &poly::mul(field, entry, &pivot[*row]), &taken),
                    divisor,
                )
                .0
            };
            column = Threads::available().map(column.iter().enumerate(), eliminate);
            divisor = &pivot[*row];
        }
        match column[..height].iter().position(|entry| !entry.is_empty()) {
            Some(row) => pivots.push((row, column)),
            None => {
                let independent = (0..=j).map(|i| i < j).collect();
                return Dependency {
                    independent,
                    coefficients: super::primitive(field, &column[height..]),
                };
            }
        }
    }
    Dependency {
        independent: vec![true; columns.len()],
        coefficients: vec![],
    }
}
