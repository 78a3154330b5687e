//! Seeded random sums in several variables: what is proved must hold on a box of values under the
//! plain evaluator, and must be refuted once it is changed on one line.

use std::collections::BTreeMap;

use holocert::checker::{Limits, Verdict};
use holocert::guess::Kind;
use holocert::{Decision, find_equation, prove};
use malachite::Rational;
use proptest::prelude::*;
use proptest::sample::select;

use super::evaluator::{Evaluator, number};
use super::random::config;

/// The value of one side at a point (n, m, j).
fn value(side: &str, [n, m, j]: [&Rational; 3]) -> Rational {
    let no_terms = BTreeMap::new();
    let mut evaluator = Evaluator::new(&no_terms);
    evaluator.names.insert("m".into(), number(m.clone()));
    evaluator.names.insert("j".into(), number(j.clone()));
    evaluator.value(side, i64::try_from(n).unwrap()).remove(0)
}

fn assert_holds(left: &str, right: &str, from: i64, values: &[Rational]) {
    for n in (from..from + 5).map(Rational::from) {
        for (m, j) in values
            .iter()
            .flat_map(|m| values.iter().map(move |j| (m, j)))
        {
            let point = [&n, m, j];
            assert_eq!(
                value(left, point),
                value(right, point),
                "{left} = {right} at {point:?}"
            );
        }
    }
}

fn integers() -> Vec<Rational> {
    (0..5).map(Rational::from).collect()
}

fn decided(claim: &str) -> (Verdict, Decision) {
    let decision = prove("", claim, Limits::default()).unwrap();
    let theorem = decision.theorem();
    let verdict = theorem
        .unwrap_or_else(|| panic!("{claim}: {:?}", decision.reason()))
        .verdict();
    (verdict, decision)
}

/// The line lies outside the box that the prover looks at first.
fn assert_refuted_on_a_line(left: &str, right: &str, range: &str, (slope, offset): (i64, i64)) {
    let line = format!("n - {slope}*m - {offset}");
    let changed = format!("{right} + binomial(0, {line})");
    let (verdict, decision) = decided(&format!("{left} = {changed} for {range}"));
    assert_eq!(verdict, Verdict::Refuted, "{left} = {changed}");

    let found = decision.theorem().unwrap().counterexample().unwrap();
    let [n, m, j] = ["n", "m", "j"].map(|letter| found.at[letter].parse::<Rational>().unwrap());
    let point = [&n, &m, &j];
    assert_eq!(value(&line, point), 0);
    assert_eq!(value(left, point).to_string(), found.left);
    assert_eq!(value(&changed, point).to_string(), found.right);
}

/// A side of a recurrence, with the sum written out for each of its terms.
fn with_sums(side: &str, body: &str) -> String {
    let sum = |index: &str| {
        format!(
            "sum(k=0..{index}, {})",
            body.replace('N', &format!("({index})"))
        )
    };
    let shifts = (1..10)
        .map(|shift| format!("n + {shift}"))
        .chain(["n".into()]);
    shifts.fold(side.to_string(), |side, index| {
        side.replace(&format!("a({index})"), &sum(&index))
    })
}

/// In these, m and j can be any numbers.
const FACTORS: &[&str] = &[
    "binomial(m, k)",
    "binomial(m + k, k)",
    "binomial(m - k, N - k)",
    "binomial(N + m, k)",
    "m^k",
    "(k + m)",
];
const PARTNERS: &[&str] = &[
    "binomial(N, k)",
    "binomial(j, N - k)",
    "binomial(N, k)*j^k",
    "binomial(j + N - k, N - k)",
    "binomial(N, k)*(-1)^k",
];
/// In these, they must be integers.
const TOPS: &[&str] = &["k", "n", "n - k", "m - k", "n + k", "m + j"];
const BOTTOMS: &[&str] = &["m", "k - m", "m - k", "k + j"];
const WEIGHTS: &[&str] = &["1", "(-1)^k", "2^k"];

proptest! {
    #![proptest_config(config(10))]

    #[test]
    fn recurrences_with_parameters_hold_for_integers_too(
        factor in select(FACTORS),
        partner in select(PARTNERS),
        line in (1..3i64, 12..16i64),
    ) {
        let body = format!("{factor}*{partner}");
        let parameters = if body.contains('j') { "m, j" } else { "m" };
        let given = format!("a(n) = {} for n >= 0, all {parameters}", with_sums("a(n)", &body));
        let decision = find_equation(&given, Kind::Recurrence, Limits::default()).unwrap();
        prop_assert_eq!(decision.reason(), None, "{}", given);
        let theorem = decision.theorem().unwrap();
        let (claim, from) = (theorem.claim(), theorem.start().unwrap());
        let (left, right) = claim.split(" for ").next().unwrap().split_once(" = ").unwrap();
        let (left, right) = (with_sums(left, &body), with_sums(right, &body));

        let numbers = [(-2, 1), (0, 1), (1, 2), (3, 1)].map(|(p, q)| Rational::from_signeds(p, q));
        assert_holds(&left, &right, from, &numbers);
        let range = format!("n >= {from}, m >= 0, j >= 0");
        assert_eq!(decided(&format!("{left} = {right} for {range}")).0, Verdict::Proved);
        assert_refuted_on_a_line(&left, &right, &range, line);
    }

    /// Pascal's rule under the sign of summation is a recurrence between three sums.
    #[test]
    fn recurrences_in_integer_variables(
        top in select(TOPS),
        bottom in select(BOTTOMS),
        weight in select(WEIGHTS),
        line in (1..3i64, 12..16i64),
    ) {
        let sum = |above: &str, below: &str| {
            format!("sum(k=0..n, {weight}*binomial({top}{above}, {bottom}{below}))")
        };
        let (left, right) = (sum(" + 1", " + 1"), format!("{} + {}", sum("", ""), sum("", " + 1")));
        let range = "n >= 0, m >= 0, j >= 0";
        assert_eq!(decided(&format!("{left} = {right} for {range}")).0, Verdict::Proved);
        assert_holds(&left, &right, 0, &integers());
        assert_refuted_on_a_line(&left, &right, range, line);
    }
}
