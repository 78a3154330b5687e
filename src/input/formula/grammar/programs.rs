//! Definitions and equations as Maple, Mathematica, PARI and Python write them, as plain equations.

use std::collections::BTreeMap;
use std::ops::Range;

use super::names::partners;
use super::token::{Kind, Token};
use super::{Style, is_among};
use crate::input::formula::functions;

const MODULES: &str = "sympy sp math mpmath";

struct Program<'t> {
    tokens: &'t [Token],
    partners: Vec<Option<usize>>,
    /// What stands in place of the token at each position that changes.
    changes: BTreeMap<usize, &'static [&'static str]>,
}

pub fn as_equations(tokens: Vec<Token>, style: Style) -> Vec<Token> {
    let mut program = Program {
        tokens: &tokens,
        partners: partners(&tokens),
        changes: BTreeMap::new(),
    };
    for at in 0..tokens.len() {
        program.arrow(at);
        program.lambda(at);
        program.def(at);
        program.procedure(at);
        program.pattern(at);
        program.memo(at);
        program.equation(at);
        program.comprehension(at);
        program.derivative(at);
        program.decoration(at);
        if style == Style::Given {
            program.set(at);
        }
    }
    let changes = program.changes;
    let mut changed = Vec::with_capacity(tokens.len());
    for (at, token) in tokens.into_iter().enumerate() {
        match changes.get(&at) {
            Some(spellings) => changed.extend(
                spellings
                    .iter()
                    .map(|spelling| Token::spelled(spelling, token.span.clone(), token.spaced)),
            ),
            None => changed.push(token),
        }
    }
    changed
}

impl Program<'_> {
    fn text(&self, at: usize) -> &str {
        self.tokens.get(at).map_or("", |token| &token.text)
    }

    fn reads(&self, at: usize, texts: &[&str]) -> bool {
        (at..).zip(texts).all(|(at, text)| self.text(at) == *text)
    }

    fn is_word(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|t| t.kind == Kind::Word)
    }

    /// The position of the bracket that closes this one.
    fn close(&self, open: usize) -> Option<usize> {
        *self.partners.get(open)?
    }

    /// The positions directly inside the bracket.
    fn inside(&self, open: usize) -> Vec<usize> {
        let next = |at: &usize| Some(self.close(*at).unwrap_or(*at) + 1);
        std::iter::successors(Some(open + 1), next)
            .take_while(|at| Some(*at) < self.close(open))
            .collect()
    }

    fn put(&mut self, at: usize, spellings: &'static [&'static str]) {
        self.changes.insert(at, spellings);
    }

    fn remove(&mut self, positions: Range<usize>) {
        positions.for_each(|at| self.put(at, &[]));
    }

    /// `a := n -> ...` and `t := (n, k) -> ...`.
    fn arrow(&mut self, at: usize) {
        let last = self.close(at + 2).unwrap_or(at + 2);
        if !self.is_word(at) || self.text(at + 1) != "=" || !self.reads(last + 1, &["-", ">"]) {
            return;
        }
        let is_bracketed = last > at + 2;
        self.put(at + 1, if is_bracketed { &[] } else { &["("] });
        self.put(last + 1, if is_bracketed { &[] } else { &[")"] });
        self.put(last + 2, &["="]);
    }

    /// `a = lambda n, k: ...`.
    fn lambda(&mut self, at: usize) {
        if !self.reads(at, &["=", "lambda"]) || !self.is_word(at + 2) {
            return;
        }
        let colon = at + if self.text(at + 3) == "," { 5 } else { 3 };
        if self.text(colon) == ":" {
            self.put(at, &["("]);
            self.put(at + 1, &[]);
            self.put(colon, &[")", "="]);
        }
    }

    /// `def a(n): return ...`.
    fn def(&mut self, at: usize) {
        if self.text(at) == "def"
            && let Some(close) = self.close(at + 2)
            && self.reads(close + 1, &[":", "return"])
        {
            self.put(at, &[]);
            self.put(close + 1, &["="]);
            self.put(close + 2, &[]);
        }
    }

    /// `a := proc(n) option remember; ... end proc`, round one expression.
    fn procedure(&mut self, at: usize) {
        let Some(close) = self
            .close(at + 2)
            .filter(|_| self.reads(at, &["=", "proc"]))
        else {
            return;
        };
        let remembers = self.reads(close + 1, &["option", "remember"]);
        let body = close + if remembers { 4 } else { 1 };
        let ends_body = |at: &usize| ["", ";", ":", "end"].contains(&self.text(*at));
        let stop = (body..).find(ends_body).unwrap_or(body);
        let end = stop + usize::from(self.text(stop) != "end");
        if self.text(end) == "end" {
            self.remove(at..at + 2);
            self.put(close, &[")", "="]);
            self.remove(close + 1..body);
            self.remove(stop..end + 1 + usize::from(self.text(end + 1) == "proc"));
        }
    }

    /// The marks in `t[n_, k_Integer] := ... /; n > 0`.
    fn pattern(&mut self, at: usize) {
        let end = at + if self.text(at + 1) == "Integer" { 2 } else { 1 };
        if self.text(at) == "_" && is_among(self.text(end), ", ]") {
            self.remove(at..end);
        } else if self.reads(at, &["/", ";"]) {
            self.put(at, &["for"]);
            self.put(at + 1, &[]);
        }
    }

    /// The second `a[n] =` of `a[n_] := a[n] = ...`, which only stores the value.
    fn memo(&mut self, at: usize) {
        let Some(close) = self.close(at + 1).filter(|_| self.text(at + 1) == "[") else {
            return;
        };
        if self.text(close + 1) != "=" {
            return;
        }
        let written = (at..=close + 1).map(|at| self.text(at));
        let stored: Vec<&str> = written
            .filter(|text| !["_", "Integer"].contains(text))
            .collect();
        let length = stored.len();
        let has_pattern = length < close + 2 - at;
        if has_pattern && self.reads(close + 2, &stored) {
            self.remove(close + 2..close + 2 + length);
        }
    }

    /// `Eq(l, r)`.
    fn equation(&mut self, at: usize) {
        let is_named = self.reads(at, &["Eq", "("]) || self.reads(at, &["Equal", "["]);
        let Some(close) = self.close(at + 1).filter(|_| is_named) else {
            return;
        };
        let is_operand = is_among(self.text(close + 1), "+ - * / ^ ! =")
            || at > 0 && is_among(self.text(at - 1), "+ - * / ^ =");
        let mut commas = self.inside(at + 1);
        commas.retain(|at| self.text(*at) == ",");
        if let ([comma], false) = (&commas[..], is_operand) {
            self.remove(at..at + 2);
            self.put(*comma, &["="]);
            self.put(close, &[]);
        }
    }

    /// The square brackets of `sum([f for k in range(n)])`.
    fn comprehension(&mut self, at: usize) {
        let is_operator = functions::is_sum(self.text(at)) || functions::is_product(self.text(at));
        if is_operator
            && self.reads(at + 1, &["(", "["])
            && let Some(close) = self.close(at + 2)
            && self.text(close + 1) == ")"
            && self.inside(at + 2).iter().any(|at| self.text(*at) == "for")
        {
            self.put(at + 2, &[]);
            self.put(close, &[]);
        }
    }

    /// Maple's `D(y)(0)`.
    fn derivative(&mut self, at: usize) {
        let is_at_zero = self.reads(at + 3, &[")", "(", "0", ")"]);
        if self.reads(at, &["D", "("]) && self.is_word(at + 2) && is_at_zero {
            self.remove(at..at + 2);
            self.put(at + 3, &["'"]);
        }
    }

    /// `sympy.`, `combinat:-`, `Integer` and `.doit()`, which change no value.
    fn decoration(&mut self, at: usize) {
        if is_among(self.text(at), MODULES) && self.text(at + 1) == "." && self.is_word(at + 2) {
            self.remove(at..at + 2);
        } else if self.reads(at, &["combinat", ":", "-"]) {
            self.remove(at..at + 3);
        } else if self.reads(at, &["combinat", "["]) && self.text(at + 3) == "]" {
            self.remove(at..at + 2);
            self.put(at + 3, &[]);
        } else if self.reads(at, &["Integer", "("]) {
            self.put(at, &[]);
        } else if self.reads(at, &[".", "doit", "(", ")"]) {
            self.remove(at..at + 4);
        }
    }

    /// `{rec, a(0) = 1}`, perhaps with a name. A member that is no equation is equal to 0.
    fn set(&mut self, start: usize) {
        if start > 0 && self.text(start - 1) != ";" {
            return;
        }
        let is_named = self.is_word(start) && self.text(start + 1) == "=";
        let open = if is_named { start + 2 } else { start };
        let Some(close) = self.close(open).filter(|_| self.text(open) != "(") else {
            return;
        };
        let inside = self.inside(open);
        let is_relation = |at: &usize| is_among(self.text(*at), "= < <= > >= Eq");
        let stands_alone = ["", ";", ":", "."].contains(&self.text(close + 1));
        if !stands_alone || !inside.iter().any(is_relation) {
            return;
        }
        let ends_of_bare: Vec<usize> = inside
            .split(|at| self.text(*at) == ",")
            .filter(|member| !member.iter().any(is_relation))
            .filter_map(|member| member.last())
            .map(|last| self.close(*last).unwrap_or(*last) + 1)
            .collect();
        self.remove(start..open + 1);
        self.put(close, &[]);
        for end in ends_of_bare {
            self.put(end, &["=", "0", ","]);
        }
    }
}
