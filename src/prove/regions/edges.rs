//! Recurrences for the edges of a region. An edge of a table may follow from the row before it, and
//! can then be shown only together with the inside.

use super::goal::{Goal, further_conditions, putting, written};
use super::recurrence::{Move, Search, Wanted, moves_within};
use super::shape;
use super::signs::Signs;
use super::wholes::{Cited, TableRules};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::certificate::Edge;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::rules::region_induction::descends;
use crate::prove::prover::{Prover, texts};

/// A thin part with more slices than this is left to other ways.
const MOST_SLICES: usize = 4;

/// The recurrences of one induction.
pub struct Edges<'a> {
    pub goal: &'a Goal,
    pub variable: &'a str,
    pub cited: &'a Cited,
    /// The moves of each recurrence so far, the main one first.
    pub moves: Vec<Vec<Move>>,
    pub found: Vec<Edge>,
}

impl Edges<'_> {
    /// Finds recurrences for what it can of these parts, and returns the rest.
    pub fn reach(
        &mut self,
        prover: &mut Prover,
        parts: Vec<Polyhedron>,
    ) -> Result<Vec<Polyhedron>> {
        let mut rest = vec![];
        for part in parts {
            let slices = shape::slices(&shape::pruned(&part)?)?.into_iter().flatten();
            let mut unreached = vec![part.clone()];
            for form in slices.take(MOST_SLICES) {
                if let Some(reached) =
                    prover.attempt(|prover| self.on_face(prover, &part, &form))?
                {
                    let parts = unreached.iter().map(|part| part.without(&reached));
                    unreached = parts.collect::<Result<Vec<_>>>()?.concat();
                }
            }
            rest.extend(unreached);
        }
        Ok(rest)
    }

    /// The moves by at most one step that go back in the variable, or else in the next that moves.
    fn earlier_moves(&self) -> Vec<Move> {
        let others = self
            .goal
            .region
            .variables
            .iter()
            .filter(|name| *name != self.variable);
        let names = Vec::from_iter(
            [self.variable]
                .into_iter()
                .chain(others.map(String::as_str)),
        );
        let centred = |by: Move| {
            let step = |name: &&str| {
                by.iter()
                    .find(|step| step.0 == *name)
                    .map_or(0, |step| step.1)
                    - 1
            };
            let steps = names.iter().map(|name| (name.to_string(), step(name)));
            Move::from_iter(steps.filter(|step| step.1 != 0))
        };
        let cube = moves_within(&Vec::from_iter(names.iter().map(|name| (*name, 2))));
        let mut moves = Vec::from_iter(
            cube.into_iter()
                .map(centred)
                .take_while(|by| !by.is_empty()),
        );
        moves.sort_by_key(Vec::len);
        moves
    }

    /// A recurrence for those points of a part where the form is zero. Returns what it reaches.
    fn on_face(
        &mut self,
        prover: &mut Prover,
        part: &Polyhedron,
        form: &Linear,
    ) -> Result<Polyhedron> {
        let region = &self.goal.region;
        let is_unit = |(name, slope): &(&String, &malachite::Rational)| {
            *name != self.variable && slope.numerator_ref() == &1u32
        };
        let Some((name, slope)) = form.slopes.iter().find(is_unit) else {
            fail!("the face is no edge along {}", self.variable)
        };
        let value = Linear::variable(name).add(-slope, form);
        let face = putting(name, value.clone());
        let mut on = Polyhedron {
            variables: part.variables.clone(),
            constraints: part
                .constraints
                .iter()
                .map(|form| face.apply(form))
                .collect(),
        };
        on.variables.remove(name);
        require!(shape::is_wide(&on)?, "the edge is short");
        let search = Search {
            expr: &self.goal.equation.difference(),
            region,
            on: &on,
            face: &face,
            cited: self.cited,
            tables: TableRules::Clauses,
            wanted: Wanted::Last,
        };
        let mut moves = vec![];
        for by in self.earlier_moves().into_iter().chain([Move::new()]) {
            if (Signs { on: on.clone() }).nearly_lies_in(region, &search.values(&by))? {
                moves.push(by);
            }
        }
        let mut found = search.first(prover, &[moves])?.without_zeros();
        require!(found.moves.len() > 1, "the edge needs no induction");
        let all = [self.moves.clone(), vec![found.moves.clone()]].concat();
        require!(
            descends(region, &all)?,
            "the recurrences have no order in common"
        );
        found.on.avoid_zeros(
            &prover.context.sequences,
            &found.operator[found.moves.len() - 1],
        )?;

        let sides = [form.clone(), form.times(-1)];
        let reached =
            shape::pruned(&region.with(found.on.on.constraints.into_iter().chain(sides)))?;
        self.found.push(Edge {
            on: further_conditions(&reached, region)?,
            with: vec![(name.clone(), written(&value).to_string())],
            recurrence: texts(&found.operator, "n"),
            moves: found.moves,
            solving: found.solving,
        });
        self.moves = all;
        Ok(reached)
    }
}
