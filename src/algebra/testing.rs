//! What the property tests of the algebra share.

use malachite::Integer;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::modular::field::Field;
use super::modular::primes;

pub(crate) fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Tiny, small and large primes, with and without long transforms.
pub(crate) fn field() -> impl Strategy<Value = Field> {
    let others = [2, 3, 7, 101, 65537, (1 << 61) - 1]
        .into_iter()
        .filter_map(Field::new);
    proptest::sample::select(others.chain(primes::stream().take(2)).collect::<Vec<_>>())
}

/// Up to `length` coefficients, with many zeros and some of several words.
pub(crate) fn integer_polynomial(length: usize) -> impl Strategy<Value = IntegerPolynomial> {
    let coefficient = prop_oneof![4 => -2i128..=2, 1 => any::<i128>()].prop_map(Integer::from);
    proptest::collection::vec(coefficient, 0..=length)
        .prop_map(IntegerPolynomial::from_coefficients_asc)
}

pub(crate) fn domain() -> impl Strategy<Value = super::Domain> {
    prop_oneof![1 => Just(None), 2 => field().prop_map(Some)].prop_map(|field| super::Domain {
        field,
        ..super::Domain::rationals()
    })
}
