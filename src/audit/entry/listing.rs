//! The terms that an entry lists.

use malachite::Rational;

use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::{Limits, limits};
use crate::input::corpus::Entry;
use crate::input::terms::Terms;
use crate::input::text::plain;

#[derive(Clone)]
pub struct Listing {
    pub offset: i64,
    pub terms: Vec<Rational>,
}

impl Listing {
    pub fn read(entry: &Entry, limits: Limits) -> Result<Listing, String> {
        let terms =
            Terms::scan(entry.terms.replace(", ", ","), "the entry's terms", limits)?.rationals();
        let first = plain(entry.offset.as_deref().unwrap_or("0"))
            .split(',')
            .next()
            .unwrap_or_default()
            .trim()
            .to_string();
        let offset = first
            .parse::<i64>()
            .ok()
            .filter(|offset| offset.unsigned_abs() <= limits::INDEX / 2);
        Ok(Listing {
            offset: offset.ok_or_else(|| format!("`{}` is not a usable offset", brief(&first)))?,
            terms,
        })
    }

    /// The index after the last term.
    pub fn end(&self) -> i64 {
        self.offset + self.terms.len() as i64
    }

    pub fn indexed(&self) -> impl Iterator<Item = (i64, &Rational)> {
        (self.offset..).zip(&self.terms)
    }

    /// Its first terms, with a(n) at the index step*n + shift and zeros between them.
    pub fn spread(&self, step: usize, shift: i64) -> Listing {
        let zeros = std::iter::repeat_n(Rational::from(0), step - 1);
        let with_zeros = |term: &Rational| std::iter::once(term.clone()).chain(zeros.clone());
        Listing {
            offset: step as i64 * self.offset + shift,
            terms: self.terms.iter().take(10).flat_map(with_zeros).collect(),
        }
    }

    /// The terms as initial values. All of them together are a given that defines no more.
    pub fn values(&self) -> Vec<Equation> {
        self.indexed()
            .map(|(index, term)| value("a", index, term.clone()))
            .collect()
    }
}

pub fn value(name: &str, index: i64, term: Rational) -> Equation {
    Equation {
        left: Expr::call(name, Expr::constant(index)),
        right: Expr::constant(term),
        from: None,
        on: vec![],
    }
}
