//! The checker's quicker ways with polynomials, against its plain ones.

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::algebra::testing::{config, integer_polynomial};
use crate::checker::Limits;
use crate::checker::arithmetic::{monomials, packing};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::meaning::collect;

const Y: Symbol = Symbol::Atom(0);

fn in_powers(symbol: Symbol, rows: &[IntegerPolynomial]) -> Poly {
    let mut poly = Poly::new();
    for (exponent, row) in (0..).zip(rows) {
        let power = Monomial::symbol(symbol).with_exponents(|_, _| exponent);
        multivariate::add_term(&mut poly, power, row.clone());
    }
    poly
}

fn read(text: &str) -> Expr {
    let expr = parse::expression(text).unwrap();
    expr.with_parameters(&|name| matches!(name, "r" | "s"))
}

fn at_once(text: &str) -> Option<Fraction> {
    let Expr::Add(terms) = read(text) else {
        panic!("{text} is no sum")
    };
    monomials::sum(&terms, "n").unwrap()
}

fn term_by_term(text: &str) -> Fraction {
    collect::rational_function(&read(text), &|_| Ok(Fraction::variable())).unwrap()
}

fn monomial() -> impl Strategy<Value = String> {
    let factor = prop_oneof![
        (0..4u8).prop_map(|number| number.to_string()),
        any::<u128>().prop_map(|number| number.to_string()),
        "[nrs](\\^[0-3])?",
        "\\(-[nrs2]\\)",
    ];
    ("[-+]", vec(factor, 1..5)).prop_map(|(sign, factors)| sign + &factors.join("*"))
}

#[test]
fn only_monomials_are_read_at_once() {
    let others = [
        "1 + k",
        "1 + n/2",
        "1 + n^(-1)",
        "1 + n^r",
        "1 + 2^n",
        "1 + (2*n)^2",
        "1 + (-n)^2",
        "1 + n*(n + 1)",
        "1 + n!",
        "n^4000 + n^4001",
    ];
    for text in others {
        assert_eq!(at_once(text), None, "{text}");
    }
}

#[test]
fn a_dense_product_is_packed_and_so_takes_less_work() {
    let row = IntegerPolynomial::from_coefficients_asc(vec![Integer::from(3); 8]);
    let dense = in_powers(Y, &vec![row; 200]);
    let limits = Limits {
        work: 10_000_000,
        ..Limits::default()
    };
    assert!(limits.run(|| packing::product(&dense, &dense)).is_ok());
    assert!(
        limits
            .run(|| multivariate::product(&dense, &dense))
            .is_err()
    );
}

#[test]
fn a_remainder_keeps_no_leading_coefficient_that_cancels() {
    // (x + 2)*y^2 = 1, so (x + 2)*y^3 + (x + 2)^2*y^2 is y + x + 2.
    let leading = IntegerPolynomial::from_coefficients_asc(vec![2.into(), 1.into()]);
    let mut relations = Relations::default();
    let lower = [Fraction::constant(-1), Fraction::zero()];
    let top = Fraction::from_poly(from_plain(&leading)).unwrap();
    relations.add_polynomial(0, &lower, &top).unwrap();
    let square = &leading * &leading;
    let dividend = in_powers(Y, &[0.into(), 0.into(), square, leading.clone()]);
    let expected = Fraction::from_poly(in_powers(Y, &[leading, 1.into()])).unwrap();
    assert_eq!(relations.remainder(&dividend).unwrap(), Some(expected));
}

#[test]
fn a_division_that_would_be_dear_is_given_up_at_once() {
    let of = IntegerPolynomial::from_coefficients_asc;
    let large = Integer::from(1) << 100_000u32;
    let dear = [
        // The coefficients grow at each step.
        (
            of(vec![1.into(); 10_000]),
            of(vec![u64::MAX.into(), 1.into()]),
        ),
        // One large coefficient would be copied to every place.
        (
            of([vec![0.into(); 4000], vec![large]].concat()),
            of(vec![1.into(); 2]),
        ),
        (of(vec![1.into(); 8000]), of(vec![1.into(); 4000])),
    ];
    let limits = Limits {
        work: 200_000,
        ..Limits::default()
    };
    for (p, q) in dear {
        let quotient = limits.run(|| polynomial::cheap_quotient(&p, &q));
        assert_eq!(quotient.unwrap(), None);
    }
}

#[test]
fn long_division_gives_up_where_the_memory_is_short() {
    let ones = |count| IntegerPolynomial::from_coefficients_asc(vec![1.into(); count]);
    let divides_within = |memory| {
        let limits = Limits {
            memory,
            ..Limits::default()
        };
        let quotient = limits.run(|| polynomial::cheap_quotient(&ones(1000), &ones(2)));
        quotient.unwrap().is_some()
    };
    assert!(divides_within(1 << 20));
    assert!(!divides_within(1 << 10));
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn monomials_add_up_as_fractions_do(terms in vec(monomial(), 1..15)) {
        // The zeros keep it from counting as sparse.
        let text = format!("0 + 0{}", terms.concat());
        prop_assert_eq!(at_once(&text), Some(term_by_term(&text)));
    }

    #[test]
    fn a_packed_product_is_the_product(
        left in vec(integer_polynomial(9), 0..40),
        right in vec(integer_polynomial(9), 0..40),
        other in prop_oneof![4 => Just(Y), 1 => Just(Symbol::Atom(1))],
    ) {
        let (left, right) = (in_powers(Y, &left), in_powers(other, &right));
        let plain = multivariate::product(&left, &right).unwrap();
        prop_assert_eq!(packing::product(&left, &right).unwrap(), plain);
    }

    #[test]
    fn long_division_agrees_with_division_of_integers(
        quotient in integer_polynomial(6),
        divisor in integer_polynomial(4),
        rest in prop_oneof![Just(IntegerPolynomial::default()), integer_polynomial(6)],
    ) {
        prop_assume!(divisor.len() > 0);
        let dividend = quotient * &divisor + rest;
        prop_assert_eq!(
            polynomial::cheap_quotient(&dividend, &divisor).unwrap(),
            integer_poly::divide(&dividend, &divisor)
        );
    }
}
