//! What a guess is given: the terms, and the bounds on the equation.

use malachite::Rational;

use super::Kind;
use crate::algebra::error::Budget;
use crate::algebra::modular::field::Field;

#[derive(Clone, Copy)]
pub(crate) enum Terms<'a> {
    Exact(&'a [Rational]),
    Modular(Field, &'a [u64]),
}

impl Terms<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Terms::Exact(terms) => terms.len(),
            Terms::Modular(_, terms) => terms.len(),
        }
    }

    pub(crate) fn get(self, position: usize) -> Rational {
        match self {
            Terms::Exact(terms) => terms[position].clone(),
            Terms::Modular(_, terms) => terms[position].into(),
        }
    }

    pub(crate) fn first(self, count: usize) -> Self {
        match self {
            Terms::Exact(terms) => Terms::Exact(&terms[..count]),
            Terms::Modular(field, terms) => Terms::Modular(field, &terms[..count]),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub(crate) kind: Option<Kind>,
    /// The index of the first term.
    pub(crate) offset: i64,
    /// Whether the series is the exponential one.
    pub(crate) egf: bool,
    /// Upper bounds.
    pub(crate) order: Option<usize>,
    pub(crate) degree: Option<usize>,
    pub(crate) spare: Option<usize>,
    /// Whether to take the series exactly as it is from x^0 on, as the order bound does.
    pub(crate) literal: bool,
    /// How many terms to predict.
    pub(crate) next: usize,
    pub(crate) budget: Budget,
    pub(crate) effort: Effort,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    Full,
    /// A small part of the usual work, for one search of many.
    Glance,
}

impl Default for Options {
    fn default() -> Options {
        let budget = Budget {
            scale: 1,
            deadline: None,
        };
        Options {
            kind: None,
            offset: 0,
            egf: false,
            order: None,
            degree: None,
            spare: None,
            literal: false,
            next: 0,
            budget,
            effort: Effort::Full,
        }
    }
}
