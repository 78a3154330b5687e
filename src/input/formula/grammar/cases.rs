//! The words that make a clause one case among several: `if n is even`, `otherwise`, `or`.

use super::phrases::Bound;
use super::sentence::{Context, Sentence};
use super::token::Kind;
use super::{Clause, Parsed, Parser, Style, is_among};

const LEADS: &str = "for if when whenever";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Case {
    /// Where no other clause holds.
    Otherwise,
    Residue(Class),
}

/// The values of a letter that leave one remainder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    pub variable: String,
    pub modulus: i64,
    /// At least 0, and below the modulus.
    pub residue: i64,
}

impl<'a> Parser<'a, '_> {
    pub(super) fn at_case(&mut self) -> bool {
        let start = self.position;
        let found = self.case().is_some();
        self.position = start;
        found
    }

    /// Reads a case, and gives it to the clause before or after it. Says whether there was one.
    pub(super) fn take_case(
        &mut self,
        found: &mut Sentence<'a>,
        context: &mut Context,
    ) -> Parsed<bool> {
        let start = self.position;
        let last_range = found
            .clauses
            .last()
            .and_then(|clause| clause.bound.as_ref());
        let Some((case, bound)) = self.case().or_else(|| self.after_range(last_range)) else {
            return Ok(false);
        };
        let follows_stop = start == 0 || is_among(&self.tokens[start - 1].text, "; . :");
        let ends_phrase = matches!(self.token().kind, Kind::End | Kind::Signature)
            || is_among(self.peek(), ". , ; ( [ and or where with else otherwise");
        // In `a(4n) = 1, else a(n) = 0` the words belong to what follows.
        let runs_on = self.style.is_entry() && !ends_phrase;
        let leads = follows_stop || self.peek() == ":" || runs_on;
        let last = found.clauses.last_mut().filter(|clause| {
            let has_own_range = case == Case::Otherwise && clause.bound.is_some();
            !leads && clause.is_general() && clause.case.is_none() && !has_own_range
        });
        let (own_case, own_bound) = match last {
            Some(clause) => (&mut clause.case, &mut clause.bound),
            None => (&mut context.case, &mut context.bound),
        };
        if own_case.is_some() || own_bound.is_some() && bound.is_some() {
            return Err(self.error_at(start, "this condition belongs to no equation"));
        }
        *own_case = Some(case);
        *own_bound = bound.or(own_bound.take());
        Ok(true)
    }

    /// After the range of the last clause, which starts here, each `or` gives that clause again on
    /// another range.
    pub(super) fn take_alternatives(
        &mut self,
        start: usize,
        found: &mut Sentence<'a>,
    ) -> Parsed<()> {
        let is_of_table = |clause: &Clause| matches!(clause.bound, Some(Bound::Several(_)));
        let may_repeat = self.style.is_typed() || found.clauses.last().is_some_and(is_of_table);
        while may_repeat && self.peek() == "or" {
            let word = self.position;
            self.advance();
            let (Some(mut clause), Some(other)) =
                (found.clauses.last().cloned(), self.alternative())
            else {
                return self.unexpected("a range, such as `k > n`");
            };
            let mut between = self.tokens[start..self.position].iter();
            if between.any(|token| is_among(&token.text, ", and")) {
                let message = "it is not clear how far `or` reaches; write a clause for each case";
                return Err(self.error_at(word, message));
            }
            clause.bound = Some(Bound::Several(other));
            found.clauses.push(clause);
        }
        Ok(())
    }

    /// A case, and the range that goes with it, as in `for even n >= 2`.
    fn case(&mut self) -> Option<(Case, Option<Bound>)> {
        if self.style == Style::Expression || self.is_declaring {
            return None;
        }
        if self.take_word("otherwise else elsewhere") {
            return Some((Case::Otherwise, None));
        }
        self.attempt(|parser| {
            let is_bracketed = parser.take("(");
            let is_led = parser.take_word(LEADS);
            parser.take_word("all every any each");
            let (class, mut bound) = match parser.parity() {
                Some(residue) => {
                    let variable = parser.peek().to_string();
                    let bound = parser.range();
                    bound.is_none().then(|| parser.advance());
                    (Class::new(variable, 2, residue)?, bound)
                }
                None => (parser.class_of_letter(is_led)?, None),
            };
            let further = |parser: &mut Self| {
                (parser.take(",") | parser.take("and")).then_some(())?;
                parser.range()
            };
            bound = bound.or_else(|| parser.attempt(further));
            (!is_bracketed || parser.take(")")).then_some((Case::Residue(class), bound))
        })
    }

    /// The last word of `for n >= 2 even`.
    fn after_range(&mut self, range: Option<&Bound>) -> Option<(Case, Option<Bound>)> {
        let Bound::Index { variable, .. } = range? else {
            return None;
        };
        let class = self.attempt(|parser| {
            let residue = parser.parity()?;
            // In `n > 2 even terms ...` the word is an adjective.
            let is_last = !parser.is_prose(parser.position) || is_among(parser.peek(), "and with");
            Class::new(variable.clone(), 2, residue).filter(|_| is_last)
        })?;
        Some((Case::Residue(class), None))
    }

    fn parity(&mut self) -> Option<i64> {
        (0..2).find(|residue| self.take_word(["even", "odd"][*residue as usize]))
    }

    /// `n is even`, and after a word like `for` also `n mod 3 = 1` and `n = 1 (mod 3)`.
    fn class_of_letter(&mut self, is_led: bool) -> Option<Class> {
        let variable = self.advance();
        if self.take_word("mod %") {
            let modulus = self.index()?;
            self.take("=").then_some(())?;
            let residue = self
                .index()
                .filter(|r| is_led && (0..modulus).contains(r))?;
            return Class::new(variable, modulus, residue);
        }
        if self.take_word("= \u{2261} equiv") {
            let residue = self.index().filter(|_| is_led)?;
            let is_bracketed = self.take("(");
            self.take("mod").then_some(())?;
            let modulus = self.index().filter(|_| !is_bracketed || self.take(")"))?;
            return Class::new(variable, modulus, residue);
        }
        self.take("is");
        Class::new(variable, 2, self.parity()?)
    }
}

/// After a clause for even or odd n, an entry's `otherwise` is the other class. Nothing else says
/// what it covers.
pub(super) fn settle_otherwise(clauses: &mut [Clause]) {
    for position in 1..clauses.len() {
        let (earlier, later) = clauses.split_at_mut(position);
        let (earlier, clause) = (&earlier[position - 1], &mut later[0]);
        if let (Some(Case::Residue(class)), Some(Case::Otherwise)) = (&earlier.case, &clause.case)
            && class.modulus == 2
            && earlier.bound.is_none()
            && earlier.members[0] == clause.members[0]
        {
            let other = Class::new(class.variable.clone(), 2, class.residue + 1);
            clause.case = other.map(Case::Residue);
        }
    }
}

impl Class {
    fn new(variable: String, modulus: i64, residue: i64) -> Option<Class> {
        let is_letter = variable.len() == 1 && variable.starts_with(char::is_alphabetic);
        (is_letter && modulus >= 2).then(|| Class {
            variable,
            modulus,
            residue: residue.rem_euclid(modulus),
        })
    }
}
