//! Writes statements in the strict language. What was parsed prints as text that parses to it.

use std::collections::BTreeSet;
use std::fmt::{Display, Formatter, Result};

use malachite::base::num::logic::traits::SignificantBits;

use crate::checker::cost;
use crate::checker::language::angle;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::statement::{Claim, Comparison, Equation, Inequality};
use crate::checker::limits::spend;

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    Factorial,
    Primary,
}

fn level(expr: &Expr) -> Level {
    match expr {
        Expr::Add(_) | Expr::Neg(_) => Level::Sum,
        Expr::Mul(_) | Expr::Inverse(_) => Level::Product,
        Expr::Pow(..) => Level::Power,
        Expr::Call(name, _) if name.ends_with("factorial") => Level::Factorial,
        _ => Level::Primary,
    }
}

/// An expression, in brackets if it binds less tightly than its place needs.
struct Operand<'a>(&'a Expr, Level);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let Operand(expr, needed) = *self;
        if level(expr) < needed {
            write!(f, "({expr})")
        } else {
            expr.fmt(f)
        }
    }
}

pub fn joined(items: &[impl Display], separator: &str) -> String {
    separated(items, separator).to_string()
}

/// Writes one item at a time, so that a message can stop after the first few.
fn separated(items: &[impl Display], separator: &str) -> impl Display {
    std::fmt::from_fn(move |f| {
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                f.write_str(separator)?;
            }
            item.fmt(f)?;
        }
        Ok(())
    })
}

fn write_terms(f: &mut Formatter, terms: &[Expr]) -> Result {
    for (position, term) in terms.iter().enumerate() {
        match (position, term) {
            (0, Expr::Neg(_)) => term.fmt(f)?,
            (0, _) => Operand(term, Level::Product).fmt(f)?,
            (_, Expr::Neg(inner)) => write!(f, " - {}", Operand(inner, Level::Product))?,
            _ => write!(f, " + {}", Operand(term, Level::Product))?,
        }
    }
    Ok(())
}

fn write_factors(f: &mut Formatter, factors: &[Expr]) -> Result {
    for (position, factor) in factors.iter().enumerate() {
        match (position, factor) {
            (0, _) => Operand(factor, Level::Power).fmt(f)?,
            (_, Expr::Inverse(inner)) => write!(f, "/{}", Operand(inner, Level::Power))?,
            _ => write!(f, "*{}", Operand(factor, Level::Power))?,
        }
    }
    Ok(())
}

/// The name and the primes, if the arguments of `diff` can be written as `A'(x)` or `A''(x)`.
fn primed(arguments: &[Expr]) -> Option<(&str, &'static str)> {
    let [Expr::Call(series, at), variable, Expr::Number(order)] = arguments else {
        return None;
    };
    let is_at_x = matches!(&at[..], [at] if at.is_name("x")) && variable.is_name("x");
    let is_series = series.starts_with(char::is_uppercase);
    match u8::try_from(order) {
        Ok(1) if is_series && is_at_x => Some((series, "'")),
        Ok(2) if is_series && is_at_x => Some((series, "''")),
        _ => None,
    }
}

fn write_call(f: &mut Formatter, name: &str, arguments: &[Expr]) -> Result {
    match (name, arguments) {
        ("factorial", [inner]) => write!(f, "{}!", Operand(inner, Level::Primary)),
        ("double_factorial", [inner]) => write!(f, "{}!!", Operand(inner, Level::Primary)),
        ("diff", _) if let Some((series, primes)) = primed(arguments) => {
            write!(f, "{series}{primes}(x)")
        }
        _ if let Some(call) = angle::written(name, arguments) => call.fmt(f),
        _ => write!(f, "{name}({})", separated(arguments, ", ")),
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        spend(50);
        match self {
            Expr::Number(value) => {
                spend(cost::decimal(value.significant_bits()));
                write!(f, "{value}")
            }
            Expr::Name(name) | Expr::Parameter(name) => f.write_str(name),
            Expr::Neg(inner) => write!(f, "-{}", Operand(inner, Level::Product)),
            Expr::Inverse(inner) => write!(f, "1/{}", Operand(inner, Level::Power)),
            Expr::Add(terms) => write_terms(f, terms),
            Expr::Mul(factors) => write_factors(f, factors),
            Expr::Pow(base, exponent) => {
                let base = Operand(base, Level::Factorial);
                write!(f, "{base}^{}", Operand(exponent, Level::Primary))
            }
            Expr::Call(name, arguments) => write_call(f, name, arguments),
            Expr::List(items) => write!(f, "[{}]", separated(items, ", ")),
            Expr::Sum(range) => write!(f, "sum({range})"),
            Expr::Product(range) => write!(f, "product({range})"),
        }
    }
}

impl Display for Range {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(
            f,
            "{}={}..{}, {}",
            self.variable, self.low, self.high, self.body
        )
    }
}

impl Display for Inequality {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let sign = match self.comparison {
            Comparison::AtLeast => ">=",
            Comparison::AtMost => "<=",
            Comparison::Equal => "=",
        };
        write!(f, "{} {sign} {}", self.left, self.right)
    }
}

/// A range as it stands after `for`: the conditions, then `all` and the parameters.
pub fn range(
    conditions: impl IntoIterator<Item = impl Display>,
    parameters: &BTreeSet<String>,
) -> String {
    let mut parts: Vec<String> = conditions
        .into_iter()
        .map(|part| part.to_string())
        .collect();
    if !parameters.is_empty() {
        parts.push(format!("all {}", joined(&Vec::from_iter(parameters), ", ")));
    }
    parts.join(", ")
}

pub fn from_index(from: i64) -> String {
    format!("n >= {from}")
}

fn write_range(f: &mut Formatter, range: String) -> Result {
    if range.is_empty() {
        Ok(())
    } else {
        write!(f, " for {range}")
    }
}

impl Display for Equation {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{} = {}", self.left, self.right)?;
        let inequalities = self.from.map(from_index).into_iter();
        let inequalities = inequalities.chain(self.on.iter().map(Inequality::to_string));
        write_range(f, range(inequalities, &self.parameters()))
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Claim::Equation(equation) => equation.fmt(f),
            Claim::OnRegion(equation, inequalities) => {
                write!(f, "{} = {}", equation.left, equation.right)?;
                write_range(f, range(inequalities, &equation.parameters()))
            }
            Claim::Integer(value, from) => {
                write!(f, "{value} is integer")?;
                write_range(f, range(from.map(from_index), &value.parameters()))
            }
            Claim::System(equations, moduli) => {
                separated(equations, "; ").fmt(f)?;
                if !moduli.is_empty() {
                    write!(f, " mod {}", separated(moduli, ", "))?;
                }
                Ok(())
            }
        }
    }
}
