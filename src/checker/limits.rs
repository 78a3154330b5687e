//! Limits on what a stranger's certificate can make the checker do. They only ever cause a refusal.
//!
//! `language` charges for what is done to trees, and `arithmetic` for what is done to numbers.
//! The layers above them charge for nothing, and only mark their recursion with [`nested`].

use std::cell::Cell;
use std::time::{Duration, Instant};

use crate::checker::fault::{Result, require};

pub const FILE_BYTES: u64 = 32 << 20;
/// Numbers, names and signs in one statement or step.
pub const TOKENS: u64 = 2_000_000;
/// Terms of one sum, or factors of one product, as written.
pub const TERMS: u64 = 20_000;
/// Characters in a name. This does not scale.
pub const NAME: usize = 64;
/// Characters in the name of an integer variable or a parameter. This does not scale.
pub const LETTER: usize = 7;
/// Integer variables of one region, or letters that one case gives values.
pub const LETTERS: u64 = 24;
/// A power of a prime that is the order of a root of unity. This does not scale.
pub const UNITY: u64 = 1000;
pub const DEGREE: u64 = 1_000_000;
pub const INDEX: u64 = 2_000_000;
pub const EXPONENT: u64 = 10_000_000;
/// An exponent inside a polynomial, so that a sum of two never overflows. This does not scale.
pub const INNER_EXPONENT: u64 = 1 << 60;
pub const DERIVATIVE_ORDER: u64 = 10_000;
/// Bits in one number. A polynomial or a series may have twice as many.
pub const BITS: u64 = 1 << 30;
/// A unit of work takes about a nanosecond. A byte that is kept costs two units at least.
pub const WORK: u64 = 3_500_000_000;
/// Nesting in a text, and recursion through definitions. They protect the stack, and do not scale.
pub const NESTING: usize = 100;
const RECURSION: u32 = 400;
const LARGEST_SCALE: u32 = 1 << 16;

/// Reading the clock costs more than a small operation, so it is read once in this many units.
const CLOCK_INTERVAL: u64 = 1 << 20;
/// An operation cannot be interrupted, so none starts that would end this long past the deadline.
const GRACE: Duration = Duration::from_millis(200);
const LEVEL_COST: u64 = 120;

/// How far the limits are raised, and when to give up.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Multiplies every limit but nesting.
    pub scale: u32,
    /// The time after which work is refused.
    pub deadline: Option<Instant>,
    /// The units of work, before scaling.
    pub(crate) work: u64,
    /// The bytes that may be [`Held`] at once, before scaling.
    pub(crate) memory: u64,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::scaled(1)
    }
}

thread_local! {
    static LIMITS: Cell<Limits> = const { Cell::new(Limits::scaled(1)) };
    static SPENT: Cell<u64> = const { Cell::new(0) };
    /// Charges up to this total pass without a look at the limits.
    static CLEARED: Cell<u64> = const { Cell::new(0) };
    static HELD: Cell<u64> = const { Cell::new(0) };
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static IS_STOPPED: Cell<fn() -> bool> = const { Cell::new(|| false) };
}

impl Limits {
    /// The stated limits, `scale` times over.
    pub const fn scaled(scale: u32) -> Limits {
        Limits {
            scale,
            deadline: None,
            work: WORK,
            memory: u64::MAX,
        }
    }

    /// Runs `job` under these limits, with a fresh allowance of work.
    pub(crate) fn run<T>(self, job: impl FnOnce() -> T) -> T {
        let outer_limits = LIMITS.replace(self);
        let outer_spent = SPENT.replace(0);
        CLEARED.set(0);
        let result = job();
        LIMITS.set(outer_limits);
        SPENT.set(outer_spent);
        CLEARED.set(0);
        result
    }
}

fn scaled(limit: u64) -> u64 {
    limit.saturating_mul(LIMITS.get().scale.min(LARGEST_SCALE).into())
}

/// Runs `job` with at most this much of the remaining work. The allowance scales like a limit.
#[cfg(feature = "prover")]
pub fn with_allowance<T>(units: u64, job: impl FnOnce() -> T) -> T {
    let remaining = scaled(LIMITS.get().work).saturating_sub(SPENT.get());
    let withheld = remaining.saturating_sub(scaled(units));
    SPENT.set(SPENT.get() + withheld);
    CLEARED.set(0);
    let result = job();
    SPENT.set(SPENT.get() - withheld);
    CLEARED.set(0);
    result
}

/// Has this thread refuse work, as if its time were up, whenever the test holds.
#[cfg(feature = "prover")]
pub fn stop_when(is_stopped: fn() -> bool) {
    IS_STOPPED.set(is_stopped);
}

pub fn within(what: &str, value: u64, limit: u64) -> Result<()> {
    let limit = scaled(limit);
    require!(
        value <= limit,
        Limit,
        "{what} is past the limit of {limit}; --scale-limits raises it"
    );
    Ok(())
}

/// Records work that is too simple to refuse, such as one pass over an expression.
/// The next charge answers for it.
#[inline]
pub fn spend(units: u64) {
    SPENT.set(SPENT.get().saturating_add(units));
}

/// Pays for work before it is done. Refused work costs nothing, so a smaller piece may follow.
#[inline]
pub fn charge(units: u64) -> Result<()> {
    afford(units)?;
    spend(units);
    Ok(())
}

/// Refuses work that would pass a limit, without paying for it yet.
#[inline]
pub fn afford(units: u64) -> Result<()> {
    let total = SPENT.get().saturating_add(units);
    if total <= CLEARED.get() {
        return Ok(());
    }
    clear(units, total)
}

/// Tests every limit, for work that would bring the total this far.
#[cold]
fn clear(units: u64, total: u64) -> Result<()> {
    let limits = LIMITS.get();
    within("the total work", total, limits.work)?;
    room_for(0)?;
    require!(!IS_STOPPED.get()(), Timeout, "the work was stopped");
    if let Some(deadline) = limits.deadline {
        let time_left = deadline.saturating_duration_since(Instant::now());
        let is_in_time = !time_left.is_zero() && Duration::from_nanos(units) < time_left + GRACE;
        require!(is_in_time, Timeout, "the time limit was reached");
    }
    CLEARED.set(
        total
            .saturating_add(CLOCK_INTERVAL)
            .min(scaled(limits.work)),
    );
    Ok(())
}

/// Refuses an operation that needs this many bytes beside those that are held.
pub fn room_for(bytes: u64) -> Result<()> {
    let total = HELD.get().saturating_add(bytes);
    within("the memory in bytes", total, LIMITS.get().memory)
}

/// Runs one level of a recursive evaluation.
pub fn nested<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    require!(
        DEPTH.get() < RECURSION,
        Limit,
        "evaluation is nested past the limit of {RECURSION} levels"
    );
    charge(LEVEL_COST)?;
    DEPTH.set(DEPTH.get() + 1);
    let result = job();
    DEPTH.set(DEPTH.get() - 1);
    result
}

/// Counts the memory of the value that owns it, for as long as that value lives.
#[derive(Debug, Default)]
pub struct Held(u64);

impl Held {
    pub fn bytes(bytes: u64) -> Held {
        let mut held = Held(0);
        held.grow(bytes);
        held
    }

    pub fn grow(&mut self, bytes: u64) {
        self.0 = self.0.saturating_add(bytes);
        HELD.set(HELD.get().saturating_add(bytes));
    }
}

impl Drop for Held {
    fn drop(&mut self) {
        HELD.set(HELD.get().saturating_sub(self.0));
    }
}

impl Clone for Held {
    fn clone(&self) -> Held {
        Held::bytes(self.0)
    }
}
