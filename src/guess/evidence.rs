//! How many terms an equation predicted.
//!
//! Equations minus unknowns is too many. If a prefix obeys a smaller equation, its rows are
//! dependent, and a left multiple of that equation has room left to fit any tail.

use super::form::Shape;
use crate::algebra::modular::field::Field;

/// The terms past the unknowns that show how many equations of a shape there really are.
const SETTLING_TERMS: usize = 64;

/// What the terms did for an equation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Evidence {
    /// The terms that it predicted.
    pub(crate) spare: usize,
    /// The terms that were not predicted and fixed no unknown either. They are exceptions, or
    /// obey a smaller equation.
    pub(crate) idle: usize,
}

/// The dimension of the space of equations of this shape that fit the first `count` terms.
fn dimension(field: Field, terms: &[u64], shape: Shape, count: usize) -> usize {
    let Some(least) = Shape { count, ..shape }.solve(field, terms) else {
        return 0;
    };
    let degrees = least.others.iter().chain([&least.shape.degree]);
    degrees.map(|degree| shape.degree - degree + 1).sum()
}

/// The length of the shortest prefix that singles out the equations of this shape which fit all the
/// terms. It is never less than the unknowns take.
pub(super) fn shortest_prefix(field: Field, terms: &[u64], shape: Shape) -> usize {
    let mut too_short = shape.form.lost(shape.order) + shape.needed();
    let at_first = dimension(field, terms, shape, too_short);
    if at_first <= 1 {
        return too_short;
    }
    let mut enough = terms.len().min(shape.count.max(too_short + SETTLING_TERMS));
    let at_last = dimension(field, terms, shape, enough);
    if at_first == at_last {
        return too_short;
    }
    // An equation that was bent to fit a tail needs the very last term, so that is tried first.
    let mut probe = enough - 1;
    while too_short + 1 < enough {
        if dimension(field, terms, shape, probe) == at_last {
            enough = probe;
        } else {
            too_short = probe;
        }
        probe = too_short.midpoint(enough);
    }
    enough
}
