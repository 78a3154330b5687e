//! From a vector's residues modulo many primes back to the vector over Q.

use std::collections::VecDeque;

use malachite::base::num::arithmetic::traits::{AddMul, DivExact, Mod, PowerOf2, UnsignedAbs};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};

use crate::algebra::modular::field::Field;
use crate::algebra::share::Threads;

/// Up to this many primes are combined in one sum, and more by halves.
const LEAF_PRIMES: usize = if cfg!(test) { 3 } else { 24 };
/// Fewer residues than this are combined by one thread.
const PARALLEL_RESIDUES: usize = 1024;

/// A vector over Q, as integers over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lifted {
    pub(crate) numerators: Vec<Integer>,
    pub(crate) denominator: Natural,
}

type Image = (Field, Vec<u64>);

/// Chinese remaindering and rational reconstruction, one prime at a time.
///
/// Entries are settled from the last to the first over a running common denominator, so it pays to
/// put the smallest last. Each is confirmed by a prime that played no part in finding it.
///
/// A signature of type `S` exposes unlucky primes: it must be greatest for the lucky ones, and fix
/// the length of the vector. An image with a smaller signature is dropped, and a greater one starts
/// the lifting again.
pub(crate) struct Lifter<S> {
    signature: Option<S>,
    images: Vec<Image>,
    /// Modulo each prime in use, the product of the others.
    cofactors: Vec<u64>,
    /// From the last entry down: a numerator over the denominator at the time, and the factor that
    /// it added to that.
    settled: Vec<(Integer, Natural)>,
    denominator: Natural,
    next_attempt: usize,
}

impl<S: Ord> Lifter<S> {
    pub(crate) fn new() -> Lifter<S> {
        Lifter {
            signature: None,
            images: vec![],
            cofactors: vec![],
            settled: vec![],
            denominator: Natural::ONE,
            next_attempt: 2,
        }
    }

    /// Adds the image modulo a new prime, and returns the vector once every entry is confirmed.
    ///
    /// A caller whose exact check then fails may go on adding images.
    pub(crate) fn push(
        &mut self,
        field: Field,
        signature: S,
        residues: Vec<u64>,
    ) -> Option<Lifted> {
        match Some(&signature).cmp(&self.signature.as_ref()) {
            std::cmp::Ordering::Less => return None,
            std::cmp::Ordering::Greater => {
                *self = Lifter {
                    signature: Some(signature),
                    ..Lifter::new()
                }
            }
            std::cmp::Ordering::Equal => {}
        }
        self.images.push((field, residues));
        if self.images.len() < self.next_attempt {
            return None;
        }
        // Spacing the attempts keeps their total cost in proportion to the last one's.
        self.next_attempt = self.images.len() + 1 + self.images.len() / 24;
        self.settle()?;
        let mut scale = Integer::ONE;
        let mut numerators = Vec::with_capacity(self.settled.len());
        for (numerator, factor) in self.settled.drain(..).rev() {
            numerators.push(numerator * &scale);
            scale *= Integer::from(factor);
        }
        Some(Lifted {
            numerators,
            denominator: std::mem::replace(&mut self.denominator, Natural::ONE),
        })
    }

    /// Settles entries until one needs more primes.
    fn settle(&mut self) -> Option<()> {
        let ((fresh, expected), known) = self.images.split_last()?;
        for (count, (field, _)) in known.iter().enumerate().skip(self.cofactors.len()) {
            let mut own = 1;
            for (cofactor, (earlier, _)) in self.cofactors.iter_mut().zip(&known[..count]) {
                *cofactor = earlier.mul(*cofactor, field.modulus());
                own = field.mul(own, earlier.modulus());
            }
            self.cofactors.push(own);
        }
        let tree = Tree::new(known);
        let weight = |((field, _), &cofactor): (&Image, &u64)| {
            field.mul(field.inv(cofactor), field.natural(&self.denominator))
        };
        let mut weights: Vec<u64> = known.iter().zip(&self.cofactors).map(weight).collect();
        let mut fresh_scale = fresh.natural(&self.denominator);
        // Once the denominator stops growing, the entries are combined in ever longer runs.
        let (mut ahead, mut run) = (VecDeque::new(), 1);
        for index in (0..expected.len() - self.settled.len()).rev() {
            if ahead.is_empty() {
                let combined = |index: usize| {
                    let part =
                        |((field, image), &weight): (&Image, &u64)| field.mul(image[index], weight);
                    let sum = tree.combine(&mut known.iter().zip(&weights).map(part));
                    let value = nearest_zero(sum, &tree.product);
                    (fresh.integer(&value), value)
                };
                let threads = Threads::all_if(run.min(index) * known.len() >= PARALLEL_RESIDUES);
                ahead = threads.map((0..=index).rev().take(run), combined).into();
                run *= 2;
            }
            let (image, value) = ahead.pop_front()?;
            let expected = fresh.mul(expected[index], fresh_scale);
            if image == expected {
                self.settled.push((value, Natural::ONE));
                continue;
            }
            (ahead, run) = (VecDeque::new(), 1);
            let residue = value.mod_op(Integer::from(&tree.product)).unsigned_abs();
            let fraction = fractions(&residue, &tree.product)
                .find(|fraction| fresh.rational(fraction) == Some(expected))?;
            let negative = fraction < 0;
            let (numerator, factor) = fraction.into_numerator_and_denominator();
            self.denominator *= &factor;
            fresh_scale = fresh.mul(fresh_scale, fresh.natural(&factor));
            for (weight, (field, _)) in weights.iter_mut().zip(known) {
                *weight = field.mul(*weight, field.natural(&factor));
            }
            self.settled
                .push((Integer::from_sign_and_abs(!negative, numerator), factor));
        }
        Some(())
    }
}

/// The product of some primes, and what it is made of.
struct Tree {
    product: Natural,
    below: Below,
}

enum Below {
    Halves(Box<[Tree; 2]>),
    /// For each prime, the product of the others.
    Cofactors(Vec<Natural>),
}

impl Tree {
    fn new(images: &[Image]) -> Tree {
        if images.len() <= LEAF_PRIMES {
            let primes = images
                .iter()
                .map(|(field, _)| Natural::from(field.modulus()));
            let product: Natural = primes.clone().product();
            let cofactors = primes.map(|prime| (&product).div_exact(prime)).collect();
            return Tree {
                product,
                below: Below::Cofactors(cofactors),
            };
        }
        let halves = <[_; 2]>::from(images.split_at(images.len() / 2)).map(Tree::new);
        Tree {
            product: &halves[0].product * &halves[1].product,
            below: Below::Halves(Box::new(halves)),
        }
    }

    /// The sum of each prime's part times all the other primes.
    fn combine(&self, parts: &mut dyn Iterator<Item = u64>) -> Natural {
        match &self.below {
            Below::Halves(halves) => {
                let [left, right] = &**halves;
                (left.combine(parts) * &right.product).add_mul(&right.combine(parts), &left.product)
            }
            Below::Cofactors(cofactors) => {
                let terms = cofactors.iter().zip(parts);
                terms.fold(Natural::ZERO, |sum, (cofactor, part)| {
                    sum.add_mul(cofactor, Natural::from(part))
                })
            }
        }
    }
}

/// The integer of least magnitude that is congruent to the value.
pub(crate) fn nearest_zero(value: Natural, modulus: &Natural) -> Integer {
    let above = value % modulus;
    let below = modulus - &above;
    if below < above { -below } else { above.into() }
}

/// Fractions congruent to `residue`: first with a short denominator, which the running one makes
/// likely.
fn fractions(residue: &Natural, modulus: &Natural) -> impl Iterator<Item = Rational> {
    let bits = modulus.significant_bits().saturating_sub(2);
    [bits / 32, bits / 8, bits / 4, bits / 2]
        .into_iter()
        .filter(|&short| short > 0)
        .filter_map(move |short| {
            let (numerator, denominator) = (
                Natural::power_of_2(bits - short),
                Natural::power_of_2(short),
            );
            Rational::reconstruct_with_bounds_ref(residue, modulus, &numerator, &denominator)
        })
}
