use std::time::Instant;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::algebra::testing::{config, field, integer_polynomial};

const BUDGET: Budget = Budget {
    scale: 1,
    deadline: None,
};

fn unrolled(
    Sequence {
        recurrence,
        start,
        initial,
    }: Sequence,
    index: i64,
) -> Rational {
    let mut terms = initial[..recurrence.len() - 1].to_vec();
    for (offset, n) in (start..=index).enumerate() {
        let mut values: Vec<Rational> = recurrence
            .iter()
            .map(|c| c.evaluate(Integer::from(n)).into())
            .collect();
        let leading = values.pop().unwrap();
        terms.push(
            -values
                .iter()
                .zip(&terms[offset..])
                .map(|(c, term)| c * term)
                .sum::<Rational>()
                / leading,
        );
    }
    terms.swap_remove((index - start) as usize)
}

fn parse(recurrence: &[&str]) -> Vec<IntegerPolynomial> {
    recurrence.iter().map(|c| c.parse().unwrap()).collect()
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn agrees_with_unrolling(
        lower in prop_oneof![vec(integer_polynomial(1), 0..4), vec(integer_polynomial(3), 0..4)],
        leading in proptest::sample::select(vec!["1", "-6", "x+4", "2*x^2+7"]),
        initial in vec((-9i64..9, 1i64..4).prop_map(|(a, b)| Rational::from_signeds(a, b)), 3),
        (start, distance, field) in (-3i64..5, 0i64..70, field()),
    ) {
        let recurrence = [lower, parse(&[leading])].concat();
        let sequence = Sequence {
            recurrence: &recurrence,
            start,
            initial: &initial,
        };
        let expected = unrolled(sequence, start + distance);
        prop_assert_eq!(
            sequence.term_modulo(start + distance, field, BUDGET).ok(),
            field.rational(&expected)
        );
        prop_assert_eq!(sequence.term(start + distance, BUDGET), Ok(expected));
    }
}

#[test]
fn central_trinomial_coefficients_modulo_primes_that_the_leading_coefficient_meets() {
    let (recurrence, initial) = (
        parse(&["-3*x-3", "-2*x-3", "x+2"]),
        [Rational::ONE, Rational::ONE],
    );
    let sequence = Sequence {
        recurrence: &recurrence,
        start: 0,
        initial: &initial,
    };
    let expected = unrolled(sequence, 3000);
    for field in [2, 3, 5, 1009, 2999, 3001]
        .into_iter()
        .filter_map(Field::new)
    {
        assert_eq!(
            sequence.term_modulo(3000, field, BUDGET).ok(),
            field.rational(&expected)
        );
    }
    assert_eq!(sequence.term(3000, BUDGET), Ok(expected));
    assert!(matches!(
        sequence.term(1 << 40, BUDGET),
        Err(Error::Limit(_))
    ));
    assert!(matches!(
        sequence.term_modulo(1 << 40, Field::new(7).unwrap(), BUDGET),
        Err(Error::Limit(_))
    ));
    assert_eq!(
        sequence.term(3000, Budget::until(Some(Instant::now()))),
        Err(crate::algebra::error::Timeout.into())
    );
}

#[test]
fn constant_coefficients_reach_any_index_whose_term_is_small() {
    let (far, initial) = (1_000_000_000_000_000_000, [Rational::ZERO, Rational::ONE]);
    let (fibonacci, naturals) = (parse(&["-1", "-1", "1"]), parse(&["1", "-2", "1"]));
    let sequence = |recurrence| Sequence {
        recurrence,
        start: 0,
        initial: &initial,
    };
    assert_eq!(
        sequence(&fibonacci).term_modulo(far, Field::new(1_000_000_007).unwrap(), BUDGET),
        Ok(209_783_453)
    );
    assert!(matches!(
        sequence(&fibonacci).term(far, BUDGET),
        Err(Error::Limit(_))
    ));
    assert_eq!(sequence(&naturals).term(far, BUDGET), Ok(far.into()));
}
