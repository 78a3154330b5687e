//! Changes the numbers and drops each step of every shipped certificate. A mutant is rejected, or
//! what it states is confirmed by the plain evaluator.

use std::collections::BTreeMap;

use holocert::checker::{Limits, Theorem, Verdict, check};
use malachite::{Natural, Rational};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::evaluator::{Evaluator, SURE, at, number};
use super::{certificates_in, holocert, text};

/// How many indices a statement about sequences is evaluated at.
const INDICES: i64 = 25;

/// The changed copies of one certificate take about this many bytes, at most.
const MOST_BYTES: usize = 1_500_000;

/// Each number one up, one down, zero, and changed at random.
fn changed_numbers(certificate: &str, random: &mut TestRng) -> Vec<String> {
    let (mut mutants, mut start) = (vec![], 0);
    while let Some(skipped) = certificate[start..].find(|c: char| c.is_ascii_digit()) {
        let digits = certificate[start + skipped..]
            .split(|c: char| !c.is_ascii_digit())
            .next()
            .unwrap();
        let (before, old) = (
            &certificate[..start + skipped],
            digits.parse::<Natural>().unwrap(),
        );
        start += skipped + digits.len();
        let lower = if old == 0u32 {
            Natural::from(2u32)
        } else {
            &old - Natural::from(1u32)
        };
        let values = [
            &old + Natural::from(1u32),
            lower,
            Natural::from(0u32),
            &old + Natural::from(2 + random.next_u32() % 9),
        ];
        mutants.extend(
            values
                .iter()
                .filter(|new| **new != old)
                .map(|new| format!("{before}{new}{}", &certificate[start..])),
        );
    }
    mutants
}

fn dropped_steps(certificate: &str) -> Vec<String> {
    let (body, end) = certificate.split_at(certificate.rfind("    ],").unwrap());
    let parts: Vec<_> = body.split("        // Step").collect();
    (1..parts.len())
        .map(|dropped| {
            [&parts[..dropped], &parts[dropped + 1..]]
                .concat()
                .join("        // Step")
                + end
        })
        .collect()
}

/// The first failure of a clause: its index, and its two sides. Series are compared as far as they
/// are sure.
fn first_failure<'a>(
    evaluator: &mut Evaluator<'a>,
    clause: &'a str,
    from: i64,
    end: i64,
) -> Option<(i64, String, String)> {
    let clause = clause.split(" for n >= ").next().unwrap();
    if let Some(value) = clause.strip_suffix(" is integer") {
        let values = (from..end).map(|n| (n, evaluator.value(value, n).remove(0)));
        return values
            .filter(|(_, value)| *value.denominator_ref() != 1u32)
            .map(|(n, value)| (n, value.to_string(), "integer".into()))
            .next();
    }
    let (left, right) = clause.split_once(" = ").unwrap();
    let sides: Vec<_> = if left.contains(['x', 'A', 'B', 'G']) {
        let (left, right) = (evaluator.value(left, 0), evaluator.value(right, 0));
        (0..SURE)
            .map(|i| (i as i64, at(&left, i), at(&right, i)))
            .collect()
    } else {
        (from..end)
            .map(|n| {
                (
                    n,
                    evaluator.value(left, n).remove(0),
                    evaluator.value(right, n).remove(0),
                )
            })
            .collect()
    };
    sides
        .into_iter()
        .find(|(_, left, right)| left != right)
        .map(|(n, left, right)| (n, left.to_string(), right.to_string()))
}

/// The lists of this many integers from -1 to 4.
fn small_points(count: usize) -> Vec<Vec<i64>> {
    (0..count).fold(vec![vec![]], |points, _| {
        let longer = |point: &Vec<i64>| {
            (-1..5)
                .map(|value| [&point[..], &[value]].concat())
                .collect::<Vec<_>>()
        };
        points.iter().flat_map(longer).collect()
    })
}

/// For a claim whose inequalities each bound one letter below.
fn confirm_in_several_letters(theorem: &Theorem) {
    let (given, claim, no_terms) = (theorem.given(), theorem.claim(), BTreeMap::new());
    let (equation, _) = claim.split_once(" for ").unwrap();
    let range = theorem.range().unwrap();
    let (left, right) = equation.split_once(" = ").unwrap();
    let sides = |values: BTreeMap<&str, Rational>| {
        let mut evaluator = Evaluator::new(&no_terms);
        evaluator.given = &given;
        let n = values.get("n").map_or(0, |n| i64::try_from(n).unwrap());
        let named = values
            .into_iter()
            .map(|(letter, value)| (letter.to_string(), number(value)));
        evaluator.names.extend(named);
        [left, right].map(|side| evaluator.value(side, n).remove(0).to_string())
    };
    let (bounds, parameters) = range.split_once(", all ").unwrap_or((&range, ""));
    let bound = |text| {
        str::split_once(text, " >= ")
            .map(|(letter, least): (&str, &str)| (letter, least.parse().unwrap()))
    };
    let bounds: Vec<(&str, i64)> = bounds
        .split(", ")
        .map(|text| bound(text).unwrap())
        .collect();

    if let Some(found) = theorem.counterexample() {
        let values: BTreeMap<_, Rational> = found
            .at
            .iter()
            .map(|(letter, value)| (letter.as_str(), value.parse().unwrap()))
            .collect();
        assert!(
            bounds
                .iter()
                .all(|(letter, least)| values[letter] >= *least)
        );
        assert_eq!(sides(values), [found.left.clone(), found.right.clone()]);
        return assert_ne!(found.left, found.right);
    }
    for point in small_points(bounds.len()) {
        let integers = bounds
            .iter()
            .zip(point)
            .map(|(&(letter, least), value)| (letter, value.max(least).into()));
        let others = parameters
            .split_terminator(", ")
            .zip([3, 7, 11])
            .map(|(letter, q)| (letter, Rational::from_signeds(2, q)));
        let [left, right] = sides(integers.chain(others).collect());
        assert_eq!(left, right, "{theorem}");
    }
}

/// The product supplies the terms, and the plain evaluator confirms that they satisfy the given.
fn confirm(theorem: &Theorem) {
    if theorem.range().is_some_and(|range| range.contains(',')) {
        return confirm_in_several_letters(theorem);
    }
    let (given, claim, end) = (
        theorem.given(),
        theorem.claim(),
        theorem.counterexample().map_or(0, |found| found.n) + INDICES,
    );
    let is_identity = claim.contains(';');
    let listed = if is_identity {
        String::new()
    } else {
        text(
            &holocert(&[
                "terms",
                "--given",
                &given,
                "--count",
                &(12 * end).to_string(),
            ])
            .stdout,
        )
    };
    let terms: BTreeMap<i64, Rational> = listed
        .lines()
        .filter_map(|line| line.split_once(' '))
        .map(|(n, value)| (n.parse().unwrap(), value.parse().unwrap()))
        .collect();
    let mut evaluator = Evaluator::new(&terms);
    evaluator.given = &given;
    // The evaluator computes a table from its clauses itself.
    let is_of_table = |clause: &str| clause.get(1..7) == Some("(n, k)");
    for clause in given
        .split("; ")
        .filter(|clause| !clause.is_empty() && !is_of_table(clause))
    {
        if let (true, Some((name, formula))) = (is_identity, clause.split_once(" = ")) {
            let value = evaluator.value(formula, 0);
            evaluator.names.insert(name.into(), value);
        }
        let from = clause
            .split_once(" for n >= ")
            .map_or(0, |range| range.1.parse().unwrap());
        assert_eq!(
            first_failure(&mut evaluator, clause, from, INDICES),
            None,
            "the terms of {given}"
        );
    }
    let expected = theorem
        .counterexample()
        .map(|found| (found.n, found.left.clone(), found.right.clone()));
    assert_eq!(expected.is_some(), theorem.verdict() == Verdict::Refuted);
    for clause in claim.split("; ") {
        assert_eq!(
            first_failure(&mut evaluator, clause, theorem.start().unwrap_or(0), end),
            expected,
            "{theorem}"
        );
        if let Some(from) = theorem.holds_from() {
            assert_eq!(
                first_failure(&mut evaluator, clause, from, end),
                None,
                "{theorem}"
            );
        }
    }
}

#[test]
fn a_mutant_is_rejected_or_true() {
    let (mut random, mut count, mut confirmed) = (
        TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]),
        0,
        vec![],
    );
    for path in certificates_in("certificates") {
        let original = std::fs::read_to_string(&path).unwrap();
        let bare: String = original
            .lines()
            .filter(|line| !line.contains("//"))
            .map(|line| format!("{line}\n"))
            .collect();
        let changed = changed_numbers(&bare, &mut random);
        let stride = (changed.len() * bare.len()).div_ceil(MOST_BYTES).max(1);
        for mutant in [
            vec![original.clone()],
            changed.into_iter().step_by(stride).collect(),
            dropped_steps(&original),
        ]
        .concat()
        {
            count += 1;
            if let Some(theorem) = check(&mutant, Limits::default())
                .ok()
                .filter(|theorem| !confirmed.contains(&theorem.to_string()))
            {
                confirm(&theorem);
                confirmed.push(theorem.to_string());
            }
        }
    }
    println!(
        "{count} certificates, {} distinct statements confirmed",
        confirmed.len()
    );
    assert!(count > 3000 && confirmed.len() > certificates_in("certificates").len());
}
