//! A sequence, by a recurrence and enough of its terms.

use super::form::Form;
use super::function::{at, cleared, lowest, past_zeros_and_poles, shifted};
use super::{Closed, spell};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::value::{NoSequences, value};

/// A formula is compared with so many terms from the index on where it ought to hold.
const COMPARED_TERMS: i64 = 6;

pub struct Sequence {
    /// Polynomials with no common factor, of which the first and the last are not zero.
    operator: Vec<Fraction>,
    regular_from: i64,
    start: i64,
    terms: Vec<Scalar>,
}

/// Whether a value is the term. A value that is undefined is not.
fn is_term(value: Result<Scalar>, term: &Scalar) -> Result<bool> {
    match value {
        Ok(value) => scalar::are_equal(&value, term),
        Err(fault) if fault.is_refusal() => Err(fault),
        Err(_) => Ok(false),
    }
}

impl Sequence {
    /// The sum of `operator[i]*a(n + i)` is zero for n >= `from`. `first_terms` gives a number of
    /// terms from a(start) on.
    pub fn new(
        (operator, from): (&[Poly], i64),
        start: i64,
        first_terms: impl FnOnce(usize) -> Result<Vec<Scalar>>,
    ) -> Result<Sequence> {
        let unused = operator.iter().take_while(|c| c.is_empty()).count() as i64;
        let moved = |c: &Poly| shifted(&Fraction::from_poly(c.clone())?, -unused);
        let operator = operator.iter().skip(unused as usize).map(moved);
        let operator = operator.collect::<Result<Vec<_>>>()?;
        let Some(last) = operator.last() else {
            fail!("a recurrence has no terms")
        };
        let regular_from = (from + unused).max(start).max(past_zeros_and_poles(last)?);
        let count = (regular_from - start) as usize + operator.len() - 1;
        Ok(Sequence {
            operator: cleared(&operator)?,
            regular_from,
            start,
            terms: first_terms(count)?,
        })
    }

    pub(super) fn operator(&self) -> &[Fraction] {
        &self.operator
    }

    /// An index, at least 0, from which the recurrence holds and gives its last term.
    pub(super) fn regular_from(&self) -> i64 {
        self.regular_from
    }

    pub(super) fn start(&self) -> i64 {
        self.start
    }

    pub(super) fn term(&mut self, index: i64) -> Result<Scalar> {
        let order = self.operator.len() - 1;
        let Ok(position) = usize::try_from(index - self.start) else {
            fail!("the sequence has no term {index}")
        };
        while self.terms.len() <= position {
            let first = self.terms.len() - order;
            let n = self.start + first as i64;
            let mut total = Scalar::zero();
            for (c, term) in self.operator.iter().zip(&self.terms[first..]) {
                total = total.sub(&at(c, n)?.mul(term)?)?;
            }
            self.terms
                .push(lowest(total.div(&at(&self.operator[order], n)?)?)?);
        }
        Ok(self.terms[position].clone())
    }

    /// The least index, not below `least`, from which the values are the terms up to `end`.
    fn agrees_from(
        &mut self,
        values: impl Fn(i64) -> Result<Scalar>,
        least: i64,
        end: i64,
    ) -> Result<i64> {
        let mut from = end;
        while from > least && is_term(values(from - 1), &self.term(from - 1)?)? {
            from -= 1;
        }
        Ok(from)
    }

    /// For a form that gives the terms from `from` on, the least such index that is not negative.
    pub(super) fn first_index_of(&mut self, form: &Form, from: i64) -> Result<i64> {
        self.agrees_from(|n| form.value(n), self.start.max(0), from)
    }

    /// The formula with its range, if it gives the next few terms from `expected` on.
    pub(super) fn fitted(&mut self, formula: Expr, expected: i64) -> Result<Option<Closed>> {
        self.fitted_to(formula, expected, COMPARED_TERMS)
    }

    pub(super) fn fitted_to(
        &mut self,
        formula: Expr,
        expected: i64,
        count: i64,
    ) -> Result<Option<Closed>> {
        let strict = spell::strict(&formula);
        let values = |n| value(&NoSequences, &strict, &[("n", n)]);
        let from = self.agrees_from(values, self.start, expected + count)?;
        Ok((from <= expected).then_some(Closed { formula, from }))
    }
}
