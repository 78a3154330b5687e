//! The files that `audit` reads, one item at a time: claims files and OEIS entries.

mod claims;
mod internal;
mod json;
mod lines;
mod reply;

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

pub use claims::Block;
pub use lines::{Formula, formulas};

use super::text;
use crate::checker::Limits;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Line {
    pub number: usize,
    pub text: String,
}

/// The parts of an OEIS entry that an audit needs, as they were written.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    pub title: Line,
    pub terms: String,
    pub offset: Option<String>,
    pub keywords: String,
    pub formulas: Vec<Line>,
    /// Signatures of linear recurrences, from the links.
    pub signatures: Vec<Line>,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Content {
    Block(Block),
    Entry(Entry),
    /// Why this part of the file is neither.
    Damaged(String),
    /// A file that is named after its entry, and is read only if that is cited.
    Unopened(PathBuf),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Item {
    /// The A-number, or the name of the block.
    pub name: Option<String>,
    /// Where it starts.
    pub line: usize,
    pub content: Content,
}

impl Entry {
    fn add_link(&mut self, link: Line) {
        if let Some(start) = link
            .text
            .find("signature (")
            .filter(|_| link.text.contains("recurrence"))
        {
            self.signatures.push(Line {
                number: link.number,
                text: link.text[start..].to_string(),
            });
        }
    }
}

/// A reader that is fed the lines of one file.
trait Format {
    fn line(&mut self, line: Line, emit: &mut dyn FnMut(Item));
    fn end(&mut self, emit: &mut dyn FnMut(Item));
}

/// The first line that one of the formats knows settles which it is. Titles and greetings before it
/// are passed over.
fn detect(line: &str) -> Option<Box<dyn Format>> {
    if internal::field(line).is_some() {
        Some(Box::new(internal::Reader::default()))
    } else if claims::field(line).is_some() {
        Some(Box::new(claims::Reader::default()))
    } else if line == "null"
        || line.starts_with(['{', '['])
            && line[1..]
                .trim_start()
                .chars()
                .next()
                .is_none_or(|next| "{\"]".contains(next))
    {
        Some(Box::new(json::Reader::default()))
    } else {
        None
    }
}

/// Passes on each item of a file as soon as it is complete. A file in none of the formats has no
/// items.
pub fn read(path: &Path, limits: Limits, emit: &mut dyn FnMut(Item)) -> Result<(), String> {
    let mut format = None;
    // A line of a claims file with a mistyped key must not be taken for a title.
    let mut before = None;
    for (index, text) in text::lines(path, limits)?.enumerate() {
        let line = Line {
            number: index + 1,
            text: text?,
        };
        let trimmed = text::plain(&line.text).trim().to_string();
        if format.is_none() {
            format = detect(&trimmed);
        }
        match &mut format {
            Some(format) => before
                .take()
                .into_iter()
                .chain([line])
                .for_each(|line| format.line(line, emit)),
            None if trimmed.starts_with('#') => {}
            None => before = (trimmed.contains(':') && trimmed.contains('=')).then_some(line),
        }
    }
    format.iter_mut().for_each(|format| format.end(emit));
    Ok(())
}
