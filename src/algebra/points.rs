//! Evaluation and interpolation at many points of a prime field, in O(M(n) log n) by a tree of products.

use super::field::Field;
use super::poly::{self, Poly};

/// Up to this many points are handled by Horner's rule and Lagrange's formula.
const LEAF: usize = 32;
/// From this many points on, the two halves go to different threads.
const PARALLEL: usize = 2048;

pub(crate) struct Points {
    field: Field,
    /// The product of x - p over the points p.
    vanishing: Poly,
    below: Below,
}

enum Below {
    Leaf(Vec<u64>),
    Halves(Box<(Points, Points)>),
}

fn both<T: Send>(count: usize, first: impl FnOnce() -> T + Send, second: impl FnOnce() -> T + Send) -> (T, T) {
    if count < PARALLEL { (first(), second()) } else { rayon::join(first, second) }
}

impl Points {
    pub(crate) fn new(field: Field, points: &[u64]) -> Points {
        if points.len() <= LEAF {
            let vanishing = points.iter().fold(vec![1], |product, &point| {
                let mut raised = [&[0], &product[..]].concat();
                field.add_multiple(&mut raised, field.neg(point), &product);
                raised
            });
            return Points { field, vanishing, below: Below::Leaf(points.to_vec()) };
        }
        let (low, high) = points.split_at(points.len() / 2);
        let halves = both(points.len(), || Points::new(field, low), || Points::new(field, high));
        let vanishing = poly::mul(field, &halves.0.vanishing, &halves.1.vanishing);
        Points { field, vanishing, below: Below::Halves(Box::new(halves)) }
    }

    /// The monic polynomial whose roots are the points.
    pub(crate) fn vanishing(&self) -> &[u64] {
        &self.vanishing
    }

    fn count(&self) -> usize {
        self.vanishing.len() - 1
    }

    /// The value of `a` at each point, in order.
    pub(crate) fn evaluate(&self, a: &[u64]) -> Vec<u64> {
        let (field, rest) = (self.field, poly::div_rem(self.field, a, &self.vanishing).1);
        match &self.below {
            Below::Leaf(points) => {
                // The points advance together, so that their products do not wait for one another.
                let mut values = vec![0; points.len()];
                for &c in rest.iter().rev() {
                    values.iter_mut().zip(points).for_each(|(value, &p)| *value = field.add(field.mul(*value, p), c));
                }
                values
            }
            Below::Halves(halves) => {
                let (low, high) = both(self.count(), || halves.0.evaluate(&rest), || halves.1.evaluate(&rest));
                [low, high].concat()
            }
        }
    }

    /// Prepares for interpolation. `None` if two points are equal.
    pub(crate) fn interpolator(&self) -> Option<impl Fn(&[u64]) -> Poly> {
        let field = self.field;
        let mut weights = self.evaluate(&poly::derivative(field, &self.vanishing));
        if weights.contains(&0) {
            return None;
        }
        field.invert_all(&mut weights);
        Some(move |values: &[u64]| {
            self.combine(
                &values.iter().zip(&weights).map(|(&value, &weight)| field.mul(value, weight)).collect::<Poly>(),
            )
        })
    }

    /// The sum of `weights[i] * vanishing / (x - points[i])`.
    fn combine(&self, weights: &[u64]) -> Poly {
        let field = self.field;
        match &self.below {
            Below::Leaf(points) => {
                let (mut quotients, mut sum) = (vec![0; points.len()], vec![0; points.len()]);
                for (coefficient, &c) in sum.iter_mut().zip(&self.vanishing[1..]).rev() {
                    quotients
                        .iter_mut()
                        .zip(points)
                        .for_each(|(entry, &p)| *entry = field.add(field.mul(*entry, p), c));
                    *coefficient = field.dot(&quotients, weights);
                }
                poly::trimmed(sum)
            }
            Below::Halves(halves) => {
                let (low, high) = weights.split_at(halves.0.count());
                let part =
                    |own: &Points, weights, other: &Points| poly::mul(field, &own.combine(weights), &other.vanishing);
                let (low, high) =
                    both(self.count(), || part(&halves.0, low, &halves.1), || part(&halves.1, high, &halves.0));
                poly::add(field, &low, &high)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::random::Random;
    use crate::algebra::testing::{config, field};

    proptest! {
        #![proptest_config(config(40))]

        #[test]
        fn agrees_with_horner_and_inverts_it(field in field(), count in 0usize..400, length in 0usize..500, seed: u64) {
            let (points, a) = (Random(seed).residues(field, count), Random(!seed).residues(field, length));
            let tree = Points::new(field, &points);
            let values: Vec<u64> = points.iter().map(|&point| poly::evaluate(field, &a, point)).collect();
            prop_assert_eq!(&tree.evaluate(&a), &values);
            let distinct = std::collections::BTreeSet::from_iter(&points).len() == count;
            let expected = distinct.then(|| poly::div_rem(field, &a, tree.vanishing()).1);
            prop_assert_eq!(tree.interpolator().map(|interpolate| interpolate(&values)), expected);
        }
    }
}
