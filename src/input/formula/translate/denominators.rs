//! Clears the denominators that hold the unknown series of an implicit definition.

use super::letters::Letters;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::limits;
use crate::input::formula::tree;

/// Clears each clause that has a series in a denominator which no other clause defines.
pub fn clear_implicit(given: &mut [Equation], letters: &Letters) {
    let rules: Vec<usize> = (0..given.len())
        .filter(|at| {
            given[*at]
                .difference()
                .nodes()
                .iter()
                .any(|node| matches!(node, Expr::Name(name) if !letters.free.contains(name)))
        })
        .collect();
    for &at in rules
        .iter()
        .filter(|at| given[**at].is_series())
        .take(100)
        .collect::<Vec<_>>()
    {
        let difference = given[at].difference();
        let is_series = |node: &&Expr| match node {
            Expr::Call(name, at) => {
                name.starts_with(char::is_uppercase) && *at == [Expr::name("x")]
            }
            _ => false,
        };
        let is_unknown = |series: &&Expr| {
            let name = tree::head(series).unwrap_or_default();
            let sequence = if name == "E" {
                "a".to_string()
            } else {
                name.to_ascii_lowercase()
            };
            let defines = |other: &Equation| {
                [name, &sequence].iter().any(|name| {
                    tree::uses(&other.left, name)
                        || other.left == Expr::constant(0) && tree::uses(&other.right, name)
                })
            };
            let is_explicit_for_another = is_series(&&given[at].left)
                && given[at].left != **series
                && !given[at].right.nodes().contains(&&given[at].left);
            !is_explicit_for_another
                && !rules
                    .iter()
                    .any(|other| *other != at && defines(&given[*other]))
        };
        let mut series: Vec<&Expr> = difference.nodes().into_iter().filter(is_series).collect();
        series.sort();
        series.dedup();
        if let Some(equation) = series
            .into_iter()
            .find(is_unknown)
            .and_then(|series| cleared(&given[at], series))
        {
            given[at] = equation;
        }
    }
}

/// The equation times its denominators that hold `series`, if it has any.
pub fn cleared(equation: &Equation, series: &Expr) -> Option<Equation> {
    let (left, right) = (
        fraction(&equation.left, series)?,
        fraction(&equation.right, series)?,
    );
    if left.1.is_empty() && right.1.is_empty() {
        return None;
    }
    let side = |above: Vec<Expr>, below: Vec<Expr>| {
        parse::expression(&Expr::product_of([above, below].concat()).to_string()).ok()
    };
    Some(Equation {
        left: side(left.0, right.1)?,
        right: side(right.0, left.1)?,
        from: equation.from,
        on: vec![],
    })
}

/// The factors of a numerator, and of a denominator that holds the series. `None` past the limit on
/// work.
fn fraction(expr: &Expr, series: &Expr) -> Option<(Vec<Expr>, Vec<Expr>)> {
    let whole = Some((tree::factors(expr).to_vec(), vec![]));
    let is_reciprocal = |node: &&Expr| match node {
        Expr::Inverse(inner) => inner.nodes().contains(&series),
        Expr::Pow(base, exponent) => {
            tree::small_integer(exponent).is_some_and(|power| power < 0)
                && base.nodes().contains(&series)
        }
        _ => false,
    };
    if !expr.nodes().iter().any(is_reciprocal) {
        return whole;
    }
    let (above, below) = match expr {
        Expr::Neg(inner) => fraction(inner, series)
            .map(|(above, below)| (vec![Expr::product_of(above).negated()], below))?,
        Expr::Inverse(inner) => fraction(inner, series).map(|(above, below)| (below, above))?,
        Expr::Mul(factors) => {
            let (above, below): (Vec<_>, Vec<_>) = factors
                .iter()
                .map(|factor| fraction(factor, series))
                .collect::<Option<_>>()?;
            (above.concat(), below.concat())
        }
        Expr::Pow(base, exponent) => {
            let Some(power) = tree::small_integer(exponent) else {
                return whole;
            };
            let raised = |factors: Vec<Expr>| {
                Vec::from_iter(
                    (!factors.is_empty())
                        .then(|| Expr::product_of(factors).power(Expr::constant(power.abs()))),
                )
            };
            let (above, below) = fraction(base, series)?;
            if power < 0 {
                (raised(below), raised(above))
            } else {
                (raised(above), raised(below))
            }
        }
        Expr::Add(terms) => {
            let terms: Vec<_> = terms
                .iter()
                .map(|term| fraction(term, series))
                .collect::<Option<_>>()?;
            let mut scaled = vec![];
            for (at, (above, _)) in terms.iter().enumerate() {
                let others = terms
                    .iter()
                    .enumerate()
                    .filter(|(other, _)| *other != at)
                    .flat_map(|(_, (_, below))| below);
                let term = Expr::product_of(above.iter().chain(others).cloned().collect());
                limits::charge(2_000 * term.nodes().len() as u64).ok()?;
                scaled.push(term);
            }
            (
                vec![Expr::Add(scaled)],
                terms.into_iter().flat_map(|(_, below)| below).collect(),
            )
        }
        _ => return whole,
    };
    Some((above, below))
}
