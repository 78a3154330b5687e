//! An equation in the user's own indices, in normal form.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use super::Kind;

use crate::algebra::modular::field::Field;

/// The sum over j of `c[j](x)*A^j` (rational and algebraic), `c[j](x)*diff(A, x, j)` or
/// `c[j](n)*a(n+j)` is zero.
///
/// The coefficients have no common factor, and the last has a positive leading coefficient. For the
/// rational kind it is the lowest coefficient instead. Modulo a prime that coefficient is 1 and all
/// lie between -p/2 and p/2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Candidate {
    pub(crate) kind: Kind,
    pub(crate) coefficients: Vec<IntegerPolynomial>,
    /// A recurrence holds for n >= from. The other kinds have 0.
    pub(crate) from: i64,
}

impl Candidate {
    /// Normalises `rows`, of which the last is not zero.
    pub(super) fn new(
        kind: Kind,
        mut rows: Vec<Vec<Integer>>,
        from: i64,
        field: Option<Field>,
    ) -> Candidate {
        let counts = |c: &&Integer| field.map_or(**c != 0, |field| field.integer(c) != 0);
        if kind != Kind::Recurrence {
            let power = rows
                .iter()
                .filter_map(|row| row.iter().position(|c| counts(&c)))
                .min()
                .unwrap_or(0);
            rows.iter_mut()
                .for_each(|row| drop(row.drain(..power.min(row.len()))));
        }
        let mut last = rows.last().into_iter().flatten().filter(counts);
        let unit = if kind == Kind::Rational {
            last.next()
        } else {
            last.next_back()
        }
        .cloned()
        .unwrap_or(Integer::ONE);
        if let Some(field) = field {
            let scale = field.inv(field.integer(&unit));
            rows.iter_mut()
                .flatten()
                .for_each(|c| *c = field.balanced(field.mul(scale, field.integer(c))).into());
        } else {
            let gcd = |gcd: Natural, c: &Integer| {
                if gcd == 1 {
                    gcd
                } else {
                    gcd.gcd(c.unsigned_abs_ref())
                }
            };
            let content = Integer::from_sign_and_abs(
                unit > 0,
                rows.iter().flatten().rev().fold(Natural::ZERO, gcd),
            );
            if content != 1 {
                rows.iter_mut()
                    .flatten()
                    .for_each(|c| *c = (&*c).div_exact(&content));
            }
        }
        let coefficients = rows
            .into_iter()
            .map(IntegerPolynomial::from_coefficients_asc)
            .collect();
        Candidate {
            kind,
            coefficients,
            from: if kind == Kind::Recurrence { from } else { 0 },
        }
    }

    /// The equation of the series x^start times a polynomial, which has no zero at either end.
    pub(super) fn of_polynomial(
        kind: Kind,
        scaled: Vec<Integer>,
        scale: Integer,
        start: i64,
        field: Option<Field>,
    ) -> Candidate {
        let raised = |row: Vec<Integer>, power: i64| {
            [vec![Integer::ZERO; power.max(0) as usize], row].concat()
        };
        let end = start + scaled.len() as i64;
        let rows = match kind {
            Kind::Ode if !scaled.is_empty() => {
                let minus_theta = scaled
                    .iter()
                    .zip(start..)
                    .map(|(c, exponent)| c * Integer::from(-exponent))
                    .collect();
                vec![minus_theta, raised(scaled, 1)]
            }
            Kind::Ode | Kind::Recurrence => vec![vec![Integer::ONE]],
            _ => vec![
                raised(scaled.into_iter().map(|c| -c).collect(), start),
                raised(vec![scale], -start),
            ],
        };
        Candidate::new(kind, rows, end, field)
    }

    /// The recurrence of a rational series whose terms start at `offset`.
    pub(crate) fn recurrence(&self, offset: i64) -> Candidate {
        let (numerator, denominator) = (
            &self.coefficients[0],
            self.coefficients[1].coefficients_asc(),
        );
        let coefficients = denominator
            .iter()
            .rev()
            .take(self.order() + 1)
            .map(|c| c.clone().into())
            .collect();
        let from = offset.max(numerator.len() as i64 + 1 - denominator.len() as i64);
        Candidate {
            kind: Kind::Recurrence,
            coefficients,
            from,
        }
    }

    /// The degree in y, or the order of the ODE or recurrence. A rational series has that of its
    /// recurrence.
    pub(crate) fn order(&self) -> usize {
        match self.kind {
            Kind::Rational => {
                self.coefficients[1]
                    .coefficients_asc()
                    .iter()
                    .skip_while(|c| **c == 0)
                    .count()
                    - 1
            }
            _ => self.coefficients.len() - 1,
        }
    }

    /// The greatest degree of a coefficient. A rational series has that of its recurrence, which is
    /// 0.
    pub(crate) fn degree(&self) -> usize {
        let degrees = self.coefficients.iter().filter_map(Polynomial::degree);
        if self.kind == Kind::Rational {
            0
        } else {
            degrees.max().unwrap_or(0) as usize
        }
    }
}
