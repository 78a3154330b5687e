//! Sees an expression as a polynomial in one of its subexpressions.

use std::slice;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::ring::{Ring, Sparse};
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::value::{NoSequences, constant, value};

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

struct Scalars;

impl Ring for Scalars {
    type Value = Scalar;

    fn leaf(&mut self, expr: &Expr) -> Result<Scalar> {
        value(&NoSequences, expr, &[])
    }

    fn add(&mut self, left: &Scalar, right: &Scalar) -> Result<Scalar> {
        left.add(right)
    }

    fn mul(&mut self, left: &Scalar, right: &Scalar) -> Result<Scalar> {
        left.times(right)
    }

    fn bytes(value: &Scalar) -> u64 {
        value.bytes()
    }
}

struct PolynomialsInX;

impl Ring for PolynomialsInX {
    type Value = Univariate;

    fn leaf(&mut self, expr: &Expr) -> Result<Univariate> {
        univariate(expr, "x")
    }

    fn add(&mut self, left: &Univariate, right: &Univariate) -> Result<Univariate> {
        left.add(right)
    }

    fn mul(&mut self, left: &Univariate, right: &Univariate) -> Result<Univariate> {
        left.mul(right)
    }

    fn bytes(value: &Univariate) -> u64 {
        value.bytes()
    }
}

/// The coefficients of a polynomial in `variable`, lowest first.
pub fn coefficients(expr: &Expr, variable: &str) -> Result<Vec<Scalar>> {
    powers(&mut Scalars, expr, &Expr::name(variable))
}

/// Reads a polynomial in `variable`.
pub fn univariate(expr: &Expr, variable: &str) -> Result<Univariate> {
    Univariate::from_coefficients(coefficients(expr, variable)?)
}

/// Reads a polynomial in x and `y`, as its coefficients in `y`. Zero has none.
pub fn bivariate(expr: &Expr, y: &Expr) -> Result<Vec<Univariate>> {
    let mut coefficients = powers(&mut PolynomialsInX, expr, y)?;
    while coefficients.pop_if(|top| top.is_zero()).is_some() {}
    Ok(coefficients)
}

/// Reads a rational function of the parameters and of the variables, which have these values.
pub fn rational_function(
    expr: &Expr,
    variable: &dyn Fn(&str) -> Result<Fraction>,
) -> Result<Fraction> {
    let read = |part| rational_function(part, variable);
    let operands = || {
        expr.children()
            .into_iter()
            .map(read)
            .collect::<Result<Vec<_>>>()
    };
    nested(|| match expr {
        Expr::Name(name) => variable(name),
        Expr::Neg(inner) => Ok(read(inner)?.negated()),
        Expr::Inverse(inner) => read(inner)?.inverse(),
        Expr::Add(_) => Fraction::sum(&operands()?),
        Expr::Mul(_) => Fraction::product(&operands()?),
        Expr::Pow(base, exponent) => scalar::pow(read(base)?, &constant(exponent)?),
        _ => value(&NoSequences, expr, &[]),
    })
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
pub fn written_at(p: &Univariate, at: &Expr) -> Result<Expr> {
    let coefficients = p.coefficients()?;
    written(
        coefficients
            .iter()
            .map(scalar::written)
            .collect::<Result<_>>()?,
        at,
    )
}
