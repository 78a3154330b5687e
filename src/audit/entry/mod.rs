//! One OEIS entry: decides every formula against the entry's definition.

mod alias;
mod candidate;
mod definition;
mod headings;
mod library;
mod listing;
mod placement;
mod reader;
mod replacement;
mod screen;
mod transforms;
mod verdict;

use std::cell::OnceCell;

use super::class;
use crate::checker::fault::brief;
use crate::checker::language::print::joined;
use crate::input::corpus::{Entry, Item, Line};
use crate::report::class::Class;
use crate::report::finding::Finding;
use crate::report::record::Outcome;
use candidate::Candidate;
pub use library::Library;
use library::{CITATION_DEPTH, Reliance};
use reader::{Definition, Reader};
use screen::Fit;
use verdict::Judge;

pub fn decide(item: &Item, entry: &Entry, library: &Library) -> Vec<Finding> {
    let reader = match Reader::new(item, entry, library, CITATION_DEPTH) {
        Ok(reader) => reader,
        Err(reason) => {
            let line = Line {
                number: item.line,
                text: entry.title.text.clone(),
            };
            return vec![Finding {
                class: Some(Class::Damaged),
                ..Finding::open(Outcome::Unreadable, &line, reason)
            }];
        }
    };
    let definition = reader.definition();
    let lines = (0..reader.formulas.len()).map(|at| reader.line(at, definition.as_ref()));
    let mut findings = Vec::from_iter(lines.flatten());
    reader.conclude(&mut findings, definition.as_ref());
    if entry.keywords.contains("tabl") || entry.keywords.contains("tabf") {
        findings.iter_mut().for_each(class::complete_in_table);
    }
    findings
}

/// The verdict on a candidate, with what it rests on.
fn judged(judge: &Judge, candidate: &Candidate, definition: Option<&Definition>) -> Finding {
    let mut finding = judge.decide(candidate);
    rely(&mut finding, &candidate.relies_on);
    let Some(definition) = definition else {
        return finding;
    };
    rely(&mut finding, &definition.relies_on);
    match finding.record.verdict {
        Outcome::Proved if definition::is_restated(&definition.given, &candidate.claim) => {
            finding.restates = true;
            finding.notes.push("it only restates the definition".into());
        }
        Outcome::Consistent => finding.class = Some(Class::Cites),
        _ => {}
    }
    finding
}

fn rely(finding: &mut Finding, entries: &[Reliance]) {
    for entry in entries {
        if !finding.relies_on.contains(&entry.description) {
            finding.relies_on.push(entry.description.clone());
        }
    }
}

impl Reader<'_> {
    /// The findings of one line: one for each equation, and one for all that could not be read.
    fn line(&self, position: usize, definition: Option<&Definition>) -> Vec<Finding> {
        let (line, is_name) = (&self.formulas[position].line, position == 0);
        let unreadable = |reason: String| Finding::open(Outcome::Unreadable, line, reason);
        let published = match self.published(position) {
            Ok(published) => published,
            Err(reason) => return Vec::from_iter((!is_name).then(|| unreadable(reason))),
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
            let candidate = self.candidate(&published, (position, part), base, definition);
            let limits = self.budget.start();
            let judge = Judge {
                base,
                listing: &self.listing,
                line,
                limits,
            };
            limits.run(|| match candidate {
                Ok(candidate) if candidate.is_value() => values.push((candidate, judge)),
                Ok(candidate) => {
                    has_rule = true;
                    findings.push(judged(&judge, &candidate, definition));
                }
                Err(reason) => unread.push(reason),
            });
        }
        let decide_value = |(candidate, judge): &(Candidate, Judge)| {
            let judge = Judge {
                limits: self.budget.start(),
                ..*judge
            };
            judge.limits.run(|| judged(&judge, candidate, definition))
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
            // That it fits another entry's listed terms is no result either.
            let is_listed = |finding: &Finding| {
                finding.record.verdict == Outcome::Consistent && !finding.relies_on.is_empty()
            };
            findings.retain(|finding| !is_listed(finding));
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
            for finding in findings {
                finding.definition = Some(format!("the {count} listed terms"));
                if finding.record.verdict == Outcome::Undecided {
                    finding.class = Some(Class::NoDefinition);
                }
            }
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
            finding.class = Some(Class::Definition);
            rely(&mut finding, &definition.relies_on);
            findings.insert(
                findings.partition_point(|other| other.record.line < Some(line.number)),
                finding,
            );
        }
        let replacement = OnceCell::new();
        let find = || replacement::recurrence(&definition.given, self.listing.offset, self.budget);
        for finding in findings {
            finding.definition = Some(definition.description.clone());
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
