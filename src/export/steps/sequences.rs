//! Convolutions, residue classes, and sequences with the same recurrence.

use crate::checker::fault::{Result, fail};
use crate::export::definitions::{require_earlier, zero_before_start};
use crate::export::region::Region;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Range, Term, Values};
use crate::export::terms::{Place, cover};
use crate::export::theory::{Cited, Construction, Fact, Identity, SeriesFact, Theory};

impl Theory {
    pub fn convolution(&self, sum: &str, shown: &SeriesFact) -> Result<Script> {
        let Term::Mul(b, c) = &shown.right else {
            fail!("expected a product of series")
        };
        let start = |series: &Term| self.sequences.start(&series.to_string());
        let (beta, gamma, k) = (start(b)?, start(c)?, Int::variable("index"));
        let (low, high) = (Int::number(beta), Int::n() - Int::number(gamma));
        let body = b.at(k.clone()) * c.at(Int::n() - k);
        let product = Term::sum(Range {
            variable: "index".into(),
            low,
            high,
            body,
        });
        let identity = Identity::from_n(0, shown.left.at(Int::n()), product);
        let cited = [Cited {
            subject: shown.left.clone(),
            fact: self.fact(sum)?.clone(),
        }];
        let is_sum = Place::new(self, &identity.region())
            .citing(&cited)
            .equal(&identity.left, &identity.right)?;
        let before = |series: &Term, start| {
            if start == 0 {
                Script::lia()
            } else {
                zero_before_start(&series.to_string())
            }
        };
        Ok(identity
            .intros()
            .then(tactic!(
                "refine (eq_trans _ (convolution_from {beta} {gamma} {b} {c} n _ _ _ _))"
            ))
            .by_each([
                is_sum,
                Script::lia(),
                Script::lia(),
                before(b, beta),
                before(c, gamma),
            ]))
    }

    /// The identity says that a sequence, which is a sum, is the total of its parts.
    pub fn residues(&self, identity: &Identity, name: &str, period: u32) -> Result<Script> {
        let region = identity.region();
        let Some(definition) = self.fact(name)?.at(&region, &Values::default())? else {
            fail!("{name} has not started")
        };
        let Term::Fold(_, sum) = &definition.right else {
            fail!("{name} is no sum")
        };
        let (m, class) = (Int::number(period), Int::variable("class"));
        let quotient = |z: Int| Int::Floor((z - class.clone()).into(), period.into());
        let part = Term::sum(Range {
            body: sum.at(m.clone() * Int::variable(&sum.variable) + class.clone()),
            ..sum.between(
                quotient((sum.low.clone() + m.clone()).shifted(-1)),
                quotient(sum.high.clone()),
            )
        });
        let parts = Term::sum(Range {
            variable: "class".into(),
            low: Int::number(0),
            high: m.shifted(-1),
            body: part,
        });
        let (low, high) = (sum.low.argument(), sum.high.argument());
        Ok(identity
            .intros()
            .then(tactic!("transitivity ({})", definition.right))
            .by(definition.proof)
            .then(tactic!("transitivity ({parts})"))
            .by(tactic!(
                "exact (residues {period} {high} {} eq_refl {low})",
                sum.function()
            ))
            .then(Place::new(self, &region).equal(&parts, &identity.right)?))
    }

    /// `obeys` says that the other sequence has the recurrence that defines the first.
    pub fn same_recurrence(
        &self,
        identity: &Identity,
        name: &str,
        other: &str,
        obeys: &Fact,
    ) -> Result<Script> {
        let (
            Some(Construction::Recursion {
                step: Some(step), ..
            }),
            Some(first),
        ) = (self.constructions.get(name), identity.first())
        else {
            fail!("{name} is not constructed by a recurrence")
        };
        let (sequence, other) = (self.names.sequence(name), self.names.sequence(other));
        let next = step.identity.right.replacing(&sequence, &other);
        let cited = [Cited {
            subject: other,
            fact: obeys.clone(),
        }];
        let head =
            |region: &Region| Place::new(self, region).equal(&identity.left, &identity.right);
        let tail = |region: &Region| {
            let Some(own) = step.at(region, &Values::default())? else {
                fail!("the recurrence does not hold yet")
            };
            require_earlier(region, &own.right, &sequence, Some(first))?;
            Ok(tactic!("transitivity ({})", own.right.value())
                .by(own.proof)
                .then(tactic!("transitivity ({})", next.value()))
                .by(tactic!("alike ltac:(apply Earlier; lia)"))
                .then(
                    Place::new(self, region)
                        .citing(&cited)
                        .equal(&next, &identity.right)?,
                ))
        };
        let start = tactic!("refine (strong_induction _ _ _); intros n ? Earlier");
        Ok(start.then(cover::head_and_tail(
            &identity.region(),
            first,
            &head,
            &tail,
        )?))
    }
}
