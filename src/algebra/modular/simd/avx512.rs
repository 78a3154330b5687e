//! Eight lanes, multiplied in 52 bits by AVX-512 IFMA.
//!
//! Safety of every `unsafe` block here: an intrinsic needs its instruction set, and both
//! `Processor` and `Avx512` exist only after it has been detected. Loads and stores go through a
//! slice cut to their length.
#![expect(unsafe_code, reason = "vector instructions chosen at run time")]

use std::arch::x86_64::*;

use super::butterflies::{Lazy, Pair};
use super::{Kernel, Lanes, Sums};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::primes::LIMIT;

pub(super) struct Processor(());

impl Processor {
    #[inline]
    pub(super) fn detect() -> Option<Processor> {
        (is_x86_feature_detected!("avx512ifma") && is_x86_feature_detected!("avx512dq"))
            .then_some(Processor(()))
    }

    #[inline]
    pub(super) fn run<K: Kernel>(self, field: Field, kernel: K) -> K::Output {
        unsafe {
            if field.modulus() < LIMIT {
                run::<K, false>(field, kernel)
            } else {
                run::<K, true>(field, kernel)
            }
        }
    }
}

#[target_feature(enable = "avx512f,avx512dq,avx512ifma")]
fn run<K: Kernel, const WIDE: bool>(field: Field, kernel: K) -> K::Output {
    let inverse = field.word_inverse();
    let radix = field.mul(1, 1 << 52);
    let radices = [1, radix, field.mul(radix, radix)].map(|power| field.with_quotient(power));
    kernel.run(Avx512::<WIDE> {
        field,
        inverse,
        radices,
    })
}

/// `WIDE` is for primes from 2^50 on, which take about twice the instructions.
#[derive(Clone, Copy)]
struct Avx512<const WIDE: bool> {
    field: Field,
    /// 1/p modulo 2^64.
    inverse: u64,
    /// 1, 2^52 and 2^104 modulo p, with their quotients.
    radices: [(u64, u64); 3],
}

impl<const WIDE: bool> Avx512<WIDE> {
    #[inline(always)]
    fn times_radix(self, value: __m512i, exponent: usize) -> __m512i {
        let (radix, quotient) = self.radices[exponent];
        self.mul_fixed(value, self.factor(self.splat(radix), self.splat(quotient)))
    }

    #[inline(always)]
    fn pick(self, a: __m512i, b: __m512i, lanes: [u64; 8]) -> __m512i {
        unsafe { _mm512_permutex2var_epi64(a, self.load(&lanes), b) }
    }
}

impl<const WIDE: bool> Lanes for Avx512<WIDE> {
    const WIDTH: usize = 8;
    type Vector = __m512i;
    type Factor = (__m512i, __m512i);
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
    fn splat(self, value: u64) -> __m512i {
        unsafe { _mm512_set1_epi64(value as i64) }
    }
    #[inline(always)]
    fn load(self, source: &[u64]) -> __m512i {
        unsafe { _mm512_loadu_si512(source[..8].as_ptr().cast()) }
    }
    #[inline(always)]
    fn spread(self, source: &[u64], run: usize) -> __m512i {
        unsafe {
            let (words, lanes) = match run {
                1 => return self.load(source),
                2 => (
                    _mm512_zextsi256_si512(_mm256_loadu_si256(source[..4].as_ptr().cast())),
                    [0, 0, 1, 1, 2, 2, 3, 3],
                ),
                _ => (
                    _mm512_zextsi128_si512(_mm_loadu_si128(source[..2].as_ptr().cast())),
                    [0, 0, 0, 0, 1, 1, 1, 1],
                ),
            };
            _mm512_permutexvar_epi64(self.load(&lanes), words)
        }
    }
    #[inline(always)]
    fn store(self, target: &mut [u64], value: __m512i) {
        unsafe { _mm512_storeu_si512(target[..8].as_mut_ptr().cast(), value) }
    }
    #[inline(always)]
    fn exchange(self, (a, b): Pair<__m512i>, run: usize) -> Pair<__m512i> {
        let (first, second) = match run {
            1 => ([0, 8, 2, 10, 4, 12, 6, 14], [1, 9, 3, 11, 5, 13, 7, 15]),
            2 => ([0, 1, 8, 9, 4, 5, 12, 13], [2, 3, 10, 11, 6, 7, 14, 15]),
            _ => ([0, 1, 2, 3, 8, 9, 10, 11], [4, 5, 6, 7, 12, 13, 14, 15]),
        };
        (self.pick(a, b, first), self.pick(a, b, second))
    }
    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_add_epi64(a, b) }
    }
    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        unsafe { _mm512_sub_epi64(a, b) }
    }
    #[inline(always)]
    fn below(self, value: __m512i, bound: __m512i) -> __m512i {
        unsafe { _mm512_min_epu64(value, self.sub(value, bound)) }
    }
    #[inline(always)]
    fn factor(self, value: __m512i, quotient: __m512i) -> Self::Factor {
        (
            value,
            if WIDE {
                quotient
            } else {
                unsafe { _mm512_srli_epi64::<12>(quotient) }
            },
        )
    }
    #[inline(always)]
    fn mul_fixed(self, value: __m512i, (factor, quotient): Self::Factor) -> __m512i {
        let (zero, modulus) = (self.splat(0), self.field.modulus());
        unsafe {
            if WIDE {
                // Three of the four half products estimate the quotient to within 3.
                let (value_top, quotient_top) = (
                    _mm512_srli_epi64::<32>(value),
                    _mm512_srli_epi64::<32>(quotient),
                );
                let first = _mm512_srli_epi64::<32>(_mm512_mul_epu32(value_top, quotient));
                let second = _mm512_srli_epi64::<32>(_mm512_mul_epu32(value, quotient_top));
                let estimate = self.add(
                    _mm512_mul_epu32(value_top, quotient_top),
                    self.add(first, second),
                );
                let multiple = _mm512_mullo_epi64(estimate, self.splat(modulus));
                return self.halved(self.sub(_mm512_mullo_epi64(value, factor), multiple));
            }
            let (estimate, product) = (
                _mm512_madd52hi_epu64(zero, value, quotient),
                _mm512_madd52lo_epu64(zero, value, factor),
            );
            let rest = _mm512_madd52lo_epu64(product, estimate, self.splat(modulus.wrapping_neg()));
            _mm512_and_si512(rest, self.splat((1 << 52) - 1))
        }
    }
}

impl<const WIDE: bool> Sums for Avx512<WIDE> {
    const HOLDS_FOUR: bool = true;
    /// Digits to the base 2^52, without carries. Only wide primes use the third.
    type Sum = [__m512i; 3];

    #[inline(always)]
    fn terms(self) -> usize {
        16
    }
    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.splat(0); 3]
    }
    #[inline(always)]
    fn add_product(
        self,
        [low, mut middle, mut high]: Self::Sum,
        a: __m512i,
        b: __m512i,
    ) -> Self::Sum {
        unsafe {
            if WIDE {
                let (a_top, b_top) = (_mm512_srli_epi64::<52>(a), _mm512_srli_epi64::<52>(b));
                middle = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(middle, a_top, b), a, b_top);
                high = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(high, a_top, b), a, b_top);
                high = _mm512_madd52lo_epu64(high, a_top, b_top);
            }
            [
                _mm512_madd52lo_epu64(low, a, b),
                _mm512_madd52hi_epu64(middle, a, b),
                high,
            ]
        }
    }
    #[inline(always)]
    fn carried(self, sum: Self::Sum) -> Self::Sum {
        [self.total(sum), self.splat(0), self.splat(0)]
    }
    #[inline(always)]
    fn total(self, [low, middle, high]: Self::Sum) -> __m512i {
        if WIDE {
            let upper =
                self.halved(self.add(self.times_radix(middle, 1), self.times_radix(high, 2)));
            return self.halved(self.add(upper, self.times_radix(low, 0)));
        }
        // Montgomery's reduction divides by 2^52, and the last product multiplies by it again.
        let (zero, modulus) = (self.splat(0), self.splat(self.field.modulus()));
        let divided = unsafe {
            let multiplier = _mm512_madd52lo_epu64(zero, low, self.splat(self.inverse));
            let top = self.add(self.add(middle, modulus), _mm512_srli_epi64::<52>(low));
            self.sub(top, _mm512_madd52hi_epu64(zero, multiplier, modulus))
        };
        self.times_radix(self.below(divided, self.splat(4 * self.field.modulus())), 1)
    }
}
