//! What an entry's equation leaves unsure, though every word of it was read.

use super::clause::{Clause, is_sum_over_terms};
use super::sentence::{Context, Sentence};
use super::token::{Kind, Token};
use super::{Parser, SERIES, Style, is_among};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::tree;

impl Parser<'_, '_> {
    /// Notes the doubts about the clause that starts at this position and has just been read.
    pub(super) fn question(
        &self,
        clause: &Clause,
        start: usize,
        found: &Sentence,
        context: &mut Context,
    ) {
        let concerns = &mut context.concerns;
        if let Some(name) = self.raised_function(start..self.position) {
            concerns.doubt_line(format!(
                "the power of `{name}` may be an inverse or an iterate"
            ));
        }
        let tokens = &self.tokens[start..self.position];
        let has = |word: &str| tokens.iter().any(|token| token.text == word);
        for node in clause.members.iter().flat_map(Expr::nodes) {
            let (Expr::Sum(range) | Expr::Product(range)) = node else {
                continue;
            };
            if tree::head(&range.low) == Some("mod") {
                concerns.restrict_line("a sum may run over a residue class");
            } else if tree::head(&range.body) == Some("mod") {
                concerns.doubt_line("`mod` may apply to each term or to the whole sum");
            }
        }
        if clause
            .members
            .iter()
            .flat_map(Expr::nodes)
            .any(is_root_of_negative)
        {
            concerns.doubt_line("a root of a negative number may be the real or the principal one");
        }
        let is_label = |three: Option<&[Token; 3]>| matches!(three, Some([open, number, close]) if open.text == "(" && open.spaced && number.kind == Kind::Number && close.text == ")");
        if is_label(tokens.first_chunk()) || is_label(tokens.last_chunk()) {
            concerns.doubt_line("a number in brackets may be that of the equation");
        }
        let is_either_sign =
            |pair: &[Token]| pair[0].text == "+" && pair[1].text == "-" && !pair[1].spaced;
        if tokens.windows(2).any(is_either_sign) {
            concerns.doubt_line("`+-` may stand for either sign");
        }
        let is_supposed = is_among(&self.token_at(context.opening).text, "with starting if let");
        if is_supposed && !clause.is_general() && clause.uses("a") {
            concerns.doubt_line("the line may start the sequence in a way of its own");
        }
        if has("d") && ["dx", "dz", "dt"].into_iter().any(has) {
            concerns.doubt_line("it is not clear how far `d/dx` reaches");
        }
        let is_series = |member: &Expr| {
            tree::head(member).is_some_and(|name| Some(name) == clause.symbol.as_deref())
        };
        let is_subject = clause.uses(SERIES) && self.peek() == "satisfies";
        if is_subject
            || clause.members.iter().any(is_series) && clause.members.iter().any(is_sum_over_terms)
        {
            concerns.doubt_line("the line may define its series in a way of its own");
        }
        if clause.label.is_none() && clause.symbol.as_ref().is_some_and(|a| clause.uses(a)) {
            concerns.doubt_sentence(clause.sentence, "the line does not say what `A` is");
        }
        let defined = tree::head(&clause.members[0]).filter(|_| clause.subordinate);
        let is_used_before = |name| found.clauses.iter().any(|other| other.uses(name));
        match defined.filter(|_| clause.is_general()) {
            Some("a") if self.style != Style::EntryName || is_used_before("a") => {
                concerns.restrict_line("the line may give `a` a meaning of its own");
            }
            Some(name) if Some(name) == clause.symbol.as_deref() && is_used_before(name) => {
                concerns.doubt_line(format!("the line may give `{name}` a meaning of its own"));
            }
            _ => {}
        }
    }
}

/// Whether it is like `(-1)^(n/3)`. Halves have only the principal meaning.
fn is_root_of_negative(expr: &Expr) -> bool {
    let Expr::Pow(base, exponent) = expr else {
        return false;
    };
    let is_negative = tree::constant(base).is_some_and(|base| base < 0);
    is_negative && linear_form(exponent).is_some_and(|form| !form.times(2).is_integer())
}
