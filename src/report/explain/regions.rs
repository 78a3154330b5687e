//! The paragraphs for the steps about several integer variables.

use super::phrases::{annihilates, cited, conditions, formula, letter_first, listed, words};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::certificate::{Case, Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Comparison, Inequality};
use crate::checker::rules::context::{Context, OnRegion};
use crate::checker::rules::counterexample_at::region_of;
use crate::checker::rules::region_induction::moved;
use crate::report::document::{Paragraph, Piece};

/// The fact that a step has shown, with its region as the step writes it.
pub fn shown(step: &Step, fact: &OnRegion, context: &Context) -> Result<Claim> {
    let mut shown = match step {
        Step::Cases { shows, .. } | Step::RegionInduction { shows, .. } => {
            context.statement(shows)?
        }
        Step::Telescoping { on, .. } => {
            Claim::OnRegion(fact.equation.clone(), parse::inequalities(on)?)
        }
        _ => Claim::OnRegion(fact.equation.clone(), vec![]),
    };
    if shown != *context.claim
        && let Claim::OnRegion(_, inequalities) = &mut shown
    {
        *inequalities = inequalities.iter().map(letter_first).collect();
    }
    Ok(shown)
}

/// The words for a step by cases, or by induction on a region. `letter` names the difference of
/// the two sides.
pub fn argument(step: &Step, fact: Claim, letter: &str) -> Result<Paragraph> {
    let parts = match step {
        Step::Cases { cases, .. } => vec![words!["We have", fact], each_case(cases)?],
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
            recurrence,
            moves,
            on,
            using,
            solving,
            edges,
            cases,
            ..
        } if !moves.is_empty() => {
            let mut variables = Vec::from_iter(region_of(&fact)?.variables);
            variables.sort_by_key(|name| name != "n");
            let difference = |by: &[(String, i64)]| {
                let index = |name: &String| moved(&Linear::variable(name), by).written();
                Expr::Call(letter.into(), variables.iter().map(index).collect())
            };
            let relation = |recurrence: &[String], moves: &[Vec<(String, i64)>]| {
                annihilates(recurrence, |position| difference(&moves[position as usize]))
            };
            let mut parts = vec![
                words!["We have", fact, "Indeed, let ", difference(&[])],
                words![" be the difference of the two sides. By "],
                cited(&citations(using, solving)),
                region(", where ", on)?,
                words![",", relation(recurrence, moves)?],
            ];
            for edge in edges {
                parts.extend([words![", and by "], cited(&citations(using, &edge.solving))]);
                parts.push(region(", where ", &edge.on)?);
                parts.push(words![",", relation(&edge.recurrence, &edge.moves)?]);
            }
            parts.push(words!["The last coefficient is not zero there, and the other points lie nearer the border of the range."]);
            parts.extend([unreached(cases)?, words![" Induction does the rest."]]);
            parts
        }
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
                words![", and the last coefficient is not zero there."],
            ];
            parts.push(unreached(cases)?);
            let variable = Expr::name(variable);
            parts.push(words![" Induction on ", variable, " does the rest."]);
            parts
        }
        _ => vec![],
    };
    Ok(parts.concat())
}

fn unreached(cases: &[Case]) -> Result<Paragraph> {
    if cases.is_empty() {
        return Ok(vec![]);
    }
    Ok([
        words![" Some points are not reached in this way."],
        each_case(cases)?,
    ]
    .concat())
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

/// The step or the definition that a citation names. The clauses of a table count as one.
fn source(citation: &str) -> &str {
    match citation.split_once(' ') {
        Some((table, _)) if table != "step" => table,
        _ => citation,
    }
}

/// Each fact that a step uses, once.
pub fn citations<'a>(
    using: &[String],
    solving: impl IntoIterator<Item = &'a Instance>,
) -> Vec<String> {
    let mut citations = using.to_vec();
    for Instance { of, .. } in solving {
        let citation = source(of);
        if !citations.iter().any(|known| known == citation) {
            citations.push(citation.to_string());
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
    Ok([words![lead], conditions(&inequalities)].concat())
}

/// "Where m = 0, this is step 2 with n = k.", for each case.
fn each_case(cases: &[Case]) -> Result<Paragraph> {
    let mut pieces = Paragraph::new();
    for Case { on, of, with } in cases {
        let place = region(" Where ", on)?;
        let lead = if place.is_empty() {
            " This is a special case of "
        } else {
            ", this is "
        };
        let fact = [source(of).to_string()];
        pieces.extend([place, words![lead], cited(&fact)].concat());
        let replaced = with.iter().filter(|(letter, value)| letter != value);
        for (position, (letter, value)) in replaced.enumerate() {
            let lead = if position == 0 { ", with " } else { " and " };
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
