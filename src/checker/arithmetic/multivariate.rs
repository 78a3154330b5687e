//! Polynomials with integer coefficients in one variable and in symbols.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite::base::num::arithmetic::traits::DivExactAssign;
use malachite::base::polynomial::{Derivative, DivPowerOfX, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::{number, polynomial};
use crate::checker::fault::{Result, require};
use crate::checker::limits::{Held, INNER_EXPONENT, charge};

/// Symbols in increasing order, each with a positive exponent.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial(Vec<(Symbol, u64)>);

impl Monomial {
    pub fn symbol(symbol: Symbol) -> Monomial {
        Monomial(vec![(symbol, 1)])
    }

    pub fn powers(&self) -> &[(Symbol, u64)] {
        &self.0
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn exponent(&self, symbol: Symbol) -> u64 {
        let found = self.0.binary_search_by_key(&symbol, |power| power.0);
        found.map_or(0, |position| self.0[position].1)
    }

    /// The same symbols, each with the exponent that `change` gives it.
    pub fn with_exponents(&self, change: impl Fn(Symbol, u64) -> u64) -> Monomial {
        let changed = self
            .0
            .iter()
            .map(|&(symbol, exponent)| (symbol, change(symbol, exponent)));
        Monomial(changed.filter(|&(_, exponent)| exponent > 0).collect())
    }

    pub fn times(&self, other: &Monomial) -> Monomial {
        let mut product = Vec::with_capacity(self.0.len() + other.0.len());
        let mut others = other.0.iter().copied().peekable();
        for &(symbol, exponent) in &self.0 {
            product.extend(std::iter::from_fn(|| {
                others.next_if(|power| power.0 < symbol)
            }));
            let shared = others.next_if(|power| power.0 == symbol);
            product.push((symbol, exponent + shared.map_or(0, |power| power.1)));
        }
        product.extend(others);
        Monomial(product)
    }

    /// The part in the symbols that pass the test, and the rest.
    pub fn split(&self, test: impl Fn(Symbol) -> bool) -> (Monomial, Monomial) {
        let (passing, others) = self.0.iter().partition(|power| test(power.0));
        (Monomial(passing), Monomial(others))
    }

    fn length(&self) -> u64 {
        self.0.len() as u64
    }
}

/// A polynomial in the symbols. Its coefficients are nonzero polynomials in the variable.
pub type Poly = BTreeMap<Monomial, IntegerPolynomial>;

/// A polynomial with no symbols.
pub fn plain(coefficient: impl Into<IntegerPolynomial>) -> Poly {
    Poly::from([(Monomial::default(), coefficient.into())])
}

pub fn is_plain(poly: &Poly) -> bool {
    poly.keys().all(Monomial::is_one)
}

/// Each symbol, once for each term that has it.
pub fn symbols(poly: &Poly) -> impl Iterator<Item = Symbol> {
    poly.keys().flat_map(Monomial::powers).map(|power| power.0)
}

pub fn is_one(poly: &Poly) -> bool {
    is_plain(poly) && poly.values().any(|p| *p == 1)
}

/// How many coefficients it has in all.
pub fn length(poly: &Poly) -> u64 {
    poly.values().map(Polynomial::len).sum()
}

fn term_words(monomial: &Monomial, coefficient: &IntegerPolynomial) -> u64 {
    16 + 2 * monomial.length() + polynomial::words(coefficient)
}

/// The machine words that it takes, which is also the work of one pass over it.
pub fn words(poly: &Poly) -> u64 {
    poly.iter()
        .map(|(monomial, p)| term_words(monomial, p))
        .sum()
}

pub fn add_term(total: &mut Poly, monomial: Monomial, coefficient: IntegerPolynomial) {
    match total.entry(monomial) {
        Entry::Occupied(mut entry) => {
            *entry.get_mut() += coefficient;
            if entry.get().len() == 0 {
                entry.remove();
            }
        }
        Entry::Vacant(entry) if coefficient.len() > 0 => {
            entry.insert(coefficient);
        }
        Entry::Vacant(_) => {}
    }
}

/// The polynomial beside each monomial in the symbols that pass the test.
pub fn by_symbols(poly: &Poly, test: impl Fn(Symbol) -> bool) -> Result<BTreeMap<Monomial, Poly>> {
    charge(10 * words(poly))?;
    let mut parts = BTreeMap::<Monomial, Poly>::new();
    for (monomial, coefficient) in poly {
        let (key, others) = monomial.split(&test);
        parts
            .entry(key)
            .or_default()
            .insert(others, coefficient.clone());
    }
    Ok(parts)
}

pub fn product(left: &Poly, right: &Poly) -> Result<Poly> {
    let mut total = Poly::new();
    let mut held = Held::default();
    for (first, p) in left {
        for (second, q) in right {
            charge(400 + 100 * (first.length() + second.length()))?;
            polynomial::charge_product(p, q)?;
            let (monomial, coefficient) = (first.times(second), p * q);
            require!(
                monomial.0.iter().all(|power| power.1 <= INNER_EXPONENT),
                Limit,
                "an exponent in a polynomial is past the limit of 2^60"
            );
            let words = term_words(&monomial, &coefficient);
            let terms_before = total.len();
            add_term(&mut total, monomial, coefficient);
            if total.len() > terms_before {
                held.grow(8 * words);
            }
        }
    }
    Ok(total)
}

/// The quotient by a nonzero polynomial in the variable, if a cheap division of each coefficient
/// finds it.
pub fn cheap_quotient(poly: &Poly, divisor: &IntegerPolynomial) -> Result<Option<Poly>> {
    let mut quotient = Poly::new();
    for (monomial, p) in poly {
        let Some(part) = polynomial::cheap_quotient(p, divisor)? else {
            return Ok(None);
        };
        quotient.insert(monomial.clone(), part);
    }
    Ok(Some(quotient))
}

/// A polynomial as `content*variable^zeros*shared*primitive`, with as much taken out as can be.
pub struct Primitive {
    pub content: Integer,
    pub zeros: u64,
    pub shared: Monomial,
    pub primitive: Poly,
}

/// `None` for zero. The last coefficient of the primitive part is positive, and constants stay in
/// that part.
pub fn primitive(poly: Poly) -> Result<Option<Primitive>> {
    let Some(last) = poly.keys().next_back() else {
        return Ok(None);
    };
    let mut content = Natural::from(0u32);
    let mut zeros = u64::MAX;
    let (_, mut shared) = last.split(Symbol::is_constant);
    for (monomial, p) in &poly {
        charge(1000 + 200 * monomial.length() + 16 * polynomial::words(p))?;
        for c in p.coefficients_asc() {
            if content == 1u32 {
                break;
            }
            content = number::gcd(&content, c.unsigned_abs_ref())?;
        }
        let own_zeros = p.coefficients_asc().iter().take_while(|c| **c == 0u32);
        zeros = zeros.min(own_zeros.count() as u64);
        shared = shared.with_exponents(|symbol, least| least.min(monomial.exponent(symbol)));
    }
    let divided = |(monomial, p): (Monomial, IntegerPolynomial)| {
        let monomial = monomial.with_exponents(|symbol, own| own - shared.exponent(symbol));
        (monomial, p.div_power_of_x(zeros))
    };
    // Dividing the monomials can change which of them is last.
    let mut primitive = if shared.is_one() && zeros == 0 {
        poly
    } else {
        poly.into_iter().map(divided).collect()
    };
    let is_positive = |top: &IntegerPolynomial| *top.leading_coefficient() > 0u32;
    let sign = primitive.values().next_back().is_some_and(is_positive);
    let content = Integer::from_sign_and_abs(sign, content);
    if content != 1u32 {
        primitive
            .values_mut()
            .for_each(|p| p.div_exact_assign(&content));
    }
    Ok(Some(Primitive {
        content,
        zeros,
        shared,
        primitive,
    }))
}

/// The partial derivatives of a polynomial. Parameters are constants.
pub struct Partials {
    pub in_variable: Poly,
    pub in_atoms: BTreeMap<u32, Poly>,
}

pub fn partials(poly: &Poly) -> Result<Partials> {
    let mut in_variable = Poly::new();
    let mut in_atoms = BTreeMap::<u32, Poly>::new();
    let mut held = Held::default();
    for (monomial, p) in poly {
        add_term(&mut in_variable, monomial.clone(), p.derivative());
        for &(symbol, exponent) in monomial.powers() {
            let Symbol::Atom(atom) = symbol else {
                continue;
            };
            let multiplier = IntegerPolynomial::from(exponent);
            polynomial::charge_product(p, &multiplier)?;
            charge(100 * monomial.length())?;
            held.grow(8 * term_words(monomial, p));
            let lowered = monomial.with_exponents(|other, own| own - u64::from(other == symbol));
            add_term(in_atoms.entry(atom).or_default(), lowered, p * multiplier);
        }
    }
    Ok(Partials {
        in_variable,
        in_atoms,
    })
}
