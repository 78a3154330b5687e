//! One OEIS entry: decides every formula against the entry's definition.

mod candidate;
mod definition;
mod listing;
mod placement;
mod reader;
mod screen;
mod verdict;

use std::cell::OnceCell;

use super::{Budget, Spool};
use crate::checker::Verdict;
use crate::checker::fault::brief;
use crate::checker::language::print::joined;
use crate::input::corpus::{Entry, Formula, Item, Line};
use crate::input::formula::Published;
use crate::prove;
use crate::report::finding::Finding;
use crate::report::record::Outcome;
use candidate::Candidate;
use reader::{Definition, Reader};
use screen::Fit;
use verdict::Judge;

/// Keywords of entries whose formulas are often about something other than the terms as listed.
const INDIRECT_KEYWORDS: [&str; 6] = ["tabl", "tabf", "cons", "cofr", "frac", "dead"];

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

impl Reader<'_> {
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
