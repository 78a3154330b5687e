//! Arithmetic modulo a prime on vectors of words, with the instruction set chosen at run time.
//!
//! A `Kernel` is written once against `Lanes`. Everything that it calls is `#[inline(always)]` and
//! it holds no closure over vectors, because only code inlined into the dispatching function gets
//! that function's instructions.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
pub(super) mod slices;

use std::sync::LazyLock;

use super::field::Field;

/// No vector has more lanes than this.
pub(super) const MAX_WIDTH: usize = 8;
/// A `Sum` holds this many products.
pub(super) const SUM_TERMS: usize = 16;

/// Lane-wise operations modulo one prime p.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    type Vector: Copy;
    /// A multiplier prepared for `mul_fixed`.
    type Factor: Copy;
    type Sum: Copy;

    fn field(self) -> Field;
    fn splat(self, value: u64) -> Self::Vector;
    fn load(self, source: &[u64]) -> Self::Vector;
    /// The first `period` words, over and over. `period` is a power of two from 2 to the width.
    fn repeat(self, source: &[u64], period: usize) -> Self::Vector;
    fn store(self, target: &mut [u64], value: Self::Vector);
    /// The lanes of `a` and `b` in turn.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> (Self::Vector, Self::Vector);
    /// Modulo 2^64.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Subtracts `bound` where that leaves no negative value.
    fn below(self, value: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// From residues and their `Field::quotient`s.
    fn factor(self, value: Self::Vector, quotient: Self::Vector) -> Self::Factor;
    /// Shoup's product, below 2p, of a value below 4p or 2^52.
    fn mul_fixed(self, value: Self::Vector, factor: Self::Factor) -> Self::Vector;
    fn empty_sum(self) -> Self::Sum;
    /// Adds the product of two values below p.
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// The sum, below 2p.
    fn total(self, sum: Self::Sum) -> Self::Vector;

    #[inline(always)]
    fn constant(self, value: u64) -> Self::Factor {
        self.factor(self.splat(value), self.splat(self.field().quotient(value)))
    }

    /// From below 2p to below p.
    #[inline(always)]
    fn canonical(self, value: Self::Vector) -> Self::Vector {
        self.below(value, self.splat(self.field().modulus()))
    }

    /// From below 4p to below 2p.
    #[inline(always)]
    fn halved(self, value: Self::Vector) -> Self::Vector {
        self.below(value, self.splat(self.field().modulus() << 1))
    }
}

pub(super) trait Kernel {
    type Output;
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Instructions {
    Portable,
    Avx2,
    Avx512,
}

/// The best that `HOLOCERT_SIMD` allows.
static ALLOWED: LazyLock<Instructions> =
    LazyLock::new(|| match std::env::var("HOLOCERT_SIMD").as_deref() {
        Ok("portable") => Instructions::Portable,
        Ok("avx2") => Instructions::Avx2,
        _ => Instructions::Avx512,
    });

#[inline]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    #[cfg(test)]
    if let Some(allowed) = UNDER_TEST.get() {
        return run_up_to(allowed, field, kernel);
    }
    run_up_to(*ALLOWED, field, kernel)
}

#[cfg(test)]
thread_local! {
    pub(super) static UNDER_TEST: std::cell::Cell<Option<Instructions>> =
        const { std::cell::Cell::new(None) };
}

/// Runs the kernel on the best instructions, up to `allowed`, that this processor has and this
/// prime suits.
pub(super) fn run_up_to<K: Kernel>(allowed: Instructions, field: Field, kernel: K) -> K::Output {
    let usable = |instructions| {
        cfg!(target_arch = "x86_64") && allowed >= instructions && field.modulus() != 2
    };
    let (wide, narrow) = (usable(Instructions::Avx512), usable(Instructions::Avx2));
    #[cfg(target_arch = "x86_64")]
    {
        if wide && let Some(processor) = avx512::Processor::detect() {
            return processor.run(field, kernel);
        }
        if narrow
            && field.modulus() < super::primes::LIMIT
            && let Some(processor) = avx2::Processor::detect()
        {
            return processor.run(field, kernel);
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (wide, narrow);
    run_portably(field, kernel)
}

/// Kept apart so that its registers and stack are no cost to the vector paths.
#[inline(never)]
fn run_portably<K: Kernel>(field: Field, kernel: K) -> K::Output {
    kernel.run(Portable(field))
}

#[derive(Clone, Copy)]
struct Portable(Field);

impl Lanes for Portable {
    const WIDTH: usize = 1;
    type Vector = u64;
    type Factor = (u64, u64);
    type Sum = u128;

    #[inline(always)]
    fn field(self) -> Field {
        self.0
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
    fn repeat(self, source: &[u64], _: usize) -> u64 {
        source[0]
    }
    #[inline(always)]
    fn store(self, target: &mut [u64], value: u64) {
        target[0] = value;
    }
    #[inline(always)]
    fn zip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
    }
    #[inline(always)]
    fn unzip(self, a: u64, b: u64) -> (u64, u64) {
        (a, b)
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
            .wrapping_sub(estimate.wrapping_mul(self.0.modulus()))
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
    fn total(self, sum: u128) -> u64 {
        self.0.reduce_wide(sum)
    }
}
