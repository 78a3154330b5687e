//! Resultants in y of polynomials in x and y, with cofactors: `u*a + v*b = resultant`.
//!
//! A polynomial is the list of its coefficients in y, lowest first, and each of those is a
//! polynomial in x.

use std::time::Instant;

use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use crate::algebra::error::{Budget, Timeout};
use crate::algebra::lifting::multimodular::{self, Image};
use crate::algebra::modular::euclid;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::points::Points;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::share::Threads;

/// `u*a + v*b = resultant`, where u has lower degree in y than b, and v than a.
///
/// u and v are zero if the resultant is, or if neither a nor b holds y, when the resultant is 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bezout {
    pub(crate) u: Vec<IntegerPolynomial>,
    pub(crate) v: Vec<IntegerPolynomial>,
    pub(crate) resultant: IntegerPolynomial,
}

/// The resultant over Z, which is the determinant of Sylvester's matrix, and its cofactors.
pub(crate) fn with_cofactors(
    a: &[IntegerPolynomial],
    b: &[IntegerPolynomial],
    deadline: Option<Instant>,
) -> Result<Bezout, Timeout> {
    let (a, b) = (significant(a), significant(b));
    let method = |field| {
        let [a, b] = [a, b].map(|p| {
            p.iter()
                .map(|c| multimodular::reduce(field, c))
                .collect::<Vec<_>>()
        });
        image(field, &a, &b, true)
    };
    let mut u = multimodular::lift(Budget::until(deadline), None, &method)
        .map_err(|_| Timeout)?
        .numerators;
    let resultant = u.pop().unwrap_or_default();
    let v = u.split_off(b.len().saturating_sub(1));
    Ok(Bezout { u, v, resultant })
}

pub(super) fn significant(a: &[IntegerPolynomial]) -> &[IntegerPolynomial] {
    &a[..a
        .iter()
        .rposition(|c| c.len() > 0)
        .map_or(0, |last| last + 1)]
}

/// Modulo a prime: the coefficients of u and of v if `cofactors` is set, and then the resultant.
/// `None` if a leading coefficient is zero or the field has too few points.
pub(super) fn image(field: Field, a: &[Poly], b: &[Poly], cofactors: bool) -> Option<Image> {
    let keeps_degrees = [a, b]
        .iter()
        .all(|p| p.last().is_none_or(|leading| !leading.is_empty()));
    let parts = keeps_degrees.then(|| interpolated(field, a, b, cofactors))??;
    // Where only this prime makes the resultant vanish, the cofactors are lost.
    Some(Image {
        luck: vec![parts.last()?.len() as i64],
        parts,
    })
}

fn interpolated(field: Field, a: &[Poly], b: &[Poly], cofactors: bool) -> Option<Vec<Poly>> {
    let [m, n] = [a, b].map(|p| p.len().saturating_sub(1));
    let width = if cofactors { m + n + 1 } else { 1 };
    let [degree_a, degree_b] =
        [a, b].map(|p| p.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1));
    let count = n * degree_a + m * degree_b + 1;
    let (mut points, mut rows, mut next, mut zeros) = (vec![], vec![], 0, 0);
    while points.len() < count {
        if a.is_empty() || b.is_empty() || zeros >= count {
            return Some(vec![vec![]; width]);
        }
        let batch: Vec<u64> = (next..field.modulus()).take(count - points.len()).collect();
        next = batch.last()? + 1;
        let tree = Points::new(field, &batch);
        let [a, b] = [a, b].map(|p| p.iter().map(|c| tree.evaluate(c)).collect::<Vec<_>>());
        let at = |i: usize| {
            let [a, b] = [&a, &b].map(|p| p.iter().map(|values| values[i]).collect::<Poly>());
            (a[m] != 0 && b[n] != 0).then(|| (batch[i], at_point(field, &a, &b, cofactors)))
        };
        let found = Threads::all_if(batch.len() >= 128).map(0..batch.len(), at);
        for (point, row) in found.into_iter().flatten() {
            if row.len() == width {
                points.push(point);
                rows.push(row);
            } else {
                zeros += 1;
            }
        }
    }
    let tree = Points::new(field, &points);
    let interpolate = tree.interpolator()?;
    Some(
        (0..width)
            .map(|k| interpolate(&rows.iter().map(|row| row[k]).collect::<Poly>()))
            .collect(),
    )
}

/// The cofactors, if asked for, and the resultant. Euclid's algorithm gives no cofactors for a zero
/// resultant.
fn at_point(field: Field, a: &[u64], b: &[u64], cofactors: bool) -> Vec<u64> {
    let resultant = univariate(field, a, b);
    if !cofactors || resultant == 0 {
        return vec![resultant];
    }
    let [_, mut u, mut v] =
        euclid::extended_gcd(field, a, b).map(|cofactor| poly::scaled(field, &cofactor, resultant));
    u.resize(b.len() - 1, 0);
    v.resize(a.len() - 1, 0);
    [u, v, vec![resultant]].concat()
}

/// The resultant of polynomials that end in no zeros, from the quotients of Euclid's algorithm.
fn univariate(field: Field, a: &[u64], b: &[u64]) -> u64 {
    let sign = |m: usize, n: usize, value| {
        if m & n & 1 == 1 {
            field.neg(value)
        } else {
            value
        }
    };
    let (mut m, mut n) = (a.len() - 1, b.len() - 1);
    if m < n {
        return sign(m, n, univariate(field, b, a));
    }
    // With r = a mod b, Res(a, b) = (-1)^(mn) * lc(b)^(m - deg r) * Res(b, r), and the next
    // quotient is b/r.
    let (mut resultant, mut numerator, mut denominator, mut divisor) = (1, b[n], 1, 1);
    for (drop, leading) in euclid::quotients(field, a, b).into_iter().skip(1) {
        let exponent = (m - (n - drop)) as u64;
        resultant = sign(m, n, field.mul(resultant, field.pow(numerator, exponent)));
        divisor = field.mul(divisor, field.pow(denominator, exponent));
        (m, n, denominator) = (n, n - drop, field.mul(denominator, leading));
    }
    numerator = field.mul(resultant, field.pow(numerator, m as u64));
    if n > 0 {
        0
    } else {
        field.mul(
            numerator,
            field.inv(field.mul(divisor, field.pow(denominator, m as u64))),
        )
    }
}
