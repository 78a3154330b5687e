//! Arithmetic modulo a prime on vectors of words, with the instruction set chosen at run time.
//!
//! A `Kernel` is written once against `Lanes`. Everything that it calls is `#[inline(always)]` and
//! it holds no closure over vectors, because only code inlined into the dispatching function gets
//! that function's instructions.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod butterflies;
pub(super) mod layers;
mod portable;
pub(super) mod slices;
pub(super) mod sums;

use std::sync::LazyLock;

use super::field::Field;
use butterflies::{Butterflies, Pair};

/// No vector has more lanes than this.
pub(super) const MAX_WIDTH: usize = 8;

/// Lane-wise operations modulo one prime p.
pub(super) trait Lanes: Copy {
    const WIDTH: usize;
    type Vector: Copy;
    /// A multiplier prepared for `mul_fixed`.
    type Factor: Copy;
    type Butterflies: Butterflies<Self>;

    fn field(self) -> Field;
    fn butterflies(self) -> Self::Butterflies;
    fn splat(self, value: u64) -> Self::Vector;
    fn load(self, source: &[u64]) -> Self::Vector;
    /// The first words of `source`, each in `run` lanes. `run` is a power of two below the width.
    fn spread(self, source: &[u64], run: usize) -> Self::Vector;
    fn store(self, target: &mut [u64], value: Self::Vector);
    /// Exchanges every second `run` of lanes in one vector with the run before it in the other.
    fn exchange(self, pair: Pair<Self::Vector>, run: usize) -> Pair<Self::Vector>;
    /// Modulo 2^64.
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Subtracts `bound` where that leaves no negative value.
    fn below(self, value: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// From the two words of `prepared`, in each lane.
    fn factor(self, value: Self::Vector, quotient: Self::Vector) -> Self::Factor;
    /// Shoup's product, below 2p, of a value below 4p or 2^52.
    fn mul_fixed(self, value: Self::Vector, factor: Self::Factor) -> Self::Vector;

    /// A residue and its ratio to p, in the form that these lanes multiply by.
    #[inline(always)]
    fn prepared(self, value: u64) -> Pair<u64> {
        self.field().with_quotient(value)
    }

    #[inline(always)]
    fn constant(self, value: u64) -> Self::Factor {
        let (value, quotient) = self.prepared(value);
        self.factor(self.splat(value), self.splat(quotient))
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

/// Sums of products, which are reduced only once in a while.
pub(super) trait Sums: Lanes {
    /// Whether the registers hold four sums, or only two.
    const HOLDS_FOUR: bool;
    type Sum: Copy;

    /// A `Sum` holds this many products.
    fn terms(self) -> usize;
    /// A value below p, in the form that `add_product` takes.
    #[inline(always)]
    fn operand(self, value: Self::Vector) -> Self::Vector {
        value
    }
    fn empty_sum(self) -> Self::Sum;
    /// Adds the product of two operands.
    fn add_product(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// The same sum, with room for `terms` more products.
    fn carried(self, sum: Self::Sum) -> Self::Sum;
    /// The sum, below 2p.
    fn total(self, sum: Self::Sum) -> Self::Vector;

    /// The product, below 2p, of two values below p.
    #[inline(always)]
    fn product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.total(self.add_product(self.empty_sum(), self.operand(a), self.operand(b)))
    }
}

pub(super) trait Kernel {
    type Output;
    fn run<L: Sums>(self, lanes: L) -> Self::Output;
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
pub(super) fn allowed() -> Instructions {
    #[cfg(test)]
    if let Some(allowed) = UNDER_TEST.get() {
        return allowed;
    }
    *ALLOWED
}

#[inline]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    run_up_to(allowed(), field, kernel)
}

#[cfg(test)]
thread_local! {
    pub(super) static UNDER_TEST: std::cell::Cell<Option<Instructions>> =
        const { std::cell::Cell::new(None) };
}

/// Runs the kernel on the best instructions, up to `allowed`, that this processor has.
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
        if narrow && let Some(processor) = avx2::Processor::detect() {
            return processor.run(field, kernel);
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (wide, narrow);
    portable::run(field, kernel)
}
