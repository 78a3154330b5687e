//! A recurrence with its initial values, as the solvers of other systems take it.

use super::{Syntax, conditions};
use crate::checker::language::statement::Scope;
use crate::write::recurrence::WithValues;

/// How many terms the call for ore_algebra asks for, beyond those that it is given.
const FURTHER_TERMS: usize = 10;

impl Syntax {
    /// A list for `RSolve`, a set for gfun and `rsolve`, or the clauses of a `--given`.
    pub fn recurrence(self, recurrence: &WithValues) -> String {
        let WithValues {
            equation, values, ..
        } = recurrence;
        let clauses = Vec::from_iter([equation].into_iter().chain(values).cloned());
        let (open, close) = match self {
            Syntax::Holocert | Syntax::Latex => return self.given(&clauses),
            Syntax::Maple | Syntax::Mathematica => ('{', '}'),
            Syntax::Sage | Syntax::Pari => ('[', ']'),
        };
        let relations = Vec::from_iter(clauses.iter().map(|clause| self.relation(clause)));
        let range = self.range(&conditions(equation), &equation.parameters());
        format!("{open}{}{close}{range}", relations.join(", "))
    }

    /// For Sage, a call that lists terms, given the generators n and Sn of an Ore algebra.
    pub fn ore_algebra(self, recurrence: &WithValues) -> Option<String> {
        if self != Syntax::Sage {
            return None;
        }
        let values = Vec::from_iter(recurrence.values.iter().map(|value| value.right.clone()));
        Some(format!(
            "({}).to_list([{}], {}, start={})",
            self.expr(&recurrence.operator),
            self.list(&values),
            values.len() + FURTHER_TERMS,
            Scope::start_of_terms(recurrence.equation.from),
        ))
    }

    /// A recurrence that holds modulo a prime, if there is one.
    pub fn modulo(self, recurrence: String, modulus: Option<u64>) -> String {
        match (self, modulus) {
            (_, None) => recurrence,
            (Syntax::Holocert, Some(prime)) => format!("{recurrence} mod {prime}"),
            (Syntax::Latex, Some(prime)) => format!("{recurrence} \\pmod{{{prime}}}"),
            (_, Some(prime)) => recurrence + &self.comment(&format!("modulo {prime}")),
        }
    }
}
