//! A recurrence as the greatest common right divisor of its left multiples, modulo one prime.
//!
//! A coefficient is held as its values at consecutive n. A shift then only drops a value, and
//! Euclid's algorithm takes a few products at each point, however high the degrees would grow.

use crate::algebra::modular::approximant;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::points::Points;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::series::pointwise;

/// The points beyond those that the coefficients need, which confirm them.
const SPARE_POINTS: usize = 8;
const RATIOS_SEED: u64 = 1;

/// The values of each coefficient, all at the same points. The last is not zero at all of them.
struct Tabulated(Vec<Vec<u64>>);

impl Tabulated {
    fn trimmed(mut coefficients: Vec<Vec<u64>>) -> Tabulated {
        let is_zero = |values: &mut Vec<u64>| poly::significant(values).is_empty();
        while coefficients.pop_if(is_zero).is_some() {}
        Tabulated(coefficients)
    }

    /// A combination of lower order, of this operator and a shift of one that is no longer.
    fn lowered_by(&self, field: Field, divisor: &Tabulated) -> Option<Tabulated> {
        let shift = self.0.len() - divisor.0.len();
        let (leading, lower) = self.0.split_last()?;
        let scale = divisor.0.last()?.get(shift..)?;
        let multiplier = Vec::from_iter(leading.iter().map(|&value| field.neg(value)));
        let combined = |(position, own): (usize, &Vec<u64>)| {
            let mut values = vec![0; own.len().min(scale.len())];
            field.add_products(&mut values, own, scale);
            if let Some(moved) = position.checked_sub(shift) {
                field.add_products(&mut values, &multiplier, &divisor.0[moved][shift..]);
            }
            values
        };
        let coefficients = lower.iter().enumerate().map(combined);
        Some(Tabulated::trimmed(coefficients.collect()))
    }

    /// Polynomials of at most this degree whose values are in the same ratios.
    fn polynomials(&self, field: Field, points: &[u64], degree: usize) -> Option<Vec<Poly>> {
        let points = &points[..2 * degree + 1 + SPARE_POINTS];
        let (leading, lower) = self.0.split_last()?;
        let leading = leading.get(..points.len())?;
        // As a rule, a combination of the ratios has the leading coefficient for its denominator.
        let mut combination = vec![0; points.len()];
        let mut random = Random(RATIOS_SEED);
        for values in lower {
            field.add_multiple(&mut combination, random.residue(field), values);
        }
        let values = vec![combination, leading.to_vec()];
        let quotient = approximant::interpolant(field, values, &[degree; 2], points)?.row;

        let mut units = leading.to_vec();
        if units.contains(&0) {
            return None;
        }
        field.invert_all(&mut units);
        let scales = pointwise(field, &units, &field.tabulate(&[&quotient[0]], points)[0]);
        let (tree, spare) = (Points::new(field, &points[..=degree]), 2 * degree + 1);
        let interpolate = tree.interpolator()?;
        let polynomial = |values: &Vec<u64>| {
            let values = pointwise(field, values, &scales);
            let found = interpolate(&values[..=degree]);
            let is_confirmed = field.tabulate(&[&found], &points[spare..])[0] == values[spare..];
            is_confirmed.then_some(found)
        };
        self.0.iter().map(polynomial).collect()
    }
}

/// An operator of this order and at most this degree, in the left ideal of the `multiples`. If they
/// have a common right divisor of that order, this is it.
///
/// None can also mean that the points or the combinations that were tried are unlucky.
pub(super) fn common_right_divisor(
    field: Field,
    multiples: &[Vec<Poly>],
    order: usize,
    degree: usize,
) -> Option<Vec<Poly>> {
    let length = multiples.first()?.len();
    // Far from 0, where coefficients have their roots. Each order that goes costs a point.
    let mut random = Random(0);
    let first = random.residue(field);
    let count = 2 * degree + 1 + SPARE_POINTS + length;
    let points = Vec::from_iter((first..).take(count).map(|n| field.reduce(n)));
    let mut combination = || {
        let mut sum = vec![vec![]; length];
        for multiple in multiples {
            let weight = random.residue(field);
            for (sum, coefficient) in sum.iter_mut().zip(multiple) {
                *sum = poly::add(field, sum, &poly::scaled(field, coefficient, weight));
            }
        }
        let sum = Vec::from_iter(sum.iter().map(Vec::as_slice));
        Tabulated::trimmed(field.tabulate(&sum, &points))
    };
    let mut pair = [combination(), combination()];
    loop {
        pair.sort_by_key(|operator| operator.0.len());
        let [shorter, longer] = &mut pair;
        if shorter.0.len() <= order + 1 {
            let has_order = shorter.0.len() == order + 1;
            return has_order.then(|| shorter.polynomials(field, &points, degree))?;
        }
        *longer = longer.lowered_by(field, shorter)?;
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::modular::primes;
    use crate::algebra::testing::config;

    /// The plain product, in which S*c(n) is c(n + 1)*S.
    fn product(field: Field, left: &[Poly], right: &[Poly]) -> Vec<Poly> {
        let mut product = vec![vec![]; left.len() + right.len() - 1];
        for (i, a) in left.iter().enumerate() {
            for (j, b) in right.iter().enumerate() {
                let horner = |sum: Poly, &c: &u64| {
                    poly::add(field, &poly::mul(field, &sum, &[i as u64, 1]), &[c])
                };
                let moved = b.iter().rev().fold(vec![], horner);
                product[i + j] = poly::add(field, &product[i + j], &poly::mul(field, a, &moved));
            }
        }
        product
    }

    #[test]
    fn a_factor_that_cancels_in_the_combination_gives_no_false_divisor() {
        let field = primes::nth(0).unwrap();
        let weights = Random(RATIOS_SEED).residues(field, 2);
        // At n = 0 the leading coefficient vanishes, and so does the combination of the others.
        let divisor = vec![
            vec![weights[1], 2, 3],
            vec![field.neg(weights[0]), 5, 7],
            vec![0, 11, 13],
        ];
        assert_eq!(common_right_divisor(field, &[divisor], 2, 2), None);
    }

    proptest! {
        #![proptest_config(config(40))]

        #[test]
        fn a_planted_divisor_is_found_only_with_its_own_order_and_degree(
            seed: u64,
            order in 1usize..5,
            degree in 1usize..50,
            more in 1usize..7,
        ) {
            let (field, mut random) = (primes::nth(0).unwrap(), Random(seed));
            let mut operator = |order: usize, degree: usize| {
                Vec::from_iter((0..=order).map(|_| random.residues(field, degree + 1)))
            };
            let divisor = operator(order, degree);
            let multiples = [0, 1].map(|_| product(field, &operator(more, 2), &divisor));
            let found = common_right_divisor(field, &multiples, order, degree).unwrap();
            let unit = field.mul(divisor[0][0], field.inv(found[0][0]));
            let found = Vec::from_iter(found.iter().map(|c| poly::scaled(field, c, unit)));
            prop_assert_eq!(found, divisor);

            prop_assert_eq!(common_right_divisor(field, &multiples, order, degree - 1), None);
            prop_assert_eq!(common_right_divisor(field, &multiples, order - 1, degree), None);
            prop_assert_eq!(common_right_divisor(field, &multiples[..1], order, degree), None);
        }
    }
}
