//! Indices and terms that run across the page: a row of each, or a list of pairs.

use super::columns::INDEX_NAMES;
use super::{Layout, Mistake, Sheet, counts, index, is_separator, number, unquoted};

const OPENING: [char; 3] = ['[', '(', '{'];
const CLOSING: [char; 3] = [']', ')', '}'];

/// A line of a table that lies on its side.
struct Line<'a> {
    text: &'a str,
    /// It starts with a name such as `n` or `a(n):`.
    is_labelled: bool,
    cells: Vec<&'a str>,
}

impl<'a> Line<'a> {
    fn of(text: &'a str) -> Line<'a> {
        let is_filler = |cell: &&str| ["", "...", "\\\\", "\\hline"].contains(cell);
        let mut cells: Vec<&str> = text
            .split(|c| is_separator(c) || "&$:=".contains(c))
            .map(|cell| unquoted(cell.trim_end_matches("\\\\")))
            .collect();
        cells.truncate(cells.len() - cells.iter().rev().take_while(|c| is_filler(c)).count());
        cells.retain(|cell| !cell.is_empty());
        let is_name = |cell: &&&str| {
            cell.starts_with(|c: char| c.is_alphabetic() || c == '\\')
                && !super::is_failed_value(cell)
        };
        let names = cells.iter().take_while(is_name).count();
        Line {
            text,
            is_labelled: names > 0,
            cells: cells.split_off(names),
        }
    }

    fn counts(&self) -> bool {
        self.cells.len() > 2 && counts(self.cells.iter().copied())
    }

    /// Whether the other line starts with the number after this one's last.
    fn runs_into(&self, other: &Line) -> bool {
        let ends = self.cells.last().into_iter().chain(other.cells.first());
        counts(ends.copied())
    }
}

impl<'a> Sheet<'a> {
    /// A row of indices above a row of terms, or several such pairs of rows.
    pub(super) fn sideways(&self, lines: &[&'a str]) -> Option<Result<Layout, Mistake>> {
        let first = Line::of(lines.first().filter(|_| lines.len() > 1)?);
        let is_wrapped = self.bracketed || first.text.ends_with([',', ';']);
        let mut words = first.text.split(is_separator).map(unquoted);
        let is_named = words.next().is_some_and(|word| INDEX_NAMES.contains(&word));
        if !(first.counts() || is_named) || is_wrapped && !first.is_labelled {
            return None;
        }
        let mut lines: Vec<Line> = lines.iter().map(|line| Line::of(line)).collect();
        lines.retain(|line| !line.cells.is_empty());
        let second = lines.get(1)?;
        if !first.is_labelled {
            let is_one_count = first.runs_into(second) && second.counts();
            let column = lines.iter().map(|line| line.cells[0]);
            let is_upright = lines.len() > 2 && (counts(column) || first.cells.len() == 3);
            if is_one_count || is_upright {
                return None;
            }
        }
        let mut pairs = vec![];
        for rows in lines.chunks(2) {
            let (indices, terms) = (&rows[0], &rows[rows.len() - 1]);
            if rows.len() < 2 || indices.cells.len() != terms.cells.len() {
                let cause = "the first row looks like indices, but the rows do not pair each with \
                    one term; in a list, end every line but the last with a comma";
                return Some(Err(self.mistake(terms.text, cause)));
            }
            let cells = indices.cells.iter().zip(&terms.cells);
            pairs.extend(cells.map(|(index, term)| [*index, *term]));
        }
        Some(self.indexed(&pairs))
    }

    /// `{{1, 1}, {2, 4}}` and Python's `{1: 1, 2: 4}`, given without the outer brackets.
    pub(super) fn listed_pairs(&self, lines: &[&'a str]) -> Option<Result<Layout, Mistake>> {
        let first = lines.iter().find(|line| !line.is_empty())?.trim_start();
        let is_dictionary = first
            .split_once(':')
            .is_some_and(|(key, _)| index(key).is_some());
        if !self.bracketed || !is_dictionary && !first.starts_with(OPENING) {
            return None;
        }
        let ends: &[char] = if is_dictionary { &[','] } else { &CLOSING };
        let is_mark = |c| is_separator(c) || c == ':' || OPENING.contains(&c) || ends.contains(&c);
        let mut groups = vec![vec![]];
        for part in lines.iter().flat_map(|line| line.split_inclusive(ends)) {
            let cells = part.split(is_mark).filter(|cell| !cell.is_empty());
            groups.last_mut()?.extend(cells);
            if part.ends_with(ends) {
                groups.push(vec![]);
            }
        }
        groups.pop_if(|last| last.is_empty());
        let pair = |group: &Vec<&'a str>| match group[..] {
            [index, term] if number::is_term(index) => Ok([index, term]),
            _ => {
                let cause = "expected a pair of an index and a term";
                Err(self.mistake(group.first().unwrap_or(&first), cause))
            }
        };
        let pairs: Result<Vec<_>, _> = groups.iter().map(pair).collect();
        Some(pairs.and_then(|pairs| self.indexed(&pairs)))
    }
}
