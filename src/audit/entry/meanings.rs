//! Other ways to write a claim, which the writer took for granted or which can be proved.

use std::collections::BTreeMap;

use super::backwards::falls;
use super::screen::rewritten;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::{enclosure, linear_form};
use crate::input::formula::tree;
use crate::write::linear::{Order, linear};

/// A claim, and what was done to it.
pub type Meaning = (Claim, Option<String>);

fn changed(claim: &Claim, note: &str, change: &mut dyn FnMut(&mut Expr)) -> Option<Meaning> {
    let other = rewritten(claim, change);
    (other != *claim).then(|| (other, Some(note.into())))
}

fn alternates(node: &Expr) -> bool {
    matches!(node, Expr::Pow(base, _) if **base == Expr::constant(-1))
}

/// In `binomial(n, n/2)*(1 + (-1)^n)/2` the binomial has no value where the factor beside it is
/// zero. With its argument rounded down it has one, and the product is what the writer meant.
pub fn halves_rounded(claim: &Claim) -> Option<Meaning> {
    let is_switch = |node: &&Expr| match node {
        Expr::Add(terms) if terms.len() == 2 => {
            terms.contains(&Expr::constant(1)) && node.nodes().into_iter().any(alternates)
        }
        _ => false,
    };
    let mut round = |node: &mut Expr| {
        let argument = match node {
            Expr::Call(name, arguments) if name != "floor" => arguments.last_mut(),
            Expr::Pow(_, exponent) => Some(&mut **exponent),
            _ => None,
        };
        let is_half = |argument: &&mut Expr| {
            linear_form(argument)
                .is_some_and(|linear| !linear.slopes.is_empty() && !linear.is_integer())
        };
        if let Some(argument) = argument.filter(is_half) {
            *argument = Expr::call("floor", argument.clone());
        }
    };
    let note = "halves are rounded down where a factor like 1 + (-1)^n is zero";
    changed(claim, note, &mut |side| {
        tree::each_mut(side, &mut |node| {
            if matches!(node, Expr::Mul(_)) && node.nodes().iter().any(is_switch) {
                tree::each_mut(node, &mut round);
            }
        });
    })
}

/// An exponent, a bound or an index like `(2*n - 1 + (-1)^n)/4` is `floor(n/2)`, which is seen to be
/// an integer.
pub fn parities_as_floors(claim: &Claim) -> Claim {
    let mut rewrite = |node: &mut Expr| {
        let integers = match node {
            Expr::Pow(_, exponent) => vec![&mut **exponent],
            Expr::Sum(range) | Expr::Product(range) => vec![&mut range.low, &mut range.high],
            Expr::Call(name, arguments) if name != "floor" => arguments.iter_mut().collect(),
            _ => vec![],
        };
        for integer in integers {
            if let Some(floor) = as_floor(integer) {
                *integer = floor;
            }
        }
    };
    rewritten(claim, &mut |side| tree::each_mut(side, &mut rewrite))
}

fn as_floor(expr: &Expr) -> Option<Expr> {
    const HALF: &str = "half";
    expr.nodes().into_iter().find(|node| alternates(node))?;
    let sign = parse::expression("(-1)^n").ok()?;
    let linear_sign = parse::expression(&format!("1 - 2*n + 4*{HALF}")).ok()?;
    let mut without = expr.clone();
    tree::each_mut(&mut without, &mut |node| {
        if *node == sign {
            *node = linear_sign.clone();
        }
    });
    let form = linear_form(&without).filter(|form| form.is_integer())?;
    let half = parse::expression("floor(n/2)").ok()?;
    tree::instance(&linear(&form, Order::PositiveFirst), &[(HALF, &half)]).ok()
}

/// `a(2^n)` and `a(b(n))` with the formula of each sequence that has one, since only a linear index
/// can be reasoned about. The formula also says what `a(-n)` is.
pub fn formulas_written_out(claim: &Claim, given: &[Equation]) -> Option<Meaning> {
    let is_beyond = |index: &Expr| falls(index) || enclosure(index).is_none();
    let terms = claim
        .sides()
        .into_iter()
        .flat_map(Expr::nodes)
        .filter_map(Expr::as_term);
    let beyond = Vec::from_iter(terms.filter(|(_, index)| is_beyond(index)));
    beyond.first()?;
    let formulas = formulas(given);
    let has_formula = |(name, index): &(&str, &Expr)| {
        let mut inner = index.sequences().into_iter();
        formulas.contains_key(name) || inner.any(|name| formulas.contains_key(name.as_str()))
    };
    beyond.iter().any(has_formula).then_some(())?;
    let write_out = |node: &mut Expr| {
        let written = node
            .as_term()
            .and_then(|(name, index)| tree::instance(formulas.get(name)?, &[("n", index)]).ok());
        if let Some(mut written) = written {
            tree::tidy(&mut written);
            *node = written;
        }
    };
    let mut rewrite = |node: &mut Expr| {
        if node.as_term().is_none() {
            return;
        }
        for index in tree::children_mut(node) {
            tree::each_mut(index, &mut |inner| write_out(inner));
            tree::tidy(index);
        }
        if node.as_term().is_some_and(|(_, index)| is_beyond(index)) {
            write_out(node);
        }
    };
    let note = "a term whose index is not linear, or is negative, was taken from its formula";
    changed(claim, note, &mut |side| {
        tree::each_mut(side, &mut rewrite);
        // A formula may bind the variable of a sum round it. If that is too deep, so is the claim.
        _ = tree::rebind(side, &mut Vec::from_iter(side.free_names()));
    })
}

/// The sequences that have one clause, which is a formula.
fn formulas(given: &[Equation]) -> BTreeMap<&str, &Expr> {
    let formula = |clause: &'_ Equation| {
        let (name, index) = clause.left.as_term()?;
        let is_own = |other: &&Equation| other.left.sequences().contains(name);
        let is_alone = given.iter().filter(is_own).count() == 1;
        (index.is_name("n") && is_alone && !clause.right.sequences().contains(name)).then_some(())
    };
    let clauses = given.iter().filter(|clause| formula(clause).is_some());
    clauses
        .filter_map(|clause| Some((tree::head(&clause.left)?, &clause.right)))
        .collect()
}
