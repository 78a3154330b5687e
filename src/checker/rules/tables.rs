//! The definition of a table, and its completeness.

use crate::checker::arithmetic::elimination::{self, Least};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::angle::PI;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::tables::{Clause, Table};

/// The table that the clauses define, if they share out the region `on`.
pub fn table(name: &str, equations: &[&Equation], on: &str, by: &str) -> Result<Table> {
    let letters = letters(name, equations)?;
    let plane = Polyhedron {
        variables: letters.iter().cloned().collect(),
        constraints: vec![],
    };
    let domain = plane.within(&parse::inequalities(on)?)?;
    let mut clauses: Vec<Clause> = vec![];
    for &equation in equations {
        let region = plane.within(&equation.on)?;
        require!(
            region.lies_in(&domain)?,
            "expected {} to lie within the table's range",
            brief(equation)
        );
        for earlier in &clauses {
            let shared = region.with(earlier.region.constraints.iter().cloned());
            require!(
                shared.is_empty()?,
                "expected clauses that do not overlap, found {} and {}",
                brief(&earlier.equation),
                brief(equation)
            );
        }
        let equation = equation.clone();
        clauses.push(Clause { equation, region });
    }
    let regions = Vec::from_iter(clauses.iter().map(|clause| clause.region.clone()));
    require!(
        domain.uncovered(&regions)?.is_none(),
        "expected clauses that cover the range of {name}"
    );
    let Some(measure) = linear_form(&parse::expression(by)?) else {
        fail!("expected a linear form, found {}", brief(by))
    };
    let is_in_letters = measure.slopes.keys().all(|name| letters.contains(name));
    require!(
        measure.is_integer() && is_in_letters,
        "expected an integer form in the indices of {name}, found {}",
        brief(by)
    );
    Ok(Table {
        name: name.to_string(),
        letters,
        domain,
        clauses,
        measure,
        entries: Default::default(),
    })
}

/// The two letters of the left side, which all the clauses share.
fn letters(name: &str, equations: &[&Equation]) -> Result<[String; 2]> {
    let Some(first) = equations.first() else {
        fail!("expected a clause for the table {name}, found none")
    };
    let letters = match first.left.as_entry() {
        Some((_, [Expr::Name(row), Expr::Name(column)])) if row != column => [row, column],
        _ => fail!(
            "expected two letters for the indices, found {}",
            brief(&first.left)
        ),
    };
    for letter in letters {
        let is_reserved = letter == "x" || letter == PI;
        require!(!is_reserved, "{letter} cannot be an index of a table");
    }
    for equation in equations {
        require!(
            equation.left == first.left,
            "expected {} on the left of each clause, found {}",
            brief(&first.left),
            brief(&equation.left)
        );
    }
    Ok(letters.map(String::clone))
}

/// The theorem of tables: every entry follows from entries of smaller measure.
pub fn require_complete(sequences: &Sequences, table: &Table) -> Result<()> {
    let least = elimination::least(&table.measure, &table.domain.constraints)?;
    require!(
        !matches!(least, Least::Unknown),
        Unsettled,
        "no rule shows that {} is bounded below on the table {}",
        table.measure.written(),
        table.name
    );
    for Clause { equation, region } in &table.clauses {
        let domain = Domain::on(sequences, region).filling(table);
        domain.defined_from(&equation.right)?;
    }
    Ok(())
}
