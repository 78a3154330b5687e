//! The checker, through its public interface alone: what each rule accepts, and why it rejects the
//! rest.
//! The cases are model-labelled.

mod algebraic;
mod cases;
mod closure;
mod constants;
mod counterexample;
mod counterexample_at;
mod declarations;
mod definitions;
mod divisors;
mod domain;
mod evaluation;
mod floors;
mod identity;
mod integrality;
mod layers;
mod limits;
mod parameters;
mod random;
mod region_induction;
mod regions;
mod residues;
mod rewriting;
mod solving;
mod summation;
mod table;
mod tables;
mod text;
mod theorem;
mod translation;
mod version_1;
mod version_2;
