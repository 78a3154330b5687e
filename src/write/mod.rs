//! Builds formulas that people can read, and the text of a certificate.

pub mod certificate;
pub mod equation;
pub mod exponentials;
mod letters;
pub mod linear;
pub mod polynomial;
pub mod recurrence;
pub mod tidy;

#[cfg(test)]
mod tests;
