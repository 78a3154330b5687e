//! A factor of degree 1 or 2 of a polynomial over Z, from one or two of its roots modulo a prime.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::CanonicalPrimitivePart;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use super::meter::{Meter, Refused, STEP, Work};
use super::roots::roots;
use crate::algebra::lifting::{integer_poly, multimodular};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::{poly, primes};

/// A quadratic splits modulo half of all primes.
const PRIMES_TRIED: usize = 20;

/// A primitive factor, and the quotient by it. One is missed if its coefficients, times the leading
/// one of `p`, do not fit in 48 bits, and otherwise with a chance of one in a million.
pub fn small_factor(
    p: &IntegerPolynomial,
    meter: Meter,
) -> Result<Option<[IntegerPolynomial; 2]>, Refused> {
    let work = Work(meter);
    for field in primes::stream().take(PRIMES_TRIED) {
        let (reduced, leading) = (
            multimodular::reduce(field, p),
            field.integer(p.leading_coefficient()),
        );
        let roots = roots(field, &reduced, &mut Random(field.modulus()), work)?;
        let linear = Vec::from_iter(roots.iter().map(|&root| vec![field.neg(root), 1]));
        let mut images = linear.clone();
        for (count, second) in linear.iter().enumerate() {
            images.extend(
                linear[..count]
                    .iter()
                    .map(|first| poly::mul(field, first, second)),
            );
        }
        for image in images.iter().filter(|_| leading != 0) {
            work.spend(&[reduced.len(), STEP])?;
            let lifted = image
                .iter()
                .map(|&c| Integer::from(field.balanced(field.mul(c, leading))));
            let factor = IntegerPolynomial::from_coefficients_asc(lifted.collect())
                .canonical_primitive_part();
            if let Some(quotient) = integer_poly::divide(p, &factor) {
                return Ok(Some([factor, quotient]));
            }
        }
    }
    Ok(None)
}
