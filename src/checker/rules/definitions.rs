//! Definitions: the clauses of a `given` must define each sequence in exactly one way.

use std::collections::{BTreeMap, BTreeSet};

use malachite::Rational;

use super::Context;
use crate::checker::domain::Domain;
use crate::checker::evaluate::{constant, widen};
use crate::checker::expr::{Equation, Expr};
use crate::checker::fault::{Cause, Fault, Result, brief, fail, require};
use crate::checker::linear::Region;
use crate::checker::sequences::{Definition, Sequence, Sequences, Shape, indicial};
use crate::checker::{collect, limits, number, parse, polynomial};

type Values = BTreeMap<i64, Rational>;

/// The sequences that an expression names.
pub fn names(expr: &Expr) -> BTreeSet<String> {
    expr.nodes().iter().filter_map(|node| node.sequence()).collect()
}

impl Sequences {
    pub fn new(given: &[Equation]) -> Result<Sequences> {
        let mut sequences = Sequences::default();
        sequences.define(given).map(|()| sequences)
    }

    /// Adds the sequences that the clauses define. A clause defines the one sequence in it that is still new.
    pub fn define(&mut self, clauses: &[Equation]) -> Result<()> {
        let (mut values, mut pending) = (BTreeMap::<String, Values>::new(), vec![]);
        for clause in clauses {
            match clause.left.as_term().filter(|(_, index)| !index.mentions("n") && clause.from.is_none()) {
                Some((name, index)) => {
                    require!(!self.0.contains_key(name), "{name} is already defined");
                    let read = |expr| constant(expr).map_err(|fault| fault.within(brief(clause)));
                    let (index, value) = (number::index(&read(index)?)?, read(&clause.right)?);
                    let agrees =
                        *values.entry(name.to_string()).or_default().entry(index).or_insert(value.clone()) == value;
                    require!(agrees, "the definition of {name} is contradictory: {name}({index}) has two values");
                }
                None => pending.push((names(&clause.difference()), clause)),
            }
        }
        while !pending.is_empty() {
            limits::charge(pending.iter().map(|(names, _)| 200 * (1 + names.len() as u64)).sum())?;
            let new = |names: &BTreeSet<String>| {
                names.iter().filter(|name| !self.0.contains_key(*name)).cloned().collect::<Vec<_>>()
            };
            let (names, clause) =
                pending.remove(pending.iter().position(|(names, _)| new(names).len() == 1).unwrap_or(0));
            match new(&names).as_slice() {
                [name] => self.add(name, Some(clause), &mut values)?,
                [] => fail!("{} defines no new sequence: a sequence has one defining clause", brief(clause)),
                several => {
                    fail!("{} names more than one undefined sequence: {}", brief(clause), brief(several.join(", ")))
                }
            }
        }
        while let Some(name) = values.keys().next().cloned() {
            self.add(&name, None, &mut values)?;
        }
        Ok(())
    }

    /// Adds one sequence. E(x) is the series of e(n) = a(n)/n!, so either of a and e defines the other.
    fn add(&mut self, name: &str, clause: Option<&Equation>, values: &mut BTreeMap<String, Values>) -> Result<()> {
        let mut initial = values.remove(name).unwrap_or_default();
        if name == "e" {
            require!(initial.is_empty() && clause.is_some_and(Equation::is_series), "the name e is kept for a(n)/n!");
            for (index, value) in values.remove("a").unwrap_or_default() {
                initial.insert(index, number::div(&value, &number::factorial(&index.into(), false)?)?);
            }
        }
        self.insert(name, clause, initial)?;
        let (partner, link) = match name {
            "a" => ("e", "e(n) = a(n)/n!"),
            "e" => ("a", "a(n) = n!*e(n)"),
            _ => return Ok(()),
        };
        self.insert(partner, parse::given(link)?.first(), Values::new())
    }

    fn insert(&mut self, name: &str, clause: Option<&Equation>, initial: Values) -> Result<()> {
        let start = initial.keys().next().copied();
        let definition = match clause {
            None => Definition { start: start.unwrap_or(0), clause: None, shape: Shape::Listed, initial },
            Some(clause) if clause.is_series() => {
                require!(clause.from.is_none(), "an equation between series takes no range");
                Definition { start: 0, clause: Some(clause.clone()), shape: series_shape(name, clause)?, initial }
            }
            Some(clause) => self.sequence_definition(name, clause, initial)?,
        };
        self.0.insert(name.to_string(), Sequence::new(definition));
        match self.settle(name) {
            Err(doubt @ Fault { cause: Cause::Unsettled, .. }) => self.get(name)?.doubt = Some(doubt),
            settled => settled?,
        }
        self.definition(name)?.initial.keys().try_for_each(|&index| self.term(name, index).map(drop))
    }

    fn sequence_definition(&mut self, name: &str, clause: &Equation, initial: Values) -> Result<Definition> {
        let (difference, first) = (clause.difference(), initial.keys().next().copied());
        let (start, from, shape);
        if clause.left == Expr::call(name, Expr::name("n")) && !names(&clause.right).contains(name) {
            from = clause.from.map_or_else(|| self.first_started(&clause.right, 0), Ok)?;
            (start, shape) = (first.unwrap_or(from).min(from), Shape::Formula(clause.right.clone()));
        } else {
            let shifts = collect::shifts(&difference, name);
            let (Some(&lowest), Some((&shift, top))) = (shifts.keys().next(), shifts.last_key_value()) else {
                fail!("{} does not define {name}: it has no term like {name}(n + 1) to solve for", brief(clause))
            };
            let (slope, rest) = collect::split(&difference, top)?;
            start = first.into_iter().chain(clause.from.map(|from| (from + lowest).max(0))).min().unwrap_or(0);
            from =
                clause.from.map_or_else(|| self.first_started(&difference, (start - lowest).max(start.min(0))), Ok)?;
            let needed = from + lowest;
            require!(needed >= start, "the definition of {name} leaves {name}({needed}) free: give its value");
            shape = Shape::Recurrence { shift, slope, rest };
        }
        Ok(Definition { start, clause: Some(Equation { from: Some(from), ..clause.clone() }), shape, initial })
    }

    /// The first n, from `least` on, at which each term in `expr` with a growing index has started.
    pub fn first_started(&mut self, expr: &Expr, least: i64) -> Result<i64> {
        let mut first = least;
        for (name, index) in expr.nodes().iter().filter_map(|node| node.as_term()) {
            let Ok(start) = self.start(name) else { continue };
            let grows = Region::default().exceeds(index, start)? && index.mentions("n");
            while grows && self.value(index, first).is_ok_and(|index| index < start) {
                first += 1;
            }
        }
        Ok(first)
    }

    /// Shows that every term exists and is forced: by the shape from some index on, and by evaluation below it.
    fn settle(&mut self, name: &str) -> Result<()> {
        let definition = self.definition(name)?;
        let mut domain = Domain::new(self, definition.from());
        let end = match &definition.shape {
            Shape::Listed => {
                let gap = (definition.start..).zip(definition.initial.keys()).find(|(index, listed)| index != *listed);
                let Some((gap, _)) = gap else { fail!(Unsettled, "{name} is only a list of terms") };
                fail!("the list of terms leaves {name}({gap}) free: give its value")
            }
            Shape::Formula(formula) => domain.defined(formula)?,
            Shape::Recurrence { shift, slope, rest } => {
                domain.earlier = Some((name.to_string(), *shift));
                domain.defined(slope).and_then(|_| domain.defined(rest))?;
                let is_solvable = domain.nonzero(slope)?;
                require!(is_solvable, Unsettled, "no rule shows that the recurrence for {name} can always be solved");
                domain.region.from + shift
            }
            Shape::Ode { slopes, .. } => {
                polynomial::past_roots(&widen(0, |width| indicial(&self.expand_slopes(slopes, width)?))?.1)?.max(1)
            }
            Shape::Explicit(_) | Shape::Root(_) => 1,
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
    pub(super) fn same_recurrence(&mut self, name: &str, other: &str, of: &str) -> Result<Equation> {
        let ((_, clause), (_, fact), definition) = (self.cite(name)?, self.cite(of)?, self.sequences.definition(name)?);
        let Shape::Recurrence { shift, .. } = definition.shape else {
            fail!("expected {name} to be defined by a recurrence")
        };
        let is_same = fact.difference() == renamed(&clause.difference(), name, other);
        require!(is_same, "expected the recurrence of {name} with {other} in its place, found {}", brief(&fact));
        let end = self.sequences.get(name)?.forced_from.max(fact.from.unwrap_or(0) + shift);
        let term = |name| Expr::call(name, Expr::name("n"));
        let same = Equation { left: term(name), right: term(other), from: Some(definition.start) };
        self.cite(other)?;
        self.require_holds(&same, end.max(definition.start + 1)).map(|()| same)
    }
}

fn series_shape(name: &str, clause: &Equation) -> Result<Shape> {
    let (series, difference) = (Expr::series_of(name), clause.difference());
    let other_use =
        difference.nodes().into_iter().find(|node| node.sequence().as_deref() == Some(name) && **node != series);
    if let Some(node) = other_use {
        fail!("an equation for {series} may use {series} and its derivatives, but not {}", brief(node));
    }
    let derivatives = collect::derivatives(&difference, name);
    Ok(if clause.left == series && !names(&clause.right).contains(name) {
        Shape::Explicit(clause.right.clone())
    } else if derivatives.len() == 1 {
        Shape::Root(difference)
    } else {
        let (slopes, rest) = collect::linear(&difference, &derivatives)?;
        Shape::Ode { slopes, rest }
    })
}
