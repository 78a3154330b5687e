//! Expressions multiplied out, in the ring of the checker's identity rule and under its limits.

use std::collections::BTreeSet;

use malachite::Integer;

use crate::algebra::{Dense, Error, Sparse, sparse};
use crate::checker::arithmetic::matrices::Operator;
use crate::checker::arithmetic::matrices::{Algebra, Element, MAIN, degree};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::value;
use crate::checker::rules::identity::expand;

use super::argument::Reader;

/// The free variables.
pub fn variables(expr: &Expr) -> BTreeSet<String> {
    let names: BTreeSet<&String> = expr
        .nodes()
        .into_iter()
        .filter_map(|node| {
            if let Expr::Name(name) = node {
                Some(name)
            } else {
                None
            }
        })
        .collect();
    names
        .into_iter()
        .filter(|name| expr.mentions(name))
        .cloned()
        .collect()
}

/// Renames variables, all at once, and writes whole exponents like 10^12 or -1 in digits.
pub fn normalised(expr: &Expr, names: &[(&str, &str)]) -> Result<Expr> {
    let mut fault = None;
    let rewritten = match expr {
        Expr::Name(name) => Expr::name(
            names
                .iter()
                .find(|(old, _)| old == name)
                .map_or(name, |(_, new)| new),
        ),
        Expr::Pow(base, exponent)
            if !matches!(**exponent, Expr::Number(_)) && variables(exponent).is_empty() =>
        {
            let (base, value) = (normalised(base, names)?, value::constant(exponent)?);
            match Integer::try_from(&value) {
                Ok(whole) if whole < 0 => {
                    Expr::constant(1).over(base.power(Expr::constant(-whole)))
                }
                _ => base.power(Expr::constant(value)),
            }
        }
        _ => expr.map(&mut |child| {
            normalised(child, names)
                .map_err(|why| fault = Some(why))
                .unwrap_or(Expr::List(vec![]))
        }),
    };
    fault.map_or(Ok(rewritten), Err)
}

fn divides_by_variable(expr: &Expr) -> bool {
    matches!(expr, Expr::Inverse(inner) if !variables(inner).is_empty())
        || expr.children().into_iter().any(divides_by_variable)
}

/// A polynomial in `main`, y and the operator of `main`.
pub fn polynomial(expr: &Expr, main: &str, prime: Option<u64>) -> Result<Element> {
    require!(
        !divides_by_variable(expr),
        "this is not a polynomial; multiply it by its denominator"
    );
    let foreign = expr.nodes().into_iter().find(|node| match node {
        Expr::Pow(_, exponent) => !matches!(**exponent, Expr::Number(_)),
        _ => matches!(
            node,
            Expr::Call(..) | Expr::List(_) | Expr::Sum(_) | Expr::Product(_)
        ),
    });
    match foreign {
        None => expand(expr, main, prime),
        Some(node) => fail!("{} is not a polynomial", brief(node)),
    }
}

/// A numerator and a denominator in x and y, not in lowest terms.
pub fn fraction(expr: &Expr, prime: Option<u64>) -> Result<[Element; 2]> {
    let ring = Algebra {
        prime,
        operator: Operator::Derivative,
    };
    let (one, part) = (ring.variable(MAIN, 0)?, |expr| fraction(expr, prime));
    match expr {
        _ if !divides_by_variable(expr) => Ok([polynomial(expr, "x", prime)?, one]),
        Expr::Neg(inner) => part(inner)
            .and_then(|[p, q]| Ok([ring.element(p.into_iter().map(|(at, c)| (at, -c)))?, q])),
        Expr::Inverse(inner) => {
            let [p, q] = part(inner)?;
            require!(!p.is_empty(), "{} is zero, and is divided by", brief(inner));
            Ok([q, p])
        }
        Expr::Pow(base, exponent)
            if let Expr::Number(exponent) = &**exponent
                && let Ok(exponent) = u128::try_from(exponent) =>
        {
            part(base).and_then(|[p, q]| Ok([ring.power(&p, exponent)?, ring.power(&q, exponent)?]))
        }
        Expr::Mul(factors) => factors
            .iter()
            .try_fold([one.clone(), one], |[p, q], factor| {
                part(factor).and_then(|[r, s]| Ok([ring.product(&p, &r)?, ring.product(&q, &s)?]))
            }),
        Expr::Add(terms) => {
            terms
                .iter()
                .try_fold([Element::new(), one], |[p, q], term| match part(term)? {
                    [r, s] if s == q => Ok([ring.sum(p, r)?, q]),
                    [r, s] => Ok([
                        ring.sum(ring.product(&p, &s)?, ring.product(&r, &q)?)?,
                        ring.product(&q, &s)?,
                    ]),
                })
        }
        _ => fail!("{} is not a rational function", brief(expr)),
    }
}

pub fn exponent(value: u128) -> std::result::Result<u64, Error> {
    let fitting = u64::try_from(value)
        .ok()
        .filter(|&value| value <= sparse::EXPONENT);
    fitting.ok_or_else(|| Error::Invalid(format!("the exponent {value} is above 2^63")))
}

/// A polynomial that holds only the main variable.
pub fn univariate(element: Element) -> std::result::Result<Sparse, Error> {
    element
        .into_iter()
        .map(|(monomial, value)| Ok((exponent(monomial[MAIN])?, value)))
        .collect()
}

/// The coefficient of each power of the variable in `slot`, as a dense polynomial in the main one.
pub fn table(
    reader: &Reader,
    element: Element,
    slot: usize,
) -> std::result::Result<Vec<Dense>, Error> {
    let [height, width] =
        [slot, MAIN].map(|slot| u64::try_from(degree(&element, slot) + 1).unwrap_or(u64::MAX));
    reader.check_length(&[height, width])?;
    let mut table = vec![Dense::new(); height as usize];
    for (monomial, value) in element {
        let row = &mut table[monomial[slot] as usize];
        row.resize(monomial[MAIN] as usize, 0.into());
        row.push(value);
    }
    reader.domain.polynomials(&table)
}
