//! Rewrites an expression about series as a fraction with the same value, and differentiates such fractions.
//!
//! The expression must be defined. `at` is the series that has been substituted for x: it is x itself, or nonzero
//! with no constant term.

use std::collections::BTreeMap;
use std::rc::Rc;

use malachite::Rational;
use malachite::base::polynomial::{Derivative, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::Atoms;
use super::fraction::{Factors, Fraction, Poly, add_term};
use super::rewrite::SeriesRules;
use crate::checker::collect::{self, Ring};
use crate::checker::evaluate::{Expansions, widen};
use crate::checker::expr::Expr;
use crate::checker::fault::{Result, brief, fail};
use crate::checker::functions::{self, Parameters};
use crate::checker::limits::{charge, nested};
use crate::checker::number;
use crate::checker::polynomial::{self, Polynomials};
use crate::checker::sequences::Sequences;
use crate::checker::series::value_and_slope;

/// A function of x, to be composed with the fraction that is paired with it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outer {
    /// A derivative of a named series.
    Named(String, i64),
    /// A function from the table, by its derivative.
    Function(Expr),
    /// (x d/dx)^k of a hypergeometric series.
    Hypergeometric(Parameters, usize),
    /// The root of this degree of the function whose composition is this fraction.
    Root(Fraction, i64),
    /// The integral of the function whose composition is this fraction.
    Integral(Fraction),
}

pub struct InX<'a> {
    pub sequences: &'a mut Sequences,
    rules: &'a SeriesRules,
    pub atoms: Atoms<(Outer, Fraction)>,
    /// For an algebraic atom y, the c[j] such that y^d is the sum of c[j]*y^j for j < d. They hold earlier atoms only.
    relations: BTreeMap<usize, Rc<Vec<Fraction>>>,
    named: BTreeMap<(Outer, Fraction), Fraction>,
    derivatives: BTreeMap<Fraction, Fraction>,
}

struct At<'e, 'a>(&'e mut InX<'a>, &'e Fraction);

impl Ring for At<'_, '_> {
    type Value = Fraction;

    fn leaf(&mut self, expr: &Expr) -> Result<Fraction> {
        self.0.expand(expr, self.1)
    }

    fn add(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        self.0.reduce(&left.add(right)?)
    }

    fn mul(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        left.clone().mul(right)
    }
}

impl<'a> InX<'a> {
    pub fn new(sequences: &'a mut Sequences, rules: &'a SeriesRules) -> InX<'a> {
        let (relations, named, derivatives) = Default::default();
        InX {
            sequences,
            rules,
            atoms: Atoms::new(),
            relations,
            named,
            derivatives,
        }
    }

    fn atom(&mut self, outer: Outer, at: &Fraction, relation: Option<Vec<Fraction>>) -> Fraction {
        let atom = self.atoms.number((outer, at.clone()));
        self.relations
            .extend(relation.map(|relation| (atom, Rc::new(relation))));
        Fraction::atom(atom)
    }

    pub fn sum(&mut self, terms: &[Fraction]) -> Result<Fraction> {
        self.reduce(&Fraction::sum(terms)?)
    }

    pub fn is_zero(&mut self, fraction: &Fraction) -> Result<bool> {
        let mut fraction = fraction.clone();
        while fraction.scale != 0u32 {
            let Some(lower) = self.remainder(&fraction.multiply_out(&Factors::new(), 1.into())?)?
            else {
                return Ok(false);
            };
            fraction = lower;
        }
        Ok(true)
    }

    /// Brings each factor of the numerator below the degrees of the algebraic atoms.
    pub fn reduce(&mut self, fraction: &Fraction) -> Result<Fraction> {
        let mut total = Fraction::constant(fraction.scale.clone());
        for (factor, &exponent) in &fraction.factors {
            total = total.mul(&match if exponent > 0 {
                nested(|| self.remainder(factor))?
            } else {
                None
            } {
                Some(remainder) => remainder.pow(exponent)?,
                None => Fraction {
                    scale: 1.into(),
                    factors: Factors::from([(Rc::clone(factor), exponent)]),
                },
            })?;
        }
        Ok(total)
    }

    /// The remainder of a polynomial by the relation of the last algebraic atom whose degree it reaches, if any.
    pub fn remainder(&mut self, poly: &Poly) -> Result<Option<Fraction>> {
        let reaches = |(atom, power): &(&usize, &u64)| {
            self.relations
                .get(atom)
                .is_some_and(|c| **power >= c.len() as u64)
        };
        let Some((&atom, &degree)) = poly.keys().flatten().filter(reaches).max() else {
            return Ok(None);
        };
        let relation = Rc::clone(&self.relations[&atom]);
        charge(degree * 1000)?;
        let mut parts = vec![Poly::new(); degree as usize + 1];
        for (mut monomial, coefficient) in poly.clone() {
            let power = monomial.remove(&atom).unwrap_or(0);
            parts[power as usize].insert(monomial, coefficient);
        }
        let mut parts = parts
            .into_iter()
            .map(Fraction::from_poly)
            .collect::<Result<Vec<_>>>()?;
        while let Some(lowest) = (parts.len() - 1).checked_sub(relation.len()) {
            let top = parts.remove(parts.len() - 1);
            for (part, c) in parts[lowest..].iter_mut().zip(relation.iter()) {
                *part = self.reduce(&part.add(&top.clone().mul(c)?)?)?;
            }
        }
        self.polynomial(&parts, &Fraction::atom(atom)).map(Some)
    }

    fn polynomial(&mut self, coefficients: &[Fraction], at: &Fraction) -> Result<Fraction> {
        let terms = coefficients
            .iter()
            .zip(0..)
            .map(|(c, power)| at.pow(power)?.mul(c));
        self.sum(&terms.collect::<Result<Vec<_>>>()?)
    }

    pub fn expand(&mut self, expr: &Expr, at: &Fraction) -> Result<Fraction> {
        at.charge()?;
        let value = nested(|| match expr {
            Expr::Name(name) if name == "x" => Ok(at.clone()),
            Expr::Neg(inner) => Ok(self.expand(inner, at)?.negated()),
            Expr::Inverse(inner) => self.expand(inner, at)?.pow(-1),
            Expr::Add(terms) => {
                let terms = terms
                    .iter()
                    .map(|term| self.expand(term, at))
                    .collect::<Result<Vec<_>>>()?;
                self.sum(&terms)
            }
            Expr::Mul(parts) => parts.iter().try_fold(Fraction::constant(1), |total, f| {
                total.mul(&self.expand(f, at)?)
            }),
            _ if !expr.mentions("x") => Ok(Fraction::constant(self.sequences.number(expr, &[])?)),
            Expr::Pow(base, exponent) => {
                let (base, (power, root)) = (
                    self.expand(base, at)?,
                    number::exponent(&self.sequences.number(exponent, &[])?)?,
                );
                charge(600 * root.unsigned_abs())?;
                let relation = [
                    vec![base.clone()],
                    vec![Fraction::default(); root as usize - 1],
                ]
                .concat();
                if root == 1 {
                    base
                } else {
                    self.atom(Outer::Root(base, root), at, Some(relation))
                }
                .pow(power)
            }
            Expr::Sum(range) | Expr::Product(range) => {
                let unrolled = self.sequences.unroll(range, matches!(expr, Expr::Sum(_)))?;
                self.expand(&unrolled, at)
            }
            Expr::Call(name, arguments) => self.expand_call(expr, name, arguments, at),
            _ => fail!("{} is not a series", brief(expr)),
        })?;
        value.charge().map(|()| value)
    }

    fn expand_call(
        &mut self,
        call: &Expr,
        name: &str,
        arguments: &[Expr],
        at: &Fraction,
    ) -> Result<Fraction> {
        let derivative = functions::derivative(name);
        if let (None, Some(definition)) = (&derivative, functions::unfold(name, arguments)?) {
            return self.expand(&definition, at);
        }
        if name == "reversion" {
            let Some((sequence, _)) = self.sequences.defined_by(call) else {
                fail!("{} needs a name", brief(call))
            };
            return self.named(&sequence, 0, at);
        }
        let inner = self.expand(
            &arguments[if name == "hypergeom" {
                arguments.len() - 1
            } else {
                0
            }],
            at,
        )?;
        match (name, arguments, derivative, call.sequence()) {
            (_, _, Some(derivative), _) => Ok(self.atom(Outer::Function(derivative), &inner, None)),
            (_, _, _, Some(sequence)) => self.named(&sequence, 0, &inner),
            ("diff", ..) => {
                let chain = self.derivative(at)?.pow(-1)?;
                (0..collect::derivative_order(arguments)?)
                    .try_fold(inner, |f, _| self.derivative(&f)?.mul(&chain))
            }
            ("integral", ..) => Ok(self.atom(Outer::Integral(inner), at, None)),
            ("hypergeom", [Expr::List(upper), Expr::List(lower), _], ..) => {
                self.hypergeometric(&Parameters::read(upper, lower)?, 0, &inner)
            }
            _ => fail!("{} is not a known function of a series", brief(call)),
        }
    }

    /// A derivative of a named series, rewritten if a cited equation gives it.
    fn named(&mut self, name: &str, order: i64, at: &Fraction) -> Result<Fraction> {
        let (key, rules) = (
            (Outer::Named(name.to_string(), order), at.clone()),
            self.rules,
        );
        if let Some(known) = self.named.get(&key) {
            return Ok(known.clone());
        }
        let value = match (
            rules.linear.get(&(name.to_string(), order)),
            rules.algebraic.get(name),
        ) {
            (Some(solved), _) => self.expand(solved, at)?,
            (None, Some(equation)) if order <= 1 => {
                let mut c = collect::powers(&mut At(self, at), equation, &Expr::series_of(name))?;
                if order == 1 {
                    self.implicit_derivative(name, &c, at)?
                } else {
                    let divisor = c.remove(c.len() - 1).pow(-1)?.negated();
                    let relation = c
                        .into_iter()
                        .map(|c| c.mul(&divisor))
                        .collect::<Result<_>>()?;
                    self.atom(key.0.clone(), at, Some(relation))
                }
            }
            _ => self.atom(key.0.clone(), at, None),
        };
        self.named.insert(key, value.clone());
        Ok(value)
    }

    /// y' = -P_x/P_y for a simple root y of the polynomial with these coefficients.
    fn implicit_derivative(
        &mut self,
        name: &str,
        c: &[Fraction],
        at: &Fraction,
    ) -> Result<Fraction> {
        let (equation, series) = (&self.rules.algebraic[name], Expr::series_of(name));
        let simple = widen(0, |width| {
            let coefficients =
                collect::powers(&mut Expansions(self.sequences, width), equation, &series)?;
            value_and_slope(&coefficients, &self.sequences.expand(&series, width)?)?
                .1
                .leading()
        });
        simple.map_err(|fault| {
            fault.within(format!("{series} must be a simple root of its equation"))
        })?;
        let y = self.named(name, 0, at)?;
        let in_x = c
            .iter()
            .map(|c| self.derivative(c))
            .collect::<Result<Vec<_>>>()?;
        let in_y = c
            .iter()
            .zip(0..)
            .skip(1)
            .map(|(c, j)| Fraction::constant(j).mul(c))
            .collect::<Result<Vec<_>>>()?;
        let denominator = self.polynomial(&in_y, &y)?.mul(&self.derivative(at)?)?;
        self.polynomial(&in_x, &y)?
            .negated()
            .mul(&denominator.pow(-1)?)
    }

    /// T^k F for T = x d/dx, by the equation product(T + b - 1) F = x product(T + a) F.
    fn hypergeometric(
        &mut self,
        parameters: &Parameters,
        k: usize,
        at: &Fraction,
    ) -> Result<Fraction> {
        if k < parameters.0.len().max(parameters.1.len()) {
            return Ok(self.atom(Outer::Hypergeometric(parameters.clone(), k), at, None));
        }
        let product = |list: &[Rational], shift: i32| {
            let factor = |a: &Rational| {
                RationalPolynomial::x() + RationalPolynomial::from(a + Rational::from(shift))
            };
            list.iter().try_fold(RationalPolynomial::one(), |total, a| {
                Polynomials.mul(&total, &factor(a))
            })
        };
        let (upper, lower) = (product(&parameters.0, 0)?, product(&parameters.1, -1)?);
        let coefficient = |j: usize| {
            let [lower, upper] = [&lower, &upper]
                .map(|p| polynomial::coefficient(p, j as u64).map(Fraction::constant));
            lower?.add(&upper?.negated().mul(at)?)
        };
        let terms = (0..k)
            .map(|j| {
                self.hypergeometric(parameters, j, at)?
                    .mul(&coefficient(j)?)
            })
            .collect::<Result<Vec<_>>>()?;
        self.sum(&terms)?.negated().mul(&coefficient(k)?.pow(-1)?)
    }

    /// The derivative of an atom, by the chain rule.
    fn atom_derivative(&mut self, atom: usize) -> Result<Fraction> {
        let (outer, at) = self.atoms.list[atom].clone();
        let outer = match outer {
            Outer::Named(name, order) => self.named(&name, order + 1, &at)?,
            Outer::Function(derivative) => self.expand(&derivative, &at)?,
            Outer::Hypergeometric(parameters, k) => self
                .hypergeometric(&parameters, k + 1, &at)?
                .mul(&at.pow(-1)?)?,
            Outer::Integral(integrand) => integrand,
            Outer::Root(base, root) => {
                let divisor = Fraction::constant(root).mul(&base)?;
                return self
                    .derivative(&base)?
                    .mul(&Fraction::atom(atom))?
                    .mul(&divisor.pow(-1)?);
            }
        };
        outer.mul(&self.derivative(&at)?)
    }

    pub fn derivative(&mut self, fraction: &Fraction) -> Result<Fraction> {
        fraction.charge()?;
        if let Some(known) = self.derivatives.get(fraction) {
            return Ok(known.clone());
        }
        // The terms of the product rule are added smallest first, while they still share the largest factor.
        let mut factors: Vec<_> = fraction.factors.iter().collect();
        factors.sort_by_key(|(factor, _)| factor.values().map(Polynomial::len).sum::<u64>());
        let mut total = Fraction::default();
        for (factor, &exponent) in factors {
            let others = Fraction {
                scale: exponent.into(),
                factors: Factors::from([(Rc::clone(factor), -1)]),
            }
            .mul(fraction)?;
            total = total.add(&others.mul(&nested(|| self.poly_derivative(factor))?)?)?;
        }
        let total = self.reduce(&total)?;
        self.derivatives.insert(fraction.clone(), total.clone());
        Ok(total)
    }

    fn poly_derivative(&mut self, poly: &Poly) -> Result<Fraction> {
        let (mut in_x, mut in_atoms) = (Poly::new(), BTreeMap::<usize, Poly>::new());
        for (monomial, p) in poly {
            add_term(&mut in_x, monomial.clone(), p.derivative());
            for (&atom, &power) in monomial {
                polynomial::charge_product(p, &power.into())?;
                charge(100 * monomial.len() as u64)?;
                let lowered = monomial
                    .iter()
                    .map(|(&other, &power)| (other, power - u64::from(other == atom)));
                let lowered = lowered.filter(|entry| entry.1 > 0).collect();
                add_term(
                    in_atoms.entry(atom).or_default(),
                    lowered,
                    p * IntegerPolynomial::from(power),
                );
            }
        }
        let mut terms = vec![Fraction::from_poly(in_x)?];
        for (atom, partial) in in_atoms {
            terms.push(Fraction::from_poly(partial)?.mul(&self.atom_derivative(atom)?)?);
        }
        self.sum(&terms)
    }
}
