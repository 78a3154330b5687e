//! Random double sums and tables, whose verdicts are known beforehand.

use std::time::{Duration, Instant};

use holocert::checker::{Limits, Verdict};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

fn verdict(given: &str, claim: &str) -> Option<Verdict> {
    let decision = holocert::prove(given, claim, Limits::default()).unwrap();
    decision.theorem().map(|theorem| theorem.verdict())
}

/// A summand for 0 <= j <= i <= n.
fn summand() -> impl Strategy<Value = String> {
    let outer = select(&["1", "binomial(n, i)", "(-1)^i", "2^i", "(n - i)"][..]);
    let inner = select(
        &[
            "binomial(i, j)",
            "binomial(n, j)",
            "binomial(n - j, i - j)",
            "1/(j + 1)",
        ][..],
    );
    let weight = select(&["1", "j", "3^j", "(i - j + 1)"][..]);
    (outer, inner, weight).prop_map(|(outer, inner, weight)| format!("{outer}*{inner}*{weight}"))
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn the_order_of_summation_can_be_exchanged(summand in summand()) {
        let rows = format!("sum(i=0..n, sum(j=0..i, {summand}))");
        let columns = format!("sum(j=0..n, sum(i=j..n, {summand}))");
        prop_assert_eq!(verdict("", &format!("{rows} = {columns}")), Some(Verdict::Proved));
        let spoiled = format!("{rows} = {columns} + binomial(n, 20)");
        prop_assert_eq!(verdict("", &spoiled), Some(Verdict::Refuted));
    }

    #[test]
    fn a_weighted_pascal_triangle_has_its_closed_form_and_row_sums(p in 1..5, q in 1..5, far in 20..40) {
        let given = format!(
            "t(n, k) = {p}*t(n - 1, k) + {q}*t(n - 1, k - 1) for n >= 1, k >= 1; \
             t(n, 0) = {p}^n for n >= 0; t(0, k) = 0 for k >= 1"
        );
        let closed = format!("t(n, k) = binomial(n, k)*{p}^(n - k)*{q}^k");
        prop_assert_eq!(verdict(&given, &closed), Some(Verdict::Proved));
        let rows = format!("sum(k=0..n, t(n, k)) = {}^n", p + q);
        prop_assert_eq!(verdict(&given, &rows), Some(Verdict::Proved));
        let spoiled = format!("{closed} + binomial(0, n - k - {far})");
        prop_assert_eq!(verdict(&given, &spoiled), Some(Verdict::Refuted));
    }
}

#[test]
fn a_table_in_many_variables_does_not_use_up_the_memory() {
    let index = Vec::from_iter((1..=20).map(|number| format!("m{number}"))).join(" + ");
    let claim = format!("stirling2({index} + 1, 1) = 1");
    let mut limits = Limits::default();
    limits.deadline = Some(Instant::now() + Duration::from_secs(3));
    let decision = holocert::prove("", &claim, limits).unwrap();
    assert_ne!(
        decision.theorem().map(|theorem| theorem.verdict()),
        Some(Verdict::Refuted)
    );
}
