//! One far term of a defined sequence, by way of a proved recurrence.

use malachite::Rational;

use super::decide::searching;
use super::dependency::Operator;
use super::prover::Prover;
use crate::algebra::error::{Budget, Error};
use crate::algebra::far;
use crate::algebra::field::Field;
use crate::checker::fault::{Result, fail};
use crate::checker::limits::{self, Limits};
use crate::checker::rules::Context;
use crate::checker::polynomial;

/// A term is evaluated directly if that takes less work than this.
const DIRECT_WORK: u64 = 20_000_000;

enum Route {
    Direct(Rational),
    /// A recurrence that holds from an index past its singular ones, and the terms there.
    Recurrence(Operator, i64, Vec<Rational>),
}

fn route(context: Context, name: &str, index: i64, limits: Limits) -> Result<Route> {
    let mut prover = Prover::new(context, limits.deadline);
    let direct = |prover: &mut Prover| {
        limits::within("an index", index.unsigned_abs(), limits::INDEX)?;
        prover.context.sequences.term(name, index).map(Route::Direct)
    };
    if let Ok(route) = limits.run(|| limits::with_allowance(DIRECT_WORK, || direct(&mut prover.clone()))) {
        return Ok(route);
    }
    let by_recurrence = searching(limits, || {
        let recurrence = prover.smallest_recurrence(name)?;
        let (operator, from) = (recurrence.operator, recurrence.equation.from.unwrap_or(0));
        let start = from.max(polynomial::past_roots(&operator[operator.len() - 1].clone().into())?);
        if index < start {
            fail!("the recurrence starts too late");
        }
        let initial = prover.first_terms(name, start, operator.len() - 1)?;
        Ok(Route::Recurrence(operator, start, initial))
    });
    by_recurrence.or_else(|_| limits.run(|| direct(&mut prover)))
}

fn explained<T>(result: std::result::Result<T, Error>) -> Result<T> {
    match result {
        Ok(value) => Ok(value),
        Err(Error::Limit(reason)) => fail!(Limit, "{reason}"),
        Err(error) => fail!("{error}"),
    }
}

pub fn far_term(context: Context, name: &str, index: i64, limits: Limits) -> Result<Rational> {
    match route(context, name, index, limits)? {
        Route::Direct(term) => Ok(term),
        Route::Recurrence(recurrence, start, initial) => {
            let budget = Budget { scale: limits.scale, deadline: limits.deadline };
            explained(far::Sequence { recurrence: &recurrence, start, initial: &initial }.term(index, budget))
        }
    }
}

pub fn far_term_modulo(context: Context, name: &str, index: i64, field: Field, limits: Limits) -> Result<u64> {
    match route(context, name, index, limits)? {
        Route::Direct(term) => {
            let Some(residue) = field.rational(&term) else { fail!("{} divides the denominator of term {index}", field.modulus()) };
            Ok(residue)
        }
        Route::Recurrence(recurrence, start, initial) => {
            let budget = Budget { scale: limits.scale, deadline: limits.deadline };
            explained(far::Sequence { recurrence: &recurrence, start, initial: &initial }.term_modulo(index, field, budget))
        }
    }
}
