//! Claims files: blocks of `name:`, `given:`, `claim:` and `expect:` lines.

use serde::{Deserialize, Serialize};

use super::{Content, Format, Item, Line};
use crate::checker::fault::brief;
use crate::input::text::plain;

const VERDICTS: [&str; 6] = [
    "proved",
    "refuted",
    "conditional",
    "consistent",
    "undecided",
    "unreadable",
];

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Block {
    pub given: String,
    pub claims: Vec<Line>,
    pub expect: Option<Expectation>,
}

/// The verdicts that are accepted, each perhaps with the index of its counterexample.
#[derive(Debug, Serialize, Deserialize)]
pub struct Expectation(Vec<(String, Option<i64>)>);

impl Expectation {
    fn read(text: &str) -> Option<Expectation> {
        let text = plain(text).to_lowercase();
        let words: Vec<&str> = text.trim_end_matches('.').split_whitespace().collect();
        let choice = |words: &[&str]| match words {
            [verdict] if VERDICTS.contains(verdict) => Some((verdict.to_string(), None)),
            ["refuted", "at", index] | ["refuted", "at", "n", "=", index] => {
                Some(("refuted".into(), Some(index.parse().ok()?)))
            }
            _ => None,
        };
        words
            .split(|word| *word == "or")
            .map(choice)
            .collect::<Option<_>>()
            .map(Expectation)
    }

    pub fn accepts(&self, verdict: &str, counterexample: Option<i64>) -> bool {
        self.0.iter().any(|(accepted, index)| {
            accepted == verdict && (index.is_none() || *index == counterexample)
        })
    }
}

impl std::fmt::Display for Expectation {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let choice = |(verdict, index): &(String, Option<i64>)| {
            index.map_or(verdict.clone(), |index| format!("{verdict} at {index}"))
        };
        f.write_str(&self.0.iter().map(choice).collect::<Vec<_>>().join(" or "))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Name,
    Given,
    Claim,
    Expect,
}

pub fn field(line: &str) -> Option<(Key, &str)> {
    let (key, value) = line.split_once([':', '\u{FF1A}'])?;
    let keys = [
        ("name", Key::Name),
        ("given", Key::Given),
        ("claim", Key::Claim),
        ("expect", Key::Expect),
    ];
    keys.into_iter()
        .find(|(word, _)| word.eq_ignore_ascii_case(plain(key).trim()))
        .map(|(_, key)| (key, value.trim()))
}

#[derive(Default)]
pub struct Reader {
    /// The lines of the open block. One that is not a field has no key.
    fields: Vec<(Option<Key>, Line)>,
}

impl Format for Reader {
    fn line(&mut self, line: Line, emit: &mut dyn FnMut(Item)) {
        let text = line
            .text
            .trim_matches(|c: char| c.is_whitespace() || c == '\u{200B}');
        if text.is_empty() {
            // A blank line after a name or a given only spaces the block out.
            if self
                .fields
                .iter()
                .any(|(key, _)| !matches!(key, Some(Key::Name | Key::Given)))
            {
                self.end(emit);
            }
            return;
        } else if text.starts_with('#') {
            return;
        }
        let (key, value) = field(text).map_or((None, text), |(key, value)| (Some(key), value));
        let value = if key == Some(Key::Name) {
            value
        } else {
            value.split('#').next().unwrap_or(value).trim_end()
        };
        if key == Some(Key::Name)
            && self
                .fields
                .iter()
                .any(|(key, _)| matches!(key, Some(Key::Name | Key::Claim)))
        {
            self.end(emit);
        }
        match self.fields.last_mut() {
            Some((Some(Key::Given | Key::Claim), last))
                if key.is_none() && line.text.starts_with([' ', '\t']) =>
            {
                last.text += &format!("\n{value}")
            }
            _ => self.fields.push((
                key,
                Line {
                    number: line.number,
                    text: value.to_string(),
                },
            )),
        }
    }

    fn end(&mut self, emit: &mut dyn FnMut(Item)) {
        let fields = std::mem::take(&mut self.fields);
        let Some((_, first)) = fields.first() else {
            return;
        };
        let name = fields
            .iter()
            .find(|(key, _)| *key == Some(Key::Name))
            .map(|(_, name)| name.text.clone());
        emit(match block(&fields) {
            Ok(block) => Item {
                name,
                line: first.number,
                content: Content::Block(block),
            },
            Err((line, reason)) => Item {
                name,
                line,
                content: Content::Damaged(reason),
            },
        });
    }
}

/// The block, or the line at fault and why.
fn block(fields: &[(Option<Key>, Line)]) -> Result<Block, (usize, String)> {
    let mut block = Block::default();
    for (key, line) in fields {
        let fault = |reason: String| (line.number, reason);
        match key {
            Some(Key::Name) => {}
            Some(Key::Given) if !block.claims.is_empty() && !block.given.is_empty() => {
                return Err(fault(
                    "a second `given:` follows a claim; start a new block with a blank line".into(),
                ));
            }
            Some(Key::Given) => {
                block.given += &format!(
                    "{}{}",
                    if block.given.is_empty() { "" } else { "; " },
                    line.text
                )
            }
            Some(Key::Claim) => block.claims.push(line.clone()),
            Some(Key::Expect) if block.expect.is_some() => {
                return Err(fault("a block has only one `expect:` line".into()));
            }
            Some(Key::Expect) => {
                let advice = "`expect:` takes a verdict, `refuted at 6`, or such joined by `or`";
                block.expect = Some(
                    Expectation::read(&line.text)
                        .ok_or_else(|| fault(format!("{advice}, not `{}`", brief(&line.text))))?,
                );
            }
            None => {
                return Err(fault(format!(
                    "expected `name:`, `given:`, `claim:` or `expect:`, found `{}`",
                    brief(&line.text)
                )));
            }
        }
    }
    if block.claims.is_empty() {
        Err((fields[0].1.number, "the block has no `claim:` line".into()))
    } else {
        Ok(block)
    }
}
