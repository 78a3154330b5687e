//! A proof under construction.

use std::collections::{BTreeMap, BTreeSet};

use std::rc::Rc;
use std::time::Instant;

use super::letters::Sample;
use super::prune::pruned;
use super::regions::Knowledge;
use super::statement::Statement;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::{Cause, Result, fail};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::limits::{self, Limits};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::truth::Test;
use crate::checker::rules::context::Context;
use crate::checker::rules::steps;
use crate::formats::explicit::{Coupling, Given, Reading, Starts};
use crate::write::polynomial;

/// The work of copying what the prover knows of one sequence or step.
const COPY_COST: u64 = 200;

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

/// Where the proof stands on leaving the telescoping of a sum to the final check.
#[derive(Clone, PartialEq, Eq)]
pub enum Deferral {
    Forbidden,
    /// For this sequence.
    Allowed(String),
    /// If the final check fails, the search has to be made again.
    Made,
}

#[derive(Clone)]
enum Search {
    UnderWay,
    Found(Citations),
}

/// A copy shares the steps and the terms, so an attempt is cheap to undo.
#[derive(Clone)]
pub struct Prover {
    pub context: Context,
    steps: Vec<Rc<Step>>,
    pub deadline: Option<Instant>,
    pub sample: Option<Sample>,
    pub knowledge: Knowledge,
    pub deferral: Deferral,
    searches: BTreeMap<(String, Use), Search>,
}

impl Prover {
    pub fn new(statement: &Statement, limits: Limits) -> Result<Prover> {
        Ok(Prover {
            context: limits.run(|| statement.context())?,
            steps: vec![],
            deadline: limits.deadline,
            sample: limits.run(|| statement.sample()),
            knowledge: Knowledge::default(),
            deferral: Deferral::Forbidden,
            searches: BTreeMap::new(),
        })
    }

    /// The steps that the claim needs, or that the last step needs if none shows the claim.
    pub fn into_steps(self) -> Vec<Step> {
        // A proof that is too large to prune is a proof all the same.
        Limits::default()
            .run(|| pruned(&self.steps, self.context))
            .unwrap_or_else(|_| self.steps.into_iter().map(Rc::unwrap_or_clone).collect())
    }

    fn push(&mut self, step: Step) -> String {
        self.steps.push(Rc::new(step));
        format!("step {}", self.steps.len())
    }

    /// Checks a step and adds it. Returns its citation.
    pub fn add(&mut self, step: Step) -> Result<String> {
        steps::apply(&mut self.context, &step)?;
        Ok(self.push(step))
    }

    /// Adds a step whose computation has just been done, to spare repeating it before the final
    /// check.
    pub fn record(&mut self, step: Step, fact: Equation) -> String {
        self.context.facts.push(fact.into());
        self.push(step)
    }

    /// Adds the step that defines new sequences by these clauses.
    pub fn define(&mut self, clauses: &[Equation]) -> Result<()> {
        let mut starts = Starts::of(&self.context.sequences);
        let clauses = parse::given(&joined(clauses, "; "))?;
        let Given {
            clauses,
            definitions,
        } = Given::infer(
            &clauses,
            &BTreeSet::new(),
            &mut starts,
            (Reading::Used, Coupling::Fewest),
        )?;
        if let Some(sample) = &mut self.sample
            && sample.define(&clauses, &definitions).is_err()
        {
            self.sample = None;
        }
        self.add(Step::Define {
            clauses: joined(&clauses, "; "),
            definitions,
        })
        .map(drop)
    }

    /// Tries one way to go on, and undoes it if it leads nowhere. Only the end of the time allowed
    /// is an error.
    pub fn attempt<T>(&mut self, way: impl FnOnce(&mut Prover) -> Result<T>) -> Result<Option<T>> {
        let size =
            self.steps.len() + self.searches.len() + self.context.sequences.definitions().count();
        limits::spend(COPY_COST * size as u64);
        let before = self.clone();
        match way(self) {
            Ok(value) => Ok(Some(value)),
            Err(fault) if fault.cause == Cause::Timeout => Err(fault),
            Err(_) => {
                *self = before;
                Ok(None)
            }
        }
    }

    /// The checker accepts no proof unless every definition is complete.
    pub fn require_complete(&self) -> Result<()> {
        self.context.sequences.require_all_complete()
    }

    /// The facts about a sequence for one use, found by `search` unless they are known.
    pub fn remembered(
        &mut self,
        name: &str,
        used: Use,
        search: impl FnOnce(&mut Prover) -> Result<Citations>,
    ) -> Result<Citations> {
        let key = (name.to_string(), used);
        match self.searches.get(&key) {
            Some(Search::Found(citations)) => return Ok(citations.clone()),
            Some(Search::UnderWay) => {
                fail!("the definition of {name} refers to itself in a way that no rule covers")
            }
            None => self.searches.insert(key.clone(), Search::UnderWay),
        };
        let found = limits::nested(|| search(self));
        self.searches.remove(&key);
        if let Ok(citations) = &found {
            self.remember(name, used, citations.clone());
        }
        found
    }

    pub fn remember(&mut self, name: &str, used: Use, citations: Citations) {
        self.searches
            .insert((name.to_string(), used), Search::Found(citations));
    }

    pub fn recall(&self, name: &str, used: Use) -> Option<&Citations> {
        match self.searches.get(&(name.to_string(), used))? {
            Search::Found(citations) => Some(citations),
            Search::UnderWay => None,
        }
    }

    pub fn fresh_name(&self) -> String {
        let letters = ["r", "s", "u", "v", "w", "b", "c", "d", "f", "g", "h"].map(String::from);
        let mut names = letters
            .into_iter()
            .chain((1..).map(|number| format!("u{number}")));
        let is_letter = |name: &String| {
            self.context.parameters.contains(name) || self.context.claim.mentions(name)
        };
        names
            .find(|name| !self.context.sequences.has(name) && !is_letter(name))
            .unwrap_or_default()
    }

    /// A sequence with this formula, from as early an index as it is defined.
    pub fn name_formula(&mut self, formula: &Expr) -> Result<String> {
        let formula = reread(formula)?;
        let sequences = &self.context.sequences;
        if let Some((name, _)) = sequences.defined_by(&formula)? {
            return Ok(name.to_string());
        }
        let mut from = Domain::new(sequences).defined_from(&formula)?;
        while from > 0 && sequences.value(&formula, from - 1).is_ok() {
            from -= 1;
        }
        let name = self.fresh_name();
        self.define(&[Equation::new(Expr::term_of(&name), formula).starting_at(from)])?;
        Ok(name)
    }

    /// A sequence whose series has this formula.
    pub fn name_series(&mut self, formula: &Expr) -> Result<String> {
        if let Some((name, _)) = self.context.sequences.defined_by(formula)? {
            return Ok(name.to_string());
        }
        let name = self.fresh_name();
        self.define(&[Equation::new(Expr::series_of(&name), formula.clone())])?;
        Ok(name)
    }

    /// Lowers the start of an equation about sequences for as long as it stays true.
    pub fn extend_down(&self, equation: Equation) -> Equation {
        let mut from = Scope::start_of_terms(equation.from);
        while from > 0 && self.holds_at(&equation, from - 1) {
            from -= 1;
        }
        equation.starting_at(from)
    }

    pub fn holds_at(&self, equation: &Equation, n: i64) -> bool {
        self.is_true_at_point(equation, &[("n", n)])
            .unwrap_or(false)
    }

    /// Whether an equation is true at those indices, or exponents of x, that lie below `end`.
    pub fn holds_below(&self, equation: &Equation, end: i64) -> Result<bool> {
        let failure = self.sampled(equation, |sequences, equation| {
            Test::of_equation(sequences, equation).failure_below(end)
        })?;
        Ok(failure.is_none())
    }
}

/// Adds citations that are not there yet.
pub fn merge(citations: &mut Citations, more: Citations) {
    for citation in more {
        if !citations.contains(&citation) {
            citations.push(citation);
        }
    }
}

/// The tree that the checker will get from an expression's text.
pub fn reread(expr: &Expr) -> Result<Expr> {
    let parameters = expr.parameters();
    let read = parse::expression(&expr.to_string())?;
    if parameters.is_empty() {
        return Ok(read);
    }
    Ok(read.with_parameters(&|name| parameters.contains(name)))
}

/// `left = right`, as the checker will read it from its text.
pub fn stated(left: &Expr, right: &Expr, from: Option<i64>) -> Result<Equation> {
    Ok(Equation {
        left: reread(left)?,
        right: reread(right)?,
        from,
        on: vec![],
    })
}

pub fn vanishing(left: &Expr, from: Option<i64>) -> Result<Equation> {
    stated(left, &Expr::constant(0), from)
}

/// `name(index) = value`.
pub fn initial_value(name: &str, index: i64, value: &Scalar) -> Result<Equation> {
    Ok(Equation::new(
        Expr::call(name, Expr::constant(index)),
        scalar::written(value)?,
    ))
}

pub fn texts(polynomials: &[Poly], variable: &str) -> Vec<String> {
    let written = |p| polynomial::factored_polynomial(p, variable).to_string();
    polynomials.iter().map(written).collect()
}
