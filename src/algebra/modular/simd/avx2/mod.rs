//! Four lanes, which multiply in one way for primes below 2^50 and in another for larger ones.
//!
//! Safety of every `unsafe` block in this folder: an intrinsic needs its instruction set, and a
//! `Processor` or a `Multiplier` exists only after that has been detected. Loads and stores go
//! through a slice cut to their length.
#![expect(unsafe_code, reason = "vector instructions chosen at run time")]

mod narrow;
mod wide;

use std::arch::x86_64::*;

use super::butterflies::{Butterflies, Pair};
use super::{Kernel, Lanes, Sums};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::primes::LIMIT;

pub(super) struct Processor(());

impl Processor {
    #[inline]
    pub(super) fn detect() -> Option<Processor> {
        let has_all = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi2");
        has_all.then_some(Processor(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, field: Field, kernel: K) -> K::Output {
        unsafe {
            if field.modulus() < LIMIT {
                run::<K, narrow::Floats>(field, kernel)
            } else {
                run::<K, wide::Halves>(field, kernel)
            }
        }
    }
}

#[target_feature(enable = "avx2,fma,bmi2")]
fn run<K: Kernel, M: Multiplier>(field: Field, kernel: K) -> K::Output
where
    Avx2<M>: Sums,
{
    kernel.run(Avx2 {
        field,
        multiplier: M::new(field),
    })
}

/// The part of `Lanes` that depends on the size of the prime.
trait Multiplier: Copy {
    type Factor: Copy;
    type Butterflies: Butterflies<Avx2<Self>>;

    fn new(field: Field) -> Self;
    fn butterflies(lanes: Avx2<Self>) -> Self::Butterflies;
    fn prepared(lanes: Avx2<Self>, value: u64) -> Pair<u64>;
    fn factor(value: __m256i, quotient: __m256i) -> Self::Factor;
    fn mul_fixed(lanes: Avx2<Self>, value: __m256i, factor: Self::Factor) -> __m256i;
}

#[derive(Clone, Copy)]
struct Avx2<M> {
    field: Field,
    multiplier: M,
}

impl<M: Multiplier> Lanes for Avx2<M> {
    const WIDTH: usize = 4;
    type Vector = __m256i;
    type Factor = M::Factor;
    type Butterflies = M::Butterflies;

    #[inline(always)]
    fn field(self) -> Field {
        self.field
    }
    #[inline(always)]
    fn butterflies(self) -> M::Butterflies {
        M::butterflies(self)
    }
    #[inline(always)]
    fn splat(self, value: u64) -> __m256i {
        unsafe { _mm256_set1_epi64x(value as i64) }
    }
    #[inline(always)]
    fn load(self, source: &[u64]) -> __m256i {
        unsafe { _mm256_loadu_si256(source[..4].as_ptr().cast()) }
    }
    #[inline(always)]
    fn spread(self, source: &[u64], run: usize) -> __m256i {
        if run == 1 {
            return self.load(source);
        }
        unsafe {
            let twice = _mm256_broadcastsi128_si256(_mm_loadu_si128(source[..2].as_ptr().cast()));
            _mm256_castpd_si256(_mm256_permute_pd::<0b1100>(_mm256_castsi256_pd(twice)))
        }
    }
    #[inline(always)]
    fn store(self, target: &mut [u64], value: __m256i) {
        unsafe { _mm256_storeu_si256(target[..4].as_mut_ptr().cast(), value) }
    }
    #[inline(always)]
    fn exchange(self, (a, b): Pair<__m256i>, run: usize) -> Pair<__m256i> {
        unsafe {
            if run == 1 {
                return (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            }
            (
                _mm256_permute2x128_si256::<0x20>(a, b),
                _mm256_permute2x128_si256::<0x31>(a, b),
            )
        }
    }
    #[inline(always)]
    fn add(self, a: __m256i, b: __m256i) -> __m256i {
        unsafe { _mm256_add_epi64(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m256i, b: __m256i) -> __m256i {
        unsafe { _mm256_sub_epi64(a, b) }
    }
    #[inline(always)]
    fn below(self, value: __m256i, bound: __m256i) -> __m256i {
        unsafe {
            let less = _mm256_castsi256_pd(self.sub(value, bound));
            _mm256_castpd_si256(_mm256_blendv_pd(less, _mm256_castsi256_pd(value), less))
        }
    }
    #[inline(always)]
    fn prepared(self, value: u64) -> Pair<u64> {
        M::prepared(self, value)
    }
    #[inline(always)]
    fn factor(self, value: __m256i, quotient: __m256i) -> M::Factor {
        M::factor(value, quotient)
    }
    #[inline(always)]
    fn mul_fixed(self, value: __m256i, factor: M::Factor) -> __m256i {
        M::mul_fixed(self, value, factor)
    }
}
