//! Products whose length is not constant.

use std::rc::Rc;

use super::rewrite::{REACH, replace};
use super::{Place, attempt};
use crate::checker::fault::Result;
use crate::export::calculator::Rule;
use crate::export::region::Bound;
use crate::export::syntax::script::tactic;
use crate::export::syntax::term::{Fold, Int, Range, Term, Values};

fn product(range: Range) -> Term {
    Term::Fold(Fold::Product, Rc::new(range))
}

impl Place<'_> {
    /// Splits a product over the factors of its body, down to constant and linear ones.
    pub(super) fn product(self, range: &Range) -> Result<Option<Rule>> {
        let (low, high) = (range.low.argument(), range.high.argument());
        let over = |body: &Term| Range {
            body: body.clone(),
            ..range.clone()
        };
        let split = |law: &str, a: &Term, b: &Term| {
            tactic!(
                "exact (product_of_{law} {low} {high} {} {})",
                over(a).function(),
                over(b).function()
            )
        };
        let count = range.high.clone().shifted(1) - range.low.clone();
        if !self.region.is_natural(&count)? {
            return Ok(None);
        }
        let is_constant = |term: &Term| !term.variables().contains(&range.variable);
        match &range.body {
            body if is_constant(body) => replace(
                body.power(count),
                tactic!(
                    "refine (product_of_constant {low} {high} {} _); lia",
                    body.argument()
                ),
            ),
            Term::Mul(a, b) => {
                replace(product(over(a)) * product(over(b)), split("products", a, b))
            }
            Term::Div(a, b) => replace(
                product(over(a)) / product(over(b)),
                split("quotients", a, b),
            ),
            Term::Add(a, k)
                if is_constant(a) && **k == Term::Int(Int::variable(&range.variable)) =>
            {
                let top = Term::clone(a) + Term::Int(range.high.clone());
                let proof = tactic!(
                    "refine (product_of_linear {low} {high} {} _); lia",
                    a.argument()
                );
                replace(Term::Factorial(count.clone()) * top.binomial(count), proof)
            }
            _ => Ok(attempt(self.with_simpler_body(range))?.flatten()),
        }
    }

    /// The body as a product, or as a multiple of a + k.
    fn with_simpler_body(self, range: &Range) -> Result<Option<Rule>> {
        let (inside, k) = self.region.inside(range);
        let (place, body, variable) = (self.bare().on(&inside), range.at(k.clone()), k.to_string());
        let simpler = match (&body, inside.form_of_value(&body)) {
            (Term::Pow(base, count @ 1..), _) => {
                Term::product((0..*count).map(|_| Term::clone(base)))
            }
            (_, Some(form)) if form.slope(&variable) != 0u32 => {
                let slope = Term::rational(&form.slope(&variable));
                let offset = body.with(&Values::one(&variable, Int::number(0)));
                slope.clone() * (offset / slope + Term::Int(k.clone()))
            }
            _ => place.factored(&body)?,
        };
        if simpler == body {
            return Ok(None);
        }
        let same = tactic!("apply product_same; [reflexivity | reflexivity | intros {k} ?]");
        let proof = same.then(place.equal(&body, &simpler)?);
        replace(
            product(Range {
                variable,
                body: simpler,
                ..range.clone()
            }),
            proof,
        )
    }

    /// Takes a factor off an end of a product, towards a shorter one of the same factors.
    pub(super) fn product_step(self, range: &Range, shorter: &Range) -> Result<Option<Rule>> {
        let region = self.region;
        let (Some(later @ 0..=REACH), Some(earlier @ 0..=REACH)) = (
            region.distance(&range.low, &shorter.low),
            region.distance(&shorter.high, &range.high),
        ) else {
            return Ok(None);
        };

        let (low, high) = (range.low.clone(), range.high.clone());
        let cut = product(range.between(shorter.low.clone(), shorter.high.clone()));
        let is_same_body = attempt(self.congruent(&cut, &product(shorter.clone())))?
            .flatten()
            .is_some();
        if later + earlier == 0
            || !is_same_body
            || !region.implies(&Bound::new(low.clone(), high.clone()))?
        {
            return Ok(None);
        }
        let (law, value) = if earlier > 0 {
            (
                "last",
                product(range.between(low, high.clone().shifted(-1))) * range.at(high),
            )
        } else {
            (
                "first",
                range.at(low.clone()) * product(range.between(low.shifted(1), high)),
            )
        };
        replace(
            value,
            tactic!("refine (product_{law} _ _ {} _); lia", range.function()),
        )
    }
}
