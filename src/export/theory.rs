//! What the file has defined and proved so far.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::region::{Bound, Region};
use super::series::construction::Root;
use super::syntax::names::Names;
use super::syntax::print::spaced;
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term, Values};
use super::syntax::translate::Translator;
use crate::checker::fault::{Result, fail};
use crate::checker::language::statement::{Comparison, Equation, Inequality, Scope};
use crate::checker::meaning::sequences::Sequences;

pub struct Theory {
    pub names: Names,
    /// The checker's, with those of every step.
    pub sequences: Sequences,
    /// Whether the certificate speaks of any series. A sequence is then 0 before it starts.
    pub has_series: bool,
    pub constructions: BTreeMap<String, Construction>,
    /// What may be cited, by the certificate's name for it.
    pub facts: BTreeMap<String, Known>,
    pub assumptions: RefCell<Vec<Assumption>>,
    pub hypotheses: Cell<usize>,
}

/// What makes the parameters general. The steps assume it, and the theorem does not.
#[derive(Clone, PartialEq)]
pub enum Assumption {
    /// A linear form is no integer.
    Fractional(Term),
    /// A polynomial is not zero.
    Nonzero(Term),
}

/// How the file defines a sequence.
#[derive(Clone)]
pub enum Construction {
    /// As this formula in n, at every integer.
    Formula(Term),
    /// By its first terms, and then by an equation `a(n) = ...`.
    Recursion {
        first: BTreeMap<i64, Term>,
        step: Option<Fact>,
    },
    Series,
    Root(Box<Root>),
}

#[derive(Clone)]
pub enum Known {
    Terms(Fact),
    Series(SeriesFact),
    /// The value is an integer from this n on.
    Integer {
        proof: String,
        value: Term,
        first: i64,
    },
}

/// An equation at each integer point of a region.
#[derive(Clone)]
pub struct Identity {
    pub variables: Vec<String>,
    pub range: Vec<Bound>,
    pub left: Term,
    pub right: Term,
}

#[derive(Clone)]
pub struct Fact {
    /// A Coq term that takes the variables, and then a proof of the range.
    pub proof: String,
    pub identity: Identity,
}

#[derive(Clone)]
pub struct SeriesFact {
    pub proof: String,
    pub left: Term,
    pub right: Term,
}

/// A fact, and the sequence or series that it is to be solved for.
#[derive(Clone)]
pub struct Cited<F> {
    pub subject: Term,
    pub fact: F,
}

/// An equation that holds where it is used.
#[derive(Clone)]
pub struct Instance {
    pub left: Term,
    pub right: Term,
    pub proof: Script,
}

impl Identity {
    pub fn from_n(first: i64, left: Term, right: Term) -> Identity {
        Identity {
            variables: vec!["n".into()],
            range: vec![Bound::n_from(first)],
            left,
            right,
        }
    }

    /// The first n, if it is about n alone.
    pub fn first(&self) -> Option<i64> {
        match &self.range[..] {
            [
                Bound {
                    low: Int::Number(first),
                    high,
                },
            ] if *high == Int::n() => i64::try_from(first).ok(),
            _ => None,
        }
    }

    pub fn region(&self) -> Region {
        Region::new(&self.variables, &self.range)
    }

    pub fn difference(&self) -> Term {
        self.left.clone() - self.right.clone()
    }

    pub fn equation(&self) -> String {
        format!("{} = {}", self.left.value(), self.right)
    }

    /// That something holds at each point of the range.
    pub fn throughout(&self, proposition: &str) -> String {
        format!(
            "forall {} : Z, {} -> {proposition}",
            self.variables.join(" "),
            Bound::all(&self.range)
        )
    }

    pub fn statement(&self) -> String {
        self.throughout(&self.equation())
    }

    pub fn intros(&self) -> Script {
        tactic!("intros {} ?", self.variables.join(" "))
    }

    /// The variables' values, as arguments, if they are shown to lie in the range.
    pub fn arguments(&self, region: &Region, values: &Values) -> Result<Option<String>> {
        for bound in &self.range {
            if !region.implies(&bound.with(values))? {
                return Ok(None);
            }
        }
        let argument = |name: &String| Int::variable(name).with(values).marked();
        Ok(Some(spaced(self.variables.iter().map(argument))))
    }
}

impl Fact {
    pub fn at(&self, region: &Region, values: &Values) -> Result<Option<Instance>> {
        let Fact { proof, identity } = self;
        Ok(identity
            .arguments(region, values)?
            .map(|arguments| Instance {
                left: identity.left.with(values),
                right: identity.right.with(values),
                proof: tactic!("refine ({proof} {arguments} _); lia"),
            }))
    }
}

impl SeriesFact {
    pub fn statement(&self) -> String {
        format!("{} == {}", self.left, self.right)
    }

    pub fn difference(&self) -> Term {
        self.left.clone() - self.right.clone()
    }
}

impl Theory {
    pub fn translator(&self) -> Translator<'_> {
        Translator {
            names: &self.names,
            sequences: &self.sequences,
        }
    }

    pub fn bounds(&self, inequalities: &[Inequality]) -> Result<Vec<Bound>> {
        let mut bounds = vec![];
        for Inequality {
            left,
            comparison,
            right,
        } in inequalities
        {
            let (left, right) = (
                self.translator().integer(left)?,
                self.translator().integer(right)?,
            );
            if *comparison != Comparison::AtMost {
                bounds.push(Bound::new(right.clone(), left.clone()));
            }
            if *comparison != Comparison::AtLeast {
                bounds.push(Bound::new(left, right));
            }
        }
        Ok(bounds)
    }

    /// An equation about n alone.
    pub fn identity(&self, equation: &Equation) -> Result<Identity> {
        let (left, right) = (
            self.translator().value(&equation.left)?,
            self.translator().value(&equation.right)?,
        );
        Ok(Identity::from_n(
            Scope::start_of_terms(equation.from),
            left,
            right,
        ))
    }

    pub fn identity_on(
        &self,
        equation: &Equation,
        inequalities: &[Inequality],
    ) -> Result<Identity> {
        let (variables, range) = self.range(inequalities)?;
        Ok(Identity {
            variables,
            range,
            ..self.identity(equation)?
        })
    }

    /// The variables of a region, and its bounds.
    pub fn range(&self, inequalities: &[Inequality]) -> Result<(Vec<String>, Vec<Bound>)> {
        let sides = inequalities
            .iter()
            .flat_map(|inequality| [&inequality.left, &inequality.right]);
        let mut variables = vec![];
        for name in sides.flat_map(|side| side.free_names()) {
            let name = self.names.variable(&name);
            if !variables.contains(&name) {
                variables.push(name);
            }
        }
        Ok((variables, self.bounds(inequalities)?))
    }

    pub fn series_fact(&self, name: &str, equation: &Equation) -> Result<SeriesFact> {
        let (left, right) = (
            self.translator().series(&equation.left)?,
            self.translator().series(&equation.right)?,
        );
        Ok(SeriesFact {
            proof: name.into(),
            left,
            right,
        })
    }

    pub fn fact(&self, citation: &str) -> Result<&Fact> {
        match self.facts.get(citation) {
            Some(Known::Terms(fact)) => Ok(fact),
            _ => fail!("{citation} is no equation between terms"),
        }
    }

    pub fn between_series(&self, citation: &str) -> Result<&SeriesFact> {
        match self.facts.get(citation) {
            Some(Known::Series(fact)) => Ok(fact),
            _ => fail!("{citation} is no equation between series"),
        }
    }

    /// A lemma that holds for general values of all the parameters, and the term that cites it
    /// from inside another.
    pub fn lemma(&self, name: &str, statement: &str, proof: Script) -> (String, String) {
        let parameters = self.names.all_parameters().join(" ");
        if parameters.is_empty() {
            return (proof.lemma(name, statement), name.to_string());
        }
        let statement = format!("forall {parameters} : Qc, general {parameters} -> {statement}");
        let proof = tactic!("intros {parameters} General").then(proof);
        (
            proof.lemma(name, &statement),
            format!("{name} {parameters} General"),
        )
    }

    /// A new name for a hypothesis.
    pub fn hypothesis(&self) -> String {
        self.hypotheses.update(|count| count + 1);
        format!("Known{}", self.hypotheses.get())
    }

    /// A proof that a form in the parameters, or a fraction, is no integer.
    pub fn fractional(&self, form: &Term) -> String {
        if let Term::Div(above, below) = form
            && !form.has_parameters()
        {
            let (above, below) = (above.argument(), below.argument());
            return format!("(fractional_number {above} {below} eq_refl ltac:(discriminate))");
        }
        self.assume(Assumption::Fractional(form.clone()))
    }

    /// Adds an assumption, and returns its proof.
    pub fn assume(&self, assumption: Assumption) -> String {
        let mut assumptions = self.assumptions.borrow_mut();
        let position = assumptions
            .iter()
            .take_while(|known| **known != assumption)
            .count();
        if position == assumptions.len() {
            assumptions.push(assumption);
        }
        format!(
            "(general_{} {} General)",
            position + 1,
            self.names.all_parameters().join(" ")
        )
    }
}
