//! Files that appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::input::sources;
use crate::verify::{cause, escaped};

/// The temporary files now open, which an interrupt must remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes every unfinished file and ends the process.
pub fn abandon_and_exit(code: i32) -> ! {
    let paths = unfinished();
    for path in paths.iter() {
        // Nothing more can be done on the way out about a file that will not go.
        let _ = fs::remove_file(path);
    }
    std::process::exit(code)
}

/// Lets `fill` write a temporary file beside `path`, then moves it into place. The error names the
/// path.
pub fn write_with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    write_announced(path, fill, || {})
}

/// Like `write_with`, and calls `announce` at the last moment before anything can be seen at
/// `path`.
pub fn write_announced(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    announce: impl FnOnce(),
) -> io::Result<()> {
    replace(path, fill, announce).map_err(|error| {
        io::Error::new(
            error.kind(),
            format!("cannot write {}: {}", escaped(path), cause(&error)),
        )
    })
}

pub fn write(path: &Path, text: &str) -> io::Result<()> {
    write_with(path, |out| out.write_all(text.as_bytes()))
}

fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    announce: impl FnOnce(),
) -> io::Result<()> {
    if sources::is_input(path) {
        return Err(io::Error::other("it is one of the inputs"));
    }
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A device or a pipe is written to, never replaced.
        let device = fs::OpenOptions::new().write(true).open(path)?;
        announce();
        return buffered(&device, fill);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let temporary = create_beside(&target)?;
    let name = temporary.path().to_path_buf();
    let result = buffered(temporary.as_file(), fill)
        .and_then(|()| {
            existing.map_or(Ok(()), |old| {
                temporary.as_file().set_permissions(old.permissions())
            })
        })
        .and_then(|()| temporary.as_file().sync_all())
        .and_then(|()| {
            announce();
            Ok(temporary.persist(&target).map(drop)?)
        });
    unfinished().retain(|other| *other != name);
    result
}

fn buffered(
    file: &fs::File,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    fill(&mut out)?;
    out.flush()
}

fn create_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let mut paths = unfinished();
    // Opened by hand so that the file gets the usual permissions, not a temporary file's private
    // ones.
    let file = tempfile::Builder::new()
        .prefix(".holocert-")
        .make_in(folder, |path| fs::File::create_new(path))?;
    paths.push(file.path().to_path_buf());
    Ok(file)
}
