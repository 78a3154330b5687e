//! Rewrites entries of tables by their clauses, down to the lowest row that was met.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use malachite::Rational;

use super::Reduction;
use super::whole::Whole;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::tables::Table;
use crate::checker::rules::context::OnRegion;
use crate::prove::prover::Prover;
use crate::prove::regions::shape::{self, direction};

const MOST_ENTRIES: usize = 2000;

/// What the entries of a table are rewritten by.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TableRules {
    Clauses,
    /// The recurrences that have been found for it, where they hold, which leave a few entries of
    /// one row. Its clauses leave a whole row.
    Recurrences,
}

/// An entry whose indices are integer forms.
struct Entry {
    table: Rc<Table>,
    indices: [Linear; 2],
}

/// The entries of one table whose indices differ by constants.
type Family = (String, [Linear; 2]);

/// A fact about a table, and the entries of that table which it gives one by.
struct Rule {
    citation: String,
    fact: Rc<OnRegion>,
    values: Substitution,
    sources: Vec<Option<[Linear; 2]>>,
}

fn indices(entry: &Expr) -> Option<[Linear; 2]> {
    let (_, [row, column]) = entry.as_entry()?;
    Some([linear_form(row)?, linear_form(column)?])
        .filter(|forms| forms.iter().all(Linear::is_integer))
}

impl Entry {
    fn of(prover: &Prover, whole: &Whole) -> Result<Option<Entry>> {
        let (Some((name, _)), Some(indices)) = (whole.expr.as_entry(), indices(&whole.expr)) else {
            return Ok(None);
        };
        let table = prover.context.sequences.table(name)?.clone();
        Ok(Some(Entry { table, indices }))
    }

    fn family(&self) -> Family {
        (
            self.table.name.clone(),
            self.indices.each_ref().map(direction),
        )
    }

    /// The values of the table's letters at which a fact's last entry is this one.
    fn rule(&self, prover: &Prover, citation: String) -> Result<Rule> {
        let fact = prover.context.between_terms(&citation)?;
        let target = fact
            .equation
            .left
            .outer_wholes()
            .pop()
            .and_then(indices)
            .unwrap_or_default();
        let mut values = Substitution::default();
        for ((letter, index), own) in self.table.letters.iter().zip(&self.indices).zip(&target) {
            values
                .integers
                .insert(letter.clone(), index.plus(-&own.constant));
        }
        let difference = fact.equation.difference();
        let is_own = |node: &&Expr| {
            node.as_entry()
                .is_some_and(|(name, _)| name == self.table.name)
        };
        let sources = difference.nodes().into_iter().filter(is_own).map(indices);
        let sources = sources.filter(|source| source.as_ref() != Some(&target));
        let sources =
            sources.map(|source| source.map(|forms| forms.map(|form| values.apply(&form))));
        let sources = sources.collect();
        Ok(Rule {
            citation,
            fact,
            values,
            sources,
        })
    }

    /// Whether a rule leads to no row below the floor, and within a row to no column below it.
    /// An index that is a number has no floor: it runs into an edge of the table.
    fn stays_above(&self, rule: &Rule, floor: &[Rational; 2]) -> bool {
        rule.sources.iter().all(|source| {
            let Some(source) = source else { return false };
            let is_above =
                |side: usize| source[side].is_constant() || source[side].constant >= floor[side];
            let is_parallel =
                source.each_ref().map(direction) == self.indices.each_ref().map(direction);
            let is_in_earlier_row = source[0].constant < self.indices[0].constant;
            is_parallel && is_above(0) && (is_in_earlier_row || is_above(1))
        })
    }
}

impl Reduction<'_> {
    /// An entry that a formula gives is rewritten at once. The others wait for `reduce_entries`.
    pub(super) fn note_entry(&mut self, prover: &mut Prover, whole: &Whole) -> Result<()> {
        if self.entries.iter().any(|known| known.key == whole.key) {
            return Ok(());
        }
        let Some(entry) = Entry::of(prover, whole)? else {
            return Ok(());
        };
        match self.rules(prover, &entry)?.first() {
            Some(rule) if rule.sources.is_empty() => {
                if !self.rewrites.contains_key(&whole.key) {
                    let needs = self.record(whole, &rule.citation, &rule.fact, &rule.values)?;
                    nested(|| self.reduce_wholes(prover, &needs))?;
                }
            }
            _ => self.entries.push(whole.clone()),
        }
        Ok(())
    }

    /// The facts that could rewrite an entry, the best first.
    fn rules(&self, prover: &mut Prover, entry: &Entry) -> Result<Vec<Rule>> {
        let table = &entry.table;
        let values = Substitution {
            integers: table
                .letters
                .iter()
                .cloned()
                .zip(entry.indices.clone())
                .collect(),
            ..Substitution::default()
        };
        for region in prover.zero_regions(table)? {
            if self.signs.nearly_lies_in(&region, &values)?
                && let Some(citation) = prover.zero_lemma(table, &region)?
            {
                return Ok(vec![entry.rule(prover, citation)?]);
            }
        }
        let mut rules = vec![];
        if self.tables == TableRules::Recurrences && !entry.indices[0].is_constant() {
            for citation in prover.table_recurrences(&table.name) {
                let rule = entry.rule(prover, citation)?;
                if self.signs.nearly_lies_in(&rule.fact.region, &rule.values)? {
                    rules.push(rule);
                }
            }
        }
        for (number, clause) in (1..).zip(&table.clauses) {
            let inside = clause
                .region
                .constraints
                .iter()
                .map(|form| values.apply(form));
            if shape::is_wide(&self.signs.on.with(inside))? {
                rules.push(entry.rule(prover, format!("{} {number}", table.name))?);
                break;
            }
        }
        Ok(rules)
    }

    fn floors(&self, prover: &Prover) -> Result<BTreeMap<Family, [Rational; 2]>> {
        let mut floors = BTreeMap::<Family, [Rational; 2]>::new();
        for whole in &self.entries {
            if let Some(entry) = Entry::of(prover, whole)? {
                let own = entry.indices.each_ref().map(|form| form.constant.clone());
                let floor = floors.entry(entry.family()).or_insert(own.clone());
                for (floor, own) in floor.iter_mut().zip(own) {
                    *floor = own.min(floor.clone());
                }
            }
        }
        Ok(floors)
    }

    /// Applies the recurrences. That can meet entries of other tables, and so lower their floors.
    pub(super) fn reduce_entries(&mut self, prover: &mut Prover) -> Result<()> {
        let mut count = 0;
        while count < self.entries.len() {
            count = self.entries.len();
            let floors = self.floors(prover)?;
            let (mut pending, mut seen) = (self.entries.clone(), BTreeSet::new());
            while let Some(whole) = pending.pop() {
                if seen.insert(whole.key.clone()) {
                    pending.extend(self.lower(prover, &whole, &floors)?);
                }
                require!(
                    seen.len() <= MOST_ENTRIES,
                    Limit,
                    "the proof needs more than {MOST_ENTRIES} entries of a table"
                );
            }
        }
        Ok(())
    }

    /// Rewrites an entry if it can. Returns the entries of its own family that it becomes.
    fn lower(
        &mut self,
        prover: &mut Prover,
        whole: &Whole,
        floors: &BTreeMap<Family, [Rational; 2]>,
    ) -> Result<Vec<Whole>> {
        let Some(entry) = Entry::of(prover, whole)? else {
            return Ok(vec![]);
        };
        let needs = match (self.rewrites.get(&whole.key), floors.get(&entry.family())) {
            (Some(rewrite), _) => rewrite.needs.clone(),
            (None, Some(floor)) => {
                let rules = self.rules(prover, &entry)?;
                match rules.iter().find(|rule| entry.stays_above(rule, floor)) {
                    Some(rule) => self.record(whole, &rule.citation, &rule.fact, &rule.values)?,
                    None => vec![],
                }
            }
            (None, None) => vec![],
        };
        let name = |whole: &Whole| whole.expr.as_entry().map(|(name, _)| name.to_string());
        let is_own =
            |other: &Whole| name(other) == name(whole) && other.key.is_parallel_to(&whole.key);
        let (own, others): (Vec<_>, Vec<_>) = needs.into_iter().partition(is_own);
        self.reduce_wholes(prover, &others)?;
        Ok(own)
    }
}
