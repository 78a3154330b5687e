//! The terms and a guessed equation in the statement language.

use std::fmt::{Display, Write};

use super::Degrees;
use crate::algebra::share::Threads;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Claim;
use crate::guess::{Candidate, Terms};
use crate::input;
use crate::write::equation;

/// What a claim says beside its equation.
#[derive(Clone, Copy)]
pub struct Notation {
    /// `A`, or `E` for the exponential series.
    pub series: &'static str,
    pub modulus: Option<u64>,
}

impl Notation {
    pub fn claim(self, candidate: &Candidate) -> Claim {
        let equation = equation::claim(candidate, self.series, "a");
        match self.modulus {
            Some(modulus) => Claim::System(vec![equation], vec![Expr::constant(modulus)]),
            None => Claim::Equation(equation),
        }
    }

    /// The text of `claim`, which is quicker to make than its tree.
    pub fn claim_text(self, candidate: &Candidate) -> String {
        let equation = equation::claim_text(candidate, self.series, "a");
        match self.modulus {
            Some(modulus) => equation + &format!(" mod {modulus}"),
            None => equation,
        }
    }

    pub(super) fn hypothesis(self, Degrees { in_x, in_y }: Degrees) -> String {
        let field = self
            .modulus
            .map_or(String::new(), |modulus| format!(" modulo {modulus}"));
        format!(
            "{}(x) is a root{field} of a nonzero polynomial of degree at most {in_x} in x \
             and {in_y} in y",
            self.series
        )
    }
}

/// One clause for each term.
pub(super) fn given(listed: &input::terms::Terms, terms: Terms, offset: i64) -> String {
    const CHUNK: usize = 64;
    let chunk = |chunk: usize| {
        let mut text = String::new();
        for position in chunk * CHUNK..terms.len().min((chunk + 1) * CHUNK) {
            let printed = listed.as_printed(position);
            let value: &dyn Display = match (terms, &printed) {
                (Terms::Exact(_), Some(printed)) => printed,
                (Terms::Exact(terms), None) => &terms[position],
                (Terms::Modular(_, terms), _) => &terms[position],
            };
            let separator = if position == 0 { "" } else { "; " };
            write!(text, "{separator}a({}) = {value}", offset + position as i64)
                .expect("a string takes any text");
        }
        text
    };
    Threads::available()
        .map(0..terms.len().div_ceil(CHUNK), chunk)
        .concat()
}
