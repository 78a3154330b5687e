//! Reading certificates and statements, and printing them back.

use holocert::checker::{Limits, check};

use crate::table::{certificate, each_row, outcome, unless_accepted, unless_rejected};

#[test]
fn a_statement_prints_as_text_that_parses_to_it() {
    let table = "
        ((007))+(-0) | 7 - 0
        1-(2-3)-(-4)+(5+6)+(-7) | 1 - (2 - 3) - (-4) + (5 + 6) - 7
        -(1+2)*3 | -(1 + 2)*3
        (-(-1))+(-2)*3 | -(-1) + (-2)*3
        1/(2/3)/(4*5)*(6/7)*((8)^9) | 1/(2/3)/(4*5)*(6/7)*8^9
        (1^2)^3+1^2^3+(-1)^(-2)+(1/2)^(3!) | (1^2)^3 + 1^(2^3) + (-1)^(-2) + (1/2)^(3!)
        (n!)!+(n!!)!+(n^2)!+(n!)^2+factorial(n+1) | (n!)! + (n!!)! + (n^2)! + n!^2 + (n + 1)!
        a(n)!+floor(n)!! | a(n)! + floor(n)!!
        factorial(1,2)+double_factorial(k) | factorial(1, 2) + k!!
        A '(x)+A''( x )+A'''(x) | A'(x) + A''(x) + diff(A(x), x, 3)
        diff(A(x),x,1)+diff(A(x),n,1)+diff(A(n),x,1) | A'(x) + diff(A(x), n, 1) + diff(A(n), x, 1)
        diff(exp(x),x,1)+diff(A(x),x) | diff(exp(x), x, 1) + diff(A(x), x)
        hypergeom([],[1,2/3],x_1) | hypergeom([], [1, 2/3], x_1)
        sum(k=-1..n+1,product(j=k..2,j))+sum(k=0..1,k) | sum(k=-1..n + 1, product(j=k..2, j)) + sum(k=0..1, k)
    ";
    // The body of an empty sum is printed and never evaluated.
    let printed = |text: &str| {
        let step = r#"Counterexample(n: 0, left: "0", right: "1")"#;
        let claim = outcome("a(n) = 1", &format!("sum(i=1..0, {text}) = 1"), step)
            .ok()?
            .claim();
        Some(
            claim
                .strip_prefix("sum(i=1..0, ")?
                .strip_suffix(") = 1")?
                .to_string(),
        )
    };
    each_row(table, |[typed, expected]| {
        let found = [typed, expected].map(|text| printed(text).unwrap_or_default());
        (found != [expected; 2]).then(|| format!("{found:?}"))
    });
    for claim in ["x = x; 1 = 1", "x = x mod 7, x^2", "x = x; 1 = 1 mod 7"] {
        assert_eq!(
            outcome("", &claim.replace(", ", ","), "Identity")
                .unwrap()
                .claim(),
            claim
        );
    }
}

#[test]
fn a_statement_outside_the_grammar_is_refused_with_its_place() {
    let table = "
        - | - | the claim: expected a number, a name or `(` at column 1, found the end
        a(n) = | 1 = 1 | the given: expected a number, a name or `(` at column 7, found the end
        a(n) = 1; | 1 = 1 | the given: expected a number
        - | 2n = 1 | expected `=` at column 2, found `n`
        - | 1 = 1 = 2 | expected an operator or the end at column 7, found `=`
        - | 1.5 = 1 | found `.`
        - | 2^-1 = 1 | found `-`
        - | n!!! = 1 | found `!!!`
        - | (1] = 1 | expected `)`
        - | f() = 1 | found `)`
        - | A'(2*x) = 1 | expected `x`
        - | sum'(x) = 1 | expected `=`
        - | n is prime | expected `integer`
        a(n) = n for k >= 1 | 1 = 1 | expected a range like `n >= 1` here, found k >= 1
        - | n = n for n > 1 | expected `>=`
        - | n is integer for n >= k | expected a range like `n >= 1` here, found n >= k
        - | n = n for m >= 0; 1 = 1 | expected a range like `n >= 1` here, found m >= 0
        - | n = n for all n | expected a parameter other than n
        - | 1 = 1 for all toolonger | of at most 7 characters
        - | m = m for m >= 0, all m | m is both an integer variable and a parameter
        - | \u{430}(n) = 1 | found `\\u{430}`
        - | sum(n=0..1, n) = 1 | expected a new variable other than n and x
        - | sum(x=0..1, x) = 1 | expected a new variable other than n and x
        - | sum(K=0..1, K) = 1 | expected a new variable other than n and x
        - | sum(k=0..1, sum(k=0..1, k)) = 1 | expected a new variable other than n and x
        - | sum(k=0..k, 1) = 1 | the bounds of k mention k
        - | sum(k=k..0, 1) = 1 | the bounds of k mention k
    ";
    each_row(table, |[given, claim, reason]| {
        unless_rejected(outcome(given, claim, "Identity"), reason)
    });
}

#[test]
fn a_file_must_parse_as_it_displays() {
    let valid = certificate("", "1 = 1", "Identity");
    let read = |text: &str| check(text, Limits::default());
    for text in [
        format!("\u{feff}{valid}\r\n"),
        format!("// n \u{2265} 1\u{a0}\u{2014} \\sum \"\n{valid} /* \u{2211} /* \\ */ */"),
        format!("// Ap\u{e9}ry \u{fffd}\n\t{valid}"),
    ] {
        assert_eq!(unless_accepted(read(&text)), None);
    }
    assert_eq!(
        unless_accepted(outcome(
            "A(x) = x",
            r"A\'(x) = 1",
            r#"Closure(using: ["a"])"#
        )),
        None
    );
    for (old, new, reason) in [
        (
            "1 = 1",
            r"1 = \x31",
            r"line 1: the character \u{5c} is not allowed",
        ),
        (
            "proof",
            "\n\n/* \u{202e} */ proof",
            r"line 3: the character \u{202e} is not allowed",
        ),
        (
            "proof",
            "/* \r */ proof",
            r"the character \u{d} is not allowed",
        ),
        (
            "proof",
            "/* \u{1b}[2K */ proof",
            r"the character \u{1b} is not allowed",
        ),
        (
            "1 = 1",
            "1 = 1\u{200b}",
            r"the character \u{200b} is not allowed",
        ),
        (
            "version: 1",
            "version: 3",
            "expected format version 1 to 2, found 3",
        ),
        (
            "proof",
            "/* \u{2028} */ proof",
            r"the character \u{2028} is not allowed",
        ),
        (
            "proof",
            "/* \u{e0041} */ proof",
            r"the character \u{e0041} is not allowed",
        ),
        (
            "1 = 1",
            r"1 = 1 // \x31",
            r"the character \u{5c} is not allowed",
        ),
        ("proof", "/* /* */ proof", "not a certificate"),
        ("verdict", r#"claim: "1 = 2", verdict"#, "not a certificate"),
        ("verdict", r#"title: "1 = 2", verdict"#, "not a certificate"),
        ("Identity", "Trust", "not a certificate"),
        (
            "Identity",
            "Fits(through: 0, holds: 1)",
            "not a certificate",
        ),
        ("])", "]) ()", "not a certificate"),
    ] {
        assert_eq!(
            unless_rejected(read(&valid.replace(old, new)), reason),
            None,
            "{new}"
        );
    }
}

#[test]
fn a_reason_is_one_short_line() {
    let reason = |name: &str| {
        outcome("", "1 = 1", &format!("Convolution(sum: \"{name}\")"))
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        reason("a\nb.ron: proved\n"),
        "step 1: the sequence a b.ron: proved  is not defined"
    );
    assert_eq!(
        reason(&"b".repeat(100)),
        format!("step 1: the sequence {} is not defined", "b".repeat(100))
    );
    assert_eq!(
        reason(&"b".repeat(101)),
        format!("step 1: the sequence {}... is not defined", "b".repeat(100))
    );
    let chain: String = (1..150)
        .map(|i| format!("b{i}(n) = b{}(n); ", i - 1))
        .collect();
    let reason = outcome(
        &format!("{chain} b0(n) = 1/(2^n - 1)"),
        "b149(n) = 0",
        r#"Counterexample(n: 0, left: "", right: "")"#,
    );
    assert!((1000..1100).contains(&reason.unwrap_err().to_string().len()));
}
