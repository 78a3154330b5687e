//! What each flag does, and what is refused.

use super::{Random, certified, command, guess, list, next, piped, reason};

const CATALAN: &str = "1,1,2,5,14,42,132,429,1430,4862,16796,58786";

#[test]
fn the_text_names_the_evidence() {
    let output = command("-1,2,-4,8,-16,32", "--next 2").output().unwrap();
    let expected = "\
consistent: A(x) = -1/(1 + 2*x)
  kind:        rational, order 1
  closed form: a(n) = -(-2)^n
  recurrence:  a(n + 1) = -2*a(n)
  evidence:    fits all 6 terms, with 4 to spare; a conjecture, not a proof
  next:        -64, 128
";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}

#[test]
fn an_assumed_degree_needs_the_order_bound() {
    let answer = certified("1,1,2,5,14", "--assume-algebraic 1,2");
    assert_eq!(
        (answer["verdict"].as_str(), next(&answer).as_str()),
        (Some("conditional"), "42,132,429")
    );
    assert_eq!(
        certified("1,1,2,5,14,42,132,429", "--assume-algebraic 2,2 --offset 1")["claim"],
        "x - A(x) + A(x)^2 = 0"
    );
    assert_eq!(
        certified("0,0,0", "--assume-algebraic 1,1")["claim"],
        "A(x) = 0"
    );
    assert!(reason(&guess(CATALAN, "--assume-algebraic 2,3")).contains("13 terms"));
    assert!(reason(&guess(CATALAN, "--assume-algebraic 3,1")).contains("contradict"));
}

#[test]
fn bounds_on_order_and_degree_hold() {
    assert_eq!(next(&guess(CATALAN, "--kind algebraic --order 1")), "none");
    assert_eq!(next(&guess(CATALAN, "--degree 0")), "none");
    assert_eq!(
        guess(CATALAN, "--kind algebraic --order 2 --degree 1")["spare"],
        7
    );
    assert_eq!(next(&guess(CATALAN, "--spare 9")), "none");
    let cubes = list(&(1..30).map(|n| n * n * n).collect::<Vec<_>>());
    assert_eq!(guess(&cubes, "--kind recurrence")["order"], 1);
    assert_eq!(guess(&cubes, "--kind recurrence --degree 0")["order"], 4);
}

#[test]
fn a_b_file_sets_the_offset_unless_the_flag_does() {
    let file = "3 6\n4 24\n5 120\n6 720\n7 5040\n8 40320\n9 362880\n";
    assert_eq!(
        certified(file, "")["claim"],
        "a(n + 1) = (n + 1)*a(n) for n >= 3"
    );
    assert_eq!(
        certified(file, "--offset 0")["claim"],
        "a(n + 1) = (n + 4)*a(n)"
    );
    assert_eq!(certified(file, "--egf")["claim"], "E(x) = x^3/(1 - x)");
}

#[test]
fn many_next_terms_agree_between_the_kinds() {
    let expected = next(&guess(CATALAN, "--kind recurrence --next 100"));
    assert_eq!(expected.split(',').count(), 100);
    assert_eq!(
        next(&guess(CATALAN, "--kind algebraic --next 100")),
        expected
    );
    assert_eq!(next(&guess(CATALAN, "--kind ode --next 100")), expected);
}

#[test]
fn another_syntax_leaves_the_claim_strict() {
    let answer = guess("1,2,4,8,16", "--syntax mathematica");
    assert_eq!(
        (answer["claim"].as_str(), answer["rendered"].as_str()),
        (Some("A(x) = 1/(1 - 2*x)"), Some("A[x] == 1/(1 - 2*x)"))
    );
}

#[test]
fn a_recurrence_in_another_syntax_has_its_initial_values() {
    let factorials = "7,1,2,6,24,120,720,5040,40320";
    for (syntax, rendered) in [
        (
            "mathematica",
            "{a[n + 1] == (n + 1)*a[n], a[1] == 1} (* for n >= 1 *)",
        ),
        (
            "maple",
            "{a(n + 1) = (n + 1)*a(n), a(1) = 1} (* for n >= 1 *)",
        ),
        (
            "sage",
            "[a(n + 1) == (n + 1)*a(n), a(1) == 1]  # for n >= 1",
        ),
    ] {
        assert_eq!(
            guess(factorials, &format!("--syntax {syntax}"))["rendered"],
            rendered
        );
    }
    let fibonacci = guess("0,1,1,2,3,5,8,13", "--syntax sage");
    assert_eq!(
        fibonacci["recurrence"],
        "[a(n + 2) == a(n + 1) + a(n), a(0) == 0, a(1) == 1]"
    );
    assert_eq!(
        fibonacci["ore_algebra"],
        "(Sn^2 - Sn - 1).to_list([0, 1], 12, start=0)"
    );
    // The recurrence leaves a(2) free.
    let free = guess(
        "0,0,1,6,36,240,1800,15120,141120,1451520,16329600,199584000",
        "--syntax maple",
    );
    assert_eq!(
        free["rendered"],
        "{(n - 1)*a(n + 1) = n*(n + 1)*a(n), a(0) = 0, a(1) = 0, a(2) = 1}"
    );
}

#[test]
fn a_timeout_is_undecided() {
    let mut random = Random(3);
    let terms = list(&(0..3000).map(|_| random.below(1000)).collect::<Vec<_>>());
    assert_eq!(
        reason(&guess(&terms, "--timeout 0.000001")),
        "the time limit was reached"
    );
}

#[test]
fn bad_usage_exits_2_and_names_the_cause() {
    for (terms, flags, cause) in [
        (CATALAN, "--mod 9", "prime"),
        (CATALAN, "--mod 4611686018427388039", "below 2^62"),
        ("1,1/7,2", "--mod 7", "denominator"),
        (CATALAN, "--mod 7 --egf", "7! is 0"),
        (CATALAN, "--egf --offset -1", "negative index"),
        (CATALAN, "--assume-algebraic 1,0", "positive degree"),
        (CATALAN, "--assume-algebraic 1,2 --kind ode", "--kind ode"),
        (CATALAN, "--next 99999999", "limit"),
        (CATALAN, "--offset 9223372036854775807", "limit"),
        (CATALAN, "-o no/such/folder/guess.ron", "cannot write"),
    ] {
        let output = piped(command("-", flags), terms);
        assert_eq!(output.status.code(), Some(2), "{flags}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(cause),
            "{output:?}"
        );
    }
}
