//! The first coefficients of an expression as a series in x.

use crate::checker::arithmetic::ring::Ring;
use crate::checker::arithmetic::scalar;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Cause, Result, Within, brief, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::{self, nested};
use crate::checker::meaning::collect;
use crate::checker::meaning::functions::{self, Parameters};
use crate::checker::meaning::value::{Terms, bounds, value};

/// The most terms that are computed beyond those wanted, to make up for cancellation.
const WIDEST_MARGIN: i64 = 2048;

/// Runs `attempt` at growing widths until it has enough precision to answer.
pub fn widen<T>(least: i64, mut attempt: impl FnMut(i64) -> Result<T>) -> Result<T> {
    let mut margin = 2;
    loop {
        let width = least.max(0) + margin;
        limits::within(
            "the number of terms of a series",
            width.unsigned_abs(),
            limits::DEGREE,
        )?;
        match attempt(width) {
            Err(fault) if fault.cause == Cause::Imprecise && margin < WIDEST_MARGIN => margin *= 4,
            result => return result,
        }
    }
}

/// The series of `expr`, exactly up to O(x^precision).
pub fn series(terms: &dyn Terms, expr: &Expr, precision: i64) -> Result<Series> {
    let mut known_before = None;
    widen(precision, |width| {
        let series = expand(terms, expr, width)?;
        let known = series.precision;
        if known >= precision {
            return series.with_precision(precision);
        }
        let is_stuck = known_before.replace(known) == Some(known);
        if is_stuck && terms.has_list() {
            fail!(Unlisted, "the listed terms fix only those below x^{known}");
        }
        fail!(Imprecise, "{} loses too many terms to expand", brief(expr))
    })
}

/// The series of `expr`, as far as `width` terms of each of its parts determine it.
pub fn expand(terms: &dyn Terms, expr: &Expr, width: i64) -> Result<Series> {
    let expansion = |part| expand(terms, part, width);
    let place = std::fmt::from_fn(|f| f.write_str(&brief(expr)));
    nested(|| match expr {
        Expr::Name(name) if name == "x" => Series::constant(1, width)?.shifted(1),
        Expr::Neg(inner) => expansion(inner)?.negated(),
        Expr::Inverse(inner) => expansion(inner)?.inverse().within(place),
        Expr::Add(parts) => combined(parts.iter().map(expansion), Series::add),
        Expr::Mul(parts) => combined(parts.iter().map(expansion), Series::mul),
        Expr::Pow(base, exponent) => {
            let base = expansion(base)?;
            let exponent = value(terms, exponent, &[])?;
            match scalar::as_rational(&exponent)? {
                Some(exponent) if exponent == 0u32 => Series::constant(1, width),
                Some(exponent) => base.pow(&exponent).within(place),
                None => base.pow_of_unit(&exponent).within(place),
            }
        }
        Expr::Sum(range) | Expr::Product(range) => {
            let (empty, operation): (i32, Operation) = match expr {
                Expr::Sum(_) => (0, Series::add),
                _ => (1, Series::mul),
            };
            let parts = instances(terms, range)?.map(|part| expand(terms, &part?, width));
            combined(
                [Series::constant(empty, width)].into_iter().chain(parts),
                operation,
            )
        }
        Expr::Call(name, arguments) if expr.mentions("x") => {
            expand_call(terms, expr, name, arguments, width)
        }
        _ => Series::scalar(value(terms, expr, &[])?, width),
    })
}

type Operation = fn(&Series, &Series) -> Result<Series>;

fn combined(
    mut parts: impl Iterator<Item = Result<Series>>,
    operation: Operation,
) -> Result<Series> {
    let Some(first) = parts.next() else {
        fail!("expected at least one operand")
    };
    parts.try_fold(first?, |total, part| operation(&total, &part?))
}

/// The body of a sum or product with constant bounds, at each value of its variable.
pub fn instances(terms: &dyn Terms, range: &Range) -> Result<impl Iterator<Item = Result<Expr>>> {
    let instance = |k| range.body.substitute(&range.variable, &Expr::constant(k));
    Ok(bounds(terms, range, &[])?.map(instance))
}

fn expand_call(
    terms: &dyn Terms,
    call: &Expr,
    name: &str,
    arguments: &[Expr],
    width: i64,
) -> Result<Series> {
    let expansion = |part| expand(terms, part, width);
    if let Some(definition) = functions::unfold(name, arguments)? {
        return expand(terms, &definition, width).within(format_args!("in {name}"));
    }
    match (name, arguments) {
        ("diff", _) => {
            let order = functions::derivative_order(arguments)?;
            (0..order).try_fold(expansion(&arguments[0])?, |series, _| series.derivative())
        }
        ("integral", [inner, variable]) if variable.is_name("x") => expansion(inner)?.integral(),
        ("reversion", [inner]) => expansion(inner)?.reversion(),
        ("hypergeom", [Expr::List(upper), Expr::List(lower), inner]) => {
            let inner = expansion(inner)?;
            let Parameters { upper, lower } = Parameters::read(upper, lower)?;
            let count = width / inner.inner_order()? + 1;
            Series::hypergeometric(&upper, &lower, count)?.compose(&inner)
        }
        (_, [inner])
            if let Some(sequence) = call.sequence()
                && sequence != name =>
        {
            let outer = terms.generating_series(&sequence, width)?;
            if inner.is_name("x") {
                Ok(outer)
            } else {
                outer.compose(&expansion(inner)?)
            }
        }
        _ => fail!("{} is not a known function of a series", brief(call)),
    }
}

/// Series expanded to one width, as a ring of coefficients.
struct Expansions<'a> {
    terms: &'a dyn Terms,
    width: i64,
}

impl Ring for Expansions<'_> {
    type Value = Series;

    fn leaf(&mut self, expr: &Expr) -> Result<Series> {
        expand(self.terms, expr, self.width)
    }

    fn add(&mut self, left: &Series, right: &Series) -> Result<Series> {
        left.add(right)
    }

    fn mul(&mut self, left: &Series, right: &Series) -> Result<Series> {
        left.mul(right)
    }
}

/// The coefficients of `expr` as a polynomial in `target`, lowest first, each expanded.
pub fn expanded_powers(
    terms: &dyn Terms,
    expr: &Expr,
    target: &Expr,
    width: i64,
) -> Result<Vec<Series>> {
    collect::powers(&mut Expansions { terms, width }, expr, target)
}
