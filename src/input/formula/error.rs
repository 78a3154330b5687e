//! A mistake in a formula, and where it stands.

use std::fmt;
use std::ops::Range;

use crate::input::text::printable;

/// Characters shown on each side of the mistake.
const CONTEXT: usize = 50;

/// Displays as the message, then the line with a caret under the mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    before: String,
    marked: String,
    after: String,
}

impl Error {
    pub(super) fn new(text: &str, span: Range<usize>, message: impl AsRef<str>) -> Error {
        let nearby = |chars: &mut dyn Iterator<Item = char>| {
            let mut line = chars.take_while(|c| *c != '\n');
            let shown: Vec<char> = line.by_ref().take(CONTEXT).collect();
            [shown, vec!['.'; if line.next().is_some() { 3 } else { 0 }]].concat()
        };
        let marked: String = text[span.clone()]
            .chars()
            .take_while(|c| *c != '\n')
            .take(CONTEXT)
            .collect();
        let before = String::from_iter(
            nearby(&mut text[..span.start].chars().rev())
                .into_iter()
                .rev(),
        );
        let after = String::from_iter(nearby(&mut text[span.start + marked.len()..].chars()));
        let [message, before, marked, after] =
            [message.as_ref(), &before, &marked, &after].map(printable);
        Error {
            message,
            before,
            marked,
            after,
        }
    }

    /// The message and the text from the mistake on, as one line.
    pub fn one_line(&self) -> String {
        let place: String = self
            .marked
            .chars()
            .chain(self.after.chars())
            .take(30)
            .collect();
        if place.is_empty() || self.message.contains(&format!("`{}`", self.marked)) {
            return self.message.clone();
        }
        format!("{}, at `{}`", self.message, place.trim_end())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Error {
            message,
            before,
            marked,
            after,
        } = self;
        let (indent, carets) = (
            " ".repeat(before.chars().count()),
            "^".repeat(marked.chars().count().max(1)),
        );
        write!(
            f,
            "{message}\n  {before}{marked}{after}\n  {indent}{carets}"
        )
    }
}

impl std::error::Error for Error {}
