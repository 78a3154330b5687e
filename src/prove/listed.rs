//! The whole job of `terms`.

use std::fmt;

use malachite::Rational;

use super::Defined;
use crate::algebra::modular::field::Field;
use crate::checker::Limits;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::statement::Equation;

#[derive(Clone, Copy)]
pub enum Which {
    First(usize),
    Index(i64),
}

/// A term, ready to print. A number is not yet in decimal, which can take long.
pub enum Term {
    Number(Rational),
    InParameters(String),
}

impl Term {
    fn of(value: Scalar) -> Result<Term> {
        if value.factors.is_empty() {
            return Ok(Term::Number(value.scale));
        }
        scalar::text(&value).map(Term::InParameters)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Number(value) => value.fmt(f),
            Term::InParameters(text) => text.fmt(f),
        }
    }
}

/// The index of the first term that is asked for, and the terms.
pub fn listed(
    given: &[Equation],
    which: Which,
    modulus: Option<Field>,
    limits: Limits,
) -> Result<(i64, Vec<Term>)> {
    let mut sequence = Defined::new(given, limits)?;
    let (start, values) = match which {
        Which::First(count) => sequence.first_terms(count, modulus)?,
        Which::Index(index) => (index, vec![sequence.far_term(index, modulus)?]),
    };
    let terms = limits.run(|| values.into_iter().map(Term::of).collect::<Result<_>>())?;
    Ok((start, terms))
}
