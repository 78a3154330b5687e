//! Runs the checker over files: all of `holocert-check`, and the core of `holocert verify`.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::checker::limits::FILE_BYTES;
use crate::checker::{Limits, Theorem, Verdict, check};

const USAGE: &str = "\
Check holocert certificates with exact arithmetic.

Usage: holocert-check [OPTIONS] PATH...

A folder means every .ron file below it.

Options:
      --accept LIST          Verdicts that count as success [default: proved,refuted]
      --scale-limits FACTOR  Multiply the limits on size and work by this factor
  -h, --help                 Print help
  -V, --version              Print version

Exit codes: 0 all valid and accepted, 1 one rejected, 2 bad usage or nothing to check, 3 valid but weaker than accepted.

Example:
  holocert-check certificates";

pub(crate) const DEFAULT_ACCEPT: &str = "proved,refuted";

/// The verdicts that count as success.
#[derive(Clone, Debug)]
pub(crate) struct Accept(Vec<Verdict>);

impl std::str::FromStr for Accept {
    type Err = String;

    fn from_str(list: &str) -> Result<Accept, String> {
        let all = [
            Verdict::Proved,
            Verdict::Refuted,
            Verdict::Conditional,
            Verdict::Consistent,
        ];
        let read = |word: &str| {
            let verdict = all
                .into_iter()
                .find(|verdict| verdict.to_string() == word.trim());
            verdict.ok_or_else(|| {
                format!("{word:?} is not one of proved, refuted, conditional and consistent")
            })
        };
        list.split(',')
            .map(read)
            .collect::<Result<_, _>>()
            .map(Accept)
    }
}

/// The theorem in a file, or why there is none.
pub(crate) type Checked = Result<Theorem, String>;

/// How many files were accepted, valid but weaker, and rejected.
#[derive(Default)]
pub(crate) struct Tally {
    accepted: usize,
    weaker: usize,
    rejected: usize,
}

impl Tally {
    /// Counts a result, and says whether it is a success.
    pub(crate) fn count(&mut self, checked: &Checked, accept: &Accept) -> bool {
        let is_accepted = checked
            .as_ref()
            .is_ok_and(|theorem| accept.0.contains(&theorem.verdict()));
        *match checked {
            Ok(_) if is_accepted => &mut self.accepted,
            Ok(_) => &mut self.weaker,
            Err(_) => &mut self.rejected,
        } += 1;
        is_accepted
    }

    pub(crate) fn exit_code(&self) -> u8 {
        match self {
            Tally { rejected: 1.., .. } => 1,
            Tally { weaker: 1.., .. } => 3,
            _ => 0,
        }
    }

    pub(crate) fn summary(&self) -> String {
        format!(
            "{} accepted, {} valid but weaker than accepted, {} rejected",
            self.accepted, self.weaker, self.rejected
        )
    }
}

/// The cause of a failure to read or write, without the name of any temporary file.
pub(crate) fn cause(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".into(),
        io::ErrorKind::Other => error.to_string(),
        kind => kind.to_string(),
    }
}

/// The files at these paths, with each folder's `.ron` files in order of name. Every path must hold
/// one.
pub(crate) fn certificates(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = vec![];
    for path in paths {
        let (before, unreadable) = (files.len(), |error: io::Error| {
            format!("cannot read {path:?}: {}", cause(&error))
        });
        if fs::metadata(path).map_err(unreadable)?.is_dir() {
            gather(path, &mut files, &mut vec![]).map_err(unreadable)?;
        } else {
            files.push(path.clone());
        }
        if files.len() == before {
            return Err(format!("no certificate (.ron file) found in {path:?}"));
        }
    }
    Ok(files)
}

/// `visited` keeps a link to a folder above from being followed for ever.
fn gather(folder: &Path, files: &mut Vec<PathBuf>, visited: &mut Vec<PathBuf>) -> io::Result<()> {
    let real = fs::canonicalize(folder)?;
    if visited.contains(&real) {
        return Ok(());
    }
    visited.push(real);
    let mut entries = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    for path in entries {
        if path.is_dir() {
            gather(&path, files, visited)?;
        } else if path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("ron"))
        {
            files.push(path);
        }
    }
    Ok(())
}

/// The text of a certificate in UTF-8, or in UTF-16 with a byte-order mark. Only comments can hold
/// other than ASCII.
pub(crate) fn read(path: &Path, limits: Limits) -> Result<String, String> {
    let (mut bytes, limit) = (vec![], FILE_BYTES * u64::from(limits.scale));
    let read = fs::File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    read.map_err(|error| format!("cannot read the file: {}", cause(&error)))?;
    if bytes.len() as u64 > limit {
        return Err(format!(
            "the file is past the limit of {limit} bytes; --scale-limits raises it"
        ));
    }
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(
            &bytes
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(unit)
                .collect::<Vec<_>>(),
        )
    };
    Ok(match bytes[..] {
        [0xff, 0xfe, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    })
}

pub(crate) fn check_file(path: &Path, limits: Limits) -> Checked {
    check(&read(path, limits)?, limits).map_err(|rejection| rejection.to_string())
}

/// A file's name, escaped so that it cannot pass for a verdict on a line of its own.
pub(crate) fn escaped(path: &Path) -> String {
    let escape = |c: char| {
        if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() {
            c.to_string()
        } else {
            c.escape_default().to_string()
        }
    };
    path.to_string_lossy().chars().map(escape).collect()
}

/// A result for a terminal.
pub(crate) fn describe(path: &Path, checked: &Checked, is_accepted: bool) -> String {
    let name = escaped(path);
    match checked {
        Ok(theorem) if is_accepted => format!("{name}: {}\n{theorem}", theorem.verdict()),
        Ok(theorem) => format!(
            "{name}: {} (valid, but not among the accepted verdicts)\n{theorem}",
            theorem.verdict()
        ),
        Err(reason) => format!("{name}: rejected\n  {reason}"),
    }
}

enum Request {
    Print(&'static str),
    Check(Vec<PathBuf>, Accept, Limits),
}

fn request(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, String> {
    let (mut paths, mut accept, mut limits) = (vec![], DEFAULT_ACCEPT.parse()?, Limits::default());
    while let Some(argument) = arguments.next() {
        let text = argument.to_string_lossy();
        let (flag, attached) = text
            .split_once('=')
            .map_or((&*text, None), |(flag, value)| (flag, Some(value.into())));
        let value = |arguments: &mut dyn Iterator<Item = OsString>| {
            attached
                .or_else(|| Some(arguments.next()?.to_string_lossy().into_owned()))
                .ok_or(format!("{flag} needs a value"))
        };
        match flag {
            "-h" | "--help" => return Ok(Request::Print(USAGE)),
            "-V" | "--version" => {
                return Ok(Request::Print(concat!(
                    "holocert-check ",
                    env!("CARGO_PKG_VERSION")
                )));
            }
            "--accept" => accept = value(&mut arguments)?.parse()?,
            "--scale-limits" => {
                let scale = value(&mut arguments)?
                    .parse()
                    .ok()
                    .filter(|scale| (1..=65536).contains(scale));
                limits = Limits::scaled(
                    scale.ok_or("--scale-limits needs a whole number from 1 to 65536")?,
                );
            }
            "--" => paths.extend(arguments.by_ref().map(PathBuf::from)),
            _ if flag.starts_with('-') => {
                return Err(format!("unknown option {flag:?}; try --help"));
            }
            _ => paths.push(argument.into()),
        }
    }
    if paths.is_empty() {
        return Err(format!("no certificate was named\n\n{USAGE}"));
    }
    Ok(Request::Check(certificates(&paths)?, accept, limits))
}

fn serve(request: Request, out: &mut impl Write) -> io::Result<u8> {
    let (files, accept, limits) = match request {
        Request::Print(text) => return writeln!(out, "{text}").map(|()| 0),
        Request::Check(files, accept, limits) => (files, accept, limits),
    };
    let mut tally = Tally::default();
    for path in &files {
        let checked = check_file(path, limits);
        writeln!(
            out,
            "{}",
            describe(path, &checked, tally.count(&checked, &accept))
        )?;
    }
    if files.len() > 1 {
        writeln!(out, "{}", tally.summary())?;
    }
    Ok(tally.exit_code())
}

/// Runs the `holocert-check` program.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os().collect()))
}

/// The same for these words, of which the first is the program's name. Returns the exit code.
pub fn run(words: Vec<OsString>) -> u8 {
    let copy = words.clone();
    // The deepest certificates need more stack than some systems give the first thread.
    let checking = std::thread::Builder::new()
        .stack_size(16 << 20)
        .spawn(|| answer(copy));
    checking.map_or_else(|_| answer(words), |thread| thread.join().unwrap_or(1))
}

fn answer(words: Vec<OsString>) -> u8 {
    let message =
        match request(words.into_iter().skip(1)).map(|request| serve(request, &mut io::stdout())) {
            Ok(Ok(code)) => return code,
            Ok(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => return 141,
            Ok(Err(error)) => format!("cannot write the results: {}", cause(&error)),
            Err(message) => message,
        };
    // If standard error is gone too, the exit code is all that is left to say.
    let _ = writeln!(io::stderr(), "error: {message}");
    2
}
