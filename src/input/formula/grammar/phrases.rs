//! The words round an equation: ranges, remarks and descriptions.

use super::declarations::Declaration;
use super::names::is_symbol;
use super::token::Kind;
use super::{Parser, is_among};
use crate::input::formula::{functions, tree};

/// What follows `for`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Bound {
    /// `for n >= 2`. With no `from`, it is `for all n`.
    Index {
        variable: String,
        from: Option<i64>,
    },
    Several(Declaration),
}

impl Bound {
    pub fn names(&self, letter: &str) -> bool {
        match self {
            Bound::Index { variable, .. } => variable == letter,
            Bound::Several(declared) => {
                declared.integers().contains(letter) || declared.free.iter().any(|f| f == letter)
            }
        }
    }

    pub fn rename(&mut self, old: &str, new: &str) {
        let names = match self {
            Bound::Index { variable, .. } => std::slice::from_mut(variable),
            Bound::Several(declared) => {
                for inequality in &mut declared.inequalities {
                    tree::rename(&mut inequality.left, old, new);
                    tree::rename(&mut inequality.right, old, new);
                }
                &mut declared.free
            }
        };
        for name in names.iter_mut().filter(|name| *name == old) {
            *name = new.into();
        }
    }
}

/// What words like `is the g.f. of A000108` say of a series.
pub enum Description {
    /// It belongs to the sequence at hand.
    Own {
        exponential: bool,
    },
    /// It is the ordinary series of this entry.
    Of(u32),
    Other,
}

impl Parser<'_, '_> {
    pub(super) fn at_range(&mut self) -> bool {
        let start = self.position;
        let found = self.at_case()
            || self.index_range().is_some()
            || self.at_marked_declaration() && self.declaration().is_some();
        self.position = start;
        found
    }

    /// The longer of the two ways to read a range.
    pub(super) fn range(&mut self) -> Option<Bound> {
        let start = self.position;
        let index = self.index_range();
        let index_end = std::mem::replace(&mut self.position, start);
        match self.declaration() {
            Some(declaration) if self.position > index_end => Some(Bound::Several(declaration)),
            _ => {
                self.position = index_end;
                index
            }
        }
    }

    fn index_range(&mut self) -> Option<Bound> {
        if self.is_declaring {
            return None;
        }
        self.attempt(|parser| {
            let bracketed = parser.take("(");
            if let Some(bound) = parser.attempt(Self::first_excepted) {
                return (!bracketed || parser.take(")")).then_some(bound);
            }
            parser.take_word("valid holds true");
            let introduced = parser.take_word("for if when whenever");
            let universal = introduced && parser.take_word("all every any each");
            parser.take_word("integer integers");
            let bound = parser.comparison(universal)?;
            let goes_on = is_among(parser.peek(), "+ - * / ^ ! < <= > >= = ..")
                || !parser.token().spaced && parser.token().kind == Kind::Word;
            (!goes_on && (!bracketed || parser.take(")"))).then_some(bound)
        })
    }

    /// `unless n = 0`, in an entry.
    fn first_excepted(&mut self) -> Option<Bound> {
        (self.style.is_entry() && self.take_word("unless except")).then_some(())?;
        self.take_word("for if when at");
        let is_zero = self.take("n") && self.take("=") && self.take("0");
        let is_last = matches!(self.token().kind, Kind::End | Kind::Signature)
            || is_among(self.peek(), ". ; )");
        (is_zero && is_last).then(|| Bound::Index {
            variable: "n".into(),
            from: Some(1),
        })
    }

    pub(super) fn index(&mut self) -> Option<i64> {
        let sign = if self.take("-") { -1 } else { 1 };
        self.advance().parse::<i64>().ok().map(|index| sign * index)
    }

    fn index_variable(&mut self) -> Option<String> {
        (self.token().kind == Kind::Word && self.peek().len() == 1).then(|| self.advance())
    }

    fn comparison(&mut self, universal: bool) -> Option<Bound> {
        if self.token().kind == Kind::Number {
            let index = self.index()?;
            let from =
                index.checked_add(["<=", "<"].iter().position(|sign| self.take(sign))? as i64)?;
            return Some(Bound::Index {
                variable: self.index_variable()?,
                from: Some(from),
            });
        }
        let variable = self.index_variable()?;
        let from = if let Some(strict) = [">=", ">"].iter().position(|sign| self.take(sign)) {
            Some(self.index()?.checked_add(strict as i64)?)
        } else if self.take("=") {
            Some(self.counting()?)
        } else if self.take("in") {
            self.take("Z").then_some(None)?
        } else {
            universal.then_some(None)?
        };
        Some(Bound::Index { variable, from })
    }

    /// The first of `1, 2, 3, ...`.
    fn counting(&mut self) -> Option<i64> {
        let first = self.index()?;
        let mut last = first;
        while self.take(",") && self.peek() != "..." {
            last = self
                .index()
                .filter(|next| last.checked_add(1) == Some(*next))?;
        }
        self.take("...").then_some(first)
    }

    /// Whether a word of prose stands at this position.
    pub(super) fn is_prose(&self, position: usize) -> bool {
        let (token, next) = (self.token_at(position), self.token_at(position + 1));
        let is_used = matches!(next.text.as_str(), "(" | "[" | "{" | "_") && !next.spaced
            || is_among(&next.text, "+ * / ^");
        let is_function = functions::is_function(&token.text) && next.text == "(";
        token.kind == Kind::Word
            && !is_symbol(&token.text)
            && token.text != "Pi"
            && !is_used
            && !is_function
    }

    /// Whether the bracket here opens a remark, as in `(see the link)`, `[Name]` or `(A000108)`.
    pub(super) fn at_remark(&self) -> bool {
        let (first, end) = (self.position + 1, self.after(self.position));
        if !self.style.is_entry()
            || !matches!(self.peek(), "(" | "[")
            || end == first
            || !self.token().spaced
        {
            return false;
        }
        let is_citation = functions::a_number(self.ahead(1)).is_some() && end == first + 2;
        let opens_with_word = self.is_prose(first)
            || self.token_at(first).kind == Kind::Signature
            || self.is_prose(first + 1) && self.ahead(2) != "mod"
            || self.token_at(first).kind == Kind::Word && self.ahead(2) == ".";
        let is_operand = is_among(&self.token_at(end).text, "+ - * / ^ !");
        (is_citation || opens_with_word) && !is_operand
    }

    /// Takes `of order 3`, `second-order` or `3-term`.
    pub(super) fn order_of_recurrence(&mut self) -> bool {
        let is_count = |distance| {
            self.token_at(self.position + distance).kind == Kind::Number
                || is_among(
                    self.ahead(distance),
                    "first second third fourth two three four",
                )
        };
        let found = self.peek() == "of" && self.ahead(1) == "order" && is_count(2)
            || is_count(0) && self.ahead(1) == "-" && is_among(self.ahead(2), "order term");
        self.position += if found { 3 } else { 0 };
        found
    }

    /// `is the g.f. of the Catalan numbers, A000108`, or `is the e.g.f.` alone.
    pub(super) fn description(&mut self) -> Option<Description> {
        self.attempt(|parser| {
            let after_comma = parser.take(",");
            parser.take_word("is = be denotes");
            let has_article = parser.take_word("the its");
            let exponential = parser.peek() == "e.g.f.";
            if after_comma && !has_article || !parser.take_word("g.f. e.g.f.") {
                return None;
            }
            if !parser.take_word("of for") && functions::a_number(parser.peek()).is_none() {
                return Some(Description::Own { exponential });
            }
            let subject = parser.subject();
            Some(
                subject
                    .filter(|_| !exponential)
                    .map_or(Description::Other, Description::Of),
            )
        })
    }

    /// Reads to the end of a phrase, and gives the entry that it names if it says nothing else.
    fn subject(&mut self) -> Option<u32> {
        let start = self.position;
        let ends_phrase = |position: &usize| match self.tokens[*position].text.as_str() {
            "," => functions::a_number(&self.token_at(position + 1).text).is_none(),
            word => {
                is_among(word, "; . and with then")
                    || matches!(self.tokens[*position].kind, Kind::End | Kind::Signature)
            }
        };
        let end = self.outer_positions(start).find(ends_phrase)?;
        self.position = end;
        let (mut cited, mut named) = (vec![], None);
        for token in &self.tokens[start..end] {
            match token.text.as_str() {
                "Catalan" => named = Some(108),
                "Motzkin" => named = Some(1006),
                "Fibonacci" => named = Some(45),
                word if is_among(word, "the numbers paths sequence ( ) ,") => {}
                word => cited.push(functions::a_number(word)?),
            }
        }
        cited.first().copied().or(named).filter(|_| cited.len() < 2)
    }
}
