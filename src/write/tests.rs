use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::equation::{claim, claim_text};
use super::linear::{Order, linear};
use super::polynomial::factored_polynomial;
use super::tidy::tidy;
use crate::checker::language::parse::{self, expression};
use crate::checker::language::statement::Claim;
use crate::checker::meaning::forms::linear_form;
use crate::guess::{Candidate, Kind};

fn from(coefficients: &[i64]) -> IntegerPolynomial {
    IntegerPolynomial::from_coefficients_asc(coefficients.iter().map(|&c| c.into()).collect())
}

#[test]
fn linear_factors_are_pulled_out() {
    let product =
        from(&[0, -6]) * from(&[1, 2]) * from(&[1, 2]) * from(&[-3, 1]) * from(&[1, 0, 1]);
    assert_eq!(
        factored_polynomial(&product, "n").to_string(),
        "-6*n*(n - 3)*(2*n + 1)^2*(n^2 + 1)"
    );
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn trees_are_those_of_their_text(
        rows in prop::collection::vec(prop::collection::vec(-2i64..3, 0..5), 2..5),
        first in -2i64..3,
    ) {
        for kind in [Kind::Rational, Kind::Algebraic, Kind::Ode, Kind::Recurrence] {
            let mut coefficients: Vec<_> = rows.iter().map(|row| from(row)).collect();
            coefficients.truncate(if kind == Kind::Rational { 2 } else { rows.len() });
            if coefficients[1].len() > 0 {
                let candidate = Candidate { kind, coefficients, from: first };
                let (tree, text) = (claim(&candidate, "A", "a"), claim_text(&candidate, "A", "a"));
                prop_assert_eq!(&text, &tree.to_string());
                prop_assert!(!text.contains("1*x") && !text.contains("+ -"), "{text}");
                prop_assert_eq!(parse::claim(&text), Ok(Claim::Equation(tree)));
            }
        }
    }
}

#[test]
fn tidying_removes_clutter() {
    let cases = [
        (
            "(-1)*(4*1)*sum(k=0..1 - 1, binomial(2*(n + 1), k))",
            "-4*binomial(2*(n + 1), 0)",
        ),
        (
            "(0*y^0 + 3*y^1)*x^0 - sum(k=n..n - 1, k) - (-y^2)",
            "3*y + y^2",
        ),
        ("1*(1/(n + 1 - 2))", "1/(n - 1)"),
    ];
    for (text, expected) in cases {
        assert_eq!(tidy(&expression(text).unwrap()).to_string(), expected);
    }
}

#[test]
fn a_linear_form_is_written_in_either_order() {
    let form = linear_form(&expression("1 + 2*k/3 - n").unwrap()).unwrap();
    assert_eq!(
        linear(&form, Order::IndexFirst).to_string(),
        "-n + 2*k/3 + 1"
    );
    assert_eq!(
        linear(&form, Order::PositiveFirst).to_string(),
        "2*k/3 + 1 - n"
    );
}
