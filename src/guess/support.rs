//! Whether terms support an equation, or it fits them only by chance or by saying nothing about
//! them.

use super::Kind;

use super::evidence::{Evidence, shortest_prefix};
use super::form::{Form, Shape, Solution};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::primes;

/// The terms that an equation must predict, unless the user asks for another number.
pub(super) const DEFAULT_SPARE: usize = 3;
/// The fewest zeros that show a list to have ended.
const FINAL_ZEROS: usize = 5;
/// Only long runs of zeros help a rational series, so above this size it is suspected only if most
/// terms are zero.
const CHEAP_UNKNOWNS: usize = 4096;
/// Chance explains the spare terms of about one list in 2^this.
const CONVINCING_BITS: u64 = 13;
/// Information is counted in these parts of a bit.
const PARTS: u64 = 16;

pub(super) enum Support {
    /// Every equation holds from the position `settled` on.
    Enough { evidence: Evidence, settled: usize },
    /// It fits the terms before this position, and not that one.
    BreaksAt(usize),
    /// It fits, but the spare terms were easy to hit.
    ByChance,
    /// It fits because terms are zero, or because it had room to.
    Vacuous,
}

/// What an equation is held to.
#[derive(Clone, Copy)]
pub(super) struct Standard {
    /// The user's number of spare equations, which replaces the test against chance.
    pub(super) asked: Option<usize>,
    /// The terms that were set aside as exceptions before the search.
    pub(super) skipped: usize,
    /// Only one term in this many can be nonzero, and the others test nothing.
    pub(super) stride: usize,
}

impl Standard {
    pub(super) fn required(self) -> usize {
        self.asked.unwrap_or(DEFAULT_SPARE)
    }
}

pub(super) fn judge(
    field: Field,
    terms: &[u64],
    solution: &Solution,
    standard: Standard,
) -> Support {
    let (relation, required) = (&solution.relation, standard.required());
    let (order, kind) = (relation.order(), relation.kind);
    if order == 0 && (kind != Kind::Rational || standard.asked.is_none()) {
        return Support::Vacuous;
    }
    let fit = relation.fit(field, terms, 0);
    let settled = fit.settled();
    // A rational series and a recurrence may start with exceptions. The problem is restated for
    // what remains.
    let (shape, exceptions) = match (kind, fit.failures.first()) {
        (Kind::Rational, _) => (
            Shape {
                order,
                degree: settled.saturating_sub(1),
                ..solution.shape
            },
            0,
        ),
        (Kind::Recurrence, _) => (
            Shape {
                order,
                degree: relation.degree(),
                ..solution.shape
            },
            settled.saturating_sub(order),
        ),
        (_, Some(&position)) => return Support::BreaksAt(position),
        (_, None) => (solution.shape, 0),
    };
    let first = exceptions + shape.form.lost(shape.order);
    let Some(surplus) = terms
        .len()
        .checked_sub(first + shape.needed())
        .filter(|&surplus| surplus >= required)
    else {
        // The longest run of equations that hold ends at the term that breaks the pattern.
        let runs = [0].iter().chain(&fit.failures).zip(&fit.failures);
        return runs
            .max_by_key(|&(before, end)| end - before)
            .map_or(Support::Vacuous, |(_, &end)| Support::BreaksAt(end));
    };
    let is_small_prime = field.modulus() <= terms.len() as u64;
    let hides_a_last_term =
        |&free: &usize| free > first && terms.len() - free <= required + relation.span();
    if let Some(free) = fit.last_free.filter(hides_a_last_term)
        && required > 0
        && !is_small_prime
    {
        return Support::BreaksAt(free);
    }
    // A quotient in lowest terms is singled out by as many terms as it has unknowns.
    let (predicted, exceptions_in_all) = if kind == Kind::Rational {
        (surplus, settled.saturating_sub(order))
    } else {
        let rest = &terms[exceptions..];
        (rest.len() - shortest_prefix(field, rest, shape), exceptions)
    };
    let evidence = Evidence {
        spare: predicted / standard.stride,
        idle: exceptions_in_all + surplus - predicted,
    };
    if required == 0 {
        return Support::Enough { evidence, settled };
    }

    // Modulo a small prime coefficients vanish periodically. That hides no term, but it empties
    // equations.
    let is_emptied = |&&position: &&usize| is_small_prime && position >= terms.len() - predicted;
    let tested = predicted - fit.empty.iter().filter(is_emptied).count();
    if tested / standard.stride < required || zeros_explain(&terms[exceptions..], shape, required) {
        return Support::Vacuous;
    }
    let coefficients = relation.rows.iter().flatten().filter(|&&c| c != 0).count() - 1;
    let initial = standard.skipped
        + if kind == Kind::Rational {
            fit.failures.len()
        } else {
            first
        };
    if standard.asked.is_none() && !convincing(field, terms, tested, coefficients + initial) {
        return Support::ByChance;
    }
    Support::Enough { evidence, settled }
}

/// Whether arbitrary terms with zeros in the same places would have an equation of this shape too,
/// or would need fewer than `required` more terms to lose it.
fn zeros_explain(terms: &[u64], shape: Shape, required: usize) -> bool {
    let zeros = terms.iter().filter(|&&term| term == 0).count();
    let long_quotient = shape.form == Form::Quotient && shape.needed() > CHEAP_UNKNOWNS;
    let worth_testing = zeros > 0 && (!long_quotient || 4 * zeros >= 3 * terms.len());
    primes::nth(0)
        .filter(|_| worth_testing)
        .is_some_and(|field| {
            let count = (terms.len() + 1 - required).min(shape.count.max(4 * shape.needed() + 64));
            // Repeated squaring plus a constant obeys no equation of the kinds that are sought.
            let arbitrary = std::iter::successors(Some(field.modulus() / 7), |&value| {
                Some(field.add(field.mul(value, value), 7))
            });
            let scrambled: Vec<u64> = terms
                .iter()
                .zip(arbitrary)
                .map(|(&term, value)| if term == 0 { 0 } else { value })
                .collect();
            Shape { count, ..shape }.solve(field, &scrambled).is_some()
        })
}

/// Whether the last `spare` terms hold enough information to rule out chance.
///
/// Small terms, or terms close to the one before, are easy to hit. A long equation must predict a
/// fixed number of bits in all; a short one may get by with a few for each of its `coefficients`.
pub(super) fn convincing(field: Field, terms: &[u64], spare: usize, coefficients: usize) -> bool {
    let nonzero = terms.iter().filter(|&&term| term != 0).count();
    let of_zero = PARTS.min((2 * PARTS).saturating_mul(nonzero as u64) / terms.len() as u64);
    let size = |residue: u64| {
        field
            .balanced(residue)
            .unsigned_abs()
            .checked_ilog2()
            .map(|log| PARTS * u64::from(log + 1))
    };
    let (mut plain, mut surprising) = (0, 0);
    for pair in terms.windows(2).rev().take(spare) {
        let own = size(pair[1]).unwrap_or(of_zero);
        plain += own;
        surprising += own.min(size(field.sub(pair[1], pair[0])).unwrap_or(PARTS));
    }
    // Modulo a tiny prime a coefficient is often zero by chance, so those that are not count for
    // more.
    let per_coefficient = if field.modulus() <= 3 {
        5 * PARTS / 2
    } else {
        3 * PARTS / 2
    };
    surprising >= PARTS * (CONVINCING_BITS + u64::from(terms.len().ilog2()))
        || 4 * spare >= terms.len() && plain >= per_coefficient * coefficients as u64
}

/// The number of zeros at the end, if they are too many to be one more gap between terms that are
/// not zero.
pub(super) fn final_zeros(nonzero: &[bool], asked: Option<usize>) -> Option<usize> {
    if nonzero.last() != Some(&false) {
        return None;
    }
    let mut gaps: Vec<usize> = nonzero
        .split(|&nonzero| nonzero)
        .map(<[bool]>::len)
        .collect();
    let zeros = gaps.pop()?;
    let period = gaps.iter().skip(1).max().map_or(0, |gap| gap + 1);
    let before = nonzero.len() - zeros + gaps.first().unwrap_or(&0);
    (zeros
        >= before
            .max(period * (period + 1))
            .max(asked.unwrap_or(FINAL_ZEROS).max(1)))
    .then_some(zeros)
}
