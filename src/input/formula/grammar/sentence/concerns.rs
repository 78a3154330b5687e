//! What the words of an entry's line that were not understood may do to the equations that were.
//!
//! Every piece that is set aside comes through here. It counts against the equations near it unless
//! its shape and place show that it is harmless, so an unknown phrase errs on the safe side.

use std::ops::Range;

use super::super::clause::Clause;
use super::super::names::is_symbol;
use super::super::phrases::Bound;
use super::super::token::{Kind, Token};
use super::super::{Parser, Style, is_among};
use super::Context;
use crate::checker::fault::brief;
use crate::input::formula::functions;

/// Words that set a condition, wherever they stand in a sentence.
const CONDITIONS: &str = "if iff for when whenever while provided assuming otherwise else mod \
    modulo up";
/// Words that do so even from a later sentence.
const AFTERTHOUGHTS: &str = "only unless except until offset convention interpreted approximately \
    approximation asymptotically valid holds true false fails wrong incorrect breaks initially \
    eventually";
/// Words that pick some of the terms or change them, and also stand in the names of sequences.
const SELECTIONS: &str = "even odd prime primes small large first initial shifted sign signs \
    signed unsigned ignoring without apart omitting prepended prefixed leading triangle array row \
    rows column";
/// A sentence that starts with one of these is about the one before it.
const BACK_REFERENCES: &str = "this these that it but however although though";
/// A sentence that starts with one of these says only where a formula comes from.
const PROVENANCE: &str = "found see cf checked verified confirmed tested proved proof obtained \
    derived follows discovered computed guessed communicated";
/// With names, dates and A-numbers, these make up a credit.
const CREDITS: &str = "see cf from by due to of in the and also et al de van von der link links \
    reference references ref paper comment comments proof proved formula theorem eq p pp page \
    corrected edited simplified added adapted typo contribution start end above program code line his \
    her dissertation thesis";
/// What is said of the zeros of an even or odd series, which the terms settle anyway.
const LAYOUT: &str = "( ) [ ] - even odd powers terms coefficients part only with interpolated \
    alternate zeros zero nonzero omitted omitting aerated of x the";

const WHOLE_LINE: Range<usize> = 0..usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in super::super) enum Weight {
    /// The equation may mean something else. If it gives every listed term, it does not.
    Doubt,
    /// The equation may be meant for some n only, which no listed terms can rule out.
    Condition,
}

#[derive(Default)]
pub(in super::super) struct Concerns(Vec<Concern>);

struct Concern {
    sentences: Range<usize>,
    weight: Weight,
    reason: String,
}

impl Concerns {
    fn add(&mut self, sentences: Range<usize>, weight: Weight, reason: String) {
        self.0.push(Concern {
            sentences,
            weight,
            reason,
        });
    }

    pub fn doubt_line(&mut self, reason: impl Into<String>) {
        self.add(WHOLE_LINE, Weight::Doubt, reason.into());
    }

    pub fn doubt_sentence(&mut self, sentence: usize, reason: impl Into<String>) {
        self.add(sentence..sentence + 1, Weight::Doubt, reason.into());
    }

    pub fn restrict_line(&mut self, reason: impl Into<String>) {
        self.add(WHOLE_LINE, Weight::Condition, reason.into());
    }

    pub fn restrict_sentence(&mut self, sentence: usize, reason: impl Into<String>) {
        self.add(sentence..sentence + 1, Weight::Condition, reason.into());
    }

    /// The first doubt and the first condition on a sentence. A condition is a doubt too.
    pub fn on(&self, sentence: usize) -> (Option<String>, Option<String>) {
        let concerns = self.0.iter();
        let mut concerns = concerns.filter(|concern| concern.sentences.contains(&sentence));
        let first = concerns.clone().next();
        let condition = concerns.find(|concern| concern.weight == Weight::Condition);
        let reason = |concern: &Concern| concern.reason.clone();
        (first.map(reason), condition.map(reason))
    }

    /// `shared` is the weight of a range that another clause of the line has.
    pub fn apply(&self, clause: &mut Clause, shared: Option<Weight>) {
        let (doubt, condition) = self.on(clause.sentence);
        let has_own = weight_of_range(clause).is_some();
        let shared = shared.filter(|_| !has_own && clause.is_general());
        let reason = |least: Weight| (shared >= Some(least)).then(|| SHARED_RANGE.to_string());
        clause.doubt = clause.doubt.take().or(doubt).or(reason(Weight::Doubt));
        clause.condition = condition.or(reason(Weight::Condition));
    }

    /// Lets such a range count against the lines that this one may be the heading of.
    pub fn share(&mut self, shared: Option<Weight>) {
        if let Some(weight) = shared {
            self.add(WHOLE_LINE, weight, SHARED_RANGE.into());
        }
    }
}

const SHARED_RANGE: &str = "the range of another equation in the line may apply to it too";

/// What the range of one clause may do to the others, if the writer meant it for them too. A
/// start does nothing, since a line is never refuted for where it starts.
fn weight_of_range(clause: &Clause) -> Option<Weight> {
    match &clause.bound {
        _ if clause.case.is_some() => Some(Weight::Condition),
        Some(Bound::Several(declared)) if declared.bounds_n_above() => Some(Weight::Condition),
        Some(Bound::Several(_)) => Some(Weight::Doubt),
        Some(Bound::Index { .. }) | None => None,
    }
}

pub(super) fn shared_range(clauses: &[Clause]) -> Option<Weight> {
    clauses.iter().filter_map(weight_of_range).max()
}

/// Where a piece that was not understood stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in super::super) enum Place {
    /// After the first `=` of an equation, which is lost with it.
    RightSide,
    /// After a later `=` in a chain.
    Side,
    /// After a label such as `G.f.:`.
    Series,
    /// In brackets of its own.
    Remark,
    Elsewhere,
}

/// The tokens of such a piece, and those after it.
struct Piece<'t> {
    tokens: &'t [Token],
    rest: &'t [Token],
}

impl Piece<'_> {
    fn has(&self, words: &str) -> bool {
        self.tokens.iter().any(|token| is_among(&token.text, words))
    }

    fn has_number(&self) -> bool {
        self.tokens.iter().any(|token| token.kind == Kind::Number)
    }

    fn opens_with(&self, words: &str) -> bool {
        let mut inside = self.tokens.iter().skip_while(|t| is_among(&t.text, "( ["));
        inside.next().is_some_and(|t| is_among(&t.text, words))
    }

    fn next(&self) -> &str {
        self.rest.first().map_or("", |token| &token.text)
    }

    /// Whether it bounds something from above, outside the range of a sum.
    fn has_limit(&self) -> bool {
        let mut is_in_sum = false;
        self.tokens.iter().enumerate().any(|(at, token)| {
            is_in_sum |= functions::is_sum(&token.text) || functions::is_product(&token.text);
            is_in_sum &= token.text != "}";
            let follows_number = at > 0 && self.tokens[at - 1].kind == Kind::Number;
            let is_limit = is_among(&token.text, "< <= .. \u{2260}")
                || is_among(&token.text, "> >=") && follows_number;
            is_limit && !is_in_sum
        })
    }

    /// Whether it ends with a bound like `< 4` or `..5`, which the listed terms go past.
    fn ends_early(&self) -> bool {
        let [.., sign, bound] = self.tokens else {
            return false;
        };
        is_among(&sign.text, "< <= ..") && bound.kind == Kind::Number && bound.text.len() == 1
    }

    /// Whether it is one word, with nothing to show that it is a name or a reference.
    fn is_lone_word(&self) -> bool {
        let words = self.tokens.iter().filter(|token| token.kind == Kind::Word);
        let [word] = Vec::from_iter(words)[..] else {
            return false;
        };
        let is_year = |token: &Token| token.kind == Kind::Number && token.text.len() == 4;
        let is_citation = functions::a_number(&word.text).is_some() && self.has("( [");
        !is_citation && !self.has(CREDITS) && !self.has("_") && !self.tokens.iter().any(is_year)
    }

    /// Whether it has nothing but names, dates and words like `see`.
    fn is_credit(&self) -> bool {
        let text = |at: usize| {
            let mut all = self.tokens.iter().chain(self.rest);
            all.nth(at).map_or("", |token| &token.text)
        };
        let belongs = |(at, token): (usize, &Token)| match token.kind {
            Kind::Word if functions::a_number(&token.text).is_some() => text(at + 1) != "(",
            Kind::Word if token.text.starts_with(char::is_uppercase) => {
                let is_initial = text(at + 1) == "." && !text(at + 2).ends_with("g.f.");
                is_initial || !is_symbol(&token.text) && !functions::is_function(&token.text)
            }
            Kind::Word => is_among(&token.text, CREDITS),
            Kind::Symbol => is_among(&token.text, "( ) [ ] , . : ; - _ ' &"),
            Kind::Number | Kind::Signature | Kind::End => true,
        };
        let is_date = self.tokens.iter().all(|token| token.text.len() == 4);
        let has_name = |token: &Token| matches!(token.kind, Kind::Word | Kind::Signature);
        let is_qualified = [CONDITIONS, AFTERTHOUGHTS, SELECTIONS].map(|words| self.has(words));
        self.tokens.len() < 100
            && self.tokens.iter().enumerate().all(belongs)
            && (is_date || self.tokens.iter().any(has_name))
            && !is_qualified.contains(&true)
    }
}

impl Parser<'_, '_> {
    /// Notes what the piece from `start` to here may do to the sentences of the line.
    pub(in super::super) fn weigh(&self, start: usize, place: Place, context: &mut Context) {
        let piece = Piece {
            tokens: &self.tokens[start..self.position],
            rest: &self.tokens[self.position..],
        };
        // In `Bisection: a(n) = ...` the capital is not that of a name.
        let may_be_credit = place == Place::Remark
            || self.is_in_byline(start)
            || context.has_equation && place == Place::Elsewhere && piece.next() != ":";
        let text = brief(&self.text[self.span_from(start)]);
        let reason = format!("`{text}` was not understood");
        if may_be_credit && piece.is_credit() {
            let is_signed = place != Place::Remark && self.is_in_signature(start);
            if !is_signed && piece.is_lone_word() {
                // `(Binet)` is a name, and `(Ternary)` is not.
                context.concerns.doubt_line(reason);
            }
            return;
        }
        let is_name = self.style == Style::EntryName;
        let has_prose = (start..self.position).any(|at| self.is_prose(at));
        let glossed = &self.token_at(start + 1).text;
        let is_gloss = place == Place::Remark
            && is_symbol(glossed)
            && glossed != "n"
            && self.token_at(start + 2).text == "is";
        // It is a statement of its own, or says what a symbol is.
        let has_subject = is_gloss
            || matches!(place, Place::RightSide | Place::Side | Place::Series)
            || self.token_at(start).kind == Kind::Word
                && self.token_at(start).text != "n"
                && !self.is_prose(start)
                && piece.tokens.len() > 1;
        let is_selection = !is_name && piece.has(SELECTIONS);
        let is_listed_term = piece.tokens.iter().all(|token| token.kind == Kind::Number);
        let is_layout = context.label.is_some()
            && place == Place::Remark
            && piece.tokens.iter().all(|t| is_among(&t.text, LAYOUT));
        let is_title = piece.next() == ":" && !context.has_equation;
        // A name describes its sequence in any words, before the formula or after it.
        let is_description = is_name && (!context.has_equation || context.separated);
        let is_afterthought = piece.has(AFTERTHOUGHTS) || piece.opens_with(CONDITIONS);
        let restricts = if is_description {
            is_afterthought
        } else {
            let says_where = piece.has(CONDITIONS) && (has_prose || !has_subject);
            is_afterthought || says_where || is_selection || piece.has_limit()
        };
        let gives_index = !has_subject && (piece.has_number() || piece.has("n"));
        let is_free_standing =
            has_subject || is_description || (is_title || is_name) && !gives_index;
        let refers_back = is_among(&self.token_at(context.opening).text, BACK_REFERENCES);
        let reaches_back = is_afterthought
            || !is_name && !has_subject && (gives_index || refers_back || piece.has_limit())
            || !is_name && piece.opens_with(SELECTIONS);

        let is_provenance = is_among(&self.token_at(context.opening).text, PROVENANCE);
        let is_comment = context.has_equation && !has_subject && !is_provenance;

        let (own, concerns) = (context.sentence, &mut context.concerns);
        let mut add = |sentences, weight| concerns.add(sentences, weight, reason.clone());
        if is_comment {
            add(WHOLE_LINE, Weight::Doubt);
        }
        let gives_first_terms = place == Place::RightSide && piece.ends_early();
        if is_layout || is_listed_term || gives_first_terms {
            add(own..own + 1, Weight::Doubt);
        } else if reaches_back && (is_afterthought || context.has_equation) {
            add(WHOLE_LINE, Weight::Condition);
        } else if restricts {
            add(own..usize::MAX, Weight::Condition);
        } else if matches!(place, Place::RightSide | Place::Side) && !has_prose {
            // One side of a chain that uses an unknown function says nothing against the others.
        } else {
            if !is_free_standing {
                add(own..own + 1, Weight::Condition);
            }
            // What follows may be about whatever this brings in.
            let is_about_sequence = place != Place::Elsewhere || piece.opens_with("a");
            let end = if has_subject && is_about_sequence {
                own + 1
            } else {
                usize::MAX
            };
            add(own..end, Weight::Doubt);
        }
    }

    /// Whether this is within the `From A. Writer, Jan 02 2003:` that opens a line.
    fn is_in_byline(&self, position: usize) -> bool {
        let has_from = self
            .tokens
            .iter()
            .take(2)
            .any(|t| is_among(&t.text, "from"));
        has_from && self.tokens[..position].iter().all(|t| t.text != ":")
    }

    /// Whether this is within a byline, or after the start of a signature or of `. - A. Writer`.
    fn is_in_signature(&self, position: usize) -> bool {
        let opens = |pair: &[Token]| {
            pair[0].kind == Kind::Signature || pair[0].text == "." && pair[1].text == "-"
        };
        self.is_in_byline(position) || self.tokens[..=position].windows(2).any(opens)
    }

    /// Whether a formula goes on after a full stop at this position, as in `f(n). - g(n)`.
    pub(super) fn continues_after(&self, stop: usize) -> bool {
        let text = |distance: usize| self.token_at(stop + distance).text.as_str();
        let is_name = text(2) == "_"
            || text(2).starts_with(char::is_uppercase) && !is_among(text(3), "( _ { * ^ /");
        text(0) == "." && (is_among(text(1), "+ * / ^") || text(1) == "-" && !is_name)
    }

    /// The name in `G^(-1)(x)` or `f^(k)(x)`, where the power may be an inverse, an iterate or a
    /// derivative.
    pub(in super::super) fn raised_function(&self, positions: Range<usize>) -> Option<&str> {
        positions.into_iter().find_map(|at| {
            let name = &self.tokens[at].text;
            let exponent = at + 2 + usize::from(self.token_at(at + 2).text == "-");
            let open = self.after(exponent);
            let argument = self.token_at(open);
            // Only `A^2(x)` is surely a power of A(x).
            let is_square = open == at + 3 && self.after(open) == open + 3;
            let is_raised = self.token_at(at + 1).text == "^" && !is_square;
            let may_be_function = is_symbol(name)
                && (name.starts_with(char::is_uppercase) || self.names.is_declared(name));
            (may_be_function && is_raised && argument.text == "(" && !argument.spaced)
                .then_some(name.as_str())
        })
    }
}
