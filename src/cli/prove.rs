//! `holocert prove`.

use std::path::PathBuf;
use std::time::Instant;

use super::progress::spinning;
use super::shared::{Exit, Failure, Reply, Shared};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::checker::Theorem;
use crate::checker::fault::Cause;
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};

use crate::input::formula::{self, Statement};
use crate::prove::{Answer, Series, Target, decide, seek, undecided};
use crate::report::decision::describe;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert prove --given 'a(n) = binomial(2n, n)/(n+1)' 'A(x) = 1 + x*A(x)^2'
  holocert prove 'sum(k=0..n, binomial(n, k)^2) = binomial(2n, n)' -o vandermonde.ron
  holocert prove 'sum(k=0..n, C(n,k)*x^k*y^(n-k)) = (x+y)^n'
  holocert prove --given 'a(n) = sum(k=0..n, k^2*C(n,k))' --find closed
  holocert prove --given 'E(x) = exp(x + x^2/2)' --find recurrence")]
pub struct Arguments {
    /// An equation, or "a(n) is integer", with an optional range such as "for n >= 2" or
    /// "for 0 <= m <= n, all r"
    #[arg(
        required_unless_present = "find",
        conflicts_with = "find",
        allow_hyphen_values = true
    )]
    claim: Option<String>,
    /// Definitions of sequences, separated by ";"
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    given: Vec<String>,
    /// Find a closed form or an equation of this kind for the sequence, and prove it
    #[arg(long, value_name = "KIND", requires = "given")]
    find: Option<Target>,
    /// Find the equation for the exponential series E(x) [default for an ODE, if E(x) is given]
    #[arg(long, requires = "find", conflicts_with = "ogf")]
    egf: bool,
    /// Find the equation for the ordinary series A(x), although E(x) is given
    #[arg(long, requires = "find")]
    ogf: bool,
    /// Write the certificate to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the statement in this system's syntax
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,
}

impl Arguments {
    fn series(&self) -> Option<Series> {
        let exponential = self.egf.then_some(Series::Exponential);
        exponential.or(self.ogf.then_some(Series::Ordinary))
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let limits = shared.limits();
    let reply = |record: &Record, theorem: Option<&Theorem>| {
        reply(record, theorem, arguments.syntax, shared)
    };
    let watchdog = Watchdog::after(limits.deadline, reply(&Record::undecided(TIME_IS_UP), None))?;
    let read =
        limits.run(|| formula::read(&arguments.given.join("; "), arguments.claim.as_deref()));
    // Time that runs out in the reader is no mistake in the statement.
    let is_late = limits
        .deadline
        .is_some_and(|deadline| Instant::now() >= deadline);
    if read.is_err() && is_late {
        return watchdog.print(reply(&Record::undecided(TIME_IS_UP), None)?);
    }
    let Statement {
        given,
        claim,
        reading,
    } = read?;
    watchdog.revise(|| {
        let timed_out = undecided(&given, claim.as_ref(), TIME_IS_UP.into());
        let record = Record {
            read: reading.clone(),
            ..Record::from(&timed_out)
        };
        reply(&record, None)
    });
    let answer = spinning("proving", || match (&claim, arguments.find) {
        (Some(claim), _) => decide(&given, claim, limits)
            .map(Answer::from)
            .map_err(|fault| {
                let mut lines = vec![fault.message];
                lines.extend(translation(arguments, &given, claim));
                lines.extend(reading.iter().map(|reading| format!("read: {reading}")));
                Failure::Input(lines.join("\n  "))
            }),
        (None, Some(target)) => match seek(&given, target, arguments.series(), limits) {
            Err(fault) if fault.cause == Cause::Timeout => {
                Ok(undecided(&given, None, fault.message).into())
            }
            found => Ok(found?),
        },
        (None, None) => Err(Failure::Input("the claim is empty".into())),
    })?;
    let decision = &answer.decision;
    let output = arguments.output.as_ref().zip(decision.certificate());
    let record = Record {
        certificate: output.map(|(path, _)| path.display().to_string()),
        read: reading,
        ..Record::of_answer(&answer, arguments.syntax)
    };
    let printed = reply(&record, decision.theorem())?;
    if let Some((path, certificate)) = output {
        watchdog.write(path, certificate)?;
    }
    watchdog.print(printed)
}

/// The lines that show a translation, whose factorials and sequences an error may speak of though
/// nobody typed them.
fn translation(arguments: &Arguments, given: &[Equation], claim: &Claim) -> Vec<String> {
    let mut lines = vec![];
    let typed_given = parse::given(&arguments.given.join("; "));
    if !given.is_empty() && !typed_given.is_ok_and(|typed| typed == given) {
        lines.push(format!("the given became: {}", joined(given, "; ")));
    }
    let typed_claim = arguments.claim.as_deref().unwrap_or_default();
    let strict_claim = claim.to_string();
    let is_added = |sign| strict_claim.matches(sign).count() > typed_claim.matches(sign).count();
    if !lines.is_empty() || ['!', '/'].into_iter().any(is_added) {
        lines.push(format!("the claim became: {claim}"));
    }
    lines
}

fn reply(
    record: &Record,
    theorem: Option<&Theorem>,
    syntax: Syntax,
    shared: &Shared,
) -> Result<Reply, Failure> {
    let exit = match record.verdict {
        Outcome::Proved => Exit::Success,
        Outcome::Refuted => Exit::Negative,
        _ => Exit::Open,
    };
    shared.reply(record, || describe(record, theorem, syntax), exit)
}
