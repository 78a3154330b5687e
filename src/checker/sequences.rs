//! The named sequences, and their terms as their definitions force them.

use std::collections::BTreeMap;
use std::rc::Rc;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::collect::{self, Ring};
use super::evaluate::{Expansions, widen};
use super::expr::{Equation, Expr};
use super::fault::{Cause, Fault, Result, brief, fail, require};
use super::polynomial::{self, Polynomials};
use super::series::{Series, value_and_slope};
use super::{limits, number};

#[derive(Clone, Debug)]
pub enum Shape {
    /// Finitely many terms, and no more.
    Listed,
    /// `a(n) = formula`.
    Formula(Expr),
    /// `slope*a(n + shift) + rest = 0`, where slope and rest name only earlier terms.
    Recurrence { shift: i64, slope: Expr, rest: Expr },
    /// `A(x) = formula`.
    Explicit(Expr),
    /// A polynomial in `A(x)` is zero.
    Root(Expr),
    /// The sum of `slope*diff(A(x), x, order)`, and a rest, is zero.
    Ode {
        slopes: Vec<(i64, Expr)>,
        rest: Expr,
    },
    /// The derivative of `A(x)` of this order is a formula that names `A` in any way. This is never complete.
    Iterated(i64, Expr),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub start: i64,
    /// The defining clause. One about sequences has its range filled in.
    pub clause: Option<Equation>,
    pub shape: Shape,
    pub initial: BTreeMap<i64, Rational>,
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub definition: Rc<Definition>,
    /// Why the sequence is not known to have every term, if it is not.
    pub doubt: Option<Fault>,
    /// From this index on, the defining clause forces each term.
    pub forced_from: i64,
    terms: BTreeMap<i64, Rational>,
    busy: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Sequences(pub BTreeMap<String, Sequence>);

impl Sequence {
    pub fn new(definition: Definition) -> Sequence {
        Sequence {
            definition: Rc::new(definition),
            doubt: None,
            forced_from: 0,
            terms: BTreeMap::new(),
            busy: false,
        }
    }

    /// The first index past those computed.
    fn next(&self) -> i64 {
        self.terms
            .keys()
            .last()
            .map_or(self.definition.start, |last| last + 1)
    }
}

impl Definition {
    /// The first n at which the defining clause holds.
    pub fn from(&self) -> i64 {
        self.clause
            .as_ref()
            .and_then(|clause| clause.from)
            .unwrap_or(self.start)
    }
}

/// For an operator sum of `slope*D^order`: the least m of `valuation - order`, and the polynomial I
/// such that the operator takes x^s to I(s) x^(s + m) and higher terms.
pub fn indicial(slopes: &[(i64, Series)]) -> Result<(i64, RationalPolynomial)> {
    let lowest = slopes
        .iter()
        .map(|(order, slope)| slope.order - order)
        .min()
        .unwrap_or(0);
    let mut total = RationalPolynomial::default();
    for (order, slope) in slopes {
        let term = Polynomials.mul(
            &polynomial::falling(order.unsigned_abs())?,
            &slope.coefficient(lowest + order)?.into(),
        )?;
        total = Polynomials.add(&total, &term)?;
    }
    Ok((lowest, total))
}

impl Sequences {
    pub fn get(&mut self, name: &str) -> Result<&mut Sequence> {
        let Some(sequence) = self.0.get_mut(name) else {
            fail!("the sequence {} is not defined", brief(name))
        };
        Ok(sequence)
    }

    pub fn definition(&mut self, name: &str) -> Result<Rc<Definition>> {
        Ok(self.get(name)?.definition.clone())
    }

    pub fn start(&mut self, name: &str) -> Result<i64> {
        Ok(self.get(name)?.definition.start)
    }

    pub fn has_list(&self) -> bool {
        self.0
            .values()
            .any(|sequence| matches!(sequence.definition.shape, Shape::Listed))
    }

    pub fn term(&mut self, name: &str, index: i64) -> Result<Rational> {
        if !self.get(name)?.terms.contains_key(&index) {
            let start = self.start(name)?;
            require!(
                index >= start,
                "{name}({index}) is undefined, because {name} starts at {start}"
            );
            require!(
                !self.get(name)?.busy,
                "the definition of {name} uses {name}({index}) before it is known"
            );
            self.get(name)?.busy = true;
            let computed = self.compute(name, index);
            self.get(name)?.busy = false;
            computed?;
        }
        let term = &self.get(name)?.terms[&index];
        limits::spend(100);
        limits::charge_copy(number::bits(term)).map(|()| term.clone())
    }

    /// The series of a sequence to `width` terms at least, or as far as a list goes or its own definition has got.
    pub fn generating_series(&mut self, name: &str, mut width: i64) -> Result<Series> {
        let (definition, mut terms) = (self.definition(name)?, vec![]);
        if self.get(name)?.busy {
            width = width.min(self.get(name)?.next());
        } else if definition.clause.as_ref().is_some_and(Equation::is_series) {
            // Asked for the last term first, a series is expanded once.
            self.term(name, width - 1)?;
        }
        for index in definition.start..definition.start.max(0) + width {
            match self.term(name, index) {
                Err(fault) if fault.cause == Cause::Unlisted => break,
                term => terms.push(term?),
            }
        }
        Series::from_terms(definition.start, terms)
    }

    fn compute(&mut self, name: &str, index: i64) -> Result<()> {
        let (definition, next) = (self.definition(name)?, self.get(name)?.next());
        let (from, count) = (definition.from(), (index + 1).max(next + next / 2));
        let series = match &definition.shape {
            Shape::Listed if !definition.initial.contains_key(&index) => {
                fail!(Unlisted, "{name}({index}) is not listed")
            }
            Shape::Formula(formula) if index >= from => {
                let value = self
                    .value(formula, index)
                    .map_err(|fault| fault.within(format!("{name}({index})")))?;
                return self.solve(name, index, &(-1).into(), &value);
            }
            Shape::Listed | Shape::Formula(_) => {
                return self.solve(name, index, &0.into(), &0.into());
            }
            Shape::Recurrence { shift, slope, rest } => {
                return (next..=index).try_for_each(|i| {
                    let mut part = |part| {
                        if i - shift < from {
                            Ok(0.into())
                        } else {
                            self.value(part, i - shift)
                        }
                    };
                    let parts = part(slope).and_then(|slope| Ok((slope, part(rest)?)));
                    let (slope, rest) =
                        parts.map_err(|fault| fault.within(format!("{name}({i})")))?;
                    self.solve(name, i, &slope, &rest)
                });
            }
            Shape::Ode { slopes, rest } => {
                return widen(count, |width| {
                    self.solve_ode(name, slopes, rest, count, width)
                });
            }
            Shape::Iterated(order, formula) => {
                return (next..=index).try_for_each(|i| self.iterate(name, *order, formula, i));
            }
            Shape::Explicit(formula) => self.series(formula, count)?,
            Shape::Root(equation) => widen(count, |width| self.root(name, equation, count, width))?,
        };
        require!(
            series.order >= 0,
            "{} is not a power series: it starts at x^{}",
            Expr::series_of(name),
            series.order
        );
        (next..count).try_for_each(|i| self.solve(name, i, &(-1).into(), &series.coefficient(i)?))
    }

    /// Records the one term that satisfies `slope*term + rest = 0` and agrees with the given values.
    fn solve(&mut self, name: &str, index: i64, slope: &Rational, rest: &Rational) -> Result<()> {
        let sequence = self.get(name)?;
        let given = sequence.definition.initial.get(&index);
        let term = if *slope == 0u32 {
            require!(
                *rest == 0u32,
                "the definition of {name} is contradictory: no value of {name}({index}) fits"
            );
            let Some(given) = given else {
                fail!("the definition of {name} leaves {name}({index}) free: give its value")
            };
            given.clone()
        } else {
            -number::div(rest, slope)?
        };
        if let Some(given) = given.filter(|given| **given != term) {
            let (given, term) = (number::brief(given), number::brief(&term));
            fail!(
                "the definition of {name} is contradictory: {name}({index}) is given as {given} but must be {term}"
            );
        }
        limits::charge_storage(number::bits(&term))?;
        sequence.terms.insert(index, term);
        Ok(())
    }

    /// A term that is not given must follow from the earlier ones. The given ones among those must then fit too.
    fn iterate(&mut self, name: &str, order: i64, formula: &Expr, index: i64) -> Result<()> {
        let definition = self.definition(name)?;
        if index < order || definition.initial.contains_key(&index) {
            return self.solve(name, index, &0.into(), &0.into());
        }
        let series = self.series(formula, index - order + 1)?;
        require!(
            series.order >= 0,
            "{} is not a power series: it starts at x^{}",
            brief(formula),
            series.order
        );
        let falling = polynomial::falling(order.unsigned_abs())?;
        definition
            .initial
            .range(order..index)
            .map(|given| *given.0)
            .chain([index])
            .try_for_each(|i| {
                self.solve(
                    name,
                    i,
                    &-polynomial::rational_value(&falling, i)?,
                    &series.coefficient(i - order)?,
                )
            })
    }

    pub fn expand_slopes(
        &mut self,
        slopes: &[(i64, Expr)],
        width: i64,
    ) -> Result<Vec<(i64, Series)>> {
        slopes
            .iter()
            .map(|(order, slope)| Ok((*order, self.expand(slope, width)?)))
            .collect()
    }

    /// The coefficient of x^(i + m) in a linear ODE is I(i) a(i), and earlier terms.
    fn solve_ode(
        &mut self,
        name: &str,
        slopes: &[(i64, Expr)],
        rest: &Expr,
        count: i64,
        width: i64,
    ) -> Result<()> {
        let slopes = self.expand_slopes(slopes, width)?;
        let (lowest, indicial) = indicial(&slopes)?;
        let rest = self.series(rest, count + lowest)?;
        require!(
            rest.order >= lowest,
            "the definition of {name} is contradictory in the terms in x^{}",
            rest.order
        );
        for i in self.get(name)?.next()..count {
            let mut known = rest.coefficient(i + lowest)?;
            for (order, slope) in &slopes {
                let top = i + lowest + order;
                slope.coefficient(top)?;
                for j in (top - slope.order - slope.body.len() as i64).max(*order)..i {
                    let weight = (0..*order).try_fold(slope.coefficient(top - j)?, |c, l| {
                        number::mul(&c, &(j - l).into())
                    })?;
                    known = number::add(&known, &number::mul(&weight, &self.term(name, j)?)?)?;
                }
            }
            self.solve(name, i, &polynomial::rational_value(&indicial, i)?, &known)?;
        }
        Ok(())
    }

    /// The one root that starts with the given values: `head + x^known*z`, where z comes from Hensel's lemma.
    fn root(&mut self, name: &str, equation: &Expr, count: i64, width: i64) -> Result<Series> {
        let definition = self.definition(name)?;
        let head = Series::from_terms(
            0,
            (0..)
                .map_while(|i| definition.initial.get(&i).cloned())
                .collect(),
        )?;
        let (known, head) = (head.precision, head.with_precision(head.precision + width)?);
        let mut q = collect::powers(
            &mut Expansions(self, width + known),
            equation,
            &Expr::series_of(name),
        )?;
        require!(q.len() > 1, "the equation does not determine {name}");
        for done in 0..q.len() {
            for j in (done..q.len() - 1).rev() {
                q[j] = q[j].add(&q[j + 1].mul(&head)?)?;
            }
            q[done] = q[done].scale(1, known * done as i64)?;
        }
        if q[1..].iter().all(|other| other.order > q[0].order) {
            q[0].leading()?;
            let first = if known == 0 {
                ""
            } else {
                " that starts with the given values"
            };
            fail!(
                "the definition of {name} is contradictory: its equation has no power series root{first}"
            );
        }
        if let Some(rival) = q[2..]
            .iter()
            .filter(|other| other.order <= q[1].order)
            .min_by_key(|other| other.order)
        {
            rival.leading()?;
            fail!(
                "the equation for {name} does not single out one simple root: give the value of {name}({known})"
            );
        }
        let mut z = Series::constant(0, 0)?;
        while known + z.precision < count.max(known + 1) {
            let goal = (2 * z.precision + 1).min(count.max(known + 1) - known);
            z = z.with_precision(goal)?;
            let (value, slope) = value_and_slope(&q, &z)?;
            let slope = slope.with_precision(slope.precision.min(slope.order + goal))?;
            z = z.sub(&value.mul(&slope.pow(&(-1).into())?)?)?;
            require!(
                z.precision >= goal,
                Imprecise,
                "the equation for {name} loses too many terms to solve"
            );
        }
        head.add(&z.scale(1, known)?)
    }
}
