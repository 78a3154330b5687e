//! The sums and the entries of tables in an expression, which the checker keeps whole, and the
//! facts that rewrite them in terms of a few.
//!
//! Each new sum is a combination of those met before, if `telescoping` finds one, and otherwise
//! joins the basis. For shifts of one sum that is Zeilberger's algorithm. The sums inside a sum are
//! reduced in the same way, on the region that has its variable too, and so are those that its
//! ends leave over. `entries` follow the clauses of their tables.

mod absorb;
mod ansatz;
mod entries;
mod gosper;
mod guessed;
mod lemmas;
mod pieces;
mod relation;
mod stretches;
mod telescoping;
mod whole;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::goal::written_values;
use super::signs::{Condition, Signs, conditions};

use crate::checker::fault::Result;
use crate::checker::language::certificate::Instance;
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::forms::Substitution;
use crate::checker::meaning::region::Region;
use crate::checker::rewrite::cited::Recurrences;
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::context::OnRegion;
use crate::checker::rules::solving;
use crate::prove::prover::{Citations, Prover};
pub use entries::TableRules;
use relation::Relation;
use whole::Whole;
pub use whole::{Key, instantiated};

/// What a proof has found out about sums and tables so far.
#[derive(Clone, Default)]
pub struct Knowledge {
    relations: Vec<Rc<Relation>>,
    lemmas: lemmas::Lemmas,
}

/// The facts about sequences, and the rules that they give.
pub struct Cited {
    pub using: Citations,
    pub rules: Recurrences,
}

/// How a whole is rewritten, and the wholes in what it becomes.
#[derive(Clone)]
struct Rewrite {
    instance: Instance,
    needs: Vec<Whole>,
}

/// What the search for a fact about a new sum ends in.
enum Found {
    Fact(String),
    /// No fact, but there may be one once this sum is in the basis.
    Lacking(Whole),
    Nothing,
}

impl From<Option<String>> for Found {
    fn from(citation: Option<String>) -> Found {
        citation.map_or(Found::Nothing, Found::Fact)
    }
}

pub struct Reduction<'a> {
    cited: &'a Cited,
    tables: TableRules,
    /// Where all that has been found so far holds.
    pub signs: Signs,
    met: BTreeSet<Condition>,
    /// The sums that stay as they are.
    basis: Vec<Whole>,
    rewrites: BTreeMap<Key, Rewrite>,
    /// The entries that were met other than by a table's own recurrence.
    entries: Vec<Whole>,
}

impl<'a> Reduction<'a> {
    pub fn new(cited: &'a Cited, tables: TableRules, signs: Signs) -> Reduction<'a> {
        Reduction {
            cited,
            tables,
            signs,
            met: BTreeSet::new(),
            basis: vec![],
            rewrites: BTreeMap::new(),
            entries: vec![],
        }
    }

    /// Narrows the region until the expression can be rewritten, and reduces its wholes. Returns
    /// those.
    pub fn reduce(&mut self, prover: &mut Prover, expr: &Expr) -> Result<Vec<Whole>> {
        let wholes = self.meet(expr)?;
        self.reduce_wholes(prover, &wholes)?;
        self.reduce_entries(prover)?;
        Ok(wholes)
    }

    /// Settles the signs in an expression, and returns its wholes.
    fn meet(&mut self, expr: &Expr) -> Result<Vec<Whole>> {
        for condition in conditions(expr, &self.cited.rules)? {
            if self.met.insert(condition.clone()) {
                self.signs.meet(&condition)?;
            }
        }
        whole::wholes(expr, &self.signs.on, &self.cited.rules)
    }

    fn has_met(&self, key: &Key) -> bool {
        let mut standing = self.basis.iter().chain(&self.entries);
        self.rewrites.contains_key(key) || standing.any(|whole| whole.key == *key)
    }

    fn reduce_wholes(&mut self, prover: &mut Prover, wholes: &[Whole]) -> Result<()> {
        for whole in wholes {
            if whole.range().is_none() {
                self.note_entry(prover, whole)?;
            } else if !self.has_met(&whole.key) {
                nested(|| self.reduce_sum(prover, whole))?;
            }
        }
        Ok(())
    }

    fn reduce_sum(&mut self, prover: &mut Prover, sum: &Whole) -> Result<()> {
        loop {
            if let Some((relation, values)) = self.known_instance(prover, &sum.key)? {
                return self.rewrite_by(prover, sum, &relation, &values);
            }
            let found = match self.in_pieces(prover, sum)? {
                Some(citation) => Found::Fact(citation),
                None => self.by_basis(prover, sum)?,
            };
            match found {
                Found::Fact(citation) => {
                    let relation = self.relation(prover, citation)?;
                    return self.rewrite_by(prover, sum, &relation, &Substitution::default());
                }
                Found::Lacking(other) => self.basis.push(other),
                Found::Nothing => {
                    self.basis.push(sum.clone());
                    return Ok(());
                }
            }
        }
    }

    fn rewrite_by(
        &mut self,
        prover: &mut Prover,
        sum: &Whole,
        relation: &Relation,
        values: &Substitution,
    ) -> Result<()> {
        let needs = self.record(sum, &relation.citation, &relation.fact, values)?;
        self.reduce_wholes(prover, &needs)
    }

    /// Has an instance of a fact rewrite the whole. Returns the wholes that it becomes.
    fn record(
        &mut self,
        whole: &Whole,
        citation: &str,
        fact: &OnRegion,
        values: &Substitution,
    ) -> Result<Vec<Whole>> {
        for constraint in &fact.region.constraints {
            self.signs.require(&values.apply(constraint))?;
        }
        let variables = &self.signs.on.variables;
        let mut needs = self.meet(&instantiated(
            &fact.equation.difference(),
            values,
            variables,
        )?)?;
        needs.retain(|other| other.key != whole.key);
        let instance = Instance {
            of: citation.to_string(),
            with: written_values(values),
        };
        let rewrite = Rewrite {
            instance,
            needs: needs.clone(),
        };
        self.rewrites.insert(whole.key.clone(), rewrite);
        Ok(needs)
    }

    /// The instances that these wholes are rewritten by, directly or not.
    pub fn instances(&self, wholes: &[Whole]) -> Vec<Instance> {
        let (mut instances, mut seen) = (vec![], BTreeSet::new());
        let mut pending = Vec::from_iter(wholes.iter().rev());
        while let Some(whole) = pending.pop() {
            if let Some(rewrite) = self.rewrites.get(&whole.key)
                && seen.insert(&whole.key)
            {
                instances.push(rewrite.instance.clone());
                pending.extend(rewrite.needs.iter().rev());
            }
        }
        instances
    }

    /// The checker's rewriter for these wholes, on the region or a part of it.
    pub fn rewriter<'r>(
        &'r self,
        prover: &'r Prover,
        wholes: &[Whole],
        region: Region,
    ) -> Result<InN<'r>> {
        let mut rewriter = InN::new(&prover.context.sequences, &self.cited.rules, region);
        let rules = solving::rules(&prover.context, &self.instances(wholes))?;
        solving::teach(&mut rewriter, &rules)?;
        Ok(rewriter)
    }
}
