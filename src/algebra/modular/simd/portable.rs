//! One lane, in plain words.

use super::butterflies::{Lazy, Pair};
use super::{Kernel, Lanes, Sums};
use crate::algebra::modular::field::Field;

/// Kept apart so that its registers and stack are no cost to the vector paths.
#[inline(never)]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    kernel.run(Portable::new(field))
}

#[derive(Clone, Copy)]
struct Portable {
    field: Field,
    /// 1 and 2^64 modulo p, as factors.
    radices: [(u64, u64); 2],
}

impl Portable {
    #[inline(always)]
    fn new(field: Field) -> Portable {
        Portable {
            field,
            radices: [1, field.reduce_wide(1 << 64)].map(|radix| field.with_quotient(radix)),
        }
    }
}

impl Lanes for Portable {
    const WIDTH: usize = 1;
    type Vector = u64;
    type Factor = (u64, u64);
    type Butterflies = Lazy<Self>;

    #[inline(always)]
    fn field(self) -> Field {
        self.field
    }
    #[inline(always)]
    fn butterflies(self) -> Lazy<Self> {
        Lazy(self)
    }
    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }
    #[inline(always)]
    fn load(self, source: &[u64]) -> u64 {
        source[0]
    }
    #[inline(always)]
    fn spread(self, source: &[u64], _: usize) -> u64 {
        source[0]
    }
    #[inline(always)]
    fn store(self, target: &mut [u64], value: u64) {
        target[0] = value;
    }
    #[inline(always)]
    fn exchange(self, pair: Pair<u64>, _: usize) -> Pair<u64> {
        pair
    }
    #[inline(always)]
    fn add(self, a: u64, b: u64) -> u64 {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn below(self, value: u64, bound: u64) -> u64 {
        std::hint::select_unpredictable(value < bound, value, value.wrapping_sub(bound))
    }
    #[inline(always)]
    fn factor(self, value: u64, quotient: u64) -> (u64, u64) {
        (value, quotient)
    }
    #[inline(always)]
    fn mul_fixed(self, value: u64, (factor, quotient): (u64, u64)) -> u64 {
        let estimate = ((u128::from(value) * u128::from(quotient)) >> 64) as u64;
        value
            .wrapping_mul(factor)
            .wrapping_sub(estimate.wrapping_mul(self.field.modulus()))
    }
}

impl Sums for Portable {
    const HOLDS_FOUR: bool = false;
    type Sum = u128;

    #[inline(always)]
    fn terms(self) -> usize {
        16
    }
    #[inline(always)]
    fn empty_sum(self) -> u128 {
        0
    }
    #[inline(always)]
    fn add_product(self, sum: u128, a: u64, b: u64) -> u128 {
        sum.wrapping_add(u128::from(a) * u128::from(b))
    }
    #[inline(always)]
    fn carried(self, sum: u128) -> u128 {
        self.total(sum).into()
    }
    #[inline(always)]
    fn total(self, sum: u128) -> u64 {
        let low = self.mul_fixed(sum as u64, self.radices[0]);
        let high = self.mul_fixed((sum >> 64) as u64, self.radices[1]);
        self.halved(self.add(low, high))
    }
}
