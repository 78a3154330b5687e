//! Recurrences with constant coefficients: polynomials times powers, and a periodic part.

use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};

use super::bases::{self, Solved};
use super::form::Form;
use super::function::one;
use super::periodic::{self, Periodic};
use super::sequence::Sequence;
use super::term::{Kernel, Term};
use crate::algebra::lifting::integer_poly;
use crate::algebra::lifting::multimodular::fingerprint;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::meaning::value::{NoSequences, value};

use crate::checker::arithmetic::{multivariate, number, scalar};
use crate::checker::fault::{Cause, Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::guess::{Candidate, Kind, lowest_order};
use crate::symbolic;

const LARGEST_ORDER: u64 = 400;
/// A recurrence of least order may have polynomial coefficients where a longer one has none. That
/// one is guessed from so many terms for each order, with so much work.
const TERMS_PER_ORDER: i64 = 30;
const GUESSING_WORK: u64 = 100_000_000;

/// The sequence from `from` on is the sum of these.
pub struct Solution {
    pub powers: Form,
    periodic: Vec<Periodic>,
    from: i64,
}

impl Solution {
    /// Each formula, with an index from which it holds.
    pub fn spellings(&self, sequence: &Sequence) -> Result<Vec<(Expr, i64)>> {
        let formulas = periodic::spellings(&self.powers, &self.periodic, sequence.start().max(0))?;
        Ok(formulas
            .into_iter()
            .map(|formula| (formula, self.from))
            .collect())
    }
}

/// The term with unremarkable numbers for its parameters, unless that is irrational. Where only the
/// initial values have parameters, the recurrence of such numbers is very likely that of the terms.
fn sample(term: Fraction) -> Result<Option<Rational>> {
    if term.factors.is_empty() {
        return Ok(Some(term.scale));
    }
    let written = scalar::written(&term)?;
    let number = |name: String| {
        let value = Rational::from(fingerprint(&name) as u32);
        (name, value)
    };
    let values = written.parameters().into_iter().map(number).collect();
    scalar::as_rational(&value(&NoSequences, &written.specialised(&values)?, &[])?)
}

/// The characteristic polynomial of a recurrence that holds from the sequence's regular index on.
fn characteristic(sequence: &mut Sequence) -> Result<Option<IntegerPolynomial>> {
    let (from, order) = (
        sequence.regular_from(),
        sequence.operator().len() as i64 - 1,
    );
    let whole = |c: &Fraction| Integer::try_from(c.as_constant()?).ok();
    if let Some(coefficients) = sequence.operator().iter().map(whole).collect() {
        return Ok(Some(IntegerPolynomial::from_coefficients_asc(coefficients)));
    }
    let mut factors = sequence.operator().iter().flat_map(|c| c.factors.keys());
    if !factors.all(|factor| multivariate::is_plain(factor)) {
        return Ok(None);
    }
    let mut terms = vec![];
    for n in from..from + TERMS_PER_ORDER * order {
        match sample(sequence.term(n)?)? {
            Some(term) => terms.push(term),
            None => return Ok(None),
        }
    }
    let guess = lowest_order(Kind::Rational, &terms, 0, Some(terms.len() / 3));
    let recurrence = guess
        .map(|guess| guess.recurrence(0))
        .filter(|found| found.from == 0);
    Ok(recurrence.map(|Candidate { coefficients, .. }| {
        let constants = coefficients.iter().map(|c| c.coefficient(0).clone());
        IntegerPolynomial::from_coefficients_asc(constants.collect())
    }))
}

/// The solutions that belong to one factor of the characteristic polynomial.
struct Component {
    factor: IntegerPolynomial,
    multiplicity: u32,
    roots: Roots,
}

enum Roots {
    /// The primitive roots of unity of this order.
    Unity(usize),
    Listed(Vec<Fraction>),
}

/// Takes out the cyclotomic factors.
fn cyclotomic_components(rest: &mut IntegerPolynomial) -> Result<Vec<Component>> {
    let (mut known, mut components) = (Vec::<IntegerPolynomial>::new(), vec![]);
    // Euler's function is at least a fifth of its argument, far past the largest order.
    for period in (1..).take_while(|&period| period < 5 * LARGEST_ORDER as usize) {
        if period > 5 * (rest.len() as usize - 1) {
            break;
        }
        limits::charge(2000 * period as u64)?;
        let mut coefficients = vec![Integer::from(0); period + 1];
        (coefficients[0], coefficients[period]) = ((-1).into(), 1.into());
        let mut factor = IntegerPolynomial::from_coefficients_asc(coefficients);
        for divisor in (1..period).filter(|divisor| period.is_multiple_of(*divisor)) {
            factor = integer_poly::divide(&factor, &known[divisor - 1]).unwrap_or(factor);
        }
        let mut multiplicity = 0;
        while let Some(quotient) = integer_poly::divide(rest, &factor) {
            (*rest, multiplicity) = (quotient, multiplicity + 1);
        }
        components.extend((multiplicity > 0).then(|| Component {
            factor: factor.clone(),
            multiplicity,
            roots: Roots::Unity(period),
        }));
        known.push(factor);
    }
    Ok(components)
}

/// None if a root is neither a root of unity nor rational or quadratic.
fn components(mut characteristic: IntegerPolynomial) -> Result<Option<Vec<Component>>> {
    let mut components = cyclotomic_components(&mut characteristic)?;
    let roots = bases::roots(&symbolic::from_plain(&characteristic))?;
    for Solved {
        factor,
        multiplicity,
        roots,
    } in roots.solved
    {
        components.push(Component {
            factor: factor.into_values().next().unwrap_or_default(),
            multiplicity,
            roots: Roots::Listed(roots),
        });
    }
    Ok(roots.rest.is_none().then_some(components))
}

impl Component {
    fn degree(&self) -> usize {
        self.factor.len() as usize - 1
    }

    /// The coefficients of z^0, z^1, ... modulo the factor. Each coordinate is a solution, and
    /// together they are a basis.
    fn powers(&self, count: usize) -> Result<Vec<Vec<Rational>>> {
        let leading = Rational::from(self.factor.leading_coefficient());
        let mut power = vec![Rational::from(0); self.degree()];
        power[0] = 1.into();
        let mut powers = vec![];
        for _ in 0..count {
            powers.push(power.clone());
            power.insert(0, 0.into());
            let top = number::div(&power.pop().unwrap_or_default(), &leading)?;
            for (c, own) in power.iter_mut().zip(self.factor.coefficients_asc()) {
                *c = number::add(c, &number::mul(&top, &-Rational::from(own))?)?;
            }
        }
        Ok(powers)
    }
}

/// The values, each beside an atom that makes it a row of its own.
fn column(values: impl Iterator<Item = Result<Fraction>>) -> Result<Fraction> {
    let entries = (0..)
        .zip(values)
        .map(|(row, value)| value?.mul(&Fraction::atom(row)));
    Fraction::sum(&entries.collect::<Result<Vec<_>>>()?)
}

/// For each component, the polynomial in n beside each coordinate of its powers.
fn coordinates(components: &[Component], sequence: &mut Sequence) -> Result<Vec<Vec<Fraction>>> {
    let size = |component: &Component| component.degree() * component.multiplicity as usize;
    let from = sequence.regular_from() as usize;
    let indices = from..from + components.iter().map(size).sum::<usize>();
    let (mut unknowns, mut columns) = (vec![], vec![]);
    for (place, component) in components.iter().enumerate() {
        let powers = component.powers(indices.end)?;
        for exponent in 0..u64::from(component.multiplicity) {
            let times_power =
                |n: usize, c: &Rational| Ok((Rational::from(n).pow(exponent) * c).into());
            for coordinate in 0..component.degree() {
                let rows = indices.clone().zip(&powers[from..]);
                columns.push(column(
                    rows.map(|(n, power)| times_power(n, &power[coordinate])),
                )?);
                unknowns.push((place, coordinate, exponent));
            }
        }
    }
    columns.push(column(indices.map(|n| sequence.term(n as i64)))?);

    let columns = symbolic::numerators(&columns)?;
    let Some(found) = symbolic::first_dependency(columns, unknowns.len(), None)? else {
        fail!("the terms are not those of their recurrence")
    };
    let weight = |at: usize| Fraction::from_poly(found[at].clone());
    let unit = weight(unknowns.len())?.negated();
    let zeros = |component: &Component| vec![Fraction::zero(); component.degree()];
    let mut coordinates = Vec::from_iter(components.iter().map(zeros));
    for (at, (place, coordinate, exponent)) in unknowns.into_iter().enumerate() {
        let term = weight(at)?
            .div(&unit)?
            .mul(&Fraction::variable().pow(exponent as i64)?)?;
        coordinates[place][coordinate] = coordinates[place][coordinate].add(&term)?;
    }
    Ok(coordinates)
}

/// The sequence `first(n)*u(n) + second(n)*v(n)` as powers of two distinct roots, where z^n is
/// u(n) + v(n)*z at both. With one root there is only `first`.
pub fn add_powers(form: &mut Form, roots: &[Fraction], coordinates: &[Fraction]) -> Result<()> {
    for (own, root) in roots.iter().enumerate() {
        let coefficient = match coordinates {
            [first, second] => {
                let other = &roots[1 - own];
                second.sub(&first.times(other)?)?.div(&root.sub(other)?)?
            }
            _ => coordinates[0].clone(),
        };
        let kernel = Kernel::power(root.clone());
        form.add(
            Term {
                kernel,
                coefficient,
            },
            vec![],
        )?;
    }
    Ok(())
}

/// None if the coefficients are not rational numbers, or their roots cannot be written.
pub fn solve(sequence: &mut Sequence) -> Result<Option<Solution>> {
    if sequence.operator().len() <= 2 {
        return Ok(None);
    }
    let characteristic = match limits::with_allowance(GUESSING_WORK, || characteristic(sequence)) {
        Err(fault) if fault.cause == Cause::Limit => None,
        found => found?,
    };
    let Some(characteristic) = characteristic else {
        return Ok(None);
    };
    limits::within(
        "the order for a closed form",
        characteristic.len() - 1,
        LARGEST_ORDER,
    )?;
    let Some(components) = components(characteristic)? else {
        return Ok(None);
    };
    let mut solution = Solution {
        powers: Form::default(),
        periodic: vec![],
        from: sequence.regular_from(),
    };
    for (component, coordinates) in components.iter().zip(coordinates(&components, sequence)?) {
        match &component.roots {
            Roots::Listed(roots) => add_powers(&mut solution.powers, roots, &coordinates)?,
            Roots::Unity(1) => add_powers(&mut solution.powers, &[one()], &coordinates)?,
            Roots::Unity(period) => {
                let powers = component.powers(*period)?;
                solution
                    .periodic
                    .push(Periodic::new(&powers, &coordinates)?);
            }
        }
    }
    Ok(Some(solution))
}
