//! The result of a guess, as JSON and as text.

use serde::Serialize;

use super::record::Record;
use super::syntax::Syntax;
use crate::algebra::share::Threads;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::conjecture::{Conjecture, NoEquation, Request};
use crate::guess::{Kind, Slip};
use crate::input::text::printable;
use crate::write::equation;

/// So many predicted terms are written out by one thread.
const FEW_TERMS: usize = 16;

#[derive(Default, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    spare: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Vec<String>>,
    /// The inhomogeneous recurrence that the evidence is for, if the claim follows from one.
    #[serde(skip_serializing_if = "Option::is_none")]
    found_as: Option<String>,
    /// The index of a prediction that is a fraction, although every term is an integer.
    #[serde(skip_serializing_if = "Option::is_none")]
    fraction_at: Option<i64>,
    #[serde(flatten)]
    broken: Option<Break>,
}

/// The term that breaks a pattern.
#[derive(Serialize)]
struct Break {
    breaks_at: i64,
    expected: String,
    difference: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    looks: Option<&'static str>,
}

impl Report {
    pub fn undecided(miss: &NoEquation) -> Report {
        let broken = miss.broken.as_ref().map(|broken| Break {
            breaks_at: broken.index,
            expected: broken.expected.to_string(),
            difference: broken.difference.to_string(),
            looks: broken.slip.map(Slip::name),
        });
        Report {
            record: Record::undecided(&miss.reason),
            broken,
            ..Report::default()
        }
    }

    pub fn new(conjecture: &Conjecture, syntax: Syntax) -> Report {
        let guess = &conjecture.guess;
        let candidate = &guess.candidate;
        let mut record = Record {
            verdict: conjecture.verdict.into(),
            claim: Some(conjecture.claim.clone()),
            hypothesis: conjecture.hypothesis.clone(),
            kind: Some(candidate.kind.to_string()),
            order: Some(candidate.order()),
            degree: Some(candidate.degree()),
            ..Record::default()
        };
        record.add_closed(conjecture.closed.as_ref());
        add_syntax(&mut record, conjecture, syntax);
        // One of order 0 is a closed form.
        let found_as = guess
            .found_as
            .as_ref()
            .filter(|equation| equation.order() > 0);
        Report {
            record,
            spare: Some(guess.spare()),
            next: Some(
                Threads::all_if(guess.next.len() > FEW_TERMS).map(&guess.next, ToString::to_string),
            ),
            found_as: found_as.map(|found| syntax.equation(&equation::inhomogeneous(found))),
            fraction_at: conjecture.fraction_at,
            broken: None,
        }
    }

    /// The text for the conjecture that this report was made from.
    pub fn text(&self, conjecture: &Conjecture, request: &Request, syntax: Syntax) -> String {
        let claim = self.record.rendered.as_ref().unwrap_or(&conjecture.claim);
        let mut lines = vec![format!("{}: {claim}", self.record.verdict)];
        let mut add =
            |label: &str, text: &str| lines.push(format!("  {:<13}{text}", format!("{label}:")));
        add("kind", &kind(conjecture));
        if let Some(closed) = &conjecture.closed {
            let mut equation = Equation::new(Expr::term_of("a"), closed.formula.clone());
            equation.from = (closed.from > conjecture.offset).then_some(closed.from);
            add("closed form", &syntax.equation(&equation));
        }
        for (label, text) in [
            ("recurrence", &self.record.recurrence),
            ("ore_algebra", &self.record.ore_algebra),
            ("found as", &self.found_as),
        ] {
            text.iter().for_each(|text| add(label, text));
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
        if let Some(index) = self.fraction_at {
            add(
                "warning",
                &format!("the terms are integers, but the equation makes a({index}) a fraction"),
            );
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

/// Adds the recurrence of a rational series, and all that another language needs.
fn add_syntax(record: &mut Record, conjecture: &Conjecture, syntax: Syntax) {
    let (candidate, modulus) = (&conjecture.guess.candidate, conjecture.notation.modulus);
    let is_foreign = syntax != Syntax::Holocert;
    let is_claim = candidate.kind == Kind::Recurrence;
    let recurrence = conjecture
        .recurrence
        .as_ref()
        .filter(|_| is_foreign || !is_claim);
    let recurrence = recurrence.and_then(|recurrence| recurrence.with_values());
    let text = recurrence.as_ref().map(|recurrence| match syntax {
        Syntax::Holocert => syntax.modulo(recurrence.equation.to_string(), modulus),
        _ => syntax.modulo(syntax.recurrence(recurrence), modulus),
    });
    record.ore_algebra = recurrence.and_then(|recurrence| syntax.ore_algebra(&recurrence));
    if is_claim {
        record.rendered = text;
    } else {
        record.recurrence = text;
    }
    if is_foreign && record.rendered.is_none() {
        record.rendered = Some(syntax.claim(&conjecture.notation.claim(candidate)));
    }
}

fn evidence(conjecture: &Conjecture) -> String {
    format!(
        "fits all {} terms, with {} to spare; a conjecture, not a proof",
        conjecture.count,
        conjecture.guess.spare()
    )
}
