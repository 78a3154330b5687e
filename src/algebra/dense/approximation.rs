//! Polynomials and rational functions that fit a series, a residue or values at points.

use std::collections::HashSet;

use malachite::Rational;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Evaluate, Polynomial};
use malachite::rational::rational_polynomial::RationalPolynomial;

use crate::algebra::Error;
use crate::algebra::domain::{Dense, Domain, Method, ensure, keeps_degree, padded, plain, slices};
use crate::algebra::lifting::multimodular::Image;
use crate::algebra::modular::field::Field;
use crate::algebra::modular::points::Points;
use crate::algebra::modular::poly::{self, Poly};
use crate::algebra::modular::{approximant, euclid};
use crate::algebra::share::Threads;

/// Rows times rows and columns times order, in an approximant problem.
const APPROXIMANT_SIZE: u64 = 1 << 28;
/// Bits in all the values of a polynomial over Q.
const VALUE_BITS: u64 = 1 << 30;

impl Domain {
    /// The Padé approximant P/Q of a series, with degrees at most `m` and `n` and Q(0) = 1.
    ///
    /// It agrees with the first m + n + 1 terms. Where no such fraction does, the error is
    /// `NoSuchObject`.
    ///
    /// ```
    /// use holocert::algebra::{Domain, dense};
    ///
    /// let (p, q) = Domain::rationals().pade(&dense([1, 1, 2, 3]), 1, 2)?;
    /// assert_eq!((p, q), (dense([1]), dense([1, -1, -1])));
    /// # Ok::<(), holocert::algebra::Error>(())
    /// ```
    pub fn pade(self, terms: &[Rational], m: usize, n: usize) -> Result<(Dense, Dense), Error> {
        let order = m.saturating_add(n).saturating_add(1);
        ensure!(
            terms.len() >= order,
            "type {m},{n} needs {order} terms, and there are {}",
            terms.len()
        );
        let image = |field: Field, series: Vec<Poly>| {
            let (p, q) =
                euclid::reconstruct(field, &series[0], &[vec![0; order], vec![1]].concat(), m);
            let valuation = q.iter().position(|&c| c != 0)?;
            let parts = [&p, &q].map(|part| poly::scaled(field, part, field.inv(q[valuation])));
            Some(Image {
                luck: vec![q.len() as i64, -(valuation as i64)],
                parts: parts.into(),
            })
        };
        let [p, q] = self.run_for(&[&terms[..order]], &image)?;
        if q[0] == 0 {
            let reason = format!(
                "every P and Q of type {m},{n} with Q*F = P modulo x^{order} have Q(0) = 0"
            );
            return Err(Error::NoSuchObject(format!(
                "there is no Padé approximant: {reason}"
            )));
        }
        Ok((p, q))
    }

    /// The fraction P/Q that is congruent to `value`, with degrees at most `m` and `n`.
    ///
    /// Q is monic and coprime to `modulus`, whose degree must be above m + n.
    pub fn reconstruct(
        self,
        value: &[Rational],
        modulus: &[Rational],
        m: usize,
        n: usize,
    ) -> Result<(Dense, Dense), Error> {
        let modulus = self.polynomial(modulus)?;
        ensure!(
            m.saturating_add(n) < modulus.len().saturating_sub(1),
            "type {m},{n} needs a modulus of degree above {m} + {n}"
        );
        let image = |field, pair: Vec<Poly>| {
            keeps_degree(&pair[1]).then(|| fraction_image(field, &pair[0], &pair[1], m))
        };
        self.fraction(
            &[value, &modulus],
            &image,
            (m, n),
            "is congruent to this polynomial",
        )
    }

    /// The values of a polynomial at the points.
    pub fn evaluate(self, a: &[Rational], points: &[Rational]) -> Result<Vec<Rational>, Error> {
        if self.field.is_some() {
            let image = |field, pair: Vec<Poly>| {
                Some(plain(vec![Points::new(field, &pair[1]).evaluate(&pair[0])]))
            };
            let [values] = self.run_for(&[a, points], &image)?;
            return Ok(padded(values, points.len()));
        }
        let size = [
            a.len() as u64,
            points.iter().map(SignificantBits::significant_bits).sum(),
        ];
        self.budget
            .within("the size in bits of the values", &size, VALUE_BITS)?;
        // Each value is as long as the polynomial, so nothing is saved by treating the points
        // together.
        let a = RationalPolynomial::from_coefficients_asc(a.to_vec());
        Ok(Threads::available().map(points, |point| (&a).evaluate(point)))
    }

    /// The polynomial of least degree that takes the values at the points.
    pub fn interpolate(self, points: &[Rational], values: &[Rational]) -> Result<Dense, Error> {
        self.check_table(points, values)?;
        let image = |field, table: Vec<Poly>| {
            Some(plain(vec![Points::new(field, &table[0]).interpolator()?(
                &table[1],
            )]))
        };
        let [interpolant] = self.run_for(&[points, values], &image)?;
        Ok(interpolant)
    }

    /// Cauchy interpolation: P/Q through more than m + n points, with degrees at most `m` and `n`
    /// and Q monic.
    pub fn interpolate_fraction(
        self,
        points: &[Rational],
        values: &[Rational],
        m: usize,
        n: usize,
    ) -> Result<(Dense, Dense), Error> {
        self.check_table(points, values)?;
        ensure!(
            m.saturating_add(n) < points.len(),
            "type {m},{n} needs more than {m} + {n} points, and there are {}",
            points.len()
        );
        let image = |field, table: Vec<Poly>| {
            let tree = Points::new(field, &table[0]);
            Some(fraction_image(
                field,
                &tree.interpolator()?(&table[1]),
                tree.vanishing(),
                m,
            ))
        };
        self.fraction(&[points, values], &image, (m, n), "takes these values")
    }

    fn check_table(self, points: &[Rational], values: &[Rational]) -> Result<(), Error> {
        ensure!(
            points.len() == values.len(),
            "there are {} points and {} values",
            points.len(),
            values.len()
        );
        let mut seen = HashSet::new();
        for (position, point) in (1..).zip(points) {
            ensure!(
                seen.insert(self.element(point)?),
                "point {position} equals an earlier one"
            );
        }
        Ok(())
    }

    fn fraction(
        self,
        inputs: &[&[Rational]],
        image: Method,
        (m, n): (usize, usize),
        property: &str,
    ) -> Result<(Dense, Dense), Error> {
        let [p, q, common] = self.run_for(inputs, image)?;
        let obstacle = if q.len() > n + 1 {
            format!("the least denominator has degree {}", q.len() - 1)
        } else if common.len() > 1 {
            "the only candidate has a pole where a value is prescribed".into()
        } else {
            return Ok((p, q));
        };
        Err(Error::NoSuchObject(format!(
            "no rational function of type {m},{n} {property}: {obstacle}"
        )))
    }

    /// Polynomials of at most the given degrees, not all zero, with `sum p[j]*series[j]` = 0 modulo
    /// x^order.
    ///
    /// They exist if `order` is below the number of unknown coefficients. Of all solutions this is
    /// the one whose degrees are furthest below their bounds.
    pub fn hermite_pade(
        self,
        series: &[Dense],
        degrees: &[usize],
        order: usize,
    ) -> Result<Vec<Dense>, Error> {
        self.check_hermite_pade(series.len(), degrees, order)?;
        let image = |field, series: Vec<Poly>| {
            let Some(least) = approximant::hermite_pade(field, &series, degrees, order) else {
                return Some(Image {
                    luck: vec![1],
                    parts: vec![],
                });
            };
            Some(Image {
                luck: vec![least.signature.0, least.signature.1 as i64],
                parts: least.row,
            })
        };
        let series: Vec<&[Rational]> = series
            .iter()
            .map(|terms| &terms[..order.min(terms.len())])
            .collect();
        let found = self.run(&series, &image)?;
        if found.is_empty() {
            Err(no_approximant(order))
        } else {
            Ok(found)
        }
    }

    pub(crate) fn check_hermite_pade(
        self,
        count: usize,
        degrees: &[usize],
        order: usize,
    ) -> Result<(), Error> {
        ensure!(
            count == degrees.len() && count > 0,
            "there are {count} series and {} degrees",
            degrees.len()
        );
        self.check_approximants(count, 1, degrees.iter().copied().fold(order, usize::max))
    }

    fn check_approximants(self, rows: usize, columns: usize, order: usize) -> Result<(), Error> {
        let size = [
            rows,
            rows.max(16) + columns,
            columns,
            order.saturating_add(64),
        ]
        .map(|factor| factor as u64);
        self.budget.within(
            "the size of the approximant problem",
            &size,
            APPROXIMANT_SIZE,
        )
    }

    /// The shifted Popov basis, row by row, of the row vectors p with `p*matrix` = 0 modulo
    /// x^order.
    ///
    /// `matrix` lists its rows, and `shift` has one entry for each. No basis has smaller shifted
    /// row degrees.
    pub fn approximant_basis(
        self,
        matrix: &[Vec<Dense>],
        order: usize,
        shift: &[i32],
    ) -> Result<Vec<Vec<Dense>>, Error> {
        let (rows, columns) = (matrix.len(), matrix.first().map_or(0, Vec::len));
        ensure!(
            columns > 0 && matrix.iter().all(|row| row.len() == columns),
            "the rows of the matrix must have one length"
        );
        ensure!(
            shift.len() == rows,
            "the matrix has {rows} rows, and the shift has {} entries",
            shift.len()
        );
        self.check_approximants(rows, columns, order)?;
        let shift: Vec<i64> = shift.iter().map(|&entry| entry.into()).collect();
        let image = |field, entries: Vec<Poly>| {
            let truncated = |entry: &Poly| poly::significant(poly::low(entry, order)).to_vec();
            let matrix: Vec<Vec<Poly>> = entries
                .chunks(columns)
                .map(|row| row.iter().map(truncated).collect())
                .collect();
            let basis = approximant::popov_basis(field, &matrix, order, &shift);
            let luck = basis
                .signature()
                .into_iter()
                .flat_map(|(degree, pivot)| [degree, pivot as i64])
                .collect();
            Some(Image {
                luck,
                parts: basis.rows.concat(),
            })
        };
        let entries = slices(&matrix.iter().map(Vec::as_slice).collect::<Vec<_>>());
        Ok(self
            .run(&entries, &image)?
            .chunks(rows)
            .map(<[Dense]>::to_vec)
            .collect())
    }

    /// Solves the n by n system whose entry in row i and column j, from 0, is `entries[i + j]`.
    pub fn solve_hankel(
        self,
        entries: &[Rational],
        right: &[Rational],
    ) -> Result<Vec<Rational>, Error> {
        // Reversing the unknowns turns the matrix into a Toeplitz one with the same entries.
        Ok(self
            .solve_toeplitz(entries, right)?
            .into_iter()
            .rev()
            .collect())
    }

    /// Solves the n by n system whose entry in row i and column j is `entries[n - 1 + i - j]`.
    ///
    /// Leading minors may vanish. A singular matrix is `NoSuchObject`.
    pub fn solve_toeplitz(
        self,
        entries: &[Rational],
        right: &[Rational],
    ) -> Result<Vec<Rational>, Error> {
        let n = right.len();
        ensure!(n > 0, "the system is empty");
        ensure!(
            entries.len() == 2 * n - 1,
            "{n} equations need {} entries, and there are {}",
            2 * n - 1,
            entries.len()
        );
        // The system says that x*T*X = L + c*x^n*B modulo x^(2n), for some L of degree below n,
        // with c = 1. The least approximant has its pivot at c exactly if there is none with c = 0,
        // which is a kernel vector.
        let image = |field: Field, pair: Vec<Poly>| {
            let right = [vec![0; n], poly::scaled(field, &pair[1], field.neg(1))].concat();
            let series = [[&[0], &pair[0][..]].concat(), vec![1], right].map(poly::trimmed);
            let mut least = approximant::hermite_pade(field, &series, &[n - 1, n - 1, 0], 2 * n)?;
            let regular = least.signature == (0, 2);
            least.row.truncate(regular.into());
            Some(Image {
                luck: vec![regular.into()],
                parts: least.row,
            })
        };
        let solution = self.run(&[entries, right], &image)?.pop();
        solution
            .map(|solution| padded(solution, n))
            .ok_or_else(singular)
    }
}

/// The least fraction congruent to `value`, and the factor that its denominator shares with
/// `modulus`.
fn fraction_image(field: Field, value: &[u64], modulus: &[u64], degree: usize) -> Image {
    let (p, q) = euclid::reconstruct(field, value, modulus, degree);
    let common = euclid::gcd(field, &p, &q);
    Image {
        luck: vec![q.len() as i64, -(common.len() as i64)],
        parts: vec![p, q, common],
    }
}

pub(crate) fn no_approximant(order: usize) -> Error {
    Error::NoSuchObject(format!(
        "no polynomials of these degrees cancel the series modulo x^{order}"
    ))
}

pub(crate) fn singular() -> Error {
    Error::NoSuchObject("the matrix is singular, so the system has no unique solution".into())
}
