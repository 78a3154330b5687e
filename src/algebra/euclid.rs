//! Euclid's algorithm on polynomials over a prime field, in quasi-linear time by the half-gcd.

use super::field::Field;
use super::matrix::{self, Matrix};
use super::poly::{self, Poly};

/// Fewer degrees than this are removed one division at a time.
const HALF_GCD_THRESHOLD: usize = 64;

/// Two consecutive rows of the extended algorithm. Each is `[r, u, v]` with r = u*a + v*b.
pub(crate) type Rows = [[Poly; 3]; 2];

/// Runs the algorithm on `a` and `b` until the second remainder has at most `length` coefficients.
pub(crate) fn remainders(field: Field, a: &[u64], b: &[u64], length: usize) -> Rows {
    let start = |a: &[u64], u: Poly, v: Poly| vec![poly::significant(a).to_vec(), u, v];
    let mut rows = vec![start(a, vec![1], vec![]), start(b, vec![], vec![1])];
    while rows[1][0].len() > length {
        let (first, second) = (&rows[0][0], &rows[1][0]);
        // The quotients that remove `gain` degrees depend only on the top `2*gain` coefficients.
        let gain = first.len().saturating_sub(length).min(first.len() / 3);
        if gain < HALF_GCD_THRESHOLD || first.len() <= second.len() || first.len() - second.len() >= gain {
            divide(field, &mut rows);
            continue;
        }
        let cut = first.len() + 1 - 2 * gain;
        let top = remainders(field, &first[cut..], poly::high(second, cut), gain - 1);
        let steps: Matrix = top.into_iter().map(|[_, u, v]| vec![u, v]).collect();
        rows = matrix::mul(field, &steps, &rows);
    }
    let mut entries = rows.into_iter().flatten();
    [(); 2].map(|()| [(); 3].map(|()| entries.next().unwrap_or_default()))
}

fn divide(field: Field, rows: &mut Matrix) {
    let (quotient, rest) = poly::div_rem(field, &rows[0][0], &rows[1][0]);
    rows[0][0] = rest;
    for j in 1..3 {
        rows[0][j] = poly::sub(field, &rows[0][j], &poly::mul(field, &quotient, &rows[1][j]));
    }
    rows.swap(0, 1);
}

/// `[g, u, v]` with g = u*a + v*b the monic gcd, and u and v of least degree. g is zero if a and b are.
pub(crate) fn extended_gcd(field: Field, a: &[u64], b: &[u64]) -> [Poly; 3] {
    let [row, _] = remainders(field, a, b, 0);
    let unit = row[0].last().map_or(0, |&leading| field.inv(leading));
    row.map(|entry| poly::scaled(field, &entry, unit))
}

/// The monic gcd.
pub(crate) fn gcd(field: Field, a: &[u64], b: &[u64]) -> Poly {
    let (mut a, mut b) = (poly::significant(a).to_vec(), poly::significant(b).to_vec());
    if a.len().min(b.len()) > 16 * HALF_GCD_THRESHOLD {
        let [gcd, ..] = extended_gcd(field, &a, &b);
        return gcd;
    }
    while !b.is_empty() {
        let rest = poly::div_rem(field, &a, &b).1;
        (a, b) = (b, rest);
    }
    poly::monic(field, &a)
}

/// The (r, t) with r = t*value modulo `modulus`, r of degree at most `degree` and t monic of least degree.
///
/// t has degree below that of `modulus` less `degree`. r/t is congruent to `value` only if r and t are coprime.
pub(crate) fn reconstruct(field: Field, value: &[u64], modulus: &[u64], degree: usize) -> (Poly, Poly) {
    let [_, [r, _, t]] = remainders(field, modulus, &poly::div_rem(field, value, modulus).1, degree + 1);
    let unit = t.last().map_or(0, |&leading| field.inv(leading));
    (poly::scaled(field, &r, unit), poly::scaled(field, &t, unit))
}
