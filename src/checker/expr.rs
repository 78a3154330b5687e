//! The syntax trees of the statement language.

use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Natural, Rational};

use super::fault::Result;
use super::limits::{self, spend};

/// An expression. Subtraction is `Add` of a `Neg`, and division is `Mul` by an `Inverse`.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Number(Natural),
    Name(String),
    Neg(Box<Expr>),
    Inverse(Box<Expr>),
    Add(Vec<Expr>),
    Mul(Vec<Expr>),
    Pow(Box<Expr>, Box<Expr>),
    /// A function, sequence or series. `n!` is `factorial(n)`, `n!!` is `double_factorial(n)`,
    /// and `A'(x)` is `diff(A(x), x, 1)`.
    Call(String, Vec<Expr>),
    List(Vec<Expr>),
    Sum(Box<Range>),
    Product(Box<Range>),
}

/// `variable=low..high, body`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub variable: String,
    pub low: Expr,
    pub high: Expr,
    pub body: Expr,
}

/// `left = right`, or `left = right for n >= from`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub left: Expr,
    pub right: Expr,
    pub from: Option<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    Equation(Equation),
    /// `value is integer`, with an optional range.
    Integer(Expr, Option<i64>),
    /// `l1 = r1; l2 = r2 mod 7, x^10`: several equations, or any number under moduli.
    System(Vec<Equation>, Vec<Expr>),
}

/// A copy is made by `map`, so that the limits know of its memory.
impl Clone for Expr {
    fn clone(&self) -> Expr {
        self.map(&mut Expr::clone)
    }
}

impl Expr {
    pub fn name(name: &str) -> Expr {
        Expr::Name(name.to_string())
    }

    pub fn call(name: &str, argument: Expr) -> Expr {
        Expr::Call(name.to_string(), vec![argument])
    }

    pub fn constant(value: impl Into<Rational>) -> Expr {
        let value: Rational = value.into();
        spend(100 + limits::decimal_cost(value.significant_bits()));
        let mut expr = Expr::Number(value.to_numerator());
        if *value.denominator_ref() != 1u32 {
            expr = expr.over(Expr::Number(value.to_denominator()));
        }
        if value < 0u32 { expr.negated() } else { expr }
    }

    pub fn negated(self) -> Expr {
        Expr::Neg(Box::new(self))
    }

    pub fn minus(self, other: Expr) -> Expr {
        Expr::Add(vec![self, other.negated()])
    }

    pub fn times(self, other: Expr) -> Expr {
        Expr::Mul(vec![self, other])
    }

    pub fn over(self, other: Expr) -> Expr {
        self.times(Expr::Inverse(Box::new(other)))
    }

    pub fn power(self, exponent: Expr) -> Expr {
        Expr::Pow(Box::new(self), Box::new(exponent))
    }

    /// `self + offset`.
    pub fn shifted(self, offset: i64) -> Expr {
        if offset == 0 {
            self
        } else {
            Expr::Add(vec![self, Expr::constant(offset)])
        }
    }

    /// The derivative in x of the given order.
    pub fn derivative(self, order: u64) -> Expr {
        if order == 0 {
            self
        } else {
            Expr::Call(
                "diff".into(),
                vec![self, Expr::name("x"), Expr::constant(order)],
            )
        }
    }

    pub fn children(&self) -> Vec<&Expr> {
        let children: Vec<&Expr> = match self {
            Expr::Number(_) | Expr::Name(_) => vec![],
            Expr::Neg(inner) | Expr::Inverse(inner) => vec![inner],
            Expr::Add(parts) | Expr::Mul(parts) | Expr::List(parts) | Expr::Call(_, parts) => {
                parts.iter().collect()
            }
            Expr::Pow(base, exponent) => vec![base, exponent],
            Expr::Sum(range) | Expr::Product(range) => vec![&range.low, &range.high, &range.body],
        };
        spend(15 + 10 * children.len() as u64);
        children
    }

    /// This expression and all below it, parents first.
    pub fn nodes(&self) -> Vec<&Expr> {
        let mut nodes = vec![self];
        let mut next = 0;
        while let Some(&node) = nodes.get(next) {
            nodes.extend(node.children());
            next += 1;
        }
        nodes
    }

    pub fn contains(&self, parts: &[Expr]) -> bool {
        spend(5 * parts.len() as u64);
        parts.contains(self) || self.children().iter().any(|child| child.contains(parts))
    }

    /// The sequence that this node applies, as `a` in `a(n + 1)` and in `A(x)`.
    pub fn sequence(&self) -> Option<String> {
        let Expr::Call(name, arguments) = self else {
            return None;
        };
        let name = name.to_lowercase();
        let is_name =
            arguments.len() == 1 && name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
        (is_name && name != "n" && name != "x").then_some(name)
    }

    /// The sequence and the index, if this node is a term like `a(n + 1)`.
    pub fn as_term(&self) -> Option<(&str, &Expr)> {
        match self {
            Expr::Call(name, arguments) if self.sequence().as_ref() == Some(name) => {
                Some((name, &arguments[0]))
            }
            _ => None,
        }
    }

    /// `A(x)` for the sequence `a`.
    pub fn series_of(sequence: &str) -> Expr {
        Expr::call(&sequence.to_uppercase(), Expr::name("x"))
    }

    /// Whether `variable` occurs free.
    pub fn mentions(&self, variable: &str) -> bool {
        match self {
            Expr::Name(name) => name == variable,
            Expr::Sum(range) | Expr::Product(range) if range.variable == variable => {
                range.low.mentions(variable) || range.high.mentions(variable)
            }
            _ => self.children().iter().any(|child| child.mentions(variable)),
        }
    }

    fn copy_cost(&self) -> u64 {
        200 + if let Expr::Number(value) = self {
            value.significant_bits() / 3
        } else {
            0
        }
    }

    /// Charges in advance for copies that one substitution may make.
    pub fn charge_copies(&self, count: usize) -> Result<()> {
        limits::charge(
            self.nodes()
                .into_iter()
                .map(Expr::copy_cost)
                .sum::<u64>()
                .saturating_mul(count as u64),
        )
    }

    /// The same node over rewritten children.
    pub fn map(&self, rewrite: &mut dyn FnMut(&Expr) -> Expr) -> Expr {
        spend(self.copy_cost());
        let mut copy_range = |range: &Range| {
            let (low, high, body) = (
                rewrite(&range.low),
                rewrite(&range.high),
                rewrite(&range.body),
            );
            Box::new(Range {
                variable: range.variable.clone(),
                low,
                high,
                body,
            })
        };
        match self {
            Expr::Number(value) => Expr::Number(value.clone()),
            Expr::Name(name) => Expr::name(name),
            Expr::Sum(range) => Expr::Sum(copy_range(range)),
            Expr::Product(range) => Expr::Product(copy_range(range)),
            Expr::Neg(inner) => rewrite(inner).negated(),
            Expr::Inverse(inner) => Expr::Inverse(Box::new(rewrite(inner))),
            Expr::Add(parts) => Expr::Add(parts.iter().map(rewrite).collect()),
            Expr::Mul(parts) => Expr::Mul(parts.iter().map(rewrite).collect()),
            Expr::List(parts) => Expr::List(parts.iter().map(rewrite).collect()),
            Expr::Call(name, parts) => {
                Expr::Call(name.clone(), parts.iter().map(rewrite).collect())
            }
            Expr::Pow(base, exponent) => rewrite(base).power(rewrite(exponent)),
        }
    }

    /// Replaces the free occurrences of `variable`. Nothing is captured as long as `value` mentions no variable
    /// but n and x, which the parser lets no sum bind. Nor does it let the bounds of a sum mention its variable.
    pub fn substitute(&self, variable: &str, value: &Expr) -> Expr {
        match self {
            Expr::Name(name) if name == variable => value.clone(),
            Expr::Sum(range) | Expr::Product(range) if range.variable == variable => self.clone(),
            _ => self.map(&mut |child| child.substitute(variable, value)),
        }
    }
}

impl Claim {
    /// The start of the range, or of the first equation's.
    pub fn from(&self) -> Option<i64> {
        match self {
            Claim::Equation(equation) => equation.from,
            Claim::System(equations, _) => equations[0].from,
            Claim::Integer(_, from) => *from,
        }
    }

    /// The sides of each equation, or the value that is to be an integer.
    pub fn sides(&self) -> Vec<&Expr> {
        match self {
            Claim::Equation(equation) => vec![&equation.left, &equation.right],
            Claim::System(equations, _) => {
                equations.iter().flat_map(|e| [&e.left, &e.right]).collect()
            }
            Claim::Integer(value, _) => vec![value],
        }
    }
}

impl Equation {
    pub fn difference(&self) -> Expr {
        self.left.clone().minus(self.right.clone())
    }

    /// An equation is about series if it mentions x, and otherwise about sequences.
    pub fn is_series(&self) -> bool {
        self.left.mentions("x") || self.right.mentions("x")
    }
}
