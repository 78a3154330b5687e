//! Arguments in, exit code out. No mathematics.

mod algebra;
mod audit;
mod explain;
mod export;
mod guess;
mod progress;
mod prove;
mod shared;
mod terms;
mod upgrade;
mod verify;
mod watchdog;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::input::text::printable;
use crate::threads;
use shared::{Exit, Failure, Shared, exit_code};

/// Guess equations for sequences and power series, prove them, and check the proofs.
#[derive(Parser)]
#[command(name = "holocert", version, arg_required_else_help = true)]
#[command(after_help = "Example:
  holocert prove --given 'a(n) = binomial(5*n, n)' --find algebraic -o proof.ron")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Subcommand)]
enum Command {
    /// Find an equation that fits some terms
    Guess(guess::Arguments),

    /// Prove or refute a claim for all n, or find an equation and prove it
    Prove(prove::Arguments),
    /// Run the checker on certificates
    Verify(verify::Arguments),
    /// Rewrite certificates in the newest format, with the same meaning
    Upgrade(upgrade::Arguments),
    /// Check a certificate and write it out as a numbered proof
    Explain(explain::Arguments),
    /// Check a certificate and write its proof for a proof assistant
    Export(export::Arguments),
    /// Print the first terms of a sequence, or one far term
    Terms(terms::Arguments),

    /// Decide every formula in claims files and OEIS entries
    Audit(audit::Arguments),

    /// Padé approximants, resultants, sparse roots, operators and other tools, with certificates
    Algebra(algebra::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  holocert completions bash > \
            ~/.local/share/bash-completion/completions/holocert")]
    Completions { shell: clap_complete::Shell },
}

fn dispatch(command: Command, shared: &Shared) -> Result<Exit, Failure> {
    match command {
        Command::Guess(arguments) => guess::run(&arguments, shared),

        Command::Prove(arguments) => prove::run(&arguments, shared),
        Command::Verify(arguments) => verify::run(&arguments, shared),
        Command::Upgrade(arguments) => upgrade::run(&arguments, shared),
        Command::Explain(arguments) => explain::run(&arguments, shared),
        Command::Export(arguments) => export::run(&arguments, shared),
        Command::Terms(arguments) => terms::run(&arguments, shared),

        Command::Audit(arguments) => audit::run(&arguments, shared),

        Command::Algebra(arguments) => algebra::run(arguments, shared),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "holocert", &mut script);
            std::io::stdout().write_all(&script)?;
            Ok(Exit::Success)
        }
    }
}

/// The command line. A mistake in it ends the program.
fn arguments(words: Vec<OsString>) -> Arguments {
    let words = guess::shield_minus_signs(algebra::shield_minus_signs(words.into_iter()));
    let words: Vec<OsString> = words.collect();
    Arguments::try_parse_from(&words).unwrap_or_else(|error| {
        // The message quotes the words, so it is made again from ones that are safe to show.
        let shown = words.iter().map(|word| printable(&word.to_string_lossy()));
        Arguments::try_parse_from(shown)
            .err()
            .unwrap_or(error)
            .exit()
    })
}

/// Runs the `holocert` program.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

/// The same for these words, of which the first is the program's name. Returns the exit code.
pub fn run(words: Vec<OsString>) -> u8 {
    let Arguments { command, shared } = arguments(words);
    // Without a handler an interrupt still ends the program; it only leaves a temporary file
    // behind.
    let _ = ctrlc::set_handler(|| crate::report::file::abandon_and_exit(130));
    let result = match threads::pool(shared.threads.map(usize::from)) {
        Ok(pool) => pool.install(|| dispatch(command, &shared)),
        Err(error) => Err(Failure::Input(format!("cannot start threads: {error}"))),
    };
    // Inside another program, nothing else would send a last line that has no end.
    exit_code(result.and_then(|exit| Ok(std::io::stdout().flush().map(|()| exit)?)))
}
