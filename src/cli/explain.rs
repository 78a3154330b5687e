//! `holocert explain`.

use std::path::PathBuf;

use super::shared::{Exit, Failure, Shared, say, say_json};
use crate::checker::{check, theorem};
use crate::report::document::Format;
use crate::report::record::Record;
use crate::report::syntax::Syntax;
use crate::report::{explain, file};
use crate::verify;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert explain certificates/apery.ron
  holocert explain certificates/apery.ron -o appendix.tex")]
pub struct Arguments {
    certificate: PathBuf,
    /// The kind of document [default: by the ending of the -o file, latex for --syntax latex, or else text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The syntax of the formulas in text and Markdown [default: holocert in text, latex in Markdown]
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
    fn layout(&self) -> Result<(Format, Syntax), String> {
        let by_ending = self
            .output
            .as_ref()
            .and_then(|path| clap::ValueEnum::from_str(path.extension()?.to_str()?, true).ok());
        let by_syntax = if self.syntax == Some(Syntax::Latex) {
            Format::Latex
        } else {
            Format::Text
        };
        match (self.format.or(by_ending).unwrap_or(by_syntax), self.syntax) {
            (Format::Text, syntax) => Ok((Format::Text, syntax.unwrap_or_default())),
            (Format::Latex, Some(syntax)) if syntax != Syntax::Latex => {
                Err("a LaTeX document takes only --syntax latex".into())
            }
            (format, syntax) => Ok((format, syntax.unwrap_or(Syntax::Latex))),
        }
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let ((format, syntax), limits, path) =
        (arguments.layout()?, shared.limits(), &arguments.certificate);
    if !path.exists() || path.is_dir() {
        return Err(Failure::Input(format!(
            "there is no certificate file {path:?}"
        )));
    }
    let text = verify::read(path, limits);
    let checked = text
        .clone()
        .and_then(|text| check(&text, limits).map_err(|rejection| rejection.to_string()));
    let record = super::verify::record(path, &checked);
    let (Ok(text), Ok(theorem)) = (&text, &checked) else {
        if shared.json {
            say_json(&record)
        } else {
            say(verify::describe(path, &checked, false))
        }?;
        return Ok(Exit::Negative);
    };
    let proof = limits
        .run(|| explain::document(&theorem::read(text)?, theorem))?
        .render(format, syntax);
    if let Some(output) = &arguments.output {
        file::write(output, &proof)?;
    }
    match (shared.json, &arguments.output) {
        (true, _) => say_json(&Explained { record, proof })?,
        (false, None) => say(proof.trim_end())?,
        (false, Some(_)) => {}
    }
    Ok(Exit::Success)
}
