//! Four lanes for primes below 2^50, multiplied exactly in floating point by fused multiply-adds.
//!
//! Safety of every `unsafe` block here: an intrinsic needs its instruction set, and both
//! `Processor` and `Avx2` exist only after it has been detected. Loads and stores go through a
//! slice cut to their length.
#![expect(unsafe_code, reason = "vector instructions chosen at run time")]

use std::arch::x86_64::*;

use super::{Kernel, Lanes};
use crate::algebra::modular::field::Field;

/// From here to 2^53 the floats are the integers, and their low bits are the excess over this.
const INTEGERS: f64 = (1u64 << 52) as f64;

pub(super) struct Processor(());

impl Processor {
    #[inline]
    pub(super) fn detect() -> Option<Processor> {
        (is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma"))
            .then_some(Processor(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, field: Field, kernel: K) -> K::Output {
        unsafe { run(field, kernel) }
    }
}

#[target_feature(enable = "avx2,fma")]
fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    let modulus = field.modulus() as f64;
    kernel.run(Avx2 {
        field,
        modulus,
        reciprocal: 1.0 / modulus,
    })
}

#[derive(Clone, Copy)]
struct Avx2 {
    field: Field,
    modulus: f64,
    reciprocal: f64,
}

impl Avx2 {
    #[inline(always)]
    fn float(self, value: __m256i) -> __m256d {
        unsafe {
            let offset = _mm256_set1_pd(INTEGERS);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(value), offset), offset)
        }
    }

    /// a*b + p - p*round(left*right), where left*right is within 1/2 of a*b/p.
    #[inline(always)]
    fn product(self, a: __m256d, b: __m256d, left: __m256d, right: __m256d) -> __m256i {
        unsafe {
            let offset = _mm256_set1_pd(INTEGERS);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(left, right, offset), offset);
            let high = _mm256_mul_pd(a, b);
            let low = _mm256_fmsub_pd(a, b, high);
            let rest = _mm256_add_pd(
                _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.modulus), high),
                low,
            );
            _mm256_castpd_si256(_mm256_xor_pd(
                _mm256_add_pd(rest, _mm256_set1_pd(INTEGERS + self.modulus)),
                offset,
            ))
        }
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256i;
    /// The multiplier, and its ratio to p.
    type Factor = (__m256d, __m256d);
    type Sum = __m256i;

    #[inline(always)]
    fn field(self) -> Field {
        self.field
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
    fn repeat(self, source: &[u64], period: usize) -> __m256i {
        match period {
            2 => unsafe {
                _mm256_broadcastsi128_si256(_mm_loadu_si128(source[..2].as_ptr().cast()))
            },
            _ => self.load(source),
        }
    }
    #[inline(always)]
    fn store(self, target: &mut [u64], value: __m256i) {
        unsafe { _mm256_storeu_si256(target[..4].as_mut_ptr().cast(), value) }
    }
    #[inline(always)]
    fn zip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        unsafe {
            let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            (
                _mm256_permute2x128_si256::<0x20>(even, odd),
                _mm256_permute2x128_si256::<0x31>(even, odd),
            )
        }
    }
    #[inline(always)]
    fn unzip(self, a: __m256i, b: __m256i) -> (__m256i, __m256i) {
        unsafe {
            let (even, odd) = (
                _mm256_permute2x128_si256::<0x20>(a, b),
                _mm256_permute2x128_si256::<0x31>(a, b),
            );
            (
                _mm256_unpacklo_epi64(even, odd),
                _mm256_unpackhi_epi64(even, odd),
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
    fn factor(self, value: __m256i, quotient: __m256i) -> Self::Factor {
        unsafe {
            // The top 52 bits of the quotient, and half a unit more, give the ratio to within
            // 2^-53.
            let above_one = _mm256_or_pd(
                _mm256_castsi256_pd(_mm256_srli_epi64::<12>(quotient)),
                _mm256_set1_pd(1.0),
            );
            (
                self.float(value),
                _mm256_sub_pd(above_one, _mm256_set1_pd(1.0 - 0.5 / INTEGERS)),
            )
        }
    }
    #[inline(always)]
    fn mul_fixed(self, value: __m256i, (factor, ratio): Self::Factor) -> __m256i {
        let value = self.float(value);
        self.product(value, factor, value, ratio)
    }
    #[inline(always)]
    fn empty_sum(self) -> __m256i {
        self.splat(0)
    }
    #[inline(always)]
    fn add_product(self, sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
        let (a, b) = (self.float(a), self.float(b));
        self.add(sum, unsafe {
            self.product(a, b, _mm256_mul_pd(a, b), _mm256_set1_pd(self.reciprocal))
        })
    }
    #[inline(always)]
    fn total(self, mut sum: __m256i) -> __m256i {
        for doublings in [4, 3, 2, 1] {
            sum = self.below(sum, self.splat(self.field.modulus() << doublings));
        }
        sum
    }
}
