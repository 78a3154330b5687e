//! A line of an OEIS entry, as the equations that it asserts about the entry's sequence.

use super::grammar::{self, Clause, Label, SERIES, Sentence, Style};
use super::translate::{self, Source, Surroundings, Translation};
use super::{Error, functions, tree};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Inequality};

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
    /// Why the writer may have meant it for fewer n.
    pub condition: Option<String>,
    /// It has letters that the line does not declare, and is read for all their values.
    pub letters: Option<String>,
    /// The part of its range that the line states.
    pub declared: Vec<Inequality>,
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
    /// As in a reading, for the lines that this one may be the heading of.
    pub doubt: Option<String>,
    pub condition: Option<String>,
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
            doubt,
            condition,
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
            doubt: doubt.or(choices[0].stray.first().map(may_restrict)),
            condition: condition.or(choices[0].stray.iter().find(is_condition).map(may_restrict)),
            choices,
        })
    }

    /// How many equations about the sequence the line has.
    pub fn parts(&self) -> usize {
        self.choices[0].claims.len()
    }

    /// The readings of one of them, the usual one first. There is at least one.
    pub fn readings(&self, part: usize, surroundings: Surroundings) -> Result<Vec<Reading>, Error> {
        let mut readings = self.choices[0].readings(part, surroundings)?;
        for reading in self.choices[1..]
            .iter()
            .flat_map(|choice| choice.readings(part, surroundings))
            .flatten()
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

fn may_restrict(stray: &Clause) -> String {
    format!("`{}` may restrict it", brief(stray.source()))
}

/// Whether an equation that defines nothing in use may say which n are meant, as `n = 2*k` does.
fn is_condition(stray: &&Clause) -> bool {
    let is_notation = tree::head(&stray.members[0]) == Some("binomial") && stray.mentions("k");
    stray.mentions("n") && !is_notation
}

fn is_entry(node: &Expr) -> bool {
    let is_table = |name: &str| name == "a" || functions::a_number(name).is_some();
    matches!(node, Expr::Call(name, indices) if indices.len() == 2 && is_table(name))
}

/// Whether its only letters are the indices of an entry of the own table, which need no declaring.
fn is_about_entries(claim: &Claim) -> bool {
    let Claim::OnRegion(equation, _) = claim else {
        return false;
    };
    let letters = equation.difference().free_names();
    let has_all = |node: &Expr| {
        let is_own = node.as_entry().is_some_and(|(table, _)| table == "a");
        is_own && node.free_names() == letters
    };
    letters.len() == 2
        && equation.parameters().is_empty()
        && equation.difference().nodes().into_iter().any(has_all)
}

/// `f = r mod m` as the claim that (f - r)/m is an integer.
fn congruence<'a>(clause: &Clause<'a>) -> Option<Clause<'a>> {
    let [left, Expr::Call(name, arguments)] = clause.members.as_slice() else {
        return None;
    };
    let ("mod", [residue, modulus]) = (name.as_str(), arguments.as_slice()) else {
        return None;
    };
    let difference = Expr::total(vec![left.clone(), residue.clone().negated()]);
    let mut congruence = clause.clone();
    congruence.members = vec![difference.over(modulus.clone())];
    Some(congruence)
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
        let is_used = |name: &str| claims.iter().any(|claim| claim.uses(name));
        let has_two_names = is_used("a") && own_number.as_deref().is_some_and(is_used);
        let doubt = stray.first().map(may_restrict).or_else(|| {
            has_two_names.then(|| "beside the entry's A-number, `a` may be another sequence".into())
        });
        let condition = stray.iter().find(is_condition).map(may_restrict);
        for claim in &mut claims {
            claim.doubt = claim.doubt.take().or(doubt.clone());
            claim.condition = claim.condition.take().or(condition.clone());
        }
        Choice {
            claims,
            helpers,
            stray,
            unchecked,
        }
    }

    fn readings(&self, part: usize, surroundings: Surroundings) -> Result<Vec<Reading>, Error> {
        let clause = &self.claims[part];
        let mut readings = vec![self.reading(clause, surroundings)?];
        if let Some(congruence) = congruence(clause) {
            readings.extend(self.reading(&congruence, surroundings));
            for reading in &mut readings {
                let doubt = "`mod` may give a remainder or state a congruence";
                reading.doubt.get_or_insert(doubt.into());
            }
        }
        Ok(readings)
    }

    fn reading(&self, clause: &Clause<'a>, surroundings: Surroundings) -> Result<Reading, Error> {
        let (helpers, _) = needed(std::slice::from_ref(clause), &self.helpers);
        let mut clauses = [clause].into_iter().chain(&helpers);
        let condition = clauses.find_map(|clause| clause.condition.clone());
        let translate =
            |source| translate::translate(helpers.clone(), Some(clause.clone()), source);
        let (translation, letters) = match translate(Source::Entry(surroundings)) {
            Ok(translation) => (translation, None),
            Err(error) => {
                let general = translate(Source::EntryWithLetters(surroundings));
                let has_letters = |general: &Translation| {
                    general.reading.is_some() || matches!(general.claim, Some(Claim::OnRegion(..)))
                };
                // In a line about a table the letters are no mistake.
                let has_entries = || clause.members.iter().flat_map(Expr::nodes).any(is_entry);
                let general = match general {
                    Ok(general) if has_letters(&general) => general,
                    Err(other) if has_entries() => return Err(other),
                    _ => return Err(error),
                };
                let letters = general.reading.clone();
                (general, letters)
            }
        };
        let claim = translation
            .claim
            .ok_or_else(|| clause.error("", "expected a claim"))?;
        let letters = letters.filter(|_| !is_about_entries(&claim));
        let undeclared = letters.as_ref().map(|letters| {
            format!("the line does not declare its letters, and was read with {letters}")
        });
        let has_several = claim.sides().iter().any(|side| side.free_names().len() > 1);
        let for_some =
            has_several && matches!(claim, Claim::OnRegion(..)) && !is_about_entries(&claim);
        let for_some = for_some.then(|| "it may be meant for some value of its letters".into());
        Ok(Reading {
            helpers: translation.given,
            claim,
            label: clause.label,
            doubt: undeclared
                .or(for_some)
                .or(translation.doubt)
                .or(condition.clone()),
            condition,
            letters,
            declared: clause.declaration().inequalities,
        })
    }
}
