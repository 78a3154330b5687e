//! What a theorem says of each sequence in its `given`.

use std::fmt::{self, Display, Formatter};

use serde::Serialize;

use crate::checker::fault::Result;
use crate::checker::language::certificate::{Declaration, DeclaredShape, Group};
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::sequences::{Sequences, Standing};
use crate::checker::meaning::tables::Table;

#[derive(Clone, Debug, Serialize)]
pub struct Sequence {
    pub name: String,
    /// One word for its shape.
    pub shape: &'static str,
    /// The index of its first term.
    pub start: i64,
    /// The last index of a list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last: Option<i64>,
    /// The entries that a table has.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entries: Option<String>,
    /// The place of its group in the order of definition, from 1. Coupled sequences share one.
    pub place: usize,
    /// Why the definition may have no solution, or several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub doubt: Option<String>,
    /// How it is defined, in words.
    #[serde(skip)]
    means: &'static str,
    /// Whether it is defined by a series that has a parameter.
    #[serde(skip)]
    pub(super) expands_in_parameters: bool,
    /// Whether its terms are solved for, from an equation that has a parameter.
    #[serde(skip)]
    pub(super) solves_in_parameters: bool,
}

pub fn describe(sequences: &Sequences, groups: &[Group]) -> Result<Vec<Sequence>> {
    let mut described = vec![];
    for (place, group) in (1..).zip(groups) {
        for Declaration {
            name,
            shape: declared,
            start,
        } in group
        {
            let (shape, means) = match declared {
                DeclaredShape::Formula { .. } => ("formula", "a formula"),
                DeclaredShape::Recurrence { .. } if group.len() > 1 => {
                    ("recurrence", "coupled recurrences")
                }
                DeclaredShape::Recurrence { .. } => ("recurrence", "a recurrence"),
                DeclaredShape::Series { .. } => ("series", "a formula for its series"),
                DeclaredShape::Root { .. } => ("root", "a polynomial equation for its series"),
                DeclaredShape::Ode { .. } => ("ode", "a linear differential equation"),
                DeclaredShape::Iteration { .. } => ("iteration", "an equation for its series"),
                DeclaredShape::List => ("list", "its values"),
                DeclaredShape::Link => ("link", "e(n) = a(n)/n!"),
                DeclaredShape::Table { .. } => ("table", "its clauses"),
            };
            let definition = sequences.definition(name)?;
            let is_solved_for = matches!(
                declared,
                DeclaredShape::Recurrence { .. }
                    | DeclaredShape::Root { .. }
                    | DeclaredShape::Ode { .. }
            );
            let last_value = definition.initial.keys().next_back();
            let last = last_value
                .copied()
                .filter(|_| *declared == DeclaredShape::List);
            // A list has no more terms than it shows, and a link has those of its partner.
            let can_be_doubted = !matches!(declared, DeclaredShape::List | DeclaredShape::Link);
            let doubt = match sequences.standing(name)? {
                Standing::Open(fault) if can_be_doubted => Some(fault.message),
                _ => None,
            };
            let entries = match (declared, &definition.shape) {
                (DeclaredShape::Table { on, .. }, Shape::Table(table)) => Some(entries(table, on)?),
                _ => None,
            };
            let (name, start) = (name.clone(), *start);
            described.push(Sequence {
                name,
                shape,
                start,
                last,
                entries,
                place,
                doubt,
                means,
                expands_in_parameters: definition.has_parameters && definition.is_by_series(),
                solves_in_parameters: definition.has_parameters && is_solved_for,
            });
        }
    }
    Ok(described)
}

fn entries(
    Table {
        name,
        letters: [row, column],
        ..
    }: &Table,
    on: &str,
) -> Result<String> {
    let entries = format!("{name}({row}, {column}) for all integers {row} and {column}");
    Ok(match &parse::inequalities(on)?[..] {
        [] => entries,
        inequalities => format!("{entries} with {}", joined(inequalities, ", ")),
    })
}

impl Display for Sequence {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Sequence {
            name, start, means, ..
        } = self;
        if let Some(entries) = &self.entries {
            return write!(f, "{name} is a table, with an entry {entries}");
        }
        match self.last {
            Some(last) => write!(f, "{name} is listed from {name}({start}) to {name}({last})"),
            None => write!(f, "{name} starts at {name}({start}), by {means}"),
        }
    }
}
