//! The result of a guess, as JSON and as text.

use rayon::prelude::*;
use serde::Serialize;

use super::record::Record;
use super::syntax::Syntax;
use crate::conjecture::{Conjecture, NoEquation, Request};
use crate::guess::Kind;
use crate::input::text::printable;

/// Up to this order, a rational series is also shown as a recurrence.
const SHOWN_RECURRENCE: usize = 40;

#[derive(Default, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    spare: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Vec<String>>,
    /// The claim in the language of `--syntax`.
    #[serde(skip_serializing_if = "Option::is_none")]
    rendered: Option<String>,
    /// The index of the term that breaks a pattern.
    #[serde(skip_serializing_if = "Option::is_none")]
    breaks_at: Option<i64>,
}

impl Report {
    pub fn undecided(miss: &NoEquation) -> Report {
        Report {
            record: Record::undecided(&miss.reason),
            breaks_at: miss.breaks_at,
            ..Report::default()
        }
    }

    pub fn new(conjecture: &Conjecture, syntax: Syntax) -> Report {
        let guess = &conjecture.guess;
        let candidate = &guess.candidate;
        let is_foreign = syntax != Syntax::Holocert;
        Report {
            record: Record {
                verdict: conjecture.verdict.into(),
                claim: Some(conjecture.claim.clone()),
                hypothesis: conjecture.hypothesis.clone(),
                kind: Some(candidate.kind.to_string()),
                order: Some(candidate.order()),
                degree: Some(candidate.degree()),
                ..Record::default()
            },
            spare: Some(guess.spare),
            next: Some(guess.next.par_iter().map(ToString::to_string).collect()),
            rendered: is_foreign.then(|| syntax.claim(&conjecture.notation.claim(candidate))),
            breaks_at: None,
        }
    }

    /// The text for the conjecture that this report was made from.
    pub fn text(&self, conjecture: &Conjecture, request: &Request, syntax: Syntax) -> String {
        let claim = self.rendered.as_ref().unwrap_or(&conjecture.claim);
        let mut lines = vec![format!("{}: {claim}", self.record.verdict)];
        let mut add =
            |label: &str, text: &str| lines.push(format!("  {:<13}{text}", format!("{label}:")));
        add("kind", &kind(conjecture));
        if !request.egf
            && let Some(recurrence) = recurrence(conjecture, syntax)
        {
            add("recurrence", &recurrence);
        }
        match &conjecture.hypothesis {
            Some(hypothesis) => add("assuming", hypothesis),
            None => add("evidence", &evidence(conjecture)),
        }
        let mut next = self.next.clone().unwrap_or_default();
        if next.len() < request.next as usize {
            let index = conjecture.offset + (conjecture.count + next.len()) as i64;
            next.push(format!(
                "(a({index}) is left open by the equation, or is past the limit on size)"
            ));
        }
        if !next.is_empty() {
            add("next", &next.join(", "));
        }
        if let Some(path) = &self.record.certificate {
            add("certificate", &printable(path));
        }
        lines.join("\n")
    }
}

fn kind(conjecture: &Conjecture) -> String {
    let candidate = &conjecture.guess.candidate;
    let (order, degree) = (candidate.order(), candidate.degree());
    let series = conjecture.notation.series;
    match candidate.kind {
        Kind::Rational => format!("rational, order {order}"),
        Kind::Algebraic => format!("algebraic, degree {degree} in x and {order} in {series}(x)"),
        kind => format!("{kind}, order {order}, degree {degree}"),
    }
}

/// The recurrence of a rational series, if it is short.
fn recurrence(conjecture: &Conjecture, syntax: Syntax) -> Option<String> {
    let candidate = &conjecture.guess.candidate;
    if candidate.kind != Kind::Rational || candidate.order() > SHOWN_RECURRENCE {
        return None;
    }
    let recurrence = candidate.recurrence(conjecture.offset);
    Some(match syntax {
        Syntax::Holocert => conjecture.notation.claim_text(&recurrence),
        _ => syntax.claim(&conjecture.notation.claim(&recurrence)),
    })
}

fn evidence(conjecture: &Conjecture) -> String {
    format!(
        "fits all {} terms, with {} to spare; a conjecture, not a proof",
        conjecture.count, conjecture.guess.spare
    )
}
