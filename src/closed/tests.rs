//! The search on recurrences whose solutions are known.

use proptest::prelude::*;

use super::function::{lowest, shifted};
use super::solve::rational_solution;
use super::term::Term;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::are_equal;
use crate::checker::fault::Result;

/// A product of powers of linear factors and of shifts of n^2 + 1, with no root at n >= 0.
fn function() -> impl Strategy<Value = Fraction> {
    let factor = (0..4i64, 1..6i64, -2..3i64).prop_map(|(slope, constant, exponent)| {
        let base = if slope == 0 {
            shifted(
                &Fraction::variable().pow(2)?.add(&Fraction::constant(1))?,
                constant,
            )?
        } else {
            Fraction::linear(&constant.into(), &slope.into(), &[])?
        };
        base.pow(exponent)
    });
    prop::collection::vec(factor, 0..4).prop_map(|factors| {
        Fraction::product(&factors.into_iter().collect::<Result<Vec<_>>>().unwrap()).unwrap()
    })
}

fn applied(operator: &[Fraction], function: &Fraction) -> Fraction {
    let term = |(shift, c): (i64, &Fraction)| shifted(function, shift).unwrap().mul(c).unwrap();
    Fraction::sum(&Vec::from_iter((0..).zip(operator).map(term))).unwrap()
}

proptest! {
    #![proptest_config(crate::algebra::testing::config(48))]

    #[test]
    fn a_term_has_the_ratio_that_it_was_made_from(ratio in function()) {
        let term = Term::with_ratio(&lowest(ratio.clone()).unwrap()).unwrap();
        prop_assert!(are_equal(&term.ratio().unwrap(), &ratio).unwrap());
    }

    #[test]
    fn a_rational_function_has_a_trivial_kernel(function in function()) {
        let ratio = shifted(&function, 1).unwrap().div(&function).unwrap();
        let term = Term::with_ratio(&lowest(ratio).unwrap()).unwrap();
        prop_assert!(term.kernel.is_one());
    }

    #[test]
    fn a_planted_rational_solution_leaves_the_equation_solvable(
        operator in prop::collection::vec(function(), 2..4),
        planted in function(),
    ) {
        let right = lowest(applied(&operator, &planted)).unwrap();
        prop_assume!(!right.is_zero());
        let found = rational_solution(&operator, std::slice::from_ref(&right)).unwrap().unwrap();
        prop_assert!(applied(&operator, &found.function).add(&right).unwrap().is_zero());
    }
}
