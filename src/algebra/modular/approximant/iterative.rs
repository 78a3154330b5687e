//! M-Basis: a minimal basis built one condition at a time, in quadratic time.

use super::Basis;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly;
use crate::algebra::modular::simd::MAX_WIDTH;

/// Up to this many words in a step, scaling the rows is cheaper than inverting the pivot.
const FRACTION_FREE_WORDS: usize = 320;

/// What multiplying a row by x does to its residuals.
#[derive(Clone, Copy)]
pub(super) enum Conditions<'a> {
    /// They are coefficients, this many for each exponent, and move up.
    Coefficients(usize),
    /// They are values at these points, and are multiplied by them.
    Values(&'a [u64]),
}

/// The minimal basis of the combinations of `residuals` in which the first `count` vanish.
pub(super) fn basis(
    field: Field,
    residuals: Vec<Vec<u64>>,
    count: usize,
    conditions: Conditions,
    shift: &[i64],
) -> Basis {
    // A row holds its residuals and then its entries, exponent by exponent, so one pass updates
    // both.
    let (size, split) = (shift.len(), count.next_multiple_of(MAX_WIDTH));
    let mut rows = residuals;
    for (i, row) in rows.iter_mut().enumerate() {
        row.truncate(count);
        row.reserve_exact(split + count + 2 * size + 2 * MAX_WIDTH - row.len());
        row.resize(split + (i + 1).next_multiple_of(MAX_WIDTH), 0);
        row[split + i] = 1;
    }
    let (mut degrees, mut before) = (shift.to_vec(), vec![]);
    for step in 0..count {
        let Some(pivot) = (0..size)
            .filter(|&i| rows[i][step] != 0)
            .min_by_key(|&i| degrees[i])
        else {
            continue;
        };
        let mut source = std::mem::take(&mut rows[pivot]);
        let start = step / MAX_WIDTH * MAX_WIDTH;
        let fraction_free = (size - 1) * (source.len() - start) <= FRACTION_FREE_WORDS;
        let unit = field.neg(if fraction_free {
            1
        } else {
            field.inv(source[step])
        });
        for row in rows
            .iter_mut()
            .filter(|row| row.get(step).is_some_and(|&residual| residual != 0))
        {
            let factor = field.mul(row[step], unit);
            row.resize(row.len().max(source.len()), 0);
            if fraction_free {
                field.scale(&mut row[start..], source[step]);
            }
            field.add_multiple(&mut row[start..], factor, &source[start..]);
        }

        let end = split + poly::significant(&source[split..]).len();
        source.resize((end + size).next_multiple_of(MAX_WIDTH), 0);
        match conditions {
            Conditions::Coefficients(columns) => {
                source.copy_within(
                    step..count.saturating_sub(columns).max(step),
                    count.min(step + columns),
                );
                source[step..count.min(step + columns)].fill(0);
                source.copy_within(split..end, split + size);
                source[split..split + size].fill(0);
            }
            Conditions::Values(points) => {
                before.clone_from(&source);
                field.scale(&mut source[start..], field.neg(points[step]));
                field.add_products(
                    &mut source[start..count],
                    &before[start..],
                    &points[start..],
                );
                field.add_multiple(&mut source[split + size..], 1, &before[split..]);
            }
        }
        rows[pivot] = source;
        degrees[pivot] += 1;
    }
    let entry = |row: &[u64], j: usize| {
        poly::trimmed(
            poly::high(row, split + j)
                .iter()
                .step_by(size)
                .copied()
                .collect(),
        )
    };
    Basis {
        rows: rows
            .iter()
            .map(|row| (0..size).map(|j| entry(row, j)).collect())
            .collect(),
        degrees,
    }
}
