//! The normal form of a summand: a sum of products, each with its rational functions factored, and
//! with the factors that are free of k set aside.

use super::rational;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::{Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::collect;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::constant;
use crate::write::exponentials::as_powers;

/// A summand that multiplies out into more products than this is refused.
const MOST_PRODUCTS: usize = 64;

/// Expressions, each to an integer power.
pub type Factors = Vec<(Expr, i64)>;

#[derive(Clone, Default)]
pub struct Summand {
    /// The factors that are free of k, if one of them has n.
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

/// The summand as a sum of products. Rational functions of both n and k are multiplied out only
/// if `thorough`.
pub fn split(body: &Expr, k: &str, thorough: bool) -> Result<Vec<Summand>> {
    let is_constant = |factors: &Factors| factors.iter().all(|factor| !factor.0.mentions("n"));
    let summand = |factors: Factors| {
        let (weight, factors): (Factors, Factors) = merged(factors)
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
    let mut products = products(&rational::plainest(body), 1, k, thorough)?;
    if !thorough && products.len() > 1 {
        products = like_terms_added(products)?;
    }
    Ok(products.into_iter().map(summand).collect())
}

/// Products that differ only in their rational factors become one.
fn like_terms_added(products: Vec<Factors>) -> Result<Vec<Factors>> {
    let mut kinds: Vec<(Factors, Vec<Factors>)> = vec![];
    for factors in products {
        let (rational, mut others): (Factors, Factors) = merged(factors)
            .into_iter()
            .partition(|factor| rational::read(&factor.0).is_some());
        others.sort();
        match kinds.iter_mut().find(|kind| kind.0 == others) {
            Some(kind) => kind.1.push(rational),
            None => kinds.push((others, vec![rational])),
        }
    }
    let mut added = vec![];
    for (others, rationals) in kinds {
        let total = Expr::total(rationals.iter().map(|own| product(own)).collect());
        match (&rationals[..], rational::read(&total)) {
            ([_, _, ..], Some(total)) => added.push([rational::factors(&total)?, others].concat()),
            _ => added.extend(rationals.iter().map(|own| [&own[..], &others].concat())),
        }
    }
    Ok(added)
}

/// The same product with each base once.
fn merged(factors: Factors) -> Factors {
    let mut merged = Factors::new();
    for (base, exponent) in factors {
        match merged.iter_mut().find(|known| known.0 == base) {
            Some(known) => known.1 += exponent,
            None => merged.push((base, exponent)),
        }
    }
    merged.retain(|factor| factor.1 != 0);
    merged
}

/// The factors of a power of a rational function that is not written as a product.
fn factored(expr: &Expr, exponent: i64) -> Option<Factors> {
    let is_linear = linear_form(expr).is_some_and(|form| !form.is_constant());
    if is_linear || expr.free_names().is_empty() {
        return Some(vec![(expr.clone(), exponent)]);
    }
    let mut factors = rational::factors(&rational::read(expr)?).ok()?;
    for factor in &mut factors {
        factor.1 = factor.1.checked_mul(exponent)?;
    }
    Some(factors)
}

/// Whether this is a binomial that can be nothing but a polynomial, as binomial(k^2, 2) is.
fn has_nonlinear_top(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(name, arguments)
        if name == "binomial" && linear_form(&arguments[0]).is_none())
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
    let is_sum = matches!(expr, Expr::Add(_));
    let is_in_k = exponent > 0 && expr.mentions(k);
    let comes_apart = is_sum && is_in_k;
    let is_multiplied_out = thorough && comes_apart && expr.mentions("n");
    let stays_whole = is_sum && !is_multiplied_out || has_nonlinear_top(expr);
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
        _ if is_in_k && let Some(powers) = as_powers(expr) => {
            products(&powers, exponent, k, thorough)
        }
        _ if stays_whole && let Some(factors) = factored(expr, exponent) => Ok(vec![factors]),
        // One like `k mod 2` is a single factor, which its residue classes make rational.
        Expr::Add(terms) if comes_apart && !rational::is_rational_in_classes(expr) => {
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
