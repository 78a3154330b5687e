//! Gaussian elimination modulo a prime, one column at a time.

use crate::algebra::modular::field::Field;

/// Which of a column's nonzero entries is its pivot.
#[derive(Clone, Copy)]
pub(crate) enum Pivot {
    First,
    /// This keeps the zeros of a system whose columns are polynomials of rising degree.
    Last,
}

/// Reduces a column by the earlier `pivots`, each of which is 1 in its entry of `rows`. If anything
/// is left, that becomes the next pivot, and the column is independent.
pub(crate) fn add_if_independent(
    field: Field,
    mut column: Vec<u64>,
    choice: Pivot,
    rows: &mut Vec<usize>,
    pivots: &mut Vec<Vec<u64>>,
) -> bool {
    for (&row, pivot) in rows.iter().zip(pivots.iter()) {
        let factor = field.neg(column[row]);
        if factor != 0 {
            field.add_multiple(&mut column, factor, pivot);
        }
    }
    let row = match choice {
        Pivot::First => column.iter().position(|&value| value != 0),
        Pivot::Last => column.iter().rposition(|&value| value != 0),
    };
    let Some(row) = row else {
        return false;
    };
    let inverse = field.inv(column[row]);
    field.scale(&mut column, inverse);
    rows.push(row);
    pivots.push(column);
    true
}
