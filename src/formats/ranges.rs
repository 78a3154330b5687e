//! Works out where a statement with no range starts: where the terms that it names do.

use std::collections::BTreeMap;

use super::tables::Extent;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::series::Series;
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::value::{NoSequences, Terms, value};

/// Which terms of a statement must exist at the start of its range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// Those that are used. A term in a sum that is empty there is not.
    Used,
    /// All that are written, as in format version 1.
    Written,
}

#[derive(Clone, Default)]
pub struct Starts {
    /// The first index of each sequence, and 0 for each table.
    pub sequences: BTreeMap<String, i64>,
    /// Where each table has entries.
    pub tables: BTreeMap<String, Extent>,
}

impl Starts {
    #[cfg(feature = "prover")]
    pub fn of(sequences: &crate::checker::meaning::sequences::Sequences) -> Starts {
        use crate::checker::meaning::definition::Shape;

        let mut starts = Starts::default();
        for (name, definition) in sequences.definitions() {
            starts.sequences.insert(name.into(), definition.start);
            if let Shape::Table(table) = &definition.shape {
                let (letters, region) = (table.letters.clone(), table.domain.clone());
                starts
                    .tables
                    .insert(name.into(), Extent { letters, region });
            }
        }
        starts
    }

    /// The first n, from `least` on, at which each term with a growing index has started.
    pub fn first_started(&self, expr: &Expr, least: i64, reading: Reading) -> Result<i64> {
        let mut first = least;
        let mut is_inside_a_sum = false;
        for (name, index) in expr.nodes().into_iter().filter_map(Expr::as_term) {
            if let Some(&start) = self.sequences.get(name) {
                first = first_reaching(index, start, first)?;
            }
        }
        for (name, indices) in expr.nodes().into_iter().filter_map(Expr::as_entry) {
            let extent = self.tables.get(name);
            let conditions = extent.and_then(|extent| extent.conditions(indices));
            for form in conditions.into_iter().flatten() {
                if form.slopes.len() == 1 {
                    first = first_reaching(&form.written(), 0, first)?;
                }
            }
        }
        for node in expr.nodes() {
            if let Expr::Sum(range) | Expr::Product(range) = node {
                is_inside_a_sum |= !range.body.sequences().is_empty();
            }
        }
        if reading == Reading::Used && is_inside_a_sum {
            while first > least && self.has_value(expr, first - 1)? {
                first -= 1;
            }
        }
        Ok(first)
    }

    /// Whether the expression could be evaluated, for sequences that have these starts.
    fn has_value(&self, expr: &Expr, n: i64) -> Result<bool> {
        match value(self, expr, &[("n", n)]) {
            Err(fault) if fault.is_refusal() => Err(fault),
            result => Ok(result.is_ok()),
        }
    }

    /// The claim with its range written, unless that is n >= 0. With none, it starts where each
    /// sequence in it has started and each term in it exists.
    pub fn with_range(&self, claim: &Claim, reading: Reading) -> Result<Claim> {
        let range = |whole: &Expr, written: Option<i64>| {
            let is_constant = !whole.mentions("n") && reading == Reading::Used;
            if written.is_some() || is_constant {
                return Ok(written);
            }
            let starts = whole
                .sequences()
                .into_iter()
                .filter_map(|name| self.sequences.get(&name));
            let least = starts.copied().fold(0, i64::max);
            Result::Ok(unless_zero(self.first_started(whole, least, reading)?))
        };
        let ranged = |equation: &Equation| {
            let mut equation = equation.clone();
            if !equation.is_series() {
                equation.from = range(&equation.difference(), equation.from)?;
            }
            Result::Ok(equation)
        };
        Ok(match claim {
            Claim::Equation(equation) => Claim::Equation(ranged(equation)?),
            Claim::OnRegion(..) => claim.clone(),
            Claim::Integer(value, from) => Claim::Integer(value.clone(), range(value, *from)?),
            Claim::System(equations, moduli) => Claim::System(
                equations.iter().map(ranged).collect::<Result<_>>()?,
                moduli.clone(),
            ),
        })
    }
}

/// The range n >= 0 needs no words.
pub fn unless_zero(from: i64) -> Option<i64> {
    (from != 0).then_some(from)
}

/// The first n, from `least` on, at which an index that grows with n is at least `start`.
fn first_reaching(index: &Expr, start: i64, least: i64) -> Result<i64> {
    let grows = index.mentions("n") && Region::default().exceeds(index, start)? != Shown::No;
    let is_early = |n| {
        value(&NoSequences, index, &[("n", n)])
            .is_ok_and(|index| index.as_constant().is_some_and(|index| *index < start))
    };
    let mut first = least;
    while grows && is_early(first) {
        first = number::index(&(first + 1).into())?;
    }
    Ok(first)
}

/// Stands in for sequences whose terms are not known yet. Different terms get different values, so
/// that a divisor such as a(1) - a(0) is not taken for zero.
impl Terms for Starts {
    fn entry(&self, table: &str, [row, column]: [i64; 2]) -> Result<Scalar> {
        let exists = self.tables.get(table).is_some_and(|extent| {
            let [first, second] = &extent.letters;
            extent.region.contains(&[(first, row), (second, column)])
        });
        require!(exists, "{table}({row}, {column}) does not exist");
        Ok(Scalar::constant(2 + 3 * row.abs() + 100 * column.abs()))
    }

    fn term(&self, name: &str, index: i64) -> Result<Scalar> {
        let has_started = self
            .sequences
            .get(name)
            .is_some_and(|&start| start <= index);
        require!(has_started, "{name}({index}) does not exist");
        let own: i64 = name.bytes().map(i64::from).sum();
        Ok(Scalar::constant(
            own % 7 + 2 + 3 * (index - self.sequences[name]),
        ))
    }

    fn generating_series(&self, name: &str, _: i64) -> Result<Series> {
        fail!("the series of {name} is not known yet")
    }

    fn has_list(&self) -> bool {
        false
    }
}
