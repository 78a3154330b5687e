//! Gives a translated clause its range: the one that is declared, and a start for each integer
//! that has none.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::Ceiling;

use super::letters::Letters;
use super::tables::COLUMN;
use super::{Mistake, mistake};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::formats::tables::{self, Extent};
use crate::input::formula::grammar::{Bound, Clause};
use crate::input::formula::tree::{self, at_least};

/// The least value that each undeclared integer was given.
pub type Starts = BTreeMap<String, i64>;

/// What the clause says, on the range that it declares.
pub fn declared(
    clause: &Clause,
    mut sides: Vec<Expr>,
    letters: &Letters,
) -> Result<Claim, Mistake> {
    let mentions = |variable: &str| sides.iter().any(|side| side.mentions(variable));
    if mentions("x") && (mentions("n") || letters.integers.iter().any(|name| mentions(name))) {
        return mistake(
            "",
            "an equation is about terms in n or about series in x, and this one has both",
        );
    }
    let declaration = clause.declaration();
    let ranged = match &clause.bound {
        Some(Bound::Index { variable, .. }) if !letters.free.contains(variable) => {
            [variable.clone()].into()
        }
        _ => declaration.integers(),
    };
    let applies = |name: &&String| (*name == "n" || letters.has(name)) && !mentions("x");
    if let Some(name) = ranged.iter().find(|name| !applies(name)) {
        return mistake(
            "",
            format!("a range of {} does not apply to this equation", brief(name)),
        );
    }
    let mut region = declaration.inequalities;
    let from = take_start(&mut region);
    limits::within("an index", from.map_or(0, i64::unsigned_abs), limits::INDEX)?;
    let left = sides.remove(0);
    match sides.pop() {
        Some(right) if left.mentions(COLUMN) => {
            region.extend(from.map(|from| at_least("n", from)));
            let clause = Equation::new(left, right);
            Ok(Claim::Equation(Equation {
                on: region,
                ..clause
            }))
        }
        Some(right) if region.is_empty() => Ok(Claim::Equation(Equation {
            left,
            right,
            from,
            on: vec![],
        })),
        Some(right) => Ok(Claim::OnRegion(Equation::new(left, right), region)),
        None => match letters.all().into_iter().find(|name| left.mentions(name)) {
            None if region.is_empty() => Ok(Claim::Integer(left, from)),
            _ => mistake("", ONLY_IN_N),
        },
    }
}

pub const ONLY_IN_N: &str = "a claim that a value is an integer can have no letter but n";

/// Takes out a lone `n >= index`, and returns that index.
fn take_start(region: &mut Vec<Inequality>) -> Option<i64> {
    let from = start_of(region, "n")?;
    region.clear();
    Some(from)
}

/// The index, if the range is a lone `letter >= index`.
pub fn start_of(region: &[Inequality], letter: &str) -> Option<i64> {
    let [lone] = region else {
        return None;
    };
    let is_start = lone.left.is_name(letter) && lone.comparison == Comparison::AtLeast;
    i64::try_from(&tree::constant(&lone.right).filter(|_| is_start)?).ok()
}

/// Bounds the undeclared integers, which are those of `starts`, so that each entry outside a sum
/// lies in its table.
pub fn keep_within_tables(
    expr: &Expr,
    given: &[Equation],
    region: &mut Vec<Inequality>,
    starts: &mut Starts,
) -> Result<(), Mistake> {
    if matches!(expr, Expr::Sum(_) | Expr::Product(_)) {
        return Ok(());
    }
    for child in expr.children() {
        keep_within_tables(child, given, region, starts)?;
    }
    let Some((name, indices)) = expr.as_entry() else {
        return Ok(());
    };
    let Some(clauses) = tables::by_name(given).remove(name) else {
        return Ok(());
    };
    for form in Extent::of_table(&clauses)?
        .conditions(indices)
        .into_iter()
        .flatten()
    {
        let known = Polyhedron::read(region)?;
        let undeclared = form
            .slopes
            .iter()
            .rfind(|(name, _)| starts.contains_key(*name));
        let Some((letter, slope)) = undeclared else {
            continue;
        };
        if known.implies(&form)? || known.with([form.clone()]).is_empty()? {
            continue;
        }
        let least = i64::try_from(&(-&form.constant / slope).ceiling());
        match least {
            Ok(least) if form.slopes.len() == 1 && *slope > 0 => {
                let old = at_least(letter, starts[letter]);
                let place = region.iter_mut().find(|part| **part == old);
                place
                    .into_iter()
                    .for_each(|part| *part = at_least(letter, least));
                starts.insert(letter.clone(), least);
            }
            _ => {
                let falling = form.slopes.iter().find(|(_, slope)| **slope < 0);
                let letter = falling.map_or(letter, |(name, _)| name);
                region.push(tables::bound_on(letter, &form));
            }
        }
    }
    Ok(())
}

/// The region of an equation about terms: what it declares, and a start for each of `variables`
/// that this leaves out.
pub fn completed(
    equation: &Equation,
    mut declared: Vec<Inequality>,
    variables: &[String],
) -> (Vec<Inequality>, Starts) {
    declared.extend(equation.from.map(|from| at_least("n", from)));
    let is_declared = |name: &String| {
        let names = |side: &Expr| side.mentions(name);
        declared
            .iter()
            .any(|part| names(&part.left) || names(&part.right))
    };
    let difference = equation.difference();
    let mut undeclared: Vec<&String> = variables.iter().filter(|v| !is_declared(v)).collect();
    undeclared.sort_by_key(|name| *name != "n");
    let mut starts = Starts::new();
    for name in undeclared {
        let from = first_with_terms(&difference, name);
        starts.insert(name.clone(), from);
        declared.push(at_least(name, from));
    }
    (declared, starts)
}

/// The least value, from 0 on, at which no term like a(m - 2) outside a sum has a negative index.
fn first_with_terms(expr: &Expr, variable: &str) -> i64 {
    if matches!(expr, Expr::Sum(_) | Expr::Product(_)) {
        return 0;
    }
    let own = expr.as_term().and_then(|(_, index)| {
        let form = linear_form(index)?;
        let is_shift = form.slopes.len() == 1 && form.slope(variable) == 1u32;
        i32::try_from(&-form.constant).ok().filter(|_| is_shift)
    });
    let children = expr.children().into_iter();
    children
        .map(|child| first_with_terms(child, variable))
        .chain(own.map(i64::from))
        .fold(0, i64::max)
}

fn as_integers(names: &[&str]) -> String {
    match names {
        [name] => format!("{name} as an integer"),
        _ => format!("{} as integers", names.join(", ")),
    }
}

/// How the undeclared letters were read, as in `n, m as integers >= 0; x, y as free`.
pub fn reading(starts: &Starts, letters: &Letters) -> Option<String> {
    let mut by_start: BTreeMap<i64, Vec<&str>> = BTreeMap::new();
    for (name, from) in starts {
        by_start.entry(*from).or_default().push(name);
    }
    let mut parts = vec![];
    for (from, mut names) in by_start {
        names.sort_by_key(|name| *name != "n");
        parts.push(format!("{} >= {from}", as_integers(&names)));
    }
    let ranged = letters.integers_by_range_alone();
    if !ranged.is_empty() {
        parts.push(as_integers(&ranged));
    }
    let free = letters.undeclared_free();
    if !free.is_empty() {
        parts.push(format!("{} as free", free.join(", ")));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
}
