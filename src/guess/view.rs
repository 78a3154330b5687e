//! The terms without their leading and interlaced zeros, and the way back from an equation for
//! those.

use super::form::Form;
use std::borrow::Cow;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{AddMulAssign, Gcd};
use malachite::base::num::basic::traits::{One, Zero};

use super::Kind;
use super::relation::{Relation, transposed};

/// The terms b(k) = a(start + step*k).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct View {
    pub(super) start: i64,
    pub(super) step: usize,
    /// The position of b(0) in the given list. Before the list, terms are zero.
    pub(super) first: i64,
}

impl View {
    /// From the first term after `skip` that is not zero, in the longest steps that miss no other
    /// such term and are no multiple of the characteristic.
    pub(super) fn dense(
        nonzero: &[bool],
        offset: i64,
        skip: usize,
        characteristic: Option<u64>,
    ) -> Option<View> {
        let mut positions = (skip..nonzero.len()).filter(|&position| nonzero[position]);
        let first = positions.next()?;
        let mut step = positions
            .fold(0, |step, position| {
                if step == 1 {
                    1
                } else {
                    step.gcd(position - first)
                }
            })
            .max(1);
        while let Some(prime) = characteristic.filter(|&prime| (step as u64).is_multiple_of(prime))
        {
            step /= prime as usize;
        }
        Some(View {
            start: offset + first as i64,
            step,
            first: first as i64,
        })
    }

    /// The same with the zeros back to index 0, if there are at most `most`.
    pub(super) fn padded(self, most: usize) -> Option<View> {
        let zeros = self.start / self.step as i64;
        let back = zeros * self.step as i64;
        (1..=most as i64).contains(&zeros).then_some(View {
            start: self.start - back,
            first: self.first - back,
            ..self
        })
    }

    pub(super) fn position(self, k: usize) -> i64 {
        self.first + (self.step * k) as i64
    }

    pub(super) fn terms<V: Clone + Default>(self, given: &[V]) -> Cow<'_, [V]> {
        if self.step == 1 && self.first >= 0 {
            return Cow::Borrowed(&given[self.first as usize..]);
        }
        let term = |position: i64| {
            usize::try_from(position)
                .map_or_else(|_| V::default(), |position| given[position].clone())
        };
        (self.first..given.len() as i64)
            .step_by(self.step)
            .map(term)
            .collect()
    }

    /// The `count` terms after `given` many, from those that come next in this view, as far as they
    /// go.
    pub(super) fn spread<V: Default>(self, next: Vec<V>, given: usize, count: usize) -> Vec<V> {
        let mut next = next.into_iter();
        let seen = |position: usize| (position as i64 - self.first) % self.step as i64 == 0;
        (given..given + count)
            .map_while(|position| {
                if seen(position) {
                    next.next()
                } else {
                    Some(V::default())
                }
            })
            .collect()
    }

    /// The coefficients of the equation for a(n), as `Candidate` has them. A rational one comes as
    /// two rows.
    pub(super) fn restore(self, relation: Relation<Integer>) -> Vec<Vec<Integer>> {
        let (order, degree) = (relation.rows.len() - 1, relation.degree());
        let Relation { kind, rows } = relation;
        match kind {
            // B(x^step) = A(x)/x^start.
            Kind::Rational | Kind::Algebraic => {
                let power = |j: usize| {
                    self.start.unsigned_abs() as usize * if self.start < 0 { j } else { order - j }
                };
                rows.into_iter()
                    .enumerate()
                    .map(|(j, row)| self.stretched(row, power(j)))
                    .collect()
            }
            Kind::Ode => {
                let by_power: Vec<_> = transposed(&rows)
                    .into_iter()
                    .map(|row| falling(self.substituted(row, order)))
                    .collect();
                transposed(&by_power)
                    .into_iter()
                    .enumerate()
                    .map(|(j, row)| self.stretched(row, j))
                    .collect()
            }
            Kind::Recurrence => {
                let mut spread = vec![vec![]; order * self.step + 1];
                spread
                    .iter_mut()
                    .step_by(self.step)
                    .zip(rows)
                    .for_each(|(to, row)| *to = self.substituted(row, degree));
                spread
            }
        }
    }

    /// An order and a degree within which a(n) itself has no equation, given that the terms in this
    /// view have none within these. A rational series has the sum of its degrees for a degree.
    pub(super) fn ruled_out(
        self,
        form: Form,
        (order, degree): (usize, usize),
    ) -> Option<(usize, usize)> {
        let (moved, step) = (self.start.unsigned_abs() as usize, self.step);
        // An equation splits into one for each class of exponents or shifts modulo the step.
        let width = step * (degree + 1) - 1;
        match form {
            Form::Quotient if order == degree => {
                Some((step * degree + moved, step * degree + moved))
            }
            Form::Quotient => Some((step * order, step * degree + moved)),
            Form::Powers => Some((order, width.checked_sub(moved * order)?)),
            // In x*d/dx, an ODE gains up to its order in degree.
            Form::Euler => Some((order, width.checked_sub(order)?)),
            Form::Derivatives => ((moved, step) == (0, 1)).then_some((order, degree)),
            Form::Shifts => Some((step * order, degree)),
        }
    }

    /// x^power * row(x^step).
    fn stretched(self, row: Vec<Integer>, power: usize) -> Vec<Integer> {
        if row.is_empty() || (self.step, power) == (1, 0) {
            return row;
        }
        let mut result = vec![Integer::ZERO; power + (row.len() - 1) * self.step + 1];
        result[power..]
            .iter_mut()
            .step_by(self.step)
            .zip(row)
            .for_each(|(to, c)| *to = c);
        result
    }

    /// step^degree * row((n - start)/step).
    fn substituted(self, mut row: Vec<Integer>, degree: usize) -> Vec<Integer> {
        let (mut scale, step, shift) = (
            Integer::ONE,
            Integer::from(self.step),
            Integer::from(-self.start),
        );
        for exponent in (0..=degree).rev() {
            row.get_mut(exponent).into_iter().for_each(|c| *c *= &scale);
            scale *= &step;
        }
        (0..row.len()).for_each(|done| divide(&mut row[done..], &shift));
        row
    }
}

/// Divides by t - root in place, leaving the remainder first and then the quotient.
fn divide(row: &mut [Integer], root: &Integer) {
    for exponent in (1..row.len()).rev().filter(|_| *root != 0) {
        let (low, high) = row.split_at_mut(exponent);
        low[exponent - 1].add_mul_assign(&high[0], root);
    }
}

/// From powers of t to the falling factorials t(t-1)...(t-j+1).
fn falling(mut row: Vec<Integer>) -> Vec<Integer> {
    (0..row.len()).for_each(|done| divide(&mut row[done..], &done.into()));
    row
}
