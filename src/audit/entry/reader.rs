//! Reads the lines of an entry, and finds the one that defines it.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::candidate::{self, Candidate};
use super::definition;
use super::listing::Listing;
use super::screen::Fit;
use crate::audit::{Budget, Spool};
use crate::checker::Limits;
use crate::checker::language::statement::Equation;
use crate::input::corpus::{self, Content, Entry, Formula, Item};
use crate::input::formula::{Published, Surroundings, a_number, is_built_in};

/// How many entries deep a definition may reach through A-numbers.
const CITATION_DEPTH: usize = 3;

pub struct Definition {
    pub given: Vec<Equation>,
    /// Its place in `Reader::formulas`, and which equation of that line it is.
    pub source: (usize, usize),
    pub note: Option<String>,
}

pub struct Reader<'a> {
    pub number: Option<u32>,
    pub listing: Listing,
    /// The name, the formula lines, then the signatures.
    pub formulas: Vec<Formula>,
    spool: &'a Spool,
    pub budget: Budget,
    /// The entries whose definitions wait for this one's.
    citing: Vec<Option<u32>>,
    cited: RefCell<BTreeMap<u32, Option<Vec<Equation>>>>,
}

impl<'a> Reader<'a> {
    pub fn new(
        item: &Item,
        entry: &Entry,
        spool: &'a Spool,
        budget: Budget,
        citing: Vec<Option<u32>>,
    ) -> Result<Self, String> {
        let mut formulas = vec![Formula::alone(entry.title.clone())];
        formulas.extend(corpus::formulas(&entry.formulas));
        // A signature is an index entry that was often fitted to the terms, and is never taken for
        // the definition.
        formulas.extend(entry.signatures.iter().map(|line| Formula {
            is_conjecture: true,
            ..Formula::alone(line.clone())
        }));
        let (number, listing) = (
            item.name.as_deref().and_then(a_number),
            Listing::read(entry, budget.start())?,
        );
        Ok(Reader {
            number,
            listing,
            formulas,
            spool,
            budget,
            citing,
            cited: RefCell::default(),
        })
    }

    /// The definition of another entry in the run.
    fn cite(&self, number: u32, limits: Limits) -> Option<Vec<Equation>> {
        let find = || {
            let citing = [&self.citing[..], &[self.number]].concat();
            let item = self
                .spool
                .entry(number)
                .filter(|_| citing.len() <= CITATION_DEPTH && !citing.contains(&Some(number)))?;
            let Content::Entry(entry) = &item.content else {
                return None;
            };
            Some(
                Reader::new(&item, entry, self.spool, self.budget, citing)
                    .ok()?
                    .definition(limits)?
                    .given,
            )
        };
        self.cited
            .borrow_mut()
            .entry(number)
            .or_insert_with(find)
            .clone()
    }

    /// The best reading of one equation of a line, or why it has none. Call it under `limits`.
    pub fn candidate(
        &self,
        published: &Published,
        source: (usize, usize),
        base: &[Equation],
        limits: Limits,
    ) -> Result<Candidate, String> {
        let lookup = |number| self.cite(number, limits);
        let readings = published.readings(
            source.1,
            Surroundings {
                number: self.number,
                given: base,
                lookup: &lookup,
            },
        );
        let readings = readings.map_err(|error| error.one_line())?;
        candidate::choose(&readings, base, &self.listing, source.0 == 0)
            .ok_or_else(|| "it has no reading".into())
    }

    /// From the name, or else from the first formula that is not a conjecture and reproduces the
    /// listed terms.
    pub fn definition(&self, limits: Limits) -> Option<Definition> {
        let listed = self.listing.values();
        let from_line = |(position, formula): (usize, &Formula)| {
            let published = Published::read(&formula.line.text, position == 0, self.number).ok()?;
            let candidates = (0..published.parts()).filter_map(|part| {
                Some((
                    part,
                    self.candidate(&published, (position, part), &listed, limits)
                        .ok()?,
                ))
            });
            let (values, rules): (Vec<_>, Vec<_>) =
                candidates.partition(|(_, candidate)| candidate.is_value());
            if values
                .iter()
                .any(|(_, value)| matches!(value.fit, Fit::Fails { .. }))
            {
                return None;
            }
            // Less follows from such a formula than from most others, or from the listed terms.
            let is_weak = |rule: &Candidate| position > 0 && rule.helpers.iter().any(is_built_in);
            let mut rules = rules.into_iter().filter(|(_, rule)| !is_weak(rule));
            rules.find_map(|(part, rule)| {
                let given = definition::build(&rule, values.len(), &self.listing)?;
                Some(Definition {
                    given,
                    source: (position, part),
                    note: rule.note,
                })
            })
        };
        let in_time = |_: &(usize, &Formula)| {
            limits
                .deadline
                .is_none_or(|deadline| std::time::Instant::now() < deadline)
        };
        let mut lines = self
            .formulas
            .iter()
            .enumerate()
            .take_while(in_time)
            .filter(|(_, formula)| !formula.is_conjecture);
        lines.find_map(|line| limits.run(|| from_line(line)))
    }
}
