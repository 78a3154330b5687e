//! `holocert algebra` as users run it, and the library beneath it against plain methods.
#![cfg(feature = "prover")]

mod cases;
mod library;
mod usage;
mod value;

use std::path::Path;
use std::process::{Command, Output};

/// Splits at spaces outside quotes, as a shell does.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in line.chars() {
        match (quote, c) {
            (None, ' ') => words.push(String::new()),
            (None, '\'' | '"') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            _ => words.last_mut().unwrap().push(c),
        }
    }
    words
}

fn run(folder: &Path, line: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_holocert"))
        .current_dir(folder)
        .arg("algebra")
        .args(words(line))
        .output()
        .unwrap()
}

fn json(output: &Output) -> serde_json::Value {
    serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
}
