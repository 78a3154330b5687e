//! Series solutions of linear differential equations with sparse coefficients, at an ordinary
//! point.

use malachite::Rational;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use super::{Arithmetic, EXPONENT, Sparse};
use crate::algebra::domain::ensure;
use crate::algebra::{Domain, Error};

impl Domain {
    /// The terms below x^order of the series A with `sum coefficients[i]*A^(i) = right`.
    ///
    /// `initial` holds its first coefficients, as many as the order of the equation, whose last
    /// coefficient must not vanish at 0. The equation leaves the term x^p free modulo p, so from
    /// there on it is solved over Q and reduced.
    pub fn series_solution(
        self,
        coefficients: &[Sparse],
        right: &Sparse,
        initial: &[Rational],
        order: u64,
    ) -> Result<Sparse, Error> {
        let at_zero = coefficients
            .last()
            .and_then(|leading| leading.get(&0))
            .filter(|value| **value != 0);
        let Some(at_zero) = at_zero else {
            return Err(Error::Invalid(
                "0 is not an ordinary point: the leading coefficient vanishes there".into(),
            ));
        };
        let r = coefficients.len() - 1;
        ensure!(
            initial.len() == r,
            "an equation of order {r} needs {r} initial values, and there are {}",
            initial.len()
        );
        ensure!(order <= EXPONENT, "the order is above 2^63");
        let Some(p) = self
            .prime()
            .filter(|&p| r > 0 && order > p || self.element(at_zero).is_ok_and(|value| value == 0))
        else {
            return Arithmetic::new(self).solve(coefficients, right, initial, order);
        };
        let mut reduced = Sparse::new();
        for (exponent, value) in
            self.over_rationals()
                .series_solution(coefficients, right, initial, order)?
        {
            let undefined = |_| {
                Error::NoSuchObject(format!(
                    "{p} divides the denominator of the coefficient of x^{exponent}"
                ))
            };
            reduced.extend(
                Some((exponent, self.element(&value).map_err(undefined)?))
                    .filter(|(_, value)| *value != 0),
            );
        }
        Ok(reduced)
    }
}

impl Arithmetic {
    /// The lowest term of the residual, at x^m, can only be cancelled by a term x^(m+r) of the
    /// solution.
    fn solve(
        &self,
        coefficients: &[Sparse],
        right: &Sparse,
        initial: &[Rational],
        order: u64,
    ) -> Result<Sparse, Error> {
        let coefficients = coefficients
            .iter()
            .map(|c| self.read(c))
            .collect::<Result<Vec<_>, _>>()?;
        let mut solution = self.read(&(0..order).zip(initial.iter().cloned()).collect())?;
        let r = initial.len() as u64;
        let Some(bound) = order.checked_sub(r + 1) else {
            return Ok(solution);
        };
        let mut residual = Sparse::new();
        self.add_multiple(&mut residual, &Rational::ONE, 0, &self.read(right)?, bound)?;
        let subtract_image = |residual: &mut Sparse, exponent: u64, value: &Rational| {
            let mut factor = -value;
            for (coefficient, offset) in coefficients.iter().zip((0..=exponent).rev()) {
                self.add_multiple(residual, &factor, offset, coefficient, bound)?;
                factor = self.times(&factor, offset)?;
            }
            Ok::<(), Error>(())
        };
        solution
            .iter()
            .try_for_each(|(&exponent, value)| subtract_image(&mut residual, exponent, value))?;
        while let Some((&m, lowest)) = residual.first_key_value() {
            let weight = (m + 1..=m + r)
                .try_fold(coefficients[r as usize][&0].clone(), |weight, k| {
                    self.times(&weight, k)
                })?;
            let value = self.domain.element(&(lowest / weight))?;
            subtract_image(&mut residual, m + r, &value)?;
            self.add(&mut solution, m + r, value)?;
        }
        Ok(solution)
    }

    fn times(&self, value: &Rational, factor: u64) -> Result<Rational, Error> {
        self.charge(1, value.significant_bits(), 0)?;
        self.domain.element(&(value * Rational::from(factor)))
    }
}
