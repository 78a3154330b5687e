//! Rewrites an expression about sequences as a fraction that equals it throughout a region.
//!
//! The expression must be defined there. A factorial below the line can have a pole at a point,
//! so a fraction equals the expression as a limit, in which the variables tend to that point.

use std::collections::BTreeMap;
use std::rc::Rc;

use malachite::Rational;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::arithmetic::{monomials, number, scalar};
use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::collect;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::Terms;
use crate::checker::rewrite::atoms::{Found, Progress};
use crate::checker::rewrite::cited::{Recurrences, Solved};
use crate::checker::rewrite::hypergeometric::{Atom, Hypergeometric, Ladder};

/// The values of the variables of an expression, innermost first.
pub type Bindings<'a> = [(&'a str, Linear)];

pub struct InN<'a> {
    sequences: &'a Sequences,
    rules: &'a Recurrences,
    /// The region, the atoms, and the rules that need no sequence.
    pub basis: Hypergeometric,
    terms: Found<(String, Linear)>,
    /// What sums and entries equal, by their normal forms, and the values of the variables in that.
    solutions: BTreeMap<Expr, (Rc<Expr>, Substitution)>,
    solved: Found<Expr>,
    /// The terms that stay atoms are those near the index at this value of the region's n.
    centre: Rational,
}

impl<'a> InN<'a> {
    pub fn new(sequences: &'a Sequences, rules: &'a Recurrences, region: Region) -> InN<'a> {
        InN {
            sequences,
            rules,
            basis: Hypergeometric::new(region),
            terms: Found::default(),
            solutions: BTreeMap::new(),
            solved: Found::default(),
            centre: Rational::from(0),
        }
    }

    /// For the indices period*n + residue + ..., whose terms are far from those at period*n.
    /// Several recurrences may be coupled, and then going backwards need not undo going forwards.
    pub fn in_class(self, residue: u32, period: u32) -> InN<'a> {
        if self.rules.values().filter(|rule| rule.order > 0).count() > 1 {
            return self;
        }
        InN {
            centre: Rational::from_unsigneds(residue, period),
            ..self
        }
    }

    pub fn expand(&mut self, expr: &Expr, at: &Bindings) -> Result<Fraction> {
        let value = nested(|| match expr {
            Expr::Sum(range) | Expr::Product(range) => self.expand_range(expr, range, at),
            Expr::Add(terms)
                if keeps_n(at)
                    && let Some(polynomial) = monomials::sum(terms, "n")? =>
            {
                Ok(polynomial)
            }
            _ => self.expand_operation(expr, at),
        })?;
        value.returned()
    }

    fn expand_operation(&mut self, expr: &Expr, at: &Bindings) -> Result<Fraction> {
        let operands = expr
            .children()
            .into_iter()
            .map(|child| self.expand(child, at));
        let operands = operands.collect::<Result<Vec<_>>>()?;
        let rewritten = match (expr, operands.as_slice()) {
            (Expr::Number(value), _) => Some(Fraction::constant(value)),
            (Expr::Name(name), _) => match at.iter().find(|(variable, _)| variable == name) {
                Some((_, value)) => Some(self.basis.fraction(value)?),
                None => fail!("{} has no value here", brief(name)),
            },
            (Expr::Parameter(name), _) => Some(scalar::parameter(name)?),
            (Expr::Neg(_), [inner]) => Some(inner.clone().negated()),
            (Expr::Inverse(_), [inner]) => Some(inner.pow(-1)?),
            (Expr::Add(_), terms) => Some(Fraction::sum(terms)?),
            (Expr::Mul(_), factors) => Some(Fraction::product(factors)?),
            (Expr::Pow(..), [base, exponent]) => match self.basis.power(base, exponent)? {
                None => self.without_constant_exponent(expr, base, exponent)?,
                rewritten => rewritten,
            },
            (Expr::Call(name, _), [index]) if expr.as_term().is_some() => {
                let index = self.basis.linear(index).filter(Linear::is_integer);
                index.map(|index| self.term(name, &index)).transpose()?
            }
            (Expr::Call(name, _), [row, column]) if expr.as_entry().is_some() => {
                Some(match (row.as_constant(), column.as_constant()) {
                    (Some(row), Some(column)) => self
                        .sequences
                        .entry(name, [number::index(row)?, number::index(column)?])?,
                    _ => self.kept_whole(expr, at)?,
                })
            }
            (Expr::Call(name, _), operands) => self.basis.function(name, operands)?,
            _ => None,
        };
        Ok(rewritten.unwrap_or_else(|| {
            self.basis
                .atoms
                .fraction(Atom::Opaque(expr.operation(), operands))
        }))
    }
}

/// Whether n stands for the region's n itself.
fn keeps_n(at: &Bindings) -> bool {
    let value = at.iter().find(|(variable, _)| *variable == "n");
    value.is_some_and(|(_, form)| form.is_variable("n"))
}

/// Powers of any base.
impl InN<'_> {
    /// p^(e + c) is p^e*p^c, for an integer form e >= 0 and a number c > 0.
    fn without_constant_exponent(
        &mut self,
        power: &Expr,
        base: &Fraction,
        exponent: &Fraction,
    ) -> Result<Option<Fraction>> {
        let Some(form) = self.basis.linear(exponent).filter(Linear::is_integer) else {
            return Ok(None);
        };
        let varying = form.plus(-&form.constant);
        let is_natural =
            Shown::when(form.constant > 0u32).and(|| self.basis.region.at_least(&varying, 0))?;
        if !self.basis.rely_on(is_natural) {
            return Ok(None);
        }
        let operands = vec![base.copied()?, self.basis.fraction(&varying)?];
        let atom = self
            .basis
            .atoms
            .fraction(Atom::Opaque(power.operation(), operands));
        atom.mul(&base.pow(number::index(&form.constant)?)?)
            .map(Some)
    }
}

/// Terms of sequences.
impl<'a> InN<'a> {
    fn term(&mut self, name: &str, index: &Linear) -> Result<Fraction> {
        if index.is_constant() {
            let index = number::index(&index.constant)?;
            return self.sequences.term(name, index);
        }
        let key = (name.to_string(), index.clone());
        let rewritten = match self.terms.begin(&key)? {
            Progress::Done(known) => return Ok(known),
            Progress::UnderWay => None,
            Progress::NotBegun => self.by_rule(name, index)?,
        };
        let atom = || Atom::Term(name.to_string(), index.clone());
        let value = rewritten.unwrap_or_else(|| self.basis.atoms.fraction(atom()));
        self.terms.finish(key, value)
    }

    /// A recurrence of order r leaves r neighbouring terms as atoms. For any other index, gives the
    /// equation that rewrites it, and the step to the nearest index that it does.
    fn rule_for(&self, name: &str, index: &Linear) -> Result<Option<(&'a Solved, i64)>> {
        let Some(rule) = self.rules.get(name) else {
            return Ok(None);
        };
        let first_atom = match rule.lowest {
            Some(_) => number::floor(&(index.slope("n") * &self.centre))?,
            None => Rational::from(0),
        };
        let offset = number::index(&(&index.constant - first_atom))?;
        Ok(match offset {
            _ if rule.order == 0 => Some((&rule.highest, 0)),
            _ if offset >= rule.order => Some((&rule.highest, rule.order - offset)),
            ..0 => rule.lowest.as_ref().map(|lowest| (lowest, -1 - offset)),
            _ => None,
        })
    }

    fn by_rule(&mut self, name: &str, index: &Linear) -> Result<Option<Fraction>> {
        let Some((solved, distance)) = self.rule_for(name, index)? else {
            return Ok(None);
        };
        let instance = index.plus(-solved.shift);
        let is_in_range = self.basis.region.at_least(&instance, solved.from)?;
        if !self.basis.rely_on(is_in_range) {
            return Ok(None);
        }
        // The nearer terms come first, which keeps the recursion shallow.
        for steps in (1..=distance.abs()).rev() {
            self.term(name, &index.plus(steps * distance.signum()))?;
        }
        self.expand(&solved.value, &[("n", instance)]).map(Some)
    }
}

/// Sums and products.
impl InN<'_> {
    fn expand_range(&mut self, expr: &Expr, range: &Range, at: &Bindings) -> Result<Fraction> {
        let low = self.expand(&range.low, at)?;
        let high = self.expand(&range.high, at)?;
        let (Some(low), Some(high)) = (self.basis.linear(&low), self.basis.linear(&high)) else {
            return self.kept_whole(expr, at);
        };
        let count = high.minus(&low).plus(1);
        if count.is_constant() {
            return self.written_out(expr, range, (&low, number::index(&count.constant)?), at);
        }
        let is_empty = self.basis.region.negative(&count.plus(-1))?;
        if self.basis.rely_on(is_empty) {
            return self.written_out(expr, range, (&low, 0), at);
        }
        if let Expr::Product(_) = expr {
            let is_never_empty = self.basis.region.positive(&count)?;
            if self.basis.rely_on(is_never_empty)
                && let Some(product) = self.product(range, &high, at)?
            {
                return Ok(product);
            }
        }
        self.kept_whole(expr, at)
    }

    /// A sum or product of `count` terms, the first of them at `low`.
    fn written_out(
        &mut self,
        expr: &Expr,
        range: &Range,
        (low, count): (&Linear, i64),
        at: &Bindings,
    ) -> Result<Fraction> {
        let mut parts = vec![];
        for i in 0..count {
            let inner = [&[(range.variable.as_str(), low.plus(i))], at].concat();
            parts.push(self.expand(&range.body, &inner)?);
        }
        match expr {
            Expr::Sum(_) => Fraction::sum(&parts),
            _ => Fraction::product(&parts),
        }
    }

    /// Rewrites `whole` as `value` from now on. With these values for their variables, the two must
    /// be defined and equal throughout the region.
    pub fn learn(&mut self, whole: &Expr, value: Rc<Expr>, values: &Substitution) -> Result<()> {
        let normal = values.normal_form(whole, 0)?;
        self.solutions.insert(normal, (value, values.clone()));
        Ok(())
    }

    /// `None` if no fact has been solved for it, or if its solution leads back to it.
    fn solution(&mut self, normal: &Expr) -> Result<Option<Fraction>> {
        let Some((value, values)) = self.solutions.get(normal).cloned() else {
            return Ok(None);
        };
        match self.solved.begin(normal)? {
            Progress::Done(known) => return Ok(Some(known)),
            Progress::UnderWay => return Ok(None),
            Progress::NotBegun => {}
        }
        let at = values
            .integers
            .iter()
            .map(|(name, form)| (name.as_str(), form.plus(0)));
        let fraction = self.expand(&value, &Vec::from_iter(at))?;
        self.solved.finish(normal.clone(), fraction).map(Some)
    }

    /// A sum, a product or an entry has been solved for, or is the term of a sequence that it
    /// defines, or else is an atom.
    fn kept_whole(&mut self, expr: &Expr, at: &Bindings) -> Result<Fraction> {
        let normal = normal_form(expr, at)?;
        if let Some(solution) = self.solution(&normal)? {
            return Ok(solution);
        }
        if let [variable] = &Vec::from_iter(expr.free_names())[..]
            && let Some((_, index)) = at.iter().find(|(name, _)| name == variable)
            && let Some((name, definition)) = self
                .sequences
                .defined_by(&expr.substitute(variable, &Expr::name("n"))?)?
            && !self.terms.is_under_way(&(name.to_string(), index.clone()))
        {
            let is_in_range = self.basis.region.at_least(index, definition.from())?;
            if self.basis.rely_on(is_in_range) {
                return self.term(name, index);
            }
        }
        Ok(self.basis.atoms.fraction(Atom::Whole(normal)))
    }

    /// A product that is never empty in the region, and whose upper bound has the value `high`.
    fn product(&mut self, range: &Range, high: &Linear, at: &Bindings) -> Result<Option<Fraction>> {
        if let Some(simpler) = simpler_product(range)? {
            return self.expand(&simpler, at).map(Some);
        }
        let Range {
            variable,
            low,
            body,
            ..
        } = range;
        let moves_with =
            |other: &str| other != variable && (body.mentions(other) || low.mentions(other));
        if !high.is_integer() || at.iter().any(|(other, _)| moves_with(other)) {
            return Ok(None);
        }
        // Past the body's last zero the ladder can be climbed both ways.
        let body_in_n = body.substitute(variable, &Expr::name("n"))?;
        let Shown::From(nonzero_from) = Domain::new(self.sequences).nonzero(&body_in_n)? else {
            return Ok(None);
        };
        let is_past_zeros = self.basis.region.at_least(high, nonzero_from)?;
        if !self.basis.rely_on(is_past_zeros) {
            return Ok(None);
        }
        let ladder = Ladder::Product(Range {
            high: Expr::name("n"),
            ..range.clone()
        });
        let climb = self.basis.climb(ladder, high)?;
        let mut total = climb.atom.clone();
        for step in climb.steps() {
            let factor = self.expand(body, &[(variable, step)])?;
            total = total.mul(&factor.pow(climb.exponent())?)?;
        }
        Ok(Some(total))
    }
}

/// An equal expression for a product that is not empty, if its body comes apart.
fn simpler_product(range: &Range) -> Result<Option<Expr>> {
    let Range {
        variable,
        low,
        high,
        body,
    } = range;
    let count = high.clone().minus(low.clone()).shifted(1);
    let mut product_of = |body: &Expr| {
        let (variable, low, high) = (variable.clone(), low.clone(), high.clone());
        Expr::Product(Box::new(Range {
            variable,
            low,
            high,
            body: body.clone(),
        }))
    };
    let is_whole =
        |exponent| linear_form(exponent).is_some_and(|e| e.is_constant() && e.is_integer());
    let slope = linear_form(body)
        .map(|form| form.slope(variable))
        .filter(|slope| *slope != 0u32);
    Ok(Some(match (body, slope) {
        _ if !body.mentions(variable) => body.clone().power(count),
        (Expr::Mul(_) | Expr::Inverse(_), _) => {
            count.afford_copies(body.children().len())?;
            body.map(&mut product_of)
        }
        (Expr::Pow(base, exponent), _) if is_whole(exponent) => {
            product_of(base).power((**exponent).clone())
        }
        // The product of a*k + b over m values of k up to h is a^m * m! * binomial(h + b/a, m).
        (_, Some(slope)) => {
            let slope = Expr::constant(slope);
            let top = body.substitute(variable, high)?.over(slope.clone());
            let binomial = Expr::Call("binomial".into(), vec![top, count.clone()]);
            Expr::Mul(vec![
                slope.power(count.clone()),
                binomial,
                Expr::call("factorial", count),
            ])
        }
        (Expr::Add(_), None) if let Some(factors) = as_product(body) => product_of(&factors),
        _ => return Ok(None),
    }))
}

/// A rational function over its common denominator, if it is then a product: 1 + n/k is (k + n)/k.
fn as_product(sum: &Expr) -> Option<Expr> {
    let variable = |name: &str| Ok(Fraction::symbol(Symbol::Integer(Letter::new(name)?)));
    let fraction = collect::rational_function(sum, &variable).ok()?;
    let is_product = fraction.factors.len() > 1;
    scalar::written(&fraction).ok().filter(|_| is_product)
}

pub fn normal_form(expr: &Expr, at: &Bindings) -> Result<Expr> {
    let outermost_first = at
        .iter()
        .rev()
        .map(|(name, value)| (name.to_string(), value.plus(0)));
    let values = Substitution {
        integers: outermost_first.collect(),
        ..Substitution::default()
    };
    values.normal_form(expr, 0)
}
