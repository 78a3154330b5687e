//! Induction on a region: a recurrence for the difference of the sides reaches a wide part, and
//! the rest is covered.

use super::edges::Edges;
use super::goal::{Goal, Piece, further_conditions, inequalities};
use super::recurrence::{Recurrence, moves_within};
use super::shape;
use super::{Outcome, Stop};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, require};
use crate::checker::language::certificate::{Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::rules::region_induction::image;
use crate::prove::prover::{Citations, Prover, texts};
use crate::prove::sequences::recurrence_equation;

impl Prover {
    pub(super) fn by_induction(&mut self, goal: &Goal, variable: &str) -> Outcome<Vec<Piece>> {
        let difference = goal.equation.difference();
        let cited = self.cited_for(&difference, Citations::new())?;
        let mut found = self.recurrence_on(&difference, &goal.region, variable, &cited)?;
        let last = found.operator.len() - 1;
        found
            .on
            .avoid_zeros(&self.context.sequences, &found.operator[last])?;
        let on = shape::pruned(&found.on.on)?;
        let unreached = goal.region.without(&image(&on, &found.moves[last]))?;
        let is_along_variable = found.moves == moves_within(&[(variable, last as i64)]);
        let Recurrence {
            operator,
            moves,
            solving,
            ..
        } = if is_along_variable {
            found
        } else {
            found.without_zeros()
        };
        let mut edges = Edges {
            goal,
            variable,
            cited: &cited,
            moves: vec![moves.clone()],
            found: vec![],
        };
        let unreached = if is_along_variable {
            unreached
        } else {
            edges.reach(self, unreached)?
        };
        let edges = edges.found;
        let pieces = self.cover_parts(goal, &unreached)?;
        let cases = pieces.iter().map(|piece| piece.case(&goal.region));
        let citation = self.add(Step::RegionInduction {
            shows: goal.to_string(),
            variable: variable.to_string(),
            recurrence: texts(&operator, "n"),
            moves: if is_along_variable { vec![] } else { moves },
            edges,
            on: further_conditions(&on, &goal.region)?,
            using: cited.using,
            solving,
            cases: cases.collect::<Result<_>>()?,
        })?;
        Ok(vec![goal.piece(citation)])
    }

    /// Shows the claim, which is about n alone, as an equation on a region. There its sums and
    /// entries can cancel, though none of them obeys a recurrence.
    pub fn show_jointly(&mut self, claim: &Equation) -> Result<()> {
        let sequences = &self.context.sequences;
        let has_table = sequences
            .definitions()
            .any(|(name, _)| sequences.table(name).is_ok());
        let has_sums = claim.difference().outer_sums().len() > 1;
        require!(
            has_table || has_sums,
            "the claim has nothing that could cancel"
        );
        let ray = Polyhedron::ray(Scope::start_of_terms(claim.from));
        let sides = Equation::new(claim.left.clone(), claim.right.clone());
        let goal = Goal::stated(&sides, &inequalities(&ray))?;
        let pieces = self.by_induction(&goal, "n").map_err(Stop::into_fault)?;
        let cases = pieces.iter().map(|piece| piece.case(&ray));
        let step = Step::Cases {
            shows: claim.to_string(),
            cases: cases.collect::<Result<_>>()?,
        };
        self.add(step).map(drop)
    }

    /// A recurrence for a sequence whose formula has sums within sums, or entries of tables.
    pub fn nested_recurrence(&mut self, name: &str, formula: &Expr) -> Result<String> {
        let cited = self.cited_for(formula, vec![name.to_string()])?;
        let first = self.context.sequences.definition(name)?.from();
        let ray = Polyhedron::ray(first);
        let found = self.recurrence_on(&Expr::term_of(name), &ray, "n", &cited)?;
        let from = shape::least(&found.on.on, &Linear::variable("n"))?.unwrap_or(first);
        let shows = recurrence_equation(name, &found.operator, from)?.to_string();
        self.by_rewriting(shows, "n", cited.using, found.solving)
    }

    /// Adds the induction of order 0, which only rewrites the two sides. `variable` is any of the
    /// region's.
    pub(super) fn by_rewriting(
        &mut self,
        shows: String,
        variable: &str,
        using: Citations,
        solving: Vec<Instance>,
    ) -> Result<String> {
        self.add(Step::RegionInduction {
            shows,
            variable: variable.to_string(),
            recurrence: vec!["1".into()],
            moves: vec![],
            on: String::new(),
            using,
            solving,
            edges: vec![],
            cases: vec![],
        })
    }
}
