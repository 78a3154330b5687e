//! The values of polynomials with long integer coefficients at a small integer.

use malachite::Integer;

/// No power of the point that is used has more bits than this. Such powers add up to less than
/// 2^62 in magnitude, so their products with words add up to less than 2^126.
const POWER_BITS: u32 = 61;

/// Horner's rule in the highest power of the point that is short enough, which passes over the long
/// value less often than the plain rule.
pub(super) struct Horner {
    /// From the zeroth to the highest.
    powers: Vec<i64>,
    /// The value so far is the sum of `places[i]*2^(64*i)`.
    places: Vec<i128>,
}

impl Horner {
    /// The point is below 2^61 in magnitude.
    pub(super) fn at(point: i64) -> Horner {
        let stride = POWER_BITS / (point.unsigned_abs().max(1).ilog2() + 1);
        Horner {
            powers: (0..=stride).map(|exponent| point.pow(exponent)).collect(),
            places: vec![],
        }
    }

    pub(super) fn value(&mut self, coefficients: &[Integer]) -> Integer {
        let stride = self.powers.len() - 1;
        self.places.clear();
        for chunk in coefficients.chunks(stride).rev() {
            self.carry_and_multiply(self.powers[stride]);
            for (coefficient, &power) in chunk.iter().zip(&self.powers) {
                let words = coefficient.unsigned_abs_ref().as_limbs_asc();
                let weight = if *coefficient < 0 { -power } else { power };
                if self.places.len() < words.len() {
                    self.places.resize(words.len(), 0);
                }
                for (place, &word) in self.places.iter_mut().zip(words) {
                    *place = place.wrapping_add(product(word, weight));
                }
            }
        }
        self.carry_and_multiply(1);
        // A last word for the sign, in case the highest place is a whole word.
        let sign = self.places.last().map(|top| top >> u64::BITS);
        let words = self.places.iter().copied().chain(sign);
        Integer::from_owned_twos_complement_limbs_asc(words.map(|word| word as u64).collect())
    }

    /// Leaves in each place a word times the factor. Only the highest of those words has a sign.
    fn carry_and_multiply(&mut self, factor: i64) {
        let mut carry = 0i128;
        for place in &mut self.places {
            let total = place.wrapping_add(carry);
            (*place, carry) = (product(total as u64, factor), total >> u64::BITS);
        }
        if carry != 0 {
            self.places.push(carry * i128::from(factor));
        }
    }
}

fn product(word: u64, factor: i64) -> i128 {
    i128::from(word).wrapping_mul(factor.into())
}

#[cfg(test)]
mod tests {
    use malachite::Natural;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::algebra::testing::config;

    /// Full words of one sign make the greatest sums.
    fn coefficients() -> impl Strategy<Value = Vec<Integer>> {
        let word = prop_oneof![3 => Just(u64::MAX), 1 => Just(0), 1 => any::<u64>()];
        let magnitudes = vec((vec(word, 0..5), any::<bool>()), 0..140);
        (magnitudes, any::<Option<bool>>()).prop_map(|(magnitudes, common_sign)| {
            let signed = |(words, sign): (Vec<u64>, bool)| {
                let magnitude = Natural::from_owned_limbs_asc(words);
                Integer::from_sign_and_abs(common_sign.unwrap_or(sign), magnitude)
            };
            magnitudes.into_iter().map(signed).collect()
        })
    }

    proptest! {
        #![proptest_config(config(300))]

        #[test]
        fn values_are_those_of_the_plain_rule(
            polynomials in vec(coefficients(), 2),
            bits in prop_oneof![0u32..4, 0u32..=POWER_BITS],
            less in 1i64..3,
            sign in prop_oneof![Just(1), Just(-1)],
        ) {
            let point = sign * ((1 << bits) - less);
            let mut horner = Horner::at(point);
            for coefficients in &polynomials {
                let step = |value, c| value * Integer::from(point) + c;
                let expected = coefficients.iter().rev().fold(Integer::from(0), step);
                prop_assert_eq!(horner.value(coefficients), expected);
            }
        }
    }
}
