//! Closure and induction: an operator annihilates the difference of two sides, whose first terms are zero.

use malachite::base::polynomial::Polynomial;

use super::Context;
use super::definitions::names;
use crate::checker::domain::Domain;
use crate::checker::expr::{Equation, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::linear::{Linear, Region};
use crate::checker::sequences::indicial;
use crate::checker::series::Series;
use crate::checker::symbolic::fraction::Fraction;
use crate::checker::symbolic::in_n::InN;
use crate::checker::symbolic::in_x::InX;
use crate::checker::symbolic::rewrite::{self, Cited};
use crate::checker::{collect, limits, number, parse, polynomial};

const REMAINDER: &str =
    "expected the cited facts to reduce the combination to 0, found a remainder";

/// A class of indices modulo `period`, as a linear form in the region's n. Any representative would do:
/// this one keeps the lowest term of `expr` from being rewritten backwards.
pub fn residue_class(expr: &Expr, period: u32, residue: u32) -> Linear {
    let lowest = names(expr)
        .iter()
        .filter_map(|name| collect::shifts(expr, name).into_keys().next())
        .fold(0, i64::min);
    Linear::variable("n")
        .times(period)
        .plus(i64::from(residue) - lowest)
}

/// The coefficients of an operator, which must be polynomials, and the last of which must not be zero.
fn operator(coefficients: &[String], variable: &str) -> Result<Vec<Expr>> {
    let coefficients = coefficients
        .iter()
        .map(|text| parse::expression(text))
        .collect::<Result<Vec<_>>>()?;
    let has_top = coefficients.iter().try_fold(false, |_, c| {
        polynomial::read(c, variable).map(|p| p.len() > 0)
    })?;
    require!(
        has_top,
        "expected an operator whose last coefficient is not 0"
    );
    Ok(coefficients)
}

impl Context {
    /// An index from which the sum of `recurrence[i]*expr(n + i)` is zero wherever `expr` is defined.
    pub fn annihilated_from(
        &mut self,
        expr: &Expr,
        recurrence: &[Expr],
        cited: &[Cited],
        period: u32,
    ) -> Result<i64> {
        require!(period >= 1, "expected a period of at least 1");
        let (rules, mut from) = (rewrite::recurrences(&mut self.sequences, cited)?, 0);
        for residue in 0..period {
            limits::charge(2000 + 50 * recurrence.len() as u64)?;
            let (n, mut terms) = (residue_class(expr, period, residue), vec![]);
            let mut rewriter = InN::new(&mut self.sequences, &rules, Region::default());
            for (coefficient, shift) in recurrence
                .iter()
                .zip(0..)
                .filter(|term| *term.0 != Expr::constant(0))
            {
                let term = rewriter.expand(expr, &[("n", n.plus(shift))])?;
                terms.push(term.mul(&rewriter.expand(coefficient, &[("n", n.clone())])?)?);
            }
            require!(
                Fraction::sum(&terms)?.scale == 0u32,
                "{REMAINDER} in class {residue} modulo {period}"
            );
            from = from.max(number::index(
                &n.plus(i128::from(period) * i128::from(rewriter.region.from))
                    .constant,
            )?);
        }
        Ok(from)
    }

    pub(super) fn induction(
        &mut self,
        shown: Equation,
        recurrence: &[String],
        using: &[String],
        period: u32,
    ) -> Result<Equation> {
        let cited = self.cite_all(using)?;
        self.induction_from(shown, &operator(recurrence, "n")?, &cited, period)
    }

    pub(super) fn induction_from(
        &mut self,
        shown: Equation,
        recurrence: &[Expr],
        cited: &[Cited],
        period: u32,
    ) -> Result<Equation> {
        let Some(from) = shown.from else {
            fail!(
                "expected an equation between sequences, found {}",
                brief(&shown)
            )
        };
        let (difference, order) = (shown.difference(), recurrence.len() - 1);
        let regular = (Domain::new(&mut self.sequences, from).defined(&difference)?)
            .max(self.annihilated_from(&difference, recurrence, cited, period)?)
            .max(polynomial::past_roots(&polynomial::read(
                &recurrence[order],
                "n",
            )?)?);
        self.require_holds(&shown, regular + order as i64)
            .map(|()| shown)
    }

    pub(super) fn uniqueness(
        &mut self,
        shown: Equation,
        ode: &[String],
        using: &[String],
    ) -> Result<Equation> {
        require!(
            shown.is_series(),
            "expected an equation between series, found {}",
            brief(&shown)
        );
        let (ode, cited) = (operator(ode, "x")?, self.cite_all(using)?);
        let mut slopes = vec![];
        for (coefficient, order) in ode.iter().zip(0..) {
            let p = polynomial::read(coefficient, "x")?;
            slopes.extend((p.len() > 0).then_some((order, Series::new(0, &p, p.len() as i64)?)));
        }
        // A nonzero solution starts at a root of the indicial polynomial. Expanding also shows the sides to be defined.
        self.require_holds(&shown, polynomial::past_roots(&indicial(&slopes)?.1)?)?;
        self.require_annihilated(&shown.difference(), &ode, &cited)
            .map(|()| shown)
    }

    /// Requires the sum of `ode[i]*diff(expr, x, i)` to reduce to zero. The expressions must be defined.
    pub(super) fn require_annihilated(
        &mut self,
        expr: &Expr,
        ode: &[Expr],
        cited: &[Cited],
    ) -> Result<()> {
        let (rules, x) = (
            rewrite::series_rules(&mut self.sequences, cited)?,
            Fraction::variable(),
        );
        let mut rewriter = InX::new(&mut self.sequences, &rules);
        let (mut derivative, mut total) = (rewriter.expand(expr, &x)?, Fraction::default());
        for (order, coefficient) in ode.iter().enumerate() {
            if order > 0 {
                derivative = rewriter.derivative(&derivative)?;
            }
            let term = rewriter.expand(coefficient, &x)?.mul(&derivative)?;
            total = rewriter.sum(&[total, term])?;
        }
        require!(rewriter.is_zero(&total)?, "{REMAINDER}");
        Ok(())
    }
}
