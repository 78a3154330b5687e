//! How to find an equation again modulo other primes, once the search has found it modulo one.

use super::form::{Form, Shape, Solution};
use super::relation::Relation;
use super::search::{Hit, MARGIN, continuation};
use crate::algebra::modular::field::Field;

/// A problem for multiples has this many equations to spare, so that chance gives it no solution.
const SPARE_FOR_MULTIPLES: usize = 2;
/// Cheaper problems are solved for one prime after the other.
const DEAR_CYCLES: u64 = 200_000;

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
#[derive(Debug, PartialEq)]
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
        let Some(witness) = &hit.witness else {
            return Recipe::direct(tight(&hit.solution, field, terms));
        };
        let shape = hit.solution.shape;
        let is_too_long = shortest(shape).count > terms.len();
        if is_too_long
            && let Some(multiples) = multiples(&hit.solution, witness.shape, field, terms)
        {
            return Recipe {
                multiples: Some(multiples),
                witness: Some(witness.shape),
                shape,
            };
        }
        let continued = continuation(field, terms, &witness.relation, shape.count);
        let shape = tight(&hit.solution, field, continued.as_deref().unwrap_or(terms));
        Recipe {
            witness: (shape.count > terms.len()).then(|| tight(witness, field, terms)),
            ..Recipe::direct(shape)
        }
    }

    fn direct(shape: Shape) -> Recipe {
        Recipe {
            multiples: None,
            witness: None,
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

    /// What `follow` gives modulo the search's prime, if it would solve the search's own problem
    /// again at some cost.
    pub(super) fn known(self, hit: &Hit) -> Option<Image> {
        let Solution {
            shape,
            luck: [_, pivot],
            relation,
            ..
        } = &hit.solution;
        // The degrees of a quotient are lowered one by one, which can move its pivot.
        let is_same = self.shape.count == shape.count && shape.form != Form::Quotient;
        (is_same && shape.cost() >= DEAR_CYCLES).then(|| Image::Found {
            luck: [0, *pivot],
            relation: relation.clone(),
        })
    }

    /// How many of the given terms it reads.
    pub(super) fn count(self, given: usize) -> usize {
        let shapes = [self.multiples, self.witness, Some(self.shape)];
        let counts = shapes.into_iter().flatten().map(|shape| shape.count);
        counts.fold(0, usize::max).min(given)
    }
}

/// The same problem on as few terms as keep its solution unique, as a rule.
fn shortest(shape: Shape) -> Shape {
    let count = shape.needed() + shape.form.lost(shape.order) + MARGIN;
    Shape { count, ..shape }
}

/// The problem of a solution, on fewer terms if that saves much and gives the same.
fn tight(solution: &Solution, field: Field, terms: &[u64]) -> Shape {
    let short = shortest(solution.shape);
    let saves_much = short.count + 2 * MARGIN + short.count / 8 < solution.shape.count;
    let is_same = |other: Solution| other.relation == solution.relation;
    if saves_much && short.solve(field, terms).is_some_and(is_same) {
        short
    } else {
        solution.shape
    }
}

/// A problem on the witness's terms, of its order or the next, whose solutions have this recurrence
/// for their common divisor.
fn multiples(solution: &Solution, witness: Shape, field: Field, terms: &[u64]) -> Option<Shape> {
    if solution.shape.form != Form::Shifts {
        return None;
    }
    let gives_the_same = |multiples: &Shape| {
        let found = solution.shape.solve_by_multiples(*multiples, field, terms);
        found.is_some_and(|found| found.relation == solution.relation)
    };
    let orders = [witness.order, witness.order + 1].into_iter();
    orders
        .filter_map(|order| Shape::widest(Form::Shifts, order, witness.count, SPARE_FOR_MULTIPLES))
        .find(gives_the_same)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::modular::primes;
    use crate::guess::{Kind, Options, plan};

    /// The sums of the tenth powers in the rows of Pascal's triangle.
    fn terms(field: Field, count: usize) -> Vec<u64> {
        let next = |row: &Vec<u64>| {
            let inner = row.windows(2).map(|pair| field.add(pair[0], pair[1]));
            Some([1].into_iter().chain(inner).chain([1]).collect())
        };
        let add_power = |sum, &entry: &u64| field.add(sum, field.pow(entry, 10));
        let rows = std::iter::successors(Some(vec![1]), next).take(count);
        rows.map(|row| row.iter().fold(0, add_power)).collect()
    }

    /// The image that is said to be known, and the one that solving gives.
    fn images(kind: Kind, terms: &[u64]) -> (Option<Image>, Image) {
        let field = primes::nth(0).unwrap();
        let options = Options {
            kind: Some(kind),
            ..Options::default()
        };
        let (_, hit) = plan::search(field, None, terms, &options).0.remove(0);
        let recipe = Recipe::new(&hit, field, terms);
        (recipe.known(&hit), recipe.follow(field, terms))
    }

    #[test]
    fn an_image_is_known_only_from_the_same_problem() {
        let mut terms = terms(primes::nth(0).unwrap(), 700);
        assert_eq!(images(Kind::Ode, &terms).0, None);
        // An exception gives the solution a factor, which the relation has lost.
        for first in [1, 5] {
            terms[0] = first;
            let (known, solved) = images(Kind::Recurrence, &terms[..300]);
            assert_eq!(known, Some(solved));
        }
    }

    #[test]
    fn multiples_give_the_image_that_continued_terms_do() {
        let options = Options {
            kind: Some(Kind::Recurrence),
            ..Options::default()
        };
        let fields = Vec::from_iter(primes::stream().take(4));
        let first = terms(fields[0], 230);
        let (hits, _) = plan::search(fields[0], None, &first, &options);
        let recipe = Recipe::new(&hits[0].1, fields[0], &first);
        assert_eq!((recipe.shape.order, recipe.shape.degree), (5, 41));

        assert_eq!(
            recipe.known(&hits[0].1),
            Some(recipe.follow(fields[0], &first))
        );

        let by_continuing = Recipe {
            multiples: None,
            ..recipe
        };
        // Multiples of too low a degree do not exist, which must cost only time.
        let in_vain = Recipe {
            multiples: recipe.multiples.map(|shape| Shape { degree: 1, ..shape }),
            ..recipe
        };
        for &field in &fields[1..] {
            let terms = terms(field, first.len());
            let expected = by_continuing.follow(field, &terms);
            let found = recipe
                .shape
                .solve_by_multiples(recipe.multiples.unwrap(), field, &terms);
            assert!(found.is_some());
            assert_eq!(Image::from(found), expected);
            assert_eq!(in_vain.follow(field, &terms), expected);
        }
    }
}
