//! The search, modulo one prime, for the order and degree of an equation.

use std::collections::VecDeque;
use std::ops::Range;

use super::evidence::Evidence;
use super::form::{Form, Shape, Solution};
use super::relation::Relation;
use super::support::{self, Standard, Support};
use crate::algebra::error::Budget;
use crate::algebra::modular::field::Field;
use crate::algebra::share::Threads;

/// A first search takes from this many terms to four times as many, and each later one four times
/// more.
const FIRST_STAGE: usize = 40;
/// Orders up to this never count as high.
const LOW_ORDERS: usize = 12;
/// The extra equations that keep a solution unique when only some of the terms are used.
pub(super) const MARGIN: usize = 8;
/// A lower order is sought on at least this many of the given terms.
const DESCENT_TERMS: usize = 512;
/// The cycles that a step of the descent may take, beyond some multiple of those that the search's
/// answer took.
const DESCENT_CYCLES: u64 = 3_000_000_000;
/// The cycles that one problem may take, outside the search proper.
const PROBLEM_CYCLES: u64 = 12_000_000_000;

/// Cheaper problems are not worth another thread, and dearer ones use every thread by themselves.
const PARALLEL_CYCLES: Range<u64> = 40_000..1_000_000_000;
/// Problems solved at once, which bounds the memory.
const MAX_BATCH: usize = 8;

/// At least `count` terms.
pub(super) fn continuation(
    field: Field,
    terms: &[u64],
    relation: &Relation<u64>,
    count: usize,
) -> Option<Vec<u64>> {
    let continued = [
        terms,
        &relation.predict(field, terms, count.saturating_sub(terms.len())),
    ]
    .concat();
    (continued.len() >= count).then_some(continued)
}

pub(super) struct Hit {
    pub(super) solution: Solution,
    /// The equation that the given terms determine, where `solution` was derived from it.
    pub(super) witness: Option<Solution>,
    pub(super) evidence: Evidence,
    /// The position from which every equation holds.
    pub(super) settled: usize,
}

impl Hit {
    /// The unknowns that the given terms had to determine.
    pub(super) fn size(&self) -> usize {
        self.witness
            .as_ref()
            .unwrap_or(&self.solution)
            .shape
            .needed()
    }
}

pub(super) struct Search<'a> {
    pub(super) field: Field,
    pub(super) terms: &'a [u64],
    pub(super) form: Form,
    pub(super) max_order: usize,
    /// Whether the user named `max_order`, so that it must be reached.
    pub(super) reach_max_order: bool,
    /// The greatest degree for each order.
    pub(super) max_degree: &'a dyn Fn(usize) -> usize,
    /// The most terms that an equation is sought from. It is judged on all of them.
    pub(super) max_terms: usize,
    pub(super) standard: Standard,
    pub(super) budget: Budget,
    /// Processor cycles left, as `Shape::cost` counts them.
    pub(super) cycles: u64,
    /// Whether to try the orders above twice the square root of the terms, which cost the most, or
    /// those up to it.
    pub(super) high_orders: bool,
    pub(super) findings: Findings,
}

/// What a search learns short of an equation.
#[derive(Default)]
pub(super) struct Findings {
    /// Orders and degrees with no solution.
    pub(super) ruled_out: Vec<(usize, usize)>,
    /// The latest term seen to break a pattern.
    pub(super) break_position: Option<usize>,
    /// Whether a problem was left out for its cost.
    pub(super) cut_short: bool,
    /// Whether an equation fitted no better than chance would have it.
    pub(super) by_chance: bool,
}

impl Search<'_> {
    pub(super) fn run(&mut self) -> Option<Hit> {
        if self.form == Form::Quotient {
            return self.rational();
        }
        let mut stages = vec![self.terms.len().min(self.max_terms)];
        while stages[0] >= 4 * FIRST_STAGE {
            stages.insert(0, stages[0] / 4);
        }
        let last = stages[stages.len() - 1];
        let hit = stages
            .into_iter()
            .find_map(|count| self.ladder(count, count == last))?;
        // A polynomial of least degree that fits is irreducible, but an operator may have a right
        // factor.
        Some(if self.form == Form::Powers {
            hit
        } else {
            self.descend(hit)
        })
    }

    /// The greatest problem of this order that `count` terms can decide.
    fn rung(&self, order: usize, count: usize) -> Option<Shape> {
        let widest = Shape::widest(self.form, order, count, self.standard.required())?;
        let degree = widest.degree.min((self.max_degree)(order));
        (order <= self.max_order).then_some(Shape { degree, ..widest })
    }

    fn affordable(&mut self, shape: Shape) -> bool {
        let affordable = shape.cost() <= PROBLEM_CYCLES.saturating_mul(self.budget.scale.into());
        self.findings.cut_short |= !affordable;
        affordable
    }

    /// The problems to solve on `count` terms, each with the order of the one before.
    ///
    /// An order is skipped if the next allows the same degree, or once cycles run short.
    fn rungs(&mut self, count: usize, last_stage: bool) -> Vec<(usize, Shape)> {
        let allowance = if last_stage {
            self.cycles
        } else {
            self.cycles / 2
        };
        // With constant coefficients, only a recurrence or an ODE in d/dx can have a solution of
        // interest.
        let constant =
            !matches!(self.form, Form::Powers | Form::Euler) || self.standard.required() == 0;
        let low = LOW_ORDERS.max(2 * count.isqrt());
        let (mut below, end) = if self.high_orders {
            (low, count)
        } else {
            (0, low)
        };
        let (mut spent, mut rungs) = (0, vec![]);
        for order in below + 1..=end {
            let useful = |order| {
                self.rung(order, count)
                    .filter(|shape| shape.degree > 0 || constant)
            };
            let (Some(shape), next) = (useful(order), useful(order + 1)) else {
                break;
            };
            let corner = next.is_none_or(|next| next.degree < shape.degree)
                || order.is_power_of_two()
                || order == low;
            if !corner || spent > allowance / 2 && order < below + below / 3 && next.is_some() {
                continue;
            }
            let demanded = last_stage && self.reach_max_order && next.is_none();
            if (demanded || shape.cost() <= allowance.saturating_sub(spent))
                && self.affordable(shape)
            {
                rungs.push((below, shape));
                (spent, below) = (spent + shape.cost(), order);
            } else {
                self.findings.cut_short |= last_stage;
            }
        }
        self.cycles = self.cycles.saturating_sub(spent);
        rungs
    }

    /// Climbs through the orders. Threads only solve rungs ahead of time, so the result does not
    /// depend on them.
    fn ladder(&mut self, count: usize, last_stage: bool) -> Option<Hit> {
        let (rungs, field, terms) = (self.rungs(count, last_stage), self.field, self.terms);
        let mut ahead = VecDeque::new();
        for (index, &(mut below, shape)) in rungs.iter().enumerate() {
            self.budget.on_time().ok()?;
            if ahead.is_empty() {
                let batch = if PARALLEL_CYCLES.contains(&shape.cost()) {
                    rayon::current_num_threads().min(MAX_BATCH)
                } else {
                    1
                };
                let (batch, solve) = (
                    &rungs[index..rungs.len().min(index + batch)],
                    |(_, shape): &(_, Shape)| shape.solve(field, terms),
                );
                ahead = Threads::all_if(batch.len() > 1).map(batch, solve).into();
            }
            let Some(mut solution) = ahead.pop_front().flatten() else {
                self.findings.ruled_out.push((shape.order, shape.degree));
                continue;
            };
            // Bisects among the orders that were skipped.
            while below + 1 < solution.shape.order {
                let middle = (below + solution.shape.order) / 2;
                match self
                    .rung(middle, count)
                    .and_then(|shape| shape.solve(field, terms))
                {
                    Some(lower) => solution = lower,
                    None => below = middle,
                }
            }
            if let Some(hit) = self.judge(solution) {
                return Some(hit);
            }
        }
        None
    }

    pub(super) fn attempt(&mut self, shape: Shape) -> Option<Hit> {
        self.judge(shape.solve(self.field, self.terms)?)
    }

    fn judge(&mut self, solution: Solution) -> Option<Hit> {
        // A large equation is dear to test on every term, and most that fail do so on the terms
        // that they came from.
        let (own, large) = (
            &self.terms[..solution.shape.count],
            solution.shape.needed() > FIRST_STAGE * 4,
        );
        let vacuous = || {
            matches!(
                support::judge(self.field, own, &solution, self.standard),
                Support::Vacuous | Support::BreaksAt(_)
            )
        };
        if large && self.form != Form::Quotient && 4 * own.len() <= self.terms.len() && vacuous() {
            return None;
        }
        match support::judge(self.field, self.terms, &solution, self.standard) {
            Support::Enough { evidence, settled } => {
                return Some(Hit {
                    solution,
                    witness: None,
                    evidence,
                    settled,
                });
            }
            Support::BreaksAt(position) => {
                self.findings.break_position = self.findings.break_position.max(Some(position))
            }
            Support::ByChance => self.findings.by_chance = true,
            Support::Vacuous => {}
        }
        None
    }

    /// Lowers the order as far as it goes.
    ///
    /// The minimal operator often has more unknowns than there are terms, while its left multiples
    /// have far lower degree and fit. The one found continues the terms modulo p, and the minimal
    /// one, which is the greatest common right divisor of them all, is read off the longer list.
    fn descend(&self, hit: Hit) -> Hit {
        let mut lowest: Option<Solution> = None;
        let settled = hit.settled;
        loop {
            let current = &lowest.as_ref().unwrap_or(&hit.solution).relation;
            let order = current.order() - 1;
            let solve = |search: &Search, order: usize, degree: usize| {
                let form = if search.form == Form::Shifts {
                    Form::Shifts
                } else {
                    Form::Euler
                };
                let needed = (order + 1) * (degree + 1) + order + MARGIN;
                let count = needed.max(search.terms.len().min(DESCENT_TERMS));
                let shape = Shape {
                    form,
                    order,
                    degree: degree + (count - needed) / (order + 1),
                    count,
                };
                let useful = order > 0
                    && shape.cost()
                        <= DESCENT_CYCLES.saturating_mul(search.budget.scale.into())
                            + 30 * hit.solution.shape.cost();
                let terms = useful.then(|| {
                    continuation(search.field, search.terms, &hit.solution.relation, count)
                })??;
                shape
                    .solve(search.field, &terms)
                    .filter(|solution| solution.relation.order() > 0)
            };
            // Two operators of one order and degree combine to one of lower order and twice the
            // degree.
            let Some(next) = solve(self, order, 2 * current.degree() + 2 + settled) else {
                break;
            };
            // The multiples of an operator span one more dimension for each order above its own.
            let degree = next.others.iter().sum::<usize>() + next.shape.degree + next.others.len();
            let jump = (!next.others.is_empty())
                .then(|| solve(self, order.saturating_sub(next.others.len()), degree));
            let next = jump.flatten().unwrap_or(next);
            let fit = next.relation.fit(self.field, self.terms, 0);
            let stalls = fit
                .last_free
                .is_some_and(|free| self.terms.len() - free <= self.standard.required());
            if fit.settled() > settled
                || stalls
                || next.relation.degree() > (self.max_degree)(next.relation.order())
            {
                break;
            }
            lowest = Some(next);
        }
        let Some(solution) = lowest else { return hit };
        match support::judge(self.field, self.terms, &solution, self.standard) {
            Support::Enough { evidence, settled } if solution.shape.count <= self.terms.len() => {
                Hit {
                    solution,
                    witness: None,
                    evidence,
                    settled,
                }
            }
            _ => Hit {
                solution,
                witness: Some(hit.solution),
                ..hit
            },
        }
    }
}
