//! Chooses the ranges of k on which a summand telescopes: between the lines on which something
//! changes sign.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Floor};

use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::Enclosure;
use crate::checker::meaning::forms::enclosure;
use crate::write::linear::{Order, linear};

/// floor(slope*n) + offset.
fn on_line(slope: &Rational, offset: Rational) -> String {
    let line = Linear::variable("n").times(slope.clone());
    if number::is_integer(slope) {
        return linear(&line.plus(offset), Order::IndexFirst).to_string();
    }
    Expr::Add(vec![
        Expr::call("floor", linear(&line, Order::IndexFirst)),
        Expr::constant(offset),
    ])
    .to_string()
}

/// The one range that lies inside the sum's own for n up to n + `order`.
pub fn inside(range: &Range, order: i64) -> Result<Vec<(String, String)>> {
    between(range, &[], order)
}

/// Ranges that cover all but boundedly many k of the sums at n to n + `order`. On each of them, and
/// one step past its end, every critical form keeps its sign.
pub fn between(range: &Range, critical: &[Linear], order: i64) -> Result<Vec<(String, String)>> {
    let (Some(Enclosure { high: low, .. }), Some(Enclosure { low: high, .. })) =
        (enclosure(&range.low), enclosure(&range.high))
    else {
        fail!(
            "the bounds {} and {} are not linear in n",
            brief(&range.low),
            brief(&range.high)
        )
    };
    let (first, last) = (low.slope("n"), high.slope("n"));
    require!(
        first < last,
        "the sum from {} to {} does not grow with n",
        brief(&range.low),
        brief(&range.high)
    );
    // For each slope of a line k = slope*n + offset: the offsets at which a range must end, and may
    // start again.
    let mut lines = BTreeMap::<Rational, (Rational, Rational)>::new();
    let mut avoid = |slope: Rational, end: Rational, start: Rational| {
        let slack = Rational::from(u8::from(!number::is_integer(&slope)));
        let (end, start) = (
            Rational::from(end.floor()) - &slack,
            Rational::from(start.ceiling()) + slack,
        );
        let own = lines.entry(slope).or_insert((end.clone(), start.clone()));
        *own = (end.min(own.0.clone()), start.max(own.1.clone()));
    };
    for (bound, slope) in [(&low, &first), (&high, &last)] {
        for offset in [0, order].map(|shift| &bound.constant + slope * Rational::from(shift)) {
            avoid(slope.clone(), offset.clone(), offset);
        }
    }
    // A form with a parameter is never an integer, so it has no sign that matters.
    for form in critical.iter().filter(|form| form.parameters.is_empty()) {
        let Some(step) = form.slopes.get(&range.variable) else {
            continue;
        };
        let (line, offset) = (-form.slope("n") / step, -&form.constant / step);
        if first <= line && line <= last {
            avoid(
                line,
                &offset - Rational::from(2),
                offset + Rational::from(1),
            );
        }
    }
    let lines: Vec<_> = lines.into_iter().collect();
    Ok(lines
        .windows(2)
        .map(|pair| {
            (
                on_line(&pair[0].0, pair[0].1.1.clone()),
                on_line(&pair[1].0, pair[1].1.0.clone()),
            )
        })
        .collect())
}
