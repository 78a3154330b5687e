//! Sparse polynomials in a main variable, y and one operator, over Q or F_p, and matrices of them.
//!
//! A matrix is padded with zeros for ever, and a scalar is that multiple of the identity, so all
//! lie in one ring.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{LcmAssign, ModPowAssign, Reciprocal};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::Polynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Natural, Rational};

use crate::checker::arithmetic::polynomial::charge_product;
use crate::checker::fault::{Result, require};
use crate::checker::limits::{self, charge};

/// A row and a column (from 1; both 0 in a scalar), then the exponents k, j and i of
/// `main^i * y^j * operator^k`.
pub type Monomial = [u128; 5];
pub const ROW: usize = 0;
const COLUMN: usize = 1;
pub const OPERATOR: usize = 2;
pub const Y: usize = 3;
pub const MAIN: usize = 4;
const ONE: Monomial = [0; 5];

/// Below this, no sum of three exponents overflows.
const EXPONENT_BITS: u32 = 120;
/// Powers of the main variable that are no further apart are multiplied as one dense polynomial.
const WIDEST_GAP: u128 = 4;
/// The bytes that a term takes beside its digits, with room for two operands as large.
const TERM_BYTES: u64 = 3 * 256;

/// As `Algebra::sum` leaves it: no coefficient is zero, and every exponent is within its limit.
pub type Element = BTreeMap<Monomial, Rational>;

pub fn degree(element: &Element, slot: usize) -> u128 {
    element
        .keys()
        .map(|monomial| monomial[slot])
        .max()
        .unwrap_or(0)
}

/// Charges for storing `count` numbers of this size, each after a gcd with `denominator`.
fn charge_fractions(count: u64, bits: u64, denominator: &Natural) -> Result<()> {
    let gcd = (bits / 64 + 1) * 24 * (denominator.significant_bits() / 16).isqrt();
    charge(count.saturating_mul(80 + bits / 2 + gcd))
}

/// Terms that differ only in nearby powers of the main variable.
struct Run {
    first: Monomial,
    dense: RationalPolynomial,
    /// A bound on the size of a coefficient.
    bits: u64,
}

impl Run {
    fn new(terms: &[(&Monomial, &Rational)]) -> Result<Run> {
        let first = *terms[0].0;
        let mut denominator = Natural::from(1u32);
        let mut bits = 0;
        let mut dense = vec![];
        for &(monomial, value) in terms {
            bits = value.significant_bits().max(bits);
            charge_fractions(
                1,
                bits + denominator.significant_bits(),
                value.denominator_ref(),
            )?;
            denominator.lcm_assign(value.denominator_ref());
            dense.resize((monomial[MAIN] - first[MAIN]) as usize, Rational::default());
            dense.push(value.clone());
        }
        bits += denominator.significant_bits();
        charge_fractions(dense.len() as u64, bits, &denominator)?;
        let dense = RationalPolynomial::from_coefficients_asc(dense);
        Ok(Run { first, dense, bits })
    }

    /// The terms of the product, if the monomials commute and the matrix units fit together.
    fn times(&self, other: &Run) -> Result<impl Iterator<Item = (Monomial, Rational)>> {
        let (p, q) = (&self.dense, &other.dense);
        charge_product(p.numerator_ref(), q.numerator_ref())?;
        let denominator = p.denominator_ref().max(q.denominator_ref());
        charge_fractions(p.len() + q.len(), self.bits + other.bits + 32, denominator)?;

        let (a, b) = (self.first, other.first);
        let row = if a[ROW] == 0 { b[ROW] } else { a[ROW] };
        let column = if b[ROW] == 0 { a[COLUMN] } else { b[COLUMN] };
        let (operator, y) = (a[OPERATOR] + b[OPERATOR], a[Y] + b[Y]);
        let monomials = (a[MAIN] + b[MAIN]..).map(move |main| [row, column, operator, y, main]);
        Ok(monomials.zip((p * q).to_coefficients_asc()))
    }
}

/// Cuts an element at every wide gap, so that one product serves both dense and sparse operands.
fn runs(element: &Element) -> Result<Vec<Run>> {
    let terms = Vec::from_iter(element);
    let are_close = |(low, _): &(&Monomial, _), (high, _): &(&Monomial, _)| {
        low[..MAIN] == high[..MAIN] && high[MAIN] - low[MAIN] <= WIDEST_GAP
    };
    terms.chunk_by(are_close).map(Run::new).collect()
}

/// Those of the runs, which are in order, that lie in this row.
fn in_row(runs: &[Run], row: u128) -> &[Run] {
    let start = runs.partition_point(|run| run.first[ROW] < row);
    let end = runs.partition_point(|run| run.first[ROW] <= row);
    &runs[start..end]
}

/// The coefficient of each power of one variable.
fn split(element: &Element, slot: usize) -> Result<BTreeMap<u128, Element>> {
    let mut parts = BTreeMap::<_, Element>::new();
    for (&(mut monomial), value) in element {
        charge(800 + value.significant_bits() / 2)?;
        let exponent = std::mem::take(&mut monomial[slot]);
        parts
            .entry(exponent)
            .or_default()
            .insert(monomial, value.clone());
    }
    Ok(parts)
}

/// How the operator passes the main variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    /// Dx*x = x*Dx + 1.
    Derivative,
    /// Sn*n = (n + 1)*Sn.
    Shift,
}

pub struct Algebra {
    /// Modulo a prime every coefficient is an integer, smaller than the prime in absolute value.
    pub prime: Option<u64>,
    pub operator: Operator,
}

impl Algebra {
    pub fn sum(
        &self,
        mut sum: Element,
        terms: impl IntoIterator<Item = (Monomial, Rational)>,
    ) -> Result<Element> {
        charge(50)?;
        for (monomial, value) in terms {
            let is_small = monomial.iter().all(|&part| part < 1 << EXPONENT_BITS);
            require!(
                is_small,
                Limit,
                "an exponent has more than {EXPONENT_BITS} bits"
            );
            let old = sum.entry(monomial).or_default();
            // A new term is charged for the memory that it takes, which is more than its time.
            charge(if *old == 0u32 { 700 } else { 60 })?;
            let denominator = old.denominator_ref().max(value.denominator_ref());
            charge_fractions(
                1,
                old.significant_bits() + value.significant_bits(),
                denominator,
            )?;
            *old += value;
            if let Some(prime) = self.prime {
                old.mutate_numerator(|numerator| *numerator %= Natural::from(prime));
            }
            if *old == 0u32 {
                sum.remove(&monomial);
            }
        }
        limits::room_for(TERM_BYTES * sum.len() as u64)?;
        Ok(sum)
    }

    pub fn element(
        &self,
        terms: impl IntoIterator<Item = (Monomial, Rational)>,
    ) -> Result<Element> {
        self.sum(Element::new(), terms)
    }

    pub fn constant(&self, value: impl Into<Rational>) -> Result<Element> {
        self.element([(ONE, value.into())])
    }

    pub fn variable(&self, slot: usize, exponent: u128) -> Result<Element> {
        let mut monomial = ONE;
        monomial[slot] = exponent;
        self.element([(monomial, 1.into())])
    }

    /// The matrix with a single 1.
    pub fn unit(&self, row: u128, column: u128) -> Result<Element> {
        require!(
            row > 0 && column > 0,
            "rows and columns are numbered from 1"
        );
        self.element([([row, column, 0, 0, 0], 1.into())])
    }

    pub fn negated(&self, element: Element) -> Result<Element> {
        self.element(
            element
                .into_iter()
                .map(|(monomial, value)| (monomial, -value)),
        )
    }

    pub fn inverse(&self, element: &Element) -> Result<Element> {
        let is_nonzero_constant = element.keys().eq([&ONE]);
        require!(is_nonzero_constant, "a divisor is not a nonzero constant");
        let mut value = element[&ONE].clone();
        let Some(prime) = self.prime.map(Natural::from) else {
            return self.constant(value.reciprocal());
        };
        let exponent = &prime - Natural::from(2u32);
        value.mutate_numerator(|residue| residue.mod_pow_assign(exponent, prime));
        self.constant(value)
    }

    pub fn derivative(&self, element: &Element) -> Result<Element> {
        let lowered = |(&(mut monomial), value): (&Monomial, &Rational)| {
            let coefficient = value * Rational::from(monomial[MAIN]);
            monomial[MAIN] = monomial[MAIN].saturating_sub(1);
            (monomial, coefficient)
        };
        self.element(element.iter().map(lowered))
    }

    /// Adds the product that results if the operator in `left` commutes with all of `right`.
    fn add_plain_product(
        &self,
        mut sum: Element,
        left: &Element,
        right: &Element,
    ) -> Result<Element> {
        let right = runs(right)?;
        for run in runs(left)? {
            let partners = match run.first[ROW] {
                0 => [&right[..], &[]],
                _ => [in_row(&right, 0), in_row(&right, run.first[COLUMN])],
            };
            for partner in partners.into_iter().flatten() {
                sum = self.sum(sum, run.times(partner)?)?;
            }
        }
        Ok(sum)
    }

    pub fn product(&self, left: &Element, right: &Element) -> Result<Element> {
        let commutes = degree(left, OPERATOR) == 0 || degree(right, MAIN) == 0;
        if commutes {
            return self.add_plain_product(Element::new(), left, right);
        }
        let mut product = Element::new();
        // `moved` is operator^reached * right.
        let mut moved = self.element(right.clone())?;
        let mut reached = 0;
        for (order, coefficient) in split(left, OPERATOR)? {
            while reached < order {
                moved = self.operator_times(&moved)?;
                reached += 1;
            }
            product = self.add_plain_product(product, &coefficient, &moved)?;
        }
        Ok(product)
    }

    fn operator_times(&self, right: &Element) -> Result<Element> {
        let operator = self.variable(OPERATOR, 1)?;
        match self.operator {
            Operator::Shift => {
                let next = self.sum(self.variable(MAIN, 1)?, self.constant(1)?)?;
                self.substitute(right, &next, &operator)
            }
            Operator::Derivative => {
                self.add_plain_product(self.derivative(right)?, &operator, right)
            }
        }
    }

    /// The sum of `inner^i * c_i * right`, where `outer` is the sum of `main^i * c_i`.
    /// This is Horner's rule.
    pub fn substitute(&self, outer: &Element, inner: &Element, right: &Element) -> Result<Element> {
        let raised = |sum: Element, steps| match steps {
            1 => self.product(inner, &sum),
            _ => self.product(&self.power(inner, steps)?, &sum),
        };
        let mut sum = Element::new();
        let mut reached = degree(outer, MAIN);
        for (exponent, coefficient) in split(outer, MAIN)?.into_iter().rev() {
            sum = raised(sum, reached - exponent)?;
            sum = self.add_plain_product(sum, &coefficient, right)?;
            reached = exponent;
        }
        raised(sum, reached)
    }

    pub fn power(&self, base: &Element, exponent: u128) -> Result<Element> {
        let is_polynomial = || degree(base, ROW) == 0 && degree(base, OPERATOR) == 0;
        let (radix, raised) = match (exponent, self.prime.map(u128::from)) {
            (0, _) => return self.constant(1),
            (1, _) => return self.element(base.clone()),
            (_, Some(prime)) if exponent >= prime && is_polynomial() => {
                (prime, self.frobenius(base, prime)?)
            }
            _ => (2, self.product(base, base)?),
        };
        let low = self.power(base, exponent % radix)?;
        self.product(&low, &self.power(&raised, exponent / radix)?)
    }

    /// Modulo p, the p-th power of a polynomial multiplies its exponents by p.
    fn frobenius(&self, polynomial: &Element, prime: u128) -> Result<Element> {
        let stretched = |(monomial, value): (&Monomial, &Rational)| {
            (
                monomial.map(|exponent| exponent.saturating_mul(prime)),
                value.clone(),
            )
        };
        self.element(polynomial.iter().map(stretched))
    }
}
