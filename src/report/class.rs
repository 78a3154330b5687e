//! The kinds into which an audit sorts its errors and what it leaves open.

use std::fmt;

use serde::{Serialize, Serializer};

/// What is wrong with a refuted line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ErrorKind {
    Formula,
    /// It holds with every index shifted.
    Index,
    /// It holds from a later index on.
    Range,
}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            ErrorKind::Formula => "wrong formula",
            ErrorKind::Index => "wrong index",
            ErrorKind::Range => "wrong range",
        })
    }
}

/// Why a line is neither proved nor refuted. docs/audit.md says what each means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Unsure,
    NoProof,
    NoDefinition,
    Definition,
    Cites,
    Syntax,
    Table,
    Infinite,
    ContinuedFraction,
    NumberTheory,
    Inequality,
    Asymptotic,
    Prose,
    Damaged,
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Class::Unsure => "unsure",
            Class::NoProof => "no-proof",
            Class::NoDefinition => "no-definition",
            Class::Definition => "definition",
            Class::Cites => "cites",
            Class::Syntax => "syntax",
            Class::Table => "table",
            Class::Infinite => "infinite",
            Class::ContinuedFraction => "continued-fraction",
            Class::NumberTheory => "number-theory",
            Class::Inequality => "inequality",
            Class::Asymptotic => "asymptotic",
            Class::Prose => "prose",
            Class::Damaged => "damaged",
        })
    }
}

impl Serialize for Class {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
