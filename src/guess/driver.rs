//! One guess from start to end: search modulo a prime, lift to Q, and check on every term.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use super::domain::{Domain, Rationals, is_zero};
use super::evidence::Evidence;
use super::inhomogeneous;
use super::plan::search;
use super::recipe::{self, Recipe};
use super::relation::{Relation, transposed};
use super::search::Hit;
use super::view::View;
use super::{Candidate, Guess, Kind, Miss, Options, Terms, support};
use crate::algebra::error::{Budget, Error};
use crate::algebra::lifting::multimodular::{self, Image};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::{poly, primes};

/// Searches are repeated with this many primes in all, if each in turn proves unlucky.
const SEARCH_PRIMES: usize = 4;
/// Coefficients, zero or not, that the powers of x^offset may add to an equation.
const OFFSET_COEFFICIENTS: u64 = 1 << 22;
/// Bits in the powers of a series that the exact check of an algebraic equation holds.
const SERIES_BITS: u64 = 1 << 28;
const FACTORIAL_INDEX: u64 = 5000;

pub(crate) fn run(terms: Terms, options: &Options) -> Result<Guess, Miss> {
    homogeneous(terms, options).or_else(|miss| match terms {
        Terms::Exact(terms) if miss.error.is_none() => {
            inhomogeneous::guess(terms, options).ok_or(miss)
        }
        _ => Err(miss),
    })
}

pub(super) fn homogeneous(terms: Terms, options: &Options) -> Result<Guess, Miss> {
    match terms {
        Terms::Exact(terms) => {
            with_factorials(Rationals, terms, options, &|terms| exact(terms, options))
        }
        Terms::Modular(field, terms) => with_factorials(field, terms, options, &|terms| {
            modular(field, terms, options)
        }),
    }
}

type Found<V> = Result<(Candidate, Evidence, Vec<V>), Miss>;
type Finder<'a, V> = &'a dyn Fn(&[V]) -> Found<V>;

/// Divides by n! before `find` and multiplies the predicted terms by it afterwards, for an
/// exponential series.
fn with_factorials<D: Domain>(
    domain: D,
    terms: &[D::Value],
    options: &Options,
    find: Finder<D::Value>,
) -> Result<Guess, Miss> {
    let guess = |(candidate, evidence, next): (_, _, Vec<_>)| Guess {
        candidate,
        evidence,
        found_as: None,
        next: next.into_iter().map(|term| domain.exact(term)).collect(),
    };
    if !options.egf || options.kind == Some(Kind::Recurrence) {
        return find(terms).map(guess);
    }
    let negative =
        |_| Error::Invalid("an exponential series cannot start at a negative index".into());
    let start = usize::try_from(options.offset).map_err(negative)?;
    let end = start + terms.len();
    options.budget.within(
        "the last index of an exponential series",
        &[(end + options.next) as u64],
        FACTORIAL_INDEX,
    )?;
    let times = |a: &D::Value, b: &D::Value| {
        domain
            .product(std::slice::from_ref(a), std::slice::from_ref(b), 1)
            .remove(0)
    };
    let mut factorials = vec![domain.small(1)];
    (1..end + options.next)
        .for_each(|n| factorials.push(times(&factorials[n - 1], &domain.small(n as i64))));
    if let Some(n) = factorials.iter().take(end).position(is_zero) {
        return Err(Error::Invalid(format!(
            "the exponential series has no term at index {n}, because {n}! is 0 modulo {n}"
        ))
        .into());
    }
    let divided = terms
        .iter()
        .zip(&factorials[start..])
        .map(|(term, by)| domain.root(by, &times(term, &domain.small(-1))));
    let (candidate, evidence, next) = find(&divided.collect::<Vec<_>>())?;
    let multiplied = next
        .iter()
        .zip(&factorials[end..])
        .take_while(|(_, by)| !is_zero(*by))
        .map(|(term, by)| times(term, by));
    Ok(guess((candidate, evidence, multiplied.collect())))
}

fn modular(field: Field, terms: &[u64], options: &Options) -> Found<u64> {
    if let Some(found) = polynomial(field, Some(field), terms, options) {
        return found;
    }
    let (hits, miss) = search(field, Some(field.modulus()), terms, options);
    for (view, hit) in hits {
        let finished = finish(
            field,
            Some(field),
            terms,
            view,
            &hit,
            hit.solution.relation.clone(),
            options,
        )?;
        if let Some((candidate, next)) = finished.filter(|(candidate, _)| options.allow(candidate))
        {
            return Ok((candidate, hit.evidence, next));
        }
    }
    Err(miss)
}

fn exact(terms: &[Rational], options: &Options) -> Found<Rational> {
    if let Some(found) = polynomial(Rationals, None, terms, options) {
        return found;
    }
    let faithful = |field: Field| {
        let residues = field.rationals(terms)?;
        residues
            .iter()
            .zip(terms)
            .all(|(&residue, term)| residue != 0 || *term == 0)
            .then_some((field, residues))
    };
    'primes: for attempt in 0..SEARCH_PRIMES {
        // Terms can be built to fool fixed primes, so after one failure the primes depend on the
        // terms.
        let fingerprint = (attempt > 0).then(|| multimodular::fingerprint(&(terms, attempt)));
        let first = fingerprint.map_or(0, |fingerprint| fingerprint as usize % 4096);
        let Some((field, residues)) = (first..).map_while(primes::nth).find_map(faithful) else {
            break;
        };
        let (hits, miss) = search(field, None, &residues, options);
        for (view, hit) in hits {
            let Some(relation) = lift(
                &hit,
                field,
                &view.terms(&residues),
                &view.terms(terms),
                options.budget,
                fingerprint,
            )?
            else {
                continue 'primes;
            };
            let Some((candidate, next)) =
                finish(Rationals, None, terms, view, &hit, relation, options)?
            else {
                continue 'primes;
            };
            if options.allow(&candidate) {
                return Ok((candidate, hit.evidence, next));
            }
        }
        return Err(miss);
    }
    Err(Error::Limit("every prime that was tried proved unlucky".into()).into())
}

impl Options {
    fn allow(&self, candidate: &Candidate) -> bool {
        self.order.is_none_or(|order| candidate.order() <= order)
            && self
                .degree
                .is_none_or(|degree| candidate.degree() <= degree)
    }
}

/// The answer for terms that have plainly come to an end.
fn polynomial<D: Domain>(
    domain: D,
    field: Option<Field>,
    terms: &[D::Value],
    options: &Options,
) -> Option<Found<D::Value>> {
    let nonzero: Vec<bool> = terms.iter().map(|term| !is_zero(term)).collect();
    let zeros = support::final_zeros(&nonzero, options.spare).filter(|_| !options.literal)?;
    let first = nonzero.iter().position(|&nonzero| nonzero).unwrap_or(0);
    let (scaled, scale) = over_one_denominator(
        terms[first..terms.len() - zeros]
            .iter()
            .map(|term| domain.exact(term.clone()))
            .collect(),
    );
    let candidate = Candidate::of_polynomial(
        options.kind.unwrap_or(Kind::Rational),
        scaled,
        scale,
        options.offset + first as i64,
        field,
    );
    let evidence = Evidence {
        spare: zeros,
        idle: terms.len() - zeros - first,
    };
    options
        .allow(&candidate)
        .then(|| Ok((candidate, evidence, vec![D::Value::default(); options.next])))
}

pub(super) fn over_one_denominator(values: Vec<Rational>) -> (Vec<Integer>, Integer) {
    let fractions = values
        .iter()
        .map(Rational::denominator_ref)
        .filter(|denominator| **denominator != 1);
    let common = fractions.fold(Natural::ONE, |common, denominator| common.lcm(denominator));
    let scaled = |value: Rational| {
        let (positive, (numerator, denominator)) =
            (value >= 0, value.into_numerator_and_denominator());
        Integer::from_sign_and_abs(
            positive,
            if denominator == common {
                numerator
            } else {
                numerator * (&common / denominator)
            },
        )
    };
    (values.into_iter().map(scaled).collect(), common.into())
}

/// The relation over Q, or None if there is none and the search's prime was unlucky.
fn lift(
    hit: &Hit,
    field: Field,
    residues: &[u64],
    terms: &[Rational],
    budget: Budget,
    fingerprint: Option<u64>,
) -> Result<Option<Relation<Integer>>, Error> {
    let (recipe, kind) = (
        Recipe::new(hit, field, residues),
        hit.solution.relation.kind,
    );
    let to_lift = |prime: Field, image| {
        let (luck, parts) = match image {
            recipe::Image::Found { luck, relation } if kind == Kind::Rational => {
                let denominator = &relation.rows[0];
                let scaled = poly::scaled(prime, denominator, prime.inv(denominator[0]));
                (luck.to_vec(), vec![scaled])
            }
            // The coefficients of high degree are the smallest, as a rule, so they go last.
            recipe::Image::Found { luck, relation } => (luck.to_vec(), transposed(&relation.rows)),
            recipe::Image::Absent => (vec![i64::MAX], vec![]),
            recipe::Image::Declined => return None,
        };
        Some(Image { luck, parts })
    };
    let image = |prime: Field| {
        let terms = prime.rationals(&terms[..recipe.count(terms.len())])?;
        to_lift(prime, recipe.follow(prime, &terms))
    };
    let answer = match recipe.known(hit).and_then(|known| to_lift(field, known)) {
        Some(known) => multimodular::lift_knowing((field, &known), budget, fingerprint, &image)?,
        None => multimodular::lift(budget, fingerprint, &image)?,
    };
    let parts: Vec<_> = answer
        .numerators
        .into_iter()
        .map(Polynomial::into_coefficients_asc)
        .collect();
    let mut rows = if kind == Kind::Rational {
        parts
    } else {
        transposed(&parts)
    };
    rows.iter_mut()
        .for_each(|row| row.truncate(row.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1)));
    let same_shape = rows.len() == hit.solution.relation.rows.len();
    Ok(same_shape
        .then_some(Relation { kind, rows })
        .filter(|relation| relation.degree() == hit.solution.relation.degree()))
}

type Finished<V> = Result<Option<(Candidate, Vec<V>)>, Error>;

/// Checks the relation on every term, predicts the next ones, and restates it for the given terms.
fn finish<D: Domain>(
    domain: D,
    field: Option<Field>,
    given: &[D::Value],
    view: View,
    hit: &Hit,
    relation: Relation<D::Coefficient>,
    options: &Options,
) -> Finished<D::Value> {
    let (kind, order) = (relation.kind, relation.order());
    let terms = view.terms(given);
    if kind == Kind::Algebraic {
        let largest = terms
            .iter()
            .map(|term| domain.bits(term))
            .max()
            .unwrap_or(0);
        let size = [terms.len() as u64, largest, order.isqrt() as u64];
        options
            .budget
            .within("the size in bits of the series' powers", &size, SERIES_BITS)?;
    }
    let fit = relation.fit(domain, &terms, options.next.div_ceil(view.step));
    let settled = fit.settled();
    if settled > hit.settled {
        return Ok(None);
    }
    if matches!(kind, Kind::Rational | Kind::Algebraic) {
        let size = [view.start.unsigned_abs(), relation.rows.len().pow(2) as u64];
        options.budget.within(
            "the offset times the square of the order",
            &size,
            OFFSET_COEFFICIENTS,
        )?;
    }
    let mut rows: Vec<Vec<Integer>> = relation
        .rows
        .into_iter()
        .map(|row| row.into_iter().map(|c| domain.representative(c)).collect())
        .collect();
    if kind == Kind::Rational {
        let (numerator, scale) = over_one_denominator(
            fit.numerator
                .into_iter()
                .map(|c| -domain.exact(c))
                .collect(),
        );
        rows[0].iter_mut().for_each(|c| *c *= &scale);
        rows.insert(0, numerator);
    }
    let from = view.start + (view.step * settled.saturating_sub(order)) as i64;
    let mut candidate = Candidate::new(kind, view.restore(Relation { kind, rows }), from, field);
    if kind == Kind::Recurrence && from > options.offset {
        // It may well hold on the terms that the view leaves out.
        let row = |c: &IntegerPolynomial| {
            c.coefficients_asc()
                .iter()
                .map(|c| domain.coefficient(c))
                .collect::<Vec<_>>()
        };
        let rows: Vec<_> = candidate.coefficients.iter().map(row).collect();
        let holds = |n: i64| {
            let mut sum = D::Value::default();
            let terms = &given[(n - options.offset) as usize..];
            domain
                .values(&rows, n..n + 1)
                .iter()
                .zip(terms)
                .for_each(|(weight, term)| domain.add_product(&mut sum, &weight[0], term));
            is_zero(&sum)
        };
        candidate.from = (options.offset..from)
            .rev()
            .take_while(|&n| holds(n))
            .last()
            .unwrap_or(from);
    }
    Ok(Some((
        candidate,
        view.spread(fit.next, given.len(), options.next),
    )))
}
