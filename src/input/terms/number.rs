//! One term: `-12` or `3/4`.

use malachite::base::num::arithmetic::traits::{ModInverse, ModMul, ModNeg};
use malachite::{Natural, Rational};

use crate::checker::fault::brief;
use crate::checker::limits;

/// Digits in one term.
pub const DIGITS: u64 = 2_000_000;
/// Digits that always fit in a word.
const WORD_DIGITS: usize = 19;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// How many digits the bytes start with, found eight at a time.
pub fn leading_digits(bytes: &[u8]) -> usize {
    let (words, tail) = bytes.as_chunks::<8>();
    for (position, word) in words.iter().enumerate() {
        let values = u64::from_le_bytes(*word) ^ (0x30 * EACH_BYTE);
        // Adding 0x76 sets the top bit of each byte above 9. A carry can only spoil the bytes after
        // the first such.
        let others = (values | values.wrapping_add(0x76 * EACH_BYTE)) & (0x80 * EACH_BYTE);
        if others != 0 {
            return 8 * position + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + tail.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

/// The value of at most 19 digits.
fn word(digits: &[u8]) -> u64 {
    let (eights, tail) = digits.as_chunks::<8>();
    let head = eights.iter().fold(0, |value, eight| {
        let ones = u64::from_le_bytes(*eight) ^ (0x30 * EACH_BYTE);
        let twos = (ones * 10 + (ones >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
        value * 100_000_000 + (fours & 0xFFFF) * 10_000 + (fours >> 32)
    });
    tail.iter()
        .fold(head, |value, digit| value * 10 + u64::from(digit - b'0'))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && leading_digits(text.as_bytes()) == text.len()
}

/// Whether the term is negative, its numerator and its denominator.
fn parts(term: &str) -> (bool, &str, Option<&str>) {
    let unsigned = term.strip_prefix(['-', '+']).unwrap_or(term);
    let (numerator, rest) = unsigned.split_at(leading_digits(unsigned.as_bytes()));
    match rest.strip_prefix('/') {
        Some(denominator) => (term.starts_with('-'), numerator, Some(denominator)),
        None => (term.starts_with('-'), unsigned, None),
    }
}

pub fn is_term(field: &str) -> bool {
    let (_, numerator, denominator) = parts(field);
    is_digits(numerator) && denominator.is_none_or(is_digits)
}

/// Whether a term is an integer, written just as it would be printed.
pub fn is_as_printed(term: &str) -> bool {
    let digits = term.strip_prefix('-').unwrap_or(term);
    is_digits(digits) && !digits.starts_with('0')
}

/// The exact term in a field, which is all of it but a final `.0`, or why there is none.
pub fn exact(field: &str) -> Result<&str, String> {
    limits::within("the number of digits in a term", field.len() as u64, DIGITS)
        .map_err(|fault| fault.message)?;
    // Three zeros after a point may be a group of thousands.
    let term = [".0", ".00"]
        .iter()
        .find_map(|zeros| field.strip_suffix(zeros))
        .unwrap_or(field);
    if is_term(term) {
        let divides_by_zero = parts(term)
            .2
            .is_some_and(|denominator| denominator.bytes().all(|digit| digit == b'0'));
        return if divides_by_zero {
            Err(format!("`{}` divides by zero", brief(field)))
        } else {
            Ok(term)
        };
    }
    let cause = match field.replace(',', ".").parse::<f64>() {
        Ok(_) if !field.contains(|c: char| c.is_ascii_digit()) => "is not a number",
        Ok(_) if field.contains(['e', 'E']) => {
            "has been rounded; export the terms as text, with all their digits"
        }
        Ok(_) => {
            "is a decimal or has a thousands separator; write a plain integer, or a fraction \
             such as 3/2"
        }
        Err(_) if field.starts_with("..") => "leaves terms out; it may only end the list",
        Err(_) => "is not an integer or a fraction",
    };
    Err(format!("`{}` {cause}", brief(field)))
}

fn natural(digits: &str) -> Natural {
    if digits.len() <= WORD_DIGITS {
        return Natural::from(word(digits.as_bytes()));
    }
    digits.parse().expect("the layout holds only digits")
}

/// The value of a term that `exact` accepted.
pub fn rational(term: &str) -> Rational {
    let (negative, numerator, denominator) = parts(term);
    let size = match denominator {
        Some(denominator) => Rational::from_naturals(natural(numerator), natural(denominator)),
        None => Rational::from(natural(numerator)),
    };
    if negative { -size } else { size }
}

fn reduced(digits: &str, prime: u64) -> u64 {
    let mut chunks = digits.as_bytes().rchunks(WORD_DIGITS).rev().map(word);
    let first = chunks
        .next()
        .map_or(0, |first| if first < prime { first } else { first % prime });
    let base = 10u128.pow(WORD_DIGITS as u32);
    chunks.fold(first, |value, chunk| {
        ((u128::from(value) * base + u128::from(chunk)) % u128::from(prime)) as u64
    })
}

/// The residue of a term that `exact` accepted, unless the prime divides its denominator as
/// written.
pub fn residue(term: &str, prime: u64) -> Option<u64> {
    let (negative, numerator, denominator) = parts(term);
    let mut size = reduced(numerator, prime);
    if let Some(denominator) = denominator {
        let denominator = Some(reduced(denominator, prime)).filter(|residue| *residue != 0)?;
        size = size.mod_mul(denominator.mod_inverse(prime)?, prime);
    }
    Some(if negative { size.mod_neg(prime) } else { size })
}
