//! Induction on a region, with cases for the points that it does not reach.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::domain::Domain;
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

/// A recurrence for the difference of two sides holds at each point of `on`.
pub struct RegionInduction<'a> {
    pub sequences: &'a Sequences,
    pub on: &'a Polyhedron,
    pub recurrences: &'a Recurrences,
    pub rules: &'a [Rule],
}

impl RegionInduction<'_> {
    /// The theorem of induction on a region. The equation is shown already on the `pieces`.
    pub fn show(
        &self,
        shown: &OnRegion,
        recurrence: &[Neighbour],
        pieces: Vec<Polyhedron>,
    ) -> Result<()> {
        let RegionInduction { sequences, on, .. } = *self;
        let OnRegion { equation, region } = shown;
        for (variable, step) in recurrence.iter().flat_map(|neighbour| &neighbour.by) {
            require!(
                region.variables.contains(variable),
                "{} is no variable of the range",
                brief(variable)
            );
            limits::within("an index", step.unsigned_abs(), limits::INDEX)?;
        }
        let Some((leading, lower)) = recurrence.split_last() else {
            fail!("expected an operator whose last coefficient is not 0")
        };

        require!(
            descends(region, &leading.by, lower)?,
            "expected a range that bounds the recurrence below"
        );
        for neighbour in recurrence {
            require!(
                image(on, &neighbour.by).lies_in(region)?,
                "expected a recurrence that stays within the range"
            );
        }

        let reached = image(on, &leading.by);
        let difference = equation.difference();
        Domain::on(sequences, &reached).defined_from(&difference)?;
        let domain = Domain::on(sequences, on);
        for neighbour in recurrence {
            domain.defined_from(&neighbour.coefficient)?;
        }
        let is_solvable = domain.nonzero(&leading.coefficient)? != Shown::No;
        require!(
            is_solvable,
            "the last coefficient {} is not shown to be nonzero",
            brief(&leading.coefficient)
        );

        self.require_annihilated(&difference, recurrence)?;
        require_cover(region, &[vec![reached], pieces].concat())
    }

    fn require_annihilated(&self, difference: &Expr, recurrence: &[Neighbour]) -> Result<()> {
        let mut rewriter = InN::new(self.sequences, self.recurrences, Region::of(self.on));
        solving::teach(&mut rewriter, self.rules)?;
        let mut terms = vec![];
        for Neighbour { coefficient, by } in recurrence {
            if !coefficient.is_zero() {
                let shifted = rewriter.expand(difference, &point(self.on, by))?;
                terms.push(shifted.mul(&rewriter.expand(coefficient, &point(self.on, &[]))?)?);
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

/// Whether, for some of the region's forms in some order, each lower neighbour comes before the
/// leading one in the dictionary order of their values.
pub fn descends(region: &Polyhedron, leading: &Move, lower: &[Neighbour]) -> Result<bool> {
    let mut tied = Vec::from_iter(lower);
    while !tied.is_empty() {
        let count = tied.len();
        for form in &region.constraints {
            let top = nested(|| Ok(moved(form, leading).constant))?;
            let value = |neighbour: &Neighbour| moved(form, &neighbour.by).constant;
            if tied.iter().all(|neighbour| value(neighbour) <= top) {
                tied.retain(|neighbour| value(neighbour) == top);
            }
        }
        if tied.len() == count {
            return Ok(false);
        }
    }
    Ok(true)
}
