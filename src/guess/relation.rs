//! An equation for terms b(0), b(1), ... with the series B(x): how well it fits them, and what
//! comes next.

use std::ops::Range;

use malachite::Integer;

use super::Kind;
use super::domain::{Domain, is_zero};
use crate::algebra::share::Threads;

/// No more terms are predicted once they have this many bits in all.
const PREDICTED_BITS: u64 = 1 << 29;
/// Equations of a recurrence that are worked out together.
const BLOCK: usize = 32;

/// With c[j] the rows:
/// - rational: c[0] is the denominator of B;
/// - algebraic: the sum of c[j](x)*B^j is zero;
/// - ODE: the sum of c[j](x) times the j-th power of x*d/dx, applied to B, is zero;
/// - recurrence: the sum of c[j](n)*b(n+j) is zero.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Relation<C> {
    pub(super) kind: Kind,
    pub(super) rows: Vec<Vec<C>>,
}

/// An equation belongs to the position of the last term in it.
#[derive(Default)]
pub(super) struct Fit<V> {
    /// The positions whose equations fail. For an algebraic equation, only the first.
    pub(super) failures: Vec<usize>,
    /// The last position whose term drops out of its own equation.
    pub(super) last_free: Option<usize>,
    /// The positions whose equations are sums of zeros.
    pub(super) empty: Vec<usize>,
    /// Of a rational series: the values of the equations up to the last that fails.
    pub(super) numerator: Vec<V>,
    pub(super) next: Vec<V>,
}

impl<V> Fit<V> {
    /// The position from which all equations hold.
    pub(super) fn settled(&self) -> usize {
        self.failures.last().map_or(0, |last| last + 1)
    }
}

impl<C: Clone + Default + PartialEq + Sync> Relation<C> {
    pub(super) fn order(&self) -> usize {
        if self.kind == Kind::Rational {
            self.rows[0].len() - 1
        } else {
            self.rows.len() - 1
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.rows.iter().map(Vec::len).max().unwrap_or(1) - 1
    }

    /// How far back from its last term an equation reaches.
    pub(super) fn span(&self) -> usize {
        if self.kind == Kind::Recurrence {
            self.order()
        } else {
            self.degree()
        }
    }

    /// Tests every equation on the terms, and predicts up to `count` more.
    pub(super) fn fit<D: Domain<Coefficient = C>>(
        &self,
        domain: D,
        terms: &[D::Value],
        count: usize,
    ) -> Fit<D::Value> {
        match self.kind {
            Kind::Rational => rational(
                domain,
                &self.rows[0]
                    .iter()
                    .map(|c| domain.value(c))
                    .collect::<Vec<_>>(),
                terms,
                count,
            ),
            Kind::Algebraic => algebraic(domain, &self.rows, terms, count),
            Kind::Ode | Kind::Recurrence => {
                let linear = Linear::new(domain, self);
                Fit {
                    next: linear.predict(terms, count),
                    ..linear.test(terms)
                }
            }
        }
    }

    /// Predicts by an ODE or a recurrence without testing it.
    pub(super) fn predict<D: Domain<Coefficient = C>>(
        &self,
        domain: D,
        terms: &[D::Value],
        count: usize,
    ) -> Vec<D::Value> {
        Linear::new(domain, self).predict(terms, count)
    }
}

/// Exchanges rows and columns, with zeros where a row is short.
pub(super) fn transposed<C: Clone + Default>(rows: &[Vec<C>]) -> Vec<Vec<C>> {
    let column = |i: usize| {
        rows.iter()
            .map(|row| row.get(i).cloned().unwrap_or_default())
            .collect()
    };
    (0..rows.iter().map(Vec::len).max().unwrap_or(0))
        .map(column)
        .collect()
}

/// The sum of `weights` times the terms of `latest_first`.
fn combination<'a, D: Domain<Value: 'a>>(
    domain: D,
    weights: impl Iterator<Item = &'a D::Value>,
    latest_first: impl Iterator<Item = &'a D::Value>,
) -> D::Value {
    let mut sum = D::Value::default();
    weights
        .zip(latest_first)
        .for_each(|(weight, term)| domain.add_product(&mut sum, weight, term));
    sum
}

fn rational<D: Domain>(
    domain: D,
    denominator: &[D::Value],
    terms: &[D::Value],
    count: usize,
) -> Fit<D::Value> {
    let mut numerator = domain.product(denominator, terms, terms.len());
    let failures: Vec<usize> = (0..terms.len())
        .filter(|&position| !is_zero(&numerator[position]))
        .collect();
    numerator.truncate(failures.last().map_or(0, |last| last + 1));
    let (mut next, mut bits) = (vec![], 0);
    while next.len() < count && bits < PREDICTED_BITS {
        let rest = combination(
            domain,
            denominator[1..].iter(),
            terms.iter().chain(&next).rev(),
        );
        next.push(domain.root(&denominator[0], &rest));
        bits += domain.bits(&next[next.len() - 1]);
    }
    Fit {
        failures,
        numerator,
        next,
        ..Fit::default()
    }
}

/// If P_y(B) has valuation v, then N terms of a root make P(B) vanish to order N + v, which is more
/// than a factor can hide; and the rest of P(B) gives N - v further terms by Newton's step.
fn algebraic<D: Domain>(
    domain: D,
    rows: &[Vec<D::Coefficient>],
    terms: &[D::Value],
    count: usize,
) -> Fit<D::Value> {
    let multiple = |(power, row): (usize, &Vec<D::Coefficient>)| {
        row.iter()
            .map(|c| domain.coefficient(&(domain.representative(c.clone()) * Integer::from(power))))
            .collect()
    };
    let derivative: Vec<Vec<_>> = rows.iter().enumerate().skip(1).map(multiple).collect();
    let valuation = |series: Vec<D::Value>| series.iter().position(|c| !is_zero(c));
    let failure = |position| Fit {
        failures: vec![position],
        ..Fit::default()
    };
    let mut lengths = std::iter::successors(Some(1), |&length| {
        (length < terms.len()).then(|| terms.len().min(4 * length))
    });
    let Some(order) =
        lengths.find_map(|length| valuation(domain.substitute(&derivative, terms, length)))
    else {
        return failure(0);
    };
    let mut known = terms.to_vec();
    loop {
        let gain = (terms.len() + count - known.len()).min(known.len() - order);
        let value = domain.substitute(rows, &known, known.len() + order + gain);
        let (vanishing, rest) = value.split_at(known.len() + order);
        if let Some(exponent) = vanishing.iter().position(|c| !is_zero(c)) {
            return failure(exponent.saturating_sub(order));
        }
        let (slope, before) = (
            domain
                .substitute(&derivative, &known, order + gain)
                .split_off(order),
            known.len(),
        );
        for rest in rest {
            let mut sum = combination(domain, slope[1..].iter(), known[before..].iter().rev());
            domain.add_product(&mut sum, rest, &domain.small(1));
            known.push(domain.root(&slope[0], &sum));
        }
        let bits: u64 = known[terms.len()..]
            .iter()
            .map(|term| domain.bits(term))
            .sum();
        if known.len() == terms.len() + count || bits > PREDICTED_BITS / 16 {
            return Fit {
                next: known.split_off(terms.len()),
                ..Fit::default()
            };
        }
    }
}

/// A recurrence, or the one that an ODE gives for the coefficients.
struct Linear<D: Domain> {
    domain: D,
    /// The polynomial that multiplies the last term, then the one before, and so on.
    lags: Vec<Vec<D::Coefficient>>,
    /// From an ODE, each polynomial is taken at the position of its own term; otherwise at that of
    /// the first.
    from_ode: bool,
}

impl<D: Domain> Linear<D> {
    fn new(domain: D, relation: &Relation<D::Coefficient>) -> Linear<D> {
        let from_ode = relation.kind == Kind::Ode;
        let lags = if from_ode {
            transposed(&relation.rows)
        } else {
            relation.rows.iter().rev().cloned().collect()
        };
        Linear {
            domain,
            lags,
            from_ode,
        }
    }

    /// For each lag, its weight in the equation of each position.
    fn weights(&self, positions: Range<usize>) -> Vec<Vec<D::Value>> {
        let back =
            |lag: usize| positions.start as i64 - lag as i64..positions.end as i64 - lag as i64;
        if !self.from_ode {
            return self.domain.values(&self.lags, back(self.lags.len() - 1));
        }
        self.lags
            .chunks(1)
            .enumerate()
            .flat_map(|(lag, polynomial)| self.domain.values(polynomial, back(lag)))
            .collect()
    }

    fn test(&self, terms: &[D::Value]) -> Fit<D::Value> {
        let block = |start: usize| {
            let positions = start..terms.len().min(start + BLOCK);
            let weights = self.weights(positions.clone());
            let value = |&position: &usize| {
                combination(
                    self.domain,
                    weights.iter().map(|lag| &lag[position - start]),
                    terms[..=position].iter().rev(),
                )
            };
            let failures: Vec<usize> = positions
                .clone()
                .filter(|position| !is_zero(&value(position)))
                .collect();
            let says_nothing = |&position: &usize| {
                weights
                    .iter()
                    .zip(terms[..=position].iter().rev())
                    .all(|(lag, term)| is_zero(&lag[position - start]) || is_zero(term))
            };
            let empty = positions.clone().filter(says_nothing).collect();
            let last_free = positions
                .rev()
                .find(|position| is_zero(&weights[0][position - start]));
            Fit {
                failures,
                last_free,
                empty,
                ..Fit::default()
            }
        };
        let starts = (if self.from_ode {
            0
        } else {
            self.lags.len() - 1
        }..terms.len())
            .step_by(BLOCK);
        let blocks: Vec<Fit<D::Value>> = Threads::all_if(starts.len() > 6).map(starts, block);
        blocks.into_iter().fold(Fit::default(), |mut whole, block| {
            whole.failures.extend(block.failures);
            whole.empty.extend(block.empty);
            Fit {
                last_free: block.last_free.or(whole.last_free),
                ..whole
            }
        })
    }

    /// Stops at a term that its equation leaves free.
    fn predict(&self, terms: &[D::Value], count: usize) -> Vec<D::Value> {
        let (mut next, mut bits) = (vec![], 0);
        while next.len() < count && bits < PREDICTED_BITS {
            let start = terms.len() + next.len();
            let weights = self.weights(start..start + BLOCK.min(count - next.len()));
            for (index, leading) in weights[0].iter().enumerate() {
                if is_zero(leading) {
                    return next;
                }
                let earlier = weights[1..].iter().map(|lag| &lag[index]);
                let term = self.domain.root(
                    leading,
                    &combination(self.domain, earlier, terms.iter().chain(&next).rev()),
                );
                bits += self.domain.bits(&term);
                next.push(term);
            }
        }
        next
    }
}
