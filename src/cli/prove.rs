//! `holocert prove`.

use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared, say, say_json};
use crate::checker::parse;
use crate::guess::Kind;
use crate::input::formula;
use crate::prove::{decide, find};
use crate::report::file;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert prove --given 'a(n) = binomial(2n, n)/(n+1)' 'A(x) = 1 + x*A(x)^2'
  holocert prove 'sum(k=0..n, binomial(n, k)^2) = binomial(2n, n)' -o vandermonde.ron
  holocert prove --given 'E(x) = exp(x + x^2/2)' --find recurrence")]
pub struct Arguments {
    /// An equation, or "a(n) is integer", with an optional range such as "for n >= 2"
    #[arg(
        required_unless_present = "find",
        conflicts_with = "find",
        allow_hyphen_values = true
    )]
    claim: Option<String>,
    /// Definitions of sequences, separated by ";"
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    given: Vec<String>,
    /// Find an equation of this kind for the sequence, and prove it
    #[arg(long, value_name = "KIND", requires = "given")]
    find: Option<Kind>,
    /// Write the certificate to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Print the statement in this system's syntax
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let limits = shared.limits();
    let (given, claim) = limits
        .run(|| formula::statement(&arguments.given.join("; "), arguments.claim.as_deref()))?;
    let decision = spinning("proving", || match (&claim, arguments.find) {
        (Some(claim), _) => Ok(decide(&given, claim, limits)?),
        (None, Some(kind)) => Ok(find(&given, kind, limits)?),
        (None, None) => Err(Failure::Input("the claim is empty".into())),
    })?;
    let mut record = Record::from(&decision);
    if let (Some(path), Some(text)) = (&arguments.output, decision.certificate()) {
        file::write(path, text)?;
        record.certificate = Some(path.display().to_string());
    }
    if shared.json {
        say_json(&record)?;
    } else {
        say(limits_free(|| {
            describe(
                &record,
                decision.theorem().and_then(|theorem| theorem.start()),
                arguments.syntax,
            )
        }))?;
    }
    Ok(match record.verdict {
        Outcome::Proved => Exit::Success,
        Outcome::Refuted => Exit::Negative,
        _ => Exit::Open,
    })
}

/// Printing a result reads it again, which the time limit must not stop.
fn limits_free<T>(job: impl FnOnce() -> T) -> T {
    crate::checker::Limits::scaled(u32::from(u16::MAX)).run(job)
}

fn describe(record: &Record, start: Option<i64>, syntax: Syntax) -> String {
    let mut lines = vec![record.verdict.to_string()];
    if let Some(given) = record.given.as_ref().filter(|given| !given.is_empty()) {
        lines.push(format!(
            "  given: {}",
            parse::given(given).map_or(given.clone(), |clauses| syntax.given(&clauses))
        ));
    }
    if let Some(claim) = &record.claim {
        lines.push(format!(
            "  claim: {}",
            parse::claim(claim).map_or(claim.clone(), |claim| syntax.claim(&claim))
        ));
        lines.extend(
            start
                .filter(|_| !claim.contains(" for n >= "))
                .map(|start| format!("  range: n >= {start}")),
        );
    }
    if let (Some(kind), Some(order), Some(degree)) = (&record.kind, record.order, record.degree) {
        lines.push(format!("  found: {kind}, order {order}, degree {degree}"));
    }
    lines.extend(
        record
            .counterexample
            .as_ref()
            .map(|counterexample| format!("  {}", counterexample.describe(start.is_none()))),
    );
    lines.extend(
        record
            .holds_from
            .map(|from| format!("  holds for every n >= {from}")),
    );
    lines.extend(
        record
            .reason
            .as_ref()
            .map(|reason| format!("  reason: {reason}")),
    );
    if record.verdict == Outcome::Consistent {
        lines
            .push("  The given is only a list of terms. The claim fits them, which proves nothing beyond them.".into());
    }
    lines.extend(
        record
            .certificate
            .as_ref()
            .map(|path| format!("  certificate: {path}")),
    );
    lines.join("\n")
}
