//! From an ODE for a series to a recurrence for its coefficients, and back.

use std::collections::BTreeMap;

use malachite::Integer;
use malachite::base::polynomial::{DivPowerOfX, MulPowerOfX, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;

use super::dependency::{Family, Operator};
use super::prover::{Citations, Prover, stated};
use super::sequences::{Recurrence, recurrence_equation};

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::{self, Poly, add_term};
use crate::checker::arithmetic::polynomial;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::limits;
use crate::checker::meaning::value::Terms;
use crate::checker::rules::translation::Coefficient;
use crate::guess::Kind;
use crate::symbolic::{self, from_plain, past_roots, without_common_factor};
use crate::write::polynomial::{combination, expanded};

/// A claimed recurrence may fail at first. This many terms show where it starts to hold.
const EXCEPTIONS: i64 = 24;

/// The sum of `ode[j]*diff(Name(x), x, j)`.
pub fn ode_side(name: &str, ode: &[Poly]) -> Expr {
    combination(
        ode.iter()
            .zip(0..)
            .map(|(c, order)| (c, Expr::series_of(name).derivative(order))),
        "x",
    )
}

fn linear(constant: i64) -> IntegerPolynomial {
    IntegerPolynomial::x() + IntegerPolynomial::from(constant)
}

/// The recurrence that an ODE gives for the coefficients, with its lowest term at n, and that
/// term's shift before.
fn recurrence_from(ode: &[Poly]) -> Result<(Operator, i64)> {
    // Each is c*monomial*x^i*(d/dx)^order, which shifts the index by order - i.
    let mut terms = vec![];
    for (poly, order) in ode.iter().zip(0i64..) {
        for (monomial, p) in poly {
            let nonzero = p
                .coefficients_asc()
                .iter()
                .zip(0..)
                .filter(|(c, _)| **c != 0);
            terms.extend(nonzero.map(|(c, i)| (c, monomial, order, order - i)));
        }
    }
    let lowest = terms.iter().map(|&(.., shift)| shift).min().unwrap_or(0);
    let mut operator = BTreeMap::<i64, Poly>::new();
    for (c, monomial, order, shift) in terms {
        limits::charge(200 * (1 + order * order).unsigned_abs())?;
        let falling = (0..order).fold(IntegerPolynomial::from(c.clone()), |total, l| {
            total * linear(shift - lowest - l)
        });
        add_term(
            operator.entry(shift - lowest).or_default(),
            monomial.clone(),
            falling,
        );
    }
    let order = operator.keys().last().copied().unwrap_or(0);
    Ok((
        (0..=order)
            .map(|shift| operator.remove(&shift).unwrap_or_default())
            .collect(),
        lowest,
    ))
}

/// The ODE operator, x^r times the sum of x^-i q_i(x d/dx - i), that a recurrence of order r gives
/// for the series.
fn ode_from(recurrence: &Operator) -> Result<Operator> {
    let length = recurrence.iter().map(symbolic::length).max().unwrap_or(0);
    let mut ode = vec![Poly::new(); length as usize];
    for (poly, i) in recurrence.iter().zip(0i64..) {
        for (monomial, q) in poly {
            // Newton's forward differences write q(s - i) in falling powers of s, which are x^j
            // (d/dx)^j.
            let values = (0..q.len() as i64).map(|s| polynomial::value(q, s - i));
            let mut values = values.collect::<Result<Vec<_>>>()?;
            for (j, coefficient) in ode.iter_mut().enumerate().take(values.len()) {
                let power = (recurrence.len() - 1 + j) as u64 - i as u64;
                let term = IntegerPolynomial::from(values[0].clone()).mul_power_of_x(power);
                add_term(coefficient, monomial.clone(), term);
                let difference = |pair: &[Integer]| (&pair[1] - &pair[0]) / Integer::from(j + 1);
                values = values.windows(2).map(difference).collect();
            }
        }
    }
    let zeros = |p: &IntegerPolynomial| p.coefficients_asc().iter().position(|c| *c != 0u32);
    let shared = ode
        .iter()
        .flat_map(Poly::values)
        .filter_map(zeros)
        .min()
        .unwrap_or(0);
    for p in ode.iter_mut().flat_map(Poly::values_mut) {
        *p = (&*p).div_power_of_x(shared as u64);
    }
    Ok(ode)
}

impl Prover {
    /// The ODE that a recurrence gives if it holds for n >= `from`. The first terms make up its
    /// right side.
    fn ode_equation(&mut self, name: &str, recurrence: &Operator, from: i64) -> Result<Equation> {
        let ode = ode_from(recurrence)?;
        let (_, lowest) = recurrence_from(&ode)?;
        // A recurrence whose lowest coefficients are zero is a shorter one that starts later.
        let skipped = recurrence
            .iter()
            .take_while(|coefficient| coefficient.is_empty())
            .count();
        let end = (from + skipped as i64 - lowest).max(0);
        let first = self.context.sequences.series(&ode_side(name, &ode), end)?;
        let mut terms = vec![];
        for (c, power) in first.body.coefficients()?.into_iter().zip(first.order..) {
            terms.push(symbolic::simplified(c)?.mul(&Fraction::variable().pow(power)?)?);
        }
        let (right, scale) = symbolic::quotient(Fraction::sum(&terms)?)?;
        let scaled = ode.iter().map(|c| multivariate::product(c, &scale));
        let left = ode_side(name, &scaled.collect::<Result<Vec<_>>>()?);
        stated(&left, &expanded(&right, "x"), None)
    }

    /// A linear ODE, with a polynomial right side, for the series of a sequence that is defined by
    /// its terms.
    pub fn ode_of_sequence(&mut self, name: &str) -> Result<String> {
        let Recurrence {
            operator,
            equation,
            citation,
        } = self.recurrence_unless(name, has_constant_coefficients)?;
        let ode = self.ode_equation(name, &operator, equation.from.unwrap_or(0))?;
        self.add(Step::Series {
            shows: ode.to_string(),
            using: vec![citation],
        })
    }

    /// Reads the recurrence off a cited ODE, whose operator is given.
    fn coefficients(&mut self, name: &str, ode: &[Poly], of: String) -> Result<Recurrence> {
        let (full, lowest) = recurrence_from(ode)?;
        let (dropped, operator) = without_common_factor(&full)?;
        let cited = self.context.cite(&of)?.equation;
        let from = Coefficient::of(&self.context.sequences, &cited)?.from + lowest;
        let from = from
            .max(past_roots(&dropped)?)
            .max(self.context.sequences.start(name)?);
        let equation = self.extend_down(recurrence_equation(name, &operator, from)?);
        let shows = equation.to_string();
        let citation = self.record(Step::Coefficients { shows, of }, equation.clone());
        Ok(Recurrence {
            operator,
            equation,
            citation,
        })
    }

    /// Proves a recurrence, from some index on, by way of the ODE that it amounts to.
    pub fn recurrence_by_series(
        &mut self,
        name: &str,
        recurrence: &Operator,
    ) -> Result<Recurrence> {
        let ode = self.ode_equation(name, recurrence, EXCEPTIONS)?;
        let of = self.show_series(&ode)?;
        self.coefficients(name, &ode_from(recurrence)?, of)
    }

    pub fn recurrence_of_series(&mut self, name: &str) -> Result<Recurrence> {
        let using = self.cite_parts(&Expr::series_of(name), None)?;
        self.recurrence_using(name, using)
    }

    /// A recurrence for the coefficients of a series that the cited facts rewrite.
    pub fn recurrence_using(&mut self, name: &str, using: Citations) -> Result<Recurrence> {
        let relation = self.relation(&Expr::series_of(name), &using, Family::OneAndDerivatives)?;
        let ode = &relation[1..];
        // Apparent singularities of the ODE lengthen its recurrence, so a shorter one is worth a
        // guess.
        let (derived, _) = recurrence_from(ode)?;
        if derived.len() > 3 && self.context.sequences.definition(name)?.is_by_series() {
            let smaller =
                self.smaller_guess(name, Kind::Recurrence, (&derived, None), |prover, guess| {
                    prover.recurrence_by_series(
                        name,
                        &guess.coefficients.iter().map(from_plain).collect(),
                    )
                })?;
            if let Some(recurrence) = smaller {
                return Ok(recurrence);
            }
        }
        let right = expanded(&symbolic::negated(&relation[0]), "x");
        let equation = stated(&ode_side(name, ode), &right, None)?;
        let of = self.record(
            Step::Closure {
                shows: equation.to_string(),
                using,
                period: 1,
            },
            equation,
        );
        self.coefficients(name, ode, of)
    }

    /// The first terms of a sequence.
    pub fn first_terms(&mut self, name: &str, start: i64, count: usize) -> Result<Vec<Scalar>> {
        let own = self.context.sequences.start(name)?;
        if self.context.sequences.definition(name)?.is_by_series() {
            self.context
                .sequences
                .term(name, start + count as i64 - 1)?;
        }
        (start..)
            .take(count)
            .map(|n| {
                if n < own {
                    Ok(Scalar::zero())
                } else {
                    self.context.sequences.term(name, n)
                }
            })
            .collect()
    }
}

/// Such a recurrence makes the series rational, which none of lower order improves on.
fn has_constant_coefficients(operator: &Operator) -> bool {
    operator
        .iter()
        .all(|coefficient| symbolic::length(coefficient) <= 1)
}
