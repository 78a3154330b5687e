//! From the text of a file to a certificate. The text must parse as it displays.

use std::ops::RangeInclusive;

use crate::checker::fault::{Result, brief, fail};
use crate::checker::language::certificate::Certificate;
use crate::checker::limits;

/// Besides the control characters, those that move text, break lines, or take no room.
const HIDING: [RangeInclusive<char>; 14] = [
    '\u{ad}'..='\u{ad}',
    '\u{34f}'..='\u{34f}',
    '\u{61c}'..='\u{61c}',
    '\u{17b4}'..='\u{17b5}',
    '\u{180b}'..='\u{180f}',
    '\u{200b}'..='\u{200f}',
    '\u{2028}'..='\u{202e}',
    '\u{2060}'..='\u{206f}',
    '\u{fe00}'..='\u{fe0f}',
    '\u{feff}'..='\u{feff}',
    '\u{fff0}'..='\u{fffb}',
    '\u{1bca0}'..='\u{1bca3}',
    '\u{1d173}'..='\u{1d17a}',
    '\u{e0000}'..='\u{e0fff}',
];

/// Reads a certificate of any version.
pub fn read(text: &str) -> Result<Certificate> {
    let bytes = text.len() as u64;
    limits::within(
        "the size of a certificate in bytes",
        bytes,
        limits::FILE_BYTES,
    )?;
    limits::charge(40 * bytes)?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    refuse(&text, moves_or_hides)?;
    // Some writers of RON escape a prime. Any other escape could disguise a formula.
    let code = without_comments(&text).replace("\\'", "'");
    refuse(&code, |c| c == '\\')?;
    ron::from_str(&code).or_else(|error| fail!("not a certificate: {}", brief(error)))
}

fn moves_or_hides(c: char) -> bool {
    match c {
        ' '..='~' | '\t' | '\n' => false,
        _ => c.is_control() || HIDING.iter().any(|range| range.contains(&c)),
    }
}

fn refuse(text: &str, is_forbidden: impl Fn(char) -> bool) -> Result<()> {
    let Some((position, c)) = text.char_indices().find(|(_, c)| is_forbidden(*c)) else {
        return Ok(());
    };
    let line = text[..position].matches('\n').count() + 1;
    fail!(
        "line {line}: the character {} is not allowed",
        c.escape_unicode()
    )
}

/// A stretch of a file.
enum Piece<'a> {
    Code(&'a str),
    Comment(&'a str),
}

fn pieces(mut rest: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let (length, piece): (_, fn(_) -> _) = match rest.find(['"', '/']) {
            _ if rest.is_empty() => return None,
            Some(0) if let Some(length) = comment_length(rest) => (length, Piece::Comment),
            Some(0) => (string_length(rest).unwrap_or(rest.len()), Piece::Code),
            next => (next.unwrap_or(rest.len()), Piece::Code),
        };
        let text;
        (text, rest) = rest.split_at(length);
        Some(piece(text))
    })
}

/// The text with a space for each character of a comment, so that every place stays where it is.
fn without_comments(text: &str) -> String {
    let blank = |c| if c == '\n' { c } else { ' ' };
    let mut code = String::with_capacity(text.len());
    for piece in pieces(text) {
        match piece {
            Piece::Code(text) => code += text,
            Piece::Comment(text) => code.extend(text.chars().map(blank)),
        }
    }
    code
}

#[cfg(feature = "prover")]
pub fn comments(text: &str) -> impl Iterator<Item = &str> {
    pieces(text).filter_map(|piece| match piece {
        Piece::Comment(comment) => Some(comment),
        Piece::Code(_) => None,
    })
}

/// The length of the string that the text starts with, if it starts with a whole one.
fn string_length(text: &str) -> Option<usize> {
    let inside = text.strip_prefix('"')?;
    Some(inside.find('"')? + 2)
}

/// The length of the comment that the text starts with, if it starts with a whole one.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let mut rest = text.strip_prefix("/*")?.as_bytes();
    let mut depth = 1;
    while depth > 0 {
        (depth, rest) = match rest {
            [b'/', b'*', after @ ..] => (depth + 1, after),
            [b'*', b'/', after @ ..] => (depth - 1, after),
            [_, after @ ..] => (depth, after),
            [] => return None,
        };
    }
    Some(text.len() - rest.len())
}
