//! Exact arithmetic. Each operation is charged to the limits before it is done.

pub mod basis;
pub mod constants;
pub mod elimination;
pub mod fraction;
pub mod linear;
pub mod matrices;
pub mod monomials;
pub mod multivariate;
pub mod number;
pub mod packing;
pub mod polynomial;
pub mod relations;
pub mod ring;
pub mod roots;
pub mod scalar;
pub mod series;
pub mod symbol;
pub mod table;
pub mod univariate;
pub mod written;
