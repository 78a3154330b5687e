//! Reads the lines of an entry, and finds the one that defines it.

use std::cell::{OnceCell, RefCell};
use std::time::{Duration, Instant};

use super::candidate::{self, Candidate, together};
use super::headings::{Heading, headings};
use super::library::{Library, Reliance, Wanted};
use super::listing::Listing;
use super::screen::{Fit, screen};
use super::transforms::Transform;
use super::{alias, definition};
use crate::audit::Budget;
use crate::checker::language::statement::Equation;
use crate::input::corpus::{self, Entry, Formula, Item};
use crate::input::formula::{Published, Reading, Surroundings, a_number, is_built_in};

/// Keywords of entries whose formulas are often about something other than the terms as listed.
const INDIRECT_KEYWORDS: [&str; 6] = ["tabl", "tabf", "cons", "cofr", "frac", "dead"];

pub struct Definition {
    pub given: Vec<Equation>,
    /// Its place in `Reader::formulas`, and which equation of that line it is.
    pub source: (usize, usize),
    /// Its place and its text.
    pub description: String,
    pub relies_on: Vec<Reliance>,
}

/// The readings of one equation, and the entries that they cite.
struct Readings {
    all: Vec<Reading>,
    relies_on: Vec<Reliance>,
    is_name: bool,
}

/// A line that is read in other words than its own.
enum Respelled {
    /// With `a` for the entry's own letter.
    Alias(String),
    /// With a formula for the words of a transform.
    Transform(String),
}

pub struct Reader<'a> {
    pub number: Option<u32>,
    pub listing: Listing,
    /// The name, the formula lines, then the signatures.
    pub formulas: Vec<Formula>,
    headings: Vec<Heading>,
    respelled: Vec<OnceCell<Option<Respelled>>>,
    /// Why none of its lines can be refuted.
    pub doubt: Option<String>,
    pub budget: Budget,
    library: &'a Library<'a>,
    /// How many entries deep its lines may cite.
    depth: usize,
}

fn doubt_of(entry: &Entry) -> Option<String> {
    let mut keywords = entry.keywords.split(',').map(str::trim);
    match keywords.find(|keyword| INDIRECT_KEYWORDS.contains(keyword)) {
        Some(keyword) => Some(format!(
            "with the keyword `{keyword}`, formulas may not be about the terms as listed"
        )),
        None if entry.offset.is_none() => Some("the entry has no offset, and 0 was assumed".into()),
        None => None,
    }
}

impl<'a> Reader<'a> {
    pub fn new(
        item: &Item,
        entry: &Entry,
        library: &'a Library<'a>,
        depth: usize,
    ) -> Result<Self, String> {
        let mut formulas = vec![Formula::alone(entry.title.clone())];
        formulas.extend(corpus::formulas(&entry.formulas));
        let (number, budget) = (item.name.as_deref().and_then(a_number), library.budget);
        let mut headings = budget.start().run(|| headings(&formulas, number));
        // A signature is an index entry that was often fitted to the terms, and is never taken for
        // the definition.
        formulas.extend(entry.signatures.iter().map(|line| Formula {
            is_conjecture: true,
            ..Formula::alone(line.clone())
        }));
        headings.resize(formulas.len(), Heading::default());
        Ok(Reader {
            number,
            listing: Listing::read(entry, budget.start())?,
            respelled: formulas.iter().map(|_| OnceCell::new()).collect(),
            formulas,
            headings,
            doubt: doubt_of(entry),
            budget,
            library,
            depth,
        })
    }

    pub fn published(&self, position: usize) -> Result<Published<'_>, String> {
        let text = match self.respelled(position) {
            Some(Respelled::Alias(text) | Respelled::Transform(text)) => text,
            None => &self.formulas[position].line.text,
        };
        self.parse(text, position)
    }

    fn parse<'t>(&self, text: &'t str, position: usize) -> Result<Published<'t>, String> {
        let read = || Published::read(text, position == 0, self.number);
        self.budget
            .start()
            .run(read)
            .map_err(|error| error.one_line())
    }

    fn respelled(&self, position: usize) -> Option<&Respelled> {
        let text = &self.formulas[position].line.text;
        let respell = || match Transform::read(text) {
            Some(transform) => self
                .formula_for(&transform, position)
                .map(Respelled::Transform),
            None => {
                let letter = alias::declared(&self.formulas[0].line.text)?;
                alias::respelled(text, letter).map(Respelled::Alias)
            }
        };
        self.respelled[position].get_or_init(respell).as_ref()
    }

    /// The first meaning of the transform that gives the listed terms, or else the usual one.
    fn formula_for(&self, transform: &Transform, position: usize) -> Option<String> {
        let depth = self.depth.checked_sub(1)?;
        // The sequences that are known without their entries start at 0.
        let offset_of = |number| self.library.offset(number, depth).unwrap_or(0);
        let spellings = transform.spellings(self.listing.offset, &offset_of);
        let listed = self.listing.values();
        let fit = |text: &str| {
            let published = self.parse(text, position).ok()?;
            (published.parts() > 0).then_some(())?;
            let readings = self
                .plain_readings(&published, (position, 0), &listed, Wanted::Definition)
                .ok()?;
            Some(
                self.budget
                    .start()
                    .run(|| self.choose(readings, &listed))
                    .ok()?
                    .fit,
            )
        };
        let fits = |text: &&String| {
            matches!(
                fit(text),
                Some(Fit::Holds {
                    after_failure: false,
                    ..
                })
            )
        };
        spellings.iter().find(fits).or(spellings.first()).cloned()
    }

    /// The best reading of one equation of a line, or why it has none.
    pub fn candidate(
        &self,
        published: &Published,
        source: (usize, usize),
        base: &[Equation],
        definition: Option<&Definition>,
    ) -> Result<Candidate, String> {
        let with = |wanted| {
            let readings = self.readings(published, source, base, definition, wanted)?;
            self.budget.start().run(|| self.choose(readings, base))
        };
        let mut candidate = with(Wanted::Definition)?;
        // A definition by a series has zeros before its offset, which are no terms of its entry.
        let may_have_zeros = |cited: &Reliance| cited.offset > 0 && !cited.is_listed;
        if let Fit::Fails { at, .. } = candidate.fit
            && candidate.relies_on.iter().any(may_have_zeros)
        {
            let listed = with(Wanted::Terms)?;
            match listed.fit {
                Fit::Holds { from, .. } if from <= at => {}
                Fit::Holds { .. } | Fit::Fails { .. } => return Ok(listed),
                Fit::Undefined(_) | Fit::Untested(_) => {
                    let doubt = "it may use a term that a cited entry does not have";
                    candidate.doubt.get_or_insert(doubt.into());
                }
            }
        }
        Ok(candidate)
    }

    /// The readings of one equation of a line, or why it has none.
    fn readings(
        &self,
        published: &Published,
        source: (usize, usize),
        base: &[Equation],
        definition: Option<&Definition>,
        wanted: Wanted,
    ) -> Result<Readings, String> {
        let mut readings = self.plain_readings(published, source, base, wanted)?;
        // A name that gives the listed terms with its letter has shown what the letter is.
        let is_defined_by_name = definition.is_some_and(|definition| definition.source.0 == 0);
        let has_a = alias::respelled(&self.formulas[source.0].line.text, 'a').is_some();
        let doubt = match self.respelled(source.0) {
            Some(Respelled::Alias(_)) if is_defined_by_name && !has_a => None,
            Some(Respelled::Alias(_)) => Some("the letter in the name was taken for `a`"),
            Some(Respelled::Transform(_)) => {
                Some("the words do not say where each sequence starts")
            }
            None => None,
        };
        for reading in &mut readings.all {
            reading.doubt = reading.doubt.take().or(doubt.map(String::from));
        }
        Ok(readings)
    }

    /// The same, whether or not the line was respelled.
    fn plain_readings(
        &self,
        published: &Published,
        (position, part): (usize, usize),
        base: &[Equation],
        wanted: Wanted,
    ) -> Result<Readings, String> {
        let (relies_on, cited_doubt) = (RefCell::new(vec![]), RefCell::new(None));
        let lookup = |number| {
            let depth = self.depth.checked_sub(1)?;
            let citation = self.library.cite(number, wanted, depth, self.number)?;
            relies_on.borrow_mut().extend(citation.relies_on);
            cited_doubt.replace_with(|doubt| doubt.take().or(citation.doubt));
            Some(citation.clauses)
        };
        let surroundings = Surroundings {
            number: self.number,
            given: base,
            lookup: &lookup,
        };
        let read = || {
            let limits = self.budget.start();
            limits.run(|| published.readings(part, surroundings))
        };
        let start = Instant::now();
        let mut all = read();
        if start.elapsed() >= self.budget.time && !relies_on.borrow().is_empty() {
            // The time went into reading the cited entries, which are at hand now.
            all = read();
        }
        let mut all = all.map_err(|error| error.one_line())?;
        let heading = &self.headings[position];
        let doubt = cited_doubt.into_inner().or(self.doubt.clone());
        let doubt = doubt.or(heading.doubt.clone());
        for reading in &mut all {
            reading.doubt = reading.doubt.take().or(doubt.clone());
            reading.condition = reading.condition.take().or(heading.condition.clone());
        }
        // The letters of a name are part of its prose.
        all.retain(|reading| position > 0 || reading.letters.is_none());
        Ok(Readings {
            all,
            relies_on: relies_on.into_inner(),
            is_name: position == 0,
        })
    }

    /// The reading that the terms bear out best. Call it under limits.
    fn choose(&self, readings: Readings, base: &[Equation]) -> Result<Candidate, String> {
        let chosen = candidate::choose(&readings.all, base, &self.listing, readings.is_name);
        Ok(Candidate {
            relies_on: readings.relies_on,
            ..chosen.ok_or("it has no reading")?
        })
    }

    /// From the name, or else from the first formula that is sure and reproduces the listed terms.
    /// Those that cite other entries come last.
    pub fn definition(&self) -> Option<Definition> {
        let mut positions = Vec::from_iter(0..self.formulas.len());
        positions.retain(|position| !self.formulas[*position].is_conjecture);
        positions.sort_by_key(|position| *position > 0 && self.cites(*position));
        // Reading a cited entry is left out, since only the first to cite it pays for that.
        let mut spent = Duration::ZERO;
        let listed = self.listing.values();
        for position in positions {
            let Ok(published) = self.published(position) else {
                continue;
            };
            let readings = (0..published.parts()).filter_map(|part| {
                let readings = self.readings(
                    &published,
                    (position, part),
                    &listed,
                    None,
                    Wanted::Definition,
                );
                Some((part, readings.ok()?))
            });
            let readings = Vec::from_iter(readings);
            let rest = Budget {
                time: self.budget.time.checked_sub(spent)?,
                ..self.budget
            };
            let start = Instant::now();
            let definition = rest
                .start()
                .run(|| self.defined_by(position, readings, &listed));
            if definition.is_some() {
                return definition;
            }
            spent += start.elapsed();
        }
        None
    }

    /// Whether the line has a term of another entry.
    fn cites(&self, position: usize) -> bool {
        let line = &self.formulas[position].line.text;
        let mut before_brackets = line.split('(').rev().skip(1);
        Transform::read(line).is_some()
            || before_brackets.any(|text| {
                let number = text.rfind('A').and_then(|start| a_number(&text[start..]));
                number.is_some() && number != self.number
            })
    }

    fn defined_by(
        &self,
        position: usize,
        readings: Vec<(usize, Readings)>,
        listed: &[Equation],
    ) -> Option<Definition> {
        let chosen = |(part, readings)| Some((part, self.choose(readings, listed).ok()?));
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
            let is_weak = position > 0 && rule.helpers.iter().any(is_built_in);
            let is_listed = rule.relies_on.iter().any(|cited| cited.is_listed);
            !rule.is_value() && rule.condition.is_none() && !is_weak && !is_listed
        };
        // In `a(n) = n; a(100) = 0` the second part is an exception past the listed terms.
        let has_exception = |given: &[Equation]| {
            let is_untested = |other: &&Candidate| matches!(other.fit, Fit::Untested(_));
            all().filter(is_untested).any(|other| {
                let fit = screen(
                    &together(given, &other.helpers),
                    &other.claim,
                    &self.listing,
                );
                matches!(fit, Fit::Fails { .. })
            })
        };
        let mut rules = candidates.iter().filter(|(_, rule)| can_define(rule));
        rules.find_map(|(part, rule)| {
            let given = definition::build(rule, values.len(), &self.listing)?;
            (!has_exception(&given)).then(|| Definition {
                given,
                source: (position, *part),
                description: self.describe(position, rule.note.as_deref()),
                relies_on: rule.relies_on.clone(),
            })
        })
    }

    fn describe(&self, position: usize, note: Option<&str>) -> String {
        let line = &self.formulas[position].line;
        let note = note.map_or(String::new(), |note| format!(" ({note})"));
        match position {
            0 => format!("the name: {}{note}", line.text),
            _ => format!("line {}: {}{note}", line.number, line.text),
        }
    }
}
