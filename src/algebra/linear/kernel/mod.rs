//! The first linear dependency among columns of polynomials.
//!
//! It is the least j, from some index on, such that column j is a combination of earlier columns
//! over the rational functions, with polynomials c[0..=j] such that the sum of `c[i]*column[i]` is
//! zero. They have no common factor, c[j] is not zero, and c[i] is zero for each earlier column
//! that depends on those before it. That leaves only a constant factor free. A column that is
//! shorter than another ends in zeros.

mod elimination;
mod evaluation;
mod pointwise;

use std::sync::OnceLock;
use std::time::Instant;

use malachite::integer_polynomial::IntegerPolynomial;

use crate::algebra::error::{Budget, Timeout};
use crate::algebra::lifting::multimodular::{self, Image};
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::{euclid, primes};

/// Which columns are independent of those before them, up to and including the dependent one that
/// is sought, and the coefficients of the dependency, with the last one monic. There are none if no
/// column is sought.
struct Dependency {
    independent: Vec<bool>,
    coefficients: Vec<Poly>,
}

impl From<Dependency> for Image {
    fn from(
        Dependency {
            independent,
            coefficients,
        }: Dependency,
    ) -> Image {
        // An unlucky prime makes a column dependent too early, or cancels a factor, which lowers
        // the last degree.
        let length = coefficients.last().map_or(0, Vec::len) as i64;
        Image {
            luck: independent
                .into_iter()
                .map(i64::from)
                .chain([length])
                .collect(),
            parts: coefficients,
        }
    }
}

/// The first dependency over Z[x] with j >= `skip`. The leading coefficient of c[j] is positive.
///
/// `None` rests on the rank at one point modulo one prime, and an answer on its image modulo a
/// fresh prime.
pub(crate) fn first_dependency(
    columns: &[Vec<IntegerPolynomial>],
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Vec<IntegerPolynomial>>, Timeout> {
    let reduce = |field| -> Vec<Vec<Poly>> {
        columns
            .iter()
            .map(|column| {
                column
                    .iter()
                    .map(|entry| multimodular::reduce(field, entry))
                    .collect()
            })
            .collect()
    };
    if primes::nth(0).is_some_and(|field| !evaluation::has_dependency(field, &reduce(field), skip))
    {
        return Ok(None);
    }
    let (budget, plan) = (Budget::until(deadline), OnceLock::new());
    let image = |field| {
        Some(
            evaluation::dependency(field, &reduce(field), skip, &plan, budget)
                .ok()?
                .into(),
        )
    };
    let answer = multimodular::lift(budget, None, &image).map_err(|_| Timeout)?;
    Ok(Some(answer.numerators).filter(|coefficients| !coefficients.is_empty()))
}

/// The first dependency modulo any prime, with c[j] monic. It has no parts if the columns are
/// independent.
pub(crate) fn first_dependency_modulo(field: Field, columns: &[Vec<Poly>]) -> Image {
    let fast =
        || evaluation::dependency(field, columns, 0, &OnceLock::new(), Budget::until(None)).ok();
    evaluation::suits(field)
        .then(fast)
        .flatten()
        .unwrap_or_else(|| elimination::dependency(field, columns))
        .into()
}

/// Divides out the gcd of all the polynomials, and makes the last nonzero one monic.
pub(crate) fn primitive(field: Field, polynomials: &[Poly]) -> Vec<Poly> {
    let Some(&leading) = polynomials.iter().rev().find_map(|p| p.last()) else {
        return polynomials.to_vec();
    };
    let common = polynomials.iter().fold(vec![], |gcd, p| {
        if gcd.len() == 1 {
            gcd
        } else {
            euclid::gcd(field, &gcd, p)
        }
    });
    let common = poly::scaled(field, &common, leading);
    polynomials
        .iter()
        .map(|p| poly::div_rem(field, p, &common).0)
        .collect()
}

#[cfg(test)]
mod tests;
