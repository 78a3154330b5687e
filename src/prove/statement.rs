//! A statement as its certificate will hold it, and the limits under which it is worked on.

use std::collections::BTreeSet;

use crate::checker::Limits;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::limits::WORK;
use crate::checker::rules::context::Context;
use crate::formats::explicit::{Coupling, Given, Reading};

/// The bytes of terms, series and fractions that one claim may hold at once. The rest of a
/// gibibyte is for what is not counted: trees, text, and the allocator's own waste.
const MEMORY: u64 = 512 << 20;

/// The limits for evaluating a claim, and for checking its certificate.
pub fn bounded(limits: Limits) -> Limits {
    Limits {
        memory: MEMORY,
        ..limits
    }
}

/// Runs a search, which tries more than the checker will have to confirm.
pub fn searching<T>(limits: Limits, search: impl FnOnce() -> T) -> T {
    Limits {
        work: 2 * WORK,
        ..bounded(limits)
    }
    .run(search)
}

/// With every range written, and every definition declared.
#[derive(Clone)]
pub struct Statement {
    pub given: Given,
    pub claim: Claim,
}

impl Statement {
    pub fn new(given: &[Equation], claim: &Claim) -> Result<Statement> {
        // The trees must be those that the checker will get from their text.
        let clauses = parse::given(&joined(given, "; "))?;
        let claim = parse::claim(&claim.to_string())?;
        let wanted = claim
            .sides()
            .into_iter()
            .flat_map(Expr::sequences)
            .collect();
        let (given, starts) = Given::of_statement(&clauses, &wanted, Coupling::Fewest)?;
        let claim = starts.with_range(&claim, Reading::Used)?;
        Ok(Statement { given, claim })
    }

    /// For a search that has no claim yet.
    pub fn of_given(given: &[Equation]) -> Result<Statement> {
        let trivial = Equation::new(Expr::constant(0), Expr::constant(0));
        Statement::new(given, &Claim::Equation(trivial))
    }

    pub fn parameters(&self) -> BTreeSet<String> {
        let mut parameters = self.claim.parameters();
        parameters.extend(self.given.clauses.iter().flat_map(Equation::parameters));
        parameters
    }

    pub fn context(&self) -> Result<Context> {
        Context::new(&self.given.clauses, &self.given.definitions, &self.claim)
    }
}
