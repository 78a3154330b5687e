//! Lists with known answers, and lists that must have none.

use malachite::Rational;
use malachite::base::num::factorization::traits::IsPrime;

use super::{Random, certified, guess, list, next, reason};

#[test]
fn every_sample_gets_its_next_terms_or_none() {
    for line in include_str!("../cases/guess.tsv")
        .lines()
        .filter(|line| !line.starts_with('#'))
    {
        let [name, flags, terms, expected] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        assert_eq!(next(&certified(terms, flags)), expected, "{name}");
    }
}

#[test]
fn equations_read_as_a_person_would_write_them() {
    let central = "1,5,45,455,4845,53130,593775,6724520,76904685,886163135,10272278170,\
        119653565850,1399358844975,16421073515280";
    for (terms, flags, claim) in [
        (
            central,
            "--kind algebraic",
            "1 + 15*A(x) + 80*A(x)^2 + 160*A(x)^3 + (3125*x - 256)*A(x)^5 = 0",
        ),
        (
            central,
            "",
            "8*(n + 1)*(2*n + 1)*(4*n + 1)*(4*n + 3)*a(n + 1) = 5*(5*n + 1)*(5*n + 2)*(5*n + \
             3)*(5*n + 4)*a(n)",
        ),
        ("0,1,1,2,3,5,8,13", "", "A(x) = x/(1 - x - x^2)"),
        (
            "1,1,1/2,1/6,1/24,1/120,1/720",
            "--kind ode",
            "A'(x) - A(x) = 0",
        ),
        ("1,2,1,0,0,0,0,0", "", "A(x) = 1 + 2*x + x^2"),
        (
            "1,2,1,0,0,0,0,0",
            "--kind recurrence",
            "a(n) = 0 for n >= 3",
        ),
        (
            "7,1,2,6,24,120,720,5040,40320",
            "",
            "a(n + 1) = (n + 1)*a(n) for n >= 1",
        ),
        ("1,2,4,8,16", "--offset -2", "A(x) = 1/(x^2 - 2*x^3)"),
        (
            "1,1,2,5,14,42,132,429",
            "--offset 1 --kind algebraic",
            "x - A(x) + A(x)^2 = 0",
        ),
    ] {
        assert_eq!(certified(terms, flags)["claim"], claim);
    }
}

#[test]
fn random_lists_get_no_equation() {
    let mut random = Random(1);
    for round in 0..200 {
        let (length, bound) = (
            8 + random.below(60),
            [10, 100, 1_000_000, u64::MAX][round % 4],
        );
        let terms: Vec<Rational> = (0..length).map(|_| random.below(bound).into()).collect();
        assert_eq!(
            holocert::guess::guess(&terms, None),
            None,
            "{}",
            list(&terms)
        );
    }
}

#[test]
fn zeros_and_tiny_alphabets_support_nothing() {
    let mut random = Random(2);
    for round in 0..60 {
        let term = |_| {
            if round % 2 == 0 {
                random.below(2) as i64
            } else {
                random.digit() * i64::from(random.below(5) == 0)
            }
        };
        let terms = list(&(0..40 + round).map(term).collect::<Vec<_>>());
        assert_eq!(
            next(&guess(&terms, ["", "", "--mod 2", "--mod 7"][round % 4])),
            "none",
            "{terms}"
        );
    }
    let digits = list(&(0..4500).map(|_| random.below(4)).collect::<Vec<_>>());
    assert_eq!(next(&guess(&digits, "--kind recurrence --order 1")), "none");
    let squares: Vec<u8> = (0..120u32)
        .map(|n| (n.isqrt().pow(2) == n).into())
        .collect();
    assert_eq!(next(&guess(&list(&squares), "")), "none");
}

#[test]
fn a_wrong_term_near_the_end_is_named() {
    let catalan: Vec<u128> = (0..40)
        .scan(1, |c, n| {
            Some(std::mem::replace(c, *c * (4 * n + 2) / (n + 2)))
        })
        .collect();
    for (kind, back) in ["algebraic", "ode", "recurrence"]
        .into_iter()
        .flat_map(|kind| [1, 2, 3].map(|back| (kind, back)))
    {
        let mut terms = catalan.clone();
        terms[40 - back] += 1;
        let answer = guess(&list(&terms), &format!("--kind {kind} --offset 2"));
        assert_eq!(answer["breaks_at"], 42 - back, "{answer}");
        assert!(reason(&answer).ends_with(&format!("gives {}", catalan[40 - back])));
    }
    let mut cubes: Vec<u64> = (1..=500).map(|n| n * n * n).collect();
    cubes[498] = 0;
    assert_eq!(guess(&list(&cubes), "--kind rational")["breaks_at"], 498);
}

#[test]
fn a_miss_says_why() {
    assert!(reason(&guess("0,1", "")).starts_with("too few terms"));
    assert!(reason(&guess("1,4,9,16,25", "")).ends_with("--spare 2"));
    assert!(
        reason(&guess("2,3,5,7,11,13,17,19,23,29,31,37", ""))
            .contains("recurrence with (order, degree) up to (1, 3), (2, 1)")
    );
}

#[test]
fn terms_built_to_fool_the_first_primes_do_not() {
    // The product of the first three primes that the search uses.
    let primes = (1..1u64 << 22)
        .rev()
        .map(|k| (k << 28) + 1)
        .filter(IsPrime::is_prime);
    let multiple: Rational = primes.take(3).map(Rational::from).product();
    let power = |base: &Rational, n: usize| std::iter::repeat_n(base, n).product::<Rational>();
    let (two, disguised) = (Rational::from(2), Rational::from(2) + &multiple);
    let sum: Vec<Rational> = (0..15)
        .map(|n| power(&two, n) + power(&disguised, n))
        .collect();
    assert_eq!(next(&guess(&list(&sum[..12]), "")), list(&sum[12..]));
    let divided: Vec<Rational> = (0..9)
        .map(|n| power(&two, n) / power(&multiple, n))
        .collect();
    assert_eq!(next(&guess(&list(&divided[..6]), "")), list(&divided[6..]));
    let mut broken: Vec<Rational> = (0..80).map(|n| power(&two, n)).collect();
    broken[79] += multiple;
    assert_eq!(guess(&list(&broken), "")["breaks_at"], 79);
}
