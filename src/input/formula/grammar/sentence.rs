//! A whole text: equations, with the labels, ranges and prose between them.

mod concerns;
mod seams;

use super::cases::{self, Case};
use super::clause::{Clause, series_symbol};
use super::names::is_symbol;
use super::phrases::Bound;
use super::token::Kind;
use super::{Parsed, Parser, SERIES, Style, is_among};
use crate::input::formula::{Error, tree};
use concerns::Concerns;
pub(super) use concerns::Place;

/// Words that may come before an equation without changing what it says.
const FILLER: &str = "conjecture conjectures conjectured conjectural conjecturally empirical \
    empirically apparently observation it appears seems that to be is holonomic recurrence \
    recurrences recursion recursive recursively relation linear homogeneous inhomogeneous \
    formula explicit explicitly closed form the a an we have has this sequence equation equations \
    differential algebraic functional function following given by also equivalently \
    alternatively thus hence so therefore then and with here from starting initial values value \
    condition conditions known terms equals satisfy obeys theorem";

/// What kind of series a label says that a formula is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Ordinary,
    Exponential,
    /// `Expansion of`.
    Unspecified,
}

/// A part of a line that could not be read.
pub struct Unread {
    pub text: String,
    pub error: Error,
    /// It has the look of a formula, and not only of prose.
    pub is_formula: bool,
}

#[derive(Default)]
pub struct Sentence<'a> {
    pub clauses: Vec<Clause<'a>>,
    /// Always empty unless the text is from an entry: elsewhere such a part is an error.
    pub unread: Vec<Unread>,
    pub remarks: Vec<String>,
    /// How many places have two readings.
    pub forks: u32,
    /// As in a clause, for the lines that this one may be the heading of.
    pub doubt: Option<String>,
    pub condition: Option<String>,
}

/// What the words so far say about the next equation.
#[derive(Default)]
pub(super) struct Context {
    pub label: Option<Label>,
    pub symbol: Option<String>,
    /// A label has been read, and the next expression is the series itself.
    pub awaits_series: bool,
    pub subordinate: bool,
    /// A range that has come before its equation.
    pub bound: Option<Bound>,
    pub case: Option<Case>,
    /// A range read now would belong to what follows.
    pub separated: bool,
    /// Prose that was not understood leads straight up to here.
    pub after_prose: bool,
    pub sentence: usize,
    /// The position at which that sentence starts.
    pub opening: usize,
    /// An equation has been read.
    pub has_equation: bool,
    /// The writer has given the label's series its symbol, so any other is another series.
    pub is_named: bool,
    pub concerns: Concerns,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn sentence(mut self) -> Parsed<Sentence<'a>> {
        let mut found = Sentence::default();
        let mut context = Context {
            symbol: self.style.is_entry().then(|| "A".into()),
            ..Context::default()
        };
        if self.style.is_entry() {
            self.mend_seams(&mut context.concerns);
        }
        while self.token().kind != Kind::End {
            if self.style.is_entry() && self.position == context.opening {
                self.position += self.length_of_numbering();
            }
            let start = self.position;
            if let Err(error) = self.item(&mut found, &mut context) {
                self.position = start;
                let place = if context.awaits_series {
                    Place::Series
                } else {
                    Place::Elsewhere
                };
                self.skip(error, place, &mut found, &mut context)?;
            }
        }
        if context.case.is_some() && !self.style.is_entry() {
            return self.unexpected("an equation for this case");
        }
        let has_several = matches!(context.bound, Some(Bound::Several(_)));
        if self.style.is_entry() && (context.case.is_some() || has_several) {
            let reason = "it has a condition that belongs to no equation";
            context.concerns.restrict_line(reason);
        }
        if let Some(bound) = context.bound.take() {
            match found
                .clauses
                .iter_mut()
                .rfind(|clause| clause.bound.is_none() && clause.is_general())
            {
                Some(clause) => clause.bound = Some(bound),
                None if self.style.is_entry() => {}
                None => {
                    return Err(self.error_at(
                        self.position.saturating_sub(1),
                        "this range belongs to no equation in n",
                    ));
                }
            }
        }
        if self.style.is_entry() {
            cases::settle_otherwise(&mut found.clauses);
        }
        let has_case = |clause: &&Clause| clause.case.is_some();
        let (with_case, without): (Vec<_>, Vec<_>) = found
            .clauses
            .iter()
            .filter(|clause| clause.mentions("n"))
            .partition(has_case);
        if self.style.is_entry() && !with_case.is_empty() && !without.is_empty() {
            context
                .concerns
                .doubt_line("it is not clear which equation a case belongs to");
        }
        let shared = concerns::shared_range(&found.clauses).filter(|_| self.style.is_entry());
        for clause in &mut found.clauses {
            context.concerns.apply(clause, shared);
            if let Some(symbol) = &clause.symbol {
                clause
                    .members
                    .iter_mut()
                    .for_each(|member| tree::rename(member, symbol, SERIES));
            }
        }
        // `G.f.: A(x), where A(x) = ...` says nothing in its first part.
        found.clauses.retain(|clause| {
            clause.members.len() < 2
                || !clause
                    .members
                    .iter()
                    .all(|member| series_symbol(member) == Some(SERIES))
        });
        found.forks = self.forks;
        context.concerns.share(shared);
        (found.doubt, found.condition) = context.concerns.on(context.sentence);
        Ok(found)
    }

    /// How many tokens number the equation, as `(3)`, `(iv)`, `3)` and `3.` do.
    fn length_of_numbering(&self) -> usize {
        let is_count = |at: usize| {
            let token = self.token_at(self.position + at);
            token.kind == Kind::Number && token.text.len() <= 2
                || is_among(&token.text, "i ii iii iv v vi vii viii ix")
        };
        let length = match (self.ahead(0), self.ahead(1), self.ahead(2)) {
            ("(", _, ")") | ("[", _, "]") if is_count(1) => 3,
            (_, ")" | ".", _) if is_count(0) => 2,
            _ => return 0,
        };
        let next = self.token_at(self.position + length);
        // Before an operator it is a term.
        let is_term = next.kind == Kind::End || !next.spaced || is_among(&next.text, "+ - * / ^");
        if is_term { 0 } else { length }
    }

    fn item(&mut self, found: &mut Sentence<'a>, context: &mut Context) -> Parsed<()> {
        let start = self.position;
        if self.take_case(found, context)? {
            return Ok(());
        }
        if let Some(bound) = self.range() {
            let last = found.clauses.iter_mut().rfind(|clause| clause.is_general());
            let leads = context.separated || self.peek() == ":";
            match last.filter(|clause| {
                clause.bound.is_none() && clause.sentence == context.sentence && !leads
            }) {
                Some(clause) => {
                    clause.bound = Some(bound);
                    self.take_alternatives(start, found)?;
                }
                None if context.bound.is_none() => context.bound = Some(bound),
                None => return Err(self.error_at(start, "this range belongs to no equation in n")),
            }
        } else if self.at_remark() {
            self.position = self.after(start);
            let remark = &self.text[self.span_from(start)];
            self.weigh(start, Place::Remark, context);
            if !is_among(remark, "(Start) (End)") {
                found.remarks.push(remark.to_string());
            }
        } else if !self.punctuation(context) && !self.label(found, context) {
            self.clause(found, context)?;
        }
        Ok(())
    }

    fn punctuation(&mut self, context: &mut Context) -> bool {
        let holds_equations = || {
            self.outer_positions(self.position + 1)
                .take(1000)
                .any(|at| self.tokens[at].text == "=")
        };
        let word = self.peek();
        let word_is_then = is_among(word, "then");
        if word == "." || self.token().kind == Kind::Signature {
            if context.has_equation && self.continues_after(self.position) {
                let reason = "the formula may go on after its full stop";
                context.concerns.restrict_line(reason);
            }
            context.sentence += 1;
            context.opening = self.position + 1;
            context.separated |= self.style == Style::EntryName;
            (context.subordinate, context.after_prose) = (false, false);
        } else if is_among(word, "where let") {
            context.subordinate = true;
        } else if is_among(word, "; :") {
            (context.separated, context.after_prose) = (true, false);
        } else if self.at_supposition() {
            self.position += 2;
            context.subordinate = true;
        } else if is_among(word, "and then") {
            context.separated = true;
            // What follows `Let f(x) = ...; then` is claimed.
            context.subordinate &= !(self.style.is_entry() && word_is_then);
        } else if !(word == ","
            || word == "}" && self.style.is_entry()
            || word == "{" && self.style.is_entry() && holds_equations())
        {
            let is_filler = is_among(word, FILLER)
                && (!is_symbol(word) || self.is_prose(self.position + 1))
                && !self.names.is_declared(word);
            if !(is_filler || word == "=" && context.awaits_series) {
                return self.order_of_recurrence();
            }
        }
        self.advance();
        true
    }

    /// `If we define`, which is `let` in three words.
    fn at_supposition(&self) -> bool {
        is_among(self.peek(), "if")
            && self.ahead(1) == "we"
            && is_among(self.ahead(2), "define let set put")
    }

    /// `G.f.`, `E.g.f. A(x)`, `Expansion of`, `satisfies`.
    fn label(&mut self, found: &Sentence, context: &mut Context) -> bool {
        if self.take_word("satisfies satisfying") {
            context.awaits_series = false;
            return true;
        }
        context.label = Some(match self.peek() {
            "g.f." => Label::Ordinary,
            "e.g.f." => Label::Exponential,
            word if word.eq_ignore_ascii_case("expansion") && self.ahead(1) == "of" => {
                self.advance();
                Label::Unspecified
            }
            _ => return false,
        });
        self.advance();
        let is_variable = is_among(self.ahead(1), "x z t") && self.ahead(2) == ")";
        if self.peek() == "(" && is_variable && is_among(self.ahead(3), "= :") {
            self.position += 3;
        }
        let is_about_other = |clause: &&Clause| {
            let is_own = matches!(tree::head(&clause.members[0]), Some("a" | "A" | SERIES));
            clause.sentence == context.sentence && !is_own
        };
        let subject = found
            .clauses
            .iter()
            .find(|clause| clause.sentence == context.sentence);
        if subject.filter(is_about_other).is_some() {
            let reason = "the series may be that of the expression before it";
            context.concerns.doubt_sentence(context.sentence, reason);
        }
        (context.awaits_series, context.subordinate) = (true, false);
        context.is_named = false;
        // In `G.f.: 1/(1 - A(x)), where A(x) = ...`, A is some other series.
        let is_helper = self.tokens[self.position..]
            .windows(2)
            .take(2000)
            .any(|pair| pair[0].text == "where" && pair[1].text == "A");
        context.symbol = (!is_helper).then(|| "A".into());
        true
    }

    /// Sets aside what cannot be read, to the end of its phrase. Only an entry's line is forgiven.
    pub(super) fn skip(
        &mut self,
        error: Error,
        place: Place,
        found: &mut Sentence,
        context: &mut Context,
    ) -> Parsed<()> {
        if !self.style.is_entry() {
            return Err(error);
        }
        let start = self.position;
        let stops = match place {
            Place::RightSide | Place::Side => "where satisfies = , ; . :",
            _ => "where , ; . :",
        };
        let (mut has_prose, mut is_formula) = (self.is_prose(start), place != Place::Elsewhere);
        is_formula |= context.has_equation && self.continues_after(start.saturating_sub(1));
        self.position = self.after(start).min(self.tokens.len() - 1);
        loop {
            let stops_here = is_among(self.peek(), stops) && !(has_prose && self.peek() == "=");
            if stops_here
                || matches!(self.token().kind, Kind::End | Kind::Signature)
                || self.peek() == "for" && self.at_range()
            {
                break;
            }
            has_prose |= self.is_prose(self.position);
            is_formula |= is_among(self.peek(), "= ~ < > <= >=");
            self.position = self.after(self.position);
        }
        let text = self.text[self.span_from(start)].to_string();
        self.weigh(start, place, context);
        context.awaits_series = false;
        context.after_prose = true;
        found.unread.push(Unread {
            text,
            error,
            is_formula,
        });
        Ok(())
    }
}
