//! From a certificate to a theorem. This is the checker's whole interface: [`establish`] is the
//! only way to make a [`Theorem`], and a theorem displays all that its verdict depends on.

mod display;
pub mod sequences;

use crate::checker::fault::{Result, Within, fail, require};
use crate::checker::language::certificate::{Certificate, Step, VERSION, Verdict};
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::truth::Counterexample;
use crate::checker::rules::algebraic::{self, Degrees};
use crate::checker::rules::context::Context;
use crate::checker::rules::counterexample_at::counterexample_at;
use crate::checker::rules::{counterexample, identity, steps};
use sequences::Sequence;

/// What a certificate has been found to establish. Only the checker makes one.
#[derive(Clone, Debug)]
pub struct Theorem {
    given: Vec<Equation>,
    /// What the given defines, in the order of definition.
    sequences: Vec<Sequence>,
    claim: Claim,
    conclusion: Conclusion,
}

#[derive(Clone, Debug)]
enum Conclusion {
    Proved,
    /// The sides are equal in this ring.
    Identity {
        ring: String,
    },
    Refuted {
        counterexample: Counterexample,
        holds_from: Option<i64>,
    },
    Conditional {
        hypothesis: String,
    },
    Consistent {
        through: i64,
    },
}

/// Checks a certificate, under the limits that are in force.
pub fn establish(certificate: &Certificate) -> Result<Theorem> {
    let Certificate {
        version,
        definitions,
        verdict,
        holds_from,
        proof,
        ..
    } = certificate;
    require!(
        *version == VERSION,
        "expected format version {VERSION}, found {version}"
    );
    let given = parse::given(&certificate.given).within("the given")?;
    let claim = parse::claim(&certificate.claim).within("the claim")?;
    let may_hold_later = *verdict == Verdict::Refuted;
    require!(
        holds_from.is_none() || may_hold_later,
        "only a refuted claim has holds_from"
    );

    if let (Verdict::Proved, [Step::Identity]) = (verdict, proof.as_slice()) {
        require!(definitions.is_empty(), "an identity defines no sequence");
        let ring = identity::check(&given, &claim).within("step 1")?;
        let conclusion = Conclusion::Identity { ring };
        return Ok(Theorem {
            given,
            sequences: vec![],
            claim,
            conclusion,
        });
    }
    let mut context = Context::new(&given, definitions, &claim).within("the statement")?;
    let sequences = sequences::describe(&context.sequences, definitions)?;
    let conclusion = conclude(&mut context, &given, certificate)?;
    Ok(Theorem {
        given,
        sequences,
        claim,
        conclusion,
    })
}

fn conclude(
    context: &mut Context,
    given: &[Equation],
    certificate: &Certificate,
) -> Result<Conclusion> {
    let Certificate {
        verdict,
        holds_from,
        proof,
        ..
    } = certificate;
    let last_step = format!("step {}", proof.len());
    match (verdict, proof.split_last()) {
        (Verdict::Proved, _) => {
            reason(context, proof)?;
            let is_shown = context.shows_claim(context.claim.scope());
            require!(
                is_shown,
                "expected a step that shows the claim on its range, found none"
            );
            Ok(Conclusion::Proved)
        }
        (Verdict::Refuted, Some((Step::Counterexample { n, left, right }, earlier))) => {
            reason(context, earlier)?;
            let stated = stated_failure(*n, &[], left, right);
            counterexample::counterexample(context, &stated).within(last_step)?;
            refuted(context, stated, *holds_from)
        }
        (Verdict::Refuted, Some((Step::CounterexampleAt { n, at, left, right }, earlier))) => {
            reason(context, earlier)?;
            let stated = stated_failure(*n, at, left, right);
            let found = counterexample_at(context, (given, &certificate.definitions), stated);
            refuted(context, found.within(last_step)?, *holds_from)
        }
        (
            Verdict::Conditional,
            Some((
                Step::AssumeAlgebraic {
                    degree_x,
                    degree_y,
                    terms,
                },
                earlier,
            )),
        ) => {
            reason(context, earlier)?;
            let degrees = Degrees {
                in_x: (*degree_x).into(),
                in_y: (*degree_y).into(),
            };
            let hypothesis =
                algebraic::assume_algebraic(context, degrees, *terms).within(last_step)?;
            Ok(Conclusion::Conditional { hypothesis })
        }
        (Verdict::Consistent, Some((Step::Fits { through }, earlier))) => {
            reason(context, earlier)?;
            let through = counterexample::fits(context, *through).within(last_step)?;
            Ok(Conclusion::Consistent { through })
        }
        _ => {
            reason(context, proof)?;
            fail!("expected a last step that gives the verdict {verdict}, found none")
        }
    }
}

fn stated_failure(n: i64, at: &[(String, String)], left: &str, right: &str) -> Counterexample {
    Counterexample {
        n,
        left: left.into(),
        right: right.into(),
        at: at.iter().cloned().collect(),
    }
}

fn refuted(
    context: &Context,
    counterexample: Counterexample,
    holds_from: Option<i64>,
) -> Result<Conclusion> {
    if let Some(from) = holds_from {
        counterexample::holds_from(context, from)?;
    }
    Ok(Conclusion::Refuted {
        counterexample,
        holds_from,
    })
}

/// Checks the steps before a closing one. Evaluation needs only the terms that it uses, but these
/// steps need every term of every sequence.
fn reason(context: &mut Context, proof: &[Step]) -> Result<()> {
    for (number, step) in (1..).zip(proof) {
        steps::apply(context, step).within(format_args!("step {number}"))?;
    }
    if !proof.is_empty() {
        context
            .sequences
            .require_all_complete()
            .within("a definition is not complete")?;
    }
    Ok(())
}
