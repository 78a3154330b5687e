//! Confirms that a clause has the shape that a certificate declares for it.

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::collect;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::occurrences::{self, Combination, Split};

/// `a(n) = f(n)`, where f does not name a.
pub fn formula(name: &str, clause: &Equation) -> Result<Shape> {
    require_terms(clause)?;
    require_solved(name, clause, &Expr::term_of(name))?;
    Ok(Shape::Formula(clause.right.clone()))
}

/// An equation that is linear in its highest term `a(n + shift)`.
pub fn recurrence(name: &str, clause: &Equation) -> Result<Shape> {
    require_terms(clause)?;
    let difference = clause.difference();
    let Some((shift, highest)) = occurrences::shifts(&difference, name)?.pop_last() else {
        fail!(
            "{} does not define {name}: it has no term like {name}(n + 1) to solve for",
            brief(clause)
        )
    };
    let Split { slope, rest } = occurrences::split(&difference, &highest)?;
    Ok(Shape::Recurrence { shift, slope, rest })
}

/// `A(x) = F(x)`, where F does not name A.
pub fn series(name: &str, clause: &Equation) -> Result<Shape> {
    require_series(clause)?;
    require_solved(name, clause, &Expr::series_of(name))?;
    Ok(Shape::Explicit(clause.right.clone()))
}

/// A polynomial in `A(x)`, whose coefficients do not name A.
pub fn root(name: &str, clause: &Equation) -> Result<Shape> {
    require_series(clause)?;
    let difference = clause.difference();
    require_only_at_x(name, &difference)?;
    collect::require_polynomial(&difference, &Expr::series_of(name))?;
    Ok(Shape::Root(difference))
}

/// An equation that is linear in `A(x)` and its derivatives, and names A in no other way.
pub fn ode(name: &str, clause: &Equation) -> Result<Shape> {
    require_series(clause)?;
    let difference = clause.difference();
    require_only_at_x(name, &difference)?;
    let derivatives = occurrences::derivatives(&difference, name)?;
    let Combination { slopes, rest } = occurrences::combination(&difference, &derivatives)?;
    Ok(Shape::Ode { slopes, rest })
}

/// `A(x)` or one of its derivatives, alone on the left.
pub fn iteration(name: &str, clause: &Equation) -> Result<Shape> {
    require_series(clause)?;
    match occurrences::derivatives(&clause.left, name)?.pop_last() {
        Some((order, spellings)) if spellings.contains(&clause.left) => Ok(Shape::Iterated {
            order,
            formula: clause.right.clone(),
        }),
        _ => fail!(
            "expected {} or one of its derivatives on the left, found {}",
            Expr::series_of(name),
            brief(&clause.left)
        ),
    }
}

fn require_terms(clause: &Equation) -> Result<()> {
    require!(
        !clause.is_series(),
        "expected an equation between terms, found {}",
        brief(clause)
    );
    Ok(())
}

fn require_series(clause: &Equation) -> Result<()> {
    require!(
        clause.is_series(),
        "expected an equation between series, found {}",
        brief(clause)
    );
    require!(
        clause.from.is_none(),
        "an equation between series takes no range"
    );
    Ok(())
}

fn require_solved(name: &str, clause: &Equation, left: &Expr) -> Result<()> {
    require!(
        clause.left == *left,
        "expected {left} on the left, found {}",
        brief(&clause.left)
    );
    let names_itself = clause.right.sequences().contains(name);
    require!(
        !names_itself,
        "expected a right side without {name}, found {}",
        brief(&clause.right)
    );
    Ok(())
}

fn require_only_at_x(name: &str, expr: &Expr) -> Result<()> {
    let series = Expr::series_of(name);
    let is_other_use = |node: &&Expr| node.sequence().as_deref() == Some(name) && **node != series;
    match expr.nodes().into_iter().find(is_other_use) {
        Some(node) => fail!(
            "an equation for {series} may use {series} and its derivatives, but not {}",
            brief(node)
        ),
        None => Ok(()),
    }
}
