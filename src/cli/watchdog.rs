//! Ends a command at its `--timeout`, whatever the command is doing.
//!
//! A read or one product of huge numbers cannot be interrupted, so another thread watches the
//! clock. Exactly one of the two threads answers. A command formats its whole answer first, and
//! disarms the watchdog just before any of it can be seen.

use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::progress;
use super::shared::{Exit, Failure, Reply, exit_code};
use crate::report::file;

pub const TIME_IS_UP: &str = "the time limit was reached";

/// How long a command has to notice the deadline by itself.
const GRACE: Duration = Duration::from_millis(300);

/// What a command says when its time is up.
type Ending = Result<Reply, Failure>;

enum State {
    Armed(Ending),
    Disarmed,
}

/// Dropping it disarms it, so a command may return an error at any point.
pub struct Watchdog(Arc<Mutex<State>>);

impl Watchdog {
    /// Fires at the deadline, if there is one.
    pub fn at(deadline: Option<Instant>, ending: Ending) -> io::Result<Watchdog> {
        let Some(deadline) = deadline else {
            return Ok(Watchdog(Arc::new(Mutex::new(State::Disarmed))));
        };
        let state = Arc::new(Mutex::new(State::Armed(ending)));
        let watched = Arc::clone(&state);
        std::thread::Builder::new().spawn(move || watch(&watched, deadline))?;
        Ok(Watchdog(state))
    }

    /// Fires a little after the deadline, for a command whose own answer to it says more.
    pub fn after(deadline: Option<Instant>, ending: Ending) -> io::Result<Watchdog> {
        Watchdog::at(deadline.map(|deadline| deadline + GRACE), ending)
    }

    pub fn is_armed(&self) -> bool {
        matches!(*lock(&self.0), State::Armed(_))
    }

    /// Changes what is said when the time is up.
    pub fn revise(&self, ending: impl FnOnce() -> Ending) {
        if self.is_armed() {
            // Making it can take long, so the lock is not held meanwhile.
            let ending = ending();
            *lock(&self.0) = State::Armed(ending);
        }
    }

    /// Takes the right to answer. Never returns if the watchdog has taken it first.
    pub fn disarm(&self) {
        *lock(&self.0) = State::Disarmed;
    }

    /// Writes a file, unless the time is up before it is complete.
    pub fn write(&self, path: &Path, text: &str) -> io::Result<()> {
        file::write_announced(path, |out| out.write_all(text.as_bytes()), || self.disarm())
    }

    pub fn print(&self, reply: Reply) -> Result<Exit, Failure> {
        self.disarm();
        reply.print()
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        self.disarm();
    }
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch(state: &Mutex<State>, deadline: Instant) {
    std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
    // The lock is held until the process ends, which keeps the command from answering too.
    let mut state = lock(state);
    if let State::Armed(ending) = std::mem::replace(&mut *state, State::Disarmed) {
        progress::clear();
        let code = exit_code(ending.and_then(Reply::print));
        file::abandon_and_exit(code.into());
    }
}
