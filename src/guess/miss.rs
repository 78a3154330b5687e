//! What to tell the user when no equation is found.

use std::collections::BTreeMap;

use super::Kind;
use super::driver::run;
use super::form::Form;
use super::problem::{Options, Terms};
use super::search::Findings;
use super::support::DEFAULT_SPARE;
use super::view::View;
use crate::algebra::error::Error;

/// On a list this short, an equation with fewer spare terms is looked for, to give a hint.
const SHORT_LIST: usize = 100;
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
    /// Whether larger equations were left untried for the work that they take.
    pub(crate) cut_short: bool,
    /// Whether an equation fitted, but no better than chance would have it.
    by_chance: bool,
    /// The position in the list of a term that seems to break a pattern.
    pub(crate) suspect: Option<usize>,
}

impl From<Error> for Miss {
    fn from(error: Error) -> Miss {
        Miss {
            error: Some(error),
            ..Miss::default()
        }
    }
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
        let for_all_terms = |shape| view.ruled_out(form, shape);
        for (order, degree) in findings.ruled_out.into_iter().filter_map(for_all_terms) {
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
        let subject = if options.egf && options.kind != Some(Kind::Recurrence) {
            " for E(x)"
        } else {
            ""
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
