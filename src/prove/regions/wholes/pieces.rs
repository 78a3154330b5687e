//! Takes a sum apart into sums that are fit for telescoping.

use super::Reduction;
use super::stretches::Stretch;
use super::telescoping::Telescoping;
use super::whole::Whole;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::{Enclosure, enclosure, linear_form};
use crate::prove::prover::Prover;
use crate::prove::regions::goal::written;
use crate::prove::regions::signs::{Condition, Signs, has_sign};
use crate::prove::sums::summand::{self, Factors, Summand, product};
use crate::prove::sums::term::Term;

/// The least multiple with integer coefficients of what a bound is the floor of.
fn without_floor(bound: &Expr) -> Option<Linear> {
    let Enclosure { low, high } = enclosure(bound)?;
    (low != high).then(|| high.times(high.denominator()))
}

/// The products that a summand adds up. A factor is a weight if it is free of k, and is of a kind
/// whose shifts are no rational multiples of it.
pub fn summands(range: &Range) -> Result<Vec<Summand>> {
    let k = range.variable.as_str();
    let sorted = |Summand { weight, factors }| {
        let is_weight = |factor: &(Expr, i64)| !factor.0.mentions(k) && !Term::can_have(factor, k);
        let all: Factors = [weight, factors].concat();
        let (weight, factors) = all.into_iter().partition(is_weight);
        Summand { weight, factors }
    };
    let summands = summand::split(&range.body, k, false)?;
    Ok(summands.into_iter().map(sorted).collect())
}

impl Reduction<'_> {
    /// The fact that gives the sum by its pieces, unless it is one piece already.
    pub(super) fn in_pieces(&mut self, prover: &mut Prover, sum: &Whole) -> Result<Option<String>> {
        let Some(range) = sum
            .range()
            .filter(|range| linear_form(&range.low).is_some())
        else {
            return Ok(None);
        };
        if let Some(end) = without_floor(&range.high) {
            return self.by_widening(prover, range, &end).map(Some);
        }
        // Terms with inner sums or sequences often telescope only together.
        let has_inner_term = |node: &Expr| {
            node.mentions(&range.variable)
                && (node.as_term().is_some() || node.as_entry().is_some())
                || matches!(node, Expr::Sum(_))
        };
        if !sum.has_linear_bounds() || range.body.nodes().into_iter().any(has_inner_term) {
            return Ok(None);
        }
        let mut summands = summands(range)?;
        for Summand { weight, factors } in &mut summands {
            for factor in std::mem::take(factors) {
                let is_weight =
                    !factor.0.mentions(&range.variable) && self.is_zero_on_a_part(&factor.0)?;
                if is_weight {
                    weight.push(factor)
                } else {
                    factors.push(factor)
                }
            }
        }
        match &summands[..] {
            [Summand { weight, .. }] if weight.is_empty() => Ok(None),
            summands => self.by_linearity(prover, range, summands).map(Some),
        }
    }

    /// Inside a sum, such a factor would make the coefficients of its recurrence vanish on a line.
    fn is_zero_on_a_part(&self, factor: &Expr) -> Result<bool> {
        for form in self
            .conditions_of([factor])?
            .iter()
            .flat_map(Condition::forms)
        {
            if has_sign(&form)
                && self.signs.is_wide_with(&form)?
                && self.signs.is_often_negative(&form)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn by_linearity(
        &mut self,
        prover: &mut Prover,
        range: &Range,
        summands: &[Summand],
    ) -> Result<String> {
        let over = |body| {
            Expr::Sum(Box::new(Range {
                body,
                ..range.clone()
            }))
        };
        let piece = |Summand { weight, factors }: &Summand| {
            product(weight).times(over(product(factors))).negated()
        };
        let terms = summands.iter().map(piece).chain([over(range.body.clone())]);
        let telescoping = Telescoping {
            combination: Expr::total(terms.collect()),
            antidifference: Expr::constant(0),
            ranges: vec![(range.low.clone(), range.high.clone())],
            solving: vec![],
        };
        self.telescope(prover, telescoping)
    }

    /// What rewrites the inner sums and entries of a summand, for k past `high` and up to `end`.
    fn instances_beyond(
        &mut self,
        prover: &mut Prover,
        range: &Range,
        high: &Linear,
        end: &Linear,
    ) -> Result<Vec<Instance>> {
        let k = range.variable.as_str();
        let beyond = Stretch {
            low: high.plus(1),
            high: end.clone(),
        };
        let on = beyond.polyhedron(&self.signs.on, k)?;
        let mut inner = Reduction::new(self.cited, self.tables, Signs { on });
        let wholes = inner.reduce(prover, &range.body)?;
        for form in inner
            .signs
            .on
            .constraints
            .iter()
            .filter(|form| form.slope(k) == 0u32)
        {
            self.signs.require(form)?;
        }
        Ok(inner.instances(&wholes))
    }

    /// A sum up to floor(f/q) is often one up to f, whose further terms are zero.
    fn by_widening(&mut self, prover: &mut Prover, range: &Range, end: &Linear) -> Result<String> {
        let over = |low: &Expr, high: &Expr| {
            Expr::Sum(Box::new(Range {
                low: low.clone(),
                high: high.clone(),
                ..range.clone()
            }))
        };
        let (Some(low), Some(high)) = (linear_form(&range.low), enclosure(&range.high)) else {
            fail!("the bound {} is not linear", brief(&range.low))
        };
        self.signs.require(&high.low.minus(&low).plus(1))?;
        self.signs.require(&end.minus(&high.high))?;

        let termwise = |combination, ends| Telescoping {
            combination,
            antidifference: Expr::constant(0),
            ranges: vec![ends],
            solving: vec![],
        };
        let (past, last) = (range.high.clone().shifted(1), written(end));
        let further = Whole::new(&over(&past, &last))?;
        let vanishing = Telescoping {
            solving: vec![self.instances_beyond(prover, range, &high.low, end)?],
            ..termwise(over(&past, &last), (past, last.clone()))
        };
        let vanishing = self.telescope(prover, vanishing)?;
        let vanishing = self.relation(prover, vanishing)?;
        self.rewrite_by(prover, &further, &vanishing, &Default::default())?;

        let (wide, own) = (over(&range.low, &last), over(&range.low, &range.high));
        let ends = (range.low.clone(), range.high.clone());
        self.telescope(prover, termwise(wide.negated().plus(own), ends))
    }
}
