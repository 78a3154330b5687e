//! Lays a certificate out as RON that reads well on its own and in a diff.

use ron::ser::PrettyConfig;

use crate::checker::certificate::{Certificate, Step};

/// The certificate's text. The same certificate always gives the same bytes.
pub fn text(certificate: &Certificate) -> String {
    let Certificate {
        version,
        given,
        claim,
        verdict,
        holds_from,
        proof,
    } = certificate;
    let mut text =
        format!("(\n    version: {version},\n    given: \"{given}\",\n    claim: \"{claim}\",\n");
    text += &format!("    verdict: {verdict},\n");
    if let Some(index) = holds_from {
        text += &format!("    holds_from: Some({index}),\n");
    }
    text += "    proof: [\n";
    let layout = PrettyConfig::new().new_line("\n").compact_arrays(true);
    for (position, step) in proof.iter().enumerate() {
        text += &format!("        // Step {}. {}\n", position + 1, caption(step));
        let body = ron::ser::to_string_pretty(step, layout.clone())
            .expect("a step holds only text and small numbers");
        text += &format!(
            "        {},\n",
            body.replace("\\'", "'").replace('\n', "\n        ")
        );
    }
    text + "    ],\n)\n"
}

fn caption(step: &Step) -> &'static str {
    match step {
        Step::Define { .. } => "These clauses define exactly one new sequence and its series.",
        Step::Closure { .. } => "Rewritten by the cited facts, the two sides are the same.",
        Step::Induction { .. } => {
            "The difference d of the sides obeys sum recurrence[i]*d(n+i) = 0 and starts with \
             zeros."
        }
        Step::Uniqueness { .. } => {
            "The difference D of the sides obeys sum ode[i]*diff(D, x, i) = 0 and starts with \
             zeros."
        }
        Step::SameRecurrence { .. } => {
            "Both sequences obey the defining recurrence and start alike, so they are equal."
        }
        Step::Coefficients { .. } => "Compare the coefficients of a power of x.",
        Step::Series { .. } => "Every coefficient of this equation holds, by the cited facts.",
        Step::Resultant { .. } => {
            "u*P + v*P_y = resultant for the cited polynomial P, so y' = -P_x*v/resultant."
        }
        Step::OrderBound { .. } => {
            "By the order bound (2dn+1 for equal degrees d and n), this many terms settle it."
        }
        Step::AssumeAlgebraic { .. } => {
            "Under the assumed degrees, the order bound lets this many terms settle it."
        }
        Step::Reversion { .. } => {
            "Exchanging x and y in the cited equation gives one for the reversion."
        }
        Step::Convolution { .. } => "The series of this convolution is the product of two series.",
        Step::Telescoping { .. } => {
            "On these ranges the summands telescope; the terms outside them are carried along."
        }
        Step::Integrality { .. } => {
            "The polynomial has integer coefficients and P_y(0, y(0)) is 1 or -1."
        }
        Step::IntegerFormula { .. } => {
            "The right side of the cited equation is built from integers."
        }
        Step::Counterexample { .. } => "The claim holds below this index and fails at it.",
        Step::Fits { .. } => {
            "The claim fits the terms up to this index, which proves nothing beyond it."
        }
        Step::Identity => "Multiply out both sides.",
    }
}
