//! From clauses in the writer's own names and functions to the strict language.

mod abbreviations;
mod citations;
mod coefficients;
mod constants;
mod denominators;
mod exchange;
mod expand;
mod inline;
mod letters;
mod named;
mod places;
mod range;
mod residues;
mod roots;
mod several;
mod strict;
mod symbols;
mod tables;
mod variables;
mod written;

use std::collections::{BTreeMap, BTreeSet};

pub use denominators::cleared;
pub use named::is_built_in;

use super::grammar::{Clause, Label, SERIES};
use super::{Error, tree};
use crate::checker::fault::Fault;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use abbreviations::Abbreviations;
use letters::Letters;
use tables::Tables;
use written::Written;

const ONLY_A_START: &str =
    "a definition takes a range like `n >= 1`; declare other integers in the claim";

/// The OEIS entry that a formula stands in.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub number: Option<u32>,
    /// The clauses that the formula will be put beside, whose names it must not reuse.
    pub given: &'a [Equation],
    /// What `a` is.
    pub form: Form,
    /// What defines or lists another entry, read with this many indices.
    pub lookup: &'a dyn Fn(u32, usize) -> Option<Cited>,
}

/// How the terms of an entry are laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Sequence,
    /// A table whose entries are 0 outside 0 <= k <= n.
    Triangle,
    /// Any other table.
    Array,
}

pub struct Cited {
    /// In them the entry is `a`.
    pub clauses: Vec<Equation>,
    pub form: Form,
}

/// Where the clauses come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// A given and a claim.
    Statement,
    /// An argument of an algebra tool.
    Tool,
    Entry(Surroundings<'a>),
    /// An entry's line, with its undeclared letters read as in a statement.
    EntryWithLetters(Surroundings<'a>),
}

impl<'a> Source<'a> {
    fn is_statement(self) -> bool {
        matches!(self, Source::Statement)
    }

    /// Whether it may have letters other than n and x.
    fn has_letters(self) -> bool {
        matches!(self, Source::Statement | Source::EntryWithLetters(_))
    }

    fn entry(self) -> Option<Surroundings<'a>> {
        match self {
            Source::Entry(entry) | Source::EntryWithLetters(entry) => Some(entry),
            Source::Statement | Source::Tool => None,
        }
    }
}

pub struct Translation {
    pub given: Vec<Equation>,
    pub claim: Option<Claim>,
    pub doubt: Option<String>,
    /// How the undeclared letters were read.
    pub reading: Option<String>,
}

/// What went wrong, and the name in the clause to point at.
struct Mistake {
    name: String,
    message: String,
}

impl Mistake {
    fn in_clause(self, clause: &Clause) -> Error {
        clause.error(&self.name, self.message)
    }
}

impl From<Fault> for Mistake {
    fn from(fault: Fault) -> Mistake {
        Mistake {
            name: String::new(),
            message: fault.message,
        }
    }
}

fn mistake<T>(name: &str, message: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake {
        name: name.into(),
        message: message.into(),
    })
}

struct Translator<'a> {
    source: Source<'a>,
    /// The strict name of each sequence that the clauses define, by `key`.
    targets: BTreeMap<String, String>,
    /// The writer's names for series.
    series: BTreeSet<String>,
    /// Strict names that are in use.
    taken: BTreeSet<String>,
    /// Clauses added for the sequences that functions and A-numbers stand for.
    support: Vec<Equation>,
    letters: Letters,
    tables: Tables,
    /// The strict names of the tables that are 0 outside 0 <= k <= n.
    triangles: BTreeSet<String>,
    doubt: Option<String>,
}

/// Translates definitions and a claim. In an entry `a` and its series, called `A`, need no
/// definition.
pub fn translate<'a>(
    given: Vec<Clause<'a>>,
    mut claim: Option<Clause<'a>>,
    source: Source,
) -> Result<Translation, Error> {
    let mut given: Vec<Clause> = given.iter().flat_map(links).collect();
    let (mut notes, mut tables) = (vec![], Tables::default());
    if !matches!(source, Source::Tool) {
        notes = constants::write_out(&mut given, claim.as_mut())?;
    }
    let abbreviations = abbreviations::take(&mut given.clone(), source.entry().is_some());
    if source.is_statement() {
        tables = Tables::normalise(&mut given, claim.as_mut(), &abbreviations)?;
    }
    residues::interleave(&mut given, claim.as_ref(), &abbreviations)?;
    if let Some(claim) = &mut claim {
        notes.extend(residues::restrict(claim, &given, &abbreviations)?);
        if source.entry().is_none() {
            notes.extend(exchange::make_room(&mut given, claim));
        }
    }
    let mut translation = translate_written(Written::new(given, claim, source), tables, source)?;
    notes.extend(translation.reading);
    translation.reading = (!notes.is_empty()).then(|| notes.join("; "));
    Ok(translation)
}

fn translate_written(
    written: Written,
    tables: Tables,
    source: Source,
) -> Result<Translation, Error> {
    let Written {
        given: mut clauses,
        claim: mut stated,
        mut abbreviations,
        doubt,
    } = written;
    let mut translator = Translator {
        source,
        targets: BTreeMap::new(),
        series: ["A", "E", SERIES].map(String::from).into(),
        taken: BTreeSet::new(),
        support: vec![],
        letters: Letters::default(),
        tables,
        triangles: BTreeSet::new(),
        doubt,
    };
    translator.learn(&clauses, stated.as_ref());
    abbreviations
        .bodies()
        .for_each(|body| translator.apply_bare_series(body));
    if source.has_letters() {
        translator.learn_letters(clauses.iter().chain(&stated), &abbreviations)?;
    }

    let mut strict = |clause: &mut Clause| {
        let sides = translator.sides(clause, &abbreviations);
        sides
            .and_then(|sides| range::declared(clause, sides, &translator.letters))
            .map_err(|mistake| mistake.in_clause(clause))
    };
    let mut given = vec![];
    for clause in &mut clauses {
        match strict(clause)? {
            Claim::Equation(equation) => given.push(equation),
            Claim::OnRegion(..) => return Err(clause.error("", ONLY_A_START)),
            _ => return Err(clause.error("", "a definition must be an equation")),
        }
    }
    let claim = stated.as_mut().map(strict).transpose()?;
    let Translator {
        letters,
        mut support,
        tables,
        doubt,
        ..
    } = translator;
    denominators::clear_implicit(&mut given, &letters);
    given.append(&mut support);
    let mut translation = Translation {
        given,
        claim,
        doubt,
        reading: None,
    };
    if !letters.is_empty() {
        translation = several::finish(translation, &letters, &clauses, stated.as_ref())?;
    }
    if let Some(last) = stated.as_ref().or(clauses.last()) {
        let restored = tables.restore_letters(&mut translation.given, &letters.free);
        restored.map_err(|mistake| mistake.in_clause(last))?;
    }
    Ok(translation)
}

/// A chain as single equations: `a(0) = a(1) = 1` sets each to the last, and any other equates the
/// first to each.
pub fn links<'a>(clause: &Clause<'a>) -> Vec<Clause<'a>> {
    let members = &clause.members;
    if members.len() <= 2 {
        return vec![clause.clone()];
    }
    let mut frame = clause.clone();
    frame.members.clear();
    let link = |left: &Expr, right: &Expr| {
        let mut link = frame.clone();
        link.members = vec![left.clone(), right.clone()];
        link
    };
    let (values, last) = (&members[..members.len() - 1], &members[members.len() - 1]);
    let is_entry = |value: &Expr| tables::written_entry(value).is_some();
    if values.iter().all(is_entry)
        || tree::constant(last).is_some()
            && values
                .iter()
                .all(|value| matches!(value, Expr::Call(..)) && !value.mentions("n"))
    {
        return values.iter().map(|value| link(value, last)).collect();
    }
    members[1..]
        .iter()
        .map(|member| link(&members[0], member))
        .collect()
}

impl Translator<'_> {
    fn learn_letters<'c>(
        &mut self,
        clauses: impl Iterator<Item = &'c Clause<'c>>,
        abbreviations: &Abbreviations,
    ) -> Result<(), Error> {
        let mut clauses: Vec<Clause> = clauses.cloned().collect();
        for clause in &mut clauses {
            let declared = clause.declaration().integers();
            if let Some(name) = declared.iter().find(|name| abbreviations.has(name)) {
                let message = format!("`{name}` is an abbreviation, and cannot stand in a range");
                return Err(clause.error(name, message));
            }
            let mut members = std::mem::take(&mut clause.members);
            for member in &mut members {
                self.apply_bare_series(member);
                let spelled = abbreviations.spell_out(member);
                let spelled = spelled.and_then(|()| constants::read_angles(member));
                spelled.map_err(|mistake| mistake.in_clause(clause))?;
            }
            clause.members = members;
        }
        self.letters = Letters::survey(&clauses, &|name| self.defines(name))?;
        self.taken.extend(self.letters.all());
        Ok(())
    }

    fn sides(
        &mut self,
        clause: &mut Clause,
        abbreviations: &Abbreviations,
    ) -> Result<Vec<Expr>, Mistake> {
        if self.source.has_letters() {
            self.letters.enter(&clause.declaration())?;
        }
        let mut sides = std::mem::take(&mut clause.members);
        let series_name =
            if clause.label == Some(Label::Exponential) && self.source.entry().is_none() {
                "E"
            } else {
                "A"
            };
        for side in &mut sides {
            self.apply_bare_series(side);
            abbreviations.spell_out(side)?;
            constants::read_angles(side)?;
            if self.source.entry().is_none() {
                tree::rename(side, SERIES, series_name);
            }
        }
        self.initial_value_of_series(&mut sides)?;
        for side in &mut sides {
            if !self.letters.is_empty() {
                // From here on, a letter of the statement is nowhere the variable of a sum.
                tree::rebind(side, &mut self.letters.all())?;
            }
            self.name_symbols(side)?;
            self.expand(side)?;
            roots::cancel(side)?;
            strict::require_strict(side, &self.letters)?;
            tree::rebind(side, &mut self.letters.all())?;
            // The checker's own reading of the printed text is the tree that a certificate will
            // hold.
            *side = parse::expression(&side.to_string())?;
        }
        Ok(sides)
    }
}
