//! Format version 1, which left each definition's shape, start and range to be worked out.

use std::collections::BTreeSet;

use super::explicit::{Coupling, Given, Reading, Starts};
use crate::checker::fault::{Result, Within, require};
use crate::checker::language::certificate::{Certificate, Step, THE_CLAIM, VERSION, Verdict};
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};

const AS_RELEASED: (Reading, Coupling) = (Reading::Written, Coupling::Shared);

/// The same statement and proof in the newest format.
///
/// Version 1 let a term in an empty sum put off the start of a definition, and did not say so. The
/// given gets its right starts. A claim keeps the range that was printed for it, which came from
/// the old ones.
pub fn upgrade(mut certificate: Certificate) -> Result<Certificate> {
    require!(
        certificate.definitions.is_empty(),
        "format version 1 has no definitions"
    );
    certificate.version = VERSION;
    if (certificate.verdict, &certificate.proof[..]) == (Verdict::Proved, &[Step::Identity][..]) {
        return Ok(certificate);
    }
    let wanted = wanted(&certificate);
    let clauses = parse::given(&certificate.given).within("the given")?;
    let (given, starts) =
        Given::of_statement(&clauses, &wanted, Coupling::Shared).within("the statement")?;
    certificate.given = with_ranges(&certificate.given, &clauses, &given.clauses);
    certificate.definitions = given.definitions;

    let mut old_starts = Starts::default();
    if Given::infer(&clauses, &wanted, &mut old_starts, AS_RELEASED).is_err() {
        old_starts = starts;
    }
    write_range(&mut certificate.claim, &old_starts).within("the claim")?;
    for (number, step) in (1..).zip(&mut certificate.proof) {
        upgrade_step(step, &wanted, &mut old_starts).within(format_args!("step {number}"))?;
    }
    Ok(certificate)
}

/// `e`, if the claim or a step names it in any way.
fn wanted(certificate: &Certificate) -> BTreeSet<String> {
    let text = format!("{} {:?}", certificate.claim, certificate.proof);
    let text = text.replace("\\n", " ").replace("\\t", " ");
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let e = words.find(|word| word.eq_ignore_ascii_case("e"));
    e.map(str::to_ascii_lowercase).into_iter().collect()
}

/// The text of some clauses as it was spelled, with the ranges that they have gained.
fn with_ranges(text: &str, before: &[Equation], after: &[Equation]) -> String {
    let clause = |((text, before), after): ((&str, &Equation), &Equation)| match after.from {
        Some(from) if before.from.is_none() => format!("{} for n >= {from}", text.trim()),
        _ => text.trim().to_string(),
    };
    Vec::from_iter(text.split(';').zip(before).zip(after).map(clause)).join("; ")
}

fn write_range(text: &mut String, starts: &Starts) -> Result<()> {
    let stated = parse::claim(text)?;
    let ranged = starts.with_range(&stated, Reading::Written)?;
    match (&ranged, ranged.written_start()) {
        _ if ranged == stated => {}
        (Claim::System(..), _) | (_, None) => *text = ranged.to_string(),
        (_, Some(from)) => *text = format!("{} for n >= {from}", text.trim()),
    }
    Ok(())
}

fn upgrade_step(step: &mut Step, wanted: &BTreeSet<String>, starts: &mut Starts) -> Result<()> {
    match step {
        Step::Define {
            clauses: text,
            definitions,
        } => {
            require!(
                definitions.is_empty(),
                "format version 1 has no definitions"
            );
            let clauses = parse::given(text)?;
            let given = Given::infer(&clauses, wanted, starts, AS_RELEASED)?;
            *text = with_ranges(text, &clauses, &given.clauses);
            *definitions = given.definitions;
        }
        Step::Closure { shows, .. }
        | Step::Induction { shows, .. }
        | Step::Coefficients { shows, .. }
        | Step::IntegerFormula { shows, .. }
            if shows != THE_CLAIM =>
        {
            write_range(shows, starts)?;
        }
        _ => {}
    }
    Ok(())
}
