//! Guess equations for sequences and power series, prove them, and check the proofs.

pub mod checker;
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
mod conjecture;
#[cfg(feature = "prover")]
pub mod guess;
#[cfg(feature = "prover")]
mod input;
#[cfg(feature = "prover")]
mod prove;
#[cfg(feature = "prover")]
mod report;
#[cfg(feature = "prover")]
mod tools;
#[cfg(feature = "prover")]
mod write;

#[cfg(feature = "prover")]
pub use prove::{Decision, InputError, find_equation, prove};

#[cfg(all(fuzzing, feature = "prover"))]
#[doc(hidden)]
pub use input::fuzzing;
