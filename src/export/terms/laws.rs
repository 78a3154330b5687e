//! The laws of floors, factorials, binomials and products, where their hypotheses are shown.

use std::rc::Rc;

use malachite::base::num::arithmetic::traits::DivMod;
use malachite::{Integer, Rational};

use super::Place;
use super::rewrite::{REACH, replace};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::Result;
use crate::export::calculator::{Monomial, Rule};
use crate::export::region::Bound;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Range, Term};

/// A number as an integer and a rest that has no integer variable.
pub struct Parts {
    /// `None` if the number is an integer. The rest is otherwise none.
    pub fractional: Option<Term>,
    pub whole: Int,
}

impl Parts {
    pub fn written(&self) -> Term {
        let whole = Term::Int(self.whole.clone());
        self.fractional
            .clone()
            .map_or(whole.clone(), |rest| rest + whole)
    }
}

fn zero() -> Term {
    Term::number(0)
}

impl Place<'_> {
    pub(super) fn parts(self, term: &Term) -> Option<Parts> {
        let form = self
            .region
            .form_of_value(term)
            .filter(|form| form.slopes.values().all(number::is_integer))?;
        let constant = number::floor(&form.constant).ok()?;
        let multiple = |(name, slope): (&String, &Rational)| match Term::Parameter(name.clone()) {
            parameter if *slope == 1u32 => parameter,
            parameter => Term::rational(slope) * parameter,
        };
        let mut rest: Vec<Term> = form.parameters.iter().map(multiple).collect();
        rest.extend(
            (constant != form.constant).then(|| Term::rational(&(&form.constant - &constant))),
        );
        let whole = Linear {
            constant,
            slopes: form.slopes,
            parameters: Default::default(),
        };
        Some(Parts {
            fractional: rest.into_iter().reduce(|a, b| a + b),
            whole: self.region.written(&whole),
        })
    }

    /// The same atom with each linear operand written in the one way.
    pub(super) fn respelled(self, atom: &Term) -> Result<Option<Rule>> {
        let canonical = match atom {
            Term::Binomial(top, bottom) if let Some(parts) = self.parts(top) => {
                parts.written().binomial(self.region.canonical(bottom))
            }
            _ => atom.map(&mut Term::clone, &|z| self.region.canonical(z)),
        };
        if canonical == *atom {
            return Ok(None);
        }
        Ok(self
            .congruent(atom, &canonical)?
            .map(|proof| Rule::Replace(canonical, proof)))
    }

    pub(super) fn law(self, atom: &Term) -> Result<Option<Rule>> {
        match atom {
            Term::Int(Int::Floor(above, divisor)) if self.region.form(above).is_none() => {
                self.floor(above, divisor)
            }
            Term::Factorial(z) if self.region.is_natural(z)? => replace(
                Term::number(1) / zero().reciprocal(z.clone()),
                tactic!("apply factorial_reciprocal; lia"),
            ),
            Term::DoubleFactorial(z) => self.double_factorial(z),
            Term::Binomial(top, bottom) => self.binomial(top, bottom),
            Term::Reciprocal(a, z) if self.region.constant(z).is_some() => {
                let product = |low, high| {
                    let body = Term::clone(a) + Term::Int(Int::variable("factor"));
                    Term::Fold(
                        Fold::Product,
                        Rc::new(Range {
                            variable: "factor".into(),
                            low,
                            high,
                            body,
                        }),
                    )
                };
                let quotient = product(z.clone().shifted(1), Int::number(0))
                    / product(Int::number(1), z.clone());
                replace(quotient, tactic!("reflexivity"))
            }
            Term::Power(base, exponent) => self.power(base, exponent),
            Term::At(series, z)
                if series.is_number(1)
                    && self.region.implies(&Bound::strict(&Int::number(0), z))? =>
            {
                replace(zero(), tactic!("apply constant_later; lia"))
            }
            _ => Ok(None),
        }
    }

    /// The floor of a polynomial, all of whose coefficients but the last are multiples.
    fn floor(self, above: &Int, divisor: &Integer) -> Result<Option<Rule>> {
        let above = Term::Int(above.clone());
        let (mut quotient, mut remainder) = (vec![], Integer::from(0));
        for Monomial {
            coefficient,
            powers,
        } in self.bare().expanded(&above)?
        {
            let (coefficient, rest) = coefficient.div_mod(divisor);
            if rest != 0 && !powers.is_empty() {
                return Ok(None);
            }
            remainder += rest;
            quotient.push(Monomial {
                coefficient,
                powers,
            });
        }
        let Some(quotient) = Monomial::total(quotient).as_int() else {
            return Ok(None);
        };
        let rebuilt =
            Int::number(divisor.clone()) * quotient.clone() + Int::number(remainder.clone());
        let same = tactic!("apply rational_injective")
            .then(self.bare().equal(&above, &Term::Int(rebuilt))?);
        let proof = tactic!("refine (floor_is _ _ _ {remainder} _ _)")
            .by(same)
            .then(Script::lia());
        replace(Term::Int(quotient), proof)
    }

    fn double_factorial(self, z: &Int) -> Result<Option<Rule>> {
        let half = self
            .region
            .canonical(&Int::Floor(z.clone().shifted(1).into(), 2.into()));
        let double = Int::number(2) * half.clone();
        let even = Term::number(2).power(half.clone()) * Term::Factorial(half.clone());
        let (law, written, value) = match self.region.distance(z, &double) {
            _ if !self.region.is_natural(&half)? => return Ok(None),
            Some(0) => ("even", double, even),
            Some(1) => (
                "odd",
                double.clone().shifted(-1),
                Term::Factorial(double) / even,
            ),
            _ => return Ok(None),
        };
        let proof = tactic!("transitivity ({})", Term::DoubleFactorial(written))
            .by(tactic!("apply f_equal; lia"));
        replace(
            value,
            proof.then(tactic!("apply double_factorial_{law}; lia")),
        )
    }

    fn binomial(self, top: &Term, k: &Int) -> Result<Option<Rule>> {
        let region = self.region;
        if region.is_negative(k)? {
            return replace(zero(), tactic!("apply binomial_negative; lia"));
        }
        if region.constant(k).is_some_and(|k| k <= REACH) {
            let (_, variable) = region.extended("factor");
            let body = top.clone() - Term::Int(Int::variable(&variable));
            let falling = Range {
                variable,
                low: Int::number(0),
                high: k.clone().shifted(-1),
                body,
            };
            let value = Term::Fold(Fold::Product, Rc::new(falling)) / Term::Factorial(k.clone());
            return replace(value, tactic!("apply binomial_product; lia"));
        }
        let (
            Some(Parts {
                fractional,
                whole: z,
            }),
            Some(_),
        ) = (self.parts(top), region.form(k))
        else {
            return Ok(None);
        };
        let quotient = |a: &Term| {
            zero().reciprocal(k.clone()) * a.reciprocal(z.clone() - k.clone())
                / a.reciprocal(z.clone())
        };
        if let Some(a) = fractional {
            return replace(
                quotient(&a),
                tactic!(
                    "exact (binomial_fractional _ _ _ {})",
                    self.theory.fractional(&a)
                ),
            );
        }
        if region.is_natural(&z)? {
            if region.implies(&Bound::strict(&z, k))? {
                return replace(zero(), tactic!("apply binomial_beyond; lia"));
            }
            return replace(quotient(&zero()), tactic!("apply binomial_natural; lia"));
        }
        let reflected = (k.clone() - z.clone()).shifted(-1);
        if region.is_negative(&z)? && region.is_natural(&reflected)? {
            let value =
                Term::number(-1).power(k.clone()) * Term::Int(reflected).binomial(k.clone());
            return replace(value, tactic!("apply binomial_reflection"));
        }
        Ok(None)
    }

    pub(super) fn reciprocal_step(self, a: &Term, z: &Int) -> Rule {
        let regular = if a.is_number(0) {
            "zero_regular".to_string()
        } else {
            format!("(fractional_regular _ {})", self.theory.fractional(a))
        };
        let next = z.clone().shifted(1);
        let value = (a.clone() + Term::Int(next.clone())) * a.reciprocal(next);
        Rule::Replace(value, tactic!("exact (reciprocal_step _ _ {regular})"))
    }
}
