//! Format version 1, which left each definition's shape, start and range to be worked out.

use std::collections::BTreeSet;

use super::explicit::{Given, Reading, Starts};
use crate::checker::fault::{Result, Within, require};
use crate::checker::language::certificate::{Certificate, Step, THE_CLAIM, VERSION, Verdict};
use crate::checker::language::parse;
use crate::checker::language::print::joined;
use crate::checker::language::statement::Equation;

/// The same statement and proof in the newest format.
pub fn upgrade(mut certificate: Certificate) -> Result<Certificate> {
    require!(
        certificate.definitions.is_empty(),
        "format version 1 has no definitions"
    );
    certificate.version = VERSION;
    if (certificate.verdict, &certificate.proof[..]) == (Verdict::Proved, &[Step::Identity][..]) {
        return Ok(certificate);
    }
    let mut reader = Reader {
        wanted: wanted(&certificate),
        starts: Starts::default(),
        old_starts: Starts::default(),
    };

    let clauses = parse::given(&certificate.given).within("the given")?;
    let given = reader.given(&clauses).within("the statement")?;
    certificate.given = joined(&given.clauses, "; ");
    certificate.definitions = given.definitions;
    reader
        .write_range(&mut certificate.claim)
        .within("the claim")?;

    for (number, step) in (1..).zip(&mut certificate.proof) {
        reader
            .upgrade_step(step)
            .within(format_args!("step {number}"))?;
    }
    Ok(certificate)
}

/// `e`, if the claim or a step names it in any way.
fn wanted(certificate: &Certificate) -> BTreeSet<String> {
    let text = format!("{} {:?}", certificate.claim, certificate.proof);
    let mut words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let e = words.find(|word| word.eq_ignore_ascii_case("e"));
    e.map(str::to_ascii_lowercase).into_iter().collect()
}

struct Reader {
    wanted: BTreeSet<String>,
    starts: Starts,
    /// Version 1 let a term in an empty sum put off the start of a definition, and did not say so.
    /// Definitions get their right starts. A claim keeps the range that was printed for it.
    old_starts: Starts,
}

impl Reader {
    fn given(&mut self, clauses: &[Equation]) -> Result<Given> {
        let given = Given::infer(clauses, &self.wanted, &mut self.starts, Reading::Used)?;
        if Given::infer(
            clauses,
            &self.wanted,
            &mut self.old_starts,
            Reading::Written,
        )
        .is_err()
        {
            self.old_starts = self.starts.clone();
        }
        Ok(given)
    }

    fn write_range(&self, statement: &mut String) -> Result<()> {
        let stated = parse::claim(statement)?;
        let ranged = self.old_starts.with_range(&stated, Reading::Written)?;
        if ranged != stated {
            *statement = ranged.to_string();
        }
        Ok(())
    }

    fn upgrade_step(&mut self, step: &mut Step) -> Result<()> {
        match step {
            Step::Define {
                clauses,
                definitions,
            } => {
                require!(
                    definitions.is_empty(),
                    "format version 1 has no definitions"
                );
                let given = self.given(&parse::given(clauses)?)?;
                *clauses = joined(&given.clauses, "; ");
                *definitions = given.definitions;
            }
            Step::Closure { shows, .. }
            | Step::Induction { shows, .. }
            | Step::Coefficients { shows, .. }
            | Step::IntegerFormula { shows, .. }
                if shows != THE_CLAIM =>
            {
                self.write_range(shows)?;
            }
            _ => {}
        }
        Ok(())
    }
}
