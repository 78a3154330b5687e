//! Facts that give one sum in terms of others, kept so that their shifts serve too.

use std::rc::Rc;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use super::Reduction;
use super::whole::Key;
use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::region::Region;
use crate::checker::rules::context::OnRegion;
use crate::checker::rules::region_induction::point;
use crate::prove::prover::Prover;
use crate::prove::regions::goal::inequalities;
use crate::prove::regions::shape;

pub struct Relation {
    pub citation: String,
    pub fact: Rc<OnRegion>,
    /// The sum that it is solved for, and the others on its left.
    target: Key,
    others: Vec<Key>,
}

/// How far a sum is from the nearest in the basis that it is a shift of.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Distance {
    Steps(Rational),
    NoShift,
}

type Shifted = (Rc<Relation>, Substitution);

impl Reduction<'_> {
    /// A known fact that gives this sum, on nearly all of the region, by sums nearer the basis.
    pub(super) fn known_instance(&self, prover: &Prover, sum: &Key) -> Result<Option<Shifted>> {
        let own = self.distance(sum);
        for relation in &prover.knowledge.relations {
            let region = &relation.fact.region;
            let Some(shift) = relation.target.shift_to(sum, &region.variables) else {
                continue;
            };
            let is_nearer = |other: &Key| self.distance(&other.moved(&shift)) < own;
            let applies = relation.others.iter().all(is_nearer)
                && region.variables.is_subset(&self.signs.on.variables)
                && self.signs.nearly_lies_in(region, &shift)?;
            if applies {
                return Ok(Some((relation.clone(), shift)));
            }
        }
        Ok(None)
    }

    fn distance(&self, sum: &Key) -> Distance {
        let variables = &self.signs.on.variables;
        let shifts = self
            .basis
            .iter()
            .filter_map(|known| known.key.shift_to(sum, variables));
        let steps = |shift: Substitution| {
            shift
                .integers
                .into_values()
                .map(|value| value.constant.abs())
                .sum()
        };
        shifts
            .map(steps)
            .min()
            .map_or(Distance::NoShift, Distance::Steps)
    }

    /// Keeps a new fact, without its right side if that comes to nothing.
    pub(super) fn relation(
        &mut self,
        prover: &mut Prover,
        citation: String,
    ) -> Result<Rc<Relation>> {
        let citation = self
            .without_right_side(prover, &citation)?
            .unwrap_or(citation);
        let fact = prover.context.between_terms(&citation)?;
        let sums = fact.equation.left.outer_sums().into_iter();
        let mut others = sums.map(Key::of).collect::<Result<Vec<_>>>()?;
        let Some(target) = others.pop() else {
            fail!("expected a fact about sums")
        };
        let relation = Rc::new(Relation {
            citation,
            fact,
            target,
            others,
        });
        prover.knowledge.relations.push(relation.clone());
        Ok(relation)
    }

    /// The terms that telescoping leaves over mostly cancel, and need then be rewritten only once.
    fn without_right_side(&mut self, prover: &mut Prover, of: &str) -> Result<Option<String>> {
        let fact = prover.context.between_terms(of)?;
        let Equation { left, right, .. } = &fact.equation;
        let wholes = self.reduce(prover, right)?;
        let on = shape::pruned(&self.signs.on)?;
        let mut rewriter = self.rewriter(prover, &wholes, Region::of(&on))?;
        let left_over = rewriter.expand(right, &point(&on, &[]))?;
        if !rewriter.basis.vanishes(&left_over)? {
            return Ok(None);
        }
        let mut solving = self.instances(&wholes);
        solving.insert(
            0,
            Instance {
                of: of.to_string(),
                with: vec![],
            },
        );
        let equation = Equation::new(left.clone(), Expr::constant(0));
        let shows = Claim::OnRegion(equation, inequalities(&on)).to_string();
        let variable = on.variables.first().map_or("", String::as_str);
        prover
            .by_rewriting(shows, variable, self.cited.using.clone(), solving)
            .map(Some)
    }
}
