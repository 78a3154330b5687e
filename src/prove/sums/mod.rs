//! Recurrences for sums: partial sums, creative telescoping, and convolutions by way of series.

mod convolution;
mod direction;
pub mod mixed;
mod naming;
mod ranges;
pub mod rational;
mod residues;
pub mod summand;
mod telescoping;
pub mod term;
pub mod zeilberger;

use super::prover::{Citations, Prover, Use, merge};
use super::sequences::term;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::forms::linear_form;
use crate::checker::rewrite::in_n::normal_form;

use convolution::is_convolution;
use summand::{Summand, product};
use term::Term;
use zeilberger::Telescoper;

/// Sums that differ by a shift up to this share one recurrence.
pub const LONGEST_SHIFT: i64 = 8;

/// The exponent, if the expression is a power of 0 with a linear one.
pub fn exponent_of_zero(expr: &Expr) -> Option<Linear> {
    match expr {
        Expr::Pow(base, exponent) if term::as_scalar(base)?.is_zero() => linear_form(exponent),
        _ => None,
    }
}

impl Prover {
    /// Facts that rewrite the sequence `name`, which is defined as the sum over `range`.
    pub fn sum_facts(&mut self, name: &str, range: &Range) -> Result<Citations> {
        if let Some((other, shift)) = self.known_shift(name)? {
            let combination = term(name, 0).minus(term(&other, shift)).to_string();
            let mut citations =
                vec![self.telescope(combination, "0".into(), ranges::inside(range, 0)?, vec![])?];
            merge(&mut citations, self.term_facts(&other)?);
            merge(&mut citations, self.cite_terms(&range.body, None)?);
            return Ok(citations);
        }
        let k = &range.variable;
        let mut citations = if !range.body.mentions("n") {
            let ranges = ranges::inside(range, 1)?;
            vec![self.telescope(
                format!("{name}(n + 1) - {name}(n)"),
                "0".into(),
                ranges,
                vec![],
            )?]
        } else {
            match &summand::split(&range.body, k, false)?[..] {
                [Summand { weight, factors }] if weight.is_empty() => {
                    self.single_sum(name, range, factors)?
                }
                summands => self.by_linearity(name, range, summands)?,
            }
        };
        // The terms outside the telescoped ranges stay in the fact.
        if self.context.cite(&citations[0])?.equation.right != Expr::constant(0) {
            merge(&mut citations, self.cite_terms(&range.body, None)?);
        }
        Ok(citations)
    }

    /// A sequence whose facts are known, if the formula of this one is a shift of its formula.
    fn known_shift(&self, name: &str) -> Result<Option<(String, i64)>> {
        let sequences = &self.context.sequences;
        let at = |formula: &Expr, shift: i64| {
            normal_form(formula, &[("n", Linear::variable("n").plus(shift))])
        };
        let Shape::Formula(own) = &sequences.definition(name)?.shape else {
            return Ok(None);
        };
        let own = at(own, 0)?;
        for (other, definition) in sequences.definitions() {
            let Shape::Formula(formula @ Expr::Sum(_)) = &definition.shape else {
                continue;
            };
            if self.recall(other, Use::Terms).is_none() {
                continue;
            }
            for shift in -LONGEST_SHIFT..=LONGEST_SHIFT {
                if at(formula, shift)? == own {
                    return Ok(Some((other.to_string(), shift)));
                }
            }
        }
        Ok(None)
    }

    fn by_linearity(
        &mut self,
        name: &str,
        range: &Range,
        summands: &[Summand],
    ) -> Result<Citations> {
        self.as_total_of(name, range, summands, (vec![], &[]))
    }

    /// The cited formulas show that the summands add up to the body, wherever no critical form is
    /// near zero.
    fn as_total_of(
        &mut self,
        name: &str,
        range: &Range,
        summands: &[Summand],
        (formulas, critical): (Citations, &[Linear]),
    ) -> Result<Citations> {
        let (mut combination, mut parts) = (term(name, 0).to_string(), vec![]);
        for Summand { weight, factors } in summands {
            let part = self.name_formula(&Expr::Sum(Box::new(Range {
                body: product(factors),
                ..range.clone()
            })))?;
            combination += &format!(" - ({})*{part}(n)", product(weight));
            parts.push(part);
        }
        let ranges = ranges::between(range, critical, 0)?;
        let mut citations = vec![self.telescope(combination, "0".into(), ranges, formulas)?];
        parts.iter().try_for_each(|part| {
            self.term_facts(part)
                .map(|more| merge(&mut citations, more))
        })?;
        Ok(citations)
    }

    fn single_sum(
        &mut self,
        name: &str,
        range: &Range,
        factors: &[(Expr, i64)],
    ) -> Result<Citations> {
        let exponent = factors.iter().find_map(|own| exponent_of_zero(&own.0));
        if exponent.is_some() || factors.iter().any(|own| own.0.is_zero()) {
            // Away from one line at most, every term is zero.
            let vanishing = Telescoper {
                operator: vec![multivariate::plain(1)],
                antidifference: "0".into(),
                critical: Vec::from_iter(exponent),
            };
            return self.by_telescoping(name, range, vanishing, vec![]);
        }
        let mut formulas = Citations::new();
        let unfolded = self.unfolded(&range.body, &mut formulas)?;
        if let [Summand { weight, factors }] =
            &summand::split(&unfolded, &range.variable, false)?[..]
            && let Some(mut term) =
                Term::read(&[&weight[..], factors].concat(), &range.variable, "n")
        {
            for (sequence, index) in range.body.nodes().iter().filter_map(|node| node.as_term()) {
                let from = self.context.sequences.definition(sequence)?.from();
                term.critical
                    .extend(linear_form(index).map(|index| index.plus(-from)));
            }
            return self.by_telescoping(
                name,
                range,
                zeilberger::telescoper(&term, self.deadline)?,
                formulas,
            );
        }
        if let Some(citations) = self.by_convolution(name, range, factors)? {
            return Ok(citations);
        }
        // A polynomial in n and k hides a convolution, which each of its terms is.
        let summands = summand::split(&product(factors), &range.variable, true).unwrap_or_default();
        if summands.len() > 1
            && summands
                .iter()
                .all(|own| is_convolution(range, &own.factors))
        {
            let whole = self.attempt(|prover| prover.by_ansatz(name, range, factors))?;
            return match whole.flatten() {
                Some(citations) => Ok(citations),
                None => self.by_linearity(name, range, &summands),
            };
        }
        if let Some(citations) = self.by_ansatz(name, range, factors)? {
            return Ok(citations);
        }
        self.cite_terms(&range.body, None)?;
        // Where both ways serve, a named floor gives the smaller recurrence.
        let named = self.attempt(|prover| prover.by_naming(name, range, factors))?;
        if let Some(citations) = named.flatten() {
            return Ok(citations);
        }
        match self.by_residues(name, range)? {
            Some(citations) => Ok(citations),
            None => fail!(
                "the summand {} is not a proper hypergeometric term, alone or times terms of \
                 sequences",
                brief(&range.body)
            ),
        }
    }

    /// `None` unless the summand is a hypergeometric term times terms of sequences.
    fn by_ansatz(
        &mut self,
        name: &str,
        range: &Range,
        factors: &[(Expr, i64)],
    ) -> Result<Option<Citations>> {
        let Some(mixed) = self.mixed(factors, &range.variable, "n")? else {
            return Ok(None);
        };
        let found = self.mixed_telescoper(range, &mixed)?;
        self.by_telescoping(name, range, found, mixed.citations)
            .map(Some)
    }

    /// The expression with each term of a sequence that has a formula replaced by it.
    fn unfolded(&self, expr: &Expr, formulas: &mut Citations) -> Result<Expr> {
        let is_closed = |formula: &Expr| {
            formula
                .nodes()
                .iter()
                .all(|node| !matches!(node, Expr::Sum(_) | Expr::Product(_)))
        };
        if let Some((name, index)) = expr.as_term()
            && let Shape::Formula(formula) = &self.context.sequences.definition(name)?.shape
            && is_closed(formula)
        {
            merge(formulas, vec![name.to_string()]);
            return nested(|| self.unfolded(&formula.substitute("n", index)?, formulas));
        }
        expr.try_map(|child| self.unfolded(child, formulas))
    }
}
