//! The theorem of a refuted claim: the point, the values of the sides there, and the negation.

use super::conditions::Condition;
use super::region::Bound;
use super::statement::{Part, Statement};
use super::syntax::print::spaced;
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term, Values};
use super::terms::Place;
use super::theory::{Identity, Theory};
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::meaning::truth::Counterexample;
use crate::checker::meaning::value::constant;

/// Coq computes with lists of bits, so it is far slower than the checker.
const FARTHEST: i64 = 1000;

/// A proposition about the letters, at their values.
fn at(point: &Values, parts: Vec<Part>) -> Part {
    let integers = point
        .integers
        .iter()
        .map(|(name, value)| format!("let {name} := {} in ", value.marked()));
    let parameters = point
        .parameters
        .iter()
        .map(|(name, value)| format!("let {name} : Qc := {value} in "));
    let (propositions, proofs): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let text =
        String::from_iter(integers.chain(parameters)) + "\n    " + &propositions.join(" /\\\n    ");
    (text, tactic!("cbv zeta").then(Script::conjunction(proofs)))
}

impl Theory {
    fn number(&self, text: &str) -> Result<Term> {
        let value = self.translator().value(&parse::expression(text)?)?;
        Ok(Term::rational(&self.value(&value)?))
    }

    pub fn refute(
        &self,
        statement: &mut Statement,
        claim: &Claim,
        failure: &Counterexample,
    ) -> Result<()> {
        require!(
            failure.n.abs() <= FARTHEST,
            "its index is over {FARTHEST}, which Coq would take too long to reach"
        );
        match claim {
            Claim::Equation(equation) if equation.is_series() => {
                self.refute_series(statement, equation, failure)
            }
            Claim::Equation(equation) => {
                self.refute_terms(statement, &self.identity(equation)?, failure)
            }
            Claim::OnRegion(equation, range) => {
                self.refute_terms(statement, &self.identity_on(equation, range)?, failure)
            }
            Claim::Integer(value, from) => {
                let identity = Identity::from_n(
                    Scope::start_of_terms(*from),
                    self.translator().value(value)?,
                    Term::number(0),
                );
                self.refute_integer(statement, &identity, failure)
            }
            Claim::System(..) => fail!("the claim is a congruence or a list"),
        }
    }

    fn refute_series(
        &self,
        statement: &mut Statement,
        equation: &Equation,
        failure: &Counterexample,
    ) -> Result<()> {
        let (sides, n) = (self.series_fact("", equation)?, failure.n);
        let left = self.has_coefficient(&sides.left, n, &self.number(&failure.left)?)?;
        let right = self.has_coefficient(&sides.right, n, &self.number(&failure.right)?)?;
        let proposition = format!(
            "{} /\\\n    {} /\\\n    ~ {}",
            left.0,
            right.0,
            sides.statement()
        );
        let proof = tactic!(
            "refine (different_coefficients {} {} {n} _ _ _ _ _ _)",
            sides.left.series(),
            sides.right.series()
        )
        .by_each([Script::lia(), tactic!("calculate"), left.1, right.1]);
        statement.claim.push((proposition, proof));
        statement.require(self.series_conditions(&sides.difference())?);
        Ok(())
    }

    /// The point, which also gets the proposition that the sides are defined there.
    fn point(
        &self,
        statement: &mut Statement,
        identity: &Identity,
        failure: &Counterexample,
    ) -> Result<Values> {
        let mut point = Values::default();
        if identity.variables.iter().any(|name| name == "n") {
            point.integers.insert("n".into(), Int::number(failure.n));
        }
        for (name, value) in &failure.at {
            let value = Term::rational(&constant(&parse::expression(value)?)?);
            match value {
                Term::Int(value) if identity.variables.contains(&self.names.variable(name)) => {
                    point.integers.insert(self.names.variable(name), value);
                }
                _ => drop(point.parameters.insert(self.names.parameter(name), value)),
            }
        }
        let conditions = self.conditions_of(&identity.left, &identity.right)?;
        if !conditions.is_empty() {
            let proof = Condition::prove_all(
                &conditions,
                Place::new(self, &Default::default()),
                &point,
                None,
            )?;
            statement.require([at(&point, vec![(Condition::all(&conditions), proof)])]);
        }
        Ok(point)
    }

    fn arguments(identity: &Identity, point: &Values) -> String {
        spaced(
            identity
                .variables
                .iter()
                .map(|name| Int::variable(name).with(point).marked()),
        )
    }

    fn refute_terms(
        &self,
        statement: &mut Statement,
        identity: &Identity,
        failure: &Counterexample,
    ) -> Result<()> {
        let point = self.point(statement, identity, failure)?;
        let side = |side: &Term, text: &str| {
            Result::Ok((
                format!("{} = {}", side.value(), self.number(text)?),
                tactic!("calculate"),
            ))
        };
        let values = vec![
            (Bound::all(&identity.range), Script::lia()),
            side(&identity.left, &failure.left)?,
            side(&identity.right, &failure.right)?,
        ];

        let parameters = self.parameters_in(&identity.difference());
        let arguments = spaced(
            parameters
                .iter()
                .map(|name| Term::Parameter(name.clone()).with(&point).argument()),
        );
        let mut claim = identity.statement();
        if !parameters.is_empty() {
            claim = format!("forall {} : Qc, {claim}", parameters.join(" "));
        }
        let proof = tactic!(
            "intros Claim; refine (_ (Claim {arguments} {} ltac:(lia)))",
            Theory::arguments(identity, &point)
        )
        .then(tactic!("apply unequal_by_test; evaluate"));
        statement
            .claim
            .extend([(format!("~ ({claim})"), proof), at(&point, values)]);
        Ok(())
    }

    /// The value is the left side of the identity.
    fn refute_integer(
        &self,
        statement: &mut Statement,
        identity: &Identity,
        failure: &Counterexample,
    ) -> Result<()> {
        require!(!identity.left.has_parameters(), "the claim has parameters");
        let (point, value) = (
            self.point(statement, identity, failure)?,
            self.number(&failure.left)?,
        );
        let claim = identity.throughout(&format!(
            "exists integer : Z, {} = integer",
            identity.left.value()
        ));
        let proof = tactic!(
            "intros Claim; apply (not_integer _ {})",
            self.fractional(&value)
        )
        .then(tactic!(
            "refine (integer_as _ _ _ (Claim {} ltac:(lia))); calculate",
            Theory::arguments(identity, &point)
        ));
        let values = vec![
            (Bound::all(&identity.range), Script::lia()),
            (
                format!("{} = {value}", identity.left.value()),
                tactic!("calculate"),
            ),
        ];
        statement
            .claim
            .extend([(format!("~ ({claim})"), proof), at(&point, values)]);
        Ok(())
    }
}
