//! Hands the checker an explicit statement, whatever the version of the file.
//!
//! No verdict depends on this: each choice that is made here is in what the checker prints.

pub mod explicit;
mod order;
mod ranges;
pub mod tables;
mod version_1;

use std::fmt::{self, Display, Formatter};

use crate::checker::fault::{Fault, Result, fail};
use crate::checker::language::certificate::{Certificate, VERSION};
use crate::checker::language::file;
use crate::checker::theorem::establish;
use crate::checker::{Limits, Theorem};

/// Why a certificate establishes nothing. It displays as a sentence that names the step.
#[derive(Clone, Debug)]
pub struct Rejection(Fault);

impl Rejection {
    /// Whether a limit stopped the check, so that the certificate may still be valid.
    pub fn is_past_limit(&self) -> bool {
        self.0.is_refusal()
    }
}

impl From<Fault> for Rejection {
    /// A reason may quote the certificate, which must not be able to start a line in a report.
    fn from(fault: Fault) -> Rejection {
        let message = fault.message.replace(|c: char| !c.is_ascii_graphic(), " ");
        Rejection(Fault { message, ..fault })
    }
}

impl Display for Rejection {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Rejection {}

/// Checks the text of a certificate, of any released version.
///
/// ```
/// use holocert::checker::{Limits, Verdict, check};
///
/// let text = r#"(
///     version: 2,
///     given: "a(n) = n!",
///     definitions: [[(name: "a", shape: Formula(clause: 1), start: 0)]],
///     claim: "a(n+1) = (n+1)*a(n)",
///     verdict: proved,
///     proof: [Closure(shows: "the claim", using: ["a"], period: 1)],
/// )"#;
/// assert_eq!(check(text, Limits::default())?.verdict(), Verdict::Proved);
/// assert!(check(&text.replace("(n+1)*", "(n+2)*"), Limits::default()).is_err());
/// # Ok::<(), holocert::checker::Rejection>(())
/// ```
pub fn check(text: &str, limits: Limits) -> std::result::Result<Theorem, Rejection> {
    Ok(checked(text, limits)?.theorem)
}

/// A certificate that the checker has accepted.
pub struct Checked {
    /// In the newest format.
    #[cfg_attr(not(feature = "prover"), expect(dead_code))]
    pub certificate: Certificate,
    #[cfg_attr(not(feature = "prover"), expect(dead_code))]
    pub version_read: u32,
    pub theorem: Theorem,
}

pub fn checked(text: &str, limits: Limits) -> std::result::Result<Checked, Rejection> {
    let checked = limits.run(|| {
        let read = file::read(text)?;
        let version_read = read.version;
        // An old file has as much work for its check as it had when it was written.
        let certificate = limits.run(|| newest(read))?;
        let theorem = establish(&certificate)?;
        Result::Ok(Checked {
            certificate,
            version_read,
            theorem,
        })
    });
    checked.map_err(Rejection::from)
}

fn newest(certificate: Certificate) -> Result<Certificate> {
    match certificate.version {
        1 => version_1::upgrade(certificate),
        VERSION => Ok(certificate),
        other => fail!("expected format version 1 to {VERSION}, found {other}"),
    }
}
