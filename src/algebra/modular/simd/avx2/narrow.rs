//! Products modulo a prime below 2^50, made exactly in floating point by fused multiply-adds.

use std::arch::x86_64::*;

use super::{Avx2, Multiplier};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::simd::butterflies::{Butterflies, Pair};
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
    /// a*b - p*round(left*right), where adding `offset` rounds, and left*right is within 1/2 of
    /// a*b/p.
    #[inline(always)]
    fn product(self, [a, b]: [__m256d; 2], [left, right]: [__m256d; 2], offset: f64) -> __m256d {
        unsafe {
            let offset = _mm256_set1_pd(offset);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(left, right, offset), offset);
            let high = _mm256_mul_pd(a, b);
            let low = _mm256_fmsub_pd(a, b, high);
            let rest = _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.modulus), high);
            _mm256_add_pd(rest, low)
        }
    }

    /// The multiple of p that is nearest to `guide`, taken from `value`.
    #[inline(always)]
    fn reduced(self, value: __m256d, guide: __m256d) -> __m256d {
        unsafe {
            let offset = _mm256_set1_pd(ROUNDING);
            let raised = _mm256_fmadd_pd(guide, _mm256_set1_pd(self.reciprocal), offset);
            let quotient = _mm256_sub_pd(raised, offset);
            _mm256_fnmadd_pd(quotient, _mm256_set1_pd(self.modulus), value)
        }
    }

    /// A number of either sign, below 3p/2, that is congruent to the sum.
    ///
    /// The quotient is below 2p + 2, and three roundings leave it wrong by less than 3/2.
    #[inline(always)]
    fn remainder(self, Sum { coarse, fine }: Sum) -> __m256d {
        unsafe {
            let coarse = _mm256_sub_pd(coarse, _mm256_set1_pd(COARSE));
            _mm256_add_pd(self.reduced(coarse, _mm256_add_pd(coarse, fine)), fine)
        }
    }
}

impl Multiplier for Floats {
    /// The multiplier, and its ratio to p.
    type Factor = (__m256d, __m256d);
    type Butterflies = Avx2<Floats>;

    #[inline(always)]
    fn new(field: Field) -> Floats {
        let modulus = field.modulus() as f64;
        Floats {
            modulus,
            reciprocal: 1.0 / modulus,
        }
    }
    #[inline(always)]
    fn butterflies(lanes: Avx2<Floats>) -> Avx2<Floats> {
        lanes
    }
    #[inline(always)]
    fn prepared(lanes: Avx2<Floats>, value: u64) -> Pair<u64> {
        let value = value.cast_signed() as f64;
        (
            value.to_bits(),
            (value / lanes.multiplier.modulus).to_bits(),
        )
    }
    #[inline(always)]
    fn factor(value: __m256i, ratio: __m256i) -> Self::Factor {
        of_bits((value, ratio))
    }
    #[inline(always)]
    fn mul_fixed(lanes: Avx2<Floats>, value: __m256i, (factor, ratio): Self::Factor) -> __m256i {
        let (floats, value) = (lanes.multiplier, float(value));
        integer(
            floats.product([value, factor], [value, ratio], INTEGERS),
            floats.modulus,
        )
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
    const HOLDS_FOUR: bool = true;
    type Sum = Sum;

    #[inline(always)]
    fn terms(self) -> usize {
        8
    }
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
        let guide = unsafe { [_mm256_mul_pd(a, b), _mm256_set1_pd(floats.reciprocal)] };
        integer(floats.product([a, b], guide, INTEGERS), floats.modulus)
    }
}

#[inline(always)]
fn of_bits((x, y): Pair<__m256i>) -> Pair<__m256d> {
    unsafe { (_mm256_castsi256_pd(x), _mm256_castsi256_pd(y)) }
}

#[inline(always)]
fn bits(value: __m256d) -> __m256i {
    unsafe { _mm256_castpd_si256(value) }
}

#[inline(always)]
fn sum_and_difference(x: __m256d, y: __m256d) -> Pair<__m256d> {
    unsafe { (_mm256_add_pd(x, y), _mm256_sub_pd(x, y)) }
}

/// Values are the bits of floats of either sign, within 2p of zero forward and p backward.
///
/// A value within c*p of zero, for c up to 2, gives a product within (1/2 + c/8)*p. So `split`
/// leaves values within 1.26p, and `split_again` within 1.92p.
impl Butterflies<Avx2<Floats>> for Avx2<Floats> {
    #[inline(always)]
    fn enter(self, value: __m256i) -> __m256i {
        unsafe {
            let raised = _mm256_or_pd(_mm256_castsi256_pd(value), _mm256_set1_pd(INTEGERS));
            let middle = _mm256_set1_pd(INTEGERS + self.multiplier.modulus);
            bits(_mm256_sub_pd(raised, middle))
        }
    }
    #[inline(always)]
    fn outermost(self, pair: Pair<__m256i>) -> Pair<__m256i> {
        let (x, y) = of_bits(pair);
        let (sum, difference) = sum_and_difference(x, y);
        (bits(sum), bits(difference))
    }
    #[inline(always)]
    fn leave_forward(self, value: __m256i) -> __m256i {
        // The quotient is wrong by less than 1/(4p), so this is the residue of least magnitude.
        let value = unsafe { _mm256_castsi256_pd(value) };
        bits(self.multiplier.reduced(value, value))
    }
    #[inline(always)]
    fn leave_backward(self, value: __m256i) -> __m256i {
        integer(
            unsafe { _mm256_castsi256_pd(value) },
            2.0 * self.multiplier.modulus,
        )
    }
    #[inline(always)]
    fn split(self, pair: Pair<__m256i>, root: (__m256d, __m256d)) -> Pair<__m256i> {
        let (x, _) = of_bits(pair);
        self.split_again((bits(self.multiplier.reduced(x, x)), pair.1), root)
    }
    #[inline(always)]
    fn split_again(self, pair: Pair<__m256i>, (root, ratio): (__m256d, __m256d)) -> Pair<__m256i> {
        let (x, y) = of_bits(pair);
        let product = self.multiplier.product([y, root], [y, ratio], ROUNDING);
        let (sum, difference) = sum_and_difference(x, product);
        (bits(sum), bits(difference))
    }
    #[inline(always)]
    fn merge(self, pair: Pair<__m256i>, (root, ratio): (__m256d, __m256d)) -> Pair<__m256i> {
        let (floats, (x, y)) = (self.multiplier, of_bits(pair));
        let (sum, difference) = sum_and_difference(x, y);
        let product = floats.product([difference, root], [difference, ratio], ROUNDING);
        (bits(floats.reduced(sum, sum)), bits(product))
    }
}
