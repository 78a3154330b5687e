//! One result, as `--json` prints it. Absent fields are left out.

use std::path::Path;

use serde::Serialize;

use super::syntax::Syntax;
pub use crate::checker::Counterexample;
use crate::checker::theorem::sequences::Sequence;
use crate::checker::{Theorem, Verdict};
use crate::closed::Closed;
use crate::prove::{Answer, Conclusion, Decision};
use crate::verify::Checked;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Proved,
    Refuted,
    Conditional,
    Consistent,
    #[default]
    Undecided,
    Unreadable,
    Rejected,
}

impl From<Verdict> for Outcome {
    fn from(verdict: Verdict) -> Outcome {
        match verdict {
            Verdict::Proved => Outcome::Proved,
            Verdict::Refuted => Outcome::Refuted,
            Verdict::Conditional => Outcome::Conditional,
            Verdict::Consistent => Outcome::Consistent,
        }
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl From<&Theorem> for Record {
    fn from(theorem: &Theorem) -> Record {
        Record {
            verdict: theorem.verdict().into(),
            given: Some(theorem.given()),
            claim: Some(theorem.claim()),
            hypothesis: theorem.hypothesis().map(String::from),
            counterexample: theorem.counterexample().cloned(),
            holds_from: theorem.holds_from(),
            range: theorem.range(),
            definitions: theorem.sequences().to_vec(),
            about: theorem.reading(),
            ring: theorem.ring().map(String::from),
            fits_through: theorem.fits_through(),
            not_shown: theorem.not_shown(),
            ..Record::default()
        }
    }
}

impl From<&Decision> for Record {
    fn from(decision: &Decision) -> Record {
        let record = match &decision.conclusion {
            Conclusion::Certified { theorem, .. } => Record::from(theorem.as_ref()),
            Conclusion::Undecided {
                given,
                claim,
                reason,
            } => Record {
                given: Some(given.clone()),
                claim: claim.clone(),
                ..Record::undecided(reason)
            },
        };
        Record {
            kind: decision.found.map(|found| found.kind.to_string()),
            order: decision.found.map(|found| found.order),
            degree: decision.found.map(|found| found.degree),
            ..record
        }
    }
}

impl Record {
    /// For the answer of `prove --find`.
    pub fn of_answer(answer: &Answer, syntax: Syntax) -> Record {
        let mut record = Record::from(&answer.decision);
        record.add_closed(answer.closed.as_ref());
        if let Some(recurrence) = &answer.recurrence {
            let text = syntax.recurrence(recurrence);
            if record.claim.is_none() {
                record.recurrence = Some(text);
            } else if syntax != Syntax::Holocert {
                record.rendered = Some(text);
            }
            record.ore_algebra = syntax.ore_algebra(recurrence);
        }
        record
    }

    pub(super) fn add_closed(&mut self, closed: Option<&Closed>) {
        self.closed = closed.map(|closed| closed.formula.to_string());
        self.closed_from = closed.map(|closed| closed.from);
    }

    /// For a certificate: its theorem, or why it is rejected.
    pub fn of_file(path: &Path, checked: &Checked) -> Record {
        let record = match checked {
            Ok(theorem) => Record::from(theorem),
            Err(reason) => Record {
                verdict: Outcome::Rejected,
                reason: Some(reason.clone()),
                ..Record::default()
            },
        };
        Record {
            name: path
                .file_stem()
                .map(|stem| stem.to_string_lossy().into_owned()),
            file: Some(path.display().to_string()),
            line: Some(1),
            ..record
        }
    }

    /// Where the counterexample is: at an index or a power of x, with the value of each other
    /// letter. For a claim about single terms, it is nowhere.
    pub(crate) fn failure_place(&self) -> Option<String> {
        let Counterexample { n, at, .. } = self.counterexample.as_ref()?;
        let claim = self.claim.as_deref()?;
        let is_variable = |letter| {
            let mut words = claim.split(|c: char| !c.is_ascii_alphanumeric());
            words.any(|word| word == letter) && !at.contains_key(letter)
        };
        // Where x is a parameter, the range that ends the claim says so.
        let parameters = claim.split_once(" all ").map_or("", |(_, names)| names);
        let is_series = is_variable("x") && !parameters.split(", ").any(|name| name == "x");
        let mut place = vec![];
        if is_series {
            place.push(format!("x^{n}"));
        } else if is_variable("n") {
            place.push(format!("n = {n}"));
        }
        place.extend(
            at.iter()
                .map(|(letter, value)| format!("{letter} = {value}")),
        );
        (!place.is_empty()).then(|| place.join(", "))
    }

    pub fn undecided(reason: impl Into<String>) -> Record {
        Record {
            verdict: Outcome::Undecided,
            reason: Some(reason.into()),
            ..Record::default()
        }
    }
}

/// The fields that the commands share. A command with more wraps this in its own
/// `#[serde(flatten)]` struct.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Record {
    pub verdict: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub given: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub claim: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub range: Option<String>,
    /// How the undeclared letters were read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub read: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub definitions: Vec<Sequence>,
    /// What each letter stands for, where there is another than n and x.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub about: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ring: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fits_through: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub not_shown: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hypothesis: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Counterexample>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub holds_from: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<usize>,
    /// A formula for a(n), and the first index that it gives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closed: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub closed_from: Option<i64>,
    /// A recurrence that is not the claim, with its initial values, in the language of `--syntax`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub recurrence: Option<String>,
    /// The claim in the language of `--syntax`. A recurrence comes with its initial values.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rendered: Option<String>,
    /// With `--syntax sage`, a recurrence and its initial values for ore_algebra.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ore_algebra: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<String>,
}
