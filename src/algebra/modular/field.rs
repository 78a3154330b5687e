//! The field of residues modulo a prime below 2^62.

use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural, Rational};

use super::simd::{self, MAX_WIDTH, slices, sums};

/// Every modulus is below this, so that a sum of four residues fits a word.
pub(crate) const MODULUS_LIMIT: u64 = 1 << 62;
/// A sum of this many products of residues fits two words.
const WIDE_TERMS: usize = 16;

/// A prime field. Its elements are plain `u64` values below the modulus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    modulus: u64,
    /// Shifting by this sets the top bit of the modulus.
    shift: u32,
    /// Möller and Granlund's reciprocal of the shifted modulus.
    reciprocal: u64,
}

impl Field {
    /// The field with `modulus` elements, if that is a prime below 2^62.
    pub(crate) fn new(modulus: u64) -> Option<Field> {
        (modulus < MODULUS_LIMIT && modulus.is_prime()).then(|| Field::of_prime(modulus))
    }

    pub(super) const fn of_prime(modulus: u64) -> Field {
        let shift = modulus.leading_zeros();
        Field {
            modulus,
            shift,
            reciprocal: (u128::MAX / (modulus << shift) as u128) as u64,
        }
    }

    #[inline]
    pub(crate) const fn modulus(self) -> u64 {
        self.modulus
    }

    #[inline]
    pub(crate) fn add(self, a: u64, b: u64) -> u64 {
        let sum = a.wrapping_add(b);
        sum.min(sum.wrapping_sub(self.modulus))
    }

    #[inline]
    pub(crate) fn sub(self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.modulus))
    }

    #[inline]
    pub(crate) fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// `a` is reduced; `b` may be any word.
    #[inline]
    pub(crate) fn mul(self, a: u64, b: u64) -> u64 {
        self.divide_shifted(u128::from(a.wrapping_shl(self.shift)) * u128::from(b))
            .1
    }

    /// The quotient and the unshifted remainder of a shifted value, whose high word is below the
    /// shifted modulus.
    #[inline]
    fn divide_shifted(self, value: u128) -> (u64, u64) {
        let divisor = self.modulus.wrapping_shl(self.shift);
        let estimate = (u128::from(self.reciprocal) * (value >> 64)).wrapping_add(value);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (value as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let over = rest > estimate as u64;
        let rest = std::hint::select_unpredictable(over, rest.wrapping_add(divisor), rest);
        let quotient = quotient.wrapping_sub(u64::from(over));
        (
            quotient.wrapping_add(u64::from(rest >= divisor)),
            rest.min(rest.wrapping_sub(divisor))
                .wrapping_shr(self.shift),
        )
    }

    /// What Shoup's product by a fixed `a` needs: `a`, and `a * 2^64 / modulus` rounded down.
    #[inline]
    pub(super) fn with_quotient(self, a: u64) -> (u64, u64) {
        let shifted = u128::from(a.wrapping_shl(self.shift)) << 64;
        (a, self.divide_shifted(shifted).0)
    }

    #[inline]
    pub(crate) fn reduce(self, value: u64) -> u64 {
        if value < self.modulus {
            value
        } else {
            self.mul(1, value)
        }
    }

    #[inline]
    pub(crate) fn reduce_wide(self, value: u128) -> u64 {
        let high = self.reduce((value >> 64) as u64);
        self.divide_shifted(
            (u128::from(high) << 64 | u128::from(value as u64)).wrapping_shl(self.shift),
        )
        .1
    }

    pub(crate) fn signed(self, value: i64) -> u64 {
        let residue = self.reduce(value.unsigned_abs());
        if value < 0 {
            self.neg(residue)
        } else {
            residue
        }
    }

    /// The representative of least magnitude.
    pub(crate) fn balanced(self, residue: u64) -> i64 {
        if residue > self.modulus() / 2 {
            -(self.neg(residue) as i64)
        } else {
            residue as i64
        }
    }

    pub(crate) fn natural(self, value: &Natural) -> u64 {
        let limbs = value.as_limbs_asc().iter().rev();
        limbs.fold(0, |high, &low| {
            self.reduce_wide(u128::from(high) << 64 | u128::from(low))
        })
    }

    pub(crate) fn integer(self, value: &Integer) -> u64 {
        let residue = self.natural(value.unsigned_abs_ref());
        if *value < 0 {
            self.neg(residue)
        } else {
            residue
        }
    }

    /// None if the modulus divides the denominator.
    pub(crate) fn rational(self, value: &Rational) -> Option<u64> {
        let denominator = self.natural(value.denominator_ref());
        let residue = (denominator != 0)
            .then(|| self.mul(self.natural(value.numerator_ref()), self.inv(denominator)))?;
        Some(if *value < 0 {
            self.neg(residue)
        } else {
            residue
        })
    }

    /// Reduces many numbers. Against a table of the powers of 2^64, a limb costs one product and no
    /// reduction.
    fn reducer(self) -> impl FnMut(&Natural) -> u64 {
        let (radix, mut powers) = (self.reduce_wide(1 << 64), vec![1]);
        move |value: &Natural| {
            let limbs = value.as_limbs_asc();
            if let [limb] = limbs {
                return self.reduce(*limb);
            }
            while powers.len() < limbs.len() {
                powers.push(self.mul(powers[powers.len() - 1], radix));
            }
            let run = 1 << self.shift.min(20);
            limbs
                .chunks(run)
                .zip(powers.chunks(run))
                .fold(0, |sum, (limbs, powers)| {
                    let products = limbs
                        .iter()
                        .zip(powers)
                        .map(|(&limb, &power)| u128::from(limb) * u128::from(power));
                    self.add(sum, self.reduce_wide(products.fold(0, u128::wrapping_add)))
                })
        }
    }

    pub(crate) fn integers(self, values: &[Integer]) -> Vec<u64> {
        let mut residue = self.reducer();
        let signed = |value: &Integer| {
            let magnitude = residue(value.unsigned_abs_ref());
            if *value < 0 {
                self.neg(magnitude)
            } else {
                magnitude
            }
        };
        values.iter().map(signed).collect()
    }

    /// The residues of a whole list, for one inversion. None if the modulus divides a denominator.
    pub(crate) fn rationals(self, values: &[Rational]) -> Option<Vec<u64>> {
        let mut residue = self.reducer();
        let mut scales: Vec<u64> = values
            .iter()
            .map(|value| residue(value.denominator_ref()))
            .collect();
        if scales.contains(&0) {
            return None;
        }
        if scales.iter().any(|&scale| scale != 1) {
            self.invert_all(&mut scales);
        }
        let signed = |(value, scale): (&Rational, u64)| {
            self.mul(
                residue(value.numerator_ref()),
                if *value < 0 { self.neg(scale) } else { scale },
            )
        };
        Some(values.iter().zip(scales).map(signed).collect())
    }

    pub(crate) fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut result = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    /// The inverse of an element that is not zero, by the binary form of Euclid's algorithm.
    pub(crate) fn inv(self, a: u64) -> u64 {
        assert!(a != 0, "zero has no inverse");
        // Only this element is left where the modulus is even.
        if a == 1 {
            return 1;
        }
        // Both numbers are odd, and each times 2^halvings is its cofactor times `a`. No cofactor
        // exceeds the modulus in magnitude.
        let mut halvings = a.trailing_zeros();
        let (mut first, mut second) = ((a >> halvings, 1i64), (self.modulus, 0i64));
        while first.0 != second.0 {
            let zeros = first.0.wrapping_sub(second.0).trailing_zeros();
            let (less, more) = std::hint::select_unpredictable(
                first.0 < second.0,
                (first, second),
                (second, first),
            );
            first = (
                more.0.wrapping_sub(less.0).wrapping_shr(zeros),
                more.1.wrapping_sub(less.1),
            );
            second = (less.0, less.1.wrapping_shl(zeros));
            halvings = halvings.wrapping_add(zeros);
        }
        let half = halvings / 2;
        let partly = self.over_power_of_two(self.signed(first.1), half);
        self.over_power_of_two(partly, halvings - half)
    }

    /// `a / 2^exponent` for an odd modulus, where the exponent is below 64.
    #[inline]
    fn over_power_of_two(self, a: u64, exponent: u32) -> u64 {
        let low_bits = !(u64::MAX << exponent);
        let multiple = a.wrapping_mul(self.word_inverse()).wrapping_neg() & low_bits;
        ((u128::from(a) + u128::from(multiple) * u128::from(self.modulus)) >> exponent) as u64
    }

    /// The inverse of an odd modulus, modulo 2^64.
    #[inline]
    pub(super) fn word_inverse(self) -> u64 {
        // This is right to 5 bits, and each of Newton's steps doubles them.
        let mut inverse = self.modulus.wrapping_mul(3) ^ 2;
        for _ in 0..4 {
            inverse = inverse.wrapping_mul(2u64.wrapping_sub(self.modulus.wrapping_mul(inverse)));
        }
        inverse
    }

    /// Inverts elements that are not zero, for three products each and one inversion in all.
    pub(crate) fn invert_all(self, values: &mut [u64]) {
        let mut product = 1;
        let before: Vec<u64> = values
            .iter()
            .map(|&value| (product, product = self.mul(product, value)).0)
            .collect();
        let mut inverse = self.inv(product);
        for (value, before) in values.iter_mut().zip(before).rev() {
            (*value, inverse) = (self.mul(inverse, before), self.mul(inverse, *value));
        }
    }

    /// The sum of `a[i] * b[i]`, as far as the shorter goes.
    #[inline]
    pub(crate) fn dot(self, a: &[u64], b: &[u64]) -> u64 {
        let length = a.len().min(b.len());
        if length <= WIDE_TERMS {
            return self.reduce_wide(
                a.iter()
                    .zip(b)
                    .map(|(&a, &b)| u128::from(a) * u128::from(b))
                    .sum(),
            );
        }
        simd::run(self, sums::Dot(&a[..length], &b[..length]))
    }

    /// `target[i] += factor * source[i]`, as far as the shorter goes. `source` may be unreduced
    /// below 2^52.
    #[inline]
    pub(crate) fn add_multiple(self, target: &mut [u64], factor: u64, source: &[u64]) {
        let length = target.len().min(source.len());
        if length < MAX_WIDTH {
            return target
                .iter_mut()
                .zip(source)
                .for_each(|(sum, &value)| *sum = self.add(*sum, self.mul(factor, value)));
        }
        simd::run(
            self,
            slices::AddMultiple(&mut target[..length], factor, &source[..length]),
        );
    }

    /// `target[i] += a[i] * b[i]`, as far as the shortest goes.
    pub(crate) fn add_products(self, target: &mut [u64], a: &[u64], b: &[u64]) {
        let length = target.len().min(a.len()).min(b.len());
        simd::run(
            self,
            slices::AddProducts(&mut target[..length], &a[..length], &b[..length]),
        );
    }

    /// `target[i] = values[i] * (points[i] + constant)`, for slices of one length.
    pub(super) fn times_linear(
        self,
        target: &mut [u64],
        values: &[u64],
        points: &[u64],
        constant: u64,
    ) {
        simd::run(
            self,
            slices::TimesLinear {
                target,
                values,
                points,
                constant,
            },
        );
    }

    /// `values[i] *= factor`. The values may be unreduced below 2^52 or four times the modulus.
    pub(crate) fn scale(self, values: &mut [u64], factor: u64) {
        simd::run(self, slices::Scale(values, factor));
    }

    /// The values of each polynomial at each point, in time proportional to coefficients times
    /// points.
    pub(crate) fn tabulate(self, polynomials: &[&[u64]], points: &[u64]) -> Vec<Vec<u64>> {
        simd::run(self, sums::Evaluate(polynomials, points))
    }
}
