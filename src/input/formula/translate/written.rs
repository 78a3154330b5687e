//! The clauses as they are written, once it is settled which letters stand for n and x.

use super::Source;
use super::abbreviations::{self, Abbreviations};
use super::letters::{self, FREE_X};
use super::variables::{self, Renaming};
use crate::input::formula::grammar::Clause;

pub struct Written<'a> {
    pub given: Vec<Clause<'a>>,
    pub claim: Option<Clause<'a>>,
    pub abbreviations: Abbreviations,
    pub doubt: Option<String>,
}

impl<'a> Written<'a> {
    pub fn new(given: Vec<Clause<'a>>, claim: Option<Clause<'a>>, source: Source) -> Written<'a> {
        let standard = |renaming| Written::standard(&given, claim.as_ref(), source, renaming);
        let usual = standard(match source {
            Source::Statement => Renaming::UnlessLetter,
            _ => Renaming::Always,
        });
        if !source.has_letters() || usual.with_free_x().is_none() {
            return usual;
        }
        // There is no series, so a t that was taken for x is a letter of its own.
        let mut written = standard(Renaming::OnlyIndices);
        if let Some(renamed) = written.with_free_x() {
            (written.given, written.claim) = renamed;
        }
        written
    }

    fn standard(
        given: &[Clause<'a>],
        claim: Option<&Clause<'a>>,
        source: Source,
        renaming: Renaming,
    ) -> Written<'a> {
        let mut clauses: Vec<Clause> = given.iter().chain(claim).cloned().collect();
        variables::standardise(&mut clauses, claim.is_some(), renaming);
        let doubt = clauses.iter().find_map(|clause| clause.doubt.clone());
        let claim = clauses.pop_if(|_| claim.is_some());
        let abbreviations = abbreviations::take(&mut clauses, source.entry().is_some());
        Written {
            given: clauses,
            claim,
            abbreviations,
            doubt,
        }
    }

    /// The given and the claim with x as a letter like any other, if that is what it is.
    fn with_free_x(&self) -> Option<(Vec<Clause<'a>>, Option<Clause<'a>>)> {
        let (mut given, mut claim) = (self.given.clone(), self.claim.clone());
        for clause in given.iter_mut().chain(&mut claim) {
            for member in &mut clause.members {
                // The translation meets this mistake again, and reports it.
                self.abbreviations.spell_out(member).ok()?;
            }
        }
        if !letters::is_x_free(&given, claim.as_ref()) {
            return None;
        }
        for clause in given.iter_mut().chain(&mut claim) {
            variables::rename(clause, "x", FREE_X);
            let is_ranged = clause.declaration().integers().contains("x");
            if let Some(bound) = clause.bound.as_mut().filter(|_| !is_ranged) {
                bound.rename("x", FREE_X);
            }
        }
        Some((given, claim))
    }
}
