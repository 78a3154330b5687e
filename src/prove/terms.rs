//! The terms of a defined sequence: by evaluation where that is cheap, and otherwise by a derived
//! recurrence.

use malachite::Rational;

use super::find::subject;
use super::prover::Prover;
use super::statement::{Statement, bounded, searching};
use super::tail::Tail;
use crate::algebra::error::{Budget, Error};
use crate::algebra::far;
use crate::algebra::modular::field::Field;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::cost;
use crate::checker::fault::{Cause, Result, fail};
use crate::checker::language::statement::Equation;
use crate::checker::limits::{self, Limits};
use crate::checker::meaning::value::Terms;
use crate::symbolic;

/// Terms are evaluated from the definition if that takes less work than this.
const DIRECT_WORK: u64 = 30_000_000;

pub struct Defined {
    prover: Prover,
    name: String,
    limits: Limits,
}

fn reduced(term: Scalar, index: i64, modulus: Option<Field>) -> Result<Scalar> {
    let Some(field) = modulus else {
        return symbolic::simplified(term);
    };
    let term = scalar::rational("a term that is taken modulo a prime", term)?;
    let Some(residue) = field.rational(&term) else {
        fail!(
            "{} divides the denominator of term {index}",
            field.modulus()
        )
    };
    Ok(Scalar::constant(residue))
}

impl Defined {
    pub fn new(given: &[Equation], limits: Limits) -> Result<Defined> {
        let limits = bounded(limits);
        let prover = Prover::new(&limits.run(|| Statement::of_given(given))?, limits)?;
        Ok(Defined {
            name: subject(given, &prover.context)?,
            prover,
            limits,
        })
    }

    /// Evaluates with little work. If that is not enough, uses a recurrence, or failing that all
    /// the work allowed.
    fn either<T>(
        &mut self,
        direct: impl Fn(&mut Prover) -> Result<T>,
        by_tail: impl FnOnce(&mut Prover, Tail) -> Result<T>,
    ) -> Result<T> {
        match self
            .limits
            .run(|| limits::with_allowance(DIRECT_WORK, || direct(&mut self.prover.clone())))
        {
            Err(fault) if fault.cause == Cause::Limit => {}
            result => return result,
        }
        let tail = searching(self.limits, || {
            let found = self.prover.smallest_recurrence(&self.name)?;
            self.prover.tail(
                &self.name,
                &found.operator,
                found.equation.from.unwrap_or(0),
            )
        });
        self.limits.run(|| match tail {
            Ok(tail) => by_tail(&mut self.prover, tail),
            Err(_) => direct(&mut self.prover),
        })
    }

    /// The first index, and the terms from there.
    pub fn first_terms(
        &mut self,
        count: usize,
        modulus: Option<Field>,
    ) -> Result<(i64, Vec<Scalar>)> {
        self.limits
            .run(|| limits::within("the number of terms", count as u64, limits::INDEX))?;
        let (name, start) = (
            self.name.clone(),
            self.prover.context.sequences.start(&self.name)?,
        );
        let listed = |prover: &mut Prover, count| {
            let terms = prover
                .first_terms(&name, start, count)?
                .into_iter()
                .zip(start..);
            terms
                .map(|(term, index)| reduced(term, index, modulus))
                .collect::<Result<Vec<_>>>()
        };
        let terms = self.either(
            |prover| listed(prover, count),
            |prover, tail| {
                let first = tail.first_computed();
                let mut terms = listed(prover, count.min((first - start) as usize))?;
                for (term, index) in tail.computed().zip(first..).take(count - terms.len()) {
                    let term = reduced(term?.into(), index, modulus)?;
                    limits::charge(cost::storage(number::bits(&term.scale)))?;
                    terms.push(term);
                }
                Ok(terms)
            },
        )?;
        Ok((start, terms))
    }

    pub fn far_term(&mut self, index: i64, modulus: Option<Field>) -> Result<Scalar> {
        let (name, budget) = (
            self.name.clone(),
            Budget {
                scale: self.limits.scale,
                deadline: self.limits.deadline,
            },
        );
        let direct = |prover: &mut Prover| {
            reduced(
                prover
                    .context
                    .sequences
                    .term(&name, number::index(&index.into())?)?,
                index,
                modulus,
            )
        };
        self.either(
            direct,
            |prover,
             Tail {
                 recurrence,
                 start,
                 initial,
             }| {
                let sequence = far::Sequence {
                    recurrence: &recurrence,
                    start,
                    initial: &initial,
                };
                let term = match modulus {
                    _ if index < start => return direct(prover),
                    Some(field) => sequence
                        .term_modulo(index, field, budget)
                        .map(Rational::from),
                    None => sequence.term(index, budget),
                };
                match term {
                    Ok(term) => Ok(term.into()),
                    Err(Error::Limit(reason)) => fail!(Limit, "{reason}"),
                    Err(error) => fail!("{error}"),
                }
            },
        )
    }
}
