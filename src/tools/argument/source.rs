//! Where an argument's text comes from: the argument itself, or the file that it names.

use std::path::Path;

use crate::algebra::Error;
use crate::checker::Limits;
use crate::checker::fault::brief;
use crate::input::text;

/// The text of an argument, or of the file that it names.
pub struct Source {
    pub text: String,
    /// What messages call it.
    pub(super) name: String,
    pub(super) is_file: bool,
}

impl Source {
    pub(super) fn read(argument: &str, limits: Limits) -> Result<Source, Error> {
        let path = Path::new(argument);
        let has_extension = path
            .extension()
            .and_then(|end| end.to_str())
            .is_some_and(|end| end.len() > 1 && end.chars().all(|c| c.is_ascii_alphabetic()));
        if argument == "-" || has_extension || path.exists() && !path.is_dir() {
            let text = text::read(path, limits).map_err(Error::Invalid)?;
            return Ok(Source {
                text,
                name: text::label(path),
                is_file: true,
            });
        }
        Ok(Source {
            text: argument.into(),
            name: format!("`{}`", text::printable(&brief(argument.trim()))),
            is_file: false,
        })
    }

    pub fn fault(&self, error: impl Into<Error>) -> Error {
        match error.into() {
            Error::Limit(message) => Error::Limit(format!("{}: {message}", self.name)),
            other => Error::Invalid(format!("{}: {other}", self.name)),
        }
    }

    pub fn invalid(&self, cause: impl ToString) -> Error {
        self.fault(Error::Invalid(cause.to_string()))
    }

    pub(super) fn data_lines(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.text
            .lines()
            .map(|line| line.split('#').next().unwrap_or_default().trim())
            .filter(|line| !line.is_empty())
    }

    /// The text without its comments, on one line.
    pub fn joined(&self, separator: &str) -> String {
        self.data_lines()
            .map(|line| line.trim_end_matches(';'))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// A title may hold anything, so this goes by the last line.
    pub(super) fn looks_like_terms(&self) -> bool {
        let last = self.data_lines().next_back().unwrap_or_default();
        let is_call = last.contains('(') && last.contains(char::is_alphabetic);
        let continues_a_formula =
            last.starts_with(['+', '-']) && self.data_lines().any(|line| line.contains(['^', '*']));
        !continues_a_formula
            && !is_call
            && (last.contains(',')
                || !last.contains(|c: char| c.is_alphabetic() || "^*".contains(c)))
    }
}
