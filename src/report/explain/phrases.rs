//! Pieces of sentences that several steps use.

use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};
use crate::checker::rules::context::Context;
use crate::report::document::{Paragraph, Piece};
use crate::write::tidy::tidy;

macro_rules! words {
    ($($piece:expr),* $(,)?) => { vec![$(Piece::from($piece)),*] };
}
pub(super) use words;

pub fn formula(text: &str) -> Result<Piece> {
    parse::expression(text).map(Piece::Inline)
}

/// The expression with its parameters as plain letters, so that it needs no range.
pub fn unmarked(expr: &Expr) -> Expr {
    match expr {
        Expr::Parameter(name) => Expr::name(name),
        _ => expr.map(&mut unmarked),
    }
}

/// A displayed equation with no range.
pub fn equality(left: Expr, right: Expr) -> Piece {
    Equation::new(unmarked(&left), unmarked(&right)).into()
}

fn on_index(comparison: Comparison, value: i64) -> Piece {
    Piece::Condition(Inequality {
        left: Expr::name("n"),
        comparison,
        right: Expr::constant(value),
    })
}

/// "n >= 2".
pub fn from_index(from: i64) -> Piece {
    on_index(Comparison::AtLeast, from)
}

/// "n = 2".
pub fn at_index(index: i64) -> Piece {
    on_index(Comparison::Equal, index)
}

/// "n >= 0 and m <= n".
pub fn conditions(inequalities: &[Inequality]) -> Paragraph {
    listed(
        inequalities
            .iter()
            .map(letter_first)
            .map(Piece::Condition)
            .collect(),
    )
}

/// n >= 2 for 2 <= n.
pub fn letter_first(inequality: &Inequality) -> Inequality {
    match inequality {
        Inequality {
            left: least @ Expr::Number(_),
            comparison: Comparison::AtMost,
            right,
        } => Inequality {
            left: right.clone(),
            comparison: Comparison::AtLeast,
            right: least.clone(),
        },
        _ => inequality.clone(),
    }
}

/// The letter, with a subscript if it has a meaning already.
pub fn unused_letter(letter: &str, context: &Context, fact: &Claim) -> String {
    let is_taken = |name: &str| {
        context.sequences.has(&name.to_lowercase())
            || context.parameters.contains(name)
            || fact.mentions(name)
            || fact
                .sides()
                .iter()
                .any(|side| side.bound_names().contains(name))
    };
    let mut name = letter.to_string();
    while is_taken(&name) {
        name.push('0');
    }
    name
}

/// "p, q and r".
pub fn listed(items: Vec<Piece>) -> Paragraph {
    let count = items.len();
    let mut pieces = Paragraph::new();
    for (position, item) in items.into_iter().enumerate() {
        if position > 0 {
            pieces.push(if position + 1 == count { " and " } else { ", " }.into());
        }
        pieces.push(item);
    }
    pieces
}

/// "the definition of a and steps 2 and 3".
pub fn cited(citations: &[String]) -> Paragraph {
    let (steps, definitions): (Vec<_>, Vec<_>) = citations
        .iter()
        .partition(|citation| citation.starts_with("step "));
    let names = definitions.into_iter().map(|name| Expr::name(name).into());
    let numbers = steps
        .into_iter()
        .map(|step| step.trim_start_matches("step ").into());
    let groups = [
        (
            ["the definition of ", "the definitions of "],
            Vec::from_iter(names),
        ),
        (["step ", "steps "], Vec::from_iter(numbers)),
    ];
    let mut phrases = vec![];
    for ([singular, plural], items) in groups {
        match items.len() {
            0 => {}
            1 => phrases.push([words![singular], items].concat()),
            _ => phrases.push([words![plural], listed(items)].concat()),
        }
    }
    if phrases.is_empty() {
        return words!["the laws of the functions involved"];
    }
    phrases.join(&Piece::from(" and "))
}

pub fn in_classes(period: u32) -> String {
    if period > 1 {
        format!(", in each residue class modulo {period}")
    } else {
        String::new()
    }
}

/// The sum of `coefficients[i]*member(i)` is zero.
pub fn annihilates(coefficients: &[String], member: impl Fn(i64) -> Expr) -> Result<Piece> {
    let terms = coefficients
        .iter()
        .zip(0..)
        .map(|(text, i)| Ok(parse::expression(text)?.times(member(i))));
    let left = tidy(&Expr::Add(terms.collect::<Result<_>>()?));
    Ok(equality(left, Expr::constant(0)))
}
