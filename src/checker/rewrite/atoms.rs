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
    numbers: BTreeMap<A, u32>,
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
    pub fn number(&mut self, atom: A) -> u32 {
        if let Some(&number) = self.numbers.get(&atom) {
            return number;
        }
        self.held.grow(2 * KEY_BYTES);
        let number = u32::try_from(self.list.len()).expect("no memory holds that many atoms");
        self.numbers.insert(atom.clone(), number);
        self.list.push(atom);
        number
    }

    pub fn fraction(&mut self, atom: A) -> Fraction {
        Fraction::atom(self.number(atom))
    }

    pub fn all(&self) -> &[A] {
        &self.list
    }
}

impl<A> Index<u32> for Atoms<A> {
    type Output = A;

    fn index(&self, number: u32) -> &A {
        &self.list[number as usize]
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

    pub fn is_under_way(&self, key: &K) -> bool {
        matches!(self.fractions.get(key), Some(None))
    }

    pub fn finish(&mut self, key: K, fraction: Fraction) -> Result<Fraction> {
        self.held.grow(fraction.bytes());
        self.fractions.insert(key, Some(fraction.copied()?));
        Ok(fraction)
    }
}
