//! Rewrites expressions as rational functions of a variable and of atoms, so that an identity can be multiplied out.
//!
//! An atom stands for a quantity that is not taken apart, such as n! or exp(x). Nothing assumes that atoms are
//! independent: a fraction that comes out as zero is zero, and any other shows nothing.

pub mod fraction;
pub mod hypergeometric;
pub mod in_n;
pub mod in_x;
pub mod rewrite;

use std::collections::BTreeMap;

/// Numbers the atoms in order of appearance.
pub struct Atoms<A> {
    pub list: Vec<A>,
    numbers: BTreeMap<A, usize>,
}

impl<A: Clone + Ord> Atoms<A> {
    fn new() -> Atoms<A> {
        Atoms {
            list: vec![],
            numbers: BTreeMap::new(),
        }
    }

    fn number(&mut self, atom: A) -> usize {
        *self.numbers.entry(atom.clone()).or_insert_with(|| {
            self.list.push(atom);
            self.list.len() - 1
        })
    }
}
