//! What the targets for certificates and statements share.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use holocert::checker::{Limits, Rejection, Theorem, Verdict, check};

/// Checks with a short deadline. An input that still takes long has found work that is not charged.
pub fn check_briefly(text: &str) -> Result<Theorem, Rejection> {
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now() + Duration::from_millis(20));
    check(text, limits)
}

pub fn certificate(given: &str, claim: &str, verdict: Verdict, step: &str) -> String {
    format!(
        r#"(version: 1, given: "{given}", claim: "{claim}", verdict: {verdict}, proof: [{step}])"#
    )
}

/// Panics if the checker refutes, or cannot evaluate, a statement that it has proved by reasoning.
pub fn confirm(theorem: &Theorem) {
    let range = theorem.range().unwrap_or_default();
    let words = range.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let is_letter =
        |word: &&str| word.starts_with(char::is_alphabetic) && !["all", "n"].contains(word);
    let letters: BTreeSet<&str> = words.filter(is_letter).collect();
    if letters.is_empty() && (theorem.start().is_some() || range.is_empty()) {
        confirm_in_n(theorem);
    } else {
        confirm_at_points(theorem, &letters);
    }
}

/// A point may lie outside the range, or make a divisor zero. But the sides must not differ there.
fn confirm_at_points(theorem: &Theorem, letters: &BTreeSet<&str>) {
    for point in 0..25_usize {
        let value =
            |(position, letter)| format!(r#"("{letter}", "{}")"#, (point / 5 + 2 * position) % 5);
        let at = Vec::from_iter(letters.iter().enumerate().map(value)).join(", ");
        let step = format!(
            r#"CounterexampleAt(n: {}, at: [{at}], left: "", right: "")"#,
            point % 5
        );
        let text = certificate(&theorem.given(), &theorem.claim(), Verdict::Refuted, &step);
        let reason = check_briefly(&text)
            .expect_err("no side is empty")
            .to_string();
        assert!(
            !reason.contains("expected a side to be"),
            "{theorem}\n{reason}"
        );
    }
}

fn confirm_in_n(theorem: &Theorem) {
    let last = theorem.start().unwrap_or(0) + 24;
    let step = format!(r#"Counterexample(n: {last}, left: "", right: "")"#);
    let attempt = check_briefly(&certificate(
        &theorem.given(),
        &theorem.claim(),
        Verdict::Refuted,
        &step,
    ));
    let rejection = attempt.expect_err("no side is empty");
    let reason = rejection.to_string();
    let holds = reason.contains("found that it does not");
    assert!(
        holds || rejection.is_past_limit() || reason.contains("loses too many terms"),
        "{theorem}\n{reason}"
    );
}
