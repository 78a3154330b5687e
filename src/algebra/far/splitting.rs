//! Binary splitting: the steps of a recurrence as matrices, multiplied in a balanced tree.

use std::ops::Range;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Height;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Evaluate, Polynomial};

use super::{BITS, Problem};
use crate::algebra::error::{Error, Timeout};
use crate::algebra::share::Threads;

/// This many steps are taken one after another.
const LEAF: u64 = 16;
/// From this many steps on, the work is shared between threads.
const PARALLEL: u64 = 1024;

/// Takes r consecutive terms to r later ones, as `rows` over `denominator`.
struct Transition {
    rows: Vec<Vec<Integer>>,
    denominator: Integer,
}

/// The wanted term as a numerator and the product of all the leading coefficients, either exact or
/// modulo `modulus`.
pub(super) fn fraction(
    problem: &Problem,
    modulus: Option<&Integer>,
) -> Result<(Integer, Integer), Error> {
    let order = problem.order() as u64;
    if modulus.is_none() {
        let index_bits = problem
            .start
            .unsigned_abs()
            .saturating_add(problem.distance)
            .significant_bits();
        let bits = problem
            .recurrence
            .iter()
            .map(|c| c.height_significant_bits() + c.degree().unwrap_or(0) * index_bits);
        let size = [problem.steps(), bits.max().unwrap_or(0), order * order + 1];
        problem
            .budget
            .within("the size in bits of the products", &size, BITS)?;
    }
    let Transition {
        mut rows,
        denominator,
    } = Splitter { problem, modulus }.product(0..problem.steps())?;
    Ok((rows.swap_remove(0).swap_remove(0), denominator))
}

struct Splitter<'a> {
    problem: &'a Problem,
    modulus: Option<&'a Integer>,
}

impl Splitter<'_> {
    /// A product that begins with the first step has one column, and one that ends with the last
    /// has one row.
    fn product(&self, steps: Range<u64>) -> Result<Transition, Timeout> {
        let count = steps.end - steps.start;
        if count <= LEAF {
            return Ok(self.one_by_one(steps));
        }
        let middle = steps.start + count / 2;
        let (early, late) = (
            || self.product(steps.start..middle),
            || self.product(middle..steps.end),
        );
        if count < PARALLEL {
            return Ok(self.compose(&late()?, &early()?));
        }
        self.problem.budget.on_time()?;
        let (early, late) = Threads::available().both(early, late);
        self.compose_in_parallel(&late?, &early?)
    }

    fn one_by_one(&self, steps: Range<u64>) -> Transition {
        let Problem {
            recurrence,
            initial,
            start,
            ..
        } = self.problem;
        let order = initial.len();
        let row = |i: usize| match steps.start {
            0 => vec![initial[i].clone()],
            _ => (0..order).map(|j| Integer::from(i == j)).collect(),
        };
        let (mut rows, mut denominator): (Vec<_>, _) =
            ((0..order).map(row).collect(), Integer::ONE);
        for step in steps.clone() {
            let n = Integer::from(*start) + Integer::from(step);
            let mut next = vec![Integer::ZERO; rows[0].len()];
            for (row, coefficient) in rows.iter().zip(recurrence) {
                let coefficient = coefficient.evaluate(&n);
                next.iter_mut()
                    .zip(row)
                    .for_each(|(sum, entry)| *sum -= entry * &coefficient);
            }
            let leading = recurrence[order].evaluate(&n);
            rows.remove(0);
            rows.iter_mut()
                .flatten()
                .for_each(|entry| *entry *= &leading);
            rows.push(next);
            denominator *= leading;
        }
        if steps.end == self.problem.steps() {
            rows.drain(..order - 1);
        }
        Transition { rows, denominator }
    }

    fn compose(&self, late: &Transition, early: &Transition) -> Transition {
        let entry =
            |row: &[Integer], j: usize| row.iter().zip(&early.rows).map(|(a, b)| a * &b[j]).sum();
        let row = |row: &Vec<Integer>| {
            (0..early.rows[0].len())
                .map(|j| self.reduced(entry(row, j)))
                .collect()
        };
        Transition {
            rows: late.rows.iter().map(row).collect(),
            denominator: self.reduced(&late.denominator * &early.denominator),
        }
    }

    fn compose_in_parallel(
        &self,
        late: &Transition,
        early: &Transition,
    ) -> Result<Transition, Timeout> {
        let entry = |row: &[Integer], j: usize| {
            self.problem.budget.on_time()?;
            Ok(self.reduced(
                Threads::available()
                    .map(row.iter().zip(&early.rows), |(a, b)| a * &b[j])
                    .into_iter()
                    .sum(),
            ))
        };
        let row = |row: &Vec<Integer>| (0..early.rows[0].len()).map(|j| entry(row, j)).collect();
        let (rows, denominator) = Threads::available().both(
            || Threads::available().map(&late.rows, row),
            || self.reduced(&late.denominator * &early.denominator),
        );
        Ok(Transition {
            rows: rows.into_iter().collect::<Result<_, Timeout>>()?,
            denominator,
        })
    }

    fn reduced(&self, value: Integer) -> Integer {
        match self.modulus {
            Some(modulus) => value % modulus,
            None => value,
        }
    }
}
