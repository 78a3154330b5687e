//! The kernel of r rows by r + 1 columns of polynomials, at each of many points.

use std::ops::Range;

use crate::algebra::error::{Budget, Timeout};
use crate::algebra::linear::side_by_side::{Solutions, eliminate};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::ntt;
use crate::algebra::modular::series::{pointwise, powers};
use crate::algebra::share::Threads;

/// Points solved side by side, which share each inversion.
const BLOCK: usize = 64;
/// Up to this many coefficients, an entry is evaluated point by point.
const SHORT: usize = if cfg!(test) { 8 } else { 48 };
/// With fewer values of entries than this, one thread does all the work.
const PARALLEL_VALUES: usize = 1 << 15;

/// The points `factor*w`, for the `count`-th roots of unity w in the order of a transform.
#[derive(Clone, Copy)]
pub(super) struct Points {
    pub(super) factor: u64,
    pub(super) count: usize,
}

enum Entry<'a> {
    Zero,
    Short(&'a [u64]),
    /// Its values at all the points.
    Long(Vec<u64>),
}

/// The rows come in an order that puts the pivots on the diagonal. `None` if one vanishes at a
/// point.
pub(super) fn solve(
    field: Field,
    system: &[Vec<&[u64]>],
    Points { factor, count }: Points,
    budget: Budget,
) -> Result<Option<Solutions>, Timeout> {
    let size = system.len();
    let threads = Threads::all_if(size * size * count >= PARALLEL_VALUES);
    let longest = system.iter().flatten().map(|entry| entry.len()).max();
    let stretch = powers(field, factor, longest.unwrap_or(0));
    let entries = threads.map(system.iter().flatten(), |&entry| match entry.len() {
        0 => Entry::Zero,
        1..=SHORT => Entry::Short(entry),
        _ => Entry::Long(ntt::values(
            field,
            &pointwise(field, entry, &stretch),
            count,
        )),
    });
    let points = ntt::values(field, &[0, factor], count);
    let blocks = threads.map((0..count).step_by(BLOCK), |start| {
        budget.on_time()?;
        let block = start..count.min(start + BLOCK);
        let values = values(field, &entries, &points, block.clone());
        eliminate(field, values, size, block.len(), &|_| Ok(()))
    });
    let mut all = Solutions {
        unknowns: vec![vec![]; size],
        determinants: vec![],
    };
    for block in blocks {
        let Some(block) = block? else {
            return Ok(None);
        };
        all.determinants.extend(block.determinants);
        for (unknown, more) in all.unknowns.iter_mut().zip(block.unknowns) {
            unknown.extend(more);
        }
    }
    Ok(Some(all))
}

/// Each entry at a block of the points. A zero entry has no values.
fn values(field: Field, entries: &[Entry], points: &[u64], block: Range<usize>) -> Vec<Vec<u64>> {
    let short = entries.iter().filter_map(|entry| match entry {
        Entry::Short(coefficients) => Some(*coefficients),
        _ => None,
    });
    let tabulated = field.tabulate(&Vec::from_iter(short), &points[block.clone()]);
    let mut tabulated = tabulated.into_iter();
    let values = |entry: &Entry| match entry {
        Entry::Zero => vec![],
        Entry::Short(_) => tabulated.next().unwrap_or_default(),
        Entry::Long(values) => values[block.clone()].to_vec(),
    };
    entries.iter().map(values).collect()
}
