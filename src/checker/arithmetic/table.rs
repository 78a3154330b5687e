//! Numbers that are kept, by index.

use std::collections::BTreeMap;

use malachite::Rational;

use crate::checker::arithmetic::number::bits;
use crate::checker::cost;
use crate::checker::fault::Result;
use crate::checker::limits::{Held, charge};

/// The bytes that an entry takes beside its digits.
const ENTRY_BYTES: u64 = 128;

#[derive(Debug, Default)]
pub struct Table {
    entries: BTreeMap<i64, Rational>,
    held: Held,
}

impl Table {
    pub fn insert(&mut self, index: i64, value: Rational) -> Result<()> {
        charge(cost::storage(bits(&value)))?;
        self.held.grow(ENTRY_BYTES + bits(&value) / 8);
        self.entries.insert(index, value);
        Ok(())
    }

    pub fn get(&self, index: i64) -> Result<Option<Rational>> {
        let Some(value) = self.entries.get(&index) else {
            return Ok(None);
        };
        charge(100 + cost::copy(bits(value)))?;
        Ok(Some(value.clone()))
    }

    pub fn last_index(&self) -> Option<i64> {
        self.entries.keys().next_back().copied()
    }
}

/// Numbers in a row, such as the first coefficients of a series.
#[derive(Default)]
pub struct Row {
    values: Vec<Rational>,
    held: Held,
}

impl Row {
    pub fn push(&mut self, value: Rational) {
        self.held
            .grow(size_of::<Rational>() as u64 + bits(&value) / 8);
        self.values.push(value);
    }

    pub fn into_values(self) -> Vec<Rational> {
        self.values
    }
}

impl FromIterator<Rational> for Row {
    fn from_iter<I: IntoIterator<Item = Rational>>(values: I) -> Row {
        let mut row = Row::default();
        values.into_iter().for_each(|value| row.push(value));
        row
    }
}
