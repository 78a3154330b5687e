//! The factors of a rational function, sorted into classes that differ by a shift of n.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use super::bases;
use super::function::{lowest, poly_degree, shifted, substituted_poly};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::symbolic;

/// Factors that are not linear are split by their common factors with shifts up to this.
const FURTHEST_SHIFT: i64 = 6;

/// The shifts of a monic polynomial, by the one whose roots have a mean in [-1, 0). So the integers
/// have n + 1, and no linear class is zero at an index n >= 0.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Class {
    pub degree: i64,
    /// The coefficient after the leading one.
    pub offset: Scalar,
    pub monic: Fraction,
}

/// For each class, the exponent of each shift of it.
pub type Places = BTreeMap<Class, BTreeMap<i64, i64>>;

/// A number that grows by 1 when 1 is added to the scalar. For r + 1/2 it is 1/2.
fn rational_part(value: &Scalar) -> Result<Rational> {
    let (above, below) = symbolic::quotient(value.clone())?;
    let part = below.iter().next().and_then(|(monomial, unit)| {
        let own = above.get(monomial)?.coefficient(0);
        Some(Rational::from(own) / Rational::from(unit.coefficient(0)))
    });
    Ok(part.unwrap_or_default())
}

impl Class {
    /// The class of a polynomial of positive degree, and which of its shifts that is.
    fn of(poly: &Poly) -> Result<(Class, i64)> {
        let degree = poly_degree(poly);
        let leading = symbolic::coefficient(poly, degree as u64)?;
        let offset = lowest(symbolic::coefficient(poly, degree as u64 - 1)?.div(&leading)?)?;
        let mean = -rational_part(&offset)? / Rational::from(degree);
        let shift = -number::index(&number::floor(&mean)?)? - 1;
        let monic = Fraction::from_poly(poly.clone())?.div(&leading)?;
        let class = Class {
            degree,
            offset: lowest(offset.sub(&Fraction::constant(shift * degree))?)?,
            monic: lowest(shifted(&monic, -shift)?)?,
        };
        Ok((class, shift))
    }

    pub fn shifted(&self, shift: i64) -> Result<Fraction> {
        shifted(&self.monic, shift)
    }
}

/// A factor of one of several functions.
struct Part {
    owner: usize,
    poly: Poly,
    exponent: i64,
}

/// Two polynomials of lower degree whose product is this one, but for a scalar.
fn halves(poly: &Poly, others: &[Part]) -> Result<Option<Vec<Poly>>> {
    if let Some(factors) = bases::rational_halves(poly)? {
        return Ok(Some(factors));
    }
    let mut partners = vec![multivariate::partials(poly)?.in_variable];
    for other in others.iter().filter(|other| poly_degree(&other.poly) > 1) {
        for shift in -FURTHEST_SHIFT..=FURTHEST_SHIFT {
            partners.push(substituted_poly(&other.poly, 1, shift)?);
        }
    }
    for partner in partners {
        let (common, mut rest) = symbolic::without_common_factor(&[poly.clone(), partner])?;
        if (1..poly_degree(poly)).contains(&poly_degree(&common)) {
            return Ok(Some(vec![common, rest.remove(0)]));
        }
    }
    Ok(None)
}

/// The places of each function. They are found together, so that a factor of one splits another's.
/// Every linear factor is found. The others may be left as products.
pub fn places<const N: usize>(functions: [&Fraction; N]) -> Result<[Places; N]> {
    let mut parts = vec![];
    for (owner, function) in functions.into_iter().enumerate() {
        for (factor, exponent) in &function.factors {
            let own = symbolic::factored(factor)?.factors.into_iter();
            parts.extend(own.map(|(poly, power)| Part {
                owner,
                poly,
                exponent: exponent * i64::from(power),
            }));
        }
    }
    parts.retain(|part| poly_degree(&part.poly) > 0);

    let mut next = 0;
    while let Some(part) = parts.get(next) {
        let is_linear = poly_degree(&part.poly) == 1;
        let split = if is_linear {
            None
        } else {
            halves(&part.poly, &parts)?
        };
        let Some(polys) = split else {
            next += 1;
            continue;
        };
        let whole = parts.remove(next);
        parts.extend(polys.into_iter().map(|poly| Part { poly, ..whole }));
        next = 0;
    }

    let mut all = std::array::from_fn(|_| Places::new());
    for part in parts {
        let (class, shift) = Class::of(&part.poly)?;
        let shifts = all[part.owner].entry(class).or_default();
        *shifts.entry(shift).or_default() += part.exponent;
    }
    Ok(all)
}
