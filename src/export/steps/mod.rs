//! One lemma for each step of a certificate.

pub mod induction;
pub mod integrality;
mod regions;
mod sequences;
mod telescoping;

use super::Exporter;
use super::region::Bound;
use super::series::{coefficients, rewrite};
use super::syntax::script::Script;
use super::syntax::term::{Int, Term};
use super::terms::cover;
use super::theory::{Cited, Fact, Identity, Known, SeriesFact, Theory};
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Scope};
use crate::checker::rules::context;
use induction::Recurrence;
use regions::Induction;
use telescoping::Telescoping;

/// What a step adds, and the proof of it.
enum Shown {
    Terms(Identity, Script),
    Series(SeriesFact, Script),
    Integer(Term, i64, Script),
}

impl Exporter {
    pub fn step(&mut self, number: usize, step: &Step) -> Result<()> {
        let (citation, lemma) = (format!("step {number}"), format!("step_{number}"));
        let fact = self.context.facts[number - 1].clone();
        let shown = match (step, &fact) {
            (Step::Define { definitions, .. }, _) => return self.define(definitions),
            (_, context::Fact::Equation(equation)) if equation.is_series() => {
                let shown = self.theory.series_fact(&lemma, equation)?;
                let proof = self.between_series(step, &shown)?;
                Shown::Series(shown, proof)
            }
            (_, context::Fact::Integer { value, from }) => {
                let value = self.theory.translator().value(value)?;
                let proof = self.integer(step, &value, *from)?;
                Shown::Integer(value, *from, proof)
            }
            (Step::Telescoping { .. }, _) => self.telescoping(step, &fact)?,
            _ => {
                let identity = self.stated(step, &fact)?;
                let proof = self.between_terms(step, &identity)?;
                Shown::Terms(identity, proof)
            }
        };
        match shown {
            Shown::Terms(identity, proof) => self.record(&citation, &lemma, identity, proof),
            Shown::Series(fact, proof) => {
                self.write(proof.lemma(&lemma, &fact.statement()));
                self.theory.facts.insert(citation, Known::Series(fact));
            }
            Shown::Integer(value, first, proof) => {
                let (text, proof) =
                    self.theory
                        .lemma(&lemma, &integrality::statement(&value, first), proof);
                self.write(text);
                self.theory.facts.insert(
                    citation,
                    Known::Integer {
                        proof,
                        value,
                        first,
                    },
                );
            }
        }
        Ok(())
    }

    fn stated(&self, step: &Step, fact: &context::Fact) -> Result<Identity> {
        match (step, fact) {
            (_, context::Fact::Equation(equation)) => self.theory.identity(equation),
            (Step::Cases { shows, .. } | Step::RegionInduction { shows, .. }, _)
                if let Claim::OnRegion(equation, inequalities) =
                    self.context.statement(shows)? =>
            {
                self.theory.identity_on(&equation, &inequalities)
            }
            _ => uncovered(),
        }
    }

    fn subject(&self, citation: &str) -> Result<Term> {
        Ok(self
            .theory
            .names
            .sequence(&self.context.cite(citation)?.subject))
    }

    /// Those of the cited facts that are of one kind.
    fn cited<F: Clone>(
        &self,
        citations: &[String],
        kind: for<'a> fn(&'a Theory, &str) -> Result<&'a F>,
    ) -> Result<Vec<Cited<F>>> {
        let mut cited = vec![];
        for citation in citations {
            if let Ok(fact) = kind(&self.theory, citation) {
                cited.push(Cited {
                    subject: self.subject(citation)?,
                    fact: fact.clone(),
                });
            }
        }
        Ok(cited)
    }

    fn about_terms(&self, citations: &[String]) -> Result<Vec<Cited<Fact>>> {
        self.cited(citations, Theory::fact)
    }

    fn about_series(&self, citations: &[String]) -> Result<Vec<Cited<SeriesFact>>> {
        self.cited(citations, Theory::between_series)
    }

    /// A formula in which any letter that is none of these variables is a parameter.
    fn formula(&self, text: &str, variables: &[String]) -> Result<Term> {
        let is_parameter = |name: &str| !variables.contains(&self.theory.names.variable(name));
        self.theory
            .translator()
            .value(&parse::expression(text)?.with_parameters(&is_parameter))
    }

    fn formulas(&self, texts: &[String], variables: &[String]) -> Result<Vec<Term>> {
        texts
            .iter()
            .map(|text| self.formula(text, variables))
            .collect()
    }

    fn between_terms(&mut self, step: &Step, identity: &Identity) -> Result<Script> {
        let theory = &self.theory;
        match step {
            Step::Closure { using, period, .. } => induction::in_n(
                theory,
                identity,
                &Recurrence::trivial(),
                &self.about_terms(using)?,
                (*period).into(),
            ),
            Step::Induction {
                recurrence,
                using,
                period,
                ..
            } => {
                let recurrence =
                    Recurrence::along("n", self.formulas(recurrence, &identity.variables)?);
                induction::in_n(
                    theory,
                    identity,
                    &recurrence,
                    &self.about_terms(using)?,
                    (*period).into(),
                )
            }
            Step::Coefficients { of, .. } => {
                let cited = Cited {
                    subject: self.subject(of)?,
                    fact: theory.between_series(of)?.clone(),
                };
                coefficients::from_series(theory, identity, cited)
            }
            Step::SameRecurrence {
                sequence,
                other,
                of,
            } => theory.same_recurrence(identity, sequence, other, theory.fact(of)?),
            Step::Residues { sum, period } => theory.residues(identity, sum, *period),
            Step::Cases { cases, .. } => self.on_region(identity, None, cases),
            Step::RegionInduction {
                variable,
                recurrence,
                moves,
                on,
                using,
                solving,
                edges,
                cases,
                ..
            } => {
                require!(edges.is_empty(), "it has edges");
                let coefficients = self.formulas(recurrence, &identity.variables)?;
                let renamed = |by: &Vec<(String, i64)>| {
                    by.iter()
                        .map(|(name, step)| (theory.names.variable(name), *step))
                        .collect()
                };
                let recurrence = match &moves[..] {
                    [] => Recurrence::along(&theory.names.variable(variable), coefficients),
                    _ => Recurrence(
                        coefficients
                            .into_iter()
                            .zip(moves.iter().map(renamed))
                            .collect(),
                    ),
                };
                let induction = Induction {
                    recurrence,
                    on,
                    cited: self.about_terms(using)?,
                    solving,
                };
                self.on_region(identity, Some(induction), cases)
            }
            _ => uncovered(),
        }
    }

    fn between_series(&self, step: &Step, shown: &SeriesFact) -> Result<Script> {
        let (theory, SeriesFact { left, right, .. }) = (&self.theory, shown);
        match step {
            // In place of the order bound, the polynomial is reduced by the cited one.
            Step::Closure { using, .. } | Step::OrderBound { using, .. } => {
                rewrite::equal(theory, &self.about_series(using)?, left, right)
            }
            Step::Resultant { of, .. } => rewrite::equal(
                theory,
                &self.about_series(std::slice::from_ref(of))?,
                left,
                right,
            ),
            Step::Series { using, .. } => {
                coefficients::by_coefficients(theory, left, right, &self.about_terms(using)?)
            }
            Step::Uniqueness { ode, using, .. } => {
                let coefficient =
                    |text: &String| theory.translator().series(&parse::expression(text)?);
                let ode: Vec<Term> = ode.iter().map(coefficient).collect::<Result<_>>()?;
                coefficients::uniqueness(theory, shown, &ode, &self.about_series(using)?)
            }
            Step::Convolution { sum } => theory.convolution(sum, shown),
            _ => uncovered(),
        }
    }

    fn integer(&self, step: &Step, value: &Term, first: i64) -> Result<Script> {
        match (step, value) {
            (Step::Integrality { of, using }, Term::At(root, _)) if first == 0 => self
                .theory
                .simple_root(root, self.theory.between_series(of)?, using),
            (Step::IntegerFormula { of, using, .. }, _) => {
                self.theory
                    .integer_formula(first, self.theory.fact(of)?, using)
            }
            _ => uncovered(),
        }
    }

    fn telescoping(&self, step: &Step, fact: &context::Fact) -> Result<Shown> {
        let Step::Telescoping {
            combination,
            antidifference,
            ranges,
            using,
            on,
            solving,
        } = step
        else {
            return uncovered();
        };
        let theory = &self.theory;
        let (variables, range) = match fact {
            context::Fact::OnRegion(_) => theory.range(&parse::inequalities(on)?)?,
            _ => (vec!["n".to_string()], vec![]),
        };
        let end = |text: &String| -> Result<Int> {
            theory.translator().integer(&parse::expression(text)?)
        };
        let telescoping = Telescoping {
            theory,
            combination: self.formula(combination, &variables)?,
            antidifference: parse::expression(antidifference)?,
            ranges: ranges
                .iter()
                .map(|(low, high)| Ok((end(low)?, end(high)?)))
                .collect::<Result<_>>()?,
            cited: self.about_terms(using)?,
            solving,
        };
        let (identity, proof) = match fact {
            context::Fact::Equation(equation) => {
                let from = |first| telescoping.on(variables.clone(), vec![Bound::n_from(first)]);
                cover::eventually(Scope::start_of_terms(equation.from), from)?.1
            }
            _ => telescoping.on(variables, range)?,
        };
        Ok(Shown::Terms(identity, proof))
    }
}

fn uncovered<T>() -> Result<T> {
    fail!("the library has no theorem for this rule")
}
