//! Cases, and induction on a region.

use super::induction::{Recurrence, split};
use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::{self, Case};
use crate::checker::language::parse;
use crate::export::Exporter;
use crate::export::conditions::Condition;
use crate::export::region::{Bound, Region};
use crate::export::syntax::print::spaced;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Term, Values};
use crate::export::terms::Place;
use crate::export::theory::{Cited, Fact, Identity, Instance, Theory};

/// The fields of a `RegionInduction` that show the points which the cases leave.
pub struct Induction<'a> {
    pub recurrence: Recurrence,
    pub on: &'a str,
    pub cited: Vec<Cited<Fact>>,
    pub solving: &'a [certificate::Instance],
}

impl Theory {
    /// The values that a case or an instance gives to the letters of a fact.
    fn values(&self, identity: &Identity, with: &[(String, String)]) -> Result<Values> {
        let mut values = Values::default();
        for (name, form) in with {
            let (variable, form) = (
                self.names.variable(name),
                self.translator().integer(&parse::expression(form)?)?,
            );
            if identity.variables.contains(&variable) {
                values.integers.insert(variable, form);
            } else {
                values
                    .parameters
                    .insert(self.names.parameter(name), Term::Int(form));
            }
        }
        Ok(values)
    }

    /// The instances at a point, each with the sum that it is solved for.
    pub fn solving(
        &self,
        region: &Region,
        instances: &[certificate::Instance],
        point: &Values,
    ) -> Result<Vec<(Term, Instance)>> {
        let solve = |certificate::Instance { of, with }: &certificate::Instance| {
            let fact = self.fact(of)?;
            let mut values = self.values(&fact.identity, with)?;
            let value =
                |name: &String| (name.clone(), Int::variable(name).with(&values).with(point));
            values.integers = fact.identity.variables.iter().map(value).collect();
            let Some(instance) = fact.at(region, &values)? else {
                fail!("an instance of {of} is not shown to be in its range")
            };
            match instance
                .left
                .atoms()
                .into_iter()
                .rfind(|atom| matches!(atom, Term::Fold(Fold::Sum, _)))
            {
                Some(sum) => Ok((sum, instance)),
                None => fail!("{of} has no sum on its left"),
            }
        };
        instances.iter().map(solve).collect()
    }
}

impl Exporter {
    pub fn on_region(
        &mut self,
        identity: &Identity,
        induction: Option<Induction>,
        cases: &[Case],
    ) -> Result<Script> {
        let (mut parts, mut proofs) = (vec![], vec![]);
        for case in cases {
            let part = self.theory.bounds(&parse::inequalities(&case.on)?)?;
            proofs.push(self.case(
                identity,
                &identity.region().within(part.clone()).solved()?,
                case,
            )?);
            parts.push(part);
        }
        let Some(Induction {
            recurrence,
            on,
            cited,
            solving,
        }) = induction
        else {
            return Ok(identity.intros().then(covered(&parts, proofs)));
        };
        let base = recurrence.point(&[]);
        let bounds = [
            identity.range.clone(),
            self.theory.bounds(&parse::inequalities(on)?)?,
        ]
        .concat();
        let reached: Vec<Bound> = bounds.iter().map(|bound| bound.with(&base)).collect();
        let region = identity.region().within(reached.clone());
        let solving = self.theory.solving(&region, solving, &base)?;
        proofs.push(recurrence.step(
            Place {
                theory: &self.theory,
                region: &region,
                cited: &cited,
                solving: &solving,
            },
            identity,
        )?);
        parts.push(reached);
        Ok(recurrence.start(identity)?.then(covered(&parts, proofs)))
    }

    fn case(
        &mut self,
        identity: &Identity,
        region: &Region,
        Case { of, with, .. }: &Case,
    ) -> Result<Script> {
        let fact = self.theory.fact(of)?.clone();
        let values = self.theory.values(&fact.identity, with)?;
        let Some(mut instance) = fact.at(region, &values)? else {
            fail!("a case is not shown to be in the range of {of}")
        };
        if !values.parameters.is_empty() {
            instance.proof = self.specialised(&fact, region, &values)?;
        }
        let place = Place::new(&self.theory, region);
        let same =
            |a: &Term, b: &Term| place.congruent(a, b)?.map_or_else(|| place.equal(a, b), Ok);
        Ok(tactic!("transitivity ({})", instance.left.value())
            .by(same(&identity.left, &instance.left)?)
            .then(tactic!("transitivity ({})", instance.right.value()))
            .by(instance.proof)
            .then(same(&instance.right, &identity.right)?))
    }

    /// A fact with integers for some of its parameters.
    fn specialised(&mut self, fact: &Fact, region: &Region, values: &Values) -> Result<Script> {
        let (lemma, conditions) = self.everywhere(fact)?;
        let parameter = |name| Term::Parameter(name).with(values).argument();
        let parameters = spaced(
            self.theory
                .names
                .all_parameters()
                .into_iter()
                .map(parameter),
        );
        let arguments = String::from_iter(fact.identity.arguments(region, values)?);
        let defined =
            Condition::prove_all(&conditions, Place::new(&self.theory, region), values, None)?;
        Ok(tactic!("refine ({lemma} {parameters} {arguments} _ _)")
            .by(Script::lia())
            .then(defined))
    }
}

fn covered(parts: &[Vec<Bound>], proofs: Vec<Script>) -> Script {
    if parts.is_empty() {
        tactic!("exfalso; lia")
    } else {
        split(parts).by_each(proofs)
    }
}
