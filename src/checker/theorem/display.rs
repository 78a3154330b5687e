//! What a theorem says, piece by piece and as text. It is all printed from what was parsed.

use std::fmt::{self, Display, Formatter};

use super::sequences::Sequence;
use super::{Conclusion, Theorem};
use crate::checker::language::certificate::Verdict;
use crate::checker::language::print::joined;
use crate::checker::language::statement::Scope;
use crate::checker::meaning::truth::{Counterexample, INTEGER};

impl Theorem {
    pub fn verdict(&self) -> Verdict {
        match self.conclusion {
            Conclusion::Proved | Conclusion::Identity { .. } => Verdict::Proved,
            Conclusion::Refuted { .. } => Verdict::Refuted,
            Conclusion::Conditional { .. } => Verdict::Conditional,
            Conclusion::Consistent { .. } => Verdict::Consistent,
        }
    }

    /// The definitions.
    pub fn given(&self) -> String {
        joined(&self.given, "; ")
    }

    pub fn claim(&self) -> String {
        self.claim.to_string()
    }

    /// The first n that a claim about sequences covers.
    pub fn start(&self) -> Option<i64> {
        match (&self.conclusion, self.claim.scope()) {
            (Conclusion::Identity { .. }, _) | (_, Scope::Series) => None,
            (_, Scope::From(start)) => Some(start),
        }
    }

    /// All that the verdict covers, as in `n >= 1`, for a claim that has a variable.
    pub fn range(&self) -> Option<String> {
        let start = self.start().filter(|_| self.claim.mentions("n"))?;
        Some(match self.fits_through() {
            Some(last) => format!("n >= {start}, n <= {last}"),
            None => format!("n >= {start}"),
        })
    }

    /// What a conditional verdict assumes.
    pub fn hypothesis(&self) -> Option<&str> {
        match &self.conclusion {
            Conclusion::Conditional { hypothesis } => Some(hypothesis),
            _ => None,
        }
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        match &self.conclusion {
            Conclusion::Refuted { counterexample, .. } => Some(counterexample),
            _ => None,
        }
    }

    /// The least index from which a refuted claim is true, where the certificate proves one.
    pub fn holds_from(&self) -> Option<i64> {
        match self.conclusion {
            Conclusion::Refuted { holds_from, .. } => holds_from,
            _ => None,
        }
    }

    /// What the verdict leaves open, if it rests on a definition that may have no solution.
    pub fn not_shown(&self) -> Option<String> {
        let doubted = || {
            self.sequences
                .iter()
                .filter(|sequence| sequence.doubt.is_some())
        };
        let reason = doubted().next()?.doubt.as_ref()?;
        let names = Vec::from_iter(doubted().map(|sequence| &sequence.name));
        Some(format!(
            "that the given defines every term of {}, since {reason}. \
             The verdict is about any sequences that do satisfy the given",
            joined(&names, ", ")
        ))
    }

    /// The last index, or exponent of x, of a claim that fits a list.
    pub(crate) fn fits_through(&self) -> Option<i64> {
        match self.conclusion {
            Conclusion::Consistent { through } => Some(through),
            _ => None,
        }
    }

    /// The ring in which an identity between polynomials holds.
    pub(crate) fn ring(&self) -> Option<&str> {
        match &self.conclusion {
            Conclusion::Identity { ring } => Some(ring),
            _ => None,
        }
    }

    pub(crate) fn sequences(&self) -> &[Sequence] {
        &self.sequences
    }

    /// All that there is to say after the given and the claim, one line each.
    pub(crate) fn findings(&self) -> Vec<String> {
        let mut lines = vec![];
        let mut add = |label: &str, text: &dyn Display| lines.push(format!("{label:<6} {text}"));
        if let (None, Some(start)) = (self.claim.written_start(), self.start()) {
            add("range:", &format_args!("n >= {start}"));
        }
        if let Some(ring) = self.ring() {
            add("as:", &ring);
        }
        for sequence in self.sequences() {
            add("where:", sequence);
        }
        if let Some(hypothesis) = self.hypothesis() {
            add("if:", &hypothesis);
        }
        let at = if self.start().is_some() { "n = " } else { "x^" };
        if let Some(last) = self.fits_through() {
            add("fits:", &format_args!("up to {at}{last}"));
        }
        if let Some(Counterexample { n, left, right }) = self.counterexample() {
            lines.push(match right.as_str() {
                INTEGER => format!("first fails at {at}{n}: {left}"),
                _ => format!("first fails at {at}{n}: left side {left}, right side {right}"),
            });
        }
        if let Some(from) = self.holds_from() {
            lines.push(format!("holds for every n >= {from}"));
        }
        if let Some(open) = self.not_shown() {
            lines.push(format!("not shown: {open}"));
        }
        lines
    }
}

/// The statement and what was found, one indented line each.
impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.given.is_empty() {
            writeln!(f, "  given: {}", self.given())?;
        }
        write!(f, "  claim: {}", self.claim)?;
        self.findings()
            .iter()
            .try_for_each(|line| write!(f, "\n  {line}"))
    }
}
