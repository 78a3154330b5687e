//! The brackets that take a coefficient: `[x^n] f`.

use super::names::is_symbol;
use super::token::Kind;
use super::{Parsed, Parser, Style, is_among};
use crate::checker::language::expr::Expr;
use crate::input::formula::tree;

impl Parser<'_, '_> {
    pub(super) fn at_coefficient(&self) -> bool {
        let end = self.after(self.position);
        let is_power = self.ahead(2) == "^" && self.after(self.position + 3) + 1 == end;
        let is_general = self.token_at(self.position + 3).kind != Kind::Number;
        let is_usual = matches!(self.ahead(1), "x" | "z" | "t") && is_power && is_general;
        // Brackets round a lone power group nothing.
        let is_lone = is_power || self.ahead(2) == "]" && self.ahead(1) == "x";
        let is_typed = self.at_letter_before_operand() && is_lone;
        self.style != Style::Expression && self.peek() == "[" && (is_usual || is_typed)
    }

    /// `[x^n y^k] f`, which as a product would make a true line false.
    pub(super) fn at_coefficient_in_several(&self) -> bool {
        let end = self.after(self.position);
        let mut inside = self
            .outer_positions(self.position + 1)
            .take_while(|at| *at < end);
        self.at_letter_before_operand()
            && self.ahead(2) == "^"
            && !inside.any(|at| is_among(&self.tokens[at].text, "+ - /"))
    }

    /// Whether a statement has a square bracket here that starts with a letter other than n, and
    /// is followed by a factor with no sign between.
    fn at_letter_before_operand(&self) -> bool {
        let next = self.token_at(self.after(self.position));
        let is_word = next.kind == Kind::Word
            && !is_among(
                &next.text,
                "for if when where with and is mod otherwise else",
            );
        let is_operand = is_word || next.kind == Kind::Number || is_among(&next.text, "( [ {");
        let has_letter = is_symbol(self.ahead(1)) && self.ahead(1) != "n";
        self.style.is_typed() && self.peek() == "[" && has_letter && is_operand
    }

    /// `[x^n] f`, as the call `coefficient(f, n)`.
    pub(super) fn coefficient(&mut self) -> Parsed {
        let open = self.position;
        self.advance();
        let variable = self.advance();
        let index = if self.take("^") {
            self.primary()?
        } else {
            Expr::constant(1)
        };
        self.close(open)?;
        let mut series = self.term()?;
        if matches!(self.peek(), "+" | "-") {
            self.note_doubt("it is not clear how far the series after [x^n] reaches");
        }
        if variable != "x" && series.mentions("x") && series.mentions(&variable) {
            let message =
                format!("a series in {variable} cannot have x too; use another letter for x");
            return Err(self.error_at(open + 1, message));
        }
        tree::rename(&mut series, &variable, "x");
        Ok(Expr::Call("coefficient".into(), vec![series, index]))
    }
}
