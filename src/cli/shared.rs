//! The flags, exit codes and output that every command shares.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::algebra::modular::field::Field;
use crate::checker::Limits;
use crate::checker::fault::Fault;
use crate::input::text::printable_lines;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// Print one JSON object a line
    #[arg(long, global = true)]
    pub json: bool,
    /// Give up after this long (for audit: on each claim). A search is then undecided, and a
    /// certificate that is not fully checked is rejected
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Threads to use [default: every core]
    #[arg(long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Multiply the limits on size and work by this factor
    #[arg(long, global = true, value_name = "FACTOR", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=65536))]
    pub scale_limits: u32,
}

fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds <= 1e9);
    seconds
        .map(Duration::from_secs_f64)
        .ok_or_else(|| "expected a positive number of seconds".into())
}

/// Reads the value of `--mod`.
pub fn prime(text: &str) -> Result<Field, String> {
    let Ok(number) = text.trim().parse() else {
        return Err("expected a prime below 2^62, in digits".into());
    };
    Field::new(number).ok_or_else(|| format!("{number} is not a prime below 2^62"))
}

impl Shared {
    /// The limits for a job that starts now.
    pub fn limits(&self) -> Limits {
        let mut limits = Limits::scaled(self.scale_limits);
        limits.deadline = self.timeout.map(|timeout| Instant::now() + timeout);
        limits
    }

    /// The value as JSON under `--json`, and otherwise the text.
    pub fn reply(
        &self,
        value: &impl serde::Serialize,
        text: impl FnOnce() -> String,
        exit: Exit,
    ) -> Result<Reply, Failure> {
        let text = if self.json {
            serde_json::to_string(value).map_err(io::Error::from)?
        } else {
            printable_lines(&text())
        };
        Ok(Reply { text, exit })
    }
}

/// A whole answer, ready to print, and its exit code.
pub struct Reply {
    text: String,
    exit: Exit,
}

impl Reply {
    pub fn print(self) -> Result<Exit, Failure> {
        say(self.text)?;
        Ok(self.exit)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Success = 0,
    /// Something is refuted, rejected or against its `expect:` line.
    Negative = 1,
    /// Nothing is refuted, and something is left open.
    Open = 3,
}

#[derive(Debug)]
pub enum Failure {
    /// Bad usage or input, or a file that cannot be written: exit code 2.
    Input(String),
    /// The reader of standard output has gone, which needs no message.
    ClosedPipe,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        if error.kind() == io::ErrorKind::BrokenPipe {
            Failure::ClosedPipe
        } else {
            Failure::Input(error.to_string())
        }
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Input(fault.message)
    }
}

impl From<crate::input::formula::Error> for Failure {
    fn from(error: crate::input::formula::Error) -> Failure {
        Failure::Input(error.to_string())
    }
}

impl From<String> for Failure {
    fn from(message: String) -> Failure {
        Failure::Input(message)
    }
}

/// The exit code of a command. A failure is reported on the way.
pub fn exit_code(result: Result<Exit, Failure>) -> u8 {
    match result {
        Ok(exit) => exit as u8,
        Err(Failure::ClosedPipe) => 141,
        Err(Failure::Input(message)) => {
            // If standard error is gone too, the exit code is all that is left to say.
            let _ = writeln!(io::stderr(), "error: {}", printable_lines(&message));
            2
        }
    }
}

/// Prints a line. Unlike `println!`, it does not panic on a closed pipe or a full disk.
pub fn say(line: impl std::fmt::Display) -> io::Result<()> {
    writeln!(io::stdout(), "{line}")
}

pub fn say_json(value: &impl serde::Serialize) -> io::Result<()> {
    say(serde_json::to_string(value)?)
}
