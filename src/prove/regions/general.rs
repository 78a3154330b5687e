//! Shows an equation by way of a more general one, which may need fewer cases.

use super::cover::GLANCE;
use super::goal::{Goal, Piece, putting};
use super::{FIRST_LOOK, Stop, shape};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, fail, require};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::prove::prover::Prover;

/// A region with no more slices than this is not worth widening.
const FEW_SLICES: usize = 12;

impl Prover {
    /// Shows the equation without the bounds that make its region thin, which it may not need.
    pub(super) fn on_wider_region(&mut self, goal: &Goal) -> Result<Vec<Piece>> {
        let has_many_slices =
            shape::slices(&goal.region)?.is_some_and(|mut slices| slices.nth(FEW_SLICES).is_some());
        require!(
            has_many_slices,
            "the region is wide already, or is quick to slice"
        );
        let mut region = Polyhedron {
            constraints: vec![],
            ..goal.region.clone()
        };
        let mut constraints = goal.region.constraints.clone();
        constraints.sort_by_key(|form| form.slopes.values().any(|slope| *slope < 0u32));
        for form in constraints {
            let narrower = region.with([form]);
            if shape::is_wide(&narrower)? {
                region = narrower;
            }
        }
        self.cover_more_general(&goal.on(&region)?)
    }

    /// A recurrence of a table reaches the edge of a region from the entries beyond it. So it helps
    /// if the equation holds for those too.
    pub(super) fn past_the_edges(&mut self, goal: &Goal) -> Result<Vec<Piece>> {
        let difference = goal.equation.difference();
        let has_entry = difference
            .nodes()
            .iter()
            .any(|node| node.as_entry().is_some());
        require!(has_entry, "the equation has no table");
        let mut region = goal.region.clone();
        for position in 0..region.constraints.len() {
            let mut wider = region.clone();
            wider.constraints[position] = region.constraints[position].plus(1);
            let is_slanted = wider.constraints[position].slopes.len() > 1;
            let is_defined = Domain::on(&self.context.sequences, &wider)
                .defined_from(&difference)
                .is_ok();
            if is_slanted && is_defined && self.glance(&goal.on(&wider)?, FIRST_LOOK).is_ok() {
                region = wider;
            }
        }
        require!(region != goal.region, "the equation holds past no edge");
        self.cover_more_general(&goal.on(&region)?)
    }

    /// That a more general equation fails says nothing about the one that is wanted.
    pub(super) fn cover_more_general(&mut self, general: &Goal) -> Result<Vec<Piece>> {
        let outcome = self
            .glance(general, GLANCE)
            .and_then(|()| self.cover(general));
        outcome.map_err(Stop::into_fault)
    }

    /// Shows the equation with parameters for those variables that can be any number. That needs no
    /// cases for their signs.
    pub(super) fn in_general(&mut self, goal: &Goal) -> Result<Vec<Piece>> {
        let sequences = &self.context.sequences;
        for name in goal.equation.sequences() {
            if sequences.definition(&name)?.has_parameters {
                fail!("{name} has parameters of its own");
            }
        }
        Domain::on(sequences, &goal.region).defined_from(&goal.equation.difference())?;
        let mut general = goal.clone();
        let mut values = Substitution::default();
        for name in &goal.region.variables {
            let letter = self.parameter_for(name, &general);
            let wider = freed(&general, name, &letter)?;
            let domain = Domain::on(sequences, &wider.region);
            if domain.defined_from(&wider.equation.difference()).is_ok() {
                values.parameters.insert(letter, Linear::variable(name));
                general = wider;
            }
        }
        if values.parameters.is_empty() {
            fail!("each variable has to be an integer");
        }
        let mut pieces = self.cover_more_general(&general)?;
        let parameters = general.equation.parameters();
        values
            .parameters
            .retain(|letter, _| parameters.contains(letter));
        for piece in &mut pieces {
            piece.values.parameters.extend(values.parameters.clone());
        }
        Ok(pieces)
    }

    /// The variable's own name, unless that is n, which no parameter can have.
    fn parameter_for(&self, name: &str, goal: &Goal) -> String {
        if name != "n" {
            return name.to_string();
        }
        let difference = goal.equation.difference();
        let taken = [difference.parameters(), difference.bound_names()];
        let is_free = |letter: &String| {
            let mut names = taken
                .iter()
                .chain([&goal.region.variables, &self.context.parameters]);
            !names.any(|names| names.contains(letter))
        };
        let letters = ["r", "s", "t", "z"].map(String::from).into_iter();
        let mut letters = letters.chain((1..).map(|number| format!("r{number}")));
        letters.find(is_free).unwrap_or_default()
    }
}

/// The goal with a parameter for a variable, on a region that holds all the values of the others.
fn freed(goal: &Goal, name: &str, letter: &str) -> Result<Goal> {
    let mut region = goal.region.clone();
    region.variables.remove(name);
    region.constraints.retain(|form| form.slope(name) == 0u32);
    for other in &region.variables {
        let variable = Linear::variable(other);
        let least = shape::least(&goal.region, &variable)?;
        region
            .constraints
            .extend(least.map(|least| variable.plus(-least)));
    }
    goal.with(&putting(name, Linear::parameter(letter)), &region)
}
