//! The sequences defined so far, and what each step so far has shown.

use std::rc::Rc;

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::{Group, THE_CLAIM};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::limits::nested;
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
    /// New sequences, which are cited by their names.
    Definitions,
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
    /// One for each step.
    pub facts: Vec<Fact>,
}

impl Context {
    pub fn new(given: &[Equation], definitions: &[Group], claim: &Claim) -> Result<Context> {
        let mut sequences = Sequences::default();
        definitions::define(&mut sequences, given, definitions)?;
        let context = Context {
            sequences,
            claim: Rc::new(claim.clone()),
            facts: vec![],
        };
        context.require_meaningful(claim)?;
        Ok(context)
    }

    /// Every sequence that a statement names must be defined already, so that no later step can
    /// choose its meaning.
    fn require_meaningful(&self, statement: &Claim) -> Result<()> {
        for name in statement.sides().into_iter().flat_map(Expr::sequences) {
            self.sequences.definition(&name)?;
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

    /// The defining clause of a complete sequence, or what an earlier step showed.
    pub fn fact(&self, citation: &str) -> Result<Fact> {
        let fact = match citation.strip_prefix("step ") {
            Some(number) => self.step(number).cloned(),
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

    fn step(&self, number: &str) -> Option<&Fact> {
        let number: usize = number.parse().ok()?;
        self.facts.get(number.checked_sub(1)?)
    }

    pub fn cite_equation(&self, citation: &str) -> Result<Rc<Equation>> {
        match self.fact(citation)? {
            Fact::Equation(equation) => Ok(equation),
            _ => fail!("expected an equation in {citation}"),
        }
    }

    /// An equation and its subject: the sequence that it defines, or else the outermost on its left.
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
            _ => false,
        };
        self.facts.iter().any(shows)
    }
}
