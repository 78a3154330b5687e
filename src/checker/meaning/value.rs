//! The exact value of an expression at an index.

use std::ops::RangeInclusive;

use malachite::Rational;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;

/// The sequences that an expression may name.
pub trait Terms {
    fn term(&self, name: &str, index: i64) -> Result<Rational>;
    /// The ordinary series to `width` terms, or as far as its terms can be had.
    fn generating_series(&self, name: &str, width: i64) -> Result<Series>;
    /// Whether some sequence is only a list of terms.
    fn has_list(&self) -> bool;
}

/// For expressions that must name no sequence.
pub struct NoSequences;

impl Terms for NoSequences {
    fn term(&self, name: &str, _: i64) -> Result<Rational> {
        undefined_sequence(name)
    }

    fn generating_series(&self, name: &str, _: i64) -> Result<Series> {
        undefined_sequence(name)
    }

    fn has_list(&self) -> bool {
        false
    }
}

pub fn undefined_sequence<T>(name: &str) -> Result<T> {
    fail!("the sequence {} is not defined", brief(name))
}

/// The value of each variable.
pub type Point<'a> = [(&'a str, i64)];

/// The value of an expression with no variable and no sequence.
pub fn constant(expr: &Expr) -> Result<Rational> {
    value(&NoSequences, expr, &[])
}

/// An operation that is undefined is an error, even under a factor 0.
pub fn value(terms: &dyn Terms, expr: &Expr, at: &Point) -> Result<Rational> {
    let value_of = |part| value(terms, part, at);
    nested(|| match expr {
        Expr::Number(number) => number::from_natural(number),
        Expr::Name(name) => match at.iter().find(|(variable, _)| variable == name) {
            Some(&(_, number)) => Ok(number.into()),
            None => fail!("{} has no value here", brief(name)),
        },
        Expr::Neg(inner) => Ok(-value_of(inner)?),
        Expr::Inverse(inner) => number::inverse(&value_of(inner)?),
        Expr::Add(parts) => sum(parts.iter().map(value_of)),
        Expr::Mul(parts) => product(parts.iter().map(value_of)),
        Expr::Pow(base, exponent) => number::pow(&value_of(base)?, &value_of(exponent)?),
        Expr::Sum(range) => sum(values_over(terms, range, at)?),
        Expr::Product(range) => product(values_over(terms, range, at)?),
        Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
            ("factorial", [inner]) => number::factorial(&value_of(inner)?),
            ("double_factorial", [inner]) => number::double_factorial(&value_of(inner)?),
            ("binomial", [top, bottom]) => number::binomial(&value_of(top)?, &value_of(bottom)?),
            ("floor", [inner]) => number::floor(&value_of(inner)?),
            ("sqrt", [inner]) => number::pow(&value_of(inner)?, &Rational::from_signeds(1, 2)),
            (_, [index]) if expr.as_term().is_some() => {
                terms.term(name, number::index(&value_of(index)?)?)
            }
            _ => fail!(
                "{} is not a rational number or a known function of one",
                brief(expr)
            ),
        },
        Expr::List(_) => fail!("a list belongs only in hypergeom, found {}", brief(expr)),
    })
}

fn sum(mut terms: impl Iterator<Item = Result<Rational>>) -> Result<Rational> {
    terms.try_fold(Rational::from(0), |total, term| number::add(&total, &term?))
}

fn product(mut factors: impl Iterator<Item = Result<Rational>>) -> Result<Rational> {
    factors.try_fold(Rational::from(1), |total, factor| {
        number::mul(&total, &factor?)
    })
}

/// The values that the variable of a sum or product takes.
pub fn bounds(terms: &dyn Terms, range: &Range, at: &Point) -> Result<RangeInclusive<i64>> {
    let low = number::index(&value(terms, &range.low, at)?)?;
    let high = number::index(&value(terms, &range.high, at)?)?;
    Ok(low..=high)
}

/// The values of the body, one for each value of the variable.
fn values_over<'a>(
    terms: &'a dyn Terms,
    range: &'a Range,
    at: &Point<'a>,
) -> Result<impl Iterator<Item = Result<Rational>>> {
    let mut inner = [&[(range.variable.as_str(), 0)], at].concat();
    Ok(bounds(terms, range, at)?.map(move |k| {
        inner[0].1 = k;
        value(terms, &range.body, &inner)
    }))
}
