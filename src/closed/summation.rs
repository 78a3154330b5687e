//! Indefinite sums: Gosper's equation with room for a remainder, and summation by parts.

use super::form::{Form, Sum};
use super::function::{degree, lowest, one, part, past_poles, poly_degree, shifted};
use super::places::{Class, places};
use super::solve::{Solution, rational_solution};
use super::term::Term;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::fault::{Result, fail};

/// The greatest degree of a denominator that is easy to read.
const SHORT_DENOMINATOR: i64 = 4;

/// The summands that have had no sum in closed form so far. Later ones are written by these where
/// they can be, so that equal sums are seen to be equal.
#[derive(Default)]
pub struct Summation {
    remainders: Vec<Term>,
}

/// A term, as `antidifference(n) - antidifference(n - 1)` plus multiples of remainders.
struct Reduced {
    antidifference: Term,
    remainders: Vec<(Fraction, Term)>,
}

/// Without its constant factor.
pub fn bare(coefficient: &Fraction) -> Fraction {
    part(coefficient, |factor, _| poly_degree(factor) > 0)
}

/// The poles that a remainder may have.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Poles {
    Linear,
    Any,
}

/// The coefficients that a remainder of this term may have, the most natural first.
fn usual_remainders(term: &Term, allowed: Poles) -> Result<Vec<Fraction>> {
    let below = part(&bare(&term.coefficient), |_, exponent| exponent < 0);
    let ratio = term.kernel.ratio()?;
    let mut remainders = vec![];
    // Catalan numbers are summed as they are, and not by way of the central binomials.
    if !term.kernel.classes.is_empty() && degree(&below) == -1 {
        remainders.push(below.clone());
    }
    remainders.push(one());
    let [poles] = places([&below])?;
    let is_allowed = |class: &Class| class.degree == 1 || allowed == Poles::Any;
    for (class, shifts) in poles.into_iter().filter(|(class, _)| is_allowed(class)) {
        let in_kernel = term.kernel.classes.get(&class).map_or(0, |e| e.abs());
        let deepest = shifts.values().map(|exponent| -exponent).max().unwrap_or(0);
        for shift in [-1, 0] {
            for exponent in 1..=deepest + in_kernel {
                let pole = bare(&class.shifted(shift)?).pow(-exponent)?;
                for power in 0..class.degree {
                    remainders.push(Fraction::variable().pow(power)?.mul(&pole)?);
                }
            }
        }
    }
    let above = part(&ratio, |_, exponent| exponent > 0);
    for power in 1..=degree(&above).max(degree(&above) - degree(&ratio)) {
        remainders.push(Fraction::variable().pow(power)?);
    }
    remainders.extend((allowed == Poles::Any).then(|| bare(&term.coefficient)));
    // Every sum starts at 1.
    remainders.retain(|remainder| past_poles(remainder).is_ok_and(|past| past <= 1));
    Ok(remainders)
}

/// Whether one sum of this term reads better than several of standard summands. Those of rational
/// functions are harmonic numbers and their kin, which are worth having.
fn is_best_left_whole(term: &Term) -> Result<bool> {
    let below = part(&term.coefficient, |_, exponent| exponent < 0);
    let is_short = -degree(&below) <= SHORT_DENOMINATOR;
    Ok(!term.kernel.classes.is_empty() && is_short && past_poles(&below)? <= 1)
}

impl Summation {
    /// Each further remainder makes the equation larger, so the fewest are tried first.
    fn reduce(&mut self, term: &Term) -> Result<Reduced> {
        if let Some(reduced) = self.reduce_by(term, vec![])? {
            return Ok(reduced);
        }
        let mut best = self.reduce_by(term, usual_remainders(term, Poles::Linear)?)?;
        if best.is_none() {
            best = self.reduce_by(term, usual_remainders(term, Poles::Any)?)?;
        }
        let is_scattered = best
            .as_ref()
            .is_some_and(|reduced| reduced.remainders.len() > 1);
        if is_scattered && is_best_left_whole(term)? {
            best = self.reduce_by(term, vec![bare(&term.coefficient)])?;
        }
        let Some(reduced) = best else {
            fail!("a summand has a pole that could not be moved out of its range")
        };
        for (_, remainder) in &reduced.remainders {
            if !self.remainders.contains(remainder) {
                self.remainders.push(remainder.clone());
            }
        }
        Ok(reduced)
    }

    /// With the known remainders, and these.
    fn reduce_by(&self, term: &Term, more: Vec<Fraction>) -> Result<Option<Reduced>> {
        let known = self
            .remainders
            .iter()
            .filter(|known| known.kernel == term.kernel);
        let mut rights = Vec::from_iter(known.map(|known| known.coefficient.clone()));
        rights.extend(more);
        rights.push(term.coefficient.clone());

        // The equation y(n) - y(n - 1)/ratio(n - 1) = right(n), at n + 1.
        let operator = [term.kernel.ratio()?.inverse()?.negated(), one()];
        let moved = rights.iter().map(|right| shifted(right, 1));
        let solution = rational_solution(&operator, &moved.collect::<Result<Vec<_>>>()?)?;
        let Some(Solution { function, weights }) = solution else {
            return Ok(None);
        };
        rights.pop();
        let used = weights
            .into_iter()
            .zip(rights)
            .filter(|(weight, _)| !weight.is_zero());
        let remainders =
            used.map(|(weight, right)| (weight.negated(), term.with_coefficient(right)));
        Ok(Some(Reduced {
            antidifference: term.with_coefficient(lowest(function.negated())?),
            remainders: remainders.collect(),
        }))
    }

    /// A form whose value at n, minus that at n - 1, is this one's. No part has more than one sum.
    pub fn of(&mut self, mut pending: Form) -> Result<Form> {
        let mut total = Form::default();
        while let Some((term, sums)) = pending.take_deepest() {
            let inner = sums.first().map_or(&[][..], |sum| &sum.summands);
            let Reduced {
                antidifference,
                remainders,
            } = self.reduce(&term)?;
            for (weight, remainder) in remainders {
                total.add(weight.into(), Sum::of(&[&[remainder], inner].concat()))?;
            }
            if let Some((outermost, deeper)) = inner.split_first() {
                let by_parts = antidifference.previous()?.times(outermost)?;
                pending.add(by_parts.scaled(&one().negated())?, Sum::of(deeper))?;
            }
            total.add(antidifference, sums)?;
        }
        Ok(total)
    }
}
