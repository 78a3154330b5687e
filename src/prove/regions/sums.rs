//! Recurrences in one variable for the sums of an equation on a region.

use std::rc::Rc;

use super::absorb::absorb_divisors;
use super::families::Family;
use super::goal::{inequalities, putting, substituted, written};
use super::induction::Search;
use super::shape;
use super::signs::{Condition, Signs, conditions};
use super::stretches::Stretch;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::print::joined;
use crate::checker::limits::nested;
use crate::checker::meaning::forms::{Enclosure, enclosure, linear_form};
use crate::checker::rewrite::cited;
use crate::prove::prover::Prover;
use crate::prove::sums::mixed::{self, Mixed};

use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::context::{Fact, OnRegion};
use crate::prove::dependency::{LUCKY_ORDER, Operator};
use crate::prove::sums::summand::{self, Summand, product};
use crate::prove::sums::term::Term;
use crate::prove::sums::zeilberger;
use crate::symbolic::{self, first_dependency, numerators};

use crate::write::polynomial::combination;
use crate::write::tidy::tidy;

/// A fact that gives a sum, shifted by `order`, in terms of earlier shifts or other sums.
pub struct SumFact {
    pub citation: String,
    pub fact: Rc<OnRegion>,
    order: i64,
    span: i64,
}

impl SumFact {
    /// The shifts at which it is needed for a recurrence of this order.
    pub fn shifts(&self, order: i64) -> impl Iterator<Item = i64> + use<> {
        0..=order + self.span - self.order
    }
}

/// What a telescoping step says.
struct Telescoping {
    combination: Expr,
    antidifference: Expr,
    ranges: Vec<(Expr, Expr)>,
}

fn ends(stretches: &[Stretch]) -> Vec<(Expr, Expr)> {
    let ends = |stretch: &Stretch| (written(&stretch.low), written(&stretch.high));
    stretches.iter().map(ends).collect()
}

/// The least multiple with integer coefficients of what a bound is the floor of.
fn without_floor(bound: &Expr) -> Option<Linear> {
    let Enclosure { low, high } = enclosure(bound)?;
    (low != high).then(|| high.times(high.denominator()))
}

impl Search<'_> {
    fn moved(&self, expr: &Expr, by: i64) -> Result<Expr> {
        let raised = Linear::variable(self.variable).plus(by);
        substituted(expr, &putting(self.variable, raised))
    }

    /// The facts for one family, in the order in which to solve them.
    pub fn facts_of(&mut self, family: &Family) -> Result<Vec<SumFact>> {
        let Expr::Sum(range) = &family.sum else {
            fail!("expected a sum")
        };
        if let Some(whole) = without_floor(&range.high) {
            return self.by_widening(family, range, whole);
        }
        if !range.body.mentions(self.variable) {
            let difference = vec![multivariate::plain(-1), multivariate::plain(1)];
            let stretches = self.signs.stretches(range, &[], (self.variable, 1))?;
            return self.recurrence(family, &difference, Expr::constant(0), stretches);
        }
        let summands = summand::split(&range.body, &range.variable, false)?;
        let [Summand { weight, factors }] = &summands[..] else {
            return self.by_linearity(family, range, &summands);
        };
        let factors = [&weight[..], factors].concat();
        let term = Term::read(&factors, &range.variable, self.variable);
        let highest = if term.is_some() {
            0
        } else {
            LUCKY_ORDER as i64
        };
        for order in 0..=highest {
            let mut signs = self.signs.clone();
            let stretches = signs.stretches(
                range,
                &self.shifted_conditions(&range.body, order)?,
                (self.variable, order),
            )?;
            if let Some(operator) = self.termwise(range, (&signs, &stretches), order)? {
                self.signs = signs;
                return self.recurrence(family, &operator, Expr::constant(0), stretches);
            }
        }
        if let Some(term) = term {
            return self.by_telescoping(family, range, &term);
        }
        match self
            .prover
            .mixed(&factors, &range.variable, self.variable)?
        {
            Some(mixed) => self.by_ansatz(family, range, &mixed),
            None => fail!(
                "the summand {} is not a proper hypergeometric term, alone or times terms of \
                 sequences",
                brief(&range.body)
            ),
        }
    }

    /// The conditions of an expression as it is, and with the variable raised by `order`.
    pub fn shifted_conditions(&self, expr: &Expr, order: i64) -> Result<Vec<Condition>> {
        let own = conditions(expr, self.rules)?;
        let raised = own
            .iter()
            .map(|condition| condition.shifted(self.variable, order));
        let raised: Vec<_> = raised
            .filter(|condition| !own.contains(condition))
            .collect();
        Ok([own, raised].concat())
    }

    /// A recurrence that each term of the sum obeys.
    fn termwise(
        &self,
        range: &Range,
        (signs, stretches): (&Signs, &[Stretch]),
        order: i64,
    ) -> Result<Option<Operator>> {
        let mut columns = vec![Poly::new(); order as usize + 1];
        for (number, stretch) in (0..).zip(stretches) {
            let region = stretch.region(&signs.on, &range.variable);
            let mut rewriter = InN::new(&self.prover.context.sequences, self.rules, region);
            let shifts = (0..=order)
                .map(|shift| mixed::moved(&mut rewriter, &range.body, self.variable, shift));
            let shifts = shifts.collect::<Result<Vec<_>>>()?;
            symbolic::add_rows(&mut columns, numerators(&shifts)?, number);
        }
        first_dependency(columns, order as usize, self.prover.deadline)
    }

    fn by_telescoping(
        &mut self,
        family: &Family,
        range: &Range,
        term: &Term,
    ) -> Result<Vec<SumFact>> {
        let mut solution = zeilberger::solution(term, self.prover.deadline)?;
        let order = solution.operator.len() as i64 - 1;
        absorb_divisors(&mut solution)?;
        let antidifference = solution.antidifference()?;
        let mut critical = self.shifted_conditions(&range.body, order)?;
        critical.extend(conditions(&antidifference, self.rules)?);
        let stretches = self
            .signs
            .stretches(range, &critical, (self.variable, order))?;
        self.recurrence(family, &solution.operator, antidifference, stretches)
    }

    fn by_ansatz(&mut self, family: &Family, range: &Range, mixed: &Mixed) -> Result<Vec<SumFact>> {
        let context = &self.prover.context;
        let rules = cited::recurrences(&context.sequences, &context.cite_all(&mixed.citations)?)?;
        let mut search = Search {
            prover: self.prover,
            using: &mixed.citations,
            rules: &rules,
            signs: self.signs.clone(),
            ..*self
        };
        for order in 0..=mixed::LARGEST_ORDER {
            let ansatz = mixed.ansatz(order)?;
            let both_ways = ansatz
                .critical
                .iter()
                .flat_map(|form| [form.clone(), form.times(-1)]);
            let mut critical: Vec<_> = both_ways.map(Condition::Sign).collect();
            critical.extend(search.shifted_conditions(&range.body, order)?);
            let stretches = search
                .signs
                .stretches(range, &critical, (search.variable, order))?;
            let Prover {
                context, deadline, ..
            } = &*search.prover;
            let regions = stretches
                .iter()
                .map(|stretch| stretch.region(&search.signs.on, &range.variable));
            let rewriters = regions.map(|region| InN::new(&context.sequences, &rules, region));
            if let Some((operator, antidifference)) =
                ansatz.solve(&range.body, rewriters, *deadline)?
            {
                let facts = search.recurrence(family, &operator, antidifference, stretches);
                self.signs = search.signs;
                return facts;
            }
        }
        fail!(
            "no telescoper of order at most {} was found for the sum",
            mixed::LARGEST_ORDER
        )
    }

    fn by_linearity(
        &mut self,
        family: &Family,
        range: &Range,
        summands: &[Summand],
    ) -> Result<Vec<SumFact>> {
        let (mut facts, mut terms) = (vec![], vec![]);
        for Summand { weight, factors } in summands {
            let sum = Expr::Sum(Box::new(Range {
                body: product(factors),
                ..range.clone()
            }));
            terms.push(product(weight).times(sum.clone()).negated());
            if sum.mentions(self.variable) {
                facts.extend(nested(|| {
                    self.facts_of(&Family {
                        sum,
                        span: family.span,
                    })
                })?);
            }
        }
        terms.push(family.sum.clone());
        let telescoping = Telescoping {
            combination: Expr::total(terms),
            antidifference: Expr::constant(0),
            ranges: ends(&self.signs.stretches(range, &[], (self.variable, 0))?),
        };
        facts.push(self.telescope(family, telescoping, 0)?);
        Ok(facts)
    }

    /// A sum up to floor(f/q) is often one up to f, whose further terms are zero.
    fn by_widening(
        &mut self,
        family: &Family,
        range: &Range,
        whole: Linear,
    ) -> Result<Vec<SumFact>> {
        let over = |low: &Expr, high: &Expr| {
            Expr::Sum(Box::new(Range {
                low: low.clone(),
                high: high.clone(),
                ..range.clone()
            }))
        };
        let (past, end) = (range.high.clone().shifted(1), written(&whole));
        let wide = Family {
            sum: over(&range.low, &end),
            span: family.span,
        };
        let mut facts = nested(|| self.facts_of(&wide))?;
        let (Some(low), Some(high)) = (linear_form(&range.low), enclosure(&range.high)) else {
            fail!("the bound {} is not linear", brief(&range.low))
        };
        self.signs.require(&high.low.minus(&low).plus(1))?;
        self.signs.require(&whole.minus(&high.high))?;

        let further = over(&past, &end);
        let difference = wide.sum.negated().plus(family.sum.clone());
        for (combination, ends) in [
            (further, (past.clone(), end)),
            (difference, (range.low.clone(), range.high.clone())),
        ] {
            let telescoping = Telescoping {
                combination,
                antidifference: Expr::constant(0),
                ranges: vec![ends],
            };
            facts.push(self.telescope(family, telescoping, 0)?);
        }
        Ok(facts)
    }

    fn recurrence(
        &mut self,
        family: &Family,
        operator: &Operator,
        antidifference: Expr,
        stretches: Vec<Stretch>,
    ) -> Result<Vec<SumFact>> {
        let order = operator.len() as i64 - 1;
        self.signs.require_within(
            &self.goal.region,
            self.variable,
            (order - family.span).max(0),
        )?;
        self.signs.avoid_zeros(
            &self.prover.context.sequences,
            &operator[operator.len() - 1],
        )?;
        let sums = (0..=order).map(|shift| self.moved(&family.sum, shift));
        let combination = combination(operator.iter().zip(sums.collect::<Result<Vec<_>>>()?), "n");
        let telescoping = Telescoping {
            combination,
            antidifference,
            ranges: ends(&stretches),
        };
        Ok(vec![self.telescope(family, telescoping, order)?])
    }

    fn telescope(
        &mut self,
        family: &Family,
        telescoping: Telescoping,
        order: i64,
    ) -> Result<SumFact> {
        let text = |(low, high): &(Expr, Expr)| (low.to_string(), high.to_string());
        let citation = self.prover.add(Step::Telescoping {
            combination: telescoping.combination.to_string(),
            antidifference: tidy(&telescoping.antidifference).to_string(),
            ranges: telescoping.ranges.iter().map(text).collect(),
            using: self.using.clone(),
            on: joined(&inequalities(&shape::pruned(&self.signs.on)?), ", "),
            solving: vec![],
        })?;
        let Fact::OnRegion(fact) = self.prover.context.fact(&citation)? else {
            fail!("expected a fact on a region")
        };
        Ok(SumFact {
            citation,
            fact,
            order,
            span: family.span,
        })
    }
}
