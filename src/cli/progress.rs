//! A sign of life on a terminal during long work.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

/// The spinner that was last put on the screen.
static SHOWN: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn shown() -> MutexGuard<'static, Option<ProgressBar>> {
    SHOWN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes the spinner off the screen, so that an answer starts on a clean line.
pub fn clear() {
    if let Some(spinner) = shown().take() {
        spinner.finish_and_clear();
    }
}

/// Runs `job`. If it takes long and standard error is a terminal, shows what is being done and for
/// how long.
pub fn spinning<T>(activity: &'static str, job: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return job();
    }
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let is_running_after =
                |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if !is_running_after(QUIET) {
                return;
            }
            let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let spinner = ProgressBar::new_spinner()
                .with_style(style)
                .with_message(activity);
            *shown() = Some(spinner.clone());
            spinner.tick();
            while is_running_after(FRAME) {
                spinner.tick();
            }
            clear();
        });
        let result = job();
        drop(running);
        result
    })
}
