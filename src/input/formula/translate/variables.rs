//! Calls the variable of a series x, and the index of a sequence n, in a clause that has neither.

use std::collections::BTreeSet;

use super::places;
use crate::checker::language::expr::Expr;
use crate::input::formula::grammar::{Bound, Clause, VARIABLE, is_symbol};
use crate::input::formula::{functions, tree};

pub const SERIES_VARIABLES: [&str; 3] = ["z", "t", "q"];
const INDICES: [&str; 5] = ["k", "m", "i", "j", "N"];

/// Which letters may stand for n and x.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Renaming {
    /// Any of the usual ones, since a letter can be nothing else.
    Always,
    /// Those that the statement does not use as parameters or as further integers.
    UnlessLetter,
    /// The same, in a statement that has no series.
    OnlyIndices,
}

/// The last clause is the claim, if `has_claim`.
pub fn standardise(clauses: &mut [Clause], has_claim: bool, renaming: Renaming) {
    let bare_left = |clause: &Clause| match &clause.members[0] {
        Expr::Name(name) => Some(name.clone()),
        _ => None,
    };
    let mut chooser = Chooser {
        renaming,
        constants: clauses.iter().filter_map(bare_left).collect(),
        letters: BTreeSet::new(),
        has_given: clauses.len() > usize::from(has_claim),
    };
    let claim_at = clauses.len() - usize::from(has_claim);
    if renaming != Renaming::Always {
        let others = |(at, clause)| chooser.other_letters(clause, at == claim_at);
        chooser.letters = clauses.iter().enumerate().flat_map(others).collect();
    }
    for (at, clause) in clauses.iter_mut().enumerate() {
        let choice = chooser.choose(clause, at == claim_at);
        rename(clause, VARIABLE, "x");
        match choice {
            Some(Choice::Series(variable)) => rename(clause, variable, "x"),
            Some(Choice::Index(index)) => {
                let doubt = format!("{index} may not stand for every index");
                clause.doubt.get_or_insert(doubt);
                rename(clause, index, "n");
                clause.bound.iter_mut().for_each(|b| b.rename(index, "n"));
            }
            None => {}
        }
    }
}

pub fn rename(clause: &mut Clause, old: &str, new: &str) {
    for member in &mut clause.members {
        // Too deep a formula is left as it is, and refused with the same fault by the next pass.
        if member.mentions(old)
            && let Ok(renamed) = tree::instance(member, &[(old, &Expr::name(new))])
        {
            *member = renamed;
        }
    }
}

#[derive(Clone, Copy)]
enum Choice {
    Series(&'static str),
    Index(&'static str),
}

struct Chooser {
    renaming: Renaming,
    /// The names that clauses like `q = 2` define.
    constants: BTreeSet<String>,
    /// The letters that some clause has beside its n or x.
    letters: BTreeSet<String>,
    has_given: bool,
}

impl Chooser {
    fn choose(&self, clause: &Clause, is_claim: bool) -> Option<Choice> {
        if clause.mentions("x") || clause.mentions("n") {
            return None;
        }
        let series = self.series_variable(clause).map(Choice::Series);
        series.or_else(|| self.index(clause, is_claim).map(Choice::Index))
    }

    fn is_free(&self, clause: &Clause, name: &str) -> bool {
        clause.mentions(name) && !self.constants.contains(name)
    }

    fn other_letters(&self, clause: &Clause, is_claim: bool) -> Vec<String> {
        let chosen = self.choose(clause, is_claim);
        let chosen = chosen.map(|(Choice::Series(name) | Choice::Index(name))| name);
        let names = self.names(clause).filter(|name| Some(*name) != chosen);
        names.map(String::from).collect()
    }

    fn names<'a>(&self, clause: &'a Clause) -> impl Iterator<Item = &'a str> {
        let names = clause.members.iter().flat_map(tree::free_names);
        names.filter(|name| self.is_letter(name))
    }

    fn is_letter(&self, name: &str) -> bool {
        is_symbol(name) && !self.constants.contains(name)
    }

    fn series_variable(&self, clause: &Clause) -> Option<&'static str> {
        let mut candidates = SERIES_VARIABLES
            .into_iter()
            .filter(|name| self.is_free(clause, name));
        match self.renaming {
            Renaming::Always => candidates.next(),
            Renaming::OnlyIndices => None,
            Renaming::UnlessLetter => {
                let mut possible = candidates.filter(|name| self.may_be_series_in(clause, name));
                let argument = possible.clone().find(|name| is_argument(clause, name));
                argument.or_else(|| possible.find(|name| !self.letters.contains(*name)))
            }
        }
    }

    fn may_be_series_in(&self, clause: &Clause, variable: &str) -> bool {
        let is_declared = clause.bound.as_ref().is_some_and(|b| b.names(variable));
        let integers = places::integers(clause, variable);
        let has_integers = integers.iter().any(|name| self.is_letter(name));
        let has_others = self.names(clause).any(|name| name != variable);
        let is_plain_identity = !self.has_given && has_others && is_rational(clause);
        let is_a_number = places::is_under_number_function(clause, variable);
        !is_declared
            && !has_integers
            && !is_a_number
            && !is_plain_identity
            && !places::is_value(clause)
    }

    fn index(&self, clause: &Clause, is_claim: bool) -> Option<&'static str> {
        let is_on_left =
            |name: &&str| self.is_free(clause, name) && clause.members[0].mentions(name);
        let [index] = Vec::from_iter(INDICES.into_iter().filter(is_on_left))[..] else {
            return None;
        };
        let is_index = if self.renaming == Renaming::Always {
            true
        } else if is_claim {
            let is_alone = self.names(clause).all(|name| name == index);
            let has_region = matches!(clause.bound, Some(Bound::Several(_)));
            is_alone && !has_region && !self.letters.contains(index)
        } else {
            !self.letters.contains(index) || places::integers(clause, "x").contains(index)
        };
        is_index.then_some(index)
    }
}

/// Whether the clause has something like `A(t)`.
fn is_argument(clause: &Clause, variable: &str) -> bool {
    let mut nodes = clause.members.iter().flat_map(Expr::nodes);
    nodes.any(|node| match node {
        Expr::Call(name, at) => !functions::is_function(name) && *at == [Expr::name(variable)],
        _ => false,
    })
}

/// Whether it is built by the four operations alone.
fn is_rational(clause: &Clause) -> bool {
    let mut nodes = clause.members.iter().flat_map(Expr::nodes);
    nodes.all(|node| match node {
        Expr::Pow(_, exponent) => tree::small_integer(exponent).is_some(),
        _ => !matches!(node, Expr::Call(..) | Expr::Sum(_) | Expr::Product(_)),
    })
}
