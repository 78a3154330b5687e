//! Linear dependencies among fractions, and among the derivatives or powers of a series.

use std::collections::BTreeSet;
use std::time::Instant;

use malachite::base::num::arithmetic::traits::{Gcd, Lcm};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use super::prover::{Citations, Prover};
use crate::algebra::lifting::multimodular;
use crate::algebra::linear::kernel::{first_dependency, first_dependency_modulo};
use crate::algebra::modular::{poly, primes};
use crate::checker::arithmetic::fraction::{Factors, Fraction, common};
use crate::checker::arithmetic::multivariate::{Monomial, Poly};
use crate::checker::arithmetic::polynomial;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::checker::rewrite::cited;
use crate::checker::rewrite::in_x::InX;

/// The search for an operator gives up at this order.
pub const LARGEST_ORDER: usize = 400;
/// The same, where theory promises no operator and only a cancellation can give one.
pub const LUCKY_ORDER: usize = 4;

/// The work of placing one entry in a matrix.
const ENTRY_COST: u64 = 60;

pub type Operator = Vec<IntegerPolynomial>;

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

pub fn kernel(
    columns: &[Vec<IntegerPolynomial>],
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Operator>> {
    let entries = columns.iter().flatten();
    limits::charge(
        entries
            .map(|entry| {
                100 + columns.len() as u64 + entry.len() * (10 + polynomial::height(entry) / 32)
            })
            .sum(),
    )?;
    let Ok(found) = first_dependency(columns, skip, deadline) else {
        fail!(Timeout, "the time limit was reached")
    };
    Ok(found)
}

/// The fractions, all times one nonzero factor, as polynomials.
pub fn numerators(fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let nonzero = || fractions.iter().filter(|fraction| fraction.scale != 0u32);
    let shared = nonzero()
        .map(|f| f.factors.clone())
        .reduce(|left, right| common(&left, &right))
        .unwrap_or_default();
    let denominator = nonzero().fold(Natural::from(1u32), |lcm, f| {
        lcm.lcm(f.scale.denominator_ref())
    });
    let content = nonzero().fold(Natural::from(0u32), |gcd, f| {
        gcd.gcd(f.scale.numerator_ref())
    });
    let numerator = |fraction: &Fraction| {
        if fraction.scale == 0u32 {
            return Ok(Poly::new());
        }
        let multiplier = &fraction.scale * Rational::from_naturals_ref(&denominator, &content);
        fraction.multiply_out(
            &shared,
            Integer::from_sign_and_abs(multiplier > 0u32, multiplier.to_numerator()),
        )
    };
    fractions.iter().map(numerator).collect()
}

/// One column for each polynomial, with a row for each monomial in the atoms.
pub fn columns(polys: Vec<Poly>) -> Result<Vec<Vec<IntegerPolynomial>>> {
    let monomials: BTreeSet<Monomial> =
        polys.iter().flat_map(|poly| poly.keys().cloned()).collect();
    let entries = (monomials.len() * polys.len()) as u64;
    limits::charge(ENTRY_COST * entries)?;
    limits::room_for(2 * entries * size_of::<IntegerPolynomial>() as u64)?;
    let column = |mut poly: Poly| {
        let entry = |monomial| poly.remove(monomial).unwrap_or_default();
        monomials.iter().map(entry).collect()
    };
    Ok(polys.into_iter().map(column).collect())
}

/// The same as `numerators`, reduced by the algebraic relations until nothing changes.
fn reduced_numerators(rewriter: &InX, fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let mut polys = numerators(fractions)?;
    loop {
        let remainders = polys
            .iter()
            .map(|poly| rewriter.relations.remainder(poly))
            .collect::<Result<Vec<_>>>()?;
        if remainders.iter().all(Option::is_none) {
            return Ok(polys);
        }
        let lower = polys
            .into_iter()
            .zip(remainders)
            .map(|(poly, remainder)| remainder.map_or_else(|| Fraction::from_poly(poly), Ok));
        // Only denominators are cleared here: taking out a common atom and putting it back would go
        // round for ever.
        let mut lower = lower.collect::<Result<Vec<_>>>()?;
        lower.push(Fraction::constant(1));
        polys = numerators(&lower)?;
        polys.pop();
    }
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
    let columns = columns(reduced_numerators(
        rewriter,
        &fractions.iter().map(with_atoms).collect::<Vec<_>>(),
    )?)?;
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
            return Ok(vec![IntegerPolynomial::one()]);
        }
        let mut members =
            Vec::from_iter((family != Family::Derivatives).then(|| Fraction::constant(1)));
        members.push(series.clone());
        for _ in 0..if outside.is_some() {
            LUCKY_ORDER
        } else {
            LARGEST_ORDER
        } {
            if may_depend(&rewriter, &members)? {
                let matrix = columns(reduced_numerators(&rewriter, &members)?)?;
                if let Some(operator) = kernel(&matrix, members.len() - 1, self.deadline)? {
                    return Ok(operator);
                }
            }
            let last = &members[members.len() - 1];
            members.push(if family == Family::Powers {
                last.clone().mul(&series)?
            } else {
                rewriter.derivative(last)?
            });
        }
        match outside {
            Some(part) => fail!("{} is outside the D-finite class", brief(part)),
            None => fail!("no equation was found for {}", brief(expr)),
        }
    }
}
