//! The quotient of two polynomials, if it is a polynomial over Z.

use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivMod, SubMulAssign};

use super::meter::{Refused, STEP, TERM_WORDS, Work};
use super::polynomial::{Multi, limbs};

/// `a / b`, or `None` if `b` is zero or does not divide `a`.
pub(super) fn divide(a: &Multi, b: &Multi, work: Work) -> Result<Option<Multi>, Refused> {
    let Some(((leading_monomial, leading), lower_terms)) = b.terms.split_first() else {
        return Ok(None);
    };
    if a.is_zero() {
        return Ok(Some(Multi::default()));
    }
    let (variables, divisor_words) = (a.variables(), b.words());
    work.hold(&[a.words()])?;
    work.spend(&[a.terms.len() + b.terms.len(), variables + STEP])?;
    let degrees: Option<Vec<u32>> = (0..variables)
        .map(|variable| a.degree(variable).checked_sub(b.degree(variable)))
        .collect();
    let Some(degrees) = degrees else {
        return Ok(None);
    };

    let mut rest: BTreeMap<Vec<u32>, Integer> = a.terms.iter().rev().cloned().collect();
    let mut longest_rest = rest.len();
    let mut terms = vec![];
    let mut product = vec![0; variables];
    while let Some((top_monomial, top)) = rest.pop_last() {
        if top == 0 {
            continue;
        }
        work.spend(&[divisor_words, limbs(&top) + 10])?;
        let Some(monomial) = monomial_quotient(&top_monomial, leading_monomial, &degrees) else {
            return Ok(None);
        };
        let term_words = variables + limbs(&top) + TERM_WORDS;
        let (coefficient, remainder) = top.div_mod(leading);
        if remainder != 0 {
            return Ok(None);
        }
        let growth = (rest.len() + lower_terms.len()).saturating_sub(longest_rest);
        longest_rest += growth;
        work.hold(&[growth + 1, term_words])?;
        for (lower_monomial, lower) in lower_terms {
            for ((sum, own), added) in product.iter_mut().zip(&monomial).zip(lower_monomial) {
                *sum = own + added;
            }
            if let Some(entry) = rest.get_mut(&product) {
                entry.sub_mul_assign(&coefficient, lower);
            } else {
                rest.insert(product.clone(), -(&coefficient * lower));
            }
        }
        terms.push((monomial, coefficient));
    }
    Ok(Some(Multi { terms }))
}

/// `a / b`, if that is a monomial within the `degrees` that an exact quotient has.
fn monomial_quotient(a: &[u32], b: &[u32], degrees: &[u32]) -> Option<Vec<u32>> {
    let differences = a.iter().zip(b).map(|(a, &b)| a.checked_sub(b));
    differences
        .zip(degrees)
        .map(|(difference, degree)| difference.filter(|exponent| exponent <= degree))
        .collect()
}
