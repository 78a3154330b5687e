//! Chooses the stretches of k on which a summand telescopes, for a sum on a region: between the
//! lines on which something changes sign.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Floor};

use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Range;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::checker::meaning::region::Region;
use crate::prove::regions::goal::{putting, written};
use crate::prove::regions::shape::{self, direction};
use crate::prove::regions::signs::{Condition, Signs};

pub struct Stretch {
    pub low: Linear,
    pub high: Linear,
}

impl Stretch {
    /// The points of a region, each with the values of k in the stretch.
    pub fn region(&self, on: &Polyhedron, k: &str) -> Region {
        Region::of(on).binding(k, &written(&self.low), &written(&self.high))
    }

    /// The same points, with k for a variable like the others.
    pub fn polyhedron(&self, on: &Polyhedron, k: &str) -> Result<Polyhedron> {
        let index = Linear::variable(k);
        let mut cell = on.with([index.minus(&self.low), self.high.minus(&index)]);
        cell.variables.insert(k.to_string());
        shape::pruned(&cell)
    }
}

/// Near a line, a stretch ends at `end` or before, and the next starts at `start` or after. Both
/// are counted from the line's direction.
#[derive(Clone)]
struct Gap {
    end: Rational,
    start: Rational,
}

/// The direction of the line on which a form changes sign, and the gap that keeps it from doing so
/// from the start of a stretch to one past its end. `None` unless that line has integer slopes.
fn crossing(form: &Linear, k: &str) -> Option<(Linear, Gap)> {
    let slope = form.slopes.get(k)?;
    let line = Linear::variable(k).add(Rational::from(-1) / slope, form);
    let start = if *slope > 0u32 {
        Rational::from((&line.constant).ceiling())
    } else {
        Rational::from((&line.constant).floor()) + Rational::from(1)
    };
    let end = &start - Rational::from(2);
    let direction = direction(&line);
    direction
        .is_integer()
        .then_some((direction, Gap { end, start }))
}

#[derive(Default)]
struct Lines(BTreeMap<Linear, Gap>);

impl Lines {
    fn avoid(&mut self, direction: Linear, Gap { end, start }: Gap) {
        let first = Gap {
            end: end.clone(),
            start: start.clone(),
        };
        let gap = self.0.entry(direction).or_insert(first);
        gap.end = end.min(gap.end.clone());
        gap.start = start.max(gap.start.clone());
    }

    /// Widens a gap that is there anyway, on the side where the form is negative.
    fn avoid_if_parallel(&mut self, form: &Linear, k: &str) {
        if let Some((direction, Gap { end, start })) = crossing(form, k)
            && let Some(gap) = self.0.get_mut(&direction)
        {
            if form.slope(k) > 0u32 {
                gap.end = end.min(gap.end.clone());
            } else {
                gap.start = start.max(gap.start.clone());
            }
        }
    }

    fn start(&self, direction: &Linear) -> Linear {
        direction.plus(self.0[direction].start.clone())
    }

    fn end(&self, direction: &Linear) -> Linear {
        direction.plus(self.0[direction].end.clone())
    }
}

/// The forms of a summand that have k.
#[derive(Default)]
struct Forms {
    /// These must keep their signs on each stretch.
    critical: Vec<Linear>,
    /// Where one of these is negative, a binomial is zero.
    vanishing: Vec<Linear>,
}

fn bounds(range: &Range) -> Result<[Linear; 2]> {
    let integer = |bound| linear_form(bound).filter(Linear::is_integer);
    match (integer(&range.low), integer(&range.high)) {
        (Some(low), Some(high)) => Ok([low, high]),
        _ => fail!(
            "the bounds {} and {} are not linear with integer coefficients",
            brief(&range.low),
            brief(&range.high)
        ),
    }
}

impl Signs {
    /// Stretches that cover all but boundedly many k of some sums over one variable, whose bounds
    /// are parallel. On each, the conditions are settled.
    pub fn stretches(&mut self, sums: &[Range], conditions: &[Condition]) -> Result<Vec<Stretch>> {
        let k = sums[0].variable.as_str();
        let mut lines = Lines::default();
        for range in sums {
            for bound in bounds(range)? {
                let gap = Gap {
                    end: bound.constant.clone(),
                    start: bound.constant.clone(),
                };
                lines.avoid(direction(&bound), gap);
            }
        }
        let [low, high] = bounds(&sums[0])?;
        let forms = self.forms(conditions, k, [&low, &high])?;
        for (direction, gap) in forms.critical.iter().filter_map(|form| crossing(form, k)) {
            lines.avoid(direction, gap);
        }
        for form in &forms.vanishing {
            lines.avoid_if_parallel(form, k);
        }

        let mut stretches = vec![];
        for pair in self
            .in_order(&lines, direction(&low), direction(&high))?
            .windows(2)
        {
            let stretch = Stretch {
                low: lines.start(&pair[0]),
                high: lines.end(&pair[1]),
            };
            self.require(&stretch.high.minus(&stretch.low).plus(1))?;
            self.settle_on(&stretch, &forms, k)?;
            stretches.push(stretch);
        }
        Ok(stretches)
    }

    /// Meets the conditions that do not have k, and sorts the others.
    fn forms(&mut self, conditions: &[Condition], k: &str, bounds: [&Linear; 2]) -> Result<Forms> {
        let mut forms = Forms::default();
        for condition in conditions {
            match condition {
                Condition::Sign(form) => forms.critical.push(form.clone()),
                Condition::Binomial { top, bottom } if top.is_integer() => {
                    let mut is_reflected = false;
                    for bound in bounds {
                        let at_bound = putting(k, direction(bound)).apply(top);
                        is_reflected |=
                            !at_bound.is_constant() && self.is_often_negative(&at_bound)?;
                    }
                    forms.critical.push(top.clone());
                    if is_reflected || top.is_constant() {
                        forms.critical.push(bottom.clone());
                    }
                    forms.vanishing.extend([bottom.clone(), top.minus(bottom)]);
                }
                Condition::Binomial { bottom, .. } => forms.vanishing.push(bottom.clone()),
            }
        }
        forms.critical.retain(|form| form.parameters.is_empty());
        for form in forms.critical.iter().filter(|form| form.slope(k) == 0u32) {
            self.settle(form)?;
        }
        Ok(forms)
    }

    /// The lines from the first to the last, once the others are kept outside them.
    fn in_order(&mut self, lines: &Lines, first: Linear, last: Linear) -> Result<Vec<Linear>> {
        let mut inside: Vec<Linear> = vec![];
        for line in lines
            .0
            .keys()
            .filter(|line| **line != first && **line != last)
        {
            if !self.is_rising(&line.minus(&first))? {
                self.require(&lines.start(&first).minus(&lines.start(line)))?;
            } else if !self.is_rising(&last.minus(line))? {
                self.require(&lines.end(line).minus(&lines.end(&last)))?;
            } else {
                let mut place = 0;
                while place < inside.len() && self.is_rising(&line.minus(&inside[place]))? {
                    place += 1;
                }
                inside.insert(place, line.clone());
            }
        }
        Ok([vec![first], inside, vec![last]].concat())
    }

    /// Settles the forms that no gap has: those whose lines have fractional slopes, and those of
    /// binomials that are zero on nearly all of the stretch.
    fn settle_on(&mut self, stretch: &Stretch, forms: &Forms, k: &str) -> Result<()> {
        let ends = [stretch.low.clone(), stretch.high.plus(1)].map(|end| putting(k, end));
        for form in forms
            .critical
            .iter()
            .filter(|form| crossing(form, k).is_none())
        {
            ends.iter()
                .try_for_each(|end| self.settle(&end.apply(form)))?;
        }
        for form in &forms.vanishing {
            let [first, last] = ends.each_ref().map(|end| end.apply(form));
            if !self.is_wide_with(&first)? && !self.is_wide_with(&last)? {
                self.require(&opposite(&first))?;
                self.require(&opposite(&last))?;
            }
        }
        Ok(())
    }
}
