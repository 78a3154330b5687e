use proptest::collection::{btree_map, vec};
use proptest::prelude::*;

use super::*;
use crate::algebra::testing::{config, domain, field};
use crate::algebra::{dense, sparse};

fn polynomial(terms: usize, degree: u64) -> impl Strategy<Value = Sparse> {
    btree_map(0..=degree, (-9i64..=9).prop_map(Rational::from), 1..=terms)
}

/// Term by term, with no shortcuts.
fn product(domain: Domain, a: &Sparse, b: &Sparse) -> Sparse {
    let mut product = Sparse::new();
    for ((i, a), (j, b)) in a
        .iter()
        .flat_map(|left| b.iter().map(move |right| (left, right)))
    {
        *product.entry(i + j).or_default() += a * b;
    }
    Arithmetic::new(domain).read(&product).unwrap()
}

fn power(domain: Domain, a: &Sparse, exponent: u64) -> Sparse {
    (0..exponent).fold(one(), |power, _| product(domain, &power, a))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_root_multiplies_back(
        domain in domain(),
        h in prop_oneof![polynomial(12, 20), polynomial(4, 1 << 59)],
        r in 1u64..8,
    ) {
        let f = power(domain, &h, r);
        prop_assert_eq!(&power(domain, &domain.root(&f, r).unwrap(), r), &f);
        if degree(&f) > 0 && r > 1 {
            prop_assert!(domain.fraction_root(&f, &one(), None).unwrap().0.is_multiple_of(r));
        }
    }

    #[test]
    fn roots_modulo_three_are_those_that_a_search_finds(f in polynomial(4, 6), r in 2u64..4) {
        let domain = Domain::modulo(3).unwrap();
        let f = product(domain, &f, &one());
        let mut candidates =
            (0..81).map(|k| from_dense(dense([k % 3, k / 3 % 3, k / 9 % 3, k / 27]), 0));
        prop_assert_eq!(
            domain.root(&f, r).is_ok(),
            candidates.any(|h| power(domain, &h, r) == f)
        );
    }

    #[test]
    fn a_power_of_a_residue_has_a_root(
        field in field(),
        base: u64,
        r in prop_oneof![1u64..100, Just(1 << 12), any::<u64>()],
    ) {
        let value = field.pow(field.reduce(base).max(1), r.max(1));
        let root = scalar_root::root(
            Domain::modulo(field.modulus()).unwrap(),
            &value.into(),
            r.max(1),
        )
        .unwrap();
        prop_assert_eq!(field.pow(field.rational(&root).unwrap(), r.max(1)), value);
    }

    #[test]
    fn a_composition_is_taken_apart(
        domain in domain(),
        mut g in polynomial(4, 4),
        mut h in prop_oneof![polynomial(6, 9), polynomial(3, 1 << 50)],
        r in 5u64..7,
    ) {
        prop_assume!(domain.prime().is_none_or(|p| r % p != 0));
        g.insert(r, 11.into());
        h.insert(degree(&h) + 1, 1.into());
        h.remove(&0);
        let (arithmetic, mut f) = (Arithmetic::new(domain), Sparse::new());
        g.iter().for_each(|(&k, c)| {
            arithmetic
                .add_multiple(&mut f, c, 0, &power(domain, &h, k), u64::MAX)
                .unwrap()
        });
        prop_assert_eq!(
            domain.decompose(&f, Some(r)),
            Ok((arithmetic.read(&g).unwrap(), arithmetic.read(&h).unwrap()))
        );
    }

    #[test]
    fn a_series_satisfies_its_equation(
        mut coefficients in vec(polynomial(3, 9), 1..4),
        right in polynomial(2, 9),
        large: bool,
    ) {
        let domain = if large {
            Domain::modulo(101).unwrap()
        } else {
            Domain::rationals()
        };
        let r = coefficients.len() - 1;
        coefficients[r].insert(0, 2.into());
        let mut series = domain
            .series_solution(&coefficients, &right, &dense([3, -1, 4])[..r], 30)
            .unwrap();
        let (arithmetic, mut residual) = (
            Arithmetic::new(domain),
            product(domain, &right, &sparse([(0, -1)])),
        );
        for coefficient in &coefficients {
            arithmetic
                .add_multiple(
                    &mut residual,
                    &Rational::ONE,
                    0,
                    &product(domain, coefficient, &series),
                    u64::MAX,
                )
                .unwrap();
            series = series
                .range(1..)
                .map(|(&e, c)| (e - 1, c * Rational::from(e)))
                .collect();
        }
        prop_assert!(residual.keys().all(|&exponent| exponent >= 30 - r as u64));
    }
}

#[test]
fn a_dense_answer_stops_at_the_limit() {
    let exponential = Domain::rationals().series_solution(
        &[sparse([(0, -1)]), one()],
        &Sparse::new(),
        &dense([1]),
        1 << 40,
    );
    assert!(
        matches!(exponential, Err(Error::Limit(reason)) if reason.contains("not sparse enough"))
    );
}
