//! Tests of `prove`, `terms`, `verify` and `explain`, run as a user would run them.
#![cfg(feature = "prover")]

mod cases;
mod commands;
mod documentation;
mod evaluator;
mod explain;
mod formats;
mod givens;
mod letters;
mod mutants;
mod nested;
mod notation;
mod random;
mod several;
mod spellings;
mod timeouts;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn holocert(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_holocert"))
        .args(arguments)
        .current_dir(root())
        .output()
        .unwrap()
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The exit code and the one JSON object of a command.
fn json(arguments: &[&str]) -> (i32, Value) {
    let output = holocert(&[arguments, &["--json"]].concat());
    let value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| Value::String(text(&output.stderr)));
    (output.status.code().unwrap(), value)
}

/// Runs a shell line in a folder, with both programs on the path.
fn shell(line: &str, folder: &Path) -> Output {
    let programs = Path::new(env!("CARGO_BIN_EXE_holocert")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    Command::new("sh")
        .args(["-c", line])
        .env("PATH", path)
        .current_dir(folder)
        .output()
        .unwrap()
}

fn certificates_in(folder: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut files: Vec<_> = entries
        .filter(|path| path.extension().is_some_and(|ending| ending == "ron"))
        .collect();
    files.sort();
    files
}
