//! Definitions: the clauses of a `given` must define each sequence in exactly one way.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use malachite::Rational;

use super::Context;
use crate::checker::domain::Domain;
use crate::checker::evaluate::{Expansions, constant, widen};
use crate::checker::expr::{Equation, Expr};
use crate::checker::fault::{Cause, Fault, Result, brief, fail, require};
use crate::checker::linear::Region;
use crate::checker::sequences::{Definition, Sequence, Sequences, Shape, indicial};
use crate::checker::{collect, limits, number, parse, polynomial};

type Values = BTreeMap<i64, Rational>;
/// A new sequence and its defining clause, which a list of terms lacks.
type Member<'a> = (String, Option<&'a Equation>);

/// The sequences that an expression names.
pub fn names(expr: &Expr) -> BTreeSet<String> {
    expr.nodes()
        .iter()
        .filter_map(|node| node.sequence())
        .collect()
}

/// The outermost sequence on the left.
pub fn subject(equation: &Equation) -> Option<String> {
    equation
        .left
        .nodes()
        .iter()
        .find_map(|node| node.sequence())
}

impl Sequences {
    pub fn new(given: &[Equation]) -> Result<Sequences> {
        let mut sequences = Sequences::default();
        sequences.define(given).map(|()| sequences)
    }

    /// Adds the sequences that the clauses define.
    pub fn define(&mut self, clauses: &[Equation]) -> Result<()> {
        let (mut values, mut pending) = (BTreeMap::<String, Values>::new(), vec![]);
        for clause in clauses {
            match clause
                .left
                .as_term()
                .filter(|(_, index)| !index.mentions("n") && clause.from.is_none())
            {
                Some((name, index)) => {
                    require!(!self.0.contains_key(name), "{name} is already defined");
                    let read = |expr| constant(expr).map_err(|fault| fault.within(brief(clause)));
                    let (index, value) = (number::index(&read(index)?)?, read(&clause.right)?);
                    let agrees = *values
                        .entry(name.to_string())
                        .or_default()
                        .entry(index)
                        .or_insert(value.clone())
                        == value;
                    require!(
                        agrees,
                        "the definition of {name} is contradictory: {name}({index}) has two values"
                    );
                }
                None => pending.push((names(&clause.difference()), clause)),
            }
        }
        while !pending.is_empty() {
            let group = self.next_group(&mut pending)?;
            self.add(&group, &mut values)?;
        }
        while let Some(name) = values.keys().next().cloned() {
            self.add(&[(name, None)], &mut values)?;
        }
        Ok(())
    }

    /// Takes the first clause with one new sequence. If there is none, takes the coupled recurrences: each defines
    /// the first sequence on its left, which another clause names too.
    fn next_group<'a>(
        &self,
        pending: &mut Vec<(BTreeSet<String>, &'a Equation)>,
    ) -> Result<Vec<Member<'a>>> {
        limits::charge(
            pending
                .iter()
                .map(|(names, _)| 200 * (1 + names.len() as u64))
                .sum(),
        )?;
        pending
            .iter_mut()
            .for_each(|(names, _)| names.retain(|name| !self.0.contains_key(name)));
        if let Some(position) = pending.iter().position(|(new, _)| new.len() <= 1) {
            let (mut new, clause) = pending.remove(position);
            require!(
                !new.is_empty(),
                "{} defines no new sequence: a sequence has one defining clause",
                brief(clause)
            );
            return Ok(vec![(new.pop_first().unwrap_or_default(), Some(clause))]);
        }
        limits::charge(200 * pending.len().pow(2) as u64)?;
        let is_shared =
            |name: &String| pending.iter().filter(|(new, _)| new.contains(name)).count() > 1;
        let member =
            |clause: &'a Equation| Some((subject(clause).filter(is_shared)?, Some(clause)));
        let group: Vec<_> = pending
            .iter()
            .filter_map(|(_, clause)| member(clause).filter(|_| !clause.is_series()))
            .collect();
        let (new, clause) = (
            Vec::from_iter(pending[0].0.clone()).join(", "),
            pending[0].1,
        );
        require!(
            group.len() > 1,
            "{} names more than one undefined sequence: {}",
            brief(clause),
            brief(new)
        );
        pending.retain(|(_, clause)| {
            !group
                .iter()
                .any(|member| member.1.is_some_and(|own| ptr::eq(own, *clause)))
        });
        Ok(group)
    }

    /// Adds the sequences. E(x) is the series of e(n) = a(n)/n!, so either of a and e defines the other.
    fn add(&mut self, group: &[Member], values: &mut BTreeMap<String, Values>) -> Result<()> {
        let member = |name| group.iter().find(|member| member.0 == name);
        if let Some((_, clause)) = member("e") {
            require!(
                !values.contains_key("e") && clause.is_some_and(Equation::is_series),
                "the name e is kept for a(n)/n!"
            );
            for (index, value) in values.remove("a").unwrap_or_default() {
                let value = number::div(&value, &number::factorial(&index.into(), false)?)?;
                values.entry("e".into()).or_default().insert(index, value);
            }
        }
        self.insert(group, values)?;
        let (partner, link) = match (member("a"), member("e")) {
            (Some(_), _) => ("e", "e(n) = a(n)/n!"),
            (_, Some(_)) => ("a", "a(n) = n!*e(n)"),
            _ => return Ok(()),
        };
        self.insert(
            &[(partner.into(), parse::given(link)?.first())],
            &mut BTreeMap::new(),
        )
    }

    fn insert(&mut self, group: &[Member], values: &mut BTreeMap<String, Values>) -> Result<()> {
        // Each is a list of its initial values at first, so that the others can see where it starts.
        for (name, _) in group {
            let initial = values.remove(name).unwrap_or_default();
            let start = initial.keys().next().copied().unwrap_or(0);
            let list = Sequence::new(Definition {
                start,
                clause: None,
                shape: Shape::Listed,
                initial,
            });
            require!(
                self.0.insert(name.clone(), list).is_none(),
                "{name} has more than one defining clause"
            );
        }
        for (name, clause) in group
            .iter()
            .filter_map(|(name, clause)| Some((name, (*clause)?)))
        {
            let initial = self.definition(name)?.initial.clone();
            *self.get(name)? = Sequence::new(if clause.is_series() {
                require!(
                    clause.from.is_none(),
                    "an equation between series takes no range"
                );
                let shape = self
                    .series_shape(name, clause)
                    .or_else(|fault| iterated(name, clause).ok_or(fault))?;
                Definition {
                    start: 0,
                    clause: Some(clause.clone()),
                    shape,
                    initial,
                }
            } else {
                self.sequence_definition(name, clause, initial, group.len() > 1)?
            });
        }
        let doubt = match (0..group.len()).try_for_each(|position| self.settle(group, position)) {
            Err(
                doubt @ Fault {
                    cause: Cause::Unsettled,
                    ..
                },
            ) => Some(doubt),
            settled => settled.map(|()| None)?,
        };
        for (name, _) in group {
            self.get(name)?.doubt = doubt.clone();
            self.definition(name)?
                .initial
                .keys()
                .try_for_each(|&index| self.term(name, index).map(drop))?;
        }
        Ok(())
    }

    fn series_shape(&mut self, name: &str, clause: &Equation) -> Result<Shape> {
        let (series, difference) = (Expr::series_of(name), clause.difference());
        let is_other_use =
            |node: &&Expr| node.sequence().as_deref() == Some(name) && **node != series;
        if let Some(node) = difference.nodes().into_iter().find(is_other_use) {
            fail!(
                "an equation for {series} may use {series} and its derivatives, but not {}",
                brief(node)
            );
        }
        let derivatives = collect::derivatives(&difference, name);
        if clause.left == series && !names(&clause.right).contains(name) {
            return Ok(Shape::Explicit(clause.right.clone()));
        }
        if derivatives.len() > 1 {
            return collect::linear(&difference, &derivatives)
                .map(|(slopes, rest)| Shape::Ode { slopes, rest });
        }
        widen(0, |width| {
            collect::powers(&mut Expansions(self, width), &difference, &series)
        })?;
        Ok(Shape::Root(difference))
    }

    fn sequence_definition(
        &mut self,
        name: &str,
        clause: &Equation,
        initial: Values,
        coupled: bool,
    ) -> Result<Definition> {
        let (difference, first) = (clause.difference(), initial.keys().next().copied());
        let (start, from, shape);
        if !coupled
            && clause.left == Expr::call(name, Expr::name("n"))
            && !names(&clause.right).contains(name)
        {
            from = clause
                .from
                .map_or_else(|| self.first_started(&clause.right, 0), Ok)?;
            (start, shape) = (
                first.unwrap_or(from).min(from),
                Shape::Formula(clause.right.clone()),
            );
        } else {
            let shifts = collect::shifts(&difference, name);
            let (Some(&lowest), Some((&shift, top))) =
                (shifts.keys().next(), shifts.last_key_value())
            else {
                fail!(
                    "{} does not define {name}: it has no term like {name}(n + 1) to solve for",
                    brief(clause)
                )
            };
            let (slope, rest) = collect::split(&difference, top)?;
            start = first
                .into_iter()
                .chain(clause.from.map(|from| (from + lowest).max(0)))
                .min()
                .unwrap_or(0);
            from = clause.from.map_or_else(
                || self.first_started(&difference, (start - lowest).max(start.min(0))),
                Ok,
            )?;
            let needed = from + lowest;
            require!(
                needed >= start,
                "the definition of {name} leaves {name}({needed}) free: give its value"
            );
            shape = Shape::Recurrence { shift, slope, rest };
        }
        Ok(Definition {
            start,
            clause: Some(Equation {
                from: Some(from),
                ..clause.clone()
            }),
            shape,
            initial,
        })
    }

    /// The first n, from `least` on, at which each term in `expr` with a growing index has started.
    pub fn first_started(&mut self, expr: &Expr, least: i64) -> Result<i64> {
        let mut first = least;
        for (name, index) in expr.nodes().iter().filter_map(|node| node.as_term()) {
            let Ok(start) = self.start(name) else {
                continue;
            };
            let grows = Region::default().exceeds(index, start)? && index.mentions("n");
            while grows && self.value(index, first).is_ok_and(|index| index < start) {
                first += 1;
            }
        }
        Ok(first)
    }

    /// Shows that every term exists and is forced: by the shape from some index on, and by evaluation below it.
    fn settle(&mut self, group: &[Member], position: usize) -> Result<()> {
        let name = &group[position].0;
        let definition = self.definition(name)?;
        let mut domain = Domain::new(self, definition.from());
        let end = match &definition.shape {
            Shape::Listed => {
                let gap = (definition.start..)
                    .zip(definition.initial.keys())
                    .find(|(index, listed)| index != *listed);
                let Some((gap, _)) = gap else {
                    fail!(Unsettled, "{name} is only a list of terms")
                };
                fail!("the list of terms leaves {name}({gap}) free: give its value")
            }
            Shape::Formula(formula) => domain.defined(formula)?,
            Shape::Recurrence { shift, slope, rest } => {
                // At one index, coupled sequences are taken in the order of their clauses.
                let bound = |(i, (other, _)): (usize, &Member)| {
                    (other.clone(), shift + i64::from(i < position))
                };
                domain.earlier = group.iter().enumerate().map(bound).collect();
                domain.defined(slope).and_then(|_| domain.defined(rest))?;
                let is_solvable = domain.nonzero(slope)?;
                require!(
                    is_solvable,
                    Unsettled,
                    "no rule shows that the recurrence for {name} can always be solved"
                );
                domain.region.from + shift
            }
            Shape::Ode { slopes, .. } => polynomial::past_roots(
                &widen(0, |width| indicial(&self.expand_slopes(slopes, width)?))?.1,
            )?
            .max(1),
            Shape::Explicit(_) | Shape::Root(_) => 1,
            Shape::Iterated(..) => {
                self.term(
                    name,
                    definition.initial.keys().last().map_or(0, |last| last + 1),
                )?;
                fail!(
                    Unsettled,
                    "no rule shows that the equation for {} has a solution",
                    Expr::series_of(name)
                )
            }
        };
        self.get(name)?.forced_from = end;
        (definition.start..end).try_for_each(|index| self.term(name, index).map(drop))
    }
}

/// The expression with the terms of one sequence in place of another's.
pub fn renamed(expr: &Expr, name: &str, other: &str) -> Expr {
    match expr.as_term() {
        Some((own, index)) if own == name => Expr::call(other, renamed(index, name, other)),
        _ => expr.map(&mut |child| renamed(child, name, other)),
    }
}

impl Context {
    pub(super) fn same_recurrence(
        &mut self,
        name: &str,
        other: &str,
        of: &str,
    ) -> Result<Equation> {
        let ((_, clause), (_, fact), definition) = (
            self.cite(name)?,
            self.cite(of)?,
            self.sequences.definition(name)?,
        );
        let Shape::Recurrence { shift, .. } = definition.shape else {
            fail!("expected {name} to be defined by a recurrence")
        };
        let is_same = fact.difference() == renamed(&clause.difference(), name, other);
        require!(
            is_same,
            "expected the recurrence of {name} with {other} in its place, found {}",
            brief(&fact)
        );
        let end = self
            .sequences
            .get(name)?
            .forced_from
            .max(fact.from.unwrap_or(0) + shift);
        let term = |name| Expr::call(name, Expr::name("n"));
        let same = Equation {
            left: term(name),
            right: term(other),
            from: Some(definition.start),
        };
        self.cite(other)?;
        self.require_holds(&same, end.max(definition.start + 1))
            .map(|()| same)
    }
}

/// A clause that gives the series, or one of its derivatives, in terms of the series.
fn iterated(name: &str, clause: &Equation) -> Option<Shape> {
    let (order, forms) = collect::derivatives(&clause.left, name).pop_last()?;
    forms
        .contains(&clause.left)
        .then(|| Shape::Iterated(order, clause.right.clone()))
}
