use super::Syntax::{Latex, Maple, Mathematica, Pari, Sage};
use crate::checker::language::parse;

#[test]
fn a_sum_keeps_its_meaning_in_each_syntax() {
    let claim =
        parse::claim("a(n) = sum(k=0..n, (-1)^k*binomial(n, k)/(k + 1)!) - 2^(-n) for n >= 1")
            .unwrap();
    for (syntax, text) in [
        (
            Maple,
            "a(n) = add((-1)^k*binomial(n, k)/(k + 1)!, k = 0..n) - 2^(-n) (* for n >= 1 *)",
        ),
        (
            Mathematica,
            "a[n] == Sum[(-1)^k*Binomial[n, k]/(k + 1)!, {k, 0, n}] - 2^(-n) (* for n >= 1 *)",
        ),
        (
            Sage,
            "a(n) == sum((-1)^k*binomial(n, k)/factorial(k + 1) for k in srange(0, n + 1)) - \
             2^(-n)  # for n >= 1",
        ),
        (
            Pari,
            "a(n) == sum(k = 0, n, (-1)^k*binomial(n, k)/(k + 1)!) - 2^(-n) /* for n >= 1 */",
        ),
        (
            Latex,
            r"a(n) = \left(\sum_{k=0}^{n} \frac{(-1)^{k}\,\binom{n}{k}}{(k + 1)!}\right) - 2^{-n} \quad (n \ge 1)",
        ),
    ] {
        assert_eq!(syntax.claim(&claim), text);
    }
}

#[test]
fn derivatives_and_reserved_names_are_respelled() {
    let claim = parse::claim("E''(x) = x/(2*arctan(x))").unwrap();
    for (syntax, text) in [
        (Maple, "diff(E(x), x$2) = x/(2*arctan(x))"),
        (Mathematica, "D[EE[x], {x, 2}] == x/(2*ArcTan[x])"),
        (Sage, "diff(E(x), x, 2) == x/(2*arctan(x))"),
        (Pari, "derivn(E(x), 2, x) == x/(2*atan(x))"),
        (Latex, r"E''(x) = \frac{x}{2\,\operatorname{arctan}(x)}"),
    ] {
        assert_eq!(syntax.claim(&claim), text);
    }
}

#[test]
fn pi_has_the_name_that_each_system_gives_it() {
    let claim = parse::claim("a(n) = sqrt(-3)*sinpi(2*n/3)").unwrap();
    for (syntax, text) in [
        (Maple, "a(n) = sqrt(-3)*sin(2*Pi*n/3)"),
        (Mathematica, "a[n] == Sqrt[-3]*Sin[2*Pi*n/3]"),
        (Sage, "a(n) == sqrt(-3)*sin(2*pi*n/3)"),
        (Pari, "a(n) == sqrt(-3)*sin(2*Pi*n/3)"),
        (
            Latex,
            r"a(n) = \sqrt{-3}\,\operatorname{sin}\left(\frac{2\,{\pi}\,n}{3}\right)",
        ),
    ] {
        assert_eq!(syntax.claim(&claim), text);
    }
}

#[test]
fn a_clause_of_a_table_keeps_its_range() {
    let given = parse::given("t(n, k) = k for n >= 0, k >= 1").unwrap();
    assert_eq!(
        Mathematica.given(&given),
        "t[n, k] == k (* for n >= 0, k >= 1 *)"
    );
}

#[test]
fn a_form_that_has_another_value_there_is_not_used() {
    for (strict, syntax, text) in [
        ("(-8)^(1/3)", Pari, "(sign(-8)*abs(-8)^(1/3))"),
        ("(-8)^(1/3)", Sage, "(sgn(-8)*abs(-8)^(1/3))"),
        ("(-8)^(2*n/3)", Maple, "surd(-8, 3)^(2*n)"),
        ("(n - 8)^(1/3)", Mathematica, "Surd[n - 8, 3]"),
        ("(x - 8)^(1/3)", Pari, "((-1)^1*(-(x - 8))^(1/3))"),
        ("(1 - x)^(1/3)*8^(1/3)", Pari, "(1 - x)^(1/3)*8^(1/3)"),
        ("0^0", Mathematica, "If[0 == 0, 1, 0^0]"),
        ("k^n*2^n*n^2", Mathematica, "If[n == 0, 1, k^n]*2^n*n^2"),
        ("(n + 1)^(n - 1)", Mathematica, "(n + 1)^(n - 1)"),
        (
            "binomial(n - 1, k - 1)",
            Mathematica,
            "If[k - 1 < 0, 0, Binomial[n - 1, k - 1]]",
        ),
        ("binomial(n - k, k)", Maple, "binomial(n - k, k)"),
        (
            "integral(1/(1 + x^2), x)",
            Pari,
            "intformal(1/(1 + x^2) + O(x^default(seriesprecision)), x)",
        ),
        (
            "integral(1/(1 + x^2), x)",
            Sage,
            "(lambda F_: F_ - limit(F_, x=0))(integrate(SR(1/(1 + x^2)), x))",
        ),
    ] {
        assert_eq!(syntax.expr(&parse::expression(strict).unwrap()), text);
    }
}

#[test]
fn a_comment_in_sage_hides_no_clause() {
    let given = parse::given("a(n) = 2*a(n - 1) for n >= 1; a(0) = 1").unwrap();
    assert_eq!(
        Sage.given(&given),
        "a(n) == 2*a(n - 1)  # for n >= 1\na(0) == 1"
    );
}
