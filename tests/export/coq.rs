//! Coq's own answer. Run these with `cargo test --test export -- --ignored`.

use std::fs;
use std::process::Command;

use rayon::prelude::*;

use super::{BEYOND_THE_GALLERY, certificate, covered, decided, export};

/// Coq's error, if it refuses the file.
fn coqc(file: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("proof.v"), file).unwrap();
    let output = Command::new("coqc")
        .arg("proof.v")
        .current_dir(folder.path())
        .output()
        .expect("coqc must be installed");
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into_owned());
    }
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "Closed under the global context\n"
    );
    Ok(())
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_the_gallery() {
    covered().par_iter().for_each(|name| {
        assert_eq!(coqc(&export(&certificate(name)).unwrap()), Ok(()), "{name}");
    });
}

#[test]
#[ignore = "needs Coq"]
fn coq_accepts_what_the_gallery_lacks() {
    BEYOND_THE_GALLERY.par_iter().for_each(|(given, claim)| {
        assert_eq!(
            coqc(&export(&decided(given, claim)).unwrap()),
            Ok(()),
            "{claim}"
        );
    });
}

#[test]
#[ignore = "needs Coq"]
fn coq_refuses_a_theorem_with_a_number_changed() {
    /// Where a number is changed.
    enum Place {
        Theorem,
        /// In every lemma too, so that only the mathematics can object.
        Everywhere,
    }
    let changes = [
        ("cassini", "(a n) ^ 2", "(a n) ^ 3", Place::Theorem),
        ("cassini", "(a 1%Z = 1)", "(a 1%Z = 2)", Place::Everywhere),
        ("apery", "34 * n ^ 3", "35 * n ^ 3", Place::Everywhere),
        (
            "binomial-5n-n",
            "binomial (5 * n) n",
            "binomial (6 * n) n",
            Place::Everywhere,
        ),
        ("circle-regions", "a n = 31", "a n = 32", Place::Everywhere),
    ];
    changes.par_iter().for_each(|(name, old, new, place)| {
        let file = export(&certificate(name)).unwrap();
        let start = match place {
            Place::Theorem => file.find("\nTheorem claim").unwrap(),
            Place::Everywhere => 0,
        };
        let changed = file[..start].to_string() + &file[start..].replace(old, new);
        assert_ne!(changed, file, "{old}");
        let error = coqc(&changed).expect_err(new);
        assert!(!error.contains("Syntax error"), "{error}");
    });
}
