//! The first dependency modulo a large prime, by solving at many points and interpolating.

use std::sync::OnceLock;

use super::Dependency;
use super::pointwise::{self, Points};
use crate::algebra::error::{Budget, Timeout};
use crate::algebra::linear::echelon::{Pivot, add_if_independent};
use crate::algebra::linear::side_by_side::Solutions;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::random::Random;
use crate::algebra::modular::series::{pointwise, powers};
use crate::algebra::modular::{euclid, ntt};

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
        let is_independent =
            add_if_independent(field, values, Pivot::Last, &mut profile.rows, &mut reduced);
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

/// How many points to solve at, and how many of them go to the degree of a numerator.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    count: usize,
    numerator_degree: usize,
}

impl Plan {
    fn balanced(count: usize) -> Plan {
        Plan {
            count,
            numerator_degree: count / 2,
        }
    }

    /// The least that finds a solution of the same degrees. Its last part is the denominator.
    fn fitting(solution: &[Poly]) -> Plan {
        let longest = solution.iter().map(Vec::len).max().unwrap_or(1);
        let needed = longest + solution.last().map_or(0, Vec::len);
        Plan {
            count: needed.next_power_of_two().max(FEWEST_POINTS),
            numerator_degree: longest - 1,
        }
    }
}

/// `known` keeps, from one prime for the next, the plan that was enough.
pub(super) fn dependency(
    field: Field,
    columns: &[Vec<Poly>],
    skip: usize,
    known: &OnceLock<Plan>,
    budget: Budget,
) -> Result<Dependency, Timeout> {
    let mut random = Random(field.modulus());
    let mut plan = known
        .get()
        .copied()
        .unwrap_or(Plan::balanced(FEWEST_POINTS));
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
        plan.count = plan.count.min(enough);
        let minors_fit = plan.count == enough;
        if let Some(solution) = solve(field, &system, plan, minors_fit, &mut random, budget)? {
            let mut coefficients = vec![vec![]; last + 1];
            chosen
                .iter()
                .zip(solution)
                .for_each(|(&j, coefficient)| coefficients[j] = coefficient);
            if holds_at(field, &profile, &coefficients) {
                known.get_or_init(|| Plan::fitting(&coefficients));
                return Ok(Dependency {
                    independent: profile.independent,
                    coefficients,
                });
            }
        }
        plan = Plan::balanced(2 * plan.count);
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
    Plan {
        count,
        numerator_degree,
    }: Plan,
    minors_fit: bool,
    random: &mut Random,
    budget: Budget,
) -> Result<Option<Vec<Poly>>, Timeout> {
    // The points are the roots of unity times a random factor, since determinants often vanish at 1
    // and -1.
    let factor = random.residue(field).max(1);
    let points = Points { factor, count };
    let Some(Solutions {
        unknowns,
        determinants,
    }) = pointwise::solve(field, system, points, budget)?
    else {
        return Ok(None);
    };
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
            numerator_degree,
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
