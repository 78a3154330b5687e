//! From a prime field to the transform primes and back.

use std::ops::Range;
use std::sync::Arc;

use super::field::Field;
use super::ntt::Plan;
use super::poly::Poly;
use super::primes;
use super::simd::{Kernel, Sums};

/// Copies elements of the field as residues below twice the plan's prime.
pub(super) fn copy_for(plan: &Plan, field: Field, target: &mut [u64], source: &[u64]) {
    if field.modulus() / 2 < plan.field.modulus() {
        target.copy_from_slice(source);
    } else {
        plan.run(Narrow(target, source));
    }
}

/// Copies words below 2^62 as residues below 2p, for one of the first transform primes, which are
/// near 2^50.
struct Narrow<'a>(&'a mut [u64], &'a [u64]);

impl Kernel for Narrow<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        // LIMIT - p is steps*STEP - 1, and vectors multiply half words best.
        let steps = (primes::LIMIT - lanes.field().modulus()).div_ceil(primes::STEP) as u32;
        for (target, &source) in self.0.iter_mut().zip(self.1) {
            let (high, low) = (source / primes::LIMIT, source % primes::LIMIT);
            let multiple = (high * u64::from(steps)).wrapping_mul(primes::STEP);
            *target = low.wrapping_add(multiple).wrapping_sub(high);
        }
    }
}

/// Garner's Chinese remaindering: the integer is d[0] + p[0]*d[1] + p[0]*p[1]*d[2] + ...
pub(super) struct Garner<'a> {
    field: Field,
    plans: &'a [Arc<Plan>],
    /// Digit i is a combination, with these weights, of the earlier digits and then image i.
    weights: Vec<Vec<u64>>,
    /// The place value of each digit, in the field.
    places: Vec<u64>,
}

impl Garner<'_> {
    pub(super) fn new(field: Field, plans: &[Arc<Plan>], size: usize) -> Garner<'_> {
        let places = |field: Field| {
            let next = |place: &mut u64, plan: &Arc<Plan>| {
                Some(std::mem::replace(
                    place,
                    field.mul(*place, plan.field.modulus()),
                ))
            };
            plans.iter().scan(1, next).collect::<Vec<u64>>()
        };
        let weights = plans.iter().enumerate().map(|(i, plan)| {
            let (prime, places) = (plan.field, places(plan.field));
            let (unit, per_size) = (
                prime.inv(places[i]),
                prime.neg((prime.modulus() - 1) / size as u64),
            );
            let earlier = places[..i].iter().map(|&place| prime.neg(place));
            earlier
                .chain([per_size])
                .map(|weight| prime.mul(weight, unit))
                .collect()
        });
        Garner {
            field,
            plans,
            weights: weights.collect(),
            places: places(field),
        }
    }

    /// From what the backward transform gave for one polynomial modulo each prime.
    pub(super) fn coefficients(&self, images: &mut [&mut [u64]], keep: Range<usize>) -> Poly {
        for (i, (plan, weights)) in self.plans.iter().zip(&self.weights).enumerate() {
            let (digits, rest) = images.split_at_mut(i);
            let digit = &mut rest[0][keep.clone()];
            plan.field.scale(digit, weights[i]);
            for (earlier, &weight) in digits.iter().zip(weights) {
                plan.field
                    .add_multiple(digit, weight, &earlier[keep.clone()]);
            }
        }
        let mut result = images[0][keep.clone()].to_vec();
        if self.field.modulus() < self.plans[0].field.modulus() {
            self.field.scale(&mut result, 1);
        }
        for (digit, &place) in images.iter().zip(&self.places).skip(1) {
            self.field
                .add_multiple(&mut result, place, &digit[keep.clone()]);
        }
        result
    }
}
