//! Shows that an expression in n is defined, nonzero or an integer for every n from some index on.
//!
//! Each answer `true` holds on the whole region, whose start may have been raised. `false` means "not shown".

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::Polynomial;
use malachite::{Natural, Rational};

use super::evaluate::constant;
use super::expr::{Expr, Range};
use super::fault::{Result, brief, require};
use super::limits::nested;
use super::linear::{Linear, Region};
use super::number::is_integer;
use super::polynomial;
use super::sequences::{Sequences, Shape};

pub struct Domain<'a> {
    pub sequences: &'a mut Sequences,
    pub region: Region,
    /// In an induction on these sequences, only their terms below n + shift may be named.
    pub earlier: BTreeMap<String, i64>,
    /// Sequences that are known to be integers, and from which index.
    pub integers: Vec<(String, i64)>,
}

impl<'a> Domain<'a> {
    pub fn new(sequences: &'a mut Sequences, from: i64) -> Domain<'a> {
        Domain {
            sequences,
            region: Region {
                from: from.max(0),
                bound: vec![],
            },
            earlier: [].into(),
            integers: vec![],
        }
    }

    fn all(
        &mut self,
        parts: Vec<&Expr>,
        test: fn(&mut Self, &Expr) -> Result<bool>,
    ) -> Result<bool> {
        parts
            .into_iter()
            .try_fold(true, |holds, part| Ok(holds && test(self, part)?))
    }

    fn over<T>(&mut self, range: &Range, test: fn(&mut Self, &Expr) -> Result<T>) -> Result<T> {
        self.region.bind(&range.variable, &range.low, &range.high);
        let result = test(self, &range.body);
        self.region.bound.pop();
        result
    }

    fn variables(&self) -> Vec<String> {
        self.region
            .bound
            .iter()
            .map(|bound| bound.0.clone())
            .chain(["n".to_string()])
            .collect()
    }

    /// Whether the index lies between `start` and, in an induction on this sequence, the term being treated.
    fn reaches(&mut self, name: &str, index: &Expr, start: i64) -> Result<bool> {
        let gap = Expr::name("n").minus(index.clone());
        let below = self
            .earlier
            .get(name)
            .map_or(Ok(true), |shift| self.region.exceeds(&gap, -shift))?;
        Ok(below && self.region.exceeds(index, start - 1)?)
    }

    /// Fails unless the expression is shown to be defined, and returns the index from which it is.
    pub fn defined(&mut self, expr: &Expr) -> Result<i64> {
        let shown = nested(|| {
            if let Expr::Sum(range) | Expr::Product(range) = expr {
                self.over(range, Self::defined)?;
                self.defined(&range.low)
                    .and_then(|_| self.defined(&range.high))?;
                return self.all(vec![&range.low, &range.high], Self::integer);
            }
            expr.children()
                .into_iter()
                .try_for_each(|child| self.defined(child).map(drop))?;
            Ok(self.operation_defined(expr)? || constant(expr).is_ok())
        })?;
        require!(
            shown,
            Unsettled,
            "no rule shows that {} is defined for every n in the range",
            brief(expr)
        );
        Ok(self.region.from)
    }

    /// Whether the outermost operation is defined, given that its operands are.
    fn operation_defined(&mut self, expr: &Expr) -> Result<bool> {
        Ok(match expr {
            Expr::Number(_) | Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => true,
            Expr::Name(name) => self.variables().contains(name),
            Expr::Inverse(inner) => self.nonzero(inner)?,
            Expr::Pow(base, power) => {
                self.integer(power)? && (self.region.exceeds(power, -1)? || self.nonzero(base)?)
            }
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial", [value]) => self.integer(value)? && self.region.exceeds(value, -1)?,
                ("double_factorial", [value]) => {
                    self.integer(value)? && self.region.exceeds(value, -2)?
                }
                ("binomial", [_, bottom]) => self.integer(bottom)?,
                ("floor", [_]) => true,
                (_, [index]) if expr.as_term().is_some() => {
                    let sequence = self.sequences.get(name)?;
                    let (start, doubt) = (sequence.definition.start, sequence.doubt.clone());
                    doubt.map_or(Ok(()), Err)?;
                    self.integer(index)? && self.reaches(name, index, start)?
                }
                _ => false,
            },
            _ => false,
        })
    }

    /// Whether a defined expression is never zero.
    pub fn nonzero(&mut self, expr: &Expr) -> Result<bool> {
        nested(|| match expr {
            Expr::Inverse(_) => Ok(true),
            Expr::Neg(_) | Expr::Mul(_) => self.all(expr.children(), Self::nonzero),
            Expr::Pow(base, _) => self.nonzero(base),
            Expr::Product(range) => self.over(range, Self::nonzero),
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial" | "double_factorial", _) => Ok(true),
                ("binomial", [top, bottom]) => Ok(self.region.exceeds(bottom, -1)?
                    && (Linear::exact(top)
                        .is_some_and(|top| top.has_integer_slopes() && !top.is_integer())
                        || self
                            .region
                            .exceeds(&top.clone().minus(bottom.clone()), -1)?
                        || self.region.exceeds(&top.clone().negated(), 0)?)),
                (_, [index]) if expr.as_term().is_some() => self.nonzero_term(name, index),
                _ => self.nonzero_sum(expr),
            },
            _ => self.nonzero_sum(expr),
        })
    }

    /// A term is nonzero if its formula is, or if a nonzero ratio links it to a nonzero term.
    fn nonzero_term(&mut self, name: &str, index: &Expr) -> Result<bool> {
        let definition = self.sequences.definition(name)?;
        let mut inner = Domain::new(self.sequences, definition.from());
        let from = match &definition.shape {
            Shape::Formula(formula) if inner.nonzero(formula)? => inner.region.from,
            Shape::Recurrence { shift, rest, .. } if !self.earlier.contains_key(name) => {
                let Some(previous) = super::collect::shifts(rest, name).remove(&(shift - 1)) else {
                    return Ok(false);
                };
                let Ok((ratio, others)) = super::collect::split(rest, &previous) else {
                    return Ok(false);
                };
                let alone = others == Expr::constant(0)
                    && ratio.nodes().iter().all(|node| node.sequence().is_none());
                if !(alone && inner.nonzero(&ratio)?) {
                    return Ok(false);
                }
                let first = inner.region.from + shift - 1;
                return Ok(self.sequences.term(name, first)? != 0u32
                    && self.region.exceeds(index, first - 1)?);
            }
            _ => return Ok(false),
        };
        self.region.exceeds(index, from - 1)
    }

    /// A polynomial in one variable past its roots, or a linear form that keeps its sign or steps over zero.
    fn nonzero_sum(&mut self, expr: &Expr) -> Result<bool> {
        for variable in self.variables() {
            if let Some(p) = polynomial::read(expr, &variable)
                .ok()
                .filter(|p| p.len() > 0)
                && (p.len() == 1
                    || self
                        .region
                        .exceeds(&Expr::Name(variable), polynomial::past_roots(&p)? - 1)?)
            {
                return Ok(true);
            }
        }
        let steps_over = Linear::exact(expr)
            .filter(Linear::has_integer_slopes)
            .is_some_and(|form| {
                let step = form
                    .slopes
                    .values()
                    .fold(Natural::from(0u32), |step, slope| {
                        step.gcd(slope.numerator_ref())
                    });
                step != 0u32 && !is_integer(&(form.constant / Rational::from(step)))
            });
        Ok(steps_over
            || self.region.exceeds(expr, 0)?
            || self.region.exceeds(&expr.clone().negated(), 0)?)
    }

    /// Whether a defined expression is always an integer.
    pub fn integer(&mut self, expr: &Expr) -> Result<bool> {
        let by_shape = nested(|| match expr {
            Expr::Number(_) | Expr::Name(_) => Ok(true),
            Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => self.all(expr.children(), Self::integer),
            Expr::Pow(base, power) => Ok(self.all(vec![base, power], Self::integer)?
                && (**base == Expr::constant(-1) || self.region.exceeds(power, -1)?)),
            Expr::Sum(range) | Expr::Product(range) => self.over(range, Self::integer),
            Expr::Call(name, arguments) => match (
                name.as_str(),
                self.integers.iter().find(|known| known.0 == *name),
            ) {
                ("factorial" | "double_factorial" | "floor", _) => Ok(true),
                ("binomial", _) => self.integer(&arguments[0]),
                (_, Some(&(_, from))) => self.reaches(name, &arguments[0], from),
                _ => Ok(false),
            },
            _ => Ok(false),
        })?;
        if by_shape {
            return Ok(true);
        }
        // A polynomial of degree d that is an integer at d + 1 consecutive integers is one at all of them.
        let Some(p) = self
            .variables()
            .iter()
            .find_map(|v| polynomial::read(expr, v).ok())
        else {
            return Ok(false);
        };
        (0..p.len() as i64).try_fold(true, |holds, at| {
            Ok(holds && is_integer(&polynomial::rational_value(&p, at)?))
        })
    }
}
