//! Tables as people write them, into clauses `t(n, k) = f` whose ranges share out one region.
//!
//! Until the end of the translation the indices of every table are n and [`COLUMN`], so that they
//! meet no other letter of the statement.

mod layout;
mod part;
mod regions;

use std::collections::{BTreeMap, BTreeSet};

use super::abbreviations::Abbreviations;
use super::{Mistake, symbols};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::input::formula::grammar::Clause;
use crate::input::formula::{Error, functions, tree};

pub const COLUMN: &str = "k_";

/// A table with more clauses than this is refused, since each is compared with each.
const MOST_CLAUSES: usize = 100;

/// The strict name of each table that the writer defines, and the letters for its indices.
#[derive(Default)]
pub struct Tables(BTreeMap<String, [String; 2]>);

/// The name and the indices, if this is an entry of one of the writer's own tables.
pub fn written_entry(expr: &Expr) -> Option<(&str, [&Expr; 2])> {
    match expr {
        Expr::Call(name, indices) if !functions::is_function(name) && name != "coefficient" => {
            let [row, column] = indices.as_slice() else {
                return None;
            };
            Some((name, [row, column]))
        }
        _ => None,
    }
}

fn table_of<'c>(clause: &'c Clause) -> Option<&'c str> {
    let entry = written_entry(&clause.members[0]).filter(|_| clause.members.len() == 2);
    entry.map(|(name, _)| name)
}

impl Tables {
    /// Rewrites the clauses of each table, and gives it its strict name everywhere.
    pub fn normalise<'a>(
        given: &mut Vec<Clause<'a>>,
        mut claim: Option<&mut Clause<'a>>,
        abbreviations: &Abbreviations,
    ) -> Result<Tables, Error> {
        let defined = given.iter().filter_map(table_of);
        let defined = defined.filter(|name| !abbreviations.has(name));
        let mut names = vec![];
        for written in BTreeSet::from_iter(defined.map(String::from)) {
            let clauses = Vec::from_iter(given.iter().chain(claim.as_deref()));
            let name = strict_name(&written, &clauses);
            for clause in given.iter_mut().chain(claim.as_deref_mut()) {
                rename_table(clause, &written, &name);
            }
            names.push((name, written));
        }
        let mut tables = Tables::default();
        for (name, written) in names {
            let is_own = |clause: &Clause| table_of(clause) == Some(&name);
            let place = given.iter().position(is_own).unwrap_or_default();
            let mut own = Vec::from_iter(given.extract_if(.., |clause| is_own(clause)));
            if let Some(extra) = own.get(MOST_CLAUSES) {
                let message = format!("a table is past the limit of {MOST_CLAUSES} clauses");
                return Err(extra.error("", message));
            }
            own.iter_mut()
                .try_for_each(|clause| abbreviations.spell_out_clause(clause))?;
            tables.0.insert(name.clone(), letters_of(&own));
            given.splice(place..place, layout::share_out(&name, &written, &own)?);
        }
        Ok(tables)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Puts the writer's letters, or else n and k, for the indices of each table. `reserved` are
    /// the parameters of the statement.
    pub fn restore_letters(
        &self,
        given: &mut [Equation],
        reserved: &BTreeSet<String>,
    ) -> Result<(), Mistake> {
        let spare = tree::fresh_variable(&[], &Vec::from_iter(reserved.iter().cloned()));
        let usual = ["n".to_string(), spare];
        for clause in given {
            let Some((name, _)) = clause.left.as_entry() else {
                continue;
            };
            let is_usable = |letters: &&[String; 2]| {
                let is_taken = |letter: &String| letter == "x" || reserved.contains(letter);
                !letters.iter().any(is_taken)
            };
            if !clause.left.mentions(COLUMN) {
                // It comes from another entry, and is finished.
                continue;
            }
            let letters = self.0.get(name).filter(is_usable).unwrap_or(&usual);
            let [row, column] = letters.each_ref().map(|letter| Expr::name(letter));
            let bounds = clause.on.iter_mut();
            let bounds = bounds.flat_map(|part| [&mut part.left, &mut part.right]);
            for side in bounds.chain([&mut clause.left, &mut clause.right]) {
                tree::substitute(side, &[("n", &row), (COLUMN, &column)])?;
                let mut bound = Vec::from_iter(letters.iter().chain(reserved).cloned());
                tree::rebind(side, &mut bound)?;
            }
            *clause = parse::given(&clause.to_string())?.remove(0);
        }
        Ok(())
    }
}

/// The letters of the first clause that has two for its indices.
fn letters_of(clauses: &[Clause]) -> [String; 2] {
    let letters = |clause: &Clause| match written_entry(&clause.members[0])? {
        (_, [Expr::Name(row), Expr::Name(column)]) if row != column => {
            Some([row.clone(), column.clone()])
        }
        _ => None,
    };
    let first = clauses.iter().find_map(letters);
    first.unwrap_or(["n", "k"].map(String::from))
}

/// The name in small letters, unless a sequence, a letter or another table has that.
fn strict_name(written: &str, clauses: &[&Clause]) -> String {
    let members = || clauses.iter().flat_map(|clause| &clause.members);
    let is_declared = |name: &str| {
        let declares = |clause: &&Clause| clause.declaration().free.iter().any(|f| f == name);
        clauses.iter().any(declares)
    };
    let is_other = |node: &&Expr| written_entry(node).is_none_or(|(name, _)| name != written);
    let calls = members().flat_map(Expr::nodes).filter(is_other);
    let calls = calls.filter(|node| matches!(node, Expr::Call(..)));
    let bare = members().flat_map(tree::free_names);
    let taken = calls.filter_map(tree::head);
    let taken = taken.chain(bare.filter(|name| !is_declared(name)));
    let mut taken = BTreeSet::from_iter(taken.map(str::to_ascii_lowercase));
    if written != "a" {
        // A series may be that of `a` without naming it.
        taken.insert("a".into());
    }
    let own = written.to_ascii_lowercase();
    if symbols::is_strict_name(&own) && !taken.contains(&own) {
        return own;
    }
    symbols::unused_name("t", &taken)
}

fn rename_table(clause: &mut Clause, old: &str, new: &str) {
    for member in &mut clause.members {
        tree::each_mut(member, &mut |node| match node {
            Expr::Call(name, indices) if name == old && indices.len() == 2 => *name = new.into(),
            _ => {}
        });
    }
}
