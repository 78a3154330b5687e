//! The algebra tools: each reads its arguments, computes, and states an identity that the checker
//! can multiply out.

mod answer;
pub mod approximation;
mod argument;
pub mod elimination;
mod formula;
pub mod linear;
pub mod operator;
pub mod sparse;
mod statement;
mod write;

pub use answer::Answer;
pub use argument::Reader;

use crate::algebra::modular::field::Field;
use crate::algebra::{Domain, Error};
use crate::checker::fault::Fault;
use crate::checker::{self, Limits, Theorem};
use statement::Statement;

#[derive(Clone, Copy)]
pub enum Wanted {
    Answer,
    /// The answer and its certificate.
    Certificate,
}

pub enum Outcome {
    Solved(Solution),
    /// The object does not exist, or a limit was reached.
    Undecided(String),
}

pub struct Solution {
    /// Expressions in the strict language, each after its name, which may be empty.
    pub result: Vec<(&'static str, String)>,
    /// The exponent of a root.
    pub power: Option<u64>,
    pub evidence: Evidence,
}

pub enum Evidence {
    NotWanted,
    Certified {
        theorem: Box<Theorem>,
        certificate: String,
    },
    /// A certificate was wanted, and this is why there is none.
    Missing(String),
}

/// Runs a tool over Q or modulo a prime. The error is a mistake in the arguments.
pub fn run(
    tool: impl FnOnce(&Reader) -> Result<Answer, Error>,
    modulus: Option<Field>,
    wanted: Wanted,
    limits: Limits,
) -> Result<Outcome, String> {
    let domain = Domain {
        field: modulus,
        ..Domain::rationals()
    };
    let reader = Reader::new(domain.scale_limits(limits.scale), limits);
    let answer = match tool(&reader) {
        Ok(answer) => answer,
        Err(Error::Invalid(message)) => return Err(message),
        Err(reason) => return Ok(Outcome::Undecided(reason.to_string())),
    };
    let evidence = match wanted {
        Wanted::Answer => Evidence::NotWanted,
        Wanted::Certificate => match (answer.statement)() {
            Ok(statement) => certify(statement, domain, limits),
            Err(error) => Evidence::Missing(format!("there is no certificate: {error}")),
        },
    };
    Ok(Outcome::Solved(Solution {
        result: answer.result,
        power: answer.power,
        evidence,
    }))
}

fn certify(statement: Statement, domain: Domain, limits: Limits) -> Evidence {
    let certificate = statement.certificate(domain.prime());
    match checker::check(&certificate, limits) {
        Ok(theorem) => Evidence::Certified {
            theorem: Box::new(theorem),
            certificate,
        },
        Err(why) => Evidence::Missing(format!("the checker did not accept the certificate: {why}")),
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        if fault.is_refusal() {
            Error::Limit(fault.message)
        } else {
            Error::Invalid(fault.message)
        }
    }
}
