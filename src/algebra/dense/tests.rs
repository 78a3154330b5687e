use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use proptest::collection::vec;
use proptest::prelude::*;

use super::elimination::{curve_by_kernel, curve_by_resultant};
use super::resultant::{Bezout, significant, with_cofactors};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::random::Random;
use crate::algebra::testing::{config, integer_polynomial};

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn both_ways_to_a_curve_agree(m in 1usize..6, n in 1usize..6, seed: u64) {
        let (field, mut random) = (Field::new((1 << 61) - 1).unwrap(), Random(seed));
        let parts = [m + 1, m, n / 2 + 1, n + 1].map(|length| random.residues(field, length));
        let (x, y) = parts.split_at(2);
        prop_assert_eq!(curve_by_resultant(field, x, y), Some(curve_by_kernel(field, x, y)));
    }
}

fn determinant(rows: &[Vec<IntegerPolynomial>]) -> IntegerPolynomial {
    let Some((first, rest)) = rows.split_first() else {
        return IntegerPolynomial::one();
    };
    let minor = |j: usize| {
        rest.iter()
            .map(|row| [&row[..j], &row[j + 1..]].concat())
            .collect::<Vec<_>>()
    };
    first
        .iter()
        .enumerate()
        .rfold(IntegerPolynomial::default(), |sum, (j, entry)| {
            entry * determinant(&minor(j)) - sum
        })
}

fn sylvester(a: &[IntegerPolynomial], b: &[IntegerPolynomial]) -> Vec<Vec<IntegerPolynomial>> {
    let zeros = |count| vec![IntegerPolynomial::default(); count];
    let rows = |p: &[IntegerPolynomial], count: usize| {
        let descending: Vec<_> = p.iter().rev().cloned().collect();
        (0..count)
            .map(|i| [zeros(i), descending.clone(), zeros(count - 1 - i)].concat())
            .collect::<Vec<_>>()
    };
    [rows(a, b.len() - 1), rows(b, a.len() - 1)].concat()
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn a_resultant_is_sylvesters_determinant(
        a in vec(integer_polynomial(3), 2..5),
        b in vec(integer_polynomial(3), 1..5),
    ) {
        let (a, b) = (significant(&a), significant(&b));
        prop_assume!(a.len() > 1 && !b.is_empty());
        let Bezout { u, v, resultant } = with_cofactors(a, b, None).unwrap();
        prop_assert_eq!(&resultant, &determinant(&sylvester(a, b)));
        let mut sum = vec![IntegerPolynomial::default(); a.len() + b.len()];
        for (cofactor, p) in [(&u, a), (&v, b)] {
            for (i, j) in (0..cofactor.len()).flat_map(|i| (0..p.len()).map(move |j| (i, j))) {
                sum[i + j] += &cofactor[i] * &p[j];
            }
        }
        sum[0] -= resultant;
        prop_assert!(significant(&sum).is_empty());
    }
}

#[test]
fn a_common_factor_gives_a_zero_resultant() {
    let parse = |p: &[&str]| {
        p.iter()
            .map(|c| c.parse().unwrap())
            .collect::<Vec<IntegerPolynomial>>()
    };
    let found = with_cofactors(&parse(&["-x^2", "0", "1"]), &parse(&["x", "1"]), None).unwrap();
    assert_eq!(
        found,
        Bezout {
            u: parse(&["0"]),
            v: parse(&["0", "0"]),
            resultant: IntegerPolynomial::default()
        }
    );
}
