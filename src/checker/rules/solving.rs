//! Instances of facts, each solved for a sum or an entry of a table, as rules for rewriting.

use std::rc::Rc;
use std::slice;

use crate::checker::arithmetic::linear::{self, Linear};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::Expr;
use crate::checker::limits::{self, nested};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::forms::{Substitution, integer_form};
use crate::checker::meaning::occurrences::{self, Split};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::Shown;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::context::{Context, OnRegion};

/// `whole = value` at each point of the region.
pub struct Solution {
    pub whole: Expr,
    pub value: Rc<Expr>,
    pub region: Polyhedron,
}

impl Solution {
    /// Solves for the last sum or entry on the left that is inside no other.
    pub fn of(sequences: &Sequences, fact: &OnRegion) -> Result<Solution> {
        let Some(&whole) = fact.equation.left.outer_wholes().last() else {
            fail!(
                "expected a fact with a sum or an entry on its left, found {}",
                brief(&fact.equation)
            )
        };
        let Split { slope, rest } =
            occurrences::split(&fact.equation.difference(), slice::from_ref(whole))?;
        let is_solvable = Domain::on(sequences, &fact.region).nonzero(&slope)? != Shown::No;
        require!(
            is_solvable,
            "the coefficient of {} is not shown to be nonzero",
            brief(whole)
        );
        linear::keep(&fact.region.constraints)?;
        Ok(Solution {
            whole: whole.clone(),
            value: Rc::new(rest.negated().over(slope)),
            region: fact.region.with([]),
        })
    }
}

/// A solution, with a form for each of its variables.
#[derive(Clone)]
pub struct Rule {
    pub solution: Rc<Solution>,
    pub values: Substitution,
}

/// Each fact is solved once, however many instances it has.
pub fn rules(context: &Context, instances: &[Instance]) -> Result<Vec<Rule>> {
    let mut solutions = std::collections::BTreeMap::new();
    let mut rules = vec![];
    for Instance { of, with } in instances {
        if !solutions.contains_key(of) {
            let solution =
                nested(|| Solution::of(&context.sequences, &*context.between_terms(of)?))?;
            solutions.insert(of, Rc::new(solution));
        }
        let solution = solutions[of].clone();
        let values = values(with, &solution.region)?;
        rules.push(Rule { solution, values });
    }
    Ok(rules)
}

/// A form for each variable of the region. One that is given no value stands for itself.
pub fn values(pairs: &[(String, String)], region: &Polyhedron) -> Result<Substitution> {
    let count = pairs.len() as u64;
    limits::within("the number of values in a case", count, limits::LETTERS)?;
    let mut values = Substitution::default();
    for name in &region.variables {
        values.integers.insert(name.clone(), Linear::variable(name));
    }
    for (letter, text) in pairs {
        require!(
            region.variables.contains(letter),
            "expected a value for a variable, found one for {}",
            brief(letter)
        );
        values.integers.insert(letter.clone(), integer_form(text)?);
    }
    keep(&values)?;
    Ok(values)
}

/// Pays for values that stay in memory: for each form, and as much again for their map.
fn keep(values: &Substitution) -> Result<()> {
    let forms = values.integers.values();
    forms
        .clone()
        .chain(forms)
        .try_for_each(|form| linear::keep(slice::from_ref(form)))
}

/// Gives the rewriter each rule, whose instance must hold throughout the rewriter's region.
pub fn teach(rewriter: &mut InN, rules: &[Rule]) -> Result<()> {
    for Rule { solution, values } in rules {
        let region = &rewriter.basis.region;
        for name in values.integers.values().flat_map(|form| form.slopes.keys()) {
            let is_known = region.variables().any(|own| own == name);
            require!(is_known, "{} is no variable of the range", brief(name));
        }
        let is_in_range = Shown::for_all(&solution.region.constraints, |constraint| {
            region.at_least(&values.apply(constraint), 0)
        })?;
        require!(
            rewriter.basis.rely_on(is_in_range),
            "expected a fact that holds wherever it is used"
        );
        keep(values)?;
        rewriter.learn(&solution.whole, solution.value.clone(), values)?;
    }
    Ok(())
}
