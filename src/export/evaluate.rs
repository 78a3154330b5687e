//! The values and expansions that Coq will compute.

use malachite::Rational;

use super::syntax::term::{Fold, Int, Special, Term};
use super::theory::Theory;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::limits;
use crate::checker::meaning::expansion::widen;
use crate::checker::meaning::value::Terms;

/// A series counts as zero if this many terms are.
const SEARCHED: i64 = 256;

fn integer(z: &Int) -> Result<Rational> {
    match z {
        Int::Number(value) => Ok(value.into()),
        Int::Variable(name) => fail!("{name} has no value"),
        Int::Neg(a) => Ok(-integer(a)?),
        Int::Add(a, b) => number::add(&integer(a)?, &integer(b)?),
        Int::Sub(a, b) => number::add(&integer(a)?, &-integer(b)?),
        Int::Mul(a, b) => number::mul(&integer(a)?, &integer(b)?),
        Int::Pow(a, exponent) => number::pow(&integer(a)?, &(*exponent).into()),
        Int::Floor(a, divisor) => number::floor(&number::div(&integer(a)?, &divisor.into())?),
    }
}

fn index(z: &Int) -> Result<i64> {
    number::index(&integer(z)?)
}

pub fn rational(value: Scalar) -> Result<Rational> {
    match scalar::as_rational(&value)? {
        Some(value) => Ok(value),
        None => fail!("{} is not rational", scalar::brief(&value)),
    }
}

impl Theory {
    /// The value of a term that has no letter.
    pub fn value(&self, term: &Term) -> Result<Rational> {
        limits::charge(100)?;
        let value = |term: &Term| self.value(term);
        match term {
            Term::Int(z) => integer(z),
            Term::Neg(a) => Ok(-value(a)?),
            Term::Add(a, b) => number::add(&value(a)?, &value(b)?),
            Term::Sub(a, b) => number::add(&value(a)?, &-value(b)?),
            Term::Mul(a, b) => number::mul(&value(a)?, &value(b)?),
            Term::Div(a, b) => number::div(&value(a)?, &value(b)?),
            Term::Pow(a, exponent) => number::pow(&value(a)?, &(*exponent).into()),
            Term::Power(a, z) => number::pow(&value(a)?, &integer(z)?),
            Term::Binomial(a, z) => number::binomial(&value(a)?, &integer(z)?),
            Term::Floor(a) => number::floor(&value(a)?),
            Term::Factorial(z) => number::factorial(&integer(z)?),
            Term::DoubleFactorial(z) => number::double_factorial(&integer(z)?),
            Term::Reciprocal(a, z) => {
                let (a, z) = (value(a)?, index(z)?);
                let product = |low: i64, high: i64| {
                    (low..=high).try_fold(Rational::from(1), |rest, i| {
                        number::mul(&rest, &(&a + Rational::from(i)))
                    })
                };
                number::div(&product(z + 1, 0)?, &product(1, z)?)
            }
            Term::Fold(fold, range) => {
                let mut terms = (index(&range.low)?..=index(&range.high)?)
                    .map(|k| value(&range.at(Int::number(k))));
                match fold {
                    Fold::Sum => {
                        terms.try_fold(Rational::from(0), |sum, term| number::add(&sum, &term?))
                    }
                    Fold::Product => {
                        terms.try_fold(Rational::from(1), |rest, term| number::mul(&rest, &term?))
                    }
                }
            }
            Term::At(sequence, z) => match (&**sequence, index(z)?) {
                (Term::Sequence(name, _), n)
                    if (0..self.sequences.start(name)?).contains(&n) && self.has_series =>
                {
                    Ok(0.into())
                }
                (Term::Sequence(name, _), n) => rational(self.sequences.term(name, n)?),
                (_, n @ 0..) => self.coefficient(sequence, n),
                _ => fail!("a series has no coefficient at a negative index"),
            },
            _ => fail!("{} is no number", brief(term)),
        }
    }

    pub fn coefficient(&self, series: &Term, exponent: i64) -> Result<Rational> {
        rational(widen(exponent + 1, |width| {
            self.expansion(series, width)?.coefficient(exponent)
        })?)
    }

    /// The exponent of the first term that is not zero, if one is found.
    pub fn order(&self, series: &Term) -> Result<Option<i64>> {
        let mut least = 4;
        while least <= SEARCHED {
            let expansion = widen(least, |width| {
                let expansion = self.expansion(series, width)?;
                expansion.coefficient(least - 1).map(|_| expansion)
            })?;
            if !expansion.vanishes() {
                return Ok(Some(expansion.order));
            }
            least *= 4;
        }
        Ok(None)
    }

    fn expansion(&self, series: &Term, width: i64) -> Result<Series> {
        let part = |series: &Term| self.expansion(series, width);
        let of_expr = |expr: &Expr| self.sequences.series(expr, width);
        match series {
            Term::Int(z) => Series::constant(integer(z)?, width),
            Term::X => Series::constant(1, width)?.shifted(1),
            Term::Neg(a) => part(a)?.negated(),
            Term::Add(a, b) => part(a)?.add(&part(b)?),
            Term::Sub(a, b) => part(a)?.sub(&part(b)?),
            Term::Mul(a, b) => part(a)?.mul(&part(b)?),
            Term::Div(a, b) => part(a)?.mul(&part(b)?.inverse()?),
            Term::Pow(_, 0) => Series::constant(1, width),
            Term::Pow(a, exponent) => part(a)?.pow(&(*exponent).into()),
            Term::Derivative(a) => part(a)?.derivative(),
            Term::Integral(a) => part(a)?.integral(),
            Term::Compose(outer, inner) => part(outer)?.compose(&part(inner)?),
            Term::Call { meaning, .. } => part(meaning),
            Term::Sequence(name, _) => of_expr(&Expr::series_of(name)),
            Term::Special(special) => of_expr(&special.expansion()?),
            _ => fail!("{} is no series", brief(series)),
        }
    }
}

impl Special {
    fn expansion(&self) -> Result<Expr> {
        let list =
            |values: &[Rational]| Expr::List(values.iter().cloned().map(Expr::constant).collect());
        match self {
            Special::Exp => parse::expression("exp(x)"),
            Special::Sin => parse::expression("sin(x)"),
            Special::Cos => parse::expression("cos(x)"),
            Special::Root(degree) => parse::expression(&format!("(1 + x)^(1/{degree})")),
            Special::Hypergeometric { upper, lower } => Ok(Expr::Call(
                "hypergeom".into(),
                vec![list(upper), list(lower), Expr::name("x")],
            )),
            Special::Constructed { expansion, .. } => Ok(expansion.clone()),
        }
    }
}
