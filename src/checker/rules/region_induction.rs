//! Induction on one integer variable of several, with cases for the points that it does not reach.

use std::rc::Rc;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::occurrences::{self, Split};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rewrite::in_n::{Bindings, InN};
use crate::checker::rules::cases::require_cover;
use crate::checker::rules::context::OnRegion;

/// A fact about sums, to be used with the variable of induction raised by `shift`.
pub struct SumRule {
    pub fact: Rc<OnRegion>,
    pub shift: i64,
}

/// The sum of `recurrence[i]*d` at `variable + i` is zero at each point of `on`.
pub struct RegionInduction<'a> {
    pub sequences: &'a Sequences,
    pub variable: &'a str,
    pub on: &'a Polyhedron,
    pub recurrences: &'a Recurrences,
    pub sums: &'a [SumRule],
}

impl<'a> RegionInduction<'a> {
    /// The theorem of induction on a region. The equation is shown already on the `pieces`.
    pub fn show(
        &self,
        shown: &OnRegion,
        recurrence: &[Expr],
        pieces: Vec<Polyhedron>,
    ) -> Result<()> {
        let RegionInduction {
            sequences,
            variable,
            on,
            ..
        } = *self;
        let OnRegion { equation, region } = shown;
        require!(
            region.variables.contains(variable),
            "{} is no variable of the range",
            brief(variable)
        );
        let Some((leading, lower)) = recurrence.split_last() else {
            fail!("expected an operator whose last coefficient is not 0")
        };
        let order = lower.len() as i64;

        let is_bounded_below = region
            .constraints
            .iter()
            .any(|form| form.slope(variable) > 0u32);
        require!(
            order == 0 || is_bounded_below,
            "expected a range that bounds {variable} below"
        );
        let reached = on.moved(variable, order);
        require!(
            reached.lies_in(region)?,
            "expected a recurrence that stays within the range"
        );

        let difference = equation.difference();
        Domain::on(sequences, &reached).defined_from(&difference)?;
        let domain = Domain::on(sequences, on);
        for coefficient in recurrence {
            domain.defined_from(coefficient)?;
        }
        let is_solvable = domain.nonzero(leading)? != Shown::No;
        require!(
            is_solvable,
            "the last coefficient {} is not shown to be nonzero",
            brief(leading)
        );

        self.require_annihilated(&difference, recurrence)?;
        require_cover(region, &[vec![reached], pieces].concat())
    }

    fn require_annihilated(&self, difference: &Expr, recurrence: &[Expr]) -> Result<()> {
        let mut rewriter = self.rewriter()?;
        let mut terms = vec![];
        for (shift, coefficient) in (0..).zip(recurrence).filter(|(_, c)| !c.is_zero()) {
            let shifted = rewriter.expand(difference, &self.point(shift))?;
            terms.push(shifted.mul(&rewriter.expand(coefficient, &self.point(0))?)?);
        }
        let is_annihilated = rewriter.basis.vanishes(&Fraction::sum(&terms)?)?;
        require!(
            is_annihilated,
            "expected the cited facts to reduce the combination to 0, found a remainder"
        );
        Ok(())
    }

    /// The region's variables, with that of the induction raised.
    pub fn point(&self, shift: i64) -> Vec<(&'a str, Linear)> {
        let value = |name: &'a String| {
            (
                name.as_str(),
                Linear::variable(name).shifted(self.variable, shift),
            )
        };
        self.on.variables.iter().map(value).collect()
    }

    /// A rewriter that has solved each fact about sums, in turn, for the last sum on its left.
    pub fn rewriter(&self) -> Result<InN<'a>> {
        let mut rewriter = InN::new(self.sequences, self.recurrences, Region::of(self.on));
        for &SumRule { ref fact, shift } in self.sums {
            limits::within("an index", shift.unsigned_abs(), limits::INDEX)?;
            let applies = fact.region.variables == self.on.variables
                && self.on.moved(self.variable, shift).lies_in(&fact.region)?;
            require!(
                applies,
                "expected a fact about sums that holds wherever it is used"
            );
            nested(|| solve(&mut rewriter, self.sequences, fact, &self.point(shift)))?;
        }
        Ok(rewriter)
    }
}

fn solve(rewriter: &mut InN, sequences: &Sequences, fact: &OnRegion, at: &Bindings) -> Result<()> {
    let Some(&sum) = fact.equation.left.outer_sums().last() else {
        fail!(
            "expected a fact with a sum on its left, found {}",
            brief(&fact.equation)
        )
    };
    let Split { slope, rest } =
        occurrences::split(&fact.equation.difference(), std::slice::from_ref(sum))?;
    let is_solvable = Domain::on(sequences, &fact.region).nonzero(&slope)? != Shown::No;
    require!(
        is_solvable,
        "the coefficient of {} is not shown to be nonzero",
        brief(sum)
    );
    rewriter.learn(sum, &rest.negated().over(slope), at)
}
