//! The distinct roots of a polynomial in one variable modulo a large prime, by the method of Cantor
//! and Zassenhaus.

use super::meter::{Refused, STEP, Work};
use crate::algebra::modular::euclid;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;

/// A constant has none, even zero.
pub(super) fn roots(
    field: Field,
    p: &[u64],
    random: &mut Random,
    work: Work,
) -> Result<Vec<u64>, Refused> {
    let mut p = poly::monic(field, p);
    if p.len() > 2 {
        // Each residue is a simple root of x^modulus - x.
        let power = shifted_power(field, 0, field.modulus(), &p, work)?;
        p = euclid::gcd(field, &p, &poly::sub(field, &power, &[0, 1]));
    }
    let mut roots = vec![];
    let mut pending = vec![p];
    while let Some(p) = pending.pop() {
        match p[..] {
            [] | [_] => {}
            [constant, _] => roots.push(field.neg(constant)),
            _ => {
                // This separates the roots that the shift takes to squares from the others.
                let shift = random.residue(field);
                let power = shifted_power(field, shift, field.modulus() / 2, &p, work)?;
                let part = euclid::gcd(field, &p, &poly::sub(field, &power, &[1]));
                pending.push(poly::div_rem(field, &p, &part).0);
                pending.push(part);
            }
        }
    }
    Ok(roots)
}

/// `(x + shift)^exponent` modulo `p`. The charge covers a gcd with `p` too.
fn shifted_power(
    field: Field,
    shift: u64,
    exponent: u64,
    p: &[u64],
    work: Work,
) -> Result<Poly, Refused> {
    let bits = exponent.ilog2() + 1;
    work.hold(&[p.len(), 16])?;
    work.spend(&[bits as usize, p.len() + 4, p.len() + STEP])?;
    let mut power = vec![1];
    for bit in (0..bits).rev() {
        power = poly::mul(field, &power, &power);
        if exponent >> bit & 1 == 1 {
            power = poly::mul(field, &power, &[shift, 1]);
        }
        power = poly::div_rem(field, &power, p).1;
    }
    Ok(power)
}
