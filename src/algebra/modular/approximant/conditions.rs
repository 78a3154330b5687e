//! The two kinds of condition that a basis is built for, one at a time.

use crate::algebra::modular::field::Field;

/// What multiplying a row by x does to its residuals.
#[derive(Clone, Copy)]
pub(super) enum Conditions<'a> {
    /// They are coefficients, this many for each exponent, and move up.
    Coefficients(usize),
    /// They are values at these points, and are multiplied by them.
    Values(&'a [u64]),
}

impl Conditions<'_> {
    /// Multiplies a row by x + c so that it meets the condition at this position, and returns c.
    /// Both slices hold its residuals from there on.
    pub(super) fn pass(
        self,
        field: Field,
        position: usize,
        before: &[u64],
        after: &mut [u64],
    ) -> u64 {
        match self {
            Conditions::Coefficients(columns) => {
                let (zeros, moved) = after.split_at_mut(columns.min(after.len()));
                zeros.fill(0);
                moved.copy_from_slice(&before[..moved.len()]);
                0
            }
            Conditions::Values(points) => {
                let constant = field.neg(points[position]);
                field.times_linear(after, before, &points[position..], constant);
                constant
            }
        }
    }
}
