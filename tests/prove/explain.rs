//! What `explain` writes can be checked as it stands, and the prover writes no idle step.

use std::fs;

use super::{certificates_in, holocert, json, text};

fn explained(path: &str, format: &str) -> String {
    let output = holocert(&["explain", path, "--format", format]);
    assert!(output.status.success(), "{}", text(&output.stderr));
    text(&output.stdout)
}

fn of_gallery(name: &str) -> String {
    explained(&format!("certificates/{name}.ron"), "text")
}

/// The proof of a claim, explained.
fn of_claim(given: &str, claim: &str, format: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.ron");
    let path = path.to_str().unwrap();
    holocert(&["prove", "--given", given, claim, "-o", path]);
    explained(path, format)
}

/// What follows `start` up to `end`, on one line.
fn between(text: &str, start: &str, end: &str) -> String {
    let rest = text.split_once(start).expect(text).1;
    let words = rest.split_once(end).expect(text).0.split_whitespace();
    Vec::from_iter(words).join(" ")
}

#[test]
fn apery_is_proved_in_terms_of_f_and_g() {
    let proof = of_gallery("apery");
    for words in [
        "F(n, k) = binomial(n, k)^2*binomial(n + k, k)^2",
        "a(n) = sum(k=0..n, F(n, k))",
        "= G(n, k + 1) - G(n, k)",
        "The right side simplifies to 0.",
        "agree in 2 terms, at n = 0 and n = 1.",
    ] {
        assert!(proof.contains(words), "{words}: {proof}");
    }
    assert!(!proof.contains("binomial(n + 2, 0)"), "{proof}");
}

/// Each call of `letter` in a formula, replaced by its definition in n and k.
fn unfolded(formula: &str, letter: &str, definition: &str) -> String {
    let Some((before, rest)) = formula.split_once(&format!("{letter}(")) else {
        return formula.into();
    };
    let mut depth = 1;
    let closes = |character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        depth == 0
    };
    let (arguments, after) = rest.split_once(closes).unwrap();
    let (n, k) = arguments.split_once(", ").unwrap();
    let marked = definition.replace("binomial", "C").replace('n', "#");
    let value = marked
        .replace('k', &format!("({k})"))
        .replace('#', &format!("({n})"));
    format!("{before}({value}){}", unfolded(after, letter, definition))
}

#[test]
fn the_printed_identities_of_a_telescoping_step_are_true() {
    for name in ["apery", "half-row"] {
        let proof = of_gallery(name);
        let f = between(&proof, "F(n, k) =", "G(n, k)");
        let g = between(&proof, "G(n, k) =", "so that");
        let written_out = |formula: &str| unfolded(&unfolded(formula, "G", &g), "F", &f);
        let identity = written_out(&between(&proof, "shows that", "Summing"));
        let summed = between(&proof, "terms, gives", " for n >=");
        let boundary = written_out(summed.split_once(" = ").unwrap().1);
        let simplified = between(&proof, "simplifies to", ".\n");
        for claim in [
            format!("{identity} for k >= 1, n >= k + 2"),
            format!("{boundary} = {simplified} for n >= 2"),
        ] {
            assert_eq!(json(&["prove", &claim]).1["verdict"], "proved", "{claim}");
        }
    }
}

#[test]
fn terms_under_a_floor_are_added_up_in_each_residue_class() {
    let given = "a(n) = sum(k=0..floor(n/2), binomial(n, k))";
    let claim = "2*a(n) = 2^n + (1 + (-1)^n)/2*binomial(n, floor(n/2))";
    let proof = of_claim(given, claim, "text");
    let even = between(&proof, "Where n = 2*m, the right side simplifies to", ".");
    let odd = between(
        &proof,
        "Where n = 2*m + 1, the right side simplifies to",
        ".",
    );
    assert!(
        even != odd && !format!("{even}{odd}").contains("floor"),
        "{proof}"
    );
}

#[test]
fn each_kind_of_step_says_how_many_terms_it_compares() {
    for (name, words) in [
        ("cassini", "agree in 1 term, at n = 1."),
        ("clausen", "agree in 1 coefficient, at x^0."),
        ("binomial-5n-n", "agree in their first 11 coefficients"),
        (
            "late-exception",
            "holds in 198 terms, from n = 2 to n = 199.",
        ),
        (
            "involutions-integers",
            "integers in 2 terms, at n = 0 and n = 1.",
        ),
        (
            "segner",
            "defines a. By evaluation, the sides agree in 1 term",
        ),
    ] {
        let proof = of_gallery(name);
        assert!(proof.contains(words), "{words}: {proof}");
    }
}

#[test]
fn a_letter_that_is_taken_gets_a_subscript() {
    let given = "f(n) = sum(k=0..n, binomial(n, k)^2); d(n) = binomial(2n, n)";
    let proof = of_claim(given, "f(n) = d(n)", "text");
    assert!(
        proof.contains("F0(n, k) = ") && proof.contains("let d0(n) be"),
        "{proof}"
    );
}

#[test]
fn the_letters_in_the_checkers_words_are_typeset() {
    let proof = of_claim(
        "",
        "sum(k=0..n, C(n, k)*a^k*b^(n-k)) = (a + b)^n",
        "markdown",
    );
    assert!(proof.contains("all complex $a$, $b$ at which"), "{proof}");
}

#[test]
fn each_step_of_the_gallery_is_cited_or_defines() {
    for path in certificates_in("certificates") {
        let certificate = fs::read_to_string(&path).unwrap();
        let steps = Vec::from_iter(certificate.split("// Step ").skip(1));
        let ends_with_counterexample = certificate.contains("holds_from");
        let conclusions = if ends_with_counterexample { 2 } else { 1 };
        for (number, step) in (1..).zip(&steps[..steps.len() - conclusions]) {
            let is_cited = certificate.contains(&format!("\"step {number}\""));
            assert!(is_cited || step.contains("Define("), "{path:?}: {step}");
        }
    }
}

#[test]
fn segner_names_its_sum_once_and_restates_no_definition() {
    let certificate = fs::read_to_string("certificates/segner.ron").unwrap();
    assert_eq!(certificate.matches("Define(").count(), 2);
    assert!(!certificate.contains("Telescoping("));
    assert_eq!(certificate.matches("(n + 2)*r(n + 1) = 0").count(), 1);
}

#[test]
fn the_flagship_keeps_its_witness_its_recurrence_and_its_bound() {
    let certificate = fs::read_to_string("certificates/binomial-5n-n.ron").unwrap();
    for step in ["Resultant(", "Induction(", "OrderBound("] {
        assert!(certificate.contains(step), "{step}");
    }
}
