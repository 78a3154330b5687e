//! Unions of regions in the two indices of a table.

use super::part::INDICES;
use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::formats::tables::{Extent, Use, hull};

type Point<'a> = Vec<(&'a str, i64)>;

pub fn extent(region: Polyhedron) -> Extent {
    let letters = INDICES.map(String::from);
    Extent { letters, region }
}

pub fn shared(first: &Polyhedron, second: &Polyhedron) -> Polyhedron {
    first.with(second.constraints.iter().cloned())
}

pub fn without(regions: &[Polyhedron], other: &Polyhedron) -> Result<Vec<Polyhedron>> {
    let rests = regions.iter().map(|region| region.without(other));
    Ok(rests.collect::<Result<Vec<_>>>()?.concat())
}

/// The same points, with any two regions joined whose union is convex.
pub fn merged(regions: Vec<Polyhedron>) -> Result<Vec<Polyhedron>> {
    let mut done: Vec<Polyhedron> = vec![];
    for mut region in regions {
        let mut position = 0;
        while let Some(other) = done.get(position) {
            let pair = [other.clone(), region.clone()];
            let whole = hull(&pair)?;
            if whole.uncovered(&pair)?.is_none() {
                done.remove(position);
                (region, position) = (whole, 0);
            } else {
                position += 1;
            }
        }
        done.push(region);
    }
    Ok(done)
}

/// For each region, the points at which the entry that is used lies in it. `None` if an index is
/// not linear.
pub fn sources(used: &Use, regions: &[Polyhedron]) -> Option<Vec<Polyhedron>> {
    let source = |region: &Polyhedron| {
        let conditions = extent(region.clone()).conditions(used.indices)?;
        Some(used.region.with(conditions))
    };
    regions.iter().map(source).collect()
}

/// The least and the greatest value of a variable, where they are known.
fn ends(variable: &str, region: &Polyhedron) -> Result<[Option<i64>; 2]> {
    let least = |sign: i64| {
        let form = Linear::variable(variable).times(sign);
        Result::Ok(match elimination::least(&form, &region.constraints)? {
            Least::At(value) => value.checked_mul(sign),
            Least::Empty | Least::Unknown => None,
        })
    };
    Ok([least(1)?, least(-1)?])
}

/// A point near the origin, if one is found.
pub fn some_point(region: &Polyhedron) -> Result<Option<Point<'_>>> {
    let (mut point, mut rest) = (vec![], region.clone());
    let mut variables = Vec::from_iter(&region.variables);
    variables.sort_by_key(|name| *name != "n");
    for variable in variables {
        let [least, greatest] = ends(variable, &rest)?;
        let value = least.unwrap_or(0).max(0).min(greatest.unwrap_or(i64::MAX));
        let form = Linear::variable(variable).minus(&Linear::number(value));
        rest = rest.with([form.times(-1), form]);
        point.push((variable.as_str(), value));
    }
    Ok(region.contains(&point).then_some(point))
}

/// The point of a region that is shown to have no other.
pub fn only_point(region: &Polyhedron) -> Result<Option<Point<'static>>> {
    let mut point = vec![];
    for index in INDICES {
        match ends(index, region)? {
            [Some(least), Some(greatest)] if least == greatest => point.push((index, least)),
            _ => return Ok(None),
        }
    }
    Ok(Some(point))
}
