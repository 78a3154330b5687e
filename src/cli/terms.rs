//! `holocert terms`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared, prime};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::algebra::modular::field::Field;

use crate::checker::language::print::joined;
use crate::input::formula::{self, Statement};
use crate::prove::{Which, listed};
use crate::report::file;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("which").required(true))]
#[command(after_help = "Examples:
  holocert terms --given 'A(x) = 1 + x*A(x)^2' --count 20
  holocert terms --given 'A(x) = 1/sqrt(1 - 2x - 3x^2)' --index 1000000 --mod 1000003")]
pub struct Arguments {
    /// The definition of the sequence: of a, or else of the last one that no other uses
    #[arg(long, value_name = "TEXT", required = true, allow_hyphen_values = true)]
    given: Vec<String>,
    /// Print the first N terms as a b-file
    #[arg(long, value_name = "N", group = "which")]
    count: Option<usize>,
    /// Print the one term of index N
    #[arg(long, value_name = "N", group = "which", allow_negative_numbers = true)]
    index: Option<i64>,
    /// Reduce the terms modulo this prime, which is below 2^62
    #[arg(long = "mod", value_name = "P", value_parser = prime)]
    modulus: Option<Field>,
    /// Write the terms to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let limits = shared.limits();
    let watchdog = Watchdog::after(limits.deadline, Err(Failure::Input(TIME_IS_UP.into())))?;
    let Statement { given, reading, .. } =
        limits.run(|| formula::read(&arguments.given.join("; "), None))?;
    if let Some(reading) = reading.filter(|_| !shared.json) {
        // Standard output is the b-file alone.
        writeln!(io::stderr(), "read: {reading}")?;
    }
    let which = match arguments.index {
        Some(index) => Which::Index(index),
        None => Which::First(arguments.count.unwrap_or(0)),
    };
    let (start, values) = spinning("computing", || {
        listed(&given, which, arguments.modulus, limits)
    })?;
    let given = joined(&given, "; ");
    let write_terms = |out: &mut dyn Write| {
        for (value, n) in values.iter().zip(start..=i64::MAX) {
            if shared.json {
                let line = serde_json::json!({"given": given, "n": n, "value": value.to_string()});
                writeln!(out, "{line}")?;
            } else {
                writeln!(out, "{n} {value}")?;
            }
        }
        Ok(())
    };
    let path = arguments.output.as_deref();
    if watchdog.is_armed() {
        // Writing huge numbers in decimal takes long, and must be over before any is seen.
        let mut text = vec![];
        write_terms(&mut text)?;
        deliver(path, &watchdog, |out| out.write_all(&text))?;
    } else {
        deliver(path, &watchdog, write_terms)?;
    }
    Ok(Exit::Success)
}

/// Lets `fill` write to the file, or else to standard output.
fn deliver(
    path: Option<&Path>,
    watchdog: &Watchdog,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    if let Some(path) = path {
        return file::write_announced(path, fill, || watchdog.disarm());
    }
    watchdog.disarm();
    let mut out = BufWriter::new(io::stdout());
    fill(&mut out)?;
    out.flush()
}
