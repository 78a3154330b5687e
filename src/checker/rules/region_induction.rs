//! Induction on a region, with cases for the points that it does not reach.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::cases::require_cover;
use crate::checker::rules::context::OnRegion;
use crate::checker::rules::solving::{self, Rule};

/// By how much each of some variables is raised.
pub type Move = [(String, i64)];

/// A coefficient of a recurrence, and the move to the point whose value it multiplies.
pub struct Neighbour {
    pub coefficient: Expr,
    pub by: Vec<(String, i64)>,
}

/// The form with each variable raised.
pub fn moved(form: &Linear, by: &Move) -> Linear {
    let raise = |form: Linear, (variable, step): &(String, i64)| form.shifted(variable, *step);
    by.iter().fold(form.plus(0), raise)
}

/// The points that the move takes those of a region to.
pub fn image(region: &Polyhedron, by: &Move) -> Polyhedron {
    let raise =
        |region: Polyhedron, (variable, step): &(String, i64)| region.moved(variable, *step);
    by.iter().fold(region.with([]), raise)
}

/// The variables of a region, after a move.
pub fn point<'a>(region: &'a Polyhedron, by: &Move) -> Vec<(&'a str, Linear)> {
    let value = |name: &'a String| (name.as_str(), moved(&Linear::variable(name), by));
    region.variables.iter().map(value).collect()
}

/// A recurrence that the difference of two sides obeys at each point of `on`.
pub struct Recurrence {
    pub on: Polyhedron,
    /// A form for each variable, which equals it there.
    pub values: Substitution,
    /// The leading one is last.
    pub neighbours: Vec<Neighbour>,
    pub rules: Vec<Rule>,
}

impl Recurrence {
    fn moves(&self) -> Vec<Vec<(String, i64)>> {
        Vec::from_iter(self.neighbours.iter().map(|neighbour| neighbour.by.clone()))
    }

    /// The values of the variables, after a move.
    fn point(&self, by: &Move) -> Vec<(&str, Linear)> {
        let mut point = point(&self.on, by);
        for (name, value) in &mut point {
            *value = self.values.integers[*name].plus(value.constant.clone());
        }
        point
    }

    fn require_values_equal(&self) -> Result<()> {
        for (name, form) in &self.values.integers {
            let difference = form.minus(&Linear::variable(name));
            let is_equal = difference == Linear::number(0)
                || self.on.implies(&difference)? && self.on.implies(&difference.times(-1))?;
            require!(
                is_equal,
                "expected {name} = {} wherever the recurrence holds",
                brief(form.written())
            );
        }
        Ok(())
    }
}

/// An equation, and the cited recurrences that rewrite its terms.
pub struct RegionInduction<'a> {
    pub sequences: &'a Sequences,
    pub shown: &'a OnRegion,
    pub cited: &'a Recurrences,
}

impl RegionInduction<'_> {
    /// The theorem of induction on a region, by a main recurrence and then those of its edges. The
    /// equation is shown already on the `pieces`.
    pub fn show(&self, recurrences: &[Recurrence], pieces: Vec<Polyhedron>) -> Result<()> {
        let region = &self.shown.region;
        let moves = Vec::from_iter(recurrences.iter().map(Recurrence::moves));
        require!(
            descends(region, &moves)?,
            "expected a range that bounds the recurrence below"
        );
        let mut parts = vec![];
        for (number, recurrence) in recurrences.iter().enumerate() {
            let reached = self.reached_by(recurrence);
            parts.push(match number {
                0 => reached?,
                _ => reached.within(format_args!("edge {number}"))?,
            });
        }
        parts.extend(pieces);
        require_cover(region, &parts)
    }

    /// The points at which a recurrence gives the difference from its other neighbours.
    fn reached_by(&self, recurrence: &Recurrence) -> Result<Polyhedron> {
        let Recurrence { on, neighbours, .. } = recurrence;
        let Some(leading) = neighbours.last() else {
            fail!("expected an operator whose last coefficient is not 0")
        };
        recurrence.require_values_equal()?;
        for neighbour in neighbours {
            require!(
                image(on, &neighbour.by).lies_in(&self.shown.region)?,
                "expected a recurrence that stays within the range"
            );
        }

        let reached = image(on, &leading.by);
        let difference = self.shown.equation.difference();
        Domain::on(self.sequences, &reached).defined_from(&difference)?;
        let domain = Domain::on(self.sequences, on);
        for neighbour in neighbours {
            domain.defined_from(&neighbour.coefficient)?;
        }
        let is_solvable = domain.nonzero(&leading.coefficient)? != Shown::No;
        require!(
            is_solvable,
            "the last coefficient {} is not shown to be nonzero",
            brief(&leading.coefficient)
        );

        self.require_annihilated(&difference, recurrence)?;
        Ok(reached)
    }

    fn require_annihilated(&self, difference: &Expr, recurrence: &Recurrence) -> Result<()> {
        let mut rewriter = InN::new(self.sequences, self.cited, Region::of(&recurrence.on));
        solving::teach(&mut rewriter, &recurrence.rules)?;
        let mut terms = vec![];
        for Neighbour { coefficient, by } in &recurrence.neighbours {
            if !coefficient.is_zero() {
                let shifted = rewriter.expand(difference, &recurrence.point(by))?;
                terms.push(shifted.mul(&rewriter.expand(coefficient, &recurrence.point(&[]))?)?);
            }
        }
        let is_annihilated = rewriter.basis.vanishes(&Fraction::sum(&terms)?)?;
        require!(
            is_annihilated,
            "expected the cited facts to reduce the combination to 0, found a remainder"
        );
        Ok(())
    }
}

/// Whether, for some of the region's forms in some order, each neighbour comes before the leading
/// one of its recurrence in the dictionary order of their values. A recurrence is given by its
/// moves, the leading one last.
pub fn descends(region: &Polyhedron, recurrences: &[Vec<Vec<(String, i64)>>]) -> Result<bool> {
    let mut tied = vec![];
    for (leading, others) in recurrences.iter().filter_map(|moves| moves.split_last()) {
        tied.extend(others.iter().map(|other| (leading, other)));
    }
    while !tied.is_empty() {
        let count = tied.len();
        for form in &region.constraints {
            let mut falls = vec![];
            for (leading, other) in &tied {
                let value = |by| nested(|| Ok(moved(form, by).constant));
                falls.push(value(leading)? - value(other)?);
            }
            if falls.iter().all(|fall| *fall >= 0u32) {
                let with_falls = tied.into_iter().zip(falls);
                tied = with_falls
                    .filter_map(|(pair, fall)| (fall == 0u32).then_some(pair))
                    .collect();
            }
        }
        if tied.len() == count {
            return Ok(false);
        }
    }
    Ok(true)
}
