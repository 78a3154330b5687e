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
