//! Which searches are made, in what order and with what bounds.

use super::form::Form;
use super::problem::Effort;
use super::search::{Findings, Hit, Search};
use super::support::Standard;
use super::view::View;
use super::{Kind, Miss, Options};
use crate::algebra::error::Error;
use crate::algebra::modular::field::Field;

/// The processor cycles, as `Shape::cost` counts them, that all the searches may take: about two
/// seconds.
const SEARCH_CYCLES: u64 = 8_000_000_000;
/// A glance takes the cycles divided by this.
const GLANCES: u64 = 32;
/// Once a pattern is seen to break this late, larger equations get only a glance.
const LONG_PATTERN: usize = 256;
/// A list this short cannot afford a factor for each exceptional first term, so a few of those are
/// skipped.
const SHORT_LIST: usize = 100;
const SKIPPED_TERMS: usize = 4;
/// Of two equations with equally many unknowns, that of the earlier kind is the simpler.
const KINDS: [Kind; 4] = [Kind::Rational, Kind::Recurrence, Kind::Algebraic, Kind::Ode];

/// What the terms support modulo one prime, simplest first.
pub(super) fn search(
    field: Field,
    characteristic: Option<u64>,
    terms: &[u64],
    options: &Options,
) -> (Vec<(View, Hit)>, Miss) {
    let nonzero: Vec<bool> = terms.iter().map(|&term| term != 0).collect();
    let leading_zeros = terms.iter().take_while(|&&term| term == 0).count();
    let wanted = |&kind: &Kind| {
        options
            .kind
            .map_or(!options.egf || kind != Kind::Recurrence, |wanted| {
                kind == wanted
            })
    };
    let plan: Vec<_> = KINDS
        .into_iter()
        .filter(wanted)
        .flat_map(|kind| attempts(kind, &nonzero, characteristic, options))
        .collect();
    let stride =
        View::dense(&nonzero, options.offset, 0, characteristic).map_or(1, |view| view.step);
    let share = SEARCH_CYCLES
        / plan
            .iter()
            .filter(|(form, _)| *form != Form::Quotient)
            .count()
            .max(1) as u64;
    let (mut hits, mut miss) = (Vec::<(View, Hit)>::new(), Miss::default());
    for (high_orders, &(form, view)) in [false, true]
        .into_iter()
        .flat_map(|high| plan.iter().map(move |attempt| (high, attempt)))
    {
        // A bound on the degree may yet reject a hit that is not rational, so then every attempt is
        // made.
        let certain =
            |hit: &&Hit| options.degree.is_none() || hit.solution.relation.kind == Kind::Rational;
        let in_hand = || hits.iter().map(|(_, hit)| hit).filter(certain);
        let settles = |hit: &Hit| {
            high_orders || [Kind::Rational, form.kind()].contains(&hit.solution.relation.kind)
        };
        if in_hand().any(settles) || high_orders && form == Form::Quotient {
            continue;
        }
        let (max_order, max_degree) = bounds(field, form, view, options);
        // Only a simpler equation than one in hand is of interest, and none past the user's bounds.
        let bounded = options.order.filter(|_| options.degree.is_some());
        let bounded =
            bounded.map(|order| (order + 1).saturating_mul(max_degree(order).saturating_add(2)));
        let size = in_hand()
            .map(Hit::size)
            .chain(bounded)
            .min()
            .unwrap_or(usize::MAX);
        let is_spoilt = options.order.is_none() && miss.suspect >= Some(LONG_PATTERN);
        let share = if is_spoilt || options.effort == Effort::Glance {
            share / GLANCES
        } else {
            share
        };
        let mut search = Search {
            field,
            terms: &view.terms(terms),
            form,
            max_order,
            reach_max_order: options.order.is_some() && options.effort == Effort::Full,
            max_degree: &max_degree,
            max_terms: size
                .saturating_add(size / 4)
                .saturating_add(32 + options.spare.unwrap_or(0)),
            standard: Standard {
                asked: options.spare,
                skipped: (view.first.max(0) as usize).saturating_sub(leading_zeros),
                stride: (stride / view.step).max(1),
            },
            budget: options.budget,
            cycles: (if high_orders {
                share / 4
            } else {
                share - share / 4
            })
            .saturating_mul(options.budget.scale.into()),
            high_orders,
            findings: Findings::default(),
        };
        // Unless it is asked for, a root of degree 1 would be a rational series that has been
        // turned down already.
        let disguised = |hit: &Hit| {
            options.kind.is_none() && form == Form::Powers && hit.solution.relation.order() == 1
        };
        hits.extend(
            search
                .run()
                .filter(|hit| !disguised(hit))
                .map(|hit| (view, hit)),
        );
        if search.standard.skipped > 0 {
            // It says nothing new of equations that hold from the first term.
            search.findings.ruled_out.clear();
        }
        miss.record(form, view, search.findings);
    }
    hits.sort_by_key(|(_, hit)| {
        let relation = &hit.solution.relation;
        let size = if options.kind.is_some() {
            relation.order()
        } else {
            hit.size()
        };
        (
            relation.kind != Kind::Rational,
            size,
            KINDS.iter().position(|&kind| kind == relation.kind),
        )
    });
    miss.error = options.budget.on_time().err().map(Error::from);
    (hits, miss)
}

/// The forms and views to try for a kind, in order.
fn attempts(
    kind: Kind,
    nonzero: &[bool],
    characteristic: Option<u64>,
    options: &Options,
) -> Vec<(Form, View)> {
    if options.literal {
        return vec![(
            Form::Powers,
            View {
                start: 0,
                step: 1,
                first: -options.offset,
            },
        )];
    }
    // An ODE or a recurrence for every p-th term says nothing modulo p.
    let characteristic = characteristic.filter(|_| matches!(kind, Kind::Ode | Kind::Recurrence));
    let view = |skip| View::dense(nonzero, options.offset, skip, characteristic);
    let Some(dense) = view(0) else { return vec![] };
    // Dividing a series by a power of x may raise the degree of its equation as well as lower it.
    let both = dense
        .padded(nonzero.len() / dense.step / 4)
        .into_iter()
        .chain([dense]);
    // An ODE in d/dx has fewer unknowns for A(x) itself than for the series in x^step.
    let unstepped = View { step: 1, ..dense };
    let whole = unstepped.padded(nonzero.len() / 4).unwrap_or(unstepped);
    let whole = (dense.step > 1).then_some(whole);
    let mut attempts: Vec<_> = match kind {
        Kind::Rational => vec![(Form::Quotient, dense)],
        Kind::Algebraic => both.map(|view| (Form::Powers, view)).collect(),
        Kind::Ode => [(Form::Euler, dense)]
            .into_iter()
            .chain(both.chain(whole).map(|view| (Form::Derivatives, view)))
            .collect(),
        Kind::Recurrence => {
            let skips = 0..=if nonzero.len() <= SHORT_LIST {
                SKIPPED_TERMS
            } else {
                0
            };
            skips
                .filter_map(|skip| Some((Form::Shifts, view(dense.first as usize + skip)?)))
                .collect()
        }
    };
    attempts.dedup();
    attempts
}

/// The greatest order, and the greatest degree for each order, in a view of an equation within the
/// user's bounds.
fn bounds(
    field: Field,
    form: Form,
    view: View,
    options: &Options,
) -> (usize, impl Fn(usize) -> usize) {
    // In characteristic p, the p-th derivative of every series and n^p - n are zero.
    let below_characteristic = usize::try_from(field.modulus() - 1).unwrap_or(usize::MAX);
    let (order, degree) = (
        options.order.unwrap_or(usize::MAX),
        options.degree.unwrap_or(usize::MAX),
    );
    let max_order = match form.kind() {
        Kind::Rational | Kind::Recurrence => order / view.step,
        Kind::Algebraic => order,
        Kind::Ode => order.min(below_characteristic),
    };
    let max_degree = move |order: usize| match form {
        Form::Shifts => degree.min(below_characteristic),
        Form::Derivatives if (view.start, view.step) == (0, 1) => degree,
        Form::Euler | Form::Derivatives => degree.saturating_add(order),
        Form::Quotient | Form::Powers => {
            degree.saturating_add(order.saturating_mul(view.start.unsigned_abs() as usize))
        }
    };
    (max_order, max_degree)
}
