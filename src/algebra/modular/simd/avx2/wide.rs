//! Products modulo a prime from 2^50 on, made from products of halves of words.

use std::arch::x86_64::*;

use super::{Avx2, Multiplier};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::simd::butterflies::{Lazy, Pair};
use crate::algebra::modular::simd::{Lanes, Sums};

#[derive(Clone, Copy)]
pub(super) struct Halves {
    /// The radix of the digits is 2^this. Its square is above p, and at most 4p.
    digit_bits: u32,
    /// The square of the radix modulo p, as a factor.
    square: Pair<u64>,
    /// The residue that cancels `BIASES`.
    unbias: u64,
}

/// Added to the three places of a `Sum`, these leave none of them negative.
const BIASES: [u64; 3] = [1 << 62, 1 << 63, 1 << 62];

/// A multiplier and its quotient, each also with its halves exchanged.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    value: [__m256i; 2],
    quotient: [__m256i; 2],
}

#[inline(always)]
fn exchanged(words: __m256i) -> __m256i {
    unsafe { _mm256_shuffle_epi32::<0b10_11_00_01>(words) }
}

impl Multiplier for Halves {
    type Factor = Factor;
    type Butterflies = Lazy<Avx2<Halves>>;

    #[inline(always)]
    fn new(field: Field) -> Halves {
        let digit_bits = (u64::BITS - field.modulus().leading_zeros()).div_ceil(2);
        let radix = 1u64.wrapping_shl(digit_bits);
        let square = field.mul(radix, radix);
        let [low, middle, high] = BIASES;
        let upper = field.add(field.mul(radix, middle), field.mul(square, high));
        Halves {
            digit_bits,
            square: field.with_quotient(square),
            unbias: field.neg(field.add(field.mul(1, low), upper)),
        }
    }
    #[inline(always)]
    fn butterflies(lanes: Avx2<Halves>) -> Self::Butterflies {
        Lazy(lanes)
    }
    #[inline(always)]
    fn prepared(lanes: Avx2<Halves>, value: u64) -> Pair<u64> {
        lanes.field.with_quotient(value)
    }
    #[inline(always)]
    fn factor(value: __m256i, quotient: __m256i) -> Factor {
        Factor {
            value: [value, exchanged(value)],
            quotient: [quotient, exchanged(quotient)],
        }
    }
    #[inline(always)]
    fn mul_fixed(lanes: Avx2<Halves>, value: __m256i, factor: Factor) -> __m256i {
        let modulus = lanes.splat(lanes.field.modulus());
        let [quotient, quotient_top] = factor.quotient;
        unsafe {
            // Three of the four half products estimate the quotient to within 3.
            let value_top = exchanged(value);
            let first = _mm256_srli_epi64::<32>(_mm256_mul_epu32(value_top, quotient));
            let second = _mm256_srli_epi64::<32>(_mm256_mul_epu32(value, quotient_top));
            let top = _mm256_mul_epu32(value_top, quotient_top);
            let estimate = lanes.add(top, lanes.add(first, second));

            // The low word of value*factor - estimate*p.
            let low = lanes.sub(
                _mm256_mul_epu32(value, factor.value[0]),
                _mm256_mul_epu32(estimate, modulus),
            );
            let crosswise = _mm256_sub_epi32(
                _mm256_mullo_epi32(value, factor.value[1]),
                _mm256_mullo_epi32(estimate, exchanged(modulus)),
            );
            let middle = _mm256_slli_epi64::<32>(lanes.add(crosswise, exchanged(crosswise)));
            lanes.halved(lanes.add(low, middle))
        }
    }
}

/// The number `low + middle*R + high*R^2`, for the radix R.
///
/// An operand is within p/2 of zero, so its two digits are within R/2, and are not both -R/2. Then
/// 2^64/R^2 products change `low` and `high` by at most 2^62, and `middle` by -2^63 at least and
/// by less than 2^63.
#[derive(Clone, Copy)]
pub(super) struct Sum {
    low: __m256i,
    middle: __m256i,
    high: __m256i,
}

impl Avx2<Halves> {
    /// The sum whose value is this residue less `unbias`.
    #[inline(always)]
    fn biased(self, residue: __m256i) -> Sum {
        Sum {
            low: self.add(residue, self.splat(BIASES[0])),
            middle: self.splat(BIASES[1]),
            high: self.splat(BIASES[2]),
        }
    }

    #[inline(always)]
    fn raised(self, words: __m256i, bits: u32) -> __m256i {
        unsafe { _mm256_sllv_epi64(words, self.splat(bits.into())) }
    }

    /// The bits of each word below this position, and those from it on.
    #[inline(always)]
    fn parted(self, words: __m256i, bits: u32) -> Pair<__m256i> {
        let mask = self.splat(!u64::MAX.wrapping_shl(bits));
        unsafe {
            (
                _mm256_and_si256(words, mask),
                _mm256_srlv_epi64(words, self.splat(bits.into())),
            )
        }
    }
}

impl Sums for Avx2<Halves> {
    const HOLDS_FOUR: bool = false;
    type Sum = Sum;

    #[inline(always)]
    fn terms(self) -> usize {
        1 << (u64::BITS - 2 * self.multiplier.digit_bits)
    }
    /// The two signed digits of the residue of least magnitude, one in each half of the word.
    #[inline(always)]
    fn operand(self, value: __m256i) -> __m256i {
        let (modulus, bits) = (self.field.modulus(), self.multiplier.digit_bits);
        let half_radix = self.splat(1 << (bits - 1));
        unsafe {
            let is_high = _mm256_cmpgt_epi64(value, self.splat(modulus / 2));
            let least = self.sub(value, _mm256_and_si256(is_high, self.splat(modulus)));
            let rounded = self.add(least, half_radix);
            let low = self.sub(self.parted(rounded, bits).0, half_radix);
            _mm256_blend_epi32::<0b1010_1010>(low, self.raised(rounded, 32 - bits))
        }
    }
    #[inline(always)]
    fn empty_sum(self) -> Sum {
        self.biased(self.splat(self.multiplier.unbias))
    }
    #[inline(always)]
    fn add_product(self, sum: Sum, a: __m256i, b: __m256i) -> Sum {
        let (a_top, b_top) = (exchanged(a), exchanged(b));
        unsafe {
            let crosswise = self.add(_mm256_mul_epi32(a, b_top), _mm256_mul_epi32(a_top, b));
            Sum {
                low: self.add(sum.low, _mm256_mul_epi32(a, b)),
                middle: self.add(sum.middle, crosswise),
                high: self.add(sum.high, _mm256_mul_epi32(a_top, b_top)),
            }
        }
    }
    #[inline(always)]
    fn carried(self, sum: Sum) -> Sum {
        let unbiased = self.add(self.total(sum), self.splat(self.multiplier.unbias));
        self.biased(self.canonical(self.halved(unbiased)))
    }
    #[inline(always)]
    fn total(self, Sum { low, middle, high }: Sum) -> __m256i {
        let Halves {
            digit_bits, square, ..
        } = self.multiplier;
        let (middle_low, middle_high) = self.parted(middle, digit_bits);
        // The products leave at most 2^63 here, and the residue and the middle below 2^62 each.
        let low = self.add(low, self.raised(middle_low, digit_bits));
        let (low, carry) = self.parted(low, 2 * digit_bits);
        let high = self.add(high, self.add(middle_high, carry));
        // These lanes multiply any word by a factor.
        let upper = self.mul_fixed(
            high,
            self.factor(self.splat(square.0), self.splat(square.1)),
        );
        self.halved(self.add(self.halved(low), upper))
    }
}
