//! Polynomials in the main variable and in other letters, as expressions that people can read.

use malachite::integer_polynomial::IntegerPolynomial;

use super::polynomial::{Coefficient, Term, descending, expanded, power};
use crate::checker::arithmetic::basis;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{Monomial, Poly, by_symbols};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::written::{written, written_power};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::symbolic::{self, Factored};

/// The one polynomial in the main variable, if there is no other letter.
fn as_plain(poly: &Poly) -> Option<&IntegerPolynomial> {
    poly.get(&Monomial::default()).filter(|_| poly.len() == 1)
}

fn letter(&(symbol, exponent): &(Symbol, u64)) -> Expr {
    // No text reads as `_`, so a step that has an atom is rejected.
    written_power(symbol, exponent).unwrap_or_else(|_| Expr::name("_"))
}

/// One term for each product of letters, beside a number that is written in cosines. Term by term,
/// roots of unity would be unreadable.
fn in_cosines(poly: &Poly, variable: &str) -> Result<Vec<Term>> {
    let mut terms = vec![];
    let numbers = symbolic::univariate(poly)?.coefficients()?;
    for (degree, coefficient) in numbers.into_iter().enumerate() {
        let is_letter = |symbol: Symbol| !symbol.is_constant();
        for (letters, number) in by_symbols(&coefficient.numerator()?, is_letter)? {
            let number = Fraction::from_poly(number)?.mul(&coefficient.scale.clone().into())?;
            let mut term = Term::of(written(&number)?);
            term.factors.extend(power(Expr::name(variable), degree));
            term.factors.extend(letters.powers().iter().map(letter));
            terms.extend((!number.is_zero()).then_some(term));
        }
    }
    Ok(terms)
}

fn has_unity(poly: &Poly) -> bool {
    !basis::unities(poly).is_empty()
}

impl Coefficient for Poly {
    fn is_zero(&self) -> bool {
        self.is_empty()
    }

    /// By the power of the main variable, and then by the degree in the other letters.
    fn monomials(&self, variable: &str) -> Vec<Term> {
        if has_unity(self)
            && let Ok(terms) = in_cosines(self, variable)
        {
            return terms;
        }
        let mut terms = vec![];
        for (monomial, p) in self.iter().rev() {
            let in_letters: u64 = monomial.powers().iter().map(|power| power.1).sum();
            for (degree, c) in p
                .coefficients_asc()
                .iter()
                .enumerate()
                .filter(|(_, c)| **c != 0)
            {
                let mut term = Term::monomial(c, variable, degree);
                term.factors.extend(monomial.powers().iter().map(letter));
                terms.push(((degree, in_letters), term));
            }
        }
        terms.sort_by_key(|(degrees, _)| *degrees);
        terms.into_iter().map(|(_, term)| term).collect()
    }

    fn factored(&self, variable: &str) -> Term {
        if let Some(p) = as_plain(self) {
            return p.factored(variable);
        }

        if has_unity(self) {
            return Term::group(descending(self, variable));
        }
        // Past a limit the polynomial is still right as it stands.
        let Ok(Factored { content, factors }) = symbolic::factored(self) else {
            return Term::group(descending(self, variable));
        };
        let mut term = Term::monomial(&content, variable, 0);
        for (factor, exponent) in &factors {
            term.factors
                .extend(power(expanded(factor, variable), *exponent as usize));
        }
        term
    }
}
