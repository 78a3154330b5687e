//! The sequences defined so far, and what each step so far has shown.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::{Group, THE_CLAIM};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::limits::nested;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::definitions;

/// What a step has added. A fact's expressions are defined on its whole range.
#[derive(Clone, Debug)]
pub enum Fact {
    Equation(Rc<Equation>),
    /// The value is an integer for n >= `from`.
    Integer {
        value: Rc<Expr>,
        from: i64,
    },
    OnRegion(Rc<OnRegion>),
    /// New sequences, which are cited by their names.
    Definitions,
}

/// An equation between terms at each point of a region. If the equation has a start of its own,
/// the region is the ray from there.
#[derive(Clone, Debug)]
pub struct OnRegion {
    pub equation: Equation,
    pub region: Polyhedron,
}

impl OnRegion {
    /// Each letter must have one part to play.
    pub fn new(equation: Equation, region: Polyhedron) -> Result<OnRegion> {
        let difference = equation.difference();
        if let Some(name) = difference.free_names().difference(&region.variables).next() {
            fail!("{name} is neither a variable of the range nor a parameter");
        }
        if let Some(name) = difference
            .bound_names()
            .intersection(&region.variables)
            .next()
        {
            fail!("a sum over {name} hides another {name}");
        }
        Ok(OnRegion { equation, region })
    }
}

impl From<OnRegion> for Fact {
    fn from(fact: OnRegion) -> Fact {
        let is_about_n_alone = fact.equation.from.is_some();
        if is_about_n_alone {
            return fact.equation.into();
        }
        Fact::OnRegion(Rc::new(fact))
    }
}

impl From<Equation> for Fact {
    fn from(equation: Equation) -> Fact {
        Fact::Equation(Rc::new(equation))
    }
}

#[derive(Clone)]
pub struct Context {
    pub sequences: Sequences,
    pub claim: Rc<Claim>,
    /// Those of the given and the claim.
    pub parameters: BTreeSet<String>,
    /// One for each step.
    pub facts: Vec<Fact>,
}

impl Context {
    pub fn new(given: &[Equation], definitions: &[Group], claim: &Claim) -> Result<Context> {
        let mut sequences = Sequences::default();
        definitions::define(&mut sequences, given, definitions)?;
        let mut parameters = claim.parameters();
        parameters.extend(given.iter().flat_map(Equation::parameters));
        let context = Context {
            sequences,
            claim: Rc::new(claim.clone()),
            parameters,
            facts: vec![],
        };
        context.require_meaningful(claim)?;
        context.require_one_part_each(given)?;
        Ok(context)
    }

    /// A parameter of one clause is no variable of another, so that a reader cannot mistake it.
    fn require_one_part_each(&self, given: &[Equation]) -> Result<()> {
        if self.parameters.is_empty() {
            return Ok(());
        }
        let sides = given
            .iter()
            .flat_map(|clause| [&clause.left, &clause.right])
            .chain(self.claim.sides());
        let mut variables: BTreeSet<String> = sides.flat_map(Expr::free_names).collect();
        if let Claim::OnRegion(_, inequalities) = &*self.claim {
            variables.extend(Polyhedron::read(inequalities)?.variables);
        }
        match variables.intersection(&self.parameters).next() {
            Some(name) => fail!("{name} is both a variable and a parameter"),
            None => Ok(()),
        }
    }

    /// Every sequence that a statement names must be defined already, so that no later step can
    /// choose its meaning.
    fn require_meaningful(&self, statement: &Claim) -> Result<()> {
        for name in statement.sides().into_iter().flat_map(Expr::sequences) {
            self.sequences.definition(&name)?;
        }
        if let Claim::OnRegion(equation, inequalities) = statement {
            return OnRegion::new(equation.clone(), Polyhedron::read(inequalities)?).map(drop);
        }
        for equation in statement.equations() {
            let is_ranged_series = equation.from.is_some() && equation.is_series();
            require!(
                !is_ranged_series,
                "an equation between series takes no range"
            );
        }
        Ok(())
    }

    /// What a step says that it shows.
    pub fn statement(&self, text: &str) -> Result<Claim> {
        if text == THE_CLAIM {
            return Ok(Claim::clone(&self.claim));
        }
        let statement = parse::claim(text)?;
        self.require_meaningful(&statement)?;
        Ok(statement)
    }

    pub fn equation(&self, text: &str) -> Result<Equation> {
        match self.statement(text)? {
            Claim::Equation(equation) => Ok(equation),
            _ => fail!("expected one equation, found {}", brief(text)),
        }
    }

    /// An equation between terms, and its region, which for one about n alone is a ray.
    pub fn on_region(&self, text: &str) -> Result<OnRegion> {
        match self.statement(text)? {
            Claim::OnRegion(equation, inequalities) => {
                OnRegion::new(equation, Polyhedron::read(&inequalities)?)
            }
            Claim::Equation(equation) if let Scope::From(first) = equation.scope() => {
                OnRegion::new(equation.starting_at(first), Polyhedron::ray(first))
            }
            _ => fail!("expected an equation on a region, found {}", brief(text)),
        }
    }

    /// The same, for a cited fact.
    pub fn between_terms(&self, citation: &str) -> Result<Rc<OnRegion>> {
        match self.fact(citation)? {
            Fact::OnRegion(fact) => Ok(fact),
            Fact::Equation(fact) if let Scope::From(first) = fact.scope() => {
                OnRegion::new(Equation::clone(&fact), Polyhedron::ray(first)).map(Rc::new)
            }
            _ => fail!("expected an equation between terms in {citation}"),
        }
    }

    /// The defining clause of a complete sequence, a clause of a complete table, or what an earlier step showed.
    pub fn fact(&self, citation: &str) -> Result<Fact> {
        let fact = match citation.split_once(' ') {
            Some(("step", number)) => numbered(&self.facts, number).cloned(),
            Some((table, number)) => self.clause_of_table(table, number)?,
            None => {
                self.sequences.require_complete(citation)?;
                self.sequences
                    .definition(citation)?
                    .clause
                    .clone()
                    .map(Fact::Equation)
            }
        };
        match fact {
            None | Some(Fact::Definitions) => {
                fail!(
                    "expected an earlier step that shows a fact, found {:?}",
                    brief(citation)
                )
            }
            Some(fact) => Ok(fact),
        }
    }

    fn clause_of_table(&self, name: &str, number: &str) -> Result<Option<Fact>> {
        self.sequences.require_complete(name)?;
        let Some(clause) = numbered(&self.sequences.table(name)?.clauses, number) else {
            return Ok(None);
        };
        let Equation { left, right, .. } = clause.equation.clone();
        let fact = OnRegion::new(Equation::new(left, right), clause.region.with([]))?;
        Ok(Some(fact.into()))
    }

    pub fn cite_equation(&self, citation: &str) -> Result<Rc<Equation>> {
        match self.fact(citation)? {
            Fact::Equation(equation) => Ok(equation),
            _ => fail!("expected an equation in {citation}"),
        }
    }

    /// An equation and its subject: the sequence that it defines, or else the outermost on its
    /// left.
    pub fn cite(&self, citation: &str) -> Result<Cited> {
        let equation = self.cite_equation(citation)?;
        if self.sequences.has(citation) {
            return Ok(Cited {
                subject: citation.to_string(),
                equation,
            });
        }
        match equation.left.outermost_sequence() {
            Some(subject) => Ok(Cited { subject, equation }),
            None => fail!("the left side of {citation} names no sequence"),
        }
    }

    pub fn cite_all(&self, citations: &[String]) -> Result<Vec<Cited>> {
        citations
            .iter()
            .map(|citation| nested(|| self.cite(citation)))
            .collect()
    }

    /// Whether a step has shown what the claim says, on all of `scope`.
    pub fn shows_claim(&self, scope: Scope) -> bool {
        let shows = |fact: &Fact| match (fact, &*self.claim) {
            (Fact::Equation(fact), Claim::Equation(claim)) => {
                fact.left == claim.left && fact.right == claim.right && fact.scope().covers(scope)
            }
            (Fact::Integer { value, from }, Claim::Integer(claimed, _)) => {
                **value == *claimed && Scope::From(*from).covers(scope)
            }
            (Fact::OnRegion(fact), Claim::OnRegion(claim, inequalities)) => {
                let is_same_region = |region| region == fact.region;
                scope == Scope::Region
                    && fact.equation == *claim
                    && Polyhedron::read(inequalities).is_ok_and(is_same_region)
            }
            _ => false,
        };
        self.facts.iter().any(shows)
    }
}

/// The item at a position that is counted from 1.
fn numbered<'a, T>(items: &'a [T], position: &str) -> Option<&'a T> {
    let position: usize = position.parse().ok()?;
    items.get(position.checked_sub(1)?)
}
