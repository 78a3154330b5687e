//! Lines that are true as a reader takes them, and false if a part of them is passed over.

use super::entries::{audit, expect};
use super::{GAPS, entry};

/// 2*7^n from n = 0.
const SEVENS: &str = "2,14,98,686,4802,33614,235298,1647086,11529602,80707214,564950498";
const COUNTING: &str = "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20";

fn of_sevens(cases: &[(&str, &str)]) {
    expect(0, SEVENS, "a(n) = 2*7^n.", cases);
}

#[test]
fn a_label_is_about_the_series_that_it_names() {
    of_sevens(&[
        ("G.f.(z) = 2/(1 - 7*z).", "proved"),
        ("G.f.(x): 2/(1 - 6*x).", "refuted at 1"),
        (
            "Given g.f. A(x), then C(x) = A(x^3) satisfies (1 - 7*x^3)*C(x) = 2.",
            "unreadable",
        ),
        ("E.g.f.: 14*exp(7*x) = Sum_{k>=0} a(k+1)*x^k/k!.", "proved"),
        ("L.g.f.: -2*log(1 - 7*x).", "unreadable"),
        ("a(n)/2 = 7^n, with g.f. 1/(1 - 7*x).", "proved, unreadable"),
        (
            "a(n) = 7*a(n-1), with g.f. 1/(1 - 7*x).",
            "proved, refuted at 0",
        ),
        ("Halved. G.f.: 1/(1 - 7*x).", "unreadable"),
        ("Bisection: a(n) = 2*49^n.", "unreadable"),
    ]);
}

#[test]
fn a_formula_is_not_proved_without_the_operation_after_it() {
    of_sevens(&[
        ("a(n) = 2*7^n, divided by 2.", "unreadable"),
        ("a(n) = 2*7^n, then doubled.", "unreadable"),
        ("a(n) = 2*7^n (multiplied by three).", "unreadable"),
        ("G.f.: 2/(1 - 7*x), squared.", "unreadable"),
        ("a(n) = 2*7^n, found by a search.", "proved"),
    ]);
}

#[test]
fn a_letter_may_be_given_another_meaning() {
    of_sevens(&[
        (
            "Sum_{n>=0} a(n)*x^n = 2*A(7*x), where A(x) = 1/(1-x) is the g.f. of all ones.",
            "proved",
        ),
        ("A(x) = 1/(1 - x).", "unreadable"),
        ("Let a(n) = 7^n.", "unreadable"),
        (
            "G.f.: A(x) = Sum_{n>=0} a(n)*x^(n+2) satisfies (1 - 7*x)*A(x) = 2*x^2.",
            "unreadable, unreadable",
        ),
        ("G.f.: 2*G^(-1)(x)/x where G = x/(1 + 7*x).", "unreadable"),
    ]);
}

#[test]
fn both_readings_are_tried() {
    of_sevens(&[
        ("a(n) = 7*a(n-1) a(0) = 2", "proved"),
        ("a(n) = 7 a(n-1) = 2*7^n.", "proved, proved"),
        ("a(n) = 7*a(n-1) (with a(0)=2).", "proved"),
        ("a(n) = 6*a(n-1) (with a(0)=2).", "refuted at 1"),
        ("a(n) == 2 mod 12.", "proved"),
        ("14*7^(n-1).", "proved"),
        ("7^n.", "unreadable"),
        ("a(n) - 2 + n = Sum_{k=0..n-1} 12*7^k + 1.", "proved"),
        ("a(n) == 3 mod 12.", "unreadable"),
    ]);
}

#[test]
fn a_formula_that_was_read_in_part_is_not_refuted() {
    of_sevens(&[
        ("a(n) = 3*7^n. - 7^n.", "unreadable, unreadable"),
        (
            "a(n) = Sum_{k = 1 mod 2} binomial(n+2,k)*(7/2)^n.",
            "unreadable",
        ),
        ("a(n) = 7^n (halved).", "unreadable"),
        ("a(n) = 2*10^n (Septenary).", "unreadable"),
        ("a(n) = 7^n. Double each.", "unreadable"),
        ("a(n) = +-2*7^n.", "unreadable"),
        (
            "With a(0) = 0: g.f. 14*x/(1 - 7*x).",
            "unreadable, unreadable",
        ),
        ("G.f.: d/dx x/(1 - 3*x).", "unreadable"),
        (
            "a(n) = 12*n + 2. This stops at the third term.",
            "unreadable",
        ),
        ("E.g.f.: 2*cosh(sqrt(7)*x).", "proved"),
        ("G.f. A(x) satisfies A(x) = 2 + 7*x^3*A(x).", "unreadable"),
    ]);
}

#[test]
fn a_credit_changes_nothing() {
    of_sevens(&[
        ("a(n) = 7^n. - A. B. Writer, 2003", "refuted at 0"),
        (
            "a(n) = 7^n. [From _Ann Writer_, Jan 02 2003]",
            "refuted at 0",
        ),
        (
            "Conjecture from Ann Writer, Jan 02 2003: a(n) = 7^n.",
            "refuted at 0",
        ),
        ("a(n) = 7^n (see the Writer link).", "refuted at 0"),
        ("From Ann Writer, Jan 02 2003: a(n) = 7^n.", "refuted at 0"),
    ]);
}

#[test]
fn an_undeclared_letter_is_proved_for_all_values_or_left() {
    of_sevens(&[
        ("2*a(n+m) = a(n)*a(m).", "proved"),
        ("a(n) = 7*a(n-1) + c*(a(n) - 2*7^n).", "proved"),
        ("a(n) = c*7^n.", "unreadable"),
        ("a(n+m) = a(n)*a(m).", "unreadable"),
    ]);
}

#[test]
fn a_line_with_a_condition_defines_nothing() {
    let restricted: [&[&str]; 13] = [
        &["a(n) = n, for n < 90."],
        &["a(n) = n, 1 <= n <= 90."],
        &["For n < 90, a(n) = n."],
        &["a(n) = n (n < 90)."],
        &["a(n) = n, n = 1..90."],
        &["a(n) = n, as far as the table goes."],
        &["a(n) = n (in the range of the table)."],
        &["The first 90 terms: a(n) = n."],
        &["a(n) = n. This stops at the ninetieth term."],
        &["a(n) = n; a(30) = 0."],
        &["a(n) = n, where gcd(n, 97) = 1."],
        &["For n < 90: (Start)", "a(n) = n. (End)"],
        &["The formula below is for small n.", "a(n) = n."],
    ];
    for lines in restricted {
        let lines = [lines, &["Conjecture: a(n) = a(n-1) + 1."]].concat();
        let verdicts = audit(&entry(900_001, 1, COUNTING, "A count.", &lines)).verdicts();
        assert_eq!(verdicts.last().unwrap(), "consistent", "{lines:?}");
    }
    let conjecture = [("Conjecture: a(n) = a(n-1) + 1.", "consistent")];
    expect(
        1,
        COUNTING,
        "a(n) = n, except for multiples of 97.",
        &conjecture,
    );
}

#[test]
fn a_title_or_a_description_leaves_a_definition_sure() {
    let conjecture = "Conjecture: a(n) = 5*a(n-1) - 6*a(n-2).";
    for name in [
        "a(n) = 5*a(n-1) - 6*a(n-2), with a(i) = i for i = 0..1.",
        "Odd gaps: a(n) = 3^n - 2^n.",
        "a(n) = 3^n - 2^n; also the number of words of length n with a 2.",
    ] {
        expect(0, GAPS, name, &[(conjecture, "proved")]);
    }
    let lines = [
        "G.f.: x*g/(1-2*x), where g = 1/(1-3*x) (g is a geometric series).",
        conjecture,
    ];
    assert_eq!(
        audit(&entry(900_001, 0, GAPS, "Gaps.", &lines)).verdicts(),
        ["proved"]
    );
    let lines = ["Binet's form: a(n) = 3^n - 2^n. - A. Writer", conjecture];
    assert_eq!(
        audit(&entry(900_001, 0, GAPS, "Gaps.", &lines)).verdicts(),
        ["proved"]
    );
}

#[test]
fn a_bounded_line_is_not_proved_from_a_later_index() {
    let cases = [("a(n) = 2*a(n-1), for n < 5.", "undecided")];
    expect(
        0,
        "7,2,4,8,16,32,64,128,256,512",
        "Expansion of 6 + 1/(1-2*x).",
        &cases,
    );
}

#[test]
fn or_in_a_name_may_be_a_union() {
    let terms = "9,18,36,45,63,72,90,99,117,126,144,153";
    let run = audit(&entry(900_001, 0, terms, "27*n+9 or 27*n+18.", &[]));
    assert_eq!(run.verdicts(), ["unreadable", "unreadable"]);
}

#[test]
fn a_root_of_a_negative_number_may_be_complex() {
    let cases = [("a(n) = (-1)^((n-1)/3) + (-1)^((1-n)/3).", "unreadable")];
    let name = "Period 6: repeat [1, 2, 1, -1, -2, -1].";
    expect(0, "1,2,1,-1,-2,-1,1,2,1,-1,-2,-1", name, &cases);
}

#[test]
fn a_line_with_no_range_is_refuted_past_its_late_start() {
    let cases = [("a(n) = 2*a(n-1).", "refuted at 9")];
    expect(0, "7,2,4,8,16,32,64,128,256,500", "Words.", &cases);
}

#[test]
fn a_line_that_may_go_on_protects_the_next() {
    for lead in [
        "Let n be odd.",
        "For n odd, a(n) = 7*a(n-1);",
        "Its square has the terms",
    ] {
        let run = audit(&entry(
            900_001,
            0,
            SEVENS,
            "a(n) = 2*7^n.",
            &[lead, "a(n) = 4*49^n."],
        ));
        assert_eq!(run.verdicts().last().unwrap(), "unreadable", "{lead}");
    }
    of_sevens(&[(
        "If we define a(0) = 1 then a(n) = 7^n.",
        "unreadable, unreadable",
    )]);
}
