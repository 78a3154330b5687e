//! From a telescoper to the steps that give a sum its recurrence.

use super::ranges;
use super::zeilberger::Telescoper;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::value::{self, NoSequences};
use crate::prove::prover::{Citations, Deferral, Prover, Use, merge};
use crate::prove::sequences::{recurrence_equation, recurrence_side, term};
use crate::symbolic::without_common_factor;
use crate::write::tidy::tidy;

/// A recurrence that holds at this many indices in a row is worth proving.
const TRIED_INDICES: i64 = 4;
/// So many first indices of a sum may well be exceptions.
const EARLY_INDICES: i64 = 3;
/// The ranges of a deferred step must all have begun within this many more.
const LATEST_BEGINNING: usize = 32;

fn step(
    combination: &str,
    antidifference: String,
    ranges: Vec<(String, String)>,
    using: Citations,
) -> Result<Step> {
    Ok(Step::Telescoping {
        combination: tidy(&parse::expression(combination)?).to_string(),
        antidifference,
        ranges,
        using,
        on: String::new(),
        solving: vec![],
    })
}

/// Whether the terms of an expression need no other facts, and no classes of n.
fn is_plain(expr: &Expr) -> bool {
    let needs_more = |node: &Expr| match node {
        Expr::Call(function, _) if function == "floor" => true,
        _ => node.as_term().is_some() || matches!(node, Expr::Sum(_) | Expr::Product(_)),
    };
    !expr.nodes().into_iter().any(needs_more)
}

/// An index from which the terms outside the ranges are typical ones. `None` unless they are plain,
/// in which case rewriting shows as a rule whether they cancel.
fn typical_from(range: &Range, ranges: &[(String, String)], start: i64) -> Option<i64> {
    let length = |(low, high): &(String, String)| {
        let (low, high) = (parse::expression(low).ok()?, parse::expression(high).ok()?);
        Some(high.minus(low))
    };
    let lengths: Vec<Expr> = ranges.iter().map(length).collect::<Option<_>>()?;
    let mut parts = [&range.low, &range.high, &range.body]
        .into_iter()
        .chain(&lengths);
    if !parts.all(is_plain) {
        return None;
    }
    let has_begun =
        |length, n| value::index(&NoSequences, length, &[("n", n)]).is_ok_and(|length| length >= 0);
    let mut indices = (start + EARLY_INDICES..).take(LATEST_BEGINNING);
    indices.find(|&n| lengths.iter().all(|length| has_begun(length, n)))
}

impl Prover {
    pub(super) fn telescope(
        &mut self,
        combination: String,
        antidifference: String,
        ranges: Vec<(String, String)>,
        using: Citations,
    ) -> Result<String> {
        self.add(step(&combination, antidifference, ranges, using)?)
    }

    pub(super) fn by_telescoping(
        &mut self,
        name: &str,
        range: &Range,
        found: Telescoper,
        formulas: Citations,
    ) -> Result<Citations> {
        let ranges = ranges::between(range, &found.critical, found.operator.len() as i64 - 1)?;
        let start = self.context.sequences.start(name)?;
        let may_defer = self.deferral == Deferral::Allowed(name.into());
        let deferrable_from = may_defer
            .then(|| typical_from(range, &ranges, start))
            .flatten();
        let left = recurrence_side(name, &found.operator).to_string();
        let telescoping = step(&left, found.antidifference, ranges, formulas)?;
        // The terms outside the ranges often cancel, and the recurrence is then simpler to use
        // without them.
        let homogeneous = recurrence_equation(name, &without_common_factor(&found.operator)?.1, 0)?;

        if let Some(from) = deferrable_from
            && let Some(equation) = self.if_likely(&homogeneous, from)
        {
            return Ok(vec![self.deferred(name, telescoping, equation)]);
        }

        let citation = self.add(telescoping)?;
        let from = self.context.cite(&citation)?.equation.from.unwrap_or(0);
        let mut citations = vec![citation];
        merge(&mut citations, self.cite_terms(&range.body, None)?);
        let Some(equation) = self.if_likely(&homogeneous, from) else {
            return Ok(citations);
        };
        let shown = self.attempt(|prover| {
            prover.remember(name, Use::Terms, citations.clone());
            prover.show_terms(&equation)
        })?;
        Ok(shown.map_or(citations, |citation| vec![citation]))
    }

    /// Adds a telescoping step and the closure that draws the equation from it, both unchecked.
    fn deferred(&mut self, name: &str, telescoping: Step, equation: Equation) -> String {
        self.deferral = Deferral::Made;
        // The step's fact is not worked out. Pruning needs to know only what it is about.
        let about = Equation::new(term(name, 0), term(name, 0));
        let closure = Step::Closure {
            shows: equation.to_string(),
            using: vec![self.record(telescoping, about)],
            period: 1,
        };
        self.record(closure, equation)
    }

    /// The equation with its earliest start, if it holds at the first few indices from this one.
    fn if_likely(&self, equation: &Equation, from: i64) -> Option<Equation> {
        let equation = equation.clone().starting_at(from);
        let holds = self.holds_below(&equation, from + TRIED_INDICES);
        (holds == Ok(true)).then(|| self.extend_down(equation))
    }
}
