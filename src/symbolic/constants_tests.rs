//! The exact arithmetic of square roots and roots of unity, against complex floats.

use std::f64::consts::PI;

use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::algebra::testing::config;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::symbol::unity_order;
use crate::checker::arithmetic::{basis, constants};
use crate::checker::language::parse;
use crate::checker::meaning::value::{NoSequences, value};

/// The real and the imaginary part.
type Complex = (f64, f64);

fn add((a, b): Complex, (c, d): Complex) -> Complex {
    (a + c, b + d)
}

fn mul((a, b): Complex, (c, d): Complex) -> Complex {
    (a * c - b * d, a * d + b * c)
}

fn size((a, b): Complex) -> f64 {
    a.hypot(b)
}

fn root(radicand: f64) -> Complex {
    (radicand.max(0.0).sqrt(), (-radicand).max(0.0).sqrt())
}

fn is_near(left: Complex, right: Complex) -> bool {
    size(add(left, (-right.0, -right.1))) <= 1e-6 * (1.0 + size(right))
}

/// What the symbols of a number are said to mean.
fn approximately(number: &Scalar) -> Complex {
    let mut total = (0.0, 0.0);
    for (monomial, p) in number.numerator().unwrap() {
        let coefficient = Rational::from(p.coefficient(0)) * &number.scale;
        let mut term = (f64::rounding_from(coefficient, Nearest).0, 0.0);
        for &(symbol, exponent) in monomial.powers() {
            let power = match (symbol, exponent) {
                (Symbol::Root(radicand), 1) => root(radicand.into()),
                (Symbol::Unity(prime), _) => {
                    let angle = 2.0 * PI * exponent as f64 / unity_order(prime) as f64;
                    (angle.cos(), angle.sin())
                }
                _ => panic!("{symbol:?}^{exponent} is in no basis"),
            };
            term = mul(term, power);
        }
        total = add(total, term);
    }
    total
}

fn exactly(text: &str) -> Scalar {
    value(&NoSequences, &parse::expression(text).unwrap(), &[]).unwrap()
}

/// Roots and angles of one small field, each as text and as a float. Each field has roots that are
/// also sums of its roots of unity.
fn constant((radicands, parts): (&'static [i32], i32)) -> impl Strategy<Value = (String, Complex)> {
    let angle = move |p: i32| PI * f64::from(p) / f64::from(parts);
    prop_oneof![
        (-3..4).prop_map(|c: i32| (format!("({c})"), (c.into(), 0.0))),
        (select(radicands), select(&[1, 4][..]))
            .prop_map(|(a, b)| (format!("sqrt({a}/{b})"), root(f64::from(a) / f64::from(b)))),
        (-40..40).prop_map(move |p| (format!("cospi({p}/{parts})"), (angle(p).cos(), 0.0))),
        (-40..40).prop_map(move |p| (format!("sinpi({p}/{parts})"), (angle(p).sin(), 0.0))),
    ]
}

/// A sum of products of two constants.
fn number(field: (&'static [i32], i32)) -> impl Strategy<Value = (String, Complex)> {
    vec((constant(field), constant(field)), 1..4).prop_map(|terms| {
        let texts = terms.iter().map(|(a, b)| format!("{}*{}", a.0, b.0));
        let floats = terms.iter().map(|(a, b)| mul(a.1, b.1));
        (
            Vec::from_iter(texts).join("+"),
            floats.fold((0.0, 0.0), add),
        )
    })
}

fn numbers(count: usize) -> impl Strategy<Value = Vec<(String, Complex)>> {
    let fields: Vec<(&[i32], i32)> = vec![
        (&[2, 3, 8, -1, -6, 12], 12),
        (&[5, -5, 20, 2], 5),
        (&[7, -7, -1], 7),
        (&[2, -2, -1, 18], 8),
        (&[3, -3, 27], 9),
        (&[11, -11], 11),
    ];
    select(fields).prop_flat_map(move |field| vec(number(field), count))
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_value_is_near_its_float_and_zero_only_with_it(numbers in numbers(1)) {
        let (number, float) = (exactly(&numbers[0].0), numbers[0].1);
        prop_assert!(is_near(approximately(&number), float));
        prop_assert_eq!(number.is_zero(), size(float) < 1e-9);
    }

    #[test]
    fn a_value_is_what_it_prints_as(numbers in numbers(1)) {
        let number = exactly(&numbers[0].0);
        let text = scalar::text(&number).unwrap();
        prop_assert!(scalar::are_equal(&number, &exactly(&text)).unwrap());
        prop_assert_eq!(text.contains("sqrt(-1)"), numbers[0].1.1.abs() > 1e-9);
    }

    #[test]
    fn a_power_is_a_repeated_product(numbers in numbers(1), exponent in 0..5i64) {
        let power = exactly(&numbers[0].0).pow(exponent).unwrap();
        let float = (0..exponent).fold((1.0, 0.0), |total, _| mul(total, numbers[0].1));
        prop_assert!(is_near(approximately(&power), float));
    }

    #[test]
    fn a_rational_number_is_seen_to_be_one(numbers in numbers(2)) {
        let [(a, float), (b, _)] = &numbers[..] else { unreachable!() };
        prop_assume!(size(*float) > 1e-9);
        let three = exactly(&format!("(({a})*({b}) + 3*({a}))/({a}) - ({b})"));
        prop_assert_eq!(three, Scalar::constant(3));
    }

    #[test]
    fn a_common_factor_with_constants_is_taken_out(numbers in numbers(2)) {
        let linear = |text: &str| Fraction::variable().add(&exactly(text)).unwrap();
        let shared = linear(&numbers[0].0);
        let parts = [0, 1].map(|shift| linear(&format!("{}+{shift}", numbers[1].0)));
        let hidden = |part: &Fraction| quotient(part.times(&shared).unwrap()).unwrap().0;
        let lowest = euclid::coprime(&parts.each_ref().map(hidden)).unwrap();
        for (lowest, part) in lowest.into_iter().zip(parts) {
            let ratio = Fraction::from_poly(lowest).unwrap().div(&part).unwrap();
            prop_assert!(scalar::as_rational(&ratio).unwrap().is_some_and(|ratio| ratio != 0));
        }
    }

    #[test]
    fn a_dependency_may_have_constants_in_it(numbers in numbers(2)) {
        prop_assume!(numbers.iter().all(|number| size(number.1) > 1e-9));
        let columns = Vec::from_iter(numbers.iter().map(|number| exactly(&number.0)));
        let columns = numerators(&columns).unwrap();
        let found = first_dependency(columns.clone(), 0, None).unwrap().unwrap();
        let mut total = basis::product(&found[0], &columns[0]).unwrap();
        super::add(&mut total, basis::product(&found[1], &columns[1]).unwrap());
        prop_assert!(!found[1].is_empty() && basis::reduced(total).unwrap().is_empty());
    }
}

#[test]
fn each_root_has_its_sign_among_roots_of_unity() {
    for prime in [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31] {
        let turn = Rational::from_signeds(1, if prime < 5 { i32::pow(prime, 3) } else { prime });
        let unity = constants::exp_pi_i(&turn).unwrap();
        for radicand in [prime, -prime] {
            let sum = exactly(&format!("sqrt({radicand})")).add(&unity).unwrap();
            let float = add(root(radicand.into()), approximately(&unity));
            assert!(is_near(approximately(&sum), float), "{radicand}");
        }
    }
}
