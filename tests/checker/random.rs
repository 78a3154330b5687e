//! Elimination, the rewriting of binomials and arithmetic in parameters, each against another route
//! to the same answer.

use malachite::Rational;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

use crate::table::{unless_accepted, unless_rejected};
use crate::version_2::outcome;

const SIDE: i64 = 5;

/// Runs a test that says whether the checker accepted its case, and returns how many it did.
/// `HOLOCERT_SEED` and `PROPTEST_CASES` make a longer run of other cases.
fn count_accepted<S: Strategy>(cases: u32, inputs: S, test: impl Fn(S::Value) -> bool) -> u32 {
    let variable = |name: &str| std::env::var(name).ok()?.parse::<u32>().ok();
    let mut runner = TestRunner::new(ProptestConfig {
        cases: variable("PROPTEST_CASES").unwrap_or(cases),
        rng_seed: RngSeed::Fixed(variable("HOLOCERT_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    });
    let accepted = std::cell::Cell::new(0);
    let run = runner.run(&inputs, |input| {
        accepted.set(accepted.get() + u32::from(test(input)));
        Ok(())
    });
    run.unwrap();
    accepted.get()
}

/// The slopes of j, m and n, and a constant.
#[derive(Clone, Copy, Debug)]
struct Form([i64; 3], i64);

impl Form {
    fn at(self, point: [i64; 3]) -> i64 {
        (0..3).map(|i| self.0[i] * point[i]).sum::<i64>() + self.1
    }

    fn plus(self, constant: i64) -> Form {
        Form(self.0, self.1 + constant)
    }

    fn minus(self, other: Form) -> Form {
        Form([0, 1, 2].map(|i| self.0[i] - other.0[i]), self.1 - other.1)
    }
}

impl std::fmt::Display for Form {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Form([j, m, n], constant) = self;
        write!(f, "(({j})*j + ({m})*m + ({n})*n + ({constant}))")
    }
}

fn form(slope: i64, constant: i64) -> impl Strategy<Value = Form> {
    (prop::array::uniform3(-slope..=slope), -constant..=constant).prop_map(|(a, c)| Form(a, c))
}

fn inequalities(forms: &[Form]) -> String {
    Vec::from_iter(forms.iter().map(|form| format!("{form} >= 0"))).join(", ")
}

fn holds(forms: &[Form], point: [i64; 3]) -> bool {
    forms.iter().all(|form| form.at(point) >= 0)
}

fn points_of(region: &[Form]) -> impl Iterator<Item = [i64; 3]> {
    let side = || -SIDE..=SIDE;
    side()
        .flat_map(move |j| side().flat_map(move |m| side().map(move |n| [j, m, n])))
        .filter(|&point| holds(region, point))
}

#[test]
fn cases_that_are_accepted_cover_every_point_of_a_box() {
    let inputs = (vec(form(3, 6), 1..6), vec(vec(form(3, 6), 1..3), 0..5));
    let accepted = count_accepted(200, inputs, |(region, pieces)| {
        let case = |piece: &Vec<Form>| {
            let on = inequalities(piece);
            format!(r#"(on: "{on}", of: "step 1", with: [("n", "0")])"#)
        };
        let cases = Vec::from_iter(pieces.iter().map(case)).join(", ");
        let steps = format!(r#"Closure(shows: "1 = 1") & Cases(cases: [{cases}])"#);
        let claim = format!("1 = 1 for {}", inequalities(&region));
        let found = outcome("", "", &claim, &steps);
        if found.is_err() {
            assert_eq!(unless_rejected(found, "expected cases that cover"), None);
            return false;
        }
        for point in points_of(&region) {
            assert!(pieces.iter().any(|piece| holds(piece, point)), "{point:?}");
        }
        true
    });
    assert!(accepted >= 20, "{accepted}");
}

#[test]
fn a_divisor_that_is_accepted_has_no_zero_in_a_box() {
    let inputs = (vec(form(1, 3), 3..7), [form(1, 3), form(1, 3), form(2, 9)]);
    let accepted = count_accepted(200, inputs, |(region, [a, b, c])| {
        let claim = format!("0/({a}*{b} + {c}) = 0 for {}", inequalities(&region));
        let is_accepted = outcome("", "", &claim, "RegionInduction()").is_ok();
        for point in points_of(&region).filter(|_| is_accepted) {
            assert_ne!(a.at(point) * b.at(point) + c.at(point), 0, "{point:?}");
        }
        is_accepted && points_of(&region).next().is_some()
    });
    assert!(accepted >= 3, "{accepted}");
}

fn binomial(top: i64, bottom: i64) -> Rational {
    let factor = |i| Rational::from_signeds(top - i, i + 1);
    (0..bottom).map(factor).product::<Rational>() * Rational::from(bottom >= 0)
}

/// Each is an identity between quotients of Gamma functions, and false at some integers.
#[test]
fn binomials_that_are_shown_equal_are_equal_in_a_box() {
    let inputs = (vec(form(1, 2), 1..4), form(1, 2), form(1, 2), 0..5);
    let accepted = count_accepted(200, inputs, |(mut region, p, k, kind)| {
        let (zero, rest) = (Form([0; 3], 0), p.minus(k));
        // The top has a sign, or just misses one.
        let sign = [p, zero.minus(p)][region[0].1.rem_euclid(2) as usize];
        region[0] = sign.plus(region[0].0[0]);
        let one = zero.plus(1);
        let (left, top, bottom, right) = match kind {
            0 => (one, p, rest, one),
            1 => (p, p.plus(-1), rest.plus(-1), rest),
            2 => (k.plus(1), p, rest.plus(-1), rest),
            3 => (k.plus(1), p.plus(1), rest, p.plus(1)),
            _ => (rest.plus(1), p.plus(1), rest.plus(1), p.plus(1)),
        };
        let claim = format!(
            "{left}*binomial({top}, {bottom}) = {right}*binomial({p}, {k}) for {}",
            inequalities(&region)
        );
        let is_accepted = outcome("", "", &claim, "RegionInduction()").is_ok();
        for point in points_of(&region).filter(|_| is_accepted) {
            let side = |factor: Form, top: Form, bottom: Form| {
                Rational::from(factor.at(point)) * binomial(top.at(point), bottom.at(point))
            };
            assert_eq!(side(left, top, bottom), side(right, p, k), "{point:?}");
        }
        is_accepted
    });
    assert!(accepted >= 50, "{accepted}");
}

/// Times (r + 1)^3, the coefficient of x^2 is a polynomial in r of degree at most 7. So its values
/// at eight numbers, which need no arithmetic in parameters, give it by Lagrange's formula.
#[test]
fn a_coefficient_in_a_parameter_interpolates_those_at_numbers() {
    count_accepted(12, vec(-3..=3, 10), |c: Vec<i32>| {
        let series = |r: &str| {
            let l = |i: usize| format!("(({})*{r} + ({}))", c[2 * i], c[2 * i + 1]);
            let quotient = format!("({} + {}*x)/({r} + 1 + {}*x)", l(0), l(1), l(2));
            let power = format!("(1 + {}*x + x^2)^({r} - 2)", l(3));
            let inner = format!("diff(x*hypergeom([{r}], [2], x + {}*x^2), x, 1)", l(4));
            format!("({r} + 1)^3*({quotient})*({power} + {inner})")
        };
        let mut given = format!("A(x) = {} for all r", series("r"));
        let mut definitions = "a Series 1 from 0".to_string();
        let mut interpolated = "0".to_string();
        for i in 0..8 {
            given += &format!("; B{i}(x) = {}", series(&i.to_string()));
            definitions += &format!("; b{i} Series {} from 0", i + 2);
            interpolated += &format!(" + b{i}(2)*binomial(r, {i})*binomial(7 - r, {})", 7 - i);
        }
        let found = |error| {
            let claim = format!("a(2) = {interpolated} + {error} for all r");
            outcome(&given, &definitions, &claim, "Closure()")
        };
        assert_eq!(unless_accepted(found("0")), None);
        assert_eq!(unless_rejected(found("binomial(r, 8)"), "remainder"), None);
        true
    });
}
