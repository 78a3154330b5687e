//! Sums and products of any number of parts, in the shape that the parser gives them.

use crate::checker::language::expr::Expr;

pub fn sum(mut terms: Vec<Expr>) -> Expr {
    match terms.len() {
        0 => Expr::constant(0),
        1 => terms.remove(0),
        _ => Expr::Add(terms),
    }
}

pub fn product(mut factors: Vec<Expr>) -> Expr {
    if matches!(factors.first(), None | Some(Expr::Inverse(_))) {
        factors.insert(0, Expr::constant(1));
    }
    if factors.len() == 1 {
        factors.remove(0)
    } else {
        Expr::Mul(factors)
    }
}

pub fn inverse(expr: Expr) -> Expr {
    Expr::Inverse(Box::new(expr))
}
