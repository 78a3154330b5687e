//! The loose reader: formulas as people and computer algebra systems write them, into the strict
//! language.
//!
//! `grammar` parses a text in the writer's own names, and `translate` makes that strict. Nothing
//! here is trusted: every result shows the translation, and that is what the checker judges.

mod error;
mod functions;
mod grammar;
mod published;
mod translate;
pub mod tree;

pub use error::Error;
pub use functions::a_number;
pub use grammar::Label;
use grammar::Style;
pub use published::{Published, Reading};
use translate::Source;
pub use translate::{Cited, Form, Surroundings, cleared, is_built_in};

use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};

/// A statement in the strict language.
pub struct Statement {
    pub given: Vec<Equation>,
    pub claim: Option<Claim>,
    /// How the undeclared letters were read, as in `n, m as integers >= 0; x, y as free`.
    pub reading: Option<String>,
}

/// The definitions and the claim that [`read`] gives.
pub fn statement(
    given: &str,
    claim: Option<&str>,
) -> Result<(Vec<Equation>, Option<Claim>), Error> {
    read(given, claim).map(|statement| (statement.given, statement.claim))
}

/// Reads definitions that have no letter but n and x.
pub fn definitions(given: &str) -> Result<Vec<Equation>, Error> {
    Ok(given_alone(given, Source::Tool)?.given)
}

fn given_alone(given: &str, source: Source) -> Result<translate::Translation, Error> {
    let mut sentences = grammar::sentences(&[(given, Style::Given)], 0)?;
    translate::translate(sentences.remove(0).clauses, None, source)
}

/// Reads the definitions and the claim of a statement. Functions like `Fibonacci` add clauses to
/// the definitions.
pub fn read(given: &str, claim: Option<&str>) -> Result<Statement, Error> {
    // A system of identities is about polynomials in any variables, and has only its strict form.
    let system = claim
        .and_then(|claim| parse::claim(claim).ok())
        .filter(|claim| matches!(claim, Claim::System(..)) && claim.parameters().is_empty());
    let claim = claim.filter(|_| system.is_none() || !given.trim().is_empty());
    let Some(text) = claim else {
        let translation = given_alone(given, Source::Statement)?;
        return Ok(Statement {
            given: translation.given,
            claim: system,
            reading: translation.reading,
        });
    };
    let mut sentences = grammar::sentences(&[(given, Style::Given), (text, Style::Claim)], 0)?;
    let (helpers, claims): (Vec<_>, Vec<_>) = sentences
        .remove(1)
        .clauses
        .into_iter()
        .partition(|clause| clause.subordinate);
    let mut claims = claims.iter().flat_map(translate::links);
    let claim = claims
        .next()
        .ok_or_else(|| Error::new(text, 0..text.len(), "expected a claim, such as a(n) = 2^n"))?;
    if let Some(second) = claims.next() {
        return Err(second.error(
            "",
            "a claim is one equation; make each a claim of its own, or put \
                definitions in the given",
        ));
    }
    let translation = translate::translate(
        [sentences.remove(0).clauses, helpers].concat(),
        Some(claim),
        Source::Statement,
    )?;
    Ok(Statement {
        given: translation.given,
        claim: translation.claim,
        reading: translation.reading,
    })
}

/// Reads an expression or a list in any variables, which keep their names.
pub fn expression(text: &str) -> Result<Expr, Error> {
    let is_plain = |node: &&Expr| match node {
        Expr::Name(name) => name.len() == 1 || name == "Dx" || name == "Sn",
        _ => !matches!(
            node,
            Expr::Call(..) | Expr::List(_) | Expr::Sum(_) | Expr::Product(_)
        ),
    };
    // Large inputs are written by programs, and need only the strict parser.
    if let Some(expr) = parse::expression(text)
        .ok()
        .filter(|expr| expr.nodes().iter().all(is_plain))
    {
        return Ok(expr);
    }
    let mut expr = grammar::expression(text)?;
    let strict = tree::rebind(&mut expr, &mut vec![])
        .and_then(|()| parse::expression(&expr.to_string().replace(grammar::VARIABLE, "x")));
    strict.map_err(|fault| Error::new(text, 0..text.len(), fault.message))
}

#[cfg(test)]
mod definition_tests;
#[cfg(test)]
mod letter_tests;
#[cfg(test)]
mod tests;
