//! Chooses, among the ways to read an equation, the one that the terms bear out.

use super::library::Reliance;
use super::listing::{Listing, value};
use super::placement::{self, Expansion};
use super::screen::{Fit, mentions, rewritten, screen};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::linear_form;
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
    listing: &Listing,
    is_name: bool,
) -> Option<Candidate> {
    let mut best: Option<Candidate> = None;
    for candidate in readings
        .iter()
        .flat_map(|reading| seeded(reading, base))
        .flat_map(|reading| candidates(reading, base, listing, is_name))
    {
        let rank = |candidate: &Candidate| match candidate.fit {
            Fit::Holds { after_failure, .. } => (4 - u8::from(after_failure), 0),
            Fit::Untested(_) => (2, 0),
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
    listing: &'a Listing,
    is_name: bool,
) -> Box<dyn Iterator<Item = Candidate> + 'a> {
    let Reading {
        helpers,
        claim,
        label,
        doubt,
        condition,
        letters,
    } = reading;
    let given = together(base, &helpers);
    let mut blank = Candidate {
        helpers,
        claim: claim.clone(),
        fit: Fit::Untested(String::new()),
        doubt,
        condition,
        letters,
        relies_on: vec![],
        note: None,
        repair: None,
    };
    if blank.letters.is_some() {
        // The terms cannot choose among its meanings, so it has the plain one.
        if let Claim::Equation(equation) = &mut blank.claim {
            *equation = placement::meanings(equation, label, listing).remove(0).0;
        }
        return Box::new(std::iter::once(blank));
    }
    let meanings: Vec<_> = match &claim {
        Claim::Equation(equation) if equation.is_series() => match placement::explicit(equation) {
            Some(formula) => {
                return Box::new(std::iter::once(explicit(
                    blank, formula, label, &given, listing, is_name,
                )));
            }
            None => placement::meanings(equation, label, listing)
                .into_iter()
                .map(|(equation, note)| (strict(equation), note))
                .collect(),
        },
        _ => std::iter::once((claim.clone(), None))
            .chain(halves_rounded(&claim))
            .collect(),
    };
    Box::new(meanings.into_iter().map(move |(claim, note)| Candidate {
        fit: screen(&given, &claim, listing),
        doubt: blank.doubt.clone().or_else(|| note.clone()),
        claim,
        note,
        ..blank.clone()
    }))
}

/// In `binomial(n, n/2)*(1 + (-1)^n)/2` the binomial has no value where the factor beside it is
/// zero. With its argument rounded down it has one, and the product is what the writer meant.
fn halves_rounded(claim: &Claim) -> Option<(Claim, Option<String>)> {
    let alternates =
        |node: &Expr| matches!(node, Expr::Pow(base, _) if **base == Expr::constant(-1));
    let is_switch = |node: &&Expr| match node {
        Expr::Add(terms) if terms.len() == 2 => {
            terms.contains(&Expr::constant(1)) && node.nodes().into_iter().any(alternates)
        }
        _ => false,
    };
    let mut round = |node: &mut Expr| {
        let argument = match node {
            Expr::Call(name, arguments) if name != "floor" => arguments.last_mut(),
            Expr::Pow(_, exponent) => Some(&mut **exponent),
            _ => None,
        };
        let is_half = |argument: &&mut Expr| {
            linear_form(argument)
                .is_some_and(|linear| !linear.slopes.is_empty() && !linear.is_integer())
        };
        if let Some(argument) = argument.filter(is_half) {
            *argument = Expr::call("floor", argument.clone());
        }
    };
    let rounded = rewritten(claim, &mut |side| {
        tree::each_mut(side, &mut |node| {
            if matches!(node, Expr::Mul(_)) && node.nodes().iter().any(is_switch) {
                tree::each_mut(node, &mut round);
            }
        });
    });
    (rounded != *claim).then(|| {
        (
            rounded,
            Some("halves are rounded down where a factor like 1 + (-1)^n is zero".into()),
        )
    })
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
    listing: &Listing,
    is_name: bool,
) -> Candidate {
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
    let is_taken = |name: &&str| {
        given.iter().any(|clause| {
            tree::uses(&clause.difference(), name)
                || tree::uses(&clause.difference(), &name.to_uppercase())
        })
    };
    let (equation, clause) = expansion.equation(
        placement,
        ["u", "v", "w", "o"]
            .into_iter()
            .find(|name| !is_taken(name))
            .unwrap_or("m"),
    );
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
    /// Whether it is about single terms, like an initial value.
    pub fn is_value(&self) -> bool {
        self.letters.is_none() && !mentions(&self.claim, "n") && !mentions(&self.claim, "x")
    }
}
