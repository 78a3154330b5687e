//! What the place of a letter says about it, in a formula that is still in the writer's own words.

use std::collections::BTreeSet;

use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::input::formula::grammar::{Clause, SERIES};
use crate::input::formula::{functions, tree};

/// The letters of a clause that stand where only an integer can, if `variable` is that of a series.
pub fn integers(clause: &Clause, variable: &str) -> BTreeSet<String> {
    let members = clause.members.iter();
    members
        .flat_map(|member| integers_in(member, variable))
        .collect()
}

fn integers_in(expr: &Expr, variable: &str) -> BTreeSet<String> {
    let mut found: BTreeSet<String> = expr
        .children()
        .into_iter()
        .flat_map(|child| integers_in(child, variable))
        .collect();
    if let Expr::Sum(range) | Expr::Product(range) = expr {
        found.remove(&range.variable);
    }
    let operands = integer_operands(expr, variable).into_iter();
    found.extend(operands.flat_map(tree::free_names).map(String::from));
    found
}

fn integer_operands<'a>(expr: &'a Expr, variable: &str) -> Vec<&'a Expr> {
    match expr {
        Expr::Sum(range) | Expr::Product(range) => vec![&range.low, &range.high],
        Expr::Pow(base, exponent) => {
            let takes_any_power = base.mentions(variable) && !base.is_name(variable);
            Vec::from_iter((!takes_any_power).then_some(&**exponent))
        }
        Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
            ("binomial" | "coefficient", [_, index]) | ("diff", [_, _, index]) => vec![index],
            (
                "factorial" | "double_factorial" | "floor" | "cospi" | "sinpi" | "fibonacci"
                | "lucas",
                [index],
            )
            | ("besseli" | "besselj", [index, _]) => vec![index],
            ("hypergeom", [Expr::List(upper), _, at]) if !at.mentions(variable) => ending(upper),
            _ if functions::is_function(name) => integer_arguments(name, arguments),
            (_, [index]) if !index.mentions(variable) => vec![index],
            (_, [row, column]) if !expr.mentions(variable) => vec![row, column],
            _ => vec![],
        },
        _ => vec![],
    }
}

/// The parameter like -m that ends a hypergeometric series, where none with n does.
fn ending(upper: &[Expr]) -> Vec<&Expr> {
    let is_negated = |parameter: &&Expr| matches!(parameter, Expr::Neg(_));
    let with_n = upper.iter().find(|parameter| parameter.mentions("n"));
    let first = upper.iter().find(is_negated);
    Vec::from_iter(first.filter(|_| with_n.is_none()))
}

/// The arguments that the definition of a function takes as integers.
fn integer_arguments<'a>(name: &str, arguments: &'a [Expr]) -> Vec<&'a Expr> {
    let Some(function) = functions::with_arity(name, arguments.len()) else {
        return vec![];
    };
    let Some(Ok(meaning)) = function.meaning.map(parse::expression) else {
        return arguments[..function.indices()].iter().collect();
    };
    let integers = integers_in(&meaning, "x");
    let named = tree::ARGUMENTS.into_iter().zip(arguments);
    named
        .filter(|(letter, _)| integers.contains(*letter))
        .map(|(_, argument)| argument)
        .collect()
}

/// Whether the clause does to x what can only be done to the variable of a series.
pub fn needs_series(clause: &Clause) -> bool {
    let is_of_series = |node: &Expr| {
        let Expr::Call(name, arguments) = node else {
            return false;
        };
        let is_written_out = functions::with_arity(name, arguments.len())
            .is_some_and(|function| function.meaning.or(function.rule).is_some());
        let takes_any_value =
            is_written_out || ["binomial", "gamma", "hypergeom"].contains(&name.as_str());
        name == SERIES || !takes_any_value && node.mentions("x")
    };
    let mut nodes = clause.members.iter().flat_map(Expr::nodes);
    nodes.any(is_of_series)
}

/// Whether the letter is in a function that takes no series, such as Gamma.
pub fn is_under_number_function(clause: &Clause, letter: &str) -> bool {
    let takes_no_series = |node: &&Expr| matches!(node, Expr::Call(name, _) if name == "gamma" || name == "qbinomial");
    let nodes = clause.members.iter().flat_map(Expr::nodes);
    nodes
        .filter(takes_no_series)
        .any(|node| node.mentions(letter))
}

/// Whether the clause gives one value, as `a(0) = t` and `y'(0) = t` do.
pub fn is_value(clause: &Clause) -> bool {
    let left = &clause.members[0];
    let is_own_call = |name: &String| name == "diff" || !functions::is_function(name);
    matches!(left, Expr::Call(name, _) if is_own_call(name)) && tree::free_names(left).is_empty()
}
