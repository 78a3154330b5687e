//! Polynomials as expressions that people can read.
//!
//! Every tree built here is the one that the parser gives for its printed text.

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use crate::algebra::lifting::{integer_poly, multimodular};
use crate::algebra::modular::primes;
use crate::checker::language::expr::Expr;

/// Above this degree, nobody reads a polynomial's factors.
const FACTORED_DEGREE: u64 = 24;
/// The factors b*n + a that are looked for have b and |a| at most these.
const FACTOR_SLOPE: u64 = 64;
const FACTOR_CONSTANT: u64 = 256;

/// A product with a sign. No factors make 1.
#[derive(Default)]
pub struct Term {
    negative: bool,
    pub(super) factors: Vec<Expr>,
}

impl Term {
    pub(super) fn monomial(coefficient: &Integer, variable: &str, exponent: usize) -> Term {
        let magnitude = coefficient.unsigned_abs_ref();
        let number = (*magnitude != 1).then(|| Expr::Number(magnitude.clone()));
        Term {
            negative: *coefficient < 0,
            factors: number
                .into_iter()
                .chain(power(Expr::name(variable), exponent))
                .collect(),
        }
    }

    /// An expression with its sign and its factors taken apart.
    pub(super) fn of(expr: Expr) -> Term {
        let factors = match expr {
            Expr::Neg(inner) => return Term::of(*inner).negated_if(true),
            Expr::Mul(factors) => factors,
            Expr::Number(one) if one == 1u32 => vec![],
            _ => vec![expr],
        };
        Term {
            negative: false,
            factors,
        }
    }

    /// A sum as one term, with its first sign outside.
    pub(super) fn group(mut terms: Vec<Term>) -> Term {
        if terms.len() == 1 {
            return terms.remove(0);
        }
        let negative = terms.first().is_some_and(|term| term.negative);
        Term {
            negative,
            factors: vec![sum(terms.into_iter().map(|term| term.negated_if(negative)))],
        }
    }

    pub fn is_negative(&self) -> bool {
        self.negative
    }

    pub(super) fn negated_if(self, condition: bool) -> Term {
        Term {
            negative: self.negative != condition,
            ..self
        }
    }

    pub(super) fn times(mut self, factor: Expr) -> Term {
        self.factors.push(factor);
        self
    }

    pub(super) fn expr(mut self) -> Expr {
        let product = if self.factors.len() > 1 {
            Expr::Mul(self.factors)
        } else {
            self.factors.pop().unwrap_or(Expr::constant(1))
        };
        if self.negative {
            product.negated()
        } else {
            product
        }
    }
}

pub(super) fn power(base: Expr, exponent: usize) -> Option<Expr> {
    (exponent > 0).then(|| {
        if exponent == 1 {
            base
        } else {
            base.power(Expr::Number(exponent.into()))
        }
    })
}

pub(super) fn sum(terms: impl IntoIterator<Item = Term>) -> Expr {
    Expr::total(terms.into_iter().map(Term::expr).collect())
}

/// A polynomial in a main variable, and perhaps in other letters.
pub trait Coefficient {
    fn is_zero(&self) -> bool;
    /// Lowest power first.
    fn monomials(&self, variable: &str) -> Vec<Term>;
    /// With its content and small linear factors pulled out. It must not be zero.
    fn factored(&self, variable: &str) -> Term;
}

impl Coefficient for IntegerPolynomial {
    fn is_zero(&self) -> bool {
        self.len() == 0
    }

    fn monomials(&self, variable: &str) -> Vec<Term> {
        let coefficients = self.coefficients_asc().iter().enumerate();
        let nonzero = coefficients.filter(|(_, c)| **c != 0);
        nonzero
            .map(|(exponent, c)| Term::monomial(c, variable, exponent))
            .collect()
    }

    fn factored(&self, variable: &str) -> Term {
        factored(self, variable)
    }
}

/// Highest power first.
pub(super) fn descending(polynomial: &impl Coefficient, variable: &str) -> Vec<Term> {
    polynomial.monomials(variable).into_iter().rev().collect()
}

/// Multiplied out.
pub fn expanded(polynomial: &impl Coefficient, variable: &str) -> Expr {
    sum(descending(polynomial, variable))
}

fn factored(original: &IntegerPolynomial, variable: &str) -> Term {
    let coefficients = original.coefficients_asc();
    if original.len() > FACTORED_DEGREE + 1 {
        return Term::group(descending(original, variable));
    }
    let zeros = coefficients.iter().take_while(|c| **c == 0).count();
    let content = coefficients
        .iter()
        .fold(Natural::default(), |gcd, c| gcd.gcd(c.unsigned_abs_ref()));
    let content = Integer::from_sign_and_abs(*original.leading_coefficient() > 0, content);
    let mut rest = IntegerPolynomial::from_coefficients_asc(
        coefficients[zeros..]
            .iter()
            .map(|c| c.div_exact(&content))
            .collect(),
    );
    let mut term = Term::monomial(&content, variable, zeros);
    for factor in likely_factors(&rest) {
        let mut multiplicity = 0;
        while let Some(quotient) = integer_poly::divide(&rest, &factor) {
            (rest, multiplicity) = (quotient, multiplicity + 1);
        }
        term.factors
            .extend(power(expanded(&factor, variable), multiplicity));
    }
    if rest.len() > 1 {
        term.times(expanded(&rest, variable))
    } else {
        term
    }
}

/// The small linear polynomials that pass the rational root test and divide modulo a large prime.
fn likely_factors(polynomial: &IntegerPolynomial) -> Vec<IntegerPolynomial> {
    let (Some(field), [constant, .., leading]) = (primes::nth(0), polynomial.coefficients_asc())
    else {
        return vec![];
    };
    let divisors = |value: &Integer, limit: u64| {
        (1..=limit)
            .filter(|&d| value.divisible_by(Integer::from(d)))
            .collect::<Vec<_>>()
    };
    let (reduced, constants) = (
        multimodular::reduce(field, polynomial),
        divisors(constant, FACTOR_CONSTANT),
    );
    let mut factors = vec![];
    for slope in divisors(leading, FACTOR_SLOPE) {
        let (unit, coprime) = (
            field.inv(slope),
            constants
                .iter()
                .filter(|&&a| a.gcd(slope) == 1)
                .map(|&a| a as i64),
        );
        let signed = Vec::from_iter(coprime.clone().rev().map(|a| -a).chain(coprime));
        let points = Vec::from_iter(signed.iter().map(|a| field.mul(field.signed(-a), unit)));
        let values = field.tabulate(&[&reduced], &points).remove(0);
        let roots = signed
            .into_iter()
            .zip(values)
            .filter(|(_, value)| *value == 0);
        factors.extend(
            roots.map(|(a, _)| {
                IntegerPolynomial::from_coefficients_asc(vec![a.into(), slope.into()])
            }),
        );
    }
    factors
}

/// With its content and small linear factors pulled out.
pub fn factored_polynomial(p: &impl Coefficient, variable: &str) -> Expr {
    if p.is_zero() {
        Expr::constant(0)
    } else {
        p.factored(variable).expr()
    }
}

/// The sum of `coefficient*expr`, without the zero terms. The expression 1 stands for a plain
/// polynomial.
pub fn combination<'a, C: Coefficient + 'a>(
    terms: impl Iterator<Item = (&'a C, Expr)>,
    variable: &str,
) -> Expr {
    sum(terms.filter(|(c, _)| !c.is_zero()).flat_map(|(c, expr)| {
        if expr == Expr::constant(1) {
            descending(c, variable)
        } else {
            vec![c.factored(variable).times(expr)]
        }
    }))
}
