//! Rounding, quotients and remainders, where the systems that write them do not agree.

use malachite::Rational;

use super::{Parsed, Parser, is_among};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value;
use crate::input::formula::{functions, tree};

/// At how many points the argument of `round` is tried for a half.
const TRIALS: u32 = 64;

const HALF: &str = "`round` is ambiguous at a half, which PARI takes up and Python to the even \
    integer; write floor(v + 1/2) or Round[v]";
const NEGATIVE: &str = "this is ambiguous at a negative number, which some systems round down and \
    others do not; write it with `floor`";

/// Whether the expression is seen to be half an odd integer at small values of its letters.
fn reaches_half(expr: &Expr) -> bool {
    let names = tree::free_names(expr);
    let base = if names.len() > 1 { 4 } else { TRIALS };
    let value_at = |trial: u32| -> Option<Rational> {
        let digits = std::iter::successors(Some(trial), |rest| Some(rest / base));
        let digits = digits.map(|rest| Expr::constant(rest % base));
        let point: Vec<Expr> = digits.take(names.len()).collect();
        let values: Vec<_> = names.iter().copied().zip(&point).collect();
        value::constant(&tree::instance(expr, &values).ok()?).ok()
    };
    (0..TRIALS)
        .filter_map(value_at)
        .any(|value| *value.denominator_ref() == 2u32)
}

/// Whether it has a minus sign, or a term of a sequence.
fn may_be_negative(expr: &Expr) -> bool {
    expr.nodes().iter().any(|node| match node {
        Expr::Call(name, _) => !functions::is_function(name),
        _ => matches!(node, Expr::Neg(_)),
    })
}

/// Whether it is like `(n + 1)/2`, which is put in square brackets for its floor.
pub fn is_linear_quotient(expr: &Expr) -> bool {
    linear_form(expr).is_some_and(|form| !form.slopes.is_empty() && !form.is_integer())
}

impl Parser<'_, '_> {
    /// Refuses what is typed. The line of an entry is read in the usual way, with a doubt.
    fn unsure(&mut self, position: usize, doubt: &str) -> Parsed<()> {
        if self.style.is_entry() {
            self.note_doubt(doubt);
            return Ok(());
        }
        Err(self.error_at(position, doubt))
    }

    /// Settles what a call of the function written at `start` means, if it rounds.
    pub(super) fn rounded(&mut self, call: Expr, start: usize) -> Parsed {
        let Expr::Call(name, arguments) = &call else {
            return Ok(call);
        };
        let is_mathematica = self.token_at(start + 1).text == "[";
        let may_truncate = is_among(&self.tokens[start].text, "irem iquo frac");
        if name == "round" && is_mathematica {
            return Ok(Expr::Call(
                functions::HALF_TO_EVEN.into(),
                arguments.clone(),
            ));
        } else if name == "round" && self.style.is_typed() && reaches_half(&arguments[0]) {
            self.unsure(start, HALF)?;
        } else if may_truncate && arguments.iter().any(may_be_negative) {
            self.unsure(start, NEGATIVE)?;
        }
        Ok(call)
    }

    /// Reads `mod`, `%`, `\` or `//` and the divisor after it.
    pub(super) fn division_of(&mut self, dividend: Expr) -> Parsed {
        let start = self.position;
        let operator = self.advance();
        let divisor = self.divisor()?;
        // Python floors by a negative divisor, and PARI keeps the remainder positive.
        let is_python = self.text[self.tokens[start].span.clone()] == *"//";
        if !is_python && matches!(divisor, Expr::Neg(_)) {
            self.unsure(start, NEGATIVE)?;
        } else if operator == "mod" && is_among(self.peek(), "* /") {
            self.unsure(
                start,
                "it is not clear where the modulus ends; add brackets",
            )?;
        }
        let name = if operator == "\\" { "quotient" } else { "mod" };
        Ok(Expr::Call(name.into(), vec![dividend, divisor]))
    }
}
