//! Term files, loose formulas, claims files and OEIS entries.

pub mod corpus;
pub mod formula;
#[cfg(fuzzing)]
pub mod fuzzing;
pub mod greek;
pub mod matrix_market;
pub mod sources;
pub mod terms;
pub mod text;
