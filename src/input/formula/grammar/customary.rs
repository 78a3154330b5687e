//! Letters with a subscript that papers use and do not define, such as `H_n` and `P_n(x)`.

use super::{Parsed, Parser};
use crate::checker::language::expr::Expr;
use crate::input::formula::tree;

/// The letter, its numbers, and its polynomials. `H_n(x)` has two conventions, and is left out.
const CUSTOMS: [(&str, Option<&str>, Option<&str>); 7] = [
    ("C", Some("catalan"), None),
    ("F", Some("fibonacci"), None),
    ("H", Some("harmonic"), None),
    ("L", Some("lucas"), Some("laguerrel")),
    ("P", None, Some("legendrep")),
    ("T", None, Some("chebyshevt")),
    ("U", None, Some("chebyshevu")),
];

impl Parser<'_, '_> {
    /// What the letter at `start` and the index just read mean, with what belongs to them.
    pub(super) fn subscripted(&mut self, name: &str, index: Expr, start: usize) -> Parsed {
        let is_open = self.style.is_typed() && !self.names.is_defined(name);
        let custom = CUSTOMS.iter().find(|(letter, ..)| *letter == name);
        let Some((_, numbers, polynomials)) = custom.filter(|_| is_open) else {
            return self.own_term(name, index, start);
        };
        if name == "C" && self.peek() == "^" {
            let message = "C_n^k may be a binomial or a power; write binomial(n, k) or (C_n)^k";
            return Err(self.error_at(start, message));
        }
        let mut arguments = vec![index];
        if self.at_order() && ["H", "L"].contains(&name) {
            self.advance();
            arguments.push(self.primary()?);
        }
        let function = match (numbers, polynomials, self.peek() == "(" && !self.at_range()) {
            (None, Some(polynomials), true) => {
                arguments.push(self.primary()?);
                polynomials
            }
            (Some(_), Some(polynomials), true) if self.at_point() => {
                arguments.push(self.primary()?);
                polynomials
            }
            (Some(_), _, true) if polynomials.is_some() || self.at_point() => {
                let message = format!(
                    "`{name}` before a bracket may be a number or a polynomial; add `*`, or write \
                     the name of the function"
                );
                return Err(self.error_at(start, message));
            }
            (Some(numbers), ..) if name == "H" || arguments.len() == 1 => numbers,
            _ if arguments.len() == 1 => name,
            _ => return self.unexpected("the argument of the polynomial"),
        };
        Ok(Expr::Call(function.to_string(), arguments))
    }

    fn own_term(&self, name: &str, index: Expr, start: usize) -> Parsed {
        let small = name.to_ascii_lowercase();
        let message = if name == "x" {
            "`x` cannot name a sequence; use another letter, or write x1 for a letter".to_string()
        } else if small != name && self.names.is_subscripted(&small) {
            format!("`{name}` and `{small}` would name one sequence; use another letter for one")
        } else {
            return Ok(Expr::call(name, index));
        };
        if self.style.is_typed() {
            return Err(self.error_at(start, message));
        }
        Ok(Expr::call(name, index))
    }

    /// Whether `^{(r)}` follows, which is an order and no exponent.
    pub(super) fn at_order(&self) -> bool {
        [self.peek(), self.ahead(1), self.ahead(2)] == ["^", "{", "("]
            && self.after(self.position + 2) + 1 == self.after(self.position + 1)
    }

    /// Whether the bracket here holds something like `x`, `-2x` or `1/2`, which as a factor would
    /// need no bracket.
    fn at_point(&mut self) -> bool {
        let (start, depth, places) = (self.position, self.depth, self.places.len());
        let end = self.after(start);
        // What is read here is read again, so nested terms are not looked into.
        let has_term = self.tokens[start..end].iter().any(|t| t.text == "_");
        let inner = if has_term { None } else { self.primary().ok() };
        (self.position, self.depth) = (start, depth);
        self.places.truncate(places);
        let is_raised = self.token_at(end).text == "^";
        inner.is_some_and(|inner| {
            let is_sign = is_raised && tree::constant(&inner).is_some_and(|value| value == -1);
            !matches!(inner, Expr::Add(_)) && !inner.mentions("n") && !is_sign
        })
    }
}
