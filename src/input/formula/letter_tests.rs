//! Statements in several variables. The cases are model-labelled.

use super::*;
use crate::checker::Limits;
use crate::checker::arithmetic::scalar;
use crate::checker::language::print::joined;
use crate::checker::meaning::value::value;
use crate::formats::explicit::sequences_of;

/// The statement as `given |- claim # reading`, or the mistake as `! message`.
fn outcome(typed: &str) -> String {
    let (given, claim) = match typed.split_once("|- ") {
        Some((given, claim)) => (given, Some(claim)),
        None => (typed, None),
    };
    let statement = match read(given, claim) {
        Ok(statement) => statement,
        Err(error) => return format!("! {}", error.one_line()),
    };
    let mut parts = vec![joined(&statement.given, "; ")];
    assert_eq!(parse::given(&parts[0]).unwrap(), statement.given);
    if let Some(claim) = statement.claim {
        assert_eq!(parse::claim(&claim.to_string()).unwrap(), claim);
        parts.push(format!("|- {claim}"));
    }
    parts.extend(statement.reading.map(|reading| format!("# {reading}")));
    parts.join(" ").trim().to_string()
}

#[test]
fn letters_are_read_by_their_declarations_and_places() {
    compare(include_str!("../../../tests/cases/letters.tsv"));
}

#[test]
fn tables_classes_and_constants_are_made_strict() {
    compare(include_str!("../../../tests/cases/definitions.tsv"));
}

fn compare(cases: &str) {
    let mut wrong = vec![];
    for line in cases.lines().filter(|line| !line.starts_with('#')) {
        let (typed, expected) = line.split_once('\t').unwrap();
        let found = Limits::default().run(|| outcome(typed));
        wrong.extend((found != expected).then(|| format!("{typed}\t{found}")));
    }
    assert!(wrong.is_empty(), "\n{}", wrong.join("\n"));
}

#[test]
fn strict_text_comes_through_unchanged() {
    for (given, claim) in [
        ("", "binomial(n, m) = n!/(m!*(n-m)!) for m >= 0, m <= n"),
        ("", "binomial(n, m) = 1 for m = 0, n >= 0"),
        ("", "binomial(n, m) = 0 for n >= 1, m = 2*n, all r"),
        ("", "binomial(m, 2) = t*m for m >= -2, all t"),
        ("", "(e + x)^n = e^n for n >= 0, all e, x"),
        ("", "hypergeom([r, 1], [1], x) = 1/(1-x)^r for all r"),
        ("", "(t + 1)^2 = t^2 for all t"),
        (
            "a(n) = a*a(n-1) for n >= 1, all a; a(0) = t for all t",
            "a(n) = t*a^n for n >= 0, all a, t",
        ),
        (
            "t(i, j) = r*t(i-1, j+1) for i >= 1, all r; t(i, j) = j for i = 0",
            "sum(j=0..n, t(n, j)) = t(k, -k) for n >= 0, k >= 0",
        ),
    ] {
        let strict = (parse::given(given).unwrap(), parse::claim(claim).ok());
        assert_eq!(statement(given, Some(claim)), Ok(strict), "{claim}");
    }
}

/// Whether the sides are equal at this n, as functions of the parameters.
fn holds_at(claim: &str, n: i64) -> bool {
    let (given, claim) = statement("", Some(claim)).unwrap();
    let sequences = sequences_of(&given).unwrap();
    let claim = claim.unwrap();
    let side = |at: usize| value(&sequences, claim.sides()[at], &[("n", n)]).unwrap();
    scalar::are_equal(&side(0), &side(1)).unwrap()
}

#[test]
fn named_functions_have_their_known_values() {
    let jacobi = "(r+1)*(r+2)/2 + (r+2)*(r+s+3)*(t-1)/2 + (r+s+3)*(r+s+4)/2*((t-1)/2)^2";
    for (function, n, known) in [
        ("pochhammer(t, n)", 3, "t*(t+1)*(t+2)"),
        ("t*pochhammer(-n, 2)", 5, "20*t"),
        ("t*pochhammer(1 - 2*n, n)", 3, "-60*t"),
        ("Gamma(n + t)/Gamma(t)", 2, "t*(t+1)"),
        ("t*harmonic(n)", 4, "25*t/12"),
        ("t*harmonic(n, 2)", 3, "49*t/36"),
        ("t*fibonacci(n) + lucas(n)", 10, "55*t + 123"),
        ("t*catalan(n)", 5, "42*t"),
        ("LegendreP(n, t)", 4, "(35*t^4 - 30*t^2 + 3)/8"),
        ("ChebyshevT(n, t)", 4, "8*t^4 - 8*t^2 + 1"),
        ("ChebyshevU(n, t)", 4, "16*t^4 - 12*t^2 + 1"),
        ("HermiteH(n, t)", 4, "16*t^4 - 48*t^2 + 12"),
        ("LaguerreL(n, t)", 3, "(-t^3 + 9*t^2 - 18*t + 6)/6"),
        (
            "LaguerreL(n, r, t)",
            3,
            "-t^3/6 + (r+3)*t^2/2 - (r+2)*(r+3)*t/2 + (r+1)*(r+2)*(r+3)/6",
        ),
        (
            "GegenbauerC(n, r, t)",
            3,
            "4*r*(r+1)*(r+2)*t^3/3 - 2*r*(r+1)*t",
        ),
        ("JacobiP(n, r, s, t)", 2, jacobi),
        ("hypergeom([-n, r], [s], t)", 1, "1 - r*t/s"),
    ] {
        // An argument with n in it is written out as a sum, and any other as a sequence.
        let with_n = function.replace(" t)", &format!(" t + n - {n})"));
        let is_polynomial = function.starts_with(char::is_uppercase) && !function.contains('/');
        for function in [function]
            .into_iter()
            .chain(is_polynomial.then_some(&*with_n))
        {
            let claim = format!("{function} = {known}");
            assert!(Limits::default().run(|| holds_at(&claim, n)), "{claim}");
        }
    }
}

#[test]
fn only_a_statement_has_letters() {
    let error = definitions("A'(x) = r*A(x); a(0) = 1").unwrap_err();
    assert_eq!(error.message, "unknown name `r`");
    assert!(statement("", Some("r*x = x*r for all r; x = x")).is_err());
}
