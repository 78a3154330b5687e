//! Finds the terms or derivatives of a sequence in an expression, and sees it as linear in them.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::forms::shift_of;
use crate::checker::meaning::functions::derivative_order;

/// For each shift, or each order of derivation, the ways in which it is written.
pub type Occurrences = BTreeMap<i64, Vec<Expr>>;

fn occurrences(expr: &Expr, key: impl Fn(&Expr) -> Option<i64>) -> Result<Occurrences> {
    let mut found = BTreeMap::<i64, BTreeSet<&Expr>>::new();
    for node in expr.nodes() {
        if let Expr::Call(..) = node
            && let Some(key) = nested(|| Ok(key(node)))?
        {
            found.entry(key).or_default().insert(node);
        }
    }
    let copied =
        |(key, spellings): (i64, BTreeSet<&Expr>)| (key, spellings.into_iter().cloned().collect());
    Ok(found.into_iter().map(copied).collect())
}

/// The terms `name(n + shift)` in `expr`.
pub fn shifts(expr: &Expr, name: &str) -> Result<Occurrences> {
    occurrences(expr, |node| match node.as_term() {
        Some((own, index)) if own == name => shift_of(index),
        _ => None,
    })
}

/// The series of `name` at x in `expr`, and its derivatives.
pub fn derivatives(expr: &Expr, name: &str) -> Result<Occurrences> {
    let series = Expr::series_of(name);
    occurrences(expr, |node| match node {
        Expr::Call(function, arguments) if function == "diff" && arguments[0] == series => {
            derivative_order(arguments).ok()
        }
        _ => (*node == series).then_some(0),
    })
}

/// `slope*target + rest`, where neither part mentions the target.
pub struct Split {
    pub slope: Expr,
    pub rest: Expr,
}

/// Sees `expr` as linear in one quantity. `targets` are the ways in which that is written.
pub fn split(expr: &Expr, targets: &[Expr]) -> Result<Split> {
    let mut terms = SortedTerms {
        targets,
        slope: vec![],
        rest: vec![],
    };
    terms.sort(expr, &[])?;
    Ok(Split {
        slope: Expr::total(terms.slope),
        rest: Expr::total(terms.rest),
    })
}

struct SortedTerms<'a> {
    targets: &'a [Expr],
    slope: Vec<Expr>,
    rest: Vec<Expr>,
}

impl SortedTerms<'_> {
    /// Files the terms of `expr`, times the factors in `weight`, under the slope or the rest.
    fn sort(&mut self, expr: &Expr, weight: &[Expr]) -> Result<()> {
        let weighted = |factors: &[Expr]| [weight, factors].concat();
        if expr.is_among(self.targets)? {
            self.slope.push(Expr::Mul(weighted(&[Expr::constant(1)])));
            return Ok(());
        }
        if !expr.contains(self.targets)? {
            self.rest.push(match weight {
                [] => expr.clone(),
                _ => Expr::Mul(weighted(slice::from_ref(expr))),
            });
            return Ok(());
        }
        match expr {
            Expr::Neg(inner) => self.sort(inner, &weighted(&[Expr::constant(-1)])),
            Expr::Add(terms) => terms.iter().try_for_each(|term| self.sort(term, weight)),
            Expr::Mul(factors) if let [position] = self.with_targets(factors)?[..] => {
                let others = [weight, &factors[..position], &factors[position + 1..]].concat();
                self.sort(&factors[position], &others)
            }
            _ => fail!(
                "expected an expression that is linear in {}, found {}",
                brief(&self.targets[0]),
                brief(expr)
            ),
        }
    }

    /// The positions of the factors that hold a target.
    fn with_targets(&self, factors: &[Expr]) -> Result<Vec<usize>> {
        let mut positions = vec![];
        for (position, factor) in factors.iter().enumerate() {
            if factor.contains(self.targets)? {
                positions.push(position);
            }
        }
        Ok(positions)
    }
}

/// The sum of `slope*occurrence`, each with its shift or order, and a rest.
pub struct Combination {
    pub slopes: Vec<(i64, Expr)>,
    pub rest: Expr,
}

/// Sees `expr` as linear in all the occurrences. The highest are taken first, since a derivative
/// holds its series.
pub fn combination(expr: &Expr, occurrences: &Occurrences) -> Result<Combination> {
    let all: Vec<Expr> = occurrences.values().flatten().cloned().collect();
    let mut combination = Combination {
        slopes: vec![],
        rest: expr.clone(),
    };
    for (&key, targets) in occurrences.iter().rev() {
        let Split { slope, rest } = split(&combination.rest, targets)?;
        require!(
            !slope.contains(&all)?,
            "expected a linear equation, found a product with {}",
            brief(&targets[0])
        );
        combination.slopes.push((key, slope));
        combination.rest = rest;
    }
    Ok(combination)
}
