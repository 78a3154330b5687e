//! The first dependency modulo a large prime, by solving at many points and interpolating.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Dependency;
use crate::algebra::error::{Budget, Timeout};
use crate::algebra::field::Field;
use crate::algebra::poly::{self, Poly};
use crate::algebra::random::Random;
use crate::algebra::series::pointwise;
use crate::algebra::{euclid, ntt};

/// Points solved side by side, which share each inversion.
const BLOCK: usize = 32;
const FEWEST_POINTS: usize = 32;

/// Whether random points are safe in this field, and its transforms long enough.
pub(super) fn suits(field: Field) -> bool {
    (1 << 40..1 << 50).contains(&field.modulus()) && field.modulus() % (1 << 24) == 1
}

/// What elimination at one point shows.
struct Profile {
    point: u64,
    independent: Vec<bool>,
    /// The row of the pivot of each independent column.
    rows: Vec<usize>,
    /// The columns at the point.
    values: Vec<Vec<u64>>,
    found: bool,
}

fn profile(field: Field, columns: &[Vec<Poly>], skip: usize, point: u64) -> Profile {
    let height = columns.iter().map(Vec::len).max().unwrap_or(0);
    let powers = powers(field, point, columns.iter().flatten().map(Vec::len).max().unwrap_or(0));
    let mut profile = Profile { point, independent: vec![], rows: vec![], values: vec![], found: false };
    let mut reduced: Vec<Vec<u64>> = vec![];
    for (j, column) in columns.iter().enumerate() {
        let mut values: Vec<u64> = column.iter().map(|entry| field.dot(entry, &powers)).collect();
        values.resize(height, 0);
        profile.values.push(values.clone());
        for (&row, pivot) in profile.rows.iter().zip(&reduced) {
            let factor = field.neg(values[row]);
            field.add_multiple(&mut values, factor, pivot);
        }
        let row = values.iter().position(|&value| value != 0);
        profile.independent.push(row.is_some());
        if let Some(row) = row {
            let unit = field.inv(values[row]);
            field.scale(&mut values, unit);
            profile.rows.push(row);
            reduced.push(values);
        } else if j >= skip {
            return Profile { found: true, ..profile };
        }
    }
    profile
}

pub(super) fn has_dependency(field: Field, columns: &[Vec<Poly>], skip: usize) -> bool {
    profile(field, columns, skip, Random(field.modulus()).residue(field)).found
}

/// `points` remembers, from one prime to the next, how many were enough.
pub(super) fn dependency(
    field: Field,
    columns: &[Vec<Poly>],
    skip: usize,
    points: &AtomicUsize,
    budget: Budget,
) -> Result<Dependency, Timeout> {
    let mut random = Random(field.modulus());
    let mut count = points.load(Ordering::Relaxed).max(FEWEST_POINTS);
    loop {
        let profile = profile(field, columns, skip, random.residue(field));
        if !profile.found {
            return Ok(Dependency { independent: profile.independent, coefficients: vec![] });
        }
        let last = profile.independent.len() - 1;
        let chosen: Vec<usize> = (0..=last).filter(|&j| profile.independent[j] || j == last).collect();
        let entry = |row: usize, j: usize| columns[j].get(row).map_or(&[][..], |entry| entry);
        let system: Vec<Vec<&[u64]>> =
            profile.rows.iter().map(|&i| chosen.iter().map(|&j| entry(i, j)).collect()).collect();
        let enough = (minor_degree(&system) + 1).next_power_of_two();
        count = count.min(enough);
        if let Some(solution) = solve(field, &system, count, count == enough, &mut random, budget)? {
            let mut coefficients = vec![vec![]; last + 1];
            chosen.iter().zip(solution).for_each(|(&j, coefficient)| coefficients[j] = coefficient);
            if holds_at(field, &profile, &coefficients) {
                points.store(count, Ordering::Relaxed);
                return Ok(Dependency { independent: profile.independent, coefficients });
            }
        }
        count *= 2;
    }
}

/// A bound on the degree of every maximal minor.
fn minor_degree(system: &[Vec<&[u64]>]) -> usize {
    let degree = |entry: &[u64]| entry.len().saturating_sub(1);
    let by_rows = system.iter().map(|row| row.iter().map(|entry| degree(entry)).max().unwrap_or(0)).sum::<usize>();
    let columns = (0..=system.len()).map(|j| system.iter().map(|row| degree(row[j])).max().unwrap_or(0));
    by_rows.min(columns.clone().sum::<usize>() - columns.min().unwrap_or(0))
}

/// Tests every row, at a point that played no part in the interpolation.
fn holds_at(field: Field, profile: &Profile, coefficients: &[Poly]) -> bool {
    let mut sum = vec![0; profile.values[0].len()];
    let powers = powers(field, profile.point, coefficients.iter().map(Vec::len).max().unwrap_or(0));
    for (coefficient, column) in coefficients.iter().zip(&profile.values) {
        field.add_multiple(&mut sum, field.dot(coefficient, &powers), column);
    }
    sum.iter().all(|&value| value == 0)
}

/// A candidate for the kernel of r rows by r + 1 columns, from `count` points. `None` if a pivot vanishes at one.
fn solve(
    field: Field,
    system: &[Vec<&[u64]>],
    count: usize,
    minors_fit: bool,
    random: &mut Random,
    budget: Budget,
) -> Result<Option<Vec<Poly>>, Timeout> {
    // The points are the roots of unity times a random factor, since determinants often vanish at 1 and -1.
    let (size, factor) = (system.len(), random.residue(field).max(1));
    let stretch = powers(field, factor, system.iter().flatten().map(|entry| entry.len()).max().unwrap_or(0));
    let values: Vec<Vec<u64>> =
        system.iter().flatten().map(|entry| ntt::values(field, &pointwise(field, entry, &stretch), count)).collect();
    // Each unknown at each point, and after them the determinant.
    let mut unknowns = vec![Vec::with_capacity(count); size + 1];
    for start in (0..count).step_by(BLOCK) {
        budget.on_time()?;
        if solve_block(field, &values, start..count.min(start + BLOCK), &mut unknowns).is_none() {
            return Ok(None);
        }
    }
    let determinants = unknowns.pop().unwrap_or_default();
    // The denominator of a random combination is that of all the unknowns.
    let mut combination = vec![0; count];
    unknowns.iter().for_each(|unknown| field.add_multiple(&mut combination, random.residue(field), unknown));
    let denominator = if minors_fit {
        let numerator = ntt::coefficients(field, pointwise(field, &combination, &determinants));
        let determinant = ntt::coefficients(field, determinants);
        poly::div_rem(field, &determinant, &euclid::gcd(field, &determinant, &numerator)).0
    } else {
        let vanishing = [vec![field.neg(1)], vec![0; count - 1], vec![1]].concat();
        euclid::reconstruct(field, &ntt::coefficients(field, combination), &vanishing, count / 2).1
    };
    let weights = ntt::values(field, &denominator, count);
    let numerators = unknowns.iter().map(|unknown| ntt::coefficients(field, pointwise(field, unknown, &weights)));
    let mut shrink = powers(field, field.inv(factor), count);
    let Some(&leading) = pointwise(field, &denominator, &shrink).last() else { return Ok(None) };
    field.scale(&mut shrink, field.inv(leading));
    Ok(Some(numerators.chain([denominator]).map(|coefficient| pointwise(field, &coefficient, &shrink)).collect()))
}

/// Appends the solution at each point, by an LU decomposition in which all the work is in dot products.
fn solve_block(
    field: Field,
    values: &[Vec<u64>],
    points: std::ops::Range<usize>,
    unknowns: &mut [Vec<u64>],
) -> Option<()> {
    let (size, width) = (unknowns.len() - 1, unknowns.len());
    // For each point, the rows of L and the columns of U.
    let mut factors = vec![(vec![0; size * size], vec![0; width * size]); points.len()];
    let mut units = vec![vec![0; points.len()]; size];
    for (k, units) in units.iter_mut().enumerate() {
        for ((point, (lower, upper)), unit) in points.clone().zip(&mut factors).zip(units.iter_mut()) {
            for j in k..width {
                let known = field.dot(&lower[k * size..][..k], &upper[j * size..][..k]);
                upper[j * size + k] = field.sub(values[k * width + j][point], known);
            }
            *unit = Some(upper[k * size + k]).filter(|&pivot| pivot != 0)?;
        }
        field.invert_all(units);
        for ((point, (lower, upper)), &unit) in points.clone().zip(&mut factors).zip(units.iter()) {
            for i in k + 1..size {
                let known = field.dot(&lower[i * size..][..k], &upper[k * size..][..k]);
                lower[i * size + k] = field.mul(field.sub(values[i * width + k][point], known), unit);
            }
        }
    }
    for (offset, (_, upper)) in factors.iter_mut().enumerate() {
        let (triangle, rest) = upper.split_at_mut(size * size);
        for k in (0..size).rev() {
            let unknown = field.neg(field.mul(rest[k], units[k][offset]));
            field.add_multiple(&mut rest[..k], unknown, &triangle[k * size..]);
            unknowns[k].push(unknown);
        }
        unknowns[size].push((0..size).fold(1, |product, k| field.mul(product, triangle[k * size + k])));
    }
    Some(())
}

fn powers(field: Field, base: u64, count: usize) -> Vec<u64> {
    std::iter::successors(Some(1), |&power| Some(field.mul(power, base))).take(count).collect()
}
