//! From a statement to a certificate. Nothing here is trusted: a verdict is read off the checker's
//! theorem.
//!
//! `decide` and `find` drive a `Prover`, whose methods each add the steps for one kind of fact.

mod algebraic;
mod annihilator;
mod beyond;
mod certify;
mod class;
mod closed;
mod coupled;
mod decide;
mod dependency;
mod find;
mod integrality;
mod letters;
mod listed;
mod prover;
mod prune;
mod regions;
mod seek;
mod sequences;
mod series;
mod statement;
mod sums;
mod tail;
mod terms;
mod translate;

pub(crate) use beyond::is_within_reach;
pub(crate) use certify::undecided;
pub(crate) use decide::{Look, decide, decide_with};
pub(crate) use find::find;
pub(crate) use letters::bindings;
pub use listed::Which;
pub(crate) use listed::listed;
pub(crate) use regions::shape::{points as smallest_points, pruned};
pub(crate) use seek::{Answer, Series, Target, seek};
pub(crate) use terms::Defined;

use crate::checker::language::statement::{Claim, Equation};
use crate::checker::{Limits, Theorem};
use crate::guess::Kind;
use crate::input::formula;

/// The answer to one statement.
pub struct Decision {
    pub(crate) conclusion: Conclusion,
    /// Set if an equation was sought and found, whether or not the checker then accepted it.
    pub(crate) found: Option<FoundEquation>,
}

pub(crate) enum Conclusion {
    /// The checker accepted this certificate as this theorem.
    Certified {
        theorem: Box<Theorem>,
        certificate: String,
    },
    /// The statement in the strict language, and why it is open. A search that found nothing has no
    /// claim.
    Undecided {
        given: String,
        claim: Option<String>,
        reason: String,
    },
}

/// The kind and size of an equation that `find` found.
#[derive(Clone, Copy)]
pub(crate) struct FoundEquation {
    pub(crate) kind: Kind,
    pub(crate) order: usize,
    pub(crate) degree: usize,
}

/// A mistake in a statement. It displays with the place and the cause.
#[derive(Clone, Debug)]
pub struct InputError(String);

impl Decision {
    /// What the checker accepted, unless the statement is undecided.
    pub fn theorem(&self) -> Option<&Theorem> {
        match &self.conclusion {
            Conclusion::Certified { theorem, .. } => Some(theorem),
            Conclusion::Undecided { .. } => None,
        }
    }

    /// The text of the certificate that the checker accepted.
    pub fn certificate(&self) -> Option<&str> {
        match &self.conclusion {
            Conclusion::Certified { certificate, .. } => Some(certificate),
            Conclusion::Undecided { .. } => None,
        }
    }

    /// Why the statement is undecided.
    pub fn reason(&self) -> Option<&str> {
        match &self.conclusion {
            Conclusion::Certified { .. } => None,
            Conclusion::Undecided { reason, .. } => Some(reason),
        }
    }
}

impl std::fmt::Display for InputError {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InputError {}

/// Proves or refutes a claim about the sequences that `given` defines.
///
/// ```
/// use holocert::checker::{Limits, Verdict};
///
/// let (given, claim) = ("a(n) = binomial(2n, n)", "A(x) = 1/sqrt(1 - 4x)");
/// let decision = holocert::prove(given, claim, Limits::default())?;
/// assert_eq!(decision.theorem().map(|theorem| theorem.verdict()), Some(Verdict::Proved));
/// # Ok::<(), holocert::InputError>(())
/// ```
pub fn prove(given: &str, claim: &str, limits: Limits) -> Result<Decision, InputError> {
    let (given, claim) = read(given, Some(claim), limits)?;
    let claim = claim.ok_or_else(|| InputError("the claim is empty".into()))?;
    decide(&given, &claim, limits).map_err(|fault| InputError(fault.message))
}

/// Finds the smallest equation of a kind that can be proved for the sequence that `given` defines.
///
/// ```
/// use holocert::checker::Limits;
/// use holocert::guess::Kind;
///
/// let given = "a(n) = binomial(2n, n)/(n + 1)";
/// let decision = holocert::find_equation(given, Kind::Algebraic, Limits::default())?;
/// let claim = decision.theorem().map(|theorem| theorem.claim());
/// assert_eq!(claim.as_deref(), Some("1 - A(x) + x*A(x)^2 = 0"));
/// # Ok::<(), holocert::InputError>(())
/// ```
pub fn find_equation(given: &str, kind: Kind, limits: Limits) -> Result<Decision, InputError> {
    let (given, _) = read(given, None, limits)?;
    find(&given, kind, limits).map_err(|fault| InputError(fault.message))
}

fn read(
    given: &str,
    claim: Option<&str>,
    limits: Limits,
) -> Result<(Vec<Equation>, Option<Claim>), InputError> {
    limits
        .run(|| formula::statement(given, claim))
        .map_err(|error| InputError(error.to_string()))
}
