//! The search for a rational series modulo one prime.

use std::cmp::Reverse;

use super::form::{Form, Shape};
use super::search::{Hit, Search};
use crate::algebra::modular::euclid;

/// Up to this many terms, Euclid's algorithm alone is quick enough.
const SHORT: usize = 128;
/// The most terms on which every split of the degrees is tried.
const EVERY_SPLIT: usize = 1 << 17;
/// How many of the splits with the most to spare are judged.
const SPLITS_JUDGED: usize = 6;

impl Search<'_> {
    /// Tries equal degrees first, as Berlekamp and Massey do, on ever more terms. Then every other
    /// split.
    pub(super) fn rational(&mut self) -> Option<Hit> {
        let length = self.terms.len();
        let stages = std::iter::successors(Some(length), |count| Some(count / 16))
            .take_while(|&count| count >= SHORT / 4);
        for count in stages
            .filter(|_| length > SHORT)
            .collect::<Vec<_>>()
            .into_iter()
            .rev()
        {
            let Some(room) = count.checked_sub(self.standard.required() + 1) else {
                continue;
            };
            let order = room.div_ceil(2).min(self.max_order);
            if let Some(hit) = self.attempt(Shape {
                form: Form::Quotient,
                order,
                degree: room - order,
                count,
            }) {
                return Some(hit);
            }
        }

        // Euclid's algorithm on x^count and the series meets each Padé approximant, and the next
        // quotient has one degree more than that approximant has equations to spare.
        let count = length.min(EVERY_SPLIT.saturating_mul(self.budget.scale as usize));
        let (power, mut order, mut splits) = ([vec![0; count], vec![1]].concat(), 0, vec![]);
        for (step, _) in euclid::quotients(self.field, &power, &self.terms[..count]) {
            if step > self.standard.required() && order <= self.max_order {
                splits.push(Shape {
                    form: Form::Quotient,
                    order,
                    degree: count - order - step,
                    count,
                });
            }
            order += step;
        }
        if let Some(room) = count
            .checked_sub(self.standard.required() + 1)
            .filter(|_| splits.is_empty())
        {
            self.findings
                .ruled_out
                .push((room.min(self.max_order), room));
        }
        splits.sort_by_key(|shape| {
            (
                shape.needed(),
                shape.order.max(shape.degree + 1),
                Reverse(shape.degree),
            )
        });
        splits
            .into_iter()
            .take(SPLITS_JUDGED)
            .find_map(|shape| self.attempt(shape))
    }
}
