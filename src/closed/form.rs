//! Sums of hypergeometric terms, each times some nested sums of such terms.

use std::collections::BTreeMap;

use super::function::{lowest, past_poles};
use super::term::{Kernel, Term};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;

/// The sum over k of the first summand at k, times the sum of the later ones up to k.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sum {
    pub summands: Vec<Term>,
    /// k runs from `low` to `slope*n + shift`. Only a spelling moves these from 1 and n.
    pub low: i64,
    pub slope: i64,
    pub shift: i64,
}

impl Sum {
    /// The factors that stand for these summands: one sum, or none for no summand.
    pub fn of(summands: &[Term]) -> Vec<Sum> {
        let sum = Sum {
            summands: summands.to_vec(),
            low: 1,
            slope: 1,
            shift: 0,
        };
        Vec::from_iter((!summands.is_empty()).then_some(sum))
    }

    fn value(&self, n: i64) -> Result<Scalar> {
        // The partial sums of each depth, and last the 1 beside the innermost summand.
        let mut partial = vec![Scalar::zero(); self.summands.len()];
        partial.push(Scalar::constant(1));
        for k in self.low..=self.slope * n + self.shift {
            for (depth, summand) in self.summands.iter().enumerate().rev() {
                let more = summand.value(k)?.mul(&partial[depth + 1])?;
                partial[depth] = partial[depth].add(&more)?;
            }
        }
        Ok(partial.swap_remove(0))
    }
}

/// The coefficient of each kernel times a sorted product of sums. None is zero.
#[derive(Clone, Debug, Default)]
pub struct Form(BTreeMap<(Vec<Sum>, Kernel), Fraction>);

impl Form {
    pub fn add(&mut self, term: Term, mut sums: Vec<Sum>) -> Result<()> {
        sums.sort();
        let key = (sums, term.kernel);
        let before = self.0.remove(&key).unwrap_or_default();
        let total = lowest(before.add(&term.coefficient)?)?;
        if !total.is_zero() {
            self.0.insert(key, total);
        }
        Ok(())
    }

    /// Adds another form, times a term and some sums.
    pub fn add_multiple(&mut self, other: &Form, factor: &Term, sums: &[Sum]) -> Result<()> {
        for (term, own) in other.parts() {
            self.add(term.times(factor)?, [own, sums].concat())?;
        }
        Ok(())
    }

    pub fn times(&self, factor: &Term) -> Result<Form> {
        let mut product = Form::default();
        product.add_multiple(self, factor, &[])?;
        Ok(product)
    }

    pub fn parts(&self) -> impl Iterator<Item = (Term, &[Sum])> {
        self.0.iter().map(|((sums, kernel), coefficient)| {
            let term = Term {
                kernel: kernel.clone(),
                coefficient: coefficient.clone(),
            };
            (term, sums.as_slice())
        })
    }

    /// Takes out a part with the most summands.
    pub fn take_deepest(&mut self) -> Option<(Term, Vec<Sum>)> {
        let depth = |sums: &[Sum]| sums.iter().map(|sum| sum.summands.len()).sum::<usize>();
        let key = self.0.keys().max_by_key(|(sums, _)| depth(sums))?.clone();
        let ((sums, kernel), coefficient) = self.0.remove_entry(&key)?;
        Some((
            Term {
                kernel,
                coefficient,
            },
            sums,
        ))
    }

    pub fn past_poles(&self) -> Result<i64> {
        let mut coefficients = self.0.values();
        coefficients.try_fold(0, |past, c| Ok(past_poles(c)?.max(past)))
    }

    /// For n >= 0.
    pub fn value(&self, n: i64) -> Result<Scalar> {
        let mut total = Scalar::zero();
        for (term, sums) in self.parts() {
            let mut product = term.value(n)?;
            for sum in sums {
                product = product.mul(&sum.value(n)?)?;
            }
            total = total.add(&product)?;
        }
        Ok(total)
    }

    /// Whether it has powers of both roots of a number, which `floor(n/2)` may write better.
    pub fn has_opposite_roots(&self) -> Result<bool> {
        for (_, Kernel { base, .. }) in self.0.keys() {
            let square = base.pow(2)?;
            let is_root = base.as_constant().is_none() && scalar::is_number(base);
            if is_root && square.as_constant().is_some_and(|square| *square != -1) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
