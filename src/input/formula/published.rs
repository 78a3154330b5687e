//! A line of an OEIS entry, as the equations that it asserts about the entry's sequence.

use super::grammar::{self, Clause, Label, SERIES, Sentence, Style};
use super::translate::{self, Source, Surroundings};
use super::{Error, functions, tree};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};

/// Ambiguous places past this many keep their usual reading.
const FORKS: u32 = 3;
/// A line with more equations than this is a table, not a formula.
const PARTS: usize = 100;

/// One way to read one equation. In it `A` is the series that `label` speaks of, of whichever kind.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Definitions of the other sequences that it names.
    pub helpers: Vec<Equation>,
    pub claim: Claim,
    pub label: Option<Label>,
    /// Why this may not be what the writer meant.
    pub doubt: Option<String>,
}

pub struct Published<'a> {
    /// The line under each choice at its ambiguous places, the usual one first.
    choices: Vec<Choice<'a>>,
    /// Why each part that looks like a formula was not read.
    pub unread: Vec<String>,
    /// Prose and remarks that were set aside.
    pub prose: Vec<String>,
    /// Why the first piece of prose is not a formula.
    pub first_error: Option<String>,
}

struct Choice<'a> {
    claims: Vec<Clause<'a>>,
    helpers: Vec<Clause<'a>>,
    /// Equations that are not about the sequence and define nothing that is used.
    stray: Vec<Clause<'a>>,
    /// Further forms of a helper, which are not compared with its first.
    unchecked: Vec<String>,
}

impl<'a> Published<'a> {
    pub fn read(text: &'a str, is_name: bool, number: Option<u32>) -> Result<Published<'a>, Error> {
        let style = if is_name {
            Style::EntryName
        } else {
            Style::EntryFormula
        };
        let sentence = |choices| {
            Ok::<Sentence, Error>(grammar::sentences(&[(text, style)], choices)?.remove(0))
        };
        let Sentence {
            clauses,
            unread,
            remarks,
            forks,
        } = sentence(0)?;
        if clauses
            .iter()
            .map(|clause| clause.members.len())
            .sum::<usize>()
            > 2 * PARTS
        {
            return Err(Error::new(
                text,
                0..0,
                format!("the line has more than {PARTS} equations"),
            ));
        }
        let mut choices = vec![Choice::new(clauses, number)];
        for bits in 1..1 << forks.min(FORKS) {
            choices.push(Choice::new(sentence(bits)?.clauses, number));
        }
        let count = choices[0].claims.len();
        choices.retain(|choice| choice.claims.len() == count);
        let (formulas, prose): (Vec<_>, Vec<_>) =
            unread.into_iter().partition(|part| part.is_formula);
        let stray = choices[0].stray.iter().map(|clause| {
            format!(
                "`{}` says nothing about this sequence",
                brief(clause.source())
            )
        });
        Ok(Published {
            unread: formulas
                .iter()
                .map(|part| part.error.one_line())
                .chain(stray)
                .collect(),
            first_error: prose.first().map(|part| part.error.one_line()),
            prose: prose
                .into_iter()
                .map(|part| part.text)
                .chain(remarks)
                .chain(choices[0].unchecked.clone())
                .collect(),
            choices,
        })
    }

    /// How many equations about the sequence the line has.
    pub fn parts(&self) -> usize {
        self.choices[0].claims.len()
    }

    /// The readings of one of them, the usual one first. There is at least one.
    pub fn readings(&self, part: usize, surroundings: Surroundings) -> Result<Vec<Reading>, Error> {
        let mut readings = vec![self.choices[0].reading(part, surroundings)?];
        for reading in self.choices[1..]
            .iter()
            .flat_map(|choice| choice.reading(part, surroundings))
        {
            if readings
                .iter()
                .all(|other| (&other.claim, &other.helpers) != (&reading.claim, &reading.helpers))
            {
                readings.push(reading);
            }
        }
        Ok(readings)
    }
}

/// The names that a helper may be there to define.
fn defined_names<'c>(clause: &'c Clause) -> Vec<&'c str> {
    let is_own = |name: &&str| {
        !functions::is_function(name) && !["a", "n", "x", "z", "t", SERIES].contains(name)
    };
    match tree::head(&clause.members[0])
        .filter(|name| !functions::is_function(name) && !["n", "x"].contains(name))
    {
        Some(name) => vec![name],
        None => clause
            .members
            .iter()
            .flat_map(Expr::nodes)
            .filter_map(tree::head)
            .filter(is_own)
            .collect(),
    }
}

/// The helpers that these clauses need, directly or through other helpers.
fn needed<'a>(
    clauses: &[Clause<'a>],
    helpers: &[Clause<'a>],
) -> (Vec<Clause<'a>>, Vec<Clause<'a>>) {
    let (mut used, mut unused) = (vec![], helpers.to_vec());
    loop {
        let is_needed = |helper: &Clause| {
            defined_names(helper).iter().any(|name| {
                clauses
                    .iter()
                    .chain(&used)
                    .any(|user: &Clause| user.uses(name))
            })
        };
        let Some(position) = unused.iter().position(is_needed) else {
            return (used, unused);
        };
        used.push(unused.remove(position));
    }
}

impl<'a> Choice<'a> {
    fn new(clauses: Vec<Clause<'a>>, number: Option<u32>) -> Choice<'a> {
        let own_number = number.map(|number| format!("A{number:06}"));
        let is_own =
            |name: &str| name == "a" || name == SERIES || Some(name) == own_number.as_deref();
        let is_about_sequence =
            |expr: &Expr| expr.nodes().into_iter().filter_map(tree::head).any(is_own);
        let (mut claims, mut helpers, mut repeated, mut unchecked) =
            (vec![], vec![], vec![], vec![]);
        for mut clause in clauses {
            let is_other =
                |name: &str| !is_own(name) && name.len() < 3 && !["n", "x"].contains(&name);
            let main = clause
                .members
                .iter()
                .position(is_about_sequence)
                .filter(|_| !tree::head(&clause.members[0]).is_some_and(is_other));
            if let Some(main) = main {
                let is_chain = clause.members.len() > 2;
                clause.members.swap(0, if is_chain { main } else { 0 });
                claims.extend(translate::links(&clause));
            } else if helpers.iter().any(|other: &Clause| {
                other.members[0] == clause.members[0] && other.bound == clause.bound
            }) {
                repeated.push(clause);
            } else {
                // Of `b(n) = f = g`, the first link defines b.
                let links = translate::links(&clause);
                let is_one_definition = links
                    .iter()
                    .all(|link| link.members[0] == clause.members[0]);
                let (defining, further) =
                    links.split_at(if is_one_definition { 1 } else { links.len() });
                helpers.extend_from_slice(defining);
                unchecked.extend(
                    further
                        .first()
                        .map(|link| format!("all but the first link of `{}`", link.source())),
                );
            }
        }
        let (helpers, mut stray) = needed(&claims, &helpers);
        stray.append(&mut repeated);
        if let Some(first) = stray.first() {
            let doubt = format!("`{}` may restrict it", brief(first.source()));
            claims
                .iter_mut()
                .for_each(|claim| _ = claim.doubt.get_or_insert(doubt.clone()));
        }
        Choice {
            claims,
            helpers,
            stray,
            unchecked,
        }
    }

    fn reading(&self, part: usize, surroundings: Surroundings) -> Result<Reading, Error> {
        let clause = &self.claims[part];
        let (helpers, _) = needed(std::slice::from_ref(clause), &self.helpers);
        let translation =
            translate::translate(helpers, Some(clause.clone()), Source::Entry(surroundings))?;
        let claim = translation
            .claim
            .ok_or_else(|| clause.error("", "expected a claim"))?;
        Ok(Reading {
            helpers: translation.given,
            claim,
            label: clause.label,
            doubt: translation.doubt,
        })
    }
}
