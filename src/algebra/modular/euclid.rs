//! Euclid's algorithm on polynomials over a prime field, in quasi-linear time by the half-gcd.

use super::field::Field;
use super::matrix::{self, Matrix};
use super::poly::{self, Poly};

/// Fewer degrees than this are removed one division at a time.
const HALF_GCD_THRESHOLD: usize = 128;

/// Two consecutive rows of the extended algorithm. Each is `[r, u, v]` with r = u*a + v*b.
pub(crate) type Rows = [[Poly; 3]; 2];

/// The degree and leading coefficient of each quotient.
pub(crate) type Quotients = Vec<(usize, u64)>;

/// Runs the algorithm on `a` and `b` until the second remainder has at most `length` coefficients.
pub(crate) fn remainders(field: Field, a: &[u64], b: &[u64], length: usize) -> Rows {
    let mut entries = reduce(field, with_cofactors(a, b), length, &mut vec![])
        .into_iter()
        .flatten();
    [(); 2].map(|()| [(); 3].map(|()| entries.next().unwrap_or_default()))
}

/// All the quotients, in order. If `a` has lower degree than `b` the first is zero, listed as (0,
/// 0).
pub(crate) fn quotients(field: Field, a: &[u64], b: &[u64]) -> Quotients {
    let mut quotients = vec![];
    reduce(field, without_cofactors(a, b), 0, &mut quotients);
    quotients
}

fn with_cofactors(a: &[u64], b: &[u64]) -> Matrix {
    vec![
        vec![poly::significant(a).to_vec(), vec![1], vec![]],
        vec![poly::significant(b).to_vec(), vec![], vec![1]],
    ]
}

fn without_cofactors(a: &[u64], b: &[u64]) -> Matrix {
    [a, b].map(|a| vec![poly::significant(a).to_vec()]).into()
}

/// Applies to two rows the steps that shorten the second one's first entry to `length`.
fn reduce(field: Field, mut rows: Matrix, length: usize, quotients: &mut Quotients) -> Matrix {
    while rows[1][0].len() > length {
        let (first, second) = (&rows[0][0], &rows[1][0]);
        // The quotients that remove `gain` degrees depend only on the top `2*gain` coefficients.
        let gain = first.len().saturating_sub(length).min(first.len() / 3);
        if gain < HALF_GCD_THRESHOLD
            || first.len() <= second.len()
            || first.len() - second.len() >= gain
        {
            quotients.push(divide(field, &mut rows));
            continue;
        }
        let cut = first.len() + 1 - 2 * gain;
        let mut steps = reduce(
            field,
            with_cofactors(&first[cut..], &second[cut..]),
            gain - 1,
            quotients,
        );
        steps.iter_mut().for_each(|row| drop(row.remove(0)));
        let remainders: Matrix = rows.iter_mut().map(|row| vec![row.remove(0)]).collect();
        let remainders = matrix::window(field, &steps, &remainders, 0..remainders[0][0].len());
        rows = remainders
            .into_iter()
            .zip(matrix::mul(field, &steps, &rows))
            .map(|(a, b)| [a, b].concat())
            .collect();
    }
    rows
}

fn divide(field: Field, rows: &mut Matrix) -> (usize, u64) {
    let (quotient, rest) = poly::div_rem(field, &rows[0][0], &rows[1][0]);
    rows[0][0] = rest;
    for j in 1..rows[0].len() {
        rows[0][j] = poly::sub(
            field,
            &rows[0][j],
            &poly::mul(field, &quotient, &rows[1][j]),
        );
    }
    rows.swap(0, 1);
    quotient
        .last()
        .map_or((0, 0), |&leading| (quotient.len() - 1, leading))
}

/// `[g, u, v]` with g = u*a + v*b the monic gcd, and u and v of least degree. g is zero if a and b
/// are.
pub(crate) fn extended_gcd(field: Field, a: &[u64], b: &[u64]) -> [Poly; 3] {
    let [row, _] = remainders(field, a, b, 0);
    let unit = row[0].last().map_or(0, |&leading| field.inv(leading));
    row.map(|entry| poly::scaled(field, &entry, unit))
}

/// The monic gcd.
pub(crate) fn gcd(field: Field, a: &[u64], b: &[u64]) -> Poly {
    poly::monic(
        field,
        &reduce(field, without_cofactors(a, b), 0, &mut vec![])[0][0],
    )
}

/// The (r, t) with r = t*value modulo `modulus`, r of degree at most `degree` and t monic of least
/// degree.
///
/// t has degree below that of `modulus` less `degree`. r/t is congruent to `value` only if r and t
/// are coprime.
pub(crate) fn reconstruct(
    field: Field,
    value: &[u64],
    modulus: &[u64],
    degree: usize,
) -> (Poly, Poly) {
    let [_, [r, _, t]] = remainders(
        field,
        modulus,
        &poly::div_rem(field, value, modulus).1,
        degree + 1,
    );
    let unit = t.last().map_or(0, |&leading| field.inv(leading));
    (poly::scaled(field, &r, unit), poly::scaled(field, &t, unit))
}
