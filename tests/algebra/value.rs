//! The value of an expression at a point modulo a large prime, to compare answers however they are
//! written.

use malachite::base::num::arithmetic::traits::{ModAdd, ModInverse, ModMul, ModPow, ModSub};

pub const PRIME: u64 = (1 << 61) - 1;

/// Every name, and every place in a list, has a value that depends on `seed`.
pub fn value(text: &str, seed: u64) -> u64 {
    let text = text.replace(' ', "");
    let mut reader = Reader { rest: &text, seed };
    let value = reader.sum();
    assert_eq!(reader.rest, "", "in {text}");
    value
}

struct Reader<'a> {
    rest: &'a str,
    seed: u64,
}

impl Reader<'_> {
    fn take(&mut self, sign: char) -> bool {
        self.rest
            .strip_prefix(sign)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn sum(&mut self) -> u64 {
        let mut sum = if self.rest.starts_with('-') {
            0
        } else {
            self.product()
        };
        loop {
            if self.take('+') {
                sum = sum.mod_add(self.product(), PRIME);
            } else if self.take('-') {
                sum = sum.mod_sub(self.product(), PRIME);
            } else if self.take(',') {
                return sum.mod_add(self.sum().mod_mul(self.seed, PRIME), PRIME);
            } else {
                return sum;
            }
        }
    }

    fn product(&mut self) -> u64 {
        let mut product = self.power();
        loop {
            if self.take('*') {
                product = product.mod_mul(self.power(), PRIME);
            } else if self.take('/') {
                product = product.mod_mul(self.power().mod_inverse(PRIME).unwrap(), PRIME);
            } else {
                return product;
            }
        }
    }

    fn power(&mut self) -> u64 {
        let base = if self.take('(') || self.take('[') {
            let inner = self.sum();
            assert!(self.take(')') || self.take(']'));
            inner
        } else {
            self.atom()
        };
        if self.take('^') {
            base.mod_pow(self.word().parse().unwrap(), PRIME)
        } else {
            base
        }
    }

    fn atom(&mut self) -> u64 {
        let (seed, word) = (self.seed, self.word());
        if word.starts_with(char::is_alphabetic) {
            return word
                .bytes()
                .fold(seed, |power, byte| power.mod_pow(byte.into(), PRIME));
        }
        word.bytes().fold(0, |high: u64, digit| {
            high.mod_mul(10, PRIME)
                .mod_add((digit - b'0').into(), PRIME)
        })
    }

    fn word(&mut self) -> &str {
        let (word, rest) = self.rest.split_at(
            self.rest
                .find(|c: char| !c.is_alphanumeric())
                .unwrap_or(self.rest.len()),
        );
        assert!(!word.is_empty(), "before {rest}");
        self.rest = rest;
        word
    }
}
