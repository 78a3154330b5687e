//! Approximants and interpolants.

use proptest::prelude::*;

use super::sample;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::{approximant, matrix};
use crate::algebra::testing::config;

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

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn approximant_bases_are_minimal(
        seed: u64,
        rows in prop_oneof![3 => 1usize..5, 1 => 5usize..12],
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
    fn least_interpolants_are_least(seed: u64, rows in prop_oneof![1usize..4, 4usize..12], count in 1usize..600) {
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
