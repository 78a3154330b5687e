//! One OEIS entry: finds its definition, and decides every other formula against it.

mod candidate;
mod definition;
mod listing;
mod placement;
mod screen;
mod verdict;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use super::{Budget, Spool};
use crate::checker::expr::Equation;
use crate::checker::fault::brief;
use crate::checker::print::joined;
use crate::checker::{Limits, Verdict};
use crate::input::corpus::{self, Content, Entry, Formula, Item, Line};
use crate::input::formula::{Published, Surroundings, a_number};
use crate::prove;
use crate::report::finding::Finding;
use crate::report::record::Outcome;
use candidate::Candidate;
use listing::Listing;
use screen::Fit;
use verdict::Judge;

/// How many entries deep a definition may reach through A-numbers.
const CITATION_DEPTH: usize = 3;
/// Keywords of entries whose formulas are often about something other than the terms as listed.
const INDIRECT_KEYWORDS: [&str; 6] = ["tabl", "tabf", "cons", "cofr", "frac", "dead"];

struct Definition {
    given: Vec<Equation>,
    /// Its place in `Reader::formulas`, and which equation of that line it is.
    source: (usize, usize),
    note: Option<String>,
}

struct Reader<'a> {
    number: Option<u32>,
    listing: Listing,
    /// The name, the formula lines, then the signatures.
    formulas: Vec<Formula>,
    spool: &'a Spool,
    budget: Budget,
    /// The entries whose definitions wait for this one's.
    citing: Vec<Option<u32>>,
    cited: RefCell<BTreeMap<u32, Option<Vec<Equation>>>>,
}

pub fn decide(item: &Item, entry: &Entry, spool: &Spool, budget: Budget) -> Vec<Finding> {
    let reader = match Reader::new(item, entry, spool, budget, vec![]) {
        Ok(reader) => reader,
        Err(reason) => {
            return vec![Finding::open(
                Outcome::Unreadable,
                &Line {
                    number: item.line,
                    text: entry.title.text.clone(),
                },
                reason,
            )];
        }
    };
    let definition = reader.definition(budget.start());
    let keyword = entry
        .keywords
        .split(',')
        .map(str::trim)
        .find(|keyword| INDIRECT_KEYWORDS.contains(keyword));
    let entry_doubt = keyword.map(|keyword| {
        format!("with the keyword `{keyword}`, formulas may not be about the terms as listed")
    });
    let entry_doubt = entry_doubt.or_else(|| {
        entry
            .offset
            .is_none()
            .then(|| "the entry has no offset, and 0 was assumed".into())
    });
    let (mut findings, mut heading) = (vec![], None::<String>);
    for (position, formula) in reader.formulas.iter().enumerate() {
        let follows_heading =
            position > 1 && (formula.in_block || reader.formulas[position - 1].leads_on());
        heading = heading.filter(|_| follows_heading);
        let line = reader.line(
            position,
            definition.as_ref(),
            entry_doubt.as_ref().or(heading.as_ref()),
        );
        if position > 0
            && !line.is_empty()
            && line.iter().all(|finding| finding.record.claim.is_none())
            && is_heading(formula)
        {
            heading.get_or_insert(format!(
                "line {} may set a condition on it",
                formula.line.number
            ));
        }
        findings.extend(line);
    }
    reader.conclude(&mut findings, definition.as_ref());
    findings
}

/// Whether a line that was not understood may govern the lines after it.
fn is_heading(formula: &Formula) -> bool {
    let text = formula.line.text.to_lowercase();
    formula.leads_on()
        || [
            "(start)",
            "let ",
            "define ",
            "put ",
            "set ",
            "suppose",
            "assum",
            "below",
            "following",
        ]
        .iter()
        .any(|word| text.contains(word))
}

impl<'a> Reader<'a> {
    fn new(
        item: &Item,
        entry: &Entry,
        spool: &'a Spool,
        budget: Budget,
        citing: Vec<Option<u32>>,
    ) -> Result<Self, String> {
        let mut formulas = vec![Formula::alone(entry.title.clone())];
        formulas.extend(corpus::formulas(&entry.formulas));
        // A signature is an index entry that was often fitted to the terms, and is never taken for the definition.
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
    fn candidate(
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

    /// From the name, or else from the first formula that is not a conjecture and reproduces the listed terms.
    fn definition(&self, limits: Limits) -> Option<Definition> {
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
            rules.into_iter().find_map(|(part, rule)| {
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

    /// The findings of one line: one for each equation, and one for all that could not be read.
    fn line(
        &self,
        position: usize,
        definition: Option<&Definition>,
        doubt: Option<&String>,
    ) -> Vec<Finding> {
        let (line, is_name) = (&self.formulas[position].line, position == 0);
        let unreadable = |reason: String| Finding::open(Outcome::Unreadable, line, reason);
        let published = match self
            .budget
            .start()
            .run(|| Published::read(&line.text, is_name, self.number))
        {
            Ok(published) => published,
            Err(error) => return Vec::from_iter((!is_name).then(|| unreadable(error.one_line()))),
        };
        let listed = self.listing.values();
        let base = definition.map_or(&listed, |definition| &definition.given);
        let (mut findings, mut values, mut unread) = (vec![], vec![], published.unread.clone());
        let mut has_rule = false;
        for part in 0..published.parts() {
            if definition.is_some_and(|definition| definition.source == (position, part)) {
                has_rule = true;
                continue;
            }
            let limits = self.budget.start();
            let judge = Judge {
                base,
                listing: &self.listing,
                line,
                limits,
            };
            limits.run(
                || match self.candidate(&published, (position, part), base, limits) {
                    Ok(mut candidate) => {
                        candidate.doubt = candidate.doubt.or(doubt.cloned());
                        has_rule |= !candidate.is_value();
                        if candidate.is_value() {
                            values.push((candidate, judge))
                        } else {
                            findings.push(judge.decide(&candidate))
                        }
                    }
                    Err(reason) => unread.push(reason),
                },
            );
        }
        let decide_value = |(candidate, judge): &(Candidate, Judge)| {
            let judge = Judge {
                limits: self.budget.start(),
                ..*judge
            };
            judge.limits.run(|| judge.decide(candidate))
        };
        if let Some(wrong) = values
            .iter()
            .find(|(candidate, _)| matches!(candidate.fit, Fit::Fails { .. }))
            .filter(|_| has_rule)
        {
            findings = spoiled(findings, decide_value(wrong));
        } else if has_rule {
            let unchecked = values
                .iter()
                .filter(|(candidate, _)| !matches!(candidate.fit, Fit::Holds { .. }));
            let notes: Vec<String> = unchecked
                .map(|(candidate, _)| format!("not checked: {}", candidate.claim))
                .collect();
            findings
                .iter_mut()
                .for_each(|finding| finding.notes.extend(notes.clone()));
        } else {
            // A true initial value is no result of its own beside a formula that could not be read.
            let is_alone = !is_name && unread.is_empty() && published.prose.is_empty();
            let is_shown = |(candidate, _): &&(Candidate, Judge)| {
                is_alone || matches!(candidate.fit, Fit::Fails { .. })
            };
            findings.extend(values.iter().filter(is_shown).map(decide_value));
        }
        if is_name {
            // Most of a name is prose, which is no claim.
            findings.retain(|finding| {
                finding.record.verdict != Outcome::Unreadable
                    || published.prose.is_empty() && unread.is_empty()
            });
            return findings;
        }
        if unread.is_empty() && findings.is_empty() && !has_rule {
            unread.extend(published.first_error.or_else(|| {
                (!values.is_empty()).then(|| "it gives single terms in passing".into())
            }));
        }
        if !published.prose.is_empty() {
            findings.iter_mut().for_each(|finding| {
                finding.notes.push(format!(
                    "not read: {}",
                    brief(published.prose.join(" ... "))
                ))
            });
        }
        unread.dedup();
        findings.extend(
            (!unread.is_empty()).then(|| unreadable(unread[..unread.len().min(3)].join("; "))),
        );
        findings
    }

    /// Names the definition in each finding, and offers a recurrence in place of what is refuted.
    fn conclude(&self, findings: &mut Vec<Finding>, definition: Option<&Definition>) {
        let count = self.listing.terms.len();
        let Some(definition) = definition else {
            findings
                .iter_mut()
                .for_each(|finding| finding.definition = Some(format!("the {count} listed terms")));
            return;
        };
        let line = &self.formulas[definition.source.0].line;
        if findings
            .iter()
            .all(|finding| finding.record.claim.is_none())
        {
            // With nothing to decide against it, all that can be said is that the definition fits.
            let mut finding = Finding::open(
                Outcome::Consistent,
                line,
                format!("this is the definition, and it gives the {count} listed terms"),
            );
            (finding.record.given, finding.record.claim) = (
                Some(joined(&self.listing.values(), "; ")),
                Some(definition.given[0].to_string()),
            );
            findings.insert(
                findings.partition_point(|other| other.record.line < Some(line.number)),
                finding,
            );
        }
        let place = if definition.source.0 == 0 {
            "the name".into()
        } else {
            format!("line {}", line.number)
        };
        let described = format!(
            "{place}: {}{}",
            line.text,
            definition
                .note
                .as_ref()
                .map_or(String::new(), |note| format!(" ({note})"))
        );
        let replacement = OnceCell::new();
        let find = || {
            let decision = prove::find(
                &definition.given,
                crate::guess::Kind::Recurrence,
                self.budget.start(),
            )
            .ok()?;
            let theorem = decision.theorem()?;
            (theorem.verdict() == Verdict::Proved).then(|| theorem.claim())
        };
        for finding in findings {
            finding.definition = Some(described.clone());
            if finding.record.verdict == Outcome::Refuted {
                finding.replacement = replacement.get_or_init(find).clone();
            }
        }
    }
}

/// A wrong initial value makes its whole line wrong, so what else of it is true is only noted.
fn spoiled(findings: Vec<Finding>, mut wrong: Finding) -> Vec<Finding> {
    let (true_parts, mut rest): (Vec<_>, Vec<_>) = findings.into_iter().partition(|finding| {
        matches!(
            finding.record.verdict,
            Outcome::Proved | Outcome::Consistent
        )
    });
    for record in true_parts.into_iter().map(|finding| finding.record) {
        wrong.notes.push(format!(
            "apart from this value, {} is {}",
            record.claim.unwrap_or_default(),
            record.verdict
        ));
    }
    rest.insert(0, wrong);
    rest
}
