//! The kernel of r rows by r + 1 columns modulo a prime, at many points side by side.

use super::interpolation::Values;
use super::meter::{Failure, PRODUCT, Work};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::series::pointwise;

/// The kernel vector that ends in 1. `entries` holds one row after another, in an order that puts
/// the pivots on the diagonal.
pub(super) fn kernel(
    field: Field,
    mut entries: Values,
    rank: usize,
    points: usize,
    work: Work,
) -> Result<Values, Failure> {
    let mut rows: Vec<&mut [Vec<u64>]> = entries.chunks_mut(rank + 1).collect();
    for k in 0..rank {
        let (done, below) = rows.split_at_mut(k + 1);
        let (pivots, rest) = done[k][k..].split_at_mut(1);
        let pivots = &mut pivots[0];
        if pivots.contains(&0) {
            return Err(Failure::Unlucky);
        }
        // The pivot row is scaled to start with -1, so that it gives unknown k as a sum.
        work.spend(&[rank + 4 * PRODUCT, points + 16])?;
        field.invert_all(pivots);
        field.scale(pivots, field.neg(1));
        for entry in rest.iter_mut() {
            *entry = pointwise(field, entry, pivots);
        }
        for row in below {
            let (factors, targets) = row[k..].split_at_mut(1);
            // The systems of creative telescoping are triangular but for a few rows.
            if is_zero(&factors[0]) {
                continue;
            }
            work.spend(&[rest.len(), points + 8])?;
            for (target, entry) in targets.iter_mut().zip(rest.iter()) {
                field.add_products(target, &factors[0], entry);
            }
        }
    }

    work.hold(&[rank + 1, points])?;
    work.spend(&[rank, rank, points / 2 + 8])?;
    let mut unknowns = vec![vec![1; points]; rank + 1];
    for k in (0..rank).rev() {
        let mut sum = vec![0; points];
        for (entry, unknown) in rows[k].iter().zip(&unknowns).skip(k + 1) {
            field.add_products(&mut sum, entry, unknown);
        }
        unknowns[k] = sum;
    }
    Ok(unknowns)
}

fn is_zero(values: &[u64]) -> bool {
    values.iter().all(|&value| value == 0)
}
