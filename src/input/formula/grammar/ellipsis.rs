//! `1*3*5*...*(2n-1)`: a sum or product that shows its first operands and its last.

use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::value::constant;
use crate::input::formula::tree;

/// The range whose general operand is `last`, if its first operands are two or more at the end of
/// `shown`. Those are taken out of `shown`.
pub fn range(shown: &mut Vec<Expr>, last: &Expr) -> Option<Box<Range>> {
    let at =
        |index: i64| constant(&tree::instance(last, &[("n", &Expr::constant(index))]).ok()?).ok();
    let starts = (shown.len().saturating_sub(12)..shown.len().saturating_sub(1))
        .flat_map(|first| [(first, 1), (first, 0), (first, 2)]);
    let fits = |(first, low): &(usize, i64)| {
        (*low..)
            .zip(&shown[*first..])
            .all(|(index, operand)| at(index).is_some_and(|value| constant(operand) == Ok(value)))
    };
    let (first, low) = starts
        .into_iter()
        .find(fits)
        .filter(|_| last.mentions("n"))?;
    shown.truncate(first);
    let variable = tree::fresh_variable(&[last], &[]);
    let body = tree::instance(last, &[("n", &Expr::name(&variable))]).ok()?;
    Some(Box::new(Range {
        variable,
        low: Expr::constant(low),
        high: Expr::name("n"),
        body,
    }))
}
