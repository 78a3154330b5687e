//! The paragraphs for the steps that end a proof by themselves.

use super::compared;
use super::phrases::{at_index, formula, words};
use super::regions;
use crate::checker::Theorem;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Scope};
use crate::checker::meaning::truth::INTEGER;
use crate::checker::rules::counterexample_at::region_of;
use crate::report::document::{Paragraph, Piece};

/// `None` for a step that shows a fact.
pub fn ending(step: &Step, claim: &Claim, theorem: &Theorem) -> Result<Option<Paragraph>> {
    let parts = match step {
        Step::Identity => vec![words![
            "Multiply out both sides of each equation. They agree."
        ]],
        Step::Counterexample { n, left, right } => {
            let (lead, rest) = if right == INTEGER {
                ("the value is ", words![", which is not an integer."])
            } else {
                (
                    "the left side is ",
                    words![", and the right side is ", formula(right)?, "."],
                )
            };
            let earlier = match compared_below(claim, *n) {
                Some(terms) => [words!["The claim holds in "], terms, words![". "]].concat(),
                None => vec![],
            };
            vec![
                words!["Evaluate exactly. "],
                earlier,
                place(claim, *n),
                words![lead, formula(left)?],
                rest,
            ]
        }
        Step::CounterexampleAt { n, at, left, right } => {
            let mut at = at.clone();
            let is_series = claim.scope() == Scope::Series;
            if !is_series && region_of(claim)?.variables.contains("n") {
                at.insert(0, ("n".into(), n.to_string()));
            }
            vec![
                words!["Evaluate exactly at "],
                regions::point(&at)?,
                words![". "],
                if is_series {
                    place(claim, *n)
                } else {
                    words!["There "]
                },
                words!["the left side is ", formula(left)?],
                words![", and the right side is ", formula(right)?, "."],
            ]
        }
        Step::AssumeAlgebraic { terms, .. } => vec![by_order_bound(*terms)],
        Step::Fits { through } => {
            let end = theorem.fits_through().unwrap_or(*through) + 1;
            vec![
                words![
                    "Evaluate both sides exactly, as far as the listed terms determine them. They agree in "
                ],
                compared_below(claim, end).unwrap_or_default(),
                words!["."],
            ]
        }
        _ => return Ok(None),
    };
    Ok(Some(parts.concat()))
}

/// Why an algebraic series satisfies a polynomial equation that its first terms satisfy.
pub fn by_order_bound(terms: u32) -> Paragraph {
    words![format!(
        "The resultant of the series' minimal polynomial and the difference of the two sides has \
         degree below {terms}. The sides agree in their first {terms} coefficients, so the \
         resultant is zero, and so is the difference."
    )]
}

/// The terms of a claim below `end`, if there are any.
fn compared_below(claim: &Claim, end: i64) -> Option<Paragraph> {
    match claim.scope() {
        Scope::From(start) => (start < end).then(|| compared::terms(start..end)),
        Scope::Series | Scope::Region => (0 < end).then(|| compared::coefficients(0..end)),
    }
}

fn place(claim: &Claim, n: i64) -> Paragraph {
    match claim.scope() {
        Scope::Series => {
            let power = Expr::name("x").power(Expr::constant(n));
            words!["In the coefficient of ", power, ", "]
        }
        Scope::From(_) | Scope::Region => words!["At ", at_index(n), ", "],
    }
}
