//! The primes that multi-modular methods work with.

use std::sync::{Mutex, PoisonError};

use super::field::Field;

/// Each prime is 1 modulo this, which makes it the longest transform.
pub(super) const STEP: u64 = 1 << 28;
/// The vector kernels multiply in 52 bits and keep two of them for carries.
pub(super) const LIMIT: u64 = 1 << 50;
/// Every prime of the stream has more bits than this.
pub(crate) const BITS: u64 = 49;

static FOUND: Mutex<Vec<Field>> = Mutex::new(Vec::new());

/// The primes below 2^50 that suit transforms, largest first: over 100,000 of them, the same in
/// every run.
pub(crate) fn stream() -> impl Iterator<Item = Field> {
    (0..).map_while(nth)
}

pub(crate) fn nth(index: usize) -> Option<Field> {
    let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
    while found.len() <= index {
        let last = found.last().map_or(LIMIT, |field| field.modulus()) / STEP;
        found.push(
            ((1 << BITS) / STEP..last)
                .rev()
                .find_map(|multiple| Field::new(multiple * STEP + 1))?,
        );
    }
    Some(found[index])
}
