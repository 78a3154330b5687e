//! Turns a line that fits the listed terms into a definition of the sequence.

use super::candidate::{Candidate, together};
use super::listing::Listing;
use super::screen::{Fit, mentions, starting_at};
use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Cause, Result, require};
use crate::checker::sequences::Sequences;
use crate::input::formula::{cleared, tree};

/// The given that the candidate makes with as few listed terms as it needs, if that reproduces all of them.
/// `stated` is how many initial values its own line gives.
pub fn build(candidate: &Candidate, stated: usize, listing: &Listing) -> Option<Vec<Equation>> {
    let Fit::Holds { from, after_failure, .. } = candidate.fit else { return None };
    let Claim::Equation(mut clause) = starting_at(&candidate.claim, from) else { return None };
    let whole = clause.difference();
    let own_terms = whole.nodes().into_iter().filter(|node| tree::head(node) == Some("a")).count();
    // A recurrence may start late, but a formula that gets a term wrong is not the definition.
    let is_wrong_early = after_failure && own_terms == 1 && from > listing.offset + stated as i64;
    if is_wrong_early || !mentions(&candidate.claim, "n") && !clause.is_series() {
        return None;
    }
    for series in ["A", "E"].map(|name| Expr::call(name, Expr::name("x"))) {
        clause = cleared(&clause, &series).unwrap_or(clause);
    }
    let zeros = if clause.is_series() && !is_explicit(&clause) { 0..listing.offset } else { 0..0 };
    let values: Vec<Equation> =
        zeros.map(|index| super::listing::value("a", index, 0.into())).chain(listing.values()).collect();
    if clause.from == Some(0)
        && own_terms == 1
        && listing.offset == 0
        && clause.left == Expr::call("a", Expr::name("n"))
    {
        clause.from = None;
    }
    for count in 0..values.len() {
        let given = together(&[std::slice::from_ref(&clause), &values[..count]].concat(), &candidate.helpers);
        match reproduces(&given, listing) {
            Ok(()) => return Some(given),
            Err(fault)
                if fault.cause == Cause::Invalid
                    && ["give", "starts at"].iter().any(|hint| fault.message.contains(hint)) => {}
            Err(_) => return None,
        }
    }
    None
}

fn is_explicit(clause: &Equation) -> bool {
    tree::head(&clause.left).is_some_and(|name| ["A", "E"].contains(&name) && !tree::uses(&clause.right, name))
}

fn reproduces(given: &[Equation], listing: &Listing) -> Result<()> {
    let mut sequences = Sequences::new(given)?;
    // Asked for the last term first, a series is expanded once.
    sequences.term("a", listing.end() - 1)?;
    for index in sequences.start("a")?..listing.offset {
        require!(sequences.term("a", index)? == 0, "a({index}) is before the offset");
    }
    for (index, term) in listing.indexed() {
        require!(sequences.term("a", index)? == *term, "a({index}) is not the listed term");
    }
    Ok(())
}
