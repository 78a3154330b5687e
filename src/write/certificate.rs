//! Lays a certificate out as RON that reads well on its own and in a diff.

use ron::ser::PrettyConfig;

use crate::checker::language::certificate::{Certificate, Group, Step};

const INDENT: &str = "    ";

/// The certificate's text. The same certificate always gives the same bytes.
pub fn text(certificate: &Certificate) -> String {
    let Certificate {
        version,
        given,
        definitions,
        claim,
        verdict,
        holds_from,
        proof,
    } = certificate;
    let mut fields = vec![
        format!("version: {version},"),
        format!("given: \"{given}\","),
    ];
    if !definitions.is_empty() {
        fields.push(declarations(definitions));
    }
    fields.push(format!("claim: \"{claim}\","));
    fields.push(format!("verdict: {verdict},"));
    if let Some(index) = holds_from {
        fields.push(format!("holds_from: Some({index}),"));
    }
    let steps = (1..)
        .zip(proof)
        .map(|(number, step)| format!("{}\n{},", heading(number, step), body(step)));
    fields.push(block("proof: [", steps, "],"));
    block("(", fields, ")\n")
}

/// The comment that stands above a step.
pub fn heading(number: usize, step: &Step) -> String {
    format!("// Step {number}. {}", caption(step))
}

/// The items, indented, each on its own lines.
fn block(open: &str, items: impl IntoIterator<Item = String>, close: &str) -> String {
    let mut text = format!("{open}\n");
    for item in items {
        for line in item.lines() {
            text.extend([INDENT, line, "\n"]);
        }
    }
    text + close
}

/// One group a line.
fn declarations(groups: &[Group]) -> String {
    let layout = PrettyConfig::new().depth_limit(0);
    let line = |group| format!("{},", serialised(group, layout.clone()));
    block("definitions: [", groups.iter().map(line), "],")
}

fn body(step: &Step) -> String {
    if let Step::Define {
        clauses,
        definitions,
    } = step
    {
        return block(
            "Define(",
            [
                format!("clauses: \"{clauses}\","),
                declarations(definitions),
            ],
            ")",
        );
    }
    serialised(
        step,
        PrettyConfig::new().new_line("\n").compact_arrays(true),
    )
}

/// A certificate has no escapes. A prime needs none, and any white space in a formula is a space.
fn serialised(value: &impl serde::Serialize, layout: PrettyConfig) -> String {
    let text =
        ron::ser::to_string_pretty(value, layout).expect("it holds only text and small numbers");
    text.replace("\\'", "'")
        .replace("\\n", " ")
        .replace("\\t", " ")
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
        Step::Residues { .. } => {
            "A sum is the total of its parts in the residue classes of its variable."
        }
        Step::Telescoping { .. } => {
            "On these ranges the summands telescope; the terms outside them are carried along."
        }
        Step::Cases { .. } => {
            "The cases cover the region, and each is an instance of a cited fact."
        }
        Step::RegionInduction { recurrence, .. } if recurrence.len() == 1 => {
            "Rewritten by the cited facts, the two sides are the same; the cases cover the rest."
        }
        Step::RegionInduction { moves, .. } if !moves.is_empty() => {
            "The difference d of the sides obeys sum recurrence[i]*d(moves[i]) = 0; the cases cover the rest."
        }
        Step::RegionInduction { .. } => {
            "The difference d of the sides obeys sum recurrence[i]*d(variable+i) = 0; the cases \
             cover the rest."
        }
        Step::Integrality { .. } => {
            "The polynomial has integer coefficients and P_y(0, y(0)) is 1 or -1."
        }
        Step::IntegerFormula { .. } => {
            "The right side of the cited equation is built from integers."
        }
        Step::Counterexample { .. } => "The claim holds below this index and fails at it.",
        Step::CounterexampleAt { .. } => "The two sides differ at this point.",
        Step::Fits { .. } => {
            "The claim fits the terms up to this index, which proves nothing beyond it."
        }
        Step::Identity => "Multiply out both sides.",
    }
}
