//! Sparse polynomials in a main variable, y and one operator, over Q or F_p, and matrices of them.
//!
//! A matrix is padded with zeros for ever, and a scalar is that multiple of the identity, so all lie in one ring.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{LcmAssign, ModPowAssign, Reciprocal};
use malachite::base::{num::logic::traits::SignificantBits, polynomial::Polynomial};
use malachite::{Natural, Rational, rational::rational_polynomial::RationalPolynomial};

use crate::checker::fault::{Result, require};
use crate::checker::limits::charge;
use crate::checker::polynomial::charge_product;

/// A row and a column (from 1; both 0 in a scalar), then the exponents k, j and i of `main^i * y^j * operator^k`.
pub type Monomial = [u128; 5];
pub const ROW: usize = 0;
const COLUMN: usize = 1;
pub const OPERATOR: usize = 2;
pub const Y: usize = 3;
pub const MAIN: usize = 4;

/// As `Ring::sum` leaves it: no coefficient is zero, and no exponent is so large that a sum of three overflows.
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

/// Cuts an element at every wide gap, so that one product serves both dense and sparse operands.
/// A run is its first monomial, a dense polynomial in the main variable, and a bound on the bits of a coefficient.
fn runs(element: &Element) -> Result<Vec<(Monomial, RationalPolynomial, u64)>> {
    let (terms, mut runs) = (Vec::from_iter(element), vec![]);
    for run in terms
        .chunk_by(|(low, _), (high, _)| low[..MAIN] == high[..MAIN] && high[MAIN] - low[MAIN] <= 4)
    {
        let (start, mut denominator, mut bits, mut dense) =
            (*run[0].0, Natural::from(1u32), 0, vec![]);
        for &(monomial, value) in run {
            bits = value.significant_bits().max(bits);
            charge_fractions(
                1,
                bits + denominator.significant_bits(),
                value.denominator_ref(),
            )?;
            denominator.lcm_assign(value.denominator_ref());
            dense.resize((monomial[MAIN] - start[MAIN]) as usize, Rational::default());
            dense.push(value.clone());
        }
        bits += denominator.significant_bits();
        charge_fractions(dense.len() as u64, bits, &denominator)?;
        runs.push((
            start,
            RationalPolynomial::from_coefficients_asc(dense),
            bits,
        ));
    }
    Ok(runs)
}

/// The coefficient of each power of one variable.
fn split(element: &Element, slot: usize) -> Result<BTreeMap<u128, Element>> {
    let mut parts = BTreeMap::<_, Element>::new();
    for (&(mut monomial), value) in element {
        charge(800 + value.significant_bits() / 2)?;
        parts
            .entry(std::mem::take(&mut monomial[slot]))
            .or_default()
            .insert(monomial, value.clone());
    }
    Ok(parts)
}

/// Modulo a prime every coefficient is an integer, smaller than the prime in absolute value.
pub struct Ring {
    pub prime: Option<u64>,
    /// Whether the operator is Sn, with Sn*n = (n + 1)*Sn, or Dx, with Dx*x = x*Dx + 1.
    pub shift: bool,
}

impl Ring {
    pub fn sum(
        &self,
        mut sum: Element,
        terms: impl IntoIterator<Item = (Monomial, Rational)>,
    ) -> Result<Element> {
        charge(50)?;
        for (monomial, value) in terms {
            require!(
                monomial.iter().all(|&part| part < 1 << 120),
                Limit,
                "an exponent has more than 120 bits"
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
        Ok(sum)
    }

    pub fn element(
        &self,
        terms: impl IntoIterator<Item = (Monomial, Rational)>,
    ) -> Result<Element> {
        self.sum(Element::new(), terms)
    }

    pub fn variable(&self, slot: usize, exponent: u128) -> Result<Element> {
        self.element([(
            std::array::from_fn(|i| if i == slot { exponent } else { 0 }),
            1.into(),
        )])
    }

    /// The matrix with a single 1.
    pub fn unit(&self, row: u128, column: u128) -> Result<Element> {
        require!(
            row > 0 && column > 0,
            "rows and columns are numbered from 1"
        );
        self.element([([row, column, 0, 0, 0], 1.into())])
    }

    pub fn inverse(&self, element: &Element) -> Result<Element> {
        require!(
            element.keys().eq([&[0; 5]]),
            "a divisor is not a nonzero constant"
        );
        let mut value = element[&[0; 5]].clone();
        match self.prime.map(Natural::from) {
            Some(prime) => value.mutate_numerator(|residue| {
                residue.mod_pow_assign(&prime - Natural::from(2u32), prime)
            }),
            None => value = value.reciprocal(),
        }
        self.element([([0; 5], value)])
    }

    pub fn derivative(&self, element: &Element) -> Result<Element> {
        let lowered = |[row, column, operator, y, main]: Monomial| {
            [row, column, operator, y, main.saturating_sub(1)]
        };
        self.element(
            element
                .iter()
                .map(|(&at, value)| (lowered(at), value * Rational::from(at[MAIN]))),
        )
    }

    /// Adds the product that results if the operator of `left` commutes with the main variable of `right`.
    fn add_plain_product(
        &self,
        mut sum: Element,
        left: &Element,
        right: &Element,
    ) -> Result<Element> {
        let right = runs(right)?;
        let row = |i| {
            &right[right.partition_point(|run| run.0[ROW] < i)
                ..right.partition_point(|run| run.0[ROW] <= i)]
        };
        for (a, first, first_bits) in runs(left)? {
            let partners = if a[ROW] == 0 {
                [&right[..], &[]]
            } else {
                [row(0), row(a[COLUMN])]
            };
            for (b, second, second_bits) in partners.into_iter().flatten() {
                let (bits, denominator) = (first_bits + second_bits + 32, first.denominator_ref());
                charge_product(first.numerator_ref(), second.numerator_ref())?;
                charge_fractions(
                    first.len() + second.len(),
                    bits,
                    denominator.max(second.denominator_ref()),
                )?;
                let i = if a[ROW] == 0 { b[ROW] } else { a[ROW] };
                let j = if b[ROW] == 0 { a[COLUMN] } else { b[COLUMN] };
                let monomials = (a[MAIN] + b[MAIN]..)
                    .map(|main| [i, j, a[OPERATOR] + b[OPERATOR], a[Y] + b[Y], main]);
                sum = self.sum(sum, monomials.zip((&first * second).to_coefficients_asc()))?;
            }
        }
        Ok(sum)
    }

    pub fn product(&self, left: &Element, right: &Element) -> Result<Element> {
        if degree(left, OPERATOR) == 0 || degree(right, MAIN) == 0 {
            return self.add_plain_product(Element::new(), left, right);
        }
        // `moved` is operator^reached * right.
        let (mut product, mut moved, mut reached) =
            (Element::new(), self.element(right.clone())?, 0);
        for (order, coefficient) in split(left, OPERATOR)? {
            (moved, reached) = (
                (reached..order).try_fold(moved, |moved, _| self.operator_times(&moved))?,
                order,
            );
            product = self.add_plain_product(product, &coefficient, &moved)?;
        }
        Ok(product)
    }

    fn operator_times(&self, right: &Element) -> Result<Element> {
        let operator = self.variable(OPERATOR, 1)?;
        if self.shift {
            return self.substitute(
                right,
                &self.sum(self.variable(MAIN, 1)?, self.variable(MAIN, 0)?)?,
                &operator,
            );
        }
        self.add_plain_product(self.derivative(right)?, &operator, right)
    }

    /// The sum of `inner^i * c_i * right`, where `outer` is the sum of `main^i * c_i`, by Horner's rule.
    pub fn substitute(&self, outer: &Element, inner: &Element, right: &Element) -> Result<Element> {
        let raise = |sum, gap| {
            if gap == 1 {
                self.product(inner, &sum)
            } else {
                self.product(&self.power(inner, gap)?, &sum)
            }
        };
        let (mut sum, mut above) = (Element::new(), degree(outer, MAIN));
        for (exponent, coefficient) in split(outer, MAIN)?.into_iter().rev() {
            (sum, above) = (
                self.add_plain_product(raise(sum, above - exponent)?, &coefficient, right)?,
                exponent,
            );
        }
        raise(sum, above)
    }

    pub fn power(&self, base: &Element, power: u128) -> Result<Element> {
        let (radix, raised) = match (power, self.prime.map(u128::from)) {
            (0, _) => return self.variable(MAIN, 0),
            (1, _) => return self.element(base.clone()),
            // Modulo p, the p-th power of a polynomial multiplies its exponents by p.
            (_, Some(prime))
                if power >= prime && degree(base, ROW) == 0 && degree(base, OPERATOR) == 0 =>
            {
                let stretched =
                    |monomial: &Monomial| monomial.map(|exponent| exponent.saturating_mul(prime));
                (
                    prime,
                    self.element(
                        base.iter()
                            .map(|(monomial, value)| (stretched(monomial), value.clone())),
                    )?,
                )
            }
            _ => (2, self.product(base, base)?),
        };
        self.product(
            &self.power(base, power % radix)?,
            &self.power(&raised, power / radix)?,
        )
    }
}
