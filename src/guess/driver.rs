//! One guess from start to end: search modulo a prime, lift to Q, and check on every term.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::num::basic::traits::One;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use super::domain::{Domain, Rationals, is_zero};
use super::form::Form;
use super::relation::{Relation, transposed};
use super::search::{Hit, Search};
use super::view::View;
use super::{Candidate, Guess, Kind, Miss, support};
use crate::algebra::error::{Budget, Error};
use crate::algebra::field::Field;
use crate::algebra::multimodular::{self, Image};
use crate::algebra::{poly, primes};

/// The processor cycles, as `Shape::cost` counts them, that a search without hints may take: about two seconds.
const SEARCH_CYCLES: u64 = 8_000_000_000;
/// Searches are repeated with this many primes in all, if each in turn proves unlucky.
const SEARCH_PRIMES: usize = 4;
/// A list this short cannot afford a factor for each exceptional first term, so up to four of those are skipped.
const SHORT_LIST: usize = 100;
/// Coefficients, zero or not, that the powers of x^offset may add to an equation.
const OFFSET_COEFFICIENTS: u64 = 1 << 22;
const FACTORIAL_INDEX: u64 = 5000;

#[derive(Clone, Copy)]
pub(crate) enum Terms<'a> {
    Exact(&'a [Rational]),
    Modular(Field, &'a [u64]),
}

impl Terms<'_> {
    pub(crate) fn len(self) -> usize {
        match self {
            Terms::Exact(terms) => terms.len(),
            Terms::Modular(_, terms) => terms.len(),
        }
    }

    pub(crate) fn get(self, position: usize) -> Rational {
        match self {
            Terms::Exact(terms) => terms[position].clone(),
            Terms::Modular(_, terms) => terms[position].into(),
        }
    }

    pub(super) fn first(self, count: usize) -> Self {
        match self {
            Terms::Exact(terms) => Terms::Exact(&terms[..count]),
            Terms::Modular(field, terms) => Terms::Modular(field, &terms[..count]),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Options {
    pub(crate) kind: Option<Kind>,
    /// The index of the first term.
    pub(crate) offset: i64,
    /// Whether the series is the exponential one.
    pub(crate) egf: bool,
    /// Upper bounds.
    pub(crate) order: Option<usize>,
    pub(crate) degree: Option<usize>,
    pub(crate) spare: Option<usize>,
    /// Whether to take the series exactly as it is from x^0 on, as the order bound does.
    pub(crate) literal: bool,
    /// How many terms to predict.
    pub(crate) next: usize,
    pub(crate) budget: Budget,
}

impl Default for Options {
    fn default() -> Options {
        let budget = Budget { scale: 1, deadline: None };
        Options {
            kind: None,
            offset: 0,
            egf: false,
            order: None,
            degree: None,
            spare: None,
            literal: false,
            next: 0,
            budget,
        }
    }
}

pub(crate) fn run(terms: Terms, options: &Options) -> Result<Guess, Miss> {
    match terms {
        Terms::Exact(terms) => with_factorials(Rationals, terms, options, &|terms| exact(terms, options)),
        Terms::Modular(field, terms) => with_factorials(field, terms, options, &|terms| modular(field, terms, options)),
    }
}

type Found<V> = Result<(Candidate, usize, Vec<V>), Miss>;
type Finder<'a, V> = &'a dyn Fn(&[V]) -> Found<V>;

/// Divides by n! before `find` and multiplies the predicted terms by it afterwards, for an exponential series.
fn with_factorials<D: Domain>(
    domain: D,
    terms: &[D::Value],
    options: &Options,
    find: Finder<D::Value>,
) -> Result<Guess, Miss> {
    let guess = |(candidate, spare, next): (_, _, Vec<_>)| Guess {
        candidate,
        spare,
        next: next.into_iter().map(|term| domain.exact(term)).collect(),
    };
    if !options.egf || options.kind == Some(Kind::Recurrence) {
        return find(terms).map(guess);
    }
    let negative = |_| Error::Invalid("an exponential series cannot start at a negative index".into());
    let start = usize::try_from(options.offset).map_err(negative)?;
    let end = start + terms.len();
    options.budget.within(
        "the last index of an exponential series",
        &[(end + options.next) as u64],
        FACTORIAL_INDEX,
    )?;
    let times =
        |a: &D::Value, b: &D::Value| domain.product(std::slice::from_ref(a), std::slice::from_ref(b), 1).remove(0);
    let mut factorials = vec![domain.small(1)];
    (1..end + options.next).for_each(|n| factorials.push(times(&factorials[n - 1], &domain.small(n as i64))));
    if let Some(n) = factorials.iter().take(end).position(is_zero) {
        return Err(Error::Invalid(format!(
            "the exponential series has no term at index {n}, because {n}! is 0 modulo {n}"
        ))
        .into());
    }
    let divided =
        terms.iter().zip(&factorials[start..]).map(|(term, by)| domain.root(by, &times(term, &domain.small(-1))));
    let (candidate, spare, next) = find(&divided.collect::<Vec<_>>())?;
    let multiplied =
        next.iter().zip(&factorials[end..]).take_while(|(_, by)| !is_zero(*by)).map(|(term, by)| times(term, by));
    Ok(guess((candidate, spare, multiplied.collect())))
}

fn modular(field: Field, terms: &[u64], options: &Options) -> Found<u64> {
    if let Some(found) = polynomial(field, Some(field), terms, options) {
        return found;
    }
    let (hits, miss) = search(field, Some(field.modulus()), terms, options);
    for (view, hit) in hits {
        let finished = finish(field, Some(field), terms, view, &hit, hit.solution.relation.clone(), options)?;
        if let Some((candidate, next)) = finished.filter(|(candidate, _)| options.allow(candidate)) {
            return Ok((candidate, hit.spare, next));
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
        residues.iter().zip(terms).all(|(&residue, term)| residue != 0 || *term == 0).then_some((field, residues))
    };
    'primes: for (field, residues) in primes::stream().filter_map(faithful).take(SEARCH_PRIMES) {
        let (hits, miss) = search(field, None, &residues, options);
        for (view, hit) in hits {
            let Some(relation) = lift(&hit, field, &view.terms(&residues), &view.terms(terms), options.budget)? else {
                continue 'primes;
            };
            let Some((candidate, next)) = finish(Rationals, None, terms, view, &hit, relation, options)? else {
                continue 'primes;
            };
            if options.allow(&candidate) {
                return Ok((candidate, hit.spare, next));
            }
        }
        return Err(miss);
    }
    Err(Miss::default())
}

impl Options {
    fn allow(&self, candidate: &Candidate) -> bool {
        self.order.is_none_or(|order| candidate.order() <= order)
            && self.degree.is_none_or(|degree| candidate.degree() <= degree)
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
    let (scaled, scale) =
        over_one_denominator(terms[first..terms.len() - zeros].iter().map(|term| domain.exact(term.clone())).collect());
    let candidate = Candidate::of_polynomial(
        options.kind.unwrap_or(Kind::Rational),
        scaled,
        scale,
        options.offset + first as i64,
        field,
    );
    options.allow(&candidate).then(|| Ok((candidate, zeros, vec![D::Value::default(); options.next])))
}

fn over_one_denominator(values: Vec<Rational>) -> (Vec<Integer>, Integer) {
    let fractions = values.iter().map(Rational::denominator_ref).filter(|denominator| **denominator != 1);
    let common = fractions.fold(Natural::ONE, |common, denominator| common.lcm(denominator));
    let scaled = |value: Rational| {
        let (positive, (numerator, denominator)) = (value >= 0, value.into_numerator_and_denominator());
        Integer::from_sign_and_abs(
            positive,
            if denominator == common { numerator } else { numerator * (&common / denominator) },
        )
    };
    (values.into_iter().map(scaled).collect(), common.into())
}

/// The forms and views to try for a kind, in order.
fn attempts(kind: Kind, nonzero: &[bool], characteristic: Option<u64>, options: &Options) -> Vec<(Form, View)> {
    if options.literal {
        return vec![(Form::Powers, View { start: 0, step: 1, first: -options.offset })];
    }
    // An ODE or a recurrence for every p-th term says nothing modulo p.
    let characteristic = characteristic.filter(|_| matches!(kind, Kind::Ode | Kind::Recurrence));
    let view = |skip| View::dense(nonzero, options.offset, skip, characteristic);
    let Some(dense) = view(0) else { return vec![] };
    // Dividing a series by a power of x may raise the degree of its equation as well as lower it.
    let both = [Some(dense), dense.padded(nonzero.len() / dense.step / 4)].into_iter().flatten();
    let mut attempts: Vec<_> = match kind {
        Kind::Rational => vec![(Form::Quotient, dense)],
        Kind::Algebraic => both.map(|view| (Form::Powers, view)).collect(),
        Kind::Ode => [(Form::Euler, dense)].into_iter().chain(both.map(|view| (Form::Derivatives, view))).collect(),
        Kind::Recurrence => {
            let skips = 0..=if nonzero.len() <= SHORT_LIST { 4 } else { 0 };
            skips.filter_map(|skip| Some((Form::Shifts, view(dense.first as usize + skip)?))).collect()
        }
    };
    attempts.dedup();
    attempts
}

/// What the terms support modulo one prime, simplest first.
fn search(field: Field, characteristic: Option<u64>, terms: &[u64], options: &Options) -> (Vec<(View, Hit)>, Miss) {
    let nonzero: Vec<bool> = terms.iter().map(|&term| term != 0).collect();
    let every = [Kind::Rational, Kind::Recurrence, Kind::Algebraic, Kind::Ode];
    let wanted = |&kind: &Kind| options.kind.map_or(!options.egf || kind != Kind::Recurrence, |wanted| kind == wanted);
    let plan: Vec<_> =
        every.into_iter().filter(wanted).flat_map(|kind| attempts(kind, &nonzero, characteristic, options)).collect();
    let share = SEARCH_CYCLES / plan.iter().filter(|(form, _)| *form != Form::Quotient).count().max(1) as u64;
    let (mut hits, mut miss) = (Vec::<(View, Hit)>::new(), Miss::default());
    for (form, view) in plan {
        // A bound on the degree may still reject a hit, so the other attempts are made too.
        let settles = |hit: &Hit| [Kind::Rational, form.kind()].contains(&hit.solution.relation.kind);
        if options.degree.is_none() && hits.iter().any(|(_, hit)| settles(hit)) {
            continue;
        }
        // In characteristic p, the p-th derivative of every series and n^p - n are zero.
        let below_characteristic = usize::try_from(field.modulus() - 1).unwrap_or(usize::MAX);
        let max_degree = |order: usize| {
            let slack = order.saturating_mul(view.start.unsigned_abs() as usize + usize::from(form == Form::Euler));
            let degree = options.degree.unwrap_or(usize::MAX);
            if form == Form::Shifts { degree.min(below_characteristic) } else { degree.saturating_add(slack) }
        };
        let max_order = match (form.kind(), options.order.unwrap_or(usize::MAX)) {
            (Kind::Rational | Kind::Recurrence, order) => order / view.step,
            (Kind::Algebraic, order) => order,
            (Kind::Ode, order) => order.min(below_characteristic),
        };
        // Only a simpler equation than one in hand is of interest, and none past the user's bounds.
        let bounded = options
            .order
            .zip(options.degree)
            .map(|(order, _)| (order + 1).saturating_mul(max_degree(order).saturating_add(2)));
        let size = hits.iter().map(|(_, hit)| hit.size()).filter(|_| options.degree.is_none()).chain(bounded).min();
        let mut search = Search {
            field,
            terms: &view.terms(terms),
            form,
            max_order,
            reach_max_order: options.order.is_some(),
            max_degree: &max_degree,
            max_terms: size
                .map_or(usize::MAX, |size| size.saturating_mul(2).saturating_add(32 + options.spare.unwrap_or(0))),
            spare: options.spare,
            budget: options.budget,
            cycles: share.saturating_mul(options.budget.scale.into()),
            ruled_out: vec![],
            break_position: None,
            cut_short: false,
            by_chance: false,
        };
        hits.extend(search.run().map(|hit| (view, hit)));
        miss.by_chance |= search.by_chance;
        miss.cut_short |= search.cut_short;
        miss.suspect = miss.suspect.max(search.break_position.and_then(|k| usize::try_from(view.position(k)).ok()));
        let first_view = *miss.start_and_step.get_or_insert((view.start, view.step));
        if first_view == (view.start, view.step) && form != Form::Euler && !search.ruled_out.is_empty() {
            miss.ruled_out.push((form.kind(), search.ruled_out));
        }
    }
    hits.sort_by_key(|(_, hit)| {
        let relation = &hit.solution.relation;
        let size = if options.kind.is_some() { relation.order() } else { hit.size() };
        (relation.kind != Kind::Rational, size, every.iter().position(|&kind| kind == relation.kind))
    });
    miss.error = options.budget.on_time().err().map(Error::from);
    (hits, miss)
}

/// The relation over Q, or None if there is none and the search's prime was unlucky.
fn lift(
    hit: &Hit,
    field: Field,
    residues: &[u64],
    terms: &[Rational],
    budget: Budget,
) -> Result<Option<Relation<Integer>>, Error> {
    let (recipe, kind) = (hit.recipe(field, residues), hit.solution.relation.kind);
    let image = |prime: Field| {
        Some(match recipe.follow(prime, &prime.rationals(&terms[..recipe.count(terms.len())])?)? {
            // The coefficients of high degree are the smallest, as a rule, so they go last.
            Some((luck, relation)) if kind != Kind::Rational => Image { luck, parts: transposed(&relation.rows) },
            Some((luck, relation)) => {
                Image { luck, parts: vec![poly::scaled(prime, &relation.rows[0], prime.inv(relation.rows[0][0]))] }
            }
            None => Image { luck: vec![i64::MAX], parts: vec![] },
        })
    };
    let parts: Vec<_> = multimodular::lift(budget, None, &image)?
        .numerators
        .into_iter()
        .map(Polynomial::into_coefficients_asc)
        .collect();
    let mut rows = if kind == Kind::Rational { parts } else { transposed(&parts) };
    rows.iter_mut().for_each(|row| row.truncate(row.iter().rposition(|c| *c != 0).map_or(0, |last| last + 1)));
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
    let fit = relation.fit(domain, &view.terms(given), options.next.div_ceil(view.step));
    let settled = fit.settled();
    if settled > hit.settled {
        return Ok(None);
    }
    if matches!(kind, Kind::Rational | Kind::Algebraic) {
        let size = [view.start.unsigned_abs(), relation.rows.len().pow(2) as u64];
        options.budget.within("the offset times the square of the order", &size, OFFSET_COEFFICIENTS)?;
    }
    let mut rows: Vec<Vec<Integer>> =
        relation.rows.into_iter().map(|row| row.into_iter().map(|c| domain.representative(c)).collect()).collect();
    if kind == Kind::Rational {
        let (numerator, scale) = over_one_denominator(fit.numerator.into_iter().map(|c| -domain.exact(c)).collect());
        rows[0].iter_mut().for_each(|c| *c *= &scale);
        rows.insert(0, numerator);
    }
    let from = view.start + (view.step * settled.saturating_sub(order)) as i64;
    let mut candidate = Candidate::new(kind, view.restore(Relation { kind, rows }), from, field);
    if kind == Kind::Recurrence && from > options.offset {
        // It may well hold on the terms that the view leaves out.
        let row =
            |c: &IntegerPolynomial| c.coefficients_asc().iter().map(|c| domain.coefficient(c)).collect::<Vec<_>>();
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
        candidate.from = (options.offset..from).rev().take_while(|&n| holds(n)).last().unwrap_or(from);
    }
    Ok(Some((candidate, view.spread(fit.next, given.len(), options.next))))
}
