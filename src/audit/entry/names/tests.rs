//! Each definition against the plain meaning of its name, far past its first values.

use malachite::base::num::arithmetic::traits::{Floor, FloorSqrt, Pow};
use malachite::{Integer, Natural, Rational};
use proptest::prelude::*;

use super::definitions;
use crate::algebra::testing::config;
use crate::checker::meaning::value::Terms;
use crate::formats::explicit::sequences_of;

fn terms(name: &str, meaning: usize, count: usize) -> Vec<Integer> {
    let sequences = sequences_of(&definitions(name, 0)[meaning]).unwrap();
    let term = |n| Integer::try_from(sequences.term("a", n).unwrap().as_constant().unwrap());
    (0..count as i64).map(|n| term(n).unwrap()).collect()
}

fn integers(values: impl IntoIterator<Item = i64>) -> Vec<Integer> {
    values.into_iter().map(Integer::from).collect()
}

/// From 2000 decimals of the root, by Euclid's algorithm.
fn plain_quotients(radicand: u32, count: usize) -> Vec<Integer> {
    let scale = Natural::from(10u32).pow(2000);
    let root = (Natural::from(radicand) * &scale * &scale).floor_sqrt();
    let mut rest = Rational::from_naturals(root, scale);
    let mut next = || {
        let quotient = (&rest).floor();
        rest = Rational::from(1) / (&rest - Rational::from(&quotient));
        quotient
    };
    (0..count).map(|_| next()).collect()
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn continued_fractions_agree_with_euclid(radicand in 2u32..300) {
        prop_assume!(radicand.isqrt().pow(2) != radicand);
        let count = 90;
        let quotients = plain_quotients(radicand, count);
        let of = |words: &str| terms(&format!("{words} sqrt({radicand})."), 0, count);
        prop_assert_eq!(of("Continued fraction for"), quotients.clone());
        let tops = of("Numerators of continued fraction convergents to");
        let bottoms = of("Denominators of continued fraction convergents to");
        for last in [0, 1, count / 2, count - 2, count - 1] {
            let fold = |tail, quotient| Rational::from(quotient) + Rational::from(1) / tail;
            let convergent = quotients[..last].iter().rfold(Rational::from(&quotients[last]), fold);
            prop_assert_eq!(convergent.numerator_ref(), &tops[last]);
            prop_assert_eq!(convergent.denominator_ref(), &bottoms[last]);
        }
    }

    #[test]
    fn decimals_agree_with_division(top in 1u32..50, more in 1u32..100) {
        let bottom = top + more;
        let digit = |n| Integer::from(top) * Integer::from(10).pow(n) / Integer::from(bottom);
        let digits = Vec::from_iter((1..=400).map(|n| digit(n) % Integer::from(10)));
        prop_assert_eq!(terms(&format!("Decimal expansion of {top}/{bottom}."), 0, 400), digits);
    }

    #[test]
    fn nim_sums_agree_with_xor(addend in 0i64..100) {
        let plain = integers((0..300).map(|n| n ^ addend));
        prop_assert_eq!(terms(&format!("Nimsum n + {addend}."), 0, 300), plain);
    }
}

#[test]
fn other_families_have_their_terms() {
    let cases: [(&str, usize, &[i64]); 11] = [
        ("Powers of -3.", 0, &[1, -3, 9, -27]),
        ("Sum of n-th powers of divisors of 6.", 0, &[4, 12, 50, 252]),
        ("Fibonacci sequence beginning 4,9.", 0, &[4, 9, 13, 22, 35]),
        ("Period 3: repeat [1, -1, 0].", 0, &[1, -1, 0, 1, -1, 0, 1]),
        (
            "Numbers that are congruent to 0 or 3 mod 7.",
            1,
            &[3, 7, 10, 14, 17],
        ),
        ("Numbers not divisible by 3.", 0, &[1, 2, 4, 5, 7, 8]),
        (
            "Inverse of 6th cyclotomic polynomial.",
            0,
            &[1, 1, 0, -1, -1, 0, 1],
        ),
        (
            "Gaussian binomial coefficient [ n,2 ] for q=2.",
            1,
            &[1, 7, 35, 155],
        ),
        ("Pisot sequence E(3,7).", 0, &[3, 7, 16, 37, 86]),
        ("Pisot sequence T(3,7).", 0, &[3, 7, 16, 36, 81]),
        (
            "Base 3 digits are, in order, the first n terms of the periodic sequence with initial \
             period 1,0,2.",
            0,
            &[1, 3, 11, 34, 102, 308],
        ),
    ];
    for (name, meaning, expected) in cases {
        let expected = integers(expected.iter().copied());
        assert_eq!(terms(name, meaning, expected.len()), expected, "{name}");
    }
}

#[test]
fn a_name_that_goes_on_is_no_definition() {
    for name in [
        "Powers of 3 mod 7.",
        "Multiples of 5, written backwards.",
        "Continued fraction for sqrt(49).",
        "Continued fraction for sqrt(2)/3.",
        "Decimal expansion of 1/0.",
        "Numbers not divisible by 0.",
    ] {
        assert_eq!(definitions(name, 0), Vec::<Vec<_>>::new(), "{name}");
    }
}
