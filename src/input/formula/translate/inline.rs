//! Definitions that use an integer variable of the claim. A sequence has one index, so they are
//! written out in the claim.

use std::collections::{BTreeMap, BTreeSet};

use super::letters::Letters;
use super::tables::COLUMN;
use super::{Mistake, mistake};
use crate::checker::fault::brief;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::{Comparison, Equation, Inequality};
use crate::checker::limits;
use crate::checker::meaning::forms::{enclosure, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::input::formula::tree;
use crate::write::linear::{Order, linear};

/// The clause `a(n) = ...` of each such sequence.
pub struct Formulas(BTreeMap<String, Equation>);

/// A mistake, and the position in the given of the clause that has it.
pub type Misplaced = (usize, Mistake);

impl Formulas {
    /// Takes them out of the given.
    pub fn take(given: &mut Vec<Equation>, letters: &Letters) -> Result<Formulas, Misplaced> {
        // The letter that each sequence depends on, directly or through others.
        let mut depends: BTreeMap<String, String> = BTreeMap::new();
        let mut taken = BTreeSet::new();
        while let Some((at, letter)) = (0..given.len())
            .filter(|at| !taken.contains(at))
            .find_map(|at| Some((at, letter_of(&given[at], letters, &depends)?)))
        {
            let name = formula_name(&given[at]).filter(|name| !depends.contains_key(*name));
            let Some(name) = name else {
                let message = format!(
                    "this definition depends on the integer `{letter}`, so it must be one \
                     formula, as in a(n) = binomial(n, {letter}), with no recurrence and no \
                     initial values"
                );
                return mistake(&letter, message).map_err(|mistake| (at, mistake));
            };
            depends.insert(name.to_string(), letter);
            taken.insert(at);
        }
        let mut formulas = BTreeMap::new();
        for at in taken.into_iter().rev() {
            let clause = given.remove(at);
            formulas.extend(clause.left.sequence().map(|name| (name, clause)));
        }
        Ok(Formulas(formulas))
    }

    /// The variables that the expression has, once it is written out.
    pub fn variables(&self, expr: &Expr) -> BTreeSet<String> {
        let mut variables = expr.free_names();
        let (mut seen, mut pending) = (BTreeSet::new(), Vec::from_iter(expr.sequences()));
        while let Some(name) = pending.pop() {
            if let Some(formula) = self.0.get(&name).filter(|_| seen.insert(name.clone())) {
                let names = formula.right.free_names().into_iter();
                variables.extend(names.filter(|name| name != "n"));
                pending.extend(formula.right.sequences());
            }
        }
        variables
    }

    /// Puts its formula for each term. `region` is where the expression is used, and `taken` has
    /// the names that no sum may bind.
    pub fn write_out(
        &self,
        expr: &mut Expr,
        region: &[Inequality],
        taken: &mut Vec<String>,
    ) -> Result<(), Mistake> {
        let outer = taken.len();
        let mut inner = region.to_vec();
        if let Expr::Sum(range) | Expr::Product(range) = expr {
            taken.push(range.variable.clone());
            for bound in [&mut range.low, &mut range.high] {
                self.write_out(bound, region, taken)?;
            }
            inner.extend(bounds(range));
        }
        for child in tree::children_mut(expr) {
            limits::nested(|| Ok(self.write_out(child, &inner, taken)))??;
        }
        taken.truncate(outer);
        let Some(formula) = expr.sequence().and_then(|name| self.0.get(&name)) else {
            return Ok(());
        };
        let from = formula.from.unwrap_or(0);
        let index = match expr.as_term() {
            Some((_, index)) if is_at_least(index, from, region)? => index,
            _ => {
                let message = format!(
                    "{} is defined for n >= {from}, and the range does not keep {} within that",
                    formula.left,
                    brief(&*expr)
                );
                return mistake(tree::head(expr).unwrap_or_default(), message);
            }
        };
        *expr = tree::instance(&formula.right, &[("n", index)])?;
        tree::tidy(expr);
        tree::rebind(expr, taken)?;
        limits::nested(|| Ok(self.write_out(expr, region, taken)))?
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

/// An integer other than n on which the clause depends.
fn letter_of(
    clause: &Equation,
    letters: &Letters,
    depends: &BTreeMap<String, String>,
) -> Option<String> {
    // The letters of a cited table are its own.
    let is_cited = clause.left.as_entry().is_some() && !clause.left.mentions(COLUMN);
    if letters.integers.is_empty() || is_cited {
        return None;
    }
    let names = clause.difference().free_names();
    let own = names
        .intersection(&letters.integers)
        .find(|name| *name != COLUMN);
    let sequences = clause.sequences();
    own.or_else(|| sequences.iter().find_map(|name| depends.get(name)))
        .cloned()
}

/// The a of `a(n) = f`, where f does not use a.
fn formula_name(clause: &Equation) -> Option<&str> {
    let (name, index) = clause.left.as_term()?;
    (index.is_name("n") && !clause.right.sequences().contains(name)).then_some(name)
}

/// Linear inequalities that the variable of a sum obeys.
fn bounds(range: &Range) -> Vec<Inequality> {
    let low = enclosure(&range.low).map(|bound| (Comparison::AtLeast, bound.low));
    let high = enclosure(&range.high).map(|bound| (Comparison::AtMost, bound.high));
    let inequality = |(comparison, form)| Inequality {
        left: Expr::name(&range.variable),
        comparison,
        right: linear(&form, Order::PositiveFirst),
    };
    low.into_iter().chain(high).map(inequality).collect()
}

fn is_at_least(index: &Expr, from: i64, region: &[Inequality]) -> Result<bool, Mistake> {
    let Some(form) = linear_form(index).filter(|form| form.is_integer()) else {
        return Ok(false);
    };
    Ok(Polyhedron::read(region)?.implies(&form.plus(-from))?)
}
