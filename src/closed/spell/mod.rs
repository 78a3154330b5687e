//! Writes a form as a person would. Where there are several ways, the simplest wins.

mod blocks;
mod factorials;
mod nested;
mod powers;
mod product;
mod total;
mod waves;

use super::form::Form;
use super::term::Term;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use product::Product;

/// A sum sign weighs as much as this many characters more.
const SUM_WEIGHT: usize = 20;

/// A term, times factors that are already written.
#[derive(Clone)]
pub struct Piece {
    pub term: Term,
    pub beside: Vec<Expr>,
}

/// How much there is to read.
pub fn length(formula: &Expr) -> usize {
    let sums = formula
        .nodes()
        .into_iter()
        .filter(|node| matches!(node, Expr::Sum(_)));
    formula.to_string().len() + SUM_WEIGHT * sums.count()
}

/// A formula that has the form's value from `start` on, where the form has no pole.
pub fn form(form: &Form, start: i64) -> Result<Expr> {
    nested::shortest(form, start)
}

/// The same for the sum of a form and some more pieces, with its sums as they stand.
pub fn with_pieces(form: &Form, more: Vec<Piece>, start: i64) -> Result<Expr> {
    let mut pieces = nested::pieces(form)?;
    pieces.extend(more);
    total::total(waves::paired(pieces)?, start)
}

pub fn rational_function(function: &Fraction) -> Result<Expr> {
    Product::default().written(function)
}

/// With one line of fraction, and no needless bracket.
pub fn product(left: Expr, right: Expr) -> Expr {
    let mut product = Product::default();
    product.include(left, 1);
    product.include(right, 1);
    product.expr()
}

/// The formula in the checker's language, which lacks `harmonic` and `pochhammer`.
pub fn strict(formula: &Expr) -> Expr {
    let formula = formula.map(&mut strict);
    let Expr::Call(name, arguments) = &formula else {
        return formula;
    };
    let over_i = |count: &Expr, body| {
        Box::new(Range {
            variable: "i_".into(),
            low: Expr::constant(1),
            high: count.clone(),
            body,
        })
    };
    let i = Expr::name("i_");
    match (name.as_str(), &arguments[..]) {
        ("harmonic", [count]) => Expr::Sum(over_i(count, i.inverted())),
        ("harmonic", [count, order]) => Expr::Sum(over_i(count, i.power(order.clone()).inverted())),
        ("pochhammer", [first, count]) => {
            Expr::Product(over_i(count, first.clone().plus(i).shifted(-1)))
        }
        _ => formula,
    }
}
