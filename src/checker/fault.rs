//! Why a computation or a step failed.

use std::fmt::Display;
use std::io::{Cursor, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The input is wrong, or a hypothesis of a rule fails.
    Invalid,
    /// An expression may be fine, but no rule shows it to be defined for all n.
    Unsettled,
    /// A stated limit was reached.
    Limit,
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
    /// Says where the fault arose, unless it has passed through many places already.
    pub fn within(self, place: impl Display) -> Fault {
        if self.message.len() > 1000 {
            self
        } else {
            Fault {
                message: format!("{place}: {}", self.message),
                ..self
            }
        }
    }
}

/// At most a line of a value, for a message. The rest is never formatted.
pub fn brief(value: impl Display) -> String {
    let mut line = Cursor::new([0; 100]);
    let dots = if write!(line, "{value}").is_ok() {
        ""
    } else {
        "..."
    };
    let text = line.get_ref()[..line.position() as usize]
        .utf8_chunks()
        .next()
        .map_or("", |chunk| chunk.valid());
    format!("{text}{dots}")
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
