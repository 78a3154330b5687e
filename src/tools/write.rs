//! Answers as text in the strict language.

use std::fmt::Write;

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::{Natural, Rational};

use crate::algebra::share::Threads;
use crate::algebra::{Dense, Sparse};
use crate::checker::language::print::joined;
use crate::checker::limits::TERMS;

/// A table with fewer terms is written by one thread.
const PARALLEL_TERMS: usize = 1000;

/// A sum that is written term by term. A long one is bracketed in pieces that the checker's parser
/// accepts.
#[derive(Default)]
pub struct Sum {
    pieces: Vec<String>,
    count: u64,
}

impl Sum {
    /// Starts a term, and returns the text to which its magnitude is added.
    fn start(&mut self, negative: bool) -> &mut String {
        let (first, piece) = (
            self.count.is_multiple_of(TERMS),
            (self.count / TERMS) as usize,
        );
        self.count += 1;
        self.pieces.resize(piece + 1, String::new());
        self.pieces[piece] += match (first, negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        &mut self.pieces[piece]
    }

    /// Adds the coefficient times the powers.
    pub fn term(&mut self, coefficient: &Rational, powers: &[(&str, u64)]) {
        if *coefficient == 0 {
            return;
        }
        let (text, numerator, denominator) = (
            self.start(*coefficient < 0),
            coefficient.numerator_ref(),
            coefficient.denominator_ref(),
        );
        let mut powers = powers
            .iter()
            .filter(|(_, exponent)| *exponent > 0)
            .peekable();
        let mut separator = if powers.peek().is_some() && *numerator == 1u32 && *denominator == 1u32
        {
            ""
        } else {
            "*"
        };
        // Writing to a string cannot fail.
        let _ = match u64::try_from(numerator) {
            _ if separator.is_empty() => Ok(()),
            _ if *denominator != 1u32 => write!(text, "{numerator}/{denominator}"),
            Ok(word) => write!(text, "{word}"),
            Err(_) => write!(text, "{numerator}"),
        };
        for (name, exponent) in powers {
            let _ = if *exponent == 1 {
                write!(text, "{separator}{name}")
            } else {
                write!(text, "{separator}{name}^{exponent}")
            };
            separator = "*";
        }
    }

    /// Adds a product that is already written, with no sum outside brackets.
    pub fn product(&mut self, text: &str) {
        *self.start(false) += text;
    }

    pub fn finish(mut self) -> String {
        match self.pieces.len() {
            0 => "0".into(),
            1 => self.pieces.remove(0),
            _ => format!("({})", self.pieces.join(") + (")),
        }
    }
}

/// The terms in the order given.
pub fn terms<'a>(terms: impl Iterator<Item = (u64, &'a Rational)>, variable: &str) -> String {
    let mut sum = Sum::default();
    terms.for_each(|(exponent, coefficient)| sum.term(coefficient, &[(variable, exponent)]));
    sum.finish()
}

pub fn dense(a: &[Rational], variable: &str) -> String {
    terms(
        a.iter()
            .enumerate()
            .rev()
            .map(|(exponent, c)| (exponent as u64, c)),
        variable,
    )
}

/// Lowest term first.
pub fn series(a: &[Rational]) -> String {
    terms((0..).zip(a), "x")
}

pub fn sparse(a: &Sparse, variable: &str) -> String {
    terms(a.iter().rev().map(|(&exponent, c)| (exponent, c)), variable)
}

/// A written polynomial as a factor of a product.
pub fn factor(text: &str) -> String {
    if text.contains([' ', '-', '/']) {
        format!("({text})")
    } else {
        text.into()
    }
}

pub fn quotient(numerator: &str, denominator: &str) -> String {
    let bracketed = |text: &str, signs: &[char]| {
        if text.contains(signs) {
            format!("({text})")
        } else {
            text.into()
        }
    };
    if denominator == "1" {
        numerator.into()
    } else {
        format!(
            "{}/{}",
            bracketed(numerator, &[' ', '/']),
            bracketed(denominator, &[' ', '-', '/', '*'])
        )
    }
}

/// The sum of `table[i]*outer^i`, with each coefficient collected on the left.
pub fn collected(table: &[Dense], inner: &str, outer: &str) -> String {
    let bracketed = |(i, row): (usize, &Dense)| {
        let is_sum = row.iter().filter(|c| **c != 0).count() > 1;
        (i > 0 && is_sum).then(|| format!("({})*{}", dense(row, inner), power(outer, i)))
    };
    let threads = Threads::all_if(table.iter().map(Vec::len).sum::<usize>() >= PARALLEL_TERMS);
    let products = threads.map(table.iter().enumerate(), bracketed);
    let mut sum = Sum::default();
    for (i, product) in products.into_iter().enumerate().rev() {
        match product {
            Some(product) => sum.product(&product),
            None => {
                for (j, c) in table[i].iter().enumerate().rev() {
                    sum.term(c, &[(inner, j as u64), (outer, i as u64)]);
                }
            }
        }
    }
    sum.finish()
}

pub fn power(base: &str, exponent: usize) -> String {
    if exponent == 1 {
        base.into()
    } else {
        format!("{base}^{exponent}")
    }
}

pub fn list(items: &[impl std::fmt::Display]) -> String {
    format!("[{}]", joined(items, ", "))
}

/// The polynomials times their least common denominator. If a coefficient was 1, the integers are
/// coprime.
pub fn cleared(mut polynomials: Vec<Dense>) -> Vec<Dense> {
    let lcm = polynomials
        .iter()
        .flatten()
        .fold(Natural::from(1u32), |lcm, c| lcm.lcm(c.denominator_ref()));
    let scale = Rational::from(lcm);
    polynomials.iter_mut().flatten().for_each(|c| *c *= &scale);
    polynomials
}
