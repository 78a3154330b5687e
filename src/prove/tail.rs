//! The later terms of a sequence, from a recurrence that it is known to obey.

use malachite::Rational;
use malachite::integer_polynomial::IntegerPolynomial;

use super::dependency::Operator;
use super::prover::Prover;
use crate::checker::arithmetic::{number, polynomial, scalar};
use crate::checker::fault::{Result, fail};
use crate::symbolic;

/// A recurrence that holds from `start`, past its singular indices, and the terms there.
pub struct Tail {
    pub recurrence: Vec<IntegerPolynomial>,
    pub start: i64,
    pub initial: Vec<Rational>,
}

impl Tail {
    /// The index of the first term that the recurrence gives.
    pub fn first_computed(&self) -> i64 {
        self.start + self.initial.len() as i64
    }

    /// The terms from that index on.
    pub fn computed(&self) -> impl Iterator<Item = Result<Rational>> {
        let mut window = self.initial.clone();
        (self.start..).map(move |n| {
            let at = |c| polynomial::value(c, n).map(Rational::from);
            let mut sum = Rational::from(0);
            for (c, term) in self.recurrence.iter().zip(&window) {
                sum = number::add(&sum, &number::mul(&at(c)?, term)?)?;
            }
            let term = -number::div(&sum, &at(&self.recurrence[window.len()])?)?;
            window.push(term.clone());
            window.remove(0);
            Ok(term)
        })
    }
}

impl Prover {
    pub fn rational_terms(
        &mut self,
        name: &str,
        start: i64,
        count: usize,
    ) -> Result<Vec<Rational>> {
        let terms = self.first_terms(name, start, count)?.into_iter();
        terms.map(|term| scalar::rational("a term", term)).collect()
    }

    /// For an operator that annihilates the sequence from `from` on.
    pub fn tail(&mut self, name: &str, operator: &Operator, from: i64) -> Result<Tail> {
        let Some(recurrence) = symbolic::all_plain(operator) else {
            fail!("the recurrence has parameters or irrational coefficients")
        };
        let order = operator.len() - 1;
        let start = from.max(symbolic::past_roots(&operator[order])?);
        Ok(Tail {
            recurrence,
            start,
            initial: self.rational_terms(name, start, order)?,
        })
    }
}
