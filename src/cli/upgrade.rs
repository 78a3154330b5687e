//! `holocert upgrade`.

use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared};
use crate::checker::language::certificate::VERSION;
use crate::report::file;
use crate::report::record::Record;
use crate::upgrade::{Change, Upgrade, upgrade};
use crate::verify;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  holocert upgrade certificates")]
pub struct Arguments {
    /// Certificates, or folders to search for .ron files. Each is rewritten in place
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

#[derive(serde::Serialize)]
struct Report {
    #[serde(flatten)]
    record: Record,
    /// Whether the file was rewritten.
    upgraded: bool,
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let mut exit = Exit::Success;
    for path in verify::certificates(&arguments.paths)? {
        let limits = shared.limits();
        let result = spinning("upgrading", || {
            upgrade(&verify::read(&path, limits)?, limits)
        });
        let (message, upgraded) = match &result {
            Ok(Upgrade {
                change: Change::Nothing,
                ..
            }) => (format!("is version {VERSION} already"), false),
            Ok(Upgrade {
                change: Change::Rewritten { from_version, text },
                theorem,
            }) => {
                file::write(&path, text)?;
                (
                    format!("upgraded from version {from_version} to {VERSION}\n{theorem}"),
                    true,
                )
            }
            Err(reason) => {
                exit = Exit::Negative;
                (format!("rejected, and left as it is\n  {reason}"), false)
            }
        };
        let record = Record::of_file(&path, &result.map(|upgrade| upgrade.theorem));
        let text = || format!("{}: {message}", verify::escaped(&path));
        shared
            .reply(&Report { record, upgraded }, text, exit)?
            .print()?;
    }
    Ok(exit)
}
