//! `holocert verify`.

use std::path::PathBuf;

use super::progress::spinning;
use super::shared::{Exit, Failure, Shared, say, say_json};
use crate::input::sources;
use crate::report::junit::{Status, Suite};
use crate::report::record::Record;
use crate::verify::{Accept, DEFAULT_ACCEPT, Tally, certificates, check_file, describe};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  holocert verify certificates --junit report.xml")]
pub struct Arguments {
    /// Certificates, or folders to search for .ron files
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// The verdicts that count as success: some of proved, refuted, conditional and consistent
    #[arg(long, value_name = "LIST", default_value = DEFAULT_ACCEPT)]
    accept: Accept,
    /// Write a JUnit report to this file
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let (files, mut tally) = (certificates(&arguments.paths)?, Tally::default());
    let mut suite = arguments
        .junit
        .as_ref()
        .map(|_| Suite::new("holocert verify"))
        .transpose()?;
    for path in &files {
        sources::note(path);
        let checked = spinning("checking", || check_file(path, shared.limits()));
        let (is_accepted, record) = (
            tally.count(&checked, &arguments.accept),
            Record::of_file(path, &checked),
        );
        if shared.json {
            say_json(&record)
        } else {
            say(describe(path, &checked, is_accepted))
        }?;
        if let Some(suite) = &mut suite {
            suite.add(
                &record,
                if is_accepted {
                    Status::Passed
                } else {
                    Status::Failed
                },
                &[],
            )?;
        }
    }
    if let (Some(suite), Some(path)) = (suite, &arguments.junit) {
        suite.finish(path)?;
    }
    if files.len() > 1 && !shared.json {
        say(tally.summary())?;
    }
    Ok(match tally.exit_code() {
        0 => Exit::Success,
        1 => Exit::Negative,
        _ => Exit::Open,
    })
}
