//! Chooses, among the ways to read an equation, the one that the terms bear out.

use super::backwards;
use super::library::Reliance;
use super::listing::value;
use super::meanings::{self, Meaning};
use super::placement::{self, Expansion};
use super::screen::{Fit, Subject};
use super::table;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Inequality};

use crate::formats::explicit::sequences_of;

use crate::input::formula::{Label, Reading, tree};

/// A reading made strict, and how it fares on the first terms.
#[derive(Clone)]
pub struct Candidate {
    pub helpers: Vec<Equation>,
    pub claim: Claim,
    pub fit: Fit,
    /// These three are as in the reading.
    pub doubt: Option<String>,
    pub condition: Option<String>,
    pub letters: Option<String>,
    pub relies_on: Vec<Reliance>,
    /// The tables that it may name.
    pub tables: Vec<table::Table>,
    pub note: Option<String>,
    /// For an explicit series that fails: the shift that repairs it, if it is one, and what would
    /// fit.
    pub repair: Option<(Option<i64>, String)>,
}

/// The clauses of `base`, and those of `more` that it lacks.
pub fn together(base: &[Equation], more: &[Equation]) -> Vec<Equation> {
    base.iter()
        .chain(more.iter().filter(|clause| !base.contains(clause)))
        .cloned()
        .collect()
}

/// The first candidate that holds, or else the one that goes furthest. `base` defines `a`, or lists
/// it. In a name, a series may start anywhere.
pub fn choose(
    readings: &[Reading],
    base: &[Equation],
    subject: &Subject,
    is_name: bool,
) -> Option<Candidate> {
    let mut best: Option<Candidate> = None;
    for candidate in readings
        .iter()
        .flat_map(|reading| seeded(reading, base))
        .flat_map(|reading| candidates(reading, base, subject, is_name))
    {
        let rank = |candidate: &Candidate| match candidate.fit {
            Fit::Holds { after_failure, .. } => (4 - u8::from(after_failure), 0),
            Fit::Untested(_) | Fit::Outside => (2, 0),
            Fit::Fails { at, .. } => (1, at),
            Fit::Undefined(_) => (0, 0),
        };
        if rank(&candidate).0 == 4 {
            return Some(candidate);
        } else if best
            .as_ref()
            .is_none_or(|best| rank(best) < rank(&candidate))
        {
            best = Some(candidate);
        }
    }
    best
}

/// A helper like `g*(1-g)^2 = x` leaves its branch to the reader, so the usual first coefficients
/// are tried.
fn seeded(reading: &Reading, base: &[Equation]) -> Vec<Reading> {
    let is_implicit = |clause: &&Equation| {
        clause.is_series()
            && tree::head(&clause.left).is_none_or(|name| tree::uses(&clause.right, name))
    };
    let unknown = reading.helpers.iter().find(is_implicit).and_then(|clause| {
        clause
            .difference()
            .nodes()
            .iter()
            .find_map(|node| node.sequence())
    });
    let Some(name) = unknown.filter(|_| sequences_of(&together(base, &reading.helpers)).is_err())
    else {
        return vec![reading.clone()];
    };
    let with_seed = |first: u32| {
        let mut reading = reading.clone();
        reading.helpers.push(value(&name, 0, first.into()));
        reading
            .doubt
            .get_or_insert(format!("it does not say which root {name} is"));
        reading
    };
    vec![with_seed(0), with_seed(1)]
}

fn candidates<'a>(
    reading: Reading,
    base: &'a [Equation],
    subject: &'a Subject,
    is_name: bool,
) -> Box<dyn Iterator<Item = Candidate> + 'a> {
    let Reading {
        helpers,
        claim,
        label,
        doubt,
        condition,
        letters,
        declared,
    } = reading;
    let (given, listing) = (together(base, &helpers), subject.listing);
    let blank = Candidate {
        helpers,
        claim: claim.clone(),
        fit: Fit::Untested(String::new()),
        doubt,
        condition,
        letters,
        relies_on: vec![],
        tables: subject.tables.to_vec(),
        note: None,
        repair: None,
    };
    let (plain, guesses): (Vec<Meaning>, Vec<Meaning>) = match &claim {
        Claim::Equation(equation) if equation.is_series() => {
            let formula = placement::explicit(equation);
            if let Some(own) = subject.tables.iter().find(|table| table.name == "a") {
                return Box::new(
                    of_rows(blank, formula, label, own.layout, (&given, subject)).into_iter(),
                );
            }
            if let Some(formula) = formula.filter(|_| blank.letters.is_none()) {
                let candidate = explicit(blank, formula, label, &given, subject, is_name);
                return Box::new(std::iter::once(candidate));
            }
            let meanings = placement::meanings(equation, label, listing).into_iter();
            (
                meanings
                    .map(|(equation, note)| (strict(equation), note))
                    .collect(),
                vec![],
            )
        }
        _ => {
            let claim = meanings::parities_as_floors(&claim);
            let rounded = meanings::halves_rounded(&claim);
            let mut guesses = Vec::from_iter(meanings::formulas_written_out(&claim, &given));
            guesses.extend(as_entries_are_indexed(&claim, subject));
            (
                [(claim, None)].into_iter().chain(rounded).collect(),
                guesses,
            )
        }
    };

    // A guess comes first, since it is quicker to try or can be proved, and counts only if it holds.
    let guesses = guesses
        .into_iter()
        .map(|meaning| blank.screened(meaning, &declared, (&given, subject)));
    let backwards = std::iter::once_with(|| run_backwards(&blank, &given, subject));
    let holds = |candidate: &Candidate| matches!(candidate.fit, Fit::Holds { .. });
    let guess = guesses.chain(backwards.flatten()).find(holds);
    let screened = move |meaning| blank.screened(meaning, &declared, (&given, subject));
    Box::new(guess.into_iter().chain(plain.into_iter().map(screened)))
}

fn run_backwards(blank: &Candidate, given: &[Equation], subject: &Subject) -> Option<Candidate> {
    let helper = unused_name(given);
    let (claim, clauses) = backwards::extended(&blank.claim, given, helper, subject.budget)?;
    let note = format!("{helper}(n) is a(-n), by the recurrence of a run backwards");
    Some(blank.with_clauses(claim, &clauses, note, (given, subject)))
}

/// The claim with the indices that each entry's offset suggests, where its definition has others.
fn as_entries_are_indexed(claim: &Claim, subject: &Subject) -> Option<Meaning> {
    let others = subject.tables.iter();
    let others = others.filter(|table| table.layout != table.plain && table.is_in(claim));
    let read = others.fold(claim.clone(), |claim, table| {
        table.read_as(table.plain, &claim)
    });
    let note = "the line and the definition index the table in different ways";
    (read != *claim).then(|| (read, Some(note.into())))
}

/// The meanings of a table's series, up to the first that holds.
fn of_rows(
    mut blank: Candidate,
    series: Option<&Expr>,
    label: Option<Label>,
    layout: table::Layout,
    (given, subject): (&[Equation], &Subject),
) -> Vec<Candidate> {
    let helper = unused_name(given);
    let meanings = series.map(|series| table::row_polynomials(series, label, layout, helper));
    let note = "the series was compared with the polynomial of each row";
    let screened =
        |(claim, clause)| blank.with_clauses(claim, &[clause], note.into(), (given, subject));
    let mut candidates = Vec::from_iter(meanings.into_iter().flatten().map(screened));
    blank.fit = Fit::Undefined(
        "a series is only read as that of a whole triangle, in two variables".into(),
    );
    candidates.push(blank);
    candidates
}

/// A name for one more sequence.
fn unused_name(given: &[Equation]) -> &'static str {
    let is_taken = |name: &&str| {
        given
            .iter()
            .any(|clause| clause.sequences().contains(*name))
    };
    let mut names = ["u", "v", "w", "o"].into_iter();
    names.find(|name| !is_taken(name)).unwrap_or("m")
}

/// The equation as the checker will read it from a certificate.
fn strict(equation: Equation) -> Claim {
    parse::claim(&equation.to_string()).unwrap_or(Claim::Equation(equation))
}

fn explicit(
    mut candidate: Candidate,
    formula: &Expr,
    label: Option<Label>,
    given: &[Equation],
    subject: &Subject,
    is_name: bool,
) -> Candidate {
    let listing = subject.listing;
    let expansion = match sequences_of(given)
        .and_then(|sequences| Expansion::new(formula, &sequences, listing))
    {
        Ok(expansion) => expansion,
        Err(fault) => {
            candidate.fit = Fit::from(fault);
            return candidate;
        }
    };
    let is_bare = label == Some(Label::Unspecified);
    let allowed = expansion.placements(label, is_name || is_bare);
    let fitting = allowed
        .iter()
        .copied()
        .find(|placement| expansion.fits(*placement));
    // Of the placements that fail, the plain one stands unless another gets clearly further.
    let score = |(position, placement): &(usize, _)| {
        (
            expansion.agreement(*placement) + 3 * usize::from(*position == 0),
            usize::MAX - position,
        )
    };
    let nearest = || {
        allowed
            .iter()
            .copied()
            .enumerate()
            .max_by_key(score)
            .map_or(allowed[0], |(_, placement)| placement)
    };
    let placement = fitting.unwrap_or_else(nearest);
    let (equation, clause) = expansion.equation(placement, unused_name(given));
    let from = equation.from.unwrap_or(0);
    candidate.helpers.extend(clause);
    (candidate.claim, candidate.note) = (strict(equation), expansion.note(placement, label));
    candidate.fit = Fit::Holds {
        from,
        start: from,
        after_failure: false,
    };
    if fitting.is_none() {
        let agreement = expansion.agreement(placement);
        candidate.fit = Fit::Fails {
            from,
            at: listing.offset + agreement as i64,
        };
        if !matches!(label, Some(Label::Ordinary | Label::Exponential)) && agreement < 4 {
            candidate
                .doubt
                .get_or_insert("it does not say what kind of series it is".into());
        }
        let repair = expansion
            .placements(None, true)
            .into_iter()
            .find(|other| expansion.fits(*other));
        candidate.repair = repair.map(|other| {
            let is_shift =
                (other.exponential, other.step) == (placement.exponential, placement.step);
            let kind = if other.exponential {
                "exponential"
            } else {
                "ordinary"
            };
            let note = expansion
                .note(other, None)
                .unwrap_or(format!("by the listed terms, it is the {kind} series"));
            (is_shift.then_some(placement.shift - other.shift), note)
        });
    }
    candidate
}

impl Candidate {
    /// `stated` is the part of its region that the line states.
    fn screened(
        &self,
        (claim, note): Meaning,
        stated: &[Inequality],
        (given, subject): (&[Equation], &Subject),
    ) -> Candidate {
        let (claim, fit) = subject.screen(given, &claim, stated);
        Candidate {
            claim,
            fit,
            doubt: self.doubt.clone().or(note.clone()),
            note,
            ..self.clone()
        }
    }

    /// Another claim for the same words, which needs further clauses and is not sure.
    fn with_clauses(
        &self,
        claim: Claim,
        clauses: &[Equation],
        note: String,
        (given, subject): (&[Equation], &Subject),
    ) -> Candidate {
        let given = together(given, clauses);
        Candidate {
            helpers: together(&self.helpers, clauses),
            ..self.screened((claim, Some(note)), &[], (&given, subject))
        }
    }

    /// Whether it is about single terms, like an initial value, or only says what lies outside a
    /// table.
    pub fn is_value(&self) -> bool {
        let varies = |side: &&Expr| !side.free_names().is_empty() || !side.parameters().is_empty();
        self.fit == Fit::Outside || !self.claim.sides().iter().any(varies)
    }
}
