//! One OEIS entry: decides every formula against the entry's definition.

mod backwards;
mod candidate;
mod defining;
mod definition;
mod headings;
mod library;
mod listing;
mod meanings;
mod names;
mod operations;
mod placement;
mod reader;
mod region;
mod replacement;
mod respelling;
mod screen;
mod spelling;
mod table;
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
use defining::Definition;
pub use library::Library;
use library::{CITATION_DEPTH, Reliance};
use reader::Reader;
use respelling::Kind;
use screen::Fit;
use spelling::alias;
use spelling::transforms::Transform;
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
    let all = 0..reader.formulas.len();
    let Some(table) = reader.as_table(entry) else {
        return reader.lines(all, definition.as_ref());
    };
    let (of_table, of_sequence): (Vec<_>, Vec<_>) =
        all.partition(|at| table.is_about_table(*at, definition.is_some()));
    let mut findings = reader.lines(of_sequence, definition.as_ref());
    findings.extend(table.lines(of_table, table.definition().as_ref()));
    findings.sort_by_key(|finding| finding.record.line);
    findings.iter_mut().for_each(class::complete_in_table);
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
    /// Whether a line takes the terms as a table. One that has no term does, unless they have a
    /// definition as a sequence.
    fn is_about_table(&self, position: usize, is_sequence_defined: bool) -> bool {
        let text = self.with_own_letter(position).text;
        match Transform::read(&text) {
            Some(transform) => transform.is_of_own_table(),
            None => alias::has_own(&text, 2) || !is_sequence_defined && !alias::has_own(&text, 1),
        }
    }

    fn lines(
        &self,
        positions: impl IntoIterator<Item = usize>,
        definition: Option<&Definition>,
    ) -> Vec<Finding> {
        let lines = positions.into_iter().map(|at| self.line(at, definition));
        let mut findings = Vec::from_iter(lines.flatten());
        self.conclude(&mut findings, definition);
        findings
    }

    /// The findings of one line: one for each equation, and one for all that could not be read.
    fn line(&self, position: usize, definition: Option<&Definition>) -> Vec<Finding> {
        let (line, is_name) = (&self.formulas[position].line, position == 0);
        let unreadable = |reason: String| Finding::open(Outcome::Unreadable, line, reason);
        let published = match self.published(position) {
            Ok(published) => published,
            Err(reason) => return Vec::from_iter((!is_name).then(|| unreadable(reason))),
        };
        let base = definition.map_or(&self.listed, |definition| &definition.given);
        let (mut findings, mut values, mut unread) = (vec![], vec![], published.unread.clone());
        let decide = |candidate: &Candidate| {
            let judge = Judge {
                base,
                subject: &self.subject(&candidate.tables),
                line,
                limits: self.budget.start(),
            };
            judge.limits.run(|| judged(&judge, candidate, definition))
        };
        let mut has_rule = false;
        for part in 0..published.parts() {
            let is_used = |own: &Definition| own.position == position && own.parts.contains(&part);
            if definition.is_some_and(is_used) {
                has_rule = true;
                continue;
            }
            match self.candidate(&published, (position, part), base, definition) {
                Ok(candidate) if candidate.is_value() => values.push(candidate),
                Ok(candidate) => {
                    has_rule = true;
                    findings.push(decide(&candidate));
                }
                Err(reason) => unread.push(reason),
            }
        }
        if let Some(wrong) = values
            .iter()
            .find(|candidate| matches!(candidate.fit, Fit::Fails { .. }))
            .filter(|_| has_rule)
        {
            findings = spoiled(findings, decide(wrong));
        } else if has_rule {
            let unchecked = values
                .iter()
                .filter(|candidate| !matches!(candidate.fit, Fit::Holds { .. } | Fit::Outside));
            let notes: Vec<String> = unchecked
                .map(|candidate| format!("not checked: {}", candidate.claim))
                .collect();
            findings
                .iter_mut()
                .for_each(|finding| finding.notes.extend(notes.clone()));
        } else {
            // A true initial value is no result of its own beside a formula that could not be read.
            let is_alone = !is_name && unread.is_empty() && published.prose.is_empty();
            let is_shown =
                |candidate: &&Candidate| is_alone || matches!(candidate.fit, Fit::Fails { .. });
            findings.extend(values.iter().filter(is_shown).map(decide));
        }
        operations::withhold_proofs(&mut findings, &published.prose, line);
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
        let mut notes = vec![];
        if let Kind::Guess(note) = &self.words(position).kind
            && !findings.is_empty()
        {
            // What the guess leaves unread is the line's explanation of its own symbols.
            notes.push(note.clone());
            unread.clear();
        }
        if !published.prose.is_empty() {
            notes.push(format!(
                "not read: {}",
                brief(published.prose.join(" ... "))
            ));
        }
        findings
            .iter_mut()
            .for_each(|finding| finding.notes.extend(notes.clone()));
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
        let line = &self.formulas[definition.position].line;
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
                Some(joined(&self.listed_as(Some(definition)), "; ")),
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
