//! From the chosen reading of an equation to its verdict, and to what might repair a false one.

use super::candidate::{Candidate, together};

use super::screen::{Fit, Subject, mentions, rewritten, starting_at, stated_range};
use crate::checker::Limits;
use crate::checker::language::expr::Expr;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::Terms;
use crate::formats::explicit::sequences_of;
use crate::input::corpus::Line;
use crate::input::formula::tree;
use crate::prove;
use crate::report::class::{Class, ErrorKind};
use crate::report::finding::Finding;
use crate::report::record::Outcome;

/// Other values that writers give binomial(p, q) for a negative p: zero, and Maple's and
/// Mathematica's.
const BINOMIAL_CONVENTIONS: [&str; 3] = [
    "binomial(p, q)*binomial(floor(p), floor(p))",
    "binomial(p, q) + (1 - binomial(q, q))*binomial(p, p - q)",
    "binomial(p, p - q)",
];

/// How far an index may be off, for an error to be one of the index.
const LARGEST_SHIFT: i64 = 8;

pub struct Judge<'a> {
    /// The definition, or the listed terms.
    pub base: &'a [Equation],

    pub subject: &'a Subject<'a>,
    pub line: &'a Line,
    pub limits: Limits,
}

fn without_range(claim: &Claim) -> Claim {
    let mut open = claim.clone();
    if let Claim::Equation(equation) = &mut open {
        equation.from = None;
    }
    open
}

impl Judge<'_> {
    pub fn decide(&self, candidate: &Candidate) -> Finding {
        let given = together(self.base, &candidate.helpers);
        let claim = &candidate.claim;
        let mut finding = match &candidate.fit {
            Fit::Outside => self.open(
                Outcome::Undecided,
                &given,
                claim,
                "it is about places outside the table".into(),
            ),
            Fit::Undefined(reason) => self.open(
                Outcome::Unreadable,
                &given,
                claim,
                format!("as read, it has no exact value: {reason}"),
            ),
            Fit::Untested(reason) => self.open(Outcome::Undecided, &given, claim, reason.clone()),
            Fit::Holds { .. } if self.has_only_terms_to_go_on(&given, candidate) => self.open(
                Outcome::Consistent,
                &given,
                claim,
                "it agrees with the listed terms".into(),
            ),
            &Fit::Holds { from, start, .. } => self.holding(&given, claim, from, start),
            &Fit::Fails { from, .. } => self.failing(&given, candidate, from),
        };
        if let Some(doubt) = candidate
            .doubt
            .as_ref()
            .filter(|_| finding.record.verdict == Outcome::Refuted)
        {
            finding = self.unsure(&given, claim, doubt);
        }
        // A line that may have an upper bound is not borne out by holding from some index on.
        let has_failed = match candidate.fit {
            Fit::Holds {
                from,
                after_failure,
                ..
            } => after_failure || finding.record.holds_from > Some(from),
            _ => false,
        };
        if let Some(condition) = candidate.condition.as_ref().filter(|_| has_failed) {
            finding = self.unsure(&given, claim, condition);
        }
        // A wrong initial value fails at its own index.
        let index = claim
            .sides()
            .first()
            .and_then(|side| side.as_term())
            .and_then(|(_, index)| tree::small_integer(index));
        if let Some((counterexample, index)) = finding
            .record
            .counterexample
            .as_mut()
            .zip(index)
            .filter(|_| candidate.is_value())
        {
            counterexample.n = index;
        }
        finding.notes.extend(candidate.note.clone());
        if has_failed && matches!(claim, Claim::OnRegion(..)) && finding.class.is_none() {
            finding
                .notes
                .push("it fails on an edge, which the range leaves out".into());
        }
        finding.record.read = candidate.letters.clone();
        finding
    }

    fn open(&self, verdict: Outcome, given: &[Equation], claim: &Claim, reason: String) -> Finding {
        let mut finding = Finding::open(verdict, self.line, reason);
        (finding.record.given, finding.record.claim) =
            (Some(joined(given, "; ")), Some(claim.to_string()));
        finding
    }

    fn unsure(&self, given: &[Equation], claim: &Claim, doubt: &str) -> Finding {
        let reason = format!("as read it is false, but the reading is not sure: {doubt}");
        Finding {
            class: Some(Class::Unsure),
            ..self.open(Outcome::Unreadable, given, claim, reason)
        }
    }

    /// Whether the claim is one that the checker does not compare with a list of terms.
    fn has_only_terms_to_go_on(&self, given: &[Equation], candidate: &Candidate) -> bool {
        let has_list = |given| {
            self.limits
                .run(|| sequences_of(given))
                .is_ok_and(|all| all.has_list())
        };
        let has_table = self
            .subject
            .tables
            .iter()
            .any(|table| table.is_in(&candidate.claim));
        let is_on_region = matches!(candidate.claim, Claim::OnRegion(..));
        candidate.is_value() && has_list(self.base)
            || (is_on_region || has_table) && has_list(given)
    }

    /// Decides the claim from `from` on. One that states no range is about where it holds, if it
    /// does from some index on.
    fn ask(&self, given: &[Equation], claim: &Claim, from: i64) -> Finding {
        let decide = |from| {
            let claim = starting_at(claim, from);
            match prove::decide_with(given, &claim, self.limits, self.subject.budget.look()) {
                Ok(decision) => Finding::decided(&decision, self.line),
                Err(fault) => self.open(Outcome::Undecided, given, &claim, fault.message),
            }
        };
        let finding = decide(from);
        let Some(later) = finding
            .record
            .holds_from
            .filter(|_| stated_range(claim).is_none())
        else {
            return finding;
        };
        let mut finding = decide(later);
        finding.record.holds_from = (finding.record.verdict == Outcome::Proved).then_some(later);
        finding
    }

    /// A claim that is true from `from` on, as far as it was tried.
    fn holding(&self, given: &[Equation], claim: &Claim, from: i64, start: i64) -> Finding {
        let mut finding = self.ask(given, claim, from);
        if matches!(
            finding.record.verdict,
            Outcome::Proved | Outcome::Consistent
        ) && from > start
        {
            finding.record.holds_from.get_or_insert(from);
            finding.notes.extend(stated_range(claim).map(|_| {
                format!("below n = {from} it is undefined, or names terms that the entry lacks")
            }));
        } else if finding.record.verdict == Outcome::Undecided {
            finding.notes.push("it fits the listed terms".into());
        }
        finding
    }

    fn failing(&self, given: &[Equation], candidate: &Candidate, from: i64) -> Finding {
        let claim = &candidate.claim;
        let convention = || {
            self.fits_another_convention(given, claim).then(|| {
                "it holds under another convention for a binomial with a negative top".into()
            })
        };
        let zeros = || {
            self.fits_with_zeros(candidate)
                .then(|| "it holds for the sequence with zeros between its terms".into())
        };
        let layout = || {
            self.fits_another_layout(given, claim)
                .then(|| "it holds with other indices or signs for the table".into())
        };
        let padding = || {
            let rests = self
                .subject
                .rests_on_zeros(given, &starting_at(claim, from));
            rests.then(|| "it is false only if the table is 0 beside its rows".into())
        };
        let doubt = candidate
            .doubt
            .clone()
            .or_else(convention)
            .or_else(layout)
            .or_else(padding);
        if let Some(doubt) = doubt.or_else(zeros) {
            return self.unsure(given, claim, &doubt);
        }
        let mut finding = self.ask(given, claim, from);
        if finding.record.verdict == Outcome::Refuted {
            let repair = candidate.repair.clone().or_else(|| {
                self.shifted(given, claim, "a")
                    .filter(|_| finding.record.holds_from.is_none())
            });
            if let Some((shift, note)) = repair {
                finding.shift = shift;
                finding.error = shift.map(|_| ErrorKind::Index).or(finding.error);
                finding.notes.push(if shift.is_some() {
                    format!("an index shift repairs it: {note}")
                } else {
                    note
                });
            } else if self.holds_later(given, claim) {
                finding.error = Some(ErrorKind::Range);
            } else if let Some(note) = self.shifted_citation(given, candidate) {
                finding.error = Some(ErrorKind::Index);
                finding.notes.push(note);
            }
        }
        finding
    }

    /// The repair of a line that was written when a cited entry had another offset.
    fn shifted_citation(&self, given: &[Equation], candidate: &Candidate) -> Option<String> {
        candidate.relies_on.iter().find_map(|cited| {
            let (claim, name) = (&candidate.claim, format!("a{}", cited.number));
            claim
                .sides()
                .into_iter()
                .find(|side| tree::uses(side, &name))?;
            let (_, note) = self.shifted(given, claim, &name)?;
            Some(format!(
                "a shift in A{:06} repairs it: {note}",
                cited.number
            ))
        })
    }

    /// Whether a claim that fails in its stated range fits from a later index on.
    fn holds_later(&self, given: &[Equation], claim: &Claim) -> bool {
        let fit = || self.subject.fit(given, &without_range(claim));
        stated_range(claim).is_some() && matches!(fit(), Fit::Holds { .. })
    }

    /// Whether the line counts the powers of a series whose zeros the entry leaves out.
    fn fits_with_zeros(&self, candidate: &Candidate) -> bool {
        let fits = |(step, shift)| {
            let spread = self.subject.listing.spread(step, shift);
            let given = together(&spread.values(), &candidate.helpers);
            let fit = Subject {
                listing: &spread,
                ..*self.subject
            }
            .fit(&given, &candidate.claim);
            matches!(fit, Fit::Holds { from, after_failure: false, .. } if from + 10 < spread.end())
        };
        let shifts = |step: usize| (-1..=step as i64).map(move |shift| (step, shift));
        !candidate.is_value() && (2..=4).flat_map(shifts).any(fits)
    }

    fn fits_another_layout(&self, given: &[Equation], claim: &Claim) -> bool {
        let tables = self
            .subject
            .tables
            .iter()
            .filter(|table| table.is_in(claim));
        let mut others = tables.flat_map(|table| table.other_readings(&without_range(claim)));
        others.any(|other| matches!(self.subject.fit(given, &other), Fit::Holds { .. }))
    }

    fn fits_another_convention(&self, given: &[Equation], claim: &Claim) -> bool {
        let fits = |convention: &&str| {
            let mut reread = |node: &mut Expr| match node {
                Expr::Call(name, arguments)
                    if name == "binomial"
                        && linear_form(&arguments[0]).is_none_or(|top| top.is_integer()) =>
                {
                    *node = tree::template(convention, &[&arguments[0], &arguments[1]])
                        .unwrap_or_else(|_| node.clone());
                }
                _ => {}
            };
            let other = rewritten(claim, &mut |side| tree::each_mut(side, &mut reread));
            matches!(self.subject.fit(given, &other), Fit::Holds { .. })
        };
        claim
            .sides()
            .iter()
            .any(|side| tree::uses(side, "binomial"))
            && BINOMIAL_CONVENTIONS.iter().any(fits)
    }

    /// The s for which the claim holds with each index i of the sequence moved to i + s, and the
    /// claim that this gives.
    fn shifted(
        &self,
        given: &[Equation],
        claim: &Claim,
        sequence: &str,
    ) -> Option<(Option<i64>, String)> {
        if !mentions(claim, "n") || self.holds_later(given, claim) {
            return None;
        }
        let open = without_range(claim);
        // With `n >= 13` a writer may say that the sequence starts there.
        let stated = stated_range(claim).map(|first| self.subject.listing.offset - first);
        (1..=LARGEST_SHIFT)
            .flat_map(|shift| [shift, -shift])
            .chain(stated.filter(|shift| shift.abs() > LARGEST_SHIFT))
            .find_map(|shift| {
                let mut move_index = |node: &mut Expr| match node {
                    Expr::Call(name, index) if name == sequence => {
                        index[0] = index[0].clone().shifted(shift);
                        tree::tidy(&mut index[0]);
                    }
                    _ => {}
                };
                let moved = rewritten(&open, &mut |side| tree::each_mut(side, &mut move_index));
                let Fit::Holds { from, start, .. } = self.subject.fit(given, &moved) else {
                    return None;
                };
                let record = self.holding(given, &moved, from, start).record;
                let standing = if record.verdict == Outcome::Proved {
                    "is proved"
                } else {
                    "fits the listed terms"
                };
                (record.verdict != Outcome::Refuted).then(|| {
                    (
                        Some(shift),
                        format!("{} {standing}", record.claim.unwrap_or_default()),
                    )
                })
            })
    }
}
