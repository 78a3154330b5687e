//! What a rewriter remembers: its atoms, and the fractions that it has found.

use std::collections::BTreeMap;
use std::ops::Index;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::fault::Result;
use crate::checker::limits::Held;

/// The bytes that a key takes, roughly.
const KEY_BYTES: u64 = 1024;

/// Numbers the atoms in order of appearance.
pub struct Atoms<A> {
    list: Vec<A>,
    numbers: BTreeMap<A, usize>,
    held: Held,
}

impl<A> Default for Atoms<A> {
    fn default() -> Atoms<A> {
        Atoms {
            list: vec![],
            numbers: BTreeMap::new(),
            held: Held::default(),
        }
    }
}

impl<A: Clone + Ord> Atoms<A> {
    pub fn number(&mut self, atom: A) -> usize {
        if let Some(&number) = self.numbers.get(&atom) {
            return number;
        }
        self.held.grow(2 * KEY_BYTES);
        self.numbers.insert(atom.clone(), self.list.len());
        self.list.push(atom);
        self.list.len() - 1
    }

    pub fn fraction(&mut self, atom: A) -> Fraction {
        Fraction::atom(self.number(atom))
    }

    #[cfg(feature = "prover")]
    pub fn all(&self) -> &[A] {
        &self.list
    }
}

impl<A> Index<usize> for Atoms<A> {
    type Output = A;

    fn index(&self, number: usize) -> &A {
        &self.list[number]
    }
}

/// How far the rewriting of one quantity has got.
pub enum Progress {
    NotBegun,
    /// It has led back to the quantity itself, which must then stay as it is.
    UnderWay,
    Done(Fraction),
}

/// The fractions that have been found, each under its key.
pub struct Found<K> {
    /// A key with no fraction is under way.
    fractions: BTreeMap<K, Option<Fraction>>,
    held: Held,
}

impl<K> Default for Found<K> {
    fn default() -> Found<K> {
        Found {
            fractions: BTreeMap::new(),
            held: Held::default(),
        }
    }
}

impl<K: Clone + Ord> Found<K> {
    /// How far the rewriting had got. If it had not begun, it is under way from now on.
    pub fn begin(&mut self, key: &K) -> Result<Progress> {
        match self.fractions.get(key) {
            Some(Some(fraction)) => Ok(Progress::Done(fraction.copied()?)),
            Some(None) => Ok(Progress::UnderWay),
            None => {
                self.held.grow(KEY_BYTES);
                self.fractions.insert(key.clone(), None);
                Ok(Progress::NotBegun)
            }
        }
    }

    pub fn finish(&mut self, key: K, fraction: Fraction) -> Result<Fraction> {
        self.fractions
            .insert(key, Some(fraction.keep(&mut self.held)?));
        Ok(fraction)
    }
}
