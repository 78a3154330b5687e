//! Completeness: a definition gives every term, and in only one way.
//!
//! That follows from its shape from some index on, and from evaluation below that index.

use crate::checker::arithmetic::series::Indicial;
use crate::checker::fault::{Cause, Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::definition::{Definition, Shape};
use crate::checker::meaning::domain::{ByName, Domain, Earlier};
use crate::checker::meaning::expansion::widen;
use crate::checker::meaning::region::Shown;
use crate::checker::meaning::sequences::{Sequences, Standing};
use crate::checker::meaning::solutions::expand_slopes;
use crate::checker::meaning::value::Terms;
use crate::checker::rules::tables;

/// Settles the standing of a group that has just been added. A doubt on one member is a doubt on
/// all. A term that is contradictory, left free or undefined is an error.
pub fn settle(sequences: &mut Sequences, group: &[&str]) -> Result<()> {
    let standings = match forced_from_each(sequences, group) {
        Ok(indices) => indices
            .into_iter()
            .map(|forced_from| Standing::Complete { forced_from })
            .collect(),
        Err(doubt) if doubt.cause == Cause::Unsettled => vec![Standing::Open(doubt); group.len()],
        Err(fault) => return Err(fault),
    };
    for (name, standing) in group.iter().zip(standings) {
        sequences.set_standing(name, standing)?;
    }
    // Computing a term compares it with the value that is given for it.
    for name in group {
        for &index in sequences.definition(name)?.initial.keys() {
            sequences.term(name, index)?;
        }
    }
    Ok(())
}

fn forced_from_each(sequences: &Sequences, group: &[&str]) -> Result<Vec<i64>> {
    let mut indices = vec![];
    let places: ByName = group.iter().map(|name| name.to_string()).zip(0..).collect();
    for name in group {
        let definition = sequences.definition(name)?;
        let forced_from = forced_from(sequences, name, &places)?;
        for index in definition.start..forced_from {
            sequences.term(name, index)?;
        }
        require_complete_sources(sequences, &places, definition)?;
        indices.push(forced_from);
    }
    Ok(indices)
}

/// The index from which the shape of a member's clause forces each term.
fn forced_from(sequences: &Sequences, name: &str, places: &ByName) -> Result<i64> {
    let definition = sequences.definition(name)?;
    match &definition.shape {
        Shape::Formula(formula) => Ok(Domain::new(sequences)
            .defined_from(formula)?
            .max(definition.from())),
        Shape::Recurrence { shift, slope, rest } => {
            let earlier = Earlier {
                places,
                place: places[name],
                shift: *shift,
            };
            let domain = Domain::new(sequences).in_induction(earlier);
            let defined_from = domain.defined_from(slope)?.max(domain.defined_from(rest)?);
            let Shown::From(solvable_from) = domain.nonzero(slope)? else {
                fail!(
                    Unsettled,
                    "no rule shows that the recurrence for {name} can always be solved"
                )
            };
            Ok(definition.from().max(defined_from).max(solvable_from) + shift)
        }
        Shape::Ode { slopes, .. } => {
            let indicial = widen(0, |width| {
                Indicial::of(&expand_slopes(sequences, slopes, width)?)
            })?;
            Ok(indicial.polynomial.past_roots()?.max(1))
        }
        // Computing the first term tests every hypothesis.
        Shape::Explicit(_) | Shape::Root(_) => Ok(1),
        Shape::Iterated { .. } => {
            // The given values are tested when the next term is computed.
            let last_given = definition.initial.keys().next_back();
            sequences.term(name, last_given.map_or(0, |last| last + 1))?;
            let series = Expr::series_of(name);
            fail!(
                Unsettled,
                "no rule shows that the equation for {series} has a solution"
            )
        }
        Shape::Table(table) => tables::require_complete(sequences, table).map(|()| 0),
        Shape::Listed => {
            let mut expected = (definition.start..).zip(definition.initial.keys());
            match expected.find(|(index, listed)| index != *listed) {
                Some((gap, _)) => {
                    fail!(
                        ValueMissing,
                        "the list of terms leaves {name}({gap}) free: give its value"
                    )
                }
                None => fail!(Unsettled, "{name} is only a list of terms"),
            }
        }
    }
}

/// A sequence is complete only if those that its clause takes from earlier groups are.
fn require_complete_sources(
    sequences: &Sequences,
    group: &ByName,
    definition: &Definition,
) -> Result<()> {
    let sources = definition.sources().into_iter();
    for source in sources.filter(|source| !group.contains_key(source)) {
        sequences.require_complete(&source)?;
    }
    Ok(())
}
