//! Random tables, residue classes and coefficients have the values that plain loops give them.

use std::collections::BTreeMap;

use malachite::Rational;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::statement;
use crate::checker::Limits;
use crate::checker::language::parse;
use crate::formats::explicit::sequences_of;

const SIZE: i64 = 7;

/// The values of strict expressions under a loose given, once each definition is seen complete.
fn values(given: &str, terms: impl Iterator<Item = String>) -> Vec<Option<Rational>> {
    Limits::default().run(|| {
        let (clauses, _) = statement(given, None).unwrap_or_else(|error| panic!("{error}"));
        let sequences =
            sequences_of(&clauses).unwrap_or_else(|fault| panic!("{given}: {}", fault.message));
        assert!(sequences.require_all_complete().is_ok(), "{given}");
        let value = |term: String| {
            let value = sequences
                .value(&parse::expression(&term).unwrap(), 0)
                .ok()?;
            value.as_constant().cloned()
        };
        terms.map(value).collect()
    })
}

/// Spellings of one triangle, and whether they say that it is 0 outside.
const TRIANGLES: [(&str, bool); 6] = [
    (
        "t(n,0) = t(n,n) = 1; t(n,k) = P*t(n-1,k) + (k+Q)*t(n-1,k-1)",
        false,
    ),
    (
        "t(i+1,j+1) = P*t(i,j+1) + (j+1+Q)*t(i,j); t(j,j) = 1; t(i,0) = 1",
        false,
    ),
    (
        "T(n,k) = 1 if k = 0 or k = n, P*T(n-1,k) + (k+Q)*T(n-1,k-1) otherwise",
        false,
    ),
    (
        "t(k,n) = P*t(k-1,n) + (n+Q)*t(k-1,n-1) for 0 <= n <= k; t(n,0) = t(n,n) = 1",
        false,
    ),
    (
        "t(n,k) = 0 if k < 0 or k > n; t(n,0) = t(n,n) = 1; \
         t(n,k) = P*t(n-1,k) + (k+Q)*t(n-1,k-1)",
        true,
    ),
    (
        "t(n,0) = t(n,n) = 1; t(n,k) = P*t(n-1,k) + (k+Q)*t(n-1,k-1) for 0 < k < n; \
         t(n,k) = 0 otherwise",
        true,
    ),
];

fn product(a: &[i64], b: &[i64]) -> Vec<i64> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    product
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn each_spelling_gives_the_same_triangle(
        (spelling, is_zero_outside) in prop::sample::select(TRIANGLES.to_vec()),
        p in 0..4i64,
        q in 0..4i64,
    ) {
        let mut plain = BTreeMap::<(i64, i64), Option<i64>>::new();
        for (n, k) in (0..SIZE).flat_map(|n| (-2..SIZE).map(move |k| (n, k))) {
            let above = |k| plain[&(n - 1, k)].unwrap();
            let entry = if k < 0 || k > n {
                is_zero_outside.then_some(0)
            } else if k == 0 || k == n {
                Some(1)
            } else {
                Some(p * above(k) + (k + q) * above(k - 1))
            };
            plain.insert((n, k), entry);
        }
        let given = spelling.replace('P', &p.to_string()).replace('Q', &q.to_string());
        let found = values(&given, plain.keys().map(|(n, k)| format!("t({n}, {k})")));
        let expected = plain.values().map(|entry| entry.map(Rational::from));
        prop_assert_eq!(found, Vec::from_iter(expected));
    }

    #[test]
    fn classes_interleave(
        weights in prop::collection::vec(-2..3i64, 2..5),
        start in 0..4i64,
        is_in_words: bool,
    ) {
        let modulus = weights.len() as i64;
        let mut clauses = vec![format!("a({start}) = 1")];
        for (residue, weight) in weights.iter().enumerate() {
            let (index, class) = match is_in_words {
                true => ("n".into(), format!("for n mod {modulus} = {residue}")),
                false => (format!("{modulus}k + {residue}"), String::new()),
            };
            clauses.push(format!("a({index}) = {weight}*a({index} - 1) + {index} {class}"));
        }
        let mut plain = vec![1];
        for n in start + 1..start + 3 * SIZE {
            plain.push(weights[(n % modulus) as usize] * plain[plain.len() - 1] + n);
        }
        let terms = (start..start + 3 * SIZE).map(|n| format!("a({n})"));
        let expected = plain.into_iter().map(|term| Some(Rational::from(term)));
        prop_assert_eq!(values(&clauses.join("; "), terms), Vec::from_iter(expected));
    }

    #[test]
    fn a_coefficient_is_that_of_the_power(
        g in (prop::sample::select(vec![-2, -1, 1, 2i64]), -2..3i64, -2..3i64),
        (step, offset) in (1..3i64, -2..3i64),
        (slope, extra) in (1..3i64, 0..2i64),
        pole in 0..2i64,
    ) {
        let given = format!(
            "a(n) = [x^({step}*n + {offset})] (3 + n*x)/x^{pole}*\
             ({} + {}*x + {}*x^2)^({slope}*n + {extra})",
            g.0, g.1, g.2
        );
        let plain = |n: i64| {
            let times_g = |total: Vec<i64>, _| product(&total, &[g.0, g.1, g.2]);
            let whole = (0..slope * n + extra).fold(vec![3, n], times_g);
            let place = usize::try_from(step * n + offset + pole).ok();
            Some(Rational::from(*place.and_then(|place| whole.get(place)).unwrap_or(&0)))
        };
        let found = values(&given, (0..SIZE).map(|n| format!("a({n})")));
        prop_assert_eq!(found, Vec::from_iter((0..SIZE).map(plain)), "{}", given);
    }
}
