//! Shows that a sum of terms, or a rational function, is not zero on a region.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::Polynomial;
use malachite::{Natural, Rational};

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::arithmetic::{basis, number, scalar};
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::collect;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::region::{Corner, Region, Shown};

/// Where a defined expression is not zero, as a function of the parameters.
pub fn rational_function(region: &Region, expr: &Expr) -> Result<Shown> {
    Shown::when(expr.parameters().is_empty())
        .and(|| in_integers(region, expr))?
        .or(|| by_factors(region, expr, &symbol))?
        .or(|| from_the_bounds(region, expr))
}

/// Counted from the bounds of a sum, a polynomial such as n^2 - k^2 shows its sign.
fn from_the_bounds(region: &Region, expr: &Expr) -> Result<Shown> {
    let Some(Corner { values, region }) = region.corner() else {
        return Ok(Shown::No);
    };
    let old_value = |variable: &str| match values.get(variable) {
        Some(form) => collect::rational_function(&form.written(), &symbol),
        None => symbol(variable),
    };
    by_factors(&region, expr, &old_value)
}

/// Tests each factor of the numerator, once the expression is over one denominator.
fn by_factors(
    region: &Region,
    expr: &Expr,
    variable: &dyn Fn(&str) -> Result<Fraction>,
) -> Result<Shown> {
    let Ok(fraction) = collect::rational_function(expr, variable) else {
        return Ok(Shown::No);
    };
    let factors = fraction
        .factors
        .iter()
        .filter(|(_, exponent)| **exponent > 0);
    Shown::when(!fraction.is_zero())
        .and(|| Shown::for_all(factors, |(factor, _)| by_coefficients(region, factor)))
}

fn symbol(variable: &str) -> Result<Fraction> {
    Ok(Fraction::symbol(Symbol::Integer(Letter::new(variable)?)))
}

/// A polynomial in the parameters and constants is not zero where one of its coefficients is not.
fn by_coefficients(region: &Region, poly: &Poly) -> Result<Shown> {
    let is_fixed = |symbol| !matches!(symbol, Symbol::Integer(_));
    let mut coefficients = Vec::from_iter(multivariate::by_symbols(poly, is_fixed)?.into_values());
    coefficients
        .sort_by_key(|coefficient| (coefficient.len(), !multivariate::is_plain(coefficient)));
    let mut squares = vec![];
    for coefficient in &coefficients {
        let coefficient = scalar::written_poly(coefficient)?;
        if let shown @ Shown::From(_) = in_integers(region, &coefficient)? {
            return Ok(shown);
        }
        squares.push(coefficient.raised(2));
    }
    // Each may be zero somewhere, as in k^2 - 1 + k*sqrt(5), and yet never all at once.
    Shown::when(squares.len() > 1).and(|| past_its_roots(region, &Expr::Add(squares)))
}

fn in_integers(region: &Region, expr: &Expr) -> Result<Shown> {
    past_its_roots(region, expr)?
        .or(|| Ok(Shown::when(linear_form(expr).is_some_and(steps_over_zero))))?
        .or(|| region.exceeds(expr, 0))?
        .or(|| region.exceeds(&expr.clone().negated(), 0))?
        .or(|| Ok(Shown::when(has_one_sign(region, expr))))
}

/// Where a polynomial in one variable is past its integer roots, which are sought from 0 on.
fn past_its_roots(region: &Region, expr: &Expr) -> Result<Shown> {
    for variable in region.variables() {
        let Ok(p) = collect::univariate(expr, variable) else {
            continue;
        };
        return match p.length() {
            0 => Ok(Shown::No),
            1 => Ok(Shown::THROUGHOUT),
            _ => {
                let past = p.past_roots()?;
                let has_no_root = || Ok(past == 0 && has_no_negative_root(expr, variable)?);
                region
                    .reaches(&Expr::name(variable), past)?
                    .or(|| has_no_root().map(Shown::when))
            }
        };
    }
    Ok(Shown::No)
}

fn has_no_negative_root(polynomial: &Expr, variable: &str) -> Result<bool> {
    let reflected = polynomial.substitute(variable, &Expr::name(variable).negated())?;
    Ok(collect::univariate(&reflected, variable)?.past_roots()? == 0)
}

/// Whether the slopes are integers, and the constant is no multiple of their gcd.
fn steps_over_zero(form: Linear) -> bool {
    if form.slopes.is_empty() || !form.has_integer_slopes() {
        return false;
    }
    let slopes = form.slopes.values().map(Rational::numerator_ref);
    let step = slopes.fold(Natural::from(0u32), Gcd::gcd);
    !number::is_integer(&(form.constant / Rational::from(step)))
}

/// Whether, with each variable counted from its least value, each factor of the numerator has a
/// constant term, and all its coefficients have one sign.
fn has_one_sign(region: &Region, expr: &Expr) -> bool {
    let from_least = |variable: &str| match region.least(variable)? {
        Some(least) => symbol(variable)?.add(&Fraction::constant(least)),
        None => fail!("{variable} has no least value"),
    };
    let Ok(fraction) = collect::rational_function(expr, &from_least) else {
        return false;
    };
    // The last coefficient of a factor is positive.
    let is_positive = |poly: &Poly| {
        poly.contains_key(&Monomial::default())
            && basis::constants_in(poly).next().is_none()
            && poly.values().all(|c| *c.leading_coefficient() > 0)
    };
    !fraction.is_zero()
        && fraction
            .factors
            .iter()
            .all(|(factor, exponent)| *exponent < 0 || is_positive(factor))
}
