//! The result of an algebra tool, as JSON and as text.

use serde::Serialize;

use super::record::{Outcome, Record};
use super::syntax::Syntax;
use crate::checker::Limits;
use crate::checker::fault::{Result, brief};
use crate::checker::language::parse;
use crate::tools::{Evidence, Solution};

/// How many clauses of a certificate's given are shown.
const SHOWN_CLAUSES: usize = 8;

#[derive(Default, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    power: Option<u64>,
    #[serde(skip)]
    names: Vec<&'static str>,
}

impl Report {
    pub fn undecided(reason: &str) -> Report {
        Report {
            record: Record::undecided(reason),
            ..Report::default()
        }
    }

    pub fn new(solution: &Solution, syntax: Syntax) -> Result<Report> {
        let record = match &solution.evidence {
            Evidence::NotWanted => Record {
                verdict: Outcome::Consistent,
                ..Record::default()
            },
            Evidence::Certified { theorem, .. } => Record::from(theorem.as_ref()),
            Evidence::Missing(reason) => Record::undecided(reason),
        };
        let result = solution
            .result
            .iter()
            .map(|(_, text)| translated(text, syntax));
        Ok(Report {
            record,
            result: Some(result.collect::<Result<_>>()?),
            power: solution.power,
            names: solution.result.iter().map(|(name, _)| *name).collect(),
        })
    }

    pub fn text(&self) -> String {
        let mut lines = vec![];
        for (text, name) in self.result.iter().flatten().zip(&self.names) {
            lines.push(if name.is_empty() {
                text.clone()
            } else {
                format!("{name} = {text}")
            });
        }
        if let Some(power) = self.power
            && !self.names[0].is_empty()
        {
            lines.push(format!("r = {power}"));
        }
        if let Some(reason) = &self.record.reason {
            lines.push(format!("undecided: {reason}"));
        }
        if let Some(claim) = &self.record.claim {
            lines.push(format!("proved: {}", brief(claim)));
        }
        if let Some(given) = &self.record.given {
            let clauses = given.split_terminator("; ").take(SHOWN_CLAUSES);
            lines.extend(clauses.map(|clause| format!("  where {}", brief(clause))));
        }
        if let Some(path) = &self.record.certificate {
            lines.push(format!("certificate: {path}"));
        }
        lines.join("\n")
    }
}

fn translated(text: &str, syntax: Syntax) -> Result<String> {
    if syntax == Syntax::Holocert {
        return Ok(text.into());
    }
    let expr = Limits::scaled(u32::MAX).run(|| parse::expression(text))?;
    Ok(syntax.expr(&expr))
}
