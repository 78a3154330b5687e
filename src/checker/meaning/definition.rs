//! The definition of one sequence, solved as far as its shape allows.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::tables::Table;

/// The values that a `given` states for one sequence, by index.
pub type Values = BTreeMap<i64, Scalar>;

#[derive(Clone, Debug)]
pub enum Shape {
    /// Finitely many terms, and no more.
    Listed,
    /// `a(n) = formula`.
    Formula(Expr),
    /// `slope*a(n + shift) + rest = 0`, where slope and rest name only earlier terms.
    Recurrence { shift: i64, slope: Expr, rest: Expr },
    /// `A(x) = formula`.
    Explicit(Expr),
    /// A polynomial in `A(x)` is zero.
    Root(Expr),
    /// The sum of `slope*diff(A(x), x, order)`, and a rest, is zero.
    Ode {
        slopes: Vec<(i64, Expr)>,
        rest: Expr,
    },
    /// The derivative of `A(x)` of this order is a formula that names `A` in any way.
    Iterated { order: i64, formula: Expr },
    /// No sequence: it has entries with two indices, and no terms.
    Table(Rc<Table>),
}

#[derive(Clone, Debug)]
pub struct Definition {
    /// The index of the first term.
    pub start: i64,
    /// The defining clause, which a list and a table lack.
    pub clause: Option<Rc<Equation>>,
    pub shape: Shape,
    pub initial: Values,
    /// Whether its terms may depend on a parameter.
    pub has_parameters: bool,
}

impl Definition {
    /// The first n at which the defining clause holds. For a series or a list, its start.
    pub fn from(&self) -> i64 {
        match (&self.shape, self.clause.as_ref()) {
            (Shape::Formula(_) | Shape::Recurrence { .. }, Some(clause)) => {
                Scope::start_of_terms(clause.from)
            }
            _ => self.start,
        }
    }

    /// The sequences and tables that its clauses name.
    pub fn sources(&self) -> BTreeSet<String> {
        match &self.shape {
            Shape::Table(table) => table
                .clauses
                .iter()
                .flat_map(|clause| clause.equation.sequences())
                .collect(),
            _ => self
                .clause
                .iter()
                .flat_map(|clause| clause.sequences())
                .collect(),
        }
    }

    /// Whether the defining clause is an equation between series.
    pub fn is_by_series(&self) -> bool {
        !matches!(
            self.shape,
            Shape::Listed | Shape::Formula(_) | Shape::Recurrence { .. } | Shape::Table(_)
        )
    }
}
