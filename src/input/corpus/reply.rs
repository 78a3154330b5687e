//! What the OEIS's reply to a search says round its entries: that there are none, or more.

use super::{Content, Item, Line};

#[derive(Default)]
pub struct Reply {
    /// How many entries the search matched, and the line that says so.
    matches: Option<(usize, usize)>,
    /// The line of `"results": null`, or of a bare `null`.
    null: Option<usize>,
    pub entries: usize,
}

impl Reply {
    pub fn line(&mut self, line: &Line) {
        // Inside a string the closing quote would be escaped, so this finds only keys.
        let value = |key: &str| {
            let (_, rest) = line.text.split_once(key)?;
            Some(rest.trim_start().strip_prefix(':')?.trim_start())
        };
        let count = value("\"count\"").and_then(|rest| {
            rest.split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse()
                .ok()
        });
        self.matches = self.matches.max(count.map(|count| (count, line.number)));
        let is_null = value("\"results\"").is_some_and(|rest| rest.starts_with("null"));
        if is_null || line.text.trim() == "null" {
            self.null = Some(line.number);
        }
    }

    /// Why the file has fewer entries than the search was for, if it has.
    pub fn shortfall(&self) -> Option<Item> {
        let entries = self.entries;
        let (line, reason) = match (self.null, self.matches) {
            (Some(line), Some((count @ 1.., _))) if entries == 0 => (
                line,
                format!(
                    "the OEIS's reply has no results: the search matched {count} entries, too \
                     many to send; narrow it"
                ),
            ),
            (Some(line), _) if entries == 0 => (
                line,
                "the OEIS's reply has no results: the search matched no entry".into(),
            ),
            (_, Some((count, line))) if count > entries => (
                line,
                format!(
                    "the OEIS's reply is one page of several, with {entries} of {count} entries; \
                     fetch the others with `&start=`"
                ),
            ),
            _ => return None,
        };
        Some(Item {
            name: None,
            line,
            content: Content::Damaged(reason),
        })
    }
}
