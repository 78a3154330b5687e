//! Finds a closed form for a defined sequence, and proves it like any other claim.

use super::certify::undecided;
use super::find::{Proved, subject};
use super::prover::Prover;
use super::statement::{Statement, bounded, searching};
use super::{Answer, Decision, decide};
use crate::checker::Limits;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::collect;
use crate::checker::meaning::definition::Shape;
use crate::closed::{self, Closed, Outcome, Sequence, Untried};
use crate::formats::explicit::unless_zero;
use crate::input::formula;
use crate::symbolic;

impl Prover {
    /// For a sequence whose recurrence holds from an index on.
    fn solve(&mut self, name: &str, recurrence: (&[Poly], i64)) -> Result<Outcome> {
        let start = self.context.sequences.start(name)?;
        let first_terms = |count| match count {
            0 => Ok(vec![]),
            _ => self.first_terms(name, start, count),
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

fn proved(given: &[Equation], name: &str, closed: Closed, limits: Limits) -> Result<Answer> {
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
        None => Ok(Answer {
            closed: Some(closed),
            ..decision.into()
        }),
    }
}

/// The closed form of a sequence that is given by a rational function. Its recurrence of least
/// order may be far longer to write than its denominator, and far harder to find.
pub(super) fn from_denominator(given: &[Equation], limits: Limits) -> Result<Answer> {
    let statement = bounded(limits).run(|| Statement::of_given(given))?;
    let mut prover = Prover::new(&statement, bounded(limits))?;
    let name = subject(given, &prover.context)?;
    let definition = prover.context.sequences.definition(&name)?.clone();
    let Shape::Explicit(series) = &definition.shape else {
        fail!("{name} is not given by a formula for its series")
    };
    let outcome = searching(limits, || {
        let variable = |_: &str| Ok(Fraction::variable());
        let function = symbolic::simplified(collect::rational_function(series, &variable)?)?;
        let (above, below) = symbolic::quotient(function)?;
        let coefficient = |degree| symbolic::coefficient(&below, degree);
        let operator = (0..symbolic::length(&below)).rev().map(coefficient);
        let operator = symbolic::numerators(&operator.collect::<Result<Vec<_>>>()?)?;
        require!(
            operator.last().is_some_and(|last| !last.is_empty()),
            "the series has a pole at 0"
        );
        let from = symbolic::length(&above).saturating_sub(symbolic::length(&below) - 1);
        prover.solve(&name, (&operator, from as i64))
    })?;
    let Outcome::Found(closed) = outcome else {
        fail!("the denominator gives no closed form")
    };
    proved(given, &name, closed, limits)
}

/// A closed form for the solution of a recurrence, or else what is excluded. `shown` is the
/// decision that proved the recurrence.
pub(super) fn from_recurrence(
    given: &[Equation],
    shown: &Decision,
    mut recurrence: Proved,
    limits: Limits,
) -> Answer {
    let Proved {
        name,
        equation,
        operator,
        prover,
    } = &mut recurrence;
    let from = Scope::start_of_terms(equation.from);
    let reason = match searching(limits, || prover.solve(name, (operator, from))) {
        Err(fault) => format!(
            "no closed form was found, and none is excluded: {}",
            fault.message
        ),
        Ok(Outcome::NotFound(untried)) => excluded(&untried),
        Ok(Outcome::Found(closed)) => match proved(given, name, closed.clone(), limits) {
            Ok(answer) => return answer,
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
