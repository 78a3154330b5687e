//! The terms of a defined sequence: by evaluation where that is cheap, and otherwise by a derived
//! recurrence.

use malachite::Rational;
use malachite::integer_polynomial::IntegerPolynomial;

use super::find::subject;
use super::prover::Prover;
use super::statement::{Statement, bounded, searching};
use crate::algebra::error::{Budget, Error};
use crate::algebra::far;
use crate::algebra::modular::field::Field;
use crate::checker::arithmetic::roots::past_roots;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::{number, polynomial};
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

/// A recurrence that holds from `start`, past its singular indices, and the terms there.
struct Tail {
    recurrence: Vec<IntegerPolynomial>,
    start: i64,
    initial: Vec<Rational>,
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
        let context = limits.run(|| Statement::of_given(given)?.context())?;
        Ok(Defined {
            name: subject(given, &context)?,
            prover: Prover::new(context, limits.deadline),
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
            let from = found.equation.from.unwrap_or(0);
            let Some(recurrence) = symbolic::all_plain(&found.operator) else {
                fail!("the recurrence has parameters")
            };
            let start = from.max(past_roots(
                &recurrence[recurrence.len() - 1].clone().into(),
            )?);
            let initial = self
                .prover
                .first_terms(&self.name, start, recurrence.len() - 1)?;
            let initial = initial
                .into_iter()
                .map(|term| scalar::rational("a term", term));
            Result::Ok(Tail {
                recurrence,
                start,
                initial: initial.collect::<Result<_>>()?,
            })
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
            |prover,
             Tail {
                 recurrence,
                 start: regular,
                 initial,
             }| {
                let (order, mut window) = (initial.len(), initial);
                let mut terms = listed(prover, count.min((regular - start) as usize + order))?;
                for n in (regular..).take(count - terms.len()) {
                    let at = |c| polynomial::value(c, n).map(Rational::from);
                    let mut known = recurrence.iter().zip(&window);
                    let sum = known.try_fold(Rational::from(0), |sum, (c, term)| {
                        number::add(&sum, &number::mul(&at(c)?, term)?)
                    })?;
                    window.push(-number::div(&sum, &at(&recurrence[order])?)?);
                    let term = reduced(window[order].clone().into(), n + order as i64, modulus)?;
                    limits::charge(cost::storage(number::bits(&term.scale)))?;
                    terms.push(term);
                    window.remove(0);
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
