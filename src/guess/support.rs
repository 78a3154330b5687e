//! Whether terms support an equation, or it fits them only by chance or by saying nothing about them.

use super::Kind;
use super::domain::balanced;
use super::form::{Form, Shape, Solution};
use super::relation::Relation;
use crate::algebra::field::Field;

/// Equations beyond those needed, unless the user asks for another number.
pub(super) const DEFAULT_SPARE: usize = 3;
/// Chance explains the spare terms of about one list in 2^this.
const CONVINCING_BITS: u64 = 13;
/// Information is counted in these parts of a bit.
const PARTS: u64 = 16;

pub(super) enum Support {
    /// Every equation holds from the position `settled` on.
    Enough { spare: usize, settled: usize },
    /// It fits the terms before this position, and not that one.
    BreaksAt(usize),
    /// It fits, but the spare terms were easy to hit.
    ByChance,
    /// It fits because terms are zero.
    Vacuous,
}

/// `asked` is the user's number of spare equations, which replaces the test against chance.
pub(super) fn judge(field: Field, terms: &[u64], solution: &Solution, asked: Option<usize>) -> Support {
    let (relation, required) = (&solution.relation, asked.unwrap_or(DEFAULT_SPARE));
    let (order, kind) = (relation.order(), relation.kind);
    if order == 0 && (kind != Kind::Rational || asked.is_none()) {
        return Support::Vacuous;
    }
    let fit = relation.fit(field, terms, 0);
    // A rational series and a recurrence may start with exceptions; they use up the equations before them.
    let (first, needed) = match (kind, fit.failures.first()) {
        (Kind::Rational, _) => (fit.settled(), order),
        (Kind::Recurrence, _) => {
            (fit.settled().max(order), Shape { order, degree: relation.degree(), ..solution.shape }.needed())
        }
        (_, Some(&position)) => return Support::BreaksAt(position),
        (_, None) => (solution.shape.form.lost(solution.shape.order), solution.shape.needed()),
    };
    let Some(spare) = terms.len().checked_sub(first + needed).filter(|&spare| spare >= required) else {
        // The longest run of equations that hold ends at the term that breaks the pattern.
        let runs = [0].iter().chain(&fit.failures).zip(&fit.failures);
        return runs
            .max_by_key(|&(before, end)| end - before)
            .map_or(Support::Vacuous, |(_, &end)| Support::BreaksAt(end));
    };
    if required == 0 {
        return Support::Enough { spare, settled: fit.settled() };
    }
    // Modulo a small prime a leading coefficient vanishes periodically, and that hides nothing.
    let hides = |&free: &usize| {
        field.modulus() > terms.len() as u64 && free > first && terms.len() - free <= required + relation.span()
    };
    if let Some(position) = fit.last_free.filter(hides) {
        return Support::BreaksAt(position);
    }
    let unknowns = relation.rows.iter().flatten().filter(|&&c| c != 0).count() - 1;
    let live = !terms.contains(&0) || live_equations(relation, terms, first).nth(unknowns + required - 1).is_some();
    let exceptions =
        if solution.shape.form == Form::Quotient { fit.failures.len() } else { fit.settled().saturating_sub(order) };
    let beyond_chance = asked.is_some() || convincing(field, terms, spare, unknowns + exceptions);
    match (live, beyond_chance) {
        (false, _) => Support::Vacuous,
        (true, false) => Support::ByChance,
        (true, true) => Support::Enough { spare, settled: fit.settled() },
    }
}

/// The positions, from `first` on, whose equations involve a term that is not zero.
fn live_equations(relation: &Relation<u64>, terms: &[u64], first: usize) -> impl Iterator<Item = usize> {
    let used = |&lag: &usize| match relation.kind {
        Kind::Recurrence => !relation.rows[relation.order() - lag].is_empty(),
        _ => relation.rows.iter().any(|row| row.get(lag).is_some_and(|&c| c != 0)),
    };
    let lags: Vec<usize> = (0..=relation.span()).filter(used).collect();
    (first..terms.len()).filter(move |&position| lags.iter().any(|&lag| lag <= position && terms[position - lag] != 0))
}

/// Whether the last `spare` terms hold enough information to rule out chance.
///
/// Small terms, or terms close to the one before, are easy to hit. A long equation must predict a fixed number of
/// bits in all; a short one may get by with a few for each of its `coefficients`.
fn convincing(field: Field, terms: &[u64], spare: usize, coefficients: usize) -> bool {
    let nonzero = terms.iter().filter(|&&term| term != 0).count();
    let of_zero = PARTS.min((2 * PARTS).saturating_mul(nonzero as u64) / terms.len() as u64);
    let size =
        |residue: u64| balanced(field, residue).unsigned_abs().checked_ilog2().map(|log| PARTS * u64::from(log + 1));
    let (mut plain, mut surprising) = (0, 0);
    for pair in terms.windows(2).rev().take(spare) {
        let own = size(pair[1]).unwrap_or(of_zero);
        plain += own;
        surprising += own.min(size(field.sub(pair[1], pair[0])).unwrap_or(PARTS));
    }
    // Modulo a tiny prime a coefficient is often zero by chance, so those that are not count for more.
    let per_coefficient = if field.modulus() <= 3 { 5 * PARTS / 2 } else { 3 * PARTS / 2 };
    surprising >= PARTS * (CONVINCING_BITS + u64::from(terms.len().ilog2()))
        || 4 * spare >= terms.len() && plain >= per_coefficient * coefficients as u64
}

/// The number of zeros at the end, if they are too many to be one more gap between terms that are not zero.
pub(super) fn final_zeros(nonzero: &[bool], asked: Option<usize>) -> Option<usize> {
    let mut gaps: Vec<usize> = nonzero.split(|&nonzero| nonzero).map(<[bool]>::len).collect();
    let zeros = gaps.pop()?;
    let period = gaps.iter().max().map_or(0, |gap| gap + 1);
    let enough = (period * period.max(DEFAULT_SPARE)).max((nonzero.len() - zeros).div_ceil(2));
    (zeros >= enough.max(asked.unwrap_or(DEFAULT_SPARE))).then_some(zeros)
}
