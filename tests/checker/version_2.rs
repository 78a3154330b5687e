//! Tables of certificates of version 2. A `given` is followed by `=>` and its definitions.

use holocert::checker::{Limits, Rejection, Theorem, check};

use crate::table::{each_row, steps_of, unless_accepted, unless_ends_with, unless_rejected};

/// `a Formula 1 from 0` is the sequence a, by clause 1, from the index 0. Groups are separated by
/// `;`, and the members of one by `+`.
fn declared(definitions: &str) -> String {
    let member = |text: &str| match text.split_whitespace().collect::<Vec<_>>()[..] {
        [name, shape, "from", start] => {
            format!(r#"(name: "{name}", shape: {shape}, start: {start})"#)
        }
        [name, shape, clause, "from", start] => {
            format!(r#"(name: "{name}", shape: {shape}(clause: {clause}), start: {start})"#)
        }
        _ => panic!("not a declaration: {text}"),
    };
    let group = |text: &str| {
        format!(
            "[{}]",
            Vec::from_iter(text.split('+').map(member)).join(", ")
        )
    };
    Vec::from_iter(definitions.split_terminator(';').map(group)).join(", ")
}

pub fn outcome(
    given: &str,
    definitions: &str,
    claim: &str,
    steps: &str,
) -> Result<Theorem, Rejection> {
    let (definitions, steps) = (declared(definitions), steps_of(steps));
    let text = format!(
        r#"(version: 2, given: "{given}", definitions: [{definitions}], claim: "{claim}", {steps})"#
    );
    check(&text, Limits::default())
}

fn outcome_of_row(given: &str, claim: &str, steps: &str) -> Result<Theorem, Rejection> {
    let (given, definitions) = given.split_once("=>").unwrap_or((given, ""));
    outcome(given, definitions, claim, steps)
}

/// Rows of `given | claim | steps`.
pub fn accepts(table: &str) {
    each_row(table, |[given, claim, steps]| {
        unless_accepted(outcome_of_row(given, claim, steps))
    });
}

/// Rows of `given | claim | steps | part of the reason`.
pub fn rejects(table: &str) {
    each_row(table, |[given, claim, steps, reason]| {
        unless_rejected(outcome_of_row(given, claim, steps), reason)
    });
}

/// Rows of `given | claim | steps | end of the printed theorem`.
pub fn prints(table: &str) {
    each_row(table, |[given, claim, steps, end]| {
        unless_ends_with(outcome_of_row(given, claim, steps), end)
    });
}
