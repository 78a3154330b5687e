//! The jobs that start from a statement, or from terms.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use super::{Failure, Reply, Source, choice};
use crate::algebra::modular::field::Field;
use crate::audit::{Budget, Spool};
use crate::checker::Limits;
use crate::conjecture::{self, Degrees, Request, Wanted};
use crate::input::formula::{self, Statement};
use crate::input::terms::Terms;
use crate::input::text;
use crate::prove::{Decision, Series, Which, decide, listed, seek};
use crate::report::conjecture::Report;
use crate::report::decision::describe;
use crate::report::finding::Finding;
use crate::report::record::Record;
use crate::report::syntax::Syntax;
use crate::threads;

/// The options of `guess`.
pub struct Guessing {
    pub kind: Option<String>,
    pub egf: bool,
    pub offset: Option<i64>,
    pub order: Option<u32>,
    pub degree: Option<u32>,
    pub next: u32,
    pub spare: Option<u32>,
    pub assume_algebraic: Option<(u32, u32)>,
    pub modulus: Option<u64>,
    pub syntax: String,
    /// Whether a certificate is wanted, as with `-o`.
    pub certify: bool,
}

fn read(given: &str, claim: Option<&str>, limits: Limits) -> Result<Statement, Failure> {
    limits
        .run(|| formula::read(given, claim))
        .map_err(|error| Failure::Input(error.to_string()))
}

fn field(modulus: Option<u64>) -> Result<Option<Field>, Failure> {
    let field =
        |number| Field::new(number).ok_or_else(|| format!("{number} is not a prime below 2^62"));
    Ok(modulus.map(field).transpose()?)
}

fn decided(record: &Record, decision: &Decision, syntax: Syntax) -> Result<Reply, Failure> {
    let text = describe(record, decision.theorem(), syntax);
    Reply::new(record, &text, decision.certificate().map(String::from))
}

pub fn prove(given: &str, claim: &str, syntax: &str, limits: Limits) -> Result<Reply, Failure> {
    let syntax = choice("syntax", syntax)?;
    let statement = read(given, Some(claim), limits)?;
    let Some(claim) = &statement.claim else {
        return Err(Failure::Input("the claim is empty".into()));
    };
    let decision = decide(&statement.given, claim, limits).map_err(|fault| {
        let reading = statement
            .reading
            .iter()
            .map(|reading| format!("\n  read: {reading}"));
        fault.message + &String::from_iter(reading)
    })?;
    let record = Record {
        read: statement.reading,
        ..Record::from(&decision)
    };
    decided(&record, &decision, syntax)
}

/// `egf` chooses the series, as `--egf` and `--ogf` do.
pub fn find(
    given: &str,
    kind: &str,
    egf: Option<bool>,
    syntax: &str,
    limits: Limits,
) -> Result<Reply, Failure> {
    let (target, syntax) = (choice("kind", kind)?, choice("syntax", syntax)?);
    let statement = read(given, None, limits)?;
    let series = egf.map(|egf| {
        if egf {
            Series::Exponential
        } else {
            Series::Ordinary
        }
    });
    let answer = seek(&statement.given, target, series, limits)?;
    let record = Record {
        read: statement.reading,
        ..Record::of_answer(&answer, syntax)
    };
    decided(&record, &answer.decision, syntax)
}

impl Guessing {
    fn request(&self) -> Result<Request, Failure> {
        let is_bounded = self.order.is_some() || self.degree.is_some() || self.spare.is_some();
        if self.assume_algebraic.is_some() && is_bounded {
            let clash = "assume_algebraic cannot be used with order, degree or spare";
            return Err(Failure::Input(clash.into()));
        }
        Ok(Request {
            kind: self
                .kind
                .as_deref()
                .map(|word| choice("kind", word))
                .transpose()?,
            egf: self.egf,
            offset: self.offset,
            order: self.order,
            degree: self.degree,
            next: self.next,
            spare: self.spare,
            assumed: self
                .assume_algebraic
                .map(|(in_x, in_y)| Degrees { in_x, in_y }),
            modulus: field(self.modulus)?,
            wanted: if self.certify {
                Wanted::Certificate
            } else {
                Wanted::Statement
            },
        })
    }
}

pub fn guess(terms: Source, guessing: &Guessing, limits: Limits) -> Result<Reply, Failure> {
    let (request, syntax) = (guessing.request()?, choice("syntax", &guessing.syntax)?);
    let terms = match terms {
        Source::Text(argument) => Terms::read(&argument, limits)?,
        Source::File(path) => Terms::scan(text::read(&path, limits)?, &text::label(&path), limits)?,
    };
    let answer = conjecture::run(terms, &request, limits)?;
    let (mut report, text, certificate) = match answer.outcome {
        Ok(conjecture) => {
            let report = Report::new(&conjecture, syntax);
            let text = report.text(&conjecture, &request, syntax);
            (report, text, conjecture.certificate)
        }
        Err(miss) => (
            Report::undecided(&miss),
            format!("undecided: {}", miss.reason),
            None,
        ),
    };
    report.record.given = answer.given;
    Reply::new(&report, &text, certificate)
}

/// The index of the first term, and each term in decimal or as a formula.
pub fn terms(
    given: &str,
    which: Which,
    modulus: Option<u64>,
    limits: Limits,
) -> Result<(i64, Vec<String>), Failure> {
    let modulus = field(modulus)?;
    let (start, terms) = listed(&read(given, None, limits)?.given, which, modulus, limits)?;
    let wanted = terms.iter().take_while(|_| !threads::is_stopped());
    Ok((start, wanted.map(ToString::to_string).collect()))
}

/// `time` is for each claim.
pub fn audit(
    paths: &[PathBuf],
    cited: &[PathBuf],
    time: Option<Duration>,
    limits: Limits,
) -> Result<Vec<Reply>, Failure> {
    let budget = Budget {
        scale: limits.scale,
        time: time.unwrap_or(Budget::DEFAULT_TIME),
    };
    let findings = findings(paths, cited, budget, limits).map_err(|error| error.to_string())?;
    findings.into_iter().map(audited).collect()
}

fn findings(
    paths: &[PathBuf],
    cited: &[PathBuf],
    budget: Budget,
    limits: Limits,
) -> io::Result<Vec<Finding>> {
    let whole = "1/1".parse().map_err(io::Error::other)?;
    let spool = Spool::fill(paths, whole, limits)?;
    let cited = (!cited.is_empty())
        .then(|| Spool::of_cited(cited, limits))
        .transpose()?;
    let mut all = vec![];
    crate::audit::run(&spool, cited.as_ref(), budget, &mut |_, findings| {
        if threads::is_stopped() {
            return Err(io::ErrorKind::Interrupted.into());
        }
        all.extend(findings);
        Ok(())
    })?;
    Ok(all)
}

fn audited(mut finding: Finding) -> Result<Reply, Failure> {
    let record = &finding.record;
    let mut text = describe(record, None, Syntax::Holocert);
    let place = record.name.iter().zip(record.line);
    let place = place.map(|(name, line)| ("from", format!("{name}, line {line}")));
    let failure = record.counterexample.iter().map(|at| {
        let place = record.failure_place().map(|place| format!("at {place}, "));
        (
            "fails",
            format!(
                "{}left side {}, right side {}",
                place.unwrap_or_default(),
                at.left,
                at.right
            ),
        )
    });
    for (label, remark) in place.chain(failure).chain(finding.remarks()) {
        text += &format!("\n  {label}: {remark}");
    }
    let certificate = finding.proof.take();
    Reply::new(&finding, &text, certificate)
}
