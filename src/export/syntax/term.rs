//! The terms that a file holds. Nothing here simplifies, since Coq must see the same trees.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use malachite::{Integer, Rational};

pub use super::integer::Int;
use crate::checker::language::expr::Expr;

/// A rational number, or a power series. The operations of a ring serve both.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    Int(Int),
    Neg(Rc<Term>),
    Add(Rc<Term>, Rc<Term>),
    Sub(Rc<Term>, Rc<Term>),
    Mul(Rc<Term>, Rc<Term>),
    Div(Rc<Term>, Rc<Term>),
    Pow(Rc<Term>, u64),

    Parameter(String),
    Power(Rc<Term>, Int),
    Binomial(Rc<Term>, Int),
    Factorial(Int),
    DoubleFactorial(Int),
    /// The floor of anything but a polynomial in integers.
    Floor(Rc<Term>),
    /// Γ(a + 1)/Γ(a + z + 1).
    Reciprocal(Rc<Term>, Int),
    Fold(Fold, Rc<Range>),
    /// A term of a sequence, or a coefficient of a series.
    At(Rc<Term>, Int),

    /// A sequence, with the values of its parameters. It is its own series.
    Sequence(String, Vec<Term>),
    X,
    Derivative(Rc<Term>),
    Integral(Rc<Term>),
    Compose(Rc<Term>, Rc<Term>),
    Special(Rc<Special>),
    /// A function of the library at a series, and what its definition unfolds to.
    Call {
        function: String,
        argument: Rc<Term>,
        meaning: Rc<Term>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fold {
    Sum,
    Product,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Range {
    pub variable: String,
    pub low: Int,
    pub high: Int,
    pub body: Term,
}

/// A series that no statement defines.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Special {
    Exp,
    Sin,
    Cos,
    /// The root of 1 + x of this degree.
    Root(u64),
    Hypergeometric {
        upper: Vec<Rational>,
        lower: Vec<Rational>,
    },
    /// One that the file constructs under this name.
    Constructed {
        name: String,
        expansion: Expr,
    },
}

/// Values for integer variables and for parameters, to be put in all at once.
#[derive(Clone, Debug, Default)]
pub struct Values {
    pub integers: BTreeMap<String, Int>,
    pub parameters: BTreeMap<String, Term>,
}

impl Values {
    pub fn one(variable: &str, value: Int) -> Values {
        Values {
            integers: BTreeMap::from([(variable.to_string(), value)]),
            parameters: BTreeMap::new(),
        }
    }

    /// The values inside a binder, and a name for its variable that captures none of them.
    pub fn binding(&self, variable: &str, scope: &BTreeSet<String>) -> (String, Values) {
        let mut taken = scope.clone();
        taken.remove(variable);
        taken.extend(self.integers.values().flat_map(Int::variables));
        taken.extend(self.parameters.values().flat_map(Term::variables));
        let name = fresh(variable, &taken);
        let mut inside = self.clone();
        inside
            .integers
            .insert(variable.to_string(), Int::variable(&name));
        (name, inside)
    }
}

/// The name, with as many `'0` after it as make it new. A parameter's name never ends so.
pub fn fresh(name: &str, taken: &BTreeSet<String>) -> String {
    let mut name = name.to_string();
    while taken.contains(&name) {
        name += "'0";
    }
    name
}

macro_rules! ring_operations {
    ($tree:ident) => {
        ring_operations!($tree, Add, add);
        ring_operations!($tree, Sub, sub);
        ring_operations!($tree, Mul, mul);
        impl Neg for $tree {
            type Output = $tree;
            fn neg(self) -> $tree {
                $tree::Neg(Rc::new(self))
            }
        }
    };
    ($tree:ident, $operation:ident, $method:ident) => {
        impl $operation for $tree {
            type Output = $tree;
            fn $method(self, other: $tree) -> $tree {
                $tree::$operation(Rc::new(self), Rc::new(other))
            }
        }
    };
}
ring_operations!(Int);
ring_operations!(Term);
ring_operations!(Term, Div, div);

impl Range {
    pub fn at(&self, point: Int) -> Term {
        self.body.with(&Values::one(&self.variable, point))
    }

    pub fn between(&self, low: Int, high: Int) -> Range {
        Range {
            low,
            high,
            ..self.clone()
        }
    }
}

/// Building terms.
impl Term {
    pub fn number(value: impl Into<Integer>) -> Term {
        Term::Int(Int::number(value))
    }

    pub fn rational(value: &Rational) -> Term {
        let above = Integer::from_sign_and_abs(*value >= 0u32, value.to_numerator());
        if *value.denominator_ref() == 1u32 {
            return Term::number(above);
        }
        Term::number(above) / Term::number(value.to_denominator())
    }

    pub fn sequence(name: &str) -> Term {
        Term::Sequence(name.to_string(), vec![])
    }

    pub fn special(special: Special) -> Term {
        Term::Special(Rc::new(special))
    }

    pub fn sum(range: Range) -> Term {
        Term::Fold(Fold::Sum, Rc::new(range))
    }

    pub fn at(&self, index: Int) -> Term {
        Term::At(Rc::new(self.clone()), index)
    }

    pub fn pow(self, exponent: u64) -> Term {
        Term::Pow(Rc::new(self), exponent)
    }

    /// A power, with no exponent written if that is 1.
    pub fn raised(self, exponent: u64) -> Term {
        if exponent == 1 {
            self
        } else {
            self.pow(exponent)
        }
    }

    pub fn power(&self, exponent: Int) -> Term {
        Term::Power(Rc::new(self.clone()), exponent)
    }

    pub fn binomial(&self, bottom: Int) -> Term {
        Term::Binomial(Rc::new(self.clone()), bottom)
    }

    pub fn reciprocal(&self, offset: Int) -> Term {
        Term::Reciprocal(Rc::new(self.clone()), offset)
    }

    pub fn derivative(&self) -> Term {
        Term::Derivative(Rc::new(self.clone()))
    }

    pub fn nth_derivative(&self, order: usize) -> Term {
        (0..order).fold(self.clone(), |series, _| series.derivative())
    }

    pub fn compose(&self, inner: &Term) -> Term {
        Term::Compose(Rc::new(self.clone()), Rc::new(inner.clone()))
    }

    /// a + (b + (... + 0)), as a fold over a list unfolds.
    pub fn folded_sum(terms: impl DoubleEndedIterator<Item = Term>) -> Term {
        terms.rfold(Term::number(0), |rest, term| term + rest)
    }

    /// a*(b*(... * 1)).
    pub fn folded_product(terms: impl DoubleEndedIterator<Item = Term>) -> Term {
        terms.rfold(Term::number(1), |rest, term| term * rest)
    }

    /// A sum that is nested by halves, so that a long one is not deep.
    pub fn total(terms: &[Term]) -> Term {
        match terms {
            [] => Term::number(0),
            [term] => term.clone(),
            _ => {
                let (first, second) = terms.split_at(terms.len().div_ceil(2));
                Term::total(first) + Term::total(second)
            }
        }
    }

    pub fn product(factors: impl IntoIterator<Item = Term>) -> Term {
        let product = factors.into_iter().reduce(Term::mul);
        product.unwrap_or(Term::number(1))
    }
}

/// Reading and rewriting terms.
impl Term {
    pub fn is_number(&self, value: i64) -> bool {
        matches!(self, Term::Int(Int::Number(own)) if *own == value)
    }

    /// Whether its outermost operation is one of a field.
    pub fn is_arithmetic(&self) -> bool {
        use Term::{Add, Div, Mul, Neg, Pow, Sub};
        matches!(
            self,
            Neg(_) | Add(..) | Sub(..) | Mul(..) | Div(..) | Pow(..)
        )
    }

    pub fn children(&self) -> Vec<&Term> {
        match self {
            Term::Add(a, b) | Term::Sub(a, b) | Term::Mul(a, b) | Term::Div(a, b) => vec![a, b],
            Term::Compose(a, b) => vec![a, b],
            Term::Neg(a) | Term::Pow(a, _) | Term::Power(a, _) | Term::Binomial(a, _) => vec![a],
            Term::Reciprocal(a, _) | Term::At(a, _) | Term::Floor(a) => vec![a],
            Term::Derivative(a) | Term::Integral(a) | Term::Call { argument: a, .. } => vec![a],
            Term::Fold(_, range) => vec![&range.body],
            Term::Sequence(_, arguments) => arguments.iter().collect(),
            _ => vec![],
        }
    }

    /// Its operands of type `Z`.
    pub fn integers(&self) -> Vec<&Int> {
        match self {
            Term::Int(z) | Term::Factorial(z) | Term::DoubleFactorial(z) => vec![z],
            Term::Power(_, z) | Term::Binomial(_, z) | Term::Reciprocal(_, z) => vec![z],
            Term::At(_, z) => vec![z],
            Term::Fold(_, range) => vec![&range.low, &range.high],
            _ => vec![],
        }
    }

    /// The same node over other operands. It does not mind a bound variable.
    pub fn map(&self, term: &mut dyn FnMut(&Term) -> Term, int: &dyn Fn(&Int) -> Int) -> Term {
        match self {
            Term::Parameter(_) | Term::X | Term::Special(_) => self.clone(),
            Term::Int(z) => Term::Int(int(z)),
            Term::Neg(a) => -term(a),
            Term::Add(a, b) => term(a) + term(b),
            Term::Sub(a, b) => term(a) - term(b),
            Term::Mul(a, b) => term(a) * term(b),
            Term::Div(a, b) => term(a) / term(b),
            Term::Pow(a, exponent) => term(a).pow(*exponent),
            Term::Power(a, z) => term(a).power(int(z)),
            Term::Binomial(a, z) => term(a).binomial(int(z)),
            Term::Factorial(z) => Term::Factorial(int(z)),
            Term::DoubleFactorial(z) => Term::DoubleFactorial(int(z)),
            Term::Reciprocal(a, z) => term(a).reciprocal(int(z)),
            Term::At(a, z) => term(a).at(int(z)),
            Term::Fold(fold, range) => {
                let range = Range {
                    body: term(&range.body),
                    ..range.between(int(&range.low), int(&range.high))
                };
                Term::Fold(*fold, Rc::new(range))
            }
            Term::Sequence(name, arguments) => {
                Term::Sequence(name.clone(), arguments.iter().map(term).collect())
            }
            Term::Derivative(a) => term(a).derivative(),
            Term::Integral(a) => Term::Integral(term(a).into()),
            Term::Floor(a) => Term::Floor(term(a).into()),
            Term::Compose(a, b) => term(a).compose(&term(b)),
            Term::Call {
                function,
                argument,
                meaning,
            } => Term::Call {
                function: function.clone(),
                argument: term(argument).into(),
                meaning: term(meaning).into(),
            },
        }
    }

    pub fn with(&self, values: &Values) -> Term {
        match self {
            Term::Parameter(name) => values.parameters.get(name).unwrap_or(self).clone(),
            Term::Fold(fold, range) => {
                let (variable, inside) = values.binding(&range.variable, &self.variables());
                let range = Range {
                    variable,
                    low: range.low.with(values),
                    high: range.high.with(values),
                    body: range.body.with(&inside),
                };
                Term::Fold(*fold, Rc::new(range))
            }
            _ => self.map(&mut |child| child.with(values), &|z| z.with(values)),
        }
    }

    /// With `value` in place of n.
    pub fn with_n(&self, value: Int) -> Term {
        self.with(&Values::one("n", value))
    }

    pub fn replacing(&self, old: &Term, new: &Term) -> Term {
        if self == old {
            return new.clone();
        }
        self.map(&mut |child| child.replacing(old, new), &Int::clone)
    }

    /// Whether this node, or one below it, passes the test.
    pub fn any(&self, test: &dyn Fn(&Term) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }

    pub fn has_parameters(&self) -> bool {
        self.any(&|node| matches!(node, Term::Parameter(_)))
    }

    /// The integer variables that occur free.
    pub fn variables(&self) -> BTreeSet<String> {
        let children = self.children();
        let mut names: BTreeSet<_> = children.into_iter().flat_map(Term::variables).collect();
        if let Term::Fold(_, range) = self {
            names.remove(&range.variable);
        }
        names.extend(self.integers().into_iter().flat_map(Int::variables));
        names
    }

    /// What a number is a rational function of, from left to right.
    pub fn atoms(&self) -> Vec<Term> {
        match self {
            Term::Int(z) => z.letters().into_iter().cloned().map(Term::Int).collect(),
            _ if self.is_arithmetic() => {
                self.children().into_iter().flat_map(Term::atoms).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// The same polynomial in `Z`, if it has nothing but integers.
    pub fn as_int(&self) -> Option<Int> {
        Some(match self {
            Term::Int(z) => z.clone(),
            Term::Neg(a) => -a.as_int()?,
            Term::Add(a, b) => a.as_int()? + b.as_int()?,
            Term::Sub(a, b) => a.as_int()? - b.as_int()?,
            Term::Mul(a, b) => a.as_int()? * b.as_int()?,
            Term::Pow(a, exponent) => Int::Pow(a.as_int()?.into(), *exponent),
            _ => return None,
        })
    }

    /// The same, if it is written with no power.
    pub fn as_linear_int(&self) -> Option<Int> {
        self.as_int()
            .filter(|_| !self.any(&|node| matches!(node, Term::Pow(..))))
    }

    /// A series and how often it is differentiated here.
    pub fn as_derivative(&self) -> (&Term, usize) {
        match self {
            Term::Derivative(inner) => {
                let (series, order) = inner.as_derivative();
                (series, order + 1)
            }
            _ => (self, 0),
        }
    }
}
