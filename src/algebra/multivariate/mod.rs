//! Polynomials over Z in several variables: linear dependencies, common factors and linear factors.
//!
//! Monomials are ordered lexicographically, with variable 0 the most significant. All polynomials
//! of one call have the same number of variables. Every random choice is seeded.
//!
//! A dependency and the cofactors of a gcd are both vectors of polynomials with no common factor,
//! whose value at a point is easy to find up to a scalar. `interpolation` recovers such a vector
//! modulo a prime, and `lift` takes it to Z.

mod dependency;
mod division;
mod gcd;
mod interpolation;
mod lift;
mod line;
mod linear;
mod meter;
mod point;
mod polynomial;
mod quadratic;
mod restriction;
mod roots;
mod vandermonde;

pub use dependency::first_dependency;
pub use gcd::without_common_factor;
pub use linear::linear_factors;
pub use meter::{Meter, Refused};
pub use polynomial::Multi;
pub use quadratic::small_factor;

#[cfg(test)]
mod tests;
