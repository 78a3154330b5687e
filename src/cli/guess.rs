//! `holocert guess`.

use std::ffi::OsString;
use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Reply, Shared, prime};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::algebra::modular::field::Field;
use crate::conjecture::{self, Answer, Degrees, NoEquation, Request, Wanted};
use crate::guess::Kind;
use crate::input::terms::Terms;
use crate::report::conjecture::Report;
use crate::report::syntax::Syntax;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert guess 1,1,2,5,14,42,132,429 --kind algebraic
  holocert guess terms.txt --next 10
  holocert guess 1,1,2,4,10,26,76,232,764,2620 --egf
  holocert guess 1,1,2,5,14 --assume-algebraic 1,2 -o catalan.ron")]
pub struct Arguments {
    /// The terms, as in 1,1,2,5,14; or a file with a list or a b-file; or - for standard input
    #[arg(required = true, allow_negative_numbers = true)]
    input: Vec<String>,
    /// Look only for this kind of equation [default: the simplest of any kind]
    #[arg(long)]
    kind: Option<Kind>,
    /// Find an equation for the exponential series E(x), the sum of a(n)*x^n/n!
    #[arg(long)]
    egf: bool,
    /// The index of the first term [default: that of a b-file, or 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    offset: Option<i64>,
    /// The greatest order, or degree in y, to try
    #[arg(long, value_name = "R")]
    order: Option<u32>,
    /// The greatest degree in x or n to try
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
    /// How many further terms to predict
    #[arg(long, value_name = "N", default_value_t = 3)]
    next: u32,
    /// How many unused equations a guess needs [default: 3, and more where the terms are small]
    #[arg(long, value_name = "N")]
    spare: Option<u32>,
    /// Assume that the series is algebraic, of degree at most D in x and N in y. 2DN+1 terms then
    /// settle its equation
    #[arg(long, value_name = "D,N", value_parser = degrees)]
    #[arg(conflicts_with_all = ["order", "degree", "spare"])]
    assume_algebraic: Option<Degrees>,
    /// Work modulo this prime, which is below 2^62
    #[arg(long = "mod", value_name = "P", value_parser = prime)]
    modulus: Option<Field>,
    /// The language to print the equation in
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,
    /// Write a certificate that the equation fits the terms
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

/// Puts a space before terms like `-1,2` or `-1/2`, so that they are no flag. Clap knows only
/// plain negative numbers.
pub fn shield_minus_signs(
    arguments: impl Iterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    arguments.scan(false, |within, argument| {
        let is_terms = match argument.as_encoded_bytes() {
            [b'-', b'0'..=b'9', rest @ ..] => !rest.iter().all(u8::is_ascii_digit),
            _ => false,
        };
        *within |= argument == "guess";
        Some(if *within && is_terms {
            [" ".as_ref(), argument.as_os_str()].into_iter().collect()
        } else {
            argument
        })
    })
}

fn degrees(text: &str) -> Result<Degrees, String> {
    let pair = text
        .split_once(',')
        .and_then(|(x, y)| Some((x.trim().parse().ok()?, y.trim().parse().ok()?)));
    pair.filter(|&(_, in_y)| in_y > 0)
        .map(|(in_x, in_y)| Degrees { in_x, in_y })
        .ok_or_else(|| "expected a degree in x and a positive degree in y, as in 1,2".into())
}

impl Arguments {
    fn request(&self, shared: &Shared) -> Request {
        let wanted = if self.output.is_some() {
            Wanted::Certificate
        } else if shared.json {
            Wanted::Statement
        } else {
            Wanted::Equation
        };
        Request {
            kind: self.kind,
            egf: self.egf,
            offset: self.offset,
            order: self.order,
            degree: self.degree,
            next: self.next,
            spare: self.spare,
            assumed: self.assume_algebraic,
            modulus: self.modulus,
            wanted,
        }
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let limits = shared.limits();
    let timed_out = undecided(&NoEquation::because(TIME_IS_UP.into()), None, shared);
    let watchdog = Watchdog::at(limits.deadline, timed_out)?;
    let request = arguments.request(shared);
    let Answer { given, outcome } = spinning("guessing", || {
        let terms = Terms::read(&arguments.input.join(" "), limits)?;
        conjecture::run(terms, &request, limits)
    })?;
    let conjecture = match outcome {
        Ok(conjecture) => conjecture,
        Err(miss) => return watchdog.print(undecided(&miss, given, shared)?),
    };
    let mut report = Report::new(&conjecture, arguments.syntax);
    report.record.given = given;
    report.record.certificate = arguments
        .output
        .as_ref()
        .map(|path| path.display().to_string());
    let text = || report.text(&conjecture, &request, arguments.syntax);
    let reply = shared.reply(&report, text, Exit::Success)?;
    if let (Some(path), Some(certificate)) = (&arguments.output, &conjecture.certificate) {
        watchdog.write(path, certificate)?;
    }
    watchdog.print(reply)
}

fn undecided(miss: &NoEquation, given: Option<String>, shared: &Shared) -> Result<Reply, Failure> {
    let mut report = Report::undecided(miss);
    report.record.given = given;
    shared.reply(
        &report,
        || format!("undecided: {}", miss.reason),
        Exit::Open,
    )
}
