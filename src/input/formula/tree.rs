//! Operations on trees that may not yet obey the rules of the strict language.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Abs;

use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Comparison, Inequality};
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::write::linear::{Order, linear};

/// The work charged for copying a node, which keeps nested abbreviations from filling the memory.
const COPY_COST: u64 = 6_000;

/// What the arguments of a template are called.
pub const ARGUMENTS: [&str; 4] = ["p", "q", "r", "s"];

pub fn factors(expr: &Expr) -> &[Expr] {
    if let Expr::Mul(factors) = expr {
        factors
    } else {
        std::slice::from_ref(expr)
    }
}

/// The name of a variable, or of what a call calls.
pub fn head(expr: &Expr) -> Option<&str> {
    if let Expr::Name(name) | Expr::Call(name, _) = expr {
        Some(name)
    } else {
        None
    }
}

/// Whether the name occurs, bare or called.
pub fn uses(expr: &Expr, name: &str) -> bool {
    expr.nodes().iter().any(|node| head(node) == Some(name))
}

/// The variables that occur free, each once, in order of appearance.
pub fn free_names(expr: &Expr) -> Vec<&str> {
    fn collect<'a>(expr: &'a Expr, bound: &mut Vec<&'a str>, free: &mut Vec<&'a str>) {
        match expr {
            // A formula with more variables than this is refused for the first of them.
            Expr::Name(name)
                if !bound.contains(&&**name) && !free.contains(&&**name) && free.len() < 64 =>
            {
                free.push(name)
            }
            Expr::Sum(range) | Expr::Product(range) => {
                collect(&range.low, bound, free);
                collect(&range.high, bound, free);
                bound.push(&range.variable);
                collect(&range.body, bound, free);
                bound.pop();
            }
            _ => expr
                .children()
                .into_iter()
                .for_each(|child| collect(child, bound, free)),
        }
    }
    let mut free = vec![];
    collect(expr, &mut vec![], &mut free);
    free
}

pub fn children_mut(expr: &mut Expr) -> Vec<&mut Expr> {
    match expr {
        Expr::Number(_) | Expr::Name(_) | Expr::Parameter(_) => vec![],
        Expr::Neg(inner) | Expr::Inverse(inner) => vec![inner],
        Expr::Add(parts) | Expr::Mul(parts) | Expr::List(parts) | Expr::Call(_, parts) => {
            parts.iter_mut().collect()
        }
        Expr::Pow(base, exponent) => vec![base, exponent],
        Expr::Sum(range) | Expr::Product(range) => {
            vec![&mut range.low, &mut range.high, &mut range.body]
        }
    }
}

/// Visits every node, children first.
pub fn each_mut(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    children_mut(expr)
        .into_iter()
        .for_each(|child| each_mut(child, visit));
    visit(expr);
}

/// Renames a sequence, series or variable wherever it occurs.
pub fn rename(expr: &mut Expr, old: &str, new: &str) {
    each_mut(expr, &mut |node| match node {
        Expr::Name(name) | Expr::Call(name, _) if name == old => *name = new.to_string(),
        _ => {}
    });
}

/// A name for the variable of a sum that none of these expressions uses.
pub fn fresh_variable(near: &[&Expr], also_taken: &[String]) -> String {
    let mut taken: Vec<&str> = also_taken.iter().map(String::as_str).collect();
    for node in near.iter().flat_map(|expr| expr.nodes()) {
        if let Expr::Sum(range) | Expr::Product(range) = node {
            taken.push(&range.variable);
        }
        taken.extend(head(node));
    }
    let mut names = ["k", "j", "i", "m"]
        .map(String::from)
        .into_iter()
        .chain((1..).map(|index| format!("k{index}")));
    names
        .find(|name| !taken.contains(&name.as_str()))
        .unwrap_or_default()
}

/// Replaces free variables all at once, renaming the variable of any sum that would capture one in
/// a value.
pub fn substitute(expr: &mut Expr, values: &[(&str, &Expr)]) -> Result<()> {
    limits::nested(|| match expr {
        Expr::Name(name) => {
            if let Some((_, value)) = values.iter().find(|(variable, _)| variable == name) {
                limits::charge(COPY_COST * (value.nodes().len() as u64 - 1))?;
                *expr = (*value).clone();
            }
            Ok(())
        }
        Expr::Sum(range) | Expr::Product(range) => {
            substitute(&mut range.low, values)?;
            substitute(&mut range.high, values)?;
            let inner: Vec<_> = values
                .iter()
                .copied()
                .filter(|(variable, _)| *variable != range.variable)
                .collect();
            if inner
                .iter()
                .any(|(_, value)| value.mentions(&range.variable))
            {
                let near: Vec<&Expr> = inner
                    .iter()
                    .map(|(_, value)| *value)
                    .chain([&range.body])
                    .collect();
                let variables: Vec<String> = inner
                    .iter()
                    .map(|(variable, _)| variable.to_string())
                    .collect();
                let fresh = fresh_variable(&near, &variables);
                substitute(&mut range.body, &[(&range.variable, &Expr::name(&fresh))])?;
                range.variable = fresh;
            }
            substitute(&mut range.body, &inner)
        }
        _ => children_mut(expr)
            .into_iter()
            .try_for_each(|child| substitute(child, values)),
    })
}

/// A copy of `body` with its parameters replaced.
pub fn instance(body: &Expr, values: &[(&str, &Expr)]) -> Result<Expr> {
    limits::charge(COPY_COST * body.nodes().len() as u64)?;
    let mut copy = body.clone();
    substitute(&mut copy, values)?;
    Ok(copy)
}

/// Strict text in p, q, r and s, at these arguments.
pub fn template(text: &str, arguments: &[&Expr]) -> Result<Expr> {
    let values: Vec<_> = ARGUMENTS
        .into_iter()
        .zip(arguments.iter().copied())
        .collect();
    let mut expr = instance(&parse::expression(text)?, &values)?;
    tidy(&mut expr);
    Ok(expr)
}

/// Writes `2*(n + 1) - 1` as `2*n + 1`, wherever the coefficients are integers.
pub fn tidy(expr: &mut Expr) {
    match linear_form(expr).filter(|_| !matches!(expr, Expr::Inverse(_))) {
        Some(form) if form.is_integer() || form.slopes.is_empty() => {
            *expr = linear(&form, Order::PositiveFirst)
        }
        _ => children_mut(expr).into_iter().for_each(tidy),
    }
    if let Expr::Mul(parts) = expr {
        *parts = parts.iter().flat_map(factors).cloned().collect();
    }
}

/// Renames the variables of sums that the strict language would refuse: n, x, and one that is bound
/// already.
pub fn rebind(expr: &mut Expr, bound: &mut Vec<String>) -> Result<()> {
    let (Expr::Sum(range) | Expr::Product(range)) = expr else {
        return children_mut(expr)
            .into_iter()
            .try_for_each(|child| rebind(child, bound));
    };
    let variable = range.variable.as_str();
    let is_allowed =
        variable.starts_with(|c: char| c.is_ascii_lowercase()) && !["n", "x"].contains(&variable);
    if !is_allowed
        || bound.contains(&range.variable)
        || range.low.mentions(variable)
        || range.high.mentions(variable)
    {
        let fresh = fresh_variable(&[&range.low, &range.high, &range.body], bound);
        substitute(&mut range.body, &[(&range.variable, &Expr::name(&fresh))])?;
        range.variable = fresh;
    }
    bound.push(range.variable.clone());
    [&mut range.low, &mut range.high, &mut range.body]
        .into_iter()
        .try_for_each(|part| rebind(part, bound))?;
    bound.pop();
    Ok(())
}

pub fn at_least(variable: &str, from: i64) -> Inequality {
    Inequality {
        left: Expr::name(variable),
        comparison: Comparison::AtLeast,
        right: Expr::constant(from),
    }
}

/// The value of an expression with no variables.
pub fn constant(expr: &Expr) -> Option<Rational> {
    linear_form(expr)
        .filter(|linear| linear.slopes.is_empty() && linear.parameters.is_empty())
        .map(|linear| linear.constant)
}

pub fn small_integer(expr: &Expr) -> Option<i64> {
    i32::try_from(&constant(expr)?).ok().map(i64::from)
}

/// A number times a term, with its sign in front and with no factor 1.
pub fn multiple(number: &Rational, term: Expr) -> Expr {
    let size = Expr::constant(number.abs());
    let product = if size == Expr::constant(1) {
        term
    } else {
        size.times(term)
    };
    if *number < 0 {
        product.negated()
    } else {
        product
    }
}
