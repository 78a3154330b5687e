//! A job on threads of its own, which its caller can leave at any moment.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use super::Failure;
use crate::checker::Limits;
use crate::threads::Stop;

/// How long a job has to notice its deadline by itself.
const GRACE: Duration = Duration::from_millis(300);

/// The options that the commands share.
#[derive(Clone, Copy)]
pub struct Settings {
    pub timeout: Option<Duration>,
    pub scale: u32,
    /// `None` for one on each core.
    pub threads: Option<usize>,
}

impl Settings {
    /// For reading a result again, which the limits must not stop.
    pub const FOR_RESULTS: Settings = Settings {
        timeout: None,
        scale: u16::MAX as u32,
        threads: Some(1),
    };
}

/// Dropping it stops the job, as soon as the operation under way has ended.
pub struct Running<T> {
    result: Receiver<Result<T, Failure>>,
    deadline: Option<Instant>,
    stop: Stop,
}

impl<T: Send + 'static> Running<T> {
    pub fn start(
        settings: Settings,
        job: impl FnOnce(Limits) -> Result<T, Failure> + Send + 'static,
    ) -> Result<Running<T>, Failure> {
        let mut limits = Limits::scaled(settings.scale);
        limits.deadline = settings
            .timeout
            .and_then(|timeout| Instant::now().checked_add(timeout));
        let stop = Stop::default();
        let pool = stop
            .pool(settings.threads)
            .map_err(|error| Failure::Internal(format!("cannot start threads: {error}")))?;
        let (sender, result) = channel();
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| job(limits)));
            // The caller may have left.
            let _ = sender.send(outcome.unwrap_or_else(|panic| Err(internal(&*panic))));
        });
        Ok(Running {
            result,
            deadline: limits.deadline,
            stop,
        })
    }

    /// `None` if the job is still at work after this long, and has time left.
    pub fn wait(&mut self, patience: Duration) -> Option<Result<T, Failure>> {
        let outcome = self.result.recv_timeout(patience);
        let is_past = |grace| {
            self.deadline
                .is_some_and(|deadline| Instant::now() >= deadline + grace)
        };
        match outcome {
            // Time that runs out in a reader or an export says nothing about the input.
            Ok(Err(Failure::Input(_) | Failure::NotExported(_))) if is_past(Duration::ZERO) => {
                Some(Err(Failure::OutOfTime))
            }
            Ok(result) => Some(result),
            Err(RecvTimeoutError::Timeout) => is_past(GRACE).then_some(Err(Failure::OutOfTime)),
            Err(RecvTimeoutError::Disconnected) => {
                Some(Err(Failure::Internal("the job gave no answer".into())))
            }
        }
    }
}

impl<T> Drop for Running<T> {
    fn drop(&mut self) {
        self.stop.request();
    }
}

fn internal(panic: &(dyn Any + Send)) -> Failure {
    let literal = panic.downcast_ref::<&str>().map(|text| text.to_string());
    let message = literal.or_else(|| panic.downcast_ref::<String>().cloned());
    Failure::Internal(message.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn finished<T: Send + 'static>(mut running: Running<T>) -> Result<T, Failure> {
        loop {
            if let Some(result) = running.wait(Duration::from_millis(10)) {
                return result;
            }
        }
    }

    #[test]
    fn a_panic_becomes_an_error() {
        let running = Running::<()>::start(Settings::FOR_RESULTS, |_| panic!("on purpose"));
        let failure = finished(running.unwrap()).unwrap_err();
        assert!(matches!(failure, Failure::Internal(message) if message == "on purpose"));
    }

    #[test]
    fn a_job_that_ignores_its_deadline_is_left_and_stopped() {
        let settings = Settings {
            timeout: Some(Duration::from_millis(1)),
            ..Settings::FOR_RESULTS
        };
        let (sender, stopped) = channel();
        let job = move |_| {
            while !crate::threads::is_stopped() {
                std::thread::sleep(Duration::from_millis(10));
            }
            Ok(sender.send(()))
        };
        let outcome = finished(Running::start(settings, job).unwrap());
        assert!(matches!(outcome, Err(Failure::OutOfTime)));
        assert_eq!(stopped.recv(), Ok(()));
    }
}
