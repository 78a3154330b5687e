//! The grammar of formulas as people write them. It yields trees in the writer's own names.

mod calls;
mod cases;
mod clause;
mod coefficients;
mod conditionals;
mod customary;
mod declarations;
mod doubts;
mod ellipsis;
mod exclusions;
mod latex;
mod names;
mod operators;
mod phrases;
mod programs;
mod rounding;
mod sentence;
mod sums;
mod token;

use std::collections::BTreeSet;
use std::ops::Range;

pub use cases::{Case, Class};
pub use clause::Clause;
pub use declarations::Declaration;
pub use names::is_symbol;
pub use phrases::Bound;
pub use sentence::{Label, Sentence};

use super::Error;
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use names::Names;
use token::{Kind, Token};

/// Stands for the generating function that a label such as `G.f.:` speaks of.
pub const SERIES: &str = "g.f.";
/// Stands for the variable of a series where none is written, as in `y'`.
pub const VARIABLE: &str = "#";
/// The upper bound of a sum that has none.
pub const INFINITY: &str = "infinity";

/// Where a text comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// An argument of an algebra tool.
    Expression,
    Given,
    Claim,
    /// The name of an OEIS entry, where a bare expression is the term.
    EntryName,
    EntryFormula,
}

impl Style {
    /// Whether it is part of a statement, which may have letters of its own.
    fn is_typed(self) -> bool {
        matches!(self, Style::Given | Style::Claim)
    }

    pub fn is_entry(self) -> bool {
        matches!(self, Style::EntryName | Style::EntryFormula)
    }
}

type Parsed<T = Expr> = Result<T, Error>;

pub fn expression(text: &str) -> Parsed {
    let tokens = tokens(text, Style::Expression)?;
    let mut names = Names::default();
    names.learn(&tokens, Style::Expression);
    let mut parser = Parser::new(text, tokens, &names, Style::Expression, 0);
    let expr = parser.argument()?;
    if parser.token().kind == Kind::End {
        Ok(expr)
    } else {
        parser.unexpected("an operator or the end")
    }
}

/// Parses texts that share their names. Bit i of `choices` takes the second reading at the i-th
/// ambiguous place.
pub fn sentences<'a>(texts: &[(&'a str, Style)], choices: u32) -> Parsed<Vec<Sentence<'a>>> {
    let scanned = texts
        .iter()
        .map(|(text, style)| tokens(text, *style))
        .collect::<Parsed<Vec<_>>>()?;
    let mut names = Names::default();
    for (tokens, (_, style)) in scanned.iter().zip(texts) {
        names.learn(tokens, *style);
    }
    let parsers = texts
        .iter()
        .zip(scanned)
        .map(|((text, style), tokens)| Parser::new(text, tokens, &names, *style, choices));
    parsers.map(Parser::sentence).collect()
}

fn tokens(text: &str, style: Style) -> Parsed<Vec<Token>> {
    let mut tokens = token::scan(text, style)?;
    if style.is_typed() {
        tokens = programs::as_equations(tokens, style);
        exclusions::refuse(text, &tokens)?;
    }
    if style == Style::Given {
        tokens = conditionals::as_clauses(tokens);
    }
    Ok(names::split_products(text, tokens, style))
}

struct Parser<'a, 'n> {
    text: &'a str,
    style: Style,
    is_latex: bool,
    names: &'n Names,
    tokens: Vec<Token>,
    partners: Vec<Option<usize>>,
    position: usize,
    depth: usize,
    choices: u32,
    /// How many ambiguous places have been met.
    forks: u32,
    /// Why the clause being read may not mean what it is read as.
    doubt: Option<String>,
    /// Where each free name and each call of the clause being read stands.
    places: Vec<(String, Range<usize>)>,
    /// A declaration is being read, inside which no range starts.
    is_declaring: bool,
    /// A clause has started, and the latest is no definition after `where`.
    is_after_claim: bool,
    /// The letters on the left of the latest clause, if that defines entries of a table.
    indices: BTreeSet<String>,
}

impl<'a, 'n> Parser<'a, 'n> {
    fn new(
        text: &'a str,
        tokens: Vec<Token>,
        names: &'n Names,
        style: Style,
        choices: u32,
    ) -> Self {
        let partners = names::partners(&tokens);
        Parser {
            text,
            style,
            is_latex: latex::is_latex(text),
            names,
            tokens,
            partners,
            position: 0,
            depth: 0,
            choices,
            forks: 0,
            doubt: None,
            places: vec![],
            is_declaring: false,
            is_after_claim: false,
            indices: BTreeSet::new(),
        }
    }

    fn token_at(&self, position: usize) -> &Token {
        &self.tokens[position.min(self.tokens.len() - 1)]
    }

    fn token(&self) -> &Token {
        self.token_at(self.position)
    }

    fn ahead(&self, distance: usize) -> &str {
        &self.token_at(self.position + distance).text
    }

    fn peek(&self) -> &str {
        self.ahead(0)
    }

    fn advance(&mut self) -> String {
        let text = self.peek().to_string();
        self.position = (self.position + 1).min(self.tokens.len() - 1);
        text
    }

    fn take(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.position += usize::from(found);
        found
    }

    /// Takes one of these words, which are separated by spaces, in any case.
    fn take_word(&mut self, words: &str) -> bool {
        let found = is_among(self.peek(), words);
        self.position += usize::from(found);
        found
    }

    /// Runs `read`, and goes back to where it started if it gives nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.position;
        let result = read(self);
        if result.is_none() {
            self.position = start;
        }
        result
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) {
            Ok(())
        } else {
            self.unexpected(&format!("`{text}`"))
        }
    }

    /// Takes the bracket that closes the one at `open`.
    fn close(&mut self, open: usize) -> Parsed<()> {
        let closing = match self.tokens[open].text.as_str() {
            "(" => ")",
            "[" => "]",
            "{" => "}",
            _ => "\u{230B}",
        };
        if self.token().kind == Kind::End {
            return Err(self.error_at(
                open,
                format!("this bracket is never closed: expected `{closing}`"),
            ));
        }
        self.expect(closing)
    }

    fn at_bracket(&self) -> bool {
        matches!(self.peek(), "(" | "[" | "{")
    }

    /// The position after the token at `position`, or after the whole group that it opens.
    fn after(&self, position: usize) -> usize {
        self.partners
            .get(position)
            .copied()
            .flatten()
            .unwrap_or(position)
            + 1
    }

    /// The positions from `start` on that are not inside a further bracket.
    fn outer_positions(&self, start: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), |position| Some(self.after(*position)))
            .take_while(|position| *position < self.tokens.len())
    }

    /// Whether the group that opens here has a comma outside its inner brackets.
    fn group_has_comma(&self) -> bool {
        let end = self.after(self.position);
        self.outer_positions(self.position + 1)
            .take_while(|position| *position < end)
            .any(|position| self.tokens[position].text == ",")
    }

    fn span_from(&self, start: usize) -> Range<usize> {
        let first = &self.token_at(start).span;
        first.start
            ..self
                .token_at(self.position.saturating_sub(1))
                .span
                .end
                .max(first.end)
    }

    fn error_at(&self, position: usize, message: impl AsRef<str>) -> Error {
        Error::new(self.text, self.token_at(position).span.clone(), message)
    }

    fn unexpected<T>(&self, expected: &str) -> Parsed<T> {
        let message = match self.peek() {
            "" => format!("expected {expected}, found the end"),
            "..." => "`...` leaves terms to be guessed; write a sum or a product".into(),
            "~" => "`~` states an asymptotic estimate, not an equation".into(),
            "<" | ">" | "<=" | ">=" => {
                format!("`{}` states an inequality, not an equation", self.peek())
            }
            _ => format!(
                "expected {expected}, found `{}`",
                brief(&self.text[self.token().span.clone()])
            ),
        };
        Err(self.error_at(self.position, message))
    }

    fn note_doubt(&mut self, doubt: impl Into<String>) {
        self.doubt.get_or_insert(doubt.into());
    }

    /// A place with two readings, of which the first is the usual one. Says whether to take the
    /// second.
    fn fork(&mut self, doubt: &str) -> bool {
        self.note_doubt(doubt);
        self.forks += 1;
        self.choices
            .checked_shr(self.forks - 1)
            .is_some_and(|bits| bits & 1 == 1)
    }

    /// A place with two equally likely readings. An entry's terms can settle it; someone at a
    /// keyboard is asked.
    fn ambiguity(&mut self, doubt: &str) -> Parsed<bool> {
        if self.style.is_entry() {
            return Ok(self.fork(doubt));
        }
        Err(self.error_at(self.position, format!("{doubt}; add brackets or `*`")))
    }
}

fn is_among(word: &str, words: &str) -> bool {
    words
        .split_ascii_whitespace()
        .any(|known| known.eq_ignore_ascii_case(word))
}
