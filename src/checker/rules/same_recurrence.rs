//! Two sequences are equal if they start alike and the defining recurrence of one holds for both.

use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::truth::Test;
use crate::checker::rules::context::Context;

/// `of` cites the recurrence that defines `name`, with `other` in its place.
pub fn same_recurrence(context: &Context, name: &str, other: &str, of: &str) -> Result<Equation> {
    let sequences = &context.sequences;
    let forced_from = sequences.require_complete(name)?;
    let definition = sequences.definition(name)?;
    let (Shape::Recurrence { shift, .. }, Some(clause)) = (&definition.shape, &definition.clause)
    else {
        fail!("expected {name} to be defined by a recurrence")
    };

    let fact = context.cite_equation(of)?;
    let is_same = fact.difference() == clause.difference().renamed(name, other);
    let (true, Scope::From(fact_from)) = (is_same, fact.scope()) else {
        fail!(
            "expected the recurrence of {name} with {} in its place, found {}",
            brief(other),
            brief(&fact)
        )
    };
    sequences.require_complete(other)?;

    let same =
        Equation::new(Expr::term_of(name), Expr::term_of(other)).starting_at(definition.start);
    // One term at least is compared, which shows that the other sequence has started.
    let end = forced_from.max(fact_from + shift).max(definition.start + 1);
    Test::of_equation(sequences, &same).require_below(end)?;
    Ok(same)
}
