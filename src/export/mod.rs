//! Turns a certificate into a Coq file, which proves the same theorem and trusts nothing of ours.
//!
//! No verdict rests on this module. It finds every case split, rewriting and side condition, and
//! confirms them by its own arithmetic, so that Coq runs only fixed tactics.

mod calculator;
mod conditions;
mod definitions;
mod document;
mod evaluate;
mod library;
mod monomial;
mod parameters;
mod refutation;
mod region;
mod series;
mod statement;
mod steps;
mod syntax;
mod terms;
mod theory;
mod uniqueness;

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use crate::checker::fault::{Fault, Result, Within, fail};
use crate::checker::language::certificate::{Certificate, Step};
use crate::checker::language::parse;
use crate::checker::language::statement::Scope;
use crate::checker::rules::context::Context;
use crate::checker::{Limits, Rejection, Theorem, Verdict, rules};
use crate::formats::{Checked, checked};
use document::Document;
use statement::Statement;
use syntax::names::Names;
use syntax::script::Script;
use theory::{Construction, Fact, Identity, Known, Theory};

/// A certificate as a Coq file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CoqProof {
    /// What the checker found the certificate to establish.
    pub theorem: Theorem,
    /// The text of the file. Its theorem is named `claim`.
    pub text: String,
}

/// Why there is no Coq file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExportError {
    /// The checker does not accept the certificate.
    Rejected(Rejection),
    /// The certificate is valid. The reason names the step or definition that is not covered.
    NotCovered {
        theorem: Box<Theorem>,
        reason: String,
    },
}

impl Display for ExportError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            ExportError::Rejected(rejection) => rejection.fmt(f),
            ExportError::NotCovered { reason, .. } => f.write_str(reason),
        }
    }
}

impl std::error::Error for ExportError {}

/// Checks the text of a certificate, and writes its theorem and its proof for Coq 8.16.
///
/// ```
/// use holocert::checker::Limits;
///
/// let certificate = include_str!("../../certificates/cassini.ron");
/// let proof = holocert::export_coq(certificate, Limits::default())?;
/// assert!(proof.text.contains("Theorem claim"));
/// # Ok::<(), holocert::ExportError>(())
/// ```
pub fn export_coq(certificate: &str, limits: Limits) -> std::result::Result<CoqProof, ExportError> {
    let Checked {
        certificate,
        theorem,
        ..
    } = checked(certificate, limits).map_err(ExportError::Rejected)?;
    match limits.run(|| document(&certificate, &theorem, limits)) {
        Ok(document) => Ok(CoqProof {
            theorem,
            text: document.text(),
        }),
        Err(Fault { message, .. }) => Err(ExportError::NotCovered {
            theorem: Box::new(theorem),
            reason: message,
        }),
    }
}

/// The number of a step, and its rule.
fn place(number: usize, step: &Step) -> String {
    let rule = format!("{step:?}");
    format!(
        "step {number} ({})",
        String::from_iter(rule.split(' ').next())
    )
}

/// Each step has the work that the limits give to a whole check.
fn document(certificate: &Certificate, theorem: &Theorem, limits: Limits) -> Result<Document> {
    let proof = &certificate.proof[..];
    let last = proof
        .last()
        .map_or(String::new(), |step| place(proof.len(), step));
    let reasoning = match (certificate.verdict, proof) {
        (Verdict::Proved, [Step::Identity]) => {
            fail!("{last}: identities between operators and matrices are not covered")
        }
        (Verdict::Proved, _) => proof,
        (Verdict::Refuted, [earlier @ .., _]) => earlier,
        (verdict, _) => fail!("{last}: a {verdict} claim is neither proved nor refuted"),
    };
    let mut exporter = Exporter::new(certificate, reasoning)?;
    limits
        .run(|| exporter.define(&certificate.definitions))
        .within("the given")?;
    for (number, step) in (1..).zip(reasoning) {
        exporter.write(syntax::print::comment(&place(number, step)));
        limits
            .run(|| exporter.step(number, step))
            .within(place(number, step))?;
    }

    let mut statement = Statement::default();
    limits
        .run(|| exporter.state_given(&mut statement, certificate))
        .within("the given")?;
    if let Some(failure) = theorem.counterexample() {
        exporter
            .theory
            .refute(&mut statement, &exporter.context.claim, failure)
            .within(last)?;
    }
    let scope = match certificate.verdict {
        Verdict::Proved => Some(exporter.context.claim.scope()),
        _ => certificate.holds_from.map(Scope::From),
    };
    if let Some(scope) = scope {
        limits
            .run(|| exporter.state_claim(&mut statement, scope))
            .within("the claim")?;
    }
    limits.run(|| exporter.finish(certificate, theorem, statement))
}

struct Exporter {
    /// The checker's, after the last step.
    context: Context,
    theory: Theory,
    /// The sequences whose definitions are a part of the statement.
    in_statement: BTreeSet<String>,
    /// The lemmas that carry a fact to all values of the parameters.
    specialised: BTreeSet<String>,
    lemmas: Vec<String>,
}

impl Exporter {
    fn new(certificate: &Certificate, reasoning: &[Step]) -> Result<Exporter> {
        let (given, claim) = (
            parse::given(&certificate.given)?,
            parse::claim(&certificate.claim)?,
        );
        let mut context = Context::new(&given, &certificate.definitions, &claim)?;
        reasoning
            .iter()
            .try_for_each(|step| rules::steps::apply(&mut context, step))?;
        let names = Names::of(&context);
        let theory = Theory {
            has_series: names.variables.contains("x"),
            names,
            sequences: context.sequences.clone(),
            constructions: Default::default(),
            facts: Default::default(),
            assumptions: Default::default(),
            hypotheses: Default::default(),
        };
        let mut exporter = Exporter {
            context,
            theory,
            in_statement: BTreeSet::new(),
            specialised: BTreeSet::new(),
            lemmas: vec![],
        };
        exporter.in_statement = exporter.readable(certificate).within("the given")?;
        Ok(exporter)
    }

    fn write(&mut self, text: String) {
        self.lemmas.push(text);
    }

    /// Writes a lemma.
    fn prove(&mut self, lemma: &str, identity: Identity, proof: Script) -> Fact {
        let (text, proof) = self.theory.lemma(lemma, &identity.statement(), proof);
        self.write(text);
        Fact { proof, identity }
    }

    /// Writes a lemma that later steps may cite.
    fn record(&mut self, citation: &str, lemma: &str, identity: Identity, proof: Script) {
        let fact = self.prove(lemma, identity, proof);
        self.theory
            .facts
            .insert(citation.into(), Known::Terms(fact));
    }

    fn finish(
        mut self,
        certificate: &Certificate,
        theorem: &Theorem,
        mut statement: Statement,
    ) -> Result<Document> {
        let (mut definitions, mut constructed) = (vec![], vec![]);
        for name in certificate
            .definitions
            .iter()
            .flatten()
            .map(|declaration| &declaration.name)
        {
            match self.theory.constructions.get(name) {
                Some(Construction::Formula(formula)) if self.in_statement.contains(name) => {
                    definitions.push(self.theory.formula_definition(name, formula));
                }
                _ => constructed.push(name.clone()),
            }
        }
        if !constructed.is_empty() {
            let (definition, lemma) = statement.given(&self.theory, &constructed);
            definitions.push(definition);
            self.write(lemma);
            // One solution that fails is enough to refute.
            if certificate.verdict == Verdict::Proved || certificate.holds_from.is_some() {
                let unique = self
                    .uniqueness(&statement, &constructed)
                    .within("the given")?;
                statement.unique.push(unique);
            }
        }
        self.lemmas
            .insert(0, self.theory.generality().within("the parameters")?);
        let (statement, proof) = statement.conclusion(&self.theory, &constructed);
        Ok(Document {
            printed: theorem.to_string(),
            definitions,
            statement,
            lemmas: self.lemmas,
            proof,
        })
    }
}
