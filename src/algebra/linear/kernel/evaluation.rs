//! The first dependency modulo a large prime, by solving at many points and interpolating.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Dependency;
use crate::algebra::error::{Budget, Timeout};
use crate::algebra::linear::echelon::add_if_independent;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::series::pointwise;
use crate::algebra::modular::{euclid, ntt};

/// Points solved side by side, which share each inversion.
const BLOCK: usize = 64;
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
    let powers = powers(
        field,
        point,
        columns.iter().flatten().map(Vec::len).max().unwrap_or(0),
    );
    let mut profile = Profile {
        point,
        independent: vec![],
        rows: vec![],
        values: vec![],
        found: false,
    };
    let mut reduced: Vec<Vec<u64>> = vec![];
    for (j, column) in columns.iter().enumerate() {
        let mut values: Vec<u64> = column
            .iter()
            .map(|entry| field.dot(entry, &powers))
            .collect();
        values.resize(height, 0);
        profile.values.push(values.clone());
        let is_independent = add_if_independent(field, values, &mut profile.rows, &mut reduced);
        profile.independent.push(is_independent);
        if !is_independent && j >= skip {
            return Profile {
                found: true,
                ..profile
            };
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
            return Ok(Dependency {
                independent: profile.independent,
                coefficients: vec![],
            });
        }
        let last = profile.independent.len() - 1;
        let chosen: Vec<usize> = (0..=last)
            .filter(|&j| profile.independent[j] || j == last)
            .collect();
        let entry = |row: usize, j: usize| columns[j].get(row).map_or(&[][..], |entry| entry);
        let system: Vec<Vec<&[u64]>> = profile
            .rows
            .iter()
            .map(|&i| chosen.iter().map(|&j| entry(i, j)).collect())
            .collect();
        let enough = (minor_degree(&system) + 1).next_power_of_two();
        count = count.min(enough);
        if let Some(solution) = solve(field, &system, count, count == enough, &mut random, budget)?
        {
            let mut coefficients = vec![vec![]; last + 1];
            chosen
                .iter()
                .zip(solution)
                .for_each(|(&j, coefficient)| coefficients[j] = coefficient);
            if holds_at(field, &profile, &coefficients) {
                points.store(count, Ordering::Relaxed);
                return Ok(Dependency {
                    independent: profile.independent,
                    coefficients,
                });
            }
        }
        count *= 2;
    }
}

/// A bound on the degree of every maximal minor.
fn minor_degree(system: &[Vec<&[u64]>]) -> usize {
    let degree = |entry: &[u64]| entry.len().saturating_sub(1);
    let by_rows = system
        .iter()
        .map(|row| row.iter().map(|entry| degree(entry)).max().unwrap_or(0))
        .sum::<usize>();
    let columns =
        (0..=system.len()).map(|j| system.iter().map(|row| degree(row[j])).max().unwrap_or(0));
    by_rows.min(columns.clone().sum::<usize>() - columns.min().unwrap_or(0))
}

/// Tests every row, at a point that played no part in the interpolation.
fn holds_at(field: Field, profile: &Profile, coefficients: &[Poly]) -> bool {
    let mut sum = vec![0; profile.values[0].len()];
    let powers = powers(
        field,
        profile.point,
        coefficients.iter().map(Vec::len).max().unwrap_or(0),
    );
    for (coefficient, column) in coefficients.iter().zip(&profile.values) {
        field.add_multiple(&mut sum, field.dot(coefficient, &powers), column);
    }
    sum.iter().all(|&value| value == 0)
}

/// A candidate for the kernel of r rows by r + 1 columns, from `count` points. `None` if a pivot
/// vanishes at one.
fn solve(
    field: Field,
    system: &[Vec<&[u64]>],
    count: usize,
    minors_fit: bool,
    random: &mut Random,
    budget: Budget,
) -> Result<Option<Vec<Poly>>, Timeout> {
    // The points are the roots of unity times a random factor, since determinants often vanish at 1
    // and -1.
    let (size, factor) = (system.len(), random.residue(field).max(1));
    let stretch = powers(
        field,
        factor,
        system
            .iter()
            .flatten()
            .map(|entry| entry.len())
            .max()
            .unwrap_or(0),
    );
    let values: Vec<Vec<u64>> = system
        .iter()
        .flatten()
        .map(|entry| ntt::values(field, &pointwise(field, entry, &stretch), count))
        .collect();
    // Each unknown at each point, and after them the determinant.
    let mut unknowns = vec![Vec::with_capacity(count); size + 1];
    for start in (0..count).step_by(BLOCK) {
        budget.on_time()?;
        if solve_block(
            field,
            &values,
            start..count.min(start + BLOCK),
            &mut unknowns,
        )
        .is_none()
        {
            return Ok(None);
        }
    }
    let determinants = unknowns.pop().unwrap_or_default();
    // The denominator of a random combination is that of all the unknowns.
    let mut combination = vec![0; count];
    unknowns
        .iter()
        .for_each(|unknown| field.add_multiple(&mut combination, random.residue(field), unknown));
    let denominator = if minors_fit {
        let numerator = ntt::coefficients(field, pointwise(field, &combination, &determinants));
        let determinant = ntt::coefficients(field, determinants);
        poly::div_rem(
            field,
            &determinant,
            &euclid::gcd(field, &determinant, &numerator),
        )
        .0
    } else {
        let vanishing = [vec![field.neg(1)], vec![0; count - 1], vec![1]].concat();
        euclid::reconstruct(
            field,
            &ntt::coefficients(field, combination),
            &vanishing,
            count / 2,
        )
        .1
    };
    let weights = ntt::values(field, &denominator, count);
    let numerators = unknowns
        .iter()
        .map(|unknown| ntt::coefficients(field, pointwise(field, unknown, &weights)));
    let mut shrink = powers(field, field.inv(factor), count);
    let Some(&leading) = pointwise(field, &denominator, &shrink).last() else {
        return Ok(None);
    };
    field.scale(&mut shrink, field.inv(leading));
    Ok(Some(
        numerators
            .chain([denominator])
            .map(|coefficient| pointwise(field, &coefficient, &shrink))
            .collect(),
    ))
}

/// Appends the solution at each point, by Gaussian elimination on all the points at once.
fn solve_block(
    field: Field,
    values: &[Vec<u64>],
    points: Range<usize>,
    unknowns: &mut [Vec<u64>],
) -> Option<()> {
    let (size, count) = (unknowns.len() - 1, points.len());
    let gather = |row: &[Vec<u64>]| {
        row.iter()
            .map(|entry| &entry[points.clone()])
            .collect::<Vec<_>>()
            .concat()
    };
    let mut rows: Vec<Vec<u64>> = values.chunks(size + 1).map(gather).collect();
    let mut determinants = vec![1; count];
    for k in 0..size {
        // The pivot row is scaled to start with -1, so that it gives unknown k as a sum.
        let (done, below) = rows.split_at_mut(k + 1);
        let (pivots, rest) = done[k][k * count..].split_at_mut(count);
        if pivots.contains(&0) {
            return None;
        }
        determinants = pointwise(field, &determinants, pivots);
        field.invert_all(pivots);
        field.scale(pivots, field.neg(1));
        rest.chunks_mut(count)
            .for_each(|entry| entry.copy_from_slice(&pointwise(field, entry, pivots)));
        for row in below {
            let (factors, targets) = row[k * count..].split_at_mut(count);
            targets
                .chunks_mut(count)
                .zip(rest.chunks(count))
                .for_each(|(sum, entry)| field.add_products(sum, factors, entry));
        }
    }
    for k in (0..size).rev() {
        let unknown = rows[k].split_off(size * count);
        for row in &mut rows[..k] {
            let (factors, sum) = row.split_at_mut(size * count);
            field.add_products(sum, &factors[k * count..], &unknown);
        }
        unknowns[k].extend(unknown);
    }
    unknowns[size].extend(determinants);
    Some(())
}

fn powers(field: Field, base: u64, count: usize) -> Vec<u64> {
    let mut powers = vec![1];
    while powers.len() < count {
        let (known, factor) = (powers.len(), field.mul(powers[powers.len() - 1], base));
        powers.extend_from_within(..known.min(count - known));
        field.scale(&mut powers[known..], factor);
    }
    powers
}
