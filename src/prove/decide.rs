//! Decides one claim: looks for a counterexample, then for a proof, and hands the result to the
//! checker.

use super::prover::{Prover, has_passed};
use super::{Conclusion, Decision};
use crate::checker::certificate::{Certificate, Step};
use crate::checker::domain::Domain;
use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Cause, Fault, Result, fail};
use crate::checker::limits::{self, Limits};
use crate::checker::print::joined;
use crate::checker::rules::Context;
use crate::checker::{Counterexample, Verdict, check, parse};
use crate::write::certificate;

/// How many indices are tried before a proof is sought. Most false claims fail among them.
const FIRST_LOOK: i64 = 16;
/// How many indices are tried, at most, where there is no proof.
const LAST_LOOK: i64 = 1_000_000;
/// A claim about a list of terms is expected to use them up by this many times the last listed
/// index.
const LIST_REACH: i64 = 8;
/// The work allowed for something that would only add to an answer.
const OPTIONAL_WORK: u64 = 200_000_000;
/// A claim longer than this is not repeated in the step that shows it.
const LONGEST_REPEAT: usize = 2000;

/// What the search has found. The checker has yet to agree.
enum Finding {
    Proof,
    Refutation(Counterexample, Option<i64>),
    Fit(i64),
}

/// Runs a search, which tries more than the checker will have to confirm.
pub fn searching<T>(mut limits: Limits, search: impl FnOnce() -> T) -> T {
    limits.scale = limits.scale.saturating_mul(2);
    limits.run(search)
}

pub fn undecided(given: &[Equation], claim: Option<&Claim>, reason: String) -> Decision {
    let (given, claim) = (joined(given, "; "), claim.map(Claim::to_string));
    Decision {
        conclusion: Conclusion::Undecided {
            given,
            claim,
            reason,
        },
        found: None,
    }
}

/// The statement as the checker will read it from a certificate.
pub fn reread(given: &[Equation], claim: &Claim) -> Result<(Vec<Equation>, Claim)> {
    Ok((
        parse::given(&joined(given, "; "))?,
        parse::claim(&claim.to_string())?,
    ))
}

/// Where a look at a claim resumes. The first look takes in the negative exponents of a series too.
fn resuming(from: i64, checked: i64) -> i64 {
    if checked == 0 {
        i64::MIN
    } else {
        from + checked
    }
}

/// Whether a fault means that the statement itself is wrong, wherever it was met.
fn is_bad_input(fault: &Fault) -> bool {
    matches!(fault.cause, Cause::Invalid | Cause::Imprecise)
}

impl Prover {
    /// Writes the certificate and has the checker read it.
    pub fn certify(
        &mut self,
        given: &[Equation],
        claim: &Claim,
        verdict: Verdict,
        holds_from: Option<i64>,
        limits: Limits,
    ) -> Decision {
        let (text, mut proof) = (claim.to_string(), std::mem::take(&mut self.steps));
        if let Some(
            Step::Closure { shows, .. }
            | Step::Induction { shows, .. }
            | Step::Uniqueness { shows, .. }
            | Step::OrderBound { shows, .. },
        ) = proof.last_mut()
            && text.len() > LONGEST_REPEAT
            && shows.starts_with(&text)
        {
            *shows = "the claim".into();
        }
        let text = certificate::text(&Certificate {
            version: 1,
            given: joined(given, "; "),
            claim: text,
            verdict,
            holds_from,
            proof,
        });
        match check(&text, limits) {
            Ok(theorem) => Decision {
                conclusion: Conclusion::Certified {
                    theorem: Box::new(theorem),
                    certificate: text,
                },
                found: None,
            },
            Err(rejection) => undecided(
                given,
                Some(claim),
                format!("the checker did not accept the argument that was found: {rejection}"),
            ),
        }
    }

    /// Whether the claim holds at one index. An index at which it is undefined is an error.
    fn is_true_at(&mut self, n: i64) -> Result<bool> {
        Ok(self
            .context
            .failure_among(&self.context.claim.clone(), n..n + 1)?
            .is_none())
    }

    /// Looks at the first indices, and at all those where the claim might be undefined.
    fn first_look(&mut self) -> Result<Option<Counterexample>> {
        let claim = self.context.claim.clone();
        let Some(from) = claim.from() else {
            return self.context.first_failure(&claim, FIRST_LOOK);
        };
        let sides = Expr::Add(claim.sides().into_iter().cloned().collect());
        let doubtful = Domain::new(&mut self.context.sequences, from)
            .defined(&sides)
            .unwrap_or(from);
        let mut first = None;
        for n in from..doubtful.max(from + FIRST_LOOK) {
            match self.context.failure_among(&claim, n..n + 1) {
                Err(fault)
                    if fault.cause == Cause::Limit
                        && (first.is_some() || n > from + 2)
                        && !self.is_late() =>
                {
                    break;
                }
                failure => first = first.or(failure?),
            }
        }
        Ok(first)
    }

    /// Compares the claim with a list of terms, as far as that goes.
    fn against_list(&mut self) -> Result<Finding> {
        let claim = self.context.claim.clone();
        let from = claim.from().unwrap_or(0);
        let listed = self
            .context
            .sequences
            .0
            .values()
            .filter_map(|sequence| sequence.definition.initial.keys().last().copied());
        let is_constant = match &claim {
            Claim::Equation(equation) => {
                !equation.is_series() && !equation.difference().mentions("n")
            }
            _ => false,
        };
        for n in from..=from.max(listed.max().unwrap_or(0)) * LIST_REACH + FIRST_LOOK {
            match self
                .context
                .failure_among(&claim, resuming(from, n - from)..n + 1)
            {
                Ok(Some(counterexample)) => return Ok(Finding::Refutation(counterexample, None)),
                Ok(None) if is_constant => return Ok(Finding::Fit(n)),
                Ok(None) => {}
                Err(fault) if fault.cause == Cause::Unlisted && n > from => {
                    return Ok(Finding::Fit(n - 1));
                }
                Err(fault) => return Err(fault),
            }
        }
        fail!(
            Unsettled,
            "a sequence in the given is only a list of terms, so nothing can be proved for all n"
        )
    }

    /// Proves the claim, or finds where it fails and from where it holds.
    fn settle(&mut self) -> Result<Finding> {
        self.require_complete()?;
        let claim = self.context.claim.clone();
        let equation = match &claim {
            Claim::Equation(equation) => equation,
            Claim::Integer(value, from) => {
                return self
                    .show_integer(value, from.unwrap_or(0))
                    .map(|_| Finding::Proof);
            }
            Claim::System(..) => fail!("only one equation can be proved at a time"),
        };
        if equation.is_series() {
            let plan = self.plan_series(equation)?;
            let failure = self.context.first_failure(&claim, plan.end)?;
            self.record(plan.step, equation.clone());
            return Ok(failure.map_or(Finding::Proof, |counterexample| {
                Finding::Refutation(counterexample, None)
            }));
        }
        let plan = self.plan_induction(equation)?;
        let Some(counterexample) = self.context.first_failure(&claim, plan.end)? else {
            self.conclude(equation, plan);
            return Ok(Finding::Proof);
        };
        let mut from = plan.end;
        while from > counterexample.n && self.is_true_at(from - 1).unwrap_or(false) {
            from -= 1;
        }
        let holds_from = (from <= plan.regular).then_some(from);
        self.conclude(
            &Equation {
                from: holds_from,
                ..equation.clone()
            },
            plan,
        );
        Ok(Finding::Refutation(counterexample, holds_from))
    }

    /// A proof that turns out hard waits for a longer look at the terms, which may make it
    /// needless.
    fn settle_or_refute(&mut self) -> Result<Finding> {
        let fresh = self.clone();
        match limits::with_allowance(4 * OPTIONAL_WORK, || self.settle()) {
            Err(fault) if fault.cause == Cause::Limit && !self.is_late() => *self = fresh,
            finding => return finding,
        }
        self.last_look()?.map_or_else(
            |_| self.settle(),
            |counterexample| Ok(Finding::Refutation(counterexample, None)),
        )
    }

    /// With no proof, looks further for a counterexample. Otherwise says how many terms agree.
    fn last_look(&mut self) -> Result<std::result::Result<Counterexample, i64>> {
        let (claim, mut agreed) = (self.context.claim.clone(), 0);
        let from = claim.from().unwrap_or(0);
        while agreed < LAST_LOOK {
            let count = (agreed + agreed / 2).clamp(FIRST_LOOK, LAST_LOOK);
            let rest = resuming(from, agreed)..from + count;
            match limits::with_allowance(OPTIONAL_WORK, || self.context.failure_among(&claim, rest))
            {
                Ok(Some(counterexample)) => return Ok(Ok(counterexample)),
                Ok(None) => agreed = count,
                Err(fault) if is_bad_input(&fault) => return Err(fault),
                Err(_) => break,
            }
        }
        Ok(Err(agreed))
    }

    /// The finding, or why there is none. The outer error is bad input.
    fn investigate(&mut self, limits: Limits) -> Result<std::result::Result<Finding, String>> {
        if self.context.sequences.has_list() {
            return match limits.run(|| self.against_list()) {
                Err(fault) if !is_bad_input(&fault) => Ok(Err(fault.message)),
                finding => finding.map(Ok),
            };
        }
        if matches!(self.context.claim, Claim::System(..)) {
            self.steps = vec![Step::Identity];
            return Ok(Ok(Finding::Proof));
        }
        let (fresh, from) = (self.clone(), self.context.claim.from());
        let early = limits.run(|| self.first_look())?;
        let settled = searching(limits, || match (&early, &self.context.claim, from) {
            (None, ..) => self.settle_or_refute(),
            (Some(_), Claim::Equation(_), Some(from)) => {
                // The claim is refuted already. Whether it holds later is worth much work only if
                // it seems to.
                let recovers = self.is_true_at(from + FIRST_LOOK)?
                    && self.is_true_at(from + FIRST_LOOK + 1)?;
                limits::with_allowance(
                    if recovers {
                        u64::MAX
                    } else {
                        OPTIONAL_WORK / 4
                    },
                    || self.settle(),
                )
            }
            _ => fail!("there is nothing to add to the counterexample"),
        });
        if !matches!(
            settled,
            Ok(Finding::Proof | Finding::Refutation(_, Some(_)))
        ) {
            *self = fresh;
        }
        Ok(match (settled, early) {
            (Ok(finding), _) => Ok(finding),
            (Err(_), Some(counterexample)) => Ok(Finding::Refutation(counterexample, None)),
            (Err(fault), None) if self.is_late() => Err(fault.message),
            (Err(fault), None) => match limits.run(|| self.last_look())? {
                Ok(counterexample) => Ok(Finding::Refutation(counterexample, None)),
                Err(0) => Err(fault.message),
                Err(agreed) => Err(format!("{}; the first {agreed} terms agree", fault.message)),
            },
        })
    }
}

/// Decides a claim on its range. An error is a mistake in the statement, or a statement past a
/// limit.
pub fn decide(given: &[Equation], claim: &Claim, limits: Limits) -> Result<Decision> {
    let decided = limits
        .run(|| reread(given, claim))
        .and_then(|(given, claim)| {
            let mut prover = Prover::new(
                limits.run(|| Context::new(&given, &claim))?,
                limits.deadline,
            );
            let (verdict, last, holds_from) = match prover.investigate(limits)? {
                Err(reason) => return Ok(undecided(&given, Some(&claim), reason)),
                Ok(Finding::Proof) => (Verdict::Proved, None, None),
                Ok(Finding::Fit(through)) => {
                    (Verdict::Consistent, Some(Step::Fits { through }), None)
                }
                Ok(Finding::Refutation(Counterexample { n, left, right }, holds_from)) => (
                    Verdict::Refuted,
                    Some(Step::Counterexample { n, left, right }),
                    holds_from,
                ),
            };
            prover.steps.extend(last.clone());
            let decision = prover.certify(&given, &claim, verdict, holds_from, limits);
            if decision.theorem().is_some() || holds_from.is_none() {
                return Ok(decision);
            }
            // The counterexample stands even if the proof for later indices is past a limit.
            prover.steps = Vec::from_iter(last);
            Ok(prover.certify(&given, &claim, verdict, None, limits))
        });
    decided.or_else(|fault| {
        if fault.cause == Cause::Limit && has_passed(limits.deadline) {
            Ok(undecided(given, Some(claim), fault.message))
        } else {
            Err(fault)
        }
    })
}
