//! Guessed equations as statements that people can read.
//!
//! Every tree built here is the one that the parser gives for its printed text.

use std::fmt::{self, Write};

use malachite::base::num::arithmetic::traits::{DivExact, DivisibleBy, Gcd};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use crate::algebra::lifting::{integer_poly, multimodular};
use crate::algebra::modular::{poly, primes};
use crate::checker::expr::{Equation, Expr};
use crate::guess::{Candidate, Guess, Kind};

/// Above this degree, nobody reads a polynomial's factors.
const FACTORED_DEGREE: u64 = 24;
/// The factors b*n + a that are looked for have b and |a| at most these.
const FACTOR_SLOPE: u64 = 64;
const FACTOR_CONSTANT: u64 = 256;

/// A product with a sign. No factors make 1.
#[derive(Default)]
struct Term {
    negative: bool,
    factors: Vec<Expr>,
}

impl Term {
    fn monomial(coefficient: &Integer, variable: &str, exponent: usize) -> Term {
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

    /// A sum as one term, with its first sign outside.
    fn group(mut terms: Vec<Term>) -> Term {
        if terms.len() == 1 {
            return terms.remove(0);
        }
        let negative = terms.first().is_some_and(|term| term.negative);
        Term {
            negative,
            factors: vec![sum(terms.into_iter().map(|term| term.negated_if(negative)))],
        }
    }

    fn negated_if(self, condition: bool) -> Term {
        Term {
            negative: self.negative != condition,
            ..self
        }
    }

    fn times(mut self, factor: Expr) -> Term {
        self.factors.push(factor);
        self
    }

    fn expr(mut self) -> Expr {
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

fn power(base: Expr, exponent: usize) -> Option<Expr> {
    (exponent > 0).then(|| {
        if exponent == 1 {
            base
        } else {
            base.power(Expr::Number(exponent.into()))
        }
    })
}

fn sum(terms: impl IntoIterator<Item = Term>) -> Expr {
    let mut terms: Vec<Expr> = terms.into_iter().map(Term::expr).collect();
    if terms.len() > 1 {
        Expr::Add(terms)
    } else {
        terms.pop().unwrap_or(Expr::constant(0))
    }
}

/// Lowest power first.
fn monomials(
    polynomial: &IntegerPolynomial,
    variable: &str,
) -> impl DoubleEndedIterator<Item = Term> {
    let coefficients = polynomial
        .coefficients_asc()
        .iter()
        .enumerate()
        .filter(|(_, c)| **c != 0);
    coefficients.map(|(exponent, c)| Term::monomial(c, variable, exponent))
}

/// Multiplied out, highest power first.
pub fn polynomial(polynomial: &IntegerPolynomial, variable: &str) -> Expr {
    sum(monomials(polynomial, variable).rev())
}

/// A polynomial that is not zero, with its content and small linear factors pulled out.
fn factored(original: &IntegerPolynomial, variable: &str) -> Term {
    let coefficients = original.coefficients_asc();
    if original.len() > FACTORED_DEGREE + 1 {
        return Term::group(monomials(original, variable).rev().collect());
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
            .extend(power(polynomial(&factor, variable), multiplicity));
    }
    if rest.len() > 1 {
        term.times(polynomial(&rest, variable))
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
        let signed = coprime.clone().rev().map(|a| -a).chain(coprime);
        let roots = signed
            .filter(|&a| poly::evaluate(field, &reduced, field.mul(field.signed(-a), unit)) == 0);
        factors.extend(
            roots.map(|a| IntegerPolynomial::from_coefficients_asc(vec![a.into(), slope.into()])),
        );
    }
    factors
}

/// With its content and small linear factors pulled out.
pub fn factored_polynomial(p: &IntegerPolynomial, variable: &str) -> Expr {
    if p.len() == 0 {
        Expr::constant(0)
    } else {
        factored(p, variable).expr()
    }
}

/// The sum of `coefficient*expr`, without the zero terms. The expression 1 stands for a plain polynomial.
pub fn combination<'a>(
    terms: impl Iterator<Item = (&'a IntegerPolynomial, Expr)>,
    variable: &str,
) -> Expr {
    sum(terms.filter(|(c, _)| c.len() > 0).flat_map(|(c, expr)| {
        if expr == Expr::constant(1) {
            monomials(c, variable).rev().collect()
        } else {
            vec![factored(c, variable).times(expr)]
        }
    }))
}

/// The candidate as an equation for the series `series_name(x)` or the sequence `sequence_name(n)`.
pub fn claim(candidate: &Candidate, series_name: &str, sequence_name: &str) -> Equation {
    let series = Expr::call(series_name, Expr::name("x"));
    let rows = candidate
        .coefficients
        .iter()
        .enumerate()
        .filter(|(_, c)| c.len() > 0);
    let is_zero = |left| Equation {
        left,
        right: Expr::constant(0),
        from: None,
    };
    match candidate.kind {
        Kind::Rational => Equation {
            left: series,
            right: quotient(candidate),
            from: None,
        },
        Kind::Algebraic => is_zero(sum(rows.flat_map(|(j, c)| {
            let terms: Vec<Term> = monomials(c, "x").rev().collect();
            match power(series.clone(), j) {
                Some(power) => vec![Term::group(terms).times(power)],
                None => terms,
            }
        }))),
        Kind::Ode => is_zero(sum(rows
            .rev()
            .map(|(j, c)| factored(c, "x").times(series.clone().derivative(j as u64))))),
        Kind::Recurrence => {
            let shifted = |j: usize| Expr::call(sequence_name, Expr::name("n").shifted(j as i64));
            let mut terms = rows.rev().map(|(j, c)| factored(c, "n").times(shifted(j)));
            let left = sum(terms.next());
            Equation {
                left,
                right: sum(terms.map(|term| term.negated_if(true))),
                from: Some(candidate.from).filter(|&from| from != 0),
            }
        }
    }
}

fn quotient(candidate: &Candidate) -> Expr {
    let mut numerator: Vec<Term> = monomials(&candidate.coefficients[0], "x")
        .map(|term| term.negated_if(true))
        .collect();
    let denominator = sum(monomials(&candidate.coefficients[1], "x"));
    if denominator == Expr::constant(1) {
        return sum(numerator);
    }
    let mut top = if numerator.len() == 1 {
        numerator.remove(0)
    } else {
        Term::default().times(sum(numerator))
    };
    if top.factors.is_empty() {
        top = top.times(Expr::constant(1));
    }
    top.times(Expr::Inverse(Box::new(denominator))).expr()
}

/// The text of `claim`. A quotient can have millions of terms, so one of two sums is written without its tree.
pub fn claim_text(candidate: &Candidate, series_name: &str, sequence_name: &str) -> String {
    let is_sum = |c: &IntegerPolynomial| {
        c.coefficients_asc()
            .iter()
            .filter(|c| **c != 0)
            .nth(1)
            .is_some()
    };
    match candidate.coefficients.as_slice() {
        [top, bottom] if candidate.kind == Kind::Rational && is_sum(top) && is_sum(bottom) => {
            let (top, bottom) = rayon::join(|| ascending(top, true), || ascending(bottom, false));
            format!("{series_name}(x) = ({top})/({bottom})")
        }
        _ => claim(candidate, series_name, sequence_name).to_string(),
    }
}

fn ascending(polynomial: &IntegerPolynomial, negate: bool) -> String {
    let mut text = String::new();
    for (exponent, c) in polynomial
        .coefficients_asc()
        .iter()
        .enumerate()
        .filter(|(_, c)| **c != 0)
    {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())]
            [usize::from((*c < 0) != negate)];
        let written = match (u64::try_from(c.unsigned_abs_ref()), exponent) {
            (Ok(1), 0) => text.write_str("1"),
            (Ok(1), 1) => text.write_str("x"),
            (Ok(1), _) => write!(text, "x^{exponent}"),
            (_, 0) => write!(text, "{}", c.unsigned_abs_ref()),
            (_, 1) => write!(text, "{}*x", c.unsigned_abs_ref()),
            (Ok(word), _) => write!(text, "{word}*x^{exponent}"),
            (Err(_), _) => write!(text, "{}*x^{exponent}", c.unsigned_abs_ref()),
        };
        written.expect("a string takes any text");
    }
    text
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&claim_text(&self.candidate, "A", "a"))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::checker::expr::Claim;
    use crate::checker::parse;

    fn from(coefficients: &[i64]) -> IntegerPolynomial {
        IntegerPolynomial::from_coefficients_asc(coefficients.iter().map(|&c| c.into()).collect())
    }

    #[test]
    fn linear_factors_are_pulled_out() {
        let product =
            from(&[0, -6]) * from(&[1, 2]) * from(&[1, 2]) * from(&[-3, 1]) * from(&[1, 0, 1]);
        assert_eq!(
            factored(&product, "n").expr().to_string(),
            "-6*n*(n - 3)*(2*n + 1)^2*(n^2 + 1)"
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn trees_are_those_of_their_text(
            rows in prop::collection::vec(prop::collection::vec(-2i64..3, 0..5), 2..5),
            first in -2i64..3,
        ) {
            for kind in [Kind::Rational, Kind::Algebraic, Kind::Ode, Kind::Recurrence] {
                let mut coefficients: Vec<_> = rows.iter().map(|row| from(row)).collect();
                coefficients.truncate(if kind == Kind::Rational { 2 } else { rows.len() });
                if coefficients[1].len() > 0 {
                    let candidate = Candidate { kind, coefficients, from: first };
                    let (tree, text) = (claim(&candidate, "A", "a"), claim_text(&candidate, "A", "a"));
                    prop_assert_eq!(&text, &tree.to_string());
                    prop_assert!(!text.contains("1*x") && !text.contains("+ -"), "{text}");
                    prop_assert_eq!(parse::claim(&text), Ok(Claim::Equation(tree)));
                }
            }
        }
    }
}
