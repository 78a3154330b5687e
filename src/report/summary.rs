//! An audit for the terminal: what failed, then the other verdicts, then the totals.

use std::io::{self, Write};

use super::finding::{Finding, Tally, VERDICTS};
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

/// A given that only lists terms is as long as the entry, and says no more than its description.
pub fn shown_given(finding: &Finding) -> Option<&str> {
    let is_list = |given: &&str| {
        finding.definition.is_some() && given.starts_with("a(") && !given.contains(['n', 'x'])
    };
    finding
        .record
        .given
        .as_deref()
        .filter(|given| !given.is_empty() && !is_list(given))
}

impl Summary {
    pub fn new(syntax: Syntax, only_failures: bool) -> io::Result<Summary> {
        Ok(Summary {
            sections: (0..=VERDICTS.len())
                .map(|_| Section::new())
                .collect::<io::Result<_>>()?,
            syntax,
            only_failures,
        })
    }

    pub fn add(&mut self, finding: &Finding) -> io::Result<()> {
        if self.only_failures && finding.section() > 0 {
            return Ok(());
        }
        let record = &finding.record;
        let claim = |text: &str| {
            parse::claim(text).map_or(text.to_string(), |claim| self.syntax.claim(&claim))
        };
        let given = |text: &str| {
            parse::given(text).map_or(text.to_string(), |given| self.syntax.given(&given))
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
            ("given", shown_given(finding).map(given)),
            ("claim", record.claim.as_deref().map(claim)),
            ("fails", failure),
        ];
        let closing = [
            (
                "instead",
                finding
                    .replacement
                    .as_deref()
                    .map(|text| claim(text) + "  (proved)"),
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
        writeln!(out, "{tally}")
    }
}
