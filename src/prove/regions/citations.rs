//! The facts about sequences that rewrite an expression on a region.

use std::collections::BTreeSet;

use super::wholes::{Cited, Key};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::definition::Shape;
use crate::checker::rewrite::cited;
use crate::prove::prover::{Citations, Prover, merge};

impl Prover {
    /// The facts about the sequences in an expression, and in the tables that it has.
    fn cite_sequences(&mut self, expr: &Expr, using: &mut Citations) -> Result<()> {
        for node in expr.nodes() {
            if let Some((name, index)) = node.as_term()
                && !index.free_names().is_empty()
            {
                self.cite_sequence(name, using)?;
            }
            if let Some((name, _)) = node.as_entry() {
                for source in self.context.sequences.definition(name)?.sources() {
                    self.cite_source(&source, name, using)?;
                }
            }
        }
        Ok(())
    }

    fn cite_source(&mut self, source: &str, table: &str, using: &mut Citations) -> Result<()> {
        match self.context.sequences.table(source) {
            Ok(_) if source == table => Ok(()),
            Ok(other) => {
                let entry = other.clauses[0].equation.left.clone();
                nested(|| self.cite_sequences(&entry, using))
            }
            Err(_) => self.cite_sequence(source, using),
        }
    }

    /// A formula that has a table is put in, since its sequence may well obey no recurrence.
    fn cite_sequence(&mut self, name: &str, using: &mut Citations) -> Result<()> {
        match &self.context.sequences.definition(name)?.clone().shape {
            Shape::Formula(formula)
                if formula.nodes().iter().any(|node| node.as_entry().is_some()) =>
            {
                merge(using, vec![name.to_string()]);
                nested(|| self.cite_sequences(formula, using))
            }
            _ => self.term_facts(name).map(|facts| merge(using, facts)),
        }
    }

    /// The checker takes a sum that defines a sequence for a term of it. Citing that formula takes
    /// it back, so that it is one atom however it is written.
    pub(super) fn cited_for(&mut self, expr: &Expr, mut using: Citations) -> Result<Cited> {
        self.cite_sequences(expr, &mut using)?;
        let is_whole = |node: &&Expr| matches!(node, Expr::Sum(_)) || node.as_entry().is_some();
        let wholes = expr.nodes().into_iter().filter(is_whole);
        let frames = wholes
            .map(|whole| Ok(Key::of(whole)?.frame))
            .collect::<Result<BTreeSet<_>>>()?;
        let cited = self.context.cite_all(&using)?.into_iter();
        let subjects: BTreeSet<String> = cited.map(|fact| fact.subject).collect();
        for (name, definition) in self.context.sequences.definitions() {
            if let Shape::Formula(formula) = &definition.shape
                && is_whole(&formula)
                && !subjects.contains(name)
                && frames.contains(&Key::of(formula)?.frame)
            {
                using.push(name.to_string());
            }
        }
        let rules = cited::recurrences(&self.context.sequences, &self.context.cite_all(&using)?)?;
        Ok(Cited { using, rules })
    }
}
