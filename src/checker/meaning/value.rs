//! The exact value of an expression at an index.

use std::ops::RangeInclusive;

use malachite::Rational;

use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::series::Series;
use crate::checker::arithmetic::{constants, number};
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;

/// The sequences that an expression may name.
pub trait Terms {
    fn term(&self, name: &str, index: i64) -> Result<Scalar>;
    fn entry(&self, table: &str, place: [i64; 2]) -> Result<Scalar>;
    /// The ordinary series to `width` terms, or as far as its terms can be had.
    fn generating_series(&self, name: &str, width: i64) -> Result<Series>;
    /// Whether some sequence is only a list of terms.
    fn has_list(&self) -> bool;
}

/// For expressions that must name no sequence.
pub struct NoSequences;

impl Terms for NoSequences {
    fn term(&self, name: &str, _: i64) -> Result<Scalar> {
        unexpected_sequence(name)
    }

    fn entry(&self, table: &str, _: [i64; 2]) -> Result<Scalar> {
        unexpected_sequence(table)
    }

    fn generating_series(&self, name: &str, _: i64) -> Result<Series> {
        unexpected_sequence(name)
    }

    fn has_list(&self) -> bool {
        false
    }
}

fn unexpected_sequence<T>(name: &str) -> Result<T> {
    fail!(
        "the sequence {} cannot be used here; write its value",
        brief(name)
    )
}

/// The value of each variable.
pub type Point<'a> = [(&'a str, i64)];

/// The value of an expression with no variable, no parameter and no sequence.
pub fn constant(expr: &Expr) -> Result<Rational> {
    scalar::rational("a constant", value(&NoSequences, expr, &[])?)
}

/// An operation that is undefined is an error, even under a factor 0.
pub fn value(terms: &dyn Terms, expr: &Expr, at: &Point) -> Result<Scalar> {
    let value_of = |part| value(terms, part, at);
    let number_in = |place, part| scalar::rational(place, value_of(part)?);
    nested(|| match expr {
        Expr::Number(number) => Ok(number::from_natural(number)?.into()),
        Expr::Name(name) => match at.iter().find(|(variable, _)| variable == name) {
            Some(&(_, number)) => Ok(Scalar::constant(number)),
            None => fail!("{} has no value here", brief(name)),
        },
        Expr::Parameter(name) => scalar::parameter(name),
        Expr::Neg(inner) => Ok(value_of(inner)?.negated()),
        Expr::Inverse(inner) => value_of(inner)?.inverse(),
        Expr::Add(parts) => sum(parts.iter().map(value_of)),
        Expr::Mul(parts) => product(parts.iter().map(value_of)),
        Expr::Pow(base, exponent) => scalar::pow(
            value_of(base)?,
            &number_in("the exponent of a term", exponent)?,
        ),
        Expr::Sum(range) => sum(values_over(terms, range, at)?),
        Expr::Product(range) => product(values_over(terms, range, at)?),
        Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
            ("factorial", [inner]) => {
                Ok(number::factorial(&number_in("a factorial", inner)?)?.into())
            }
            ("double_factorial", [inner]) => {
                Ok(number::double_factorial(&number_in("a factorial", inner)?)?.into())
            }
            ("binomial", [top, bottom]) => {
                let top = value_of(top)?;
                scalar::binomial(
                    &top,
                    &number_in("the lower argument of a binomial", bottom)?,
                )
            }
            ("floor", [inner]) => Ok(number::floor(&number_in("a floor", inner)?)?.into()),
            ("sqrt", [inner]) => scalar::pow(value_of(inner)?, &Rational::from_signeds(1, 2)),
            (_, [v]) if let Some(phase) = constants::phase(name) => {
                constants::cospi(&number::add(&number_in("an angle over pi", v)?, &phase)?)
            }
            (_, [index]) if expr.as_term().is_some() => {
                terms.term(name, self::index(terms, index, at)?)
            }
            (_, [row, column]) if expr.as_entry().is_some() => {
                terms.entry(name, [index(terms, row, at)?, index(terms, column, at)?])
            }
            _ => fail!(
                "{} is not a rational number or a known function of one",
                brief(expr)
            ),
        },
        Expr::List(_) => fail!("a list belongs only in hypergeom, found {}", brief(expr)),
    })
}

/// The value of an index, or of a bound of a sum.
pub fn index(terms: &dyn Terms, expr: &Expr, at: &Point) -> Result<i64> {
    number::index(&scalar::rational("an index", value(terms, expr, at)?)?)
}

fn sum(mut terms: impl Iterator<Item = Result<Scalar>>) -> Result<Scalar> {
    terms.try_fold(Scalar::zero(), |total, term| total.add(&term?))
}

fn product(mut factors: impl Iterator<Item = Result<Scalar>>) -> Result<Scalar> {
    factors.try_fold(Scalar::constant(1), |total, factor| total.mul(&factor?))
}

/// The values that the variable of a sum or product takes.
pub fn bounds(terms: &dyn Terms, range: &Range, at: &Point) -> Result<RangeInclusive<i64>> {
    Ok(index(terms, &range.low, at)?..=index(terms, &range.high, at)?)
}

/// The values of the body, one for each value of the variable.
fn values_over<'a>(
    terms: &'a dyn Terms,
    range: &'a Range,
    at: &Point<'a>,
) -> Result<impl Iterator<Item = Result<Scalar>>> {
    let mut inner = [&[(range.variable.as_str(), 0)], at].concat();
    Ok(bounds(terms, range, at)?.map(move |k| {
        inner[0].1 = k;
        value(terms, &range.body, &inner)
    }))
}
