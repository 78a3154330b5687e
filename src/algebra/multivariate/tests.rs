use std::cell::Cell;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Gcd, Pow};
use proptest::collection::vec;
use proptest::prelude::*;

use super::linear::Factored;
use super::meter::Work;
use super::*;
use crate::algebra::modular::primes;
use crate::algebra::testing::config;

const FREE: Meter = &|_, _| true;
const VARIABLES: usize = 3;

fn term(monomial: &[u32], coefficient: impl Into<Integer>) -> Multi {
    Multi::from_terms([(monomial.to_vec(), coefficient.into())])
}

fn constant(value: impl Into<Integer>) -> Multi {
    term(&[0; VARIABLES], value)
}

/// From the coefficient of each variable, and then the constant.
fn linear(coefficients: &[i64]) -> Multi {
    let variables = coefficients.len() - 1;
    let monomial = |i| (0..variables).map(|j| u32::from(i == j)).collect();
    let terms = coefficients.iter().enumerate();
    Multi::from_terms(terms.map(|(i, &c)| (monomial(i), c.into())))
}

fn add(a: &Multi, b: &Multi) -> Multi {
    Multi::from_terms(a.terms.iter().chain(&b.terms).cloned())
}

fn neg(a: &Multi) -> Multi {
    Multi::from_terms(a.terms().map(|(monomial, c)| (monomial.to_vec(), -c)))
}

fn mul(a: &Multi, b: &Multi) -> Multi {
    let mut terms = vec![];
    for (left, c) in a.terms() {
        for (right, d) in b.terms() {
            terms.push((left.iter().zip(right).map(|(i, j)| i + j).collect(), c * d));
        }
    }
    Multi::from_terms(terms)
}

fn times_power(a: &Multi, base: &Multi, power: u32) -> Multi {
    (0..power).fold(a.clone(), |product, _| mul(&product, base))
}

fn divide(a: &Multi, b: &Multi) -> Option<Multi> {
    division::divide(a, b, Work(FREE)).unwrap()
}

fn positive(a: Multi) -> Multi {
    if a.leads_negative() { neg(&a) } else { a }
}

/// The coefficient of one power of a variable.
fn coefficient(a: &Multi, variable: usize, exponent: u32) -> Multi {
    let mut terms = a.terms.clone();
    terms.retain(|(monomial, _)| monomial[variable] == exponent);
    for (monomial, _) in &mut terms {
        monomial[variable] = 0;
    }
    Multi::from_terms(terms)
}

/// The gcd of the coefficients of the powers of a variable, and the quotient by it.
fn content_in(a: &Multi, variable: usize) -> (Multi, Multi) {
    let content = (0..=a.degree(variable)).fold(Multi::default(), |gcd, exponent| {
        gcd_from(&gcd, &coefficient(a, variable, exponent), variable + 1)
    });
    let primitive = divide(a, &content).unwrap_or_default();
    (content, primitive)
}

/// By pseudo-division, for polynomials in which no variable before `variable` occurs.
fn gcd_from(a: &Multi, b: &Multi, variable: usize) -> Multi {
    if a.is_zero() || b.is_zero() {
        return positive(add(a, b));
    }
    if variable == VARIABLES {
        let [a, b] = [a, b].map(|p| p.terms[0].1.unsigned_abs_ref());
        return constant(a.gcd(b));
    }
    let (first_content, mut a) = content_in(a, variable);
    let (second_content, mut b) = content_in(b, variable);
    let top = |p: &Multi| coefficient(p, variable, p.degree(variable));
    while !b.is_zero() {
        while !a.is_zero() && a.degree(variable) >= b.degree(variable) {
            let mut shift = [0; VARIABLES];
            shift[variable] = a.degree(variable) - b.degree(variable);
            let taken = mul(&mul(&b, &top(&a)), &term(&shift, -1));
            a = add(&mul(&a, &top(&b)), &taken);
        }
        (a, b) = (b, content_in(&a, variable).1);
    }
    let content = gcd_from(&first_content, &second_content, variable + 1);
    positive(mul(&a, &content))
}

fn plain_gcd(polynomials: &[Multi]) -> Multi {
    let with = |gcd, p| gcd_from(&gcd, p, 0);
    polynomials.iter().fold(Multi::default(), with)
}

/// A multiple of the first dependency, by Bareiss's elimination.
fn plain_dependency(columns: &[Vec<Multi>], skip: usize) -> Option<Vec<Multi>> {
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let mut pivots: Vec<(usize, Vec<Multi>)> = vec![];
    for (j, column) in columns.iter().enumerate() {
        let mut column = column.clone();
        column.resize(height + columns.len(), Multi::default());
        column[height + j] = constant(1);
        let mut divisor = &constant(1);
        for (row, pivot) in &pivots {
            let factor = neg(&column[*row]);
            for (entry, source) in column.iter_mut().zip(pivot) {
                let sum = add(&mul(entry, &pivot[*row]), &mul(source, &factor));
                *entry = divide(&sum, divisor).unwrap();
            }
            divisor = &pivot[*row];
        }
        match column[..height].iter().position(|entry| !entry.is_zero()) {
            Some(row) => pivots.push((row, column)),
            None if j >= skip => return Some(column[height..=height + j].to_vec()),
            None => {}
        }
    }
    None
}

fn expand(factored: &Factored) -> Multi {
    let origin = vec![0; factored.rest.variables()];
    let start = mul(&factored.rest, &term(&origin, factored.content.clone()));
    let factors = factored.linear.iter();
    factors.fold(start, |p, (factor, power)| times_power(&p, factor, *power))
}

/// Up to `terms` terms, with many small coefficients and some of several words.
fn polynomial(terms: usize, degree: u32) -> impl Strategy<Value = Multi> {
    let coefficient = prop_oneof![6 => -3i128..=3, 1 => any::<i128>()].prop_map(Integer::from);
    vec((vec(0..=degree, VARIABLES), coefficient), 0..=terms).prop_map(Multi::from_terms)
}

fn linear_polynomial() -> impl Strategy<Value = Multi> {
    let coefficient = prop_oneof![6 => -2i64..=2, 1 => -(1i64 << 20)..1 << 20];
    vec(coefficient, VARIABLES + 1)
        .prop_filter("a variable occurs", |c| c[..VARIABLES] != [0; VARIABLES])
        .prop_map(|coefficients| linear(&coefficients))
}

#[test]
fn skips_earlier_dependencies_and_leaves_their_columns_out() {
    let (x, y, zero) = (linear(&[1, 0, 0]), linear(&[0, 1, 0]), Multi::default());
    let columns = [
        vec![x.clone(), zero.clone()],
        vec![term(&[2, 1], 2)],
        vec![term(&[0, 0], 1), y],
        vec![zero.clone(), term(&[0, 0], -3)],
    ];
    let first = vec![term(&[1, 1], -2), term(&[0, 0], 1)];
    assert_eq!(first_dependency(&columns, 0, FREE), Ok(Some(first)));
    let later = vec![term(&[0, 0], -3), zero, term(&[1, 0], 3), term(&[1, 1], 1)];
    assert_eq!(first_dependency(&columns, 2, FREE), Ok(Some(later)));
    assert_eq!(first_dependency(&columns[..3], 2, FREE), Ok(None));
}

#[test]
fn takes_empty_inputs_and_no_variables() {
    let (zero, number) = (Multi::default(), |value: i32| term(&[], value));
    assert_eq!(first_dependency(&[], 0, FREE), Ok(None));
    assert_eq!(
        first_dependency(&[vec![], vec![]], 1, FREE),
        Ok(Some(vec![zero.clone(), number(1)]))
    );
    assert_eq!(
        first_dependency(&[vec![number(4)], vec![number(6)]], 0, FREE),
        Ok(Some(vec![number(-3), number(2)]))
    );
    assert_eq!(without_common_factor(&[], FREE), Ok((zero.clone(), vec![])));
    assert_eq!(
        without_common_factor(&[number(-4), zero.clone(), number(6)], FREE),
        Ok((number(2), vec![number(-2), zero.clone(), number(3)]))
    );
    for p in [zero, number(-6)] {
        assert_eq!(expand(&linear_factors(&p, FREE).unwrap()), p);
    }
}

#[test]
fn recovers_from_unlucky_primes() {
    let (x, common) = (linear(&[1, 0, 0, 0]), linear(&[1, 2, 3, 4]));
    for field in primes::stream().take(3) {
        let prime = field.modulus() as i64;
        let pairs = [
            [linear(&[1, 1, 0, prime]), linear(&[1, 1, 0, 0])],
            [linear(&[0, 1, 0, 1]), linear(&[prime, 1, 0, 0])],
            [linear(&[1, prime, 0, 1]), linear(&[1, 0, 1, 0])],
            [constant(prime), x.clone()],
            [x.clone(), constant(prime)],
        ];
        for [a, b] in pairs {
            let multiples = [mul(&a, &common), mul(&b, &common)];
            assert_eq!(
                without_common_factor(&multiples, FREE),
                Ok((common.clone(), vec![a.clone(), b.clone()]))
            );
            let columns = [vec![b.clone()], vec![a.clone()]];
            let expected = vec![neg(&a), b];
            assert_eq!(first_dependency(&columns, 0, FREE), Ok(Some(expected)));
        }
        let independent = [vec![x.clone()], vec![x.clone(), constant(prime)]];
        assert_eq!(first_dependency(&independent, 0, FREE), Ok(None));
    }
}

#[test]
fn finds_long_coefficients_and_many_terms() {
    let long = constant(Integer::from(3).pow(500));
    let a = add(
        &times_power(&constant(1), &linear(&[1, 2, 3, 4]), 12),
        &long,
    );
    let b = times_power(&constant(1), &linear(&[7, -1, 1, 1]), 11);
    let columns = [vec![b.clone()], vec![neg(&a)]];
    assert_eq!(first_dependency(&columns, 0, FREE), Ok(Some(vec![a, b])));
}

/// A meter with a limit on all the work, and on the bytes of one step.
fn limited(units: u64) -> impl Fn(u64, u64) -> bool {
    let spent = Cell::new(0u64);
    move |more, bytes| {
        spent.set(spent.get().saturating_add(more));
        spent.get() <= units && bytes <= 1 << 26
    }
}

#[test]
fn a_sparse_answer_in_many_variables_is_cheap() {
    let power = |variable| {
        let mut monomial = vec![0; 12];
        monomial[variable] = 20;
        (monomial, Integer::from(variable + 1))
    };
    let a = Multi::from_terms((0..12).map(power));
    let b = add(&term(&[3; 12], 1), &term(&[0; 12], 5));
    let columns = [vec![b.clone()], vec![neg(&a)]];
    let found = first_dependency(&columns, 0, &limited(50_000_000));
    assert_eq!(found, Ok(Some(vec![a, b])));
}

#[test]
fn refuses_huge_degrees() {
    for degree in [100_000, u32::MAX] {
        let p = add(&term(&[degree, 1, 0], 1), &constant(1));
        let q = add(&term(&[degree, 0, 1], 1), &constant(2));
        let columns = [vec![p.clone()], vec![q.clone()]];
        let meter = || limited(20_000_000);
        assert_eq!(first_dependency(&columns[..1], 0, &meter()), Ok(None));
        assert_eq!(first_dependency(&columns, 0, &meter()), Err(Refused));
        assert_eq!(linear_factors(&p, &meter()), Err(Refused));
        assert_eq!(without_common_factor(&[p, q], &meter()), Err(Refused));
    }
}

#[test]
fn sorts_linear_factors() {
    let sorted = [[1, 0, 0], [1, 0, 1], [1, 1, 0], [2, 0, 1], [0, 1, 0]];
    let factored = Factored {
        content: Integer::from(-6),
        linear: sorted.iter().map(|c| linear(c)).zip(1..).collect(),
        rest: term(&[0, 0], 1),
    };
    assert_eq!(linear_factors(&expand(&factored), FREE), Ok(factored));
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn division_undoes_a_product(a in polynomial(6, 3), b in polynomial(4, 2)) {
        prop_assume!(!b.is_zero());
        prop_assert_eq!(divide(&mul(&a, &b), &b), Some(a.clone()));
        if let Some(quotient) = divide(&a, &b) {
            prop_assert_eq!(mul(&quotient, &b), a);
        }
    }

    #[test]
    fn gcd_agrees_with_pseudo_division(
        common in polynomial(3, 2),
        cofactors in vec(polynomial(4, 1), 0..4),
    ) {
        let multiples: Vec<Multi> = cofactors.iter().map(|p| mul(p, &common)).collect();
        let (gcd, quotients) = without_common_factor(&multiples, FREE).unwrap();
        prop_assert_eq!(&gcd, &positive(mul(&plain_gcd(&cofactors), &common)));
        let products: Vec<Multi> = quotients.iter().map(|p| mul(p, &gcd)).collect();
        prop_assert_eq!(products, multiples);
    }

    #[test]
    fn dependency_agrees_with_elimination(
        columns in vec(vec(polynomial(3, 1), 0..4), 0..6),
        skip in 0..4usize,
    ) {
        prop_assume!(columns.iter().flatten().any(|entry| !entry.is_zero()));
        let expected = plain_dependency(&columns, skip).map(|multiple| {
            let (_, primitive) = without_common_factor(&multiple, FREE).unwrap();
            let is_negated = primitive[primitive.len() - 1].leads_negative();
            if is_negated { primitive.iter().map(neg).collect() } else { primitive }
        });
        prop_assert_eq!(first_dependency(&columns, skip, FREE), Ok(expected));
    }

    #[test]
    fn finds_the_linear_factors_that_were_multiplied(
        factors in vec((linear_polynomial(), 1..3u32), 0..4),
        root in polynomial(3, 2),
        scale in 1..10i32,
    ) {
        // It has no real zero, so it has no linear factor.
        let rest = add(&mul(&root, &root), &constant(1));
        let start = mul(&rest, &constant(-scale));
        let p = factors.iter().fold(start, |p, (factor, power)| times_power(&p, factor, *power));
        let factored = linear_factors(&p, FREE).unwrap();
        prop_assert_eq!(expand(&factored), p);

        let primitive = |p: &Multi| {
            let content = polynomial::content(&[p], Work(FREE)).unwrap();
            positive(divide(p, &constant(content)).unwrap())
        };
        prop_assert_eq!(&factored.rest, &primitive(&rest));
        for (found, power) in &factored.linear {
            let equal = factors.iter().filter(|(factor, _)| primitive(factor) == *found);
            prop_assert_eq!(equal.map(|(_, power)| power).sum::<u32>(), *power);
        }
    }
}
