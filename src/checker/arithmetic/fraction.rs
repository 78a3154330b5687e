//! Rational functions of one variable and of symbols, kept as products of powers of polynomials.
//!
//! Common factors are recognised only when they are equal as written, so no gcd of polynomials is
//! needed. Whoever inverts a fraction must know that its value is not zero.
//!
//! Each factor is in the basis of the constants. At most one is a number, and its exponent is 1. So
//! a fraction that has nothing but constants is rational only if it has no factor.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Deref;
use std::rc::Rc;

use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Rational};

use crate::checker::arithmetic::basis::{self, Rationalised};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly, Primitive};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::{number, polynomial};
use crate::checker::cost;
use crate::checker::fault::{Result, fail};
use crate::checker::limits::{self, Held, charge};

/// So many terms with no denominator are added in one pass.
const FEW_TERMS: usize = 16;
/// The bytes that a fraction takes for one factor, and for a first block of them.
const FACTOR_BYTES: u64 = 32;
const FRACTION_BYTES: u64 = 256;

/// A primitive polynomial, which fractions share.
#[derive(Clone, Debug)]
pub struct Factor(Rc<Stored>);

#[derive(Debug)]
struct Stored {
    poly: Poly,
    words: u64,
    is_number: bool,
    _held: Held,
}

impl Factor {
    fn new(poly: Poly) -> Factor {
        let words = multivariate::words(&poly);
        Factor(Rc::new(Stored {
            is_number: basis::is_irrational_number(&poly),
            poly,
            words,
            _held: Held::bytes(8 * words + 512),
        }))
    }
}

impl Deref for Factor {
    type Target = Poly;

    fn deref(&self) -> &Poly {
        &self.0.poly
    }
}

impl Ord for Factor {
    fn cmp(&self, other: &Factor) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) {
            return Ordering::Equal;
        }
        self.0.poly.cmp(&other.0.poly)
    }
}

impl PartialOrd for Factor {
    fn partial_cmp(&self, other: &Factor) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Factor {
    fn eq(&self, other: &Factor) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Factor {}

pub type Factors = BTreeMap<Factor, i64>;

/// The factors that both have, at the lower of their exponents. Every denominator is among them.
pub fn common(left: &Factors, right: &Factors) -> Factors {
    let exponent = |factors: &Factors, factor| factors.get(factor).copied().unwrap_or(0);
    let mut common = Factors::new();
    for factor in left.keys().chain(right.keys()) {
        let lower = exponent(left, factor).min(exponent(right, factor));
        if lower != 0 {
            common.insert(factor.clone(), lower);
        }
    }
    common
}

/// `scale` times each factor to its nonzero exponent. Zero has no factors.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fraction {
    pub scale: Rational,
    pub factors: Factors,
}

impl From<Rational> for Fraction {
    fn from(scale: Rational) -> Fraction {
        Fraction::constant(scale)
    }
}

/// `value/unit`, which must be an integer.
fn whole_multiple(value: &Rational, unit: &Rational) -> Result<Integer> {
    let multiple = if *unit == 1u32 {
        value.clone()
    } else {
        number::div(value, unit)?
    };
    Integer::try_from(multiple).or_else(|_| fail!("expected a whole multiple"))
}

/// Building and reading fractions.
impl Fraction {
    pub fn zero() -> Fraction {
        Fraction::default()
    }

    pub fn constant(value: impl Into<Rational>) -> Fraction {
        Fraction {
            scale: value.into(),
            factors: Factors::new(),
        }
    }

    /// A factor to a nonzero exponent.
    pub fn power_of(factor: Factor, exponent: i64) -> Fraction {
        Fraction {
            scale: 1.into(),
            factors: Factors::from([(factor, exponent)]),
        }
    }

    pub fn variable() -> Fraction {
        let poly = multivariate::plain(IntegerPolynomial::x());
        Fraction::power_of(Factor::new(poly), 1)
    }

    pub fn atom(atom: u32) -> Fraction {
        Fraction::symbol(Symbol::Atom(atom))
    }

    pub fn symbol(symbol: Symbol) -> Fraction {
        let poly = Poly::from([(Monomial::symbol(symbol), IntegerPolynomial::one())]);
        Fraction::power_of(Factor::new(poly), 1)
    }

    /// `constant + slope*variable`, plus a multiple of each symbol.
    pub fn linear(
        constant: &Rational,
        slope: &Rational,
        symbols: &[(Symbol, &Rational)],
    ) -> Result<Fraction> {
        let plain = [constant, slope];
        // Each coefficient is an integer multiple of the unit.
        let mut unit = Rational::from(1);
        let coefficients = plain.into_iter().chain(symbols.iter().map(|term| term.1));
        for coefficient in coefficients.filter(|c| !number::is_integer(c)) {
            unit = number::common_unit(&unit, coefficient)?;
        }
        let multiple = |coefficient| whole_multiple(coefficient, &unit);
        let in_variable = plain.into_iter().map(multiple).collect::<Result<_>>()?;
        let mut poly = Poly::new();
        multivariate::add_term(
            &mut poly,
            Monomial::default(),
            IntegerPolynomial::from_coefficients_asc(in_variable),
        );
        for &(symbol, coefficient) in symbols {
            multivariate::add_term(
                &mut poly,
                Monomial::symbol(symbol),
                multiple(coefficient)?.into(),
            );
        }
        Fraction::from_poly(poly)?.mul(&unit.into())
    }

    pub fn from_poly(poly: Poly) -> Result<Fraction> {
        let Some(parts) = multivariate::primitive(basis::reduced(poly)?)? else {
            return Ok(Fraction::zero());
        };
        let Primitive {
            content,
            zeros,
            shared,
            primitive,
        } = parts;
        let mut fraction = Fraction::constant(content);
        if !multivariate::is_one(&primitive) {
            fraction.factors.insert(Factor::new(primitive), 1);
        }
        for &(symbol, exponent) in shared.powers() {
            fraction = fraction.mul(&Fraction::symbol(symbol).pow(exponent as i64)?)?;
        }
        if zeros > 0 {
            fraction = fraction.mul(&Fraction::variable().pow(zeros as i64)?)?;
        }
        Ok(fraction)
    }

    /// Charges for comparing the factors with others, and for keeping a copy.
    fn charge(&self) -> Result<()> {
        if self.factors.is_empty() {
            return charge(100 + cost::copy(number::bits(&self.scale)));
        }
        let factors = self.factors.keys().map(|factor| 700 + factor.0.words);
        charge(100 + number::bits(&self.scale) / 4 + factors.sum::<u64>())
    }

    /// A copy that is paid for.
    pub fn copied(&self) -> Result<Fraction> {
        self.charge()?;
        Ok(self.clone())
    }

    /// The fraction, paid for as one that a caller may keep beside others.
    pub fn returned(self) -> Result<Fraction> {
        self.charge()?;
        Ok(self)
    }

    /// The memory that it takes, beside that of its factors, which count themselves.
    pub fn bytes(&self) -> u64 {
        let factors = match self.factors.len() as u64 {
            0 => 0,
            count => FRACTION_BYTES + FACTOR_BYTES * count,
        };
        size_of::<Fraction>() as u64 + factors + number::bits(&self.scale) / 8
    }

    pub fn is_zero(&self) -> bool {
        self.scale == 0u32
    }

    fn has_denominator(&self) -> bool {
        self.factors.values().any(|exponent| *exponent < 0)
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.factors.is_empty().then_some(&self.scale)
    }

    /// The fraction as a polynomial in the variable alone, if it is written as one.
    pub fn as_polynomial(&self) -> Result<Option<RationalPolynomial>> {
        let is_polynomial =
            |(factor, exponent): (&Factor, &i64)| *exponent > 0 && multivariate::is_plain(factor);
        if !self.factors.iter().all(is_polynomial) {
            return Ok(None);
        }
        let product = self.numerator()?.into_values().next().unwrap_or_default();
        polynomial::mul(&product.into(), &self.scale.clone().into()).map(Some)
    }

    /// The product of the factors with positive exponents.
    pub fn numerator(&self) -> Result<Poly> {
        self.multiply_out(&Factors::new(), 1.into())
    }

    /// The product of the factors with negative exponents, to positive powers.
    pub fn denominator(&self) -> Result<Poly> {
        Fraction::constant(1).multiply_out(&self.factors, 1.into())
    }

    /// `multiplier` times the factors divided by `divisor`, as one polynomial.
    /// Denominators that remain are dropped.
    pub fn multiply_out(&self, divisor: &Factors, multiplier: Integer) -> Result<Poly> {
        let mut exponents = self.factors.clone();
        for (factor, exponent) in divisor {
            *exponents.entry(factor.clone()).or_default() -= exponent;
        }
        let mut powers = Vec::from_iter(exponents);
        powers.retain(|(_, exponent)| *exponent > 0);
        powers.sort_by_key(|(factor, _)| multivariate::length(factor));
        let mut total = multivariate::plain(multiplier);
        for (factor, exponent) in powers {
            total = match exponent.unsigned_abs() {
                1 => basis::product(&total, &factor)?,
                higher => basis::product(&total, &basis::power(&factor, higher)?)?,
            };
        }
        Ok(total)
    }
}

/// The operations of a field.
impl Fraction {
    pub fn negated(self) -> Fraction {
        Fraction {
            scale: -self.scale,
            ..self
        }
    }

    pub fn mul(mut self, other: &Fraction) -> Result<Fraction> {
        if !other.factors.is_empty() {
            other.charge()?;
        }
        self.scale = number::mul(&self.scale, &other.scale)?;
        if self.is_zero() {
            return Ok(Fraction::zero());
        }
        for (factor, exponent) in &other.factors {
            let total = self.factors.entry(factor.clone()).or_default();
            *total = total.saturating_add(*exponent);
            limits::within("an exponent", total.unsigned_abs(), limits::EXPONENT)?;
            if *total == 0 {
                self.factors.remove(factor);
            }
        }
        if other.factors.keys().any(|factor| factor.0.is_number) {
            return self.with_one_number();
        }
        Ok(self)
    }

    /// Multiplies out the factors that are numbers.
    fn with_one_number(mut self) -> Result<Fraction> {
        self.charge()?;
        let numbers = self.factors.extract_if(.., |factor, _| factor.0.is_number);
        let numbers = Vec::from_iter(numbers);
        if let [] | [(_, 1)] = numbers[..] {
            self.factors.extend(numbers);
            return Ok(self);
        }
        let mut product = multivariate::plain(1);
        for (factor, exponent) in numbers {
            let power = if exponent > 0 {
                basis::power(&factor, exponent.unsigned_abs())?
            } else {
                let Rationalised { cofactor, norm } = basis::rationalised(&factor)?;
                self = self.mul(&Fraction::constant(norm).pow(exponent)?)?;
                basis::power(&cofactor, exponent.unsigned_abs())?
            };
            product = basis::product(&product, &power)?;
        }
        self.mul(&Fraction::from_poly(product)?)
    }

    /// The product, for a fraction that is still needed. Its factors are copied, and paid for.
    pub fn times(&self, other: &Fraction) -> Result<Fraction> {
        if !self.factors.is_empty() {
            self.charge()?;
        }
        self.clone().mul(other)
    }

    pub fn pow(&self, exponent: i64) -> Result<Fraction> {
        let raised =
            |(factor, own): (&Factor, &i64)| (factor.clone(), own.saturating_mul(exponent));
        let power = Fraction {
            scale: number::pow(&self.scale, &exponent.into())?,
            factors: self.factors.iter().map(raised).collect(),
        };
        // The product tests the exponents against their limit, and drops those that are zero.
        Fraction::constant(1).mul(&power)
    }

    pub fn inverse(&self) -> Result<Fraction> {
        match self.as_constant() {
            Some(constant) => Ok(number::inverse(constant)?.into()),
            None => self.pow(-1),
        }
    }

    pub fn div(self, other: &Fraction) -> Result<Fraction> {
        self.mul(&other.inverse()?)
    }

    pub fn add(&self, other: &Fraction) -> Result<Fraction> {
        if let (Some(left), Some(right)) = (self.as_constant(), other.as_constant()) {
            return Ok(number::add(left, right)?.into());
        }
        Fraction::sum_at_once(&[self, other])
    }

    /// Takes out what the terms have in common, and multiplies out the rest.
    fn sum_at_once(terms: &[&Fraction]) -> Result<Fraction> {
        for term in terms {
            term.charge()?;
            charge(700 * (1 + term.factors.len()) as u64)?;
        }
        let terms: Vec<&Fraction> = terms
            .iter()
            .copied()
            .filter(|term| !term.is_zero())
            .collect();
        let (first, others) = match terms[..] {
            [] => return Ok(Fraction::zero()),
            [only] => return Ok(only.clone()),
            [first, ref others @ ..] => (first, others),
        };
        // Each scale is an integer multiple of the unit.
        let mut unit = first.scale.clone();
        let mut factors = first.factors.clone();
        for term in others {
            unit = number::common_unit(&unit, &term.scale)?;
            factors = common(&factors, &term.factors);
        }
        let mut total = Poly::new();
        for term in terms {
            let multiple = whole_multiple(&term.scale, &unit)?;
            for (monomial, coefficient) in term.multiply_out(&factors, multiple)? {
                multivariate::add_term(&mut total, monomial, coefficient);
            }
        }
        Fraction {
            scale: unit,
            factors,
        }
        .mul(&Fraction::from_poly(total)?)
    }

    pub fn sub(&self, other: &Fraction) -> Result<Fraction> {
        self.add(&other.clone().negated())
    }

    pub fn product(factors: &[Fraction]) -> Result<Fraction> {
        factors
            .iter()
            .try_fold(Fraction::constant(1), Fraction::mul)
    }

    /// Adds by halves, which keeps a long polynomial from being rebuilt for each of its terms.
    pub fn sum(terms: &[Fraction]) -> Result<Fraction> {
        match terms {
            [] => Ok(Fraction::zero()),
            [term] => Ok(term.clone()),
            [first, second] => first.add(second),
            _ if terms.len() <= FEW_TERMS && !terms.iter().any(Fraction::has_denominator) => {
                Fraction::sum_at_once(&Vec::from_iter(terms))
            }
            _ => {
                let (first, second) = terms.split_at(terms.len() / 2);
                Fraction::sum(first)?.add(&Fraction::sum(second)?)
            }
        }
    }
}
