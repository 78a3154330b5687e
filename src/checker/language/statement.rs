//! Equations and claims, and what each is about.

use std::collections::{BTreeMap, BTreeSet};

use malachite::Rational;

use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;

/// `left = right`, or `left = right for n >= from`. Its text ends with `all` and its parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    pub left: Expr,
    pub right: Expr,
    /// The range as it is written. [`Equation::scope`] gives its meaning.
    pub from: Option<i64>,
    /// The range of a table's clause. No other equation has any of it here.
    pub on: Vec<Inequality>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    Equation(Equation),
    /// `value is integer`, and the range as it is written.
    Integer(Expr, Option<i64>),
    /// `l1 = r1; l2 = r2 mod 7, x^10`: several equations, or any number under moduli.
    System(Vec<Equation>, Vec<Expr>),
    /// An equation between terms at each integer point that satisfies the inequalities, which are
    /// anything but a lone `n >= from`.
    OnRegion(Equation, Vec<Inequality>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inequality {
    pub left: Expr,
    pub comparison: Comparison,
    pub right: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    AtLeast,
    AtMost,
    Equal,
}

/// What a statement is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Every coefficient of two series in x.
    Series,
    /// Every n from this index on.
    From(i64),
    /// The points of a region that the claim states.
    Region,
}

impl Scope {
    /// A statement about terms that has no range is about n >= 0, always.
    pub fn start_of_terms(written: Option<i64>) -> i64 {
        written.unwrap_or(0)
    }

    fn of_terms(written: Option<i64>) -> Scope {
        Scope::From(Scope::start_of_terms(written))
    }

    pub fn covers(self, other: Scope) -> bool {
        match (self, other) {
            (Scope::Series, Scope::Series) => true,
            (Scope::From(own), Scope::From(other)) => own <= other,
            _ => false,
        }
    }
}

impl Equation {
    /// An equation with no range written.
    pub fn new(left: Expr, right: Expr) -> Equation {
        Equation {
            left,
            right,
            from: None,
            on: vec![],
        }
    }

    /// The same sides, for n >= `from`.
    pub fn starting_at(self, from: i64) -> Equation {
        Equation {
            from: Some(from),
            ..self
        }
    }

    pub fn difference(&self) -> Expr {
        self.left.clone().minus(self.right.clone())
    }

    /// An equation is about series if it mentions x, and otherwise about terms.
    pub fn is_series(&self) -> bool {
        self.left.mentions("x") || self.right.mentions("x")
    }

    pub fn scope(&self) -> Scope {
        if self.is_series() {
            Scope::Series
        } else {
            Scope::of_terms(self.from)
        }
    }

    /// The sequences that either side names.
    pub fn sequences(&self) -> BTreeSet<String> {
        let mut names = self.left.sequences();
        names.extend(self.right.sequences());
        names
    }

    pub fn parameters(&self) -> BTreeSet<String> {
        let mut names = self.left.parameters();
        names.extend(self.right.parameters());
        names
    }

    /// The equation with numbers for those parameters that have one here.
    pub fn specialised(&self, values: &BTreeMap<String, Rational>) -> Result<Equation> {
        Ok(Equation {
            left: self.left.specialised(values)?,
            right: self.right.specialised(values)?,
            from: self.from,
            on: self.on.clone(),
        })
    }

    /// The sequence and the index, if this gives one value, as `a(3) = 7` does.
    pub fn as_value(&self) -> Option<(&str, &Expr)> {
        let (name, index) = self.left.as_term()?;
        let is_one_index = !index.mentions("n") && self.from.is_none();
        is_one_index.then_some((name, index))
    }
}

impl Claim {
    /// What the claim, or its first equation, is about.
    pub fn scope(&self) -> Scope {
        match self {
            Claim::Equation(equation) => equation.scope(),
            Claim::System(equations, _) => equations[0].scope(),
            Claim::Integer(_, from) => Scope::of_terms(*from),
            Claim::OnRegion(..) => Scope::Region,
        }
    }

    /// The start of the range as it is written, or of the first equation's.
    pub fn written_start(&self) -> Option<i64> {
        match self {
            Claim::Equation(equation) | Claim::OnRegion(equation, _) => equation.from,
            Claim::System(equations, _) => equations[0].from,
            Claim::Integer(_, from) => *from,
        }
    }

    pub fn equations(&self) -> &[Equation] {
        match self {
            Claim::Equation(equation) | Claim::OnRegion(equation, _) => {
                std::slice::from_ref(equation)
            }
            Claim::System(equations, _) => equations,
            Claim::Integer(..) => &[],
        }
    }

    /// The sides of each equation, or the value that is to be an integer.
    pub fn sides(&self) -> Vec<&Expr> {
        if let Claim::Integer(value, _) = self {
            return vec![value];
        }
        let equations = self.equations().iter();
        equations
            .flat_map(|equation| [&equation.left, &equation.right])
            .collect()
    }

    pub fn parameters(&self) -> BTreeSet<String> {
        self.sides()
            .into_iter()
            .flat_map(Expr::parameters)
            .collect()
    }

    /// Whether it says anything else at one index than at another.
    pub fn varies(&self) -> bool {
        self.mentions("n") || self.mentions("x")
    }

    pub fn mentions(&self, variable: &str) -> bool {
        self.sides().iter().any(|side| side.mentions(variable))
    }
}
