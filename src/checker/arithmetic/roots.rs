//! The integer roots of a polynomial.

use malachite::base::num::arithmetic::traits::UnsignedAbs;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Rational};

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::polynomial::value;
use crate::checker::fault::{Result, fail, require};

const FURTHEST_SEARCHED: i64 = 1 << 61;

/// The absolute values of the terms that are kept, by their degree and coefficient.
fn part(p: &[Integer], is_kept: impl Fn(usize, &Integer) -> bool) -> IntegerPolynomial {
    let kept = |(degree, c): (usize, &Integer)| {
        if is_kept(degree, c) {
            c.unsigned_abs().into()
        } else {
            Integer::from(0)
        }
    };
    IntegerPolynomial::from_coefficients_asc(p.iter().enumerate().map(kept).collect())
}

/// The least index, at least 0, from which the polynomial has no integer root.
pub fn past_roots(p: &RationalPolynomial) -> Result<i64> {
    let coefficients = p.numerator_ref().coefficients_asc();
    let Some(top) = coefficients.last() else {
        fail!("expected a polynomial other than 0")
    };
    // Up to sign p = gain - loss, where both grow with the index and gain has the leading term.
    let has_top_sign = |c: &Integer| (*c > 0) == (*top > 0);
    let gain = part(coefficients, |_, c| has_top_sign(c));
    let loss = part(coefficients, |_, c| !has_top_sign(c));
    let leading = part(coefficients, |degree, _| degree + 1 == coefficients.len());

    let mut end = 1;
    while value(&leading, end)? <= value(&loss, end)? {
        require!(
            end < FURTHEST_SEARCHED,
            Limit,
            "a polynomial may have a root past the limit on indices"
        );
        end *= 2;
    }
    // The upper half of an interval is searched first, so the first root found is the last.
    let mut intervals = vec![(0, end)];
    while let Some((low, high)) = intervals.pop() {
        let keeps_sign =
            value(&gain, low)? > value(&loss, high)? || value(&loss, low)? > value(&gain, high)?;
        if keeps_sign {
            continue;
        }
        if low == high {
            return number::index(&Rational::from(low + 1));
        }
        let middle = low.midpoint(high);
        intervals.extend([(low, middle), (middle + 1, high)]);
    }
    Ok(0)
}
