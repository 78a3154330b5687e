//! M-Basis for two rows, which every Padé approximant comes down to.
//!
//! With only one other row to clear, scaling that row costs less than inverting the pivot, and one
//! pass over its residuals and entries less than keeping the steps.

use super::Basis;
use super::conditions::Conditions;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly;
use crate::algebra::modular::simd::MAX_WIDTH;

/// The minimal basis of the combinations of `residuals` in which the first `count` vanish.
pub(super) fn basis(
    field: Field,
    residuals: Vec<Vec<u64>>,
    count: usize,
    conditions: Conditions,
    shift: &[i64],
) -> Basis {
    // A row holds its residuals, and from `split` on its two entries, exponent by exponent.
    let split = count.next_multiple_of(MAX_WIDTH);
    let mut spare = vec![0; 3 * split + MAX_WIDTH];
    let mut rows = residuals;
    for (index, row) in rows.iter_mut().enumerate() {
        row.truncate(count);
        row.resize(spare.len(), 0);
        row[split + index] = 1;
    }
    let (mut degrees, mut lengths) = (shift.to_vec(), [1, 1]);
    for position in 0..count {
        let failing = (0..2).filter(|&row| rows[row][position] != 0);
        let Some(pivot) = failing.min_by_key(|&row| degrees[row]) else {
            continue;
        };
        let longest = lengths[0].max(lengths[1]);
        let (source, end) = (std::mem::take(&mut rows[pivot]), split + 2 * longest);
        let other = &mut rows[1 - pivot];
        if other[position] != 0 {
            let span = position / MAX_WIDTH * MAX_WIDTH..end.next_multiple_of(MAX_WIDTH);
            let weight = field.neg(other[position]);
            field.scale(&mut other[span.clone()], source[position]);
            field.add_multiple(&mut other[span.clone()], weight, &source[span]);
            lengths[1 - pivot] = longest;
        }

        let rest = position..count;
        let constant = conditions.pass(field, position, &source[rest.clone()], &mut spare[rest]);
        spare[split..split + 2].fill(0);
        spare[split + 2..end + 2].copy_from_slice(&source[split..end]);
        if constant != 0 {
            field.add_multiple(&mut spare[split..end], constant, &source[split..end]);
        }
        rows[pivot] = std::mem::replace(&mut spare, source);
        lengths[pivot] += 1;
        degrees[pivot] += 1;
    }
    let entry = |words: &[u64]| poly::trimmed(words.iter().step_by(2).copied().collect());
    let entries = |(row, length): (&Vec<u64>, usize)| {
        let words = &row[split..split + 2 * length];
        vec![entry(words), entry(&words[1..])]
    };
    let rows = rows.iter().zip(lengths).map(entries).collect();
    Basis { rows, degrees }
}
