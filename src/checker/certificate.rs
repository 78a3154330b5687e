//! Version 1 of the certificate format. `docs/certificates.md` describes it.
//!
//! Every formula is text in the strict language. A step cites a definition by its sequence's name, as `"a"`,
//! and an earlier step by its position, as `"step 2"`.

use serde::{Deserialize, Serialize};

/// What a valid certificate establishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// True for every n in the range.
    Proved,
    /// False, with its first counterexample.
    Refuted,
    /// True if a stated hypothesis is.
    Conditional,
    /// Fits the listed terms.
    Consistent,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub version: u32,
    pub given: String,
    pub claim: String,
    pub verdict: Verdict,
    /// A refuted claim is true from this index on.
    #[serde(default)]
    pub holds_from: Option<i64>,
    pub proof: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    /// Names a new sequence, by clauses like those of a `given`.
    Define { clauses: String },
    /// The two sides agree once rewritten by the cited facts, in each class of n modulo `period`.
    Closure {
        shows: String,
        using: Vec<String>,
        period: u32,
    },
    /// The difference d of the two sides obeys the sum of `recurrence[i]*d(n+i)` = 0, and starts with zeros.
    Induction {
        shows: String,
        recurrence: Vec<String>,
        using: Vec<String>,
        period: u32,
    },
    /// The difference D of the two sides obeys the sum of `ode[i]*diff(D, x, i)` = 0, and starts with zeros.
    Uniqueness {
        shows: String,
        ode: Vec<String>,
        using: Vec<String>,
    },
    /// The fact `of` is the recurrence that defines `sequence`, with `other` in its place, and both start alike.
    SameRecurrence {
        sequence: String,
        other: String,
        of: String,
    },
    /// Reads a recurrence off the coefficients of a linear equation between series.
    Coefficients { shows: String, of: String },
    /// The coefficients of a linear equation between series vanish by the cited facts about sequences.
    Series { shows: String, using: Vec<String> },
    /// `u*P + v*P_y = resultant` gives the derivative of a root of the polynomial P.
    Resultant {
        shows: String,
        of: String,
        u: String,
        v: String,
        resultant: String,
    },
    /// A polynomial in x and an algebraic series vanishes if its first `terms` coefficients do.
    OrderBound {
        shows: String,
        using: Vec<String>,
        terms: u32,
    },
    /// The same, for a series that is assumed to be a root of a polynomial of these degrees.
    AssumeAlgebraic {
        degree_x: u32,
        degree_y: u32,
        terms: u32,
    },
    /// Exchanges x and y in the polynomial equation of a series, to give one for its reversion.
    Reversion { of: String, series: String },
    /// The series of a convolution is a product.
    Convolution { sum: String },
    /// On each range of k, the summands of `combination` add up to `antidifference` at k + 1 less at k.
    Telescoping {
        combination: String,
        antidifference: String,
        ranges: Vec<(String, String)>,
        using: Vec<String>,
    },
    /// A root of a polynomial over the integer series has integer coefficients if P_y there starts with 1 or -1.
    Integrality { of: String, using: Vec<String> },
    /// The right side of the equation `of` is built from integers.
    IntegerFormula {
        shows: String,
        of: String,
        using: Vec<String>,
    },
    /// The claim holds below `n` and fails at `n`.
    Counterexample { n: i64, left: String, right: String },
    /// The claim holds at each index up to and including `through`.
    Fits { through: i64 },
    /// The claim is a list of identities between polynomials, matrices or operators, to be multiplied out.
    Identity,
}
