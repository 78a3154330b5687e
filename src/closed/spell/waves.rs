//! Powers of two complex conjugates, as a cosine and a sine.

use malachite::Rational;

use super::Piece;
use super::product::Product;
use crate::checker::arithmetic::constants;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::closed::function::{lowest, n_plus};

/// A quadratic number whose angle is a rational multiple of pi has one of twelfths.
const TWELFTHS: i64 = 12;
/// The shifts of n that are tried, for one that leaves a cosine or a sine alone.
const PHASES: [i64; 5] = [0, 1, -1, 2, -2];

/// The bases are `radius*exp(pi*i*angle)` and its conjugate.
struct Polar {
    radius: Scalar,
    angle: Rational,
}

fn polar(upper: &Scalar, lower: &Scalar) -> Result<Option<Polar>> {
    let norm = upper.times(lower)?;
    let is_irrational = upper.as_constant().is_none() && scalar::is_number(upper);
    let Some(norm) = norm
        .as_constant()
        .filter(|norm| **norm > 0u32 && is_irrational)
    else {
        return Ok(None);
    };
    for angle in (1..TWELFTHS).map(|count| Rational::from_signeds(count, TWELFTHS)) {
        let radius = upper.times(&constants::exp_pi_i(&-&angle)?)?;
        if radius.pow(2)?.as_constant() == Some(norm) && radius.scale > 0u32 {
            return Ok(Some(Polar { radius, angle }));
        }
    }
    Ok(None)
}

/// The pieces that are not zero among a cosine and a sine of the angle times n + phase.
fn waves(upper: &Piece, lower: &Piece, polar: &Polar, phase: i64) -> Result<Vec<Piece>> {
    let turn = constants::exp_pi_i(&(&polar.angle * Rational::from(phase)))?;
    let up = upper.term.coefficient.clone().div(&turn)?;
    let down = lower.term.coefficient.times(&turn)?;
    let i = constants::square_root(&Rational::from(-1))?;
    let argument = n_plus(phase)?.mul(&Fraction::from(polar.angle.clone()))?;
    let mut pieces = vec![];
    for (name, coefficient) in [
        ("cospi", up.add(&down)?),
        ("sinpi", up.sub(&down)?.mul(&i)?),
    ] {
        let mut piece = upper.clone();
        piece.term.coefficient = lowest(coefficient)?;
        piece.term.kernel.base = polar.radius.clone();
        piece
            .beside
            .push(Expr::call(name, Product::default().written(&argument)?));
        pieces.extend((!piece.term.coefficient.is_zero()).then_some(piece));
    }
    Ok(pieces)
}

/// The first piece that has a conjugate, that one, and their bases.
fn pair(pieces: &[Piece]) -> Result<Option<(usize, usize, Polar)>> {
    for (first, upper) in pieces.iter().enumerate() {
        for (second, lower) in pieces.iter().enumerate() {
            let (own, other) = (&upper.term.kernel, &lower.term.kernel);
            let are_alike = own.classes == other.classes && upper.beside == lower.beside;
            if are_alike && let Some(polar) = polar(&own.base, &other.base)? {
                return Ok(Some((first, second, polar)));
            }
        }
    }
    Ok(None)
}

pub fn paired(mut pieces: Vec<Piece>) -> Result<Vec<Piece>> {
    while let Some((upper, lower, polar)) = pair(&pieces)? {
        let ways = PHASES.map(|phase| waves(&pieces[upper], &pieces[lower], &polar, phase));
        let ways = ways.into_iter().collect::<Result<Vec<_>>>()?;
        pieces.remove(upper.max(lower));
        pieces.remove(upper.min(lower));
        pieces.extend(ways.into_iter().min_by_key(Vec::len).unwrap_or_default());
    }
    Ok(pieces)
}
