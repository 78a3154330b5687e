//! `holocert algebra`: reads a tool's arguments, prints its answer, and has the checker multiply it out.

mod approximation;
mod argument;
mod elimination;
mod formula;
mod linear;
mod operator;
mod sparse;
mod tools;
mod write;

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};

use serde::Serialize;

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared, say, say_json};
use crate::algebra::{Dense, Domain, Error};
use crate::checker::certificate::{Certificate, Step};
use crate::checker::fault::{Cause, Fault, brief};
use crate::checker::{self, Limits, Verdict, parse};
use crate::report::file;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;
use crate::write::certificate;
use argument::Reader;

#[derive(clap::Args)]
#[command(
    after_help = "An argument is an expression, a list of terms, or a file that holds either (`-` is standard input).

Example:
  holocert algebra pade 'exp(x)' --type 3,3 -o pade.ron"
)]
pub struct Arguments {
    #[command(subcommand)]
    tool: tools::Tool,
    #[command(flatten)]
    options: Options,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Options of every tool")]
struct Options {
    /// Work modulo this prime, below 2^62
    #[arg(long = "mod", global = true, value_name = "P")]
    prime: Option<u64>,
    /// Have the checker multiply the answer out, and write the certificate here
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the answer for another system
    #[arg(long, global = true, value_enum, default_value_t)]
    syntax: Syntax,
}

/// What a tool found.
struct Answer {
    /// Expressions in the strict language, each with a name if the order alone would not say what it is.
    result: Vec<(&'static str, String)>,
    /// The exponent of a root.
    power: Option<u64>,
    /// Called only for a certificate, since the witnesses can cost more than the answer.
    statement: Box<dyn FnOnce() -> Result<Statement, Error>>,
}

impl Answer {
    fn new(
        result: impl IntoIterator<Item = String>,
        statement: impl FnOnce() -> Result<Statement, Error> + 'static,
    ) -> Answer {
        Answer {
            result: result.into_iter().map(|text| ("", text)).collect(),
            power: None,
            statement: Box::new(statement),
        }
    }

    fn named(mut self, names: &[&'static str]) -> Answer {
        self.result
            .iter_mut()
            .zip(names)
            .for_each(|(item, name)| item.0 = name);
        self
    }
}

/// What the checker's identity rule is asked to confirm.
#[derive(Default)]
struct Statement {
    given: Vec<String>,
    claim: String,
    /// The claim is modulo this power of x.
    order: Option<u64>,
}

impl Statement {
    fn claiming(claim: impl Into<String>) -> Statement {
        Statement {
            claim: claim.into(),
            ..Statement::default()
        }
    }

    fn with(mut self, name: impl std::fmt::Display, value: impl std::fmt::Display) -> Statement {
        self.given.push(format!("{name} = {value}"));
        self
    }

    fn with_polynomials(self, named: &[(&str, Dense)]) -> Statement {
        named.iter().fold(self, |statement, (name, value)| {
            statement.with(name, write::dense(value, "x"))
        })
    }

    fn with_tables(self, named: &[(&str, &Vec<Dense>)], inner: &str, outer: &str) -> Statement {
        named.iter().fold(self, |statement, (name, table)| {
            statement.with(name, write::collected(table, inner, outer))
        })
    }

    fn modulo_power(self, order: u64) -> Statement {
        Statement {
            order: Some(order),
            ..self
        }
    }

    fn certificate(self, prime: Option<u64>) -> String {
        let moduli: Vec<String> = prime
            .map(|p| p.to_string())
            .into_iter()
            .chain(self.order.map(|n| format!("x^{n}")))
            .collect();
        let claim = if moduli.is_empty() {
            self.claim
        } else {
            format!("{} mod {}", self.claim, moduli.join(", "))
        };
        let (given, proof) = (self.given.join("; "), vec![Step::Identity]);
        certificate::text(&Certificate {
            version: 1,
            given,
            claim,
            verdict: Verdict::Proved,
            holds_from: None,
            proof,
        })
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        if fault.cause == Cause::Limit {
            Error::Limit(fault.message)
        } else {
            Error::Invalid(fault.message)
        }
    }
}

#[derive(Default, Serialize)]
struct Report {
    #[serde(flatten)]
    record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    result: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    power: Option<u64>,
    #[serde(skip)]
    names: Vec<&'static str>,
}

fn undecided(reason: impl ToString) -> Record {
    Record {
        verdict: Outcome::Undecided,
        reason: Some(reason.to_string()),
        ..Record::default()
    }
}

/// Puts a space before each argument of a tool that starts with a minus sign, like `-x^2+1`, so that it is no flag.
/// Clap can allow such values itself, but then takes the flags after a list of series for more series.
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
    let (mut report, certificate) = in_time(shared, || {
        spinning("computing", || {
            compute(tool, &options, Limits::scaled(shared.scale_limits))
        })
    })?;
    // A file that cannot be written does not cost the user the answer.
    let written = options
        .output
        .zip(certificate)
        .map(|(path, text)| file::write(&path, &text).map(|()| path));
    report.record.certificate = written
        .as_ref()
        .and_then(|path| Some(path.as_ref().ok()?.display().to_string()));
    print(&report, shared.json)?;
    written.transpose()?;
    Ok(if report.record.verdict == Outcome::Undecided {
        Exit::Open
    } else {
        Exit::Success
    })
}

/// Runs a job that prints nothing. Most tools have no point at which to stop, so a timeout ends the process.
fn in_time<T>(shared: &Shared, job: impl FnOnce() -> T) -> T {
    let Some(timeout) = shared.timeout else {
        return job();
    };
    std::thread::scope(|scope| {
        let (running, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            if finished.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                // If the reader has gone, the exit code says it all.
                let _ = print(
                    &Report {
                        record: undecided("the time limit was reached"),
                        ..Report::default()
                    },
                    shared.json,
                );
                file::abandon_and_exit(Exit::Open as i32);
            }
        });
        let result = job();
        drop(running);
        result
    })
}

/// The report, and the text of the certificate if one is wanted and the checker accepts it.
fn compute(
    tool: tools::Tool,
    options: &Options,
    limits: Limits,
) -> Result<(Report, Option<String>), Failure> {
    let domain = options
        .prime
        .map_or(Ok(Domain::rationals()), Domain::modulo)
        .map_err(|error| format!("--mod: {error}"))?;
    let Answer {
        result,
        power,
        statement,
    } = match tool.run(&Reader::new(domain.scale_limits(limits.scale), limits)) {
        Ok(answer) => answer,
        Err(Error::Invalid(message)) => return Err(message.into()),
        Err(reason) => {
            return Ok((
                Report {
                    record: undecided(reason),
                    ..Report::default()
                },
                None,
            ));
        }
    };
    let (names, result): (Vec<_>, Vec<_>) = result.into_iter().unzip();
    let translate = |text: String| match options.syntax {
        Syntax::Holocert => Ok(text),
        syntax => Limits::scaled(u32::MAX)
            .run(|| parse::expression(&text))
            .map(|expr| syntax.expr(&expr)),
    };
    let result = Some(
        result
            .into_iter()
            .map(translate)
            .collect::<Result<_, _>>()?,
    );
    let certify = || {
        let text = statement()
            .map_err(|error| format!("there is no certificate: {error}"))?
            .certificate(options.prime);
        let theorem = checker::check(&text, limits)
            .map_err(|why| format!("the checker did not accept the certificate: {why}"))?;
        Ok::<_, String>((Record::from(&theorem), Some(text)))
    };
    let (record, certificate) = match options.output {
        Some(_) => certify().unwrap_or_else(|reason| (undecided(reason), None)),
        None => (
            Record {
                verdict: Outcome::Consistent,
                ..Record::default()
            },
            None,
        ),
    };
    Ok((
        Report {
            record,
            result,
            power,
            names,
        },
        certificate,
    ))
}

fn print(report: &Report, json: bool) -> std::io::Result<()> {
    if json {
        return say_json(report);
    }
    let Report {
        record,
        result,
        power,
        names,
    } = report;
    let line = |(text, name): (&String, &&str)| {
        if name.is_empty() {
            text.clone()
        } else {
            format!("{name} = {text}")
        }
    };
    let mut lines: Vec<String> = result.iter().flatten().zip(names).map(line).collect();
    lines.extend(
        power
            .filter(|_| !names[0].is_empty())
            .map(|power| format!("r = {power}")),
    );
    lines.extend(
        record
            .reason
            .as_ref()
            .map(|reason| format!("undecided: {reason}")),
    );
    lines.extend(
        record
            .claim
            .as_ref()
            .map(|claim| format!("proved: {}", brief(claim))),
    );
    lines.extend(
        record
            .given
            .iter()
            .flat_map(|given| given.split_terminator("; ").take(8))
            .map(|clause| format!("  where {}", brief(clause))),
    );
    lines.extend(
        record
            .certificate
            .as_ref()
            .map(|path| format!("certificate: {path}")),
    );
    say(lines.join("\n"))
}
