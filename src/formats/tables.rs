//! Works out where a table has entries, and a form that falls along its recurrence.

use std::collections::BTreeMap;

use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::DeclaredShape;
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Comparison, Equation, Inequality};
use crate::checker::meaning::forms::{Substitution, enclosure, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;

/// The largest coefficient that is tried in the form that falls.
const STEEPEST: i64 = 4;

/// A region in the letters of a table.
#[derive(Clone)]
pub struct Extent {
    pub letters: [String; 2],
    pub region: Polyhedron,
}

/// An entry on the right of a clause.
pub struct Use<'a> {
    pub indices: [&'a Expr; 2],
    /// Where it is used: on the region of the clause, within the bounds of the sums round it.
    pub region: Polyhedron,
}

impl Extent {
    /// The hull of the ranges of a table's clauses.
    pub fn of_table(clauses: &[&Equation]) -> Result<Extent> {
        let Some((_, [Expr::Name(row), Expr::Name(column)])) = clauses[0].left.as_entry() else {
            fail!(
                "expected two letters for the indices, found {}",
                brief(&clauses[0].left)
            )
        };
        let regions = clauses.iter().map(|clause| Polyhedron::read(&clause.on));
        Ok(Extent {
            letters: [row.clone(), column.clone()],
            region: hull(&regions.collect::<Result<Vec<_>>>()?)?,
        })
    }

    /// The forms that are at least 0 just where these indices lie in the region. `None` if an
    /// index is not linear.
    pub fn conditions(&self, indices: [&Expr; 2]) -> Option<Vec<Linear>> {
        let mut values = Substitution::default();
        for (letter, index) in self.letters.iter().zip(indices) {
            let form = linear_form(index).filter(Linear::is_integer)?;
            values.integers.insert(letter.clone(), form);
        }
        let constraints = self.region.constraints.iter();
        Some(constraints.map(|form| values.apply(form)).collect())
    }

    /// The region as it is written in a range, with the bounds on the first letter first.
    pub fn inequalities(&self) -> Vec<Inequality> {
        let [row, column] = &self.letters;
        let constraints = &self.region.constraints;
        let mut written = vec![];
        for form in constraints {
            let letter = if form.slope(column) == 0 { row } else { column };
            let mut bound = bound_on(letter, form);
            if constraints.contains(&form.times(-1)) {
                bound.comparison = Comparison::Equal;
            }
            if !written.contains(&bound) {
                written.push(bound);
            }
        }
        written.sort_by_key(|part| {
            let is_upper = part.comparison == Comparison::AtMost;
            (part.left.mentions(column), is_upper)
        });
        written
    }

    /// A form that is bounded below here, and is smaller at each entry that is used.
    pub fn falling_form(&self, uses: &[Use]) -> Result<Option<Linear>> {
        let range = || -STEEPEST..=STEEPEST;
        let mut weights = Vec::from_iter(range().flat_map(|a| range().map(move |b| [a, b])));
        weights.sort_by_key(|&[a, b]| (a.abs() + b.abs(), -a, -b));
        'forms: for weights in weights {
            let [row, column] = self.letters.each_ref().map(|name| Linear::variable(name));
            let form = row.times(weights[0]).add(weights[1], &column);
            if elimination::least(&form, &self.region.constraints)? == Least::Unknown {
                continue;
            }
            for used in uses {
                if !used.is_below(&form, weights)? {
                    continue 'forms;
                }
            }
            return Ok(Some(form));
        }
        Ok(None)
    }
}

impl Use<'_> {
    /// Whether the form, which has these coefficients, is smaller at this entry.
    fn is_below(&self, form: &Linear, weights: [i64; 2]) -> Result<bool> {
        let mut terms = vec![form.written()];
        for (weight, index) in weights.into_iter().zip(self.indices) {
            terms.extend((weight != 0).then(|| Expr::constant(-weight).times(index.clone())));
        }
        let Some(fall) = enclosure(&Expr::Add(terms)) else {
            return Ok(false);
        };
        let least_fall = fall.low.times(fall.low.denominator());
        self.region.implies(&least_fall.plus(-1))
    }
}

/// That the form is at least 0, with the letter alone on the left.
pub fn bound_on(letter: &str, form: &Linear) -> Inequality {
    let (comparison, rising) = if form.slope(letter) > 0 {
        (Comparison::AtLeast, form.clone())
    } else {
        (Comparison::AtMost, form.times(-1))
    };
    let left = Linear::variable(letter).times(rising.slope(letter));
    Inequality {
        right: left.minus(&rising).written(),
        comparison,
        left: left.written(),
    }
}

/// The entries of a table in an expression that is evaluated on a region.
pub fn uses<'a>(table: &str, expr: &'a Expr, region: &Polyhedron) -> Vec<Use<'a>> {
    let mut region = region.clone();
    if let Expr::Sum(range) | Expr::Product(range) = expr {
        let variable = Linear::variable(&range.variable);
        let low = enclosure(&range.low).map(|bound| variable.minus(&bound.low));
        let high = enclosure(&range.high).map(|bound| bound.high.minus(&variable));
        let bounds = low.into_iter().chain(high);
        region = region.with(bounds.map(|form| form.times(form.denominator())));
        region.variables.insert(range.variable.clone());
    }
    let children = expr.children().into_iter();
    let mut found = Vec::from_iter(children.flat_map(|child| uses(table, child, &region)));
    if let Some((_, indices)) = expr.as_entry().filter(|(name, _)| *name == table) {
        found.push(Use { indices, region });
    }
    found
}

/// The least polyhedron that holds the regions and has only sides parallel to theirs.
pub fn hull(regions: &[Polyhedron]) -> Result<Polyhedron> {
    let mut constraints = vec![];
    let mut directions = vec![];
    'sides: for side in regions.iter().flat_map(|region| &region.constraints) {
        let direction = side.plus(-&side.constant);
        if direction.is_constant() || directions.contains(&direction) {
            continue;
        }
        directions.push(direction.clone());
        let mut values = vec![];
        for region in regions {
            match elimination::least(&direction, &region.constraints)? {
                Least::At(value) => values.push(value),
                Least::Empty => {}
                Least::Unknown => continue 'sides,
            }
        }
        let least = values.into_iter().min();
        constraints.extend(least.map(|least| direction.minus(&Linear::number(least))));
    }
    let variables = regions.iter().flat_map(|region| region.variables.clone());
    without_redundant(Polyhedron {
        variables: variables.collect(),
        constraints,
    })
}

/// The same points, by no constraint that follows from the others. Equations and bounds on n
/// are kept longest.
fn without_redundant(mut region: Polyhedron) -> Result<Polyhedron> {
    let mut candidates = region.constraints.clone();
    candidates.sort_by_key(|form| {
        let is_equation = region.constraints.contains(&form.times(-1));
        let is_of_n = form.slopes.contains_key("n");
        (is_equation, std::cmp::Reverse(form.slopes.len()), is_of_n)
    });
    for candidate in candidates {
        let mut others = region.clone();
        others.constraints.retain(|form| *form != candidate);
        if others.implies(&candidate)? {
            region = others;
        }
    }
    Ok(region)
}

/// The clauses of each table.
pub fn by_name<'a>(
    clauses: impl IntoIterator<Item = &'a Equation>,
) -> BTreeMap<&'a str, Vec<&'a Equation>> {
    let mut tables = BTreeMap::<_, Vec<_>>::new();
    for clause in clauses {
        if let Some((name, _)) = clause.left.as_entry() {
            tables.entry(name).or_default().push(clause);
        }
    }
    tables
}

/// If no form falls, the one that is declared leaves the table open, and its entries can still be
/// evaluated.
pub fn shape(name: &str, clauses: &[&Equation], extent: &Extent) -> Result<DeclaredShape> {
    let mut used = vec![];
    for clause in clauses {
        used.extend(uses(name, &clause.right, &Polyhedron::read(&clause.on)?));
    }
    let form = extent.falling_form(&used)?.unwrap_or_default();
    let on = match extent.inequalities().as_slice() {
        [] => "0 >= 0".to_string(),
        inequalities => joined(inequalities, ", "),
    };
    let by = form.written().to_string();
    Ok(DeclaredShape::Table { on, by })
}
