//! Why a computation or a step failed.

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
    /// Says where the fault arose.
    pub fn within(self, place: impl std::fmt::Display) -> Fault {
        Fault { cause: self.cause, message: format!("{place}: {}", self.message) }
    }
}

/// At most a line of a value, for a message.
pub fn brief(value: impl std::fmt::Display) -> String {
    let text = value.to_string();
    match text.char_indices().nth(100) {
        Some((cut, _)) => format!("{}...", &text[..cut]),
        None => text,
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
