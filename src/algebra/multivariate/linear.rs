//! The factors of total degree 1 of a polynomial over Z.
//!
//! Such a factor is a hyperplane on which the polynomial vanishes. An axis through a random point
//! meets it at a root modulo a prime, and the gradient there is its normal. If that consists of
//! short fractions, exact division decides.

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};

use super::division::divide;
use super::meter::{Meter, PRODUCT, Refused, STEP, Work};
use super::point::{Point, along_axis};
use super::polynomial::{Multi, common_monomial, content};
use super::roots::roots;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::primes;
use crate::algebra::modular::random::Random;

/// Every factor with coefficients up to this is found.
const HEIGHT: u32 = 1 << 21;

/// `content`, times each linear factor to its power, times `rest`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factored {
    pub content: Integer,
    /// Distinct primitive factors with positive leading coefficients. They are sorted by their
    /// first variable, and then by their terms: x, x + 1, x + y, 2x + 1, y.
    pub linear: Vec<(Multi, u32)>,
    /// Primitive, with a positive leading coefficient.
    pub rest: Multi,
}

/// Splits off every linear factor with coefficients up to 2^21. If `p` is zero, so are the content
/// and the rest.
pub fn linear_factors(p: &Multi, meter: Meter) -> Result<Factored, Refused> {
    if p.is_zero() {
        return Ok(Factored {
            content: Integer::ZERO,
            linear: vec![],
            rest: Multi::default(),
        });
    }
    let (work, variables) = (Work(meter), p.variables());
    let monomial = common_monomial(&[p], work)?;
    let mut content = content(&[p], work)?;
    if p.leads_negative() {
        content = -content;
    }
    let mut rest = p.over_term(&monomial, &content, work)?;
    let mut linear = vec![];
    for variable in (0..variables).filter(|&variable| monomial[variable] > 0) {
        work.hold(&[variables])?;
        let factor = Multi::from_terms([(linear_monomial(variable, variables), Integer::ONE)]);
        linear.push((factor, monomial[variable]));
    }

    // One prime is enough, since it cannot divide a coefficient of a factor that is sought.
    let field = primes::nth(0).ok_or(Refused)?;
    let mut random = Random(field.modulus());
    let point = Point::random(field, variables, &mut random, work)?;
    for variable in 0..variables {
        for (factor, most) in candidates(&rest, &point, variable, &mut random, work)? {
            let mut power = 0;
            while power < most
                && let Some(quotient) = divide(&rest, &factor, work)?
            {
                rest = quotient;
                power += 1;
            }
            if power > 0 {
                linear.push((factor, power));
            }
        }
    }
    linear.sort_by(|(a, _), (b, _)| {
        let by_first_variable = b.terms[0].0.cmp(&a.terms[0].0);
        by_first_variable.then_with(|| a.terms.cmp(&b.terms))
    });
    Ok(Factored {
        content,
        linear,
        rest,
    })
}

/// The monomial of one variable, or 1 if its number is past the last.
fn linear_monomial(variable: usize, variables: usize) -> Vec<u32> {
    (0..variables).map(|i| u32::from(i == variable)).collect()
}

/// The possible factors that start with `variable`, each with a bound on its power.
fn candidates(
    p: &Multi,
    point: &Point,
    variable: usize,
    random: &mut Random,
    work: Work,
) -> Result<Vec<(Multi, u32)>, Refused> {
    let (field, variables) = (point.field, point.coordinates.len());
    // The leading monomial of a factor divides that of the polynomial.
    let may_lead = p.terms[0].0[variable] > 0;
    if !may_lead {
        return Ok(vec![]);
    }
    let term_values = point.terms(p, work)?;
    let restricted = along_axis(field, p, &term_values, variable, work)?;
    let roots = roots(field, &restricted, random, work)?;
    if roots.is_empty() {
        return Ok(vec![]);
    }
    // For each later variable y, the polynomial y*dp/dy along the axis.
    let mut partials = vec![];
    for later in variable + 1..variables {
        let weighted: Vec<u64> = p
            .terms()
            .zip(&term_values)
            .map(|((monomial, _), &value)| field.mul(value, monomial[later].into()))
            .collect();
        partials.push(along_axis(field, p, &weighted, variable, work)?);
    }
    let mut candidates = vec![];
    for root in roots {
        let crossing = Crossing::at(field, root, &restricted, &partials, work)?;
        work.hold(&[variables + 1, variables + 1])?;
        work.spend(&[variables + 1, 40 * STEP])?;
        let residues = crossing.hyperplane(point, variable);
        if let Some(coefficients) = short_integers(field, &residues) {
            let monomials = (variable..).map(|i| linear_monomial(i, variables));
            let factor = Multi::from_terms(monomials.zip(coefficients));
            candidates.push((factor, crossing.multiplicity));
        }
    }
    Ok(candidates)
}

/// Where the axis meets the zeros of the polynomial.
struct Crossing {
    root: u64,
    multiplicity: u32,
    /// In the tangent hyperplane, the term of each later variable over that of the axis's variable,
    /// both taken at the point.
    slopes: Vec<u64>,
}

impl Crossing {
    /// The gradient vanishes on a factor of multiplicity m > 1, so it is taken of the derivative of
    /// order m - 1, in which the factor is simple.
    fn at(
        field: Field,
        root: u64,
        restricted: &[u64],
        partials: &[Poly],
        work: Work,
    ) -> Result<Crossing, Refused> {
        let mut derivative = poly::derivative(field, restricted);
        let mut partials = partials.to_vec();
        let mut multiplicity = 1;
        loop {
            work.spend(&[partials.len() + 1, restricted.len(), 4 * PRODUCT])?;
            let along = poly::evaluate(field, &derivative, root);
            if along != 0 {
                let inverse = field.inv(along);
                let slope = |across: &Poly| field.mul(poly::evaluate(field, across, root), inverse);
                return Ok(Crossing {
                    root,
                    multiplicity,
                    slopes: partials.iter().map(slope).collect(),
                });
            }
            derivative = poly::derivative(field, &derivative);
            for partial in &mut partials {
                *partial = poly::derivative(field, partial);
            }
            multiplicity += 1;
        }
    }

    /// The coefficients of the tangent hyperplane: 1 for `variable`, those of the later variables,
    /// and the constant.
    fn hyperplane(&self, point: &Point, variable: usize) -> Vec<u64> {
        let field = point.field;
        let own = point.coordinates[variable];
        let mut coefficients = vec![1];
        let mut sum = field.mul(self.root, own);
        for (&slope, &later) in self.slopes.iter().zip(&point.coordinates[variable + 1..]) {
            let term = field.mul(slope, own);
            coefficients.push(field.mul(term, field.inv(later)));
            sum = field.add(sum, term);
        }
        coefficients.push(field.neg(sum));
        coefficients
    }
}

/// The numerators over their least common denominator, if each residue is a short fraction.
fn short_integers(field: Field, residues: &[u64]) -> Option<Vec<Integer>> {
    let (modulus, height) = (Natural::from(field.modulus()), Natural::from(HEIGHT));
    let fraction = |&residue: &u64| {
        Rational::reconstruct_with_bounds_ref(&residue.into(), &modulus, &height, &height)
    };
    let fractions: Vec<Rational> = residues.iter().map(fraction).collect::<Option<_>>()?;
    let denominators = fractions.iter().map(Rational::denominator_ref);
    let common = denominators.fold(Natural::ONE, |common, denominator| common.lcm(denominator));
    let numerator = |fraction: &Rational| {
        let magnitude = (&common).div_exact(fraction.denominator_ref()) * fraction.numerator_ref();
        Integer::from_sign_and_abs(*fraction >= 0, magnitude)
    };
    Some(fractions.iter().map(numerator).collect())
}
