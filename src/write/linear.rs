//! Linear forms as expressions.

use malachite::Rational;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::Expr;

/// The order of the terms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// n, the other variables, the parameters, then the constant: `-n + k + 1`.
    IndexFirst,
    /// What is added before what is subtracted: `k + 1 - n`.
    PositiveFirst,
}

pub fn linear(form: &Linear, order: Order) -> Expr {
    let mut slopes: Vec<_> = form.slopes.iter().collect();
    match order {
        Order::IndexFirst => slopes.sort_by_key(|(variable, _)| *variable != "n"),
        Order::PositiveFirst => slopes.reverse(),
    }
    let variables = slopes
        .into_iter()
        .map(|(name, slope)| term(slope, Expr::name(name)));
    let parameters = form
        .parameters
        .iter()
        .map(|(name, slope)| term(slope, Expr::Parameter(name.clone())));
    let mut terms: Vec<Expr> = variables.chain(parameters).collect();
    if form.constant != 0 {
        terms.push(Expr::constant(form.constant.clone()));
    }
    if order == Order::PositiveFirst {
        terms.sort_by_key(|term| matches!(term, Expr::Neg(_)));
    }
    Expr::total(terms)
}

fn term(slope: &Rational, letter: Expr) -> Expr {
    let (numerator, denominator) = slope.to_numerator_and_denominator();
    let mut factors = vec![];
    if numerator != 1u32 {
        factors.push(Expr::Number(numerator));
    }
    factors.push(letter);
    if denominator != 1u32 {
        factors.push(Expr::inverted(Expr::Number(denominator)));
    }
    let size = Expr::product_of(factors);
    if *slope < 0 { size.negated() } else { size }
}
