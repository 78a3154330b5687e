//! An equation on a region, the pieces that show it, and changes of its variables.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use malachite::Rational;

use super::{Outcome, Stop, shape};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Case;
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::prove::letters::Point;
use crate::prove::prover::stated;
use crate::write::linear::{Order, linear};

#[derive(Clone)]
pub struct Goal {
    pub equation: Equation,
    pub region: Polyhedron,
    /// The region as it is written.
    inequalities: Vec<Inequality>,
    /// The equation is always made from this one, by these values. Made by way of another, it could
    /// lose a product that has become linear, and be no instance for the checker.
    source: Rc<Equation>,
    values: Substitution,
}

/// Where the constraints hold, a goal is the cited fact with these values for its letters.
pub struct Piece {
    pub constraints: Vec<Linear>,
    pub of: String,
    pub values: Substitution,
}

/// Other variables for a goal, or for one face of it.
pub struct Change {
    /// The old variables that differ, in terms of the new ones.
    pub old: Substitution,
    /// The new variables that differ, in terms of the old ones.
    pub new: Substitution,
    /// A form that is zero on the face, if the change loses a variable.
    pub face: Option<Linear>,
}

pub fn written(form: &Linear) -> Expr {
    linear(form, Order::PositiveFirst)
}

/// The values as a step writes them, which leaves out each variable that stands for itself.
pub fn written_values(values: &Substitution) -> Vec<(String, String)> {
    let integers = values.integers.iter();
    let moved = integers.filter(|(name, value)| **value != Linear::variable(name));
    let pair = |(name, value): (&String, &Linear)| (name.clone(), written(value).to_string());
    moved.chain(&values.parameters).map(pair).collect()
}

pub fn putting(variable: &str, value: Linear) -> Substitution {
    Substitution {
        integers: [(variable.to_string(), value)].into(),
        ..Substitution::default()
    }
}

/// Only linear forms are rewritten, so the checker sees an instance of the same expression.
pub fn substituted(expr: &Expr, values: &Substitution) -> Result<Expr> {
    if !values.integers.keys().any(|name| expr.mentions(name)) {
        return Ok(expr.clone());
    }
    match linear_form(expr) {
        Some(form) => Ok(written(&values.apply(&form))),
        None => expr.try_map(|child| substituted(child, values)),
    }
}

/// `form >= 0`, with no minus sign before a variable.
fn inequality(form: &Linear, comparison: Comparison) -> Inequality {
    let mut added = shape::direction(form);
    added.slopes.retain(|_, slope| *slope > 0u32);
    if added.is_constant() && !form.is_constant() {
        let turned = if comparison == Comparison::Equal {
            comparison
        } else {
            Comparison::AtMost
        };
        return inequality(&form.times(-1), turned);
    }
    Inequality {
        left: written(&added),
        comparison,
        right: written(&added.minus(form)),
    }
}

fn conditions(constraints: &[Linear]) -> Vec<Inequality> {
    let mut conditions = vec![];
    for (position, form) in constraints.iter().enumerate() {
        match constraints
            .iter()
            .position(|other| *other == form.times(-1))
        {
            Some(other) if other < position => {}
            Some(_) => conditions.push(inequality(form, Comparison::Equal)),
            None => conditions.push(inequality(form, Comparison::AtLeast)),
        }
    }
    conditions
}

/// Inequalities that name each variable, and that no reader takes for a range of n alone.
pub fn inequalities(region: &Polyhedron) -> Vec<Inequality> {
    let mut inequalities = conditions(&region.constraints);
    for name in &region.variables {
        if region
            .constraints
            .iter()
            .all(|form| form.slope(name) == 0u32)
        {
            inequalities.push(Inequality {
                left: Expr::name(name),
                comparison: Comparison::Equal,
                right: Expr::name(name),
            });
        }
    }
    if let [only] = &mut inequalities[..]
        && only.comparison == Comparison::AtLeast
    {
        std::mem::swap(&mut only.left, &mut only.right);
        only.comparison = Comparison::AtMost;
    }
    inequalities
}

/// What a part of a region has to satisfy besides, as a step writes it.
pub fn further_conditions(part: &Polyhedron, whole: &Polyhedron) -> Result<String> {
    let mut constraints = shape::pruned(part)?.constraints;
    let all = constraints.clone();
    let is_half_of_equation = |form: &Linear| all.contains(&form.times(-1));
    constraints.retain(|form| is_half_of_equation(form) || !whole.constraints.contains(form));
    Ok(joined(&conditions(&constraints), ", "))
}

impl Goal {
    pub fn stated(equation: &Equation, inequalities: &[Inequality]) -> Result<Goal> {
        Ok(Goal {
            equation: equation.clone(),
            region: Polyhedron::read(inequalities)?,
            inequalities: inequalities.to_vec(),
            source: Rc::new(equation.clone()),
            values: Substitution::default(),
        })
    }

    /// The same equation on another region.
    pub fn on(&self, region: &Polyhedron) -> Result<Goal> {
        let region = shape::pruned(region)?;
        Ok(Goal {
            inequalities: inequalities(&region),
            region,
            ..self.clone()
        })
    }

    /// The equation with these values for its variables, on another region.
    pub fn with(&self, more: &Substitution, region: &Polyhedron) -> Result<Goal> {
        let mut values = Substitution::default();
        for name in self.source.difference().free_names() {
            let value = more.apply(&self.values.apply(&Linear::variable(&name)));
            if value != Linear::variable(&name) {
                values.integers.insert(name, value);
            }
        }
        let side = |side| substituted(side, &values);
        let equation = stated(&side(&self.source.left)?, &side(&self.source.right)?, None)?;
        Ok(Goal {
            equation,
            values,
            ..self.on(region)?
        })
    }

    pub fn changed(&self, change: &Change) -> Result<Goal> {
        let mut variables: BTreeSet<String> = self.region.variables.clone();
        variables.retain(|name| !change.old.integers.contains_key(name));
        variables.extend(change.new.integers.keys().cloned());
        let constraints = self
            .region
            .constraints
            .iter()
            .map(|form| change.old.apply(form));
        let region = Polyhedron {
            variables,
            constraints: constraints.collect(),
        };
        self.with(&change.old, &region)
    }

    /// The piece that a fact about this very goal shows.
    pub fn piece(&self, of: String) -> Piece {
        let itself = |name: &String| (name.clone(), Linear::variable(name));
        Piece {
            constraints: self.region.constraints.clone(),
            of,
            values: Substitution {
                integers: self.region.variables.iter().map(itself).collect(),
                ..Substitution::default()
            },
        }
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        Claim::OnRegion(self.equation.clone(), self.inequalities.clone()).fmt(f)
    }
}

impl Piece {
    pub fn case(&self, region: &Polyhedron) -> Result<Case> {
        Ok(Case {
            on: further_conditions(&region.with(self.constraints.iter().cloned()), region)?,
            of: self.of.clone(),
            with: written_values(&self.values),
        })
    }
}

impl Change {
    /// What was found for the changed goal, in the variables of the original.
    pub fn undone(&self, original: &Goal, outcome: Outcome<Vec<Piece>>) -> Outcome<Vec<Piece>> {
        match outcome {
            Ok(pieces) => Ok(pieces
                .into_iter()
                .map(|piece| self.old_piece(piece))
                .collect()),
            Err(Stop::FailsAt(point)) => Err(Stop::FailsAt(self.old_point(original, &point)?)),
            Err(stop) => Err(stop),
        }
    }

    fn old_piece(&self, mut piece: Piece) -> Piece {
        let Substitution {
            integers,
            parameters,
        } = &mut piece.values;
        let forms = integers.values_mut().chain(parameters.values_mut());
        for form in forms.chain(&mut piece.constraints) {
            *form = self.new.apply(form);
        }
        let sides = self
            .face
            .iter()
            .flat_map(|form| [form.clone(), form.times(-1)]);
        piece.constraints.extend(sides);
        piece
    }

    fn old_point(&self, original: &Goal, point: &Point) -> Result<Point> {
        let coordinate = |name: &String| {
            let form = self.old.apply(&Linear::variable(name));
            let terms = point
                .iter()
                .map(|(name, &value)| form.slope(name) * Rational::from(value));
            let value = terms.sum::<Rational>() + &form.constant;
            Ok((name.clone(), number::index(&value)?))
        };
        original.region.variables.iter().map(coordinate).collect()
    }
}
