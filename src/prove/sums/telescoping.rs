//! From a telescoper to the steps that give a sum its recurrence.

use super::ranges;
use super::zeilberger::Telescoper;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::prove::prover::{Care, Citations, Prover, Use, merge};
use crate::prove::sequences::{recurrence_equation, recurrence_side};
use crate::symbolic::without_common_factor;
use crate::write::tidy::tidy;

/// A recurrence that holds at this many indices in a row is worth proving.
const TRIED_INDICES: i64 = 4;
/// So many first indices of a sum may well be exceptions.
const EARLY_INDICES: i64 = 3;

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

/// Whether the terms outside the ranges come from formulas that need no other facts, and no classes
/// of n. If such terms cancel, rewriting shows it as a rule.
fn has_plain_ends(range: &Range, ranges: &[(String, String)]) -> bool {
    let needs_more = |node: &Expr| match node {
        Expr::Call(function, _) if function == "floor" => true,
        _ => node.as_term().is_some() || matches!(node, Expr::Sum(_) | Expr::Product(_)),
    };
    let is_plain = |part: &Expr| !part.nodes().into_iter().any(needs_more);
    let is_plain_end = |end: &String| parse::expression(end).is_ok_and(|end| is_plain(&end));
    let mut ends = ranges.iter().flat_map(|(low, high)| [low, high]);
    [&range.low, &range.high, &range.body]
        .into_iter()
        .all(is_plain)
        && ends.all(is_plain_end)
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
        let may_defer = self.care != Care::ChecksAll && has_plain_ends(range, &ranges);
        let left = recurrence_side(name, &found.operator).to_string();
        let telescoping = step(&left, found.antidifference, ranges, formulas)?;
        // The terms outside the ranges often cancel, and the recurrence is then simpler to use
        // without them.
        let homogeneous = recurrence_equation(name, &without_common_factor(&found.operator)?.1, 0)?;

        let past_early = self.context.sequences.start(name)? + EARLY_INDICES;
        if may_defer && let Some(equation) = self.if_likely(&homogeneous, past_early) {
            let closure = Step::Closure {
                shows: equation.to_string(),
                using: vec![self.defer(telescoping)],
                period: 1,
            };
            return Ok(vec![self.record(closure, equation)]);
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

    /// The equation with its earliest start, if it holds at the first few indices from this one.
    fn if_likely(&self, equation: &Equation, from: i64) -> Option<Equation> {
        let equation = equation.clone().starting_at(from);
        let holds = self.holds_below(&equation, from + TRIED_INDICES);
        (holds == Ok(true)).then(|| self.extend_down(equation))
    }
}
