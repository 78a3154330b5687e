//! The first linear dependency among columns of polynomials in several variables.
//!
//! It is the least j, from some index on, such that column j is a combination of earlier columns
//! over the rational functions, with polynomials c[0..=j] such that the sum of `c[i]*column[i]` is
//! zero. They have no common factor, c[j] has a positive leading coefficient, and c[i] is zero for
//! each earlier column that depends on those before it. A column that is shorter than another ends
//! in zeros.

use super::interpolation::{Source, Terms, interpolate};
use super::lift::Lifter;
use super::meter::{Failure, Meter, Refused, STEP, Work};
use super::point::Point;
use super::polynomial::{self, Multi};
use crate::algebra::linear::echelon::{Pivot, add_if_independent};
use crate::algebra::linear::side_by_side::eliminate;
use crate::algebra::modular::primes;
use crate::algebra::modular::random::Random;

/// The first dependency with j >= `skip`.
///
/// `None` rests on the rank at one point modulo one prime, and an answer on its value at one point
/// modulo a fresh prime. If every entry is zero, the answer has no variables.
pub fn first_dependency(
    columns: &[Vec<Multi>],
    skip: usize,
    meter: Meter,
) -> Result<Option<Vec<Multi>>, Refused> {
    if skip >= columns.len() {
        return Ok(None);
    }
    let work = Work(meter);
    work.spend(&[columns.len() + columns.iter().map(Vec::len).sum::<usize>()])?;
    let variables = polynomial::variables(columns.iter().flatten());
    let mut lifter = Lifter::new();
    let mut candidate: Option<Candidate> = None;
    for field in primes::stream() {
        let mut random = Random(field.modulus());
        let point = Point::random(field, variables, &mut random, work)?;
        let Some(profile) = Profile::at(point, columns, skip, work)? else {
            return Ok(None);
        };
        if let Some(candidate) = candidate.take()
            && profile.confirms(&candidate, work)?
        {
            return Ok(Some(candidate.coefficients));
        }
        let image = match image(columns, &profile, &mut random, work) {
            Ok(image) => image,
            Err(Failure::Unlucky) => continue,
            Err(Failure::Refused) => return Err(Refused),
        };
        let lifted = lifter.push(field, &profile.independent, image, work)?;
        candidate = lifted.map(|coefficients| Candidate {
            independent: profile.independent,
            coefficients,
        });
    }
    Err(Refused)
}

struct Candidate {
    independent: Vec<bool>,
    coefficients: Vec<Multi>,
}

/// What elimination at one point shows of the columns up to the dependent one.
struct Profile {
    point: Point,
    /// Whether each column is independent of those before it.
    independent: Vec<bool>,
    /// The row of the pivot of each independent column.
    rows: Vec<usize>,
    /// The columns at the point.
    values: Vec<Vec<u64>>,
}

impl Profile {
    /// `None` if there is no dependency.
    fn at(
        point: Point,
        columns: &[Vec<Multi>],
        skip: usize,
        work: Work,
    ) -> Result<Option<Profile>, Refused> {
        let field = point.field;
        let height = columns.iter().map(Vec::len).max().unwrap_or(0);
        let mut profile = Profile {
            point,
            independent: vec![],
            rows: vec![],
            values: vec![],
        };
        let mut pivots: Vec<Vec<u64>> = vec![];
        for (j, column) in columns.iter().enumerate() {
            work.hold(&[2, height + 3])?;
            work.spend(&[pivots.len() + 8, height + STEP])?;
            let mut values = vec![0; height];
            for (value, entry) in values.iter_mut().zip(column) {
                *value = profile.point.value(entry, work)?;
            }
            profile.values.push(values.clone());
            let is_independent =
                add_if_independent(field, values, Pivot::Last, &mut profile.rows, &mut pivots);
            profile.independent.push(is_independent);
            if !is_independent && j >= skip {
                return Ok(Some(profile));
            }
        }
        Ok(None)
    }

    /// Tests every row, and that the same columns are independent.
    fn confirms(&self, candidate: &Candidate, work: Work) -> Result<bool, Refused> {
        if candidate.independent != self.independent {
            return Ok(false);
        }
        let mut sum = vec![0; self.values[0].len()];
        work.spend(&[self.values.len(), sum.len()])?;
        for (coefficient, column) in candidate.coefficients.iter().zip(&self.values) {
            let factor = self.point.value(coefficient, work)?;
            self.point.field.add_multiple(&mut sum, factor, column);
        }
        Ok(sum.iter().all(|&value| value == 0))
    }
}

/// The dependency modulo the prime of the profile, from the rows of its pivots alone.
fn image(
    columns: &[Vec<Multi>],
    profile: &Profile,
    random: &mut Random,
    work: Work,
) -> Result<Vec<Terms>, Failure> {
    let (field, rank) = (profile.point.field, profile.rows.len());
    let last = profile.independent.len() - 1;
    let chosen: Vec<usize> = (0..=last)
        .filter(|&j| profile.independent[j] || j == last)
        .collect();
    work.hold(&[rank, rank + 1])?;
    let zero = Multi::default();
    let mut entries = vec![];
    for &row in &profile.rows {
        entries.extend(chosen.iter().map(|&j| columns[j].get(row).unwrap_or(&zero)));
    }
    let kernel = |values, points| {
        work.hold(&[rank + 1, points])?;
        let permit = |products| work.spend(&[products, points + 8]);
        let solved = eliminate(field, values, rank, points, &permit)?;
        let mut unknowns = solved.ok_or(Failure::Unlucky)?.unknowns;
        unknowns.push(vec![1; points]);
        Ok(unknowns)
    };
    let source = Source {
        variables: profile.point.coordinates.len(),
        inputs: &entries,
        solve: &kernel,
    };
    let solution = interpolate(field, &source, random, work)?;
    let mut coefficients = vec![vec![]; last + 1];
    for (&j, coefficient) in chosen.iter().zip(solution) {
        coefficients[j] = coefficient;
    }
    Ok(coefficients)
}
