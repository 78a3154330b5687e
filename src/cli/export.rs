//! `holocert export`.

use std::io::Write;
use std::path::PathBuf;

use super::explain::rejected;
use super::shared::{Exit, Failure, Reply, Shared};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::export::{CoqProof, ExportError, export_coq};
use crate::input::sources;
use crate::input::text::printable;
use crate::report::record::Record;
use crate::verify;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Assistant {
    /// Coq 8.16, with its standard library alone
    Coq,
}

#[derive(clap::Args)]
#[command(
    after_help = "Exit code 3 means that a step is not covered. The message names it.

Example:
  holocert export certificates/apery.ron --to coq -o apery.v && coqc apery.v"
)]
pub struct Arguments {
    certificate: PathBuf,
    /// The proof assistant
    #[arg(long, value_enum, default_value = "coq")]
    to: Assistant,
    /// Write the proof to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(serde::Serialize)]
struct Exported {
    #[serde(flatten)]
    record: Record,
    exported: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<String>,
}

impl Arguments {
    /// Coq takes the name of a file for that of a module, and refuses one that is no identifier.
    fn warn_of_name(&self) {
        let is_identifier = |name: &str| {
            name.starts_with(|first: char| first.is_alphabetic() || first == '_')
                && name
                    .chars()
                    .all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
        };
        let Some(name) = self.output.as_ref().and_then(|path| path.file_name()) else {
            return;
        };
        if name
            .to_string_lossy()
            .strip_suffix(".v")
            .is_some_and(|stem| !is_identifier(stem))
        {
            let _ = writeln!(
                std::io::stderr(),
                "warning: coqc refuses the name {name:?}. \
                 Use letters, digits and _, and start with a letter"
            );
        }
    }

    fn not_exported(
        &self,
        record: Record,
        reason: &str,
        shared: &Shared,
    ) -> Result<Reply, Failure> {
        let record = Record {
            reason: Some(reason.into()),
            ..record
        };
        let path = printable(&self.certificate.to_string_lossy());
        let refusal = Exported {
            record,
            exported: false,
            proof: None,
        };
        shared.reply(
            &refusal,
            || format!("{path}: not exported: {reason}"),
            Exit::Open,
        )
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let (Assistant::Coq, limits, path) = (arguments.to, shared.limits(), &arguments.certificate);
    if !path.exists() || path.is_dir() {
        return Err(Failure::Input(format!(
            "there is no certificate file {path:?}"
        )));
    }
    sources::note(path);
    let late = arguments.not_exported(Record::default(), TIME_IS_UP, shared);
    let watchdog = Watchdog::after(limits.deadline, late)?;
    let text = match verify::read(path, limits) {
        Ok(text) => text,
        Err(reason) => return watchdog.print(rejected(path, reason, shared)?),
    };
    let CoqProof { theorem, text } = match export_coq(&text, limits) {
        Ok(proof) => proof,
        Err(ExportError::Rejected(rejection)) => {
            return watchdog.print(rejected(path, rejection.to_string(), shared)?);
        }
        Err(ExportError::NotCovered { theorem, reason }) => {
            let record = Record::of_file(path, &Ok(*theorem));
            return watchdog.print(arguments.not_exported(record, &reason, shared)?);
        }
    };
    if let Some(output) = &arguments.output {
        watchdog.write(output, &text)?;
        arguments.warn_of_name();
        if !shared.json {
            return Ok(Exit::Success);
        }
    }
    let exported = Exported {
        record: Record::of_file(path, &Ok(theorem)),
        exported: true,
        proof: arguments.output.is_none().then(|| text.clone()),
    };
    watchdog.print(shared.reply(&exported, || text.trim_end().into(), Exit::Success)?)
}
