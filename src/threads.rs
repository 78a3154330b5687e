//! The threads on which the library runs, and a way to stop their work.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

use crate::algebra;
use crate::checker::limits;

/// Deep enough for the checker's recursion limit in an unoptimised build.
const STACK_BYTES: usize = 64 << 20;

/// Once this is requested, the threads that obey it refuse work as they do after a deadline.
#[derive(Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

thread_local! {
    static OBEYED: OnceCell<Stop> = const { OnceCell::new() };
}

impl Stop {
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Threads that obey this. With no count, there is one for each core.
    pub fn pool(&self, count: Option<usize>) -> Result<ThreadPool, ThreadPoolBuildError> {
        let stop = self.clone();
        let obey = move |_| {
            OBEYED.with(|obeyed| {
                obeyed.get_or_init(|| stop.clone());
            });
            limits::stop_when(is_stopped);
            algebra::error::stop_when(is_stopped);
        };
        ThreadPoolBuilder::new()
            .num_threads(count.unwrap_or(0))
            .stack_size(STACK_BYTES)
            .start_handler(obey)
            .build()
    }
}

/// Threads that stop when the calling thread does.
pub fn pool(count: Option<usize>) -> Result<ThreadPool, ThreadPoolBuildError> {
    let stop = OBEYED.with(|obeyed| obeyed.get().cloned());
    stop.unwrap_or_default().pool(count)
}

pub fn is_stopped() -> bool {
    OBEYED.with(|obeyed| {
        obeyed
            .get()
            .is_some_and(|stop| stop.0.load(Ordering::Relaxed))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::error::Budget;
    use crate::checker::{Limits, check};

    /// Whether the checker and the algebra both go on.
    fn works() -> (bool, bool) {
        let certificate = include_str!("../certificates/cassini.ron");
        let is_checked = check(certificate, Limits::default()).is_ok();
        (is_checked, Budget::until(None).on_time().is_ok())
    }

    #[test]
    fn a_stop_reaches_the_threads_that_a_job_starts_and_no_others() {
        let stop = Stop::default();
        let threads = stop.pool(Some(1)).unwrap();
        assert_eq!(threads.install(works), (true, true));
        stop.request();
        assert_eq!(threads.install(works), (false, false));
        let inner = threads.install(|| pool(Some(1))).unwrap();
        assert_eq!(inner.install(works), (false, false));
        assert_eq!(pool(Some(1)).unwrap().install(works), (true, true));
    }
}
