//! Polynomials in the main variable and in other letters, as expressions that people can read.

use malachite::integer_polynomial::IntegerPolynomial;

use super::polynomial::{Coefficient, Term, descending, expanded, power};
use crate::checker::arithmetic::multivariate::{Monomial, Poly};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::written::written_power;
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

impl Coefficient for Poly {
    fn is_zero(&self) -> bool {
        self.is_empty()
    }

    /// By the power of the main variable, and then by the degree in the other letters.
    fn monomials(&self, variable: &str) -> Vec<Term> {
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
