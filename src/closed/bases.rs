//! The roots of a characteristic polynomial, as far as square roots can write them.

use super::function::{lowest, poly_degree};
use crate::checker::arithmetic::constants;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::symbolic;

/// A factor of degree 1 or 2.
pub struct Solved {
    pub factor: Poly,
    pub multiplicity: u32,
    pub roots: Vec<Scalar>,
}

pub struct Roots {
    pub solved: Vec<Solved>,
    /// The factor whose roots are not among those.
    pub rest: Option<Poly>,
}

/// None if it has no square root in the language.
fn square_root(value: Scalar) -> Result<Option<Scalar>> {
    let mut value = lowest(value)?;
    if value.factors.values().any(|exponent| exponent % 2 != 0) {
        return Ok(None);
    }
    value
        .factors
        .values_mut()
        .for_each(|exponent| *exponent /= 2);
    // A number that cannot be factored has no root that the checker could use.
    let Ok(number) = constants::square_root(&std::mem::replace(&mut value.scale, 1.into())) else {
        return Ok(None);
    };
    value.mul(&number).map(Some)
}

/// The roots of a polynomial of degree 1 or 2. A double root comes twice.
fn roots_by_formula(poly: &Poly) -> Result<Option<Vec<Scalar>>> {
    let coefficient = |degree| symbolic::coefficient(poly, degree);
    let (c, b, a) = (coefficient(0)?, coefficient(1)?, coefficient(2)?);
    match poly_degree(poly) {
        1 => Ok(Some(vec![lowest(c.negated().div(&b)?)?])),
        2 => {
            let mean = b.negated().div(&a)?.div(&Fraction::constant(2))?;
            let Some(spread) = square_root(mean.pow(2)?.sub(&c.div(&a)?)?)? else {
                return Ok(None);
            };
            Ok(Some(vec![
                lowest(mean.add(&spread)?)?,
                lowest(mean.sub(&spread)?)?,
            ]))
        }
        _ => Ok(None),
    }
}

/// The two factors of a quadratic whose roots differ by a rational number.
pub fn rational_halves(poly: &Poly) -> Result<Option<Vec<Poly>>> {
    let Some(roots) = roots_by_formula(poly)?.filter(|roots| roots.len() == 2) else {
        return Ok(None);
    };
    if lowest(roots[0].sub(&roots[1])?)?.as_constant().is_none() {
        return Ok(None);
    }
    let factor = |root| Fraction::variable().sub(root)?.numerator();
    roots.iter().map(factor).collect::<Result<_>>().map(Some)
}

pub fn roots(poly: &Poly) -> Result<Roots> {
    let mut found = Roots {
        solved: vec![],
        rest: None,
    };
    for (factor, multiplicity) in symbolic::factored_to_quadratics(poly)? {
        if poly_degree(&factor) == 0 {
            continue;
        }
        match roots_by_formula(&factor)? {
            Some(roots) => found.solved.push(Solved {
                factor,
                multiplicity,
                roots,
            }),
            None => {
                let rest = found.rest.take().unwrap_or(multivariate::plain(1));
                found.rest = Some(multivariate::product(&rest, &factor)?);
            }
        }
    }
    Ok(found)
}
