//! Narrows a region until the linear forms in an expression have one sign each, so that the checker
//! can rewrite it. The region stays wide.

use super::goal::{putting, substituted};
use super::shape;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::polyhedron::{Polyhedron, opposite};
use crate::checker::meaning::region::Shown;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value::constant;
use crate::checker::rewrite::cited::{Recurrence, Recurrences};
use crate::prove::sums::exponent_of_zero;
use crate::write::polynomial::factored_polynomial;

/// How far from its corner a region may have to start for a polynomial to have one sign.
const LARGEST_MARGIN: i64 = 8;

/// What the rewriting of an expression depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Condition {
    /// Whether the form is at least 0.
    Sign(Linear),
    Binomial {
        top: Linear,
        bottom: Linear,
    },
}

impl Condition {
    pub fn forms(&self) -> Vec<Linear> {
        match self {
            Condition::Sign(form) => vec![form.clone()],
            Condition::Binomial { top, bottom } => {
                vec![top.clone(), bottom.clone(), top.minus(bottom)]
            }
        }
    }
}

/// The number of terms, if the bounds are linear.
pub fn count(range: &Range) -> Option<Linear> {
    Some(
        linear_form(&range.high)?
            .minus(&linear_form(&range.low)?)
            .plus(1),
    )
}

/// The conditions of an expression whose terms are rewritten by these rules.
pub fn conditions(expr: &Expr, rules: &Recurrences) -> Result<Vec<Condition>> {
    let mut found = vec![];
    nested(|| collect(expr, rules, &mut found))?;
    found.sort();
    found.dedup();
    Ok(found)
}

fn collect(expr: &Expr, rules: &Recurrences, found: &mut Vec<Condition>) -> Result<()> {
    match expr {
        Expr::Sum(range) | Expr::Product(range) => return of_range(range, rules, found),
        Expr::Inverse(divisor) => of_divisor(divisor, found),
        Expr::Pow(base, exponent) if constant(exponent).is_ok_and(|exponent| exponent < 0u32) => {
            of_divisor(base, found)
        }
        _ if let Some(exponent) = exponent_of_zero(expr) => {
            found.push(Condition::Sign(exponent.plus(-1)))
        }
        Expr::Call(name, arguments) => {
            let forms: Vec<_> = arguments.iter().map(linear_form).collect();
            match (&forms[..], rules.get(name)) {
                ([Some(top), Some(bottom)], _) if name == "binomial" && !bottom.is_constant() => {
                    found.push(Condition::Binomial {
                        top: top.clone(),
                        bottom: bottom.clone(),
                    });
                }
                ([Some(argument)], _) if name == "factorial" => {
                    found.push(Condition::Sign(argument.clone()))
                }
                ([Some(index)], Some(rule)) => of_term(index, rule, rules, found)?,
                _ => {}
            }
        }
        _ => {}
    }
    expr.children()
        .into_iter()
        .try_for_each(|child| collect(child, rules, found))
}

fn of_range(range: &Range, rules: &Recurrences, found: &mut Vec<Condition>) -> Result<()> {
    let (Some(count), Some(low)) = (count(range), linear_form(&range.low)) else {
        return Ok(());
    };
    if !count.is_constant() {
        found.push(Condition::Sign(count.plus(-1)));
        return Ok(());
    }
    for step in 0..number::index(&count.constant)? {
        let term = substituted(&range.body, &putting(&range.variable, low.plus(step)))?;
        found.extend(conditions(&term, rules)?);
    }
    Ok(())
}

fn of_divisor(divisor: &Expr, found: &mut Vec<Condition>) {
    match (linear_form(divisor), divisor) {
        (Some(form), _) => found.extend([form.times(-1), form].map(Condition::Sign)),
        (None, Expr::Mul(factors)) => factors.iter().for_each(|factor| of_divisor(factor, found)),
        (None, Expr::Neg(inner) | Expr::Pow(inner, _)) => of_divisor(inner, found),
        _ => {}
    }
}

/// The rewriter takes a term back to those whose indices have a constant from 0 to the order.
fn of_term(
    index: &Linear,
    rule: &Recurrence,
    rules: &Recurrences,
    found: &mut Vec<Condition>,
) -> Result<()> {
    let highest = &rule.highest;
    if rule.order == 0 {
        let instance = index.plus(-highest.shift);
        found.push(Condition::Sign(instance.plus(-highest.from)));
        found.extend(conditions(
            &substituted(&highest.value, &putting("n", instance))?,
            rules,
        )?);
        return Ok(());
    }
    let first_rewritten = shape::direction(index).plus(rule.order);
    found.push(Condition::Sign(
        first_rewritten.plus(-highest.shift - highest.from),
    ));
    if let Some(lowest) = &rule.lowest {
        found.push(Condition::Sign(index.plus(-lowest.shift - lowest.from)));
    }
    Ok(())
}

/// Whether the form can be an integer of either sign.
pub fn has_sign(form: &Linear) -> bool {
    form.parameters.is_empty() && !form.is_constant()
}

/// A wide part of a region.
#[derive(Clone)]
pub struct Signs {
    pub on: Polyhedron,
}

impl Signs {
    pub fn is_wide_with(&self, form: &Linear) -> Result<bool> {
        shape::is_wide(&self.on.with([form.clone()]))
    }

    /// Whether the form is negative on more than a thin part.
    pub fn is_often_negative(&self, form: &Linear) -> Result<bool> {
        self.is_wide_with(&opposite(&shape::tightened(form)))
    }

    /// Keeps the points where the form is at least 0.
    pub fn require(&mut self, form: &Linear) -> Result<()> {
        let form = shape::tightened(form);
        if self.on.implies(&form)? {
            return Ok(());
        }
        require!(
            self.is_wide_with(&form)?,
            "{} is negative on most of the range",
            form.written()
        );
        self.on
            .constraints
            .retain(|known| known.slopes != form.slopes);
        self.on.constraints.push(form);
        Ok(())
    }

    /// Whether these values take all but a thin part into the other region.
    pub fn nearly_lies_in(&self, other: &Polyhedron, values: &Substitution) -> Result<bool> {
        for constraint in &other.constraints {
            if self.is_often_negative(&values.apply(constraint))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Keeps the points where the form is at least 0, or the others if those are few.
    pub fn settle(&mut self, form: &Linear) -> Result<()> {
        if !has_sign(form) {
            return Ok(());
        }
        let form = shape::tightened(form);
        if self.is_wide_with(&form)? {
            self.require(&form)
        } else {
            self.require(&opposite(&form))
        }
    }

    /// Whether a form with no constant is positive far out, once the region is on one side of it.
    pub fn is_rising(&mut self, direction: &Linear) -> Result<bool> {
        let is_rising = self.is_wide_with(direction)?;
        if is_rising && self.is_often_negative(direction)? {
            self.require(direction)?;
        }
        Ok(is_rising)
    }

    /// A binomial is rewritten as 0 only if it is 0 throughout. If it nearly is, all its shifts
    /// must be.
    pub fn settle_if_mostly_negative(&mut self, form: &Linear) -> Result<()> {
        if has_sign(form) && !self.is_wide_with(form)? {
            self.settle(form)?;
        }
        Ok(())
    }

    pub fn meet(&mut self, condition: &Condition) -> Result<()> {
        let (top, bottom) = match condition {
            Condition::Sign(form) => return self.settle(form),
            Condition::Binomial { top, bottom } => (top, bottom),
        };
        if !top.is_integer() {
            return self.settle_if_mostly_negative(bottom);
        }
        self.settle(top)?;
        let rest = top.minus(bottom);
        if self.is_often_negative(top)? {
            self.settle(bottom)
        } else if top.is_constant() {
            self.settle(bottom)?;
            self.settle(&rest)
        } else {
            self.settle_if_mostly_negative(bottom)?;
            self.settle_if_mostly_negative(&rest)
        }
    }

    /// Keeps points where the checker can show that a polynomial is not zero.
    pub fn avoid_zeros(&mut self, sequences: &Sequences, poly: &Poly) -> Result<()> {
        let written = factored_polynomial(poly, "n");
        let mut divisors = vec![];
        of_divisor(&written, &mut divisors);
        for form in divisors.iter().flat_map(Condition::forms) {
            if Domain::on(sequences, &self.on).nonzero(&form.written())? == Shown::No {
                self.settle(&form)?;
            }
        }
        for _ in 0..=LARGEST_MARGIN {
            if Domain::on(sequences, &self.on).nonzero(&written)? != Shown::No {
                return Ok(());
            }
            for form in self.on.constraints.clone() {
                self.require(&form.plus(-1))?;
            }
        }
        fail!(
            "no rule shows where the coefficient {} is zero",
            brief(written)
        )
    }
}
