//! Tries a claim in several integers at its smallest points, and finds the region on which it is
//! meant. This decides nothing.

use super::screen::{Fit, Subject, are_equal};
use super::table::Table;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Cause, Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Inequality};
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::tables::Place;
use crate::checker::meaning::value::{Terms, value};
use crate::formats::tables::bound_on;
use crate::prove;

const POINTS: usize = 80;
/// On a region with more points than were tried, a claim must hold at this many.
const LEAST_POINTS: usize = 10;
/// A side of the region may move in this far, and this many sides may move.
const DEEPEST_CUT: i64 = 2;
const MOST_SIDES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    True,
    False,
    Undefined,
}

struct Side {
    form: Linear,
    /// The line states it, so no point where the line is false may be cut off there.
    is_stated: bool,
}

struct Trial {
    outcome: Outcome,
    /// How far the point is from each side.
    depths: Vec<i64>,
}

/// The claim on the part of its region that it is meant for, and how it fares there. `stated` is the
/// part of the region that the line states.
pub fn screen(
    sequences: &Sequences,
    (equation, region): (&Equation, &[Inequality]),
    stated: &[Inequality],
    subject: &Subject,
) -> Result<(Claim, Fit)> {
    let mut region = Polyhedron::read(region)?;
    let stated = Polyhedron::read(stated)?.constraints;
    let unchanged = |fit| Ok((written(equation, &region)?, fit));
    let whole = equation.difference();
    let within = region.with(inside_table(&whole, subject));
    if within.is_empty()? {
        return unchanged(Fit::Outside);
    }
    let existing = within.with(where_terms_exist(&whole, sequences, subject));
    if existing.is_empty()? {
        return unchanged(Fit::Undefined("it names terms that the entry lacks".into()));
    }
    region = existing;
    region.constraints.retain(|form| !form.is_constant());
    region.constraints.sort();
    region.constraints.dedup();
    let side = |form: &Linear| Side {
        form: form.clone(),
        is_stated: stated.contains(form),
    };
    let sides = Vec::from_iter(region.constraints.iter().map(side));
    let (trials, is_whole) = trials(sequences, equation, &region, &sides)?;
    let least = if is_whole { 1 } else { LEAST_POINTS };
    let cut = |cuts: &[i64]| {
        let forms = sides
            .iter()
            .zip(cuts)
            .map(|(side, cut)| side.form.plus(-cut));
        written(equation, &region.with(forms))
    };
    let has = |outcome| trials.iter().any(|trial| trial.outcome == outcome);
    // A line that bounds a letter from above has said just where it holds.
    let is_bound = |form: &Linear| form.slopes.values().any(|slope| *slope < 0);
    let may_cut = !(has(Outcome::False) && stated.iter().any(is_bound));
    if let Some(cuts) = best_cuts(&sides, &trials, least).filter(|_| may_cut) {
        let after_failure = has(Outcome::False);
        return Ok((
            cut(&cuts)?,
            Fit::Holds {
                from: 0,
                start: 0,
                after_failure,
            },
        ));
    }
    // Only a claim that fails well inside its region is wrong, whatever its edges were meant to be.
    let is_exact = |side: &Side| side.is_stated && region.variables.len() == 1;
    let inner = Vec::from_iter(
        sides
            .iter()
            .map(|side| DEEPEST_CUT * i64::from(!is_exact(side))),
    );
    let inside = Vec::from_iter(trials.iter().filter(|trial| trial.is_kept(&inner)));
    let count = |outcome| {
        inside
            .iter()
            .filter(|trial| trial.outcome == outcome)
            .count()
    };
    let fit = if count(Outcome::False) > 0 && count(Outcome::Undefined) == 0 {
        Fit::Fails { from: 0, at: 0 }
    } else if !may_cut {
        Fit::Untested("it fails only on an edge of its range, which it may not be meant for".into())
    } else if has(Outcome::Undefined) {
        Fit::Undefined("it is undefined in much of its range".into())
    } else {
        Fit::Untested("too few terms are listed to test it".into())
    };
    let is_refutable = matches!(fit, Fit::Fails { .. });
    Ok((cut(if is_refutable { &inner } else { &[] })?, fit))
}

/// The outcomes at the smallest points, and whether those are all.
fn trials(
    terms: &dyn Terms,
    equation: &Equation,
    region: &Polyhedron,
    sides: &[Side],
) -> Result<(Vec<Trial>, bool)> {
    let (mut trials, mut count) = (vec![], 0);
    for point in prove::smallest_points(region)?.take(POINTS) {
        count += 1;
        let point = prove::bindings(&point);
        let at = |side: &Expr| value(terms, side, &point);
        let outcome =
            match at(&equation.left).and_then(|left| are_equal(&left, &at(&equation.right)?)) {
                Ok(true) => Outcome::True,
                Ok(false) => Outcome::False,
                Err(fault) if fault.is_mistake() => Outcome::Undefined,
                Err(fault) if fault.cause == Cause::Unlisted => continue,
                Err(fault) if fault.is_refusal() && trials.len() >= LEAST_POINTS => {
                    return Ok((trials, false));
                }
                Err(fault) => return Err(fault),
            };
        let depth = |side: &Side| {
            let moved = point.iter().fold(side.form.clone(), |form, (name, at)| {
                form.shifted(name, *at)
            });
            i64::try_from(&moved.constant).unwrap_or(i64::MAX)
        };
        let depths = sides.iter().map(depth).collect();
        trials.push(Trial { outcome, depths });
    }
    let is_whole = count < POINTS && trials.len() == count;
    Ok((trials, is_whole))
}

impl Trial {
    fn is_kept(&self, cuts: &[i64]) -> bool {
        self.depths
            .iter()
            .zip(cuts)
            .all(|(depth, cut)| depth >= cut)
    }

    fn is_allowed(&self, sides: &[Side], cuts: &[i64]) -> bool {
        let mut cut_sides = sides.iter().zip(cuts).zip(&self.depths);
        match self.outcome {
            Outcome::True => true,
            Outcome::Undefined => !self.is_kept(cuts),
            Outcome::False => cut_sides.any(|((side, cut), depth)| depth < cut && !side.is_stated),
        }
    }
}

/// How far to move each side in, so that the claim holds at all that is left, and most is left.
fn best_cuts(sides: &[Side], trials: &[Trial], least: usize) -> Option<Vec<i64>> {
    let mut choices = vec![vec![]];
    for _ in sides.iter().take(MOST_SIDES) {
        let longer =
            |cuts: Vec<i64>| (0..=DEEPEST_CUT).map(move |cut| [&cuts[..], &[cut]].concat());
        choices = choices.into_iter().flat_map(longer).collect();
    }
    choices.retain(|cuts| trials.iter().all(|trial| trial.is_allowed(sides, cuts)));
    let kept = |cuts: &[i64]| trials.iter().filter(|trial| trial.is_kept(cuts)).count();
    let best = choices
        .into_iter()
        .max_by_key(|cuts| (kept(cuts), -cuts.iter().sum::<i64>()));
    best.filter(|cuts| kept(cuts) >= least)
}

/// The terms and entries that stand outside every sum, and are used at each point.
fn outer_nodes(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Sum(_) | Expr::Product(_) => vec![],
        _ => {
            let inner = expr.children().into_iter().flat_map(outer_nodes);
            [expr].into_iter().chain(inner).collect()
        }
    }
}

fn integer_form(index: &Expr) -> Option<Linear> {
    linear_form(index).filter(Linear::is_integer)
}

/// A line is about the places at which its first entry lies in the table.
fn inside_table(whole: &Expr, subject: &Subject) -> Vec<Linear> {
    let edges = |node: &Expr| {
        let (name, [row, column]) = node.as_entry()?;
        let table = subject.tables.iter().find(|table| table.name == name)?;
        let (row, column) = (integer_form(row)?, integer_form(column)?);
        let first_row = row.plus(-table.layout.first[0]);
        Some([&table.layout.edges([&row, &column])[..], &[first_row]].concat())
    };
    outer_nodes(whole)
        .into_iter()
        .find_map(edges)
        .unwrap_or_default()
}

/// Whether a claim in n is about an entry that lies outside its table for all large n.
pub fn is_outside(equation: &Equation, subject: &Subject) -> bool {
    let is_negative = |form: &Linear| (form.slope("n"), &form.constant) < (0.into(), &0.into());
    equation.left.as_entry().is_some()
        && inside_table(&equation.left, subject)
            .iter()
            .any(is_negative)
}

/// The tables without the zeros beside their rows.
struct Unpadded<'a> {
    sequences: &'a Sequences,
    tables: &'a [Table],
}

impl Terms for Unpadded<'_> {
    fn term(&self, name: &str, index: i64) -> Result<Scalar> {
        self.sequences.term(name, index)
    }

    fn entry(&self, name: &str, place: Place) -> Result<Scalar> {
        let mut tables = self.tables.iter().filter(|table| table.name == name);
        require!(
            tables.all(|table| table.layout.contains(place)),
            "the entry lies outside the table"
        );
        self.sequences.entry(name, place)
    }

    fn generating_series(&self, name: &str, width: i64) -> Result<Series> {
        self.sequences.generating_series(name, width)
    }

    fn has_list(&self) -> bool {
        self.sequences.has_list()
    }
}

/// Whether the claim is false at a point where it reads no entry outside a table. Writers continue
/// their tables in other ways than by zeros.
pub fn fails_inside(sequences: &Sequences, claim: &Claim, tables: &[Table]) -> Result<bool> {
    let (equation, region) = match claim {
        Claim::OnRegion(equation, region) => (equation, Polyhedron::read(region)?),
        Claim::Equation(equation) => (equation, Polyhedron::ray(equation.from.unwrap_or(0))),
        Claim::Integer(..) | Claim::System(..) => return Ok(false),
    };
    let unpadded = Unpadded { sequences, tables };
    let (trials, _) = trials(&unpadded, equation, &region, &[])?;
    Ok(trials.iter().any(|trial| trial.outcome == Outcome::False))
}

fn where_terms_exist(whole: &Expr, sequences: &Sequences, subject: &Subject) -> Vec<Linear> {
    let of_term = |node: &Expr| {
        let (name, index) = node.as_term()?;
        let start = match name {
            "a" => subject.listing.offset,
            _ => sequences.start(name).ok()?,
        };
        Some(vec![integer_form(index)?.plus(-start)])
    };
    let of_entry = |node: &Expr| {
        let (name, indices) = node.as_entry()?;
        let table = sequences.table(name).ok()?;
        let forms = table.domain.constraints.iter();
        forms
            .map(|form| integer_form(&table.form_at(form, indices)))
            .collect()
    };
    let nodes = outer_nodes(whole).into_iter();
    nodes
        .filter_map(|node| of_term(node).or_else(|| of_entry(node)))
        .flatten()
        .collect()
}

fn written(equation: &Equation, region: &Polyhedron) -> Result<Claim> {
    let forms = prove::pruned(region)?.constraints;
    if let [form] = &forms[..]
        && region.variables.iter().eq(["n"])
        && form.slope("n") == 1
        && let Ok(from) = i64::try_from(&-&form.constant)
    {
        return Ok(Claim::Equation(equation.clone().starting_at(from)));
    }
    let inequality = |form: &Linear| {
        let letter = form.slopes.keys().min_by_key(|name| *name == "n")?;
        Some(bound_on(letter, form))
    };
    Ok(Claim::OnRegion(
        equation.clone(),
        forms.iter().filter_map(inequality).collect(),
    ))
}
