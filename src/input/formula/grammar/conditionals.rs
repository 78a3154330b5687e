//! `a(n) = if(n < 2, n, ...)`, as PARI and Mathematica define a sequence, in clauses of its own.

use std::ops::Range;

use super::is_among;
use super::names::partners;
use super::token::{Kind, Token};

/// The most initial values that one condition may stand for.
const MOST_VALUES: i64 = 32;

/// A body `if(condition, value, otherwise)` whose condition picks the first indices.
struct Conditional {
    indices: Range<i64>,
    value: Range<usize>,
    otherwise: Range<usize>,
}

struct Definition<'t> {
    tokens: &'t [Token],
    partners: &'t [Option<usize>],
    /// The position of the `a` in `a(n) =`.
    start: usize,
}

/// A definition that does not have this shape is left as it is, and the grammar refuses its `if`.
pub fn as_clauses(tokens: Vec<Token>) -> Vec<Token> {
    let partners = partners(&tokens);
    let (mut written, mut start) = (Vec::with_capacity(tokens.len()), 0);
    while start < tokens.len() {
        let definition = Definition {
            tokens: &tokens,
            partners: &partners,
            start,
        };
        let (clauses, end) = definition
            .clauses()
            .unwrap_or_else(|| (vec![tokens[start].clone()], start + 1));
        written.extend(clauses);
        start = end;
    }
    written
}

impl Definition<'_> {
    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &token.text)
    }

    fn variable(&self) -> &str {
        self.text(self.start + 2)
    }

    fn made(&self, texts: &[&str]) -> Vec<Token> {
        let span = &self.tokens[self.start].span;
        let token = |text: &&str| Token::spelled(text, span.clone(), false);
        texts.iter().map(token).collect()
    }

    /// The clauses, and the position after the definition.
    fn clauses(&self) -> Option<(Vec<Token>, usize)> {
        let start = self.start;
        let has_head = (start == 0 || self.text(start - 1) == ";")
            && self.partners.get(start + 1) == Some(&Some(start + 3))
            && self.tokens[start + 2].kind == Kind::Word
            && self.text(start + 4) == "=";
        let end = (*self.partners.get(start + 6).filter(|_| has_head)?)? + 1;
        ["", ";"].contains(&self.text(end)).then_some(())?;
        let (mut body, mut clauses, mut next) = (start + 5..end, vec![], None);
        while let Some(conditional) = self.conditional(&body, next) {
            for index in conditional.indices.clone() {
                clauses.extend(self.initial_value(index, &conditional.value));
            }
            (body, next) = (conditional.otherwise, Some(conditional.indices.end));
        }
        let from = next?.to_string();
        clauses.extend_from_slice(&self.tokens[start..start + 5]);
        clauses.extend_from_slice(&self.tokens[body]);
        clauses.extend(self.made(&[",", "for", self.variable(), ">=", &from]));
        Some((clauses, end))
    }

    fn initial_value(&self, index: i64, value: &Range<usize>) -> Vec<Token> {
        let index = index.to_string();
        let mut clause = self.made(&[self.text(self.start), "(", &index, ")", "="]);
        for token in &self.tokens[value.clone()] {
            if token.text == self.variable() {
                // In brackets it could be the argument of the name before it.
                clause.extend(self.made(&["{", &index, "}"]));
            } else {
                clause.push(token.clone());
            }
        }
        clause.extend(self.made(&[";"]));
        clause
    }

    /// `next` is the first index that no outer condition has taken.
    fn conditional(&self, body: &Range<usize>, next: Option<i64>) -> Option<Conditional> {
        let (open, close) = (body.start + 1, body.end - 1);
        let is_shaped = is_among(self.text(body.start), "if")
            && self.partners[open] == Some(close)
            && self.text(open + 1) == self.variable()
            && self.text(open + 4) == ",";
        is_shaped.then_some(())?;
        let number = self.text(open + 3).parse().ok();
        let number: i64 = number.filter(|number| *number <= MOST_VALUES)?;
        let indices = match self.text(open + 2) {
            "<" => next.unwrap_or(0)..number,
            "<=" => next.unwrap_or(0)..number + 1,
            "=" if next.is_none_or(|next| next == number) => number..number + 1,
            _ => return None,
        };
        let after =
            |at: &usize| Some(self.partners[*at].unwrap_or(*at) + 1).filter(|at| *at < close);
        let mut rest = std::iter::successors(Some(open + 5), after);
        let comma = rest.find(|at| self.text(*at) == ",")?;
        // A further comma or relation would be read as a clause of its own.
        let mut branches = std::iter::successors(Some(open + 5), after).filter(|at| *at != comma);
        let is_plain = !branches.any(|at| is_among(self.text(at), ", ; = < <= > >="));
        (is_plain && !indices.is_empty() && comma + 1 < close).then(|| Conditional {
            indices,
            value: open + 5..comma,
            otherwise: comma + 1..close,
        })
    }
}
