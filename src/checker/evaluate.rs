//! The meaning of an expression: its exact value at an index, or its first coefficients as a series.

use std::ops::RangeInclusive;

use malachite::Rational;

use super::collect::{Ring, derivative_order};
use super::expr::{Expr, Range};
use super::fault::{Cause, Result, brief, fail, require};
use super::functions::{self, Parameters};
use super::limits::{self, nested};
use super::number;
use super::sequences::Sequences;
use super::series::Series;

/// The value of an expression with no variable and no sequence.
pub fn constant(expr: &Expr) -> Result<Rational> {
    Sequences::default().number(expr, &[])
}

/// Runs `attempt` at growing widths until it has enough precision to answer.
pub fn widen<T>(least: i64, mut attempt: impl FnMut(i64) -> Result<T>) -> Result<T> {
    let mut extra = 2;
    loop {
        limits::within(
            "the number of terms of a series",
            (least.max(0) + extra).unsigned_abs(),
            limits::DEGREE,
        )?;
        match attempt(least.max(0) + extra) {
            Err(fault) if fault.cause == Cause::Imprecise && extra < 2048 => extra *= 4,
            result => return result,
        }
    }
}

impl Sequences {
    pub fn value(&mut self, expr: &Expr, n: i64) -> Result<Rational> {
        self.number(expr, &[("n", n)])
    }

    pub fn number(&mut self, expr: &Expr, at: &[(&str, i64)]) -> Result<Rational> {
        nested(|| match expr {
            Expr::Number(value) => {
                let value = Rational::from(value);
                limits::charge_copy(number::bits(&value)).map(|()| value)
            }
            Expr::Name(name) => match at.iter().find(|(variable, _)| variable == name) {
                Some(&(_, value)) => Ok(value.into()),
                None => fail!("{} has no value here", brief(name)),
            },
            Expr::Neg(inner) => Ok(-self.number(inner, at)?),
            Expr::Inverse(inner) => number::inverse(&self.number(inner, at)?),
            Expr::Add(terms) => terms.iter().try_fold(0.into(), |sum, term| {
                number::add(&sum, &self.number(term, at)?)
            }),
            Expr::Mul(parts) => parts.iter().try_fold(1.into(), |total, f| {
                number::mul(&total, &self.number(f, at)?)
            }),
            Expr::Pow(base, exponent) => {
                number::pow(&self.number(base, at)?, &self.number(exponent, at)?)
            }
            Expr::Sum(range) | Expr::Product(range) => {
                let is_sum = matches!(expr, Expr::Sum(_));
                self.bounds(range, at)?
                    .try_fold(Rational::from(u8::from(!is_sum)), |total, k| {
                        let term = self
                            .number(&range.body, &[&[(range.variable.as_str(), k)], at].concat())?;
                        if is_sum {
                            number::add(&total, &term)
                        } else {
                            number::mul(&total, &term)
                        }
                    })
            }
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial", [value]) => number::factorial(&self.number(value, at)?, false),
                ("double_factorial", [value]) => number::factorial(&self.number(value, at)?, true),
                ("binomial", [top, bottom]) => {
                    number::binomial(&self.number(top, at)?, &self.number(bottom, at)?)
                }
                ("floor", [value]) => number::floor(&self.number(value, at)?),
                ("sqrt", [value]) => {
                    number::pow(&self.number(value, at)?, &Rational::from_signeds(1, 2))
                }
                (_, [index]) if expr.as_term().is_some() => {
                    let index = number::index(&self.number(index, at)?)?;
                    self.term(name, index)
                }
                _ => fail!(
                    "{} is not a rational number or a known function of one",
                    brief(expr)
                ),
            },
            Expr::List(_) => fail!("a list belongs only in hypergeom, found {}", brief(expr)),
        })
    }

    pub fn bounds(&mut self, range: &Range, at: &[(&str, i64)]) -> Result<RangeInclusive<i64>> {
        Ok(number::index(&self.number(&range.low, at)?)?
            ..=number::index(&self.number(&range.high, at)?)?)
    }

    /// The series of `expr`, exactly up to O(x^precision).
    pub fn series(&mut self, expr: &Expr, precision: i64) -> Result<Series> {
        let mut reached = None;
        widen(precision, |width| {
            let series = self.expand(expr, width)?;
            let known = series.precision;
            let is_stuck =
                known < precision && reached.replace(known) == Some(known) && self.has_list();
            require!(
                !is_stuck,
                Unlisted,
                "the listed terms fix only those below x^{known}"
            );
            require!(
                known >= precision,
                Imprecise,
                "{} loses too many terms to expand",
                brief(expr)
            );
            series.with_precision(precision)
        })
    }

    /// The series of `expr`, as far as `width` terms of each of its parts determine it.
    pub fn expand(&mut self, expr: &Expr, width: i64) -> Result<Series> {
        nested(|| match expr {
            Expr::Name(name) if name == "x" => Series::constant(1, width)?.scale(1, 1),
            Expr::Neg(inner) => self.expand(inner, width)?.scale(-1, 0),
            Expr::Inverse(inner) => self
                .expand(inner, width)?
                .pow(&(-1).into())
                .map_err(|f| f.within(brief(expr))),
            Expr::Add(parts) | Expr::Mul(parts) => {
                let combine = if matches!(expr, Expr::Add(_)) {
                    Series::add
                } else {
                    Series::mul
                };
                let first = self.expand(&parts[0], width)?;
                parts[1..].iter().try_fold(first, |total, part| {
                    combine(&total, &self.expand(part, width)?)
                })
            }
            Expr::Pow(base, exponent) => {
                match (self.expand(base, width)?, self.number(exponent, &[])?) {
                    (_, exponent) if exponent == 0u32 => Series::constant(1, width),
                    (base, exponent) => base
                        .pow(&exponent)
                        .map_err(|fault| fault.within(brief(expr))),
                }
            }
            Expr::Sum(range) | Expr::Product(range) => {
                let unrolled = self.unroll(range, matches!(expr, Expr::Sum(_)))?;
                self.expand(&unrolled, width)
            }
            Expr::Call(name, arguments) if expr.mentions("x") => {
                self.expand_call(expr, name, arguments, width)
            }
            _ => Series::constant(self.number(expr, &[])?, width),
        })
    }

    /// A sum or product with constant bounds, written out.
    pub fn unroll(&mut self, range: &Range, is_sum: bool) -> Result<Expr> {
        let mut parts = vec![Expr::constant(u8::from(!is_sum))];
        for k in self.bounds(range, &[])? {
            limits::charge(100)?;
            parts.push(range.body.substitute(&range.variable, &Expr::constant(k)));
        }
        Ok(if is_sum {
            Expr::Add(parts)
        } else {
            Expr::Mul(parts)
        })
    }

    fn expand_call(
        &mut self,
        call: &Expr,
        name: &str,
        arguments: &[Expr],
        width: i64,
    ) -> Result<Series> {
        if let Some(definition) = functions::unfold(name, arguments)? {
            return self
                .expand(&definition, width)
                .map_err(|fault| fault.within(format!("in {name}")));
        }
        match (name, arguments, call.sequence()) {
            ("diff", ..) => (0..derivative_order(arguments)?)
                .try_fold(self.expand(&arguments[0], width)?, |f, _| f.derivative()),
            ("integral", [inner, x], _) if *x == Expr::name("x") => {
                self.expand(inner, width)?.integral()
            }
            ("reversion", [inner], _) => self.expand(inner, width)?.reversion(),
            ("hypergeom", [Expr::List(upper), Expr::List(lower), inner], _) => {
                let inner = self.expand(inner, width)?;
                let terms =
                    Parameters::read(upper, lower)?.terms(width / inner.inner_order()? + 1)?;
                Series::from_terms(0, terms)?.compose(&inner)
            }
            (_, [inner], Some(sequence)) if sequence != name => {
                let outer = self.generating_series(&sequence, width)?;
                if *inner == Expr::name("x") {
                    Ok(outer)
                } else {
                    outer.compose(&self.expand(inner, width)?)
                }
            }
            _ => fail!("{} is not a known function of a series", brief(call)),
        }
    }
}

/// Series expanded to one width, as a ring of coefficients.
pub struct Expansions<'a>(pub &'a mut Sequences, pub i64);

impl Ring for Expansions<'_> {
    type Value = Series;

    fn leaf(&mut self, expr: &Expr) -> Result<Series> {
        self.0.expand(expr, self.1)
    }

    fn add(&mut self, left: &Series, right: &Series) -> Result<Series> {
        left.add(right)
    }

    fn mul(&mut self, left: &Series, right: &Series) -> Result<Series> {
        left.mul(right)
    }
}
