//! `holocert explain`.

use std::path::{Path, PathBuf};

use super::shared::{Exit, Failure, Reply, Shared};
use super::watchdog::{TIME_IS_UP, Watchdog};
use crate::formats::checked;
use crate::input::sources;
use crate::report::document::{Format, Style};
use crate::report::explain;
use crate::report::record::Record;
use crate::report::syntax::Syntax;
use crate::verify;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert explain certificates/apery.ron
  holocert explain certificates/apery.ron -o appendix.tex")]
pub struct Arguments {
    certificate: PathBuf,
    /// The kind of document [default: by the ending of the -o file, latex for --syntax latex, or
    /// else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The syntax of the formulas in text and Markdown [default: holocert in text, latex in
    /// Markdown]
    #[arg(long, value_enum)]
    syntax: Option<Syntax>,
    /// Write the proof to this file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(serde::Serialize)]
struct Explained {
    #[serde(flatten)]
    record: Record,
    proof: String,
}

impl Arguments {
    fn style(&self) -> Result<Style, String> {
        let by_ending = self
            .output
            .as_ref()
            .and_then(|path| clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok());
        let by_syntax = if self.syntax == Some(Syntax::Latex) {
            Format::Latex
        } else {
            Format::Text
        };
        Style::new(self.format.or(by_ending).unwrap_or(by_syntax), self.syntax)
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let (style, limits, path) = (arguments.style()?, shared.limits(), &arguments.certificate);
    if !path.exists() || path.is_dir() {
        return Err(Failure::Input(format!(
            "there is no certificate file {path:?}"
        )));
    }
    sources::note(path);
    let watchdog = Watchdog::after(limits.deadline, rejected(path, TIME_IS_UP.into(), shared))?;
    let text = match verify::read(path, limits) {
        Ok(text) => text,
        Err(reason) => return watchdog.print(rejected(path, reason, shared)?),
    };
    let checked = match checked(&text, limits) {
        Ok(checked) => checked,
        Err(rejection) => return watchdog.print(rejected(path, rejection.to_string(), shared)?),
    };
    // The certificate is accepted, so a timeout from here on is no rejection.
    watchdog.revise(|| Err(Failure::Input(TIME_IS_UP.into())));
    let proof = explain::document(&checked, limits)?.render(style);
    let explained = Explained {
        record: Record::of_file(path, &Ok(checked.theorem)),
        proof,
    };
    let reply = shared.reply(
        &explained,
        || explained.proof.trim_end().into(),
        Exit::Success,
    )?;
    if let Some(output) = &arguments.output {
        watchdog.write(output, &explained.proof)?;
        if !shared.json {
            return Ok(Exit::Success);
        }
    }
    watchdog.print(reply)
}

pub fn rejected(path: &Path, reason: String, shared: &Shared) -> Result<Reply, Failure> {
    let checked = Err(reason);
    let text = || verify::describe(path, &checked, false);
    shared.reply(&Record::of_file(path, &checked), text, Exit::Negative)
}
