//! The two Vandermonde systems modulo a prime: a polynomial from its values, and the weights of
//! geometric progressions from their sums.

use super::meter::{Failure, PRODUCT, Work};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::series::pointwise;

/// Distinct residues.
pub(super) struct Nodes {
    field: Field,
    pub(super) nodes: Vec<u64>,
    /// The monic polynomial whose roots they are.
    pub(super) vanishing: Poly,
    /// The inverse of its derivative at each.
    inverse_slopes: Vec<u64>,
}

impl Nodes {
    pub(super) fn new(field: Field, nodes: Vec<u64>, work: Work) -> Result<Nodes, Failure> {
        work.hold(&[nodes.len(), 4])?;
        work.spend(&[nodes.len(), nodes.len() + 100])?;
        let mut vanishing = vec![1];
        for &node in &nodes {
            let mut raised = [&[0], &vanishing[..]].concat();
            field.add_multiple(&mut raised, field.neg(node), &vanishing);
            vanishing = raised;
        }
        let derivative = poly::derivative(field, &vanishing);
        let mut inverse_slopes = field.tabulate(&[&derivative], &nodes).remove(0);
        let has_repeat = inverse_slopes.contains(&0);
        if has_repeat {
            return Err(Failure::Unlucky);
        }
        field.invert_all(&mut inverse_slopes);
        Ok(Nodes {
            field,
            nodes,
            vanishing,
            inverse_slopes,
        })
    }

    /// The inverse of the Vandermonde matrix. Its row e times the values of a polynomial at the
    /// nodes is the coefficient of x^e.
    pub(super) fn inverse(&self, work: Work) -> Result<Vec<Vec<u64>>, Failure> {
        let (field, count) = (self.field, self.nodes.len());
        work.hold(&[count, count])?;
        work.spend(&[count, count, 2])?;
        // Synthetic division of the vanishing polynomial by every x - node at once.
        let mut quotients = vec![0; count];
        let mut rows = vec![];
        for &coefficient in self.vanishing[1..].iter().rev() {
            let mut next = vec![coefficient; count];
            field.add_products(&mut next, &quotients, &self.nodes);
            quotients = next;
            rows.push(pointwise(field, &quotients, &self.inverse_slopes));
        }
        rows.reverse();
        Ok(rows)
    }

    /// The weights w such that `sums[t]` is the sum of `w[i] * node[i]^t`. It takes as many sums as
    /// there are nodes.
    pub(super) fn weights(&self, sums: &[u64], work: Work) -> Result<Vec<u64>, Failure> {
        let (field, count) = (self.field, self.nodes.len());
        work.hold(&[count, 3])?;
        work.spend(&[count, count / 2 + 8 * PRODUCT])?;
        // The weights are the residues of the sum of w[i]/(x - node[i]), and this is its numerator.
        let numerator: Poly = (1..=count)
            .map(|shift| field.dot(&self.vanishing[shift..], sums))
            .collect();
        let values = field.tabulate(&[&numerator], &self.nodes).remove(0);
        Ok(pointwise(field, &values, &self.inverse_slopes))
    }
}
