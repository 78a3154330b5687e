//! Convolutions, and sequences with the same recurrence.

use crate::checker::fault::{Result, fail};
use crate::export::definitions::require_earlier;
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
        let k = Int::variable("k");
        let body = b.at(k.clone()) * c.at(Int::n() - k);
        let product = Term::sum(Range {
            variable: "k".into(),
            low: Int::number(0),
            high: Int::n(),
            body,
        });
        let identity = Identity::from_n(0, shown.left.at(Int::n()), product);
        let cited = [Cited {
            subject: shown.left.clone(),
            fact: self.fact(sum)?.clone(),
        }];
        let proof = Place::new(self, &identity.region())
            .citing(&cited)
            .equal(&identity.left, &identity.right)?;
        Ok(identity.intros().then(proof))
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
