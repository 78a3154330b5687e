//! The last pass over a statement that has letters other than n and x.

use super::inline::Formulas;
use super::letters::Letters;
use super::range::{self, ONLY_IN_N, Starts};
use super::tables::COLUMN;
use super::{Mistake, Translation, mistake};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Inequality};
use crate::input::formula::grammar::Clause;
use crate::input::formula::{Error, tree};

/// Gives the claim its region, and makes the free letters parameters. The clauses are those that
/// the translation comes from.
pub fn finish(
    mut translation: Translation,
    letters: &Letters,
    clauses: &[Clause],
    stated: Option<&Clause>,
) -> Result<Translation, Error> {
    let Some(last) = stated.or(clauses.last()) else {
        return Ok(translation);
    };
    if stated.is_none() {
        require_one_index(&translation.given, clauses, letters)?;
    }
    let formulas = Formulas::take(&mut translation.given, letters)
        .map_err(|(at, mistake)| mistake.in_clause(clauses.get(at).unwrap_or(last)))?;
    let mut starts = Starts::new();
    if let Some(claim) = translation.claim.take() {
        let ranged = on_range(claim, (&translation.given, &formulas), letters, &mut starts);
        translation.claim = Some(ranged.map_err(|mistake| mistake.in_clause(last))?);
    }
    let claimed = match &mut translation.claim {
        Some(Claim::Equation(equation) | Claim::OnRegion(equation, _)) => Some(equation),
        _ => None,
    };
    for equation in translation.given.iter_mut().chain(claimed) {
        for side in [&mut equation.left, &mut equation.right] {
            mark(side, letters).map_err(|mistake| mistake.in_clause(last))?;
        }
    }
    translation.reading = range::reading(&starts, letters);
    Ok(translation)
}

/// With no claim, nothing gives another integer a value.
fn require_one_index(
    given: &[Equation],
    clauses: &[Clause],
    letters: &Letters,
) -> Result<(), Error> {
    for (equation, clause) in given.iter().zip(clauses) {
        let names = equation.difference().free_names();
        if let Some(name) = names
            .intersection(&letters.integers)
            .find(|name| *name != COLUMN)
        {
            let message =
                format!("`{name}` stands where only an integer can, and a sequence has one index");
            return Err(clause.error(name, message));
        }
    }
    Ok(())
}

fn on_range(
    claim: Claim,
    (given, formulas): (&[Equation], &Formulas),
    letters: &Letters,
    starts: &mut Starts,
) -> Result<Claim, Mistake> {
    let whole = Expr::List(claim.sides().into_iter().cloned().collect());
    let variables = Vec::from_iter(
        formulas
            .variables(&whole)
            .difference(&letters.free)
            .cloned(),
    );
    let has_integers = variables.iter().any(|name| letters.integers.contains(name));
    let (mut equation, declared) = match claim {
        Claim::OnRegion(equation, declared) => (equation, declared),
        Claim::Equation(equation) if has_integers => (equation, vec![]),
        Claim::Equation(equation) => return Ok(Claim::Equation(in_n(equation, starts))),
        _ if has_integers => return mistake("", ONLY_IN_N),
        _ => return Ok(claim),
    };
    if equation.is_series() {
        return mistake("", "a series cannot depend on an integer variable");
    }
    let mut region: Vec<Inequality>;
    (region, *starts) = range::completed(&equation, declared, &variables);
    range::keep_within_tables(&equation.difference(), given, &mut region, starts)?;
    equation.from = None;
    if !formulas.is_empty() {
        for side in [&mut equation.left, &mut equation.right] {
            formulas.write_out(side, &region, &mut letters.all())?;
        }
    }
    Ok(Claim::OnRegion(equation, region))
}

/// Writes out n >= 0. Where there are sequences, their starts settle the range later.
fn in_n(equation: Equation, starts: &mut Starts) -> Equation {
    let is_open = equation.from.is_none() && equation.difference().mentions("n");
    if !is_open || !equation.sequences().is_empty() {
        return equation;
    }
    starts.insert("n".into(), 0);
    equation.starting_at(0)
}

fn mark(side: &mut Expr, letters: &Letters) -> Result<(), Mistake> {
    tree::rebind(side, &mut letters.all())?;
    *side = parse::expression(&side.to_string())?;
    letters.mark(side);
    Ok(())
}
