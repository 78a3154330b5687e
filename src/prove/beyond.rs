//! Names the well-known classes whose members can be evaluated, and so refuted, but not proved.

use std::collections::BTreeSet;

use super::prover::Prover;
use super::statement::Statement;
use super::sums::rational;
use crate::checker::Limits;
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Claim;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::occurrences;
use crate::checker::meaning::value::constant;

/// Where a claim has several, the first of these is named.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    /// A term is given by a binomial sum over the earlier ones.
    BinomialRecurrence,
    /// The recurrence of a table has a coefficient q^k.
    QRecurrence,
    /// q^(k^2), or a product of 1 - q^j.
    QSeries,
    /// (r + k)^k.
    Abel,
    /// k^n, summed over k.
    PowerSum,
}

impl Kind {
    fn of_clause(clause: &Equation) -> Option<Kind> {
        let defined = clause.left.sequences();
        let uses_own = |part: &Expr| !part.sequences().is_disjoint(&defined);
        let is_weight = |factor: &Expr| match factor {
            Expr::Pow(base, exponent) => {
                base.free_names().is_empty() && !is_sign(base) && !exponent.free_names().is_empty()
            }
            _ => false,
        };
        let is_table = clause.left.as_entry().is_some();
        let kind = |node: &Expr| match node {
            Expr::Sum(range) if !is_table && uses_own(&range.body) => {
                let has_binomial = range.body.nodes().into_iter().any(rational::is_binomial);
                has_binomial.then_some(Kind::BinomialRecurrence)
            }
            Expr::Mul(factors) if is_table && uses_own(node) => {
                factors.iter().any(is_weight).then_some(Kind::QRecurrence)
            }
            _ => None,
        };
        let sides = [&clause.left, &clause.right].into_iter();
        sides.flat_map(Expr::nodes).find_map(kind)
    }

    fn of(node: &Expr, bound: &BTreeSet<String>) -> Option<Kind> {
        match node {
            Expr::Pow(base, exponent) => Kind::of_power(base, exponent, bound),
            Expr::Product(range) => {
                let is_geometric = |_: &Expr, exponent: &Expr| exponent.mentions(&range.variable);
                adds_a_power(&range.body, is_geometric).then_some(Kind::QSeries)
            }
            Expr::Inverse(divisor) if !matches!(**divisor, Expr::Product(_)) => {
                let is_power_of_q = |base: &Expr, exponent: &Expr| {
                    matches!(base, Expr::Parameter(_)) && !exponent.free_names().is_empty()
                };
                adds_a_power(divisor, is_power_of_q).then_some(Kind::QSeries)
            }
            _ => None,
        }
    }

    fn of_power(base: &Expr, exponent: &Expr, bound: &BTreeSet<String>) -> Option<Kind> {
        let (in_base, in_exponent) = (base.free_names(), exponent.free_names());
        if in_exponent.is_empty() || in_base.contains("x") {
            return None;
        }
        if in_base.is_empty() {
            let is_curved =
                enclosure(exponent).is_none() && rational::polynomial(exponent).is_some();
            return (is_curved && !is_sign(base)).then_some(Kind::QSeries);
        }
        rational::read(base)?;
        let runs_up_to_base = in_base.contains("n") && !in_exponent.is_disjoint(bound);
        if !in_base.is_disjoint(&in_exponent) || runs_up_to_base {
            return Some(Kind::Abel);
        }
        (!in_base.is_disjoint(bound)).then_some(Kind::PowerSum)
    }

    fn phrase(self) -> &'static str {
        match self {
            Kind::BinomialRecurrence => "defines numbers of the Bernoulli or Bell type",
            Kind::QRecurrence => "defines numbers of the q-binomial type",
            Kind::QSeries => "is a q-Pochhammer symbol or other term of a q-series",
            Kind::Abel => "is an Abel-type term",
            Kind::PowerSum => "is a term of a power sum with a variable exponent",
        }
    }
}

fn is_sign(base: &Expr) -> bool {
    constant(base).is_ok_and(|base| base == -1)
}

/// The variables of those sums whose bounds move.
fn running_variables(expr: &Expr) -> BTreeSet<String> {
    let variable = |node: &Expr| match node {
        Expr::Sum(range) if constant(&range.low).is_err() || constant(&range.high).is_err() => {
            Some(range.variable.clone())
        }
        _ => None,
    };
    expr.nodes().into_iter().filter_map(variable).collect()
}

/// Whether some sum in the expression has a power whose base and exponent pass the test.
fn adds_a_power(expr: &Expr, test: impl Fn(&Expr, &Expr) -> bool) -> bool {
    let sums = expr.nodes().into_iter();
    let mut inside = sums
        .filter(|node| matches!(node, Expr::Add(_)))
        .flat_map(Expr::nodes);
    inside.any(|node| matches!(node, Expr::Pow(base, exponent) if test(base, exponent)))
}

impl Prover {
    /// The clauses that define what the claim names, and what those name in turn.
    fn clauses_used(&self) -> Vec<&Equation> {
        let sides = self.context.claim.sides().into_iter();
        let mut pending: BTreeSet<String> = sides.flat_map(Expr::sequences).collect();
        let (mut seen, mut clauses) = (BTreeSet::new(), vec![]);
        while let Some(name) = pending.pop_first() {
            let Ok(definition) = self.context.sequences.definition(&name) else {
                continue;
            };
            match &definition.shape {
                Shape::Table(table) => {
                    clauses.extend(table.clauses.iter().map(|own| &own.equation))
                }
                _ => clauses.extend(definition.clause.as_deref()),
            }
            seen.insert(name);
            pending.extend(definition.sources().difference(&seen).cloned());
        }
        clauses
    }

    /// The class that the claim belongs to, and the part that shows it.
    fn kind(&self) -> Option<(Kind, String)> {
        let clauses = self.clauses_used();
        let mut sides = self.context.claim.sides();
        sides.extend(clauses.iter().flat_map(|own| [&own.left, &own.right]));
        let classed = |clause: &&Equation| Some((Kind::of_clause(clause)?, brief(clause)));
        let mut found = Vec::from_iter(clauses.iter().filter_map(classed));
        for side in sides {
            let bound = running_variables(side);
            let classed = |node| Some((Kind::of(node, &bound)?, brief(node)));
            found.extend(side.nodes().into_iter().filter_map(classed));
        }
        found.into_iter().min_by_key(|own| own.0)
    }

    /// Whether only a claim that is all but trivial could be proved. Powers of a variable are not
    /// that hopeless, since sums with Stirling numbers have them.
    pub(super) fn is_hopeless(&self) -> bool {
        self.kind()
            .is_some_and(|(kind, _)| !matches!(kind, Kind::Abel | Kind::PowerSum))
    }

    /// Why the claim is out of reach, if it belongs to one of the classes.
    pub(super) fn class_beyond_proof(&self) -> Option<String> {
        let (kind, part) = self.kind()?;
        Some(format!(
            "{part} {}, which is outside the class that can be decided",
            kind.phrase()
        ))
    }
}

/// Whether the given has a shape from which claims about this term or entry are as a rule proved.
pub fn is_within_reach(given: &[Equation], subject: &Expr, limits: Limits) -> bool {
    let claim = Claim::Equation(Equation::new(subject.clone(), subject.clone()));
    let statement = limits.run(|| Statement::new(given, &claim));
    let Ok(prover) = statement.and_then(|statement| Prover::new(&statement, limits)) else {
        return false;
    };
    let is_outside = |clause: &&Equation| match clause.left.as_term() {
        _ if clause.is_series() => {
            let series = clause.sequences().into_iter();
            series
                .map(|name| Expr::series_of(&name))
                .any(|series| prover.outside_in_x(&series).is_some())
        }
        // A table that is a sum makes a double sum of most claims about it.
        _ if clause.left.as_entry().is_some() => !clause.right.outer_sums().is_empty(),
        _ => !is_linear(clause) || prover.outside_in_n(&clause.right).is_some(),
    };
    limits.run(|| prover.kind().is_none() && !prover.clauses_used().iter().any(is_outside))
}

/// Whether a clause uses its own terms as a linear recurrence does, with a fixed number of them.
fn is_linear(clause: &Equation) -> bool {
    let whole = clause.difference();
    clause.left.sequences().iter().all(|name| {
        let Ok(shifts) = occurrences::shifts(&whole, name) else {
            return false;
        };
        let is_own = |node: &&Expr| node.as_term().is_some_and(|(own, _)| own == name);
        let is_shift = |term: &Expr| shifts.values().flatten().any(|shift| shift == term);
        whole.nodes().into_iter().filter(is_own).all(is_shift)
            && occurrences::combination(&whole, &shifts).is_ok()
    })
}
