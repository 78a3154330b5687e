//! Exact arithmetic. Each operation is charged to the limits before it is done.

pub mod fraction;
pub mod linear;
pub mod matrices;
pub mod multivariate;
pub mod number;
pub mod polynomial;
pub mod relations;
pub mod ring;
pub mod roots;
pub mod series;
pub mod table;
