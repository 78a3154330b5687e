//! The recurrence and the closed form that go with a guessed equation.

use malachite::Rational;

use super::Job;
use crate::checker::fault::{Result, fail};
use crate::checker::limits::{self, Limits};
use crate::closed::{self, Closed, Outcome, Sequence};
use crate::guess::{self, Candidate, Guess, Kind, Options, Terms, lowest_order};
use crate::symbolic::from_plain;
use crate::write::equation;
use crate::write::recurrence::WithValues;

/// Up to this order, a rational series is also given as a recurrence.
const SHOWN_RECURRENCE: usize = 40;
/// A closed form is sought for equations with no more coefficients than this, with so much work.
const LARGEST_EQUATION: usize = 130;
const WORK: u64 = 500_000_000;
/// The recurrence of a series is guessed from so many given terms, and as many predicted ones.
const CONTINUED_TERMS: usize = 150;

/// A leading coefficient that vanishes among so many first indices gets its initial value.
const KEPT_TERMS: usize = 256;

/// A recurrence, and the first terms that it covers. A long one is costly to write out.
pub struct Recurrence {
    candidate: Candidate,
    terms: Vec<Rational>,
}

impl Recurrence {
    pub fn with_values(&self) -> Option<WithValues> {
        let Recurrence { candidate, terms } = self;
        let term = |index: i64| Some(terms.get((index - candidate.from) as usize)?.clone().into());
        let operator = Vec::from_iter(candidate.coefficients.iter().map(from_plain));
        let equation = equation::claim(candidate, "A", "a");
        Limits::default()
            .run(|| WithValues::new("a", (equation, &operator), term))
            .ok()
    }
}

fn is_small(candidate: &Candidate) -> bool {
    (candidate.order() + 1) * (candidate.degree() + 1) <= LARGEST_EQUATION
}

impl Job<'_> {
    /// The recurrence for a(n) that the equation is, or that its denominator gives.
    fn own_recurrence(&self, candidate: &Candidate) -> Option<Candidate> {
        match candidate.kind {
            Kind::Recurrence => Some(candidate.clone()),
            Kind::Rational if !self.options.egf => Some(candidate.recurrence(self.options.offset)),
            _ => None,
        }
    }

    pub(super) fn recurrence(&self, candidate: &Candidate) -> Option<Recurrence> {
        if candidate.kind == Kind::Rational && candidate.order() > SHOWN_RECURRENCE {
            return None;
        }
        let candidate = self.own_recurrence(candidate)?;
        let positions =
            usize::try_from(candidate.from - self.options.offset).ok()?..self.terms.len();
        let kept = positions.take(candidate.order() + KEPT_TERMS);
        Some(Recurrence {
            terms: kept.map(|position| self.terms.get(position)).collect(),
            candidate,
        })
    }

    /// A recurrence for a sequence whose series has an equation, and the terms that it fits.
    fn recurrence_of_series(&self, terms: &[Rational]) -> Option<(Candidate, Vec<Rational>)> {
        let first = &terms[..terms.len().min(2 * CONTINUED_TERMS)];
        let options = Options {
            next: CONTINUED_TERMS,
            ..self.options
        };
        let longer = [first, &guess::run(Terms::Exact(first), &options).ok()?.next].concat();
        let shared = longer.len().min(terms.len());
        let recurrence = lowest_order(Kind::Recurrence, &longer, options.offset, None)?;
        (longer[..shared] == terms[..shared]).then_some((recurrence, longer))
    }

    fn solution(&self, recurrence: &Candidate, terms: &[Rational]) -> Result<Outcome> {
        let operator = Vec::from_iter(recurrence.coefficients.iter().map(from_plain));
        let first_terms = |count| match terms.get(..count) {
            Some(first) => Ok(first.iter().map(|term| term.clone().into()).collect()),
            None => fail!("the recurrence leaves a later term free"),
        };
        let offset = self.options.offset;
        closed::find(&mut Sequence::new(
            (&operator, recurrence.from),
            offset,
            first_terms,
        )?)
    }

    /// None if there is none, or it takes too much work.
    pub(super) fn closed_form(&self, guess: &Guess) -> Option<Closed> {
        let (Terms::Exact(terms), true) = (self.terms, is_small(&guess.candidate)) else {
            return None;
        };
        let continued;
        let (recurrence, terms) = match self.own_recurrence(&guess.candidate) {
            Some(recurrence) => (recurrence, terms),
            None => {
                continued = self
                    .recurrence_of_series(terms)
                    .filter(|(found, _)| is_small(found))?;
                (continued.0.clone(), &continued.1[..])
            }
        };
        let search = || limits::with_allowance(WORK, || self.solution(&recurrence, terms));
        match self.limits.run(search) {
            Ok(Outcome::Found(closed)) => Some(closed),
            _ => None,
        }
    }
}
