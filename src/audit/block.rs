//! One block of a claims file.

use super::Budget;
use crate::checker::language::print::joined;
use crate::input::corpus::{Block, Line};
use crate::input::formula::{self, Statement};
use crate::prove;
use crate::report::finding::Finding;
use crate::report::record::Outcome;

pub fn decide(block: &Block, budget: Budget) -> Vec<Finding> {
    let finding = |claim| {
        let mut finding = decide_claim(&block.given, claim, budget);
        if let Some(expect) = &block.expect {
            let index = finding
                .record
                .counterexample
                .as_ref()
                .map(|counterexample| counterexample.n);
            finding.as_expected = Some(expect.accepts(&finding.record.verdict.to_string(), index));
            finding.expect = Some(expect.to_string());
        }
        finding
    };
    block.claims.iter().map(finding).collect()
}

fn decide_claim(given: &str, line: &Line, budget: Budget) -> Finding {
    let limits = budget.start();
    let Statement {
        given,
        claim,
        reading,
    } = match limits.run(|| formula::read(given, Some(&line.text))) {
        Ok(statement) => statement,
        Err(error) => return Finding::open(Outcome::Unreadable, line, error.one_line()),
    };
    let Some(claim) = claim else {
        return Finding::open(Outcome::Unreadable, line, "expected a claim");
    };
    let mut finding = prove::decide(&given, &claim, limits).map_or_else(
        |fault| {
            let verdict = if fault.is_mistake() {
                Outcome::Unreadable
            } else {
                Outcome::Undecided
            };
            let mut finding = Finding::open(verdict, line, fault.message);
            (finding.record.given, finding.record.claim) =
                (Some(joined(&given, "; ")), Some(claim.to_string()));
            finding
        },
        |decision| Finding::decided(&decision, line),
    );
    finding.record.read = reading;
    finding
}
