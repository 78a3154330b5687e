//! The greatest common divisor of polynomials over Z, and their cofactors.
//!
//! At each point the polynomials are a multiple of their cofactors, so those can be interpolated.
//! The gcd is one polynomial over its cofactor, and exact division of the others verifies it.

use super::division::divide;
use super::interpolation::{Source, interpolate};
use super::lift::Lifter;
use super::meter::{Failure, Meter, PRODUCT, Refused, STEP, Work};
use super::point::{Point, along_axis};
use super::polynomial::{self, Multi, common_monomial, content};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::{euclid, primes};

/// The greatest common divisor of the nonzero ones, integer content included, and each polynomial
/// divided by it.
///
/// The gcd has a positive leading coefficient. If every polynomial is zero, so is the gcd, and they
/// are returned as they are.
pub fn without_common_factor(
    polynomials: &[Multi],
    meter: Meter,
) -> Result<(Multi, Vec<Multi>), Refused> {
    let work = Work(meter);
    work.hold(&[polynomials.len(), 4])?;
    let nonzero: Vec<&Multi> = polynomials.iter().filter(|p| !p.is_zero()).collect();
    if nonzero.is_empty() {
        return Ok((Multi::default(), polynomials.to_vec()));
    }
    let (monomial, content) = (common_monomial(&nonzero, work)?, content(&nonzero, work)?);
    let mut reduced = vec![];
    for p in &nonzero {
        reduced.push(p.over_term(&monomial, &content, work)?);
    }
    let (gcd, cofactors) = split(reduced, work)?;

    let mut all = vec![Multi::default(); polynomials.len()];
    let places = (0..all.len()).filter(|&i| !polynomials[i].is_zero());
    for (i, cofactor) in places.zip(cofactors) {
        all[i] = cofactor;
    }
    Ok((gcd.times_term(&monomial, &content, work)?, all))
}

/// The gcd and the cofactors of polynomials that are not zero and that no term divides.
fn split(polynomials: Vec<Multi>, work: Work) -> Result<(Multi, Vec<Multi>), Refused> {
    let variables = polynomial::variables(&polynomials);
    let inputs: Vec<&Multi> = polynomials.iter().collect();
    let source = Source {
        variables,
        inputs: &inputs,
        solve: &|values, _| Ok(values),
    };
    let mut lifter = Lifter::new();
    for field in primes::stream() {
        let mut random = Random(field.modulus());
        let point = Point::random(field, variables, &mut random, work)?;
        if proves_coprime(&point, &polynomials, work)? {
            return Ok((Multi::one(variables), polynomials));
        }
        let image = match interpolate(field, &source, &mut random, work) {
            Ok(image) => image,
            Err(Failure::Unlucky) => continue,
            Err(Failure::Refused) => return Err(Refused),
        };
        if let Some(cofactors) = lifter.push(field, &[], image, work)?
            && let Some(answer) = verify(&polynomials, &cofactors, work)?
        {
            return Ok(answer);
        }
    }
    Err(Refused)
}

/// Whether the axes through the point show that no variable occurs in the gcd.
fn proves_coprime(point: &Point, polynomials: &[Multi], work: Work) -> Result<bool, Refused> {
    if polynomials.iter().any(|p| p.terms.len() == 1) {
        return Ok(true);
    }
    let mut term_values = vec![];
    for p in polynomials {
        term_values.push(point.terms(p, work)?);
    }
    for variable in 0..point.coordinates.len() {
        if !proves_absent(variable, point, polynomials, &term_values, work)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn proves_absent(
    variable: usize,
    point: &Point,
    polynomials: &[Multi],
    term_values: &[Vec<u64>],
    work: Work,
) -> Result<bool, Refused> {
    if polynomials.iter().any(|p| p.degree(variable) == 0) {
        return Ok(true);
    }
    let mut common = vec![];
    // If one polynomial keeps its degree on the axis, so does each of its factors.
    let mut keeps_degree = false;
    for (p, values) in polynomials.iter().zip(term_values) {
        let restricted = along_axis(point.field, p, values, variable, work)?;
        keeps_degree |= restricted.len() > p.degree(variable) as usize;
        let steps = common.len().min(restricted.len()) + 1;
        let length = common.len().max(restricted.len());
        work.spend(&[steps, length * PRODUCT + 8 * STEP])?;
        common = euclid::gcd(point.field, &common, &restricted);
        if keeps_degree && common.len() == 1 {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The gcd that the candidate cofactors imply and the exact quotients by it, if there are such.
fn verify(
    polynomials: &[Multi],
    candidates: &[Multi],
    work: Work,
) -> Result<Option<(Multi, Vec<Multi>)>, Refused> {
    // The leading monomial of the last candidate is at most that of the true cofactor. So if this
    // quotient is a common divisor, it is the greatest.
    let last = polynomials.len() - 1;
    let Some(mut gcd) = divide(&polynomials[last], &candidates[last], work)? else {
        return Ok(None);
    };
    if gcd.leads_negative() {
        gcd = gcd.times_term(&[], &(-1).into(), work)?;
    }
    let mut cofactors = vec![];
    for p in polynomials {
        let Some(cofactor) = divide(p, &gcd, work)? else {
            return Ok(None);
        };
        cofactors.push(cofactor);
    }
    Ok(Some((gcd, cofactors)))
}
