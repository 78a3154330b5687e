//! From clauses in the writer's own names and functions to the strict language.

mod abbreviations;
mod denominators;
mod expand;
mod roots;
mod strict;
mod symbols;

use std::collections::{BTreeMap, BTreeSet};

pub use denominators::cleared;

use super::grammar::{Clause, Label, SERIES, VARIABLE};
use super::{Error, tree};
use crate::checker::fault::{Fault, brief};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::limits;

/// The OEIS entry that a formula stands in.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub number: Option<u32>,
    /// The clauses that the formula will be put beside, whose names it must not reuse.
    pub given: &'a [Equation],
    /// The clauses that define another entry's sequence, as `a`.
    pub lookup: &'a dyn Fn(u32) -> Option<Vec<Equation>>,
}

pub struct Translation {
    pub given: Vec<Equation>,
    pub claim: Option<Claim>,
    pub doubt: Option<String>,
}

/// What went wrong, and the name in the clause to point at.
struct Mistake {
    name: String,
    message: String,
}

impl From<Fault> for Mistake {
    fn from(fault: Fault) -> Mistake {
        Mistake {
            name: String::new(),
            message: fault.message,
        }
    }
}

fn mistake<T>(name: &str, message: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake {
        name: name.into(),
        message: message.into(),
    })
}

struct Translator<'a> {
    entry: Option<Surroundings<'a>>,
    /// The strict name of each sequence that the clauses define, by `key`.
    targets: BTreeMap<String, String>,
    /// The writer's names for series.
    series: BTreeSet<String>,
    /// Strict names that are in use.
    taken: BTreeSet<String>,
    /// Clauses added for the sequences that functions and A-numbers stand for.
    support: Vec<Equation>,
    doubt: Option<String>,
}

/// Translates definitions and a claim. In an entry `a` and its series, called `A`, need no
/// definition.
pub fn translate<'a>(
    given: Vec<Clause<'a>>,
    claim: Option<Clause<'a>>,
    entry: Option<Surroundings>,
) -> Result<Translation, Error> {
    let mut translator = Translator {
        entry,
        targets: BTreeMap::new(),
        series: ["A", "E", SERIES].map(String::from).into(),
        taken: BTreeSet::new(),
        support: vec![],
        doubt: None,
    };
    let has_claim = claim.is_some();
    let mut clauses: Vec<Clause> = given.iter().flat_map(links).chain(claim).collect();
    let constants: Vec<Expr> = clauses
        .iter()
        .map(|clause| clause.members[0].clone())
        .filter(|left| matches!(left, Expr::Name(_)))
        .collect();
    clauses
        .iter_mut()
        .for_each(|clause| standard_variables(clause, &constants));
    translator.doubt = clauses.iter().find_map(|clause| clause.doubt.clone());
    let mut claim = clauses.pop_if(|_| has_claim);
    let mut abbreviations = abbreviations::take(&mut clauses, entry.is_some());
    translator.learn(&clauses, claim.as_ref());
    abbreviations
        .bodies()
        .for_each(|body| translator.apply_bare_series(body));

    let mut strict = |clause: &mut Clause| {
        let sides = translator.sides(clause, &abbreviations);
        sides
            .and_then(|sides| statement(clause, sides))
            .map_err(|mistake| clause.error(&mistake.name, mistake.message))
    };
    let mut given = vec![];
    for clause in &mut clauses {
        match strict(clause)? {
            Claim::Equation(equation) => given.push(equation),
            _ => return Err(clause.error("", "a definition must be an equation")),
        }
    }
    let claim = claim.as_mut().map(strict).transpose()?;
    denominators::clear_implicit(&mut given);
    given.append(&mut translator.support);
    Ok(Translation {
        given,
        claim,
        doubt: translator.doubt,
    })
}

/// A chain as single equations: `a(0) = a(1) = 1` sets each to the last, and any other equates the
/// first to each.
pub fn links<'a>(clause: &Clause<'a>) -> Vec<Clause<'a>> {
    let members = &clause.members;
    if members.len() <= 2 {
        return vec![clause.clone()];
    }
    let mut frame = clause.clone();
    frame.members.clear();
    let link = |left: &Expr, right: &Expr| {
        let mut link = frame.clone();
        link.members = vec![left.clone(), right.clone()];
        link
    };
    let (values, last) = (&members[..members.len() - 1], &members[members.len() - 1]);
    if tree::constant(last).is_some()
        && values
            .iter()
            .all(|value| matches!(value, Expr::Call(..)) && !value.mentions("n"))
    {
        return values.iter().map(|value| link(value, last)).collect();
    }
    members[1..]
        .iter()
        .map(|member| link(&members[0], member))
        .collect()
}

/// Calls the variable of a series x, and the index of a sequence n, in a clause that has neither.
fn standard_variables(clause: &mut Clause, constants: &[Expr]) {
    let is_free = |clause: &Clause, name: &str| {
        clause.mentions(name) && !constants.contains(&Expr::name(name))
    };
    let mut renamings = vec![(VARIABLE, "x")];
    if !clause.mentions("x") && !clause.mentions("n") {
        let is_index = |name: &&str| is_free(clause, name) && clause.members[0].mentions(name);
        if let Some(variable) = ["z", "t", "q"]
            .into_iter()
            .find(|name| is_free(clause, name))
        {
            renamings.push((variable, "x"));
        } else if let [index] = ["k", "m", "i", "j", "N"]
            .into_iter()
            .filter(is_index)
            .collect::<Vec<_>>()[..]
        {
            renamings.push((index, "n"));
            clause
                .doubt
                .get_or_insert(format!("{index} may not stand for every index"));
            clause
                .bound
                .iter_mut()
                .filter(|bound| bound.variable == index)
                .for_each(|bound| bound.variable = "n".into());
        }
    }
    for (old, new) in renamings {
        for member in clause
            .members
            .iter_mut()
            .filter(|member| member.mentions(old))
        {
            // Too deep a formula is left as it is, and refused with the same fault by the next
            // pass.
            *member = tree::instance(member, &[(old, &Expr::name(new))])
                .unwrap_or_else(|_| member.clone());
        }
    }
}

impl Translator<'_> {
    fn sides(
        &mut self,
        clause: &mut Clause,
        abbreviations: &abbreviations::Abbreviations,
    ) -> Result<Vec<Expr>, Mistake> {
        let mut sides = std::mem::take(&mut clause.members);
        let series_name = if clause.label == Some(Label::Exponential) && self.entry.is_none() {
            "E"
        } else {
            "A"
        };
        for side in &mut sides {
            self.apply_bare_series(side);
            abbreviations.spell_out(side)?;
            if self.entry.is_none() {
                tree::rename(side, SERIES, series_name);
            }
        }
        self.initial_value_of_series(&mut sides)?;
        for side in &mut sides {
            self.name_symbols(side)?;
            self.expand(side)?;
            roots::cancel(side)?;
            strict::require_strict(side)?;
            tree::rebind(side, &mut vec![])?;
            // The checker's own reading of the printed text is the tree that a certificate will
            // hold.
            *side = parse::expression(&side.to_string())?;
        }
        Ok(sides)
    }
}

fn statement(clause: &Clause, mut sides: Vec<Expr>) -> Result<Claim, Mistake> {
    let mentions = |variable| sides.iter().any(|side| side.mentions(variable));
    if mentions("n") && mentions("x") {
        return mistake(
            "",
            "an equation is about terms in n or about series in x, and this one has both",
        );
    }
    let from = clause.bound.as_ref().and_then(|bound| bound.from);
    if let Some(bound) = clause
        .bound
        .as_ref()
        .filter(|bound| bound.variable != "n" || mentions("x"))
    {
        return mistake(
            "",
            format!(
                "a range of {} does not apply to this equation",
                brief(&bound.variable)
            ),
        );
    }
    limits::within("an index", from.map_or(0, i64::unsigned_abs), limits::INDEX)?;
    let left = sides.remove(0);
    Ok(match sides.pop() {
        Some(right) => Claim::Equation(Equation { left, right, from }),
        None => Claim::Integer(left, from),
    })
}
