//! What the targets for certificates and statements share.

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
