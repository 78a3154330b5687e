//! Answers over Z and Q from their images modulo many primes.

pub(crate) mod integer_poly;
pub(super) mod lift;
pub(crate) mod multimodular;

#[cfg(test)]
mod tests;
