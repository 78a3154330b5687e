//! The result of `prove` as text.

use super::record::{Outcome, Record};
use super::syntax::Syntax;
use crate::checker::Limits;
use crate::checker::Theorem;
use crate::checker::language::parse;

const ONLY_A_LIST: &str =
    "The given is only a list of terms. The claim fits them, which proves nothing beyond them.";

/// `theorem` is what the checker accepted, unless the record is undecided.
pub fn describe(record: &Record, theorem: Option<&Theorem>, syntax: Syntax) -> String {
    // Printing a result reads it again, which the limits must not stop.
    let details = Limits::scaled(u32::from(u16::MAX)).run(|| details(record, theorem, syntax));
    let mut text = record.verdict.to_string();
    for line in details {
        text += "\n  ";
        text += &line;
    }
    text
}

fn details(record: &Record, theorem: Option<&Theorem>, syntax: Syntax) -> Vec<String> {
    let mut lines = vec![];
    if let Some(given) = record.given.as_ref().filter(|given| !given.is_empty()) {
        let shown = parse::given(given).map_or(given.clone(), |clauses| syntax.given(&clauses));
        lines.push(format!("given: {shown}"));
    }
    if let Some(claim) = &record.claim {
        let shown = parse::claim(claim).map_or(claim.clone(), |claim| syntax.claim(&claim));
        lines.push(format!(
            "claim: {}",
            record.rendered.as_ref().unwrap_or(&shown)
        ));
    }
    if let Some(closed) = &record.closed {
        let shown =
            parse::expression(closed).map_or(closed.clone(), |formula| syntax.expr(&formula));
        lines.push(format!("closed form: {shown}"));
    }
    lines.extend(record.read.iter().map(|read| format!("read: {read}")));
    lines.extend(theorem.into_iter().flat_map(Theorem::findings));
    if let (Some(kind), Some(order), Some(degree)) = (&record.kind, record.order, record.degree) {
        lines.push(format!("found: {kind}, order {order}, degree {degree}"));
    }
    if let Some(reason) = &record.reason {
        lines.push(format!("reason: {reason}"));
    }
    lines.extend(
        record
            .recurrence
            .iter()
            .map(|text| format!("recurrence: {text}")),
    );
    lines.extend(
        record
            .ore_algebra
            .iter()
            .map(|text| format!("ore_algebra: {text}")),
    );
    if record.verdict == Outcome::Consistent {
        lines.push(ONLY_A_LIST.into());
    }
    if let Some(path) = &record.certificate {
        lines.push(format!("certificate: {path}"));
    }
    lines
}
