//! Some vectors over a prime field, held ready for many linear combinations.

use std::ops::Range;

use super::field::Field;
use super::simd::sums::{AddCombination, Block, Operands, POINTS};
use super::simd::{self, MAX_WIDTH};

/// Where at most one weight in this many is not zero, the vectors are quicker to add one by one than
/// in a sum that is reduced once.
const SPARSE: usize = 4;

/// A vector counts as going on with zeros.
///
/// Work on a span of positions may reach on both sides to the next multiple of `POINTS`.
pub(super) struct Stock {
    field: Field,
    vectors: Vec<Vec<u64>>,
    /// The first block of each vector, then the second of each, and so on.
    operands: Vec<Block>,
    /// Room for the weights as operands.
    weights: Vec<u64>,
}

/// The length that a vector needs for work up to this position.
pub(super) fn padded(end: usize) -> usize {
    end.next_multiple_of(POINTS)
}

impl Stock {
    /// This many vectors, all zero.
    pub(super) fn new(field: Field, count: usize) -> Stock {
        Stock {
            field,
            vectors: vec![vec![]; count],
            operands: vec![],
            weights: vec![0; count.next_multiple_of(MAX_WIDTH)],
        }
    }

    pub(super) fn vectors(&self) -> &[Vec<u64>] {
        &self.vectors
    }

    fn reach(&mut self, end: usize) {
        let blocks = end.div_ceil(POINTS) * self.vectors.len();
        if blocks > self.operands.len() {
            self.operands.resize(blocks, Block::default());
        }
    }

    /// Swaps `values`, which are `padded` for the span, with one of the vectors. Combinations take
    /// the new values within the span, and may keep the old ones elsewhere.
    pub(super) fn exchange(&mut self, index: usize, values: &mut Vec<u64>, span: Range<usize>) {
        self.reach(span.end);
        let kernel = Operands {
            blocks: &mut self.operands,
            count: self.vectors.len(),
            index,
            values,
            span,
        };
        simd::run(self.field, kernel);
        std::mem::swap(&mut self.vectors[index], values);
    }

    /// Moves each vector's value at a position to `values`, and leaves zeros there.
    pub(super) fn take(&mut self, position: usize, values: &mut [u64]) {
        for (value, vector) in values.iter_mut().zip(&mut self.vectors) {
            *value = vector.get_mut(position).map_or(0, std::mem::take);
        }
        let count = self.vectors.len();
        let blocks = self.operands.iter_mut().skip(position / POINTS * count);
        for Block(words) in blocks.take(count) {
            words[position % POINTS] = 0;
        }
    }

    /// Adds each vector times its weight to `target`, within `span`.
    pub(super) fn add_to(&mut self, target: &mut [u64], weights: &[u64], span: Range<usize>) {
        let count = self.vectors.len();
        let used = weights.iter().filter(|&&weight| weight != 0).count();
        if used * SPARSE <= count {
            let (start, end) = (span.start / MAX_WIDTH * MAX_WIDTH, span.end);
            let target = &mut target[start..end.next_multiple_of(MAX_WIDTH)];
            for (vector, &weight) in self.vectors.iter().zip(weights) {
                if weight != 0 && vector.len() > start {
                    self.field.add_multiple(target, weight, &vector[start..]);
                }
            }
        } else {
            self.reach(span.end);
            self.weights[..count].copy_from_slice(weights);
            let kernel = AddCombination {
                target,
                weights: &mut self.weights,
                blocks: &self.operands,
                count,
                span,
            };
            simd::run(self.field, kernel);
        }
    }
}
