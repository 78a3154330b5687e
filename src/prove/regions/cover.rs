//! Cuts a region into pieces, on each of which a fact shows the equation.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Floor};

use super::goal::{Change, Goal, Piece, putting};
use super::{Outcome, Stop, shape};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Cause, Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::limits::nested;

use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::prove::letters::Point;
use crate::prove::prover::Prover;

/// How many points of a line, or of a more general claim, are tried before a proof is sought.
pub const GLANCE: usize = 6;

type Pieces = Outcome<Vec<Piece>>;
type Way<'a> = Box<dyn Fn(&mut Prover) -> Pieces + 'a>;

impl Prover {
    pub(super) fn cover(&mut self, goal: &Goal) -> Pieces {
        nested(|| Ok(self.cover_by_shape(goal)))?
    }

    pub(super) fn cover_parts(&mut self, goal: &Goal, parts: &[Polyhedron]) -> Pieces {
        let mut pieces = vec![];
        for part in parts {
            pieces.extend(self.cover(&goal.on(part)?)?);
        }
        Ok(pieces)
    }

    fn cover_by_shape(&mut self, goal: &Goal) -> Pieces {
        let region = &goal.region;
        if region.is_empty()? {
            return Ok(vec![]);
        }
        let Some(first) = region.variables.first() else {
            return self.at_one_point(goal);
        };
        if !shape::is_wide(region)? {
            return self.slice_by_slice(goal);
        }
        let has_slope = |name: &String, sign: i32| {
            region
                .constraints
                .iter()
                .any(|form| form.slope(name) * Rational::from(sign) > 0u32)
        };
        let mut rising: Vec<&String> = region
            .variables
            .iter()
            .filter(|name| has_slope(name, 1))
            .collect();
        if rising.is_empty() {
            let variable = Linear::variable(first);
            if has_slope(first, -1) {
                let turned = || putting(first, variable.times(-1));
                return self.after(
                    goal,
                    &Change {
                        old: turned(),
                        new: turned(),
                        face: None,
                    },
                );
            }
            let halves = [opposite(&variable), variable].map(|form| region.with([form]));
            return self.cover_parts(goal, &halves);
        }

        let mut ways: Vec<Way> = vec![];
        if region.variables.len() == 1 {
            ways.push(Box::new(|prover| prover.along_line(goal, first)));
        } else if let Some(pieces) = self.attempt(|prover| prover.in_general(goal))? {
            return Ok(pieces);
        }
        rising.sort_by_cached_key(|name| (difficulty(&goal.equation, name), *name != "n"));
        for name in rising {
            ways.push(Box::new(|prover| prover.by_induction(goal, name)));
        }
        self.first_way(&ways)
    }

    /// If none leads anywhere, the fault is that of the first.
    fn first_way(&mut self, ways: &[Way]) -> Pieces {
        let mut faults = vec![];
        for way in ways {
            let before = self.clone();
            match way(self) {
                Err(Stop::Fault(fault)) if fault.cause != Cause::Timeout => faults.push(fault),
                outcome => return outcome,
            }
            *self = before;
        }
        Err(faults.remove(0).into())
    }

    fn after(&mut self, goal: &Goal, change: &Change) -> Pieces {
        change.undone(goal, self.cover(&goal.changed(change)?))
    }

    fn slice_by_slice(&mut self, goal: &Goal) -> Pieces {
        let slices = thin_slices(goal)?;
        let mut pieces = vec![];
        for form in slices {
            pieces.extend(self.on_face(goal, &form)?);
        }
        Ok(pieces)
    }

    /// Covers the points where a form with coprime slopes is zero.
    fn on_face(&mut self, goal: &Goal, form: &Linear) -> Pieces {
        let by_size = form
            .slopes
            .iter()
            .map(|(name, slope)| (slope.abs(), name == "n", name));
        let Some((size, _, name)) = by_size.min() else {
            return Ok(vec![]);
        };
        let (variable, slope) = (Linear::variable(name), form.slope(name));
        if size == 1u32 {
            let change = Change {
                old: putting(name, variable.add(-slope, form)),
                new: Substitution::default(),
                face: Some(form.clone()),
            };
            return self.after(goal, &change);
        }
        // A step of Euclid's algorithm makes the other slopes smaller than this one.
        let mut quotients = Linear::number(0);
        for (other, own) in form.slopes.iter().filter(|(other, _)| *other != name) {
            quotients = quotients.add((own / &slope).floor(), &Linear::variable(other));
        }
        let change = Change {
            old: putting(name, variable.minus(&quotients)),
            new: putting(name, variable.add(1, &quotients)),
            face: None,
        };
        let outcome = self.on_face(&goal.changed(&change)?, &change.old.apply(form));
        change.undone(goal, outcome)
    }

    /// An equation with no variable is one about n that says the same at each index.
    fn at_one_point(&mut self, goal: &Goal) -> Pieces {
        self.look_at(&goal.equation, [Point::new()])?;
        let of = self.show_terms(&goal.equation.clone().starting_at(0))?;
        Ok(vec![Piece {
            constraints: vec![],
            of,
            values: putting("n", Linear::number(0)),
        }])
    }

    /// For one variable that is bounded below.
    fn along_line(&mut self, goal: &Goal, name: &str) -> Pieces {
        let first = shape::least(&goal.region, &Linear::variable(name))?.unwrap_or(0);
        let offset = first.min(0);
        let change = Change {
            old: putting(name, Linear::variable("n").plus(offset)),
            new: putting("n", Linear::variable(name).plus(-offset)),
            face: None,
        };
        let outcome = self.about_n(&goal.changed(&change)?, first - offset);
        change.undone(goal, outcome)
    }

    fn about_n(&mut self, goal: &Goal, first: i64) -> Pieces {
        self.glance(goal, GLANCE)?;
        let equation = goal.equation.clone().starting_at(first);
        let plan = self.plan_induction(&equation)?;
        let points = (first..plan.end).map(|n| Point::from([("n".to_string(), n)]));
        self.look_at(&equation, points)?;
        Ok(vec![goal.piece(self.conclude(&equation, plan))])
    }
}

fn thin_slices(goal: &Goal) -> Result<impl Iterator<Item = Linear> + use<>> {
    let Some(slices) = shape::slices(&goal.region)? else {
        fail!("no way was found to slice the range of {}", brief(goal))
    };
    Ok(slices)
}

/// How hard an induction on a variable is likely to be. It should end the sums, and move few of
/// the factors in them.
fn difficulty(equation: &Equation, name: &str) -> (bool, usize) {
    let difference = equation.difference();
    let (mut is_a_bound, mut uses) = (false, 0);
    for sum in difference.outer_sums() {
        if let Expr::Sum(range) = sum {
            is_a_bound |= range.low.mentions(name) || range.high.mentions(name);
            uses += range
                .body
                .nodes()
                .iter()
                .filter(|node| node.is_name(name))
                .count();
        }
    }
    (!is_a_bound, uses)
}
