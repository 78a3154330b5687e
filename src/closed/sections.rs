//! Sequences that have a closed form in each residue class, such as n!! and binomial(n,
//! floor(n/2)).

use malachite::Rational;
use malachite::base::num::arithmetic::traits::CheckedRoot;

use super::factor::{next_remainder, unit_remainder};
use super::form::Form;
use super::function::{lowest, one, substituted_poly};
use super::sequence::Sequence;
use super::spell;
use super::term::{Kernel, Term};
use super::{Closed, Outcome, without_sections};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::checker::meaning::forms::linear_form;
use crate::symbolic;
use crate::write::linear::{Order, linear};

/// Most sequences that get here have no closed form, so the search may take only this much.
const WORK: u64 = 400_000_000;
/// The formula of one class is tried for the others too, on so many terms of each.
const COMPARED_PERIODS: i64 = 12;

/// A recurrence among a(n), a(n + period), a(n + 2*period), ...
fn in_steps(operator: &[Fraction], period: usize) -> Result<Vec<Poly>> {
    let order = operator.len() - 1;
    let (mut remainder, mut columns) = (unit_remainder(order, 0), vec![]);
    for _ in 0..=order {
        let mut column = Fraction::zero();
        for (shift, c) in (0..).zip(&remainder) {
            column = column.add(&c.times(&Fraction::atom(shift))?)?;
        }
        columns.push(column);
        if let Some(found) = symbolic::first_dependency(symbolic::numerators(&columns)?, 0, None)? {
            return Ok(found);
        }
        for _ in 0..period {
            remainder = next_remainder(operator, &remainder)?;
        }
    }
    fail!("the terms of a residue class have no recurrence")
}

/// The terms a(period*n + residue).
#[derive(Clone, Copy)]
struct Section {
    period: i64,
    residue: i64,
}

impl Section {
    /// The first n that gives this index or a later one.
    fn reaching(self, index: i64) -> i64 {
        (index - self.residue + self.period - 1).div_euclid(self.period)
    }

    fn index(self, n: i64) -> i64 {
        self.period * n + self.residue
    }

    fn sequence(self, whole: &mut Sequence, in_steps: &[Poly]) -> Result<Sequence> {
        let operator = in_steps
            .iter()
            .map(|c| substituted_poly(c, self.period, self.residue));
        let operator = operator.collect::<Result<Vec<_>>>()?;
        let (from, start) = (
            self.reaching(whole.regular_from()),
            self.reaching(whole.start()),
        );
        let terms = |count| {
            (start..)
                .take(count)
                .map(|n| whole.term(self.index(n)))
                .collect()
        };
        Sequence::new((&operator, from), start, terms)
    }

    fn floor(self, shift: i64) -> Expr {
        let quotient = Expr::name("n")
            .shifted(shift)
            .over(Expr::constant(self.period));
        Expr::call("floor", quotient)
    }

    /// The section's formula in the index of the whole sequence, with no floor where the period
    /// divides a slope.
    fn unfolded(self, formula: &Expr) -> Result<Expr> {
        if let Some(form) = linear_form(formula).filter(|_| formula.mentions("n")) {
            let slope = form.slope("n") / Rational::from(self.period);
            if number::is_integer(&slope) {
                let n = Linear::variable("n");
                let rest = form.add(-form.slope("n"), &n);
                return Ok(linear(
                    &rest.add(slope, &n.plus(-self.residue)),
                    Order::IndexFirst,
                ));
            }
        }
        if formula.is_name("n") {
            return Ok(self.floor(0));
        }
        // Where the period is 2, 4^n becomes a power of 2.
        if let Expr::Pow(base, exponent) = formula
            && let Expr::Number(base) = &**base
            && let Some(root) = base.checked_root(self.period.unsigned_abs())
            && let Some(form) = linear_form(exponent)
        {
            let exponent = linear(&form.times(self.period), Order::IndexFirst);
            return Ok(Expr::Number(root).power(self.unfolded(&exponent)?));
        }
        formula.try_map(|child| self.unfolded(child))
    }

    /// 1 in the class, and 0 in the others.
    fn indicator(self) -> Result<Expr> {
        if self.period == 2 {
            let value = |residue| Fraction::constant(u8::from(residue == self.residue));
            return alternating(&value(0), &value(1));
        }
        let reach = (self.period - self.residue) % self.period;
        Ok(self.floor(reach).minus(self.floor(reach - 1)))
    }
}

fn alternating(even: &Fraction, odd: &Fraction) -> Result<Expr> {
    let halved = |value: Fraction| value.div(&Fraction::constant(2));
    let mut form = Form::default();
    form.add(halved(even.add(odd)?)?.into(), vec![])?;
    let sign = Term {
        kernel: Kernel::power(one().negated()),
        coefficient: halved(even.sub(odd)?)?,
    };
    form.add(sign, vec![])?;
    spell::form(&form, 0)
}

/// Formulas that may give all the terms, from one for each section.
fn candidates(whole: &mut Sequence, sections: &[(Section, Closed)], far: i64) -> Result<Vec<Expr>> {
    let (mut candidates, mut with_n, mut with_floors) = (vec![], vec![], vec![]);
    for (section, Closed { formula, .. }) in sections.iter().filter(|(_, c)| !c.formula.is_zero()) {
        let unfolded = section.unfolded(formula)?;
        let floored = formula.substitute("n", &section.floor(0))?;
        with_n.push(spell::product(section.indicator()?, unfolded.clone()));
        with_floors.push(spell::product(section.indicator()?, floored.clone()));
        candidates.push(unfolded);
        // The odd terms may be a fixed multiple of the even ones.
        if (section.period, section.residue) == (2, 0)
            && let Ok(ratio) = whole.term(2 * far + 1)?.div(&whole.term(2 * far)?)
        {
            candidates.push(spell::product(
                alternating(&one(), &lowest(ratio)?)?,
                floored,
            ));
        }
    }
    candidates.extend([with_n, with_floors].map(Expr::total));
    Ok(candidates)
}

fn search(whole: &mut Sequence, period: usize) -> Result<Vec<Closed>> {
    let operator = in_steps(whole.operator(), period)?;
    let (period, mut sections) = (period as i64, vec![]);
    for residue in 0..period {
        let section = Section { period, residue };
        match without_sections(&mut section.sequence(whole, &operator)?)? {
            (Outcome::Found(closed), _) => sections.push((section, closed)),
            (Outcome::NotFound(_), _) => return Ok(vec![]),
        }
    }
    let latest = sections
        .iter()
        .map(|(_, closed)| closed.from)
        .max()
        .unwrap_or(0);
    let (far, mut found) = (latest.max(whole.regular_from()) + 1, vec![]);
    for formula in candidates(whole, &sections, far)? {
        found.extend(whole.fitted_to(formula, period * far, period * COMPARED_PERIODS)?);
    }
    Ok(found)
}

/// The formulas that interlace a closed form for each class modulo the period.
pub fn interlaced(whole: &mut Sequence, period: usize) -> Result<Vec<Closed>> {
    limits::with_allowance(WORK, || search(whole, period))
}
