//! Sees an expression as a polynomial, or as a linear form, in some of its subexpressions.

use std::collections::BTreeMap;
use std::slice;

use super::evaluate::constant;
use super::expr::Expr;
use super::fault::{Result, brief, fail, require};
use super::limits::{self, charge, nested};
use super::linear::Linear;
use super::number;

/// Where the coefficients live.
pub trait Ring {
    type Value: Clone;
    fn leaf(&mut self, expr: &Expr) -> Result<Self::Value>;
    fn add(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value>;
}

type Sparse<R> = BTreeMap<u64, <R as Ring>::Value>;

/// The coefficients of `expr` as a polynomial in `target`, lowest first.
pub fn powers<R: Ring>(ring: &mut R, expr: &Expr, target: &Expr) -> Result<Vec<R::Value>> {
    let (mut terms, zero) = (sparse(ring, expr, target)?, ring.leaf(&Expr::constant(0))?);
    let degree = terms.keys().last().copied().unwrap_or(0);
    limits::within("a degree", degree, limits::DEGREE)?;
    charge(degree * 600)?;
    Ok((0..=degree)
        .map(|power| terms.remove(&power).unwrap_or_else(|| zero.clone()))
        .collect())
}

fn sparse<R: Ring>(ring: &mut R, expr: &Expr, target: &Expr) -> Result<Sparse<R>> {
    let mut power = |degree| Ok(BTreeMap::from([(degree, ring.leaf(&Expr::constant(1))?)]));
    match expr {
        _ if expr == target => power(1),
        _ if !expr.contains(slice::from_ref(target)) => Ok(BTreeMap::from([(0, ring.leaf(expr)?)])),
        Expr::Pow(base, exponent) if **base == *target => power(natural_exponent(exponent)?),
        Expr::Pow(base, exponent) => {
            let (one, base) = (power(0)?, sparse(ring, base, target)?);
            (0..natural_exponent(exponent)?).try_fold(one, |total, _| product(ring, &total, &base))
        }
        Expr::Mul(factors) => factors.iter().try_fold(power(0)?, |total, factor| {
            let factor = nested(|| sparse(ring, factor, target))?;
            product(ring, &total, &factor)
        }),
        Expr::Neg(inner) => {
            let (sign, inner) = (
                sparse(ring, &Expr::constant(-1), target)?,
                sparse(ring, inner, target)?,
            );
            product(ring, &sign, &inner)
        }
        Expr::Add(terms) => terms.iter().try_fold(BTreeMap::new(), |mut total, term| {
            for (degree, value) in nested(|| sparse(ring, term, target))? {
                accumulate(ring, &mut total, degree, value)?;
            }
            Ok(total)
        }),
        _ => fail!(
            "expected a polynomial in {}, found {}",
            brief(target),
            brief(expr)
        ),
    }
}

fn natural_exponent(exponent: &Expr) -> Result<u64> {
    let value = number::small(
        "the exponent in a polynomial",
        &constant(exponent)?,
        limits::DEGREE,
    )?;
    require!(
        value >= 0,
        "expected a polynomial, found the exponent {value}"
    );
    Ok(value.unsigned_abs())
}

fn accumulate<R: Ring>(
    ring: &mut R,
    total: &mut Sparse<R>,
    degree: u64,
    value: R::Value,
) -> Result<()> {
    limits::within("a degree", degree, limits::DEGREE)?;
    charge(100)?;
    let sum = if let Some(old) = total.get(&degree) {
        ring.add(old, &value)?
    } else {
        value
    };
    total.insert(degree, sum);
    Ok(())
}

fn product<R: Ring>(ring: &mut R, left: &Sparse<R>, right: &Sparse<R>) -> Result<Sparse<R>> {
    let mut total = BTreeMap::new();
    for (i, a) in left {
        for (j, b) in right {
            let term = ring.mul(a, b)?;
            accumulate(ring, &mut total, i + j, term)?;
        }
    }
    Ok(total)
}

/// Writes `expr` as `slope*target + rest`, where `targets` are ways to write one quantity.
/// Neither part mentions a target.
pub fn split(expr: &Expr, targets: &[Expr]) -> Result<(Expr, Expr)> {
    charge(5 * (expr.nodes().len() * targets.len()) as u64)?;
    let sum = |mut terms: Vec<Expr>| match terms.len() {
        0 => Expr::constant(0),
        1 => terms.remove(0),
        _ => Expr::Add(terms),
    };
    let (mut slopes, mut rest) = (vec![], vec![]);
    gather(expr, targets, &[], &mut slopes, &mut rest)?;
    Ok((sum(slopes), sum(rest)))
}

/// Files the terms of `weight*expr` under the slope or the rest.
fn gather(
    expr: &Expr,
    targets: &[Expr],
    weight: &[Expr],
    slopes: &mut Vec<Expr>,
    rest: &mut Vec<Expr>,
) -> Result<()> {
    charge(100)?;
    let weighted = |factors: &[Expr]| [weight, factors].concat();
    match expr {
        _ if targets.contains(expr) => slopes.push(Expr::Mul(weighted(&[Expr::constant(1)]))),
        _ if !expr.contains(targets) => rest.push(if weight.is_empty() {
            expr.clone()
        } else {
            Expr::Mul(weighted(slice::from_ref(expr)))
        }),
        Expr::Neg(inner) => gather(
            inner,
            targets,
            &weighted(&[Expr::constant(-1)]),
            slopes,
            rest,
        )?,
        Expr::Add(terms) => terms
            .iter()
            .try_for_each(|term| gather(term, targets, weight, slopes, rest))?,
        Expr::Mul(factors)
            if factors
                .iter()
                .filter(|factor| factor.contains(targets))
                .count()
                == 1 =>
        {
            let (inner, others): (Vec<_>, Vec<_>) = factors
                .iter()
                .cloned()
                .partition(|factor| factor.contains(targets));
            gather(&inner[0], targets, &weighted(&others), slopes, rest)?;
        }
        _ => fail!(
            "expected an expression that is linear in {}, found {}",
            brief(&targets[0]),
            brief(expr)
        ),
    }
    Ok(())
}

/// Subexpressions, by their shift or their order of derivation.
pub type Occurrences = BTreeMap<i64, Vec<Expr>>;

fn occurrences(expr: &Expr, key: impl Fn(&Expr) -> Option<i64>) -> Occurrences {
    let mut found = Occurrences::new();
    for node in expr.nodes() {
        if let Some(key) = key(node) {
            found.entry(key).or_default().push(node.clone());
        }
    }
    for forms in found.values_mut() {
        forms.sort();
        forms.dedup();
    }
    found
}

/// The terms `name(n + shift)` in `expr`.
pub fn shifts(expr: &Expr, name: &str) -> Occurrences {
    occurrences(expr, |node| {
        node.as_term()
            .filter(|term| term.0 == name)
            .and_then(|term| Linear::shift(term.1))
    })
}

/// The series of `name` at x in `expr`, and its derivatives.
pub fn derivatives(expr: &Expr, name: &str) -> Occurrences {
    let series = Expr::series_of(name);
    occurrences(expr, |node| match node {
        Expr::Call(function, arguments) if function == "diff" && arguments[0] == series => {
            derivative_order(arguments).ok()
        }
        _ => (*node == series).then_some(0),
    })
}

/// The order k of `diff(f, x, k)` or `diff(f, x)`.
pub fn derivative_order(arguments: &[Expr]) -> Result<i64> {
    let order = match arguments {
        [_, x] if *x == Expr::name("x") => 1,
        [_, x, order] if *x == Expr::name("x") => {
            number::small("the order of a derivative", &constant(order)?, 10_000)?
        }
        _ => fail!("a derivative is written diff(f, x, order)"),
    };
    require!(
        order >= 1,
        "the order of a derivative must be positive, found {order}"
    );
    Ok(order)
}

/// Writes `expr` as a sum of `slope*occurrence` and a rest. The highest occurrences are taken first.
pub fn linear(expr: &Expr, occurrences: &Occurrences) -> Result<(Vec<(i64, Expr)>, Expr)> {
    let all: Vec<Expr> = occurrences.values().flatten().cloned().collect();
    let (mut slopes, mut rest) = (vec![], expr.clone());
    for (&key, targets) in occurrences.iter().rev() {
        let slope;
        (slope, rest) = split(&rest, targets)?;
        charge(5 * (slope.nodes().len() * all.len()) as u64)?;
        require!(
            !slope.contains(&all),
            "expected a linear equation, found a product with {}",
            brief(&targets[0])
        );
        slopes.push((key, slope));
    }
    Ok((slopes, rest))
}
