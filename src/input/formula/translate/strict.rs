//! The last test of a translation: nothing of the loose language may be left.

use super::letters::Letters;
use super::{Mistake, mistake};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::input::formula::grammar::INFINITY;
use crate::input::formula::tree;

/// Refuses whatever is left that the strict language does not have.
pub fn require_strict(expr: &Expr, letters: &Letters) -> Result<(), Mistake> {
    if let Some(name) = tree::free_names(expr)
        .into_iter()
        .find(|name| !["n", "x"].contains(name) && !letters.has(name))
    {
        return match name {
            "Pi" | "pi" => mistake(
                name,
                "pi is not algebraic, and can only stand in an angle, as in cos(n*pi/3)",
            ),
            "e" => mistake(name, "`e` is not algebraic, and all arithmetic is exact"),
            INFINITY => mistake(name, "infinite sums and products are not supported"),
            _ => mistake(name, format!("unknown name `{}`", brief(name))),
        };
    }
    for node in expr.nodes() {
        let takes_lists = tree::head(node) == Some("hypergeom");
        if matches!(node, Expr::Call(name, _) if name == "gamma") {
            return mistake(
                "gamma",
                "Gamma is only supported at integers, and in quotients that are rational",
            );
        } else if !takes_lists
            && node
                .children()
                .iter()
                .any(|child| matches!(child, Expr::List(_)))
        {
            return mistake(
                tree::head(node).unwrap_or_default(),
                "only hypergeom takes a list",
            );
        }
    }
    Ok(())
}
