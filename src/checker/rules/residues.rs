//! A sum is the total of its parts in the residue classes of its variable.

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::sequences::Sequences;

/// The theorem of residues, for the sequence `name` that is defined as a sum.
pub fn residues(sequences: &Sequences, name: &str, period: u32) -> Result<Equation> {
    sequences.require_complete(name)?;
    let definition = sequences.definition(name)?;
    let Shape::Formula(sum @ Expr::Sum(range)) = &definition.shape else {
        fail!("expected {} to be defined as a sum", brief(name))
    };
    require!(period >= 1, "expected a period of at least 1");
    sum.afford_copies(period as usize)?;
    let mut parts = vec![];
    for residue in 0..i64::from(period) {
        parts.push(part(range, period.into(), residue)?);
    }
    let whole = Equation::new(Expr::term_of(name), Expr::total(parts));
    Ok(whole.starting_at(definition.from()))
}

/// The terms at `period*k + residue`.
fn part(range: &Range, period: i64, residue: i64) -> Result<Expr> {
    let quotient = |bound: &Expr, offset| {
        let moved = bound.clone().shifted(offset);
        Expr::call("floor", moved.over(Expr::constant(period)))
    };
    let index = Expr::constant(period).times(Expr::name(&range.variable));
    let body = range
        .body
        .substitute(&range.variable, &index.shifted(residue))?;
    Ok(Expr::Sum(Box::new(Range {
        variable: range.variable.clone(),
        low: quotient(&range.low, period - 1 - residue),
        high: quotient(&range.high, -residue),
        body,
    })))
}
