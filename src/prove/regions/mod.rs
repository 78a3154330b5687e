//! Equations on a region of several integer variables.
//!
//! `cover` cuts a region into pieces that facts show. A piece that is wide in every direction takes
//! an `induction`, on the part where `signs` are settled, with recurrences for its `wholes`. What
//! that leaves is thinner, down to lines, which are claims about n.

mod cover;
mod edges;

mod citations;
mod general;
mod goal;
mod induction;
mod recurrence;
pub mod shape;
mod signs;
mod wholes;

use super::Look;
use super::letters::{Point, bindings};
use super::prover::Prover;
use super::statement::searching;

use crate::checker::fault::{Cause, Fault, Result, Within, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::limits::{self, Limits};
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rules::context::Fact;

use goal::{Goal, Piece};
use signs::Condition;
pub use wholes::Knowledge;

/// How many points are tried before a proof is sought, and how many where there is none.
const FIRST_LOOK: usize = 60;
const LAST_LOOK: usize = 3000;
const ON_A_LINE: usize = 4;
/// The work allowed for a proof that is all but hopeless.
const HOPELESS_WORK: u64 = 400_000_000;

/// Why an equation was not shown.
pub enum Stop {
    /// The sides differ there, or one of them is undefined.
    FailsAt(Point),
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl Stop {
    /// For an equation that only serves another, about which its failure says nothing.
    fn into_fault(self) -> Fault {
        match self {
            Stop::Fault(fault) => fault,
            Stop::FailsAt(_) => Fault {
                cause: Cause::Unsettled,
                message: "an equation that the proof needs does not hold".into(),
            },
        }
    }
}

pub type Outcome<T> = std::result::Result<T, Stop>;

impl Prover {
    /// Stops at the first of the points where the equation is undefined, or else where it is false.
    fn look_at(&self, equation: &Equation, points: impl IntoIterator<Item = Point>) -> Outcome<()> {
        let mut first_failure = None;
        for point in points {
            match self.is_true_at_point(equation, &bindings(&point)) {
                Ok(true) => {}
                Ok(false) => first_failure = first_failure.or(Some(point)),
                Err(fault) if fault.is_mistake() => return Err(Stop::FailsAt(point)),
                Err(_) if first_failure.is_some() => break,
                Err(fault) => return Err(fault.into()),
            }
        }
        first_failure.map_or(Ok(()), |point| Err(Stop::FailsAt(point)))
    }

    /// Looks at the smallest points, as far as a little work goes.
    fn glance(&self, goal: &Goal, count: usize) -> Outcome<()> {
        self.glance_with(goal, count, Look::THOROUGH)
    }

    fn glance_with(&self, goal: &Goal, count: usize, Look(work): Look) -> Outcome<()> {
        let points = shape::points(&goal.region)?.take(count);
        match limits::with_allowance(2 * work, || self.look_at(&goal.equation, points)) {
            Err(Stop::Fault(_)) => Ok(()),
            outcome => outcome,
        }
    }

    /// Looks at the lines on which something in the claim changes sign, and then at more of the
    /// region.
    fn last_glance(&self, goal: &Goal, look: Look) -> Outcome<()> {
        let conditions = signs::conditions(&goal.equation.difference(), &Recurrences::new());
        let forms = conditions.iter().flatten().flat_map(Condition::forms);
        for form in forms.filter(signs::has_sign) {
            self.glance(
                &goal.on(&goal.region.with([form.times(-1), form]))?,
                ON_A_LINE,
            )?;
        }
        self.glance_with(goal, LAST_LOOK, look)
    }

    fn show_claim(&mut self, goal: &Goal) -> Outcome<()> {
        self.require_complete()?;
        let mut pieces = self.attempt(|prover| prover.on_wider_region(goal))?;
        if pieces.is_none() {
            pieces = self.attempt(|prover| prover.past_the_edges(goal))?;
        }
        let pieces = match pieces {
            Some(pieces) => pieces,
            None => self.cover(goal)?,
        };
        self.joined(goal, &pieces)?;
        Ok(())
    }

    /// Returns the step that shows an equation on its region.
    fn show_lemma(&mut self, goal: &Goal) -> Result<String> {
        let pieces = self.cover_more_general(goal)?;
        self.joined(goal, &pieces)
    }

    /// The step that shows what the pieces show together.
    fn joined(&mut self, goal: &Goal, pieces: &[Piece]) -> Result<String> {
        if let [Piece { of, .. }] = pieces
            && let Fact::OnRegion(fact) = self.context.fact(of)?
            && (&fact.equation, &fact.region) == (&goal.equation, &goal.region)
        {
            return Ok(of.clone());
        }
        let cases = pieces.iter().map(|piece| piece.case(&goal.region));
        self.add(Step::Cases {
            shows: goal.to_string(),
            cases: cases.collect::<Result<_>>()?,
        })
    }

    /// Proves a claim on a region, or finds a point where it is false. An error is bad input.
    pub fn settle_on_region(&mut self, limits: Limits, look: Look) -> Result<Outcome<()>> {
        let Claim::OnRegion(equation, inequalities) = &*self.context.claim else {
            fail!("expected a claim on a region")
        };
        let goal = limits.run(|| Goal::stated(equation, inequalities))?;
        require!(
            !limits.run(|| goal.region.is_empty())?,
            "no integers satisfy {}",
            joined(inequalities, ", ")
        );
        let outcome = limits.run(|| self.glance(&goal, FIRST_LOOK));
        let search = || {
            let allowance = if self.is_hopeless() {
                HOPELESS_WORK
            } else {
                u64::MAX
            };
            limits::with_allowance(allowance, || self.show_claim(&goal))
        };
        let mut outcome = outcome.and_then(|()| searching(limits, search));
        if let Err(Stop::Fault(_)) = outcome {
            outcome = match limits.run(|| self.last_glance(&goal, look)) {
                Err(Stop::FailsAt(point)) => Err(Stop::FailsAt(point)),
                _ => outcome,
            };
        }
        if let Err(Stop::FailsAt(point)) = &outcome {
            let values = point
                .iter()
                .map(|(name, value)| format!("{name} = {value}"));
            let place = format!("at {}", joined(&Vec::from_iter(values), ", "));
            limits
                .run(|| self.is_true_at_point(&goal.equation, &bindings(point)))
                .within(place)?;
        }
        Ok(outcome)
    }
}
