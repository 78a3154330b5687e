//! Reads expressions as linear forms in their variables, which are integers.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Floor;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::limits::nested;
use crate::checker::meaning::value::{NoSequences, constant, index};

/// Linear forms that an expression lies between. They differ by a constant, which only `floor`
/// makes positive.
pub struct Enclosure {
    pub low: Linear,
    pub high: Linear,
}

impl Enclosure {
    fn exactly(form: Linear) -> Enclosure {
        Enclosure {
            low: form.clone(),
            high: form,
        }
    }

    fn as_number(&self) -> Option<&Rational> {
        (self.low.is_constant() && self.low == self.high).then_some(&self.low.constant)
    }

    fn if_short(self) -> Option<Enclosure> {
        (self.low.is_short() && self.high.is_short()).then_some(self)
    }

    fn plus(&self, other: &Enclosure) -> Enclosure {
        Enclosure {
            low: self.low.add(1, &other.low),
            high: self.high.add(1, &other.high),
        }
    }

    fn times(&self, factor: &Rational) -> Enclosure {
        let (low, high) = (
            self.low.times(factor.clone()),
            self.high.times(factor.clone()),
        );
        if *factor < 0u32 {
            Enclosure {
                low: high,
                high: low,
            }
        } else {
            Enclosure { low, high }
        }
    }

    /// At integers `low` is a multiple of 1/q, so its floor is at most 1 - 1/q below it.
    fn floor(self) -> Enclosure {
        if self.low == self.high && self.low.has_integer_slopes() {
            let whole = Rational::from((&self.low.constant).floor());
            return Enclosure::exactly(self.low.plus(whole - &self.low.constant));
        }
        let step = Rational::from(1) / self.low.denominator();
        Enclosure {
            low: self.low.plus(step - Rational::from(1)),
            high: self.high,
        }
    }
}

/// `None` if the expression is not linear, or is too large to treat as such.
pub fn enclosure(expr: &Expr) -> Option<Enclosure> {
    nested(|| Ok(by_shape(expr))).ok()??.if_short()
}

fn by_shape(expr: &Expr) -> Option<Enclosure> {
    match expr {
        Expr::Name(name) => Some(Enclosure::exactly(Linear::variable(name))),
        Expr::Parameter(name) => Some(Enclosure::exactly(Linear::parameter(name))),
        Expr::Neg(inner) => Some(enclosure(inner)?.times(&Rational::from(-1))),
        Expr::Add(terms) => {
            let mut total = Enclosure::exactly(Linear::number(0));
            for term in terms {
                total = total.plus(&enclosure(term)?).if_short()?;
            }
            Some(total)
        }
        Expr::Mul(factors) => {
            let mut total = Enclosure::exactly(Linear::number(1));
            for factor in factors {
                let factor = enclosure(factor)?;
                let product = match total.as_number() {
                    Some(number) => factor.times(number),
                    None => total.times(factor.as_number()?),
                };
                total = product.if_short()?;
            }
            Some(total)
        }
        _ if let Ok(number) = constant(expr) => Some(Enclosure::exactly(Linear::number(number))),
        Expr::Call(name, arguments) if name == "floor" && arguments.len() == 1 => {
            let inner = enclosure(&arguments[0])?;
            inner.low.parameters.is_empty().then(|| inner.floor())
        }
        _ => None,
    }
}

/// The linear form that equals the expression, if it is written as one.
pub fn linear_form(expr: &Expr) -> Option<Linear> {
    let Enclosure { low, high } = enclosure(expr)?;
    (low == high).then_some(low)
}

/// Reads a form whose values are integers.
pub fn integer_form(text: &str) -> Result<Linear> {
    match linear_form(&parse::expression(text)?) {
        Some(form) if form.is_integer() => Ok(form),
        _ => fail!(
            "expected an integer form in the variables of the range, found {}",
            brief(text)
        ),
    }
}

/// The integer c, if `expr` is n + c.
pub fn shift_of(expr: &Expr) -> Option<i64> {
    let form = linear_form(expr)?;
    if form.slopes.len() != 1 || form.slope("n") != 1u32 || !form.parameters.is_empty() {
        return None;
    }
    // Evaluating refuses an index like n + 0*k, which has no value.
    index(&NoSequences, expr, &[("n", 0)]).ok()
}

/// Forms to be put for letters, all at once. A letter that has none stays.
#[derive(Clone, Default)]
pub struct Substitution {
    pub integers: BTreeMap<String, Linear>,
    pub parameters: BTreeMap<String, Linear>,
}

impl Substitution {
    /// Gives the variable of a sum at this depth a name that no statement can have.
    pub fn bind(&mut self, variable: &str, depth: usize) -> String {
        let name = format!("_{depth}");
        self.integers
            .insert(variable.to_string(), Linear::variable(&name));
        name
    }

    pub fn apply(&self, form: &Linear) -> Linear {
        let mut total = Linear::number(form.constant.clone());
        for (name, slope) in &form.slopes {
            let own = Linear::variable(name);
            total = total.add(slope.clone(), self.integers.get(name).unwrap_or(&own));
        }
        for (name, slope) in &form.parameters {
            let own = Linear::parameter(name);
            total = total.add(slope.clone(), self.parameters.get(name).unwrap_or(&own));
        }
        total
    }

    /// The expression after the substitution, with each linear form written in one way and each
    /// bound variable named by its depth. Expressions with the same normal form have one value.
    pub fn normal_form(&self, expr: &Expr, depth: usize) -> Result<Expr> {
        if let Some(form) = linear_form(expr) {
            return Ok(self.apply(&form).written());
        }
        nested(|| match expr {
            Expr::Name(_) | Expr::Parameter(_) => {
                fail!(Limit, "a limit stopped the reading of {expr}")
            }
            Expr::Sum(range) | Expr::Product(range) => {
                let mut inner = self.clone();
                let variable = inner.bind(&range.variable, depth);
                let mut normal = expr.try_map(|child| inner.normal_form(child, depth + 1))?;
                if let Expr::Sum(range) | Expr::Product(range) = &mut normal {
                    range.variable = variable;
                }
                Ok(normal)
            }
            _ => {
                // A product becomes linear when one of its variables is given a number.
                let normal = expr.try_map(|child| self.normal_form(child, depth))?;
                Ok(linear_form(&normal).map_or(normal, |form| form.written()))
            }
        })
    }
}
