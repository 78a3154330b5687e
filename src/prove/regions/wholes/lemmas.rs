//! What a table's clauses do not say, but its first rows suggest, and induction then shows: where
//! it is zero, and which recurrences it obeys.

use std::collections::BTreeMap;

use super::guessed::{self, Guess};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::tables::{Clause, Table};
use crate::checker::meaning::value::Terms;
use crate::prove::prover::Prover;
use crate::prove::regions::goal::{Goal, inequalities};
use crate::prove::regions::shape;
use crate::prove::regions::signs::Signs;

/// How many rows are looked at, and how far to each side.
const ROWS: i64 = 7;
const COLUMNS: std::ops::RangeInclusive<i64> = -8..=24;

#[derive(Clone)]
enum Lemma {
    /// It is being shown, or could not be.
    Unavailable,
    Shown(String),
}

#[derive(Clone, Default)]
pub struct Lemmas {
    zero_regions: BTreeMap<String, Vec<Polyhedron>>,
    /// The steps that show each table's recurrences, the one that lowers the row first.
    recurrences: BTreeMap<String, Vec<String>>,
    /// By their statements.
    lemmas: BTreeMap<String, Lemma>,
}

impl Prover {
    /// The parts of a table, to either side of a line, in which it seems to be zero.
    pub(super) fn zero_regions(&mut self, table: &Table) -> Result<Vec<Polyhedron>> {
        if let Some(regions) = self.knowledge.lemmas.zero_regions.get(&table.name) {
            return Ok(regions.clone());
        }
        let regions = self
            .attempt(|prover| prover.seeming_zeros(table))?
            .unwrap_or_default();
        let known = &mut self.knowledge.lemmas.zero_regions;
        known.insert(table.name.clone(), regions.clone());
        Ok(regions)
    }

    fn seeming_zeros(&self, table: &Table) -> Result<Vec<Polyhedron>> {
        let [n, k] = table
            .letters
            .each_ref()
            .map(|letter| Linear::variable(letter));
        let first = shape::least(&table.domain, &n)?.unwrap_or(0);
        let mut nonzero = vec![];
        for row in first..first + ROWS {
            for column in COLUMNS {
                let point = [
                    (table.letters[0].as_str(), row),
                    (table.letters[1].as_str(), column),
                ];
                let sequences = &self.context.sequences;
                if table.domain.contains(&point)
                    && !sequences.entry(&table.name, [row, column])?.is_zero()
                {
                    nonzero.push((row, column));
                }
            }
        }
        let mut regions = vec![];
        for (side, limit) in [(1, *COLUMNS.end()), (-1, *COLUMNS.start())] {
            let farthest = |row| {
                nonzero
                    .iter()
                    .filter(|at| at.0 == row)
                    .map(|at| side * at.1)
                    .max()
            };
            let (Some(earlier), Some(last)) =
                (farthest(first + ROWS - 3), farthest(first + ROWS - 1))
            else {
                continue;
            };
            // Twice the distance from the line that the edge follows.
            let rise = last - earlier;
            let distance = nonzero
                .iter()
                .map(|(row, column)| 2 * side * column - rise * row)
                .max();
            let beyond = k
                .times(2 * side)
                .add(-rise, &n)
                .plus(-distance.unwrap_or(0) - 1);
            let region = shape::pruned(&table.domain.with([beyond]))?;
            let mut clauses = table
                .clauses
                .iter()
                .filter(|clause| clause.equation.right.is_zero());
            let is_stated = clauses.any(|clause| region.lies_in(&clause.region) == Ok(true));
            if last < side * limit && shape::is_wide(&region)? && !is_stated {
                regions.push(region);
            }
        }
        Ok(regions)
    }

    pub(super) fn zero_lemma(
        &mut self,
        table: &Table,
        region: &Polyhedron,
    ) -> Result<Option<String>> {
        let entry = table.clauses[0].equation.left.clone();
        self.lemma(&Equation::new(entry, Expr::constant(0)), region)
    }

    pub(super) fn table_recurrences(&self, name: &str) -> Vec<String> {
        let known = self.knowledge.lemmas.recurrences.get(name);
        known.cloned().unwrap_or_default()
    }

    /// Whether the table is shown to obey a recurrence within a row, and one between rows.
    pub(in crate::prove::regions) fn find_table_recurrences(&mut self, name: &str) -> Result<bool> {
        if !self.knowledge.lemmas.recurrences.contains_key(name) {
            self.knowledge
                .lemmas
                .recurrences
                .insert(name.to_string(), vec![]);
            let table = self.context.sequences.table(name)?.clone();
            let shown = self.attempt(|prover| {
                let guesses = guessed::recurrences(prover, &table)?;
                guesses
                    .iter()
                    .map(|guess| prover.solvable_lemma(&table, guess))
                    .collect()
            })?;
            self.knowledge
                .lemmas
                .recurrences
                .insert(name.to_string(), shown.unwrap_or_default());
        }
        Ok(!self.table_recurrences(name).is_empty())
    }

    /// Shows a recurrence, and restates it for a part on which it can be solved.
    fn solvable_lemma(&mut self, table: &Table, guess: &Guess) -> Result<String> {
        let whole = Goal::stated(&guess.equation, &inequalities(&guess.region))?;
        let citation = self.show_lemma(&whole)?;
        let mut signs = Signs {
            on: guess.region.clone(),
        };
        // Of the two sides of a line, the one to keep is that on which the table is not given.
        let recurs = |clause: &&Clause| clause.equation.right.sequences().contains(&table.name);
        for form in table
            .clauses
            .iter()
            .find(recurs)
            .iter()
            .flat_map(|clause| &clause.region.constraints)
        {
            signs.require(&form.plus(1))?;
        }
        signs.avoid_zeros(&self.context.sequences, &guess.leading)?;
        let part = whole.on(&signs.on)?;
        self.joined(&part, &[whole.piece(citation)])
    }

    fn lemma(&mut self, equation: &Equation, region: &Polyhedron) -> Result<Option<String>> {
        let goal = Goal::stated(equation, &inequalities(region))?;
        let statement = goal.to_string();
        match self.knowledge.lemmas.lemmas.get(&statement) {
            Some(Lemma::Shown(citation)) => return Ok(Some(citation.clone())),
            Some(Lemma::Unavailable) => return Ok(None),
            None => self
                .knowledge
                .lemmas
                .lemmas
                .insert(statement.clone(), Lemma::Unavailable),
        };
        let citation = self.attempt(|prover| prover.show_lemma(&goal))?;
        if let Some(citation) = &citation {
            self.knowledge
                .lemmas
                .lemmas
                .insert(statement, Lemma::Shown(citation.clone()));
        }
        Ok(citation)
    }
}
