//! The definition that each family of names stands for.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::Pow;

use super::{LONGEST_PERIOD, Numbers, recurrent};

/// No number that is factored or counted up to is larger than this.
const LARGEST: i64 = 1000;
/// A Gaussian binomial is written out, so it has at most this many factors.
const MOST_FACTORS: i64 = 16;

type Meanings = Option<Vec<String>>;

/// A formula in J, which is n or else counts the terms from 0.
fn formula(text: &str, offset: i64) -> Vec<String> {
    let clause = |index: String| format!("a(n) = {} for n >= {offset}", text.replace('J', &index));
    vec![clause("n".into()), clause(format!("(n - ({offset}))"))]
}

/// A number that can stand before `^` or after a sign.
fn bracketed(number: i64) -> String {
    match number {
        0.. => number.to_string(),
        _ => format!("({number})"),
    }
}

fn divisors(number: i64) -> Option<Vec<i64>> {
    let all = || Vec::from_iter((1..=number).filter(|d| number % d == 0));
    (1..=LARGEST).contains(&number).then(all)
}

pub fn powers(numbers: &Numbers, offset: i64) -> Meanings {
    Some(formula(&format!("{}^J", bracketed(numbers[0][0])), offset))
}

pub fn multiples(numbers: &Numbers, offset: i64) -> Meanings {
    Some(formula(&format!("{}*J", numbers[0][0]), offset))
}

pub fn divisor_powers(numbers: &Numbers, offset: i64) -> Meanings {
    let powers = divisors(numbers[0][0])?
        .into_iter()
        .map(|d| format!("{d}^J"));
    Some(formula(&Vec::from_iter(powers).join(" + "), offset))
}

pub fn fibonacci_like(numbers: &Numbers, offset: i64) -> Meanings {
    let rule = "a(n - 1) + a(n - 2)";
    Some(vec![recurrent("a", offset, numbers.concat(), rule)])
}

/// These values, and then the last `period` of them over and over.
pub fn repeating(name: &str, offset: i64, values: &[i64], period: usize) -> String {
    let rule = format!("{name}(n - {period})");
    recurrent(name, offset, values.iter().copied(), &rule)
}

pub fn periodic(numbers: &Numbers, offset: i64) -> Meanings {
    Some(vec![repeating("a", offset, &numbers[0], numbers[0].len())])
}

/// The numbers with these residues, in order. Some entries start at 0, and some at 1.
fn with_residues(residues: &[i64], modulus: i64, offset: i64) -> Meanings {
    let from = |least: i64| {
        let has_residue = |number: &i64| residues.iter().any(|r| (number - r) % modulus == 0);
        let first = Vec::from_iter((least..least + modulus).filter(has_residue));
        let rule = format!("a(n - {}) + {modulus}", first.len());
        recurrent("a", offset, first, &rule)
    };
    (1..=LARGEST)
        .contains(&modulus)
        .then(|| vec![from(0), from(1)])
}

pub fn congruent(numbers: &Numbers, offset: i64) -> Meanings {
    with_residues(&numbers[0], numbers[1][0], offset)
}

pub fn not_divisible(numbers: &Numbers, offset: i64) -> Meanings {
    let modulus = numbers[0][0].min(LARGEST + 1);
    with_residues(&Vec::from_iter(1..modulus), modulus, offset)
}

/// The addend changes no binary digit from the next power of 2 on.
pub fn nim_sum(numbers: &Numbers, offset: i64) -> Meanings {
    let addend = u32::try_from(numbers[0][0]).ok()?;
    let period = (addend + 1).next_power_of_two();
    let first = (offset..offset + i64::from(period)).map(|n| n ^ i64::from(addend));
    let rule = format!("a(n - {period}) + {period}");
    (period as usize <= LONGEST_PERIOD).then(|| vec![recurrent("a", offset, first, &rule)])
}

/// The polynomial is the product of (1 - x^(N/d))^mu(d) over the divisors d of N, if N > 1.
pub fn inverse_cyclotomic(numbers: &Numbers, _: i64) -> Meanings {
    let order = numbers[0][0];
    let all = divisors(order).filter(|_| order > 1)?;
    let is_prime = |p: &&i64| **p > 1 && (2..**p).all(|d| **p % d != 0);
    let primes = Vec::from_iter(all.iter().filter(is_prime));
    let mut text = "A(x) = 1".to_string();
    for subset in 0..1u32 << primes.len() {
        let chosen = (0..primes.len()).filter(|at| subset >> at & 1 == 1);
        let divisor: i64 = chosen.map(|at| primes[at]).product();
        let operator = if subset.count_ones() % 2 == 0 {
            '/'
        } else {
            '*'
        };
        text += &format!("{operator}(1 - x^{})", order / divisor);
    }
    Some(vec![text])
}

/// The digits after the point, with their leading zeros or without.
pub fn decimals(numbers: &Numbers, offset: i64) -> Meanings {
    let (top, bottom) = (numbers[0][0], numbers[1][0]);
    (0 < top && top < bottom).then_some(())?;
    let from = |mut remainder: i64| {
        let (mut seen, mut digits) = (vec![], vec![]);
        while !seen.contains(&remainder) {
            (seen.len() < LONGEST_PERIOD).then_some(())?;
            seen.push(remainder);
            digits.push(10 * remainder / bottom);
            remainder = 10 * remainder % bottom;
        }
        let period = seen.len() - seen.iter().position(|earlier| *earlier == remainder)?;
        Some(repeating("a", offset, &digits, period))
    };
    let mut scaled = top;
    while 10 * scaled < bottom {
        scaled *= 10;
    }
    Some(vec![from(top)?, from(scaled)?])
}

fn with_digits(base: i64, digits: &[i64], offset: i64) -> Meanings {
    let rule = format!("{base}*a(n - 1) + d(n)");
    let own = recurrent("a", offset, [digits[0]], &rule);
    let digits = repeating("d", offset, digits, digits.len());
    Some(vec![format!("{own}; {digits}")])
}

pub fn repeating_digits(numbers: &Numbers, offset: i64) -> Meanings {
    with_digits(numbers[0][0], &numbers[1], offset)
}

pub fn repeating_decimals(numbers: &Numbers, offset: i64) -> Meanings {
    with_digits(10, &numbers[0], offset)
}

pub fn gaussian(numbers: &Numbers, offset: i64) -> Meanings {
    let (column, q) = (numbers[0][0], numbers[1][0]);
    ((1..=MOST_FACTORS).contains(&column) && q.abs() > 1).then_some(())?;
    let divisor: Integer = (1..=column as u64)
        .map(|exponent| Integer::from(q).pow(exponent) - Integer::from(1))
        .product();
    let from_row = |first: i64| {
        let factor = |i| format!("({}^(n + ({})) - 1)", bracketed(q), first - offset - i);
        let factors = Vec::from_iter((0..column).map(factor)).join("*");
        format!("a(n) = {factors}/({divisor}) for n >= {offset}")
    };
    Some(vec![from_row(offset), from_row(column)])
}

/// Each term is the one that would keep the ratio, R, rounded in the given way.
pub fn pisot(numbers: &Numbers, offset: i64, rounded: &str) -> Meanings {
    let rule = rounded.replace('R', "a(n - 1)^2/a(n - 2)");
    Some(vec![recurrent("a", offset, numbers.concat(), &rule)])
}
