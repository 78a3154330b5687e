//! Constant coefficients in O(log N) products, by the method of Bostan and Mori.
//!
//! The terms are the coefficients of P(x)/Q(x). Multiplied above and below by Q(-x), the
//! denominator is even, so the even or the odd half of the numerator gives a fraction in which the
//! wanted index is halved.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Height;
use malachite::base::polynomial::{MulTruncated, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;

use super::{BITS, Problem};
use crate::algebra::error::{Error, Timeout};
use crate::algebra::lifting::multimodular;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::share::Threads;

fn generating_function(problem: &Problem) -> [IntegerPolynomial; 2] {
    let reversed = problem
        .recurrence
        .iter()
        .rev()
        .map(|c| c.coefficient(0).clone());
    let denominator = IntegerPolynomial::from_coefficients_asc(reversed.collect());
    let initial = IntegerPolynomial::from_coefficients_asc(problem.initial.clone());
    [
        initial.mul_truncated(&denominator, problem.order() as u64),
        denominator,
    ]
}

/// Every other coefficient from `first` on, as far as they bear on the coefficient of x^index.
fn half<T>(coefficients: Vec<T>, first: u64, index: u64) -> Vec<T> {
    coefficients
        .into_iter()
        .skip(first as usize)
        .step_by(2)
        .take((index as usize).saturating_add(1))
        .collect()
}

pub(super) fn exact(problem: &Problem) -> Result<(Integer, Integer), Error> {
    let ([mut numerator, mut denominator], mut index) =
        (generating_function(problem), problem.distance);
    while index > 0 {
        // The height is within 2^degree of the Mahler measure, and each round squares the measure.
        let growth = denominator
            .height_significant_bits()
            .saturating_sub(denominator.len() + 1);
        problem.budget.within(
            "the size in bits of the products",
            &[growth, index, 2],
            BITS,
        )?;
        let size = [denominator.height_significant_bits(), denominator.len()];
        problem
            .budget
            .within("the size in bits of the products", &size, BITS)?;
        problem.budget.on_time()?;
        let signed = denominator
            .coefficients_asc()
            .iter()
            .zip(0..)
            .map(|(c, i)| if i % 2 == 1 { -c } else { c.clone() });
        let mirror = IntegerPolynomial::from_coefficients_asc(signed.collect());
        let halve = |a: &IntegerPolynomial, first| {
            let product = a
                .mul_truncated(&mirror, index.saturating_add(1))
                .into_coefficients_asc();
            IntegerPolynomial::from_coefficients_asc(half(product, first, index / 2))
        };
        (numerator, denominator) =
            Threads::available().both(|| halve(&numerator, index % 2), || halve(&denominator, 0));
        index /= 2;
    }
    Ok((
        numerator.coefficient(0).clone(),
        denominator.coefficient(0).clone(),
    ))
}

/// The prime must not divide the leading coefficient.
pub(super) fn modulo(problem: &Problem, field: Field) -> Result<u64, Timeout> {
    let [mut numerator, mut denominator] =
        generating_function(problem).map(|a| multimodular::reduce(field, &a));
    let mut index = problem.distance;
    while index > 0 {
        problem.budget.on_time()?;
        let mirror: Poly = denominator
            .iter()
            .zip(0..)
            .map(|(&c, i)| if i % 2 == 1 { field.neg(c) } else { c })
            .collect();
        numerator = half(poly::mul(field, &numerator, &mirror), index % 2, index / 2);
        denominator = half(poly::mul(field, &denominator, &mirror), 0, index / 2);
        index /= 2;
    }
    Ok(field.mul(
        numerator.first().copied().unwrap_or(0),
        field.inv(denominator[0]),
    ))
}
