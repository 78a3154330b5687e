//! The checker, through its public interface alone: what each rule accepts, and why it rejects the rest.
//! The cases are model-labelled.

mod algebraic;
mod closure;
mod counterexample;
mod declarations;
mod definitions;
mod domain;
mod evaluation;
mod identity;
mod integrality;
mod layers;
mod limits;
mod rewriting;
mod summation;
mod table;
mod text;
mod theorem;
mod translation;
mod version_1;
