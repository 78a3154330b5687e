//! The jobs that start from a certificate.

use super::{Failure, Reply, Source, choice};
use crate::checker::Limits;
use crate::export::{ExportError, export_coq};
use crate::formats::{Rejection, checked};
use crate::report::decision::describe;
use crate::report::document::{Format, Style};
use crate::report::explain::document;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;
use crate::verify;

/// The text of a certificate. It is an error if there is no such file.
fn read(source: &Source, limits: Limits) -> Result<String, Failure> {
    match source {
        Source::Text(text) => Ok(text.clone()),
        Source::File(path) => verify::read(path, limits)
            .map_err(|reason| Failure::Input(format!("{}: {reason}", verify::escaped(path)))),
    }
}

fn rejected(rejection: Rejection) -> Failure {
    Failure::Input(format!("the certificate is rejected: {rejection}"))
}

pub fn check(source: Source, limits: Limits) -> Result<Reply, Failure> {
    let text = read(&source, limits)?;
    let outcome = checked(&text, limits).map(|checked| checked.theorem);
    let outcome = outcome.map_err(|rejection| rejection.to_string());
    let record = match (&source, &outcome) {
        (Source::File(path), _) => Record::of_file(path, &outcome),
        (Source::Text(_), Ok(theorem)) => Record::from(theorem),
        (Source::Text(_), Err(reason)) => {
            return Reply::without_proof(Outcome::Rejected, reason.clone());
        }
    };
    let printed = describe(&record, outcome.as_ref().ok(), Syntax::Holocert);
    Reply::new(&record, &printed, outcome.is_ok().then_some(text))
}

pub fn explain(
    source: Source,
    format: &str,
    syntax: Option<&str>,
    limits: Limits,
) -> Result<String, Failure> {
    let syntax = syntax.map(|word| choice("syntax", word)).transpose()?;
    let style = Style::new(choice::<Format>("format", format)?, syntax)?;
    let checked = checked(&read(&source, limits)?, limits).map_err(rejected)?;
    Ok(document(&checked, limits)?.render(style))
}

pub fn export(source: Source, to: &str, limits: Limits) -> Result<String, Failure> {
    if !to.eq_ignore_ascii_case("coq") {
        return Err(Failure::Input("the only export is to coq".into()));
    }
    match export_coq(&read(&source, limits)?, limits) {
        Ok(proof) => Ok(proof.text),
        Err(ExportError::Rejected(rejection)) => Err(rejected(rejection)),
        Err(ExportError::NotCovered { reason, .. }) => Err(Failure::NotExported(reason)),
    }
}
