//! Takes a summand apart into products, each with the factors that are free of k set aside.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::{Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::collect;
use crate::checker::meaning::value::constant;

/// A summand that multiplies out into more products than this is refused.
const MOST_PRODUCTS: usize = 64;

/// Expressions, each to an integer power.
pub type Factors = Vec<(Expr, i64)>;

#[derive(Clone, Default)]
pub struct Summand {
    /// The factors that are free of k. A rational function of n alone stays with the others.
    pub weight: Factors,
    pub factors: Factors,
}

pub fn product(factors: &[(Expr, i64)]) -> Expr {
    let power = |(base, exponent): &(Expr, i64)| {
        let power = if exponent.abs() == 1 {
            base.clone()
        } else {
            base.clone().power(Expr::constant(exponent.abs()))
        };
        if *exponent < 0 {
            Expr::Inverse(Box::new(power))
        } else {
            power
        }
    };
    let (above, below): (Vec<_>, Vec<_>) = factors.iter().partition(|factor| factor.1 > 0);
    let mut parts: Vec<_> = above.iter().copied().map(power).collect();
    if parts.is_empty() {
        parts.push(Expr::constant(1));
    }
    parts.extend(below.into_iter().map(power));
    if parts.len() == 1 {
        parts.remove(0)
    } else {
        Expr::Mul(parts)
    }
}

/// The variable of the sum, in a fraction.
pub const K: Symbol = Symbol::Atom(0);

/// An integer variable as a fraction, whose main variable is n.
pub fn letter(name: &str, k: &str) -> Result<Fraction> {
    Ok(match name {
        "n" => Fraction::variable(),
        _ if name == k => Fraction::symbol(K),
        _ => Fraction::symbol(Symbol::Integer(Letter::new(name)?)),
    })
}

/// A rational function, with one variable raised.
pub fn polynomial_at(expr: &Expr, k: &str, (raised, by): (&str, i64)) -> Result<Fraction> {
    let value =
        |name: &str| letter(name, k)?.add(&Fraction::constant(if name == raised { by } else { 0 }));
    collect::rational_function(expr, &value)
}

/// The value of a polynomial in the integer variables. It may divide by parameters.
pub fn as_polynomial(expr: &Expr, k: &str) -> Option<Fraction> {
    let divides_by_variable = |node: &Expr| match node {
        Expr::Inverse(divisor) => !divisor.free_names().is_empty(),
        Expr::Pow(base, exponent) => {
            !base.free_names().is_empty() && constant(exponent).is_ok_and(|exponent| exponent < 0)
        }
        _ => false,
    };
    if expr.nodes().into_iter().any(divides_by_variable) {
        return None;
    }
    polynomial_at(expr, k, (k, 0)).ok()
}

/// The summand as a sum of products. Polynomials in both n and k are multiplied out only if
/// `thorough`.
pub fn split(body: &Expr, k: &str, thorough: bool) -> Result<Vec<Summand>> {
    let is_constant = |factors: &Factors| factors.iter().all(|factor| !factor.0.mentions("n"));
    let summand = |factors: Factors| {
        let (weight, factors): (Factors, Factors) = factors
            .into_iter()
            .partition(|factor| !factor.0.mentions(k));
        // A constant weight is no reason for a sum of its own.
        if is_constant(&weight) {
            Summand {
                weight: vec![],
                factors: [weight, factors].concat(),
            }
        } else {
            Summand { weight, factors }
        }
    };
    Ok(products(body, 1, k, thorough)?
        .into_iter()
        .map(summand)
        .collect())
}

fn products(expr: &Expr, exponent: i64, k: &str, thorough: bool) -> Result<Vec<Factors>> {
    let multiply = |parts: Vec<(&Expr, i64)>| {
        parts
            .into_iter()
            .try_fold(vec![Factors::new()], |total, (part, exponent)| {
                let choices = products(part, exponent, k, thorough)?;
                require!(
                    total.len() * choices.len() <= MOST_PRODUCTS,
                    Limit,
                    "the summand has more than {MOST_PRODUCTS} products"
                );
                Ok(total
                    .iter()
                    .flat_map(|left| choices.iter().map(move |right| [&left[..], right].concat()))
                    .collect())
            })
    };
    let small = |power: &Expr| {
        constant(power)
            .ok()
            .and_then(|power| i16::try_from(&power).ok())
            .filter(|_| exponent.abs() < 1 << 15)
    };
    match expr {
        Expr::Mul(parts) => multiply(parts.iter().map(|part| (part, exponent)).collect()),
        Expr::Neg(inner) => Ok(products(inner, exponent, k, thorough)?
            .into_iter()
            .map(|f| [vec![(Expr::constant(-1), exponent)], f].concat())
            .collect()),
        Expr::Inverse(inner) => products(inner, -exponent, k, thorough),
        Expr::Pow(base, power) if let Some(power) = small(power).filter(|power| *power != 0) => {
            products(base, exponent * i64::from(power), k, thorough)
        }
        Expr::Add(terms)
            if exponent > 0
                && expr.mentions(k)
                && (as_polynomial(expr, k).is_none() || thorough && expr.mentions("n")) =>
        {
            if exponent > 1 {
                return multiply(vec![(expr, 1), (expr, exponent - 1)]);
            }
            Ok(terms
                .iter()
                .map(|term| products(term, 1, k, thorough))
                .collect::<Result<Vec<_>>>()?
                .concat())
        }
        _ => Ok(vec![vec![(expr.clone(), exponent)]]),
    }
}
