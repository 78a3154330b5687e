//! `holocert audit`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};

use super::shared::{Exit, Failure, Shared, say_json};
use crate::audit::{self, Budget, Shard, Spool};
use crate::report::file;
use crate::report::finding::{Finding, Tally};
use crate::report::html::Page;
use crate::report::junit::{Status, Suite};
use crate::report::record::Outcome;
use crate::report::summary::Summary;
use crate::report::syntax::Syntax;

#[derive(clap::Args)]
#[command(
    after_help = "Each claim has 10 seconds unless --timeout says otherwise.\n\n\
    Example:\n  holocert audit paper.claims entries/ --out certificates --html audit.html"
)]
pub struct Arguments {
    /// Claims files, OEIS entries (internal format or JSON), folders of them, or - for standard
    /// input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// OEIS entries, or a folder of them, that may be cited and are not audited. May be repeated
    #[arg(long, value_name = "PATH")]
    with: Vec<PathBuf>,
    /// Write a certificate for each proved or refuted formula into this folder
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write the report as one self-contained page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Write the report as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Decide only every N-th entry or block, starting with the I-th (I from 1 to N)
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    shard: Shard,
    /// Print only what is refuted or against its `expect:` line, and the totals
    #[arg(long, conflicts_with = "json")]
    failures: bool,
    /// The syntax of the statements in the summary
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    let budget = Budget {
        scale: shared.scale_limits,
        time: shared.timeout.unwrap_or(Budget::DEFAULT_TIME),
    };
    let spool = Spool::fill(&arguments.paths, arguments.shard, shared.limits())?;
    let cited = (!arguments.with.is_empty())
        .then(|| Spool::of_cited(&arguments.with, shared.limits()))
        .transpose()?;
    prepare_outputs(arguments)?;
    let mut summary = (!shared.json)
        .then(|| Summary::new(arguments.syntax, arguments.failures))
        .transpose()?;
    let mut page = arguments.html.as_ref().map(|_| Page::new()).transpose()?;
    let mut suite = arguments
        .junit
        .as_ref()
        .map(|_| Suite::new("holocert audit"))
        .transpose()?;
    let (mut tally, mut worst) = (Tally::default(), Status::Passed);
    let progress = ProgressBar::new(spool.size());
    progress.set_style(
        ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let finished = audit::run(&spool, cited.as_ref(), budget, &mut |stem, mut findings| {
        arguments
            .out
            .iter()
            .try_for_each(|folder| write_certificates(folder, stem, &mut findings))?;
        for (position, finding) in findings.iter().enumerate() {
            tally.add(finding);
            worst = worst.max(finding.status());
            summary.as_mut().map_or_else(
                || progress.suspend(|| say_json(finding)),
                |summary| summary.add(finding),
            )?;
            page.iter_mut().try_for_each(|page| page.add(finding))?;
            if let Some(suite) = &mut suite {
                let remarks: Vec<String> = finding
                    .remarks()
                    .into_iter()
                    .map(|(label, text)| format!("{label}: {text}"))
                    .collect();
                let tag = case_tag(stem, &findings[..position], finding);
                suite.add_tagged(&finding.record, &tag, finding.status(), &remarks)?;
            }
        }
        progress.inc(1);
        Ok(())
    });
    progress.finish_and_clear();
    finished?;
    page.zip(arguments.html.as_ref())
        .map_or(Ok(()), |(page, path)| page.finish(&tally, path))?;
    suite
        .zip(arguments.junit.as_ref())
        .map_or(Ok(()), |(suite, path)| suite.finish(path))?;
    summary.map_or(Ok(()), |summary| {
        summary.finish(&tally, &mut io::stdout().lock())
    })?;
    Ok(match worst {
        Status::Failed => Exit::Negative,
        // Entries with no formula establish nothing, which is not success. A shard may well be
        // empty.
        Status::Passed if tally.total() > 0 || spool.is_sharded() => Exit::Success,
        _ => Exit::Open,
    })
}

/// `.2` for the second result of a line, and `+7` for the seventh item if its name is not new.
fn case_tag(stem: &str, earlier: &[Finding], finding: &Finding) -> String {
    let is_on_line = |other: &&Finding| other.record.line == finding.record.line;
    let item = stem.find('+').map_or("", |start| &stem[start..]);
    match earlier.iter().filter(is_on_line).count() {
        0 => item.into(),
        count => format!(".{}{item}", count + 1),
    }
}

/// Finds out before the run, and not after it, that a report cannot be written or would replace an
/// input.
fn prepare_outputs(arguments: &Arguments) -> Result<(), String> {
    if let Some(folder) = &arguments.out {
        fs::create_dir_all(folder).map_err(|error| {
            format!(
                "cannot make the folder {}: {}",
                folder.display(),
                crate::verify::cause(&error)
            )
        })?;
    }
    for report in arguments.html.iter().chain(&arguments.junit) {
        let is_same = |input: &PathBuf| {
            fs::canonicalize(input)
                .is_ok_and(|input| fs::canonicalize(report).is_ok_and(|report| report == input))
        };
        let cause = if report.is_dir() {
            "it is a folder"
        } else if report
            .parent()
            .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
        {
            "its folder does not exist"
        } else if report.is_file() && arguments.paths.iter().chain(&arguments.with).any(is_same) {
            "it is one of the inputs"
        } else if arguments.html == arguments.junit {
            "--html and --junit both name it"
        } else {
            continue;
        };
        return Err(format!("cannot write {}: {cause}", report.display()));
    }
    Ok(())
}

/// Writes `NAME.LINE.ron`, then `NAME.LINE.2.ron` for a second equation on the same line.
fn write_certificates(folder: &Path, stem: &str, findings: &mut [Finding]) -> io::Result<()> {
    let mut lines = vec![];
    for Finding { record, proof, .. } in findings {
        let Some(proof) = proof
            .as_ref()
            .filter(|_| matches!(record.verdict, Outcome::Proved | Outcome::Refuted))
        else {
            continue;
        };
        lines.push(record.line);
        let repeat = lines.iter().filter(|line| **line == record.line).count();
        let suffix = if repeat > 1 {
            format!(".{repeat}")
        } else {
            String::new()
        };
        let path = folder.join(format!(
            "{stem}.{}{suffix}.ron",
            record.line.unwrap_or_default()
        ));
        file::write(&path, proof)?;
        record.certificate = Some(path.display().to_string());
    }
    Ok(())
}
