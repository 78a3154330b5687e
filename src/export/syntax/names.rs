//! The names that a file gives to the letters of a certificate.
//!
//! No word of Coq or of the library but x is a small letter with digits, or ends in `_` or `'`.
//! Every name from here is of one of those kinds, so none that a user chooses can be read as code.

use std::collections::{BTreeMap, BTreeSet};

use super::term::Term;
use crate::checker::arithmetic::scalar;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::rules::context::{Context, Fact};

#[derive(Debug, Default)]
pub struct Names {
    /// Each sequence, and the parameters that its terms depend on.
    pub sequences: BTreeMap<String, BTreeSet<String>>,
    /// Those of all the steps, and the bound ones too.
    pub variables: BTreeSet<String>,
    pub parameters: BTreeSet<String>,
}

fn harmless(name: &str) -> String {
    let is_letter_and_digits = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name != "x"
        && name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    if is_letter_and_digits {
        name.to_string()
    } else {
        format!("{name}_")
    }
}

/// Those of a sequence's clause and values, and of the sequences that it is defined from.
fn parameters_of(
    context: &Context,
    name: &str,
    visited: &mut BTreeSet<String>,
) -> BTreeSet<String> {
    let mut parameters = BTreeSet::new();
    if visited.insert(name.to_string())
        && let Ok(definition) = context.sequences.definition(name)
    {
        let values = definition
            .initial
            .values()
            .filter_map(|value| scalar::written(value).ok());
        parameters.extend(values.flat_map(|value| value.with_parameters(&|_| true).parameters()));
        parameters.extend(
            definition
                .clause
                .iter()
                .flat_map(|clause| clause.parameters()),
        );
        for source in definition.sources() {
            parameters.extend(parameters_of(context, &source, visited));
        }
    }
    parameters
}

impl Names {
    /// For the definitions, the facts and the claim of a checked proof.
    pub fn of(context: &Context) -> Names {
        let mut names = Names {
            parameters: context.parameters.clone(),
            ..Names::default()
        };
        let mut formulas: Vec<Expr> = context.claim.sides().into_iter().cloned().collect();
        for (name, definition) in context.sequences.definitions() {
            formulas.extend(definition.clause.as_deref().map(Equation::difference));
            names.sequences.insert(
                name.to_string(),
                parameters_of(context, name, &mut BTreeSet::new()),
            );
        }
        for fact in &context.facts {
            match fact {
                Fact::Equation(equation) => formulas.push(equation.difference()),
                Fact::Integer { value, .. } => formulas.push(Expr::clone(value)),
                Fact::OnRegion(fact) => {
                    formulas.push(fact.equation.difference());
                    names.variables.extend(fact.region.variables.clone());
                }
                Fact::Definitions => {}
            }
        }
        for formula in formulas {
            names.variables.extend(
                formula
                    .free_names()
                    .into_iter()
                    .chain(formula.bound_names()),
            );
            names.parameters.extend(formula.parameters());
        }
        names
            .parameters
            .extend(names.sequences.values().flatten().cloned());
        names
    }

    pub fn variable(&self, name: &str) -> String {
        if self.sequences.contains_key(name) {
            format!("{name}_")
        } else {
            harmless(name)
        }
    }

    pub fn parameter(&self, name: &str) -> String {
        let has_another_part = self.sequences.contains_key(name) || self.variables.contains(name);
        if has_another_part {
            format!("{name}'")
        } else {
            harmless(name)
        }
    }

    pub fn all_parameters(&self) -> Vec<String> {
        self.parameters
            .iter()
            .map(|name| self.parameter(name))
            .collect()
    }

    /// A sequence at its own parameters.
    pub fn sequence(&self, name: &str) -> Term {
        let parameters = self.sequences.get(name).into_iter().flatten();
        let arguments = parameters.map(|name| Term::Parameter(self.parameter(name)));
        Term::Sequence(name.to_string(), arguments.collect())
    }
}
