//! `holocert audit`, run as a program on files written for these tests. Their verdicts are
//! model-labelled.
#![cfg(feature = "prover")]

mod cited;
mod claims;
mod entries;
mod files;
mod misreadings;
mod reports;
mod tables;
mod words;

use std::fs;
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

struct Run {
    code: i32,
    out: String,
    errors: String,
}

impl Run {
    fn records(&self) -> Vec<Value> {
        self.out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    /// Each record as `proved`, `proved from 2` or `refuted at 3`.
    fn verdicts(&self) -> Vec<String> {
        let verdict = |record: &Value| {
            let word = record["verdict"].as_str().unwrap();
            match (
                record["counterexample"]["n"].as_i64(),
                record["holds_from"].as_i64(),
            ) {
                (Some(index), _) => format!("{word} at {index}"),
                (None, Some(index)) => format!("{word} from {index}"),
                (None, None) => word.to_string(),
            }
        };
        self.records().iter().map(verdict).collect()
    }
}

/// A temporary folder to run the program in.
struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(TempDir::new().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn run(&self, program: &str, arguments: &str) -> Run {
        let output = Command::new(program)
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            errors: text(output.stderr),
        }
    }

    fn audit(&self, arguments: &str) -> Run {
        self.run(
            env!("CARGO_BIN_EXE_holocert"),
            &format!("audit {arguments}"),
        )
    }
}

/// An entry in the internal format. Its name is on line 3, and its formulas start on line 4.
fn entry(number: u32, offset: i64, terms: &str, name: &str, formulas: &[&str]) -> String {
    let formulas = String::from_iter(
        formulas
            .iter()
            .map(|formula| format!("%F A{number} {formula}\n")),
    );
    format!(
        "%I A{number}\n%S A{number} {terms}\n%N A{number} {name}\n{formulas}%O A{number} \
         {offset},1\n"
    )
}

/// 3^n - 2^n from n = 0.
const GAPS: &str = "0,1,5,19,65,211,665,2059,6305,19171,58025,175099,527345,1586131,4766585";
