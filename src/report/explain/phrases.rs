//! Pieces of sentences that several steps use.

use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::report::document::{Paragraph, Piece};
use crate::write::tidy::tidy;

macro_rules! words {
    ($($piece:expr),* $(,)?) => { vec![$(Piece::from($piece)),*] };
}
pub(super) use words;

pub fn formula(text: &str) -> Result<Piece> {
    parse::expression(text).map(Piece::Inline)
}

pub fn equals(left: &str, right: &str) -> Result<Piece> {
    Ok(Equation {
        left: parse::expression(left)?,
        right: parse::expression(right)?,
        from: None,
        on: vec![],
    }
    .into())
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

/// "step 2 and the definition of a".
pub fn cited(citations: &[String]) -> Paragraph {
    let mut pieces = Paragraph::new();
    for (position, citation) in citations.iter().enumerate() {
        pieces.extend((position > 0).then(|| {
            if position + 1 == citations.len() {
                " and "
            } else {
                ", "
            }
            .into()
        }));
        match citation
            .strip_prefix("step ")
            .and_then(|number| number.parse::<usize>().ok())
        {
            Some(number) => pieces.push(format!("step {number}").into()),
            None => pieces.extend(words!["the definition of ", Expr::name(citation)]),
        }
    }
    if pieces.is_empty() {
        words!["the laws of the functions involved"]
    } else {
        pieces
    }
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
    Ok(Equation {
        left: tidy(&Expr::Add(terms.collect::<Result<_>>()?)),
        right: Expr::constant(0),
        from: None,
        on: vec![],
    }
    .into())
}

/// Which indices were evaluated, from the start of a fact's range to below `end`.
pub fn evaluated(fact: &Equation, end: i64) -> Paragraph {
    match (fact.from.unwrap_or(0), end - 1) {
        (first, last) if last < first => vec![],
        (first, last) if last == first => {
            words![" Evaluation covers the index ", Expr::constant(first), "."]
        }
        (first, last) => {
            words![
                " Evaluation covers the indices from ",
                Expr::constant(first),
                " to ",
                Expr::constant(last),
                "."
            ]
        }
    }
}
