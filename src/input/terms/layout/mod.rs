//! Finds where the terms stand in a text: in a table, or in a list.

mod across;
mod columns;

use std::ops::Range;

use super::number;
use crate::checker::fault::brief;
use crate::checker::limits;

pub struct Layout {
    pub offset: Option<i64>,
    pub spans: Vec<Range<usize>>,
}

pub struct Mistake {
    /// A position in the line at fault.
    pub at: usize,
    pub cause: String,
}

pub fn find(text: &str) -> Result<Layout, Mistake> {
    if let Some(layout) = clean_b_file(text.as_bytes()) {
        return Ok(layout);
    }
    let mut sheet = Sheet {
        text,
        fields: vec![],
        rows: vec![],
        bracketed: false,
        heading: None,
    };
    let lines = sheet.data_lines()?;
    if let ([], Some(heading)) = (&lines[..], sheet.heading) {
        let cause = format!(
            "`{}` has letters, so it can only be a heading, and no terms follow it; each term \
             must be an integer or a fraction, not a polynomial or a formula",
            brief(heading)
        );
        return Err(sheet.mistake(heading, cause));
    }
    if let Some(layout) = sheet
        .listed_pairs(&lines)
        .or_else(|| sheet.sideways(&lines))
    {
        return layout;
    }
    for line in lines {
        sheet.split(line)?;
    }
    if sheet.is_table() {
        sheet.table()
    } else {
        sheet.list()
    }
}

/// The usual large input in one pass: lines of an index and an integer, and comments. Anything else
/// is `None`.
fn clean_b_file(bytes: &[u8]) -> Option<Layout> {
    let (mut at, mut offset, mut spans) = (0, None, vec![]);
    while at < bytes.len() {
        if bytes[at] == b'\n'
            || bytes[at] == b'#' && !bytes.get(at + 1).is_some_and(u8::is_ascii_uppercase)
        {
            at += bytes[at..]
                .iter()
                .take_while(|byte| **byte != b'\n')
                .count()
                + 1;
            continue;
        }
        let digits = Some(number::leading_digits(&bytes[at..]))
            .filter(|digits| (1..=15).contains(digits))?;
        let index = bytes[at..at + digits]
            .iter()
            .fold(0, |index, digit| index * 10 + i64::from(digit - b'0'));
        let in_step = index == *offset.get_or_insert(index) + spans.len() as i64;
        if !in_step
            || !matches!(bytes.get(at + digits)?, b' ' | b'\t')
            || spans.len() as u64 >= limits::INDEX
        {
            return None;
        }
        let start = at + digits + 1;
        let unsigned = start + usize::from(*bytes.get(start)? == b'-');
        let digits = number::leading_digits(&bytes[unsigned..]);
        at = unsigned + digits + 1;
        if !(1..number::DIGITS).contains(&(digits as u64))
            || bytes.get(at - 1).is_some_and(|byte| *byte != b'\n')
        {
            return None;
        }
        spans.push(start..at - 1);
    }
    (spans.len() > 1).then_some(Layout { offset, spans })
}

struct Row<'a> {
    line: &'a str,
    /// Its place in `Sheet::fields`.
    fields: Range<usize>,
    /// It ends with a comma or a semicolon, as a wrapped list does.
    continued: bool,
}

struct Sheet<'a> {
    text: &'a str,
    fields: Vec<&'a str>,
    rows: Vec<Row<'a>>,
    bracketed: bool,
    /// The last title or row of names before the terms.
    heading: Option<&'a str>,
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';' || c == '|'
}

fn index(field: &str) -> Option<i64> {
    let index: i64 = number::exact(field.trim_end_matches(':'))
        .ok()?
        .parse()
        .ok()?;
    (index.unsigned_abs() < 1 << 60).then_some(index)
}

/// Whether the fields are indices, each one more than the last.
fn counts<'a>(fields: impl Iterator<Item = &'a str>) -> bool {
    let mut starts = fields
        .zip(0..)
        .map(|(field, place)| Some(index(field)? - place));
    let first = starts.next().flatten();
    first.is_some() && starts.all(|start| start == first)
}

/// A line between the rows of a table.
fn is_rule(line: &str) -> bool {
    line.contains("--") && line.chars().all(|c| "-|+: ".contains(c))
}

fn unquoted(field: &str) -> &str {
    field
        .trim()
        .trim_start_matches('=')
        .trim_matches(['"', '\''])
        .trim()
}

/// What a spreadsheet or a program prints where it has no number. It must not pass for a comment or
/// a heading.
fn is_failed_value(text: &str) -> bool {
    let is_error_cell = [
        "#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
    ]
    .iter()
    .any(|cell| text.starts_with(cell));
    is_error_cell
        || [
            "nan", "na", "n/a", "inf", "-inf", "infinity", "null", "none",
        ]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word))
}

fn without_comment(line: &str) -> &str {
    line.find('#')
        .filter(|start| !is_failed_value(&line[*start..]))
        .map_or(line, |start| &line[..start])
}

/// A title or a row of column names: it has a word, and is not mostly numbers.
fn is_heading(line: &str) -> bool {
    let mut words = line
        .split(|c| is_separator(c) || c == '&')
        .map(unquoted)
        .filter(|word| !word.is_empty())
        .peekable();
    let first = words.peek().copied().unwrap_or_default();
    let (all, numbers) = words.fold((0, 0), |(all, numbers), word| {
        (all + 1, numbers + u64::from(number::exact(word).is_ok()))
    });
    let starts_as_number = first
        .trim_start_matches(['-', '+', '[', '(', '{', '.'])
        .starts_with(|c: char| c.is_ascii_digit());
    let starts_as_word = first.chars().filter(|c| c.is_alphabetic()).count() >= 3;
    line.contains(char::is_alphabetic)
        && !is_failed_value(first)
        && if starts_as_number {
            all >= 3 * numbers.max(1)
        } else {
            2 * numbers < all + u64::from(starts_as_word)
        }
}

/// Drops what names a list on its own line: `a = `, `terms: `, or the A-number in the OEIS's
/// `stripped` file.
fn without_label(line: &str) -> &str {
    let name = line
        .find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .unwrap_or(line.len());
    let rest = line[name..].trim_start();
    let is_a_number = name == 7 && line.starts_with('A') && number::is_term(&line[1..7]);
    let list = [":=", "=", ":"]
        .iter()
        .find_map(|sign| rest.strip_prefix(sign));
    let list = list
        .or(rest.strip_prefix(',').filter(|_| is_a_number))
        .map(str::trim_start);
    list.filter(|list| {
        line.starts_with(char::is_alphabetic) && list.contains([',', '[', '{']) && !is_heading(list)
    })
    .unwrap_or(line)
}

/// Whether the line could be one number with its thousands set apart, as `1,234` or `12 345 678`.
fn is_grouped_number(line: &str) -> bool {
    let mut groups = line.trim_start_matches('-').split([',', ' ']);
    let leads = groups
        .next()
        .is_some_and(|group| (1..=3).contains(&group.len()));
    leads
        && line.contains([',', ' '])
        && groups.all(|group| group.len() == 3 && number::is_term(group))
}

impl<'a> Sheet<'a> {
    fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    fn mistake(&self, part: &str, cause: impl Into<String>) -> Mistake {
        Mistake {
            at: self.span(part).start,
            cause: cause.into(),
        }
    }

    fn within_limit(&self, part: &str, count: usize) -> Result<(), Mistake> {
        limits::within("the number of entries", count as u64, 2 * limits::INDEX)
            .map_err(|fault| self.mistake(part, fault.message))
    }

    /// The lines that hold terms, without comments, headings, the brackets round a list and a final
    /// `...`.
    fn data_lines(&mut self) -> Result<Vec<&'a str>, Mistake> {
        let mut lines = vec![];
        for line in self.text.lines() {
            let line = without_comment(line).trim();
            let line = if lines.is_empty() {
                without_label(line)
            } else {
                line
            };
            let is_blank = line.chars().all(|c| is_separator(c) || c == '"')
                || line.starts_with("//")
                || line.starts_with("```")
                || is_rule(line);
            if is_blank {
                continue;
            }
            if lines.is_empty() && is_heading(line) && !self.is_first_row(line) {
                self.heading = Some(line);
            } else {
                lines.push(line);
                self.within_limit(line, lines.len())?;
            }
        }
        let Some(last) = lines.len().checked_sub(1) else {
            return Ok(lines);
        };
        let pairs = [('[', ']'), ('(', ')'), ('{', '}')];
        if let Some((open, close)) = pairs
            .into_iter()
            .find(|(open, _)| lines[0].starts_with(*open))
        {
            lines[0] = &lines[0][1..];
            let closed = lines[last]
                .trim_end_matches([';', ':', '.', '~'])
                .strip_suffix(close);
            lines[last] = closed.ok_or_else(|| {
                self.mistake(lines[last], format!("the list's `{open}` is not closed"))
            })?;
            self.bracketed = true;
        }
        lines[last] = lines[last].trim_end().trim_end_matches('.');
        Ok(lines)
    }

    /// Whether a line with words is a row all the same: it starts with two numbers, or has one and
    /// follows the names of the columns.
    fn is_first_row(&self, line: &str) -> bool {
        let cells = line.split([',', ';', '\t', '|']).map(unquoted);
        let are_numbers: Vec<bool> = cells.map(|cell| number::exact(cell).is_ok()).collect();
        are_numbers.starts_with(&[true, true])
            || self.names_indices() && are_numbers.contains(&true)
    }

    fn split(&mut self, line: &'a str) -> Result<(), Mistake> {
        let body = line.trim_start().trim_end_matches(is_separator);
        if body.is_empty() {
            return Ok(());
        }
        let separator = ['|', ';', '\t', ',']
            .into_iter()
            .find(|separator| body.contains(*separator))
            .unwrap_or(' ');
        let first = self.fields.len();
        let mut quoted = false;
        let ends_field = |c| {
            quoted ^= c == '"';
            c == separator && !quoted
        };
        for field in body.split(ends_field).map(unquoted) {
            if field.is_empty() && (separator.is_whitespace() || self.fields.len() == first) {
                continue;
            } else if field.is_empty() {
                return Err(self.mistake(
                    field,
                    format!("a term is missing between two `{separator}`"),
                ));
            } else if field.contains(is_separator) && field.split(is_separator).all(number::is_term)
            {
                return Err(self.ambiguous(field));
            }
            self.fields.push(field);
            self.within_limit(field, self.fields.len())?;
        }
        let continued = line.trim_end().ends_with([',', ';']);
        self.rows.push(Row {
            line: body,
            fields: first..self.fields.len(),
            continued,
        });
        Ok(())
    }

    fn ambiguous(&self, part: &str) -> Mistake {
        let advice =
            "it may be one number or several; use one kind of separator, and none inside a number";
        self.mistake(
            part,
            format!("the separator in `{}` is ambiguous: {advice}", brief(part)),
        )
    }

    fn term(&self, field: &str) -> Result<Range<usize>, Mistake> {
        number::exact(field)
            .map(|term| self.span(term))
            .map_err(|cause| self.mistake(field, cause))
    }

    fn list(&self) -> Result<Layout, Mistake> {
        let is_column = self
            .rows
            .iter()
            .any(|row| row.fields.len() == 1 && !row.continued)
            && !self.bracketed;
        for row in &self.rows {
            if is_column && !row.continued && is_grouped_number(row.line) {
                return Err(self.ambiguous(row.line));
            }
            // In `1, 12, 1,234` and in `5,1,000` the last comma may not end a term.
            let spaced = row.line.contains(", ");
            for pair in self.fields[row.fields.clone()].windows(2) {
                let both = &self.text[self.span(pair[0]).start..self.span(pair[1]).end];
                if is_grouped_number(both) && (spaced || pair[1].starts_with('0')) {
                    return Err(self.ambiguous(both));
                }
            }
        }
        Ok(Layout {
            offset: None,
            spans: self
                .fields
                .iter()
                .map(|field| self.term(field))
                .collect::<Result<_, _>>()?,
        })
    }
}
