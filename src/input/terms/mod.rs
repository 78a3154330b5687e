//! Lists of terms: b-files, plain lists, CSV, OEIS entries and what other systems print.

mod entry;
mod layout;
mod number;
mod session;

use std::ops::Range;
use std::path::Path;

use malachite::Rational;

use super::text;
use crate::algebra::share::Threads;
use crate::checker::Limits;
use crate::checker::fault::brief;

/// A shorter text is converted by one thread.
const PARALLEL_BYTES: usize = 1 << 15;

/// Terms that have been found in a text and are well formed, but are not yet converted.
pub struct Terms {
    /// The index of the first term, if the input gives one.
    pub offset: Option<i64>,
    source: String,
    text: String,
    spans: Vec<Range<usize>>,
}

impl Terms {
    /// Reads an argument that is a file, `-` for standard input, or the terms themselves. There is
    /// at least one term.
    pub fn read(argument: &str, limits: Limits) -> Result<Terms, String> {
        let path = Path::new(argument);
        if argument == "-" || path.exists() || !looks_like_terms(argument) {
            Terms::scan(text::read(path, limits)?, &text::label(path), limits)
        } else {
            Terms::scan(argument.to_string(), "the terms", limits)
        }
    }

    /// Finds the terms in a text that messages call `source`.
    pub fn scan(text: String, source: &str, limits: Limits) -> Result<Terms, String> {
        let text = if text.is_ascii() {
            text
        } else {
            text::plain(&text).into_owned()
        };
        let in_line = |(line, cause)| format!("{source}, line {line}: {cause}");
        let (offset, text) = match entry::read(&text).map_err(in_line)? {
            Some(entry) => (entry.offset, entry.terms),
            None => (None, session::plain(text).map_err(in_line)?),
        };
        let mut terms = Terms {
            offset,
            source: source.to_string(),
            text,
            spans: vec![],
        };
        match limits.run(|| layout::find(&terms.text)) {
            Ok(layout) => (terms.offset, terms.spans) = (offset.or(layout.offset), layout.spans),
            Err(mistake) => return Err(terms.message(mistake.at, &mistake.cause)),
        }
        if terms.spans.is_empty() {
            return Err(format!(
                "{source}: there are no terms; expected a list like 1,1,2,5 or lines like `0 1`"
            ));
        }
        Ok(terms)
    }

    pub fn rationals(&self) -> Vec<Rational> {
        let rational = |span: &Range<usize>| number::rational(&self.text[span.clone()]);
        self.threads().map(&self.spans, rational)
    }

    /// The text of a term, if printing its value would give the same. That costs far more.
    pub fn as_printed(&self, position: usize) -> Option<&str> {
        let term = &self.text[self.spans[position].clone()];
        number::is_as_printed(term).then_some(term)
    }

    /// The terms modulo a prime below 2^63. It is an error if the prime divides a denominator.
    pub fn residues(&self, prime: u64) -> Result<Vec<u64>, String> {
        const UNDEFINED: u64 = u64::MAX;
        let residue = |span: &Range<usize>| {
            number::residue(&self.text[span.clone()], prime).unwrap_or(UNDEFINED)
        };
        let of_run = |run: &[Range<usize>]| Vec::from_iter(run.iter().map(residue));
        let residues = self.threads().map(self.spans.chunks(256), of_run).concat();
        let Some(position) = residues.iter().position(|residue| *residue == UNDEFINED) else {
            return Ok(residues);
        };
        let span = self.spans[position].clone();
        Err(self.message(
            span.start,
            &format!(
                "{prime} divides the denominator of {}",
                brief(&self.text[span])
            ),
        ))
    }

    fn threads(&self) -> Threads {
        Threads::all_if(self.text.len() >= PARALLEL_BYTES)
    }

    fn message(&self, at: usize, cause: &str) -> String {
        let line = 1 + self.text.as_bytes()[..at]
            .iter()
            .filter(|byte| **byte == b'\n')
            .count();
        format!("{}, line {line}: {}", self.source, text::printable(cause))
    }
}

/// Whether an argument that names no file was meant as terms.
fn looks_like_terms(argument: &str) -> bool {
    let argument = text::plain(argument);
    let has_letters = argument.contains(char::is_alphabetic);
    let starts_as_list = argument
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit() || "+-[({".contains(c));
    argument.contains([',', ';', '\n']) || !has_letters || starts_as_list && argument.contains(' ')
}

#[cfg(test)]
mod tests;
