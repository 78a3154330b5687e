//! Definitions like `where q = sqrt(1 - 4*x)`, which are written out wherever they are used.

use std::collections::BTreeMap;

use super::{Mistake, mistake};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::input::formula::grammar::{Clause, SERIES, is_symbol};
use crate::input::formula::{Error, functions, tree};

struct Abbreviation {
    /// `None` for a bare name.
    parameters: Option<Vec<String>>,
    body: Expr,
}

pub struct Abbreviations(BTreeMap<String, Abbreviation>);

/// Takes the abbreviations out of the clauses. Outside an entry, what can stand as a strict
/// definition stays one.
pub fn take(clauses: &mut Vec<Clause>, in_entry: bool) -> Abbreviations {
    let mut counts = BTreeMap::new();
    for name in clauses
        .iter()
        .filter_map(|clause| tree::head(&clause.members[0]))
    {
        *counts.entry(name.to_string()).or_insert(0) += 1;
    }
    let mut found = BTreeMap::new();
    clauses.retain(|clause| {
        let Some((name, abbreviation)) =
            abbreviation(clause).filter(|(name, _)| counts[*name] == 1)
        else {
            return true;
        };
        let can_stay = match &abbreviation.parameters {
            Some(parameters) => parameters.len() == 1 && is_symbol(name),
            None => !clause.subordinate && abbreviation.body.mentions("x"),
        };
        !in_entry && can_stay || found.insert(name.to_string(), abbreviation).is_some()
    });
    Abbreviations(found)
}

fn abbreviation<'a>(clause: &'a Clause) -> Option<(&'a str, Abbreviation)> {
    let [left, body] = clause.members.as_slice() else {
        return None;
    };
    let name = tree::head(left)
        .filter(|name| !["a", "n", "x", SERIES].contains(name) && !functions::is_function(name))?;
    let parameter = |argument: &Expr| {
        if let Expr::Name(name) = argument {
            Some(name.clone())
        } else {
            None
        }
    };
    let parameters = match left {
        Expr::Call(_, arguments) if arguments.len() > left.free_names().len() => return None,
        Expr::Call(_, arguments) => Some(arguments.iter().map(parameter).collect::<Option<_>>()?),
        _ => None,
    };
    let has_range = clause.bound.is_some() || clause.case.is_some();
    (!has_range && !tree::uses(body, name)).then(|| {
        (
            name,
            Abbreviation {
                parameters,
                body: body.clone(),
            },
        )
    })
}

impl Abbreviations {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn bodies(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.0
            .values_mut()
            .map(|abbreviation| &mut abbreviation.body)
    }

    pub fn spell_out(&self, expr: &mut Expr) -> Result<(), Mistake> {
        if self.0.is_empty() {
            Ok(())
        } else {
            self.spell_out_within(expr, &mut vec![], &mut vec![])
        }
    }

    /// For a pass that puts something for the clause's letters, which an abbreviation may hide.
    pub fn spell_out_clause(&self, clause: &mut Clause) -> Result<(), Error> {
        let mut members = clause.members.clone();
        let spelled = members.iter_mut().try_for_each(|side| self.spell_out(side));
        spelled.map_err(|mistake| mistake.in_clause(clause))?;
        clause.members = members;
        Ok(())
    }

    /// `bound` holds the variables in scope, and `open` the abbreviations being written out.
    fn spell_out_within(
        &self,
        expr: &mut Expr,
        bound: &mut Vec<String>,
        open: &mut Vec<String>,
    ) -> Result<(), Mistake> {
        let outer = bound.len();
        if let Expr::Sum(range) | Expr::Product(range) = expr {
            bound.push(range.variable.clone());
        }
        limits::nested(|| {
            Ok(tree::children_mut(expr)
                .into_iter()
                .try_for_each(|child| self.spell_out_within(child, bound, open)))
        })??;
        bound.truncate(outer);
        let Some((name, abbreviation)) =
            tree::head(expr).and_then(|name| self.0.get_key_value(name))
        else {
            return Ok(());
        };
        if matches!(expr, Expr::Name(_)) && bound.contains(name) {
            return Ok(());
        }
        if open.contains(name) || open.len() >= limits::NESTING {
            return mistake(
                name,
                format!("`{name}` is defined in terms of itself, or through too many others"),
            );
        }
        let mut body = tree::instance(&abbreviation.body, &[])?;
        open.push(name.clone());
        let mut parameters = abbreviation.parameters.clone().unwrap_or_default();
        limits::nested(|| Ok(self.spell_out_within(&mut body, &mut parameters, open)))??;
        open.pop();
        let is_series = parameters == ["x"] || parameters.is_empty() && body.mentions("x");
        *expr = match (&*expr, &body) {
            (Expr::Name(_), _) if is_series || parameters.is_empty() => body,
            // `where F = A000045`.
            (Expr::Call(_, arguments), Expr::Name(other))
                if abbreviation.parameters.is_none() && !is_series =>
            {
                Expr::Call(other.clone(), arguments.clone())
            }
            (Expr::Call(_, arguments), _)
                if is_series && arguments.len() == 1 && arguments[0].mentions("x") =>
            {
                tree::instance(&body, &[("x", &arguments[0])])?
            }
            (Expr::Call(_, arguments), _) if !is_series && arguments.len() == parameters.len() => {
                tree::instance(
                    &body,
                    &parameters
                        .iter()
                        .map(String::as_str)
                        .zip(arguments)
                        .collect::<Vec<_>>(),
                )?
            }
            _ => {
                return mistake(
                    name,
                    format!("`{name}` is not used with the arguments that it is defined with"),
                );
            }
        };
        Ok(())
    }
}
