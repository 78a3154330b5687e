//! Scalars that are kept, by index.

use std::collections::BTreeMap;

use crate::checker::arithmetic::number::bits;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::cost;
use crate::checker::fault::Result;
use crate::checker::limits::{Held, charge};

#[derive(Debug, Default)]
pub struct Table {
    entries: BTreeMap<i64, Scalar>,
    held: Held,
}

impl Table {
    pub fn insert(&mut self, index: i64, value: Scalar) -> Result<()> {
        charge(cost::storage(bits(&value.scale)))?;
        self.held.grow(size_of::<Scalar>() as u64 + value.bytes());
        self.entries.insert(index, value);
        Ok(())
    }

    pub fn get(&self, index: i64) -> Result<Option<Scalar>> {
        self.entries.get(&index).map(Scalar::copied).transpose()
    }

    pub fn last_index(&self) -> Option<i64> {
        self.entries.keys().next_back().copied()
    }
}

/// Scalars in a row, such as the first coefficients of a series.
#[derive(Default)]
pub struct Row {
    values: Vec<Scalar>,
    held: Held,
}

impl Row {
    pub fn push(&mut self, value: Scalar) {
        self.held.grow(value.bytes());
        self.values.push(value);
    }

    pub fn into_values(self) -> Vec<Scalar> {
        self.values
    }
}

impl FromIterator<Scalar> for Row {
    fn from_iter<I: IntoIterator<Item = Scalar>>(values: I) -> Row {
        let mut row = Row::default();
        values.into_iter().for_each(|value| row.push(value));
        row
    }
}
