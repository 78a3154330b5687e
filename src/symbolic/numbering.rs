//! Between polynomials in symbols and those in numbered variables.

use std::cell::RefCell;
use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::algebra::multivariate::{Meter, Multi, Refused};
use crate::checker::arithmetic::multivariate::{Monomial, Poly};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::{Result, fail};
use crate::checker::limits;

/// The work of moving one term from one form to the other.
const TERM_COST: u64 = 200;

/// The main variable is number 0, and these symbols follow it. Each variable stands for its symbol
/// to the power beside it.
pub struct Numbering(Vec<(Symbol, u64)>);

impl Numbering {
    pub fn of<'a>(polys: impl IntoIterator<Item = &'a Poly>) -> Numbering {
        let powers = polys
            .into_iter()
            .flat_map(Poly::keys)
            .flat_map(Monomial::powers);
        let mut steps = BTreeMap::<Symbol, u64>::new();
        for &(symbol, exponent) in powers {
            // A root of unity of low order is a high power of its symbol.
            let step = steps.entry(symbol).or_default();
            *step = step.gcd(if symbol.is_constant() { exponent } else { 1 });
        }
        Numbering(Vec::from_iter(steps))
    }

    pub fn multi(&self, poly: &Poly) -> std::result::Result<Multi, Refused> {
        let mut terms = vec![];
        for (monomial, p) in poly {
            limits::spend(TERM_COST * p.len());
            let others = self
                .0
                .iter()
                .map(|&(symbol, step)| u32::try_from(monomial.exponent(symbol) / step));
            let others: Vec<u32> = others
                .collect::<std::result::Result<_, _>>()
                .or(Err(Refused))?;
            for (degree, c) in (0..).zip(p.coefficients_asc()).filter(|(_, c)| **c != 0) {
                terms.push(([&[degree], &others[..]].concat(), c.clone()));
            }
        }
        Ok(Multi::from_terms(terms))
    }

    pub fn poly(&self, multi: &Multi) -> Poly {
        let mut parts = BTreeMap::<&[u32], Vec<Integer>>::new();
        for (exponents, c) in multi.terms() {
            limits::spend(TERM_COST);
            let (&degree, others) = exponents.split_first().unwrap_or((&0, &[]));
            let coefficients = parts.entry(others).or_default();
            coefficients.resize(coefficients.len().max(degree as usize + 1), 0.into());
            coefficients[degree as usize] = c.clone();
        }
        let term = |(exponents, coefficients)| {
            (
                self.monomial(exponents),
                IntegerPolynomial::from_coefficients_asc(coefficients),
            )
        };
        parts.into_iter().map(term).collect()
    }

    fn monomial(&self, exponents: &[u32]) -> Monomial {
        let powers = self.0.iter().zip(exponents);
        powers.fold(
            Monomial::default(),
            |product, (&(symbol, step), &exponent)| {
                product.times(
                    &Monomial::symbol(symbol).with_exponents(|_, _| step * u64::from(exponent)),
                )
            },
        )
    }
}

/// Runs a routine whose work and memory count against the limits.
pub fn metered<T>(routine: impl FnOnce(Meter) -> std::result::Result<T, Refused>) -> Result<T> {
    let refusal = RefCell::new(None);
    let meter = |units, bytes| {
        let permission = limits::charge(units).and_then(|()| limits::room_for(bytes));
        permission
            .map_err(|fault| refusal.replace(Some(fault)))
            .is_ok()
    };
    match (routine(&meter), refusal.take()) {
        (Ok(value), _) => Ok(value),
        (Err(Refused), Some(fault)) => Err(fault),
        (Err(Refused), None) => fail!(Limit, "a polynomial in several letters is too large"),
    }
}
