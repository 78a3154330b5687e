//! An audit as one self-contained page: a chart, a filter and a card for each finding.

use std::io;
use std::path::Path;

use super::finding::{Finding, SECTIONS, Tally, VERDICTS};
use super::markup::{Section, escape};
use super::summary::shown_given;
use super::{file, mathml};
use crate::checker::language::parse;

const TEMPLATE: &str = include_str!("page.html");

pub struct Page {
    sections: Vec<Section>,
}

fn typeset_claim(text: &str) -> String {
    parse::claim(text).map_or_else(|_| escape(text), |claim| mathml::claim(&claim))
}

fn typeset_given(text: &str) -> String {
    let clause = |clause: &_| format!("<span class=\"clause\">{}</span>", mathml::equation(clause));
    parse::given(text).map_or_else(
        |_| escape(text),
        |given| given.iter().map(clause).collect::<Vec<_>>().join(" "),
    )
}

impl Page {
    pub fn new() -> io::Result<Page> {
        Ok(Page {
            sections: (0..SECTIONS)
                .map(|_| Section::new())
                .collect::<io::Result<_>>()?,
        })
    }

    pub fn add(&mut self, finding: &Finding) -> io::Result<()> {
        let record = &finding.record;
        let code = |text: &str| format!("<code>{}</code>", escape(text));
        let failure = record.counterexample.as_ref().map(|at| {
            let place = record.failure_place().map_or(String::new(), |place| {
                format!("at <b>{}</b> ", escape(&place))
            });
            format!(
                "{place}the left side is {} and the right side {}",
                code(&at.left),
                code(&at.right)
            )
        });
        let mut rows = vec![
            (
                "line",
                (!finding.text.is_empty()).then(|| code(&finding.text)),
            ),
            (
                "against",
                finding
                    .definition
                    .as_deref()
                    .filter(|_| record.claim.is_some())
                    .map(escape),
            ),
            ("given", shown_given(finding).as_deref().map(typeset_given)),
            ("claim", record.claim.as_deref().map(typeset_claim)),
            ("fails", failure),
        ];
        rows.extend(
            finding
                .remarks()
                .into_iter()
                .map(|(label, text)| (label, Some(escape(&text)))),
        );
        rows.push((
            "instead",
            finding
                .replacement
                .as_deref()
                .map(|text| code(text) + " (proved)"),
        ));
        rows.push(("proof", record.certificate.as_deref().map(code)));
        let rows = String::from_iter(
            rows.into_iter()
                .filter_map(|(label, html)| Some(format!("<dt>{label}</dt><dd>{}</dd>", html?))),
        );
        let (verdict, name, place) = (
            record.verdict,
            escape(record.name.as_deref().unwrap_or_default()),
            escape(&finding.place()),
        );
        let heading = format!(
            "<h2><span class=\"verdict\">{verdict}</span> {name} <small>{place}</small></h2>"
        );
        self.sections[finding.section()].push(&format!(
            "<article class=\"{verdict}\">{heading}<dl>{rows}</dl></article>\n"
        ))
    }

    pub fn finish(self, tally: &Tally, path: &Path) -> io::Result<()> {
        let longest = tally.verdicts.iter().copied().max().unwrap_or(0).max(1);
        let bar = |(verdict, count): (&_, usize)| {
            let width = 100.0 * count as f64 / longest as f64;
            let switch = format!("<input type=\"checkbox\" value=\"{verdict}\" checked>");
            format!(
                "<label class=\"{verdict}\">{switch}<span>{verdict}</span><b>{count}</b><span \
                 class=\"bar\" style=\"width:{width:.1}%\"></span></label>\n"
            )
        };
        let chart = String::from_iter(
            VERDICTS
                .iter()
                .zip(tally.verdicts)
                .filter(|(_, count)| *count > 0)
                .map(bar),
        );
        let totals = [tally.to_string()].into_iter().chain(tally.breakdown());
        let totals = Vec::from_iter(totals.map(|line| escape(&line)));
        let page = TEMPLATE
            .replace("{totals}", &totals.join("<br>"))
            .replace("{chart}", &chart);
        let (before, after) = page.split_once("{findings}").unwrap_or((&page, ""));
        file::write_with(path, |out| {
            out.write_all(before.as_bytes())?;
            self.sections
                .into_iter()
                .try_for_each(|section| section.copy_to(out))?;
            out.write_all(after.as_bytes())
        })
    }
}
