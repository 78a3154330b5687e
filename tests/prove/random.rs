//! Seeded random statements: what is proved must fit terms computed another way, and a changed one
//! must be refuted.

use std::collections::BTreeMap;

use holocert::checker::{Limits, Verdict};
use holocert::guess::Kind;
use holocert::{find_equation, prove};
use malachite::Rational;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::evaluator::{Evaluator, SURE, at, binomial};

/// `HOLOCERT_SEED` and `PROPTEST_CASES` make a longer run of other cases.
pub fn config(cases: u32) -> ProptestConfig {
    let variable = |name: &str| std::env::var(name).ok()?.parse::<u32>().ok();
    let rng_seed = RngSeed::Fixed(variable("HOLOCERT_SEED").unwrap_or(1).into());
    let cases = variable("PROPTEST_CASES").unwrap_or(cases);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

fn combined(leaf: impl Strategy<Value = String> + 'static) -> impl Strategy<Value = String> {
    leaf.prop_recursive(2, 4, 2, |inner| {
        (inner.clone(), select(&["+", "-", "*"][..]), inner)
            .prop_map(|(a, sign, b)| format!("({a} {sign} {b})"))
    })
}

/// A leaf is one of the forms, with a small number for each `#`.
fn leaf(forms: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(forms), 1..4, 1..4).prop_map(|(form, a, b): (&str, i32, i32)| {
        form.replacen('#', &a.to_string(), 1)
            .replace('#', &b.to_string())
    })
}

const TERMS: &[&str] = &[
    "(n - #)",
    "(-#)^n",
    "(n + #)!",
    "1/(#*n + #)",
    "binomial(#*n, n)",
    "binomial(n - #, #)",
    "floor(n/#)",
    "binomial(n, floor(n/2))",
    "sum(k=0..n, #/(k + #))",
    "sum(k=0..n, binomial(n, k)^#)",
];
const SERIES: &[&str] = &[
    "(# - x^#)",
    "1/(1 - #*x^#)",
    "sqrt(1 + #*x^#)",
    "exp(#*x^#)",
    "exp(x/(1 - #*x))",
    "1/(# + sqrt(1 - #*x))",
    "hypergeom([1/#], [#], x)",
];

/// The recurrence that is found and proved for `given`, as its two sides and the start of its
/// range.
fn recurrence(given: &str) -> (String, String, i64) {
    let decision = find_equation(given, Kind::Recurrence, Limits::default()).unwrap();
    let theorem = decision
        .theorem()
        .unwrap_or_else(|| panic!("{given}: {:?}", decision.reason()));
    let claim = theorem.claim();
    let (left, right) = claim
        .split(" for ")
        .next()
        .unwrap()
        .split_once(" = ")
        .unwrap();
    (left.into(), right.into(), theorem.start().unwrap())
}

/// Requires the recurrence to hold wherever its terms are among those listed.
fn assert_fits(given: &str, (left, right, from): &(String, String, i64), terms: Vec<Rational>) {
    let shifts = left
        .split("a(n + ")
        .skip(1)
        .chain(right.split("a(n + ").skip(1));
    let order = shifts
        .map(|rest| rest.split(')').next().unwrap().parse::<i64>().unwrap())
        .max()
        .unwrap_or(0);
    let (end, terms): (_, BTreeMap<_, _>) =
        (terms.len() as i64 - order, (0..).zip(terms).collect());
    let mut evaluator = Evaluator::new(&terms);
    for n in *from..end {
        assert_eq!(
            evaluator.value(left, n),
            evaluator.value(right, n),
            "{given} at {n}"
        );
    }
}

/// Adding 1 to the coefficient of a(n) makes the recurrence fail at the first nonzero term.
fn assert_change_is_refuted(
    given: &str,
    (left, right, from): &(String, String, i64),
    terms: &[Rational],
) {
    let Some(first) = (*from..terms.len() as i64).find(|&n| terms[n as usize] != 0u32) else {
        return;
    };
    let decision = prove(
        given,
        &format!("{left} + a(n) = {right} for n >= {from}"),
        Limits::default(),
    )
    .unwrap();
    let theorem = decision
        .theorem()
        .unwrap_or_else(|| panic!("{given}: {:?}", decision.reason()));
    assert_eq!(
        (
            theorem.verdict(),
            theorem.counterexample().map(|found| found.n)
        ),
        (Verdict::Refuted, Some(first)),
        "{given}"
    );
}

/// Slopes in n and k, and a constant.
type Form = (i64, i64, i64);

fn form() -> impl Strategy<Value = Form> {
    (-1..3i64, -2..3i64, -3..4i64)
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn sequence_expressions(formula in combined(leaf(TERMS))) {
        let (given, none) = (format!("a(n) = {formula}"), BTreeMap::new());
        let terms: Vec<_> = (0..40)
            .map(|n| Evaluator::new(&none).value(&formula, n).remove(0))
            .collect();
        let found = recurrence(&given);
        assert_change_is_refuted(&given, &found, &terms);
        assert_fits(&given, &found, terms);
    }

    #[test]
    fn series_expressions(formula in combined(leaf(SERIES))) {
        let (given, none) = (format!("A(x) = {formula}"), BTreeMap::new());
        let series = Evaluator::new(&none).value(&formula, 0);
        let terms: Vec<_> = (0..SURE).map(|i| at(&series, i)).collect();
        let found = recurrence(&given);
        assert_change_is_refuted(&given, &found, &terms);
        assert_fits(&given, &found, terms);
    }

    #[test]
    fn binomial_sums(
        (top, bottom) in (form(), (0..2i64, -1..3i64, -2..3i64)),
        second in select(&[
            ((0, 0, 0), (0, 0, 0)),
            ((1, 0, 0), (0, 1, 0)),
            ((0, 2, 0), (0, 1, 0)),
            ((0, -1, 2), (0, 1, -1)),
        ][..]),
        base in select(&[1i64, -1, 2][..]),
        low in -2..3i64,
        (slope, divisor, offset) in (1..3i64, 1..3i64, -2..3i64),
    ) {
        let written = |(a, b, c): Form| format!("({a})*n + ({b})*k + ({c})");
        let factors = [(top, bottom), second];
        let body = factors
            .map(|(top, bottom)| format!("binomial({}, {})", written(top), written(bottom)))
            .join("*");
        let given = format!(
            "a(n) = sum(k={low}..floor({slope}*n/{divisor}) + ({offset}), ({base})^(k + 2)*{body})"
        );
        let summand = |n: i64, k: i64| {
            let value = |(a, b, c): Form| a * n + b * k + c;
            let product: Rational = factors
                .iter()
                .map(|&(top, bottom)| binomial(&value(top).into(), value(bottom)))
                .product();
            (0..k + 2).fold(product, |product, _| product * Rational::from(base))
        };
        let terms = (0..60)
            .map(|n| {
                (low..=slope * n / divisor + offset)
                    .map(|k| summand(n, k))
                    .sum()
            })
            .collect();
        assert_fits(&given, &recurrence(&given), terms);
    }
}
