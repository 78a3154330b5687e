//! Rewrites a generated formula as a person would write it. The value stays the same.

use super::linear::{Order, linear};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;

fn negative(expr: Expr) -> Expr {
    match expr {
        Expr::Neg(inner) => *inner,
        _ if expr == Expr::constant(0) => expr,
        _ => expr.negated(),
    }
}

/// Collects linear forms, drops zeros and ones, removes needless brackets, and writes out a sum of
/// one term.
pub fn tidy(expr: &Expr) -> Expr {
    let is_arithmetic = |node: &&Expr| {
        !matches!(
            node,
            Expr::Call(..) | Expr::Sum(_) | Expr::Product(_) | Expr::Pow(..)
        )
    };
    if let (Expr::Add(_), true, Some(form)) = (
        expr,
        expr.nodes().iter().all(is_arithmetic),
        linear_form(expr),
    ) {
        return linear(&form, Order::IndexFirst);
    }
    match expr.map(&mut tidy) {
        Expr::Neg(inner) => negative(*inner),
        Expr::Pow(_, exponent) if *exponent == Expr::constant(0) => Expr::constant(1),
        Expr::Pow(base, exponent)
            if *exponent == Expr::constant(1) || *base == Expr::constant(1) =>
        {
            *base
        }
        Expr::Add(terms) => {
            let flat = terms.into_iter().flat_map(|term| {
                if let Expr::Add(inner) = term {
                    inner
                } else {
                    vec![term]
                }
            });
            Expr::total(flat.filter(|term| *term != Expr::constant(0)).collect())
        }
        Expr::Mul(factors) => product(factors),
        Expr::Sum(range) => match linear_form(&range.high.clone().minus(range.low.clone())) {
            Some(last) if last == Linear::number(-1) => Expr::constant(0),
            Some(last)
                if last == Linear::number(0)
                    && let Ok(term) = range.body.substitute(&range.variable, &range.low) =>
            {
                tidy(&term)
            }
            _ => Expr::Sum(range),
        },
        other => other,
    }
}

fn product(mut pending: Vec<Expr>) -> Expr {
    let (mut is_negative, mut factors) = (false, vec![]);
    while let Some(factor) = pending.pop() {
        match factor {
            Expr::Neg(inner) => {
                is_negative ^= true;
                pending.push(*inner);
            }
            Expr::Mul(inner) => pending.extend(inner),
            Expr::Number(zero) if zero == 0u32 => return Expr::constant(0),
            Expr::Number(one) if one == 1u32 => {}
            other => factors.push(other),
        }
    }
    factors.reverse();
    let product = Expr::product_of(factors);
    if is_negative {
        product.negated()
    } else {
        product
    }
}
