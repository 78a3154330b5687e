use super::{plain, typeset, width};
use crate::checker::language::parse;
use crate::report::latex;

fn long_sum(term: impl Fn(u32) -> String) -> String {
    Vec::from_iter((1..40).map(term)).join(" + ")
}

fn is_balanced(line: &str) -> bool {
    let count = |text| line.matches(text).count();
    count("{") == count("}") && count("\\left") == count("\\right")
}

#[test]
fn a_sum_breaks_between_its_terms() {
    let text = long_sum(|i| format!("(n + {i})*a(n - {i})"));
    let expr = parse::expression(&text).unwrap();
    for (lines, whole) in [
        (typeset::expr(&expr), latex::expr(&expr)),
        (plain::formula(&text), text),
    ] {
        assert!(lines.len() > 5, "{lines:?}");
        assert!(lines[1..].iter().all(|line| line.starts_with("+ (n + ")));
        assert_eq!(lines.join(" "), whole);
    }
}

#[test]
fn every_kind_of_formula_is_brought_inside_the_margins() {
    let long = long_sum(|i| format!("{i}*n^{i}/7"));
    let factors = Vec::from_iter((1..40).map(|i| format!("(n + {i})"))).join("*");
    for shape in [
        "-(#)",
        "(#)/(# + 1)",
        "1/(#)^2",
        "2^(#)",
        "(#)!",
        "sqrt(#)*cos(pi*(#))",
        "binomial(#, 3)",
        "a(#)",
        "sum(k=0..n, #) + 1",
        "sum(k=0..#, k)",
        "hypergeom([#, 1], [2], x)",
        &format!("{factors}/({factors})"),
        &"1234567".repeat(60),
    ] {
        let expr = parse::expression(&shape.replace('#', &long)).unwrap();
        for line in typeset::expr(&expr) {
            assert!(
                width(&line) <= typeset::LINE && is_balanced(&line),
                "{shape}: {line}"
            );
        }
    }
}

#[test]
fn a_broken_number_keeps_its_digits() {
    let digits = "1234567".repeat(60);
    let lines = typeset::expr(&parse::expression(&digits).unwrap());
    assert_eq!(lines.concat().replace("\\backslash", ""), digits);
}

/// The widths on the right are those that `\settowidth` gives in display style.
#[test]
fn widths_are_a_little_over_those_of_tex() {
    for (formula, measured) in [
        (r"152587890625\,x^{5} - 587500000000\,x^{4}", 156.0),
        (r"(n + 1)^{3}\,F(n, k) = G(n, k + 1) - G(n, k)", 174.7),
        (
            r"\sum_{k=0}^{n} \binom{n}{k}^{2}\,\binom{n + k}{k}^{2} \quad (n \ge 0)",
            128.2,
        ),
        (
            r"\frac{(a + b + c)!}{a!\,b!\,c!}\,\left(\frac{1 + \sqrt{5}}{2}\right)^{n - m}",
            122.2,
        ),
    ] {
        let ratio = width(formula) / measured;
        assert!((1.0..1.25).contains(&ratio), "{formula}: {ratio}");
    }
}
