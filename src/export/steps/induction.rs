//! Closure, and induction in n or on a region.

use crate::checker::fault::{Result, fail};
use crate::export::region::{Bound, Region};
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Term, Values};
use crate::export::terms::{Place, cover};
use crate::export::theory::{Cited, Fact, Identity, Theory};

/// The difference d of two sides obeys a sum of `coefficient*d(P + move)` = 0. The last move is to
/// the point that is shown.
pub struct Recurrence(pub Vec<(Term, Vec<(String, i64)>)>);

impl Recurrence {
    pub fn along(variable: &str, coefficients: Vec<Term>) -> Recurrence {
        let term = |(step, coefficient)| (coefficient, vec![(variable.to_string(), step)]);
        Recurrence((0..).zip(coefficients).map(term).collect())
    }

    /// That of a closure, which only rewrites.
    pub fn trivial() -> Recurrence {
        Recurrence::along("n", vec![Term::number(1)])
    }

    /// P + `by`, in the variables of the point that is shown.
    pub fn point(&self, by: &[(String, i64)]) -> Values {
        let last = self.0.last().into_iter().flat_map(|(_, last)| last);
        let mut steps = std::collections::BTreeMap::new();
        for (variable, step) in last
            .map(|(variable, step)| (variable, -step))
            .chain(by.iter().map(|(v, step)| (v, *step)))
        {
            *steps.entry(variable).or_insert(0) += step;
        }
        let value = |(variable, step): (&String, i64)| {
            (variable.clone(), Int::variable(variable).shifted(step))
        };
        Values {
            integers: steps.into_iter().map(value).collect(),
            ..Values::default()
        }
    }

    fn earlier(&self) -> &[(Term, Vec<(String, i64)>)] {
        &self.0[..self.0.len().saturating_sub(1)]
    }

    /// A form that is not negative on the range, and is lower at each earlier point.
    fn measure(&self, identity: &Identity) -> Result<Int> {
        let space = Region::new(&identity.variables, &[]);
        let mut forms: Vec<Int> = identity
            .range
            .iter()
            .map(|bound| bound.high.clone() - bound.low.clone())
            .collect();
        forms.extend(forms.iter().cloned().reduce(|sum, form| sum + form));
        let falls = |form: &Int| {
            let fall = |(_, by): &(Term, Vec<_>)| space.distance(&form.with(&self.point(by)), form);
            self.earlier()
                .iter()
                .all(|term| fall(term).is_some_and(|fall| fall > 0))
        };
        match forms.into_iter().find(falls) {
            Some(form) => Ok(form),
            None => fail!("no one form falls along the recurrence"),
        }
    }

    /// Introduces the variables, and the identity at all earlier points as `Earlier`.
    pub fn start(&self, identity: &Identity) -> Result<Script> {
        if self.earlier().is_empty() {
            return Ok(identity.intros());
        }
        let (measure, variables) = (self.measure(identity)?, identity.variables.join(" "));
        let claim = identity.throughout(&format!(
            "{} = measure -> {}",
            measure.marked(),
            identity.equation()
        ));
        let finish = tactic!(
            "refine (Claim {} _ {variables} _ eq_refl); lia",
            measure.marked()
        );
        Ok(
            tactic!("enough (Claim : forall measure : Z, (0 <= measure)%Z -> {claim})")
                .by(identity.intros().then(finish))
                .then(tactic!(
                    "refine (strong_induction _ _ _); intros measure _ Earlier {variables} ? ?"
                )),
        )
    }

    /// Shows the identity at a point that the recurrence reaches.
    pub fn step(&self, place: Place, identity: &Identity) -> Result<Script> {
        let Some((last, _)) = self.0.last() else {
            fail!("the recurrence is empty")
        };
        if self.earlier().is_empty() {
            return place.equal(&identity.left, &identity.right);
        }
        let (base, measure) = (self.point(&[]), self.measure(identity)?);
        let last = last.with(&base);
        let mut proof =
            tactic!("apply (by_last_term {})", last.argument()).by(place.nonzero(&last)?);
        let mut total = last * identity.difference();
        for (coefficient, by) in self.earlier().iter().rev() {
            let (coefficient, point) = (coefficient.with(&base), self.point(by));
            let Some(arguments) = identity.arguments(place.region, &point)? else {
                fail!("an earlier point is not shown to be in the range")
            };
            let earlier = format!(
                "Earlier {} _ {arguments} _ eq_refl",
                measure.with(&point).marked()
            );
            proof.push(tactic!(
                "refine (without_earlier_term {} _ _ _ _ ({earlier}) _); [lia | lia |]",
                coefficient.argument()
            ));
            total = coefficient * identity.difference().with(&point) + total;
        }
        Ok(proof.then(place.equal(&total, &Term::number(0))?))
    }
}

/// An identity about n alone: its first values one by one, and the rest by the recurrence.
pub fn in_n(
    theory: &Theory,
    identity: &Identity,
    recurrence: &Recurrence,
    cited: &[Cited<Fact>],
    period: i64,
) -> Result<Script> {
    let Some(first) = identity.first() else {
        fail!("the range is not that of n alone")
    };
    let head = |region: &Region| Place::new(theory, region).equal(&identity.left, &identity.right);
    let class =
        |region: &Region| recurrence.step(Place::new(theory, region).citing(cited), identity);
    let tail = |region: &Region| cover::classes(region, "n", period, &class);
    Ok(recurrence.start(identity)?.then(cover::head_and_tail(
        &identity.region(),
        first,
        &head,
        &tail,
    )?))
}

pub fn closure(theory: &Theory, identity: &Identity, cited: &[Cited<Fact>]) -> Result<Script> {
    in_n(theory, identity, &Recurrence::trivial(), cited, 1)
}

/// Leaves one goal for each part, which together must cover the region.
pub fn split(parts: &[Vec<Bound>]) -> Script {
    let parts = Vec::from_iter(parts.iter().map(|part| Bound::all(part)));
    let pattern = (1..parts.len()).fold("?".to_string(), |rest, _| format!("[? | {rest}]"));
    tactic!("assert ({}) as {pattern} by lia", parts.join(" \\/ "))
}
