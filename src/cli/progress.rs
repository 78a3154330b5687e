//! A sign of life on a terminal during long work.

use std::io::IsTerminal;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows nothing.
const QUIET: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);

/// Runs `job`. If it takes long and standard error is a terminal, shows what is being done and for how long.
pub fn spinning<T>(activity: &'static str, job: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return job();
    }
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}")
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let mut spinner = None;
            while ended.recv_timeout(if spinner.is_some() { FRAME } else { QUIET })
                == Err(RecvTimeoutError::Timeout)
            {
                spinner
                    .get_or_insert_with(|| {
                        ProgressBar::new_spinner()
                            .with_style(style.clone())
                            .with_message(activity)
                    })
                    .tick();
            }
            spinner.inspect(ProgressBar::finish_and_clear);
        });
        let result = job();
        drop(running);
        result
    })
}
