//! The checker: the only code that has to be right for a verdict to be right.
#![forbid(unsafe_code)]

pub(crate) mod certificate;
pub(crate) mod expr;
pub(crate) mod fault;
pub(crate) mod limits;
pub(crate) mod parse;
pub(crate) mod print;
pub(crate) mod rules;

pub use certificate::Verdict;
pub use limits::Limits;
