//! Hypergeometric terms: powers, factorials, binomials and products, once their arguments have settled in sign.
//!
//! `None` means that no rule applies throughout the region.

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use super::fraction::Fraction;
use super::in_n::{Atom, Bindings, InN};
use crate::checker::domain::Domain;
use crate::checker::expr::{Expr, Range};
use crate::checker::fault::Result;
use crate::checker::linear::Linear;
use crate::checker::number::{self, is_integer};
use crate::checker::polynomial::rational_value;

impl InN<'_> {
    pub(super) fn power(
        &mut self,
        base: &Fraction,
        exponent: &Fraction,
    ) -> Result<Option<Fraction>> {
        match (base.as_constant(), exponent.as_constant()) {
            (Some(base), Some(exponent)) => {
                Ok(Some(Fraction::constant(number::pow(base, exponent)?)))
            }
            (None, Some(exponent)) if is_integer(exponent) => {
                base.pow(number::exponent(exponent)?.0).map(Some)
            }
            (Some(base), None) => {
                let mut form = self.linear(exponent);
                // Every power of n has the parity of n.
                if let Some(p) = exponent
                    .as_polynomial()?
                    .filter(|p| *base == -1 && *p.denominator_ref() == 1u32)
                {
                    let slope = rational_value(&p, 1)? - p.coefficient(0);
                    form =
                        Some(Linear::number(p.coefficient(0)).add(slope, &Linear::variable("n")));
                }
                form.filter(Linear::is_integer)
                    .map_or(Ok(None), |form| self.geometric(base, &form))
            }
            _ => Ok(None),
        }
    }

    fn geometric(&mut self, base: &Rational, exponent: &Linear) -> Result<Option<Fraction>> {
        if *base == 0u32 {
            return Ok(self.region.positive(exponent)?.then(Fraction::default));
        }
        let mut total = Fraction::constant(number::pow(base, &exponent.constant)?);
        for (variable, slope) in &exponent.slopes {
            let slope = number::exponent(slope)?.0;
            let slope = if *base == -1 {
                slope.rem_euclid(2)
            } else {
                slope * i64::from(*base != 1)
            };
            total = total.mul(
                &self
                    .atom(Atom::Power(base.clone(), variable.clone()))
                    .pow(slope)?,
            )?;
        }
        Ok(Some(total))
    }

    pub(super) fn function(
        &mut self,
        name: &str,
        operands: &[Fraction],
    ) -> Result<Option<Fraction>> {
        let forms: Vec<_> = operands
            .iter()
            .map(|operand| self.linear(operand).filter(Linear::has_integer_slopes))
            .collect();
        match (name, operands, forms.as_slice()) {
            ("sqrt", [value], _) => {
                self.power(value, &Fraction::constant(Rational::from_signeds(1, 2)))
            }
            ("floor", [value], _) => {
                let Some(constant) = value
                    .as_polynomial()?
                    .map(|p| rational_value(&p, 0))
                    .transpose()?
                else {
                    return Ok(None);
                };
                let varying = value.add(&Fraction::constant(-&constant))?;
                let whole = varying.add(&Fraction::constant(number::floor(&constant)?))?;
                Ok(is_integer(&varying.scale).then_some(whole))
            }
            ("factorial", _, [Some(value)]) => self.factorials(&[(value.clone(), 1)]),
            ("double_factorial", _, [Some(value)]) if value.slopes.is_empty() => Ok(Some(
                Fraction::constant(number::factorial(&value.constant, true)?),
            )),
            ("double_factorial", _, [Some(value)]) => self.double_factorial(value),
            ("binomial", [top, _], [_, Some(bottom)]) if bottom.slopes.is_empty() => {
                let count = number::index(&bottom.constant)?;
                let factor = |i: i64| {
                    top.add(&Fraction::constant(-i))?
                        .mul(&Fraction::constant(Rational::from_signeds(1, i + 1)))
                };
                (0..count)
                    .try_fold(Fraction::constant(u8::from(count >= 0)), |total, i| {
                        total.mul(&factor(i)?)
                    })
                    .map(Some)
            }
            ("binomial", _, [Some(top), Some(bottom)]) => self.binomial(top, bottom),
            _ => Ok(None),
        }
    }

    /// (2h)!! is 2^h h!, and (2h - 1)!! is (2h)! over that.
    fn double_factorial(&mut self, value: &Linear) -> Result<Option<Fraction>> {
        let half = |value: &Linear| {
            Some(value.times(Rational::from_signeds(1, 2))).filter(Linear::is_integer)
        };
        let (factorials, twos) = match (half(value), half(&value.plus(1))) {
            (Some(h), _) => (vec![(h.clone(), 1)], h),
            (_, Some(h)) => (vec![(h.times(2), 1), (h.clone(), -1)], h.times(-1)),
            _ => return Ok(None),
        };
        self.factorials(&factorials)?
            .zip(self.geometric(&2.into(), &twos)?)
            .map(|(f, g)| f.mul(&g))
            .transpose()
    }

    fn binomial(&mut self, top: &Linear, bottom: &Linear) -> Result<Option<Fraction>> {
        let (rest, is_negative) = (
            top.add(-1, bottom),
            top.is_integer() && self.region.positive(&top.times(-1))?,
        );
        let runs_out = top.is_integer()
            && self.region.positive(&top.plus(1))?
            && self.region.positive(&rest.times(-1))?;
        if runs_out || self.region.positive(&bottom.times(-1))? {
            return Ok(Some(Fraction::default()));
        }
        if !is_negative {
            return self.factorials(&[(top.clone(), 1), (bottom.clone(), -1), (rest, -1)]);
        }
        let reflected = [
            (rest.times(-1).plus(-1), 1),
            (bottom.clone(), -1),
            (top.times(-1).plus(-1), -1),
        ];
        self.factorials(&reflected)?
            .zip(self.geometric(&(-1).into(), bottom)?)
            .map(|(f, sign)| f.mul(&sign))
            .transpose()
    }

    /// The product of powers of Gamma(z + 1), where each z is never a negative integer.
    fn factorials(&mut self, powers: &[(Linear, i64)]) -> Result<Option<Fraction>> {
        let mut total = Fraction::constant(1);
        for (z, exponent) in powers {
            if z.is_integer() && !self.region.positive(&z.plus(1))? {
                return Ok(None);
            }
            let value = if z.is_integer() && z.slopes.is_empty() {
                Fraction::constant(number::factorial(&z.constant, false)?)
            } else {
                self.ladder(None, z)?
            };
            total = total.mul(&value.pow(*exponent)?)?;
        }
        Ok(Some(total))
    }

    /// Climbs from the atom's own argument to `z`, by T(z) = T(z - 1)*factor(z). No factor on the way is zero.
    fn ladder(&mut self, product: Option<&Range>, z: &Linear) -> Result<Fraction> {
        let atom = self.atoms.number(Atom::Ladder(
            product.cloned(),
            z.plus(-number::floor(&z.constant)?),
        ));
        let base = self.rungs.entry(atom).or_insert_with(|| z.clone()).clone();
        let height = number::index(&(&z.constant - &base.constant))?;
        (height.min(0) + 1..=height.max(0)).try_fold(Fraction::atom(atom), |total, i| {
            let factor = match product {
                Some(range) => self.expand(&range.body, &[(&range.variable, base.plus(i))])?,
                None => self.fraction(&base.plus(i))?,
            };
            total.mul(&factor.pow(height.signum())?)
        })
    }

    /// A product that is never empty in the region, and whose upper bound has the value `high`.
    pub(super) fn product(
        &mut self,
        range: &Range,
        high: &Linear,
        at: &Bindings,
    ) -> Result<Option<Fraction>> {
        let Range {
            variable,
            low,
            body,
            ..
        } = range;
        let count = range.high.clone().minus(low.clone()).shifted(1);
        count.charge_copies(body.nodes().len())?;
        let bounds = Range {
            body: Expr::constant(1),
            ..range.clone()
        };
        let mut of = |body: &Expr| {
            Expr::Product(Box::new(Range {
                body: body.clone(),
                ..bounds.clone()
            }))
        };
        let slope = Linear::exact(body).and_then(|form| form.slopes.get(variable).cloned());
        let simpler = match (body, slope) {
            _ if !body.mentions(variable) => body.clone().power(count),
            (Expr::Mul(_) | Expr::Inverse(_), _) => body.map(&mut of),
            (Expr::Pow(base, exponent), _)
                if Linear::exact(exponent)
                    .is_some_and(|e| e.is_integer() && e.slopes.is_empty()) =>
            {
                of(base).power((**exponent).clone())
            }
            (_, Some(slope)) => {
                let top = body
                    .substitute(variable, &range.high)
                    .over(Expr::constant(slope.clone()));
                let binomial = Expr::Call("binomial".into(), vec![top, count.clone()]);
                Expr::Mul(vec![
                    Expr::constant(slope).power(count.clone()),
                    binomial,
                    Expr::call("factorial", count),
                ])
            }
            _ if at.iter().any(|(other, _)| {
                other != variable && (body.mentions(other) || low.mentions(other))
            }) =>
            {
                return Ok(None);
            }
            _ => {
                // Past the body's last zero the ladder can be climbed both ways.
                let mut domain = Domain::new(self.sequences, 0);
                let (nonzero, from) = (
                    domain.nonzero(&body.substitute(variable, &Expr::name("n")))?,
                    domain.region.from,
                );
                let settled =
                    nonzero && high.is_integer() && self.region.positive(&high.plus(1 - from))?;
                return settled
                    .then(|| {
                        self.ladder(
                            Some(&Range {
                                high: Expr::name("n"),
                                ..range.clone()
                            }),
                            high,
                        )
                    })
                    .transpose();
            }
        };
        self.expand(&simpler, at).map(Some)
    }
}
