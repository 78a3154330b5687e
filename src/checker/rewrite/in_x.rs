//! Rewrites an expression about series as a fraction with the same value, and differentiates it.
//!
//! The expression must be defined. `at` is the series that has been substituted for x: it is x
//! itself, or nonzero with no constant term.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::monomials;
use crate::checker::arithmetic::multivariate::{self, Partials, Poly};
use crate::checker::arithmetic::number::{self, Exponent};
use crate::checker::arithmetic::relations::Relations;
use crate::checker::arithmetic::ring::Ring;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::series::value_and_slope;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Result, Within, brief, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::collect;
use crate::checker::meaning::expansion::{expand, expanded_powers, instances, widen};
use crate::checker::meaning::functions::{self, Parameters};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::value;
use crate::checker::rewrite::atoms::{Atoms, Found, Progress};
use crate::checker::rewrite::cited::SeriesRules;

/// A function of x.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Outer {
    /// The derivative of this order of a named series.
    Named(String, i64),
    /// A function from the table, by its derivative.
    Function(Expr),
    /// (x d/dx)^k of a hypergeometric series.
    Hypergeometric(Parameters, usize),
    /// The root of this degree of the function whose composition is this fraction.
    Root(Fraction, i64),
    /// The same function, which starts with 1, to a power that has a parameter.
    Power(Fraction, Scalar),
    /// The integral of the function whose composition is this fraction.
    Integral(Fraction),
}

/// `outer` composed with `at`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Atom {
    outer: Outer,
    at: Fraction,
}

pub struct InX<'a> {
    sequences: &'a Sequences,
    rules: &'a SeriesRules,
    atoms: Atoms<Atom>,
    pub relations: Relations,
    named: Found<Atom>,
    derivatives: Found<Fraction>,
    x: Fraction,
}

/// Fractions of expressions at one series, as a ring of coefficients.
struct At<'e, 'a> {
    rewriter: &'e mut InX<'a>,
    at: &'e Fraction,
}

impl Ring for At<'_, '_> {
    type Value = Fraction;

    fn leaf(&mut self, expr: &Expr) -> Result<Fraction> {
        self.rewriter.expand(expr, self.at)
    }

    fn add(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        self.rewriter.relations.reduce(&left.add(right)?)
    }

    fn mul(&mut self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        left.clone().mul(right)
    }
}

/// Expressions.
impl<'a> InX<'a> {
    pub fn new(sequences: &'a Sequences, rules: &'a SeriesRules) -> InX<'a> {
        InX {
            sequences,
            rules,
            atoms: Atoms::default(),
            relations: Relations::default(),
            named: Found::default(),
            derivatives: Found::default(),
            x: Fraction::variable(),
        }
    }

    fn atom(&mut self, outer: Outer, at: &Fraction) -> Result<u32> {
        Ok(self.atoms.number(Atom {
            outer,
            at: at.copied()?,
        }))
    }

    pub fn expand(&mut self, expr: &Expr, at: &Fraction) -> Result<Fraction> {
        let value = nested(|| match expr {
            Expr::Name(name) if name == "x" => Ok(at.clone()),
            Expr::Neg(inner) => Ok(self.expand(inner, at)?.negated()),
            Expr::Inverse(inner) => self.expand(inner, at)?.pow(-1),
            Expr::Add(terms)
                if *at == self.x
                    && let Some(polynomial) = monomials::sum(terms, "x")? =>
            {
                Ok(polynomial)
            }
            Expr::Add(terms) => {
                let terms = terms.iter().map(|term| self.expand(term, at));
                let terms = terms.collect::<Result<Vec<_>>>()?;
                self.relations.sum(&terms)
            }
            Expr::Mul(factors) => {
                let mut factors = factors.iter().map(|factor| self.expand(factor, at));
                factors.try_fold(Fraction::constant(1), |total, factor| total.mul(&factor?))
            }
            _ if !expr.mentions("x") => value(self.sequences, expr, &[]),
            Expr::Pow(base, exponent) => self.power(base, exponent, at),
            Expr::Sum(range) | Expr::Product(range) => {
                let parts = instances(self.sequences, range)?.map(|part| self.expand(&part?, at));
                let parts = parts.collect::<Result<Vec<_>>>()?;
                match expr {
                    Expr::Sum(_) => self.relations.sum(&parts),
                    _ => Fraction::product(&parts),
                }
            }
            Expr::Call(name, arguments) => self.expand_call(expr, name, arguments, at),
            _ => fail!("{} is not a series", brief(expr)),
        })?;
        value.returned()
    }

    fn power(&mut self, base: &Expr, exponent: &Expr, at: &Fraction) -> Result<Fraction> {
        let base = self.expand(base, at)?;
        let exponent = value(self.sequences, exponent, &[])?;
        let Some(exponent) = scalar::as_rational(&exponent)? else {
            return self
                .atom(Outer::Power(base, exponent), at)
                .map(Fraction::atom);
        };
        let Exponent { power, root } = number::exponent(&exponent)?;
        if root == 1 {
            return base.pow(power);
        }
        let atom = self.atom(Outer::Root(base.clone(), root), at)?;
        self.relations
            .add_radical(atom, base, root.unsigned_abs())?;
        Fraction::atom(atom).pow(power)
    }

    fn expand_call(
        &mut self,
        call: &Expr,
        name: &str,
        arguments: &[Expr],
        at: &Fraction,
    ) -> Result<Fraction> {
        if let Some(derivative) = functions::derivative(name)? {
            let inner = self.expand(&arguments[0], at)?;
            return self
                .atom(Outer::Function(derivative), &inner)
                .map(Fraction::atom);
        }
        if let Some(definition) = functions::unfold(name, arguments)? {
            return self.expand(&definition, at);
        }
        match (name, arguments) {
            ("reversion", _) => match self.sequences.defined_by(call)? {
                Some((sequence, _)) => self.named(sequence, 0, at),
                None => fail!("{} needs a name", brief(call)),
            },
            ("diff", [inner, ..]) => {
                let mut derivative = self.expand(inner, at)?;
                let chain = self.derivative(at)?;
                for _ in 0..functions::derivative_order(arguments)? {
                    derivative = self.derivative(&derivative)?.div(&chain)?;
                }
                Ok(derivative)
            }
            ("integral", [inner, _]) => {
                let integrand = self.expand(inner, at)?;
                self.atom(Outer::Integral(integrand), at)
                    .map(Fraction::atom)
            }
            ("hypergeom", [Expr::List(upper), Expr::List(lower), inner]) => {
                let inner = self.expand(inner, at)?;
                self.hypergeometric(&Parameters::read(upper, lower)?, 0, &inner)
            }
            (_, [inner]) if let Some(sequence) = call.sequence() => {
                let inner = self.expand(inner, at)?;
                self.named(&sequence, 0, &inner)
            }
            _ => fail!("{} is not a known function of a series", brief(call)),
        }
    }

    /// T^k F for T = x d/dx, by the equation product(T + b - 1) F = x product(T + a) F.
    fn hypergeometric(
        &mut self,
        parameters: &Parameters,
        k: usize,
        at: &Fraction,
    ) -> Result<Fraction> {
        let Parameters { upper, lower } = parameters;
        if k < upper.len().max(lower.len()) {
            let outer = Outer::Hypergeometric(parameters.clone(), k);
            return self.atom(outer, at).map(Fraction::atom);
        }
        let lowered = lower.iter().map(|b| b.sub(&Scalar::constant(1)));
        let left = Univariate::with_shifts(lowered.collect::<Result<Vec<_>>>()?)?;
        let right = Univariate::with_shifts(upper.iter().cloned())?;
        let coefficient = |j: usize| {
            left.coefficient(j as u64)?
                .sub(&right.coefficient(j as u64)?.mul(at)?)
        };
        let mut terms = vec![];
        for j in 0..k {
            terms.push(
                self.hypergeometric(parameters, j, at)?
                    .mul(&coefficient(j)?)?,
            );
        }
        self.relations.sum(&terms)?.negated().div(&coefficient(k)?)
    }
}

/// Named series.
impl InX<'_> {
    /// A derivative of a named series, rewritten if a cited equation gives it.
    fn named(&mut self, name: &str, order: i64, at: &Fraction) -> Result<Fraction> {
        let key = Atom {
            outer: Outer::Named(name.to_string(), order),
            at: at.copied()?,
        };
        let rules = self.rules;
        let linear = rules.linear.get(&(name.to_string(), order));
        let value = match (self.named.begin(&key)?, linear, rules.algebraic.get(name)) {
            (Progress::Done(known), ..) => return Ok(known),
            (Progress::NotBegun, Some(solved), _) => self.expand(solved, at)?,
            (Progress::NotBegun, None, Some(equation)) if order == 0 => {
                let mut lower = self.coefficients(equation, name, at)?;
                let leading = lower.remove(lower.len() - 1);
                let atom = self.atoms.number(key.clone());
                self.relations.add_polynomial(atom, &lower, &leading)?;
                Fraction::atom(atom)
            }
            (Progress::NotBegun, None, Some(equation)) if order == 1 => {
                self.implicit_derivative(equation, name, at)?
            }
            _ => self.atoms.fraction(key.clone()),
        };
        self.named.finish(key, value)
    }

    /// The coefficients of a polynomial in the series of `name`, lowest first.
    fn coefficients(
        &mut self,
        equation: &Expr,
        name: &str,
        at: &Fraction,
    ) -> Result<Vec<Fraction>> {
        collect::powers(
            &mut At { rewriter: self, at },
            equation,
            &Expr::series_of(name),
        )
    }

    /// y' = -P_x/P_y for a simple root y of the polynomial P.
    fn implicit_derivative(
        &mut self,
        equation: &Expr,
        name: &str,
        at: &Fraction,
    ) -> Result<Fraction> {
        let coefficients = self.coefficients(equation, name, at)?;
        let series = Expr::series_of(name);
        let is_simple = widen(0, |width| {
            let p = expanded_powers(self.sequences, equation, &series, width)?;
            let (_, p_y) = value_and_slope(&p, &expand(self.sequences, &series, width)?)?;
            p_y.require_nonzero()
        });
        is_simple.within(format_args!(
            "{series} must be a simple root of its equation"
        ))?;

        let y = self.named(name, 0, at)?;
        let (mut p_x, mut p_y) = (vec![], vec![]);
        for (j, coefficient) in coefficients.iter().enumerate() {
            p_x.push(self.derivative(coefficient)?);
            if j > 0 {
                p_y.push(Fraction::constant(j).mul(coefficient)?);
            }
        }
        let chain = self.derivative(at)?;
        let denominator = self.relations.polynomial(&p_y, &y)?.mul(&chain)?;
        self.relations
            .polynomial(&p_x, &y)?
            .negated()
            .div(&denominator)
    }
}

/// Derivatives.
impl InX<'_> {
    pub fn derivative(&mut self, fraction: &Fraction) -> Result<Fraction> {
        if let Progress::Done(known) = self.derivatives.begin(&fraction.copied()?)? {
            return Ok(known);
        }
        // The terms of the product rule are added smallest first, while they still share the
        // largest factor.
        let mut factors = Vec::from_iter(&fraction.factors);
        factors.sort_by_key(|(factor, _)| multivariate::length(factor));
        let mut total = Fraction::zero();
        for (factor, &exponent) in factors {
            let lowered = Fraction::power_of(factor.clone(), -1).mul(fraction)?;
            let inner = nested(|| self.poly_derivative(factor))?;
            total = total.add(&lowered.mul(&Fraction::constant(exponent))?.mul(&inner)?)?;
        }
        let total = self.relations.reduce(&total)?;
        self.derivatives.finish(fraction.clone(), total)
    }

    fn poly_derivative(&mut self, poly: &Poly) -> Result<Fraction> {
        let Partials {
            in_variable,
            in_atoms,
        } = multivariate::partials(poly)?;
        let mut terms = vec![Fraction::from_poly(in_variable)?];
        for (atom, partial) in in_atoms {
            terms.push(Fraction::from_poly(partial)?.mul(&self.atom_derivative(atom)?)?);
        }
        self.relations.sum(&terms)
    }

    /// The base is composed with `at` already, so its derivative has the chain's factor.
    fn power_derivative(
        &mut self,
        power: u32,
        base: &Fraction,
        exponent: Scalar,
    ) -> Result<Fraction> {
        exponent
            .mul(&self.derivative(base)?)?
            .mul(&Fraction::atom(power))?
            .div(base)
    }

    /// By the chain rule.
    fn atom_derivative(&mut self, atom: u32) -> Result<Fraction> {
        let Atom { outer, at } = self.atoms[atom].clone();
        let outer_derivative = match outer {
            Outer::Named(name, order) => self.named(&name, order + 1, &at)?,
            Outer::Function(derivative) => self.expand(&derivative, &at)?,
            Outer::Hypergeometric(parameters, k) => {
                self.hypergeometric(&parameters, k + 1, &at)?.div(&at)?
            }
            Outer::Integral(integrand) => integrand,
            Outer::Root(base, root) => {
                return self.power_derivative(atom, &base, Scalar::constant(root).inverse()?);
            }
            Outer::Power(base, exponent) => return self.power_derivative(atom, &base, exponent),
        };
        outer_derivative.mul(&self.derivative(&at)?)
    }
}
