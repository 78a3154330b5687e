use malachite::base::polynomial::Polynomial;
use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::algebra::lifting::integer_poly::without_common_factor;
use crate::algebra::modular::matrix;
use crate::algebra::testing::{config, field, integer_polynomial};

fn parse(columns: &[&[&str]]) -> Vec<Vec<IntegerPolynomial>> {
    columns
        .iter()
        .map(|column| column.iter().map(|entry| entry.parse().unwrap()).collect())
        .collect()
}

#[test]
fn skips_earlier_dependencies_and_leaves_their_columns_out() {
    let columns = parse(&[&["x", "0"], &["2*x^2"], &["1", "x-1"], &["0", "-3"]]);
    assert_eq!(
        first_dependency(&columns, 0, None),
        Ok(parse(&[&["-2*x", "1"]]).pop())
    );
    assert_eq!(
        first_dependency(&columns, 2, None),
        Ok(parse(&[&["-3", "0", "3*x", "x^2-x"]]).pop())
    );
    assert_eq!(first_dependency(&columns[..3], 2, None), Ok(None));
    assert_eq!(
        first_dependency(&[vec![]], 0, None),
        Ok(parse(&[&["1"]]).pop())
    );
    assert_eq!(
        first_dependency(&columns, 0, Some(Instant::now())),
        Err(Timeout)
    );
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn evaluation_agrees_with_elimination(columns in vec(vec(integer_polynomial(20), 0..5), 1..6)) {
        let field = primes::nth(500).unwrap();
        let reduce = |list: &Vec<_>| {
            list.iter()
                .map(|entry| multimodular::reduce(field, entry))
                .collect::<Vec<_>>()
        };
        let plain = elimination::dependency(field, &columns.iter().map(reduce).collect::<Vec<_>>())
            .coefficients;
        let found = first_dependency(&columns, 0, None)
            .unwrap()
            .unwrap_or_default();
        let leading = found
            .last()
            .map_or(0, |last| field.integer(last.leading_coefficient()));
        prop_assert_eq!(
            reduce(&found),
            plain
                .iter()
                .map(|c| poly::scaled(field, c, leading))
                .collect::<Vec<_>>()
        );
        prop_assert_eq!(without_common_factor(&found), found);
    }

    #[test]
    fn finds_a_dependency_in_any_characteristic(
        field in field(),
        columns in vec(vec(integer_polynomial(6), 3), 4),
    ) {
        let reduce = |list: &Vec<_>| {
            list.iter()
                .map(|entry| multimodular::reduce(field, entry))
                .collect()
        };
        let columns: Vec<Vec<Poly>> = columns.iter().map(reduce).collect();
        let found = first_dependency_modulo(field, &columns).parts;
        prop_assert_eq!(found.last().and_then(|last| last.last()), Some(&1));
        let combination = matrix::mul(field, std::slice::from_ref(&found), &columns[..found.len()]);
        prop_assert!(combination[0].iter().all(Vec::is_empty));
    }
}
