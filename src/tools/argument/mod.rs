//! Arguments that are expressions, lists of terms or files, as the objects that the tools take.

mod matrices;
mod polynomials;
mod source;

use std::sync::OnceLock;

use malachite::Rational;

pub use source::Source;

use super::formula::variables;
use crate::algebra::domain::DENSE_TERMS;
use crate::algebra::{Domain, Error};
use crate::checker::Limits;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::meaning::value;
use crate::input;
use crate::input::terms::Terms;

/// A polynomial that a program wrote may be this many times longer than a statement.
const LONGER: u32 = 16;

pub struct Reader {
    pub domain: Domain,
    pub limits: Limits,
    /// The name that the user gave the variable.
    variable: OnceLock<String>,
}

pub enum Content {
    Terms(Terms),
    Formula(Expr),
}

/// A list with decimals, each at its exact value. In a file it needs its brackets: in a column,
/// `1.234` may be a thousand and more.
fn decimals(source: &Source) -> Option<Expr> {
    let text = source.joined(" ");
    let bracketed = text.strip_prefix(['[', '{', '(']);
    let list = match bracketed {
        Some(rest) => rest.strip_suffix([']', '}', ')'])?,
        None if source.is_file => return None,
        None => &text,
    };
    let fields: Vec<&str> = match [';', ','].into_iter().find(|mark| list.contains(*mark)) {
        Some(mark) => list.split(mark).map(str::trim).collect(),
        None => list.split_whitespace().collect(),
    };
    let exact = |field: &&str| {
        let is_rounded = field.contains(['e', 'E']);
        let value = input::matrix_market::number(field).ok();
        value.filter(|_| !is_rounded).map(Expr::constant)
    };
    let items: Option<_> = fields.iter().map(exact).collect();
    items.filter(|_| list.contains('.')).map(Expr::List)
}

impl Reader {
    pub fn new(domain: Domain, limits: Limits) -> Reader {
        Reader {
            domain,
            limits,
            variable: OnceLock::new(),
        }
    }

    pub fn variable(&self) -> &str {
        self.variable.get().map_or("x", String::as_str)
    }

    pub fn source(&self, argument: &str) -> Result<Source, Error> {
        Source::read(argument, self.limits)
    }

    pub fn formula(&self, source: &Source) -> Result<Expr, Error> {
        let (text, limits) = (
            source.joined(" "),
            Limits::scaled(self.limits.scale.saturating_mul(LONGER)),
        );
        if text.starts_with('[')
            && let Ok(list) = limits.run(|| parse::expression(&text))
        {
            return Ok(list);
        }
        let place = if source.is_file {
            format!("{}: ", source.name)
        } else {
            String::new()
        };
        limits
            .run(|| input::formula::expression(&text))
            .map_err(|error| Error::Invalid(format!("{place}{error}")))
    }

    pub fn content(&self, source: &mut Source) -> Result<Content, Error> {
        let is_constant = !source.is_file
            && !source
                .text
                .trim()
                .contains([',', ';', ' ', '\t', '\n', '[']);
        if is_constant || !source.looks_like_terms() {
            return self.formula(source).map(Content::Formula);
        }
        // Only a short text is kept for a second reading, as a constant or a list of them like
        // [2^10, 1].
        let text = if source.text.len() > 1 << 16 {
            std::mem::take(&mut source.text)
        } else {
            source.text.clone()
        };
        Terms::scan(text, &source.name, self.limits)
            .map(Content::Terms)
            .or_else(|message| {
                let reading = self.limits.run(|| {
                    parse::expression(&source.text)
                        .or_else(|_| parse::expression(&format!("[{}]", source.text)))
                });
                let constant = reading
                    .ok()
                    .filter(|expr| variables(expr).is_empty() && !expr.children().is_empty());
                constant
                    .or_else(|| decimals(source))
                    .map(Content::Formula)
                    .ok_or(Error::Invalid(message))
            })
    }

    fn constants(&self, source: &Source, items: &[Expr]) -> Result<Vec<Rational>, Error> {
        self.limits
            .run(|| items.iter().map(value::constant).collect::<Result<_, _>>())
            .map_err(|fault| source.fault(fault))
    }

    pub fn check_length(&self, factors: &[u64]) -> Result<(), Error> {
        self.domain.budget.within(
            "the number of coefficients, zeros included,",
            factors,
            DENSE_TERMS,
        )
    }
}
