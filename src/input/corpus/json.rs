//! OEIS entries as the site's JSON: alone, in an array, under `results`, or one after another.
//!
//! An entry holds no object of its own, so each innermost object is cut out and parsed alone. That
//! keeps one entry in memory, and lets a damaged one be passed over.

use serde::Deserialize;
use serde_json::Value;

use super::reply::Reply;
use super::{Content, Entry, Format, Item, Line};

#[derive(Deserialize)]
struct Fields {
    number: Value,
    data: String,
    #[serde(default)]
    name: String,
    offset: Option<Value>,
    #[serde(default)]
    keyword: String,
    formula: Option<Vec<String>>,
    link: Option<Vec<String>>,
}

#[derive(Default)]
pub struct Reader {
    /// The text of the open object, and the line that it starts on.
    object: Option<Line>,
    in_string: bool,
    escaped: bool,
    /// Where the last string starts in the object.
    string_start: usize,
    key: String,
    /// The key that each string of the object comes under, and its line.
    strings: Vec<(String, usize)>,
    reply: Reply,
}

impl Format for Reader {
    fn line(&mut self, line: Line, emit: &mut dyn FnMut(Item)) {
        if line.text.trim_start().starts_with(['#', '/']) {
            return;
        }
        self.reply.line(&line);
        for c in line.text.chars().chain(['\n']) {
            if c == '{' && !self.in_string {
                // What is still open is the wrapper round the results, or an entry that was cut
                // short.
                self.close(emit);
                self.object = Some(Line {
                    number: line.number,
                    text: String::new(),
                });
            }
            let text = self.object.as_mut().map(|object| &mut object.text);
            let text = text.map_or("", |text| {
                text.push(c);
                text
            });
            match c {
                // No string runs over a line, so a stray quote spoils only its own entry.
                '\n' => (self.in_string, self.escaped) = (false, false),
                _ if self.escaped => self.escaped = false,
                '\\' if self.in_string => self.escaped = true,
                '"' if self.in_string => self.in_string = false,
                _ if self.in_string => {}
                '"' => {
                    (self.in_string, self.string_start) = (true, text.len());
                    self.strings.push((self.key.clone(), line.number));
                }
                ':' => {
                    self.key = text
                        .get(self.string_start..)
                        .unwrap_or_default()
                        .chars()
                        .take_while(|c| *c != '"')
                        .take(20)
                        .collect();
                    self.strings.pop();
                }
                '}' => self.close(emit),
                _ => {}
            }
        }
    }

    fn end(&mut self, emit: &mut dyn FnMut(Item)) {
        self.close(emit);
        self.reply.shortfall().into_iter().for_each(emit);
    }
}

impl Reader {
    /// Passes on the open object, if it is an entry.
    fn close(&mut self, emit: &mut dyn FnMut(Item)) {
        let strings = std::mem::take(&mut self.strings);
        let Some(object) = self.object.take() else {
            return;
        };
        let lines = |key: &'static str| {
            strings
                .iter()
                .filter(move |(other, _)| other == key)
                .map(|(_, line)| *line)
        };
        let numbered = |key, texts: Option<Vec<String>>| {
            lines(key)
                .zip(texts.unwrap_or_default())
                .map(|(number, text)| Line { number, text })
        };
        self.reply.entries += usize::from(is_entry(&object.text));
        match serde_json::from_str::<Fields>(&object.text) {
            Ok(fields) => {
                let mut entry = Entry {
                    title: Line {
                        number: lines("name").next().unwrap_or(object.number),
                        text: fields.name,
                    },
                    terms: fields.data,
                    offset: fields.offset.as_ref().map(as_text),
                    keywords: fields.keyword,
                    formulas: numbered("formula", fields.formula).collect(),
                    signatures: vec![],
                };
                numbered("link", fields.link).for_each(|link| entry.add_link(link));
                let number = as_text(&fields.number)
                    .trim_start_matches('A')
                    .trim_end_matches(".0")
                    .parse::<u32>();
                emit(Item {
                    name: number.ok().map(|number| format!("A{number:06}")),
                    line: object.number,
                    content: Content::Entry(entry),
                });
            }
            Err(_) if !is_entry(&object.text) => {}
            Err(error) => {
                let cause = error.to_string();
                let reason = format!(
                    "not an OEIS entry in JSON: {}",
                    cause.split(" at line ").next().unwrap_or(&cause)
                );
                emit(Item {
                    name: None,
                    line: object.number + error.line().saturating_sub(1),
                    content: Content::Damaged(reason),
                });
            }
        }
    }
}

/// Exports differ in whether they quote numbers.
fn as_text(value: &Value) -> String {
    value.as_str().map_or(value.to_string(), String::from)
}

fn is_entry(object: &str) -> bool {
    ["\"number\"", "\"data\"", "\"formula\""]
        .iter()
        .any(|key| object.contains(key))
}
