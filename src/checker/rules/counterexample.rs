//! Verdicts by evaluation: the first counterexample, and a claim that fits a list of terms.

use crate::checker::arithmetic::number;
use crate::checker::fault::{Cause, Result, brief, fail, require};
use crate::checker::language::statement::{Claim, Scope};
use crate::checker::meaning::truth::{Counterexample, Test};
use crate::checker::meaning::value::Terms;
use crate::checker::rules::context::Context;

/// Requires the claim to hold below the stated index, and to have the stated sides there.
pub fn counterexample(context: &Context, stated: &Counterexample) -> Result<()> {
    let is_one_statement = !matches!(*context.claim, Claim::System(..));
    require!(
        is_one_statement,
        "a congruence or a list of equations cannot be refuted"
    );
    require!(
        context.parameters.is_empty(),
        "a counterexample must give each parameter a value"
    );
    let n = number::index(&stated.n.into())?;
    let test = Test::of_claim(&context.sequences, &context.claim)?;
    let Some(found) = test.failure_below(n + 1)? else {
        fail!("expected the claim to fail at {n}, found that it does not")
    };
    require!(
        found.n == n,
        "expected the first counterexample at {n}, found one at {}",
        found.n
    );
    for (stated, side) in [(&stated.left, &found.left), (&stated.right, &found.right)] {
        require!(
            stated == side,
            "expected a side to be {}, found {}",
            brief(stated),
            brief(side)
        );
    }
    Ok(())
}

/// Requires `from` to be the least index from which the claim holds.
pub fn holds_from(context: &Context, from: i64) -> Result<()> {
    let from = number::index(&from.into())?;
    let is_shown = context.shows_claim(Scope::From(from));
    require!(
        is_shown,
        "expected a step that shows the claim on its range, found none"
    );
    let test = Test::of_claim(&context.sequences, &context.claim)?;
    let before = from - 1;
    let fails_before = test.failure_among(before..from)?.is_some();
    require!(
        fails_before,
        "expected the claim to fail just before holds_from, at {before}"
    );
    Ok(())
}

/// Requires the claim to hold up to `through`, and on until the listed terms run out.
/// Returns the last index.
pub fn fits(context: &Context, through: i64) -> Result<i64> {
    let through = number::index(&through.into())?;
    require!(
        context.sequences.has_list(),
        "expected a given that is a list of terms"
    );
    let first = match context.claim.scope() {
        Scope::From(first) => first,
        Scope::Series | Scope::Region => 0,
    };
    require!(
        through >= first,
        "expected at least one index to fit, found none up to {through}"
    );
    match compare_with_list(context, through)? {
        Comparison::FitsThrough(last) => Ok(last),
        Comparison::Fails(failure) => Err(failure.into()),
    }
}

pub enum Comparison {
    FitsThrough(i64),
    Fails(Counterexample),
}

/// Evaluates the claim up to `through`, and on until the listed terms run out.
pub fn compare_with_list(context: &Context, through: i64) -> Result<Comparison> {
    let test = Test::of_claim(&context.sequences, &context.claim)?;
    if let Some(failure) = test.failure_below(through + 1)? {
        return Ok(Comparison::Fails(failure));
    }
    if !context.claim.varies() {
        return Ok(Comparison::FitsThrough(through));
    }
    let mut last = through;
    loop {
        match test.failure_among(last + 1..last + 2) {
            Ok(None) => last += 1,
            Ok(Some(failure)) => return Ok(Comparison::Fails(failure)),
            Err(fault) if fault.cause == Cause::Unlisted => {
                return Ok(Comparison::FitsThrough(last));
            }
            Err(fault) => return Err(fault),
        }
    }
}
