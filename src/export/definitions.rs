//! Constructs each sequence, and proves the clause that defines it.

use std::collections::BTreeMap;

use super::Exporter;
use super::region::{Bound, Region};
use super::steps::induction;
use super::syntax::print::list;
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term};
use super::theory::{Cited, Construction, Fact, Identity, Known, Theory};
use crate::checker::arithmetic::scalar;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::certificate::Group;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::value::Terms;

impl Theory {
    /// The parameters of a sequence, as the binders of a definition.
    fn binders(&self, name: &str) -> String {
        let sequence = self.names.sequence(name);
        sequence
            .children()
            .iter()
            .map(|parameter| format!(" ({parameter} : Qc)"))
            .collect()
    }

    pub fn formula_definition(&self, name: &str, formula: &Term) -> String {
        format!(
            "Definition {name}{} (n : Z) : Qc := {formula}.\n",
            self.binders(name)
        )
    }

    /// The formula of a sequence that needs no construction.
    pub fn plain_formula(&self, name: &str) -> Result<Option<Term>> {
        let definition = self.sequences.definition(name)?;
        let starts_late = self.has_series && definition.start > 0;
        match &definition.shape {
            Shape::Formula(formula) if definition.from() == definition.start && !starts_late => {
                self.translator().value(formula).map(Some)
            }
            _ => Ok(None),
        }
    }
}

/// Proves that a sequence which is constructed by recursion is 0 at each index before its start.
pub fn zero_before_start(name: &str) -> Script {
    tactic!("intros; unfold {name}; rewrite recursion_first by lia; apply listed_before; lia")
}

/// Requires that a term has the sequence only at indices from `first` to below n.
pub fn require_earlier(
    region: &Region,
    term: &Term,
    sequence: &Term,
    first: Option<i64>,
) -> Result<()> {
    match term {
        Term::At(own, index) if **own == *sequence => {
            let mut bounds = first
                .map(|first| Bound::new(Int::number(first), index.clone()))
                .into_iter()
                .chain([Bound::strict(index, &Int::n())]);
            bounds.try_for_each(|bound| {
                require!(
                    region.implies(&bound)?,
                    "{} is not shown to be an earlier term",
                    brief(term)
                );
                Ok(())
            })
        }
        Term::Fold(_, range) => {
            let (inside, k) = region.inside(range);
            require_earlier(&inside, &range.at(k), sequence, first)
        }
        _ => term
            .children()
            .into_iter()
            .try_for_each(|child| require_earlier(region, child, sequence, first)),
    }
}

impl Exporter {
    pub fn define(&mut self, groups: &[Group]) -> Result<()> {
        for group in groups {
            let [declaration] = &group[..] else {
                fail!("recurrences are coupled")
            };
            let name = &declaration.name;
            self.construct(name)
                .within(format_args!("the definition of {name}"))?;
        }
        Ok(())
    }

    fn construct(&mut self, name: &str) -> Result<()> {
        let definition = self.theory.sequences.definition(name)?.clone();
        let (translator, lemma) = (self.theory.translator(), format!("{name}_defined"));
        require!(
            !matches!(definition.shape, Shape::Table(_)),
            "it is a table"
        );
        require!(
            !matches!(definition.shape, Shape::Iterated { .. }),
            "its equation is not known to have a solution"
        );
        let Some(clause) = &definition.clause else {
            return self.by_recursion(name, None, definition.start).map(drop);
        };
        if definition.is_by_series() {
            let equation = self.theory.series_fact(&lemma, clause)?;
            let proof = match &definition.shape {
                Shape::Explicit(_) if equation.left == Term::sequence(name) => {
                    self.by_series(name, &equation.right)
                }
                Shape::Ode { .. } => self.by_ode(name, &equation)?,
                _ => self.by_root(name, &equation)?,
            };
            self.write(proof.lemma(&lemma, &equation.statement()));
            self.theory
                .facts
                .insert(name.into(), Known::Series(equation));
            return Ok(());
        }

        let identity = self.theory.identity(clause)?;
        if let Some(formula) = self.theory.plain_formula(name)? {
            if !self.in_statement.contains(name) {
                self.write(self.theory.formula_definition(name, &formula));
            }
            self.theory
                .constructions
                .insert(name.into(), Construction::Formula(formula.clone()));
            let identity = Identity {
                left: self.theory.names.sequence(name).at(Int::n()),
                right: formula,
                ..identity
            };
            self.record(name, &lemma, identity, tactic!("reflexivity"));
            return Ok(());
        }
        let (next, shift) = match &definition.shape {
            Shape::Recurrence { shift, slope, rest } => {
                (-translator.value(rest)? / translator.value(slope)?, *shift)
            }
            Shape::Formula(formula) => (translator.value(formula)?, 0),
            _ => fail!("its shape is not covered"),
        };
        let step = self.by_recursion(
            name,
            Some(next.with_n(Int::n().shifted(-shift))),
            definition.from() + shift,
        )?;
        let cited = Vec::from_iter(step.map(|fact| Cited {
            subject: self.theory.names.sequence(name),
            fact,
        }));
        let proof = induction::closure(&self.theory, &identity, &cited)?;
        self.record(name, &lemma, identity, proof);
        Ok(())
    }

    /// Lists the first terms, at least to below `from`. Each later one is `next`, if there is one.
    pub fn by_recursion(
        &mut self,
        name: &str,
        next: Option<Term>,
        from: i64,
    ) -> Result<Option<Fact>> {
        let theory = &self.theory;
        let (definition, sequence) = (
            theory.sequences.definition(name)?,
            theory.names.sequence(name),
        );
        let given = definition.initial.keys().map(|index| index + 1);
        let mut from = given.fold(from.max(definition.start), i64::max);
        if next.is_some() {
            from = from.max(theory.sequences.require_complete(name)?);
        }
        let mut first = BTreeMap::new();
        for index in definition.start..from {
            let value = scalar::written(&theory.sequences.term(name, index)?)?;
            let value = value.with_parameters(&|_| true);
            first.insert(index, theory.translator().value(&value)?);
        }
        for term in first.values().chain(&next) {
            require!(
                theory.restrictions(term)?.is_empty(),
                "it divides by a parameter, or has a power of one"
            );
        }

        let (binders, own) = (theory.binders(name), Term::sequence(name));
        let body = next
            .as_ref()
            .map_or(Term::number(0), |next| next.replacing(&sequence, &own));
        let step = Term::Sequence(
            format!("{name}_next"),
            sequence.children().into_iter().cloned().collect(),
        );
        let listed = format!(
            "(listed ({}) {})",
            definition.start,
            list(first.values().map(Term::value))
        );
        let arguments = format!("{listed} ({from}) {}", step.argument());
        self.write(format!(
            "Definition {name}_next{binders} ({name} : Z -> Qc) (n : Z) : Qc := {body}.\n"
        ));
        self.write(format!(
            "Definition {name}{binders} : Z -> Qc := recursion {arguments}.\n"
        ));

        let step = match next {
            Some(next) => {
                let identity = Identity::from_n(from, sequence.at(Int::n()), next);
                require_earlier(&identity.region(), &identity.right, &sequence, None)?;
                let proof = identity
                    .intros()
                    .then(tactic!("refine (recursion_step {arguments} n _ _)"))
                    .by(Script::lia())
                    .then(tactic!("intros one other Earlier; unfold {name}_next"))
                    .then(tactic!("alike ltac:(apply Earlier; lia)"));
                Some(self.prove(&format!("{name}_step"), identity, proof))
            }
            None => None,
        };
        self.theory.constructions.insert(
            name.into(),
            Construction::Recursion {
                first,
                step: step.clone(),
            },
        );
        Ok(step)
    }
}
