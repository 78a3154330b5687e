//! Sees an expression as a polynomial in one of its subexpressions.

use std::slice;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;

use crate::checker::arithmetic::ring::{Ring, Sparse};
use crate::checker::arithmetic::{number, polynomial};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::value::constant;

/// The coefficients of `expr` as a polynomial in `target`, lowest first.
pub fn powers<R: Ring>(ring: &mut R, expr: &Expr, target: &Expr) -> Result<Vec<R::Value>> {
    sparse(ring, expr, target)?.dense(ring)
}

fn monomial<R: Ring>(ring: &mut R, coefficient: i32, degree: u64) -> Result<Sparse<R>> {
    Ok(Sparse::term(
        ring.leaf(&Expr::constant(coefficient))?,
        degree,
    ))
}

fn sparse<R: Ring>(ring: &mut R, expr: &Expr, target: &Expr) -> Result<Sparse<R>> {
    if expr == target {
        return monomial(ring, 1, 1);
    }
    if !expr.contains(slice::from_ref(target))? {
        return Ok(Sparse::term(ring.leaf(expr)?, 0));
    }
    match expr {
        Expr::Pow(base, exponent) if **base == *target => {
            monomial(ring, 1, natural_exponent(exponent)?)
        }
        Expr::Pow(base, exponent) => {
            let base = sparse(ring, base, target)?;
            let mut total = monomial(ring, 1, 0)?;
            for _ in 0..natural_exponent(exponent)? {
                total = total.mul(ring, &base)?;
            }
            Ok(total)
        }
        Expr::Mul(factors) => {
            let mut total = monomial(ring, 1, 0)?;
            for factor in factors {
                let factor = nested(|| sparse(ring, factor, target))?;
                total = total.mul(ring, &factor)?;
            }
            Ok(total)
        }
        Expr::Neg(inner) => {
            let inner = sparse(ring, inner, target)?;
            monomial(ring, -1, 0)?.mul(ring, &inner)
        }
        Expr::Add(terms) => {
            let mut total = Sparse::zero();
            for term in terms {
                let term = nested(|| sparse(ring, term, target))?;
                total = total.add(ring, term)?;
            }
            Ok(total)
        }
        _ => fail!(
            "expected a polynomial in {}, found {}",
            brief(target),
            brief(expr)
        ),
    }
}

fn natural_exponent(exponent: &Expr) -> Result<u64> {
    let exponent = constant(exponent)?;
    let exponent = number::small("the exponent in a polynomial", &exponent, limits::DEGREE)?;
    require!(
        exponent >= 0,
        "expected a polynomial, found the exponent {exponent}"
    );
    Ok(exponent.unsigned_abs())
}

/// The ring with one element, in which nothing is computed.
struct Anything;

impl Ring for Anything {
    type Value = ();

    fn leaf(&mut self, _: &Expr) -> Result<()> {
        Ok(())
    }

    fn add(&mut self, (): &(), (): &()) -> Result<()> {
        Ok(())
    }

    fn mul(&mut self, (): &(), (): &()) -> Result<()> {
        Ok(())
    }
}

/// Requires `expr` to be written as a polynomial in `target`, with any coefficients.
pub fn require_polynomial(expr: &Expr, target: &Expr) -> Result<()> {
    sparse(&mut Anything, expr, target).map(drop)
}

struct Constants;

impl Ring for Constants {
    type Value = Rational;

    fn leaf(&mut self, expr: &Expr) -> Result<Rational> {
        constant(expr)
    }

    fn add(&mut self, left: &Rational, right: &Rational) -> Result<Rational> {
        number::add(left, right)
    }

    fn mul(&mut self, left: &Rational, right: &Rational) -> Result<Rational> {
        number::mul(left, right)
    }

    fn bytes(value: &Rational) -> u64 {
        number::bits(value) / 8
    }
}

struct PolynomialsInX;

impl Ring for PolynomialsInX {
    type Value = RationalPolynomial;

    fn leaf(&mut self, expr: &Expr) -> Result<RationalPolynomial> {
        univariate(expr, "x")
    }

    fn add(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value> {
        polynomial::add(left, right)
    }

    fn mul(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value> {
        polynomial::mul(left, right)
    }

    fn bytes(value: &RationalPolynomial) -> u64 {
        8 * polynomial::words(value.numerator_ref())
    }
}

/// The rational coefficients of a polynomial in `variable`, lowest first.
pub fn coefficients(expr: &Expr, variable: &str) -> Result<Vec<Rational>> {
    powers(&mut Constants, expr, &Expr::name(variable))
}

/// Reads a polynomial in `variable` with rational coefficients.
pub fn univariate(expr: &Expr, variable: &str) -> Result<RationalPolynomial> {
    polynomial::from_coefficients(coefficients(expr, variable)?)
}

/// Reads a polynomial in x and `y`, as its coefficients in `y`. Zero has none.
pub fn bivariate(expr: &Expr, y: &Expr) -> Result<Vec<RationalPolynomial>> {
    let mut coefficients = powers(&mut PolynomialsInX, expr, y)?;
    while coefficients.pop_if(|top| top.len() == 0).is_some() {}
    Ok(coefficients)
}

/// The sum of `coefficients[i]*at^i`.
pub fn written(coefficients: Vec<Expr>, at: &Expr) -> Result<Expr> {
    let mut terms = vec![];
    for (degree, coefficient) in coefficients.into_iter().enumerate() {
        at.afford_copies(1)?;
        terms.push(coefficient.times(at.clone().power(Expr::constant(degree))));
    }
    terms.push(Expr::constant(0));
    Ok(Expr::Add(terms))
}

/// The polynomial at `at`, as an expression.
pub fn written_at(p: &RationalPolynomial, at: &Expr) -> Result<Expr> {
    let coefficients = polynomial::coefficients(p)?;
    written(coefficients.into_iter().map(Expr::constant).collect(), at)
}
