//! Products modulo a prime below 2^50, made exactly in floating point by fused multiply-adds.

use std::arch::x86_64::*;

use super::{Avx2, Multiplier};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::simd::{Lanes, Sums};

/// From here to 2^53 the floats are the integers, and their low bits are the excess over this.
const INTEGERS: f64 = (1u64 << 52) as f64;
/// Adding this rounds a number of either sign, below 2^51, to an integer.
const ROUNDING: f64 = (3u64 << 51) as f64;
/// Within 2^101 of this the floats are the multiples of 2^50.
const COARSE: f64 = (3u128 << 101) as f64;

#[derive(Clone, Copy)]
pub(super) struct Floats {
    modulus: f64,
    reciprocal: f64,
}

/// Of an integer below 2^52.
#[inline(always)]
fn float(value: __m256i) -> __m256d {
    unsafe {
        let offset = _mm256_set1_pd(INTEGERS);
        _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(value), offset), offset)
    }
}

/// The integer `value + addend`, which lies from 0 to below 2^52.
#[inline(always)]
fn integer(value: __m256d, addend: f64) -> __m256i {
    unsafe {
        let raised = _mm256_add_pd(value, _mm256_set1_pd(INTEGERS + addend));
        _mm256_castpd_si256(_mm256_xor_pd(raised, _mm256_set1_pd(INTEGERS)))
    }
}

impl Floats {
    /// a*b + p - p*round(left*right), where left*right is within 1/2 of a*b/p.
    #[inline(always)]
    fn product(self, a: __m256d, b: __m256d, left: __m256d, right: __m256d) -> __m256i {
        unsafe {
            let offset = _mm256_set1_pd(INTEGERS);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(left, right, offset), offset);
            let high = _mm256_mul_pd(a, b);
            let low = _mm256_fmsub_pd(a, b, high);
            let rest = _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.modulus), high);
            integer(_mm256_add_pd(rest, low), self.modulus)
        }
    }

    /// A number of either sign, below 3p/2, that is congruent to the sum.
    ///
    /// The quotient is below 2p + 2, and three roundings leave it wrong by less than 3/2.
    #[inline(always)]
    fn remainder(self, Sum { coarse, fine }: Sum) -> __m256d {
        unsafe {
            let (offset, modulus) = (_mm256_set1_pd(ROUNDING), _mm256_set1_pd(self.modulus));
            let coarse = _mm256_sub_pd(coarse, _mm256_set1_pd(COARSE));
            let nearly = _mm256_add_pd(coarse, fine);
            let raised = _mm256_fmadd_pd(nearly, _mm256_set1_pd(self.reciprocal), offset);
            let quotient = _mm256_sub_pd(raised, offset);
            _mm256_add_pd(_mm256_fnmadd_pd(quotient, modulus, coarse), fine)
        }
    }
}

impl Multiplier for Floats {
    /// The multiplier, and its ratio to p.
    type Factor = (__m256d, __m256d);
    type Summing = Avx2<Floats>;

    #[inline(always)]
    fn new(field: Field) -> Floats {
        let modulus = field.modulus() as f64;
        Floats {
            modulus,
            reciprocal: 1.0 / modulus,
        }
    }
    #[inline(always)]
    fn summing(lanes: Avx2<Floats>) -> Avx2<Floats> {
        lanes
    }
    #[inline(always)]
    fn factor(value: __m256i, quotient: __m256i) -> Self::Factor {
        unsafe {
            // The top 52 bits of the quotient, and half a unit more, give the ratio to within
            // 2^-53.
            let top = _mm256_castsi256_pd(_mm256_srli_epi64::<12>(quotient));
            let above_one = _mm256_or_pd(top, _mm256_set1_pd(1.0));
            let ratio = _mm256_sub_pd(above_one, _mm256_set1_pd(1.0 - 0.5 / INTEGERS));
            (float(value), ratio)
        }
    }
    #[inline(always)]
    fn mul_fixed(lanes: Avx2<Floats>, value: __m256i, (factor, ratio): Self::Factor) -> __m256i {
        let value = float(value);
        lanes.multiplier.product(value, factor, value, ratio)
    }
}

/// The number `coarse - COARSE + fine`, exactly.
///
/// An operand lies within p/2 of zero, so eight products stay below 2^101. Each adds at most 2^49
/// to `fine`, which then stays below 2^53.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    coarse: __m256d,
    fine: __m256d,
}

impl Sums for Avx2<Floats> {
    const TERMS: usize = 8;
    type Sum = Sum;

    /// The bits of the float of least magnitude that is congruent to the value.
    #[inline(always)]
    fn operand(self, value: __m256i) -> __m256i {
        unsafe {
            let offset = _mm256_set1_pd(INTEGERS);
            let past_offset = _mm256_set1_pd(INTEGERS + self.multiplier.modulus);
            let is_high = self.sub(self.splat(self.field.modulus() / 2), value);
            let taken = _mm256_blendv_pd(offset, past_offset, _mm256_castsi256_pd(is_high));
            let raised = _mm256_or_pd(_mm256_castsi256_pd(value), offset);
            _mm256_castpd_si256(_mm256_sub_pd(raised, taken))
        }
    }
    #[inline(always)]
    fn empty_sum(self) -> Sum {
        unsafe {
            Sum {
                coarse: _mm256_set1_pd(COARSE),
                fine: _mm256_setzero_pd(),
            }
        }
    }
    #[inline(always)]
    fn add_product(self, sum: Sum, a: __m256i, b: __m256i) -> Sum {
        unsafe {
            let (a, b) = (_mm256_castsi256_pd(a), _mm256_castsi256_pd(b));
            let coarse = _mm256_fmadd_pd(a, b, sum.coarse);
            let rounded_off = _mm256_fmadd_pd(a, b, _mm256_sub_pd(sum.coarse, coarse));
            Sum {
                coarse,
                fine: _mm256_add_pd(sum.fine, rounded_off),
            }
        }
    }
    #[inline(always)]
    fn carried(self, sum: Sum) -> Sum {
        Sum {
            fine: self.multiplier.remainder(sum),
            ..self.empty_sum()
        }
    }
    #[inline(always)]
    fn total(self, sum: Sum) -> __m256i {
        let floats = self.multiplier;
        self.halved(integer(floats.remainder(sum), 2.0 * floats.modulus))
    }
    #[inline(always)]
    fn product(self, a: __m256i, b: __m256i) -> __m256i {
        let (floats, a, b) = (self.multiplier, float(a), float(b));
        unsafe { floats.product(a, b, _mm256_mul_pd(a, b), _mm256_set1_pd(floats.reciprocal)) }
    }
}
