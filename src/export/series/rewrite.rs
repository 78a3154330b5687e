//! Rewrites quotients, derivatives and compositions as fractions in a few series.
//!
//! Each is put in lowest terms by an assertion of its own, so that no later identity swells.

use std::collections::{BTreeMap, BTreeSet};

use crate::checker::fault::Result;
use crate::checker::limits::nested;
use crate::export::calculator::{Calculator, Relation, Ring, Rule, Rules, Solution, atoms_in};
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::Term;
use crate::export::theory::{Cited, SeriesFact, Theory};

pub struct Rewriter<'a> {
    pub(super) theory: &'a Theory,
    pub(super) cited: &'a [Cited<SeriesFact>],
    pub(super) rules: Rules,
    /// The series whose facts have been read, or are being read.
    pub(super) studied: BTreeSet<Term>,
    /// The series whose facts are being read. Their derivatives stand for themselves meanwhile.
    pub(super) studying: BTreeSet<Term>,
    /// For each argument of a composition, its lowest terms.
    arguments: BTreeMap<Term, (Term, Term)>,
    /// The argument that stands for all those with the same lowest terms.
    representatives: BTreeMap<(Term, Term), Term>,
    assertions: BTreeMap<String, String>,
    script: Script,
}

pub fn equal(
    theory: &Theory,
    cited: &[Cited<SeriesFact>],
    left: &Term,
    right: &Term,
) -> Result<Script> {
    let mut rewriter = Rewriter::new(theory, cited);
    let last = rewriter.identity(left, right)?;
    Ok(rewriter.assertions().then(last))
}

fn exact(name: &str) -> Script {
    tactic!("exact {name}")
}

/// The derivative of a polynomial in atoms, as the tactic `differentiate` expects it.
fn differentiated(term: &Term) -> Term {
    match term {
        Term::Int(_) => Term::number(0),
        Term::X => Term::number(1),
        Term::Neg(a) => -differentiated(a),
        Term::Add(a, b) => differentiated(a) + differentiated(b),
        Term::Sub(a, b) => differentiated(a) - differentiated(b),
        Term::Mul(a, b) => product_rule(a, b, differentiated(b)),
        Term::Pow(a, exponent @ 1..) => {
            Term::number(*exponent) * Term::clone(a).pow(exponent - 1) * differentiated(a)
        }
        _ => term.derivative(),
    }
}

fn product_rule(factor: &Term, other: &Term, derivative_of_other: Term) -> Term {
    let second = factor.clone() * derivative_of_other;
    if matches!(factor, Term::Int(_)) {
        second
    } else {
        differentiated(factor) * other.clone() + second
    }
}

/// A polynomial in atoms at another series, as the tactic `inside` expects it.
fn composed(term: &Term, inner: &Term) -> Term {
    match term {
        Term::Int(_) => term.clone(),
        Term::X => inner.clone(),
        Term::Div(..) => term.compose(inner),
        _ if term.is_arithmetic() => term.map(&mut |child| composed(child, inner), &Clone::clone),
        _ => term.compose(inner),
    }
}

impl<'a> Rewriter<'a> {
    pub fn new(theory: &'a Theory, cited: &'a [Cited<SeriesFact>]) -> Self {
        Rewriter {
            theory,
            cited,
            rules: Rules::new(),
            studied: BTreeSet::new(),
            studying: BTreeSet::new(),
            arguments: BTreeMap::new(),
            representatives: BTreeMap::new(),
            assertions: BTreeMap::new(),
            script: Script::default(),
        }
    }

    /// What must come before any proof that this has returned.
    pub fn assertions(self) -> Script {
        self.script
    }

    /// Returns the name of the new hypothesis.
    pub fn assert(&mut self, statement: String, proof: Script) -> String {
        if let Some(name) = self.assertions.get(&statement) {
            return name.clone();
        }
        let name = self.theory.hypothesis();
        self.script
            .push(tactic!("assert ({name} : {statement})").by(proof));
        self.assertions.insert(statement, name.clone());
        name
    }

    pub fn identity(&mut self, left: &Term, right: &Term) -> Result<Script> {
        self.prepare(left)?;
        self.prepare(right)?;
        self.calculating(|calculator| calculator.identity(left, right))
    }

    pub(super) fn calculating<T>(&self, job: impl FnOnce(Calculator) -> Result<T>) -> Result<T> {
        let mut nonzero = |series: &Term| self.theory.nonzero_series(series);
        job(Calculator::new(
            Ring::Series,
            &self.rules,
            vec![Term::X],
            &mut nonzero,
        ))
    }

    /// The numerator and the denominator.
    pub fn lowest_terms(&mut self, term: &Term) -> Result<(Term, Term)> {
        self.prepare(term)?;
        self.calculating(|mut calculator| {
            let value = calculator.simplified(term)?;
            calculator.written(&value)
        })
    }

    /// The same, and the hypothesis that `below*term == above`.
    fn normal(&mut self, term: &Term) -> Result<(Term, Term, String)> {
        let (above, below) = self.lowest_terms(term)?;
        let left = below.clone() * term.clone();
        let proof = self.identity(&left, &above)?;
        let name = self.assert(format!("{left} == {above}"), proof);
        Ok((above, below, name))
    }

    /// Gives a rule to each atom that has one.
    pub(super) fn prepare(&mut self, term: &Term) -> Result<()> {
        self.prepare_but(term, &Term::X)
    }

    fn prepare_but(&mut self, term: &Term, exception: &Term) -> Result<()> {
        for atom in atoms_in(Ring::Series, term) {
            if atom != *exception && !self.rules.contains_key(&atom) {
                nested(|| self.prepare_atom(&atom))?;
            }
        }
        Ok(())
    }

    fn prepare_atom(&mut self, atom: &Term) -> Result<()> {
        match atom {
            Term::Sequence(..) | Term::Special(_) => self.study(atom),
            Term::Call { meaning, .. } => self.replace(atom, meaning, tactic!("reflexivity")),
            Term::Div(above, below) => {
                let (statement, proof) = self.theory.divides(above, below)?;
                let name = format!("(proj2 {})", self.assert(statement, proof));
                let equation = SeriesFact {
                    proof: name,
                    left: Term::clone(below) * atom.clone(),
                    right: Term::clone(above),
                };
                self.solve(atom, below, equation)
            }
            Term::Derivative(inner) => self.derivative(atom, inner),
            Term::Compose(outer, inner) => self.composition(atom, outer, inner),
            _ => Ok(()),
        }
    }

    fn replace(&mut self, atom: &Term, value: &Term, proof: Script) -> Result<()> {
        self.prepare(value)?;
        self.rules
            .insert(atom.clone(), Rule::Replace(value.clone(), proof));
        Ok(())
    }

    /// Solves an equation for an atom, and keeps the solution in lowest terms.
    pub(super) fn solve(&mut self, atom: &Term, slope: &Term, equation: SeriesFact) -> Result<()> {
        self.prepare_but(&equation.difference(), atom)?;
        let rule = |slope, SeriesFact { proof, left, right }| {
            Rule::Solve(Solution {
                slope,
                left,
                right,
                proof: exact(&proof),
                spellings: vec![],
            })
        };
        self.rules
            .insert(atom.clone(), rule(slope.clone(), equation));
        let (above, below, proof) = self.normal(atom)?;
        let equation = SeriesFact {
            proof,
            left: below.clone() * atom.clone(),
            right: above,
        };
        self.rules.insert(atom.clone(), rule(below, equation));
        Ok(())
    }

    /// Whether a series is a fraction in others.
    fn is_rewritten(&self, term: &Term) -> bool {
        let has_value = matches!(
            self.rules.get(term),
            Some(Rule::Replace(..) | Rule::Solve(_))
        );
        has_value || term.is_arithmetic() || matches!(term, Term::Int(_) | Term::X)
    }

    fn derivative(&mut self, atom: &Term, inner: &Term) -> Result<()> {
        self.prepare(inner)?;
        if self.rules.contains_key(atom) || self.studying.contains(inner.as_derivative().0) {
            return Ok(());
        }
        if self.is_rewritten(inner) {
            let (above, below, name) = self.normal(inner)?;
            let equation = self.derive(
                &name,
                product_rule(&below, inner, atom.clone()),
                differentiated(&above),
            );
            return self.solve(atom, &below, equation);
        }
        match (inner, self.rules.get(inner).cloned()) {
            (Term::Integral(integrand), _) => {
                self.replace(atom, integrand, tactic!("apply derivative_integral"))
            }
            (Term::Compose(outer, argument), _) => {
                let proof = tactic!(
                    "exact (chain_rule _ {} _)",
                    self.starts_with_zero(argument)?
                );
                self.replace(
                    atom,
                    &(outer.derivative().compose(argument) * argument.derivative()),
                    proof,
                )
            }
            (
                _,
                Some(Rule::Reduce(Relation {
                    degree,
                    lead,
                    rest,
                    proof,
                })),
            ) => {
                let left = lead * inner.clone().pow(degree);
                let name = self.assert(format!("{left} == {rest}"), proof);
                let equation = self.derive(&name, differentiated(&left), differentiated(&rest));
                let slope = crate::export::terms::linear::slope(
                    &equation.difference(),
                    std::slice::from_ref(atom),
                )?;
                self.solve(atom, &slope.unwrap_or(Term::number(0)), equation)
            }
            _ => Ok(()),
        }
    }

    /// Differentiates both sides of a hypothesis, which gives these.
    fn derive(&mut self, hypothesis: &str, left: Term, right: Term) -> SeriesFact {
        let proof = tactic!(
            "refine (on_both_sides derivative _ _ _ _ derivative_proper {hypothesis} _ _); \
             differentiate"
        );
        SeriesFact {
            proof: self.assert(format!("{left} == {right}"), proof),
            left,
            right,
        }
    }

    fn starts_with_zero(&mut self, series: &Term) -> Result<String> {
        let (statement, proof) = self.theory.has_coefficient(series, 0, &Term::number(0))?;
        Ok(self.assert(statement, proof))
    }

    /// Puts a series for x in both sides of a hypothesis, which gives these.
    fn substitute(
        &mut self,
        hypothesis: &str,
        inner: &Term,
        left: Term,
        right: Term,
    ) -> Result<SeriesFact> {
        let (start, inner) = (self.starts_with_zero(inner)?, inner.series());
        let proof = tactic!(
            "refine (on_both_sides _ _ _ _ _ (compose_on_the_left {inner}) {hypothesis} _ _); \
             cbv beta; inside {start}"
        );
        Ok(SeriesFact {
            proof: self.assert(format!("{left} == {right}"), proof),
            left,
            right,
        })
    }

    /// x, or the first argument that was met with the same value.
    fn representative(&mut self, argument: &Term) -> Result<Term> {
        if !self.arguments.contains_key(argument) {
            let lowest = self.lowest_terms(argument)?;
            self.arguments.insert(argument.clone(), lowest);
        }
        let lowest = self.arguments[argument].clone();
        let first = if lowest == (Term::X, Term::number(1)) {
            Term::X
        } else {
            argument.clone()
        };
        Ok(self.representatives.entry(lowest).or_insert(first).clone())
    }

    fn composition(&mut self, atom: &Term, outer: &Term, inner: &Term) -> Result<()> {
        let representative = self.representative(inner)?;
        if representative != *inner {
            let proof =
                tactic!("apply compose_on_the_right").then(self.identity(inner, &representative)?);
            return self.replace(atom, &outer.compose(&representative), proof);
        }
        if *inner == Term::X {
            return self.replace(atom, outer, tactic!("apply compose_with_x"));
        }
        self.prepare(outer)?;
        if self.is_rewritten(outer) {
            let (above, below, name) = self.normal(outer)?;
            let slope = composed(&below, inner);
            let equation = self.substitute(
                &name,
                inner,
                slope.clone() * atom.clone(),
                composed(&above, inner),
            )?;
            return self.solve(atom, &slope, equation);
        }
        if let Some(Rule::Reduce(Relation {
            degree,
            lead,
            rest,
            proof,
        })) = self.rules.get(outer).cloned()
        {
            let name = self.assert(
                format!("{} == {rest}", lead.clone() * outer.clone().pow(degree)),
                proof,
            );
            let (lead, rest) = (composed(&lead, inner), composed(&rest, inner));
            let equation = self.substitute(
                &name,
                inner,
                lead.clone() * atom.clone().pow(degree),
                rest.clone(),
            )?;
            self.prepare_but(&equation.difference(), atom)?;
            self.rules.insert(
                atom.clone(),
                Rule::Reduce(Relation {
                    degree,
                    lead,
                    rest,
                    proof: exact(&equation.proof),
                }),
            );
        }
        Ok(())
    }
}
