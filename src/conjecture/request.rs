//! What to guess, and within which bounds.

use crate::algebra::error::Budget;
use crate::algebra::modular::field::Field;
use crate::checker::{Limits, limits};
use crate::guess::{Kind, Options};

const NEXT_TERMS: u64 = 10_000;
/// So many terms are predicted even if fewer are shown, to see whether they are whole.
const LOOKED_AT: usize = 3;

pub struct Request {
    pub kind: Option<Kind>,
    /// Whether the series is the exponential one.
    pub egf: bool,
    /// The index of the first term, in place of the list's own.
    pub offset: Option<i64>,
    /// Upper bounds.
    pub order: Option<u32>,
    pub degree: Option<u32>,
    /// How many terms to predict.
    pub next: u32,
    pub spare: Option<u32>,
    /// The series is assumed to be algebraic, of at most these degrees.
    pub assumed: Option<Degrees>,
    pub modulus: Option<Field>,
    pub wanted: Wanted,
}

#[derive(Clone, Copy)]
pub struct Degrees {
    pub in_x: u32,
    pub in_y: u32,
}

/// Each of these includes the ones before it, and costs more.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Equation,
    /// The terms written out as a given.
    Statement,
    Certificate,
}

impl Request {
    pub(super) fn options(&self, offset: i64, limits: Limits) -> Result<Options, String> {
        let within_limits = limits.run(|| {
            limits::within("the offset", offset.unsigned_abs(), limits::INDEX)?;
            limits::within("--next", self.next.into(), NEXT_TERMS)
        });
        within_limits.map_err(|fault| fault.message)?;
        let size = |value: Option<u32>| value.map(|value| value as usize);
        let options = Options {
            kind: self.kind,
            offset,
            egf: self.egf,
            order: size(self.order),
            degree: size(self.degree),
            spare: size(self.spare),

            next: (self.next as usize).max(LOOKED_AT),
            budget: Budget {
                scale: limits.scale,
                deadline: limits.deadline,
            },
            ..Options::default()
        };
        let Some(Degrees { in_x, in_y }) = self.assumed else {
            return Ok(options);
        };
        if let Some(clash) = self.clash_with_assumption(offset) {
            return Err(format!("--assume-algebraic cannot be used with {clash}"));
        }
        Ok(Options {
            kind: Some(Kind::Algebraic),
            order: Some(in_y as usize),
            degree: Some(in_x as usize),
            spare: Some(0),
            literal: true,
            ..options
        })
    }

    fn clash_with_assumption(&self, offset: i64) -> Option<String> {
        if let Some(kind) = self.kind.filter(|&kind| kind != Kind::Algebraic) {
            Some(format!("--kind {kind}"))
        } else if offset < 0 {
            Some("a negative offset, since it is about a power series".into())
        } else if self.modulus.is_some() && self.wanted == Wanted::Certificate {
            Some("both --mod and -o, since the checker's order bound is over Q".into())
        } else {
            None
        }
    }
}
