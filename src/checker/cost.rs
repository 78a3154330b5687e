//! What operations on large numbers cost, in units of work, by the sizes of their operands in bits.

/// Up to this many words the schoolbook method is the cheapest, so no root need be taken.
const SCHOOLBOOK_WORDS: u64 = 15;

/// A product: by the schoolbook method, then Toom-Cook, then FFT.
pub fn product(left: u64, right: u64) -> u64 {
    let short_words = left.min(right) / 64 + 1;
    let long_words = left.max(right) / 64 + 1;
    let per_word = if short_words <= SCHOOLBOOK_WORDS {
        short_words
    } else {
        let toom_cook = 5 * short_words.isqrt();
        let fft = 20 * u64::from(short_words.ilog2() + 1);
        short_words.min(toom_cook).min(fft)
    };
    long_words.saturating_mul(2 + per_word).saturating_add(32)
}

/// A division, then a product for each level of recursion, and more for the largest numbers.
pub fn gcd(left: u64, right: u64) -> u64 {
    let short = left.min(right);
    let levels = u64::from((short / 16 + 1).ilog2());
    let recursion = product(short, short).saturating_mul(levels * levels.max(14)) / 14;
    let linear = short.saturating_mul(2);
    product(left, right)
        .saturating_add(recursion)
        .saturating_add(linear)
}

/// Reading or writing a number in decimal.
pub fn decimal(bits: u64) -> u64 {
    gcd(bits, bits) / 4
}

/// A value that stays in memory.
pub fn storage(bits: u64) -> u64 {
    400 + bits / 3
}

/// A copy. Each level of an evaluation can keep one, which matters only if it is large.
pub fn copy(bits: u64) -> u64 {
    if bits < 1 << 20 { bits / 128 } else { bits / 3 }
}
