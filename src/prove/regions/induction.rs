//! Induction on one variable of a region: finds a recurrence for the difference of the sides on a
//! wide part, and covers the rest.

use super::Outcome;
use super::goal::{Goal, Piece, further_conditions};
use super::shape;
use super::signs::{Signs, conditions};
use super::sums::SumFact;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::{Instance, Step};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::region::Region;
use crate::checker::rewrite::cited::{self, Recurrences};
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::region_induction::point;
use crate::checker::rules::solving;
use crate::prove::dependency::Operator;
use crate::prove::prover::{Citations, Prover, merge, texts};
use crate::symbolic::{first_dependency, reduced_numerators};

const LARGEST_ORDER: i64 = 12;

pub struct Search<'a> {
    pub prover: &'a mut Prover,
    pub goal: &'a Goal,
    pub variable: &'a str,
    /// The facts about sequences, and the rules that they give.
    pub using: &'a Citations,
    pub rules: &'a Recurrences,
    /// Where all that has been found so far holds.
    pub signs: Signs,
}

/// The recurrence, and each fact about sums with the shift at which it is used.
type Found = (Operator, Vec<Instance>);

impl Search<'_> {
    fn run(&mut self) -> Result<Found> {
        let difference = self.goal.equation.difference();
        self.meet(&difference, 0)?;
        let facts = self.sum_facts(&difference)?;
        for order in 0..=LARGEST_ORDER {
            if let Some(found) = self.of_order(&difference, &facts, order)? {
                return Ok(found);
            }
        }
        fail!(
            "no recurrence in {} was found for {}",
            self.variable,
            brief(&difference)
        )
    }

    /// Narrows the region so that the expression can be rewritten with the variable raised.
    fn meet(&mut self, expr: &Expr, shift: i64) -> Result<()> {
        for condition in conditions(expr, self.rules)? {
            self.signs.meet(&condition.shifted(self.variable, shift))?;
        }
        Ok(())
    }

    fn of_order(
        &mut self,
        difference: &Expr,
        facts: &[SumFact],
        order: i64,
    ) -> Result<Option<Found>> {
        self.signs
            .require_within(&self.goal.region, self.variable, order)?;
        self.meet(difference, order)?;
        let mut solving = vec![];
        for sum in facts {
            for shift in sum.shifts(order) {
                self.signs
                    .require_within(&sum.fact.region, self.variable, shift)?;
                self.meet(&sum.fact.equation.right, shift)?;
                let raised = Linear::variable(self.variable).plus(shift).written();
                let with = (shift != 0).then(|| (self.variable.to_string(), raised.to_string()));
                solving.push(Instance {
                    of: sum.citation.clone(),
                    with: Vec::from_iter(with),
                });
            }
        }
        let sequences = &self.prover.context.sequences;
        let mut rewriter = InN::new(sequences, self.rules, Region::of(&self.signs.on));
        solving::teach(
            &mut rewriter,
            &solving::rules(&self.prover.context, &solving)?,
        )?;
        let mut shifts = vec![];
        for shift in 0..=order {
            let by = [(self.variable.to_string(), shift)];
            shifts.push(rewriter.expand(difference, &point(&self.signs.on, &by))?);
        }
        let polys = reduced_numerators(&rewriter.basis.signs()?, &shifts)?;
        let Some(operator) = first_dependency(polys, order as usize, self.prover.deadline)? else {
            return Ok(None);
        };
        self.signs
            .avoid_zeros(sequences, &operator[order as usize])?;
        Ok(Some((operator, solving)))
    }
}

impl Prover {
    pub(super) fn by_induction(&mut self, goal: &Goal, variable: &str) -> Outcome<Vec<Piece>> {
        let mut using = Citations::new();
        for node in goal.equation.difference().nodes() {
            if let Some((name, _)) = node
                .as_term()
                .filter(|(_, index)| !index.free_names().is_empty())
            {
                merge(&mut using, self.term_facts(name)?);
            }
        }
        let rules = cited::recurrences(&self.context.sequences, &self.context.cite_all(&using)?)?;
        let mut search = Search {
            prover: self,
            goal,
            variable,
            using: &using,
            rules: &rules,
            signs: Signs {
                on: shape::pruned(&goal.region)?,
            },
        };
        let (operator, solving) = search.run()?;
        let on = shape::pruned(&search.signs.on)?;
        let reached = on.moved(variable, operator.len() as i64 - 1);
        let pieces = self.cover_parts(goal, &goal.region.without(&reached)?)?;
        let cases = pieces.iter().map(|piece| piece.case(&goal.region));
        let citation = self.add(Step::RegionInduction {
            shows: goal.to_string(),
            variable: variable.to_string(),
            recurrence: texts(&operator, "n"),
            moves: vec![],
            on: further_conditions(&on, &goal.region)?,
            using,
            solving,
            cases: cases.collect::<Result<_>>()?,
        })?;
        Ok(vec![goal.piece(citation)])
    }
}
