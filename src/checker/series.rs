//! Laurent series known up to a stated precision. Every operation says how much of its result is certain.

use malachite::Rational;
use malachite::base::polynomial::{Derivative, DivPowerOfX, MulPowerOfX, MulTruncated, Polynomial};
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::fault::{Result, require};
use super::{limits, number, polynomial};

/// `x^order*body + O(x^precision)`. Either `body` has a constant term, or it is zero and `order` is `precision`.
#[derive(Clone, Debug)]
pub struct Series {
    pub order: i64,
    pub body: RationalPolynomial,
    pub precision: i64,
}

impl Series {
    pub fn new(shift: i64, body: &RationalPolynomial, precision: i64) -> Result<Series> {
        limits::within(
            "an exponent",
            shift.unsigned_abs().max(precision.unsigned_abs()),
            limits::EXPONENT,
        )?;
        let body = body.truncate((precision - shift).max(0).unsigned_abs());
        let zeros = body
            .numerator_ref()
            .coefficients_asc()
            .iter()
            .position(|c| *c != 0u32);
        let order = zeros.map_or(precision, |zeros| shift + zeros as i64);
        Ok(Series {
            order,
            body: body.div_power_of_x(zeros.unwrap_or(0) as u64),
            precision,
        })
    }

    pub fn constant(value: impl Into<Rational>, precision: i64) -> Result<Series> {
        Series::new(0, &RationalPolynomial::from(value.into()), precision)
    }

    pub fn from_terms(start: i64, terms: Vec<Rational>) -> Result<Series> {
        let precision = start + terms.len() as i64;
        Series::new(start, &polynomial::from_coefficients(terms)?, precision)
    }

    /// The same known terms, cut off or padded with zeros. Padding is right only for an exact polynomial.
    pub fn with_precision(&self, precision: i64) -> Result<Series> {
        Series::new(self.order, &self.body, precision)
    }

    /// Whether every known coefficient is zero.
    pub fn vanishes(&self) -> bool {
        self.order == self.precision
    }

    pub fn coefficient(&self, exponent: i64) -> Result<Rational> {
        require!(
            exponent < self.precision,
            Imprecise,
            "the coefficient of x^{exponent} is not known"
        );
        u64::try_from(exponent - self.order).map_or(Ok(Rational::from(0)), |i| {
            polynomial::coefficient(&self.body, i)
        })
    }

    /// The first nonzero coefficient.
    pub fn leading(&self) -> Result<Rational> {
        require!(
            !self.vanishes(),
            Imprecise,
            "expected a nonzero series, found zeros below x^{}",
            self.precision
        );
        self.coefficient(self.order)
    }

    /// The product with `factor*x^shift`.
    pub fn scale(&self, factor: impl Into<Rational>, shift: i64) -> Result<Series> {
        self.mul(&Series::new(
            shift,
            &factor.into().into(),
            shift + (self.precision - self.order).max(1),
        )?)
    }

    pub fn add(&self, other: &Series) -> Result<Series> {
        let (order, precision) = (
            self.order.min(other.order),
            self.precision.min(other.precision),
        );
        let aligned = |series: &Series| {
            let gap = (series.order.min(precision) - order).unsigned_abs();
            limits::within("a degree", gap, limits::DEGREE)?;
            Ok(series.with_precision(precision)?.body.mul_power_of_x(gap))
        };
        let (left, right) = (aligned(self)?, aligned(other)?);
        polynomial::charge_sum(&left, &right)?;
        Series::new(order, &(left + right), precision)
    }

    pub fn sub(&self, other: &Series) -> Result<Series> {
        self.add(&Series {
            body: -&other.body,
            ..*other
        })
    }

    pub fn mul(&self, other: &Series) -> Result<Series> {
        let length = (self.precision - self.order).min(other.precision - other.order);
        let (left, right) = (
            self.body.truncate(length.unsigned_abs()),
            other.body.truncate(length.unsigned_abs()),
        );
        polynomial::charge_product(left.numerator_ref(), right.numerator_ref())?;
        polynomial::charge_sum(&left, &right)?;
        let order = self.order + other.order;
        Series::new(
            order,
            &left.mul_truncated(right, length.unsigned_abs()),
            order + length,
        )
    }

    /// A positive power, by squaring.
    fn repeated(&self, count: i64) -> Result<Series> {
        if count == 1 {
            return Ok(self.clone());
        }
        let half = self.repeated(count / 2)?;
        if count % 2 == 0 {
            half.mul(&half)
        } else {
            half.mul(&half)?.mul(self)
        }
    }

    /// A rational power other than 0, on the branch that `number::pow` gives the first coefficient.
    pub fn pow(&self, exponent: &Rational) -> Result<Series> {
        let (power, root) = number::exponent(exponent)?;
        if root == 1 && power > 0 {
            return self.repeated(power);
        }
        let leading = self.leading()?;
        require!(
            self.order % root == 0,
            "the root of degree {root} of x^{} is not a series in x",
            self.order
        );
        let unit = self.scale(number::inverse(&leading)?, -self.order)?;
        // Newton's iteration for y = unit^(-1/root) doubles the precision with y += y (1 - unit y^root) / root.
        let mut y = Series::constant(
            1,
            if unit.body.len() == 1 {
                unit.precision
            } else {
                1
            },
        )?;
        while y.precision < unit.precision {
            y = y.with_precision(unit.precision.min(2 * y.precision))?;
            let error = Series::constant(1, y.precision)?.sub(&unit.mul(&y.repeated(root)?)?)?;
            y = y.add(&y.mul(&error)?.scale(Rational::from_signeds(1, root), 0)?)?;
        }
        let whole = power / root + 1;
        let result = if power < 0 {
            y.repeated(-power)?
        } else {
            unit.repeated(whole)?
                .mul(&y.repeated(whole * root - power)?)?
        };
        let order = number::small(
            "an exponent",
            &(Rational::from(self.order) * exponent),
            limits::EXPONENT,
        )?;
        result.scale(number::pow(&leading, exponent)?, order)
    }

    pub fn derivative(&self) -> Result<Series> {
        polynomial::charge_sum(&self.body, &self.body)?;
        let body = &self.body * RationalPolynomial::from(self.order)
            + (&self.body).derivative().mul_power_of_x(1);
        Series::new(self.order - 1, &body, self.precision - 1)
    }

    /// The antiderivative with no constant term.
    pub fn integral(&self) -> Result<Series> {
        require!(
            self.coefficient(-1)? == 0u32,
            "the integral of a series with a term in 1/x is not a series"
        );
        let term = |i: i64| {
            number::div(
                &self.coefficient(i)?,
                &if i == -1 { 1 } else { i + 1 }.into(),
            )
        };
        Series::from_terms(
            self.order + 1,
            (self.order..self.precision)
                .map(term)
                .collect::<Result<_>>()?,
        )
    }

    /// The order of a series that is to be substituted for x.
    pub fn inner_order(&self) -> Result<i64> {
        self.leading()?;
        require!(
            self.order > 0,
            "an argument must vanish at x = 0 (or be 1 there, for log)"
        );
        Ok(self.order)
    }

    /// `self(inner)`.
    pub fn compose(&self, inner: &Series) -> Result<Series> {
        let step = inner.inner_order()?;
        let precision = (self.precision - self.order)
            .saturating_mul(step)
            .min(inner.precision);
        let block =
            |i: i64| Series::constant(self.coefficient(self.order + i)?, precision - i * step);
        let mut blocks = (0..(precision + step - 1) / step)
            .map(block)
            .collect::<Result<Vec<_>>>()?;
        // Neighbouring blocks of coefficients are joined until one is left.
        let mut power = inner.clone();
        while blocks.len() > 1 {
            let join = |pair: &[Series]| {
                pair.get(1)
                    .map_or(Ok(pair[0].clone()), |high| pair[0].add(&high.mul(&power)?))
            };
            blocks = blocks.chunks(2).map(join).collect::<Result<_>>()?;
            power = power.mul(&power)?;
        }
        let body = blocks.pop().map_or(Series::constant(0, 0), Ok)?;
        if self.order == 0 {
            Ok(body)
        } else {
            body.mul(&inner.pow(&self.order.into())?)
        }
    }

    /// The inverse under composition, by Lagrange's formula.
    pub fn reversion(&self) -> Result<Series> {
        require!(
            self.inner_order()? == 1,
            "a series has a reversion only if it starts with a multiple of x"
        );
        let (inverse, mut terms) = (self.pow(&Rational::from(-1))?, vec![]);
        let mut power = inverse.clone();
        for n in 1..self.precision {
            terms.push(number::div(&power.coefficient(-1)?, &n.into())?);
            power = power.mul(&inverse)?;
        }
        Series::from_terms(1, terms)
    }
}

/// The sum of `coefficients[j]*y^j`, and its derivative in y. The list has at least two entries.
pub fn value_and_slope(coefficients: &[Series], y: &Series) -> Result<(Series, Series)> {
    require!(
        coefficients.len() > 1,
        "expected an equation that mentions the series"
    );
    let (lower, top) = coefficients.split_at(coefficients.len() - 2);
    let start = (top[1].mul(y)?.add(&top[0])?, top[1].clone());
    lower.iter().rev().try_fold(start, |(value, slope), c| {
        Ok((value.mul(y)?.add(c)?, slope.mul(y)?.add(&value)?))
    })
}
