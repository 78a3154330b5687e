//! Arithmetic modulo one prime: residues, polynomials, series and matrices of polynomials.

pub(crate) mod approximant;
mod cyclic;
pub(crate) mod euclid;
pub(crate) mod field;
mod garner;
pub(crate) mod matrix;
pub(crate) mod ntt;
pub(crate) mod points;
pub(crate) mod poly;
pub(crate) mod primes;
pub(crate) mod random;
mod scratch;
pub(crate) mod series;
mod simd;
mod stock;

#[cfg(test)]
mod tests;
