//! Writes statements in the strict language. A parsed statement prints as text that parses to it again.

use std::fmt::{Display, Formatter, Result};

use malachite::base::num::logic::traits::SignificantBits;

use super::expr::{Claim, Equation, Expr};
use super::limits::{decimal_cost, spend};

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
        if level(self.0) < self.1 {
            write!(f, "({})", self.0)
        } else {
            self.0.fmt(f)
        }
    }
}

pub fn joined(items: &[impl Display], separator: &str) -> String {
    separated(items, separator).to_string()
}

/// Writes one item at a time, so that a message can stop after the first few.
fn separated(items: &[impl Display], separator: &str) -> impl Display {
    let mark = move |i| if i > 0 { separator } else { "" };
    std::fmt::from_fn(move |f| {
        items
            .iter()
            .enumerate()
            .try_for_each(|(i, item)| write!(f, "{}{item}", mark(i)))
    })
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        spend(
            50 + if let Expr::Number(value) = self {
                decimal_cost(value.significant_bits())
            } else {
                0
            },
        );
        match self {
            Expr::Number(value) => write!(f, "{value}"),
            Expr::Name(name) => f.write_str(name),
            Expr::Neg(inner) => write!(f, "-{}", Operand(inner, Level::Product)),
            Expr::Inverse(inner) => write!(f, "1/{}", Operand(inner, Level::Power)),
            Expr::Add(terms) => terms
                .iter()
                .enumerate()
                .try_for_each(|(i, term)| match term {
                    Expr::Neg(inner) if i > 0 => write!(f, " - {}", Operand(inner, Level::Product)),
                    Expr::Neg(_) => term.fmt(f),
                    _ => write!(
                        f,
                        "{}{}",
                        if i > 0 { " + " } else { "" },
                        Operand(term, Level::Product)
                    ),
                }),
            Expr::Mul(factors) => {
                factors
                    .iter()
                    .enumerate()
                    .try_for_each(|(i, factor)| match factor {
                        Expr::Inverse(inner) if i > 0 => {
                            write!(f, "/{}", Operand(inner, Level::Power))
                        }
                        _ => write!(
                            f,
                            "{}{}",
                            if i > 0 { "*" } else { "" },
                            Operand(factor, Level::Power)
                        ),
                    })
            }
            Expr::Pow(base, power) => {
                write!(
                    f,
                    "{}^{}",
                    Operand(base, Level::Factorial),
                    Operand(power, Level::Primary)
                )
            }
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial", [inner]) => write!(f, "{}!", Operand(inner, Level::Primary)),
                ("double_factorial", [inner]) => write!(f, "{}!!", Operand(inner, Level::Primary)),
                ("diff", [Expr::Call(series, at), x, Expr::Number(order)])
                    if series.starts_with(char::is_uppercase)
                        && *x == Expr::name("x")
                        && *at == [x.clone()]
                        && (*order == 1u32 || *order == 2u32) =>
                {
                    write!(f, "{series}{}(x)", if *order == 1u32 { "'" } else { "''" })
                }
                _ => write!(f, "{name}({})", separated(arguments, ", ")),
            },
            Expr::List(items) => write!(f, "[{}]", separated(items, ", ")),
            Expr::Sum(r) => write!(f, "sum({}={}..{}, {})", r.variable, r.low, r.high, r.body),
            Expr::Product(r) => write!(
                f,
                "product({}={}..{}, {})",
                r.variable, r.low, r.high, r.body
            ),
        }
    }
}

fn range(from: Option<i64>) -> String {
    from.map(|from| format!(" for n >= {from}"))
        .unwrap_or_default()
}

impl Display for Equation {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write!(f, "{} = {}{}", self.left, self.right, range(self.from))
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Claim::Equation(equation) => equation.fmt(f),
            Claim::Integer(value, from) => write!(f, "{value} is integer{}", range(*from)),
            Claim::System(equations, moduli) if moduli.is_empty() => {
                f.write_str(&joined(equations, "; "))
            }
            Claim::System(equations, moduli) => write!(
                f,
                "{} mod {}",
                joined(equations, "; "),
                joined(moduli, ", ")
            ),
        }
    }
}
