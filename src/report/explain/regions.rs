//! The paragraphs for the steps about several integer variables.

use super::phrases::{annihilates, cited, formula, listed, words};
use crate::checker::fault::Result;
use crate::checker::language::certificate::{Case, Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Comparison, Inequality};
use crate::checker::rules::context::{Context, OnRegion};
use crate::report::document::{Paragraph, Piece};

/// The fact that a step has shown, with its region as the step writes it.
pub fn shown(step: &Step, fact: &OnRegion, context: &Context) -> Result<Claim> {
    let inequalities = match step {
        Step::Cases { shows, .. } | Step::RegionInduction { shows, .. } => {
            return context.statement(shows);
        }
        Step::Telescoping { on, .. } => parse::inequalities(on)?,
        _ => vec![],
    };
    Ok(Claim::OnRegion(fact.equation.clone(), inequalities))
}

/// The words for a step by cases, or by induction on a region. `letter` names the difference of
/// the two sides.
pub fn argument(step: &Step, fact: Claim, letter: &str) -> Result<Paragraph> {
    let parts = match step {
        Step::Cases { cases, .. } => vec![words!["We have", fact, "Indeed:"], each_case(cases)?],
        Step::RegionInduction {
            recurrence,
            on,
            using,
            solving,
            cases,
            ..
        } if let [factor] = recurrence.as_slice() => vec![
            words!["We have", fact, "Indeed, by "],
            cited(&citations(using, solving)),
            region(", where ", on)?,
            rewriting(factor)?,
            each_case(cases)?,
        ],
        Step::RegionInduction {
            variable,
            recurrence,
            on,
            using,
            solving,
            cases,
            ..
        } => {
            let difference = |shift| Expr::call(letter, Expr::name(variable).shifted(shift));
            let mut parts = vec![
                words!["We have", fact, "Indeed, let ", difference(0)],
                words![" be the difference of the two sides, with the other letters fixed. By "],
                cited(&citations(using, solving)),
                region(", where ", on)?,
                words![",", annihilates(recurrence, difference)?],
                words!["and the last coefficient is not zero there."],
            ];
            if !cases.is_empty() {
                parts.push(words![" Some points are not reached in this way."]);
                parts.push(each_case(cases)?);
            }
            let variable = Expr::name(variable);
            parts.push(words![" Induction on ", variable, " does the rest."]);
            parts
        }
        _ => vec![],
    };
    Ok(parts.concat())
}

/// An induction of order 0, whose recurrence is one factor.
fn rewriting(factor: &str) -> Result<Paragraph> {
    let lead = ", the difference of the two sides multiplies out to zero";
    if matches!(parse::expression(factor)?, Expr::Number(_)) {
        return Ok(words![lead, "."]);
    }
    Ok(words![
        lead,
        " when taken times ",
        formula(factor)?,
        ", which is not zero there."
    ])
}

/// Each fact that an induction uses, once.
fn citations(using: &[String], solving: &[Instance]) -> Vec<String> {
    let mut citations = using.to_vec();
    for Instance { of: citation, .. } in solving {
        if !citations.contains(citation) {
            citations.push(citation.clone());
        }
    }
    citations
}

/// The inequalities after a lead, or nothing if there are none.
fn region(lead: &str, text: &str) -> Result<Paragraph> {
    let inequalities = parse::inequalities(text)?;
    if inequalities.is_empty() {
        return Ok(vec![]);
    }
    let conditions = inequalities.into_iter().map(Piece::Condition).collect();
    Ok([words![lead], listed(conditions)].concat())
}

/// "Where m = 0, this is step 2 with n = k.", for each case.
fn each_case(cases: &[Case]) -> Result<Paragraph> {
    let mut pieces = Paragraph::new();
    for Case { on, of, with } in cases {
        let place = region(" Where ", on)?;
        let lead = if place.is_empty() {
            " Everywhere, this is "
        } else {
            ", this is "
        };
        pieces.extend([place, words![lead], cited(std::slice::from_ref(of))].concat());
        for (position, (letter, value)) in with.iter().enumerate() {
            let lead = if position == 0 { " with " } else { ", " };
            pieces.extend(words![lead, formula(value)?, " for ", formula(letter)?]);
        }
        pieces.push(".".into());
    }
    Ok(pieces)
}

/// "m = 2 and r = 1/2".
pub fn point(at: &[(String, String)]) -> Result<Paragraph> {
    let value = |(letter, value): &(String, String)| {
        Ok(Piece::Condition(Inequality {
            left: parse::expression(letter)?,
            comparison: Comparison::Equal,
            right: parse::expression(value)?,
        }))
    };
    Ok(listed(at.iter().map(value).collect::<Result<_>>()?))
}
