//! `--timeout` ends a command that cannot stop by itself, with one answer and no file.
//!
//! Without it, each job here would take minutes or never end.

use std::fs;
use std::path::Path;

use super::{shell, text};

const HUGE: &str = "--scale-limits 60000";

/// The exit code, standard output and standard error of a command that runs out of time. Its folder
/// holds `pipe`, which nobody ever opens from the other end.
fn timed_out(command: &str) -> (i32, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let line = format!("mkfifo pipe && holocert {command} --timeout 0.2");
    let output = shell(&line, folder.path());
    assert_eq!(files_in(folder.path()), ["pipe"], "{command}");
    (
        output.status.code().unwrap(),
        text(&output.stdout),
        text(&output.stderr),
    )
}

fn files_in(folder: &Path) -> Vec<std::ffi::OsString> {
    let entries = fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().file_name()).collect()
}

fn printed(code: i32, answer: &str) -> (i32, String, String) {
    (code, answer.into(), String::new())
}

#[test]
fn input_that_never_comes() {
    let undecided = printed(3, "undecided: the time limit was reached\n");
    assert_eq!(timed_out("guess pipe -o out.ron"), undecided);
    assert_eq!(timed_out("algebra gcd pipe x -o out.ron"), undecided);
    assert_eq!(
        timed_out("explain pipe -o out.txt"),
        printed(1, "pipe: rejected\n  the time limit was reached\n")
    );
}

#[test]
fn a_file_that_never_opens() {
    let undecided = printed(3, "undecided: the time limit was reached\n");
    assert_eq!(timed_out("guess 1,2,4,8,16,32,64,128 -o pipe"), undecided);
    assert_eq!(timed_out("algebra gcd x x -o pipe"), undecided);
    assert_eq!(
        timed_out("terms --given 'a(n) = n' --count 3 -o pipe"),
        (
            2,
            String::new(),
            "error: the time limit was reached\n".into()
        )
    );
    assert_eq!(
        timed_out("prove --given 'a(n) = 2^n' 'a(n + 1) = 2*a(n)' -o pipe"),
        printed(
            3,
            "undecided\n  given: a(n) = 2^n\n  claim: a(n + 1) = 2*a(n)\n  reason: the time \
             limit was reached\n"
        )
    );
}

#[test]
fn a_huge_power_in_a_claim() {
    let (code, answer, _) = timed_out(&format!(
        "prove '3^(n + 2000000000) = n' {HUGE} --json -o out.ron"
    ));
    let answer: serde_json::Value = serde_json::from_str(&answer).unwrap();
    assert_eq!(code, 3);
    assert_eq!(answer["verdict"], "undecided");
    assert_eq!(answer["reason"], "the time limit was reached");
}

#[test]
fn terms_that_are_quick_to_compute_and_slow_to_print() {
    for output in ["", "-o out.txt"] {
        let command = format!("terms --given 'a(n) = 2^(n + 4000000)' --count 300 {HUGE} {output}");
        let (code, terms, error) = timed_out(&command);
        assert_eq!((code, terms.as_str(), error.lines().count()), (2, "", 1));
        assert!(error.ends_with("the time limit was reached\n"), "{error}");
    }
}

#[test]
fn a_distant_timeout_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| shell(line, folder.path());
    for command in [
        "holocert terms --given 'a(n) = n!' --count 30",
        "holocert prove --given 'a(n) = n!' --find recurrence -o out.ron",
        "holocert explain out.ron",
    ] {
        let plain = run(command);
        assert!(plain.status.success(), "{command}");
        assert_eq!(run(&format!("{command} --timeout 100000")), plain);
    }
}
