//! Words that go on computing with a formula, as in `a(n) = f, divided by 2`.

use crate::input::corpus::Line;
use crate::report::class::Class;
use crate::report::finding::Finding;
use crate::report::record::Outcome;

const OPERATIONS: [&str; 17] = [
    "cubed",
    "divided",
    "doubled",
    "halved",
    "less",
    "minus",
    "mod",
    "modulo",
    "multiplied",
    "negated",
    "over",
    "plus",
    "raised",
    "reduced",
    "rounded",
    "squared",
    "times",
];
const LINKS: [&str; 5] = ["all", "and", "but", "each", "then"];

/// Where a remark is an operation, the formula alone is not what its line states.
pub fn withhold_proofs(findings: &mut [Finding], remarks: &[String], line: &Line) {
    if !remarks.iter().any(|remark| starts_with_operation(remark)) {
        return;
    }
    let reason = "the words after the formula change its value, and were not read";
    for finding in findings {
        if finding.record.verdict == Outcome::Proved {
            *finding = Finding {
                class: Some(Class::Unsure),
                ..Finding::open(Outcome::Unreadable, line, reason.to_string())
            };
        }
    }
}

fn starts_with_operation(remark: &str) -> bool {
    let remark = remark.to_lowercase();
    let mut words = remark.split(|c: char| !c.is_alphanumeric());
    let first = words.find(|word| !word.is_empty() && !LINKS.contains(word));
    first.is_some_and(|word| OPERATIONS.contains(&word))
}
