//! Finds a closed form for a defined sequence, and proves it like any other claim.

use super::certify::undecided;
use super::find::Proved;
use super::statement::searching;
use super::{Answer, Decision, decide};
use crate::checker::Limits;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Equation, Scope};
use crate::closed::{self, Closed, Outcome, Sequence, Untried};
use crate::formats::explicit::unless_zero;
use crate::input::formula;

impl Proved {
    fn solve(&mut self) -> Result<Outcome> {
        let start = self.prover.context.sequences.start(&self.name)?;
        let recurrence = (
            &self.operator[..],
            Scope::start_of_terms(self.equation.from),
        );
        let first_terms = |count| match count {
            0 => Ok(vec![]),
            _ => self.prover.first_terms(&self.name, start, count),
        };
        closed::find(&mut Sequence::new(recurrence, start, first_terms)?)
    }
}

/// What a search without result has shown.
fn excluded(untried: &Untried) -> String {
    let forms = if untried.has_other_singularities {
        "polynomials, quasi-polynomials, and sums of polynomials times powers"
    } else {
        "polynomials, quasi-polynomials, sums of hypergeometric terms, and nested sums of such \
         terms, like the harmonic numbers"
    };
    let mut sentence = format!("no closed form was found. Excluded, even for large n: {forms}");
    if !untried.bases.is_empty() {
        sentence += &format!(
            ", unless they have powers of a root of {}. Those roots were not tried",
            joined(&untried.bases, " or ")
        );
    }
    if untried.has_other_singularities {
        sentence += ". Other hypergeometric terms were tried, but are not excluded";
    }
    sentence
}

fn proved(given: &[Equation], name: &str, closed: &Closed, limits: Limits) -> Result<Decision> {
    let mut claim = Equation::new(Expr::term_of(name), closed.formula.clone());
    claim.from = unless_zero(closed.from);
    // The reader writes out the functions that the checker does not know.
    let read = limits.run(|| formula::statement(&joined(given, "; "), Some(&claim.to_string())));
    let (given, claim) = match read {
        Ok((given, Some(claim))) => (given, claim),
        Ok((_, None)) => fail!("the claim is empty"),
        Err(error) => fail!("{error}"),
    };
    let decision = decide(&given, &claim, limits)?;
    if let Some(failure) = decision
        .theorem()
        .and_then(|theorem| theorem.counterexample())
    {
        fail!("it fails at n = {}", failure.n)
    }
    match decision.reason() {
        Some(reason) => fail!("{reason}"),
        None => Ok(decision),
    }
}

/// A closed form for the solution of a recurrence, or else what is excluded. `shown` is the decision
/// that proved the recurrence.
pub(super) fn from_recurrence(
    given: &[Equation],
    shown: &Decision,
    mut recurrence: Proved,
    limits: Limits,
) -> Answer {
    let reason = match searching(limits, || recurrence.solve()) {
        Err(fault) => format!(
            "no closed form was found, and none is excluded: {}",
            fault.message
        ),
        Ok(Outcome::NotFound(untried)) => excluded(&untried),
        Ok(Outcome::Found(closed)) => match proved(given, &recurrence.name, &closed, limits) {
            Ok(decision) => {
                return Answer {
                    closed: Some(closed),
                    ..decision.into()
                };
            }
            Err(fault) => format!(
                "the closed form {} was not proved: {}",
                closed.formula, fault.message
            ),
        },
    };
    Answer {
        decision: Decision {
            found: shown.found,
            ..undecided(given, None, reason)
        },
        closed: None,
        recurrence: recurrence.with_values(limits),
    }
}
