//! The paragraph that states what a certificate establishes.

use super::phrases::{conditions, formula, from_index, listed, words};
use crate::checker::fault::Result;
use crate::checker::language::certificate::{Certificate, DeclaredShape};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::rules::context::Context;
use crate::checker::{Theorem, Verdict};
use crate::report::document::{Paragraph, Piece};
use crate::write;

pub fn statement(
    certificate: &Certificate,
    theorem: &Theorem,
    context: &Context,
) -> Result<Paragraph> {
    let given = parse::given(&certificate.given)?;
    let lead = match theorem.verdict() {
        Verdict::Refuted => "The following is false:",
        Verdict::Consistent => "The following fits these terms:",
        Verdict::Proved if given.is_empty() => "We have",
        Verdict::Proved | Verdict::Conditional => "Then",
    };
    let mut pieces = Paragraph::from_iter((!given.is_empty()).then(|| "Let".into()));
    pieces.extend(given.into_iter().map(Piece::from));
    pieces.extend(starts(theorem));
    pieces.extend(entries(certificate, context)?);
    pieces.extend(capitals(certificate)?);
    if let Some(open) = theorem.not_shown() {
        pieces.push(format!("It is not shown {open}. ").into());
    }
    if let Some(hypothesis) = theorem.hypothesis() {
        pieces.extend(typeset(&format!("Assume that {hypothesis}."))?);
    }
    pieces.push(lead.into());
    pieces.extend(claim(parse::claim(&certificate.claim)?, theorem));
    if let Some(reading) = theorem.reading() {
        pieces.extend(typeset(&format!("This is about {reading}."))?);
    }
    if let Some(from) = theorem.holds_from() {
        pieces.extend(words!["It is true for ", from_index(from), "."]);
    }
    Ok(pieces)
}

/// The claim with its range written out, also where that is n >= 0.
fn claim(mut claim: Claim, theorem: &Theorem) -> Paragraph {
    match &mut claim {
        Claim::Equation(Equation { from, .. }) | Claim::Integer(_, from) => *from = theorem.start(),
        Claim::OnRegion(..) => {}
        Claim::System(equations, moduli) => {
            equations[0].from = theorem.start();
            let mut pieces = Paragraph::from_iter(equations.drain(..).map(Piece::from));
            if !moduli.is_empty() {
                let moduli = listed(moduli.drain(..).map(Piece::from).collect());
                pieces.extend([words!["modulo "], moduli, words![". "]].concat());
            }
            return pieces;
        }
    }
    words![claim]
}

/// What the capital letters mean, if the statement or its proof has any.
fn capitals(certificate: &Certificate) -> Result<Paragraph> {
    let text = write::certificate::text(certificate);
    let has_series = ["(x", "'("].iter().any(|mark| {
        let mut before = text.match_indices(mark).map(|(place, _)| &text[..place]);
        before.any(|text| {
            text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')
                .ends_with(char::is_uppercase)
        })
    });
    let mut pieces = Paragraph::new();
    if has_series && !certificate.definitions.is_empty() {
        pieces.push("A capital letter is the ordinary generating series of the sequence with that small letter. ".into());
    }
    let mut declarations = certificate.definitions.iter().flatten();
    if declarations.any(|declared| declared.shape == DeclaredShape::Link) {
        pieces.extend(words![
            "Here ",
            formula("e(n)")?,
            " is ",
            formula("a(n)/n!")?,
            ". "
        ]);
    }
    Ok(pieces)
}

/// Where each sequence starts. A list shows that by itself.
fn starts(theorem: &Theorem) -> Paragraph {
    let unlisted = theorem
        .sequences()
        .iter()
        .filter(|sequence| sequence.last.is_none() && sequence.entries.is_none());
    let first_terms =
        Vec::from_iter(unlisted.map(|sequence| {
            Piece::from(Expr::call(&sequence.name, Expr::constant(sequence.start)))
        }));
    let lead = match first_terms.len() {
        0 => return vec![],
        1 => "The sequence starts at ",
        _ => "The sequences start at ",
    };
    [words![lead], listed(first_terms), words![". "]].concat()
}

/// Which entries each table has.
fn entries(certificate: &Certificate, context: &Context) -> Result<Paragraph> {
    let mut pieces = Paragraph::new();
    for declared in certificate.definitions.iter().flatten() {
        let DeclaredShape::Table { on, .. } = &declared.shape else {
            continue;
        };
        let letters = &context.sequences.table(&declared.name)?.letters;
        let [row, column] = letters.each_ref().map(|letter| Expr::name(letter));
        let entry = Expr::Call(declared.name.clone(), vec![row.clone(), column.clone()]);
        pieces.extend(words![
            "There is an entry ",
            entry,
            " for all integers ",
            row,
            " and ",
            column
        ]);
        let region = parse::inequalities(on)?;
        if !region.is_empty() {
            pieces.extend([words![" with "], conditions(&region)].concat());
        }
        pieces.push(". ".into());
    }
    Ok(pieces)
}

/// One of the checker's sentences, with its letters as formulas: x, y, a series, and those that it
/// lists after "integers" or "complex".
fn typeset(sentence: &str) -> Result<Paragraph> {
    let (mut pieces, mut is_in_list) = (Paragraph::new(), false);
    for word in sentence.split(' ') {
        let stem = word.trim_end_matches([',', '.']);
        if is_in_list || matches!(stem, "x" | "y") || stem.ends_with("(x)") {
            pieces.extend(words![formula(stem)?, &word[stem.len()..], " "]);
        } else {
            pieces.extend(words![word, " "]);
        }
        is_in_list = matches!(word, "integers" | "complex") || is_in_list && word.ends_with(',');
    }
    Ok(pieces)
}
