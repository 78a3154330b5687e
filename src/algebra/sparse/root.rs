//! Roots of sparse polynomials and rational functions.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Gcd, Reciprocal};

use super::scalar_root::{self, is_power, prime_factors};
use super::{Arithmetic, EXPONENT, Sparse, degree, from_dense, one, to_dense, valuation};
use crate::algebra::domain::ensure;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::random::Random;
use crate::algebra::{Domain, Error};

/// Up to this degree, a common factor of a numerator and a denominator is found by a dense gcd.
const GCD_DEGREE: u64 = 100_000;
/// Points at which the value of a polynomial must be a power before its root is sought.
const TRIAL_POINTS: usize = 24;

impl Domain {
    /// h with `h^power = f`, in O(t(f)*t(h)) operations for t terms. If there is none the error is
    /// `NoSuchObject`.
    ///
    /// h is monic if f is. Over Q an even root has a positive leading coefficient.
    ///
    /// ```
    /// use holocert::algebra::{Domain, sparse};
    ///
    /// let square = sparse([(2 << 40, 1), (1 << 40, -6), (0, 9)]);
    /// assert_eq!(Domain::rationals().root(&square, 2)?, sparse([(1 << 40, 1), (0, -3)]));
    /// # Ok::<(), holocert::algebra::Error>(())
    /// ```
    pub fn root(self, f: &Sparse, power: u64) -> Result<Sparse, Error> {
        Ok(self.fraction_root(f, &one(), Some(power))?.1)
    }

    /// `(r, p, q)` with `(p/q)^r = numerator/denominator` and q monic. With no `power`, r is the
    /// largest there is.
    pub fn fraction_root(
        self,
        numerator: &Sparse,
        denominator: &Sparse,
        power: Option<u64>,
    ) -> Result<(u64, Sparse, Sparse), Error> {
        ensure!(power != Some(0), "the power must be at least 1");
        let arithmetic = Arithmetic::new(self);
        let (f, g, coprime) =
            arithmetic.reduced(arithmetic.read(numerator)?, arithmetic.read(denominator)?)?;
        ensure!(
            power.is_some() || degree(&f) > 0 || degree(&g) > 0,
            "the largest power is sought only for what is not constant"
        );
        let r = power.map_or_else(|| arithmetic.largest_power(&f, &g), Ok)?;
        if (power.is_some() || r > 1)
            && let Some(p) = arithmetic.root(&f, r)?
            && let Some(q) = arithmetic.root(&g, r)?
        {
            return Ok((r, p, q));
        }
        if !coprime {
            // Whatever factor f and g share, f/g is an r-th power exactly if f*g^(r-1) is.
            if power.is_none()
                || degree(&g).saturating_mul(r - 1).saturating_add(degree(&f)) > EXPONENT
            {
                let reason = format!("common factors are found only up to degree {GCD_DEGREE}");
                return Err(Error::Limit(format!(
                    "the numerator and denominator are no powers as written, and {reason}"
                )));
            }
            if let Some(p) = arithmetic.root(
                &arithmetic.product(&f, &arithmetic.power(&g, r - 1, u64::MAX)?, u64::MAX)?,
                r,
            )? {
                return Ok((r, p, g));
            }
        }
        let kind = if degree(&g) > 0 {
            "rational function"
        } else {
            "polynomial"
        };
        Err(Error::NoSuchObject(match power {
            Some(r) => format!("this is not h^{r} for any {kind} h"),
            None => format!("this is not h^r for any {kind} h and any r above 1"),
        }))
    }
}

impl Arithmetic {
    /// The same fraction with a monic denominator, and whether it is known to be in lowest terms.
    fn reduced(&self, f: Sparse, g: Sparse) -> Result<(Sparse, Sparse, bool), Error> {
        let Some((_, leading)) = g.last_key_value() else {
            return Err(Error::Invalid("the denominator is zero".into()));
        };
        if f.is_empty() {
            return Ok((f, one(), true));
        }
        let (low_f, low_g) = (valuation(&f), valuation(&g));
        let offsets = (low_f.saturating_sub(low_g), low_g.saturating_sub(low_f));
        let monomial = f.len() == 1 || g.len() == 1;
        if !monomial && (degree(&f) - low_f).max(degree(&g) - low_g) <= GCD_DEGREE {
            let [f, g] = self
                .domain
                .lowest_terms(&to_dense(&f, low_f), &to_dense(&g, low_g))?;
            return Ok((from_dense(f, offsets.0), from_dense(g, offsets.1), true));
        }
        let unit = leading.reciprocal();
        Ok((
            self.scaled(&lowered(&f, 1), &unit, offsets.0)?,
            self.scaled(&lowered(&g, 1), &unit, offsets.1)?,
            monomial,
        ))
    }

    /// The monic parts have unique monic roots, so the primes can be taken out one by one.
    fn largest_power(&self, f: &Sparse, g: &Sparse) -> Result<u64, Error> {
        let leading = &f[&degree(f)];
        let (mut f, mut g, mut power, mut failed) =
            (self.scaled(f, &leading.reciprocal(), 0)?, g.clone(), 1, 0);
        for prime in prime_factors(
            [degree(&f), valuation(&f), degree(&g), valuation(&g)]
                .into_iter()
                .fold(0, Gcd::gcd),
        ) {
            if prime != failed
                && scalar_root::root(self.domain, leading, power * prime).is_some()
                && let Some(p) = self.root(&f, prime)?
                && let Some(q) = self.root(&g, prime)?
            {
                (f, g, power) = (p, q, power * prime);
            } else {
                failed = prime;
            }
        }
        Ok(power)
    }

    fn root(&self, f: &Sparse, power: u64) -> Result<Option<Sparse>, Error> {
        if f.is_empty() || power == 1 {
            return Ok(Some(f.clone()));
        }
        // Modulo p, a p-th power has the same coefficients at p times the exponents.
        let mut stretch = 1;
        while let Some(p) = self
            .domain
            .prime()
            .filter(|&p| (power / stretch).is_multiple_of(p))
        {
            stretch *= p;
        }
        let divisible = valuation(f).is_multiple_of(power) && degree(f).is_multiple_of(power);
        if !divisible || !f.keys().all(|exponent| exponent.is_multiple_of(stretch)) {
            return Ok(None);
        }
        let Some(leading) = scalar_root::root(self.domain, &f[&degree(f)], power) else {
            return Ok(None);
        };
        let (series, rest) = (
            self.scaled(&lowered(f, stretch), &(&f[&valuation(f)]).reciprocal(), 0)?,
            power / stretch,
        );
        if rest > 1 && !self.may_be_power(&series, rest) {
            return Ok(None);
        }
        let (h, exact) = self.series_root(&series, rest, degree(&series) / rest)?;
        exact
            .then(|| self.scaled(&h, &(leading / &h[&degree(&h)]), valuation(f) / power))
            .transpose()
    }

    /// Quick tests that every power passes. Without them, a polynomial that is none would often
    /// have a dense series for a root, and end at the limit instead of with an answer.
    fn may_be_power(&self, f: &Sparse, power: u64) -> bool {
        let Some(&second) = f.keys().rev().nth(1) else {
            return true;
        };
        // A root of multiplicity r other than 0 needs more than r terms.
        let too_few_terms =
            self.domain.prime().is_none_or(|p| p > degree(f)) && f.len() as u64 <= power;
        if too_few_terms || degree(f) - second > degree(f) / power {
            return false;
        }
        let Some(field) = self
            .domain
            .field
            .or_else(|| ((1 << 40) / power..).find_map(|k| Field::new(k * power + 1)))
        else {
            return true;
        };
        let Some(coefficients) = f
            .values()
            .map(|value| field.rational(value))
            .collect::<Option<Vec<u64>>>()
        else {
            return true;
        };
        Random(power)
            .residues(field, TRIAL_POINTS)
            .into_iter()
            .all(|point| {
                let powers: Vec<u64> = f
                    .keys()
                    .map(|&exponent| field.pow(point, exponent))
                    .collect();
                is_power(field, field.dot(&coefficients, &powers), power)
            })
    }

    /// The terms up to x^bound of the series f^(1/r), and whether their r-th power is f.
    /// f starts with 1, and the characteristic does not divide r.
    pub(super) fn series_root(
        &self,
        f: &Sparse,
        r: u64,
        bound: u64,
    ) -> Result<(Sparse, bool), Error> {
        if r == 1 {
            return Ok((f.clone(), true));
        }
        if self
            .domain
            .prime()
            .is_some_and(|p| p <= degree(f).max(bound))
        {
            return self.root_by_doubling(f, r, bound);
        }
        // The residual is x*(f'h - r*f*h'). Its lowest term gives the next of h, which changes it
        // by t(f) terms.
        let (mut h, mut residual) = (one(), Sparse::new());
        f.iter()
            .try_for_each(|(&i, value)| self.add(&mut residual, i, value * Rational::from(i)))?;
        while let Some((&exponent, lowest)) = residual
            .first_key_value()
            .filter(|(exponent, _)| **exponent <= bound)
        {
            let weight = i128::from(r) * i128::from(exponent);
            let c = self.domain.element(&(lowest / Rational::from(weight)))?;
            for (&i, value) in f {
                self.add(
                    &mut residual,
                    i + exponent,
                    &c * (value * Rational::from(i128::from(i) - weight)),
                )?;
            }
            self.add(&mut h, exponent, c)?;
        }
        Ok((h, residual.is_empty()))
    }

    /// In small characteristic a derivative misses the exponents that p divides, so the residual is
    /// f - h^r itself. If that starts at x^e, then h*(f - h^r)/(r*f) holds every term of the root
    /// from x^e to below x^(2e).
    fn root_by_doubling(&self, f: &Sparse, r: u64, bound: u64) -> Result<(Sparse, bool), Error> {
        let (mut h, reach) = (one(), degree(f).max(bound));
        loop {
            let mut residual = f.clone();
            self.add_multiple(
                &mut residual,
                &Rational::from(-1),
                0,
                &self.power(&h, r, reach)?,
                reach,
            )?;
            if residual.is_empty() || valuation(&residual) > bound {
                return Ok((h, residual.is_empty()));
            }
            let top = bound.min(2 * valuation(&residual) - 1);
            let mut rest = self.product(&h, &residual, top)?;
            while let Some((&exponent, lowest)) = rest.first_key_value() {
                self.add(&mut h, exponent, lowest / Rational::from(r))?;
                let factor = -lowest;
                self.add_multiple(&mut rest, &factor, exponent, f, top)?;
            }
        }
    }
}

/// `a` without its factor x^k, and with its exponents divided by `stretch`.
fn lowered(a: &Sparse, stretch: u64) -> Sparse {
    let low = valuation(a);
    a.iter()
        .map(|(exponent, value)| ((exponent - low) / stretch, value.clone()))
        .collect()
}
