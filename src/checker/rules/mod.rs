//! The rules. Each has its theorem and proof in `docs/soundness.md`, and tests that theorem's
//! hypotheses in order.

pub mod algebraic;
pub mod cases;
pub mod closure;
pub mod completeness;
pub mod context;
pub mod convolution;
pub mod counterexample;
pub mod counterexample_at;
pub mod definitions;
pub mod identity;
pub mod integrality;
pub mod region_induction;
pub mod residues;
pub mod same_recurrence;
pub mod shapes;
pub mod solving;
pub mod steps;
pub mod summation;
pub mod tables;
pub mod translation;
