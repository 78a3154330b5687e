//! Products of operators modulo a prime. Below, n stands for both the order and the degree.

use super::{Action, Ring, trimmed, width};
use crate::algebra::modular::points::Points;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::series::{Factorials, pointwise};
use crate::algebra::share::Threads;

/// Above this n, evaluation wins. With the methods timed side by side for n from 2 to 200, modulo
/// primes of 50 and 61 bits, the curves cross between 12 and 24 for both actions.
const EVALUATION_THRESHOLD: usize = 16;

impl Ring {
    pub(super) fn product(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        if a.is_empty() || b.is_empty() {
            return vec![];
        }
        let (width_a, width_b) = (width(a) as usize, width(b) as usize);
        let has_points = |count: usize| self.field.modulus() >= count as u64;
        match self.action {
            Action::Derivation => {
                // Evaluation fills in a band as wide as the order and the degree together, which is
                // a loss if they differ.
                let (depth, bands) = (
                    a.len().min(width_b),
                    (a.len() + width_a) * (b.len() + width_b),
                );
                let wins = depth > EVALUATION_THRESHOLD && bands < 64 * depth * (width_a + width_b);
                if wins && has_points(a.len() + b.len() + width_b) {
                    self.by_action_on_powers(a, b)
                } else {
                    self.by_leibniz(a, b)
                }
            }
            Action::Shift
                if a.len() > EVALUATION_THRESHOLD && has_points(width_a + width_b + a.len()) =>
            {
                self.by_values(a, b)
            }
            Action::Shift => self.term_by_term(a, b),
        }
    }

    /// O(n^2) products of polynomials.
    pub(super) fn term_by_term(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (mut product, mut multiple) = (vec![vec![]; a.len() + b.len() - 1], b.to_vec());
        for (i, coefficient) in a.iter().enumerate() {
            if i > 0 {
                multiple = self.raised(&multiple);
            }
            self.add_multiple(&mut product, coefficient, &multiple);
        }
        product
    }

    /// The sum over k of commutative products: the k-th derivative of a in Dx, times that of b in
    /// x, over k!.
    ///
    /// In characteristic p, x^p commutes with Dx, so the sum ends before k = p and costs p products
    /// of size n^2.
    pub(super) fn by_leibniz(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (field, stride) = (self.field, (width(a) + width(b) - 1) as usize);
        let packed = |a: &[Poly]| -> Poly {
            a.iter()
                .flat_map(|c| c.iter().copied().chain(std::iter::repeat(0)).take(stride))
                .collect()
        };
        let (mut a, mut b, mut sum) = (a.to_vec(), b.to_vec(), vec![]);
        let mut k = 0;
        while !a.is_empty() && !b.is_empty() {
            sum = poly::add(
                field,
                &sum,
                &poly::mul(
                    field,
                    poly::significant(&packed(&a)),
                    poly::significant(&packed(&b)),
                ),
            );
            k += 1;
            if k == field.modulus() {
                break;
            }
            let unit = field.inv(k);
            a = trimmed(
                a.iter()
                    .zip(0..)
                    .skip(1)
                    .map(|(c, i)| poly::scaled(field, c, field.mul(unit, i)))
                    .collect(),
            );
            b = trimmed(b.iter().map(|c| poly::derivative(field, c)).collect());
        }
        trimmed(sum.chunks(stride).map(<[u64]>::to_vec).collect())
    }

    /// An operator of order r is fixed by the band matrix of its action on 1, x, ..., x^r: one
    /// product of matrices.
    pub(super) fn by_action_on_powers(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (field, order, width_b) = (self.field, a.len() + b.len() - 2, width(b) as usize);
        let factorials = Factorials::new(field, order + width_b);
        let (first, second) = Threads::available().both(
            || self.images(b, order + 1, &factorials),
            || self.images(a, order + width_b, &factorials),
        );
        let band = first[0].len() + second[0].len() - 1;
        let image = |(k, middle): (usize, &Vec<u64>)| {
            let mut image = vec![0; band];
            for (offset, &factor) in middle
                .iter()
                .enumerate()
                .skip((b.len() - 1).saturating_sub(k))
            {
                field.add_multiple(
                    &mut image[offset..],
                    factor,
                    &second[k + offset + 1 - b.len()],
                );
            }
            field.scale(&mut image, factorials.inverses[k]);
            image
        };
        let images: Vec<Vec<u64>> = Threads::available().map(first.iter().enumerate(), image);
        let alternating: Poly = factorials
            .inverses
            .iter()
            .zip(0..)
            .map(|(&c, k)| if k % 2 == 1 { field.neg(c) } else { c })
            .collect();
        let interpolate = |diagonal: &Poly| poly::mul_low(field, diagonal, &alternating, order + 1);
        let diagonals: Vec<Poly> =
            Threads::available().map(&transposed(&images, band), interpolate);
        trimmed(
            (0..=order)
                .map(|i| {
                    diagonals[order - i..]
                        .iter()
                        .map(|diagonal| at(diagonal, i))
                        .collect()
                })
                .collect(),
        )
    }

    /// The image of x^k for each k below `count`, as its coefficients from x^(k - order) on.
    ///
    /// Along a diagonal these are sums of falling factorials of k, which one product with exp(x)
    /// evaluates.
    fn images(self, a: &[Poly], count: usize, factorials: &Factorials) -> Vec<Vec<u64>> {
        let (field, order) = (self.field, a.len() - 1);
        let evaluate = |t: usize| {
            let diagonal: Poly = (0..=order)
                .map(|i| (i + t).checked_sub(order).map_or(0, |j| at(&a[i], j)))
                .collect();
            pointwise(
                field,
                &poly::mul_low(field, &diagonal, &factorials.inverses, count),
                &factorials.values,
            )
        };
        transposed(
            &Threads::available().map(0..order + width(a) as usize, evaluate),
            count,
        )
    }

    /// For the shift: at each integer n, the product is the sum of `a[i](n) * b(n + i) * Sn^i`.
    pub(super) fn by_values(self, a: &[Poly], b: &[Poly]) -> Vec<Poly> {
        let (field, count) = (self.field, (width(a) + width(b) - 1) as usize);
        let [points, further] = [count, count + a.len() - 1]
            .map(|count| Points::new(field, &Vec::from_iter(0..count as u64)));
        let values = |points: &Points, a: &[Poly]| {
            transposed(
                &Threads::available().map(a, |c| points.evaluate(c)),
                points.vanishing().len() - 1,
            )
        };
        let (left, right, length) = (
            values(&points, a),
            values(&further, b),
            a.len() + b.len() - 1,
        );
        let product_at = |n: usize| {
            let mut product = vec![0; length];
            (0..a.len())
                .for_each(|i| field.add_multiple(&mut product[i..], left[n][i], &right[n + i]));
            product
        };
        let products: Vec<Vec<u64>> = Threads::available().map(0..count, product_at);
        let interpolate = points
            .interpolator()
            .expect("the points are below the prime");
        Threads::available().map(transposed(&products, length), |values| interpolate(&values))
    }
}

fn at(a: &[u64], index: usize) -> u64 {
    a.get(index).copied().unwrap_or(0)
}

/// The first `count` columns of rows that end in zeros.
fn transposed(rows: &[Vec<u64>], count: usize) -> Vec<Vec<u64>> {
    (0..count)
        .map(|j| rows.iter().map(|row| at(row, j)).collect())
        .collect()
}
