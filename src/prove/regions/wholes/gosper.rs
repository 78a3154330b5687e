//! Telescoping for sums of hypergeometric terms that are rational multiples of one another.

use std::time::Instant;

use super::absorb::absorb_divisors;
use super::pieces::summands;
use super::telescoping::Telescoping;
use super::whole::Whole;
use super::{Found, Reduction};
use crate::checker::arithmetic::multivariate;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::linear_form;
use crate::prove::prover::Prover;
use crate::prove::regions::shape::direction;
use crate::prove::sums::mixed::moved;
use crate::prove::sums::summand::product;
use crate::prove::sums::term::Term;
use crate::prove::sums::zeilberger::{self, Solution};
use crate::write::tidy::tidy;

/// The summand, if it is one hypergeometric term.
pub fn term_of(range: &Range) -> Result<Option<Term>> {
    Ok(match &summands(range)?[..] {
        [only] if only.weight.is_empty() => Term::read(&only.factors, &range.variable, ""),
        _ => None,
    })
}

fn are_similar(own: &Range, other: &Range) -> Result<bool> {
    let line = |bound| linear_form(bound).map(|form| direction(&form));
    if line(&own.low) != line(&other.low) || line(&own.high) != line(&other.high) {
        return Ok(false);
    }
    let terms = term_of(own)?.zip(term_of(other)?);
    Ok(terms.is_some_and(|(own, other)| own.over(&other).is_some()))
}

fn solution(sums: &[Range], deadline: Option<Instant>) -> Result<Option<Solution>> {
    match sums
        .iter()
        .map(term_of)
        .collect::<Result<Option<Vec<_>>>>()?
    {
        Some(terms) => zeilberger::of_similar(&terms, deadline),
        None => Ok(None),
    }
}

impl Reduction<'_> {
    pub(super) fn by_gosper(&mut self, prover: &mut Prover, sum: &Whole) -> Result<Found> {
        let mut kin = vec![];
        for other in &self.basis {
            if let [known, own] = &self.over_one_variable([other, sum])?[..]
                && are_similar(own, known)?
            {
                kin.push(other);
            }
        }
        let sums = self.over_one_variable(kin.into_iter().chain([sum]))?;
        if let Some(citation) = self.as_zero(prover, &sums[sums.len() - 1])? {
            return Ok(Found::Fact(citation));
        }
        if let Some(solution) = solution(&sums, prover.deadline)? {
            return self.telescope_by(prover, &sums, solution).map(Found::Fact);
        }
        Ok(match self.next_moment(&sums, prover.deadline)? {
            Some(moment) => Found::Lacking(moment),
            None => Found::Nothing,
        })
    }

    /// A fact must be solved for its sum, so its last coefficient must not vanish. Over a basis of
    /// shifts, that has factors such as n - 3*k, which cut across a region in several variables.
    /// Over the sums of F, k*F, k^2*F, ..., it has only those that the factorials of F give.
    fn next_moment(&self, sums: &[Range], deadline: Option<Instant>) -> Result<Option<Whole>> {
        let (first, basis) = (&sums[0], &sums[..sums.len() - 1]);
        let Some(term) = term_of(first)?.filter(|_| self.signs.on.variables.len() > 1) else {
            return Ok(None);
        };
        let k = Expr::name(&first.variable);
        let is_plain = zeilberger::degree(&term.polynomial_at(0)?.numerator()?) == 0;
        if basis.is_empty() && is_plain {
            return Ok(None);
        }
        // One power of k can be a combination of the lower ones, while a higher is not.
        for power in 0..=basis.len() as i64 + 1 {
            let weight = Vec::from_iter((power > 0).then(|| (k.clone(), power)));
            let moment = Range {
                body: product(&[weight, term.rest.clone()].concat()),
                ..first.clone()
            };
            let is_known = basis.contains(&moment) || power == 0 && is_plain;
            if !is_known
                && solution(&[basis, std::slice::from_ref(&moment)].concat(), deadline)?.is_none()
            {
                let moment = Whole::new(&Expr::Sum(Box::new(moment)))?;
                let is_the_new_sum =
                    moment.key == Whole::new(&Expr::Sum(Box::new(sums[basis.len()].clone())))?.key;
                return Ok(
                    Some(moment).filter(|moment| !is_the_new_sum && !self.has_met(&moment.key))
                );
            }
        }
        Ok(None)
    }

    /// For a sum whose terms are zero, but for a few.
    fn as_zero(&mut self, prover: &mut Prover, range: &Range) -> Result<Option<String>> {
        let mut signs = self.signs.clone();
        let sums = std::slice::from_ref(range);
        let stretches = signs.stretches(sums, &self.conditions_of([&range.body])?)?;
        for stretch in &stretches {
            let region = stretch.region(&signs.on, &range.variable);
            let mut rewriter = self.rewriter(prover, &[], region)?;
            if !moved(&mut rewriter, &range.body, &range.variable, 0)?.is_zero() {
                return Ok(None);
            }
        }
        self.signs = signs;
        let (alone, zero) = (vec![multivariate::plain(1)], Expr::constant(0));
        self.telescope(prover, Telescoping::new(&alone, sums, zero, &stretches))
            .map(Some)
    }

    fn telescope_by(
        &mut self,
        prover: &mut Prover,
        sums: &[Range],
        mut solution: Solution,
    ) -> Result<String> {
        absorb_divisors(&mut solution)?;
        let antidifference = tidy(&solution.antidifference()?);
        let operator = &solution.operator;
        let used = sums.iter().zip(operator).filter(|(_, c)| !c.is_empty());
        let used = Vec::from_iter(used.map(|(range, _)| range.clone()));
        let bodies = used.iter().map(|range| &range.body);
        let critical = self.conditions_of(bodies.chain([&antidifference]))?;
        let stretches = self.signs.stretches(&used, &critical)?;
        self.signs
            .avoid_zeros(&prover.context.sequences, &operator[sums.len() - 1])?;
        self.telescope(
            prover,
            Telescoping::new(operator, sums, antidifference, &stretches),
        )
    }
}
