//! Puts a checked certificate into words, one paragraph a step.

mod phrases;
mod steps;

use super::document::{Document, Piece};
use crate::checker::certificate::{Certificate, Step};
use crate::checker::expr::{Claim, Expr};
use crate::checker::fault::Result;
use crate::checker::rules::Context;
use crate::checker::rules::definitions::names;
use crate::checker::{Theorem, Verdict, parse};
use crate::write;
use phrases::{formula, words};
use steps::{definition, derivation, ending};

/// The document for a certificate that the checker has accepted as this theorem.
pub fn document(certificate: &Certificate, theorem: &Theorem) -> Result<Document> {
    let (given, claim) = (
        parse::given(&certificate.given)?,
        parse::claim(&certificate.claim)?,
    );
    let is_identity = certificate.proof == [Step::Identity];
    let mut context = if is_identity {
        Context::new(&[], &parse::claim("0 = 0")?)
    } else {
        Context::new(&given, &claim)
    }?;
    let claim = if is_identity {
        claim
    } else {
        context.claim.clone()
    };
    let is_series = matches!(&claim, Claim::Equation(equation) if equation.is_series());

    let mut statement = if given.is_empty() {
        vec![]
    } else {
        words!["Let"]
    };
    statement.extend(given.iter().cloned().map(Piece::from));
    let mentioned = format!(
        "{} {} {}",
        certificate.given,
        certificate.claim,
        write::certificate::text(certificate)
    );
    if !is_identity
        && given
            .iter()
            .any(|clause| !names(&clause.difference()).is_empty())
        && mentioned.contains("(x)")
    {
        statement.extend(words![
            "A capital letter is the ordinary generating series of the sequence with that small \
             letter"
        ]);
        if mentioned.contains("E(") || mentioned.contains("E'") {
            statement.extend(words![
                ", and ",
                formula("e(n)")?,
                " is ",
                formula("a(n)/n!")?
            ]);
        }
        statement.push(". ".into());
    }
    if let Some(hypothesis) = theorem.hypothesis() {
        statement.push(format!("Assume that {hypothesis}. ").into());
    }
    let (title, lead, argument, closing) = match theorem.verdict() {
        Verdict::Refuted => (
            "Refutation",
            "The following is false:",
            "Proof",
            "So the claim is false.",
        ),
        Verdict::Consistent => (
            "Conjecture",
            "The following fits these terms:",
            "Evidence",
            "This proves nothing about later terms.",
        ),
        Verdict::Conditional => (
            "Conditional theorem",
            "Then",
            "Proof",
            "This proves the claim, under the assumption.",
        ),
        Verdict::Proved => (
            "Theorem",
            if given.is_empty() { "We have" } else { "Then" },
            "Proof",
            "This proves the claim.",
        ),
    };
    statement.extend(words![lead, claim]);
    statement.extend(theorem.holds_from().into_iter().flat_map(|from| {
        words![
            "It is true at every index from ",
            Expr::constant(from),
            " on."
        ]
    }));

    let mut steps = vec![];
    for step in &certificate.proof {
        if let Some(paragraph) = ending(step, is_series)? {
            steps.push(paragraph);
            continue;
        }
        let known: Vec<String> = context.sequences.0.keys().cloned().collect();
        context.apply(step)?;
        steps.push(match (step, context.facts.last().cloned().flatten()) {
            (Step::Define { clauses }, _) => definition(&context, &parse::given(clauses)?, &known),
            (_, fact) => fact.map_or(Ok(vec![]), |fact| derivation(step, fact, &mut context))?,
        });
    }
    Ok(Document {
        title,
        statement,
        argument,
        steps,
        closing: words![closing],
    })
}
