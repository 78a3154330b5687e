//! How to find an equation again modulo other primes, once the search has found it modulo one.

use super::form::{Form, Shape, Solution};
use super::relation::Relation;
use super::search::{Hit, MARGIN, continuation};
use crate::algebra::modular::field::Field;

#[derive(Clone, Copy)]
pub(super) struct Recipe {
    /// A problem that has several left multiples of a recurrence for its solutions. That is the
    /// quickest way, but one that may fail.
    multiples: Option<Shape>,
    /// An equation of higher order, which continues the terms if `shape` needs more than are given.
    witness: Option<Shape>,
    shape: Shape,
}

/// What a prime gives.
pub(super) enum Image {
    Found {
        /// Greatest modulo the lucky primes.
        luck: [i64; 2],
        relation: Relation<u64>,
    },
    /// There is no solution, and so none over Q.
    Absent,
    /// The terms cannot be continued modulo this prime.
    Declined,
}

impl From<Option<Solution>> for Image {
    fn from(solution: Option<Solution>) -> Image {
        match solution {
            Some(Solution { luck, relation, .. }) => Image::Found { luck, relation },
            None => Image::Absent,
        }
    }
}

impl Recipe {
    /// Uses no more terms than it must, since it is followed for every prime.
    pub(super) fn new(hit: &Hit, field: Field, terms: &[u64]) -> Recipe {
        let tight = |solution: &Solution, terms: &[u64]| {
            let shape = solution.shape;
            let short = Shape {
                count: shape.needed() + shape.form.lost(shape.order) + MARGIN,
                ..shape
            };
            let same = || {
                short
                    .solve(field, terms)
                    .is_some_and(|other| other.relation == solution.relation)
            };
            if short.count + 2 * MARGIN + short.count / 8 < shape.count && same() {
                short
            } else {
                shape
            }
        };
        let continued = hit.witness.as_ref().and_then(|witness| {
            continuation(field, terms, &witness.relation, hit.solution.shape.count)
        });
        let shape = tight(&hit.solution, continued.as_deref().unwrap_or(terms));
        let witness = hit.witness.as_ref().filter(|_| shape.count > terms.len());
        let gives_the_same = |multiples: &Shape| {
            let found = shape.solve_by_multiples(*multiples, field, terms);
            found.is_some_and(|found| found.relation == hit.solution.relation)
        };
        let recurrence = witness.filter(|_| shape.form == Form::Shifts);
        Recipe {
            multiples: recurrence.and_then(|own| widest(own.shape).find(gives_the_same)),
            witness: witness.map(|witness| tight(witness, terms)),
            shape,
        }
    }

    pub(super) fn follow(self, field: Field, terms: &[u64]) -> Image {
        let by_multiples = |multiples| self.shape.solve_by_multiples(multiples, field, terms);
        if let Some(solution) = self.multiples.and_then(by_multiples) {
            return Some(solution).into();
        }
        let Some(witness) = self.witness else {
            return self.shape.solve(field, terms).into();
        };
        let Some(witness) = witness.solve(field, terms) else {
            return Image::Absent;
        };
        match continuation(field, terms, &witness.relation, self.shape.count) {
            Some(continued) => self.shape.solve(field, &continued).into(),
            None => Image::Declined,
        }
    }

    /// How many of the given terms it reads.
    pub(super) fn count(self, given: usize) -> usize {
        self.shape.count.min(given)
    }
}

/// The problems of greatest degree that the same terms decide, for this order and the next.
fn widest(shape: Shape) -> impl Iterator<Item = Shape> {
    [shape.order, shape.order + 1]
        .into_iter()
        .filter_map(move |order| {
            let unknowns = shape.count.checked_sub(order + 1)?;
            let degree = (unknowns / (order + 1)).checked_sub(1)?;
            Some(Shape {
                order,
                degree,
                ..shape
            })
        })
}
