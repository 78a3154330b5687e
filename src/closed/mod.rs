//! Closed forms for the solution of a linear recurrence. Nothing here is trusted: `prove` treats
//! the answer as any other claim.
//!
//! `constant` solves constant coefficients. `chain` splits any other recurrence into factors of
//! order 1, which `factor` finds, and sums its way back by `summation`. `sections` tries the same
//! on the terms of each residue class. `spell` writes the result as a person would.

mod bases;
mod chain;
mod constant;
mod factor;
mod form;
mod function;
mod periodic;
mod places;
mod sections;
mod sequence;
mod solve;
mod spell;
mod summation;
mod term;
#[cfg(test)]
mod tests;

pub use sequence::Sequence;

use crate::checker::fault::{Cause, Result, fail};
use crate::checker::language::expr::Expr;
use chain::Chain;

/// A formula in n, in the language that `prove` reads, and the index from which it gives the terms.
#[derive(Clone, Debug)]
pub struct Closed {
    pub formula: Expr,
    pub from: i64,
}

impl Closed {
    /// Fewer exceptions are better, and then a shorter text.
    fn rank(&self) -> (i64, usize) {
        (self.from, spell::length(&self.formula))
    }
}

/// What a search without result left untried. It excludes every other sum of hypergeometric terms,
/// and every nested sum of those.
#[derive(Clone, Debug, Default)]
pub struct Untried {
    /// Polynomials in z whose roots could not be written, and so were not tried as bases of powers.
    pub bases: Vec<Expr>,
    /// Whether the recurrence has singularities that are not roots of linear factors. Only
    /// polynomials times powers are then certain to have been tried.
    pub has_other_singularities: bool,
}

pub enum Outcome {
    Found(Closed),
    NotFound(Untried),
}

/// The periods up to this are tried for a factor that does not split.
const LONGEST_PERIOD: usize = 6;

/// A closed form that holds from some index on.
pub fn find(sequence: &mut Sequence) -> Result<Outcome> {
    let (outcome, periods) = without_sections(sequence)?;
    let mut candidates = vec![];
    for period in periods {
        match sections::interlaced(sequence, period) {
            Ok(found) => candidates.extend(found),
            Err(fault) if fault.cause == Cause::Timeout => return Err(fault),
            // Nothing is said to be excluded here, so a search that is cut short does no harm.
            Err(_) => {}
        }
    }
    if let Outcome::Found(closed) = &outcome {
        candidates.insert(0, closed.clone());
    }
    let best = candidates.into_iter().min_by_key(Closed::rank);
    Ok(best.map_or(outcome, Outcome::Found))
}

/// The outcome for the sequence as a whole, and the periods whose residue classes may do better.
fn without_sections(sequence: &mut Sequence) -> Result<(Outcome, Vec<usize>)> {
    let (spellings, form) = match constant::solve(sequence)? {
        Some(solved) => (solved.spellings(sequence)?, solved.powers),
        None => match chain::solve(sequence)? {
            Chain::Solved { form, from } => {
                let start = sequence.first_index_of(&form, from)?;
                (vec![(spell::form(&form, start)?, start)], form)
            }
            Chain::Stuck { order, untried } => {
                let divides = |period: &usize| order.is_multiple_of(*period);
                let periods = (2..=LONGEST_PERIOD).filter(divides).collect();
                return Ok((Outcome::NotFound(untried), periods));
            }
        },
    };
    let mut candidates = vec![];
    for (formula, start) in spellings {
        candidates.extend(sequence.fitted(formula, start)?);
    }
    let Some(best) = candidates.into_iter().min_by_key(Closed::rank) else {
        fail!("a closed form was found that does not give the terms")
    };
    let periods = Vec::from_iter(form.has_opposite_roots()?.then_some(2));
    Ok((Outcome::Found(best), periods))
}
