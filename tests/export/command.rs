//! `holocert export`, run as a user would run it.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

use super::{certificate, export};

pub fn holocert(folder: &Path, arguments: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_holocert"));
    command
        .args(arguments)
        .current_dir(folder)
        .output()
        .unwrap()
}

/// Exports a text from the file `proof.ron` of a new folder.
fn run(text: &str, arguments: &[&str]) -> (TempDir, Output) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("proof.ron"), text).unwrap();
    let output = holocert(
        folder.path(),
        &[&["export", "proof.ron"], arguments].concat(),
    );
    (folder, output)
}

#[test]
fn the_file_and_the_output_are_what_the_library_returns() {
    let text = certificate("cassini");
    let (folder, output) = run(&text, &["--to", "coq", "-o", "proof.v"]);
    assert!(output.status.success() && output.stdout.is_empty() && output.stderr.is_empty());
    assert_eq!(
        fs::read_to_string(folder.path().join("proof.v")).unwrap(),
        export(&text).unwrap()
    );
    assert_eq!(
        run(&text, &["--to", "coq"]).1.stdout,
        export(&text).unwrap().as_bytes()
    );

    let record: Value = serde_json::from_slice(&run(&text, &["--json"]).1.stdout).unwrap();
    assert_eq!(
        (&record["verdict"], &record["exported"]),
        (&"proved".into(), &true.into())
    );
    assert_eq!(record["proof"], export(&text).unwrap());
}

#[test]
fn each_failure_has_its_exit_code_and_writes_no_file() {
    let wrong = certificate("cassini").replace("a(1) = 1", "a(1) = 2");
    for (text, to, code, message) in [
        (
            certificate("binet"),
            "coq",
            3,
            "not exported: step 1 (Induction)",
        ),
        (wrong, "coq", 1, "rejected"),
        (certificate("cassini"), "lean", 2, "possible values: coq"),
    ] {
        let (folder, output) = run(&text, &["--to", to, "-o", "proof.v"]);
        assert_eq!(output.status.code(), Some(code));
        assert!(
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).contains(message)
        );
        assert!(!folder.path().join("proof.v").exists());
    }
}

#[test]
fn the_certificate_is_not_overwritten() {
    let (folder, output) = run(&certificate("cassini"), &["-o", "proof.ron"]);
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(
        fs::read_to_string(folder.path().join("proof.ron")).unwrap(),
        certificate("cassini")
    );
}

#[test]
fn a_name_that_coq_refuses_gets_a_warning() {
    let (_, output) = run(&certificate("cassini"), &["-o", "my-proof.v"]);
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("coqc refuses the name"));
}
