//! Sums whose summand has a floor, a sign such as (-1)^(k*(k - 1)/2), or a fractional slope as in
//! binomial(n/2, k): in each residue class of k and of n it has none.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::Lcm;

use super::rational::{self, plainest, sign_exponent};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits;
use crate::checker::meaning::value::constant;
use crate::prove::prover::{Citations, Prover, merge, stated};
use crate::prove::sequences::term;

/// Each class is a sum of its own, with its own recurrence.
const LARGEST_PERIOD: u32 = 12;

/// The classes of a variable in which the innermost floors and signs no longer depend on it.
fn period(body: &Expr, variable: &str) -> Result<Natural> {
    let mut period = Natural::from(1u32);
    for node in plainest(body).nodes() {
        let own = match node {
            Expr::Call(name, arguments) if name == "floor" => {
                period_of_whole(&arguments[0], variable)?
            }
            Expr::Call(name, arguments)
                if name == "binomial" && constant(&arguments[1]).is_err() =>
            {
                period_of_whole(&arguments[0], variable)?
            }
            Expr::Call(name, arguments) if name == "double_factorial" => {
                period_of_whole(&arguments[0].clone().over(Expr::constant(2)), variable)?
            }
            _ if let Some(exponent) = sign_exponent(node) => period_of_sign(exponent, variable)?,
            _ => continue,
        };
        period = period.lcm(own);
    }
    Ok(period)
}

/// The classes in which a polynomial moves by integers.
fn period_of_whole(expr: &Expr, variable: &str) -> Result<Natural> {
    match rational::polynomial(expr) {
        Some(p) => denominator_beside(&p, variable, 1),
        None => Ok(1u32.into()),
    }
}

/// An exponent needs integer coefficients, and then even ones for its products of variables.
fn period_of_sign(exponent: &Expr, variable: &str) -> Result<Natural> {
    let Some(p) = rational::polynomial(exponent) else {
        return Ok(1u32.into());
    };
    let half = p.clone().div(&Fraction::constant(2))?;
    Ok(denominator_beside(&p, variable, 1)?.lcm(denominator_beside(&half, variable, 2)?))
}

/// The common denominator of those terms of a polynomial that have this variable, and so many
/// variables in all at least.
fn denominator_beside(p: &Fraction, variable: &str, fewest: usize) -> Result<Natural> {
    let mut denominator = Natural::from(1u32);
    for (monomial, in_n) in p.numerator()? {
        let name = |power: &(Symbol, u64)| match power.0 {
            Symbol::Integer(letter) => Some(letter.to_string()),
            _ => None,
        };
        for (degree, coefficient) in in_n.coefficients_asc().iter().enumerate() {
            let mut names = Vec::from_iter(monomial.powers().iter().filter_map(name));
            names.extend((degree > 0).then(|| "n".to_string()));
            if names.len() >= fewest && names.iter().any(|own| own == variable) {
                let coefficient = &p.scale * malachite::Rational::from(coefficient);
                denominator = denominator.lcm(coefficient.denominator_ref());
            }
        }
    }
    Ok(denominator)
}

impl Prover {
    /// `None` if no floor or sign of the summand comes apart in classes.
    pub(super) fn by_residues(&mut self, name: &str, range: &Range) -> Result<Option<Citations>> {
        for variable in [range.variable.as_str(), "n"] {
            let period = match u32::try_from(&period(&range.body, variable)?) {
                Ok(1) => continue,
                Ok(period @ ..=LARGEST_PERIOD) => period,
                _ => fail!(
                    "the summand {} has a period in {variable} past the limit of {LARGEST_PERIOD}",
                    brief(&range.body)
                ),
            };
            let citations = limits::nested(|| match variable {
                "n" => self.in_classes_of_n(name, range, period),
                _ => self.in_classes(name, period),
            });
            return citations.map(Some);
        }
        Ok(None)
    }

    fn in_classes(&mut self, name: &str, period: u32) -> Result<Citations> {
        let sum = name.to_string();
        let citation = self.add(Step::Residues { sum, period })?;
        let parts = self.context.cite_equation(&citation)?;
        let mut citations = vec![citation];
        merge(&mut citations, self.cite_terms(&parts.right, None)?);
        Ok(citations)
    }

    /// S(n) is the sum of S(m) over m from n to n, so the classes of that m are those of n.
    pub fn in_classes_of_n(&mut self, name: &str, range: &Range, period: u32) -> Result<Citations> {
        let sum = Expr::Sum(Box::new(range.clone()));
        let (bound, parameters) = (sum.bound_names(), &self.context.parameters);
        let variable = (1..)
            .map(|number| format!("m{number}"))
            .find(|letter| !bound.contains(letter) && !parameters.contains(letter))
            .unwrap_or_default();
        let wrapped = self.name_formula(&Expr::Sum(Box::new(Range {
            body: sum.substitute("n", &Expr::name(&variable))?,
            variable,
            low: Expr::name("n"),
            high: Expr::name("n"),
        })))?;
        let from = |own| Result::Ok(self.context.sequences.definition(own)?.from());
        let from = from(name)?.max(from(&wrapped)?);
        let mut citations = vec![self.add(Step::Closure {
            shows: stated(&term(name, 0), &term(&wrapped, 0), Some(from))?.to_string(),
            using: vec![wrapped.clone()],
            period: 1,
        })?];
        merge(&mut citations, self.in_classes(&wrapped, period)?);
        Ok(citations)
    }
}
