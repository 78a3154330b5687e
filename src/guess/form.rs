//! Each way of writing an equation with unknown coefficients, and its solution modulo one prime.

use super::Kind;
use super::divisor::common_right_divisor;
use super::relation::Relation;
use crate::algebra::modular::approximant::{self, Least};
use crate::algebra::modular::euclid;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::series::pointwise;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    /// A denominator of degree `order` and a numerator of degree `degree`.
    Quotient,
    Powers,
    /// An ODE in x*d/dx, which has few unknowns where the origin is a regular singular point.
    Euler,
    /// An ODE in d/dx, which has few unknowns where the origin is an ordinary point.
    Derivatives,
    Shifts,
}

impl Form {
    pub(super) fn kind(self) -> Kind {
        match self {
            Form::Quotient => Kind::Rational,
            Form::Powers => Kind::Algebraic,
            Form::Euler | Form::Derivatives => Kind::Ode,
            Form::Shifts => Kind::Recurrence,
        }
    }

    /// The terms that give no equation of their own.
    pub(super) fn lost(self, order: usize) -> usize {
        if matches!(self, Form::Derivatives | Form::Shifts) {
            order
        } else {
            0
        }
    }
}

/// One linear problem: the bounds on an equation, and how many terms it must fit.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) form: Form,
    pub(super) order: usize,
    pub(super) degree: usize,
    pub(super) count: usize,
}

pub(super) struct Solution {
    pub(super) relation: Relation<u64>,
    /// The problem, with its degree lowered to that of the solution before any factor was removed.
    pub(super) shape: Shape,
    /// Greatest modulo the lucky primes.
    pub(super) luck: [i64; 2],
    /// The degrees of the other independent solutions.
    pub(super) others: Vec<usize>,
}

impl Shape {
    /// The problem of greatest degree in which `count` terms leave this many equations to spare.
    pub(super) fn widest(form: Form, order: usize, count: usize, spare: usize) -> Option<Shape> {
        let unknowns = (count + 1).checked_sub(form.lost(order).saturating_add(spare))?;
        let degree = (unknowns / (order + 1)).checked_sub(1)?;
        Some(Shape {
            form,
            order,
            degree,
            count,
        })
    }

    /// The equations that it takes to determine a solution up to a constant factor.
    pub(super) fn needed(self) -> usize {
        if self.form == Form::Quotient {
            self.order + self.degree + 1
        } else {
            (self.order + 1) * (self.degree + 1) - 1
        }
    }

    /// Roughly, the processor cycles to solve it.
    pub(super) fn cost(self) -> u64 {
        let (rows, count) = (self.order as u128 + 1, self.count as u128);
        let leaf = count.min((24 * rows).max(256)).max(1);
        let levels = u128::from((count / leaf).max(1).ilog2() + 1);
        let products = if count > leaf {
            levels * (30 + rows / 2)
        } else {
            0
        };
        let evaluations = if self.form == Form::Shifts && count > leaf {
            count.min(16_000 * rows) / 3
        } else {
            0
        };
        u64::try_from(rows * count * (100 + leaf * 2 / 3 + products + evaluations))
            .unwrap_or(u64::MAX)
    }

    /// The solution of least degree, from the first `count` of the terms.
    pub(super) fn solve(self, field: Field, terms: &[u64]) -> Option<Solution> {
        let Shape {
            form,
            order,
            degree,
            count,
        } = self;
        let (terms, equations) = (&terms[..count], count.checked_sub(form.lost(order))?);
        let degrees = if form == Form::Quotient {
            vec![order, degree]
        } else {
            vec![degree; order + 1]
        };
        let approximant = |first: Poly, step: &dyn Fn(&Poly) -> Poly| {
            let mut series = vec![first];
            (0..order).for_each(|j| series.push(step(&series[j])));
            approximant::hermite_pade(field, &series, &degrees, equations)
        };
        let Least {
            row,
            signature: (excess, pivot),
            others,
        } = match form {
            Form::Quotient => {
                approximant::hermite_pade(field, &[terms.to_vec(), vec![1]], &degrees, count)
            }
            Form::Powers => {
                approximant(vec![1], &|power| poly::mul_low(field, power, terms, count))
            }
            Form::Derivatives => {
                approximant(terms.to_vec(), &|series| poly::derivative(field, series))
            }
            Form::Euler => {
                let positions = positions(field, count);
                approximant(terms.to_vec(), &|series| {
                    pointwise(field, series, &positions)
                })
            }
            Form::Shifts => {
                let values = shifts(terms, equations)?;
                approximant::interpolant(field, values, &degrees, &positions(field, equations))
            }
        }?;
        let actual = |excess: i64| degree.saturating_add_signed(excess as isize);
        let shape = match form {
            Form::Quotient => Shape {
                order: row[0].len().saturating_sub(1),
                degree: row[1].len().saturating_sub(1),
                ..self
            },
            _ => Shape {
                degree: actual(excess),
                ..self
            },
        };
        let relation = Relation {
            kind: form.kind(),
            rows: normalised(field, form, row),
        };
        Some(Solution {
            relation,
            shape,
            luck: [excess, pivot as i64],
            others: others.into_iter().map(actual).collect(),
        })
    }

    /// A recurrence of exactly this order and degree, as the common right divisor of the solutions
    /// of a problem of higher order. None says nothing of whether there is one.
    pub(super) fn solve_by_multiples(
        self,
        multiples: Shape,
        field: Field,
        terms: &[u64],
    ) -> Option<Solution> {
        let equations = multiples.count.checked_sub(multiples.order)?;
        let values = shifts(&terms[..multiples.count], equations)?;
        let points = positions(field, equations);
        let multiples = approximant::interpolants(field, values, multiples.degree, &points);
        let row = common_right_divisor(field, &multiples, self.order, self.degree)?;
        let pivot = row.iter().rposition(|c| c.len() == self.degree + 1)?;
        Some(Solution {
            relation: Relation {
                kind: Kind::Recurrence,
                rows: normalised(field, Form::Shifts, row),
            },
            shape: self,
            luck: [0, pivot as i64],
            others: vec![],
        })
    }
}

fn positions(field: Field, count: usize) -> Vec<u64> {
    Vec::from_iter((0..count as u64).map(|position| field.reduce(position)))
}

/// For each shift, its term in each equation of a recurrence. None if there is no equation.
fn shifts(terms: &[u64], equations: usize) -> Option<Vec<Vec<u64>>> {
    (equations > 0).then(|| terms.windows(equations).map(<[u64]>::to_vec).collect())
}

/// Removes the factors that do nothing but hide equations, and makes the last coefficient of top
/// degree 1.
fn normalised(field: Field, form: Form, mut rows: Vec<Poly>) -> Vec<Poly> {
    if form == Form::Quotient {
        rows.truncate(1);
    }
    if rows.iter().all(Vec::is_empty) {
        return vec![vec![1]];
    }
    rows.truncate(
        rows.iter()
            .rposition(|row| !row.is_empty())
            .map_or(0, |last| last + 1),
    );
    if form == Form::Derivatives {
        rows = in_euler_form(field, &rows);
    }
    if form == Form::Shifts {
        let mut common = vec![];
        for row in &rows {
            common = if common.len() == 1 {
                break;
            } else {
                euclid::gcd(field, &common, row)
            };
        }
        let unused = rows.iter().take_while(|row| row.is_empty()).count();
        let reduced =
            |row: &Poly| moved(field, poly::div_rem(field, row, &common).0, unused as u64);
        rows = rows[unused..].iter().map(reduced).collect();
    } else {
        let power = rows
            .iter()
            .filter_map(|row| row.iter().position(|&c| c != 0))
            .min()
            .unwrap_or(0);
        rows.iter_mut()
            .for_each(|row| drop(row.drain(..power.min(row.len()))));
    }
    let top = rows
        .iter()
        .max_by_key(|row| row.len())
        .and_then(|row| row.last());
    let unit = top.map_or(1, |&top| field.inv(top));
    rows.iter_mut().for_each(|row| field.scale(row, unit));
    rows
}

/// a(n - distance).
fn moved(field: Field, a: Poly, distance: u64) -> Poly {
    if distance == 0 {
        return a;
    }
    let linear = [field.neg(field.reduce(distance)), 1];
    a.iter().rev().fold(vec![], |sum, &c| {
        poly::add(field, &poly::mul(field, &sum, &linear), &[c])
    })
}

/// Multiplies by x^order, and writes x^j*(d/dx)^j as t(t-1)...(t-j+1) with t = x*d/dx.
fn in_euler_form(field: Field, rows: &[Poly]) -> Vec<Poly> {
    let length = rows.iter().map(Vec::len).max().unwrap_or(0) + rows.len();
    let (mut result, mut falling) = (vec![vec![0; length]; rows.len()], vec![1]);
    for (j, row) in rows.iter().enumerate() {
        for (target, &factor) in result.iter_mut().zip(&falling) {
            field.add_multiple(&mut target[rows.len() - 1 - j..], factor, row);
        }
        falling = poly::mul(field, &falling, &[field.signed(-(j as i64)), 1]);
    }
    result.into_iter().map(poly::trimmed).collect()
}
