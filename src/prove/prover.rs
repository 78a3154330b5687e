//! A proof under construction.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::time::Instant;

use malachite::integer_polynomial::IntegerPolynomial;

use crate::checker::certificate::Step;
use crate::checker::domain::Domain;
use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Cause, Result, fail};
use crate::checker::parse;
use crate::checker::rules::Context;
use crate::write::polynomial::factored_polynomial;

/// The facts that let the checker rewrite an expression.
pub type Citations = Vec<String>;

/// What a sequence's facts are wanted for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Terms,
    Series,
    /// The series is multiplied by itself, divided by or substituted, so a polynomial equation
    /// serves best.
    Algebraic,
}

#[derive(Clone)]
pub struct Prover {
    pub context: Context,
    pub steps: Vec<Step>,
    pub deadline: Option<Instant>,
    /// The facts found so far. `None` marks a search that is still going on.
    known: BTreeMap<(String, Use), Option<Citations>>,
}

impl Prover {
    pub fn new(context: Context, deadline: Option<Instant>) -> Prover {
        Prover {
            context,
            steps: vec![],
            deadline,
            known: BTreeMap::new(),
        }
    }

    /// Checks a step and adds it. Returns its citation.
    pub fn add(&mut self, step: Step) -> Result<String> {
        self.context.apply(&step)?;
        self.steps.push(step);
        Ok(format!("step {}", self.steps.len()))
    }

    /// Adds a step whose computation has just been done, to spare repeating it before the final
    /// check.
    pub fn record(&mut self, step: Step, fact: Equation) -> String {
        self.context.facts.push(Some(Claim::Equation(fact)));
        self.steps.push(step);
        format!("step {}", self.steps.len())
    }

    /// Tries one way to go on, and undoes it if it leads nowhere. Only the end of the time allowed
    /// is an error.
    pub fn attempt<T>(&mut self, way: impl FnOnce(&mut Prover) -> Result<T>) -> Result<Option<T>> {
        let before = self.clone();
        match way(self) {
            Ok(value) => Ok(Some(value)),
            Err(fault) if fault.cause == Cause::Limit && self.is_late() => Err(fault),
            Err(_) => {
                *self = before;
                Ok(None)
            }
        }
    }

    pub fn is_late(&self) -> bool {
        has_passed(self.deadline)
    }

    /// The checker accepts no proof unless every definition is complete.
    pub fn require_complete(&self) -> Result<()> {
        self.context
            .sequences
            .0
            .values()
            .find_map(|sequence| sequence.doubt.clone())
            .map_or(Ok(()), Err)
    }

    /// The facts about a sequence for one use, found by `search` unless they are known.
    pub fn remembered(
        &mut self,
        name: &str,
        used: Use,
        search: impl FnOnce(&mut Prover) -> Result<Citations>,
    ) -> Result<Citations> {
        let key = (name.to_string(), used);
        match self.known.get(&key) {
            Some(Some(citations)) => return Ok(citations.clone()),
            Some(None) => {
                fail!("the definition of {name} refers to itself in a way that no rule covers")
            }
            None => self.known.insert(key.clone(), None),
        };
        let found = search(self);
        self.known.remove(&key);
        self.known.extend(
            found
                .iter()
                .map(|citations| (key.clone(), Some(citations.clone()))),
        );
        found
    }

    pub fn remember(&mut self, name: &str, used: Use, citations: Citations) {
        self.known.insert((name.to_string(), used), Some(citations));
    }

    pub fn recall(&self, name: &str, used: Use) -> Option<&Citations> {
        self.known.get(&(name.to_string(), used))?.as_ref()
    }

    pub fn fresh_name(&self) -> String {
        let letters = ["r", "s", "u", "v", "w", "b", "c", "d", "f", "g", "h"].map(String::from);
        let mut names = letters
            .into_iter()
            .chain((1..).map(|number| format!("u{number}")));
        names
            .find(|name| !self.context.sequences.0.contains_key(name))
            .unwrap_or_default()
    }

    /// A sequence with this formula, from as early an index as it is defined.
    pub fn name_formula(&mut self, formula: &Expr) -> Result<String> {
        let formula = parse::expression(&formula.to_string())?;
        if let Some((name, _)) = self.context.sequences.defined_by(&formula) {
            return Ok(name);
        }
        let mut from = Domain::new(&mut self.context.sequences, 0).defined(&formula)?;
        while from > 0 && self.context.sequences.value(&formula, from - 1).is_ok() {
            from -= 1;
        }
        let name = self.fresh_name();
        self.add(Step::Define {
            clauses: format!("{name}(n) = {formula} for n >= {from}"),
        })?;
        Ok(name)
    }

    /// A sequence whose series has this formula.
    pub fn name_series(&mut self, formula: &Expr) -> Result<String> {
        if let Some((name, _)) = self.context.sequences.defined_by(formula) {
            return Ok(name);
        }
        let name = self.fresh_name();
        self.add(Step::Define {
            clauses: format!("{} = {formula}", Expr::series_of(&name)),
        })?;
        Ok(name)
    }

    /// Lowers the start of an equation about sequences for as long as it stays true.
    pub fn extend_down(&mut self, equation: Equation) -> Equation {
        let mut from = equation.from.unwrap_or(0);
        while from > 0 && self.holds_at(&equation, from - 1) {
            from -= 1;
        }
        Equation {
            from: Some(from),
            ..equation
        }
    }

    pub fn holds_at(&mut self, equation: &Equation, n: i64) -> bool {
        let mut value = |side| self.context.sequences.value(side, n).ok();
        value(&equation.left).is_some_and(|left| Some(left) == value(&equation.right))
    }
}

pub fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|end| Instant::now() >= end)
}

/// Adds citations that are not there yet.
pub fn merge(citations: &mut Citations, more: Citations) {
    for citation in more {
        if !citations.contains(&citation) {
            citations.push(citation);
        }
    }
}

/// `left = right`, as the checker will read it from its text.
pub fn stated(left: impl Display, right: impl Display, from: Option<i64>) -> Result<Equation> {
    Ok(Equation {
        left: parse::expression(&left.to_string())?,
        right: parse::expression(&right.to_string())?,
        from,
    })
}

pub fn texts(polynomials: &[IntegerPolynomial], variable: &str) -> Vec<String> {
    let written = |p| factored_polynomial(p, variable);
    polynomials.iter().map(|p| written(p).to_string()).collect()
}
