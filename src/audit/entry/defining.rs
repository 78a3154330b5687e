//! Finds the line that defines an entry.

use std::time::{Duration, Instant};

use super::candidate::{Candidate, together};
use super::library::{Reliance, Wanted};
use super::reader::{Reader, Readings, View};
use super::respelling::Kind;
use super::screen::Fit;
use super::spelling::transforms::Transform;
use super::table::{self, Layout, Part};
use super::{definition, names};
use crate::audit::Budget;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::limits::with_allowance;
use crate::input::formula::{a_number, is_built_in};
use crate::prove;

pub struct Definition {
    pub given: Vec<Equation>,
    /// Its place in `Reader::formulas`.
    pub position: usize,
    /// The equations of that line that it is made of.
    pub parts: Vec<usize>,
    /// Its place and its text.
    pub description: String,
    pub relies_on: Vec<Reliance>,
    /// How it indexes a table.
    pub layout: Option<Layout>,
}

impl Reader<'_> {
    /// From the name, or else from the first formula that is sure and reproduces the listed terms.
    /// Those that cite other entries come later, and those from which nothing can be proved last.
    pub fn definition(&self) -> Option<Definition> {
        let mut positions = Vec::from_iter(0..self.formulas.len());
        positions.retain(|position| !self.formulas[*position].is_conjecture);
        positions.sort_by_key(|position| *position > 0 && self.cites(*position));
        // Reading a cited entry is left out, since only the first to cite it pays for that.
        let mut spent = Duration::ZERO;
        let mut beyond_proof = None;
        for position in positions {
            let Some(time) = self.budget.time.checked_sub(spent) else {
                break;
            };
            let readings = self.readings_to_define(position);
            let limits = Budget {
                time,
                ..self.budget
            }
            .start();
            let start = Instant::now();
            let define = || match self.view {
                View::Sequence => self
                    .defined_by(position, readings)
                    .or_else(|| self.by_words(position)),
                View::Table(plain) => self.table_defined_by(position, readings, plain),
            };
            // A formula that takes long to give the listed terms is of little use as a definition.
            let found = limits.run(|| with_allowance(self.budget.share(10), define));
            if let Some(found) = found {
                if position == 0
                    || prove::is_within_reach(&found.given, &self.general_term(), limits)
                {
                    return Some(found);
                }
                beyond_proof = beyond_proof.or(Some(found));
            }
            spent += start.elapsed();
        }
        beyond_proof
    }

    /// A term of the sequence, or an entry of the table.
    fn general_term(&self) -> Expr {
        let indices = if matches!(self.view, View::Sequence) {
            1
        } else {
            2
        };
        Expr::Call("a".into(), vec![Expr::name("n"); indices])
    }

    /// Whether the line has a term of another entry.
    fn cites(&self, position: usize) -> bool {
        let line = &self.formulas[position].line.text;
        let mut before_brackets = line.split('(').rev().skip(1);
        before_brackets.any(|text| {
            let number = text.rfind('A').and_then(|start| a_number(&text[start..]));
            number.is_some() && number != self.number
        }) || Transform::read(line).is_some()
    }

    /// Those of each equation of the line. Only in a name may a guess at the words define.
    fn readings_to_define(&self, position: usize) -> Vec<(usize, Readings)> {
        let is_guess = position > 0 && matches!(self.words(position).kind, Kind::Guess(_));
        let Some(published) = self.published(position).ok().filter(|_| !is_guess) else {
            return vec![];
        };
        let of_part = |part| {
            let readings = self.readings(
                &published,
                (position, part),
                &self.listed,
                None,
                Wanted::Definition,
            );
            Some((part, readings.ok()?))
        };
        (0..published.parts()).filter_map(of_part).collect()
    }

    fn found(&self, position: usize, given: Vec<Equation>, note: Option<&str>) -> Definition {
        let line = &self.formulas[position].line;
        let note = note.map_or(String::new(), |note| format!(" ({note})"));
        let description = match position {
            0 => format!("the name: {}{note}", line.text),
            _ => format!("line {}: {}{note}", line.number, line.text),
        };
        Definition {
            given,
            position,
            parts: vec![],
            description,
            relies_on: vec![],
            layout: None,
        }
    }

    /// From a name like `Powers of 3`.
    fn by_words(&self, position: usize) -> Option<Definition> {
        (position == 0).then_some(())?;
        let mut meanings =
            names::definitions(&self.formulas[0].line.text, self.listing.offset).into_iter();
        let given = meanings.find(|given| definition::reproduces(given, &self.listing).is_ok())?;
        Some(self.found(0, given, None))
    }

    fn table_defined_by(
        &self,
        position: usize,
        mut readings: Vec<(usize, Readings)>,
        plain: Layout,
    ) -> Option<Definition> {
        readings.retain(|(_, readings)| !readings.relies_on.iter().any(|cited| cited.is_listed));
        let of_equation = |(part, readings): &(usize, Readings)| {
            Vec::from_iter(
                readings
                    .all
                    .iter()
                    .filter_map(|reading| Part::read(*part, reading)),
            )
        };
        let parts = Vec::from_iter(readings.iter().flat_map(of_equation));
        let defined = table::defined(&parts, plain, &self.listing)?;
        readings.retain(|(part, _)| defined.parts.contains(part));
        Some(Definition {
            parts: defined.parts,
            relies_on: readings
                .into_iter()
                .flat_map(|(_, own)| own.relies_on)
                .collect(),
            layout: Some(defined.layout),
            ..self.found(position, defined.given, None)
        })
    }

    fn defined_by(&self, position: usize, readings: Vec<(usize, Readings)>) -> Option<Definition> {
        let chosen =
            |(part, readings)| Some((part, self.choose(readings, &self.listed, None).ok()?));
        let candidates = Vec::from_iter(readings.into_iter().filter_map(chosen));
        let all = || candidates.iter().map(|(_, candidate)| candidate);
        let values = Vec::from_iter(all().filter(|candidate| candidate.is_value()));
        if values
            .iter()
            .any(|value| matches!(value.fit, Fit::Fails { .. }))
        {
            return None;
        }
        let can_define = |rule: &Candidate| {
            // Less follows from such a formula than from most others, or from the listed terms.
            let is_weak =
                position > 0 && (rule.helpers.iter().any(is_built_in) || !rule.tables.is_empty());
            let is_listed = rule.relies_on.iter().any(|cited| cited.is_listed);
            let is_general = !rule.is_value() && rule.letters.is_none();
            is_general && rule.condition.is_none() && !is_weak && !is_listed
        };
        // In `a(n) = n; a(100) = 0` the second part is an exception past the listed terms.
        let has_exception = |given: &[Equation]| {
            let is_untested = |other: &&Candidate| matches!(other.fit, Fit::Untested(_));
            all().filter(is_untested).any(|other| {
                let subject = self.subject(&other.tables);
                let fit = subject.fit(&together(given, &other.helpers), &other.claim);
                matches!(fit, Fit::Fails { .. })
            })
        };
        let made_of = |rules: &[&(usize, Candidate)], given: Vec<Equation>| {
            let note = rules.iter().find_map(|(_, rule)| rule.note.as_deref());
            (!has_exception(&given)).then(|| Definition {
                parts: rules.iter().map(|(part, _)| *part).collect(),
                relies_on: rules
                    .iter()
                    .flat_map(|(_, rule)| rule.relies_on.clone())
                    .collect(),
                ..self.found(position, given, note)
            })
        };
        let rules = candidates.iter().filter(|(_, rule)| can_define(rule));
        let (of_classes, whole): (Vec<_>, Vec<_>) =
            rules.partition(|(_, rule)| definition::is_of_class(rule));
        let alone = |rule: &&(usize, Candidate)| {
            made_of(
                &[rule],
                definition::build(&rule.1, values.len(), &self.listing)?,
            )
        };
        whole.iter().find_map(alone).or_else(|| {
            let rules = Vec::from_iter(of_classes.iter().map(|(_, rule)| rule));
            (rules.len() > 1).then_some(())?;
            made_of(&of_classes, definition::by_classes(&rules, &self.listing)?)
        })
    }
}
