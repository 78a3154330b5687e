//! The value of a polynomial at a point modulo a prime, and along an axis through the point.

use super::meter::{PRODUCT, Refused, Work};
use super::polynomial::Multi;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;

/// Powers of a coordinate below this are looked up.
const TABULATED: usize = 48;

/// A random residue that is not zero.
pub(super) fn unit(field: Field, random: &mut Random) -> u64 {
    random.residue(field).max(1)
}

/// `first * ratio^i` for each i below `count`.
pub(super) fn progression(field: Field, first: u64, ratio: u64, count: usize) -> Vec<u64> {
    let terms = std::iter::successors(Some(first), |&term| Some(field.mul(term, ratio)));
    terms.take(count).collect()
}

pub(super) struct Point {
    pub(super) field: Field,
    pub(super) coordinates: Vec<u64>,
    powers: Vec<Vec<u64>>,
}

impl Point {
    pub(super) fn new(field: Field, coordinates: Vec<u64>, work: Work) -> Result<Point, Refused> {
        work.hold(&[coordinates.len(), TABULATED])?;
        work.spend(&[coordinates.len(), TABULATED, PRODUCT])?;
        let powers = coordinates
            .iter()
            .map(|&coordinate| progression(field, 1, coordinate, TABULATED))
            .collect();
        Ok(Point {
            field,
            coordinates,
            powers,
        })
    }

    /// No coordinate is zero.
    pub(super) fn random(
        field: Field,
        variables: usize,
        random: &mut Random,
        work: Work,
    ) -> Result<Point, Refused> {
        let coordinates = (0..variables).map(|_| unit(field, random)).collect();
        Point::new(field, coordinates, work)
    }

    /// The value of `coefficient * monomial`.
    pub(super) fn term(&self, monomial: &[u32], coefficient: u64) -> u64 {
        let mut value = coefficient;
        for (&exponent, powers) in monomial.iter().zip(&self.powers) {
            let power = match powers.get(exponent as usize) {
                Some(&power) => power,
                None => self.field.pow(powers[1], exponent.into()),
            };
            value = self.field.mul(value, power);
        }
        value
    }

    /// The value of each term of `p`.
    pub(super) fn terms(&self, p: &Multi, work: Work) -> Result<Vec<u64>, Refused> {
        work.hold(&[p.terms.len()])?;
        work.spend(&[p.words() + 1, PRODUCT])?;
        let value = |(monomial, coefficient)| self.term(monomial, self.field.integer(coefficient));
        Ok(p.terms().map(value).collect())
    }

    pub(super) fn value(&self, p: &Multi, work: Work) -> Result<u64, Refused> {
        let terms = self.terms(p, work)?.into_iter();
        Ok(terms.fold(0, |sum, term| self.field.add(sum, term)))
    }
}

/// The polynomial in u that `p` becomes when one coordinate of a point is multiplied by u.
/// `term_values` are the values of its terms at the point.
pub(super) fn along_axis(
    field: Field,
    p: &Multi,
    term_values: &[u64],
    variable: usize,
    work: Work,
) -> Result<Poly, Refused> {
    work.spend(&[term_values.len(), PRODUCT])?;
    let length = p.degree(variable) as usize + 1;
    work.hold(&[length])?;
    let mut restricted = vec![0; length];
    for ((monomial, _), &value) in p.terms().zip(term_values) {
        let sum = &mut restricted[monomial[variable] as usize];
        *sum = field.add(*sum, value);
    }
    Ok(poly::trimmed(restricted))
}
