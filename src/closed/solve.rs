//! Rational solutions of a linear recurrence, by Abramov's denominator and a bound on the degree.

use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use super::function::{degree, leading, lowest, one, poly_degree, shifted};
use super::places::places;
use crate::checker::arithmetic::fraction::{Fraction, common};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::Result;
use crate::checker::limits;
use crate::symbolic;

/// Of the numerator of a solution.
const LARGEST_DEGREE: u64 = 300;

/// How an operator acts on the powers of n, to first order: it takes n^m to a multiple of
/// n^(m + excess), by a polynomial in m.
pub struct Indicial {
    excess: i64,
    /// The coefficient of each falling factorial of m.
    terms: Vec<(i64, Scalar)>,
}

impl Indicial {
    pub fn of(operator: &[Fraction]) -> Result<Indicial> {
        let mut beside_differences = vec![];
        for order in 0..operator.len() {
            let weighted = operator.iter().enumerate().skip(order).map(|(shift, c)| {
                scalar::binomial(&Fraction::constant(shift), &order.into())?.mul(c)
            });
            let total = Fraction::sum(&weighted.collect::<Result<Vec<_>>>()?)?;
            beside_differences.extend((!total.is_zero()).then_some((order as i64, total)));
        }
        let own_excess = |(order, c): &(i64, Fraction)| degree(c) - order;
        let excess = beside_differences.iter().map(own_excess).max().unwrap_or(0);
        let top = beside_differences
            .iter()
            .filter(|c| own_excess(c) == excess);
        let terms = top.map(|(order, c)| Ok((*order, leading(c)?)));
        Ok(Indicial {
            excess,
            terms: terms.collect::<Result<_>>()?,
        })
    }

    pub fn has_roots(&self) -> bool {
        self.terms.iter().any(|(order, _)| *order > 0)
    }

    /// A number past every integer i >= 0 for which `start + direction*i` is a root.
    fn past_roots(&self, start: &Scalar, direction: i64) -> Result<i64> {
        let m = Fraction::variable()
            .mul(&Fraction::constant(direction))?
            .add(start)?;
        let mut total = Fraction::zero();
        for (order, c) in &self.terms {
            let falling = (0..*order).map(|i| m.sub(&Fraction::constant(i)));
            let falling = Fraction::product(&falling.collect::<Result<Vec<_>>>()?)?;
            total = total.add(&falling.mul(c)?)?;
        }
        symbolic::past_roots(&total.numerator()?)
    }

    /// False only if no root differs from this by an integer.
    pub fn may_have_root_like(&self, exponent: &Scalar) -> Result<bool> {
        Ok(self.past_roots(exponent, 1)? > 0 || self.past_roots(exponent, -1)? > 0)
    }
}

/// A multiple of the denominator of every rational solution.
fn denominator(operator: &[Fraction], rights: &[Fraction]) -> Result<Fraction> {
    let nonzero = operator.iter().chain(rights).filter(|c| !c.is_zero());
    let shared = nonzero
        .map(|c| c.factors.clone())
        .reduce(|a, b| common(&a, &b));
    let shared = Fraction {
        scale: 1.into(),
        factors: shared.unwrap_or_default(),
    };
    let order = operator.len() - 1;
    let first = operator[0].clone().div(&shared)?;
    let last = shifted(&operator[order].clone().div(&shared)?, -(order as i64))?;
    let [first, last] = places([&first, &last])?;

    // The poles of a class begin at a root of the first coefficient, and end at one of the last.
    let mut product = one();
    for (class, begins) in &first {
        let Some(ends) = last.get(class) else {
            continue;
        };
        let (Some(&lowest), Some(&highest)) = (begins.keys().next(), ends.keys().last()) else {
            continue;
        };
        for shift in lowest..=highest {
            let begun: i64 = begins.range(..=shift).map(|(_, count)| count).sum();
            let to_end: i64 = ends.range(shift..).map(|(_, count)| count).sum();
            product = product.mul(&class.shifted(shift)?.pow(begun.min(to_end))?)?;
            limits::within(
                "the degree of a closed form",
                degree(&product) as u64,
                LARGEST_DEGREE,
            )?;
        }
    }
    Ok(product)
}

/// The polynomial with an atom in place of each power of n, which makes that power an equation.
fn by_powers(poly: &Poly) -> Poly {
    let mut rows = Poly::new();
    for (monomial, p) in poly {
        for (power, c) in (0..).zip(p.coefficients_asc()) {
            let tagged = monomial.times(&Monomial::symbol(Symbol::Atom(power)));
            multivariate::add_term(&mut rows, tagged, c.clone().into());
        }
    }
    rows
}

/// The operator applied to n^power, for each power below `count`.
fn images(mut operator: Vec<Poly>, count: i64) -> Result<Vec<Poly>> {
    let mut images = vec![];
    for _ in 0..count {
        let mut image = Poly::new();
        for (shift, c) in (0..).zip(&mut operator) {
            let argument = IntegerPolynomial::x() + IntegerPolynomial::from(shift);
            let raised = multivariate::product(c, &multivariate::plain(argument))?;
            symbolic::add(&mut image, std::mem::replace(c, raised));
        }
        images.push(image);
    }
    Ok(images)
}

/// The operator, applied to `function`, plus each right side times its weight, is zero.
pub struct Solution {
    pub function: Fraction,
    pub weights: Vec<Scalar>,
}

/// With no right sides, a nonzero solution. Otherwise one in which the last has the weight 1, and
/// any that the earlier ones can stand in for has the weight 0.
pub fn rational_solution(operator: &[Fraction], rights: &[Fraction]) -> Result<Option<Solution>> {
    let below = denominator(operator, rights)?;
    let over_it = (0..)
        .zip(operator)
        .map(|(shift, c)| c.clone().div(&shifted(&below, shift)?));
    let mut fractions = over_it.collect::<Result<Vec<_>>>()?;
    fractions.extend_from_slice(rights);
    let mut left = symbolic::numerators(&fractions)?;
    let right = left.split_off(operator.len());

    let coefficients = left.iter().cloned().map(Fraction::from_poly);
    let indicial = Indicial::of(&coefficients.collect::<Result<Vec<_>>>()?)?;
    let for_right = right.iter().map(|p| poly_degree(p) - indicial.excess + 1);
    let count = for_right.fold(indicial.past_roots(&Scalar::zero(), 1)?, i64::max);
    limits::within("the degree of a closed form", count as u64, LARGEST_DEGREE)?;

    let columns = Vec::from_iter(images(left, count)?.iter().chain(&right).map(by_powers));
    let skip = match rights {
        [] if count == 0 => return Ok(None),
        [] => 0,
        _ => columns.len() - 1,
    };
    let Some(found) = symbolic::first_dependency(columns, skip, None)? else {
        return Ok(None);
    };
    let unit = Fraction::from_poly(found[found.len() - 1].clone())?;
    let (mut terms, mut weights) = (vec![], vec![]);
    for (power, c) in (0..).zip(found) {
        let c = Fraction::from_poly(c)?.div(&unit)?;
        if power < count {
            terms.push(c.mul(&Fraction::variable().pow(power)?)?);
        } else {
            weights.push(lowest(c)?);
        }
    }
    let function = lowest(Fraction::sum(&terms)?.div(&below)?)?;
    Ok(Some(Solution { function, weights }))
}
