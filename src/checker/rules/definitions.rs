//! Definitions: every clause of a `given` serves the one sequence that the certificate declares it
//! for. The shape, the start and the order are the certificate's. Nothing is chosen here.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::certificate::{Declaration, DeclaredShape, Group};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::limits::nested;
use crate::checker::meaning::definition::{Definition, Shape, Values};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::tables::Table;
use crate::checker::meaning::value::{self, NoSequences};
use crate::checker::rules::{completeness, shapes, tables};

/// The clauses that no declaration has taken yet.
pub struct Clauses<'a> {
    /// By their number, counted from 1.
    pub defining: BTreeMap<usize, &'a Equation>,
    pub values: BTreeMap<String, Values>,
    /// The numbers of the defining clauses of each table.
    of_tables: BTreeMap<&'a str, Vec<usize>>,
}

impl<'a> Clauses<'a> {
    pub fn sort(clauses: &'a [Equation]) -> Result<Clauses<'a>> {
        let mut sorted = Clauses {
            defining: BTreeMap::new(),
            values: BTreeMap::new(),
            of_tables: BTreeMap::new(),
        };
        for (number, clause) in (1..).zip(clauses) {
            let Some((name, index)) = clause.as_value() else {
                sorted.defining.insert(number, clause);
                if let Some((table, _)) = clause.left.as_entry() {
                    sorted.of_tables.entry(table).or_default().push(number);
                }
                continue;
            };
            let place = std::fmt::from_fn(|f| f.write_str(&brief(clause)));
            let index = value::index(&NoSequences, index, &[]).within(&place)?;
            let value = value::value(&NoSequences, &clause.right, &[]).within(&place)?;
            let values = sorted.values.entry(name.to_string()).or_default();
            require!(
                scalar::are_equal(values.entry(index).or_insert(value.clone()), &value)?,
                Contradictory,
                "the definition of {name} is contradictory: {name}({index}) has two values"
            );
        }
        Ok(sorted)
    }

    fn take(&mut self, number: usize) -> Result<&'a Equation> {
        match self.defining.remove(&number) {
            Some(clause) if clause.on.is_empty() => Ok(clause),
            _ => fail!("expected clause {number} to be a defining clause that is not yet used"),
        }
    }

    /// The values of e are written as those of a, which are n! times as large.
    fn take_values(&mut self, declaration: &Declaration) -> Result<Values> {
        let own = self.values.remove(&declaration.name).unwrap_or_default();
        if declaration.name != "e" {
            return Ok(own);
        }
        require!(own.is_empty(), "the name e is kept for a(n)/n!");
        let mut scaled = Values::new();
        for (index, value) in self.values.remove("a").unwrap_or_default() {
            scaled.insert(index, value.div(&number::factorial(&index.into())?.into())?);
        }
        Ok(scaled)
    }

    fn take_table(&mut self, name: &str) -> Vec<&'a Equation> {
        let numbers = self.of_tables.remove(name).unwrap_or_default();
        let take = |number| self.defining.remove(number);
        numbers.iter().filter_map(take).collect()
    }

    fn require_all_taken(&self) -> Result<()> {
        if let Some(clause) = self.defining.values().next() {
            fail!("no definition is declared for {}", brief(clause));
        }
        if let Some(name) = self.values.keys().next() {
            fail!("no definition is declared for the values of {name}");
        }
        Ok(())
    }
}

/// Adds the sequences that the clauses define, in the declared groups and order.
pub fn define(sequences: &mut Sequences, clauses: &[Equation], groups: &[Group]) -> Result<()> {
    let mut clauses = Clauses::sort(clauses)?;
    for name in clauses.values.keys() {
        require!(!sequences.has(name), "{name} is already defined");
    }
    for group in groups {
        nested(|| add_group(sequences, &mut clauses, group))?;
    }
    clauses.require_all_taken()
}

fn add_group(sequences: &mut Sequences, clauses: &mut Clauses, group: &Group) -> Result<()> {
    require!(
        !group.is_empty(),
        "expected a definition, found an empty group"
    );
    let is_recurrence =
        |member: &Declaration| matches!(member.shape, DeclaredShape::Recurrence { .. });
    let can_be_together = group.len() == 1 || group.iter().all(is_recurrence);
    require!(can_be_together, "only recurrences can be coupled");

    let confirm = |declaration| nested(|| confirmed(sequences, clauses, declaration));
    let definitions = group.iter().map(confirm).collect::<Result<Vec<_>>>()?;
    // Coupled sequences pass a parameter on to each other.
    let has_parameters = definitions
        .iter()
        .any(|definition| definition.has_parameters);
    for (declaration, definition) in group.iter().zip(definitions) {
        sequences.insert(
            &declaration.name,
            Definition {
                has_parameters,
                ..definition
            },
        )?;
    }
    let names: Vec<&str> = group.iter().map(|member| member.name.as_str()).collect();
    for name in &names {
        for source in sequences.definition(name)?.sources() {
            require!(
                sequences.has(&source),
                "the sequence {source} is not defined before {name}"
            );
        }
    }
    completeness::settle(sequences, &names)
}

/// The definition that a declaration describes, if the clauses bear it out.
fn confirmed(
    sequences: &Sequences,
    clauses: &mut Clauses,
    declaration: &Declaration,
) -> Result<Definition> {
    let Declaration { name, shape, start } = declaration;
    let is_name = parse::expression(&format!("{name}(n)"))
        .is_ok_and(|term| term == Expr::term_of(name) && term.as_term().is_some());
    require!(is_name, "{} is not the name of a sequence", brief(name));
    let start = number::index(&(*start).into())?;

    let mut of_clause = |number, confirm: fn(&str, &Equation) -> Result<Shape>| {
        let clause = clauses.take(number)?;
        Result::Ok((confirm(name, clause)?, Some(Rc::new(clause.clone()))))
    };
    let (shape, clause) = match *shape {
        DeclaredShape::Formula { clause } => of_clause(clause, shapes::formula)?,
        DeclaredShape::Recurrence { clause } => of_clause(clause, shapes::recurrence)?,
        DeclaredShape::Series { clause } => of_clause(clause, shapes::series)?,
        DeclaredShape::Root { clause } => of_clause(clause, shapes::root)?,
        DeclaredShape::Ode { clause } => of_clause(clause, shapes::ode)?,
        DeclaredShape::Iteration { clause } => of_clause(clause, shapes::iteration)?,
        DeclaredShape::List => (Shape::Listed, None),
        DeclaredShape::Link => return linked(sequences, name, start),
        DeclaredShape::Table { ref on, ref by } => {
            let table = tables::table(name, &clauses.take_table(name), on, by)?;
            return of_table(sequences, table, start);
        }
    };
    let initial = clauses.take_values(declaration)?;
    let has_parameters = !initial.values().all(scalar::is_number)
        || clause.iter().any(|clause| {
            sequences.has_parameters(&clause.left) || sequences.has_parameters(&clause.right)
        });
    let definition = Definition {
        start,
        clause,
        shape,
        initial,
        has_parameters,
    };
    require_e_kept(sequences, name, &definition)?;
    require_start(name, &definition)?;
    Ok(definition)
}

fn of_table(sequences: &Sequences, table: Table, start: i64) -> Result<Definition> {
    require!(
        start == 0,
        "expected the start 0 for a table, found {start}"
    );
    let mut formulas = table.clauses.iter().map(|clause| &clause.equation.right);
    let name = table.name.clone();
    let definition = Definition {
        start,
        clause: None,
        has_parameters: formulas.any(|formula| sequences.has_parameters(formula)),
        shape: Shape::Table(Rc::new(table)),
        initial: Values::new(),
    };
    require_e_kept(sequences, &name, &definition)?;
    Ok(definition)
}

/// E(x) is the series of e(n) = a(n)/n!, so only one of a and e has a clause, and e only as E(x).
fn require_e_kept(sequences: &Sequences, name: &str, definition: &Definition) -> Result<()> {
    let is_kept = match name {
        "e" => definition.is_by_series() && !sequences.has("a"),
        "a" => !sequences.has("e"),
        _ => true,
    };
    require!(is_kept, "the name e is kept for a(n)/n!");
    Ok(())
}

/// The clause must say something of an existing term at each n of its range.
fn require_start(name: &str, definition: &Definition) -> Result<()> {
    let start = definition.start;
    let first_defined = match &definition.shape {
        Shape::Formula(_) => definition.from(),
        Shape::Recurrence { shift, .. } => definition.from() + shift,
        Shape::Listed => match definition.initial.keys().next() {
            Some(&first) => first,
            None => fail!("expected a value of {name}, found none"),
        },
        _ => {
            require!(
                start == 0,
                "expected the series of {name} to start at 0, found {start}"
            );
            return Ok(());
        }
    };
    require!(
        start <= first_defined,
        "expected {name} to start by {name}({first_defined}), found the start {start}"
    );
    Ok(())
}

/// The definition of e from a, or of a from e.
fn linked(sequences: &Sequences, name: &str, start: i64) -> Result<Definition> {
    let (other, formula) = match name {
        "e" => ("a", "a(n)/n!"),
        "a" => ("e", "n!*e(n)"),
        _ => fail!("expected a link between a and e, found one for {name}"),
    };
    let expected = sequences
        .start(other)
        .within(format_args!("the link of {name}"))?
        .max(0);
    require!(
        start == expected,
        "expected {name} to start at {expected}, found {start}"
    );
    let formula = parse::expression(formula)?;
    let clause = Equation::new(Expr::term_of(name), formula.clone()).starting_at(start);
    let (clause, shape) = (Some(Rc::new(clause)), Shape::Formula(formula));
    Ok(Definition {
        start,
        clause,
        shape,
        initial: Values::new(),
        has_parameters: sequences.definition(other)?.has_parameters,
    })
}
