//! What a file says, without Coq.

use holocert::ExportError;

use super::{BEYOND_THE_GALLERY, NOT_COVERED, certificate, covered, decided, export};

/// The theorem, with its comments left out and single spaces.
fn theorem(file: &str) -> String {
    let (_, theorem) = file.split_once("\nTheorem claim :").unwrap();
    let (theorem, _) = theorem.split_once("\nProof.").unwrap();
    let lines = theorem
        .lines()
        .filter(|line| !line.trim_start().starts_with("(*"));
    Vec::from_iter(lines.flat_map(str::split_whitespace)).join(" ")
}

fn theorem_of(given: &str, claim: &str) -> String {
    theorem(&export(&decided(given, claim)).unwrap())
}

#[test]
fn a_covered_certificate_gives_a_file_that_assumes_nothing() {
    let beyond = BEYOND_THE_GALLERY.map(|(given, claim)| decided(given, claim));
    for certificate in covered().iter().map(|name| certificate(name)).chain(beyond) {
        let file = export(&certificate).unwrap_or_else(|error| panic!("{error} in {certificate}"));
        let words: Vec<&str> = file.split(|c: char| !c.is_alphanumeric()).collect();
        for forbidden in [
            "Axiom",
            "Admitted",
            "admit",
            "Parameter",
            "Conjecture",
            "Unset",
            "Holocert",
        ] {
            assert!(!words.contains(&forbidden), "{forbidden} for {certificate}");
        }
        assert!(file.ends_with("Print Assumptions claim.\n"));
        assert_eq!(file, export(&certificate).unwrap());
    }
}

#[test]
fn a_refusal_names_what_is_not_covered() {
    for (name, place) in NOT_COVERED {
        match export(&certificate(name)) {
            Err(ExportError::NotCovered { reason, .. }) => {
                assert!(reason.contains(place), "{reason}")
            }
            other => panic!("{name}: {:?}", other.map(|file| file.len())),
        }
    }
}

#[test]
fn a_certificate_that_the_checker_rejects_is_not_exported() {
    let wrong = certificate("cassini").replace("a(1) = 1", "a(1) = 2");
    assert!(matches!(export(&wrong), Err(ExportError::Rejected(_))));
}

#[test]
fn a_recurrence_has_a_solution_and_no_other() {
    let file = export(&certificate("cassini")).unwrap();
    assert!(file.contains("(forall n : Z, (2 <= n)%Z -> a n = a (n - 1)%Z + a (n - 2)%Z) /\\\n  (a 0%Z = 0) /\\\n  (a 1%Z = 1)."));
    assert_eq!(
        theorem(&file),
        "exists (a : Z -> Qc), (given a) /\\ \
         (forall other_a, given other_a -> (forall n : Z, (0 <= n)%Z -> other_a n = a n)) /\\ \
         (forall n : Z, (1 <= n)%Z -> a (n + 1)%Z * a (n - 1)%Z - (a n) ^ 2 = (-1) ^ n) /\\ \
         (forall n : Z, (2 <= n)%Z -> (0 <= n)%Z /\\ (0 <= n - 1)%Z /\\ (0 <= n - 2)%Z) /\\ \
         (forall n : Z, (1 <= n)%Z -> (0 <= n + 1)%Z /\\ (0 <= n - 1)%Z /\\ (0 <= n)%Z)."
    );
}

#[test]
fn the_theorem_says_that_no_divisor_is_zero() {
    assert_eq!(
        theorem_of("", "sum(k=1..n, 1/(k*(k + 1))) = n/(n + 1)"),
        "(forall n : Z, (0 <= n)%Z -> sum 1 n (fun k => 1 / (k * (k + 1))) = n / (n + 1)) /\\ \
         (forall n : Z, (0 <= n)%Z -> (forall k : Z, (1 <= k <= n)%Z -> k * (k + 1) <> 0) /\\ n + 1 <> 0)."
    );
    assert!(
        theorem(&export(&certificate("catalan-radical")).unwrap())
            .contains("(divides (2 * x) (1 - sqrt (1 - 4 * x)))")
    );
}

#[test]
fn a_parameter_is_restricted_only_by_the_divisors_of_the_claim() {
    assert_eq!(
        theorem_of(
            "",
            "binomial(r - 1, n) = (r - n)/r*binomial(r, n) for n >= 0, all r"
        ),
        "(forall r : Qc, forall n : Z, (0 <= n)%Z -> r <> 0 -> binomial (r - 1) n = (r - n) / r * binomial r n) /\\ \
         (exists r : Qc, forall n : Z, (0 <= n)%Z -> r <> 0)."
    );
}

#[test]
fn a_refutation_states_the_point_and_both_sides() {
    let theorem = theorem(&export(&certificate("circle-regions")).unwrap());
    assert!(theorem.starts_with(
        "(~ (forall n : Z, (1 <= n)%Z -> a n = 2 ^ (n - 1))) /\\ (let n := 6%Z in (1 <= n)%Z /\\ a n = 31 /\\ 2 ^ (n - 1) = 32)"
    ));
}

#[test]
fn a_users_text_is_never_code() {
    let (given, claim) = BEYOND_THE_GALLERY[0];
    let plain = decided(given, claim);
    let file = export(&format!("// *) Axiom lie : False. (*\n{plain}")).unwrap();
    assert_eq!(file, export(&plain).unwrap());
    assert!(
        theorem(&file)
            .contains("sum 0 n (fun fun_ => binomial n fun_ * end_ ^ fun_ * lia_ ^ (n - fun_))")
    );
}

#[test]
fn a_file_has_only_the_lemmas_that_it_needs() {
    let has = |name: &str, text: &str| export(&certificate(name)).unwrap().contains(text);
    assert!(has("apery", "Theorem telescoping") && !has("apery", "Definition series"));
    assert!(has("binomial-5n-n", "Definition series"));
    assert!(!has("cassini", "Definition binomial"));
}

#[test]
fn every_old_certificate_is_exported_or_refused() {
    let mut exported = 0;
    for folder in ["version-1", "version-1-edges", "version-2"] {
        for entry in std::fs::read_dir(super::root().join("tests/cases").join(folder)).unwrap() {
            let path = entry.unwrap().path();
            if path.extension().is_some_and(|ending| ending == "ron") {
                let result = export(&std::fs::read_to_string(&path).unwrap());
                assert!(
                    !matches!(result, Err(ExportError::Rejected(_))),
                    "{}",
                    path.display()
                );
                exported += usize::from(result.is_ok());
            }
        }
    }
    assert!(exported > 0);
}
