//! The job of each command, from text to a reply, for a caller that is not the command line.
//!
//! The Python package is built on this. It is no part of the stable interface.

mod certificates;
mod results;
mod running;
mod statements;

use std::fmt;
use std::path::PathBuf;

use clap::ValueEnum;

pub use certificates::{check, explain, export};
pub use results::{in_base, tree, typeset};
pub use running::{Running, Settings};
pub use statements::{Guessing, audit, find, guess, prove, terms};

pub use crate::prove::Which;

use crate::checker::fault::{Cause, Fault};
use crate::input::text::{printable, printable_lines};
use crate::report::decision::describe;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;

/// One result, as a command would print it with and without `--json`.
pub struct Reply {
    pub json: String,
    pub text: String,
    pub certificate: Option<String>,
}

impl Reply {
    fn new(
        fields: &impl serde::Serialize,
        text: &str,
        certificate: Option<String>,
    ) -> Result<Reply, Failure> {
        Ok(Reply {
            json: serde_json::to_string(fields)
                .map_err(|error| Failure::Internal(error.to_string()))?,
            text: printable_lines(text),
            certificate,
        })
    }

    /// For a verdict that rests on no certificate.
    fn without_proof(verdict: Outcome, reason: String) -> Result<Reply, Failure> {
        let record = Record {
            verdict,
            ..Record::undecided(reason)
        };
        Reply::new(&record, &describe(&record, None, Syntax::Holocert), None)
    }
}

pub enum Source {
    Text(String),
    File(PathBuf),
}

#[derive(Debug)]
pub enum Failure {
    /// A mistake in the input, or an input past a limit.
    Input(String),
    /// The export does not cover a step.
    NotExported(String),
    OutOfTime,
    /// A panic, or a lack of threads.
    Internal(String),
}

impl Failure {
    /// For a search, a lack of time is an answer.
    pub fn as_undecided(self) -> Result<Reply, Failure> {
        self.answering(Outcome::Undecided)
    }

    /// So it is for a check.
    pub fn as_rejected(self) -> Result<Reply, Failure> {
        self.answering(Outcome::Rejected)
    }

    fn answering(self, verdict: Outcome) -> Result<Reply, Failure> {
        match self {
            Failure::OutOfTime => Reply::without_proof(verdict, self.to_string()),
            _ => Err(self),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Failure::Input(message) | Failure::NotExported(message) => {
                f.write_str(&printable_lines(message))
            }
            Failure::OutOfTime => f.write_str("the time limit was reached"),
            Failure::Internal(message) => {
                write!(f, "an internal error stopped holocert: {message}")
            }
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        match fault.cause {
            Cause::Timeout => Failure::OutOfTime,
            _ => Failure::Input(fault.message),
        }
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Input(message)
    }
}

/// The value of an option that is one of a few words.
fn choice<T: ValueEnum>(option: &str, word: &str) -> Result<T, Failure> {
    T::from_str(word, true).map_err(|_| {
        let values = T::value_variants().iter().filter_map(T::to_possible_value);
        let words = Vec::from_iter(values.map(|value| value.get_name().to_string()));
        let (word, words) = (printable(word), words.join(", "));
        Failure::Input(format!("{option} is {word:?}, and must be one of {words}"))
    })
}
