//! Limits on what a stranger's certificate can make the checker do. They only ever cause a refusal.

use std::cell::Cell;
use std::time::Instant;

use super::fault::{Result, require};

pub const FILE_BYTES: u64 = 32 << 20;
/// Numbers, names and signs in one statement or step.
pub const TOKENS: u64 = 2_000_000;
/// Terms of one sum, or factors of one product, as written.
pub const TERMS: u64 = 20_000;
/// Characters in a name. This does not scale.
pub const NAME: usize = 64;
pub const DEGREE: u64 = 1_000_000;
pub const INDEX: u64 = 2_000_000;
pub const EXPONENT: u64 = 10_000_000;
/// Bits in one number, polynomial or series.
pub const BITS: u64 = 1 << 30;
/// A unit of work takes about a nanosecond, and two units at least are charged for each byte that is kept.
pub const WORK: u64 = 3_500_000_000;
/// Nesting in a text, and recursion through definitions. They protect the stack, so they do not scale.
pub const NESTING: usize = 100;
const RECURSION: u32 = 400;

/// How far the limits are raised, and when to give up.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Multiplies every limit but nesting.
    pub scale: u32,
    /// The time after which work is refused.
    pub deadline: Option<Instant>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::scaled(1)
    }
}

thread_local! {
    static LIMITS: Cell<Limits> = Cell::new(Limits::default());
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static DEPTH: Cell<u32> = const { Cell::new(0) };
}

impl Limits {
    /// The stated limits, `scale` times over.
    pub fn scaled(scale: u32) -> Limits {
        Limits {
            scale,
            deadline: None,
        }
    }

    /// Runs `job` under these limits, with a fresh allowance of work.
    pub(crate) fn run<T>(self, job: impl FnOnce() -> T) -> T {
        let outer = (LIMITS.replace(self), SPENT.replace(0));
        let result = job();
        LIMITS.set(outer.0);
        SPENT.set(outer.1);
        result
    }
}

/// Runs `job` with at most this much of the remaining work.
#[cfg(feature = "prover")]
pub fn with_allowance<T>(units: u64, job: impl FnOnce() -> T) -> T {
    let withheld = (WORK * u64::from(LIMITS.get().scale.min(1 << 16)))
        .saturating_sub(SPENT.get().saturating_add(units));
    SPENT.set(SPENT.get() + withheld);
    let result = job();
    SPENT.set(SPENT.get() - withheld);
    result
}

pub fn within(what: &str, value: u64, limit: u64) -> Result<()> {
    let limit = limit.saturating_mul(LIMITS.get().scale.min(1 << 16).into());
    require!(
        value <= limit,
        Limit,
        "{what} is past the limit of {limit}; --scale-limits raises it"
    );
    Ok(())
}

/// Records work that is too simple to refuse, such as one pass over an expression. The next charge answers for it.
pub fn spend(units: u64) {
    SPENT.set(SPENT.get().saturating_add(units));
}

pub fn charge(units: u64) -> Result<()> {
    let before = SPENT.replace(SPENT.get().saturating_add(units));
    // Reading the clock costs more than a small operation, so it is read once in a million units.
    if before >> 20 != SPENT.get() >> 20 {
        require!(
            LIMITS.get().deadline.is_none_or(|end| Instant::now() < end),
            Limit,
            "the time limit was reached"
        );
    }
    // Work that is refused is not done, so a smaller piece may still follow.
    within("the total work", SPENT.get(), WORK).inspect_err(|_| SPENT.set(before))
}

/// The cost of a product of numbers of these sizes in bits: schoolbook, then Toom-Cook, then FFT.
pub fn product_cost(left: u64, right: u64) -> u64 {
    let (short, long) = (left.min(right) / 64 + 1, left.max(right) / 64 + 1);
    long.saturating_mul(
        2 + short
            .min(5 * short.isqrt())
            .min(20 * u64::from(short.ilog2() + 1)),
    )
    .saturating_add(32)
}

pub fn charge_product(left: u64, right: u64) -> Result<()> {
    within(
        "the size in bits of a number",
        left.saturating_add(right),
        BITS,
    )?;
    charge(product_cost(left, right))
}

/// A gcd is a division, then a product for each level of recursion, and somewhat more for the largest numbers.
pub fn gcd_cost(left: u64, right: u64) -> u64 {
    let short = left.min(right);
    let levels = u64::from((short / 16 + 1).ilog2());
    product_cost(left, right)
        + product_cost(short, short) * levels * levels.max(14) / 14
        + 2 * short
}

pub fn charge_gcd(left: u64, right: u64) -> Result<()> {
    charge(gcd_cost(left, right))
}

/// The cost of reading or writing a number in decimal.
pub fn decimal_cost(bits: u64) -> u64 {
    gcd_cost(bits, bits) / 4
}

/// Charges for a value that stays in memory.
pub fn charge_storage(bits: u64) -> Result<()> {
    charge(400 + bits / 3)
}

/// Charges for a copy of a number. Each level of an evaluation can keep one, which matters only if it is large.
pub fn charge_copy(bits: u64) -> Result<()> {
    charge(if bits < 1 << 20 { bits / 128 } else { bits / 3 })
}

/// Runs one level of a recursive evaluation.
pub fn nested<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    require!(
        DEPTH.get() < RECURSION,
        Limit,
        "evaluation is nested past the limit of {RECURSION} levels"
    );
    charge(120)?;
    DEPTH.set(DEPTH.get() + 1);
    let result = job();
    DEPTH.set(DEPTH.get() - 1);
    result
}
