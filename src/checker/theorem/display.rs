//! What a theorem says, piece by piece and as text. It is all printed from what was parsed.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use super::sequences::Sequence;
use super::{Conclusion, Theorem};
use crate::checker::language::certificate::Verdict;
use crate::checker::language::expr::Expr;
use crate::checker::language::print::{self, joined};
use crate::checker::language::statement::{Claim, Equation, Scope};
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
            (Conclusion::Identity { .. }, _) | (_, Scope::Series | Scope::Region) => None,
            (_, Scope::From(start)) => Some(start),
        }
    }

    /// All that the verdict covers, as in `n >= 1, m >= 0, all r`, for a claim that has a variable
    /// or a parameter.
    pub fn range(&self) -> Option<String> {
        let mut conditions = vec![];
        if let Claim::OnRegion(_, inequalities) = &self.claim {
            conditions.extend(inequalities.iter().map(ToString::to_string));
        } else if let Some(start) = self.start().filter(|_| self.claim.mentions("n")) {
            conditions.push(print::from_index(start));
            conditions.extend(self.fits_through().map(|last| format!("n <= {last}")));
        }
        Some(print::range(conditions, &self.parameters())).filter(|range| !range.is_empty())
    }

    /// Those of the given and the claim.
    fn parameters(&self) -> BTreeSet<String> {
        let mut parameters = self.claim.parameters();
        parameters.extend(self.given.iter().flat_map(Equation::parameters));
        parameters
    }

    /// What each letter stands for, where there is another than n and x.
    pub(crate) fn reading(&self) -> Option<String> {
        let mut kinds = vec![];
        if let Claim::OnRegion(_, inequalities) = &self.claim {
            let sides = inequalities
                .iter()
                .flat_map(|inequality| [&inequality.left, &inequality.right]);
            let variables: BTreeSet<String> = sides.flat_map(Expr::free_names).collect();
            let variables = joined(&Vec::from_iter(variables), ", ");
            kinds.extend(
                (!variables.is_empty()).then(|| format!("all integers {variables} in that range")),
            );
        }
        let parameters = Vec::from_iter(self.parameters());
        if !parameters.is_empty() {
            kinds.push(format!(
                "all complex {} at which the statement divides by no zero{}",
                joined(&parameters, ", "),
                self.unwritten_divisions()
            ));
        }
        (!kinds.is_empty()).then(|| kinds.join(", and "))
    }

    /// The divisions that a reader cannot see. Without them x/(r + x) would start with 0 at r = 0,
    /// and r*a(n + 1) = 0 would fix a(1) there.
    fn unwritten_divisions(&self) -> String {
        let any = |test: fn(&Sequence) -> bool| self.sequences.iter().any(test);
        let mut text = String::new();
        if self.claim.scope() == Scope::Series || any(|sequence| sequence.expands_in_parameters) {
            text += "; to divide by a series, or revert it, is to divide by its first coefficient \
                     that is not identically zero";
        }
        if any(|sequence| sequence.solves_in_parameters) {
            text += "; to solve the given for a term is to divide by that term's coefficient";
        }
        text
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

    fn failure(&self, Counterexample { n, left, right, at }: &Counterexample) -> String {
        let mut place: Vec<String> = at
            .iter()
            .map(|(letter, value)| format!("{letter} = {value}"))
            .collect();
        if self.claim.scope() == Scope::Series {
            place.insert(0, format!("x^{n}"));
        } else if at.is_empty() {
            place.push(format!("n = {n}"));
        }
        let fails = if at.is_empty() {
            "first fails"
        } else {
            "fails"
        };
        match right.as_str() {
            INTEGER => format!("{fails} at {}: {left}", place.join(", ")),
            _ => format!(
                "{fails} at {}: left side {left}, right side {right}",
                place.join(", ")
            ),
        }
    }

    /// All that there is to say after the given and the claim, one line each.
    pub(crate) fn findings(&self) -> Vec<String> {
        let mut lines = vec![];
        let mut add = |label: &str, text: &dyn Display| lines.push(format!("{label:<6} {text}"));
        let is_unwritten = self.start().is_some()
            && self.claim.mentions("n")
            && self.claim.written_start().is_none();
        let is_partly_written = is_unwritten || self.parameters() != self.claim.parameters();
        if let Some(range) = self.range().filter(|_| is_partly_written) {
            add("range:", &range);
        }
        if let Some(reading) = self.reading() {
            add("about:", &reading);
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
        lines.extend(
            self.counterexample()
                .map(|counterexample| self.failure(counterexample)),
        );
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
