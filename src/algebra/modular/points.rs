//! Evaluation and interpolation at many points of a prime field, in O(M(n) log n) by a tree of
//! products.

use super::field::Field;
use super::poly::{self, Poly};
use crate::algebra::share::Threads;

/// Up to this many points are interpolated by Lagrange's formula.
const LEAF: usize = 32;
/// Up to this many points or coefficients, evaluation is quicker without the tree.
const DIRECT: usize = 512;
/// From this many points on, the two halves go to different threads.
const PARALLEL: usize = 2048;

pub(crate) struct Points {
    field: Field,
    /// The product of x - p over the points p.
    vanishing: Poly,
    points: Vec<u64>,
    halves: Option<Box<(Points, Points)>>,
}

fn both<T: Send>(
    count: usize,
    first: impl FnOnce() -> T + Send,
    second: impl FnOnce() -> T + Send,
) -> (T, T) {
    Threads::all_if(count >= PARALLEL).both(first, second)
}

impl Points {
    pub(crate) fn new(field: Field, points: &[u64]) -> Points {
        if points.len() <= LEAF {
            let vanishing = points.iter().fold(vec![1], |product, &point| {
                let mut raised = [&[0], &product[..]].concat();
                field.add_multiple(&mut raised, field.neg(point), &product);
                raised
            });
            return Points {
                field,
                vanishing,
                points: points.to_vec(),
                halves: None,
            };
        }
        let (low, high) = points.split_at(points.len() / 2);
        let halves = both(
            points.len(),
            || Points::new(field, low),
            || Points::new(field, high),
        );
        let vanishing = poly::mul(field, &halves.0.vanishing, &halves.1.vanishing);
        Points {
            field,
            vanishing,
            points: points.to_vec(),
            halves: Some(Box::new(halves)),
        }
    }

    /// The monic polynomial whose roots are the points.
    pub(crate) fn vanishing(&self) -> &[u64] {
        &self.vanishing
    }

    /// The value of `a` at each point, in order.
    pub(crate) fn evaluate(&self, a: &[u64]) -> Vec<u64> {
        match &self.halves {
            Some(halves) if self.points.len().min(a.len()) > DIRECT => {
                let rest = poly::div_rem(self.field, a, &self.vanishing).1;
                let (low, high) = both(
                    self.points.len(),
                    || halves.0.evaluate(&rest),
                    || halves.1.evaluate(&rest),
                );
                [low, high].concat()
            }
            _ => self.field.tabulate(&[a], &self.points).remove(0),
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
                &values
                    .iter()
                    .zip(&weights)
                    .map(|(&value, &weight)| field.mul(value, weight))
                    .collect::<Poly>(),
            )
        })
    }

    /// The sum of `weights[i] * vanishing / (x - points[i])`.
    fn combine(&self, weights: &[u64]) -> Poly {
        let field = self.field;
        let Some(halves) = &self.halves else {
            // Synthetic division by every x - p at once.
            let (mut quotients, mut sum) = (vec![0; weights.len()], vec![0; weights.len()]);
            for (coefficient, &c) in sum.iter_mut().zip(&self.vanishing[1..]).rev() {
                let mut next = vec![c; weights.len()];
                field.add_products(&mut next, &quotients, &self.points);
                (*coefficient, quotients) = (field.dot(&next, weights), next);
            }
            return poly::trimmed(sum);
        };
        let (low, high) = weights.split_at(halves.0.points.len());
        let part = |own: &Points, weights, other: &Points| {
            poly::mul(field, &own.combine(weights), &other.vanishing)
        };
        let (low, high) = both(
            weights.len(),
            || part(&halves.0, low, &halves.1),
            || part(&halves.1, high, &halves.0),
        );
        poly::add(field, &low, &high)
    }
}
