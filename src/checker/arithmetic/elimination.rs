//! Fourier-Motzkin elimination for linear inequalities in integers.
//!
//! Every inequality that is derived holds at each integer solution. Not all that hold are derived,
//! so an answer other than `Empty` promises no solution.

use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::arithmetic::traits::Gcd;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::limits::charge;

/// What is shown of the values of a form, at the integer points where each constraint is >= 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Least {
    /// There is no such point.
    Empty,
    /// No value is below this.
    At(i64),
    Unknown,
}

/// Inequalities `slopes . point + constant >= 0`: the strongest constant for each list of slopes.
#[derive(Default)]
struct System(BTreeMap<Vec<i64>, i64>);

impl System {
    /// Divides by the gcd of the slopes and rounds the constant down, which loses no integer point.
    fn insert(&mut self, mut slopes: Vec<i64>, constant: i64) -> Result<()> {
        charge(200 + 30 * slopes.len() as u64)?;
        let gcd = slopes
            .iter()
            .fold(0u64, |gcd, slope| gcd.gcd(slope.unsigned_abs()));
        let divisor = i64::try_from(gcd).unwrap_or(1).max(1);
        slopes.iter_mut().for_each(|slope| *slope /= divisor);
        let constant = constant.div_euclid(divisor);
        let strongest = self.0.entry(slopes).or_insert(constant);
        *strongest = constant.min(*strongest);
        Ok(())
    }

    /// How many inequalities eliminating this variable would make.
    fn growth(&self, variable: usize) -> usize {
        let with_sign = |sign| {
            self.0
                .keys()
                .filter(|slopes| slopes[variable].signum() == sign)
                .count()
        };
        with_sign(1) * with_sign(-1)
    }

    fn without(self, variable: usize) -> Result<System> {
        let with_sign = |sign| {
            self.0
                .iter()
                .filter(move |(slopes, _)| slopes[variable].signum() == sign)
        };
        let mut reduced = System::default();
        for (slopes, &constant) in with_sign(0) {
            reduced.insert(slopes.clone(), constant)?;
        }
        let upper = Vec::from_iter(with_sign(-1));
        for (lower_slopes, &lower_constant) in with_sign(1) {
            for &(upper_slopes, &upper_constant) in &upper {
                let combined = |lower: i64, upper: i64| {
                    let first = i128::from(upper) * i128::from(lower_slopes[variable]);
                    let second = i128::from(lower) * i128::from(upper_slopes[variable]);
                    i64::try_from(first.checked_sub(second)?).ok()
                };
                let pairs = lower_slopes.iter().zip(upper_slopes);
                let slopes: Option<Vec<i64>> = pairs.map(|(&a, &b)| combined(a, b)).collect();
                // An inequality that is too large to hold is dropped, which only weakens the rest.
                match (slopes, combined(lower_constant, upper_constant)) {
                    (Some(slopes), Some(constant)) => reduced.insert(slopes, constant)?,
                    _ => charge(200)?,
                }
            }
        }
        Ok(reduced)
    }
}

/// The slopes and the constant of a positive multiple of the form, if they are small.
fn row(form: &Linear, variables: &BTreeSet<&String>) -> Option<(Vec<i64>, i64)> {
    let multiplier = form.denominator();
    let small = |value: &malachite::Rational| i64::try_from(&(value * &multiplier)).ok();
    let slope = |variable: &&String| form.slopes.get(*variable).map_or(Some(0), small);
    let slopes = variables.iter().map(slope).collect::<Option<_>>()?;
    form.parameters
        .is_empty()
        .then_some((slopes, small(&form.constant)?))
}

/// `form` must have integer coefficients.
pub fn least(form: &Linear, constraints: &[Linear]) -> Result<Least> {
    let variables: BTreeSet<&String> = constraints
        .iter()
        .chain([form])
        .flat_map(|form| form.slopes.keys())
        .collect();
    charge(100 * ((1 + variables.len()) * (1 + constraints.len())) as u64)?;
    // One more variable, the last, is at least the form.
    let mut system = System::default();
    let rows = constraints
        .iter()
        .map(|constraint| (row(constraint, &variables), 0));
    let above = row(&form.times(-1), &variables).filter(|_| form.is_integer());
    for (row, last) in rows.chain([(above, 1)]) {
        if let Some((mut slopes, constant)) = row {
            slopes.push(last);
            system.insert(slopes, constant)?;
        }
    }
    let mut remaining: Vec<usize> = (0..variables.len()).collect();
    while !remaining.is_empty() {
        charge(10 * (remaining.len() * system.0.len()) as u64)?;
        remaining.sort_by_cached_key(|&variable| system.growth(variable));
        system = system.without(remaining.remove(0))?;
    }
    let mut least = Least::Unknown;
    for (slopes, &constant) in &system.0 {
        match slopes[variables.len()] {
            0 if constant < 0 => return Ok(Least::Empty),
            1 => least = constant.checked_neg().map_or(Least::Unknown, Least::At),
            _ => {}
        }
    }
    Ok(least)
}

/// Whether it is shown that no integer point has every constraint >= 0.
pub fn is_empty(constraints: &[Linear]) -> Result<bool> {
    Ok(least(&Linear::number(0), constraints)? == Least::Empty)
}
