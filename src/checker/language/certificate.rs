//! The certificate format. `docs/certificates.md` describes it.
//!
//! Every formula is text in the strict language. A step cites a definition by its sequence's name,
//! as `"a"`, a table's clause by its place among those of the table, as `"t 2"`, and an earlier step
//! by its position, as `"step 2"`.

use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 2;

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
    /// How the clauses of `given` define each sequence.
    #[serde(default)]
    pub definitions: Vec<Group>,
    pub claim: String,
    pub verdict: Verdict,
    /// A refuted claim is true from this index on.
    #[serde(default)]
    pub holds_from: Option<i64>,
    pub proof: Vec<Step>,
}

/// One sequence, or several that are coupled. A group may use only the groups before it.
pub type Group = Vec<Declaration>;

/// What a certificate says of one definition. The checker confirms all of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Declaration {
    pub name: String,
    pub shape: DeclaredShape,
    /// The index of the first term, which is 0 for a table.
    pub start: i64,
}

/// How a sequence is defined, and by which clause. Clauses are counted from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum DeclaredShape {
    /// `a(n) = f(n)`.
    Formula { clause: usize },
    /// An equation that is linear in its highest term `a(n + r)`.
    Recurrence { clause: usize },
    /// `A(x) = F(x)`.
    Series { clause: usize },
    /// A polynomial equation for `A(x)`.
    Root { clause: usize },
    /// A linear differential equation for `A(x)`.
    Ode { clause: usize },
    /// `A(x)`, or one of its derivatives, in terms of `A` in any way.
    Iteration { clause: usize },
    /// Its values alone.
    List,
    /// Either of `a` and `e` from the other, by e(n) = a(n)/n!.
    Link,
    /// All the clauses for `t(n, k)`, which share out the region `on`. The form `by` falls from
    /// each entry to those that it is given by.
    Table { on: String, by: String },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Step {
    /// Names new sequences, as a `given` does.
    Define {
        clauses: String,
        #[serde(default)]
        definitions: Vec<Group>,
    },
    /// The sides agree once rewritten by the cited facts, in each class of n modulo `period`.
    Closure {
        shows: String,
        using: Vec<String>,
        period: u32,
    },
    /// The difference d of the sides obeys sum `recurrence[i]*d(n+i)` = 0, and starts with zeros.
    Induction {
        shows: String,
        recurrence: Vec<String>,
        using: Vec<String>,
        period: u32,
    },
    /// The difference D of the sides obeys sum `ode[i]*diff(D, x, i)` = 0, and starts with zeros.
    Uniqueness {
        shows: String,
        ode: Vec<String>,
        using: Vec<String>,
    },
    /// The fact `of` is the recurrence that defines `sequence`, with `other` in its place.
    SameRecurrence {
        sequence: String,
        other: String,
        of: String,
    },
    /// Reads a recurrence off the coefficients of a linear equation between series.
    Coefficients { shows: String, of: String },
    /// The coefficients of a linear equation between series vanish by the cited facts.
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
    /// A sum is the total of its parts in the classes of its variable modulo `period`.
    Residues { sum: String, period: u32 },
    /// On each range of k, the summands of `combination` are the differences of `antidifference`.
    Telescoping {
        combination: String,
        antidifference: String,
        ranges: Vec<(String, String)>,
        using: Vec<String>,
        /// A region in any integer variables. The sums are then written out in `combination`.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        on: String,
        /// For each range, the instances that rewrite inner sums and entries of tables there.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        solving: Vec<Vec<Instance>>,
    },
    /// The cases cover the region of the equation.
    Cases { shows: String, cases: Vec<Case> },
    /// Where `on` holds, the difference d of the sides obeys
    /// sum `recurrence[i]*d(variable + i)` = 0. The cases cover the points that this does not
    /// reach.
    RegionInduction {
        shows: String,
        variable: String,
        recurrence: Vec<String>,
        /// For a recurrence in several variables: how far each is raised, for each coefficient.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        moves: Vec<Vec<(String, i64)>>,
        on: String,
        using: Vec<String>,
        /// The instances that rewrite sums and entries of tables.
        solving: Vec<Instance>,
        /// Further recurrences, each on its own part of the region.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        edges: Vec<Edge>,
        cases: Vec<Case>,
    },
    /// A root of a polynomial over the integer series is one too, if P_y there starts with 1 or -1.
    Integrality { of: String, using: Vec<String> },
    /// The right side of the equation `of` is built from integers.
    IntegerFormula {
        shows: String,
        of: String,
        using: Vec<String>,
    },
    /// The claim holds below `n` and fails at `n`.
    Counterexample { n: i64, left: String, right: String },
    /// The claim fails at this index or exponent, with these values of the other letters.
    CounterexampleAt {
        n: i64,
        at: Vec<(String, String)>,
        left: String,
        right: String,
    },
    /// The claim holds at each index up to and including `through`.
    Fits { through: i64 },
    /// The claim is a list of identities between polynomials, matrices or operators.
    Identity,
}

/// Where `on` holds, an equation is the fact `of` with these values for its letters.
/// An integer variable that has none stands for itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    pub on: String,
    pub of: String,
    pub with: Vec<(String, String)>,
}

/// A further recurrence in an induction on a region. Where `on` holds, each variable in `with`
/// equals its form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Edge {
    pub on: String,
    pub with: Vec<(String, String)>,
    pub recurrence: Vec<String>,
    pub moves: Vec<Vec<(String, i64)>>,
    pub solving: Vec<Instance>,
}

/// The fact `of` with these values for its integer variables, solved for the last sum or entry on
/// its left. A variable that has no value stands for itself.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Instance {
    pub of: String,
    pub with: Vec<(String, String)>,
}

/// What a step may write for `shows`, in place of a claim that is too long to repeat.
pub const THE_CLAIM: &str = "the claim";
