//! Products modulo a prime from 2^50 on, made from products of halves of words.

use std::arch::x86_64::*;

use super::{Avx2, Multiplier};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::simd::Lanes;
use crate::algebra::modular::simd::butterflies::Lazy;
use crate::algebra::modular::simd::portable::Portable;

#[derive(Clone, Copy)]
pub(super) struct Halves;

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
    /// One product of whole words beats four of halves, and their carries.
    type Summing = Portable;
    type Butterflies = Lazy<Avx2<Halves>>;

    #[inline(always)]
    fn new(_: Field) -> Halves {
        Halves
    }
    #[inline(always)]
    fn summing(lanes: Avx2<Halves>) -> Portable {
        Portable::new(lanes.field)
    }
    #[inline(always)]
    fn butterflies(lanes: Avx2<Halves>) -> Self::Butterflies {
        Lazy(lanes)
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
