//! Laurent series known up to a precision. Every operation says how much of its result is certain.

use malachite::Rational;

use crate::checker::arithmetic::number::{self, Exponent};
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::table::Row;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::cost;
use crate::checker::fault::{Result, fail, require};
use crate::checker::limits::{self, Held};

/// `x^order*body + O(x^precision)`.
///
/// Either `body` has a constant term, or it is zero and `order` is `precision`.
#[derive(Clone, Debug)]
pub struct Series {
    pub order: i64,
    pub body: Univariate,
    pub precision: i64,
    _held: Held,
}

/// Building and reading series.
impl Series {
    /// `x^shift*body + O(x^precision)`, for any body.
    pub fn new(shift: i64, body: &Univariate, precision: i64) -> Result<Series> {
        let furthest = shift.unsigned_abs().max(precision.unsigned_abs());
        limits::within("an exponent", furthest, limits::EXPONENT)?;
        let body = body.truncated((precision - shift).max(0).unsigned_abs())?;
        let (order, body) = match body.valuation() {
            Some(zeros) => (shift + zeros as i64, body.lowered(zeros)),
            None => (precision, body),
        };
        let held = Held::bytes(body.bytes());
        Ok(Series {
            order,
            body,
            precision,
            _held: held,
        })
    }

    pub fn constant(value: impl Into<Rational>, precision: i64) -> Result<Series> {
        Series::scalar(Scalar::constant(value), precision)
    }

    pub fn scalar(value: Scalar, precision: i64) -> Result<Series> {
        Series::new(0, &value.into(), precision)
    }

    /// The series whose coefficients from x^start on are known to be these.
    pub fn from_terms(start: i64, terms: Row) -> Result<Series> {
        let terms = terms.into_values();
        let precision = start + terms.len() as i64;
        Series::new(start, &Univariate::from_coefficients(terms)?, precision)
    }

    /// The hypergeometric series to `count` terms: each is the one before, times the product of
    /// `upper[i] + n`, over the product of `lower[i] + n`.
    pub fn hypergeometric(upper: &[Scalar], lower: &[Scalar], count: i64) -> Result<Series> {
        let mut term = Scalar::constant(1);
        let mut terms = Row::from_iter([term.clone()]);
        for n in (0..count - 1).map(Scalar::constant) {
            let rising = |parameters: &[Scalar]| {
                let factors = parameters.iter().map(|parameter| parameter.add(&n));
                Scalar::product(&factors.collect::<Result<Vec<_>>>()?)
            };
            term = term.times(&rising(upper)?.div(&rising(lower)?)?)?;
            limits::charge(cost::storage(number::bits(&term.scale)))?;
            terms.push(term.clone());
        }
        Series::from_terms(0, terms)
    }

    /// The same known terms, cut off or padded with zeros. Padding is right only for a polynomial.
    pub fn with_precision(&self, precision: i64) -> Result<Series> {
        Series::new(self.order, &self.body, precision)
    }

    /// Whether every known coefficient is zero.
    pub fn vanishes(&self) -> bool {
        self.order == self.precision
    }

    /// How many coefficients are known from the first nonzero one on.
    fn known_length(&self) -> i64 {
        self.precision - self.order
    }

    /// The exponent past the last known coefficient that is not zero.
    pub fn end(&self) -> i64 {
        self.order + self.body.length() as i64
    }

    pub fn coefficient(&self, exponent: i64) -> Result<Scalar> {
        require!(
            exponent < self.precision,
            Imprecise,
            "the coefficient of x^{exponent} is not known"
        );
        match u64::try_from(exponent - self.order) {
            Ok(position) => self.body.coefficient(position),
            Err(_) => limits::charge(50).map(|()| Scalar::zero()),
        }
    }

    /// Requires a known coefficient that is not zero, so that `order` is the true order.
    pub fn require_nonzero(&self) -> Result<()> {
        require!(
            !self.vanishes(),
            Imprecise,
            "expected a nonzero series, found zeros below x^{}",
            self.precision
        );
        Ok(())
    }

    /// The order of a series that is to be substituted for x.
    pub fn inner_order(&self) -> Result<i64> {
        self.require_nonzero()?;
        require!(
            self.order > 0,
            "an argument must vanish at x = 0 (or be 1 there, for log)"
        );
        Ok(self.order)
    }
}

/// The operations of a field.
impl Series {
    pub fn add(&self, other: &Series) -> Result<Series> {
        let order = self.order.min(other.order);
        let precision = self.precision.min(other.precision);
        let aligned = |series: &Series| {
            let gap = (series.order.min(precision) - order).unsigned_abs();
            series.with_precision(precision)?.body.raised(gap)
        };
        Series::new(order, &aligned(self)?.add(&aligned(other)?)?, precision)
    }

    pub fn negated(self) -> Result<Series> {
        Ok(Series {
            body: self.body.negated()?,
            ..self
        })
    }

    pub fn sub(&self, other: &Series) -> Result<Series> {
        self.add(&other.clone().negated()?)
    }

    pub fn mul(&self, other: &Series) -> Result<Series> {
        let length = self.known_length().min(other.known_length());
        let body = self
            .body
            .mul_truncated(&other.body, length.unsigned_abs())?;
        let order = self.order + other.order;
        Series::new(order, &body, order + length)
    }

    /// The product with `factor*x^shift`.
    pub fn scale(&self, factor: Scalar, shift: i64) -> Result<Series> {
        let precision = shift + self.known_length().max(1);
        self.mul(&Series::new(shift, &factor.into(), precision)?)
    }

    /// The product with `x^shift`.
    pub fn shifted(&self, shift: i64) -> Result<Series> {
        self.scale(Scalar::constant(1), shift)
    }

    pub fn inverse(&self) -> Result<Series> {
        self.pow(&Rational::from(-1))
    }

    /// A positive power, by squaring.
    fn repeated(&self, count: i64) -> Result<Series> {
        if count == 1 {
            return Ok(self.clone());
        }
        let half = self.repeated(count / 2)?;
        let square = half.mul(&half)?;
        if count % 2 == 0 {
            Ok(square)
        } else {
            square.mul(self)
        }
    }

    /// `self^(-1/root)` for a series that starts with 1. Newton's step doubles the precision:
    /// it adds y (1 - self y^root) / root to y.
    fn inverse_root(&self, root: i64) -> Result<Series> {
        let is_one = self.body.length() == 1;
        let mut y = Series::constant(1, if is_one { self.precision } else { 1 })?;
        while y.precision < self.precision {
            y = y.with_precision(self.precision.min(2 * y.precision))?;
            let product = self.mul(&y.repeated(root)?)?;
            let error = Series::constant(1, y.precision)?.sub(&product)?;
            let correction = y
                .mul(&error)?
                .scale(Rational::from_signeds(1, root).into(), 0)?;
            y = y.add(&correction)?;
        }
        Ok(y)
    }

    /// A rational power other than 0, on the branch that `scalar::pow` gives the first coefficient.
    pub fn pow(&self, exponent: &Rational) -> Result<Series> {
        let Exponent { power, root } = number::exponent(exponent)?;
        if root == 1 && power > 0 {
            return self.repeated(power);
        }
        self.require_nonzero()?;
        require!(
            self.order % root == 0,
            "the root of degree {root} of x^{} is not a series in x",
            self.order
        );
        let leading = self.coefficient(self.order)?;
        let unit = self.scale(leading.inverse()?, -self.order)?;
        let inverse_root = unit.inverse_root(root)?;
        let unit_power = if power < 0 {
            inverse_root.repeated(-power)?
        } else {
            let whole = power / root + 1;
            let excess = inverse_root.repeated(whole * root - power)?;
            unit.repeated(whole)?.mul(&excess)?
        };
        let order = Rational::from(self.order) * exponent;
        let order = number::small("an exponent", &order, limits::EXPONENT)?;
        unit_power.scale(scalar::pow(leading, exponent)?, order)
    }

    /// Any power of a series f that starts with 1. The power g obeys f*g' = exponent*f'*g, so
    /// n*g(n) is the sum of (k*(exponent + 1) - n)*f(k)*g(n - k) over k from 1 to n.
    pub fn pow_of_unit(&self, exponent: &Scalar) -> Result<Series> {
        self.require_nonzero()?;
        let starts_with_one =
            self.order == 0 && scalar::are_equal(&self.coefficient(0)?, &Scalar::constant(1))?;
        require!(
            starts_with_one,
            "a parameter can be the exponent only of a series that starts with 1"
        );
        let raised = exponent.add(&Scalar::constant(1))?;
        let mut g = vec![Scalar::constant(1)];
        for n in 1..self.precision {
            let mut terms = vec![];
            for k in 1..self.end().min(n + 1) {
                let weight = Scalar::constant(k)
                    .mul(&raised)?
                    .sub(&Scalar::constant(n))?;
                terms.push(
                    weight
                        .mul(&self.coefficient(k)?)?
                        .mul(&g[(n - k) as usize])?,
                );
            }
            g.push(Scalar::sum(&terms)?.div(&Scalar::constant(n))?);
        }
        Series::from_terms(0, g.into_iter().collect())
    }
}

/// Calculus and composition.
impl Series {
    pub fn derivative(&self) -> Result<Series> {
        let from_power = self.body.mul(&Scalar::constant(self.order).into())?;
        let from_body = self.body.derivative()?.raised(1)?;
        Series::new(
            self.order - 1,
            &from_power.add(&from_body)?,
            self.precision - 1,
        )
    }

    /// The integral from 0, which a pole there would make diverge.
    pub fn integral(&self) -> Result<Series> {
        if self.order < 0 {
            self.require_nonzero()?;
            fail!(
                "the integral from 0 of a series with a term in x^{} diverges",
                self.order
            );
        }
        let term = |i: i64| self.coefficient(i)?.div(&Scalar::constant(i + 1));
        let terms = (self.order..self.precision)
            .map(term)
            .collect::<Result<_>>()?;
        Series::from_terms(self.order + 1, terms)
    }

    /// `self(inner)`.
    pub fn compose(&self, inner: &Series) -> Result<Series> {
        let step = inner.inner_order()?;
        let precision = self
            .known_length()
            .saturating_mul(step)
            .min(inner.precision);
        let count = (precision + step - 1) / step;
        let block = |i| Series::scalar(self.coefficient(self.order + i)?, precision - i * step);
        let mut blocks = (0..count).map(block).collect::<Result<Vec<_>>>()?;
        // Neighbouring blocks of coefficients are joined until one is left.
        let mut power = inner.clone();
        while blocks.len() > 1 {
            let join = |pair: &[Series]| match pair {
                [low, high] => low.add(&high.mul(&power)?),
                _ => Ok(pair[0].clone()),
            };
            blocks = blocks.chunks(2).map(join).collect::<Result<_>>()?;
            power = power.mul(&power)?;
        }
        let body = match blocks.pop() {
            Some(body) => body,
            None => Series::constant(0, 0)?,
        };
        if self.order == 0 {
            return Ok(body);
        }
        body.mul(&inner.pow(&self.order.into())?)
    }

    /// The inverse under composition, by Lagrange's formula.
    pub fn reversion(&self) -> Result<Series> {
        require!(
            self.inner_order()? == 1,
            "a series has a reversion only if it starts with a multiple of x"
        );
        let inverse = self.inverse()?;
        let mut power = inverse.clone();
        let mut terms = Row::default();
        for n in 1..self.precision {
            terms.push(power.coefficient(-1)?.div(&Scalar::constant(n))?);
            power = power.mul(&inverse)?;
        }
        Series::from_terms(1, terms)
    }
}

/// The sum of `coefficients[j]*y^j`, and its derivative in y, by Horner's rule.
pub fn value_and_slope(coefficients: &[Series], y: &Series) -> Result<(Series, Series)> {
    let [lower @ .., second, top] = coefficients else {
        fail!("expected an equation that mentions the series")
    };
    let mut value = top.mul(y)?.add(second)?;
    let mut slope = top.clone();
    for coefficient in lower.iter().rev() {
        slope = slope.mul(y)?.add(&value)?;
        value = value.mul(y)?.add(coefficient)?;
    }
    Ok((value, slope))
}

/// A differential operator takes x^s to `polynomial(s)*x^(s + shift)` and higher terms.
pub struct Indicial {
    pub shift: i64,
    pub polynomial: Univariate,
}

impl Indicial {
    /// For the operator that is the sum of `slope*(d/dx)^order`.
    pub fn of(slopes: &[(i64, Series)]) -> Result<Indicial> {
        let shifts = slopes.iter().map(|(order, slope)| slope.order - order);
        let shift = shifts.min().unwrap_or(0);
        let mut total = Univariate::zero();
        for (order, slope) in slopes {
            let lowest = slope.coefficient(shift + order)?;
            total = total.add(&Univariate::falling(*order)?.mul(&lowest.into())?)?;
        }
        Ok(Indicial {
            shift,
            polynomial: total,
        })
    }

    /// For the operator that is the sum of `coefficients[i]*(d/dx)^i`.
    pub fn of_polynomials(coefficients: &[Univariate]) -> Result<Indicial> {
        let mut slopes = vec![];
        for (order, p) in (0..).zip(coefficients).filter(|(_, p)| !p.is_zero()) {
            slopes.push((order, Series::new(0, p, p.length() as i64)?));
        }
        Indicial::of(&slopes)
    }
}
