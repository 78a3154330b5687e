//! The checker: the only code that has to be right for a verdict to be right.
#![forbid(unsafe_code)]

pub(crate) mod certificate;
pub(crate) mod collect;
pub(crate) mod domain;
pub(crate) mod evaluate;
pub(crate) mod expr;
pub(crate) mod fault;
pub(crate) mod functions;
pub(crate) mod limits;
pub(crate) mod linear;
pub(crate) mod number;
pub(crate) mod parse;
pub(crate) mod polynomial;
pub(crate) mod print;
pub(crate) mod rules;
pub(crate) mod sequences;
pub(crate) mod series;
pub(crate) mod symbolic;
pub(crate) mod theorem;

pub use certificate::Verdict;
pub use limits::Limits;
pub use rules::counterexample::Counterexample;
pub use theorem::{Rejection, Theorem, check};
