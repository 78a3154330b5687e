//! Spoilt lists, and what is said when nothing is found.

use malachite::base::num::arithmetic::traits::{Factorial, Floor, ModPowerOf2};
use malachite::{Integer, Natural, Rational};
use serde_json::Value;

use super::planted::{algebraic, recurrent};
use super::{Random, certified, command, guess, list, next, reason};

fn fibonacci(count: usize) -> Vec<u128> {
    let pairs = std::iter::successors(Some((0, 1)), |&(a, b)| Some((b, a + b)));
    pairs.map(|(a, _)| a).take(count).collect()
}

fn assert_break(answer: &Value, index: usize, looks: Option<&str>) {
    assert_eq!(answer["verdict"], "undecided", "{answer}");
    assert_eq!(answer["breaks_at"], index, "{answer}");
    assert_eq!(answer["looks"].as_str(), looks, "{answer}");
}

#[test]
fn a_tail_is_not_fitted_by_a_multiple_of_the_equation() {
    let answer = guess(
        "1,2,4,8,16,32,64,128,256,512,1024,2048,4096,8192,3,1,4,1,5,9",
        "",
    );
    assert_break(&answer, 14, None);
    assert_eq!(
        (&answer["expected"], &answer["difference"]),
        (&"16384".into(), &"-16381".into())
    );
}

#[test]
fn rounding_is_named() {
    let doubles = fibonacci(90).into_iter().map(|term| term as f64 as u128);
    let answer = guess(&list(&Vec::from_iter(doubles)), "");
    assert_break(&answer, 79, Some("rounded"));
    assert!(reason(&answer).contains("rounded to 53 bits"));

    let to_15_digits = |term: u128| {
        let unit = 10u128.pow(term.max(1).ilog10().saturating_sub(14));
        (term + unit / 2) / unit * unit
    };
    let answer = guess(
        &list(&Vec::from_iter(fibonacci(85).into_iter().map(to_15_digits))),
        "",
    );
    assert_break(&answer, 74, Some("rounded"));
    assert!(reason(&answer).contains("rounded to 15 digits"));
}

#[test]
fn an_overflow_is_named() {
    let wrapped = |n| u64::try_from(&Natural::factorial(n).mod_power_of_2(64)).unwrap();
    let signed = Vec::from_iter((0..30).map(|n| wrapped(n).cast_signed()));
    let answer = guess(&list(&signed), "");
    assert_break(&answer, 21, Some("wrapped"));
    assert!(reason(&answer).contains("64 bits, as by an integer overflow"));

    let short = Vec::from_iter(fibonacci(48).into_iter().map(|term| term as i32));
    assert_break(&guess(&list(&short), ""), 47, Some("wrapped"));
    // These end in so many zeros that they pass for a polynomial.
    for (bits, count) in [(32, 100), (64, 140)] {
        let powers = (0..count).map(|n| if n < bits { 1u64 << n } else { 0 });
        let answer = guess(&list(&Vec::from_iter(powers)), "");
        assert_break(&answer, bits, Some("wrapped"));
        assert!(reason(&answer).contains(&format!("wrapped to {bits} bits")));
    }
}

#[test]
fn a_late_break_is_found_however_many_terms_follow() {
    let mut terms = vec![Integer::from(10), Integer::from(219)];
    for n in 2..3000 {
        let ratio = Rational::from_integers_ref(&(&terms[n - 1] * &terms[n - 1]), &terms[n - 2]);
        terms.push((ratio + Rational::from_signeds(1, 2)).floor());
    }
    for count in [1404, 1420, 3000] {
        let answer = guess(&list(&terms[..count]), "");
        assert_break(&answer, 1402, None);
        assert_eq!(answer["difference"], "-1");
        assert!(reason(&answer).contains("/(1 - 22*x + 3*x^2 - 18*x^3 + 11*x^4)"));
    }
}

#[test]
fn one_wrong_term_is_not_made_an_exception() {
    let mut terms = fibonacci(60);
    terms[20] += 1;
    assert_break(&guess(&list(&terms), ""), 20, None);
    assert_eq!(
        next(&guess(&list(&terms), "--spare 3")),
        list(&fibonacci(63)[60..])
    );
}

#[test]
fn a_planted_break_is_always_found() {
    let mut random = Random(7);
    for round in 0..72 {
        let (order, degree) = (1 + random.below(2) as usize, random.below(3) as usize);
        // Enough for the largest of these equations, with five terms to spare.
        let index = 20 + random.below(20) as usize;
        let count = index + 1 + random.below(if round % 3 == 0 { 60 } else { 10 }) as usize;
        let mut terms = match round % 3 {
            0 => recurrent(&mut random, 2 * order + 1, 0, count),
            1 => recurrent(&mut random, order, degree.max(1), count),
            _ => algebraic(&mut random, 2, 1 + degree / 2, count),
        };
        // Zeros are no evidence, and a recurrence of order 1 may end in them.
        if terms[index - 1] == 0 {
            continue;
        }
        let expected = terms[index].clone();
        let (way, error) = (random.below(4), Rational::from(random.digit()));
        for term in &mut terms[index..] {
            match way {
                0 => *term += &error,
                1 => *term += Rational::from(random.digit()),
                2 => *term = &expected + &error,
                _ => *term = Rational::from(random.below(u64::MAX)),
            }
        }
        let answer = guess(&list(&terms), "");
        assert_eq!(answer["breaks_at"], index, "round {round}: {answer}");
        assert_eq!(answer["difference"], (&terms[index] - expected).to_string());
    }
}

#[test]
fn thin_evidence_names_no_break() {
    for terms in [
        "1,2,4,8,16,32,63",
        "1,1,2,3,5,7,11,15,22,30,42,56,77,101,135,176,231,297,385,490,627,792,1002,1255,1575",
        "1,2,3,4,5,6,7,8,9,10,12,14,15,16,18,20,21,24,25,27,28,30,32,35,36,40",
        "0,0,0,0,0,0,0,0,0,0,0,0,1,5",
    ] {
        let answer = guess(terms, "");
        assert!(
            answer["verdict"] == "undecided" && answer["breaks_at"].is_null(),
            "{answer}"
        );
    }
    let mut random = Random(8);
    for round in 0..40 {
        let terms = Vec::from_iter((0..12 + round).map(|_| random.below(2 + round % 5)));
        assert!(guess(&list(&terms), "")["breaks_at"].is_null(), "{terms:?}");
    }
}

const TWO_COSINES: &str = "2,0,5,0,17,0,65,0,257,0,1025,0,4097,0,16385,0,65537,0,262145,0,\
    1048577,0,4194305,0,16777217";

#[test]
fn a_series_in_steps_gets_its_ode() {
    let answer = certified(TWO_COSINES, "--egf --kind ode");
    assert_eq!(answer["claim"], "diff(E(x), x, 4) - 5*E''(x) + 4*E(x) = 0");
}

/// The pairs in "KIND with (order, degree) up to (1, 3), (2, 1)".
fn ruled_out(reason: &str) -> Vec<(u64, u64)> {
    let listed = reason
        .split_once("up to (")
        .map_or("", |(_, listed)| listed);
    let pair = |text: &str| {
        let (order, degree) = text.split_once(')')?.0.split_once(", ")?;
        Some((order.parse().ok()?, degree.parse().ok()?))
    };
    listed.split('(').filter_map(pair).collect()
}

#[test]
fn the_equation_of_a_longer_list_is_never_ruled_out() {
    let (mut random, mut compared) = (Random(9), 0);
    for round in 0..36 {
        let (kind, dense) = match round % 3 {
            0 => ("algebraic", algebraic(&mut random, 2, 2, 40)),
            1 => ("ode", recurrent(&mut random, 2, 1, 40)),
            _ => ("recurrence", recurrent(&mut random, 2, 2, 40)),
        };
        let (step, zeros) = (1 + random.below(3) as usize, random.below(4) as usize);
        let mut terms = vec![Rational::from(0); zeros + step * dense.len()];
        terms[zeros..]
            .iter_mut()
            .step_by(step)
            .zip(dense)
            .for_each(|(to, term)| *to = term);
        let flags = format!("--kind {kind}");
        let whole = guess(&list(&terms), &flags);
        let size = ["order", "degree"].map(|field| whole[field].as_u64().unwrap());
        let short = guess(&list(&terms[..zeros + step * (7 + round % 4)]), &flags);
        for (order, degree) in ruled_out(short["reason"].as_str().unwrap_or_default()) {
            assert!(order < size[0] || degree < size[1], "{short} but {whole}");
            compared += 1;
        }
    }
    assert!(compared >= 30, "{compared}");
}

#[test]
fn a_fraction_among_the_predictions_is_pointed_out() {
    assert_eq!(guess("64,32,16,8,4,2", "--next 0")["fraction_at"], 7);
    let output = command("64,32,16,8,4,2", "").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("makes a(7) a fraction"));
    assert!(guess("1,2,4,8,16,32", "")["fraction_at"].is_null());
    assert!(guess("4,2,1,1/2,1/4,1/8", "")["fraction_at"].is_null());
}

#[test]
fn a_list_of_polynomials_is_refused_with_its_cause() {
    let output = command("{x, 2x - x^2, 3x - 3x^2 + x^3}", "")
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not a polynomial"));
}
