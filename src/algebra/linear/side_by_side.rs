//! The kernel of r rows by r + 1 columns modulo a prime, at many points side by side.
//!
//! Entries that are zero cost nothing, since the systems of creative telescoping are triangular but
//! for a few rows.

use crate::algebra::modular::field::Field;
use crate::algebra::modular::series::pointwise;

/// A pivot costs about as much as this many products in the vector kernels.
const PIVOT_PRODUCTS: usize = 16;

/// At each point: the kernel vector that ends in 1, without that 1, and the minor of its columns.
pub(in crate::algebra) struct Solutions {
    pub(in crate::algebra) unknowns: Vec<Vec<u64>>,
    pub(in crate::algebra) determinants: Vec<u64>,
}

/// Gaussian elimination on `count` points at once. `None` if a pivot vanishes at one of them.
///
/// `values` holds one row after another, in an order that puts the pivots on the diagonal. An entry
/// that is zero may have no values. `permit` is asked before so many products at each point.
pub(in crate::algebra) fn eliminate<Refusal>(
    field: Field,
    mut values: Vec<Vec<u64>>,
    size: usize,
    count: usize,
    permit: &dyn Fn(usize) -> Result<(), Refusal>,
) -> Result<Option<Solutions>, Refusal> {
    let is_nonzero = |values: &[u64]| values.iter().any(|&value| value != 0);
    let mut rows = Vec::from_iter(values.chunks_mut(size + 1));
    let mut determinants = vec![1; count];
    for k in 0..size {
        let (done, below) = rows.split_at_mut(k + 1);
        let (pivots, rest) = done[k][k..].split_at_mut(1);
        let pivots = &mut pivots[0];
        if pivots.is_empty() || pivots.contains(&0) {
            return Ok(None);
        }
        permit(PIVOT_PRODUCTS + rest.len())?;
        determinants = pointwise(field, &determinants, pivots);
        // From here on the diagonal holds -1/pivot.
        field.invert_all(pivots);
        field.scale(pivots, field.neg(1));
        for row in below.iter_mut().filter(|row| is_nonzero(&row[k])) {
            permit(rest.len())?;
            let factors = pointwise(field, &row[k], pivots);
            let pairs = row[k + 1..].iter_mut().zip(&*rest);
            for (target, entry) in pairs.filter(|(_, entry)| is_nonzero(entry)) {
                target.resize(count, 0);
                field.add_products(target, &factors, entry);
            }
        }
    }
    let mut unknowns = vec![vec![1; count]; size + 1];
    for (k, row) in rows.iter().enumerate().rev() {
        permit(size - k)?;
        let mut sum = vec![0; count];
        for (entry, unknown) in row.iter().zip(&unknowns).skip(k + 1) {
            field.add_products(&mut sum, entry, unknown);
        }
        unknowns[k] = pointwise(field, &sum, &row[k]);
    }
    unknowns.truncate(size);
    Ok(Some(Solutions {
        unknowns,
        determinants,
    }))
}
