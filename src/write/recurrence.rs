//! A recurrence with the initial values that single out its solution.

use super::polynomial::combination;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Equation, Scope};
use crate::symbolic;

#[derive(Clone, Debug)]
pub struct WithValues {
    pub equation: Equation,
    /// The same as a polynomial in the shift `Sn`.
    pub operator: Expr,
    /// From the first index that the equation covers, up to the last term that it leaves free.
    pub values: Vec<Equation>,
}

impl WithValues {
    /// `operator` has the equation's coefficients, and `term` gives the terms that are known.
    pub fn new(
        name: &str,
        (equation, operator): (Equation, &[Poly]),
        term: impl Fn(i64) -> Option<Scalar>,
    ) -> Result<WithValues> {
        let (from, order) = (Scope::start_of_terms(equation.from), operator.len() - 1);
        let past_roots = symbolic::past_roots(&operator[order])?;
        let regular = if past_roots > 0 {
            past_roots.max(from)
        } else {
            from
        };
        let mut values = vec![];
        for index in from..regular + order as i64 {
            let Some(term) = term(index) else { break };
            let value = scalar::written(&symbolic::simplified(term)?)?;
            values.push(Equation::new(
                Expr::call(name, Expr::constant(index)),
                value,
            ));
        }
        let shift = |power| match power {
            0 => Expr::constant(1),
            _ => Expr::name("Sn").raised(power),
        };
        let terms = operator.iter().enumerate().rev();
        Ok(WithValues {
            equation,
            operator: combination(terms.map(|(power, c)| (c, shift(power as u64))), "n"),
            values,
        })
    }
}
