//! Reads the lines of an entry.

use std::cell::{OnceCell, RefCell};
use std::time::Instant;

use super::candidate::{self, Candidate};
use super::defining::Definition;
use super::headings::{Heading, headings};
use super::library::{Library, Reliance, Wanted};
use super::listing::Listing;
use super::respelling::{Kind, Words};
use super::screen::{Fit, Subject};
use super::spelling::alias;
use super::table::{Layout, Table};
use crate::audit::Budget;
use crate::checker::language::statement::Equation;
use crate::input::corpus::{self, Entry, Formula, Item};
use crate::input::formula::{Cited, Form, Published, Reading, Surroundings, a_number};

/// Keywords of entries whose formulas are often about something other than the terms as listed.
const INDIRECT_KEYWORDS: [&str; 6] = ["tabl", "tabf", "cons", "cofr", "frac", "dead"];
const TABLE_KEYWORDS: [&str; 2] = ["tabl", "tabf"];

/// What `a` is taken for.
#[derive(Clone, Copy)]
pub enum View {
    Sequence,
    /// With the layout that the entry suggests.
    Table(Layout),
}

impl View {
    pub fn layout(self) -> Option<Layout> {
        match self {
            View::Sequence => None,
            View::Table(layout) => Some(layout),
        }
    }
}

/// The readings of one equation, and the entries that they cite.
pub struct Readings {
    pub all: Vec<Reading>,
    pub relies_on: Vec<Reliance>,
    is_name: bool,
}

pub struct Reader<'a> {
    pub number: Option<u32>,
    pub view: View,
    pub listing: Listing,
    /// A given that has the listed terms, and defines no more.
    pub listed: Vec<Equation>,
    /// The name, the formula lines, then the signatures.
    pub formulas: Vec<Formula>,
    headings: Vec<Heading>,
    pub(super) words: Vec<OnceCell<Words>>,
    /// Why none of its lines can be refuted.
    doubt: Option<String>,
    pub budget: Budget,
    pub(super) library: &'a Library<'a>,
    /// How many entries deep its lines may cite.
    pub(super) depth: usize,
}

fn doubt_of(entry: &Entry, harmless: &[&str]) -> Option<String> {
    let is_indirect =
        |keyword: &&str| INDIRECT_KEYWORDS.contains(keyword) && !harmless.contains(keyword);
    match entry.keywords.split(',').map(str::trim).find(is_indirect) {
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
        let listing = Listing::read(entry, budget.start())?;
        Ok(Reader {
            number,
            view: View::Sequence,
            listed: listing.values(),
            listing,
            words: formulas.iter().map(|_| OnceCell::new()).collect(),
            formulas,
            headings,
            doubt: doubt_of(entry, &[]),
            budget,
            library,
            depth,
        })
    }

    /// A reader of the same lines, if the entry is a table.
    pub fn as_table(&self, entry: &Entry) -> Option<Self> {
        let layout = Layout::of(entry, self.listing.offset)?;
        Some(Reader {
            view: View::Table(layout),
            listed: self.budget.start().run(|| layout.listed(&self.listing)),
            listing: self.listing.clone(),
            words: self.formulas.iter().map(|_| OnceCell::new()).collect(),
            formulas: self.formulas.clone(),
            headings: self.headings.clone(),
            doubt: doubt_of(entry, &TABLE_KEYWORDS),
            ..*self
        })
    }

    pub fn own_table(&self, definition: Option<&Definition>) -> Option<Table> {
        let plain = self.view.layout()?;
        Some(Table {
            name: "a".into(),
            layout: definition
                .and_then(|definition| definition.layout)
                .unwrap_or(plain),
            plain,
        })
    }

    /// The listed terms, indexed as the definition has them.
    pub fn listed_as(&self, definition: Option<&Definition>) -> Vec<Equation> {
        match self.own_table(definition) {
            Some(table) => self
                .budget
                .start()
                .run(|| table.layout.listed(&self.listing)),
            None => self.listed.clone(),
        }
    }

    /// Why none of its lines can be refuted. Only a definition shows how a table is indexed.
    pub fn doubt_with(&self, definition: Option<&Definition>) -> Option<String> {
        let is_settled =
            |plain| definition.is_some_and(|definition| definition.layout == Some(plain));
        let is_open = self.view.layout().is_some_and(|plain| !is_settled(plain));
        let open = is_open.then(|| "it is not sure how the table is indexed".into());
        self.doubt.clone().or(open)
    }

    pub fn subject<'s>(&'s self, tables: &'s [Table]) -> Subject<'s> {
        Subject {
            listing: &self.listing,
            tables,
            budget: self.budget,
        }
    }

    pub fn published(&self, position: usize) -> Result<Published<'_>, String> {
        self.parse(&self.words(position).text, position)
    }

    pub(super) fn parse<'t>(
        &self,
        text: &'t str,
        position: usize,
    ) -> Result<Published<'t>, String> {
        let read = || Published::read(text, position == 0, self.number);
        self.budget
            .start()
            .run(read)
            .map_err(|error| error.one_line())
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
            self.budget
                .start()
                .run(|| self.choose(readings, base, definition))
        };
        let mut candidate = with(Wanted::Definition)?;
        // A definition by a series has zeros before its offset, which are no terms of its entry.
        let may_have_zeros =
            |cited: &Reliance| cited.offset > 0 && !cited.is_listed && cited.table.is_none();
        if let Fit::Fails { at, .. } = candidate.fit
            && candidate.relies_on.iter().any(may_have_zeros)
        {
            let listed = with(Wanted::Terms)?;
            match listed.fit {
                Fit::Holds { from, .. } if from <= at => {}
                Fit::Holds { .. } | Fit::Fails { .. } => return Ok(listed),
                Fit::Undefined(_) | Fit::Untested(_) | Fit::Outside => {
                    let doubt = "it may use a term that a cited entry does not have";
                    candidate.doubt.get_or_insert(doubt.into());
                }
            }
        }
        Ok(candidate)
    }

    /// The readings of one equation of a line, or why it has none.
    pub(super) fn readings(
        &self,
        published: &Published,
        source: (usize, usize),
        base: &[Equation],
        definition: Option<&Definition>,
        wanted: Wanted,
    ) -> Result<Readings, String> {
        let mut readings = self.plain_readings(published, source, base, wanted)?;
        // A name that gives the listed terms with its letter has shown what the letter is.
        let is_defined_by_name = definition.is_some_and(|definition| definition.position == 0);
        let has_a = alias::has_own(&self.formulas[source.0].line.text, 1);
        let is_shown = is_defined_by_name && !has_a && matches!(self.view, View::Sequence);
        let doubt = match &self.words(source.0).kind {
            Kind::Own => None,
            Kind::Alias if is_shown => None,
            Kind::Alias => Some("its letter was taken for `a`".into()),
            Kind::Transform(note) | Kind::Guess(note) => Some(note.clone()),
        };
        let doubt = doubt.or(self.doubt_with(definition));
        for reading in &mut readings.all {
            reading.doubt = reading.doubt.take().or(doubt.clone());
        }
        Ok(readings)
    }

    /// The same, whether or not the line was respelled.
    pub(super) fn plain_readings(
        &self,
        published: &Published,
        (position, part): (usize, usize),
        base: &[Equation],
        wanted: Wanted,
    ) -> Result<Readings, String> {
        let (relies_on, cited_doubt) = (RefCell::new(vec![]), RefCell::new(None));
        let lookup = |number, indices| {
            let depth = self.depth.checked_sub(1)?;
            let citation = self
                .library
                .cite((number, indices), wanted, depth, self.number)?;
            let table = citation.relies_on.first()?.table.as_ref();
            let form = table.map_or(Form::Sequence, |table| table.layout.form());
            relies_on.borrow_mut().extend(citation.relies_on);
            cited_doubt.replace_with(|doubt| doubt.take().or(citation.doubt));
            Some(Cited {
                clauses: citation.clauses,
                form,
            })
        };
        let surroundings = Surroundings {
            number: self.number,
            given: base,
            form: self.view.layout().map_or(Form::Sequence, Layout::form),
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
    pub(super) fn choose(
        &self,
        readings: Readings,
        base: &[Equation],
        definition: Option<&Definition>,
    ) -> Result<Candidate, String> {
        let cited = readings
            .relies_on
            .iter()
            .filter_map(|cited| cited.table.clone());
        let tables = Vec::from_iter(self.own_table(definition).into_iter().chain(cited));
        let subject = self.subject(&tables);
        let chosen = candidate::choose(&readings.all, base, &subject, readings.is_name);
        Ok(Candidate {
            relies_on: readings.relies_on,
            ..chosen.ok_or("it has no reading")?
        })
    }
}
