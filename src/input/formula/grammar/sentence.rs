//! A whole text: equations, with the labels, ranges and prose between them.

use std::ops::Range;

use super::names::is_symbol;
use super::phrases::{Bound, Description};
use super::token::Kind;
use super::{INFINITY, Parsed, Parser, SERIES, Style, VARIABLE, is_among};
use crate::checker::expr::Expr;
use crate::checker::fault::brief;
use crate::input::formula::{Error, tree};

/// Words that may come before an equation without changing what it says.
const FILLER: &str = "conjecture conjectures conjectured conjectural conjecturally empirical empirically apparently \
    observation it appears seems that to be is holonomic recurrence recurrences recursion recursive recursively relation \
    linear homogeneous inhomogeneous formula explicit explicitly closed form the a an we have has this sequence \
    equation differential algebraic functional function following given by also equivalently alternatively thus hence so \
    therefore then and with here from starting initial values value conditions terms equals satisfy obeys theorem";

/// What kind of series a label says that a formula is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Label {
    Ordinary,
    Exponential,
    /// `Expansion of`.
    Unspecified,
}

/// Two or more expressions said to be equal, or one said to be an integer.
#[derive(Clone, Debug)]
pub struct Clause<'a> {
    pub members: Vec<Expr>,
    pub bound: Option<Bound>,
    /// It follows `where` or `let`.
    pub subordinate: bool,
    pub label: Option<Label>,
    /// Why it may not mean what it is read as.
    pub doubt: Option<String>,
    /// What the writer calls the series that the label speaks of.
    symbol: Option<String>,
    /// Which sentence of the text it is in.
    sentence: usize,
    text: &'a str,
    span: Range<usize>,
    places: Vec<(String, Range<usize>)>,
}

impl Clause<'_> {
    /// An error that points at the name, or else at the whole clause.
    pub fn error(&self, name: &str, message: impl AsRef<str>) -> Error {
        let place = self.places.iter().find(|(other, _)| other == name).map(|(_, span)| span);
        Error::new(self.text, place.unwrap_or(&self.span).clone(), message)
    }

    pub fn source(&self) -> &str {
        &self.text[self.span.clone()]
    }

    pub fn mentions(&self, variable: &str) -> bool {
        self.members.iter().any(|member| member.mentions(variable))
    }

    pub fn uses(&self, name: &str) -> bool {
        self.members.iter().any(|member| tree::uses(member, name))
    }

    /// Whether it is about every index, as a range needs.
    fn is_general(&self) -> bool {
        self.members.iter().any(|member| !tree::free_names(member).is_empty())
    }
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
}

/// What the words so far say about the next equation.
#[derive(Default)]
struct Context {
    label: Option<Label>,
    symbol: Option<String>,
    /// A label has been read, and the next expression is the series itself.
    awaits_series: bool,
    subordinate: bool,
    /// A range that has come before its equation.
    bound: Option<Bound>,
    /// A range read now would belong to what follows.
    separated: bool,
    /// Prose that was not understood leads straight up to here.
    after_prose: bool,
    sentence: usize,
    /// Sentences, or with `None` the whole text, that hold something which may change their meaning.
    doubts: Vec<(Option<usize>, String)>,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn sentence(mut self) -> Parsed<Sentence<'a>> {
        let mut found = Sentence::default();
        let mut context = Context { symbol: self.style.is_entry().then(|| "A".into()), ..Context::default() };
        if self.style.is_entry()
            && self.token_at(1).kind == Kind::Number
            && self.after(0) == 3
            && self.token_at(3).spaced
        {
            // The number of an equation, unless an operator makes it a term.
            self.position = if is_among(&self.token_at(3).text, "+ - * / ^") { 0 } else { 3 };
        }
        while self.token().kind != Kind::End {
            let start = self.position;
            if let Err(error) = self.item(&mut found, &mut context) {
                self.position = start;
                self.skip(error, "where , ; . :", &mut found, &mut context)?;
            }
        }
        if let Some(bound) = context.bound.take() {
            match found.clauses.iter_mut().rfind(|clause| clause.bound.is_none() && clause.is_general()) {
                Some(clause) => clause.bound = Some(bound),
                None if self.style.is_entry() => {}
                None => {
                    return Err(
                        self.error_at(self.position.saturating_sub(1), "this range belongs to no equation in n")
                    );
                }
            }
        }
        for clause in &mut found.clauses {
            let applies =
                |(scope, _): &&(Option<usize>, String)| scope.is_none_or(|sentence| sentence == clause.sentence);
            clause.doubt =
                clause.doubt.take().or_else(|| context.doubts.iter().find(applies).map(|(_, doubt)| doubt.clone()));
            if let Some(symbol) = &clause.symbol {
                clause.members.iter_mut().for_each(|member| tree::rename(member, symbol, SERIES));
            }
        }
        // `G.f.: A(x), where A(x) = ...` says nothing in its first part.
        found.clauses.retain(|clause| {
            clause.members.len() < 2 || !clause.members.iter().all(|member| series_symbol(member) == Some(SERIES))
        });
        found.forks = self.forks;
        Ok(found)
    }

    fn item(&mut self, found: &mut Sentence<'a>, context: &mut Context) -> Parsed<()> {
        let start = self.position;
        if let Some(bound) = self.range() {
            let last = found.clauses.iter_mut().rfind(|clause| clause.is_general());
            let leads = context.separated || self.peek() == ":";
            match last.filter(|clause| clause.bound.is_none() && clause.sentence == context.sentence && !leads) {
                Some(clause) => clause.bound = Some(bound),
                None if context.bound.is_none() => context.bound = Some(bound),
                None => return Err(self.error_at(start, "this range belongs to no equation in n")),
            }
        } else if self.at_remark() {
            self.position = self.after(start);
            let remark = &self.text[self.span_from(start)];
            if self.has_condition(start..self.position) {
                context.doubts.push((None, format!("the remark {} may restrict it", brief(remark))));
            }
            if !is_among(remark, "(Start) (End)") {
                found.remarks.push(remark.to_string());
            }
        } else if !self.punctuation(context) && !self.label(context) {
            self.clause(found, context)?;
        }
        Ok(())
    }

    fn punctuation(&mut self, context: &mut Context) -> bool {
        let holds_equations =
            || self.outer_positions(self.position + 1).take(1000).any(|at| self.tokens[at].text == "=");
        let word = self.peek();
        if word == "." || self.token().kind == Kind::Signature {
            context.sentence += 1;
            (context.subordinate, context.after_prose) = (false, false);
        } else if is_among(word, "where let") {
            context.subordinate = true;
        } else if is_among(word, "; :") {
            (context.separated, context.after_prose) = (true, false);
        } else if is_among(word, "and then") {
            context.separated = true;
        } else if !(word == ","
            || word == "}" && self.style.is_entry()
            || word == "{" && self.style.is_entry() && holds_equations())
        {
            let is_filler = is_among(word, FILLER)
                && (!is_symbol(word) || self.is_prose(self.position + 1))
                && !self.names.is_declared(word);
            if !is_filler && !(word == "=" && context.awaits_series) {
                return self
                    .attempt(|parser| (parser.take("of") && parser.take("order")).then(|| parser.advance()))
                    .is_some();
            }
        }
        self.advance();
        true
    }

    /// `G.f.`, `E.g.f. A(x)`, `Expansion of`, `satisfies`.
    fn label(&mut self, context: &mut Context) -> bool {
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
        (context.awaits_series, context.subordinate) = (true, false);
        // In `G.f.: 1/(1 - A(x)), where A(x) = ...`, A is some other series.
        let is_helper = self.tokens[self.position..]
            .windows(2)
            .take(2000)
            .any(|pair| pair[0].text == "where" && pair[1].text == "A");
        context.symbol = (!is_helper).then(|| "A".into());
        true
    }

    fn clause(&mut self, found: &mut Sentence<'a>, context: &mut Context) -> Parsed<()> {
        let start = self.position;
        (self.doubt, self.depth) = (None, 0);
        self.places.clear();
        let mut members = if self.take_word("signature") { self.signature()? } else { vec![self.member()?] };
        let (mut is_integer, unread_before) = (false, found.unread.len());
        loop {
            if let Some(description) = self.description() {
                if !self.describe(description, &mut members, found, context)? {
                    return Ok(());
                }
            } else if self.take_word("= equals") || self.style == Style::EntryName && self.take("or") {
                let member_start = self.position;
                match self.member() {
                    Ok(member) => members.push(member),
                    Err(error) => {
                        (self.position, self.depth) = (member_start, 0);
                        self.skip(error, "where satisfies = , ; . :", found, context)?;
                    }
                }
            } else {
                is_integer = is_integer || members.len() == 1 && self.is_integer();
                break;
            }
        }
        if let Some(low) = self.style.is_entry().then(|| compare_coefficients(&mut members)).flatten() {
            (context.bound, context.awaits_series) = (Some(Bound { variable: "n".into(), from: Some(low) }), false);
        }
        if context.awaits_series && !is_integer && !self.name_series(&mut members, context) {
            return Ok(());
        }
        if members.len() == 1 && found.unread.len() > unread_before {
            return Ok(());
        }
        if !is_integer {
            self.complete(&mut members, found, context, start)?;
        }
        if members.len() > 1 || is_integer {
            self.push(members, start, found, context);
        }
        Ok(())
    }

    fn push(&mut self, members: Vec<Expr>, start: usize, found: &mut Sentence<'a>, context: &mut Context) {
        let mut clause = Clause {
            members,
            bound: None,
            subordinate: context.subordinate,
            label: context.label,
            doubt: self.doubt.take(),
            symbol: context.symbol.clone(),
            sentence: context.sentence,
            text: self.text,
            span: self.span_from(start),
            places: std::mem::take(&mut self.places),
        };
        if context.label.is_some()
            && !context.subordinate
            && !clause.uses(SERIES)
            && !context.symbol.as_ref().is_some_and(|symbol| clause.uses(symbol))
        {
            // `G.f. satisfies y = 1 + x*y^2` never says that y is the series.
            let mut names =
                clause.places.iter().map(|(name, _)| name).filter(|name| name.len() == 1 && !"anxzt".contains(*name));
            if let Some(only) =
                names.next().filter(|first| found.clauses.is_empty() && names.all(|name| name == *first))
            {
                (context.symbol, clause.symbol) = (Some(only.clone()), Some(only.clone()));
            }
        }
        if clause.is_general() {
            clause.bound = context.bound.take();
        }
        context.separated = false;
        found.clauses.push(clause);
    }

    /// One side of an equation, which must end where an expression can.
    fn member(&mut self) -> Parsed {
        let member = self.sum()?;
        let ends_phrase = |parser: &mut Self| {
            let is_variable =
                parser.take("in") && parser.take("powers") && parser.take("of") && parser.advance().len() == 1;
            (is_variable && parser.peek() != "^").then_some(())
        };
        self.attempt(ends_phrase);
        if self.ahead(1) == "mod" && self.peek() == "(" {
            return Err(self.error_at(self.position + 1, "congruences are not supported"));
        }
        let ends = matches!(self.token().kind, Kind::End | Kind::Signature)
            || is_among(self.peek(), "= , ; . : } and with where is be the g.f. e.g.f. satisfies equals then")
            || self.style == Style::EntryName && self.peek() == "or";
        if ends || self.at_remark() || self.at_range() {
            Ok(member)
        } else {
            self.unexpected("an operator or the end of the formula")
        }
    }

    fn is_integer(&mut self) -> bool {
        self.attempt(|parser| {
            let is_stated = parser.take("is");
            parser.take("always");
            parser.take("an");
            (is_stated && parser.take_word("integer integral")).then_some(())
        })
        .is_some()
    }

    /// `signature (3, -3, 1)`, as the recurrence that it stands for.
    fn signature(&mut self) -> Parsed<Vec<Expr>> {
        if !self.at_bracket() {
            return self.unexpected("the coefficients of the recurrence, in brackets");
        }
        let term = |back: usize| Expr::call("a", Expr::name("n").shifted(-(back as i64)));
        let mut terms = vec![];
        for (position, coefficient) in self.list()?.children().into_iter().enumerate() {
            let value = tree::constant(coefficient)
                .ok_or_else(|| self.error_at(self.position - 1, "a signature holds only numbers"))?;
            let size = Expr::constant(if value < 0 { -&value } else { value.clone() });
            let product = if size == Expr::constant(1) { term(position + 1) } else { size.times(term(position + 1)) };
            terms.extend((value != 0).then(|| if value < 0 { product.negated() } else { product }));
        }
        Ok(vec![term(0), tree::sum(terms)])
    }

    /// Applies a description to the members before it, and says whether they still make a clause.
    fn describe(
        &mut self,
        description: Description,
        members: &mut Vec<Expr>,
        found: &mut Sentence<'a>,
        context: &mut Context,
    ) -> Parsed<bool> {
        let symbol = series_symbol(&members[0]).map(String::from);
        match (description, symbol) {
            (Description::Own { exponential }, Some(symbol)) => {
                context.label = Some(if exponential { Label::Exponential } else { Label::Ordinary });
                context.symbol = Some(symbol);
                for clause in &mut found.clauses {
                    (clause.label, clause.symbol) = (context.label, context.symbol.clone());
                }
                return Ok(members.len() > 1);
            }
            (Description::Of(number), Some(symbol)) if members.len() == 1 => {
                *members =
                    vec![Expr::call(&symbol, Expr::name("x")), Expr::call(&format!("A{number:06}"), Expr::name("x"))];
            }
            (_, Some(_)) if members.len() > 1 && context.subordinate => {}
            _ => return Err(self.error_at(self.position - 1, "this describes a series in words")),
        }
        Ok(true)
    }

    /// Ties what follows a label to the series. Says whether it is a formula, and not only the series' name.
    fn name_series(&mut self, members: &mut Vec<Expr>, context: &mut Context) -> bool {
        if let Some(symbol) = series_symbol(&members[0]) {
            context.symbol = Some(symbol.to_string());
            if members.iter().all(|member| series_symbol(member) == Some(symbol)) {
                context.awaits_series = self.peek() != "where" && self.ahead(1) != "where";
                return false;
            }
        } else if members.len() == 1
            || !context.symbol.as_ref().is_some_and(|symbol| members.iter().any(|member| tree::uses(member, symbol)))
        {
            members.insert(0, Expr::call(SERIES, Expr::name(VARIABLE)));
        }
        context.awaits_series = false;
        true
    }

    /// Supplies the side that goes without saying.
    fn complete(&self, members: &mut Vec<Expr>, found: &Sentence, context: &Context, start: usize) -> Parsed<()> {
        let uses = |name| members.iter().any(|member| tree::uses(member, name));
        let is_first = found.clauses.is_empty() && !context.subordinate && !context.after_prose;
        let is_about_terms = uses("a") || uses("A") || uses(SERIES);
        let is_bare = members.len() == 1;
        let may_be_term = self.style == Style::EntryName || self.style == Style::Given && is_bare;
        if may_be_term && is_first && !is_about_terms && members[0].mentions("n") {
            members.insert(0, Expr::call("a", Expr::name("n")));
        } else if self.style == Style::Given
            && is_first
            && is_bare
            && !is_about_terms
            && ["x", "z", "t"].into_iter().any(uses)
        {
            members.insert(0, Expr::call("A", Expr::name(VARIABLE)));
        } else if is_bare
            && self.style.is_entry()
            && uses("a")
            && matches!(members[0], Expr::Add(_))
            && self.peek() == "}"
        {
            // Maple writes a recurrence as a set, with no right side.
            members.push(Expr::constant(0));
        } else if is_bare
            && self.style.is_entry()
            && series_symbol(&members[0]).is_some()
            && is_among(self.peek(), "satisfies is")
        {
            // The subject of `A(x) satisfies ...`.
        } else if is_bare && self.style.is_entry() {
            return Err(self.error_at(start, "this is not an equation"));
        } else if is_bare && self.peek() != "satisfies" {
            return self.unexpected("`=`");
        }
        Ok(())
    }

    /// Sets aside what cannot be read, up to one of the `stops`. Only an entry's line is forgiven.
    fn skip(&mut self, error: Error, stops: &str, found: &mut Sentence, context: &mut Context) -> Parsed<()> {
        if !self.style.is_entry() {
            return Err(error);
        }
        let start = self.position;
        let (mut has_prose, mut is_formula) = (self.is_prose(start), stops.contains('='));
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
        let restricts = self.has_condition(start..self.position);
        if restricts || has_prose || !stops.contains('=') {
            context
                .doubts
                .push(((!restricts).then_some(context.sentence), format!("`{}` may change its meaning", brief(&text))));
        }
        is_formula |= std::mem::take(&mut context.awaits_series) && !stops.contains('=');
        context.after_prose = true;
        found.unread.push(Unread { text, error, is_formula });
        Ok(())
    }
}

/// Turns `Sum_{n>=0} a(n)*x^n/n!^2 = f` into `a(n)/n!^2 = [x^n] f`, and gives the first n.
fn compare_coefficients(members: &mut [Expr]) -> Option<i64> {
    let (Expr::Sum(range), others @ [_, ..]) = members.split_first_mut()? else { return None };
    let power = Expr::name("x").power(Expr::name(&range.variable));
    let (powers, weights): (Vec<Expr>, Vec<Expr>) =
        tree::factors(&range.body).iter().cloned().partition(|factor| *factor == power);
    let term = tree::instance(&tree::product(weights), &[(&range.variable, &Expr::name("n"))]).ok()?;
    let is_series =
        range.high == Expr::name(INFINITY) && powers.len() == 1 && tree::uses(&term, "a") && !term.mentions("x");
    let low = tree::small_integer(&range.low).filter(|_| is_series)?;
    for other in others {
        *other = Expr::Call("coefficient".into(), vec![other.clone(), Expr::name("n")]);
    }
    members[0] = term;
    Some(low)
}

/// The name in `A`, `A(x)` or `G(z)`.
fn series_symbol(expr: &Expr) -> Option<&str> {
    let is_variable = |name: &str| ["x", "z", "t", "q", VARIABLE].contains(&name);
    let name = match expr {
        Expr::Name(name) if !is_variable(name) && name != "n" => name,
        Expr::Call(name, at) if matches!(at.as_slice(), [Expr::Name(variable)] if is_variable(variable)) => name,
        _ => return None,
    };
    (name.len() == 1 || name == SERIES).then_some(name)
}
