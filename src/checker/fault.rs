//! Why a computation or a step failed.

use std::fmt::Display;
use std::io::{Cursor, Write};

/// A message stops naming the places that it passed through once it is this long.
const LONGEST_TRAIL: usize = 1000;
const BRIEF_BYTES: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The input is wrong, or a hypothesis of a rule fails.
    Invalid,
    /// No sequence satisfies a definition.
    Contradictory,
    /// A term is needed that no clause gives.
    ValueMissing,
    /// An expression may be fine, but no rule shows it to be defined for all n.
    Unsettled,
    /// A stated limit on size, work or memory was reached.
    Limit,
    /// The time allowed has run out.
    Timeout,
    /// A sequence given only by a list of terms has run out.
    Unlisted,
    /// A series is zero as far as it was expanded, and its first term is needed.
    Imprecise,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub cause: Cause,
    pub message: String,
}

pub type Result<T> = std::result::Result<T, Fault>;

impl Fault {
    /// Says where the fault arose.
    pub fn within(self, place: impl Display) -> Fault {
        // Where the time runs out is a matter of chance.
        if self.cause == Cause::Timeout || self.message.len() > LONGEST_TRAIL {
            return self;
        }
        let message = format!("{place}: {}", self.message);
        Fault { message, ..self }
    }

    /// Whether the input is at fault.
    #[cfg(feature = "prover")]
    pub fn is_mistake(&self) -> bool {
        matches!(
            self.cause,
            Cause::Invalid | Cause::Contradictory | Cause::ValueMissing
        )
    }

    /// Whether the work was refused, so that the input may still be right.
    pub fn is_refusal(&self) -> bool {
        matches!(self.cause, Cause::Limit | Cause::Timeout)
    }
}

/// Names the place of a fault in a result.
pub trait Within {
    fn within(self, place: impl Display) -> Self;
}

impl<T> Within for Result<T> {
    fn within(self, place: impl Display) -> Result<T> {
        self.map_err(|fault| fault.within(place))
    }
}

/// At most a line of a value, for a message. The rest is never formatted.
pub fn brief(value: impl Display) -> String {
    let mut line = Cursor::new([0; BRIEF_BYTES]);
    let is_whole = write!(line, "{value}").is_ok();
    let written = &line.get_ref()[..line.position() as usize];
    let first_chunk = written.utf8_chunks().next();
    let text = first_chunk.map_or("", |chunk| chunk.valid());
    if is_whole {
        text.to_string()
    } else {
        format!("{text}...")
    }
}

/// Returns a fault: `fail!("...")` for `Invalid`, `fail!(Limit, "...")` for another cause.
macro_rules! fail {
    ($cause:ident, $($message:tt)+) => {
        return Err($crate::checker::fault::Fault {
            cause: $crate::checker::fault::Cause::$cause,
            message: format!($($message)+),
        })
    };
    ($($message:tt)+) => { $crate::checker::fault::fail!(Invalid, $($message)+) };
}

/// Tests one hypothesis.
macro_rules! require {
    ($condition:expr, $($fault:tt)+) => {
        if !$condition {
            $crate::checker::fault::fail!($($fault)+)
        }
    };
}

pub(crate) use {fail, require};
