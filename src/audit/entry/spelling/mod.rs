//! Lines that are read in other words than their own.
//!
//! `alias` puts `a` for the entry's own letter. The rest make guesses: each is a formula that the
//! words may mean, is taken only if the listed terms bear it out, and is never refuted.

pub mod alias;
mod glosses;
pub mod phrases;
pub mod transforms;

use regex_lite::{Regex, RegexBuilder};

use super::table::Layout;

/// A longer line is no phrase.
const LONGEST_LINE: usize = 2000;

#[derive(Clone)]
pub struct Guess {
    pub text: String,
    /// What was assumed.
    pub note: String,
}

/// Where the entries that a line may speak of start.
pub struct Starts<'a> {
    pub offset: i64,
    /// If the line is about the entry as a table.
    pub layout: Option<Layout>,
    pub offset_of: &'a dyn Fn(u32) -> i64,
    pub layout_of: &'a dyn Fn(u32) -> Layout,
}

/// What a line may mean, if it cannot be read as it stands.
pub fn guesses(line: &str, starts: &Starts) -> Vec<Guess> {
    if line.len() > LONGEST_LINE {
        return vec![];
    }
    [
        phrases::guesses(line, starts.offset),
        glosses::guesses(line),
    ]
    .concat()
}

/// One of our own patterns, without regard to case.
pub fn pattern(text: &str) -> Regex {
    let built = RegexBuilder::new(text).case_insensitive(true).build();
    built.expect("the tests use every pattern")
}

/// `name + amount`.
fn plus(name: &str, amount: i64) -> String {
    match amount {
        0 => name.into(),
        _ => format!("{name}{amount:+}"),
    }
}

/// A place where a symbol such as `S2` or `A000045` stands before its arguments.
#[derive(Clone, Copy)]
struct Call<'t> {
    start: usize,
    name: &'t str,
    /// What stands between its brackets.
    inside: &'t str,
    arity: usize,
}

fn calls(line: &str) -> impl Iterator<Item = Call<'_>> {
    line.match_indices(['(', '[']).filter_map(|(open, _)| {
        let start = line[..open].trim_end_matches(|c: char| c.is_ascii_digit());
        let start = start.strip_suffix(|c: char| c.is_ascii_alphabetic())?;
        let is_alone = !start.ends_with(|c: char| c.is_alphabetic() || c == '_');
        let (inside, arity) = arguments(&line[open + 1..]).filter(|_| is_alone)?;
        Some(Call {
            start: start.len(),
            name: &line[start.len()..open],
            inside,
            arity,
        })
    })
}

/// The text up to the bracket that closes it, and how many arguments that holds.
fn arguments(text: &str) -> Option<(&str, usize)> {
    let (mut depth, mut count) = (0, 1);
    for (at, c) in text.char_indices().take(200) {
        match c {
            ')' | ']' if depth == 0 => return Some((&text[..at], count)),
            ',' | ';' if depth == 0 => count += 1,
            '(' | '[' => depth += 1,
            ')' | ']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The line with another name at each call that is given one.
fn renamed<'n>(line: &str, name_for: impl Fn(Call) -> Option<&'n str>) -> String {
    let (mut text, mut done) = (String::new(), 0);
    for call in calls(line) {
        if let Some(name) = name_for(call) {
            text += &line[done..call.start];
            text += name;
            done = call.start + call.name.len();
        }
    }
    text + &line[done..]
}
