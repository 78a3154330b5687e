//! The integer points that satisfy some linear inequalities.

use std::collections::BTreeSet;

use crate::checker::arithmetic::elimination;
use crate::checker::arithmetic::linear::{self, Linear};
use crate::checker::arithmetic::symbol::Letter;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::statement::{Comparison, Inequality};
use crate::checker::limits::{self, nested};
use crate::checker::meaning::forms::linear_form;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polyhedron {
    pub variables: BTreeSet<String>,
    /// Forms with integer coefficients, each of which is at least 0.
    pub constraints: Vec<Linear>,
}

/// The form that is at least 0 at just those integer points where an integer form is not.
pub fn opposite(constraint: &Linear) -> Linear {
    constraint.times(-1).plus(-1)
}

impl Polyhedron {
    /// The variables are the names that the inequalities have.
    pub fn read(inequalities: &[Inequality]) -> Result<Polyhedron> {
        let mut polyhedron = Polyhedron {
            variables: BTreeSet::new(),
            constraints: vec![],
        };
        for inequality in inequalities {
            let difference = inequality.left.clone().minus(inequality.right.clone());
            let Some(form) = linear_form(&difference).filter(|form| form.parameters.is_empty())
            else {
                fail!(
                    "expected a linear inequality in integers, found {}",
                    brief(inequality)
                )
            };
            for variable in difference.free_names() {
                Letter::new(&variable)?;
                polyhedron.variables.insert(variable);
            }
            let count = polyhedron.variables.len() as u64;
            limits::within("the number of integer variables", count, limits::LETTERS)?;
            let form = form.times(form.denominator());
            polyhedron.constraints.extend(match inequality.comparison {
                Comparison::AtLeast => vec![form],
                Comparison::AtMost => vec![form.times(-1)],
                Comparison::Equal => vec![form.times(-1), form],
            });
        }
        polyhedron.kept()
    }

    /// The polyhedron, paid for as one of many.
    fn kept(self) -> Result<Polyhedron> {
        linear::keep(&self.constraints)?;
        Ok(self)
    }

    /// The points n >= `first`.
    pub fn ray(first: i64) -> Polyhedron {
        Polyhedron {
            variables: ["n".into()].into(),
            constraints: vec![Linear::variable("n").plus(-first)],
        }
    }

    /// For a point that gives each variable a value.
    pub fn contains(&self, point: &[(&str, i64)]) -> bool {
        self.constraints.iter().all(|constraint| {
            let moved = point
                .iter()
                .fold(constraint.clone(), |form, &(name, value)| {
                    form.shifted(name, value)
                });
            moved.constant >= 0u32
        })
    }

    /// The points that satisfy further inequalities, in the same variables.
    pub fn within(&self, inequalities: &[Inequality]) -> Result<Polyhedron> {
        let further = Polyhedron::read(inequalities)?;
        let unknown = further.variables.difference(&self.variables).next();
        require!(
            unknown.is_none(),
            "{} is no variable of the range",
            unknown.map_or("", |name| name)
        );
        self.with(further.constraints).kept()
    }

    pub fn with(&self, constraints: impl IntoIterator<Item = Linear>) -> Polyhedron {
        let own = self.constraints.iter().map(|constraint| constraint.plus(0));
        Polyhedron {
            variables: self.variables.clone(),
            constraints: own.chain(constraints).collect(),
        }
    }

    /// Each point with `variable` raised by `step`.
    pub fn moved(&self, variable: &str, step: i64) -> Polyhedron {
        let moved = |constraint: &Linear| constraint.shifted(variable, -step);
        let constraints = self.constraints.iter().map(moved).collect();
        Polyhedron {
            variables: self.variables.clone(),
            constraints,
        }
    }

    /// Whether it is shown to have no point.
    pub fn is_empty(&self) -> Result<bool> {
        elimination::is_empty(&self.constraints)
    }

    /// Whether an integer form is shown to be at least 0 at each point.
    pub fn implies(&self, form: &Linear) -> Result<bool> {
        Ok(form.is_integer() && self.with([opposite(form)]).is_empty()?)
    }

    pub fn lies_in(&self, other: &Polyhedron) -> Result<bool> {
        for constraint in &other.constraints {
            if !self.implies(constraint)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Parts that hold every point of this one that is not in the other: those that fail its first
    /// constraint, those that pass that and fail its second, and so on.
    pub fn without(&self, other: &Polyhedron) -> Result<Vec<Polyhedron>> {
        if self.with(other.constraints.iter().cloned()).is_empty()? {
            return Ok(vec![self.clone()]);
        }
        let mut parts = vec![];
        let mut passed = self.clone();
        for constraint in &other.constraints {
            let failing = passed.with([opposite(constraint)]);
            if !failing.is_empty()? {
                parts.push(failing.kept()?);
                passed.constraints.push(constraint.clone());
            }
        }
        Ok(parts)
    }

    /// A part that is not shown to lie in the union of the pieces, if there is one.
    pub fn uncovered(&self, pieces: &[Polyhedron]) -> Result<Option<Polyhedron>> {
        let mut unsettled = vec![(self.clone(), pieces)];
        while let Some((part, pieces)) = unsettled.pop() {
            match pieces {
                [] if part.is_empty()? => {}
                [] => return Ok(Some(part)),
                [first, others @ ..] => {
                    let rests = nested(|| part.without(first))?;
                    unsettled.extend(rests.into_iter().map(|rest| (rest, others)));
                }
            }
        }
        Ok(None)
    }
}
