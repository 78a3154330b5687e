//! Writes a proof as a certificate, and has the checker read it.

use std::time::Instant;

use super::statement::{Statement, bounded};
use super::{Conclusion, Decision};
use crate::checker::language::certificate::{Certificate, Step, THE_CLAIM, VERSION};
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::{Limits, Rejection, Verdict, check};
use crate::write::certificate;

/// A claim longer than this is not repeated in the step that shows it.
const LONGEST_REPEAT: usize = 2000;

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

impl Statement {
    pub fn undecided(&self, reason: String) -> Decision {
        undecided(&self.given.clauses, Some(&self.claim), reason)
    }

    pub fn certify(
        &self,
        verdict: Verdict,
        holds_from: Option<i64>,
        proof: Vec<Step>,
        limits: Limits,
    ) -> Decision {
        self.submit(verdict, holds_from, proof, limits)
            .unwrap_or_else(|rejection| self.rejected(&rejection, limits))
    }

    pub fn submit(
        &self,
        verdict: Verdict,
        holds_from: Option<i64>,
        mut proof: Vec<Step>,
        limits: Limits,
    ) -> Result<Decision, Rejection> {
        let claim = self.claim.to_string();
        if let Some(
            Step::Closure { shows, .. }
            | Step::Induction { shows, .. }
            | Step::Uniqueness { shows, .. }
            | Step::OrderBound { shows, .. },
        ) = proof.last_mut()
            && claim.len() > LONGEST_REPEAT
            && shows.starts_with(&claim)
        {
            *shows = THE_CLAIM.into();
        }
        let certificate = certificate::text(&Certificate {
            version: VERSION,
            given: joined(&self.given.clauses, "; "),
            definitions: self.given.definitions.clone(),
            claim,
            verdict,
            holds_from,
            proof,
        });
        let theorem = Box::new(check(&certificate, bounded(limits))?);
        Ok(Decision {
            conclusion: Conclusion::Certified {
                theorem,
                certificate,
            },
            found: None,
        })
    }

    pub fn rejected(&self, rejection: &Rejection, limits: Limits) -> Decision {
        let is_late = limits
            .deadline
            .is_some_and(|deadline| deadline <= Instant::now());
        self.undecided(if is_late {
            "the time limit was reached".into()
        } else {
            format!("the checker did not accept the argument that was found: {rejection}")
        })
    }
}
