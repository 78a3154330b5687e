//! Linear dependencies among fractions, and among the derivatives or powers of a series.

use malachite::integer_polynomial::IntegerPolynomial;

use super::prover::{Citations, Prover};
use crate::algebra::lifting::multimodular;
use crate::algebra::linear::kernel::first_dependency_modulo;
use crate::algebra::modular::{poly, primes};
use crate::checker::arithmetic::fraction::{Factor, Factors, Fraction};
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::relations::Relations;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::rewrite::cited;
use crate::checker::rewrite::in_x::InX;
use crate::symbolic::{self, first_dependency, is_atom, reduced_numerators};

/// The search for an operator gives up at this order.
pub const LARGEST_ORDER: usize = 400;
/// The same, where theory promises no operator and only a cancellation can give one.
pub const LUCKY_ORDER: usize = 4;

/// Polynomials in n or x, and in the other letters of the claim.
pub type Operator = Vec<Poly>;

/// Which family of series is searched for a dependency.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// f, f', f'', ...
    Derivatives,
    /// 1, f, f', f'', ...
    OneAndDerivatives,
    /// 1, f, f^2, ...
    Powers,
}

/// Whether the fractions may be dependent. Factors free of atoms do not change that, and are costly
/// to multiply out.
fn may_depend(rewriter: &InX, fractions: &[Fraction]) -> Result<bool> {
    let with_atoms = |fraction: &Fraction| {
        let factors = fraction
            .factors
            .iter()
            .filter(|(factor, _)| factor.keys().any(|atoms| !atoms.is_one()));
        let factors: Factors = factors
            .map(|(factor, exponent)| (factor.clone(), *exponent))
            .collect();
        Fraction {
            scale: u8::from(fraction.scale != 0u32).into(),
            factors,
        }
    };
    let polys = reduced_numerators(
        &rewriter.relations,
        &fractions.iter().map(with_atoms).collect::<Vec<_>>(),
    )?;
    if !polys.iter().flat_map(multivariate::symbols).all(is_atom) {
        return Ok(true);
    }
    let columns = symbolic::rectangle(polys)?;
    let Some(field) = primes::nth(0) else {
        return Ok(true);
    };
    let value = |entry: &IntegerPolynomial| {
        let value = poly::evaluate(field, &multimodular::reduce(field, entry), 0x9e37_79b9_7f4a);
        Vec::from_iter((value != 0).then_some(value))
    };
    let values: Vec<Vec<_>> = columns
        .iter()
        .map(|column| column.iter().map(value).collect())
        .collect();
    Ok(!first_dependency_modulo(field, &values).parts.is_empty())
}

/// The same value, with the simple factors that have atoms multiplied out and reduced, if their
/// product reaches the degree of a relation. Powers stay, since most of each is common to a family.
fn reduced(relations: &Relations, fraction: &Fraction) -> Result<Fraction> {
    let mut rest = fraction.clone();
    let is_reducible = |factor: &Factor, exponent: &mut i64| {
        *exponent == 1 && multivariate::symbols(factor).any(is_atom)
    };
    let product = Fraction {
        scale: 1.into(),
        factors: rest.factors.extract_if(.., is_reducible).collect(),
    };
    if product.factors.is_empty() {
        return Ok(fraction.clone());
    }
    match relations.remainder(&product.numerator()?)? {
        Some(remainder) => rest.mul(&remainder),
        None => Ok(fraction.clone()),
    }
}

impl Prover {
    /// The first dependency that the cited facts give in a family made from an expression in x.
    pub fn relation(
        &mut self,
        expr: &Expr,
        citations: &Citations,
        family: Family,
    ) -> Result<Operator> {
        let (cited, outside) = (self.context.cite_all(citations)?, self.outside_in_x(expr));
        let rules = cited::series_rules(&self.context.sequences, &cited)?;
        let mut rewriter = InX::new(&self.context.sequences, &rules);
        let series = rewriter.expand(expr, &Fraction::variable())?;
        if family == Family::Derivatives && rewriter.relations.is_zero(&series)? {
            return Ok(vec![multivariate::plain(1)]);
        }
        let mut members =
            Vec::from_iter((family != Family::Derivatives).then(|| Fraction::constant(1)));
        let mut last = series.clone();
        for _ in 0..if outside.is_some() {
            LUCKY_ORDER
        } else {
            LARGEST_ORDER
        } {
            members.push(reduced(&rewriter.relations, &last)?);
            if may_depend(&rewriter, &members)? {
                let polys = reduced_numerators(&rewriter.relations, &members)?;
                if let Some(operator) = first_dependency(polys, members.len() - 1, self.deadline)? {
                    return Ok(operator);
                }
            }
            last = if family == Family::Powers {
                last.mul(&series)?
            } else {
                rewriter.derivative(&last)?
            };
        }
        match outside {
            Some(part) => fail!("{} is outside the D-finite class", brief(part)),
            None => fail!("no equation was found for {}", brief(expr)),
        }
    }
}
