//! Decides one claim: looks for a counterexample, then for a proof, and hands the result to the
//! checker.

use std::ops::Range;

use super::Decision;
use super::certify::undecided;
use super::letters::Point;
use super::prover::Prover;
use super::regions::Stop;
use super::statement::{Statement, bounded, searching};
use crate::checker::fault::{Cause, Fault, Result, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::limits::{self, Limits};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::truth::Test;
use crate::checker::meaning::value::Terms;
use crate::checker::rules::counterexample;

use crate::checker::{Counterexample, Verdict};

/// How many indices are tried before a proof is sought. Most false claims fail among them.
const FIRST_LOOK: i64 = 16;
/// How many indices are tried, at most, where there is no proof.
const LAST_LOOK: i64 = 1_000_000;
/// The work allowed for something that would only add to an answer.
const OPTIONAL_WORK: u64 = 200_000_000;

/// The work for each round of a search for a counterexample.
#[derive(Clone, Copy)]
pub struct Look(pub(super) u64);

impl Look {
    pub const THOROUGH: Look = Look(OPTIONAL_WORK);

    pub fn at_most(work: u64) -> Look {
        Look(work.min(OPTIONAL_WORK))
    }
}

/// What the search has found. The checker has yet to agree.
enum Finding {
    Proof,
    /// The claim is a list of identities, for the checker to multiply out.
    Identity,
    Counterexample(Counterexample),
    /// The sides differ at this point of the claim's region.
    Failure(Point),
    /// A counterexample, and a proof that the claim holds from this index on.
    Exceptions(Counterexample, i64),
    /// The claim fits a list up to this index.
    Fit(i64),
    /// Nothing, for this reason.
    Nothing(String),
}

/// The end of a long look at the terms.
enum Seen {
    Fails(Counterexample),
    /// This many indices were tried.
    Agrees(i64),
}

/// Whether a fault means that the statement itself is wrong, wherever it was met.
fn is_bad_input(fault: &Fault) -> bool {
    fault.is_mistake() || fault.cause == Cause::Imprecise
}

impl Prover {
    /// The first index of the claim, or the exponent 0.
    fn first_index(&self) -> i64 {
        match self.context.claim.scope() {
            Scope::From(first) => first,
            Scope::Series | Scope::Region => 0,
        }
    }

    /// An index at which the claim is undefined is an error.
    fn failure_among(&self, indices: Range<i64>) -> Result<Option<Counterexample>> {
        match &*self.context.claim {
            Claim::Equation(equation) => self.sampled(equation, |sequences, equation| {
                Test::of_equation(sequences, equation).failure_among(indices.clone())
            }),
            claim => Test::of_claim(&self.context.sequences, claim)?.failure_among(indices),
        }
    }

    fn failure_below(&self, end: i64) -> Result<Option<Counterexample>> {
        self.failure_among(i64::MIN..end)
    }

    fn is_true_at(&self, n: i64) -> Result<bool> {
        Ok(self.failure_among(n..n + 1)?.is_none())
    }

    /// A claim like sqrt(r^2) = r has a value at the sample, but none as a function of r.
    fn require_meaning_in_general(&self) -> Result<()> {
        let test = Test::of_claim(&self.context.sequences, &self.context.claim)?;
        match limits::with_allowance(OPTIONAL_WORK, || test.failure_below(self.first_index() + 1)) {
            Err(fault) if fault.is_mistake() => Err(fault),
            _ => Ok(()),
        }
    }

    /// Looks at the first indices, and at all those where the claim might be undefined.
    fn first_look(&self, Look(work): Look) -> Result<Option<Counterexample>> {
        let Scope::From(from) = self.context.claim.scope() else {
            return self.failure_below(FIRST_LOOK);
        };
        let domain = Domain::new(&self.context.sequences);
        let sides = self.context.claim.sides();
        let defined_from = sides.iter().map(|side| domain.defined_from(side));
        let doubtful_below = defined_from.collect::<Result<Vec<_>>>().unwrap_or_default();
        let end = doubtful_below.into_iter().fold(from + FIRST_LOOK, i64::max);

        let mut first = None;
        for n in from..end {
            let has_seen_enough = first.is_some() || n > from + 2;
            let allowance = if has_seen_enough { work } else { u64::MAX };
            match limits::with_allowance(allowance, || self.failure_among(n..n + 1)) {
                Err(fault) if fault.cause == Cause::Limit && has_seen_enough => break,
                failure => first = first.or(failure?),
            }
        }
        Ok(first)
    }

    /// Compares the claim with a list of terms, as far as that goes.
    fn against_list(&self) -> Result<Finding> {
        let (claim, first) = (&self.context.claim, self.first_index());
        if claim.sides().iter().all(|side| side.sequences().is_empty()) && claim.varies() {
            // The list never runs out on such a claim.
            return match self.failure_below(first + FIRST_LOOK)? {
                Some(counterexample) => Ok(Finding::Counterexample(counterexample)),
                None => self.require_complete().map(|()| Finding::Proof),
            };
        }
        Ok(
            match counterexample::compare_with_list(&self.context, first)? {
                counterexample::Comparison::FitsThrough(last) => Finding::Fit(last),
                counterexample::Comparison::Fails(failure) => Finding::Counterexample(failure),
            },
        )
    }

    /// Proves the claim, or finds where it fails and from where it holds.
    fn settle(&mut self) -> Result<Finding> {
        self.require_complete()?;
        let claim = self.context.claim.clone();
        match &*claim {
            Claim::Equation(equation) if equation.is_series() => self.settle_series(equation),
            Claim::Equation(equation) => self.settle_terms(equation),
            Claim::Integer(value, _) => {
                self.show_integer(value, self.first_index())?;
                Ok(Finding::Proof)
            }
            Claim::System(..) | Claim::OnRegion(..) => {
                fail!("only one equation can be proved at a time")
            }
        }
    }

    fn settle_series(&mut self, equation: &Equation) -> Result<Finding> {
        let plan = self.plan_series(equation)?;
        let failure = self.failure_below(plan.end)?;
        self.record(plan.step, equation.clone());
        Ok(failure.map_or(Finding::Proof, Finding::Counterexample))
    }

    fn settle_terms(&mut self, equation: &Equation) -> Result<Finding> {
        let before = self.clone();
        let plan = match self.plan_induction(equation) {
            Ok(plan) => plan,
            Err(fault) if fault.is_refusal() => return Err(fault),
            Err(fault) => {
                *self = before;
                let shown = self.attempt(|prover| prover.show_jointly(equation))?;
                return shown.map(|()| Finding::Proof).ok_or(fault);
            }
        };
        let Some(counterexample) = self.failure_below(plan.end)? else {
            self.conclude(equation, plan);
            return Ok(Finding::Proof);
        };
        let mut from = plan.end;
        while from > counterexample.n && self.is_true_at(from - 1).unwrap_or(false) {
            from -= 1;
        }
        if from > plan.regular {
            return Ok(Finding::Counterexample(counterexample));
        }
        self.conclude(&equation.clone().starting_at(from), plan);
        Ok(Finding::Exceptions(counterexample, from))
    }

    /// A proof that turns out hard waits for a longer look at the terms, which may make it
    /// needless.
    fn settle_or_refute(&mut self, look: Look) -> Result<Finding> {
        let fresh = self.clone();
        match limits::with_allowance(4 * look.0, || self.settle()) {
            Err(fault) if fault.cause == Cause::Limit && !fresh.is_hopeless() => *self = fresh,
            finding => return finding,
        }
        match self.last_look(look)? {
            Seen::Fails(counterexample) => Ok(Finding::Counterexample(counterexample)),
            Seen::Agrees(_) => self.settle(),
        }
    }

    /// The claim is refuted already. Whether it holds later is worth much work only if it seems to.
    fn settle_later_indices(&mut self) -> Result<Finding> {
        let (Claim::Equation(_), Scope::From(from)) =
            (&*self.context.claim, self.context.claim.scope())
        else {
            fail!("there is nothing to add to the counterexample")
        };
        let later = from + FIRST_LOOK;
        let seems_to_recover = self.is_true_at(later)? && self.is_true_at(later + 1)?;
        let allowance = if seems_to_recover {
            u64::MAX
        } else {
            OPTIONAL_WORK / 4
        };
        limits::with_allowance(allowance, || self.settle())
    }

    /// With no proof, looks further for a counterexample.
    fn last_look(&self, Look(work): Look) -> Result<Seen> {
        let from = self.first_index();
        let mut agreed = 0;
        while agreed < LAST_LOOK && self.context.claim.varies() {
            let count = (agreed + agreed / 2).clamp(FIRST_LOOK, LAST_LOOK);
            // The first round takes in the negative exponents of a series too.
            let first = if agreed == 0 { i64::MIN } else { from + agreed };
            match limits::with_allowance(work, || self.failure_among(first..from + count)) {
                Ok(Some(counterexample)) => return Ok(Seen::Fails(counterexample)),
                Ok(None) => agreed = count,
                Err(fault) if is_bad_input(&fault) => return Err(fault),
                Err(_) => break,
            }
        }
        Ok(Seen::Agrees(agreed))
    }

    /// An error is bad input.
    fn investigate(&mut self, limits: Limits, look: Look) -> Result<Finding> {
        if self.context.claim.scope() == Scope::Region {
            let fresh = self.clone();
            return Ok(match self.settle_on_region(limits, look)? {
                Ok(()) => Finding::Proof,
                Err(Stop::FailsAt(point)) => Finding::Failure(point),
                Err(Stop::Fault(fault)) => Finding::Nothing(limits.run(|| fresh.reason(fault))),
            });
        }
        if self.context.sequences.has_list() {
            return match limits.run(|| self.against_list()) {
                Err(fault) if !is_bad_input(&fault) => Ok(Finding::Nothing(fault.message)),
                finding => finding,
            };
        }
        if matches!(*self.context.claim, Claim::System(..)) {
            return Ok(Finding::Identity);
        }
        if self.sample.is_some() {
            limits.run(|| self.require_meaning_in_general())?;
        }
        if let Some(counterexample) = limits.run(|| self.first_look(look))? {
            let later = searching(limits, || self.settle_later_indices());
            return Ok(later.unwrap_or(Finding::Counterexample(counterexample)));
        }
        let fresh = self.clone();
        let fault = match searching(limits, || self.settle_or_refute(look)) {
            Ok(finding) => return Ok(finding),
            Err(fault) if fault.cause == Cause::Timeout => {
                return Ok(Finding::Nothing(fault.message));
            }
            Err(fault) => fault,
        };
        *self = fresh;
        let reason = limits.run(|| self.reason(fault));
        Ok(match limits.run(|| self.last_look(look))? {
            Seen::Fails(counterexample) => Finding::Counterexample(counterexample),
            Seen::Agrees(0) => Finding::Nothing(reason),
            Seen::Agrees(count) => {
                Finding::Nothing(format!("{reason}; the first {count} terms agree"))
            }
        })
    }

    /// The name of a class says more than the place at which the search happened to stop.
    fn reason(&self, fault: Fault) -> String {
        match fault.cause {
            Cause::Timeout => fault.message,
            _ => self.class_beyond_proof().unwrap_or(fault.message),
        }
    }
}

impl Statement {
    fn closing(&self, Counterexample { n, left, right, .. }: Counterexample) -> Result<Step> {
        if self.parameters().is_empty() {
            return Ok(Step::Counterexample { n, left, right });
        }
        self.refutation_at(&Point::from([("n".to_string(), n)]))
    }

    fn decide(&self, limits: Limits, look: Look) -> Result<Decision> {
        let mut prover = Prover::new(self, limits)?;
        let finding = prover.investigate(limits, look)?;
        // The checker computes the terms again, so the prover's are let go first.
        let mut steps = prover.into_steps();
        let refuted_by = |step: Result<Step>| match step {
            Ok(step) => self.certify(Verdict::Refuted, None, vec![step], limits),
            Err(fault) => self.undecided(fault.message),
        };
        Ok(match finding {
            Finding::Nothing(reason) => self.undecided(reason),
            Finding::Proof => self.certify(Verdict::Proved, None, steps, limits),
            Finding::Identity => self.certify(Verdict::Proved, None, vec![Step::Identity], limits),
            Finding::Fit(through) => self.certify(
                Verdict::Consistent,
                None,
                vec![Step::Fits { through }],
                limits,
            ),
            Finding::Failure(point) => refuted_by(limits.run(|| self.refutation_at(&point))),
            Finding::Counterexample(counterexample) => {
                refuted_by(limits.run(|| self.closing(counterexample)))
            }
            Finding::Exceptions(counterexample, from) => {
                let last = limits.run(|| self.closing(counterexample));
                steps.extend(last.iter().cloned());
                let decision = self.certify(Verdict::Refuted, Some(from), steps, limits);
                // The counterexample stands even if the proof for later indices is past a limit.
                if decision.theorem().is_some() {
                    decision
                } else {
                    refuted_by(last)
                }
            }
        })
    }
}

/// Decides a claim on its range. An error is a mistake in the statement, or a statement past a
/// limit.
pub fn decide(given: &[Equation], claim: &Claim, limits: Limits) -> Result<Decision> {
    decide_with(given, claim, limits, Look::THOROUGH)
}

pub fn decide_with(
    given: &[Equation],
    claim: &Claim,
    limits: Limits,
    look: Look,
) -> Result<Decision> {
    let limits = bounded(limits);
    let statement = limits.run(|| Statement::new(given, claim));
    match statement.and_then(|statement| statement.decide(limits, look)) {
        Err(fault) if matches!(fault.cause, Cause::Timeout | Cause::Unsettled) => {
            Ok(undecided(given, Some(claim), fault.message))
        }
        decision => decision,
    }
}
