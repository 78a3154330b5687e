//! The continued fraction of a square root, and its convergents.

use malachite::Integer;

use super::families::repeating;
use super::{LONGEST_PERIOD, Numbers, recurrent};

/// The partial quotients of the root of a number that is no square: the first, then one period.
pub fn expansion(radicand: i64) -> Option<Vec<i64>> {
    let first = radicand
        .checked_isqrt()
        .filter(|root| root * root != radicand)?;
    // What is left to expand is (sqrt(radicand) + shift)/divisor.
    let (mut shift, mut divisor, mut quotients) = (0, 1, vec![first]);
    while quotients.len() <= LONGEST_PERIOD {
        shift = divisor * quotients[quotients.len() - 1] - shift;
        divisor = (radicand - shift * shift) / divisor;
        quotients.push((first + shift) / divisor);
        if divisor == 1 {
            return Some(quotients);
        }
    }
    None
}

pub fn quotients(numbers: &Numbers, offset: i64) -> Option<Vec<String>> {
    let quotients = expansion(numbers[0][0])?;
    Some(vec![repeating(
        "a",
        offset,
        &quotients,
        quotients.len() - 1,
    )])
}

/// What stands for the two convergents before the first.
const BEFORE_NUMERATORS: [u32; 2] = [0, 1];
const BEFORE_DENOMINATORS: [u32; 2] = [1, 0];

/// The first `count` terms of u(n) = quotient(n)*u(n - 1) + u(n - 2).
fn continuants(quotients: &[i64], before: [u32; 2], count: usize) -> Vec<Integer> {
    let (first, period) = quotients.split_at(1);
    let all = first.iter().chain(period.iter().cycle());
    let mut terms = Vec::from(before.map(Integer::from));
    for (at, quotient) in all.take(count).enumerate() {
        terms.push(Integer::from(*quotient) * &terms[at + 1] + &terms[at]);
    }
    terms.split_off(2)
}

/// A period of p steps is one matrix, wherever it starts. Its determinant is (-1)^p, and its trace
/// is twice the numerator of convergent p - 1, so Cayley and Hamilton give the recurrence.
fn convergents(radicand: i64, before: [u32; 2], offset: i64) -> Option<Vec<String>> {
    let quotients = expansion(radicand)?;
    let period = quotients.len() - 1;
    let trace = Integer::from(2) * continuants(&quotients, BEFORE_NUMERATORS, period).pop()?;
    let sign = if period % 2 == 0 { '-' } else { '+' };
    let rule = format!("{trace}*a(n - {period}) {sign} a(n - {})", 2 * period);
    let first = continuants(&quotients, before, 2 * period);
    Some(vec![recurrent("a", offset, first, &rule)])
}

pub fn numerators(numbers: &Numbers, offset: i64) -> Option<Vec<String>> {
    convergents(numbers[0][0], BEFORE_NUMERATORS, offset)
}

pub fn denominators(numbers: &Numbers, offset: i64) -> Option<Vec<String>> {
    convergents(numbers[0][0], BEFORE_DENOMINATORS, offset)
}
