//! Polynomials with few terms and huge exponents, at a cost set by the number of terms.

mod decompose;
mod ode;
mod root;
mod scalar_root;

use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use malachite::Rational;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::Error;
use super::domain::{Dense, Domain, ensure};

/// A polynomial as a map from exponents, up to 2^63, to coefficients. Results hold no zeros.
pub type Sparse = BTreeMap<u64, Rational>;

pub(crate) const EXPONENT: u64 = 1 << 63;
/// Terms in one polynomial.
const TERMS: u64 = 1_000_000;
/// A unit is about a nanosecond.
const WORK: u64 = 4_000_000_000;

/// The arithmetic of one call, which counts its work so that an answer that turns out dense is
/// given up.
struct Arithmetic {
    domain: Domain,
    spent: Cell<u64>,
}

pub(crate) fn degree(a: &Sparse) -> u64 {
    a.last_key_value().map_or(0, |(&exponent, _)| exponent)
}

fn valuation(a: &Sparse) -> u64 {
    a.first_key_value().map_or(0, |(&exponent, _)| exponent)
}

fn one() -> Sparse {
    Sparse::from([(0, Rational::ONE)])
}

/// The coefficients from x^start on.
pub(crate) fn to_dense(a: &Sparse, start: u64) -> Dense {
    let mut dense = vec![];
    for (&exponent, value) in a {
        dense.resize((exponent - start) as usize, Rational::default());
        dense.push(value.clone());
    }
    dense
}

pub(crate) fn from_dense(a: Dense, start: u64) -> Sparse {
    (start..).zip(a).filter(|(_, value)| *value != 0).collect()
}

impl Arithmetic {
    fn new(domain: Domain) -> Arithmetic {
        Arithmetic {
            domain,
            spent: Cell::new(0),
        }
    }

    fn read(&self, a: &Sparse) -> Result<Sparse, Error> {
        ensure!(degree(a) <= EXPONENT, "an exponent is above 2^63");
        let mut reduced = Sparse::new();
        a.iter().try_for_each(|(&exponent, value)| {
            self.add(&mut reduced, exponent, self.domain.element(value)?)
        })?;
        Ok(reduced)
    }

    /// Charges for `count` numbers of this size, each with a gcd of `gcd_bits`.
    fn charge(&self, count: u64, bits: u64, gcd_bits: u64) -> Result<(), Error> {
        let each = 200 + bits / 2 + (bits / 64) * 12 * (gcd_bits / 16).isqrt();
        self.spent
            .set(self.spent.get().saturating_add(count.saturating_mul(each)));
        self.domain.budget.within(
            "the answer is not sparse enough: the work",
            &[self.spent.get()],
            WORK,
        )
    }

    /// `sum += value*x^exponent`. Modulo a prime, the denominator of `value` must be a unit.
    fn add(&self, sum: &mut Sparse, exponent: u64, value: Rational) -> Result<(), Error> {
        let reduced = |value: Rational| {
            if self.domain.field.is_some() {
                self.domain.element(&value)
            } else {
                Ok(value)
            }
        };
        match sum.entry(exponent) {
            Entry::Vacant(place) => {
                self.charge(1, value.significant_bits(), 0)?;
                Some(reduced(value)?)
                    .filter(|value| *value != 0)
                    .map(|value| place.insert(value));
            }
            Entry::Occupied(mut place) => {
                // A term that cancels another has its denominator, and their gcd is free.
                let other = Some(place.get().denominator_ref())
                    .filter(|&other| other != value.denominator_ref());
                self.charge(
                    1,
                    value.significant_bits(),
                    other.map_or(0, SignificantBits::significant_bits),
                )?;
                *place.get_mut() = reduced(std::mem::take(place.get_mut()) + value)?;
                if *place.get() == 0 {
                    place.remove();
                }
            }
        }
        self.domain.budget.within(
            "the answer is not sparse enough: the number of terms",
            &[sum.len() as u64],
            TERMS,
        )
    }

    /// `sum += factor*x^offset*a`, leaving out exponents above `bound`.
    fn add_multiple(
        &self,
        sum: &mut Sparse,
        factor: &Rational,
        offset: u64,
        a: &Sparse,
        bound: u64,
    ) -> Result<(), Error> {
        let Some(room) = bound.checked_sub(offset) else {
            return Ok(());
        };
        a.range(..=room)
            .try_for_each(|(&exponent, value)| self.add(sum, exponent + offset, factor * value))
    }

    fn scaled(&self, a: &Sparse, factor: &Rational, offset: u64) -> Result<Sparse, Error> {
        let (mut product, factor) = (Sparse::new(), self.domain.element(factor)?);
        self.add_multiple(&mut product, &factor, offset, a, u64::MAX)
            .map(|()| product)
    }

    /// The product without exponents above `bound`.
    fn product(&self, a: &Sparse, b: &Sparse, bound: u64) -> Result<Sparse, Error> {
        let span = (degree(a) - valuation(a)).saturating_add(degree(b) - valuation(b));
        if span.saturating_mul(4) < (a.len() * b.len()) as u64 && span < TERMS {
            let largest = |size: fn(&Rational) -> u64| {
                [a, b]
                    .map(|p| p.values().map(size).max().unwrap_or(0))
                    .iter()
                    .sum()
            };
            self.charge(
                2 * span,
                largest(|c| c.significant_bits()),
                largest(|c| c.denominator_ref().significant_bits()),
            )?;
            let dense = self
                .domain
                .multiply(&to_dense(a, valuation(a)), &to_dense(b, valuation(b)))?;
            let mut product = from_dense(dense, valuation(a) + valuation(b));
            product.retain(|&exponent, _| exponent <= bound);
            return Ok(product);
        }
        let mut product = Sparse::new();
        a.iter().try_for_each(|(&offset, factor)| {
            self.add_multiple(&mut product, factor, offset, b, bound)
        })?;
        Ok(product)
    }

    /// The power without exponents above `bound`. Modulo p, a p-th power only multiplies the
    /// exponents by p.
    fn power(&self, a: &Sparse, exponent: u64, bound: u64) -> Result<Sparse, Error> {
        let (radix, raised) = match self.domain.prime() {
            _ if exponent <= 1 => return Ok(if exponent == 0 { one() } else { a.clone() }),
            Some(p) if exponent >= p => (
                p,
                a.range(..=bound / p)
                    .map(|(e, value)| (e * p, value.clone()))
                    .collect(),
            ),
            _ => (2, self.product(a, a, bound)?),
        };
        self.product(
            &self.power(a, exponent % radix, bound)?,
            &self.power(&raised, exponent / radix, bound)?,
            bound,
        )
    }
}

#[cfg(test)]
mod tests;
