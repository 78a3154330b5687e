//! Proofs of equations between power series.

pub mod coefficients;
pub mod construction;
mod facts;
pub mod rewrite;

use super::calculator::{Calculator, Monomial, Ring, Rules};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term};
use super::theory::Theory;
use crate::checker::fault::{Result, brief, fail, require};

/// The terms of the numerator of a rational function, whatever its atoms mean.
pub fn numerator(function: &Term) -> Result<Vec<Monomial>> {
    let (rules, mut unproved) = (Rules::new(), |_: &Term| Ok(Script::default()));
    let mut calculator = Calculator::new(Ring::Numbers, &rules, vec![Term::X], &mut unproved);
    let value = calculator.simplified(function)?;
    let (above, _) = calculator.written(&value)?;
    calculator.polynomial(&above)
}

impl Theory {
    pub fn nonzero_series(&self, series: &Term) -> Result<Script> {
        match self.order(series)? {
            Some(order) => Ok(tactic!("nonzero_at {order}%Z")),
            None => fail!("the series {} is not shown to be nonzero", brief(series)),
        }
    }

    /// The statement that a quotient is a power series, and its proof.
    pub fn divides(&self, above: &Term, below: &Term) -> Result<(String, Script)> {
        let Some(order) = self.order(below)? else {
            fail!("the series {} is not shown to be nonzero", brief(below))
        };
        for exponent in 0..order {
            require!(
                self.coefficient(above, exponent)? == 0u32,
                "{} has a pole",
                brief(above.clone() / below.clone())
            );
        }
        Ok((
            format!("divides {} {}", below.argument(), above.argument()),
            tactic!("exact_division"),
        ))
    }

    /// The statement that a series has this coefficient, and its proof.
    pub fn has_coefficient(
        &self,
        series: &Term,
        exponent: i64,
        value: &Term,
    ) -> Result<(String, Script)> {
        let is_right = exponent >= 0 && self.coefficient(series, exponent)? == self.value(value)?;
        require!(
            is_right,
            "{} does not have the coefficient {value} at x^{exponent}",
            brief(series)
        );
        Ok((
            format!(
                "{} {} = {value}",
                series.series(),
                Int::number(exponent).marked()
            ),
            tactic!("coefficient"),
        ))
    }

    /// What must hold for a series to be defined, each with its proof.
    pub fn series_conditions(&self, series: &Term) -> Result<Vec<(String, Script)>> {
        let mut conditions = vec![];
        for child in series.children() {
            conditions.extend(self.series_conditions(child)?);
        }
        let meaning = if let Term::Call { meaning, .. } = series {
            meaning
        } else {
            series
        };
        match meaning {
            Term::Div(above, below) => conditions.push(self.divides(above, below)?),
            Term::Compose(_, inner) => {
                conditions.push(self.has_coefficient(inner, 0, &Term::number(0))?)
            }
            _ => {}
        }
        Ok(conditions)
    }
}
