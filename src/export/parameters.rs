//! From general values of the parameters to all values, by `coq/lemmas/Limits.v`.

use malachite::Rational;

use super::Exporter;
use super::calculator::Monomial;
use super::conditions::Condition;
use super::region::Region;
use super::syntax::print::{self, spaced};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Term, Values};
use super::terms::Place;
use super::theory::{Assumption, Construction, Fact, Theory};
use crate::checker::fault::{Result, fail};

/// Along the line, each parameter moves this many times faster than the one before.
const SPREAD: u32 = 1009;

impl Theory {
    fn speeds(&self) -> Vec<(String, Rational)> {
        let speeds = std::iter::successors(Some(Rational::from(1)), |speed| {
            Some(speed * Rational::from(SPREAD))
        });
        self.names
            .all_parameters()
            .into_iter()
            .zip(speeds)
            .collect()
    }

    /// The point at the distance `tiny` on the line.
    fn line(&self) -> Values {
        let moved = |(name, speed): (String, Rational)| {
            let value = Term::Parameter(name.clone())
                + Term::rational(&speed) * Term::Parameter("tiny".into());
            (name, value)
        };
        Values {
            parameters: self.speeds().into_iter().map(moved).collect(),
            ..Values::default()
        }
    }

    fn on_line(&self) -> String {
        let line = self.line();
        spaced(
            self.names
                .all_parameters()
                .iter()
                .map(|name| line.parameters[name].argument()),
        )
    }

    /// That an assumption holds along the line, near its start.
    fn holds_nearby(&self, assumption: &Assumption) -> Result<Script> {
        let (Assumption::Fractional(term) | Assumption::Nonzero(term)) = assumption;
        let (region, moved, tiny) = (
            Region::default(),
            term.with(&self.line()),
            Term::Parameter("tiny".into()),
        );
        let place = Place::new(self, &region);
        let is_constant =
            || fail!("{term} may be constant on the line that leads to general parameters");
        if let Assumption::Fractional(form) = assumption {
            let slopes = region.form_of_value(form).unwrap_or_default().parameters;
            let speed: Rational = self
                .speeds()
                .iter()
                .filter_map(|(name, speed)| Some(slopes.get(name)? * speed))
                .sum();
            if speed == 0u32 {
                return is_constant();
            }
            return Ok(tactic!(
                "on_a_line {} (fun tiny : Qc => {moved})",
                Term::rational(&speed).argument()
            ));
        }
        let monomials = place.expanded(&moved)?;
        let degree = monomials
            .iter()
            .map(|monomial| monomial.degree(&tiny))
            .max()
            .unwrap_or(0);
        let coefficient = |power| {
            let own = monomials
                .iter()
                .filter(|monomial| monomial.degree(&tiny) == power);
            Monomial::total(own.map(|monomial| monomial.without(&tiny)))
        };
        let (lower, top): (Vec<Term>, _) =
            ((0..degree).map(coefficient).collect(), coefficient(degree));
        if top.has_parameters() {
            return is_constant();
        }
        let arguments = format!(
            "{} {}",
            print::list(lower.iter().map(Term::value)),
            top.argument()
        );
        let nested = lower
            .into_iter()
            .rfold(top, |rest, coefficient| coefficient + tiny.clone() * rest);
        let lemma = format!("near_polynomial {arguments} (fun tiny : Qc => {moved})");
        Ok(tactic!("refine ({lemma} _ _); [calculate | intros tiny]")
            .then(place.equal(&moved, &nested)?))
    }

    /// What `general` means, and that such points lie near every point.
    pub fn generality(&self) -> Result<String> {
        let (parameters, assumptions) = (
            self.names.all_parameters().join(" "),
            self.assumptions.borrow().clone(),
        );
        if parameters.is_empty() {
            return Ok(String::new());
        }
        let stated = |assumption: &Assumption| match assumption {
            Assumption::Fractional(form) => format!("fractional {}", form.argument()),
            Assumption::Nonzero(polynomial) => format!("{polynomial} <> 0"),
        };
        let each: String = assumptions
            .iter()
            .map(|assumption| stated(assumption) + " /\\ ")
            .collect();
        let mut text = format!("Definition general ({parameters} : Qc) : Prop := {each}True.\n\n");
        let mut nearby = tactic!("intros {parameters}; unfold general");
        for (number, assumption) in (1..).zip(&assumptions) {
            let statement = format!(
                "forall {parameters} : Qc, general {parameters} -> {}",
                stated(assumption)
            );
            let rest = (1..number).fold("General".to_string(), |rest, _| format!("(proj2 {rest})"));
            let proof = tactic!("intros {parameters} General; exact (proj1 {rest})");
            text += &(proof.lemma(&format!("general_{number}"), &statement) + "\n");
            nearby = nearby
                .then(tactic!("apply near_and"))
                .by(self.holds_nearby(assumption)?);
        }
        nearby.push(tactic!("now apply near_always"));
        let statement = format!(
            "forall {parameters} : Qc, Closeness.near (fun tiny => general {})",
            self.on_line()
        );
        text += &(nearby.lemma("general_nearby", &statement) + "\n");

        let origin = spaced(self.names.parameters.iter().map(|_| "0".to_string()));
        let somewhere =
            tactic!("destruct (near_somewhere _ (general_nearby {origin})) as [tiny General]")
                .then(tactic!(
                    "do {} eexists; exact General",
                    self.names.parameters.len()
                ));
        Ok(text
            + &somewhere.lemma(
                "general_somewhere",
                &format!("exists {parameters} : Qc, general {parameters}"),
            ))
    }

    /// Introduces some general values of the parameters.
    pub fn any_general(&self) -> Script {
        let parameters = self.names.all_parameters();
        if parameters.is_empty() {
            return Script::default();
        }
        let pattern = print::pattern(parameters.into_iter().chain(["General".into()]));
        tactic!("destruct general_somewhere as {pattern}")
    }

    /// Those conditions that some values of the parameters may fail.
    pub fn restrictions(&self, term: &Term) -> Result<Vec<Condition>> {
        let mut conditions = self.conditions(term)?;
        conditions.retain(Condition::has_parameters);
        Ok(conditions)
    }

    fn continuous(&self, term: &Term, conditions: &[Condition]) -> Result<Script> {
        let mut opened = vec![];
        for (name, construction) in &self.constructions {
            if self.names.sequence(name).has_parameters() {
                opened.push(name.clone());
                opened.extend(
                    matches!(construction, Construction::Recursion { .. })
                        .then(|| format!("{name}_next")),
                );
            }
        }
        let mut proof = match &opened[..] {
            [] => tactic!("continuous"),
            _ => tactic!("cbv beta delta [{}]; continuous", opened.join(" ")),
        };
        for condition in self.restrictions(term)? {
            let number = conditions
                .iter()
                .take_while(|other| **other != condition)
                .count()
                + 1;
            proof = proof.by(tactic!("eapply Defined{number}; eassumption"));
        }
        Ok(proof)
    }
}

impl Exporter {
    /// The lemma that a fact holds at all values of the parameters that pass these conditions.
    pub fn everywhere(
        &mut self,
        Fact { proof, identity }: &Fact,
    ) -> Result<(String, Vec<Condition>)> {
        let theory = &self.theory;
        let general = String::from_iter(proof.split(' ').next());
        let name = format!("{general}_everywhere");
        let mut conditions = theory.conditions_of(&identity.left, &identity.right)?;
        conditions.retain(Condition::has_parameters);
        if !self.specialised.insert(name.clone()) {
            return Ok((name, conditions));
        }

        let (parameters, variables) = (
            theory.names.all_parameters().join(" "),
            identity.variables.join(" "),
        );
        let pattern = (1..=conditions.len()).map(|number| format!("Defined{number}"));
        let pattern = print::pattern(pattern);
        let side =
            |side: &Term| format!("(fun tiny : Qc => {})", side.with(&theory.line()).value());
        let (left, right) = (side(&identity.left), side(&identity.right));
        let nearby = format!("(general_nearby {parameters})");
        let instance = format!("{general} {} General {variables} Range", theory.on_line());
        let script = tactic!("intros {parameters} {variables} Range {pattern}")
            .then(tactic!(
                "refine (equal_in_the_limit _ {left} {right} _ _ {nearby} _ _ _)"
            ))
            .by(tactic!("intros tiny General; exact ({instance})"))
            .by(theory.continuous(&identity.left, &conditions)?)
            .by(theory.continuous(&identity.right, &conditions)?);
        let statement = identity.throughout(&format!(
            "{} -> {}",
            Condition::all(&conditions),
            identity.equation()
        ));
        self.write(script.lemma(&name, &format!("forall {parameters} : Qc, {statement}")));
        Ok((name, conditions))
    }
}
