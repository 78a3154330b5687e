//! Polynomials that hold square roots and roots of unity, brought to a basis in which they are zero
//! only if they have no term.
//!
//! The square root of p is a sum of roots of unity of order p, or 8. So a polynomial that has the
//! symbol `Unity(p)` is rid of `Root(p)`, and one that has `Unity(2)` of `Root(-1)` too.

use std::collections::BTreeSet;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::packing;
use crate::checker::arithmetic::symbol::{Symbol, unity_order};
use crate::checker::fault::Result;
use crate::checker::limits::charge;

/// The primes whose roots of unity are in the basis.
pub type Unities = BTreeSet<u32>;

pub fn constants_in(poly: &Poly) -> impl Iterator<Item = Symbol> {
    multivariate::symbols(poly).filter(|symbol| symbol.is_constant())
}

/// Whether it has a square root or a root of unity, and nothing that varies.
pub fn is_irrational_number(poly: &Poly) -> bool {
    multivariate::symbols(poly).all(Symbol::is_constant)
        && poly.values().all(|p| p.len() == 1)
        && !multivariate::is_plain(poly)
}

pub fn unities(poly: &Poly) -> Unities {
    let prime = |symbol| match symbol {
        Symbol::Unity(prime) => Some(prime),
        _ => None,
    };
    constants_in(poly).filter_map(prime).collect()
}

/// `factor` times the sum of these powers of the symbol.
fn powers(factor: i32, symbol: Symbol, exponents: impl IntoIterator<Item = u64>) -> Poly {
    let mut total = Poly::new();
    for exponent in exponents {
        let monomial = Monomial::symbol(symbol).with_exponents(|_, _| exponent);
        multivariate::add_term(&mut total, monomial, factor.into());
    }
    total
}

/// The square root of -1 or of a prime, in roots of unity. For an odd prime it is Gauss's sum.
fn in_unities(radicand: i32) -> Result<Poly> {
    let prime = radicand.max(2).unsigned_abs();
    let (unity, order, p) = (Symbol::Unity(prime), unity_order(prime), u64::from(prime));
    let gauss_sum = || powers(1, unity, (0..p).map(|k| k * k % p * (order / p)));
    match radicand {
        -1 => Ok(powers(1, unity, [order / 4])),
        2 => Ok(powers(1, unity, [order / 8, 7 * order / 8])),
        _ if p % 4 == 1 => Ok(gauss_sum()),
        _ => multivariate::product(&gauss_sum(), &powers(-1, Symbol::Root(-1), [1])),
    }
}

/// What a power of a symbol equals, if it is not in the basis.
fn replacement(symbol: Symbol, exponent: u64, unities: &Unities) -> Result<Option<Poly>> {
    Ok(match symbol {
        Symbol::Root(radicand) if exponent >= 2 => Some(powers(radicand, symbol, [exponent - 2])),
        Symbol::Root(radicand) if unities.contains(&radicand.max(2).unsigned_abs()) => {
            Some(in_unities(radicand)?)
        }
        Symbol::Unity(prime) if exponent >= unity_order(prime) => {
            Some(powers(1, symbol, [exponent % unity_order(prime)]))
        }
        Symbol::Unity(prime) => {
            // The p-th roots of unity add up to 0.
            let (p, step) = (u64::from(prime), unity_order(prime) / u64::from(prime));
            let others = (1..p).map(|j| exponent - j * step);
            (exponent >= (p - 1) * step).then(|| powers(-1, symbol, others))
        }
        _ => None,
    })
}

/// The same value in the basis that has these roots of unity, which must include its own.
pub fn reduced_among(poly: Poly, unities: &Unities) -> Result<Poly> {
    let mut total = Poly::new();
    let mut pending = Vec::from_iter(poly);
    'terms: while let Some((monomial, coefficient)) = pending.pop() {
        charge(500)?;
        for &(symbol, exponent) in monomial.powers() {
            if let Some(value) = replacement(symbol, exponent, unities)? {
                let (_, others) = monomial.split(|other| other == symbol);
                let rest = Poly::from([(others, coefficient)]);
                pending.extend(multivariate::product(&rest, &value)?);
                continue 'terms;
            }
        }
        multivariate::add_term(&mut total, monomial, coefficient);
    }
    Ok(total)
}

/// The same value in the basis.
pub fn reduced(poly: Poly) -> Result<Poly> {
    if constants_in(&poly).next().is_none() {
        return Ok(poly);
    }
    let unities = unities(&poly);
    reduced_among(poly, &unities)
}

pub fn product(left: &Poly, right: &Poly) -> Result<Poly> {
    reduced(packing::product(left, right)?)
}

/// A positive power, by squaring.
pub fn power(base: &Poly, exponent: u64) -> Result<Poly> {
    if exponent == 1 {
        return Ok(base.clone());
    }
    let half = power(base, exponent / 2)?;
    let square = product(&half, &half)?;
    if exponent.is_multiple_of(2) {
        Ok(square)
    } else {
        product(&square, base)
    }
}

/// The product of the other conjugates of a number, as one symbol takes each value that it could.
fn other_conjugates(number: &Poly, symbol: Symbol) -> Result<Poly> {
    let Symbol::Unity(prime) = symbol else {
        let negated = |(monomial, c): (&Monomial, &IntegerPolynomial)| {
            let has_root = monomial.exponent(symbol) == 1;
            (monomial.clone(), if has_root { -c } else { c.clone() })
        };
        return Ok(number.iter().map(negated).collect());
    };
    let exponents = number.keys().map(|monomial| monomial.exponent(symbol));
    let order = unity_order(prime) / exponents.fold(unity_order(prime), Gcd::gcd);
    let mut total = multivariate::plain(1);
    for multiplier in (2..order).filter(|multiplier| !multiplier.is_multiple_of(prime.into())) {
        let raise = |other, own| own * if other == symbol { multiplier } else { 1 };
        let raised = |(monomial, c): (&Monomial, &IntegerPolynomial)| {
            (monomial.with_exponents(raise), c.clone())
        };
        total = product(&total, &number.iter().map(raised).collect())?;
    }
    Ok(total)
}

/// A number times `cofactor` is `norm`.
pub struct Rationalised {
    pub cofactor: Poly,
    pub norm: Integer,
}

/// Each round multiplies by conjugates, which takes one symbol out of the product.
pub fn rationalised(number: &Poly) -> Result<Rationalised> {
    let (mut cofactor, mut norm) = (multivariate::plain(1), number.clone());
    while let Some(symbol) = constants_in(&norm).max() {
        let conjugates = other_conjugates(&norm, symbol)?;
        cofactor = product(&cofactor, &conjugates)?;
        norm = product(&norm, &conjugates)?;
    }
    let norm = norm.into_values().next().unwrap_or_default();
    Ok(Rationalised {
        cofactor,
        norm: norm.coefficient(0).clone(),
    })
}

/// The number that stands beside the last product of letters and the top power of the variable.
pub fn leading_number(poly: &Poly) -> Result<Poly> {
    let parts = multivariate::by_symbols(poly, |symbol| !symbol.is_constant())?;
    let last = parts.into_values().next_back().unwrap_or_default();
    let degree = last.values().filter_map(Polynomial::degree).max();
    let mut number = Poly::new();
    for (monomial, p) in last {
        let coefficient = p.coefficient(degree.unwrap_or(0)).clone();
        multivariate::add_term(&mut number, monomial, coefficient.into());
    }
    Ok(number)
}
