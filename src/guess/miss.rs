//! What to tell the user when no equation is found.

use std::collections::BTreeMap;

use malachite::Rational;

use super::driver::run;
use super::form::Form;
use super::problem::{Options, Terms};
use super::search::Findings;
use super::support::DEFAULT_SPARE;
use super::view::View;
use super::{Guess, Kind};
use crate::algebra::error::Error;

/// On a list this short, a pattern may be too long to show through a broken term, so the last terms
/// are dropped.
const SHORT_LIST: usize = 100;
const DROPPED_TERMS: usize = 4;
/// How far a pattern is followed in search of the term that breaks it.
const FOLLOWED_TERMS: usize = 64;
const FEW_TERMS: usize = 8;
/// Orders and degrees listed for each kind.
const LISTED: usize = 4;

/// What a search without result has learnt.
#[derive(Debug, Default)]
pub(crate) struct Miss {
    /// Why the search could not be made or finished.
    pub(crate) error: Option<Error>,
    /// For each kind, the greatest orders and degrees without an equation. For the rational kind
    /// they are the degree of the denominator and the sum of both degrees.
    ruled_out: BTreeMap<Kind, Vec<(usize, usize)>>,
    /// What is ruled out is about the terms a(start + step*k).
    start_and_step: Option<(i64, usize)>,
    /// Whether larger equations were left untried for the work that they take.
    pub(crate) cut_short: bool,
    /// Whether an equation fitted, but no better than chance would have it.
    by_chance: bool,
    /// The position in the list of a term that seems to break a pattern.
    suspect: Option<usize>,
}

impl From<Error> for Miss {
    fn from(error: Error) -> Miss {
        Miss {
            error: Some(error),
            ..Miss::default()
        }
    }
}

/// An equation that fits the terms before `position`, and predicts `expected` there.
pub(crate) struct Break {
    pub(crate) position: usize,
    pub(crate) expected: Rational,
    pub(crate) before: Guess,
}

impl Miss {
    pub(super) fn record(&mut self, form: Form, view: View, findings: Findings) {
        self.by_chance |= findings.by_chance;
        self.cut_short |= findings.cut_short;
        self.suspect = self.suspect.max(
            findings
                .break_position
                .and_then(|k| usize::try_from(view.position(k)).ok()),
        );
        // Only one view is reported, and an ODE only in the form that is printed.
        if *self.start_and_step.get_or_insert((view.start, view.step)) != (view.start, view.step)
            || form == Form::Euler
        {
            return;
        }
        for (order, degree) in findings.ruled_out {
            let shapes = self.ruled_out.entry(form.kind()).or_default();
            if !shapes
                .iter()
                .any(|other| other.0 >= order && other.1 >= degree)
            {
                shapes.retain(|other| other.0 > order || other.1 > degree);
                shapes.insert(
                    shapes.partition_point(|other| other.0 < order),
                    (order, degree),
                );
            }
        }
    }
    pub(crate) fn broken_pattern(&self, terms: Terms, options: &Options) -> Option<Break> {
        let dropped = (1..=DROPPED_TERMS)
            .filter(|_| terms.len() <= SHORT_LIST)
            .filter_map(|count| terms.len().checked_sub(count));
        // A few early terms fit something in almost any list.
        let late = |&position: &usize| position >= FOLLOWED_TERMS.min(terms.len() / 2);
        self.suspect
            .into_iter()
            .filter(late)
            .chain(dropped)
            .filter(|&length| length < terms.len())
            .find_map(|length| {
                let next = FOLLOWED_TERMS.min(terms.len() - length);
                let before = run(terms.first(length), &Options { next, ..*options }).ok()?;
                let (position, expected) = (length..)
                    .zip(&before.next)
                    .find(|&(position, expected)| *expected != terms.get(position))?;
                Some(Break {
                    position,
                    expected: expected.clone(),
                    before,
                })
            })
    }

    /// A sentence or three.
    pub(crate) fn reason(&self, terms: Terms, options: &Options) -> String {
        let (count, spare) = (terms.len(), options.spare.unwrap_or(DEFAULT_SPARE));
        let fits = |&fewer: &usize| {
            run(
                terms,
                &Options {
                    spare: Some(fewer),
                    next: 0,
                    ..*options
                },
            )
            .is_ok()
        };
        let fewer = (1..spare.min(DEFAULT_SPARE))
            .rev()
            .filter(|_| count <= SHORT_LIST)
            .find(fits);
        let hint = fewer.map_or(String::new(), |fewer| {
            format!(
                ". One fits with fewer to spare: give more terms, or see it with --spare {fewer}"
            )
        });
        let terms = if count == 1 {
            "1 term".into()
        } else {
            format!("{count} terms")
        };
        if self.by_chance {
            return format!(
                "an equation fits the {terms}, but the spare terms are so few or so small that \
                 chance could explain it; give more terms, or accept it with --spare {spare}"
            );
        }
        if self.ruled_out.is_empty() && !self.cut_short {
            let bounded = if options.order.or(options.degree).is_some() {
                " within the bounds"
            } else {
                ""
            };
            return format!(
                "too few terms: no equation{bounded} can be told from {terms} with {spare} to \
                 spare, where zeros that test nothing do not count{hint}"
            );
        }
        let subject = match self.start_and_step {
            None | Some((0, 1)) => String::new(),
            Some((start, 1)) => format!(", for the terms from a({start}) on"),
            Some((start, step)) => format!(", for the terms from a({start}) on in steps of {step}"),
        };
        let kinds: Vec<String> = self
            .ruled_out
            .iter()
            .map(|(kind, shapes)| describe(*kind, shapes))
            .collect();
        let ruled_out = if kinds.is_empty() {
            String::new()
        } else {
            format!(". Ruled out{subject}: {}", kinds.join("; "))
        };
        let untried = if self.cut_short {
            ". Larger equations were not tried: --kind, --order or --scale-limits goes further"
        } else {
            ""
        };
        let few = if count < FEW_TERMS {
            ", which are too few for all but the simplest,"
        } else {
            ""
        };
        format!("no equation fits the {terms}{few} with {spare} to spare{ruled_out}{untried}{hint}")
    }
}

fn describe(kind: Kind, shapes: &[(usize, usize)]) -> String {
    if let (Kind::Rational, &[(order, total)]) = (kind, shapes) {
        let bounded = if order < total {
            format!("of order at most {order} ")
        } else {
            String::new()
        };
        return format!("rational {bounded}with degrees that add up to at most {total}");
    }
    // Evenly spaced on a logarithmic scale, since the small orders matter most.
    let mut listed: Vec<usize> = (0..LISTED)
        .map(|i| (shapes.len() - 1) / 3usize.pow(i as u32) * usize::from(i + 1 < LISTED))
        .collect();
    listed.extend((0..shapes.len()).filter(|_| shapes.len() <= LISTED));
    listed.sort_unstable();
    listed.dedup();
    let listed: Vec<String> = listed
        .into_iter()
        .map(|index| format!("{:?}", shapes[index]))
        .collect();
    format!("{kind} with (order, degree) up to {}", listed.join(", "))
}
