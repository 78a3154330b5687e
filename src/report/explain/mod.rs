//! Puts a checked certificate into words, one paragraph a step.

mod phrases;
mod regions;
mod steps;

use super::document::Paragraph;
use super::document::{Document, Piece};
use crate::checker::fault::Result;
use crate::checker::language::certificate::{Certificate, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Claim;
use crate::checker::language::statement::Equation;
use crate::checker::rules::context::Context;
use crate::checker::rules::context::Fact;
use crate::checker::rules::steps::apply;
use crate::checker::{Theorem, Verdict};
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
    // The given of an identity names polynomials, and defines no sequence.
    let clauses = if is_identity { &[][..] } else { &given };
    let trivial = parse::claim("0 = 0")?;
    let mut context = Context::new(
        clauses,
        &certificate.definitions,
        if is_identity { &trivial } else { &claim },
    )?;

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
            .any(|clause| !clause.difference().sequences().is_empty())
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
    statement.extend(starts(theorem));
    if let Some(open) = theorem.not_shown() {
        statement.push(format!("It is not shown {open}. ").into());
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
    statement.extend(words![lead, with_range(claim.clone(), theorem)]);
    statement.extend(
        theorem
            .reading()
            .map(|reading| Piece::from(format!("This is about {reading}. "))),
    );
    statement.extend(theorem.holds_from().into_iter().flat_map(|from| {
        words![
            "It is true at every index from ",
            Expr::constant(from),
            " on."
        ]
    }));

    let mut steps = vec![];
    for step in &certificate.proof {
        if let Some(paragraph) = ending(step, &claim)? {
            steps.push(paragraph);
            continue;
        }
        apply(&mut context, step)?;
        steps.push(match (step, context.facts.last()) {
            (
                Step::Define {
                    clauses,
                    definitions,
                },
                _,
            ) => definition(&parse::given(clauses)?, definitions),
            (_, Some(Fact::Equation(equation))) => {
                derivation(step, Claim::Equation(Equation::clone(equation)), &context)?
            }
            (_, Some(Fact::Integer { value, from })) => derivation(
                step,
                Claim::Integer(Expr::clone(value), Some(*from)),
                &context,
            )?,
            (_, Some(Fact::OnRegion(fact))) => {
                derivation(step, regions::shown(step, fact, &context)?, &context)?
            }
            (_, Some(Fact::Definitions) | None) => vec![],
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

/// The claim with its range written out, also where that is n >= 0.
fn with_range(mut claim: Claim, theorem: &Theorem) -> Claim {
    match &mut claim {
        Claim::Equation(Equation { from, .. }) | Claim::Integer(_, from) => *from = theorem.start(),
        Claim::System(equations, _) => equations[0].from = theorem.start(),
        Claim::OnRegion(..) => {}
    }
    claim
}

/// Where each sequence starts. A list shows that by itself.
fn starts(theorem: &Theorem) -> Paragraph {
    let unlisted = theorem
        .sequences()
        .iter()
        .filter(|sequence| sequence.last.is_none() && sequence.entries.is_none());
    let first_terms: Vec<Expr> = unlisted
        .map(|sequence| Expr::call(&sequence.name, Expr::constant(sequence.start)))
        .collect();
    let mut pieces = Paragraph::new();
    for (position, term) in first_terms.iter().enumerate() {
        let lead = match (position, first_terms.len()) {
            (0, 1) => "The sequence starts at ",
            (0, _) => "The sequences start at ",
            (_, count) if position + 1 == count => " and ",
            _ => ", ",
        };
        pieces.extend(words![lead, term.clone()]);
    }
    if !pieces.is_empty() {
        pieces.push(". ".into());
    }
    let tables = theorem
        .sequences()
        .iter()
        .filter_map(|sequence| sequence.entries.as_ref());
    pieces.extend(tables.map(|entries| format!("There is an entry {entries}. ").into()));
    pieces
}
