//! Guess equations for sequences and power series, prove them, and check the proofs.

/// The checker: the only code that has to be right for a verdict to be right.
///
/// Its layers are in `src/checker`, and import nothing else of ours. Read them in the order below:
/// each uses only those before it.
#[forbid(unsafe_code)]
pub mod checker {
    pub(crate) mod fault;

    pub(crate) mod cost;

    pub(crate) mod limits;

    pub(crate) mod language;

    pub(crate) mod arithmetic;

    pub(crate) mod meaning;

    pub(crate) mod rewrite;

    pub(crate) mod rules;

    pub(crate) mod theorem;

    pub use language::certificate::Verdict;
    pub use limits::Limits;
    pub use meaning::truth::Counterexample;
    pub use theorem::Theorem;

    // Older formats are read outside the checker, so the function that takes any text is too.
    pub use crate::formats::{Rejection, check};
}

mod formats;
#[doc(hidden)]
pub mod verify;

#[cfg(feature = "prover")]
pub mod algebra;
#[cfg(feature = "prover")]
mod audit;
#[cfg(feature = "prover")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "prover")]
mod closed;
#[cfg(feature = "prover")]
mod conjecture;
#[cfg(feature = "prover")]
mod export;
#[cfg(feature = "prover")]
pub mod guess;
#[cfg(feature = "prover")]
mod input;
#[cfg(feature = "prover")]
#[doc(hidden)]
pub mod jobs;
#[cfg(feature = "prover")]
mod prove;
#[cfg(feature = "prover")]
mod report;
#[cfg(feature = "prover")]
mod symbolic;
#[cfg(feature = "prover")]
mod threads;
#[cfg(feature = "prover")]
mod tools;
#[cfg(feature = "prover")]
mod upgrade;
#[cfg(feature = "prover")]
mod write;

#[cfg(feature = "prover")]
pub use export::{CoqProof, ExportError, export_coq};
#[cfg(feature = "prover")]
pub use prove::{Decision, InputError, find_equation, prove};

#[cfg(all(fuzzing, feature = "prover"))]
#[doc(hidden)]
pub use input::fuzzing;
