//! Reads a polynomial that is written term by term, such as `3*r*n^2 - n + 5`, in one pass.
//!
//! Most of a long certificate is such polynomials. Adding their terms as fractions gives the same
//! value, many times more slowly.

use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::cost;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, charge};

/// A polynomial is kept with all its zeros. One with more coefficients than this for each term is
/// left to fractions, which take a common power out first.
const SPARSEST: usize = 8;
/// The work of reading one factor, or of making room for one coefficient.
const STEP_COST: u64 = 80;

/// `coefficient*variable^degree*parameters`.
struct Term {
    coefficient: Integer,
    degree: usize,
    parameters: Monomial,
}

/// The sum, if each term is a product of numbers and of natural powers of parameters and of
/// `variable`. That name stands for the variable of a fraction.
pub fn sum(exprs: &[Expr], variable: &str) -> Result<Option<Fraction>> {
    let mut rows = BTreeMap::<Monomial, Vec<(usize, Integer)>>::new();
    for expr in exprs {
        let mut term = Term {
            coefficient: 1.into(),
            degree: 0,
            parameters: Monomial::default(),
        };
        if !term.takes(expr, variable)? {
            return Ok(None);
        }
        charge(cost::storage(term.coefficient.significant_bits()))?;
        let row = rows.entry(term.parameters).or_default();
        row.push((term.degree, term.coefficient));
    }
    let length = |row: &Vec<(usize, Integer)>| row.iter().map(|term| term.0 + 1).max().unwrap_or(0);
    if rows.values().map(length).sum::<usize>() > SPARSEST * exprs.len() {
        return Ok(None);
    }
    let mut poly = Poly::new();
    for (monomial, row) in rows {
        charge(STEP_COST * length(&row) as u64)?;
        let mut coefficients = vec![Integer::from(0); length(&row)];
        for (degree, coefficient) in row {
            charge(coefficients[degree].significant_bits() / 32)?;
            coefficients[degree] += coefficient;
        }
        let row = IntegerPolynomial::from_coefficients_asc(coefficients);
        multivariate::add_term(&mut poly, monomial, row);
    }
    Fraction::from_poly(poly).map(Some)
}

impl Term {
    /// Multiplies the term by the expression, and says whether that had the right form.
    fn takes(&mut self, expr: &Expr, variable: &str) -> Result<bool> {
        charge(STEP_COST)?;
        match expr {
            Expr::Number(number) => {
                let bits = [
                    self.coefficient.significant_bits(),
                    number.significant_bits(),
                ];
                charge(cost::product(bits[0], bits[1]))?;
                self.coefficient *= Integer::from(number);
                Ok(true)
            }
            Expr::Neg(inner) => {
                self.coefficient = -std::mem::take(&mut self.coefficient);
                limits::nested(|| self.takes(inner, variable))
            }
            Expr::Mul(factors) => limits::nested(|| {
                for factor in factors {
                    if !self.takes(factor, variable)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }),
            Expr::Pow(base, exponent) => match **exponent {
                Expr::Number(ref exponent) if let Ok(exponent) = u16::try_from(exponent) => {
                    self.takes_power(base, exponent, variable)
                }
                _ => Ok(false),
            },
            _ => self.takes_power(expr, 1, variable),
        }
    }

    fn takes_power(&mut self, base: &Expr, exponent: u16, variable: &str) -> Result<bool> {
        match base {
            Expr::Name(name) if name == variable => self.degree += usize::from(exponent),
            Expr::Parameter(name) => {
                charge(200 + 20 * self.parameters.powers().len() as u64)?;
                let parameter = Monomial::symbol(Symbol::Parameter(Letter::new(name)?));
                let power = parameter.with_exponents(|_, _| exponent.into());
                self.parameters = self.parameters.times(&power);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}
