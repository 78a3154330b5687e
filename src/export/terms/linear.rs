//! The coefficient of an atom in a term that is written as linear in it.

use crate::checker::fault::{Result, brief, fail, require};
use crate::export::syntax::term::Term;

/// `None` if the term has none of the atoms, which count as one.
pub fn slope(term: &Term, atoms: &[Term]) -> Result<Option<Term>> {
    if atoms.contains(term) {
        return Ok(Some(Term::number(1)));
    }
    let slope = |part: &Term| slope(part, atoms);
    let times = |slope: Term, factor: &Term| {
        if slope.is_number(1) {
            factor.clone()
        } else {
            slope * factor.clone()
        }
    };
    Ok(match term {
        Term::Neg(a) => slope(a)?.map(|a| -a),
        Term::Add(a, b) | Term::Sub(a, b) => {
            let signed = |b: Term| if matches!(term, Term::Sub(..)) { -b } else { b };
            slope(a)?
                .into_iter()
                .chain(slope(b)?.map(signed))
                .reduce(|a, b| a + b)
        }
        Term::Mul(a, b) => match (slope(a)?, slope(b)?) {
            (None, None) => None,
            (Some(slope), None) => Some(times(slope, b)),
            (None, Some(slope)) => Some(times(slope, a)),
            _ => fail!("{} is not linear", brief(term)),
        },
        Term::Div(a, b) => {
            require!(slope(b)?.is_none(), "{} is not linear", brief(term));
            slope(a)?.map(|slope| slope / Term::clone(b))
        }
        Term::Pow(a, exponent) => {
            let slope = slope(a)?;
            require!(
                slope.is_none() || *exponent == 1,
                "{} is not linear",
                brief(term)
            );
            slope
        }
        _ => None,
    })
}
