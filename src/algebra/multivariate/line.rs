//! A vector of polynomials in one variable with no common factor, modulo a prime, from its values
//! up to a scalar that changes from one abscissa to the next.
//!
//! One component, the anchor, is not zero. A random combination of the components over the anchor
//! is free of the scalars, and its denominator is the anchor. That gives the scalars.

use super::meter::{Failure, PRODUCT, STEP, Work};
use super::vandermonde::Nodes;
use crate::algebra::modular::euclid;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::series::pointwise;

/// The abscissas at which lines are sampled.
pub(super) struct Grid {
    field: Field,
    nodes: Nodes,
    inverse: Vec<Vec<u64>>,
}

/// The anchor, made monic, and what follows from it.
pub(super) struct Scaling {
    pub(super) anchor: Poly,
    /// At each abscissa, the true vector over the sampled one.
    pub(super) scalars: Vec<u64>,
    /// Whether fewer abscissas would have given the same anchor, which chance does not bring about.
    pub(super) is_confirmed: bool,
}

impl Grid {
    pub(super) fn random(
        field: Field,
        count: usize,
        random: &mut Random,
        work: Work,
    ) -> Result<Grid, Failure> {
        work.hold(&[count])?;
        let nodes = Nodes::new(field, random.residues(field, count), work)?;
        let inverse = nodes.inverse(work)?;
        Ok(Grid {
            field,
            nodes,
            inverse,
        })
    }

    pub(super) fn abscissas(&self) -> &[u64] {
        &self.nodes.nodes
    }

    /// The lowest `length` coefficients of the polynomial with these values.
    fn interpolate(&self, values: &[u64], length: usize) -> Poly {
        let rows = self.inverse.iter().take(length);
        poly::trimmed(rows.map(|row| self.field.dot(row, values)).collect())
    }

    /// It is right if no component has a degree above `degree`, and the abscissas outnumber that
    /// plus the degree of the anchor.
    pub(super) fn scaling(
        &self,
        samples: &[Vec<u64>],
        anchor: usize,
        degree: usize,
        random: &mut Random,
        work: Work,
    ) -> Result<Scaling, Failure> {
        let (field, count) = (self.field, self.abscissas().len());
        work.spend(&[count, (count + samples.len()) * PRODUCT + 8 * STEP])?;
        let mut inverses = samples[anchor].clone();
        if inverses.contains(&0) {
            return Err(Failure::Unlucky);
        }
        field.invert_all(&mut inverses);
        let mut combination = vec![0; count];
        for values in samples {
            field.add_multiple(&mut combination, random.residue(field), values);
        }
        let fraction = self.interpolate(&pointwise(field, &combination, &inverses), count);
        let (numerator, denominator) =
            euclid::reconstruct(field, &fraction, &self.nodes.vanishing, degree);
        let anchor_values = field.tabulate(&[&denominator], self.abscissas()).remove(0);
        Ok(Scaling {
            is_confirmed: numerator.len() + denominator.len() <= count,
            anchor: denominator,
            scalars: pointwise(field, &anchor_values, &inverses),
        })
    }

    /// The component with these samples, which has at most `length` coefficients.
    pub(super) fn component(
        &self,
        samples: &[u64],
        scaling: &Scaling,
        length: usize,
        work: Work,
    ) -> Result<Poly, Failure> {
        work.spend(&[length + 4, samples.len() + 4 * PRODUCT])?;
        let values = pointwise(self.field, samples, &scaling.scalars);
        Ok(self.interpolate(&values, length))
    }
}
