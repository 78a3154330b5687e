//! A proper hypergeometric term in n and k, and its quotients under shifts.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, Lcm};
use malachite::base::polynomial::Polynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::summand::{Factors, as_polynomial};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::{number, polynomial};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::constant;
use crate::write::linear::{Order, linear};

/// A polynomial in k whose coefficients are polynomials in n.
pub type Bivariate = Vec<RationalPolynomial>;

/// `polynomial` times `rest`, which up to a constant is a product of powers and of Gamma(z + 1) at
/// linear forms z.
pub struct Term {
    pub variable: String,
    pub polynomial: Bivariate,
    pub rest: Factors,
    gammas: Vec<(Linear, i64)>,
    /// The bases of the powers of n and of k.
    bases: [Rational; 2],
    /// Forms whose signs decide which formula a factor follows.
    pub critical: Vec<Linear>,
}

/// A constant times powers of linear forms, each with coprime integer slopes, that of n, or else of
/// k, positive.
#[derive(Clone)]
pub struct Quotient {
    pub scale: Rational,
    pub factors: BTreeMap<Linear, i64>,
}

pub fn multiply(left: &Bivariate, right: &Bivariate) -> Result<Bivariate> {
    let mut total =
        vec![RationalPolynomial::default(); (left.len() + right.len()).saturating_sub(1)];
    for (i, a) in left.iter().enumerate().filter(|(_, a)| a.len() > 0) {
        for (j, b) in right.iter().enumerate() {
            let product = polynomial::mul(a, b)?;
            total[i + j] += product;
        }
    }
    Ok(total)
}

impl Quotient {
    pub fn one() -> Quotient {
        Quotient {
            scale: 1.into(),
            factors: BTreeMap::new(),
        }
    }

    pub fn include(&mut self, form: &Linear, exponent: i64) -> Result<()> {
        limits::charge(2000)?;
        let Some(first) = form.slopes.get("n").or(form.slopes.values().next()) else {
            self.scale *= number::pow(&form.constant, &exponent.into())?;
            return Ok(());
        };
        let (top, bottom) = form.slopes.values().fold(
            (0u32.into(), 1u32.into()),
            |(top, bottom): (malachite::Natural, malachite::Natural), slope| {
                (
                    top.gcd(slope.numerator_ref()),
                    bottom.lcm(slope.denominator_ref()),
                )
            },
        );
        let content = Rational::from_sign_and_naturals(*first > 0u32, top, bottom);
        self.scale *= number::pow(&content, &exponent.into())?;
        *self
            .factors
            .entry(form.times(number::inverse(&content)?))
            .or_default() += exponent;
        self.factors.retain(|_, exponent| *exponent != 0);
        Ok(())
    }

    pub fn times(mut self, other: &Quotient, exponent: i64) -> Result<Quotient> {
        self.scale *= number::pow(&other.scale, &exponent.into())?;
        other
            .factors
            .iter()
            .try_for_each(|(form, own)| self.include(form, own * exponent))
            .map(|()| self)
    }

    /// The factors with exponents of this sign, to positive powers.
    pub fn part(&self, sign: i64) -> Quotient {
        let factors = self
            .factors
            .iter()
            .filter(|(_, exponent)| exponent.signum() == sign);
        Quotient {
            scale: 1.into(),
            factors: factors
                .map(|(form, exponent)| (form.clone(), exponent.abs()))
                .collect(),
        }
    }

    pub fn shifted(&self, variable: &str, by: i64) -> Quotient {
        let moved = |form: &Linear| form.plus(form.slope(variable) * Rational::from(by));
        Quotient {
            scale: self.scale.clone(),
            factors: self
                .factors
                .iter()
                .map(|(form, own)| (moved(form), *own))
                .collect(),
        }
    }

    pub fn written(&self) -> Factors {
        let scale = (self.scale != 1u32).then(|| (Expr::constant(self.scale.clone()), 1));
        scale
            .into_iter()
            .chain(
                self.factors
                    .iter()
                    .map(|(form, exponent)| (linear(form, Order::IndexFirst), *exponent)),
            )
            .collect()
    }

    /// The product multiplied out. It must have no denominator.
    pub fn expanded(&self, k: &str) -> Result<Bivariate> {
        let mut total = vec![RationalPolynomial::from(self.scale.clone())];
        for (form, &exponent) in &self.factors {
            let mut factor = vec![RationalPolynomial::from_coefficients_asc(vec![
                form.constant.clone(),
                form.slope("n"),
            ])];
            factor.extend(
                form.slopes
                    .get(k)
                    .map(|slope| RationalPolynomial::from(slope.clone())),
            );
            total = (0..exponent).try_fold(total, |total, _| multiply(&total, &factor))?;
        }
        Ok(total)
    }
}

impl Term {
    /// `None` if a factor is of another kind.
    pub fn read(factors: &[(Expr, i64)], k: &str) -> Result<Option<Term>> {
        let (polynomial, bases) = (vec![RationalPolynomial::one()], [1.into(), 1.into()]);
        let mut term = Term {
            variable: k.to_string(),
            polynomial,
            rest: vec![],
            gammas: vec![],
            bases,
            critical: vec![],
        };
        for (factor, exponent) in factors {
            if let Some(p) = as_polynomial(factor, k).filter(|_| *exponent > 0) {
                term.polynomial =
                    (0..*exponent).try_fold(term.polynomial, |total, _| multiply(&total, &p))?;
            } else if constant(factor).is_ok() || term.include(factor, *exponent).is_some() {
                term.rest.push((factor.clone(), *exponent));
            } else {
                return Ok(None);
            }
        }
        Ok(Some(term).filter(|term| {
            !term.polynomial.is_empty()
                && term.gammas.iter().all(|gamma| gamma.0.has_integer_slopes())
        }))
    }

    fn gamma(&mut self, z: Linear, exponent: i64) {
        self.critical.push(z.clone());
        self.gammas.push((z, exponent));
    }

    fn power(&mut self, base: &Rational, form: &Linear, exponent: i64) -> Option<()> {
        for (own, variable) in self.bases.iter_mut().zip(["n", &self.variable]) {
            *own *= number::pow(base, &(form.slope(variable) * Rational::from(exponent)))
                .ok()
                .filter(|power| *power != 0u32)?;
        }
        form.has_integer_slopes().then_some(())
    }

    fn include(&mut self, factor: &Expr, exponent: i64) -> Option<()> {
        match factor {
            Expr::Call(name, arguments) => {
                match (
                    name.as_str(),
                    &arguments
                        .iter()
                        .map(linear_form)
                        .collect::<Option<Vec<_>>>()?[..],
                ) {
                    ("factorial", [z]) => self.gamma(z.clone(), exponent),
                    ("double_factorial", [z]) => {
                        let half = z.times(Rational::from_signeds(1, 2));
                        self.power(&2.into(), &half, exponent)?;
                        self.gamma(half, exponent);
                    }
                    ("binomial", [top, bottom]) => {
                        self.gamma(top.clone(), exponent);
                        self.gamma(bottom.clone(), -exponent);
                        self.gamma(top.add(-1, bottom), -exponent);
                    }
                    _ => return None,
                }
            }
            Expr::Pow(base, power) => {
                self.power(&constant(base).ok()?, &linear_form(power)?, exponent)?
            }
            Expr::Product(range) => {
                let step = linear_form(&range.body)?.slope(&range.variable);
                let at = |end: &Expr| {
                    Some(
                        linear_form(&range.body.substitute(&range.variable, end).ok()?)?
                            .times(number::inverse(&step).ok()?),
                    )
                };
                let count = linear_form(&range.high.clone().minus(range.low.clone()))?;
                self.power(&step, &count, exponent)?;
                self.gamma(at(&range.high)?, exponent);
                self.gamma(at(&range.low)?.plus(-1), -exponent);
                self.critical.push(count);
            }
            _ => {
                // A linear form z is z!/(z - 1)!, once it has integer slopes.
                let mut normal = Quotient::one();
                normal.include(&linear_form(factor)?, 1).ok()?;
                let (z, _) = normal.factors.pop_first()?;
                self.gamma(z.plus(-1), -exponent);
                self.gamma(z, exponent);
            }
        }
        Some(())
    }

    /// `rest` with `variable` raised by `by`, over `rest`.
    pub fn quotient(&self, variable: &str, by: i64) -> Result<Quotient> {
        let mut total = Quotient {
            scale: number::pow(&self.bases[usize::from(variable != "n")], &by.into())?,
            ..Quotient::one()
        };
        for (z, exponent) in self
            .gammas
            .iter()
            .filter(|gamma| !gamma.0.slopes.is_empty())
        {
            let rise = number::index(&(z.slope(variable) * Rational::from(by)))?;
            (rise.min(0) + 1..=rise.max(0))
                .try_for_each(|i| total.include(&z.plus(i), exponent * rise.signum()))?;
        }
        Ok(total)
    }

    /// The critical forms of the term at n and at n + order, which enclose those of the shifts
    /// between.
    pub fn critical_up_to(&self, order: i64) -> impl Iterator<Item = Linear> {
        self.critical.iter().flat_map(move |form| {
            [
                form.clone(),
                form.plus(form.slope("n") * Rational::from(order)),
            ]
        })
    }

    /// The polynomial factor at n + by.
    pub fn polynomial_at(&self, by: i64) -> Result<Bivariate> {
        let moved = RationalPolynomial::x() + RationalPolynomial::from(by);
        let shift = |p: &RationalPolynomial| {
            let horner = |total, c: Rational| {
                Ok(polynomial::mul(&total, &moved)? + RationalPolynomial::from(c))
            };
            p.to_coefficients_asc()
                .into_iter()
                .rev()
                .try_fold(RationalPolynomial::default(), horner)
        };
        self.polynomial.iter().map(shift).collect()
    }
}
