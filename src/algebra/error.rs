//! Why a computation gave no answer.

use std::cell::Cell;
use std::fmt;
use std::time::Instant;

/// Why a computation gave no answer. The text is a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The arguments do not state a problem of this kind.
    Invalid(String),
    /// The problem is well posed, and what it asks for does not exist.
    NoSuchObject(String),
    /// A limit on size, work or time was reached.
    Limit(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (Error::Invalid(reason) | Error::NoSuchObject(reason) | Error::Limit(reason)) = self;
        f.write_str(reason)
    }
}

impl std::error::Error for Error {}

/// The deadline passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Timeout;

impl From<Timeout> for Error {
    fn from(Timeout: Timeout) -> Error {
        Error::Limit("the time limit was reached".into())
    }
}

thread_local! {
    static IS_STOPPED: Cell<fn() -> bool> = const { Cell::new(|| false) };
}

/// Has this thread refuse work, as if its time were up, whenever the test holds.
pub(crate) fn stop_when(is_stopped: fn() -> bool) {
    IS_STOPPED.set(is_stopped);
}

/// How far the limits are raised, and when to give up.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    pub(crate) scale: u32,
    pub(crate) deadline: Option<Instant>,
}

impl Budget {
    /// No limit but time.
    pub(crate) fn until(deadline: Option<Instant>) -> Budget {
        Budget {
            scale: u32::MAX,
            deadline,
        }
    }

    pub(crate) fn on_time(self) -> Result<(), Timeout> {
        if IS_STOPPED.get()() || self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Timeout)
        } else {
            Ok(())
        }
    }

    /// Refuses if the product of `factors` is past the limit.
    pub(crate) fn within(self, what: &str, factors: &[u64], limit: u64) -> Result<(), Error> {
        let limit = limit.saturating_mul(self.scale.into());
        if factors
            .iter()
            .fold(1, |product: u64, &factor| product.saturating_mul(factor))
            <= limit
        {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "{what} is past the limit of {limit}; --scale-limits raises it"
        )))
    }
}
