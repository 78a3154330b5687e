//! Makes a `given` explicit: writes the range of each clause, and declares each definition.

use std::collections::BTreeSet;

pub use super::order::Coupling;
use super::order::{Member, Pending};
pub use super::ranges::{Reading, Starts, unless_zero};
use super::tables::{self, Extent};
use crate::checker::fault::{Cause, Result, require};
use crate::checker::language::certificate::{Declaration, DeclaredShape, Group};
use crate::checker::language::statement::Equation;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rules::definitions::{self, Clauses};
use crate::checker::rules::shapes;

/// Clauses as the checker takes them.
#[derive(Clone, Default)]
pub struct Given {
    pub clauses: Vec<Equation>,
    pub definitions: Vec<Group>,
}

impl Given {
    /// For the given of a statement, with the starts of its sequences. A term in an empty sum puts
    /// off a start only if the given could not be evaluated otherwise.
    pub fn of_statement(
        clauses: &[Equation],
        wanted: &BTreeSet<String>,
        coupling: Coupling,
    ) -> Result<(Given, Starts)> {
        let infer = |reading| {
            let mut starts = Starts::default();
            let given = Given::infer(clauses, wanted, &mut starts, (reading, coupling))?;
            Result::Ok((given, starts))
        };
        let early = infer(Reading::Used)?;
        let has_sums = |clause: &Equation| {
            !clause.left.bound_names().is_empty() || !clause.right.bound_names().is_empty()
        };
        if clauses.iter().any(has_sums)
            && let Ok(late) = infer(Reading::Written)
            && late.0.clauses != early.0.clauses
            && early
                .0
                .sequences()
                .is_err_and(|fault| fault.cause == Cause::Invalid)
        {
            return Ok(late);
        }
        Ok(early)
    }

    pub fn sequences(&self) -> Result<Sequences> {
        let mut sequences = Sequences::default();
        definitions::define(&mut sequences, &self.clauses, &self.definitions)?;
        Ok(sequences)
    }

    /// `starts` has the sequences that are defined already, and gains the new ones. `wanted` are
    /// the sequences that anything else names: e is declared only where it is used.
    pub fn infer(
        clauses: &[Equation],
        wanted: &BTreeSet<String>,
        starts: &mut Starts,
        (reading, coupling): (Reading, Coupling),
    ) -> Result<Given> {
        let sorted = Clauses::sort(clauses)?;
        let is_e_used = wanted.contains("e")
            || sorted
                .defining
                .values()
                .any(|clause| clause.sequences().contains("e"));
        let given = Given {
            clauses: clauses.to_vec(),
            definitions: vec![],
        };
        let mut inference = Inference {
            given,
            sorted: &sorted,
            starts,
            reading,
            is_e_used,
        };

        inference.link();
        // A list that only tables use comes before them.
        let (tables, others): (Vec<&Equation>, Vec<&Equation>) = sorted
            .defining
            .values()
            .partition(|clause| clause.left.as_entry().is_some());
        let is_in = |clauses: &[&Equation], name: &str| {
            clauses
                .iter()
                .any(|clause| clause.sequences().contains(name))
        };
        inference.declare_lists(|name| is_in(&tables, name) && !is_in(&others, name));
        let mut pending = Pending::new(&sorted.defining);
        while let Some(group) = pending.next_group(coupling, |name| {
            inference.starts.sequences.contains_key(name)
        })? {
            inference.declare(&group)?;
            inference.link();
        }
        inference.declare_lists(|_| true);
        Ok(inference.given)
    }
}

/// The sequences that loose clauses define, e among them, for a caller that only evaluates.
#[cfg(feature = "prover")]
pub fn sequences_of(clauses: &[Equation]) -> Result<Sequences> {
    let wanted = BTreeSet::from(["e".to_string()]);
    let (given, _) = Given::of_statement(clauses, &wanted, Coupling::Fewest)?;
    given.sequences()
}

struct Inference<'a> {
    given: Given,
    sorted: &'a Clauses<'a>,
    starts: &'a mut Starts,
    reading: Reading,
    is_e_used: bool,
}

impl Inference<'_> {
    fn add_alone(&mut self, name: &str, shape: DeclaredShape, start: i64) {
        self.starts.sequences.insert(name.to_string(), start);
        self.given.definitions.push(vec![Declaration {
            name: name.to_string(),
            shape,
            start,
        }]);
    }

    /// Declares those of the sequences that have only values so far.
    fn declare_lists(&mut self, is_due: impl Fn(&str) -> bool) {
        for (name, values) in &self.sorted.values {
            let is_new = !self.starts.sequences.contains_key(name) && is_due(name);
            if let Some(&start) = values.keys().next().filter(|_| is_new) {
                self.add_alone(name, DeclaredShape::List, start);
                self.link();
            }
        }
    }

    /// Either of a and e defines the other.
    fn link(&mut self) {
        match (
            self.starts.sequences.get("a"),
            self.starts.sequences.get("e"),
        ) {
            (Some(&start), None) if self.is_e_used && !self.starts.tables.contains_key("a") => {
                self.add_alone("e", DeclaredShape::Link, start.max(0))
            }
            (None, Some(_)) => self.add_alone("a", DeclaredShape::Link, 0),
            _ => {}
        }
    }

    fn first_value(&self, name: &str) -> Option<i64> {
        self.sorted.values.get(name)?.keys().next().copied()
    }

    fn write_range(&mut self, member: &Member, from: i64) {
        self.given.clauses[member.number - 1].from = member.clause.from.or(unless_zero(from));
    }

    fn declare(&mut self, group: &[Member]) -> Result<()> {
        match group {
            [member] if member.clause.left.as_entry().is_some() => self.declare_table(&member.name),
            [member] if member.clause.is_series() => {
                self.add_alone(&member.name, series_shape(member)?, 0);
                Ok(())
            }
            [member] if shapes::formula(&member.name, member.clause).is_ok() => {
                self.declare_formula(member)
            }
            _ => self.declare_recurrences(group),
        }
    }

    fn declare_table(&mut self, name: &str) -> Result<()> {
        let clauses = &tables::by_name(self.sorted.defining.values().copied())[name];
        let extent = Extent::of_table(clauses)?;
        self.add_alone(name, tables::shape(name, clauses, &extent)?, 0);
        self.starts.tables.insert(name.to_string(), extent);
        Ok(())
    }

    /// A formula starts with its range, or with a lower value.
    fn declare_formula(&mut self, member: &Member) -> Result<()> {
        let Member {
            name,
            number,
            clause,
        } = member;
        let from = match clause.from {
            Some(from) => from,
            None => self.starts.first_started(&clause.right, 0, self.reading)?,
        };
        self.write_range(member, from);
        let start = self.first_value(name).map_or(from, |first| first.min(from));
        self.add_alone(name, DeclaredShape::Formula { clause: *number }, start);
        Ok(())
    }

    /// Every start is settled before any range, since a range depends on the starts of all.
    fn declare_recurrences(&mut self, group: &[Member]) -> Result<()> {
        let mut declarations = vec![];
        let mut lowest_shifts = vec![];
        for Member {
            name,
            number,
            clause,
        } in group
        {
            let shifts = occurrences::shifts(&clause.difference(), name)?;
            let lowest = shifts.keys().next().copied().unwrap_or(0);
            let first_named = clause.from.map(|from| (from + lowest).max(0));
            let start = self
                .first_value(name)
                .into_iter()
                .chain(first_named)
                .min()
                .unwrap_or(0);
            self.starts.sequences.insert(name.clone(), start);
            let shape = DeclaredShape::Recurrence { clause: *number };
            declarations.push(Declaration {
                name: name.clone(),
                shape,
                start,
            });
            lowest_shifts.push(lowest);
        }
        for ((member, declaration), lowest) in group.iter().zip(&declarations).zip(lowest_shifts) {
            let from = self.recurrence_from(member, declaration.start, lowest)?;
            self.write_range(member, from);
        }
        self.given.definitions.push(declarations);
        Ok(())
    }

    /// With no range, a recurrence holds wherever its terms exist: from n = 0 on, or earlier if the
    /// sequence starts earlier.
    fn recurrence_from(&self, member: &Member, start: i64, lowest_shift: i64) -> Result<i64> {
        let Member { name, clause, .. } = member;
        let difference = clause.difference();
        let Some(from) = clause.from else {
            return self
                .starts
                .first_started(&difference, start.min(0), self.reading);
        };
        let needed = from + lowest_shift;
        require!(
            needed >= start || self.starts.first_started(&difference, from, self.reading)? == from,
            ValueMissing,
            "the definition of {name} leaves {name}({needed}) free: give its value"
        );
        Ok(from)
    }
}

/// The first shape that fits. If none does, the complaint is about the one that was likely meant.
fn series_shape(
    Member {
        name,
        number,
        clause,
    }: &Member,
) -> Result<DeclaredShape> {
    let number = *number;
    if shapes::series(name, clause).is_ok() {
        return Ok(DeclaredShape::Series { clause: number });
    }
    let has_derivative = occurrences::derivatives(&clause.difference(), name)?.len() > 1;
    let (likely, fit) = if has_derivative {
        (
            DeclaredShape::Ode { clause: number },
            shapes::ode(name, clause),
        )
    } else {
        (
            DeclaredShape::Root { clause: number },
            shapes::root(name, clause),
        )
    };
    if fit.is_err() && shapes::iteration(name, clause).is_ok() {
        return Ok(DeclaredShape::Iteration { clause: number });
    }
    Ok(likely)
}
