//! The term at which a list stops obeying an equation.

use malachite::Rational;
use malachite::base::num::logic::traits::SignificantBits;

use super::driver::run;
use super::problem::Effort;
use super::slip::Slip;
use super::{Guess, Kind, Options, Terms};

/// No shorter prefix is evidence enough.
const SHORTEST_PREFIX: usize = 6;
/// Prefixes grow by an eighth up to this length, and then double.
const CLOSELY_SPACED: usize = 128;
/// On a list this short, every prefix that drops only a few last terms is tried too.
const SHORT_LIST: usize = 100;
const DROPPED_TERMS: usize = 4;
/// How many terms are predicted at first, in search of one that differs.
const FOLLOWED_TERMS: usize = 64;
/// With this many idle terms, an equation may be a patch over a break.
const IDLE_TERMS: usize = 5;

/// A pattern must predict this many terms, unless they hold `AMPLE_BITS`.
const SOLID_SPARE: usize = 5;
const AMPLE_BITS: u64 = 64;
/// What the predicted terms must hold, and the same if the pattern covers most of the list.
const SOLID_BITS: u64 = 20;
const SOLID_BITS_FOR_MOST: u64 = 8;

/// An equation that fits the terms before `position`, and predicts `expected` there.
pub(crate) struct Break {
    pub(crate) position: usize,
    pub(crate) expected: Rational,
    pub(crate) before: Guess,
    pub(crate) slip: Option<Slip>,
}

impl Guess {
    /// Whether it has so many exceptions that the first terms may have an equation of their own.
    pub(crate) fn may_hide_a_break(&self) -> bool {
        self.evidence.idle >= IDLE_TERMS
    }
}

/// Where following an equation ends.
enum Followed {
    DiffersAt(usize),
    /// It fits the terms before this position, and predicts no more or has no more to predict.
    StopsAt(usize),
}

fn predicting(terms: Terms, length: usize, options: &Options) -> Option<Guess> {
    let next = (terms.len() - length).min(length.max(FOLLOWED_TERMS));
    run(terms.first(length), &Options { next, ..*options }).ok()
}

/// Follows the equation of a prefix. None if it has none.
fn follow(terms: Terms, mut length: usize, effort: Effort, options: &Options) -> Option<Followed> {
    let mut next = predicting(terms, length, &Options { effort, ..*options })?.next;
    while !next.is_empty() {
        let mut predicted = (length..).zip(&next);
        if let Some((position, _)) = predicted.find(|(at, term)| **term != terms.get(*at)) {
            return Some(Followed::DiffersAt(position));
        }
        length += next.len();
        if length == terms.len() {
            break;
        }
        next = predicting(terms, length, options).map_or(vec![], |guess| guess.next);
    }
    Some(Followed::StopsAt(length))
}

/// The bits in the last `count` nonzero terms. A term close to the one before is easy to hit, so it
/// counts no more than their difference.
fn information(terms: Terms, count: usize) -> u64 {
    let latest_first = (0..terms.len()).rev().map(|position| terms.get(position));
    let nonzero = Vec::from_iter(latest_first.filter(|term| *term != 0).take(count + 1));
    // A denominator of 1 holds nothing.
    let bits = |value: &Rational| (value.significant_bits() - 1).max(1);
    let surprise = |pair: &[Rational]| bits(&pair[0]).min(bits(&(&pair[0] - &pair[1])));
    nonzero.windows(2).map(surprise).sum()
}

impl Break {
    fn at(position: usize, terms: Terms, options: &Options) -> Option<Break> {
        let before = predicting(terms, position, options)?;
        let expected = before.next.first()?.clone();
        let slip = match terms {
            Terms::Exact(terms) => Slip::find(terms, position, &before.next),
            Terms::Modular(..) => None,
        };
        (expected != terms.get(position)).then_some(Break {
            position,
            expected,
            before,
            slip,
        })
    }

    /// A few early terms fit something in almost any list.
    fn is_solid(&self, terms: Terms) -> bool {
        let spare = self.before.spare();
        let bits = information(terms.first(self.position), spare);
        let covers_most = 4 * self.position >= 3 * terms.len();
        let wanted = match (spare >= SOLID_SPARE, covers_most) {
            (true, true) => SOLID_BITS_FOR_MOST,
            (true, false) => SOLID_BITS,
            (false, _) => AMPLE_BITS,
        };
        // A long equation may fit for a while, as between the gaps of a product like Euler's.
        let nonzero = (0..self.position).filter(|&position| terms.get(position) != 0);
        let is_short = 3 * spare >= nonzero.count();
        let is_trusted = covers_most && self.before.kind() != Kind::Rational;
        bits >= wanted && (is_short || is_trusted) && !self.before.may_hide_a_break()
    }
}

/// The lengths of the prefixes to guess from, in increasing order.
fn prefixes(count: usize, suspect: Option<usize>) -> Vec<usize> {
    let longer = |&length: &usize| {
        Some(if length < CLOSELY_SPACED {
            length + (length / 8).max(1)
        } else {
            2 * length
        })
    };
    let spaced = std::iter::successors(Some(SHORTEST_PREFIX), longer);
    let mut lengths = Vec::from_iter(spaced.take_while(|&length| length < count));
    if count <= SHORT_LIST {
        lengths.extend(count.saturating_sub(DROPPED_TERMS)..count);
    }
    lengths.extend(suspect);
    lengths.retain(|length| (SHORTEST_PREFIX..count).contains(length));
    lengths.sort_unstable();
    lengths.dedup();
    lengths
}

/// The break of the best supported pattern. `suspect` is a position at which the search on all the
/// terms saw one end.
pub(crate) fn find_break(terms: Terms, options: &Options, suspect: Option<usize>) -> Option<Break> {
    // The user's lower standard is for equations, and would let any prefix have a pattern.
    let options = &Options {
        spare: None,
        ..*options
    };
    let (mut best, mut explored) = (None::<Break>, 0);
    for length in prefixes(terms.len(), suspect) {
        if length <= explored {
            continue;
        }
        let effort = if Some(length) == suspect {
            Effort::Full
        } else {
            Effort::Glance
        };
        match follow(terms, length, effort, options) {
            None => {}
            Some(Followed::StopsAt(position)) => explored = position,
            Some(Followed::DiffersAt(position)) => {
                explored = position;
                let is_best = |found: &Break| {
                    found.is_solid(terms)
                        && best
                            .as_ref()
                            .is_none_or(|best| found.before.spare() > best.before.spare())
                };
                best = Break::at(position, terms, options).filter(is_best).or(best);
            }
        }
    }
    best
}
