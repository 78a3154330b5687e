//! Polynomials, matrices and operators over Q and prime fields.

pub(crate) mod approximant;
#[cfg(test)]
mod core_tests;
mod cyclic;
pub(crate) mod euclid;
pub(crate) mod field;
pub(crate) mod lift;
pub(crate) mod matrix;
pub(crate) mod ntt;
pub(crate) mod poly;
pub(crate) mod primes;
mod simd;

pub(crate) mod error;
pub(crate) mod far;
pub(crate) mod integer_poly;
pub(crate) mod kernel;
mod multimodular;
mod plain;
pub(crate) mod points;
mod random;
pub(crate) mod resultant;
#[cfg(test)]
mod testing;
