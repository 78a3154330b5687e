//! Linear algebra over a field of square roots and roots of unity, by way of its basis over Q.

use std::collections::BTreeSet;

use crate::checker::arithmetic::basis::{self, Unities};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::Result;

/// A field that holds the constants of some polynomials.
pub struct NumberField {
    unities: Unities,
    /// The first is 1.
    basis: Vec<Monomial>,
}

fn alone(monomial: &Monomial) -> Poly {
    Poly::from([(monomial.clone(), 1.into())])
}

impl NumberField {
    /// The least that is spanned by products of symbols.
    pub fn of(polys: &[Poly]) -> Result<NumberField> {
        let unities: Unities = polys.iter().flat_map(basis::unities).collect();
        let constant_part = |monomial: &Monomial| monomial.split(Symbol::is_constant).0;
        let mut pending = vec![];
        let monomials = polys.iter().flat_map(Poly::keys);
        for monomial in BTreeSet::from_iter(monomials.map(constant_part)) {
            pending.extend(basis::reduced_among(alone(&monomial), &unities)?.into_keys());
        }
        let mut found = BTreeSet::from([Monomial::default()]);
        while let Some(monomial) = pending.pop() {
            if !found.insert(monomial.clone()) {
                continue;
            }
            for other in &found {
                let product = multivariate::product(&alone(&monomial), &alone(other))?;
                pending.extend(basis::reduced_among(product, &unities)?.into_keys());
            }
        }
        Ok(NumberField {
            unities,
            basis: Vec::from_iter(found),
        })
    }

    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// Each polynomial times each element of the basis.
    pub fn multiples(&self, polys: &[Poly]) -> Result<Vec<Poly>> {
        let mut multiples = vec![];
        for poly in polys {
            for element in &self.basis {
                let product = multivariate::product(poly, &alone(element))?;
                multiples.push(basis::reduced_among(product, &self.unities)?);
            }
        }
        Ok(multiples)
    }

    /// The element that has these coordinates.
    pub fn element(&self, coordinates: &[Poly]) -> Result<Poly> {
        let mut total = Poly::new();
        for (coordinate, element) in coordinates.iter().zip(&self.basis) {
            super::add(
                &mut total,
                multivariate::product(coordinate, &alone(element))?,
            );
        }
        Ok(total)
    }
}
