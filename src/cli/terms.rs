//! `holocert terms`.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared};
use crate::algebra::modular::field::Field;
use crate::checker::print::joined;
use crate::input::formula;
use crate::prove::Defined;
use crate::report::file;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("which").required(true))]
#[command(after_help = "Examples:
  holocert terms --given 'A(x) = 1 + x*A(x)^2' --count 20
  holocert terms --given 'A(x) = 1/sqrt(1 - 2x - 3x^2)' --index 1000000 --mod 1000003")]
pub struct Arguments {
    /// The definition of the sequence: of a, or else of the last one defined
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

fn prime(text: &str) -> Result<Field, String> {
    text.parse()
        .ok()
        .and_then(Field::new)
        .ok_or_else(|| "expected a prime below 2^62".into())
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let limits = shared.limits();
    let (given, _) = limits.run(|| formula::statement(&arguments.given.join("; "), None))?;
    let mut sequence = Defined::new(&given, limits)?;
    let (start, values) = spinning("computing", || match arguments.index {
        Some(index) => sequence
            .far_term(index, arguments.modulus)
            .map(|term| (index, vec![term])),
        None => sequence.first_terms(arguments.count.unwrap_or(0), arguments.modulus),
    })?;
    let given = joined(&given, "; ");
    let write = |out: &mut dyn Write| {
        values
            .iter()
            .zip(start..=i64::MAX)
            .try_for_each(|(value, n)| {
                if shared.json {
                    writeln!(
                        out,
                        "{}",
                        serde_json::json!({"given": given, "n": n, "value": value.to_string()})
                    )
                } else {
                    writeln!(out, "{n} {value}")
                }
            })?;
        out.flush()
    };
    match &arguments.output {
        Some(path) => file::write_with(path, write)?,
        None => write(&mut BufWriter::new(std::io::stdout()))?,
    }
    Ok(Exit::Success)
}
