//! `holocert algebra`.

mod subcommands;

use std::ffi::OsString;
use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Reply, Shared, prime};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::algebra::modular::field::Field;
use crate::checker::Limits;
use crate::report::record::Outcome;
use crate::report::syntax::Syntax;
use crate::report::tool::Report;
use crate::tools::{self, Evidence, Wanted};

#[derive(clap::Args)]
#[command(
    after_help = "An argument is an expression, a list of terms, or a file that holds either \
(`-` is standard input).

Example:
  holocert algebra pade 'exp(x)' --type 3,3 -o pade.ron"
)]
pub struct Arguments {
    #[command(subcommand)]
    tool: subcommands::Tool,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every tool")]
struct Options {
    /// Work modulo this prime, below 2^62
    #[arg(long = "mod", global = true, value_name = "P", value_parser = prime)]
    prime: Option<Field>,
    /// Have the checker multiply the answer out, and write the certificate here
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the answer for another system
    #[arg(long, global = true, value_enum, default_value_t)]
    syntax: Syntax,
}

/// Puts a space before each argument of a tool that starts with a minus sign, like `-x^2+1`, so
/// that it is no flag. Clap can allow such values itself, but then takes the flags after a list of
/// series for more series.
pub fn shield_minus_signs(
    arguments: impl Iterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    arguments.scan(false, |within, argument| {
        let is_negative =
            matches!(argument.as_encoded_bytes(), [b'-', next, ..] if !b"-ho".contains(next));
        *within |= argument == "algebra";
        Some(if *within && is_negative {
            [" ".as_ref(), argument.as_os_str()].into_iter().collect()
        } else {
            argument
        })
    })
}

pub fn run(Arguments { tool, options }: Arguments, shared: &Shared) -> Result<Exit, Failure> {
    // Most tools have no point at which to stop, so only the watchdog knows the deadline.
    let timed_out = reply(&Report::undecided(TIME_IS_UP), shared);
    let watchdog = Watchdog::at(shared.limits().deadline, timed_out)?;
    let limits = Limits::scaled(shared.scale_limits);
    let wanted = match options.output {
        Some(_) => Wanted::Certificate,
        None => Wanted::Answer,
    };
    let outcome = spinning("computing", || {
        tools::run(|reader| tool.run(reader), options.prime, wanted, limits)
    })?;
    let solution = match outcome {
        tools::Outcome::Solved(solution) => solution,
        tools::Outcome::Undecided(reason) => {
            return watchdog.print(reply(&Report::undecided(&reason), shared)?);
        }
    };
    let mut report = Report::new(&solution, options.syntax)?;
    if let (Some(path), Evidence::Certified { certificate, .. }) =
        (&options.output, &solution.evidence)
    {
        if let Err(error) = watchdog.write(path, certificate) {
            // A file that cannot be written does not cost the user the answer.
            watchdog.print(reply(&report, shared)?)?;
            return Err(error.into());
        }
        report.record.certificate = Some(path.display().to_string());
    }
    watchdog.print(reply(&report, shared)?)
}

fn reply(report: &Report, shared: &Shared) -> Result<Reply, Failure> {
    let exit = match report.record.verdict {
        Outcome::Undecided => Exit::Open,
        _ => Exit::Success,
    };
    shared.reply(report, || report.text(), exit)
}
