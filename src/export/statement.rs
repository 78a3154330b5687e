//! The theorem: what the given says, what the claim says, and that both are defined.

use std::collections::BTreeSet;

use super::Exporter;
use super::conditions::Condition;
use super::definitions::zero_before_start;
use super::region::{Bound, Region};
use super::steps::integrality;
use super::syntax::print::{comment, spaced};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Term, Values};
use super::terms::Place;
use super::theory::{Construction, Fact, Identity, Known, SeriesFact, Theory};
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::certificate::Certificate;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::meaning::value::constant;
use crate::checker::rules::context;

/// A proposition and its proof.
pub type Part = (String, Script);

/// What a part of the given says of a sequence.
#[derive(PartialEq)]
pub enum Role {
    Clause(String),
    Value(String, i64),
    /// That it is 0 before it starts.
    Before(String),
}

/// The propositions of the theorem.
#[derive(Default)]
pub struct Statement {
    /// About the sequences of which the theorem says that they exist.
    pub given: Vec<(Role, Part)>,
    /// About those that have a definition.
    pub values: Vec<Part>,
    pub unique: Vec<Part>,
    pub claim: Vec<Part>,
    pub defined: Vec<Part>,
}

fn conjunction<'a>(parts: impl IntoIterator<Item = &'a Part>) -> String {
    let parts = parts
        .into_iter()
        .map(|(proposition, _)| format!("\n  ({proposition})"));
    Vec::from_iter(parts).join(" /\\")
}

impl Theory {
    fn binders_of_sequences(&self, names: &[String]) -> String {
        let binder = |name: &String| {
            let parameters = self.names.sequence(name).children().len();
            format!("({name} : {}Z -> Qc)", "Qc -> ".repeat(parameters))
        };
        spaced(names.iter().map(binder))
    }
}

impl Statement {
    /// The definition of `given`, and the lemma that the constructed sequences satisfy it.
    pub fn given(&self, theory: &Theory, constructed: &[String]) -> (String, String) {
        let parts = || self.given.iter().map(|(_, part)| part);
        let binders = theory.binders_of_sequences(constructed);
        let proof = Script::conjunction(parts().map(|(_, proof)| proof.clone()).collect());
        let lemma = tactic!("unfold given")
            .then(proof)
            .lemma("given_holds", &format!("given {}", constructed.join(" ")));
        (
            format!(
                "Definition given {binders} : Prop :={}.\n",
                conjunction(parts())
            ),
            lemma,
        )
    }

    /// The whole proposition, and its proof.
    pub fn conclusion(self, theory: &Theory, constructed: &[String]) -> Part {
        let (mut start, mut proof, mut solves) =
            (String::new(), tactic!("unfold statement"), vec![]);
        if !constructed.is_empty() {
            start = format!("\n  exists {},", theory.binders_of_sequences(constructed));
            proof.push(tactic!("exists {}", constructed.join(", ")));
            solves.push((
                format!("given {}", constructed.join(" ")),
                tactic!("exact given_holds"),
            ));
        }
        let sections = [
            ("The given has this solution.", solves),
            ("It has no other.", self.unique),
            ("The given values.", self.values),
            ("The claim.", self.claim),
            (
                "All is defined: no divisor is zero, and no index is too low.",
                self.defined,
            ),
        ];
        let (mut texts, mut proofs) = (vec![], vec![]);
        for (heading, parts) in sections.into_iter().filter(|(_, parts)| !parts.is_empty()) {
            texts.push(format!("\n  {}{}", comment(heading), conjunction(&parts)));
            proofs.extend(parts.into_iter().map(|(_, proof)| proof));
        }
        (
            start + &texts.join(" /\\"),
            proof.then(Script::conjunction(proofs)),
        )
    }

    pub fn require(&mut self, conditions: impl IntoIterator<Item = Part>) {
        for condition in conditions {
            if self.defined.iter().all(|(known, _)| *known != condition.0) {
                self.defined.push(condition);
            }
        }
    }
}

impl Theory {
    pub fn parameters_in(&self, term: &Term) -> Vec<String> {
        let mut parameters = self.names.all_parameters();
        parameters
            .retain(|name| term.any(&|node| matches!(node, Term::Parameter(own) if own == name)));
        parameters
    }

    /// That the sides are defined on the range, for some values of the parameters at least.
    fn definedness(&self, identity: &Identity) -> Result<Vec<Part>> {
        let conditions = self.conditions_of(&identity.left, &identity.right)?;
        let (restrictions, plain): (Vec<_>, Vec<_>) =
            conditions.into_iter().partition(Condition::has_parameters);
        let part = |conditions: &[Condition]| {
            let proof = Condition::prove_all(
                conditions,
                Place::new(self, &identity.region()),
                &Values::default(),
                identity.first(),
            )?;
            Result::Ok((
                identity.throughout(&Condition::all(conditions)),
                identity.intros().then(proof),
            ))
        };
        let mut parts = vec![];
        if !plain.is_empty() {
            parts.push(part(&plain)?);
        }
        if !restrictions.is_empty() {
            let ((statement, proof), parameters) = (
                part(&restrictions)?,
                self.parameters_in(&identity.difference()),
            );
            let witnesses = self
                .any_general()
                .then(tactic!("exists {}", parameters.join(", ")));
            parts.push((
                format!("exists {} : Qc, {statement}", parameters.join(" ")),
                witnesses.then(proof),
            ));
        }
        Ok(parts)
    }

    /// A clause like `a(0) = 1`.
    fn given_value(&self, clause: &Equation) -> Result<Part> {
        let Identity { left, right, .. } = self.identity(clause)?;
        let difference = left.clone() - right.clone();
        require!(
            self.restrictions(&difference)?.is_empty(),
            "a given value divides by a parameter"
        );
        let (equation, proof) = (
            format!("{left} = {right}"),
            Place::new(self, &Region::default()).equal(&left, &right)?,
        );
        Ok(match self.parameters_in(&difference).join(" ") {
            parameters if parameters.is_empty() => (equation, proof),
            parameters => (
                format!("forall {parameters} : Qc, {equation}"),
                tactic!("intros {parameters}").then(proof),
            ),
        })
    }
}

impl Exporter {
    /// The sequences of the given that a plain formula defines from others of that kind.
    pub fn readable(&self, certificate: &Certificate) -> Result<BTreeSet<String>> {
        let mut readable = BTreeSet::new();
        for declaration in certificate.definitions.iter().flatten() {
            let sources = self
                .theory
                .sequences
                .definition(&declaration.name)?
                .sources();
            let is_plain = self.theory.plain_formula(&declaration.name)?.is_some();
            if is_plain
                && sources
                    .iter()
                    .all(|name| *name == declaration.name || readable.contains(name))
            {
                readable.insert(declaration.name.clone());
            }
        }
        Ok(readable)
    }

    /// A fact, for all values of its parameters at which it is defined.
    fn universal(&mut self, fact: &Fact) -> Result<Part> {
        let (identity, parameters) = (
            &fact.identity,
            self.theory.parameters_in(&fact.identity.difference()),
        );
        if parameters.is_empty() {
            return Ok((
                identity.statement(),
                self.theory
                    .any_general()
                    .then(tactic!("exact ({})", fact.proof)),
            ));
        }
        let (lemma, conditions) = self.everywhere(fact)?;
        let value = |name: String| {
            if parameters.contains(&name) {
                name
            } else {
                "0".into()
            }
        };
        let values = spaced(self.theory.names.all_parameters().into_iter().map(value));
        let (parameters, variables) = (parameters.join(" "), identity.variables.join(" "));
        let (premise, evident) = match &conditions[..] {
            [] => (String::new(), "I"),
            _ => (format!("{} ->\n    ", Condition::all(&conditions)), ""),
        };
        let statement = identity.throughout(&format!("\n    {premise}{}", identity.equation()));
        let proof = tactic!(
            "intros {parameters} {variables} Range; \
             exact ({lemma} {values} {variables} Range {evident})"
        );
        Ok((format!("forall {parameters} : Qc, {statement}"), proof))
    }

    pub fn state_given(
        &mut self,
        statement: &mut Statement,
        certificate: &Certificate,
    ) -> Result<()> {
        for declaration in certificate.definitions.iter().flatten() {
            let name = &declaration.name;
            match self.theory.facts.get(name).cloned() {
                Some(Known::Terms(fact)) if self.in_statement.contains(name) => {
                    let formula = Identity {
                        left: Term::number(0),
                        ..fact.identity
                    };
                    statement.require(self.theory.definedness(&formula)?);
                }
                Some(Known::Terms(fact)) => {
                    statement
                        .given
                        .push((Role::Clause(name.clone()), self.universal(&fact)?));
                    statement.require(self.theory.definedness(&fact.identity)?);
                }
                Some(Known::Series(fact)) => {
                    statement.require(self.theory.series_conditions(&fact.difference())?);
                    let part = (fact.statement(), tactic!("exact {}", fact.proof));
                    statement.given.push((Role::Clause(name.clone()), part));
                }
                _ => {}
            }
            let is_listed = matches!(
                self.theory.constructions.get(name),
                Some(Construction::Recursion { .. })
            );
            if self.theory.has_series && declaration.start > 0 && is_listed {
                let proof = zero_before_start(name);
                let proposition = format!(
                    "forall n : Z, (n < {})%Z -> {name} n = 0",
                    declaration.start
                );
                statement
                    .given
                    .push((Role::Before(name.clone()), (proposition, proof)));
            }
        }
        for clause in parse::given(&certificate.given)? {
            let Some((name, index)) = clause.as_value() else {
                continue;
            };
            let part = self.theory.given_value(&clause)?;
            if self.in_statement.contains(name) {
                statement.values.push(part);
            } else {
                let role = Role::Value(name.into(), number::index(&constant(index)?)?);
                statement.given.push((role, part));
            }
        }
        Ok(())
    }

    /// What the step that shows the claim, on this scope, has added.
    fn showing(&self, scope: Scope) -> Result<Known> {
        for (number, fact) in (1..).zip(&self.context.facts) {
            let alone = context::Context {
                facts: vec![fact.clone()],
                ..self.context.clone()
            };
            if alone.shows_claim(scope)
                && let Some(known) = self.theory.facts.get(&format!("step {number}"))
            {
                return Ok(known.clone());
            }
        }
        fail!("no step shows it")
    }

    /// The claim on a scope, which is its own unless it is refuted.
    pub fn state_claim(&mut self, statement: &mut Statement, scope: Scope) -> Result<()> {
        let (claim, theory) = (self.context.claim.clone(), &self.theory);
        match (self.showing(scope)?, &*claim, scope) {
            (Known::Series(SeriesFact { proof, .. }), Claim::Equation(equation), _) => {
                let fact = theory.series_fact(&proof, equation)?;
                statement.require(theory.series_conditions(&fact.difference())?);
                statement
                    .claim
                    .push((fact.statement(), tactic!("exact {proof}")));
            }
            (Known::Integer { proof, value, .. }, _, Scope::From(first)) => {
                require!(!value.has_parameters(), "it has parameters");
                let proof = theory
                    .any_general()
                    .then(tactic!("intros n ?; apply ({proof}); lia"));
                statement
                    .claim
                    .push((integrality::statement(&value, first), proof));
                statement.require(theory.definedness(&Identity::from_n(
                    first,
                    value,
                    Term::number(0),
                ))?);
            }
            (Known::Terms(shown), claim, _) => {
                let identity = match (claim, scope) {
                    (Claim::OnRegion(equation, inequalities), _) => {
                        theory.identity_on(equation, inequalities)?
                    }
                    (Claim::Equation(equation), Scope::From(first)) => Identity {
                        range: vec![Bound::n_from(first)],
                        ..theory.identity(equation)?
                    },
                    _ => fail!("its form is not covered"),
                };
                let Some(instance) = shown.at(&identity.region(), &Values::default())? else {
                    fail!("it is shown on a smaller range")
                };
                statement.require(theory.definedness(&identity)?);
                let proof = identity.intros().then(instance.proof);
                let fact = self.prove("the_claim", identity, proof);
                statement.claim.push(self.universal(&fact)?);
            }
            _ => fail!("its form is not covered"),
        }
        Ok(())
    }
}
