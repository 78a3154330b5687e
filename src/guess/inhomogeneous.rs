//! Polynomials, and recurrences with a polynomial on the right.
//!
//! Each has a homogeneous equation too, with about twice the unknowns. So a short list is continued
//! by the inhomogeneous one, and the homogeneous one is read off the longer list.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::polynomial::{Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};

use super::driver::{homogeneous, over_one_denominator};
use super::evidence::Evidence;
use super::support::{DEFAULT_SPARE, convincing};
use super::{Guess, Options, Terms};
use crate::algebra::linear::echelon::{Pivot, add_if_independent};
use crate::algebra::linear::kernel::first_dependency;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::primes;

/// A longer list has room for the homogeneous equation.
const LONGEST_LIST: usize = 200;
/// Of the left side. The right side may have any degree.
const LARGEST_ORDER: usize = 3;
const LARGEST_DEGREE: usize = 3;

/// The sum of `left[j](n)*a(n + j)` is `right(n)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Inhomogeneous {
    pub(crate) left: Vec<IntegerPolynomial>,
    pub(crate) right: IntegerPolynomial,
}

/// What one unknown coefficient multiplies: a power of n, alone or beside a(n + shift).
#[derive(Clone, Copy)]
struct Unknown {
    shift: Option<usize>,
    exponent: u64,
}

/// The terms modulo a prime, in which the search is made.
struct Residues {
    field: Field,
    terms: Vec<u64>,
    offset: i64,
}

/// Unknowns that have one solution up to a factor.
struct Fit {
    order: usize,
    unknowns: Vec<Unknown>,
    spare: usize,
}

impl Residues {
    fn entry(&self, Unknown { shift, exponent }: Unknown, position: usize) -> u64 {
        let n = self.field.signed(self.offset + position as i64);
        let term = shift.map_or(1, |shift| self.terms[position + shift]);
        self.field.mul(self.field.pow(n, exponent), term)
    }

    /// The right side of least degree for a left side of this size.
    fn fit(&self, order: usize, degree: usize) -> Option<Fit> {
        let equations = self.terms.len().checked_sub(order)?;
        let powers = |shift| (0..).map(move |exponent| Unknown { shift, exponent });
        let left = (0..=order).flat_map(|shift| powers(Some(shift)).take(degree + 1));
        let (mut unknowns, mut rows, mut pivots) = (vec![], vec![], vec![]);
        for unknown in left.chain(powers(None)) {
            unknowns.push(unknown);
            let column = (0..equations).map(|position| self.entry(unknown, position));
            if !add_if_independent(
                self.field,
                column.collect(),
                Pivot::First,
                &mut rows,
                &mut pivots,
            ) {
                break;
            }
        }
        // Each pivot is in the first row that it can be, so the last of them ends the shortest
        // prefix that singles the equation out.
        let needed = rows.iter().max()? + 1;
        let has_right_side = unknowns.last()?.shift.is_none();
        has_right_side.then_some(Fit {
            order,
            unknowns,
            spare: equations - needed,
        })
    }
}

impl Fit {
    fn lifted(&self, terms: &[Rational], options: &Options) -> Option<Inhomogeneous> {
        let mut columns = vec![vec![]; self.unknowns.len()];
        for (window, n) in terms.windows(self.order + 1).zip(options.offset..) {
            let (window, one) = over_one_denominator(window.to_vec());
            for (column, unknown) in columns.iter_mut().zip(&self.unknowns) {
                let term = unknown.shift.map_or(&one, |shift| &window[shift]);
                let entry = Integer::from(n).pow(unknown.exponent) * term;
                column.push(IntegerPolynomial::from(entry));
            }
        }
        let solution = first_dependency(&columns, 0, options.budget.deadline).ok()??;
        let beside = |shift| {
            let pairs = self.unknowns.iter().zip(&solution);
            let own = pairs.filter(|(unknown, _)| unknown.shift == shift);
            let coefficients = own.map(|(_, c)| c.coefficient(0).clone());
            IntegerPolynomial::from_coefficients_asc(coefficients.collect())
        };
        let left = Vec::from_iter((0..=self.order).map(|shift| beside(Some(shift))));
        Some(if *left[self.order].leading_coefficient() < 0 {
            Inhomogeneous {
                left: left.iter().map(|c| -c).collect(),
                right: beside(None),
            }
        } else {
            Inhomogeneous {
                left,
                right: -beside(None),
            }
        })
    }
}

impl Inhomogeneous {
    pub(crate) fn order(&self) -> usize {
        self.left.len() - 1
    }

    /// Enough terms to find a homogeneous equation of any kind from.
    fn terms_wanted(&self) -> usize {
        let left = self.left.iter().map(Polynomial::len).max().unwrap_or(0);
        2 * (self.order() + 2) * (left + self.right.len()) as usize + 30
    }

    /// The first `count` terms, from as few of the given ones as it takes. None if it leaves one
    /// free.
    fn terms(&self, given: &[Rational], offset: i64, count: usize) -> Option<Vec<Rational>> {
        let mut terms = given[..self.order()].to_vec();
        for (position, n) in (0..count - self.order()).zip(offset..) {
            let at = |c: &IntegerPolynomial| Rational::from(c.evaluate(Integer::from(n)));
            let earlier = self.left.iter().zip(&terms[position..]);
            let earlier: Rational = earlier.map(|(c, term)| at(c) * term).sum();
            let leading = Some(at(&self.left[self.order()])).filter(|value| *value != 0)?;
            terms.push((at(&self.right) - earlier) / leading);
        }
        Some(terms)
    }
}

pub(super) fn guess(terms: &[Rational], options: &Options) -> Option<Guess> {
    if terms.len() > LONGEST_LIST || options.egf || options.literal {
        return None;
    }
    let field = primes::nth(0)?;
    let residues = Residues {
        field,
        terms: field.rationals(terms)?,
        offset: options.offset,
    };
    let is_supported = |fit: &Fit| match options.spare {
        Some(asked) => fit.spare >= asked,
        None => {
            let fixed = fit.unknowns.len() - 1 + fit.order;
            fit.spare >= DEFAULT_SPARE && convincing(field, &residues.terms, fit.spare, fixed)
        }
    };
    let sizes = (0..=LARGEST_ORDER)
        .flat_map(|order| (0..=LARGEST_DEGREE).map(move |degree| (order, degree)));
    let fits = sizes.filter_map(|(order, degree)| residues.fit(order, degree));
    let mut fits = Vec::from_iter(fits.filter(is_supported));
    fits.sort_by_key(|fit| fit.unknowns.len() + fit.order);
    fits.iter().find_map(|fit| restated(fit, terms, options))
}

/// The homogeneous equation of the kind that is asked for, on the evidence of the inhomogeneous
/// one.
fn restated(fit: &Fit, terms: &[Rational], options: &Options) -> Option<Guess> {
    let equation = fit.lifted(terms, options)?;
    let count = terms.len() + equation.terms_wanted();
    let longer = equation.terms(terms, options.offset, count)?;
    if !longer.starts_with(terms) {
        return None;
    }
    let guess = homogeneous(Terms::Exact(&longer), options).ok()?;
    let next = longer[terms.len()..].iter().chain(&guess.next);
    Some(Guess {
        next: next.take(options.next).cloned().collect(),
        evidence: Evidence {
            spare: fit.spare,
            idle: terms.len() - fit.spare - fit.order - (fit.unknowns.len() - 1),
        },
        found_as: Some(equation),
        ..guess
    })
}
