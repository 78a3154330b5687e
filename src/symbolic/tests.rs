use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::algebra::testing::config;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::symbol::Letter;

/// The values of the variable, of r and of s.
const POINT: [i64; 3] = [11, -17, 29];

fn parameter(name: &str) -> Symbol {
    Symbol::Parameter(Letter::new(name).unwrap())
}

fn value_of_poly(poly: &Poly) -> Rational {
    let term = |(monomial, p): (&Monomial, &IntegerPolynomial)| {
        let mut value = polynomial::value(p, POINT[0]).unwrap();
        for (name, number) in [("r", POINT[1]), ("s", POINT[2])] {
            (0..monomial.exponent(parameter(name))).for_each(|_| value *= Integer::from(number));
        }
        Rational::from(value)
    };
    poly.iter().map(term).sum()
}

fn value(fraction: &Fraction) -> Rational {
    let power = |(factor, &exponent): (&Poly, &i64)| {
        number::pow(&value_of_poly(factor), &exponent.into()).unwrap()
    };
    let factors = fraction
        .factors
        .iter()
        .map(|(factor, exponent)| (&**factor, exponent));
    factors.map(power).product::<Rational>() * &fraction.scale
}

/// A linear form, and its value at the point.
fn form() -> impl Strategy<Value = (Fraction, Rational)> {
    let coefficient = (-3..4i64, 1..4i64).prop_map(|(p, q)| Rational::from_signeds(p, q));
    vec(coefficient, 4).prop_map(|c| {
        let symbols = [(parameter("r"), &c[2]), (parameter("s"), &c[3])];
        let terms = c[1..]
            .iter()
            .zip(POINT)
            .map(|(c, at)| c * Rational::from(at));
        let plain = terms.sum::<Rational>() + &c[0];
        (Fraction::linear(&c[0], &c[1], &symbols).unwrap(), plain)
    })
}

fn product() -> impl Strategy<Value = Fraction> {
    vec(form(), 0..3).prop_map(|forms| {
        let factors: Vec<_> = forms.into_iter().map(|form| form.0).collect();
        Fraction::product(&factors).unwrap()
    })
}

fn multiplied_out(fraction: Fraction) -> Fraction {
    let (above, below) = quotient(fraction).unwrap();
    let [above, below] = [above, below].map(|poly| Fraction::from_poly(poly).unwrap());
    above.div(&below).unwrap()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn a_linear_form_has_its_value((fraction, plain) in form()) {
        prop_assert_eq!(value(&fraction), plain);
    }

    #[test]
    fn a_sum_in_one_pass_has_the_value_of_its_terms(terms in vec(product(), 0..20)) {
        let plain: Rational = terms.iter().map(value).sum();
        prop_assert_eq!(value(&Fraction::sum(&terms).unwrap()), plain);
    }

    #[test]
    fn a_hidden_common_factor_is_cancelled(
        above in product(),
        below in product(),
        shared in product(),
    ) {
        prop_assume!(!below.is_zero() && !shared.is_zero());
        let hidden = |part: &Fraction| multiplied_out(part.clone().mul(&shared).unwrap());
        let fraction = hidden(&above).div(&hidden(&below)).unwrap();
        prop_assert_eq!(simplified(fraction).unwrap(), above.div(&below).unwrap());
    }

    #[test]
    fn a_dependency_annihilates_its_columns(entries in vec((product(), product()), 3)) {
        let column = |(first, second): &(Fraction, Fraction)| {
            let second = second.clone().mul(&Fraction::atom(0)).unwrap();
            first.add(&second).unwrap()
        };
        let columns: Vec<_> = entries.iter().map(column).collect();
        let found = first_dependency(numerators(&columns).unwrap(), 0, None).unwrap().unwrap();
        let weights: Vec<_> = found.iter().map(value_of_poly).collect();
        let rows = entries.iter().map(|(first, second)| [value(first), value(second)]);
        let mut totals = [Rational::from(0), Rational::from(0)];
        for (row, weight) in rows.zip(&weights) {
            totals = [&totals[0] + &row[0] * weight, &totals[1] + &row[1] * weight];
        }
        prop_assert!(!found[found.len() - 1].is_empty());
        prop_assert_eq!(totals, [Rational::from(0), Rational::from(0)]);
    }
}
