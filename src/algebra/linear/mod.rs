//! Linear algebra: dependencies among columns of polynomials, and sparse systems.

pub(crate) mod echelon;
pub(crate) mod kernel;
pub(super) mod side_by_side;
pub(super) mod wiedemann;
