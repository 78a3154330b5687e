//! The unknowns of a polynomial.

use std::fmt::{self, Display, Formatter};

use crate::checker::fault::{Result, brief, require};
use crate::checker::limits::{LETTER, UNITY};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    /// A quantity that a rewriter has numbered.
    Atom(u32),
    /// An integer variable.
    Integer(Letter),
    Parameter(Letter),
    /// The positive square root of a prime, or i for -1.
    Root(i32),
    /// exp(2*pi*i/q), where q is the [`unity_order`] of this prime.
    Unity(u32),
}

impl Symbol {
    pub fn is_constant(self) -> bool {
        matches!(self, Symbol::Root(_) | Symbol::Unity(_))
    }
}

/// The highest power of the prime within the limit.
pub fn unity_order(prime: u32) -> u64 {
    u64::from(prime).pow(UNITY.ilog(prime.into()))
}

/// The name of an integer variable or of a parameter, padded with zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Letter([u8; LETTER]);

impl Letter {
    pub fn new(name: &str) -> Result<Letter> {
        require!(
            name.len() <= LETTER,
            "{} has more than {LETTER} characters",
            brief(name)
        );
        let mut bytes = [0; LETTER];
        bytes[..name.len()].copy_from_slice(name.as_bytes());
        Ok(Letter(bytes))
    }
}

impl Display for Letter {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(String::from_utf8_lossy(&self.0).trim_end_matches('\0'))
    }
}
