//! One result of an audit: a record, with the line that it is about and what else a reader should
//! know.

use std::collections::BTreeMap;

use serde::Serialize;

use super::class::{Class, ErrorKind};
use super::junit::Status;
use super::record::{Outcome, Record};
use crate::checker::language::print::joined;
use crate::input::corpus::Line;
use crate::prove::Decision;

#[derive(Debug, Default, Serialize)]
pub struct Finding {
    #[serde(flatten)]
    pub record: Record,
    /// The line as it was written.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub text: String,
    /// Which part of an entry the given comes from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub definition: Option<String>,
    /// The other entries that the verdict rests on, and which part of each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub relies_on: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub class: Option<Class>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<ErrorKind>,
    /// The line is the definition over again.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub restates: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub expect: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_expected: Option<bool>,
    /// A refuted line fits with a(i + shift) in place of each a(i).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shift: Option<i64>,
    /// A proved recurrence, in place of a refuted line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub replacement: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    /// The text of the certificate.
    #[serde(skip)]
    pub proof: Option<String>,
}

/// The order in which reports show verdicts.
pub const VERDICTS: [Outcome; 6] = [
    Outcome::Refuted,
    Outcome::Proved,
    Outcome::Conditional,
    Outcome::Consistent,
    Outcome::Undecided,
    Outcome::Unreadable,
];

/// A report has two parts for failures, and one for each verdict.
pub const SECTIONS: usize = 2 + VERDICTS.len();

impl Finding {
    pub fn new(record: Record, proof: Option<String>, line: &Line) -> Finding {
        let error = match record.holds_from {
            Some(_) => ErrorKind::Range,
            None => ErrorKind::Formula,
        };
        Finding {
            error: (record.verdict == Outcome::Refuted).then_some(error),
            record: Record {
                line: Some(line.number),
                ..record
            },
            text: line.text.clone(),
            proof,
            ..Finding::default()
        }
    }

    pub fn decided(decision: &Decision, line: &Line) -> Finding {
        let proof = decision.certificate().map(String::from);
        Finding::new(Record::from(decision), proof, line)
    }

    pub fn open(verdict: Outcome, line: &Line, reason: impl Into<String>) -> Finding {
        Finding::new(
            Record {
                verdict,
                reason: Some(reason.into()),
                ..Record::default()
            },
            None,
            line,
        )
    }

    pub fn status(&self) -> Status {
        match (self.as_expected, self.record.verdict) {
            (Some(true), _) | (None, Outcome::Proved) => Status::Passed,
            (Some(false), _) | (None, Outcome::Refuted) => Status::Failed,
            (None, _) => Status::Skipped,
        }
    }

    /// The place of its verdict in `VERDICTS`.
    pub fn rank(&self) -> usize {
        VERDICTS
            .iter()
            .position(|verdict| *verdict == self.record.verdict)
            .unwrap_or(VERDICTS.len() - 1)
    }

    /// Its part of a report: wrong formulas, then wrong indices and ranges, then each verdict.
    pub fn section(&self) -> usize {
        match (self.status(), self.error) {
            (Status::Failed, Some(ErrorKind::Index | ErrorKind::Range)) => 1,
            (Status::Failed, _) => 0,
            _ => 2 + self.rank(),
        }
    }

    /// `file:line`.
    pub fn place(&self) -> String {
        format!(
            "{}:{}",
            self.record.file.as_deref().unwrap_or_default(),
            self.record.line.unwrap_or_default()
        )
    }

    /// What there is to say beyond the statement and the counterexample, as labels and sentences.
    pub fn remarks(&self) -> Vec<(&'static str, String)> {
        let record = &self.record;
        let definitions = &record.definitions;
        let unexpected = self
            .expect
            .clone()
            .filter(|_| self.as_expected == Some(false));
        let optional = [
            ("error", self.error.map(|error| error.to_string())),
            ("class", self.class.map(|class| class.to_string())),
            ("read", record.read.clone()),
            ("expected", unexpected),
            (
                "holds",
                record.holds_from.map(|from| format!("from n = {from} on")),
            ),
            (
                "where",
                (!definitions.is_empty()).then(|| joined(definitions, "; ")),
            ),
            ("if", record.hypothesis.clone()),
            ("not shown", record.not_shown.clone()),
            ("reason", record.reason.clone()),
        ];
        let optional = optional
            .into_iter()
            .filter_map(|(label, text)| Some((label, text?)));
        optional
            .chain(self.relies_on.iter().map(|entry| ("using", entry.clone())))
            .chain(self.notes.iter().map(|note| ("note", note.clone())))
            .collect()
    }
}

/// How many findings have each of `VERDICTS`.
#[derive(Default)]
pub struct Tally {
    pub verdicts: [usize; VERDICTS.len()],
    pub with_expectation: usize,
    pub unexpected: usize,
    errors: BTreeMap<ErrorKind, usize>,
    classes: BTreeMap<Class, usize>,
}

impl Tally {
    pub fn add(&mut self, finding: &Finding) {
        self.verdicts[finding.rank()] += 1;
        self.with_expectation += usize::from(finding.as_expected.is_some());
        self.unexpected += usize::from(finding.as_expected == Some(false));
        if let Some(error) = finding.error {
            *self.errors.entry(error).or_default() += 1;
        }
        if let Some(class) = finding.class {
            *self.classes.entry(class).or_default() += 1;
        }
    }

    /// A line that counts the errors by kind, and one that counts what is open by class.
    pub fn breakdown(&self) -> Vec<String> {
        fn line(title: &str, counts: &BTreeMap<impl std::fmt::Display, usize>) -> Option<String> {
            let parts =
                Vec::from_iter(counts.iter().map(|(kind, count)| format!("{count} {kind}")));
            (!parts.is_empty()).then(|| format!("{title}: {}", parts.join(", ")))
        }
        let lines = [line("errors", &self.errors), line("open", &self.classes)];
        lines.into_iter().flatten().collect()
    }

    pub fn total(&self) -> usize {
        self.verdicts.iter().sum()
    }
}

impl std::fmt::Display for Tally {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(
            f,
            "{} formula{}",
            self.total(),
            if self.total() == 1 { "" } else { "s" }
        )?;
        for (position, (verdict, count)) in VERDICTS
            .iter()
            .zip(self.verdicts)
            .filter(|(_, count)| *count > 0)
            .enumerate()
        {
            write!(
                f,
                "{} {count} {verdict}",
                if position == 0 { ':' } else { ',' }
            )?;
        }
        match self.with_expectation {
            0 => Ok(()),
            expected => write!(
                f,
                "; {} of {expected} as expected",
                expected - self.unexpected
            ),
        }
    }
}
