//! Polynomials in one variable: their cost, their integer roots, and reading them from expressions.

use malachite::base::num::arithmetic::traits::UnsignedAbs;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Natural, Rational};

use super::collect::{self, Ring};
use super::evaluate::constant;
use super::expr::Expr;
use super::fault::{Result, require};
use super::limits::{self, charge, product_cost};
use super::number;

/// The size in bits of the largest coefficient.
pub fn height(p: &IntegerPolynomial) -> u64 {
    p.coefficients_asc()
        .iter()
        .map(SignificantBits::significant_bits)
        .max()
        .unwrap_or(0)
}

/// The work of one pass over the coefficients.
pub fn words(p: &IntegerPolynomial) -> u64 {
    p.coefficients_asc()
        .iter()
        .map(|c| 4 + c.significant_bits() / 64)
        .sum()
}

/// Charges for a product, by the method that malachite takes: schoolbook, Karatsuba's on the longer length, or one
/// large product.
pub fn charge_product(p: &IntegerPolynomial, q: &IntegerPolynomial) -> Result<()> {
    let (short, long, heights) = (
        p.len().min(q.len()),
        p.len().max(q.len()),
        (height(p), height(q)),
    );
    let (length, width) = (short + long, heights.0 + heights.1);
    limits::within("a degree", length / 2, limits::DEGREE)?;
    limits::within(
        "the size in bits of a polynomial",
        length.saturating_mul(width),
        2 * limits::BITS,
    )?;
    charge(200 + length * (50 + width / 32))?;
    if short <= 1 || (short <= 6 && heights.0.min(heights.1) <= 5000) {
        return charge(short * long * product_cost(heights.0, heights.1) / 2);
    }
    let is_karatsuba = short <= 4 || (short <= 8 && (1500..=10_000).contains(&width));
    charge(if is_karatsuba {
        (long * (50 + width / 16)).saturating_mul(long.isqrt())
    } else {
        0
    })?;
    charge(product_cost(short * width, long * width))
}

/// Charges for a sum of rational polynomials, or for putting their product in lowest terms.
pub fn charge_sum(p: &RationalPolynomial, q: &RationalPolynomial) -> Result<()> {
    let denominator =
        p.denominator_ref().significant_bits() + q.denominator_ref().significant_bits();
    let (length, width) = (
        p.len() + q.len(),
        height(p.numerator_ref()) + height(q.numerator_ref()),
    );
    limits::within(
        "the size in bits of a polynomial",
        length.saturating_mul(width + denominator),
        2 * limits::BITS,
    )?;
    limits::charge_gcd(width, denominator)?;
    charge(200 + length * (product_cost(width, denominator) + (width + denominator) / 16))
}

pub fn from_coefficients(coefficients: Vec<Rational>) -> Result<RationalPolynomial> {
    let mut common = Natural::from(1u32);
    for denominator in coefficients.iter().map(Rational::denominator_ref) {
        common *= denominator / number::gcd(&common, denominator)?;
        charge(2 * product_cost(common.significant_bits(), denominator.significant_bits()))?;
    }
    let scaled = |coefficient| 256 + number::bits(coefficient) + common.significant_bits();
    limits::charge_storage(coefficients.iter().map(scaled).sum())?;
    Ok(RationalPolynomial::from_coefficients_asc(coefficients))
}

pub fn coefficient(p: &RationalPolynomial, degree: u64) -> Result<Rational> {
    number::div(
        &p.numerator_ref().coefficient(degree).into(),
        &p.denominator_ref().into(),
    )
}

pub fn value(p: &IntegerPolynomial, at: i64) -> Result<Integer> {
    charge(p.len() * (20 + (height(p) + p.len() * at.significant_bits()) / 32))?;
    Ok(p.evaluate(Integer::from(at)))
}

pub fn rational_value(p: &RationalPolynomial, at: i64) -> Result<Rational> {
    number::div(
        &value(p.numerator_ref(), at)?.into(),
        &p.denominator_ref().into(),
    )
}

/// The least index, at least 0, from which the polynomial has no integer root.
pub fn past_roots(p: &RationalPolynomial) -> Result<i64> {
    let coefficients = p.numerator_ref().coefficients_asc();
    require!(
        !coefficients.is_empty(),
        "expected a polynomial other than 0"
    );
    // Up to sign p = gain - loss, where both grow with the index and gain has the leading term.
    let positive = coefficients[coefficients.len() - 1] > 0;
    let part = |keep: &dyn Fn(usize, &Integer) -> bool| {
        let kept = |(i, c): (usize, &Integer)| {
            if keep(i, c) {
                c.unsigned_abs().into()
            } else {
                Integer::from(0)
            }
        };
        IntegerPolynomial::from_coefficients_asc(
            coefficients.iter().enumerate().map(kept).collect(),
        )
    };
    let (gain, loss) = (
        part(&|_, c| (*c > 0) == positive),
        part(&|_, c| (*c > 0) != positive),
    );
    let leading = part(&|i, _| i + 1 == coefficients.len());
    let mut end = 1i64;
    while value(&leading, end)? <= value(&loss, end)? {
        require!(
            end < 1 << 61,
            Limit,
            "a polynomial may have a root past the limit on indices"
        );
        end *= 2;
    }
    let mut intervals = vec![(0, end)];
    while let Some((low, high)) = intervals.pop() {
        if value(&gain, low)? > value(&loss, high)? || value(&loss, low)? > value(&gain, high)? {
            continue;
        }
        if low == high {
            return number::index(&Rational::from(low + 1));
        }
        intervals.extend([(low, low.midpoint(high)), (low.midpoint(high) + 1, high)]);
    }
    Ok(0)
}

/// v (v - 1) ... (v - count + 1).
pub fn falling(count: u64) -> Result<RationalPolynomial> {
    let factor = |i: u64| RationalPolynomial::x() - RationalPolynomial::from(i);
    (0..count).try_fold(RationalPolynomial::one(), |product, i| {
        Polynomials.mul(&product, &factor(i))
    })
}

struct Constants;

impl Ring for Constants {
    type Value = Rational;

    fn leaf(&mut self, expr: &Expr) -> Result<Rational> {
        constant(expr)
    }

    fn add(&mut self, left: &Rational, right: &Rational) -> Result<Rational> {
        number::add(left, right)
    }

    fn mul(&mut self, left: &Rational, right: &Rational) -> Result<Rational> {
        number::mul(left, right)
    }
}

/// Polynomials in x.
pub struct Polynomials;

impl Ring for Polynomials {
    type Value = RationalPolynomial;

    fn leaf(&mut self, expr: &Expr) -> Result<RationalPolynomial> {
        read(expr, "x")
    }

    fn add(
        &mut self,
        left: &RationalPolynomial,
        right: &RationalPolynomial,
    ) -> Result<RationalPolynomial> {
        charge_sum(left, right)?;
        Ok(left + right)
    }

    fn mul(
        &mut self,
        left: &RationalPolynomial,
        right: &RationalPolynomial,
    ) -> Result<RationalPolynomial> {
        charge_product(left.numerator_ref(), right.numerator_ref())?;
        charge_sum(left, right)?;
        Ok(left * right)
    }
}

/// Reads a polynomial in `variable` with rational coefficients.
pub fn read(expr: &Expr, variable: &str) -> Result<RationalPolynomial> {
    from_coefficients(coefficients(expr, variable)?)
}

pub fn coefficients(expr: &Expr, variable: &str) -> Result<Vec<Rational>> {
    collect::powers(&mut Constants, expr, &Expr::name(variable))
}

/// Reads a polynomial in x and `y`, as its coefficients in `y`. Zero has none.
pub fn read_bivariate(expr: &Expr, y: &Expr) -> Result<Vec<RationalPolynomial>> {
    let mut coefficients = collect::powers(&mut Polynomials, expr, y)?;
    while coefficients.pop_if(|top| top.len() == 0).is_some() {}
    // They may be written out again, each coefficient in lowest terms.
    let cost = |p: &RationalPolynomial| {
        limits::gcd_cost(
            height(p.numerator_ref()),
            p.denominator_ref().significant_bits(),
        )
    };
    charge(
        coefficients
            .iter()
            .map(|p| (1 + p.len()) * (4000 + cost(p)))
            .sum(),
    )?;
    Ok(coefficients)
}

/// The sum of `coefficients[i]*at^i`.
pub fn write(coefficients: impl Iterator<Item = Expr>, at: &Expr) -> Expr {
    let terms = coefficients
        .enumerate()
        .map(|(i, c)| c.times(at.clone().power(Expr::constant(i))));
    Expr::Add(terms.chain([Expr::constant(0)]).collect())
}

pub fn write_at(p: &RationalPolynomial, at: &Expr) -> Expr {
    write(p.to_coefficients_asc().into_iter().map(Expr::constant), at)
}
