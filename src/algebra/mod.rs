//! Polynomials, matrices and operators over Q and prime fields.
//!
//! Each tool of `holocert algebra` is a method of [`Domain`]. They give no certificates:
//! `docs/algebra.md` says how far each answer can be trusted without one, and what it costs.
//!
//! ```
//! use holocert::algebra::{Domain, dense};
//!
//! // The sum of the square roots of 2 and 3 is a root of x^4 - 10*x^2 + 1.
//! let (two, three) = (dense([-2, 0, 1]), dense([-3, 0, 1]));
//! assert_eq!(Domain::rationals().composed_sum(&two, &three)?, dense([1, 0, -10, 0, 1]));
//! assert_eq!(Domain::modulo(3)?.composed_sum(&two, &three)?, dense([1, 0, 2, 0, 1]));
//! # Ok::<(), holocert::algebra::Error>(())
//! ```

pub(crate) mod dense;
pub(crate) mod domain;
pub(crate) mod error;
pub(crate) mod far;
pub(crate) mod lifting;
pub(crate) mod linear;
pub(crate) mod modular;
pub(crate) mod multivariate;
mod operator;
pub(crate) mod share;
pub(crate) mod sparse;
#[cfg(test)]
pub(crate) mod testing;

pub use domain::{Dense, Domain};
pub use error::Error;
pub use linear::wiedemann::SparseMatrix;
pub use malachite::Rational;
pub use operator::{Action, Operator};
pub use sparse::Sparse;

/// A polynomial, series or vector from integers, lowest first.
pub fn dense(coefficients: impl IntoIterator<Item = i64>) -> Dense {
    coefficients.into_iter().map(Rational::from).collect()
}

/// A sparse polynomial from distinct exponents and their integer coefficients.
pub fn sparse(terms: impl IntoIterator<Item = (u64, i64)>) -> Sparse {
    terms
        .into_iter()
        .map(|(exponent, coefficient)| (exponent, coefficient.into()))
        .collect()
}
