//! The ways in which a computer's own numbers spoil a list.

use std::fmt;

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy, DivisibleByPowerOf2, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

/// How many of the terms from a break on are compared with their predictions.
const COMPARED_TERMS: usize = 64;
/// Rounding errors pile up, and may spoil this many of a format's last bits.
const LOST_BITS: u64 = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slip {
    /// To integers of this many bits, signed or not.
    Wrapped(u64),
    /// To floating-point numbers with this many significant bits.
    RoundedToBits(u64),
    RoundedToDigits(u64),
}

/// A spreadsheet keeps 15 digits, and programs print a double with 16 or 17.
const KNOWN: [Slip; 7] = [
    Slip::Wrapped(32),
    Slip::Wrapped(64),
    Slip::RoundedToBits(24),
    Slip::RoundedToBits(53),
    Slip::RoundedToDigits(15),
    Slip::RoundedToDigits(16),
    Slip::RoundedToDigits(17),
];

impl Slip {
    /// What turns the terms that were expected from `position` on into the given ones, if anything
    /// does.
    pub(super) fn find(given: &[Rational], position: usize, expected: &[Rational]) -> Option<Slip> {
        let whole = |term| Integer::try_from(term).ok();
        let last_right = whole(&given[position - 1])?;
        let pairs = given[position..].iter().zip(expected).take(COMPARED_TERMS);
        let pairs = pairs.map(|(given, expected)| Some((whole(given)?, whole(expected)?)));
        let pairs = pairs.collect::<Option<Vec<_>>>()?;
        let possible = KNOWN.into_iter().filter(|slip| {
            // A term that could have been held exactly is merely wrong, however close it is.
            let is_beyond_it = pairs.iter().any(|(_, expected)| !slip.can_hold(expected));
            let had_to_slip = is_beyond_it || matches!(slip, Slip::Wrapped(_));
            let is_explained = |(given, expected): &(Integer, Integer)| {
                slip.can_hold(given) && slip.allows(given - expected, expected)
            };
            slip.can_hold(&last_right) && had_to_slip && pairs.iter().all(is_explained)
        });
        // The likeliest is one that the first wrong term is already too long for.
        let (_, first_expected) = pairs.first()?;
        possible.min_by_key(|slip| slip.can_hold(first_expected))
    }

    fn can_hold(self, value: &Integer) -> bool {
        let size = value.unsigned_abs_ref();
        match self {
            Slip::Wrapped(bits) if *value < 0 => *size <= Natural::from(1u32) << (bits - 1),
            // Whether the program's integers are signed is not known, so the top bit may be set.
            Slip::Wrapped(bits) => size.significant_bits() <= bits,
            Slip::RoundedToBits(bits) => {
                size.divisible_by_power_of_2(size.significant_bits().saturating_sub(bits))
            }
            Slip::RoundedToDigits(digits) => {
                let dropped = (size.to_string().len() as u64).saturating_sub(digits);
                size.divisible_by(Natural::from(10u32).pow(dropped))
            }
        }
    }

    fn allows(self, error: Integer, expected: &Integer) -> bool {
        let precision = match self {
            Slip::Wrapped(bits) => return error.divisible_by_power_of_2(bits),
            Slip::RoundedToBits(bits) => bits,
            Slip::RoundedToDigits(digits) => 3 * digits,
        };
        error.abs() << (precision - LOST_BITS) <= expected.abs()
    }

    /// One word, for programs.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Slip::Wrapped(_) => "wrapped",
            Slip::RoundedToBits(_) | Slip::RoundedToDigits(_) => "rounded",
        }
    }
}

impl fmt::Display for Slip {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Slip::Wrapped(bits) => write!(f, "wrapped to {bits} bits, as by an integer overflow"),
            Slip::RoundedToBits(bits) => {
                write!(f, "rounded to {bits} bits, as floating-point numbers are")
            }
            Slip::RoundedToDigits(digits) => write!(f, "rounded to {digits} digits"),
        }
    }
}
