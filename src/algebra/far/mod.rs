//! One far term of a sequence with `sum c[j](n)*a(n+j) = 0`, without the terms before it.

mod constant;
mod splitting;

use malachite::base::num::arithmetic::traits::{DivMod, Lcm, Pow};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::factorization::traits::RemovePower;
use malachite::base::polynomial::{Evaluate, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use super::error::{Budget, Error};
use super::lifting::integer_poly::without_common_factor;
use super::lifting::multimodular;
use super::modular::field::Field;
use super::modular::poly;

/// Bits in all the entries of one product of matrices, or in one polynomial.
const BITS: u64 = 1 << 30;
/// Operations on words in a run through every index modulo a prime.
const WORD_STEPS: u64 = 8_000_000_000;
/// The same, where powers of the prime have to be kept.
const LONG_STEPS: u64 = 300_000_000;

/// A sequence, by a recurrence of order r and r consecutive terms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sequence<'a> {
    /// c[0..=r]. The recurrence holds for n >= `start`, and c[r] has no integer root there.
    pub(crate) recurrence: &'a [IntegerPolynomial],
    pub(crate) start: i64,
    /// The terms from a(start) on. Only the first r are needed.
    pub(crate) initial: &'a [Rational],
}

/// A sequence of integers over `denominator`, and how far from its start the term that is wanted
/// lies.
struct Problem {
    recurrence: Vec<IntegerPolynomial>,
    start: i64,
    initial: Vec<Integer>,
    denominator: Integer,
    distance: u64,
    budget: Budget,
}

impl Sequence<'_> {
    /// a(index), in time quasi-linear in the index, or in the size of the answer for constant
    /// coefficients.
    pub(crate) fn term(self, index: i64, budget: Budget) -> Result<Rational, Error> {
        self.problem(index, budget)?.exact()
    }

    /// a(index) reduced modulo a prime. It is `NoSuchObject` if the prime divides the denominator
    /// of that term.
    pub(crate) fn term_modulo(
        self,
        index: i64,
        field: Field,
        budget: Budget,
    ) -> Result<u64, Error> {
        let undefined = || {
            Error::NoSuchObject(format!(
                "{} divides the denominator of term {index}",
                field.modulus()
            ))
        };
        self.problem(index, budget)?
            .modulo(field)?
            .ok_or_else(undefined)
    }

    fn problem(self, index: i64, budget: Budget) -> Result<Problem, Error> {
        let order = self.recurrence.len().saturating_sub(1);
        if self
            .recurrence
            .last()
            .is_none_or(|leading| leading.len() == 0)
            || self.initial.len() < order
        {
            return Err(Error::Invalid(
                "the recurrence needs a leading coefficient and one term for each order".into(),
            ));
        }
        if index < self.start {
            return Err(Error::Invalid(format!(
                "the sequence starts at index {}",
                self.start
            )));
        }
        let initial = &self.initial[..order];
        let denominator = initial
            .iter()
            .fold(Natural::ONE, |lcm, term| lcm.lcm(term.denominator_ref()));
        let integer = |term: &Rational| {
            Integer::from_sign_and_abs(
                *term >= 0,
                term.numerator_ref() * (&denominator / term.denominator_ref()),
            )
        };
        let (recurrence, initial) = (
            without_common_factor(self.recurrence),
            initial.iter().map(integer).collect(),
        );
        let distance = index.abs_diff(self.start);
        Ok(Problem {
            recurrence,
            start: self.start,
            initial,
            denominator: denominator.into(),
            distance,
            budget,
        })
    }
}

impl Problem {
    fn order(&self) -> usize {
        self.initial.len()
    }

    /// How many times the recurrence is applied.
    fn steps(&self) -> u64 {
        self.distance - self.order() as u64 + 1
    }

    fn has_constant_coefficients(&self) -> bool {
        self.recurrence.iter().all(|c| c.len() <= 1)
    }

    /// Whether the recurrence is not needed.
    fn is_immediate(&self) -> bool {
        self.distance < self.order() as u64 || self.initial.iter().all(|term| *term == 0)
    }

    fn exact(&self) -> Result<Rational, Error> {
        let (numerator, denominator) = if self.is_immediate() {
            (
                self.initial
                    .get(self.distance as usize)
                    .cloned()
                    .unwrap_or_default(),
                Integer::ONE,
            )
        } else if self.has_constant_coefficients() {
            constant::exact(self)?
        } else {
            splitting::fraction(self, None)?
        };
        self.budget.on_time()?;
        if denominator == 0 {
            return Err(vanishing_leading_coefficient());
        }
        // Most terms are integers, and a division is far cheaper than the gcd that would show it.
        let (whole, rest) = numerator.div_mod(&denominator);
        let fraction = if rest == 0 {
            Rational::ZERO
        } else {
            Rational::from_integers(rest, denominator)
        };
        Ok((Rational::from(whole) + fraction) / Rational::from(&self.denominator))
    }

    fn modulo(&self, field: Field) -> Result<Option<u64>, Error> {
        let (denominator, leading) = (
            field.integer(&self.denominator),
            &self.recurrence[self.order()],
        );
        let divisible = denominator == 0 || multimodular::reduce(field, leading).is_empty();
        if self.is_immediate() || divisible && self.has_constant_coefficients() {
            return Ok(field.rational(&self.exact()?));
        }
        let residue = match (divisible, self.has_constant_coefficients()) {
            (true, _) => None,
            (false, true) => Some(constant::modulo(self, field)?),
            (false, false) => self.run_through(field)?,
        };
        residue.map_or_else(
            || self.modulo_powers(field),
            |term| Ok(Some(field.mul(term, field.inv(denominator)))),
        )
    }

    /// Operations on words for each index.
    fn step_cost(&self) -> u64 {
        self.recurrence.iter().map(|c| c.len() + 1).sum()
    }

    /// Computes every term in turn. `None` if the leading coefficient vanishes modulo the prime on
    /// the way.
    fn run_through(&self, field: Field) -> Result<Option<u64>, Error> {
        self.budget.within(
            "the work to reach this index",
            &[self.steps(), self.step_cost()],
            WORD_STEPS,
        )?;
        let mut coefficients: Vec<_> = self
            .recurrence
            .iter()
            .map(|c| Values::new(field, c, self.start))
            .collect();
        // The terms are kept over a common denominator, which saves an inversion at each step.
        let (mut terms, mut denominator): (Vec<u64>, u64) =
            (self.initial.iter().map(|a| field.integer(a)).collect(), 1);
        let order = self.order();
        for step in 0..self.steps() {
            let (leading, mut next) = (coefficients[order].advance(field), 0);
            if leading == 0 {
                return Ok(None);
            }
            for j in 0..order {
                next = field.sub(next, field.mul(coefficients[j].advance(field), terms[j]));
                terms[j] = terms
                    .get(j + 1)
                    .map_or(next, |&term| field.mul(term, leading));
            }
            denominator = field.mul(denominator, leading);
            if step % (1 << 16) == 0 {
                self.budget.on_time()?;
            }
        }
        Ok(Some(field.mul(terms[order - 1], field.inv(denominator))))
    }

    /// Works modulo p^(v+1), where p^v divides the product of all the denominators and p^(v+1) does
    /// not.
    fn modulo_powers(&self, field: Field) -> Result<Option<u64>, Error> {
        let (order, prime) = (self.order() as u64, Natural::from(field.modulus()));
        self.budget.within(
            "the work to reach this index",
            &[self.steps(), self.step_cost(), order],
            LONG_STEPS,
        )?;
        let valuation = |value: &Integer| value.unsigned_abs_ref().remove_power(&prime).1;
        let leading = &self.recurrence[self.order()];
        let (mut residues, mut total) = (
            Values::new(field, leading, self.start),
            valuation(&self.denominator),
        );
        for step in (0..self.steps()).filter(|_| residues.advance(field) == 0) {
            let value = leading.evaluate(Integer::from(self.start) + Integer::from(step));
            total += Some(value)
                .filter(|value| *value != 0)
                .as_ref()
                .map(valuation)
                .ok_or_else(vanishing_leading_coefficient)?;
            let size = [total, field.modulus().ilog2().into(), order * order + 1, 8];
            self.budget
                .within("the size in bits of the products", &size, BITS)?;
            self.budget.on_time()?;
        }
        let power = Integer::from((&prime).pow(total));
        let (numerator, denominator) =
            splitting::fraction(self, Some(&(&power * Integer::from(prime))))?;
        let (numerator, rest) = numerator.div_mod(&power);
        let unit = field.integer(&(denominator * &self.denominator / power));
        Ok((rest == 0).then(|| field.mul(field.integer(&numerator), field.inv(unit))))
    }
}

fn vanishing_leading_coefficient() -> Error {
    Error::Invalid("the leading coefficient of the recurrence vanishes before this index".into())
}

/// The values of a polynomial at consecutive integers, from a table of differences.
struct Values(Vec<u64>);

impl Values {
    fn new(field: Field, polynomial: &IntegerPolynomial, start: i64) -> Values {
        let reduced = multimodular::reduce(field, polynomial);
        let at = |offset| {
            poly::evaluate(
                field,
                &reduced,
                field.add(field.signed(start), field.reduce(offset)),
            )
        };
        let mut table: Vec<u64> = (0..polynomial.len().max(1)).map(at).collect();
        for level in 1..table.len() {
            (level..table.len())
                .rev()
                .for_each(|i| table[i] = field.sub(table[i], table[i - 1]));
        }
        Values(table)
    }

    fn advance(&mut self, field: Field) -> u64 {
        let value = self.0[0];
        (1..self.0.len()).for_each(|i| self.0[i - 1] = field.add(self.0[i - 1], self.0[i]));
        value
    }
}

#[cfg(test)]
mod tests;
