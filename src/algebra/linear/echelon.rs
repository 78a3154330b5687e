//! Gaussian elimination modulo a prime, one column at a time.

use crate::algebra::modular::field::Field;

/// Reduces a column by the earlier `pivots`, each of which is 1 in its entry of `rows`. If anything
/// is left, that becomes the next pivot, and the column is independent.
pub(crate) fn add_if_independent(
    field: Field,
    mut column: Vec<u64>,
    rows: &mut Vec<usize>,
    pivots: &mut Vec<Vec<u64>>,
) -> bool {
    for (&row, pivot) in rows.iter().zip(pivots.iter()) {
        let factor = field.neg(column[row]);
        field.add_multiple(&mut column, factor, pivot);
    }
    let Some(row) = column.iter().position(|&value| value != 0) else {
        return false;
    };
    let inverse = field.inv(column[row]);
    field.scale(&mut column, inverse);
    rows.push(row);
    pivots.push(column);
    true
}
