//! The points at which an expression is looked at, and the signs of linear forms there.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use malachite::Rational;

use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::polyhedron::Polyhedron;

/// Where on a region something has been shown to hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Shown {
    /// At each point whose n is at least this, which is not negative.
    From(i64),
    /// Nowhere. It may hold all the same.
    No,
}

impl Shown {
    pub const THROUGHOUT: Shown = Shown::From(0);

    /// For a condition that does not depend on the point.
    pub fn when(condition: bool) -> Shown {
        if condition {
            Shown::THROUGHOUT
        } else {
            Shown::No
        }
    }

    pub fn and(self, next: impl FnOnce() -> Result<Shown>) -> Result<Shown> {
        let Shown::From(first) = self else {
            return Ok(Shown::No);
        };
        Ok(match next()? {
            Shown::From(second) => Shown::From(first.max(second)),
            Shown::No => Shown::No,
        })
    }

    pub fn or(self, next: impl FnOnce() -> Result<Shown>) -> Result<Shown> {
        match self {
            Shown::From(_) => Ok(self),
            Shown::No => next(),
        }
    }

    pub fn for_all<T>(
        items: impl IntoIterator<Item = T>,
        test: impl Fn(T) -> Result<Shown>,
    ) -> Result<Shown> {
        let mut items = items.into_iter();
        items.try_fold(Shown::THROUGHOUT, |shown, item| shown.and(|| test(item)))
    }
}

/// The variable of a sum or product, with linear forms below and above it where there are any.
#[derive(Clone, Debug)]
struct Bound {
    variable: String,
    low: Option<Linear>,
    high: Option<Linear>,
}

/// The integer points with each bound variable between its bounds, and the others in a polyhedron.
#[derive(Clone, Debug, Default)]
pub struct Region {
    outer: Outer,
    /// Outermost first.
    bounds: Vec<Bound>,
}

#[derive(Clone, Debug, Default)]
enum Outer {
    /// The one variable n, from 0 on. A condition may be shown from any later n.
    #[default]
    Index,
    /// A condition is shown throughout, or not at all.
    Polyhedron(Rc<Polyhedron>),
}

impl Region {
    pub fn of(polyhedron: &Polyhedron) -> Region {
        Region {
            outer: Outer::Polyhedron(Rc::new(polyhedron.with([]))),
            bounds: vec![],
        }
    }

    /// The region with one more variable, which runs from `low` to `high`.
    pub fn binding(mut self, variable: &str, low: &Expr, high: &Expr) -> Region {
        self.bounds.push(Bound {
            variable: variable.to_string(),
            low: enclosure(low).map(|enclosure| enclosure.low),
            high: enclosure(high).map(|enclosure| enclosure.high),
        });
        self
    }

    /// The variables that no sum binds.
    pub fn outer_variables(&self) -> Vec<&str> {
        match &self.outer {
            Outer::Index => vec!["n"],
            Outer::Polyhedron(polyhedron) => {
                polyhedron.variables.iter().map(String::as_str).collect()
            }
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        let bound = self.bounds.iter().map(|bound| bound.variable.as_str());
        bound.chain(self.outer_variables())
    }

    /// In a polyhedron all variables are eliminated together, so none may hide another.
    pub fn can_bind(&self, variable: &str) -> bool {
        matches!(self.outer, Outer::Index) || self.variables().all(|other| other != variable)
    }

    /// Forms that are at least 0 at each point.
    fn constraints(&self, outer: &Polyhedron) -> Vec<Linear> {
        let mut constraints = outer.with([]).constraints;
        for Bound {
            variable,
            low,
            high,
        } in &self.bounds
        {
            let variable = Linear::variable(variable);
            constraints.extend(low.iter().map(|low| variable.minus(low)));
            constraints.extend(high.iter().map(|high| high.minus(&variable)));
        }
        constraints
    }

    /// An integer that a variable is nowhere below, if one is found.
    pub fn least(&self, variable: &str) -> Result<Option<i64>> {
        let form = Linear::variable(variable);
        Ok(match &self.outer {
            Outer::Index => (self.at_least(&form, 0)? == Shown::THROUGHOUT).then_some(0),
            Outer::Polyhedron(outer) => {
                match elimination::least(&form, &self.constraints(outer))? {
                    Least::At(least) => Some(least),
                    Least::Empty | Least::Unknown => None,
                }
            }
        })
    }

    /// A form without the bound variables that is nowhere above `form`.
    fn lower_bound(&self, form: &Linear) -> Result<Option<Linear>> {
        let mut least = form.clone();
        for Bound {
            variable,
            low,
            high,
        } in self.bounds.iter().rev()
        {
            let Some(slope) = least.slopes.remove(variable) else {
                continue;
            };
            let Some(end) = (if slope > 0u32 { low } else { high }) else {
                return Ok(None);
            };
            least = nested(|| Ok(least.add(slope, end)))?;
        }
        Ok(Some(least))
    }

    /// Where `form > 0`.
    pub fn positive(&self, form: &Linear) -> Result<Shown> {
        match &self.outer {
            _ if !form.parameters.is_empty() => Ok(Shown::No),
            Outer::Index => self.eventually_positive(form),
            Outer::Polyhedron(_) if form.is_constant() => Ok(Shown::when(form.constant > 0u32)),
            Outer::Polyhedron(outer) => {
                let mut not_positive = self.constraints(outer);
                not_positive.push(form.times(-1));
                Ok(Shown::when(elimination::is_empty(&not_positive)?))
            }
        }
    }

    fn eventually_positive(&self, form: &Linear) -> Result<Shown> {
        let Some(mut least) = nested(|| self.lower_bound(form))? else {
            return Ok(Shown::No);
        };
        let slope = least.slopes.remove("n").unwrap_or_default();
        if !least.is_constant() || slope < 0u32 {
            return Ok(Shown::No);
        }
        if slope == 0u32 {
            return Ok(Shown::when(least.constant > 0u32));
        }
        let root = number::div(&-least.constant, &slope)?;
        let first = number::floor(&root)? + Rational::from(1);
        Ok(Shown::From(number::index(&first.max(Rational::from(0)))?))
    }

    /// Where `form < 0`.
    pub fn negative(&self, form: &Linear) -> Result<Shown> {
        self.positive(&form.times(-1))
    }

    /// Where `form >= least`, for a form whose values are integers.
    pub fn at_least(&self, form: &Linear, least: i64) -> Result<Shown> {
        self.positive(&form.plus(1 - least))
    }

    /// Where `expr > bound`.
    pub fn exceeds(&self, expr: &Expr, bound: i64) -> Result<Shown> {
        match enclosure(expr) {
            Some(enclosure) => self.positive(&enclosure.low.plus(-bound)),
            None => Ok(Shown::No),
        }
    }

    /// Where `expr >= least`, for an expression whose values are integers.
    pub fn reaches(&self, expr: &Expr, least: i64) -> Result<Shown> {
        self.exceeds(expr, least - 1)
    }

    /// Where `low <= high`, for expressions whose values are integers.
    pub fn in_order(&self, low: &Expr, high: &Expr) -> Result<Shown> {
        self.reaches(&high.clone().minus(low.clone()), 0)
    }
}

/// A region in other coordinates.
pub struct Corner {
    /// The old value of two variables, in the new ones.
    pub values: BTreeMap<String, Linear>,
    /// It holds the new coordinates of each point of the region.
    pub region: Region,
}

impl Region {
    /// Takes for coordinates how far the innermost variable k is from each of its bounds. They
    /// replace k, and a variable w that the length of its range depends on, and take their names.
    pub fn corner(&self) -> Option<Corner> {
        let Bound {
            variable: k,
            low: Some(low),
            high: Some(high),
        } = self.bounds.last()?
        else {
            return None;
        };
        let variables: BTreeSet<String> = self.variables().map(String::from).collect();
        let is_outer = |name: &String| name != k && variables.contains(name);
        let is_in_outer =
            |end: &Linear| end.parameters.is_empty() && end.slopes.keys().all(is_outer);
        let hides_none = variables.len() == self.variables().count();
        if !(hides_none && is_in_outer(low) && is_in_outer(high)) {
            return None;
        }
        let length = high.minus(low);
        let (w, slope) = length.slopes.iter().max_by_key(|(_, slope)| *slope)?;

        // Counted in these units, the distances are integers.
        let distance = |name, end: &Linear| {
            Linear::variable(name).times(Rational::from(1) / end.denominator())
        };
        let (above_low, below_high) = (distance(k, low), distance(w, high));
        let change = above_low.add(1, &below_high).minus(&length);
        let change = change.times(Rational::from(1) / slope);
        let old_w = Linear::variable(w).add(1, &change);
        let old_k = low.add(low.slope(w), &change).add(1, &above_low);

        let mut constraints = match &self.outer {
            Outer::Index => self.constraints(&Polyhedron::ray(0)),
            Outer::Polyhedron(outer) => self.constraints(outer),
        };
        constraints.retain(|form| form.is_integer() && form.slope(k) == 0 && form.slope(w) == 0);
        constraints.extend([k, w].map(|name| Linear::variable(name)));
        Some(Corner {
            values: [(k.clone(), old_k), (w.clone(), old_w)].into(),
            region: Region::of(&Polyhedron {
                variables,
                constraints,
            }),
        })
    }
}
