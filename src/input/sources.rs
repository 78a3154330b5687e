//! The files that this run has read, which no output may replace.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

/// What a file has in common under all its paths and links.
#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = std::path::PathBuf;

static READ: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    let metadata = path.metadata().ok().filter(|found| found.is_file())?;
    Some((metadata.dev(), metadata.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    path.canonicalize().ok().filter(|found| found.is_file())
}

/// Notes that the file is an input. `-` is the file that standard input comes from, if any.
pub fn note(path: &Path) {
    let path = if path == "-" {
        Path::new("/dev/stdin")
    } else {
        path
    };
    let mut read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    read.extend(identity(path));
}

pub fn is_input(path: &Path) -> bool {
    let read = READ.lock().unwrap_or_else(PoisonError::into_inner);
    identity(path).is_some_and(|file| read.contains(&file))
}
