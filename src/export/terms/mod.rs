//! Proofs of equations between rational numbers, under the hypotheses of a region.

mod congruence;
pub mod cover;
mod laws;
pub mod linear;
mod nonzero;
mod powers;
mod products;
mod rewrite;

use super::calculator::{Calculator, Monomial, Ring, Rules};
use super::region::Region;
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Term, Values};
use super::theory::{Cited, Fact, Instance, Theory};
use crate::checker::fault::{Result, require};
use crate::checker::limits::nested;
use rewrite::Rewriter;

/// A place in a proof, and what may be used there.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub theory: &'a Theory,
    pub region: &'a Region,
    pub cited: &'a [Cited<Fact>],
    /// Each is solved for the sum beside it.
    pub solving: &'a [(Term, Instance)],
}

/// A failure to find a proof, as `None`. A limit is no such failure.
pub fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(fault) if fault.is_refusal() => Err(fault),
        result => Ok(result.ok()),
    }
}

/// Puts constants for variables in the goal.
fn replacing(values: &Values) -> Script {
    let each = values
        .integers
        .iter()
        .map(|(name, value)| tactic!("replace {name} with {} by lia", value.marked()));
    each.fold(Script::default(), Script::then)
}

/// Whether Coq can compute a term as it stands. A coefficient of a formula needs a table.
fn is_calculable(term: &Term) -> bool {
    !term
        .any(&|node| matches!(node, Term::At(series, _) if !matches!(**series, Term::Sequence(..))))
}

impl<'a> Place<'a> {
    pub fn new(theory: &'a Theory, region: &'a Region) -> Place<'a> {
        Place {
            theory,
            region,
            cited: &[],
            solving: &[],
        }
    }

    pub fn citing(self, cited: &'a [Cited<Fact>]) -> Place<'a> {
        Place { cited, ..self }
    }

    pub fn on<'b>(self, region: &'b Region) -> Place<'b>
    where
        'a: 'b,
    {
        Place { region, ..self }
    }

    /// The same region, with nothing cited.
    fn bare(self) -> Place<'a> {
        Place::new(self.theory, self.region)
    }

    pub fn equal(self, left: &Term, right: &Term) -> Result<Script> {
        if left == right {
            return Ok(tactic!("reflexivity"));
        }
        if self.region.is_empty()? {
            return Ok(tactic!("exfalso; lia"));
        }
        let difference = left.clone() - right.clone();
        if let Some(values) = self.region.closing(&difference)
            && is_calculable(&difference)
        {
            require!(
                self.theory.value(&difference.with(&values))? == 0u32,
                "the sides have different values"
            );
            return Ok(replacing(&values).then(tactic!("calculate")));
        }
        nested(|| {
            let rules = Rewriter::rules(self, &difference)?;
            self.calculating(&rules, |calculator| calculator.identity(left, right))
        })
    }

    /// An equal quotient of products of polynomials, in lowest terms.
    fn factored(self, term: &Term) -> Result<Term> {
        let rules = Rewriter::rules(self, term)?;
        self.calculating(&rules, |mut calculator| {
            let value = calculator.simplified(term)?;
            let (above, below) = calculator.written(&value)?;
            Ok(if below.is_number(1) {
                above
            } else {
                above / below
            })
        })
    }

    /// The terms of a polynomial with integer coefficients.
    pub fn expanded(self, term: &Term) -> Result<Vec<Monomial>> {
        let rules = Rewriter::rules(self, term)?;
        self.calculating(&rules, |mut calculator| calculator.polynomial(term))
    }

    fn calculating<T>(self, rules: &Rules, job: impl FnOnce(Calculator) -> Result<T>) -> Result<T> {
        let parameters = self
            .theory
            .names
            .all_parameters()
            .into_iter()
            .map(Term::Parameter);
        let mut nonzero = |divisor: &Term| self.nonzero(divisor);
        job(Calculator::new(
            Ring::Numbers,
            rules,
            parameters.collect(),
            &mut nonzero,
        ))
    }
}
