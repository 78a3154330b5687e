//! Polynomials in one variable with rational coefficients.

use malachite::base::num::arithmetic::traits::{DivRem, SubMulAssign};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Derivative, Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Natural, Rational};

use crate::checker::arithmetic::number;
use crate::checker::cost;
use crate::checker::fault::Result;
use crate::checker::limits::{self, charge};

/// An operation takes this many times the memory of its result, with copies and scratch space.
const WORKING_ROOM: u64 = 4;
/// The largest divisor for `cheap_quotient`, and the bits by which it lets a coefficient grow.
const DIVISOR_WORDS: u64 = 256;
const DIVISION_GROWTH: u64 = 192;

/// The size in bits of the largest coefficient.
pub fn height(p: &IntegerPolynomial) -> u64 {
    let sizes = p
        .coefficients_asc()
        .iter()
        .map(SignificantBits::significant_bits);
    sizes.max().unwrap_or(0)
}

/// The machine words that a polynomial takes, which is also the work of one pass over it.
pub fn words(p: &IntegerPolynomial) -> u64 {
    let words = |c: &Integer| 4 + c.significant_bits() / 64;
    p.coefficients_asc().iter().map(words).sum()
}

fn denominator_bits(p: &RationalPolynomial) -> u64 {
    p.denominator_ref().significant_bits()
}

fn require_size(length: u64, width: u64) -> Result<()> {
    let bits = length.saturating_mul(width);
    limits::within("the size in bits of a polynomial", bits, 2 * limits::BITS)?;
    limits::room_for(WORKING_ROOM * (bits / 8))
}

/// The number of coefficients of a polynomial, and the bits of the largest.
#[derive(Clone, Copy)]
pub struct Size {
    pub length: u64,
    pub height: u64,
}

impl Size {
    pub fn of(p: &IntegerPolynomial) -> Size {
        Size {
            length: p.len(),
            height: height(p),
        }
    }

    /// By the method that malachite takes: schoolbook, Karatsuba's on the longer length, or one
    /// large product.
    pub fn product_cost(self, other: Size) -> u64 {
        let (short, long) = (self.length.min(other.length), self.length.max(other.length));
        let width = self.height + other.height;
        let storing = 200 + (short + long) * (50 + width / 32);

        let is_schoolbook = short <= 1 || (short <= 6 && self.height.min(other.height) <= 5000);
        if is_schoolbook {
            return storing + short * long * cost::product(self.height, other.height) / 2;
        }
        let is_karatsuba = short <= 4 || (short <= 8 && (1500..=10_000).contains(&width));
        let splitting = if is_karatsuba {
            (long * (50 + width / 16)).saturating_mul(long.isqrt())
        } else {
            0
        };
        let multiplying = cost::product(short * width, long * width);
        storing
            .saturating_add(splitting)
            .saturating_add(multiplying)
    }
}

pub fn charge_product(p: &IntegerPolynomial, q: &IntegerPolynomial) -> Result<()> {
    charge_sizes(Size::of(p), Size::of(q))
}

/// Charges for a product of polynomials of these sizes.
pub fn charge_sizes(p: Size, q: Size) -> Result<()> {
    let length = p.length + q.length;
    limits::within("a degree", length / 2, limits::DEGREE)?;
    require_size(length, p.height + q.height)?;
    charge(p.product_cost(q))
}

/// `p/q` by long division, if that leaves no remainder and no fraction. q is not zero.
///
/// It gives up where it would cost more than a few passes over p: if q is large, if p is sparse, or
/// if the coefficients grow. It also gives up where the memory is short.
pub fn cheap_quotient(
    p: &IntegerPolynomial,
    q: &IntegerPolynomial,
) -> Result<Option<IntegerPolynomial>> {
    charge(2 * words(p) + words(q))?;
    let most_bits = height(p) + DIVISION_GROWTH;
    let is_dense = p.len() * (most_bits / 64) <= 4 * words(p);
    let has_room = require_size(p.len(), most_bits + height(q)).is_ok();
    if words(q) > DIVISOR_WORDS || !is_dense || !has_room {
        return Ok(None);
    }
    let mut rest = p.coefficients_asc().to_vec();
    let (degree, q_height) = (q.len() as usize - 1, height(q));
    let mut quotient = vec![];
    while rest.len() > degree
        && let Some(top) = rest.pop()
    {
        let bits = top.significant_bits();
        if bits > most_bits {
            return Ok(None);
        }
        charge(cost::storage(bits) + (q.len() + 2) * cost::product(bits, q_height))?;
        let (multiple, remainder) = top.div_rem(q.leading_coefficient());
        if remainder != 0u32 {
            return Ok(None);
        }
        let lowest = rest.len() - degree;
        for (target, c) in rest[lowest..].iter_mut().zip(q.coefficients_asc()) {
            target.sub_mul_assign(&multiple, c);
        }
        quotient.push(multiple);
    }
    quotient.reverse();
    let divides = rest.iter().all(|c| *c == 0u32);
    Ok(divides.then(|| IntegerPolynomial::from_coefficients_asc(quotient)))
}

/// Charges for a sum of rational polynomials, or for putting their product in lowest terms.
pub(super) fn charge_sum(p: &RationalPolynomial, q: &RationalPolynomial) -> Result<()> {
    let denominator = denominator_bits(p) + denominator_bits(q);
    let length = p.len() + q.len();
    let width = height(p.numerator_ref()) + height(q.numerator_ref());
    require_size(length, width + denominator)?;
    charge(cost::gcd(width, denominator))?;
    let each = cost::product(width, denominator) + (width + denominator) / 16;
    charge(200 + length * each)
}

pub fn add(p: &RationalPolynomial, q: &RationalPolynomial) -> Result<RationalPolynomial> {
    charge_sum(p, q)?;
    Ok(p + q)
}

pub fn mul(p: &RationalPolynomial, q: &RationalPolynomial) -> Result<RationalPolynomial> {
    charge_product(p.numerator_ref(), q.numerator_ref())?;
    charge_sum(p, q)?;
    Ok(p * q)
}

pub fn derivative(p: &RationalPolynomial) -> Result<RationalPolynomial> {
    charge_sum(p, p)?;
    Ok(p.derivative())
}

/// The polynomial with these coefficients, lowest first.
pub fn from_coefficients(coefficients: Vec<Rational>) -> Result<RationalPolynomial> {
    let mut common = Natural::from(1u32);
    for denominator in coefficients.iter().map(Rational::denominator_ref) {
        common *= denominator / number::gcd(&common, denominator)?;
        charge(2 * cost::product(common.significant_bits(), denominator.significant_bits()))?;
    }
    let scaled_size = |coefficient| 256 + number::bits(coefficient) + common.significant_bits();
    let bits = coefficients.iter().map(scaled_size).sum();
    charge(cost::storage(bits))?;
    limits::room_for(2 * (bits / 8))?;
    Ok(RationalPolynomial::from_coefficients_asc(coefficients))
}

/// The coefficients, lowest first, each in lowest terms.
pub fn coefficients(p: &RationalPolynomial) -> Result<Vec<Rational>> {
    let each = cost::gcd(height(p.numerator_ref()), denominator_bits(p));
    charge((1 + p.len()).saturating_mul(each))?;
    Ok(p.to_coefficients_asc())
}

pub fn coefficient(p: &RationalPolynomial, degree: u64) -> Result<Rational> {
    let numerator = p.numerator_ref().coefficient(degree);
    number::div(&numerator.into(), &p.denominator_ref().into())
}

pub fn value(p: &IntegerPolynomial, at: i64) -> Result<Integer> {
    let size = height(p) + p.len() * at.significant_bits();
    charge(p.len().saturating_mul(20 + size / 32))?;
    Ok(p.evaluate(Integer::from(at)))
}

pub fn rational_value(p: &RationalPolynomial, at: i64) -> Result<Rational> {
    let numerator = value(p.numerator_ref(), at)?;
    number::div(&numerator.into(), &p.denominator_ref().into())
}

/// Whether the value at every integer is an integer. By Newton's series that is so for a
/// polynomial of degree d if it is so at 0, ..., d.
pub fn is_integer_valued(p: &RationalPolynomial) -> Result<bool> {
    if *p.denominator_ref() == 1u32 {
        return Ok(true);
    }
    for at in 0..p.len() as i64 {
        if !number::is_integer(&rational_value(p, at)?) {
            return Ok(false);
        }
    }
    Ok(true)
}
