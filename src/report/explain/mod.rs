//! Puts a checked certificate into words, one paragraph a step.

mod boundary;
mod compared;
mod ending;
mod phrases;
mod product;
mod regions;
mod statement;
mod steps;
mod summands;
mod telescoping;

use super::document::{Document, Paragraph, Piece};
use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::rules::context::{Context, Fact};
use crate::checker::rules::steps::apply;
use crate::checker::{Limits, Verdict};
use crate::formats::Checked;
use phrases::words;

/// The theorem and its proof. Each step has the whole of the limits, since putting it into words
/// is more work than checking it.
pub fn document(checked: &Checked, limits: Limits) -> Result<Document> {
    let Checked {
        certificate,
        theorem,
        ..
    } = checked;
    let claim = limits.run(|| parse::claim(&certificate.claim))?;
    let mut context = limits.run(|| match certificate.proof[..] {
        // The given of an identity names polynomials, and defines no sequence.
        [Step::Identity] => Context::new(&[], &[], &parse::claim("0 = 0")?),
        _ => Context::new(
            &parse::given(&certificate.given)?,
            &certificate.definitions,
            &claim,
        ),
    })?;
    let statement = limits.run(|| statement::statement(certificate, theorem, &context))?;
    let mut steps = vec![];
    for step in &certificate.proof {
        steps.push(
            match limits.run(|| ending::ending(step, &claim, theorem))? {
                Some(paragraph) => paragraph,
                None => {
                    limits.run(|| apply(&mut context, step))?;
                    limits.run(|| paragraph(step, &context))?
                }
            },
        );
    }
    let (title, argument, closing) = match theorem.verdict() {
        Verdict::Refuted => ("Refutation", "Proof", "So the claim is false."),
        Verdict::Consistent => (
            "Conjecture",
            "Evidence",
            "This proves nothing about later terms.",
        ),
        Verdict::Conditional => (
            "Conditional theorem",
            "Proof",
            "This proves the claim, under the assumption.",
        ),
        Verdict::Proved => ("Theorem", "Proof", "This proves the claim."),
    };
    Ok(Document {
        title,
        statement,
        argument,
        steps,
        closing: words![closing],
    })
}

/// The words for the step that has just been applied.
fn paragraph(step: &Step, context: &Context) -> Result<Paragraph> {
    if let Step::Define {
        clauses,
        definitions,
    } = step
    {
        return Ok(steps::definition(&parse::given(clauses)?, definitions));
    }
    let fact = match context.facts.last() {
        Some(Fact::Equation(equation)) => Claim::Equation(Equation::clone(equation)),
        Some(Fact::Integer { value, from }) => Claim::Integer(Expr::clone(value), Some(*from)),
        Some(Fact::OnRegion(fact)) => regions::shown(step, fact, context)?,
        Some(Fact::Definitions) | None => fail!("expected a step that shows a fact"),
    };
    steps::derivation(step, &fact, context)
}
