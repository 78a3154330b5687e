use malachite::base::num::arithmetic::traits::{Content, Gcd};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};
use proptest::prelude::*;

use super::integer_poly::{divide, euclidean_gcd, gcd};
use super::lift::Lifter;
use crate::algebra::modular::primes;
use crate::algebra::testing::{config, integer_polynomial};

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn lifting_survives_unlucky_primes(
        parts in prop::collection::vec((any::<i128>(), any::<u64>(), 1u64..), 1..8),
    ) {
        let entry = |&(a, b, denominator): &(i128, u64, u64)| {
            Rational::from_integers(Integer::from(a) * Integer::from(b), denominator.into())
        };
        let (vector, mut lifter): (Vec<Rational>, _) =
            (parts.iter().map(entry).collect(), Lifter::new());
        let lifted = primes::stream()
            .take(30)
            .enumerate()
            .find_map(|(index, field)| match index {
                0 | 2 => lifter.push(field, 0, vec![7]),
                _ => lifter.push(field, 1, field.rationals(&vector)?),
            });
        let lifted = lifted.unwrap();
        let fraction =
            |numerator| Rational::from_integers(numerator, Integer::from(&lifted.denominator));
        prop_assert_eq!(
            lifted
                .numerators
                .into_iter()
                .map(fraction)
                .collect::<Vec<_>>(),
            vector
        );
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn gcd_agrees_with_pseudo_division(
        a in integer_polynomial(6),
        b in integer_polynomial(6),
        c in integer_polynomial(5),
    ) {
        let (a, b) = (a * &c, b * &c);
        let content = IntegerPolynomial::from((&a).content().gcd((&b).content()));
        prop_assert_eq!(gcd(&a, &b), euclidean_gcd(a, b) * content);
    }

    #[test]
    fn division_undoes_a_product_and_nothing_else(
        a in integer_polynomial(9),
        b in integer_polynomial(9),
    ) {
        prop_assume!(b.len() > 1);
        prop_assert_eq!(divide(&(&a * &b + IntegerPolynomial::one()), &b), None);
        prop_assert_eq!(divide(&(&a * &b), &b), Some(a));
    }
}

#[test]
fn a_quotient_may_be_taller_than_the_dividend_and_must_be_integral() {
    use malachite::base::num::arithmetic::traits::Pow;
    let parse = |text: &str| text.parse::<IntegerPolynomial>().unwrap();
    let (a, b) = (parse("x^20-1").pow(12), parse("x-1").pow(12));
    assert_eq!(divide(&a, &b).map(|quotient| quotient * b), Some(a));
    assert_eq!(divide(&parse("x^2+x"), &parse("2")), None);
}
