//! Sorts the sums of an equation into families: those that are shifts of one another.

use super::goal::putting;
use super::induction::Search;
use super::signs::count;
use super::sums::SumFact;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::polyhedron::opposite;
use crate::prove::sums::LONGEST_SHIFT;

/// A sum, and how far beyond it the equation has shifts of it.
pub struct Family {
    pub sum: Expr,
    pub span: i64,
}

impl Search<'_> {
    /// The facts for each sum that moves with the variable, in the order in which to solve them.
    pub fn sum_facts(&mut self, expr: &Expr) -> Result<Vec<SumFact>> {
        let mut families: Vec<Family> = vec![];
        for sum in expr.outer_sums() {
            let Expr::Sum(range) = sum else { continue };
            let is_written_out = match count(range) {
                Some(count) => {
                    count.is_constant() || self.signs.on.implies(&opposite(&count.plus(-1)))?
                }
                None => false,
            };
            if sum.mentions(self.variable) && !is_written_out {
                self.file(sum, &mut families)?;
            }
        }
        let mut facts = vec![];
        for family in &families {
            facts.extend(self.facts_of(family)?);
        }
        Ok(facts)
    }

    fn file(&self, sum: &Expr, families: &mut Vec<Family>) -> Result<()> {
        let normal = |sum: &Expr, by: i64| {
            let raised = Linear::variable(self.variable).plus(by);
            putting(self.variable, raised).normal_form(sum, 0)
        };
        for family in families.iter_mut() {
            let known = normal(&family.sum, 0)?;
            for shift in -LONGEST_SHIFT..=LONGEST_SHIFT {
                if normal(sum, -shift)? != known {
                    continue;
                }

                if shift < 0 {
                    family.sum = sum.clone();
                }
                family.span = family.span.max(shift) - shift.min(0);
                return Ok(());
            }
        }
        families.push(Family {
            sum: sum.clone(),
            span: 0,
        });
        Ok(())
    }
}
