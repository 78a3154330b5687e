//! Chooses the stretches of k on which a summand telescopes, for a sum on a region: between the
//! lines on which something changes sign.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Ceiling, Floor};

use super::goal::{putting, written};
use super::shape::direction;
use super::signs::{Condition, Signs};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Range;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::checker::meaning::region::Region;

pub struct Stretch {
    pub low: Linear,
    pub high: Linear,
}

impl Stretch {
    /// The points of a region, each with the values of k in the stretch.
    pub fn region(&self, on: &Polyhedron, k: &str) -> Region {
        Region::of(on).binding(k, &written(&self.low), &written(&self.high))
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

impl Signs {
    /// Stretches that cover all but boundedly many k of a sum, and of its shifts in `variable` up
    /// to `order`. On each, the conditions are settled.
    pub fn stretches(
        &mut self,
        range: &Range,
        conditions: &[Condition],
        (variable, order): (&str, i64),
    ) -> Result<Vec<Stretch>> {
        let k = range.variable.as_str();
        let integer = |bound| linear_form(bound).filter(Linear::is_integer);
        let (Some(low), Some(high)) = (integer(&range.low), integer(&range.high)) else {
            fail!(
                "the bounds {} and {} are not linear with integer coefficients",
                brief(&range.low),
                brief(&range.high)
            )
        };
        let forms = self.forms(conditions, k, [&low, &high])?;
        let mut lines = Lines::default();
        for bound in [&low, &high] {
            for shift in [0, order] {
                let offset = bound.shifted(variable, shift).constant;
                lines.avoid(
                    direction(bound),
                    Gap {
                        end: offset.clone(),
                        start: offset,
                    },
                );
            }
        }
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
