//! An audit for the terminal: what failed, then the other verdicts, then the totals.

use std::io::{self, Write};

use super::finding::{Finding, SECTIONS, Tally};
use super::junit::Status;
use super::markup::Section;
use super::syntax::Syntax;
use crate::checker::fault::brief;
use crate::checker::language::parse;
use crate::input::text::printable;

pub struct Summary {
    sections: Vec<Section>,
    syntax: Syntax,
    only_failures: bool,
}

/// The given without an entry's lists of terms, which say no more than their descriptions.
pub fn shown_given(finding: &Finding) -> Option<String> {
    let clauses = Vec::from_iter(finding.record.given.as_deref()?.split("; "));
    let is_rule = |clause: &str| clause.contains(['n', 'x']);
    let rules = String::from_iter(clauses.iter().copied().filter(|clause| is_rule(clause)));
    let is_shown = |clause: &&str| {
        let name = clause.split_inclusive('(').next().unwrap_or_default();
        let is_defined = [name, &name.to_uppercase()]
            .iter()
            .any(|name| rules.contains(name))
            || name == "a(" && rules.contains("E(");
        finding.definition.is_none() || is_rule(clause) || is_defined
    };
    let shown = Vec::from_iter(clauses.iter().copied().filter(is_shown)).join("; ");
    (!shown.is_empty()).then_some(shown)
}

/// Sage has a clause to a line, with its range in a comment. On one line, the comments go last.
fn on_one_line(text: &str) -> String {
    if !text.contains('\n') {
        return text.into();
    }
    let (mut clauses, mut comments) = (vec![], vec![]);
    for (number, line) in (1..).zip(text.lines()) {
        let (clause, comment) = line.split_once("  # ").unzip();
        clauses.push(clause.unwrap_or(line));
        comments.extend(comment.map(|comment| format!("clause {number} {comment}")));
    }
    match comments.is_empty() {
        true => clauses.join("; "),
        false => format!("{}  # {}", clauses.join("; "), comments.join("; ")),
    }
}

impl Summary {
    pub fn new(syntax: Syntax, only_failures: bool) -> io::Result<Summary> {
        Ok(Summary {
            sections: (0..SECTIONS)
                .map(|_| Section::new())
                .collect::<io::Result<_>>()?,
            syntax,
            only_failures,
        })
    }

    pub fn add(&mut self, finding: &Finding) -> io::Result<()> {
        if self.only_failures && finding.status() != Status::Failed {
            return Ok(());
        }
        let record = &finding.record;
        let claim = |text: &str| {
            parse::claim(text).map_or(text.to_string(), |claim| {
                on_one_line(&self.syntax.claim(&claim))
            })
        };
        let given = |text: &str| {
            parse::given(text).map_or(text.to_string(), |given| {
                on_one_line(&self.syntax.given(&given))
            })
        };
        // In the default syntax it keeps the OEIS's spacing, ready to paste.
        let replacement = |text: &str| match self.syntax {
            Syntax::Holocert => text.to_string(),
            _ => claim(text),
        };
        let failure = record.counterexample.as_ref().map(|at| {
            let place = record
                .failure_place()
                .map_or(String::new(), |place| format!("at {place} "));
            format!(
                "{place}the left side is {} and the right side {}",
                brief(&at.left),
                brief(&at.right)
            )
        });
        let statement = [
            (
                "line",
                Some(finding.text.clone())
                    .filter(|text| !text.is_empty() && Some(text) != record.claim.as_ref()),
            ),
            (
                "against",
                finding
                    .definition
                    .clone()
                    .filter(|_| record.claim.is_some()),
            ),
            ("given", shown_given(finding).as_deref().map(given)),
            ("claim", record.claim.as_deref().map(claim)),
            ("fails", failure),
        ];
        let closing = [
            (
                "instead",
                finding
                    .replacement
                    .as_deref()
                    .map(|text| replacement(text) + "  (proved)"),
            ),
            ("proof", record.certificate.clone()),
        ];
        let present = |(label, text): (&'static str, Option<String>)| Some((label, text?));
        let rows = statement
            .into_iter()
            .filter_map(present)
            .chain(finding.remarks())
            .chain(closing.into_iter().filter_map(present));
        let name = record
            .name
            .as_ref()
            .map_or(String::new(), |name| format!("{name}  "));
        let mut text =
            printable(&format!("{:<11} {name}{}", record.verdict, finding.place())) + "\n";
        for (label, row) in rows {
            text += &format!("  {:<9} {}\n", format!("{label}:"), printable(&row));
        }
        self.sections[finding.section()].push(&(text + "\n"))
    }

    pub fn finish(self, tally: &Tally, out: &mut dyn Write) -> io::Result<()> {
        self.sections
            .into_iter()
            .try_for_each(|section| section.copy_to(out))?;
        for line in tally.breakdown() {
            writeln!(out, "{line}")?;
        }
        writeln!(out, "{tally}")
    }
}
