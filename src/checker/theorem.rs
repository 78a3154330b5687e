//! From a certificate's text to a theorem, or to the reason why there is none.

use std::fmt::{self, Display, Formatter};

use super::certificate::{Certificate, Step, Verdict};
use super::expr::{Claim, Equation};
use super::fault::{Cause, Result, brief, fail, require};
use super::limits::{self, Limits};
use super::print::joined;
use super::rules::counterexample::Counterexample;
use super::rules::{Context, identity};
use super::{number, parse};

/// What a certificate has been found to establish. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    verdict: Verdict,
    given: Vec<Equation>,
    claim: Claim,
    start: Option<i64>,
    hypothesis: Option<String>,
    counterexample: Option<Counterexample>,
    holds_from: Option<i64>,
    fits_through: Option<i64>,
}

/// Why a certificate establishes nothing. It displays as a sentence that names the step.
#[derive(Clone, Debug)]
pub struct Rejection {
    reason: String,
    past_limit: bool,
}

/// Checks the text of a certificate.
///
/// ```
/// use holocert::checker::{Limits, Verdict, check};
///
/// let text = r#"(version: 1, given: "a(n) = n!", claim: "a(n+1) = (n+1)*a(n)", verdict: proved,
///     proof: [Closure(shows: "the claim", using: ["a"], period: 1)])"#;
/// assert_eq!(check(text, Limits::default())?.verdict(), Verdict::Proved);
/// assert!(check(&text.replace("(n+1)*", "(n+2)*"), Limits::default()).is_err());
/// # Ok::<(), holocert::checker::Rejection>(())
/// ```
pub fn check(text: &str, limits: Limits) -> std::result::Result<Theorem, Rejection> {
    let theorem = limits.run(|| establish(&read(text)?));
    // A reason may quote the certificate, which must not be able to start a line of its own in a report.
    let plain = |message: String| message.replace(|c: char| !c.is_ascii_graphic(), " ");
    theorem.map_err(|fault| Rejection {
        reason: plain(fault.message),
        past_limit: fault.cause == Cause::Limit,
    })
}

pub(crate) fn read(text: &str) -> Result<Certificate> {
    limits::within(
        "the size of a certificate in bytes",
        text.len() as u64,
        limits::FILE_BYTES,
    )?;
    limits::charge(40 * text.len() as u64)?;
    let text = text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace("\\'", "'");
    // An escape, or a character that moves or hides others, could make the file display differently from how it parses.
    let is_plain = |c: char| {
        c != '\\' && (c.is_ascii_graphic() || c.is_alphanumeric() || " \t\n\u{fffd}".contains(c))
    };
    if let Some((position, c)) = text.char_indices().find(|(_, c)| !is_plain(*c)) {
        let line = text[..position].matches('\n').count() + 1;
        fail!(
            "line {line}: the character {} is not allowed",
            c.escape_unicode()
        );
    }
    let certificate: Certificate =
        ron::from_str(&text).or_else(|error| fail!("not a certificate: {}", brief(error)))?;
    require!(
        certificate.version == 1,
        "expected format version 1, found {}",
        certificate.version
    );
    Ok(certificate)
}

fn establish(certificate: &Certificate) -> Result<Theorem> {
    let &Certificate {
        verdict,
        holds_from,
        ref proof,
        ..
    } = certificate;
    let given = parse::given(&certificate.given).map_err(|fault| fault.within("the given"))?;
    let claim = parse::claim(&certificate.claim).map_err(|fault| fault.within("the claim"))?;
    require!(
        holds_from.is_none() || verdict == Verdict::Refuted,
        "only a refuted claim has holds_from"
    );
    let mut theorem = Theorem {
        verdict,
        given,
        claim,
        start: None,
        hypothesis: None,
        counterexample: None,
        holds_from,
        fits_through: None,
    };
    if let (Verdict::Proved, [Step::Identity]) = (verdict, proof.as_slice()) {
        identity::check(&theorem.given, &theorem.claim).map_err(|fault| fault.within("step 1"))?;
        return Ok(theorem);
    }
    let mut context = Context::new(&theorem.given, &theorem.claim)
        .map_err(|fault| fault.within("the statement"))?;
    theorem.start = context.claim.from();
    for (position, step) in proof.iter().enumerate() {
        let checked = match (verdict, step, position + 1 == proof.len()) {
            (Verdict::Refuted, Step::Counterexample { n, left, right }, true) => context
                .counterexample(*n, left, right)
                .map(|found| theorem.counterexample = Some(found)),
            (
                Verdict::Conditional,
                &Step::AssumeAlgebraic {
                    degree_x,
                    degree_y,
                    terms,
                },
                true,
            ) => context
                .assume_algebraic(degree_x, degree_y, terms)
                .map(|hypothesis| theorem.hypothesis = Some(hypothesis)),
            (Verdict::Consistent, Step::Fits { through }, true) => context
                .fits(*through)
                .map(|last| theorem.fits_through = Some(last)),
            _ => context.apply(step),
        };
        checked.map_err(|fault| fault.within(format!("step {}", position + 1)))?;
    }
    // A closing step records no fact.
    let is_closed = verdict == Verdict::Proved || context.facts.len() < proof.len();
    require!(
        is_closed,
        "expected a last step that gives the verdict {verdict}, found none"
    );
    // Evaluation needs only the terms that it uses. Any other step needs every term of every sequence.
    let doubt = context
        .sequences
        .0
        .values()
        .find_map(|sequence| sequence.doubt.clone());
    if let Some(doubt) = doubt.filter(|_| !context.facts.is_empty()) {
        return Err(doubt.within("a definition is not complete"));
    }
    if verdict == Verdict::Proved || holds_from.is_some() {
        require!(
            context.shows_claim(holds_from),
            "expected a step that shows the claim on its range, found none"
        );
    }
    if let Some(from) = holds_from {
        require!(
            theorem.start.is_some(),
            "an equation between series has no holds_from"
        );
        let from = number::index(&from.into())?;
        let failure = context.failure_among(&context.claim.clone(), from - 1..from)?;
        require!(
            failure.is_some(),
            "expected the claim to fail just before holds_from, at {}",
            from - 1
        );
    }
    Ok(theorem)
}

impl Theorem {
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The definitions, printed from what was parsed.
    pub fn given(&self) -> String {
        joined(&self.given, "; ")
    }

    /// The claim, printed from what was parsed.
    pub fn claim(&self) -> String {
        self.claim.to_string()
    }

    /// The first n that a claim about sequences covers.
    pub fn start(&self) -> Option<i64> {
        self.start
    }

    /// What a conditional verdict assumes.
    pub fn hypothesis(&self) -> Option<&str> {
        self.hypothesis.as_deref()
    }

    pub fn counterexample(&self) -> Option<&Counterexample> {
        self.counterexample.as_ref()
    }

    /// The least index from which a refuted claim is true, where the certificate proves one.
    pub fn holds_from(&self) -> Option<i64> {
        self.holds_from
    }
}

/// The statement and what was found, one indented line each.
impl Display for Theorem {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if !self.given.is_empty() {
            writeln!(f, "  given: {}", self.given())?;
        }
        write!(f, "  claim: {}", self.claim)?;
        if let (None, Some(start)) = (self.claim.from(), self.start) {
            write!(f, "\n  range: n >= {start}")?;
        }
        if let Some(last) = self.fits_through {
            write!(
                f,
                "\n  fits:  up to {}{last}",
                if self.start.is_none() { "x^" } else { "n = " }
            )?;
        }
        if let Some(hypothesis) = &self.hypothesis {
            write!(f, "\n  if:    {hypothesis}")?;
        }
        if let Some(counterexample) = &self.counterexample {
            write!(f, "\n  {}", counterexample.describe(self.start.is_none()))?;
        }
        self.holds_from
            .map_or(Ok(()), |from| write!(f, "\n  holds for every n >= {from}"))
    }
}

impl Rejection {
    /// Whether a limit stopped the check, so that the certificate may still be valid.
    pub fn is_past_limit(&self) -> bool {
        self.past_limit
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.reason)
    }
}

impl std::error::Error for Rejection {}
