//! The tools for dense polynomials: approximation, interpolation and elimination.

pub(crate) mod approximation;
mod elimination;
pub(crate) mod resultant;

#[cfg(test)]
mod tests;
