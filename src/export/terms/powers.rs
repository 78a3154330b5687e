//! Powers with a linear exponent, as products of powers of primes to single variables.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::DivisibleBy;

use super::rewrite::{REACH, replace};
use super::{Place, attempt};
use crate::checker::fault::Result;
use crate::export::calculator::{Relation, Rule};
use crate::export::region::Bound;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Term};

/// A number is split by divisors up to this.
const LARGEST_DIVISOR: u32 = 10_000;

/// Two factors of a number, if it is not -1, a prime, or too hard.
fn split(number: &Integer) -> Option<(Integer, Integer)> {
    let divisors = (2..LARGEST_DIVISOR)
        .map(Integer::from)
        .take_while(|divisor| divisor < number);
    let mut divisors = (*number < -1)
        .then(|| Integer::from(-1))
        .into_iter()
        .chain(divisors);
    let divisor = divisors.find(|divisor| number.divisible_by(divisor))?;
    Some((number / &divisor, divisor))
}

impl Place<'_> {
    pub(super) fn power(self, base: &Term, exponent: &Int) -> Result<Option<Rule>> {
        let region = self.region;
        match region.constant(exponent) {
            Some(size @ 0..=REACH) => {
                return replace(
                    base.clone().pow(size.unsigned_abs()),
                    tactic!("reflexivity"),
                );
            }
            Some(size) if (-REACH..0).contains(&size) => {
                let value = Term::number(1) / base.clone().pow(size.unsigned_abs());
                return replace(value, tactic!("exact (power_opp _ {})", -size));
            }
            Some(_) => return Ok(None),
            None => {}
        }
        let is_constant = base.atoms().iter().all(|atom| match atom {
            Term::Int(z) => region.constant(z).is_some(),
            _ => matches!(atom, Term::Parameter(_)),
        });
        let is_positive = region.implies(&Bound::strict(&Int::number(0), exponent))?;
        if base.is_number(0) && is_positive {
            return replace(Term::number(0), tactic!("apply power_of_zero; lia"));
        }
        if is_constant && let Some(rule) = attempt(self.constant_base(base, exponent))? {
            return Ok(rule);
        }
        let has_offset = region
            .form(exponent)
            .is_some_and(|form| form.constant > 0u32 && form.constant <= REACH);
        if has_offset && is_positive {
            let value = base.clone() * base.power(exponent.clone().shifted(-1));
            return replace(value, tactic!("apply power_down; lia"));
        }
        Ok(None)
    }

    fn constant_base(self, base: &Term, exponent: &Int) -> Result<Option<Rule>> {
        let power = |base: &Term| base.power(exponent.clone());
        let rebased = |other: Term| {
            let proof =
                tactic!("refine (f_equal2 power _ eq_refl)").then(self.bare().equal(base, &other)?);
            replace(power(&other), proof)
        };
        let both = |law: &str, a: &Term, b: &Term| -> Result<Script> {
            Ok(tactic!("apply {law}")
                .by(self.nonzero(a)?)
                .by(self.nonzero(b)?))
        };
        match base {
            Term::Mul(a, b) => {
                return replace(power(a) * power(b), both("power_of_product", a, b)?);
            }
            Term::Div(a, b) => {
                return replace(power(a) / power(b), both("power_of_quotient", a, b)?);
            }
            Term::Pow(a, count @ 1..) => {
                return rebased(Term::product((0..*count).map(|_| Term::clone(a))));
            }
            Term::Int(Int::Number(_)) if base.is_number(1) => {
                return replace(Term::number(1), tactic!("apply power_of_one"));
            }
            Term::Int(Int::Number(number)) if let Some((a, b)) = split(number) => {
                return rebased(Term::number(a) * Term::number(b));
            }
            _ => {}
        }
        let factored = self.bare().factored(base)?;
        if factored != *base {
            return rebased(factored);
        }
        let nonzero = self.nonzero(base)?;
        let is_linear = self.region.form(exponent).is_some();
        match exponent {
            Int::Add(a, b) if is_linear => {
                let value = base.power(Int::clone(a)) * base.power(Int::clone(b));
                replace(value, tactic!("apply power_add").then(nonzero))
            }
            Int::Mul(factor, unknown) if is_linear => {
                let value = base.power(Int::clone(unknown)).power(Int::clone(factor));
                replace(value, tactic!("apply power_mul").then(nonzero))
            }
            _ if base.is_number(-1) => {
                let (lead, rest) = (Term::number(1), Term::number(1));
                Ok(Some(Rule::Reduce(Relation {
                    degree: 2,
                    lead,
                    rest,
                    proof: tactic!("apply sign_squared"),
                })))
            }
            _ => Ok(None),
        }
    }
}
