//! Supplies the commas that an entry's line leaves out between its equations.

use super::super::names::{self, is_symbol};
use super::super::token::{Kind, Token};
use super::super::{Parser, is_among};
use super::concerns::Concerns;

const RUN_TOGETHER: &str = "two equations may stand side by side, with no comma between them";

impl Parser<'_, '_> {
    pub(super) fn mend_seams(&mut self, concerns: &mut Concerns) {
        let mut tokens = self.tokens.clone();
        let (mut seams, mut has_equals) = (vec![], false);
        for at in Vec::from_iter(self.outer_positions(0)) {
            if self.opens_initial_values(at) {
                for bracket in [at, self.after(at) - 1] {
                    tokens[bracket].text = ",".into();
                }
            } else if has_equals && self.may_start_equation(at) {
                concerns.doubt_line(RUN_TOGETHER);
                // `f a(0) = 1` is more often two equations, and `2 a(n-1) = g` one chain.
                let is_value =
                    self.token_at(at + 2).kind == Kind::Number && self.after(at + 1) == at + 4;
                if self.fork(RUN_TOGETHER) != is_value {
                    seams.push(at);
                }
            }
            let word = &self.tokens[at].text;
            has_equals = word == "=" || has_equals && !is_among(word, ", ; . :");
        }
        let mut seams = seams.into_iter().peekable();
        self.tokens.clear();
        for (at, token) in tokens.into_iter().enumerate() {
            if seams.next_if_eq(&at).is_some() {
                self.tokens.push(Token {
                    kind: Kind::Symbol,
                    text: ",".into(),
                    span: token.span.start..token.span.start,
                    spaced: false,
                });
            }
            self.tokens.push(token);
        }
        self.partners = names::partners(&self.tokens);
    }

    /// `(with a(0) = 1)`, which is no remark.
    fn opens_initial_values(&self, at: usize) -> bool {
        let text = |distance: usize| self.token_at(at + distance).text.as_str();
        let is_closed = self.after(at) > at + 1;
        is_closed && [0, 1, 2, 3, 5, 6].map(text) == ["(", "with", "a", "(", ")", "="]
    }

    /// Whether `b(...) =` stands here, after a space and the end of an operand.
    fn may_start_equation(&self, at: usize) -> bool {
        let (before, name) = (self.token_at(at - 1), self.token_at(at));
        let ends_operand = before.kind == Kind::Number || is_among(&before.text, ") ] } ! n x");
        ends_operand
            && name.spaced
            && is_symbol(&name.text)
            && self.token_at(at + 1).text == "("
            && self.token_at(self.after(at + 1)).text == "="
    }
}
