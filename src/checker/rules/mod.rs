//! The rules, and the facts that they pass on. Each rule has its theorem and proof in `docs/soundness.md`.

mod algebraic;
pub mod closure;
pub mod counterexample;
pub mod definitions;
pub mod identity;
mod integrality;
mod summation;
mod translation;

use super::certificate::Step;
use super::expr::{Claim, Equation, Expr};
use super::fault::{Result, brief, fail, require};
use super::sequences::Sequences;
use super::symbolic::rewrite::Cited;
use super::{limits, parse};

/// The sequences defined so far, and what each step so far has shown.
///
/// A fact's expressions are defined on its whole range. A fact about sequences has that range filled in.
#[derive(Clone)]
pub struct Context {
    pub sequences: Sequences,
    pub claim: Claim,
    pub facts: Vec<Option<Claim>>,
}

impl Context {
    pub fn new(given: &[Equation], claim: &Claim) -> Result<Context> {
        let mut context = Context {
            sequences: Sequences::new(given)?,
            claim: claim.clone(),
            facts: vec![],
        };
        context.claim = context.with_range(claim)?;
        Ok(context)
    }

    /// Fills in the range. Every sequence that the statement names must be defined already.
    pub fn with_range(&mut self, statement: &Claim) -> Result<Claim> {
        let mut range = |expr: &Expr, stated: Option<i64>, is_series: bool| {
            let starts = definitions::names(expr)
                .iter()
                .map(|name| self.sequences.start(name))
                .collect::<Result<Vec<_>>>()?;
            require!(
                !(is_series && stated.is_some()),
                "an equation between series takes no range"
            );
            if is_series || stated.is_some() {
                return Ok(stated);
            }
            self.sequences
                .first_started(expr, starts.into_iter().fold(0, i64::max))
                .map(Some)
        };
        let mut ranged = |e: &Equation| {
            Ok(Equation {
                from: range(&e.difference(), e.from, e.is_series())?,
                ..e.clone()
            })
        };
        Ok(match statement {
            Claim::Equation(equation) => Claim::Equation(ranged(equation)?),
            Claim::System(equations, moduli) => Claim::System(
                equations.iter().map(ranged).collect::<Result<_>>()?,
                moduli.clone(),
            ),
            Claim::Integer(value, from) => {
                Claim::Integer(value.clone(), range(value, *from, false)?)
            }
        })
    }

    /// What a step says that it shows. The words "the claim" stand for a claim too long to repeat.
    fn statement(&mut self, text: &str) -> Result<Claim> {
        if text != "the claim" {
            return self.with_range(&parse::claim(text)?);
        }
        limits::charge(100).map(|()| self.claim.clone())
    }

    fn equation(&mut self, text: &str) -> Result<Equation> {
        let Claim::Equation(equation) = self.statement(text)? else {
            fail!("expected one equation, found {}", brief(text))
        };
        Ok(equation)
    }

    /// The defining clause of a sequence, or what an earlier step showed.
    fn fact(&mut self, citation: &str) -> Result<Claim> {
        let fact = match citation.strip_prefix("step ").map(str::parse::<usize>) {
            Some(number) => number
                .ok()
                .and_then(|number| self.facts.get(number.checked_sub(1)?)?.clone()),
            None => {
                let sequence = self.sequences.get(citation)?;
                sequence.doubt.clone().map_or(Ok(()), Err)?;
                sequence.definition.clause.clone().map(Claim::Equation)
            }
        };
        let Some(fact) = fact else {
            fail!(
                "expected an earlier step that shows a fact, found {:?}",
                brief(citation)
            )
        };
        limits::charge(100).map(|()| fact)
    }

    /// An equation and its subject: the sequence that it defines, or else the outermost one on its left.
    pub fn cite(&mut self, citation: &str) -> Result<Cited> {
        let Claim::Equation(equation) = self.fact(citation)? else {
            fail!("expected an equation in {citation}")
        };
        let subject = if citation.starts_with("step ") {
            definitions::subject(&equation)
        } else {
            Some(citation.to_string())
        };
        let Some(subject) = subject else {
            fail!("the left side of {citation} names no sequence")
        };
        Ok((subject, equation))
    }

    pub fn cite_all(&mut self, citations: &[String]) -> Result<Vec<Cited>> {
        citations
            .iter()
            .map(|citation| self.cite(citation))
            .collect()
    }

    /// Checks a step that holds without any assumption, and records what it shows.
    pub fn apply(&mut self, step: &Step) -> Result<()> {
        let one = [String::from("1")];
        limits::charge(1000)?;
        let equation = match step {
            Step::Define { clauses } => {
                self.sequences.define(&parse::given(clauses)?)?;
                self.facts.push(None);
                return Ok(());
            }
            Step::Integrality { of, using } => {
                return self
                    .integrality(of, using)
                    .map(|fact| self.facts.push(Some(fact)));
            }
            Step::IntegerFormula { shows, of, using } => {
                return self
                    .integer_formula(shows, of, using)
                    .map(|fact| self.facts.push(Some(fact)));
            }
            Step::Closure {
                shows,
                using,
                period,
            } => match self.equation(shows)? {
                shown if shown.is_series() && *period == 1 => {
                    self.uniqueness(shown, &one, using)?
                }
                shown => self.induction(shown, &one, using, *period)?,
            },
            Step::Induction {
                shows,
                recurrence,
                using,
                period,
            } => self
                .equation(shows)
                .and_then(|shown| self.induction(shown, recurrence, using, *period))?,
            Step::Uniqueness { shows, ode, using } => self
                .equation(shows)
                .and_then(|shown| self.uniqueness(shown, ode, using))?,
            Step::Coefficients { shows, of } => self
                .equation(shows)
                .and_then(|shown| self.coefficients(shown, of))?,
            Step::Series { shows, using } => self
                .equation(shows)
                .and_then(|shown| self.series(shown, using))?,
            Step::Resultant {
                shows,
                of,
                u,
                v,
                resultant,
            } => self
                .equation(shows)
                .and_then(|shown| self.resultant(shown, of, [u, v, resultant]))?,
            Step::OrderBound {
                shows,
                using,
                terms,
            } => self
                .equation(shows)
                .and_then(|shown| self.order_bound(shown, using, *terms))?,
            Step::SameRecurrence {
                sequence,
                other,
                of,
            } => self.same_recurrence(sequence, other, of)?,
            Step::Reversion { of, series } => self.reversion(of, series)?,
            Step::Convolution { sum } => self.convolution(sum)?,
            Step::Telescoping {
                combination,
                antidifference,
                ranges,
                using,
            } => self.telescoping(combination, antidifference, ranges, using)?,
            Step::AssumeAlgebraic { .. }
            | Step::Counterexample { .. }
            | Step::Fits { .. }
            | Step::Identity => {
                fail!("this step can only end a proof, and only of the verdict that it gives")
            }
        };
        self.facts.push(Some(Claim::Equation(equation)));
        Ok(())
    }

    /// Whether a step has shown the claim, on its own range or from the given index.
    pub fn shows_claim(&self, instead: Option<i64>) -> bool {
        let (sides, from) = (self.claim.sides(), instead.or(self.claim.from()));
        let shows = |fact: &Claim| fact.sides() == sides && fact.from() <= from;
        !matches!(self.claim, Claim::System(..)) && self.facts.iter().flatten().any(shows)
    }
}
