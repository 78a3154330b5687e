//! Rewrites an expression about sequences as a fraction that equals it throughout a region.
//!
//! The expression must be defined there. The fraction's variable is the region's n.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use super::Atoms;
use super::fraction::Fraction;
use super::rewrite::Recurrence;
use crate::checker::expr::{Expr, Range};
use crate::checker::fault::{Result, brief, fail};
use crate::checker::limits::{charge, nested, spend};
use crate::checker::linear::{Linear, Region};
use crate::checker::number;
use crate::checker::sequences::{Sequences, Shape};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// The region's bound variable.
    Index(String),
    /// base^variable.
    Power(Rational, String),
    /// Gamma(z + 1), or the named product up to z, at the first z met among those that differ by an integer.
    Ladder(Option<Range>, Linear),
    Term(String, Linear),
    /// An operation that no rule takes apart, and its operands.
    Opaque(Expr, Vec<Fraction>),
}

/// The values of the variables of an expression, innermost first.
pub type Bindings<'a> = [(&'a str, Linear)];

pub struct InN<'a> {
    pub sequences: &'a mut Sequences,
    rules: &'a BTreeMap<String, Recurrence>,
    pub region: Region,
    pub atoms: Atoms<Atom>,
    pub(super) rungs: BTreeMap<usize, Linear>,
    terms: BTreeMap<(String, Linear), Fraction>,
}

impl<'a> InN<'a> {
    pub fn new(
        sequences: &'a mut Sequences,
        rules: &'a BTreeMap<String, Recurrence>,
        region: Region,
    ) -> InN<'a> {
        InN {
            sequences,
            rules,
            region,
            atoms: Atoms::new(),
            rungs: BTreeMap::new(),
            terms: BTreeMap::new(),
        }
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Fraction {
        Fraction::atom(self.atoms.number(atom))
    }

    pub(super) fn fraction(&mut self, form: &Linear) -> Result<Fraction> {
        form.slopes.iter().try_fold(
            Fraction::constant(form.constant.clone()),
            |total, (name, slope)| {
                let variable = if name == "n" {
                    Fraction::variable()
                } else {
                    self.atom(Atom::Index(name.clone()))
                };
                total.add(&variable.mul(&Fraction::constant(slope.clone()))?)
            },
        )
    }

    pub fn linear(&self, fraction: &Fraction) -> Option<Linear> {
        let scale = Some(Linear::number(fraction.scale.clone()))
            .filter(Linear::is_short)?
            .constant;
        let mut form = Linear::number(u8::from(fraction.factors.is_empty()));
        for (factor, &exponent) in &fraction.factors {
            for (monomial, p) in factor.iter() {
                let coefficient = |degree| Rational::from(p.coefficient(degree));
                let atoms: Vec<_> = monomial
                    .iter()
                    .map(|(&atom, &power)| (&self.atoms.list[atom], power))
                    .collect();
                form = match (atoms.as_slice(), p.len(), fraction.factors.len(), exponent) {
                    ([], 1 | 2, 1, 1) => form
                        .plus(coefficient(0))
                        .add(coefficient(1), &Linear::variable("n")),
                    ([(Atom::Index(name), 1)], 1, 1, 1) => {
                        form.add(coefficient(0), &Linear::variable(name))
                    }
                    _ => return None,
                };
            }
        }
        Some(form.times(scale)).filter(Linear::is_short)
    }

    pub fn expand(&mut self, expr: &Expr, at: &Bindings) -> Result<Fraction> {
        let value = nested(|| {
            if let Expr::Sum(range) | Expr::Product(range) = expr {
                return self.expand_range(expr, range, at);
            }
            let operands = expr
                .children()
                .into_iter()
                .map(|child| self.expand(child, at))
                .collect::<Result<Vec<_>>>()?;
            let rewritten = match (expr, operands.as_slice()) {
                (Expr::Number(value), _) => Some(Fraction::constant(value)),
                (Expr::Name(name), _) => match at.iter().find(|binding| binding.0 == name) {
                    Some((_, value)) => Some(self.fraction(value)?),
                    None => fail!("{} has no value here", brief(name)),
                },
                (Expr::Neg(_), [inner]) => Some(inner.clone().negated()),
                (Expr::Inverse(_), [inner]) => Some(inner.pow(-1)?),
                (Expr::Add(_), terms) => Some(Fraction::sum(terms)?),
                (Expr::Mul(_), factors) => Some(Fraction::product(factors)?),
                (Expr::Pow(..), [base, exponent]) => self.power(base, exponent)?,
                (Expr::Call(name, _), [index]) if expr.as_term().is_some() => self
                    .linear(index)
                    .filter(Linear::is_integer)
                    .map(|index| self.term(name, &index))
                    .transpose()?,
                (Expr::Call(name, _), operands) => self.function(name, operands)?,
                _ => None,
            };
            Ok(rewritten.unwrap_or_else(|| {
                self.atom(Atom::Opaque(expr.map(&mut |_| Expr::name("n")), operands))
            }))
        })?;
        value.charge().map(|()| value)
    }

    /// A recurrence of order r leaves r neighbouring terms as atoms, and rewrites the others.
    fn term(&mut self, name: &str, index: &Linear) -> Result<Fraction> {
        let offset = number::index(&index.constant)?;
        if index.slopes.is_empty() {
            return Ok(Fraction::constant(self.sequences.term(name, offset)?));
        }
        charge(2500)?;
        if let Some(known) = self.terms.get(&(name.to_string(), index.clone())) {
            return known.charge().map(|()| known.clone());
        }
        // `distance` leads to the nearest term that the same rule rewrites.
        let (solved, distance) = match self.rules.get(name) {
            Some(rule) if rule.order == 0 => (Some(&rule.highest), 0),
            Some(rule) if offset >= rule.order => (Some(&rule.highest), rule.order - offset),
            Some(rule) if offset < 0 => (rule.lowest.as_ref(), -1 - offset),
            _ => (None, 0),
        };
        let value = match solved {
            Some(solved)
                if self
                    .region
                    .positive(&index.plus(1 - solved.shift - solved.from))? =>
            {
                // The nearer terms come first, which keeps the recursion shallow.
                for steps in (1..=distance.abs()).rev() {
                    self.term(name, &index.plus(steps * distance.signum()))?;
                }
                self.expand(&solved.value, &[("n", index.plus(-solved.shift))])?
            }
            _ => self.atom(Atom::Term(name.to_string(), index.clone())),
        };
        self.terms
            .insert((name.to_string(), index.clone()), value.clone());
        Ok(value)
    }

    /// A sum or product that is empty, or of fixed length, is written out. Any other may be the term of a sequence that it defines.
    fn expand_range(&mut self, expr: &Expr, range: &Range, at: &Bindings) -> Result<Fraction> {
        let (low, high) = (self.expand(&range.low, at)?, self.expand(&range.high, at)?);
        if let (Some(low), Some(high)) = (self.linear(&low), self.linear(&high)) {
            let last = high.add(-1, &low);
            if last.slopes.is_empty() || self.region.positive(&last.times(-1))? {
                let count = if last.slopes.is_empty() {
                    number::index(&last.constant)? + 1
                } else {
                    0
                };
                let part = |i| {
                    self.expand(
                        &range.body,
                        &[&[(range.variable.as_str(), low.plus(i))], at].concat(),
                    )
                };
                let parts = (0..count).map(part).collect::<Result<Vec<_>>>()?;
                return if matches!(expr, Expr::Sum(_)) {
                    Fraction::sum(&parts)
                } else {
                    Fraction::product(&parts)
                };
            }
            if matches!(expr, Expr::Product(_))
                && self.region.positive(&last.plus(1))?
                && let Some(product) = self.product(range, &high, at)?
            {
                return Ok(product);
            }
        }
        let free: BTreeMap<&str, &Linear> = at
            .iter()
            .rev()
            .filter(|v| expr.mentions(v.0))
            .map(|v| (v.0, &v.1))
            .collect();
        let mut shape = expr.clone();
        if let (1, Some((variable, index))) = (free.len(), free.first_key_value()) {
            shape = expr.substitute(variable, &Expr::name("n"));
            if let Some((name, from)) = self.sequences.defined_by(&shape)
                && self.region.positive(&index.plus(1 - from))?
            {
                return self.term(&name, index);
            }
        }
        let operands = free
            .values()
            .map(|value| self.fraction(value))
            .collect::<Result<_>>()?;
        Ok(self.atom(Atom::Opaque(shape, operands)))
    }
}

impl Sequences {
    /// A sequence whose formula, or whose series' formula, is this expression, and the index from which it is.
    pub fn defined_by(&self, expr: &Expr) -> Option<(String, i64)> {
        spend(10 * (self.0.len() * expr.nodes().len()) as u64);
        let mut definitions = self
            .0
            .iter()
            .map(|(name, sequence)| (name, &sequence.definition));
        let found = definitions.find(|(_, definition)| match &definition.shape {
            Shape::Formula(own) => own == expr,
            Shape::Explicit(own) => own == expr && !own.mentions("n"),
            _ => false,
        });
        found.map(|(name, definition)| (name.clone(), definition.from()))
    }
}
