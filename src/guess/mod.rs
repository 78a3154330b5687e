//! From the first terms of a sequence to an equation that fits them.
//!
//! A guess is a conjecture. It fits every given term exactly, with some to spare, and that proves
//! nothing.

mod breaks;
mod candidate;
mod divisor;
mod domain;
mod driver;
mod evidence;
mod form;
mod horner;
mod inhomogeneous;
mod miss;
mod pade;
mod plan;
mod problem;
mod recipe;
mod relation;
mod search;
mod slip;
mod support;
mod view;

use malachite::Rational;
use malachite::integer_polynomial::IntegerPolynomial;

pub(crate) use breaks::{Break, find_break};
pub(crate) use candidate::Candidate;
pub(crate) use driver::run;
pub(crate) use inhomogeneous::Inhomogeneous;
pub(crate) use miss::Miss;
pub(crate) use problem::{Options, Terms};
pub(crate) use slip::Slip;

/// The kinds of equation, for a sequence a(n) with the series A(x).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Kind {
    /// A(x) is a quotient of polynomials: a recurrence with constant coefficients
    Rational,
    /// A(x) is a root of a polynomial in x and y
    Algebraic,
    /// A(x) obeys a linear differential equation with polynomial coefficients
    Ode,
    /// a(n) obeys a linear recurrence with polynomial coefficients
    Recurrence,
}

impl std::fmt::Display for Kind {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

/// An equation that fits some terms. It displays in the statement language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    pub(crate) candidate: Candidate,
    evidence: evidence::Evidence,
    pub(crate) next: Vec<Rational>,
    /// The equation with fewer unknowns that the evidence is for, if the candidate follows from
    /// one.
    pub(crate) found_as: Option<Inhomogeneous>,
}

impl Guess {
    pub fn kind(&self) -> Kind {
        self.candidate.kind
    }

    /// Coprime polynomials `c[j]` that make a sum over j zero: of `c[j](x)*A(x)^j` for the rational
    /// and algebraic kinds, of `c[j](x)` times the j-th derivative of A(x) for an ODE, and of
    /// `c[j](n)*a(n+j)` for a recurrence.
    pub fn coefficients(&self) -> &[IntegerPolynomial] {
        &self.candidate.coefficients
    }

    /// The first n for which a recurrence holds. None for the other kinds.
    pub fn holds_from(&self) -> Option<i64> {
        (self.kind() == Kind::Recurrence).then_some(self.candidate.from)
    }

    /// How many terms it predicted: those after the shortest prefix that singles it out.
    pub fn spare(&self) -> usize {
        self.evidence.spare
    }

    /// The next three terms, or as many of them as the equation determines.
    pub fn next_terms(&self) -> &[Rational] {
        &self.next
    }
}

/// The simplest equation, of the given kind or of any, that a(0), a(1), ... support.
///
/// ```
/// use holocert::guess::{Kind, guess};
/// use malachite::Rational;
///
/// let catalan = [1, 1, 2, 5, 14, 42, 132, 429].map(Rational::from);
/// let found = guess(&catalan, Some(Kind::Algebraic)).unwrap();
/// assert_eq!(found.to_string(), "1 - A(x) + x*A(x)^2 = 0");
/// assert_eq!(found.next_terms(), [1430, 4862, 16796]);
///
/// assert_eq!(guess(&[2, 3, 5, 7, 11, 13, 17, 19].map(Rational::from), None), None);
/// ```
pub fn guess(terms: &[Rational], kind: Option<Kind>) -> Option<Guess> {
    run(
        Terms::Exact(terms),
        &Options {
            kind,
            next: 3,
            ..Options::default()
        },
    )
    .ok()
}

/// The equation of lowest order, then lowest degree, that the terms from a(offset) on support.
pub(crate) fn lowest_order(
    kind: Kind,
    terms: &[Rational],
    offset: i64,
    max_order: Option<usize>,
) -> Option<Candidate> {
    let options = Options {
        kind: Some(kind),
        offset,
        order: max_order,
        ..Options::default()
    };
    driver::homogeneous(Terms::Exact(terms), &options)
        .ok()
        .map(|guess| guess.candidate)
}
