//! What must hold for a term to be defined. Coq gives x/0 a value, so a statement says these aloud.

use super::region::{Bound, Region};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term, Values};
use super::terms::{Place, attempt, cover};
use super::theory::{Construction, Theory};
use crate::checker::fault::{Result, brief, require};

/// A requirement, at each value of the variables of the sums around it.
#[derive(Clone, PartialEq)]
pub struct Condition {
    pub binders: Vec<(String, Int, Int)>,
    pub requirement: Requirement,
}

#[derive(Clone, PartialEq)]
pub enum Requirement {
    Nonzero(Term),
    Holds(Bound),
    /// The exponent is not negative, or the base is not zero.
    Power(Term, Int),
}

impl Theory {
    /// With its formula in place of each term of a sequence that has parameters and a formula.
    pub fn inlined(&self, term: &Term) -> Term {
        if let Term::At(sequence, index) = term
            && let Term::Sequence(name, arguments) = &**sequence
            && !arguments.is_empty()
            && let Some(Construction::Formula(formula)) = self.constructions.get(name)
        {
            return self.inlined(&formula.with_n(index.clone()));
        }
        term.map(&mut |child| self.inlined(child), &Int::clone)
    }

    /// From left to right, inner ones first, and with repetitions.
    pub fn conditions(&self, term: &Term) -> Result<Vec<Condition>> {
        let mut conditions = vec![];
        if !matches!(term, Term::At(..)) {
            for child in term.children() {
                conditions.extend(self.conditions(child)?);
            }
        }
        let requirement = match term {
            Term::Fold(_, range) => {
                for condition in &mut conditions {
                    condition.binders.insert(
                        0,
                        (
                            range.variable.clone(),
                            range.low.clone(),
                            range.high.clone(),
                        ),
                    );
                }
                None
            }
            Term::Div(_, divisor) => Some(Requirement::Nonzero(Term::clone(divisor))),
            Term::Power(base, exponent) => {
                Some(Requirement::Power(Term::clone(base), exponent.clone()))
            }
            Term::Factorial(z) => Some(Requirement::Holds(Bound::natural(z))),
            Term::DoubleFactorial(z) => {
                Some(Requirement::Holds(Bound::new(Int::number(-1), z.clone())))
            }
            Term::At(sequence, index) if let Term::Sequence(name, _) = &**sequence => {
                let inlined = self.inlined(term);
                if inlined != *term {
                    conditions.extend(self.conditions(&inlined)?);
                }
                let start = Int::number(self.sequences.start(name)?);
                Some(Requirement::Holds(Bound::new(start, index.clone())))
            }
            _ => None,
        };
        let requirement = requirement.filter(|requirement| !requirement.is_evident());
        conditions.extend(requirement.map(|requirement| Condition {
            binders: vec![],
            requirement,
        }));
        Ok(conditions)
    }

    /// Those of an equation, each once.
    pub fn conditions_of(&self, left: &Term, right: &Term) -> Result<Vec<Condition>> {
        let mut distinct = vec![];
        for condition in self.conditions(&(left.clone() - right.clone()))? {
            if !distinct.contains(&condition) {
                distinct.push(condition);
            }
        }
        Ok(distinct)
    }
}

impl Requirement {
    /// Whether it only compares numerals, so that a reader needs no word of it.
    fn is_evident(&self) -> bool {
        let is_nonzero = |term: &Term| matches!(term, Term::Int(Int::Number(value)) if *value != 0);
        match self {
            Requirement::Nonzero(divisor) => is_nonzero(divisor),
            Requirement::Power(base, exponent) => {
                is_nonzero(base) || matches!(exponent, Int::Number(size) if *size >= 0)
            }
            Requirement::Holds(Bound {
                low: Int::Number(low),
                high: Int::Number(high),
            }) => low <= high,
            Requirement::Holds(_) => false,
        }
    }

    fn with(&self, values: &Values) -> Requirement {
        match self {
            Requirement::Nonzero(divisor) => Requirement::Nonzero(divisor.with(values)),
            Requirement::Holds(bound) => Requirement::Holds(bound.with(values)),
            Requirement::Power(base, exponent) => {
                Requirement::Power(base.with(values), exponent.with(values))
            }
        }
    }

    fn prove(&self, place: Place) -> Result<Script> {
        match self {
            Requirement::Nonzero(divisor) => place.nonzero(divisor),
            Requirement::Power(_, exponent) if place.region.is_natural(exponent)? => {
                Ok(tactic!("left; lia"))
            }
            Requirement::Power(base, _) => Ok(tactic!("right").then(place.nonzero(base)?)),
            Requirement::Holds(bound) => {
                require!(
                    place.region.implies(bound)?,
                    "{} is not shown to be at least {}",
                    brief(&bound.high),
                    bound.low
                );
                Ok(Script::lia())
            }
        }
    }
}

impl Condition {
    pub fn has_parameters(&self) -> bool {
        match &self.requirement {
            Requirement::Nonzero(term) | Requirement::Power(term, _) => term.has_parameters(),
            Requirement::Holds(_) => false,
        }
    }

    pub fn is_bound(&self) -> bool {
        matches!(self.requirement, Requirement::Holds(_))
    }

    pub fn statement(&self) -> String {
        let mut text = match &self.requirement {
            Requirement::Nonzero(divisor) => format!("{} <> 0", divisor.value()),
            Requirement::Holds(bound) => Bound::all(std::slice::from_ref(bound)),
            Requirement::Power(base, exponent) => {
                format!("((0 <= {exponent})%Z \\/ {} <> 0)", base.value())
            }
        };
        for (variable, low, high) in self.binders.iter().rev() {
            text = format!("(forall {variable} : Z, ({low} <= {variable} <= {high})%Z -> {text})");
        }
        text
    }

    /// With these values for its letters.
    pub fn prove(&self, place: Place, values: &Values) -> Result<Script> {
        let Some(((variable, low, high), inner)) = self.binders.split_first() else {
            return self.requirement.with(values).prove(place);
        };
        let (region, name) = place.region.extended(variable);
        let (k, low, high) = (Int::variable(&name), low.with(values), high.with(values));
        let region = region.within([
            Bound::new(low.clone(), k.clone()),
            Bound::new(k.clone(), high.clone()),
        ]);
        let mut values = values.clone();
        values.integers.insert(variable.clone(), k);
        let inner = Condition {
            binders: inner.to_vec(),
            requirement: self.requirement.clone(),
        };
        let part = |region: &Region| inner.prove(place.on(region), &values);
        let proof = match (region.constant(&low), region.constant(&high)) {
            (Some(low), Some(high)) if attempt(part(&region))?.is_none() => {
                cover::values(&region, &name, low..high + 1, &part)?.then(tactic!("exfalso; lia"))
            }
            _ => part(&region)?,
        };
        Ok(tactic!("intros {name} ?").then(proof))
    }

    pub fn all(conditions: &[Condition]) -> String {
        match conditions {
            [] => "True".into(),
            _ => Vec::from_iter(conditions.iter().map(Condition::statement)).join(" /\\ "),
        }
    }

    /// On a region, which may be the ray from a first n.
    pub fn prove_all(
        conditions: &[Condition],
        place: Place,
        values: &Values,
        first: Option<i64>,
    ) -> Result<Script> {
        let prove = |condition: &Condition| {
            let part = |region: &Region| condition.prove(place.on(region), values);
            match first {
                Some(first) => cover::head_and_tail(place.region, first, &part, &part),
                None => part(place.region),
            }
        };
        Ok(Script::conjunction(
            conditions.iter().map(prove).collect::<Result<_>>()?,
        ))
    }
}
