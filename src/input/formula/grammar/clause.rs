//! One chain of equal expressions, with the sides that a label or a convention supplies.

use std::ops::Range;

use super::cases::Case;
use super::declarations::Declaration;
use super::phrases::{Bound, Description};
use super::sentence::{Context, Label, Place, Sentence};
use super::token::Kind;
use super::{INFINITY, Parsed, Parser, SERIES, Style, VARIABLE, is_among};
use crate::checker::language::expr::Expr;
use crate::input::formula::{Error, tree};

const LONGEST_CHAIN: usize = 1000;

/// Two or more expressions said to be equal, or one said to be an integer.
#[derive(Clone, Debug)]
pub struct Clause<'a> {
    pub members: Vec<Expr>,
    pub bound: Option<Bound>,
    pub case: Option<Case>,
    /// It follows `where` or `let`.
    pub subordinate: bool,
    pub label: Option<Label>,
    /// Why it may not mean what it is read as.
    pub doubt: Option<String>,
    /// Why it may be meant for fewer n than it is read for.
    pub condition: Option<String>,
    /// What the writer calls the series that the label speaks of.
    pub(super) symbol: Option<String>,
    /// Which sentence of the text it is in.
    pub(super) sentence: usize,
    text: &'a str,
    span: Range<usize>,
    places: Vec<(String, Range<usize>)>,
}

impl Clause<'_> {
    /// An error that points at the name, or else at the whole clause.
    pub fn error(&self, name: &str, message: impl AsRef<str>) -> Error {
        let place = self
            .places
            .iter()
            .find(|(other, _)| other == name)
            .map(|(_, span)| span);
        Error::new(self.text, place.unwrap_or(&self.span).clone(), message)
    }

    /// What its range says of each letter.
    pub fn declaration(&self) -> Declaration {
        let mut declaration = Declaration::default();
        match self.bound.clone() {
            Some(Bound::Several(several)) => declaration = several,
            Some(Bound::Index { variable, from }) => match from {
                Some(from) => declaration
                    .inequalities
                    .push(tree::at_least(&variable, from)),
                None => declaration.free.push(variable),
            },
            None => {}
        }
        declaration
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
    pub(super) fn is_general(&self) -> bool {
        self.members
            .iter()
            .any(|member| !tree::free_names(member).is_empty())
    }
}

impl<'a> Parser<'a, '_> {
    pub(super) fn clause(&mut self, found: &mut Sentence<'a>, context: &mut Context) -> Parsed<()> {
        let start = self.position;
        (self.doubt, self.depth) = (None, 0);
        self.places.clear();
        self.is_after_claim = !context.subordinate;
        let mut members = if self.take_word("signature") {
            self.signature()?
        } else {
            vec![self.member()?]
        };
        if self.peek() == "=" {
            let is_definition = self.style == Style::Given || context.subordinate;
            self.indices = match &members[0] {
                entry @ Expr::Call(_, at) if at.len() == 2 && is_definition => entry.free_names(),
                _ => Default::default(),
            };
        }
        let (mut is_integer, unread_before) = (false, found.unread.len());
        loop {
            if let Some(description) = self.description() {
                if !self.describe(description, &mut members, found, context)? {
                    return Ok(());
                }
            } else if self.take_word("= equals")
                || self.style == Style::EntryName && self.take("or")
            {
                if self.tokens[self.position - 1].text == "or" {
                    self.note_doubt(
                        "`or` may join two kinds of term, and not two formulas for one",
                    );
                }
                let member_start = self.position;
                match self.member() {
                    Ok(_) if members.len() >= LONGEST_CHAIN => {
                        return Err(self.error_at(
                            member_start,
                            format!("a chain of `=` is past the limit of {LONGEST_CHAIN} sides"),
                        ));
                    }
                    Ok(member) => members.push(member),
                    Err(error) => {
                        (self.position, self.depth) = (member_start, 0);
                        let awaits_series = context.awaits_series;
                        let place = if members.len() == 1 {
                            Place::RightSide
                        } else {
                            Place::Side
                        };
                        self.skip(error, place, found, context)?;
                        context.awaits_series = awaits_series && members.len() > 1;
                    }
                }
            } else {
                is_integer = is_integer || members.len() == 1 && self.is_integer();
                break;
            }
        }
        if let Some(low) = self
            .style
            .is_entry()
            .then(|| compare_coefficients(&mut members))
            .flatten()
        {
            (context.bound, context.awaits_series) = (
                Some(Bound::Index {
                    variable: "n".into(),
                    from: Some(low),
                }),
                false,
            );
        }
        if context.awaits_series && !is_integer && !self.name_series(&mut members, context) {
            return Ok(());
        }
        if members.len() == 1 && found.unread.len() > unread_before {
            if !matches!(members[0], Expr::Call(..)) {
                let reason = "a condition on it could not be read";
                context.concerns.restrict_sentence(context.sentence, reason);
            }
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

    fn push(
        &mut self,
        members: Vec<Expr>,
        start: usize,
        found: &mut Sentence<'a>,
        context: &mut Context,
    ) {
        let mut clause = Clause {
            members,
            bound: None,
            case: context.case.take(),
            subordinate: context.subordinate,
            label: context.label,
            doubt: self.doubt.take(),
            condition: None,
            symbol: context.symbol.clone(),
            sentence: context.sentence,
            text: self.text,
            span: self.span_from(start),
            places: std::mem::take(&mut self.places),
        };
        let has_series = clause.uses(SERIES)
            || self.style.is_entry() && clause.uses("a")
            || context
                .symbol
                .as_ref()
                .is_some_and(|symbol| clause.uses(symbol));
        if context.label.is_some() && !context.subordinate && !has_series {
            // `G.f. satisfies y = 1 + x*y^2` never says that y is the series.
            let mut names = clause
                .places
                .iter()
                .map(|(name, _)| name)
                .filter(|name| name.len() == 1 && !"anxzt".contains(*name));
            if let Some(only) = names
                .next()
                .filter(|first| found.clauses.is_empty() && names.all(|name| name == *first))
            {
                (context.symbol, clause.symbol) = (Some(only.clone()), Some(only.clone()));
            }
        }
        if clause.is_general() {
            clause.bound = context.bound.take();
        }
        if self.style.is_entry() {
            self.question(&clause, start, found, context);
        }
        (context.separated, context.has_equation) = (false, true);
        found.clauses.push(clause);
    }

    /// One side of an equation, which must end where an expression can.
    fn member(&mut self) -> Parsed {
        let member = self.sum()?;
        let ends_phrase = |parser: &mut Self| {
            let is_variable = parser.take("in")
                && parser.take("powers")
                && parser.take("of")
                && parser.advance().len() == 1;
            (is_variable && parser.peek() != "^").then_some(())
        };
        self.attempt(ends_phrase);
        if self.ahead(1) == "mod" && self.peek() == "(" {
            return Err(self.error_at(self.position + 1, "congruences are not supported"));
        }
        let ends = matches!(self.token().kind, Kind::End | Kind::Signature)
            || is_among(
                self.peek(),
                "= , ; . : } and with where is be the g.f. e.g.f. satisfies equals then",
            )
            || self.style == Style::EntryName && self.peek() == "or";
        let is_before_byline =
            self.peek() == "From" && self.token_at(self.position + 1).kind == Kind::Signature;
        if ends || is_before_byline || self.at_remark() || self.at_range() {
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
            let value = tree::constant(coefficient).ok_or_else(|| {
                self.error_at(self.position - 1, "a signature holds only numbers")
            })?;
            terms.extend((value != 0).then(|| tree::multiple(&value, term(position + 1))));
        }
        Ok(vec![term(0), Expr::total(terms)])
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
                context.label = Some(if exponential {
                    Label::Exponential
                } else {
                    Label::Ordinary
                });
                context.symbol = Some(symbol);
                for clause in &mut found.clauses {
                    (clause.label, clause.symbol) = (context.label, context.symbol.clone());
                }
                return Ok(members.len() > 1);
            }
            (Description::Of(number), Some(symbol)) if members.len() == 1 => {
                *members = vec![
                    Expr::call(&symbol, Expr::name("x")),
                    Expr::call(&format!("A{number:06}"), Expr::name("x")),
                ];
            }
            (_, Some(symbol)) if members.len() > 1 && context.subordinate => {
                // It is some other series, whatever its letter.
                let symbols = found.clauses.iter_mut().map(|clause| &mut clause.symbol);
                for own in symbols.chain([&mut context.symbol]) {
                    own.take_if(|own| *own == symbol);
                }
            }
            _ => return Err(self.error_at(self.position - 1, "this describes a series in words")),
        }
        Ok(true)
    }

    /// Ties what follows a label to the series. Says whether it is a formula, and not only the
    /// series' name.
    fn name_series(&mut self, members: &mut Vec<Expr>, context: &mut Context) -> bool {
        let is_second_name = |symbol| context.is_named && Some(symbol) != context.symbol.as_deref();
        let has_terms = |member: &Expr| tree::uses(member, "a");
        let symbol = series_symbol(&members[0]);
        if members.len() > 1 && symbol.is_some_and(is_second_name) {
            // In `Given g.f. A(x), then B(x) = ...` the label is not about B.
        } else if let Some(symbol) = symbol.filter(|symbol| !is_second_name(symbol)) {
            (context.symbol, context.is_named) = (Some(symbol.to_string()), true);
            if members
                .iter()
                .all(|member| series_symbol(member) == Some(symbol))
            {
                let ends_phrase = self.peek() == "," && self.style.is_entry();
                context.awaits_series =
                    !ends_phrase && self.peek() != "where" && self.ahead(1) != "where";
                return false;
            }
        } else if members.len() > 1 && self.style.is_entry() && members.iter().any(has_terms) {
            // In `G.f.: 1 = Sum_{n>=0} a(n)*f(n, x)` a side says how the terms come in.
        } else if members.len() == 1
            || !context
                .symbol
                .as_ref()
                .is_some_and(|symbol| members.iter().any(|member| tree::uses(member, symbol)))
        {
            members.insert(0, Expr::call(SERIES, Expr::name(VARIABLE)));
        }
        context.awaits_series = false;
        true
    }

    /// Supplies the side that goes without saying.
    fn complete(
        &mut self,
        members: &mut Vec<Expr>,
        found: &Sentence,
        context: &Context,
        start: usize,
    ) -> Parsed<()> {
        let uses = |name| members.iter().any(|member| tree::uses(member, name));
        let is_first = found.clauses.is_empty() && !context.subordinate && !context.after_prose;
        let is_about_terms = uses("a") || uses("A") || uses(SERIES);
        let is_bare = members.len() == 1;
        let ends_sentence =
            self.peek() == "." || matches!(self.token().kind, Kind::End | Kind::Signature);
        let is_whole_line = self.style == Style::EntryFormula && start == 0 && ends_sentence;
        let may_be_term = self.style == Style::EntryName || self.style == Style::Given && is_bare;
        let is_case = |clause: &&Clause| clause.bound.is_some() || clause.case.is_some();
        let earlier_case = found.clauses.last().filter(is_case);
        let is_far = self.style.is_entry()
            && (context.after_prose
                || earlier_case.is_some_and(|earlier| earlier.sentence != context.sentence));
        if let Some(earlier) =
            earlier_case.filter(|_| is_bare && self.style != Style::Claim && !is_far)
            && (context.case.is_some() || self.at_range())
        {
            let may_be_term =
                is_among(&self.tokens[start].text, "+ -") || !members[0].mentions("n");
            if self.style.is_entry()
                && may_be_term
                && matches!(earlier.members.last(), Some(Expr::Add(_)))
            {
                self.note_doubt("this case may replace only the last term of the one before");
            }
            // In `a(n) = 1 if n is even, 2 otherwise` the cases share their left side.
            members.insert(0, earlier.members[0].clone());
        } else if may_be_term && is_first && !is_about_terms && members[0].mentions("n") {
            members.insert(0, Expr::call("a", Expr::name("n")));
        } else if self.style == Style::Given
            && is_first
            && is_bare
            && !is_about_terms
            && ["x", "z", "t"].into_iter().any(uses)
        {
            members.insert(0, Expr::call("A", Expr::name(VARIABLE)));
        } else if is_bare && self.style.is_entry() && is_recurrence(&members[0]) {
            // Maple writes a recurrence as a set, with no right side. Elsewhere the `= 0` may have
            // been lost.
            if self.peek() != "}" {
                self.note_doubt("it has no right side, and 0 was assumed");
            }
            members.push(Expr::constant(0));
        } else if is_bare
            && self.style.is_entry()
            && series_symbol(&members[0]).is_some()
            && is_among(self.peek(), "satisfies is")
        {
            // The subject of `A(x) satisfies ...`.
        } else if is_bare && is_whole_line && !is_about_terms && members[0].mentions("n") {
            self.note_doubt("it has no left side, and a(n) was assumed");
            members.insert(0, Expr::call("a", Expr::name("n")));
        } else if is_bare && self.style.is_entry() {
            return Err(self.error_at(start, "this is not an equation"));
        } else if is_bare && self.peek() != "satisfies" {
            return self.unexpected("`=`");
        }
        Ok(())
    }
}

/// Turns `Sum_{n>=0} a(n)*x^n/n!^2 = f` into `a(n)/n!^2 = [x^n] f`, and gives the first n.
fn compare_coefficients(members: &mut [Expr]) -> Option<i64> {
    let mut ordered = members.to_vec();
    ordered.swap(0, members.iter().position(is_sum_over_terms)?);
    // In `A(x) = Sum_{n>=0} a(n)*x^n = f` the sum only says what A is.
    if ordered[0] != members[0] && series_symbol(&members[0]).is_some() {
        return None;
    }
    let (Expr::Sum(range), others @ [_, ..]) = ordered.split_first_mut()? else {
        return None;
    };
    let power = Expr::name("x").power(Expr::name(&range.variable));
    let (powers, weights): (Vec<Expr>, Vec<Expr>) = tree::factors(&range.body)
        .iter()
        .cloned()
        .partition(|factor| *factor == power);
    let term = tree::instance(
        &Expr::product_of(weights),
        &[(&range.variable, &Expr::name("n"))],
    )
    .ok()?;
    let is_series = range.high == Expr::name(INFINITY)
        && powers.len() == 1
        && tree::uses(&term, "a")
        && !term.mentions("x");
    let low = tree::small_integer(&range.low).filter(|_| is_series)?;
    for other in others {
        *other = Expr::Call("coefficient".into(), vec![other.clone(), Expr::name("n")]);
    }
    ordered[0] = term;
    members.clone_from_slice(&ordered);
    Some(low)
}

pub(super) fn is_sum_over_terms(expr: &Expr) -> bool {
    matches!(expr, Expr::Sum(_)) && tree::uses(expr, "a")
}

fn is_recurrence(expr: &Expr) -> bool {
    let Expr::Add(terms) = expr else {
        return false;
    };
    terms.iter().filter(|term| tree::uses(term, "a")).count() > 1
}

/// The name in `A`, `A(x)` or `G(z)`.
pub(super) fn series_symbol(expr: &Expr) -> Option<&str> {
    let is_variable = |name: &str| ["x", "z", "t", "q", VARIABLE].contains(&name);
    let name = match expr {
        Expr::Name(name) if !is_variable(name) && name != "n" => name,
        Expr::Call(name, at)
            if let [Expr::Name(variable)] = at.as_slice()
                && is_variable(variable) =>
        {
            name
        }
        _ => return None,
    };
    (name.len() == 1 || name == SERIES).then_some(name)
}
