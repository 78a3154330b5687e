//! Polynomials in one unknown whose coefficients lie in any ring, kept by their terms.

use std::collections::BTreeMap;

use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, Held, charge};

/// The bytes that a term takes, beside what its coefficient holds.
const TERM_BYTES: u64 = 128;

/// Where the coefficients live.
pub trait Ring {
    type Value: Clone;
    /// The value of an expression that is free of the unknown.
    fn leaf(&mut self, expr: &Expr) -> Result<Self::Value>;
    fn add(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value>;
    fn mul(&mut self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value>;
    /// The bytes of a value, unless its type counts them itself.
    fn bytes(_: &Self::Value) -> u64 {
        0
    }
}

/// The coefficient of each power that occurs.
pub struct Sparse<R: Ring> {
    terms: BTreeMap<u64, (R::Value, Held)>,
}

impl<R: Ring> Sparse<R> {
    pub fn zero() -> Sparse<R> {
        Sparse {
            terms: BTreeMap::new(),
        }
    }

    pub fn term(coefficient: R::Value, degree: u64) -> Sparse<R> {
        let mut term = Sparse::zero();
        term.set(degree, coefficient);
        term
    }

    fn set(&mut self, degree: u64, coefficient: R::Value) {
        let held = Held::bytes(TERM_BYTES + R::bytes(&coefficient));
        self.terms.insert(degree, (coefficient, held));
    }

    fn add_term(&mut self, ring: &mut R, degree: u64, coefficient: R::Value) -> Result<()> {
        limits::within("a degree", degree, limits::DEGREE)?;
        charge(100)?;
        let sum = match self.terms.get(&degree) {
            Some((old, _)) => ring.add(old, &coefficient)?,
            None => coefficient,
        };
        self.set(degree, sum);
        Ok(())
    }

    pub fn add(mut self, ring: &mut R, other: Sparse<R>) -> Result<Sparse<R>> {
        for (degree, (coefficient, _)) in other.terms {
            self.add_term(ring, degree, coefficient)?;
        }
        Ok(self)
    }

    pub fn mul(&self, ring: &mut R, other: &Sparse<R>) -> Result<Sparse<R>> {
        let mut product = Sparse::zero();
        for (i, (left, _)) in &self.terms {
            for (j, (right, _)) in &other.terms {
                let coefficient = ring.mul(left, right)?;
                product.add_term(ring, i + j, coefficient)?;
            }
        }
        Ok(product)
    }

    /// All the coefficients, lowest first, up to the highest power that occurs.
    pub fn dense(mut self, ring: &mut R) -> Result<Vec<R::Value>> {
        let zero = ring.leaf(&Expr::constant(0))?;
        let degree = self.terms.keys().next_back().copied().unwrap_or(0);
        limits::within("a degree", degree, limits::DEGREE)?;
        charge(degree * 600)?;
        let coefficient = |power| match self.terms.remove(&power) {
            Some((coefficient, _)) => coefficient,
            None => zero.clone(),
        };
        Ok((0..=degree).map(coefficient).collect())
    }
}
