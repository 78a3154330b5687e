//! A proper hypergeometric term in k and the outer variables, and its quotients under shifts.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{Gcd, Lcm};
use malachite::{Natural, Rational};

use super::rational::linear_factors;
use super::summand::{Factors, as_polynomial, letter, polynomial_at};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::{NoSequences, value};
use crate::write::linear::{Order, linear};

/// `polynomial` times `rest`, which up to a constant is a product of powers and of Gamma(z + 1) at
/// linear forms z.
pub struct Term {
    /// The variable k of the sum.
    pub variable: String,
    /// The variable that a recurrence for the sum moves.
    pub outer: String,
    polynomial: Factors,
    pub rest: Factors,
    gammas: Vec<(Linear, i64)>,
    /// Each base, with its exponent.
    powers: Vec<(Scalar, Linear)>,
    /// Forms whose signs decide which formula a factor follows.
    pub critical: Vec<Linear>,
}

/// A scalar times powers of linear forms, each with coprime integer slopes, that of n, or else the
/// first, positive.
#[derive(Clone)]
pub struct Quotient {
    pub scale: Scalar,
    pub factors: BTreeMap<Linear, i64>,
}

/// The value of an expression that has parameters at most.
pub fn as_scalar(expr: &Expr) -> Option<Scalar> {
    value(&NoSequences, expr, &[]).ok()
}

/// The form as a fraction, in which `k` is the one atom.
fn fraction(form: &Linear, k: &str) -> Result<Fraction> {
    let mut terms = vec![Fraction::constant(form.constant.clone())];
    for (name, slope) in &form.slopes {
        terms.push(letter(name, k)?.mul(&slope.clone().into())?);
    }
    for (name, slope) in &form.parameters {
        terms.push(scalar::parameter(name)?.mul(&slope.clone().into())?);
    }
    Fraction::sum(&terms)
}

/// The number that a form with a variable is divided by, to be a factor of a `Quotient`.
fn content(form: &Linear) -> Option<Rational> {
    let first = form.slopes.get("n").or(form.slopes.values().next())?;
    let (mut above, mut below) = (Natural::from(0u32), Natural::from(1u32));
    for slope in form.slopes.values() {
        above = above.gcd(slope.numerator_ref());
        below = below.lcm(slope.denominator_ref());
    }
    Some(Rational::from_sign_and_naturals(
        *first > 0u32,
        above,
        below,
    ))
}

impl Quotient {
    pub fn one() -> Quotient {
        Quotient::of(Scalar::constant(1))
    }

    pub fn of(scale: Scalar) -> Quotient {
        Quotient {
            scale,
            factors: BTreeMap::new(),
        }
    }

    fn scale_by(&mut self, factor: &Scalar, exponent: i64) -> Result<()> {
        self.scale = scalar::pow(factor.clone(), &exponent.into())?.mul(&self.scale)?;
        Ok(())
    }

    pub fn include(&mut self, form: &Linear, exponent: i64) -> Result<()> {
        limits::charge(2000)?;
        let Some(content) = content(form) else {
            return self.scale_by(&fraction(form, "")?, exponent);
        };
        let factor = form.times(number::inverse(&content)?);
        *self.factors.entry(factor).or_default() += exponent;
        self.factors.retain(|_, exponent| *exponent != 0);
        self.scale_by(&content.into(), exponent)
    }

    /// Includes a power of Gamma(z + rise + 1)/Gamma(z + 1).
    fn climb(&mut self, z: &Linear, rise: i64, exponent: i64) -> Result<()> {
        let mut steps = rise.min(0) + 1..=rise.max(0);
        steps.try_for_each(|step| self.include(&z.plus(step), exponent * rise.signum()))
    }

    /// Whether a multiple of the form is in the denominator.
    pub fn divides_by(&self, form: &Linear) -> bool {
        let factor = content(form).map(|content| form.times(Rational::from(1) / content));
        factor.is_some_and(|factor| {
            self.factors
                .get(&factor)
                .is_some_and(|exponent| *exponent < 0)
        })
    }

    pub fn times(mut self, other: &Quotient, exponent: i64) -> Result<Quotient> {
        self.scale_by(&other.scale, exponent)?;
        for (form, own) in &other.factors {
            self.include(form, own * exponent)?;
        }
        Ok(self)
    }

    /// The factors with exponents of this sign, to positive powers.
    pub fn part(&self, sign: i64) -> Quotient {
        let factors = self
            .factors
            .iter()
            .filter(|(_, exponent)| exponent.signum() == sign);
        Quotient {
            factors: factors
                .map(|(form, exponent)| (form.clone(), exponent.abs()))
                .collect(),
            ..Quotient::one()
        }
    }

    pub fn shifted(&self, variable: &str, by: i64) -> Quotient {
        let moved = |(form, exponent): (&Linear, &i64)| (form.shifted(variable, by), *exponent);
        Quotient {
            scale: self.scale.clone(),
            factors: self.factors.iter().map(moved).collect(),
        }
    }

    pub fn written(&self) -> Result<Factors> {
        let mut factors = Factors::new();
        if self.scale != Scalar::constant(1) {
            factors.push((scalar::written(&self.scale)?, 1));
        }
        let written =
            |(form, exponent): (&Linear, &i64)| (linear(form, Order::IndexFirst), *exponent);
        factors.extend(self.factors.iter().map(written));
        Ok(factors)
    }

    /// The same as a fraction, in which `k` is the one atom.
    pub fn fraction(&self, k: &str) -> Result<Fraction> {
        let mut product = self.scale.clone();
        for (form, &exponent) in &self.factors {
            product = product.mul(&fraction(form, k)?.pow(exponent)?)?;
        }
        Ok(product)
    }
}

impl Term {
    fn one(k: &str, outer: &str) -> Term {
        Term {
            variable: k.to_string(),
            outer: outer.to_string(),
            polynomial: vec![],
            rest: vec![],
            gammas: vec![],
            powers: vec![],
            critical: vec![],
        }
    }

    /// Whether a factor is a polynomial, or hypergeometric in every variable.
    pub fn can_have((factor, exponent): &(Expr, i64), k: &str) -> bool {
        let mut term = Term::one(k, "");
        let is_polynomial = *exponent > 0 && as_polynomial(factor, k).is_some();
        is_polynomial || term.include(factor, *exponent).is_some() && term.moves_by_integers()
    }

    fn moves_by_integers(&self) -> bool {
        self.gammas.iter().all(|gamma| gamma.0.has_integer_slopes())
    }

    /// `None` if a factor is of another kind.
    pub fn read(factors: &[(Expr, i64)], k: &str, outer: &str) -> Option<Term> {
        let mut term = Term::one(k, outer);
        for (factor, exponent) in factors {
            let is_fixed = !factor.mentions(k) && !factor.mentions(outer);
            match as_polynomial(factor, k).filter(|_| *exponent > 0) {
                Some(p) if p.is_zero() => return None,
                Some(_) => term.polynomial.push((factor.clone(), *exponent)),
                None if is_fixed || term.include(factor, *exponent).is_some() => {
                    term.rest.push((factor.clone(), *exponent));
                }
                None => return None,
            }
        }
        term.moves_by_integers().then_some(term)
    }

    fn gamma(&mut self, z: Linear, exponent: i64) {
        self.critical.push(z.clone());
        self.gammas.push((z, exponent));
    }

    fn power(&mut self, base: &Scalar, form: &Linear, exponent: i64) -> Option<()> {
        self.powers.push((base.clone(), form.times(exponent)));
        (!base.is_zero() && form.has_integer_slopes()).then_some(())
    }

    fn include(&mut self, factor: &Expr, exponent: i64) -> Option<()> {
        match factor {
            _ if let Some(constant) = as_scalar(factor) => {
                self.power(&constant, &Linear::number(1), exponent)?
            }
            Expr::Call(name, arguments) => {
                let forms = arguments
                    .iter()
                    .map(linear_form)
                    .collect::<Option<Vec<_>>>()?;
                match (name.as_str(), &forms[..]) {
                    ("factorial", [z]) => self.gamma(z.clone(), exponent),
                    ("double_factorial", [z]) => {
                        let half = z.times(Rational::from_signeds(1, 2));
                        self.power(&Scalar::constant(2), &half, exponent)?;
                        self.gamma(half, exponent);
                    }
                    ("binomial", [top, bottom])
                        if top.is_constant() && top.is_integer() && top.constant < 0u32 =>
                    {
                        self.power(&Scalar::constant(-1), bottom, exponent)?;
                        self.gamma(bottom.minus(top).plus(-1), exponent);
                        self.gamma(bottom.clone(), -exponent);
                        self.gamma(top.times(-1).plus(-1), -exponent);
                    }
                    ("binomial", [top, bottom]) => {
                        self.gamma(top.clone(), exponent);
                        self.gamma(bottom.clone(), -exponent);
                        self.gamma(top.minus(bottom), -exponent);
                    }
                    _ => return None,
                }
            }
            Expr::Pow(base, power) => {
                self.power(&as_scalar(base)?, &linear_form(power)?, exponent)?
            }
            Expr::Product(range) if linear_form(&range.body).is_none() => {
                for (body, own) in linear_factors(&range.body)? {
                    let range = Range {
                        body,
                        ..(**range).clone()
                    };
                    self.include(&Expr::Product(Box::new(range)), exponent.checked_mul(own)?)?;
                }
            }
            Expr::Product(range) if !range.body.mentions(&range.variable) => {
                let count = linear_form(&range.high.clone().minus(range.low.clone()))?;
                self.power(&as_scalar(&range.body)?, &count, exponent)?;
                self.critical.push(count);
            }
            Expr::Product(range) => {
                let step = linear_form(&range.body)?.slope(&range.variable);
                let at = |end: &Expr| {
                    let body = linear_form(&range.body.substitute(&range.variable, end).ok()?)?;
                    Some(body.times(number::inverse(&step).ok()?))
                };
                let count = linear_form(&range.high.clone().minus(range.low.clone()))?;
                self.power(&step.clone().into(), &count, exponent)?;
                self.gamma(at(&range.high)?, exponent);
                self.gamma(at(&range.low)?.plus(-1), -exponent);
                self.critical.push(count);
            }
            _ => {
                // A linear form z is z!/(z - 1)!, once it has integer slopes.
                let mut normal = Quotient::one();
                normal.include(&linear_form(factor)?, 1).ok()?;
                let (z, _) = normal.factors.pop_first()?;
                self.power(&normal.scale, &Linear::number(1), exponent)?;
                self.gamma(z.plus(-1), -exponent);
                self.gamma(z, exponent);
            }
        }
        Some(())
    }

    /// The product of the bases, each to this part of its exponent.
    fn power_by(&self, part: impl Fn(&Linear) -> Rational) -> Result<Scalar> {
        let mut total = Scalar::constant(1);
        for (base, exponent) in &self.powers {
            total = total.mul(&scalar::pow(base.clone(), &part(exponent))?)?;
        }
        Ok(total)
    }

    /// `rest` over that of another term, if that is a rational function.
    pub fn over(&self, other: &Term) -> Option<Quotient> {
        let mut both = Term::one(&self.variable, &self.outer);
        for (rest, sign) in [(&self.rest, 1), (&other.rest, -1)] {
            for (factor, exponent) in rest {
                both.include(factor, sign * exponent)?;
            }
        }
        both.as_quotient().ok()?
    }

    fn as_quotient(&self) -> Result<Option<Quotient>> {
        for variable in self.powers.iter().flat_map(|power| power.1.slopes.keys()) {
            let base = self.power_by(|form| form.slope(variable))?;
            if !scalar::are_equal(&base, &Scalar::constant(1))? {
                return Ok(None);
            }
        }
        let mut total = Quotient::of(self.power_by(|form| form.constant.clone())?);
        // For each class of arguments that differ by integers: the first, and the total exponent.
        let mut classes = BTreeMap::<Linear, (&Linear, i64)>::new();
        for (z, exponent) in &self.gammas {
            if z.is_constant() && z.is_integer() {
                total.scale_by(&number::factorial(&z.constant)?.into(), *exponent)?;
                continue;
            }
            let class = z.plus(-number::floor(&z.constant)?);
            let (first, count) = classes.entry(class).or_insert((z, 0));
            *count += exponent;
            total.climb(
                first,
                number::index(&(&z.constant - &first.constant))?,
                *exponent,
            )?;
        }
        Ok(classes.values().all(|class| class.1 == 0).then_some(total))
    }

    /// `rest` with `variable` raised by `by`, over `rest`.
    pub fn quotient(&self, variable: &str, by: i64) -> Result<Quotient> {
        let mut total =
            Quotient::of(self.power_by(|form| form.slope(variable) * Rational::from(by))?);
        for (z, exponent) in &self.gammas {
            let rise = number::index(&(z.slope(variable) * Rational::from(by)))?;
            total.climb(z, rise, *exponent)?;
        }
        Ok(total)
    }

    /// The critical forms of the term as it is and with the outer variable raised by `order`,
    /// which enclose those of the shifts between.
    pub fn critical_up_to(&self, order: i64) -> impl Iterator<Item = Linear> {
        let ends = move |form: &Linear| [form.clone(), form.shifted(&self.outer, order)];
        self.critical.iter().flat_map(ends)
    }

    /// The polynomial factor, with the outer variable raised.
    pub fn polynomial_at(&self, by: i64) -> Result<Fraction> {
        let mut product = Fraction::constant(1);
        for (factor, exponent) in &self.polynomial {
            let moved = polynomial_at(factor, &self.variable, (&self.outer, by))?;
            product = product.mul(&moved.pow(*exponent)?)?;
        }
        Ok(product)
    }
}
