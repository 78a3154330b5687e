//! Runs a computation modulo one prime after another, on every core, until its answer over Q is
//! known.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::{Duration, Instant};

use malachite::Natural;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use super::lift::Lifter;
use crate::algebra::error::{Budget, Error};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::primes;
use crate::algebra::share::Threads;

/// Bits in all the residues of one answer.
const RESIDUE_BITS: u64 = 1 << 27;
/// Below this, handing an image to another thread costs about as much as computing it.
const WORTH_SHARING: Duration = Duration::from_micros(100);

/// An answer modulo one prime.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Image {
    /// Greatest for the primes at which `parts` is the answer over Q reduced.
    pub(crate) luck: Vec<i64>,
    /// Polynomials or vectors. Lifting is quickest with the smallest numbers last.
    pub(crate) parts: Vec<Poly>,
}

/// An answer over Q: its parts over their least common denominator.
pub(crate) struct Answer {
    pub(crate) luck: Vec<i64>,
    pub(crate) numerators: Vec<IntegerPolynomial>,
    pub(crate) denominator: Natural,
}

/// Computes an image, or declines a prime that is plainly of no use.
pub(crate) type Method<'a> = &'a (dyn Fn(Field) -> Option<Image> + Sync);

/// Lifts the images of `method`. The answer is confirmed by a prime that played no part in finding
/// it.
///
/// The stream of primes is fixed, so an input can be built to fool it. With a `fingerprint` of the
/// input, the answer is also confirmed by a prime that depends on the input.
pub(crate) fn lift(
    budget: Budget,
    fingerprint: Option<u64>,
    method: Method,
) -> Result<Answer, Error> {
    lift_in_batches(1, budget, fingerprint, method)
}

/// The same, where the image at one prime is known and was dear to compute.
pub(crate) fn lift_knowing(
    (prime, known): (Field, &Image),
    budget: Budget,
    fingerprint: Option<u64>,
    method: Method,
) -> Result<Answer, Error> {
    let image = |field| {
        if field == prime {
            Some(known.clone())
        } else {
            method(field)
        }
    };
    // As a rule that prime is the first, and the threads can start on the next ones.
    lift_in_batches(
        1 + rayon::current_num_threads(),
        budget,
        fingerprint,
        &image,
    )
}

fn lift_in_batches(
    mut batch: usize,
    budget: Budget,
    fingerprint: Option<u64>,
    method: Method,
) -> Result<Answer, Error> {
    let (mut lifter, mut used) = (Lifter::new(), 0);
    let mut witness = None;
    loop {
        let fields: Option<Vec<Field>> = (used..used + batch).map(primes::nth).collect();
        let fields = fields
            .ok_or_else(|| Error::Limit("the answer needs more primes than there are".into()))?;
        let start = Instant::now();
        let image = |&field: &Field| budget.on_time().map(|()| method(field));
        let images = Threads::all_if(batch > 1).map(&fields, image);
        let images: Result<Vec<_>, _> = images.into_iter().collect();
        // The first image also pays for tables, and for finding how many points it needs.
        let allowance = if used == 0 { 2 } else { 1 } * WORTH_SHARING;
        used += batch;
        if batch > 1 || start.elapsed() > allowance {
            batch = rayon::current_num_threads() * (1 + used / 64);
        }
        for (position, (field, image)) in
            (used - fields.len()..).zip(fields.into_iter().zip(images?))
        {
            let Some(Image { luck, parts }) = image else {
                continue;
            };
            let lengths: Vec<usize> = parts
                .iter()
                .map(|part| poly::significant(part).len())
                .collect();
            let residues: Vec<u64> = parts
                .iter()
                .flat_map(|part| poly::significant(part))
                .copied()
                .collect();
            let size = [position as u64, residues.len() as u64, primes::BITS];
            budget.within("the size in bits of the answer", &size, RESIDUE_BITS)?;
            let Some(lifted) = lifter.push(field, (luck.clone(), lengths.clone()), residues) else {
                continue;
            };
            let mut entries = lifted.numerators.into_iter();
            let part = |length| {
                IntegerPolynomial::from_coefficients_asc(entries.by_ref().take(length).collect())
            };
            let answer = Answer {
                luck,
                numerators: lengths.into_iter().map(part).collect(),
                denominator: lifted.denominator,
            };
            if fingerprint.is_none_or(|seed| confirms(&answer, seed, method, &mut witness)) {
                return Ok(answer);
            }
        }
    }
}

/// Whether the answer agrees with the image at a prime drawn from `seed`, which is kept in
/// `witness`.
fn confirms(
    answer: &Answer,
    seed: u64,
    method: Method,
    witness: &mut Option<(Field, Image)>,
) -> bool {
    // Primes between 2^48 and 2^49 that suit transforms and are not in the stream.
    let multiples = (seed % (1 << 23)..).map(|offset| ((1 << 24) + offset) << 24);
    let usable = |(field, image): &(Field, Image)| {
        image.luck >= answer.luck && field.natural(&answer.denominator) != 0
    };
    let mut fresh = multiples
        .filter_map(|multiple| Field::new(multiple + 1))
        .filter_map(|p| Some((p, method(p)?)));
    *witness = witness.take().filter(usable).or_else(|| fresh.find(usable));
    witness.as_ref().is_some_and(|(field, image)| {
        let denominator = field.natural(&answer.denominator);
        let scaled = image
            .parts
            .iter()
            .map(|part| poly::scaled(*field, part, denominator));
        image.luck == answer.luck
            && scaled.eq(answer.numerators.iter().map(|part| reduce(*field, part)))
    })
}

pub(crate) fn fingerprint(input: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    input.hash(&mut hasher);
    hasher.finish()
}

pub(crate) fn reduce(field: Field, a: &IntegerPolynomial) -> Poly {
    poly::trimmed(field.integers(a.coefficients_asc()))
}
