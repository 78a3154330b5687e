//! Splits a goal into first values and a tail, or into residue classes.

use super::attempt;
use crate::checker::fault::Result;
use crate::export::region::{Bound, Region};
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::Int;

/// A proof of the goal on a part of its region.
pub type Part<'a> = &'a dyn Fn(&Region) -> Result<Script>;

/// How many first values are tried before a tail.
const HEADS: [i64; 19] = [
    0, 1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 96, 128, 256,
];

/// The first of some starts from which something can be shown, or why it cannot from any.
pub fn eventually<T>(first: i64, show: impl Fn(i64) -> Result<T>) -> Result<(i64, T)> {
    let [earlier @ .., last] = HEADS.map(|head| first + head);
    for start in earlier {
        if let Some(shown) = attempt(show(start))? {
            return Ok((start, shown));
        }
    }
    Ok((last, show(last)?))
}

/// Closes the goal at each of these values of a variable, which is no lower. Leaves the higher.
pub fn values(
    region: &Region,
    variable: &str,
    values: std::ops::Range<i64>,
    part: Part,
) -> Result<Script> {
    let mut proof = Script::default();
    for value in values.map(Int::number) {
        proof.push(tactic!("up_to {variable} {}", value.marked()));
        proof = proof.by(part(&region.fixing(variable, value))?);
    }
    Ok(proof)
}

/// For a goal about n >= `first`.
pub fn head_and_tail(region: &Region, first: i64, head: Part, tail: Part) -> Result<Script> {
    let (start, tail) = eventually(first, |start| tail(&region.within([Bound::n_from(start)])))?;
    Ok(values(region, "n", first..start, head)?.then(tail))
}

/// Each class of a variable modulo the period.
pub fn classes(region: &Region, variable: &str, period: i64, part: Part) -> Result<Script> {
    if period == 1 {
        return part(region);
    }
    let (region, quotient) = region.extended("quotient");
    let (region, remainder) = region.extended("remainder");
    let value = Int::number(period) * Int::variable(&quotient) + Int::variable(&remainder);
    let region = region.fixing(variable, value);
    let proof =
        tactic!("destruct (residue {period} {variable} eq_refl) as [{quotient} [{remainder} ?]]");
    let earlier = values(&region, &remainder, 0..period - 1, part)?;
    Ok(proof
        .then(earlier)
        .then(part(&region.fixing(&remainder, Int::number(period - 1)))?))
}
