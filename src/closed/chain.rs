//! Solves a recurrence by taking factors of order 1 off it.
//!
//! If h is a hypergeometric solution, the differences of a/h obey a recurrence of lower order. Once
//! they are zero, a comes back by one indefinite sum for each step. If they are not, and their
//! recurrence has no hypergeometric solution, then a is no nested sum of such terms either (Abramov
//! and Petkovšek).

use super::Untried;
use super::factor::{Factor, Growths, hypergeometric_solution};
use super::form::Form;
use super::function::{at, cleared, lowest, past_zeros_and_poles, shifted};
use super::sequence::Sequence;
use super::summation::Summation;
use super::term::Term;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::symbolic;
use crate::write::polynomial::expanded;

pub enum Chain {
    /// The form gives the terms from this index on.
    Solved { form: Form, from: i64 },
    /// A factor of this order is left.
    Stuck { order: usize, untried: Untried },
}

/// From a(n) to `now(n)*a(n) - before(n)*a(n - 1)`, which takes the solution to zero.
struct Step {
    solution: Term,
    now: Fraction,
    before: Fraction,
}

impl Step {
    fn removing(solution: Term) -> Result<Step> {
        let (before, now) = symbolic::quotient(shifted(&solution.ratio()?, -1)?)?;
        Ok(Step {
            solution,
            now: Fraction::from_poly(now)?,
            before: Fraction::from_poly(before)?,
        })
    }

    /// The recurrence after the step.
    fn quotient(&self, operator: &[Fraction]) -> Result<Vec<Fraction>> {
        let (mut carried, mut quotient) = (Fraction::zero(), vec![]);
        for (shift, c) in operator.iter().enumerate().skip(1).rev() {
            let own = c.add(&carried)?.div(&shifted(&self.now, shift as i64)?)?;
            let own = lowest(own)?;
            carried = own.times(&shifted(&self.before, shift as i64)?)?;
            quotient.insert(0, shifted(&own, -1)?);
        }
        cleared(&quotient)
    }

    /// An index from which nothing in the step is zero or has a pole.
    fn regular_from(&self) -> Result<i64> {
        let solution = past_zeros_and_poles(&self.solution.coefficient)? + 1;
        let own = past_zeros_and_poles(&self.now)?.max(past_zeros_and_poles(&self.before)?);
        Ok(solution.max(own))
    }
}

/// The term at n of the sequence after these steps.
fn after(steps: &[Step], sequence: &mut Sequence, n: i64) -> Result<Scalar> {
    let window = (n - steps.len() as i64..=n).map(|index| sequence.term(index));
    let mut window = window.collect::<Result<Vec<_>>>()?;
    for step in steps {
        let first = n + 2 - window.len() as i64;
        let difference = |(index, pair): (i64, &[Scalar])| {
            let before = at(&step.before, index)?.mul(&pair[0])?;
            at(&step.now, index)?.mul(&pair[1])?.sub(&before)
        };
        let differences = (first..).zip(window.windows(2)).map(difference);
        window = differences.collect::<Result<_>>()?;
    }
    Ok(window.swap_remove(0))
}

/// Undoes the steps, after which the sequence is zero from `from` on.
fn summed(steps: &[Step], sequence: &mut Sequence, mut from: i64) -> Result<Chain> {
    let (mut form, mut summation) = (Form::default(), Summation::default());
    for (earlier, step) in steps.iter().enumerate().rev() {
        let differences = form.times(&step.solution.scaled(&step.now)?.inverse()?)?;
        form = summation.of(differences)?.times(&step.solution)?;
        from = from.max(form.past_poles()?);
        let missing = after(&steps[..earlier], sequence, from)?.sub(&form.value(from)?)?;
        let multiple = missing.div(&step.solution.value(from)?)?;
        form.add(step.solution.scaled(&multiple)?, vec![])?;
    }
    Ok(Chain::Solved { form, from })
}

pub fn solve(sequence: &mut Sequence) -> Result<Chain> {
    let mut operator = sequence.operator().to_vec();
    let growths = Growths::of(&operator)?;
    let (mut steps, mut from) = (vec![], sequence.regular_from());
    loop {
        // From here the recurrence runs both ways, so the terms are all zero or never stay so.
        let order = operator.len() - 1;
        for outer in [&operator[0], &operator[order]] {
            from = from.max(past_zeros_and_poles(outer)?);
        }
        let window = (from..from + order as i64).map(|n| after(&steps, sequence, n));
        if window
            .collect::<Result<Vec<_>>>()?
            .iter()
            .all(Scalar::is_zero)
        {
            return summed(&steps, sequence, from);
        }
        let factor = hypergeometric_solution(&operator, &growths)?;
        let Factor::Found(solution) = factor else {
            let untried = Untried {
                bases: growths.unsolved.iter().map(|p| expanded(p, "z")).collect(),
                has_other_singularities: matches!(factor, Factor::NotFound),
            };
            return Ok(Chain::Stuck { order, untried });
        };
        let step = Step::removing(solution)?;
        operator = step.quotient(&operator)?;
        from = (from + 1).max(step.regular_from()?);
        steps.push(step);
    }
}
