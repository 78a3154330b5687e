//! Telescoping, by the theorem in `coq/lemmas/Sums.v`.

use std::rc::Rc;

use crate::checker::fault::{Result, fail, require};
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::Expr;
use crate::export::region::{Bound, Region};
use crate::export::syntax::print::list;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Range, Term, Values};
use crate::export::terms::{Place, linear};
use crate::export::theory::{Cited, Fact, Identity, Theory};

pub struct Telescoping<'a> {
    pub theory: &'a Theory,
    pub combination: Term,
    /// Its letters are not yet told apart.
    pub antidifference: Expr,
    pub ranges: Vec<(Int, Int)>,
    pub cited: Vec<Cited<Fact>>,
    pub solving: &'a [Vec<Instance>],
}

struct Weighted {
    weight: Term,
    sum: Rc<Range>,
}

impl Telescoping<'_> {
    /// What the combination equals on a region, and the proof.
    pub fn on(&self, variables: Vec<String>, range: Vec<Bound>) -> Result<(Identity, Script)> {
        let region = Region::new(&variables, &range);
        let (sums, definitions) = self.sums(&region)?;
        let antidifference = self.antidifference(&sums, &variables)?;

        let mut gaps = vec![];
        for Weighted { weight, sum } in &sums {
            gaps.push(weight.clone() * self.gaps(&region, sum, sum.low.clone(), &self.ranges)?);
        }
        let ends = |(low, high): &(Int, Int)| {
            antidifference.at(high.clone().shifted(1)) - antidifference.at(low.clone())
        };
        let right =
            Term::folded_sum(self.ranges.iter().map(ends)) + Term::folded_sum(gaps.into_iter());

        let written = weighted(&sums, |sum| Term::sum(sum.clone()));
        let unfolded = Place::new(self.theory, &region)
            .citing(&definitions)
            .equal(&self.combination, &written)?;
        let record = |Weighted { weight, sum }: &Weighted| {
            format!(
                "Weighted {} {} {} {}",
                weight.argument(),
                sum.low.argument(),
                sum.high.argument(),
                sum.function()
            )
        };
        let ranges = list(
            self.ranges
                .iter()
                .map(|(low, high)| format!("({low}, {high})")),
        );
        let mut proof = tactic!("transitivity ({written})").by(unfolded);
        proof.push(tactic!(
            "telescope {} {} {ranges}%Z",
            list(sums.iter().map(record)),
            antidifference.function()
        ));
        for (position, (low, high)) in self.ranges.iter().enumerate() {
            let instances = self.solving.get(position).map_or(&[][..], Vec::as_slice);
            let stretch = antidifference.between(low.clone(), high.clone());
            proof = proof.by(self.differences(&region, &sums, &stretch, instances)?);
        }
        let identity = Identity {
            variables,
            range,
            left: self.combination.clone(),
            right,
        };
        let proof = identity.intros().then(proof);
        Ok((identity, proof))
    }

    /// The sums of the combination, and the definitions of the sequences that stand for them.
    fn sums(&self, region: &Region) -> Result<(Vec<Weighted>, Vec<Cited<Fact>>)> {
        let (mut sums, mut definitions, mut seen) = (vec![], vec![], vec![]);
        for atom in self.combination.atoms() {
            if seen.contains(&atom) {
                continue;
            }
            let mut sum = atom.clone();
            let is_written_out = self
                .combination
                .any(&|node| matches!(node, Term::Fold(Fold::Sum, _)));
            if let Term::At(sequence, index) = &atom
                && let Term::Sequence(name, _) = &**sequence
                && let Ok(fact) = self.theory.fact(name)
                && fact.identity.left == sequence.at(Int::n())
                && matches!(fact.identity.right, Term::Fold(Fold::Sum, _))
                && !is_written_out
            {
                sum = fact.identity.right.with_n(region.canonical(index));
                definitions.push(Cited {
                    subject: Term::clone(sequence),
                    fact: fact.clone(),
                });
            }
            if let Term::Fold(Fold::Sum, sum) = sum {
                let weight = linear::slope(&self.combination, std::slice::from_ref(&atom))?;
                sums.extend(weight.map(|weight| Weighted { weight, sum }));
            }
            seen.push(atom);
        }
        Ok((sums, definitions))
    }

    /// G as a function of the variable of a sum. Its bounds mean nothing.
    fn antidifference(&self, sums: &[Weighted], variables: &[String]) -> Result<Range> {
        let names = &self.theory.names;
        let free: Vec<String> = self
            .antidifference
            .free_names()
            .iter()
            .map(|name| names.variable(name))
            .collect();
        let named = sums
            .iter()
            .find(|weighted| free.contains(&weighted.sum.variable));
        let Some(Weighted { sum, .. }) = named.or(sums.first()) else {
            fail!("the combination has no sum")
        };
        let is_parameter = |name: &str| {
            names.variable(name) != sum.variable && !variables.contains(&names.variable(name))
        };
        let body = self
            .theory
            .translator()
            .value(&self.antidifference.with_parameters(&is_parameter))?;
        Ok(Range {
            body,
            ..Range::clone(sum)
        })
    }

    /// The terms of a sum from `low` on that lie in none of the ranges.
    fn gaps(&self, region: &Region, sum: &Range, low: Int, ranges: &[(Int, Int)]) -> Result<Term> {
        let in_order = |low: &Int, past: Int| {
            require!(
                region.implies(&Bound::new(low.clone(), past))?,
                "the ranges are not shown to be in order"
            );
            Ok(())
        };
        let Some(((from, to), rest)) = ranges.split_first() else {
            in_order(&low, sum.high.clone().shifted(1))?;
            return Ok(Term::sum(sum.between(low, sum.high.clone())));
        };
        in_order(&low, from.clone())?;
        in_order(from, to.clone().shifted(1))?;
        let before = Term::sum(sum.between(low, from.clone().shifted(-1)));
        Ok(before + self.gaps(region, sum, to.clone().shifted(1), rest)?)
    }

    /// On one range, the summands add up to G(k + 1) - G(k).
    fn differences(
        &self,
        region: &Region,
        sums: &[Weighted],
        stretch: &Range,
        instances: &[Instance],
    ) -> Result<Script> {
        let (inside, k) = region.inside(stretch);
        let solving = self.theory.solving(
            &inside,
            instances,
            &Values::one(&stretch.variable, k.clone()),
        )?;
        let place = Place {
            theory: self.theory,
            region: &inside,
            cited: &self.cited,
            solving: &solving,
        };
        let difference = stretch.at(k.clone().shifted(1)) - stretch.at(k.clone());
        Ok(tactic!("intros {k} ?")
            .then(place.equal(&weighted(sums, |sum| sum.at(k.clone())), &difference)?))
    }
}

fn weighted(sums: &[Weighted], part: impl Fn(&Range) -> Term) -> Term {
    Term::folded_sum(
        sums.iter()
            .map(|Weighted { weight, sum }| weight.clone() * part(sum)),
    )
}
