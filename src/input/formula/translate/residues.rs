//! Sequences that are defined by residue classes, as in `a(2*n) = 2^n; a(2*n + 1) = 3*a(2*n)`.
//!
//! Each class becomes a sequence, such as a1(n) for a(2*n + 1), and one formula interleaves them.
//! If a clause uses a term whose class is not known, as `a(2*n) = a(n)` does, the classes become
//! one recurrence instead.

use std::collections::{BTreeMap, BTreeSet};

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Lcm;

use super::abbreviations::Abbreviations;
use super::{Mistake, mistake, symbols};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result as Computed;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::{self, NoSequences};
use crate::input::formula::grammar::{Bound, Case, Class, Clause, Declaration, SERIES};
use crate::input::formula::{Error, functions, tree};
use crate::write::linear::{Order, linear};

const LARGEST_MODULUS: i64 = 60;
/// How many indices of a class are tried, for the first at which its terms exist.
const LATEST_START: i64 = 1000;

/// A clause whose left side has the term `name(step*letter + offset)`.
struct Rule<'a> {
    clause: Clause<'a>,
    letter: String,
    step: i64,
    offset: i64,
}

/// What holds for the terms `name(modulus*n + residue)`, in that n.
struct Branch<'a> {
    clause: Clause<'a>,
    /// The n from which it holds, which is only the least possible one until it is settled.
    from: i64,
    has_range: bool,
}

struct Sequence<'a> {
    name: String,
    /// One for each residue.
    branches: Vec<Branch<'a>>,
    values: BTreeMap<i64, Vec<Clause<'a>>>,
}

/// Rewrites each definition by residue classes. `claim` is only looked at for its names.
pub fn interleave<'a>(
    given: &mut Vec<Clause<'a>>,
    claim: Option<&Clause>,
    abbreviations: &Abbreviations,
) -> Result<(), Error> {
    let members = given.iter().chain(claim).flat_map(|clause| &clause.members);
    let names = members.flat_map(Expr::nodes).filter_map(tree::head);
    let mut taken = BTreeSet::from_iter(names.map(str::to_ascii_lowercase));
    let mut sequences = vec![];
    for name in split_names(given) {
        sequences.push(Sequence::take(&name, given, abbreviations)?);
    }
    if let Some(stray) = given.iter().find(|clause| clause.case.is_some()) {
        return Err(stray.error("", NO_CASE));
    }
    let mut classes = BTreeMap::new();
    for sequence in sequences.iter().filter(|own| own.has_known_classes()) {
        classes.insert(sequence.name.clone(), sequence.class_names(&mut taken));
    }
    for sequence in sequences {
        let first = sequence.branches[0].clause.clone();
        let clauses = sequence.clauses(&classes);
        given.extend(clauses.map_err(|mistake| mistake.in_clause(&first))?);
    }
    Ok(())
}

const NO_CASE: &str = "only a table, or a sequence that is defined by residue classes, has cases; \
    give a range like `for n >= 1`, and values like `a(0) = 1`";

/// Puts `modulus*n + residue` for the n of a claim about one class, and says so in words.
pub fn restrict(
    claim: &mut Clause,
    given: &[Clause],
    abbreviations: &Abbreviations,
) -> Result<Option<String>, Error> {
    let class = match claim.case.take() {
        None => return Ok(None),
        Some(Case::Residue(class)) => class,
        Some(Case::Otherwise) => return Err(claim.error("", NO_CASE)),
    };
    abbreviations.spell_out_clause(claim)?;
    let letter = class.variable.as_str();
    let is_shared = letter != "n" && given.iter().any(|clause| clause.mentions(letter));
    if letter == "x" || is_shared || !claim.mentions(letter) {
        let message = format!("`{letter}` must be an integer that only the claim has");
        return Err(claim.error(letter, message));
    }
    let form = Linear::variable(letter).times(class.modulus);
    let value = linear(&form.plus(class.residue), Order::PositiveFirst);
    let mut declaration = claim.declaration();
    declaration.free.retain(|name| name != letter);
    let bounds = declaration.inequalities.iter_mut();
    let bounds = bounds.flat_map(|part| [&mut part.left, &mut part.right]);
    let mut members = std::mem::take(&mut claim.members);
    for side in bounds.chain(&mut members) {
        let replaced = tree::substitute(side, &[(letter, &value)]);
        replaced.map_err(|fault| claim.error("", fault.message))?;
        tree::tidy(side);
    }
    claim.members = members;
    match &mut claim.bound {
        Some(Bound::Index {
            variable,
            from: Some(from),
        }) if variable == letter => *from = first_reaching(*from, class.modulus, class.residue),
        Some(Bound::Several(declared)) => *declared = declaration,
        _ => {}
    }
    Ok(Some(format!("{letter} replaced by {value}")))
}

/// The least n with `modulus*n + residue >= least`.
fn first_reaching(least: i64, modulus: i64, residue: i64) -> i64 {
    least.saturating_sub(residue + 1).div_euclid(modulus) + 1
}

fn own_term(node: &Expr) -> Option<(&str, &Expr)> {
    match node {
        Expr::Call(name, at) if at.len() == 1 && !functions::is_function(name) => {
            Some((name, &at[0]))
        }
        _ => None,
    }
}

/// The first term on the left.
fn subject<'c>(clause: &'c Clause) -> Option<(&'c str, &'c Expr)> {
    let nodes = clause.members[0].nodes().into_iter();
    nodes
        .filter(|_| clause.members.len() == 2)
        .find_map(own_term)
}

/// The sequences with a clause for one class, and no clause for all indices.
fn split_names(given: &[Clause]) -> BTreeSet<String> {
    let (mut split, mut whole) = (BTreeSet::new(), BTreeSet::new());
    for clause in given {
        let Some((name, index)) = subject(clause) else {
            continue;
        };
        match Rule::read(clause) {
            Some(rule) if rule.step > 1 || matches!(clause.case, Some(Case::Residue(_))) => {
                split.insert(name.to_string());
            }
            _ if clause.case.is_some() || tree::constant(index).is_some() => {}
            _ if name == "E" || name == SERIES => _ = whole.insert("a".into()),
            _ => _ = whole.insert(name.to_ascii_lowercase()),
        }
    }
    split.retain(|name| !whole.contains(&name.to_ascii_lowercase()));
    split
}

impl<'a> Rule<'a> {
    fn read(clause: &Clause<'a>) -> Option<Rule<'a>> {
        let form = linear_form(subject(clause)?.1)?;
        let [(letter, step)] = Vec::from_iter(&form.slopes)[..] else {
            return None;
        };
        let small = |value: &Rational| i32::try_from(value).ok().map(i64::from);
        let is_series = ["x", "z", "t", "q"].contains(&letter.as_str());
        Some(Rule {
            step: small(step).filter(|step| *step > 0 && !is_series)?,
            offset: small(&form.constant)?,
            letter: letter.clone(),
            clause: clause.clone(),
        })
    }

    fn class(&self) -> Option<&Class> {
        match &self.clause.case {
            Some(Case::Residue(class)) => Some(class),
            _ => None,
        }
    }

    /// The distance between the indices that it is about.
    fn period(&self) -> i64 {
        self.step
            .saturating_mul(self.class().map_or(1, |class| class.modulus))
    }

    fn covers(&self, index: i64) -> bool {
        let first = self.step * self.class().map_or(0, |class| class.residue) + self.offset;
        (index - first) % self.period() == 0
    }

    fn branch(&self, modulus: i64, residue: i64) -> Result<Branch<'a>, Mistake> {
        let mut clause = self.clause.clone();
        let Declaration {
            inequalities,
            mut free,
        } = clause.declaration();
        let is_own = |class: &Class| class.variable == self.letter;
        let from = match super::range::start_of(&inequalities, &self.letter) {
            _ if !self.class().is_none_or(is_own) => return mistake("", OTHER_LETTER),
            _ if self.letter != "n" && clause.mentions("n") => return mistake("n", OTHER_LETTER),
            None if !inequalities.is_empty() => return mistake("", super::ONLY_A_START),
            from => from.map(|from| from.clamp(i32::MIN.into(), i32::MAX.into())),
        };
        let index = Linear::variable("n")
            .times(modulus)
            .plus(residue - self.offset);
        let value = index.times(Rational::from_signeds(1, self.step));
        let value = linear(&value, Order::PositiveFirst);
        for member in &mut clause.members {
            tree::substitute(member, &[(&self.letter, &value)])?;
            tree::tidy(member);
        }
        free.retain(|name| *name != self.letter);
        let inequalities = vec![];
        clause.bound = Some(Bound::Several(Declaration { inequalities, free }));
        clause.case = None;
        let least = from.map_or(self.offset.max(0), |from| self.step * from + self.offset);
        Ok(Branch {
            clause,
            from: first_reaching(least, modulus, residue),
            has_range: from.is_some(),
        })
    }
}

const OTHER_LETTER: &str = "the index, the range and the class must be in one letter";

impl<'a> Branch<'a> {
    /// The terms of sequences that stand outside every sum, with their indices at this n.
    fn terms_at(&self, n: i64) -> Vec<(&str, i64)> {
        let mut pending = Vec::from_iter(&self.clause.members);
        let mut terms = vec![];
        while let Some(node) = pending.pop() {
            if let Some((name, index)) = own_term(node)
                && let Ok(index) = value::index(&NoSequences, index, &[("n", n)])
            {
                terms.push((name, index));
            }
            if !matches!(node, Expr::Sum(_) | Expr::Product(_)) {
                pending.extend(node.children());
            }
        }
        terms
    }

    fn own_indices(&self, name: &str) -> Vec<&Expr> {
        let nodes = self.clause.members.iter().flat_map(Expr::nodes);
        let own = nodes
            .filter_map(own_term)
            .filter(|(other, _)| *other == name);
        own.map(|(_, index)| index).collect()
    }

    /// The clause with these sides, from this n on.
    fn with(&self, sides: Vec<Expr>, from: i64, free: Vec<String>) -> Clause<'a> {
        let mut clause = self.clause.clone();
        let inequalities = vec![tree::at_least("n", from)];
        clause.members = sides;
        clause.bound = Some(Bound::Several(Declaration { inequalities, free }));
        clause
    }
}

/// The residue of an index, and its quotient, if every value of its letters gives that residue.
fn divided(index: &Expr, modulus: i64) -> Option<(usize, Expr)> {
    let form = linear_form(index)?;
    let residue = i64::try_from(&form.constant).ok()?.rem_euclid(modulus);
    let quotient = form
        .plus(-residue)
        .times(Rational::from_signeds(1, modulus));
    let is_known = quotient.is_integer();
    is_known.then(|| (residue as usize, linear(&quotient, Order::PositiveFirst)))
}

impl<'a> Sequence<'a> {
    /// Takes its clauses out of the given.
    fn take(
        name: &str,
        given: &mut Vec<Clause<'a>>,
        abbreviations: &Abbreviations,
    ) -> Result<Sequence<'a>, Error> {
        let is_own = |clause: &mut Clause| subject(clause).is_some_and(|(own, _)| own == name);
        let (mut rules, mut values) = (vec![], BTreeMap::<_, Vec<_>>::new());
        for mut clause in given.extract_if(.., is_own) {
            let left = clause.members[0].clone();
            abbreviations.spell_out_clause(&mut clause)?;
            if subject(&clause) != left.nodes().into_iter().find_map(own_term) {
                return Err(
                    clause.error("", "an abbreviation cannot stand in the index on the left")
                );
            }
            let index = own_term(&clause.members[0]).and_then(|(_, at)| tree::small_integer(at));
            match (Rule::read(&clause), index) {
                (Some(rule), _) => rules.push(rule),
                (None, Some(index)) if clause.case.is_none() => {
                    values.entry(index).or_default().push(clause)
                }
                (None, _) => {
                    return Err(clause.error("", "expected a term like a(2*n + 1) on the left"));
                }
            }
        }
        let mut modulus = 1;
        for rule in &rules {
            modulus = (modulus as u64).lcm(rule.period().min(LARGEST_MODULUS + 1) as u64) as i64;
            if modulus > LARGEST_MODULUS {
                let message = format!("the modulus is past the limit of {LARGEST_MODULUS}");
                return Err(rule.clause.error("", message));
            }
        }
        let mut branches = vec![];
        for residue in 0..modulus {
            let index = Linear::variable("n").times(modulus).plus(residue);
            let term = Expr::call(name, linear(&index, Order::PositiveFirst));
            let mut covering = Vec::from_iter(rules.iter().filter(|rule| rule.covers(residue)));
            let is_default = |rule: &&Rule| rule.clause.case == Some(Case::Otherwise);
            if !covering.iter().all(is_default) {
                covering.retain(|rule| !is_default(rule));
            }
            let rule = match covering[..] {
                [rule] => rule,
                [] => return Err(rules[0].clause.error("", format!("no clause gives {term}"))),
                [_, second, ..] => {
                    return Err(second
                        .clause
                        .error("", format!("an earlier clause gives {term} too")));
                }
            };
            let branch = rule.branch(modulus, residue);
            branches.push(branch.map_err(|mistake| mistake.in_clause(&rule.clause))?);
        }
        let name = name.to_string();
        Ok(Sequence {
            name,
            branches,
            values,
        })
    }

    fn modulus(&self) -> i64 {
        self.branches.len() as i64
    }

    fn has_known_classes(&self) -> bool {
        let mut indices = self.branches.iter().flat_map(|b| b.own_indices(&self.name));
        indices.all(|index| divided(index, self.modulus()).is_some())
    }

    fn class_names(&self, taken: &mut BTreeSet<String>) -> Vec<String> {
        let letter = String::from_iter(self.name.to_ascii_lowercase().chars().take(1));
        let name = |residue| {
            let name = symbols::unused_name(&format!("{letter}{residue}"), taken);
            taken.insert(name.clone());
            name
        };
        (0..self.modulus()).map(name).collect()
    }

    /// The lowest index that a value, a formula or a written range names, or else 0.
    fn start(&self) -> i64 {
        let mut named = Vec::from_iter(self.values.keys().copied());
        for (residue, branch) in (0..).zip(&self.branches) {
            let is_formula = branch.own_indices(&self.name).len() == 1;
            if is_formula {
                named.push(
                    self.modulus() * self.first_with_terms(branch, residue, i64::MIN) + residue,
                );
            } else if branch.has_range {
                let terms = branch.terms_at(branch.from).into_iter();
                let own = terms.filter(|(name, _)| *name == self.name);
                named.extend(own.map(|(_, index)| index.max(0)));
            }
        }
        named.into_iter().min().unwrap_or(0)
    }

    /// The n from which a branch holds: as written, or else the first at which each term that it
    /// uses exists, and comes before the one that it gives.
    fn first_with_terms(&self, branch: &Branch, residue: i64, start: i64) -> i64 {
        if branch.has_range {
            return branch.from;
        }
        let least = branch
            .from
            .max(first_reaching(start, self.modulus(), residue));
        let has_terms = |n: &i64| {
            let terms = branch.terms_at(*n);
            let has_started =
                |&(name, index): &(&str, i64)| index >= if name == self.name { start } else { 0 };
            let is_late = |&&(name, index): &&(&str, i64)| {
                name == self.name && index >= self.modulus() * n + residue
            };
            terms.iter().all(has_started) && terms.iter().filter(is_late).count() == 1
        };
        let first = (least..least + LATEST_START).find(has_terms);
        first.unwrap_or(least)
    }

    /// `classes` has the names for the classes of each sequence that is split so.
    fn clauses(
        mut self,
        classes: &BTreeMap<String, Vec<String>>,
    ) -> Result<Vec<Clause<'a>>, Mistake> {
        let (start, modulus) = (self.start(), self.modulus());
        for residue in 0..modulus {
            let from = self.first_with_terms(&self.branches[residue as usize], residue, start);
            self.branches[residue as usize].from = from;
            let earlier = first_reaching(start, modulus, residue)..from;
            let mut earlier = earlier.map(|n| modulus * n + residue);
            if let Some(index) = earlier.find(|index| !self.values.contains_key(index)) {
                let name = &self.name;
                let message =
                    format!("the definition of {name} leaves {name}({index}) free: give its value");
                return mistake("", message);
            }
        }
        let Some(names) = classes.get(&self.name) else {
            return self.into_one_recurrence();
        };
        let mut clauses = vec![];
        for branch in &self.branches {
            let (sides, free) = (
                branch.clause.members.clone(),
                branch.clause.declaration().free,
            );
            clauses.push(branch.with(sides, branch.from, free));
        }
        clauses.extend(self.values.values().flatten().cloned());
        for member in clauses.iter_mut().flat_map(|clause| &mut clause.members) {
            tree::each_mut(member, &mut |node| {
                if let Some((name, index)) = own_term(node)
                    && let Some(names) = classes.get(name)
                    && let Some((residue, quotient)) = divided(index, names.len() as i64)
                {
                    *node = Expr::call(&names[residue], quotient);
                }
            });
        }
        let sides = vec![Expr::term_of(&self.name), interleaved(names, start)?];
        clauses.push(self.branches[0].with(sides, start, vec![]));
        Ok(clauses)
    }

    /// Each class is a sum over the j with `modulus*j + residue = n`. In any other class the sum is
    /// empty, and uses no term.
    fn into_one_recurrence(self) -> Result<Vec<Clause<'a>>, Mistake> {
        let modulus = self.modulus();
        let (mut terms, mut firsts, mut free) = (vec![], vec![], vec![]);
        for (residue, branch) in (0..).zip(&self.branches) {
            let [left, right] = [0, 1].map(|side| &branch.clause.members[side]);
            if own_term(left).is_none() {
                return mistake(
                    "",
                    "each clause of this definition must have one term alone on its left",
                );
            }
            let variable = tree::fresh_variable(&[right], &["k".into()]);
            terms.push(Expr::Sum(Box::new(Range {
                low: quotient(modulus - 1 - residue, modulus),
                high: quotient(-residue, modulus),
                body: tree::instance(right, &[("n", &Expr::name(&variable))])?,
                variable,
            })));
            firsts.push(modulus * branch.from + residue);
            free.extend(branch.clause.declaration().free);
        }
        firsts.sort();
        if firsts[firsts.len() - 1] - firsts[0] >= modulus {
            let message = "the classes of this definition must start at neighbouring indices; give them such ranges";
            return mistake("", message);
        }
        let sides = vec![Expr::term_of(&self.name), Expr::total(terms)];
        let rule = self.branches[0].with(sides, firsts[0], free);
        Ok([rule]
            .into_iter()
            .chain(self.values.into_values().flatten())
            .collect())
    }
}

/// `floor((n + shift)/modulus)`.
fn quotient(shift: i64, modulus: i64) -> Expr {
    let top = Expr::name("n").shifted(shift);
    Expr::call("floor", top.over(Expr::constant(modulus)))
}

/// The sum over the classes of a factor that is 1 in the class and 0 outside, times the term of the
/// class in the same period as n. Periods are counted from `start`, so each of those terms exists.
fn interleaved(names: &[String], start: i64) -> Computed<Expr> {
    let modulus = names.len() as i64;
    let mut terms = vec![];
    for (residue, name) in (0..).zip(names) {
        let indicator = match (modulus, residue) {
            (2, 0) => parse::expression("(1 + (-1)^n)/2")?,
            (2, _) => parse::expression("(1 - (-1)^n)/2")?,
            _ => quotient(-residue, modulus).minus(quotient(-residue - 1, modulus)),
        };
        let first = first_reaching(start, modulus, residue);
        let term = Expr::call(name, quotient(modulus * first - start, modulus));
        terms.push(Expr::Mul([tree::factors(&indicator), &[term]].concat()));
    }
    Ok(Expr::total(terms))
}
