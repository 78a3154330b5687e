//! Rational functions of the integer variables, which are the same however they are spelled.

use super::summand::Factors;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::collect;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::region::Region;
use crate::checker::meaning::value::constant;
use crate::checker::rewrite::floors::{self, Parts};
use crate::checker::rewrite::hypergeometric::Hypergeometric;
use crate::symbolic;
use crate::write::linear::{Order, linear};
use crate::write::polynomial::expanded;

/// A binomial whose lower argument is a constant up to this is read as a polynomial.
const LONGEST_BINOMIAL: i64 = 16;

/// An integer variable as a fraction, whose main variable is n.
fn variable(name: &str) -> Result<Fraction> {
    Ok(match name {
        "n" => Fraction::variable(),
        _ => Fraction::symbol(Symbol::Integer(Letter::new(name)?)),
    })
}

/// The value of an expression, if it is a rational function.
pub fn read(expr: &Expr) -> Option<Fraction> {
    collect::rational_function(&without_short_binomials(expr), &variable).ok()
}

fn without_short_binomials(expr: &Expr) -> Expr {
    if let Expr::Call(name, arguments) = expr
        && let ("binomial", [top, bottom]) = (name.as_str(), &arguments[..])
        && let Ok(bottom) = constant(bottom)
        && let Ok(length @ 0..=LONGEST_BINOMIAL) = i64::try_from(&bottom)
        && !top.nodes().into_iter().any(is_binomial)
    {
        let factor = |i: i64| top.clone().shifted(-i).over(Expr::constant(i + 1));
        return Expr::product_of((0..length).map(factor).collect());
    }
    expr.map(&mut without_short_binomials)
}

pub fn is_binomial(expr: &Expr) -> bool {
    matches!(expr, Expr::Call(name, _) if name == "binomial")
}

/// Whether an expression has floors of polynomials, and is a rational function of those and of the
/// variables.
pub fn is_rational_in_classes(expr: &Expr) -> bool {
    fn without_floors(expr: &Expr) -> Expr {
        match expr {
            Expr::Call(name, arguments)
                if name == "floor" && polynomial(&without_floors(&arguments[0])).is_some() =>
            {
                Expr::name("floor")
            }
            _ => expr.map(&mut without_floors),
        }
    }
    let plain = without_floors(expr);
    plain != *expr && read(&plain).is_some()
}

/// The value of an expression, if it is a polynomial in the integer variables with rational
/// coefficients.
pub fn polynomial(expr: &Expr) -> Option<Fraction> {
    let is_variable = |symbol| matches!(symbol, Symbol::Integer(_));
    read(expr).filter(|p| floors::symbols(p).is_some_and(|all| all.into_iter().all(is_variable)))
}

/// A constant and polynomials whose product is the value. Linear factors stand alone.
pub fn factors(value: &Fraction) -> Result<Factors> {
    let mut split = Fraction::constant(value.scale.clone());
    for (factor, &exponent) in &value.factors {
        split = split.mul(&with_linear_factors(factor)?.pow(exponent)?)?;
    }
    let scale = (split.scale != 1u32).then(|| (Expr::constant(split.scale.clone()), 1));
    let polynomials = split.factors.iter();
    let polynomials = polynomials.map(|(factor, &exponent)| (expanded(&**factor, "n"), exponent));
    Ok(scale.into_iter().chain(polynomials).collect())
}

/// The factors of a rational function, if all of them are linear.
pub fn linear_factors(expr: &Expr) -> Option<Factors> {
    let factors = factors(&read(expr)?).ok()?;
    let are_linear = factors.iter().all(|own| linear_form(&own.0).is_some());
    are_linear.then_some(factors)
}

fn with_linear_factors(poly: &Poly) -> Result<Fraction> {
    symbolic::simplified(Fraction::from_poly(poly.clone())?)
}

/// The expression without the floors that have an exact formula, and with a linear exponent for
/// each power of -1 that has one. The checker rewrites both in the same way.
pub fn plainest(expr: &Expr) -> Expr {
    let expr = expr.map(&mut plainest);
    let plainer = match &expr {
        Expr::Call(name, arguments) if name == "floor" => exact_floor(&arguments[0]),
        _ => sign_exponent(&expr).and_then(linear_sign),
    };
    plainer.unwrap_or(expr)
}

fn exact_floor(argument: &Expr) -> Option<Expr> {
    let Parts { whole, rest } = floors::parts(&polynomial(argument)?).ok()?;
    rest.as_constant()?;
    let multiplier = whole.scale.clone().try_into().ok()?;
    let whole = whole.multiply_out(&Default::default(), multiplier).ok()?;
    Some(expanded(&whole, "n"))
}

/// The exponent, if the expression is a power of -1 with one that is not linear.
pub fn sign_exponent(expr: &Expr) -> Option<&Expr> {
    let Expr::Pow(base, exponent) = expr else {
        return None;
    };
    let is_sign = constant(base).is_ok_and(|base| base == -1);
    (is_sign && linear_form(exponent).is_none()).then_some(exponent)
}

fn linear_sign(exponent: &Expr) -> Option<Expr> {
    let anywhere = Hypergeometric::new(Region::default());
    let parity = anywhere.parity(&polynomial(exponent)?).ok()??;
    Some(Expr::constant(-1).power(linear(&parity, Order::IndexFirst)))
}
