//! Claims that a value is an integer.

use std::collections::BTreeMap;

use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, brief, fail, require};
use crate::export::region::{Bound, Region};
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Term, Values};
use crate::export::terms::{Place, cover};
use crate::export::theory::{Fact, Identity, Known, SeriesFact, Theory};

/// For each sequence that is known to be an integer: the proof, and the first index.
type Integers<'a> = BTreeMap<&'a Term, (&'a str, i64)>;

pub fn statement(value: &Term, first: i64) -> String {
    format!(
        "forall n : Z, ({first} <= n)%Z -> exists integer : Z, {} = integer",
        value.value()
    )
}

impl Theory {
    fn integers(&self, using: &[String]) -> Result<Integers<'_>> {
        let known = |citation: &String| match self.facts.get(citation) {
            Some(Known::Integer {
                proof,
                value: Term::At(sequence, _),
                first,
            }) => Ok((&**sequence, (proof.as_str(), *first))),
            _ => fail!("{citation} does not say that a sequence is an integer"),
        };
        using.iter().map(known).collect()
    }

    /// At one n.
    fn computed_integer(&self, region: &Region, value: &Term) -> Result<Script> {
        let Some(values) = region.closing(value) else {
            fail!("{} cannot be computed", brief(value))
        };
        let number = self.value(&value.with(&values))?;
        require!(
            number::is_integer(&number),
            "{} is no integer",
            brief(value)
        );
        Ok(tactic!("exists ({number})%Z")
            .then(Place::new(self, region).equal(value, &Term::rational(&number))?))
    }

    pub fn simple_root(&self, y: &Term, equation: &SeriesFact, using: &[String]) -> Result<Script> {
        let mut known = vec![format!(
            "| |- follows _ _ {y} _ => apply follows_itself; exact Earlier"
        )];
        for (series, (proof, first)) in self.integers(using)? {
            require!(first == 0, "{series} starts late");
            known.push(format!(
                "| |- follows _ _ {series} _ => apply follows_integers; [exact {proof} | lia]"
            ));
        }
        let region = Region::new(&["n".into()], &[Bound::n_from(0)]);
        let head = cover::values(&region, "n", 0..1, &|region| {
            self.computed_integer(region, &y.at(Int::n()))
        })?;
        let known = format!("idtac; lazymatch goal with {} end", known.join(" "));
        Ok(
            tactic!("refine (strong_induction _ _ _); intros n ? Earlier")
                .then(head)
                .then(tactic!(
                    "eapply (by_simple_root {y} n _ _ _ ltac:(lia) {})",
                    equation.proof
                ))
                .by(tactic!("polynomial_follows ltac:({known})"))
                .then(tactic!("apply unit_by_test; evaluate")),
        )
    }

    /// The fact is `value = formula`, where the formula is built from integers.
    pub fn integer_formula(&self, first: i64, formula: &Fact, using: &[String]) -> Result<Script> {
        let Identity {
            left: value, right, ..
        } = &formula.identity;
        let integers = self.integers(using)?;
        let head = |region: &Region| self.computed_integer(region, value);
        let tail = |region: &Region| {
            let Some(instance) = formula.at(region, &Values::default())? else {
                fail!("the formula does not hold yet")
            };
            let judge = Judge {
                integers: &integers,
                value,
                first,
            };
            Ok(tactic!("apply (integer_as {})", right.argument())
                .by(instance.proof)
                .then(judge.integer(region, right)?))
        };
        let region = Region::new(&["n".into()], &[Bound::n_from(first)]);
        Ok(
            tactic!("refine (strong_induction _ _ _); intros n ? Earlier")
                .then(cover::head_and_tail(&region, first, &head, &tail)?),
        )
    }
}

/// Shows terms to be integers, in an induction on `value` from `first`.
struct Judge<'a> {
    integers: &'a Integers<'a>,
    value: &'a Term,
    first: i64,
}

impl Judge<'_> {
    fn integer(&self, region: &Region, term: &Term) -> Result<Script> {
        let lemma = match term {
            Term::Int(_) => "cast",
            Term::Neg(_) => "opp",
            Term::Add(..) => "add",
            Term::Sub(..) => "sub",
            Term::Mul(..) => "mul",
            Term::Factorial(_) => "factorial",
            Term::Binomial(..) => "binomial",
            Term::Pow(..) => "power; [| lia]",
            Term::Power(_, exponent) if region.is_natural(exponent)? => "power; [| lia]",
            Term::Fold(fold @ (Fold::Sum | Fold::Product), range) => {
                let (inside, k) = region.inside(range);
                return Ok(tactic!("apply integer_{fold}; intros {k} ?")
                    .then(self.integer(&inside, &range.at(k))?));
            }
            Term::At(sequence, index) => return self.term(region, sequence, index),
            _ => fail!("{} is not shown to be an integer", brief(term)),
        };
        let operands = term
            .children()
            .into_iter()
            .map(|child| self.integer(region, child));
        Ok(tactic!("apply integer_{lemma}").by_each(operands.collect::<Result<Vec<_>>>()?))
    }

    fn term(&self, region: &Region, sequence: &Term, index: &Int) -> Result<Script> {
        let is_from = |first: i64| region.implies(&Bound::new(Int::number(first), index.clone()));
        if *self.value == sequence.at(Int::n())
            && is_from(self.first)?
            && region.implies(&Bound::strict(index, &Int::n()))?
        {
            return Ok(tactic!("apply Earlier; lia"));
        }
        match self.integers.get(sequence) {
            Some((proof, first)) if is_from(*first)? => Ok(tactic!("apply ({proof}); lia")),
            _ => fail!(
                "{} is not shown to be an integer",
                sequence.at(index.clone())
            ),
        }
    }
}
