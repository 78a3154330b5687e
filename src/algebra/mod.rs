//! Polynomials, matrices and operators over Q and prime fields.

pub(crate) mod approximant;
pub(crate) mod euclid;
pub(crate) mod field;
pub(crate) mod lift;
pub(crate) mod matrix;
pub(crate) mod poly;
pub(crate) mod primes;
