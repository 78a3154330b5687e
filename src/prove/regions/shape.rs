//! The shape of a polyhedron: whether it is wide, how thin it is otherwise, and its smallest
//! points.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Floor, Gcd};
use malachite::{Natural, Rational};

use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::limits;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::prove::letters::{Point, bindings, compositions};

/// How many points near the corner of a region are tested for being in it.
const MOST_CANDIDATES: usize = 20_000;

/// The form without its constant.
pub fn direction(form: &Linear) -> Linear {
    form.plus(-&form.constant)
}

/// The form with coprime integer slopes that is at least 0 at the same integer points.
pub fn tightened(form: &Linear) -> Linear {
    let form = form.times(form.denominator());
    let slopes = form.slopes.values().map(Rational::numerator_ref);
    let divisor = slopes.fold(Natural::from(0u32), Gcd::gcd).max(1u32.into());
    let mut form = form.times(Rational::from_naturals(1u32.into(), divisor));
    form.constant = (&form.constant).floor().into();
    form
}

/// Whether it holds cubes of any size.
pub fn is_wide(region: &Polyhedron) -> Result<bool> {
    let inside = |form: &Linear| {
        if form.is_constant() {
            form.clone()
        } else {
            direction(form).plus(-1)
        }
    };
    let cone: Vec<_> = region.constraints.iter().map(inside).collect();
    Ok(!elimination::is_empty(&cone)?)
}

pub fn least(region: &Polyhedron, form: &Linear) -> Result<Option<i64>> {
    Ok(match elimination::least(form, &region.constraints)? {
        Least::At(least) => Some(least),
        Least::Empty | Least::Unknown => None,
    })
}

fn greatest(region: &Polyhedron, form: &Linear) -> Result<Option<i64>> {
    Ok(least(region, &form.times(-1))?.map(|least| -least))
}

/// Forms whose zeros hold every point of a region that is not wide, as few as can be found.
pub fn slices(region: &Polyhedron) -> Result<Option<impl Iterator<Item = Linear> + use<>>> {
    let mut ranges = vec![];
    for form in region.constraints.iter().filter(|form| !form.is_constant()) {
        let form = tightened(form);
        if let (Some(first), Some(last)) = (least(region, &form)?, greatest(region, &form)?) {
            ranges.push((last - first, form.slopes.len(), form.plus(-first)));
        }
    }
    let thinnest = ranges.into_iter().min();
    Ok(thinnest.map(|(width, _, form)| (0..=width).map(move |value| form.plus(-value))))
}

/// The same points, by constraints of which none follows from the others.
pub fn pruned(region: &Polyhedron) -> Result<Polyhedron> {
    let mut strongest = BTreeMap::<Linear, Linear>::new();
    for form in region.constraints.iter().map(tightened) {
        let known = strongest
            .entry(direction(&form))
            .or_insert_with(|| form.clone());
        known.constant = form.constant.min(known.constant.clone());
    }
    let mut pruned = Polyhedron {
        variables: region.variables.clone(),
        constraints: strongest.into_values().collect(),
    };
    pruned
        .constraints
        .sort_by_key(|form| (form.slopes.len(), form.slope("n") == 0u32));
    for position in (0..pruned.constraints.len()).rev() {
        let form = pruned.constraints.remove(position);
        if !pruned.implies(&form)? {
            pruned.constraints.insert(position, form);
        }
    }
    Ok(pruned)
}

/// The order in which the values of one variable are tried.
#[derive(Clone, Copy)]
enum Walk {
    UpFrom(i64),
    DownFrom(i64),
    AroundZero,
}

impl Walk {
    fn value(self, step: usize) -> i64 {
        let step = step as i64;
        match self {
            Walk::UpFrom(first) => first.saturating_add(step),
            Walk::DownFrom(first) => first.saturating_sub(step),
            Walk::AroundZero if step % 2 == 0 => -step / 2,
            Walk::AroundZero => (step + 1) / 2,
        }
    }
}

/// Points of the region, by their distance from its corner.
pub fn points(region: &Polyhedron) -> Result<impl Iterator<Item = Point>> {
    let mut walks = vec![];
    for name in &region.variables {
        let variable = Linear::variable(name);
        walks.push(
            match (least(region, &variable)?, greatest(region, &variable)?) {
                (Some(first), _) => Walk::UpFrom(first),
                (None, Some(last)) => Walk::DownFrom(last),
                (None, None) => Walk::AroundZero,
            },
        );
    }
    let count = walks.len();
    let steps = (0..MOST_CANDIDATES).flat_map(move |distance| compositions(count, distance));
    let point = move |steps: Vec<usize>| {
        let values = walks.iter().zip(steps).map(|(walk, step)| walk.value(step));
        region
            .variables
            .iter()
            .cloned()
            .zip(values)
            .collect::<Point>()
    };
    let candidates = steps.take(MOST_CANDIDATES).map(point);
    // A caller that has no work left could use no point.
    let affordable = candidates.take_while(|_| limits::afford(0).is_ok());
    Ok(affordable.filter(|point| region.contains(&bindings(point))))
}
