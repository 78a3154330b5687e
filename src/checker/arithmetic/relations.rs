//! Fractions modulo the polynomial equations that some of their atoms satisfy.

use std::collections::{BTreeMap, BTreeSet};

use crate::checker::arithmetic::fraction::{Factor, Fraction};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::Result;
use crate::checker::limits::{self, charge, nested};

/// For each algebraic atom y, the c[j] such that y^d is the sum of c[j]*y^j for j < d.
/// They hold earlier atoms only.
#[derive(Default)]
pub struct Relations(BTreeMap<u32, Vec<Fraction>>);

/// Refuses a dense list of this many fractions, if it would pass a limit.
fn charge_list(length: u64, each: u64) -> Result<()> {
    charge(length.saturating_mul(each))?;
    limits::room_for(length.saturating_mul(2 * size_of::<Fraction>() as u64))
}

impl Relations {
    /// Records that the atom is a root of the sum of `lower[j]*y^j`, plus `leading*y^d`.
    /// The value of `leading` must not be zero.
    pub fn add_polynomial(
        &mut self,
        atom: u32,
        lower: &[Fraction],
        leading: &Fraction,
    ) -> Result<()> {
        let multiplier = leading.pow(-1)?.negated();
        let scaled = lower.iter().map(|c| c.clone().mul(&multiplier));
        self.0.insert(atom, scaled.collect::<Result<_>>()?);
        Ok(())
    }

    /// Records that `atom^degree = base`.
    pub fn add_radical(&mut self, atom: u32, base: Fraction, degree: u64) -> Result<()> {
        charge_list(degree, 600)?;
        let mut relation = vec![Fraction::zero(); degree as usize];
        relation[0] = base;
        self.0.insert(atom, relation);
        Ok(())
    }

    pub fn sum(&self, terms: &[Fraction]) -> Result<Fraction> {
        self.reduce(&Fraction::sum(terms)?)
    }

    /// The sum of `coefficients[j]*at^j`.
    pub fn polynomial(&self, coefficients: &[Fraction], at: &Fraction) -> Result<Fraction> {
        let term = |(power, coefficient)| at.pow(power)?.mul(coefficient);
        let terms = (0..)
            .zip(coefficients)
            .map(term)
            .collect::<Result<Vec<_>>>()?;
        self.sum(&terms)
    }

    /// Whether the relations take the fraction to 0.
    pub fn is_zero(&self, fraction: &Fraction) -> Result<bool> {
        let mut fraction = fraction.clone();
        while !fraction.is_zero() {
            match self.remainder(&fraction.numerator()?)? {
                Some(lower) => fraction = lower,
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Brings each factor of the numerator below the degrees of the algebraic atoms.
    pub fn reduce(&self, fraction: &Fraction) -> Result<Fraction> {
        let mut total = Fraction::constant(fraction.scale.clone());
        for (factor, &exponent) in &fraction.factors {
            let remainder = if exponent > 0 {
                nested(|| self.remainder(factor))?
            } else {
                None
            };
            let power = match remainder {
                Some(remainder) => remainder.pow(exponent)?,
                None => Fraction::power_of(factor.clone(), exponent),
            };
            total = total.mul(&power)?;
        }
        Ok(total)
    }

    /// The remainder of a polynomial by the relation of the last algebraic atom whose degree it
    /// reaches. `None` if it reaches none.
    pub fn remainder(&self, poly: &Poly) -> Result<Option<Fraction>> {
        let reducible = |&(symbol, exponent): &(Symbol, u64)| match symbol {
            Symbol::Atom(atom) if exponent >= self.0.get(&atom)?.len() as u64 => {
                Some((atom, exponent))
            }
            _ => None,
        };
        let powers = poly.keys().flat_map(Monomial::powers);
        let Some((atom, degree)) = powers.filter_map(reducible).max() else {
            return Ok(None);
        };
        let relation = &self.0[&atom];
        let mut parts = coefficients_in(poly, atom, degree)?;
        while parts.len() > relation.len() {
            let top = showing_divisors(parts.remove(parts.len() - 1), relation)?;
            let lowest = parts.len() - relation.len();
            for (part, c) in parts[lowest..].iter_mut().zip(relation) {
                *part = self.reduce(&part.add(&top.clone().mul(c)?)?)?;
            }
        }
        self.polynomial(&parts, &Fraction::atom(atom)).map(Some)
    }
}

/// The same value, with a denominator of the relation taken out of each factor that it divides.
///
/// Otherwise each step of a division would bring one more power of the leading coefficient, which
/// nothing would cancel.
fn showing_divisors(value: Fraction, relation: &[Fraction]) -> Result<Fraction> {
    let is_divisor =
        |(factor, exponent): &(&Factor, &i64)| **exponent < 0 && multivariate::is_plain(factor);
    let divisors = relation.iter().flat_map(|c| &c.factors).filter(is_divisor);
    let divisors = BTreeSet::from_iter(divisors.map(|(factor, _)| factor));
    divisors.into_iter().try_fold(value, showing)
}

/// `divisor` is a polynomial in the variable alone.
fn showing(value: Fraction, divisor: &Factor) -> Result<Fraction> {
    let mut total = Fraction::constant(value.scale);
    for (factor, exponent) in value.factors {
        let quotient = match divisor.values().next() {
            Some(p) if exponent > 0 => multivariate::cheap_quotient(&factor, p)?,
            _ => None,
        };
        let same = match quotient {
            Some(quotient) => {
                Fraction::from_poly(quotient)?.mul(&Fraction::power_of(divisor.clone(), 1))?
            }
            None => Fraction::power_of(factor, 1),
        };
        total = total.mul(&same.pow(exponent)?)?;
    }
    Ok(total)
}

/// The coefficients of a polynomial of this degree in the atom, lowest first.
fn coefficients_in(poly: &Poly, atom: u32, degree: u64) -> Result<Vec<Fraction>> {
    charge_list(degree, 1000)?;
    let mut parts = vec![Poly::new(); degree as usize + 1];
    let symbol = Symbol::Atom(atom);
    for (power, part) in multivariate::by_symbols(poly, |other| other == symbol)? {
        parts[power.exponent(symbol) as usize] = part;
    }
    parts.into_iter().map(Fraction::from_poly).collect()
}
