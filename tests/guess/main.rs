//! `holocert guess`, as a user runs it.
#![cfg(feature = "prover")]

mod cases;
mod closed;
mod evidence;
mod flags;
mod planted;

use std::fmt::Display;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

fn command(input: &str, flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_holocert"));
    command
        .args(["guess", input])
        .args(flags.split_whitespace());
    command
}

/// Gives the terms on standard input.
fn piped(mut command: Command, terms: &str) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A program that rejects its flags does not read its input, and then its output says so.
    let _ = child.stdin.take().unwrap().write_all(terms.as_bytes());
    child.wait_with_output().unwrap()
}

fn parsed(output: &Output) -> Value {
    let answer: Value =
        serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"));
    assert_eq!(
        output.status.code(),
        Some(if answer["verdict"] == "undecided" {
            3
        } else {
            0
        }),
        "{answer}"
    );
    answer
}

fn guess(terms: &str, flags: &str) -> Value {
    parsed(&piped(command("-", &format!("{flags} --json")), terms))
}

/// Guesses with a certificate, which the checker must accept with the same verdict if there is an
/// equation.
fn certified(terms: &str, flags: &str) -> Value {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut command) = (folder.path().join("guess.ron"), command("-", flags));
    command.arg("--json").arg("-o").arg(&path);
    let answer = parsed(&piped(command, terms));
    if answer["verdict"] == "undecided" {
        assert!(!path.exists());
    } else {
        let theorem =
            holocert::checker::check(&std::fs::read_to_string(path).unwrap(), Default::default())
                .unwrap();
        assert_eq!(
            (&answer["verdict"], &answer["claim"]),
            (
                &theorem.verdict().to_string().into(),
                &theorem.claim().into()
            )
        );
    }
    answer
}

fn list(terms: &[impl Display]) -> String {
    terms
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join(",")
}

/// The predicted terms, or `none`.
fn next(answer: &Value) -> String {
    answer["next"].as_array().map_or("none".into(), |next| {
        list(&next.iter().filter_map(Value::as_str).collect::<Vec<_>>())
    })
}

fn reason(answer: &Value) -> &str {
    answer["reason"]
        .as_str()
        .unwrap_or_else(|| panic!("{answer}"))
}

/// A multiplicative generator, of which only the high bits are used.
struct Random(u128);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = (self.0 | 1).wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645);
        (self.0 >> 64) as u64 % bound
    }

    /// From -9 to 9, and not zero.
    fn digit(&mut self) -> i64 {
        (1 + self.below(9) as i64) * (1 - 2 * self.below(2) as i64)
    }
}
