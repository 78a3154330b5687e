//! Indices, bounds and exponents.

use std::collections::BTreeSet;
use std::rc::Rc;

use malachite::Integer;

use super::term::Values;

/// A term of Coq's type `Z`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Int {
    Number(Integer),
    Variable(String),
    Neg(Rc<Int>),
    Add(Rc<Int>, Rc<Int>),
    Sub(Rc<Int>, Rc<Int>),
    Mul(Rc<Int>, Rc<Int>),
    Pow(Rc<Int>, u64),
    /// The floor of a quotient by a positive number.
    Floor(Rc<Int>, Integer),
}

impl Int {
    pub fn number(value: impl Into<Integer>) -> Int {
        Int::Number(value.into())
    }

    pub fn variable(name: &str) -> Int {
        Int::Variable(name.to_string())
    }

    pub fn n() -> Int {
        Int::variable("n")
    }

    /// `self + offset`, with no offset written if that is 0.
    pub fn shifted(self, offset: i64) -> Int {
        match offset {
            0 => self,
            1.. => self + Int::number(offset),
            _ => self - Int::number(-offset),
        }
    }

    pub fn variables(&self) -> BTreeSet<String> {
        match self {
            Int::Number(_) => BTreeSet::new(),
            Int::Variable(name) => BTreeSet::from([name.clone()]),
            Int::Neg(a) | Int::Pow(a, _) | Int::Floor(a, _) => a.variables(),
            Int::Add(a, b) | Int::Sub(a, b) | Int::Mul(a, b) => &a.variables() | &b.variables(),
        }
    }

    pub fn with(&self, values: &Values) -> Int {
        match self {
            Int::Number(_) => self.clone(),
            Int::Variable(name) => values.integers.get(name).unwrap_or(self).clone(),
            Int::Neg(a) => -a.with(values),
            Int::Add(a, b) => a.with(values) + b.with(values),
            Int::Sub(a, b) => a.with(values) - b.with(values),
            Int::Mul(a, b) => a.with(values) * b.with(values),
            Int::Pow(a, exponent) => Int::Pow(a.with(values).into(), *exponent),
            Int::Floor(a, divisor) => Int::Floor(a.with(values).into(), divisor.clone()),
        }
    }

    /// Its variables and floors, but for those inside a floor.
    pub fn letters(&self) -> Vec<&Int> {
        match self {
            Int::Number(_) => vec![],
            Int::Variable(_) | Int::Floor(..) => vec![self],
            Int::Neg(a) | Int::Pow(a, _) => a.letters(),
            Int::Add(a, b) | Int::Sub(a, b) | Int::Mul(a, b) => [a.letters(), b.letters()].concat(),
        }
    }
}
