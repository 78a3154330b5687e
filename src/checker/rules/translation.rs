//! Translation: a linear equation between series says the same as one between their coefficients.

use super::Context;
use super::definitions::names;
use crate::checker::expr::{Equation, Expr};
use crate::checker::fault::{Result, brief, require};
use crate::checker::{collect, limits, polynomial};

impl Context {
    /// The coefficient of x^n in `left - right`, as a formula in n, and the index from which the formula gives it.
    /// The equation must be linear in named series, with polynomials as coefficients and as the rest.
    pub fn coefficient_formula(&mut self, equation: &Equation) -> Result<(Expr, i64)> {
        require!(
            equation.is_series(),
            "expected an equation between series, found {}",
            brief(equation)
        );
        let (mut rest, mut terms, mut from) = (equation.difference(), vec![Expr::constant(0)], 0);
        for name in names(&rest) {
            let (slopes, start);
            (slopes, rest) = collect::linear(&rest, &collect::derivatives(&rest, &name))?;
            start = self.sequences.start(&name)?;
            for (order, slope) in slopes {
                let coefficients = polynomial::coefficients(&slope, "x")?;
                // [x^n] x^i A^(order) is (n - i + 1) ... (n - i + order) a(n - i + order).
                for (c, i) in coefficients
                    .into_iter()
                    .zip(0..)
                    .filter(|(c, _)| *c != 0u32)
                {
                    limits::charge(3000 * (1 + order.unsigned_abs()))?;
                    let rising = (1..=order).map(|j| Expr::name("n").shifted(j - i));
                    let term = Expr::call(&name, Expr::name("n").shifted(order - i));
                    terms.push(Expr::Mul(
                        [Expr::constant(c), term]
                            .into_iter()
                            .chain(rising)
                            .collect(),
                    ));
                    from = from.max(start + i - order);
                }
            }
        }
        Ok((
            Expr::Add(terms),
            from.max(
                polynomial::read(&rest, "x")?
                    .numerator_ref()
                    .coefficients_asc()
                    .len() as i64,
            ),
        ))
    }

    pub(super) fn coefficients(&mut self, shown: Equation, of: &str) -> Result<Equation> {
        let (subject, equation) = self.cite(of)?;
        let (left, from) = self.coefficient_formula(&equation)?;
        let recurrence = Equation {
            left,
            right: Expr::constant(0),
            from: Some(from),
        };
        self.induction_from(shown, &[Expr::constant(1)], &[(subject, recurrence)], 1)
    }

    pub(super) fn series(&mut self, shown: Equation, using: &[String]) -> Result<Equation> {
        let ((left, from), cited) = (self.coefficient_formula(&shown)?, self.cite_all(using)?);
        self.require_holds(&shown, from)?;
        let late = Equation {
            left,
            right: Expr::constant(0),
            from: Some(from),
        };
        self.induction_from(late, &[Expr::constant(1)], &cited, 1)
            .map(|_| shown)
    }
}
