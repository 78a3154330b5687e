//! A table with a term on each row: which column has the indices, and which the terms.

use super::{Layout, Mistake, Row, Sheet, counts, index, is_grouped_number, number, unquoted};
use crate::checker::fault::brief;

pub const INDEX_NAMES: [&str; 5] = ["n", "i", "k", "index", "idx"];
const TERM_NAMES: [&str; 9] = [
    "a", "a(n)", "a_n", "a[n]", "an", "term", "terms", "value", "values",
];

fn is_named(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

impl<'a> Sheet<'a> {
    fn cells(&self, row: &Row) -> &[&'a str] {
        &self.fields[row.fields.clone()]
    }

    fn column(&self, place: usize) -> impl Iterator<Item = Option<&'a str>> {
        self.rows
            .iter()
            .map(move |row| self.cells(row).get(place).copied())
    }

    pub(super) fn column_counts(&self, place: usize) -> bool {
        counts(self.column(place).map(Option::unwrap_or_default))
    }

    fn width(&self) -> usize {
        let widths = self.rows.iter().map(|row| row.fields.len());
        widths.max().unwrap_or(0)
    }

    /// The cells of the last heading.
    fn names(&self) -> Vec<&'a str> {
        let heading = self.heading.unwrap_or_default();
        let mut separators = ['|', ';', '\t', ','].into_iter();
        let separator = separators.find(|separator| heading.contains(*separator));
        let cells = heading.split(separator.unwrap_or(' ')).map(unquoted);
        cells.filter(|cell| !cell.is_empty()).collect()
    }

    pub(super) fn names_indices(&self) -> bool {
        self.names().iter().any(|name| is_named(name, &INDEX_NAMES))
    }

    /// Whether a separator, and then nothing, follows the row's last field.
    fn ends_in_empty_cell(&self, row: &Row) -> bool {
        row.continued || self.text[self.span(row.line).end..].starts_with('\t')
    }

    pub(super) fn is_table(&self) -> bool {
        if self.bracketed || self.rows.len() < 2 {
            return false;
        }
        let is_pair = |row: &&Row| row.fields.len() == 2 && !row.continued;
        let mostly_pairs = 2 * self.rows.iter().filter(is_pair).count() > self.rows.len();
        let has_second_cell = |row: &Row| row.fields.len() > 1 || self.ends_in_empty_cell(row);
        let is_long = self.rows.len() > 2;
        let is_counted = is_long
            && self.rows.iter().all(has_second_cell)
            && (self.column_counts(0)
                || !self.rows[0].continued && (1..3).any(|place| self.column_counts(place)));
        let names = self.names();
        let names_terms = names.iter().any(|name| is_named(name, &TERM_NAMES));
        let lacks_column = self.names_indices()
            && self.width() <= names.len()
            && (names.len() == 1 || names_terms)
            && self.column_counts(0);
        let is_headed = self.named(&INDEX_NAMES).is_some() && names_terms;
        mostly_pairs || is_counted || is_headed || lacks_column || self.counts_with_gaps()
    }

    /// Whether most rows of a wide table follow on from the one before. As a list it would give
    /// its indices as terms.
    fn counts_with_gaps(&self) -> bool {
        let follows = |pair: &&[Row]| {
            let is_wide = pair
                .iter()
                .all(|row| row.fields.len() > 2 && !row.continued);
            is_wide && counts(pair.iter().map(|row| self.cells(row)[0]))
        };
        let steps = self.rows.windows(2).filter(follows).count();
        steps > 1 && 2 * steps >= self.rows.len()
    }

    /// The place of the one column with such a name, if the heading fits the rows.
    fn named(&self, known: &[&str]) -> Option<usize> {
        let names = self.names();
        let mut places = (0..names.len()).filter(|place| is_named(names[*place], known));
        let first = places.next();
        first.filter(|_| names.len() == self.width() && places.next().is_none())
    }

    fn index_column(&self) -> usize {
        let named_terms = self.named(&TERM_NAMES);
        let mut places = (0..self.width().min(3)).filter(|place| Some(*place) != named_terms);
        // Two rows may count by chance.
        let is_sure = self.rows.len() > 2 || named_terms.is_some();
        let counting = places.find(|place| is_sure && self.column_counts(*place));
        self.named(&INDEX_NAMES).or(counting).unwrap_or(0)
    }

    /// The column that is named for the terms, or else the first that has numbers, if no other
    /// could be meant.
    fn term_column(&self, indices: usize) -> Result<usize, Mistake> {
        if let Some(place) = self.named(&TERM_NAMES).filter(|place| *place != indices) {
            return Ok(place);
        }
        let is_numeric = |cell: &str| {
            cell.trim_start_matches(['-', '+'])
                .starts_with(char::is_numeric)
        };
        let mut numeric = (0..self.width())
            .filter(|place| *place != indices && self.column(*place).flatten().any(is_numeric));
        let first = numeric.next().unwrap_or(usize::from(indices == 0));
        let is_exact = |place: &usize| self.column(*place).flatten().all(number::is_term);
        let Some(rival) = numeric.find(is_exact) else {
            return Ok(first);
        };
        let cell = self.column(rival).flatten().next().unwrap_or(self.text);
        let cause = "two columns could hold the terms; keep one, or head it `a(n)`";
        Err(self.mistake(cell, cause))
    }

    /// Whether a row that is shorter or longer than others may have its cells in other columns.
    fn may_be_shifted(&self, row: &Row, terms: usize, is_ragged: bool) -> bool {
        let cells = self.cells(row);
        let is_split_number = cells.get(terms + 1).is_some_and(|next| {
            is_grouped_number(&self.text[self.span(cells[terms]).start..self.span(next).end])
        });
        let is_spaced = !row.line.contains([',', ';', '\t', '|']);
        let has_gap = row.line.contains("\t\t");
        is_ragged && (is_split_number || has_gap || is_spaced && cells.len() > 2)
    }

    pub(super) fn table(&self) -> Result<Layout, Mistake> {
        let indices = self.index_column();
        let terms = self.term_column(indices)?;
        let width = self.width();
        let is_ragged = width > 2 && self.rows.iter().any(|row| row.fields.len() < width);
        let mut pairs = Vec::with_capacity(self.rows.len());
        for row in &self.rows {
            let (cells, found) = (self.cells(row), brief(row.line));
            if cells.len() == 1 && (self.ends_in_empty_cell(row) || width == 1) {
                let cause = format!("the column of terms is empty beside the index `{found}`");
                return Err(self.mistake(row.line, cause));
            }
            if cells.len() <= indices.max(terms) || self.may_be_shifted(row, terms, is_ragged) {
                let cause = format!("expected two columns, an index and a term, found `{found}`");
                return Err(self.mistake(row.line, cause));
            }
            pairs.push([cells[indices], cells[terms]]);
        }
        self.indexed(&pairs)
    }

    /// The terms of pairs of an index and a term.
    pub(super) fn indexed(&self, pairs: &[[&str; 2]]) -> Result<Layout, Mistake> {
        let (mut offset, mut spans) = (None, vec![]);
        for [first, term] in pairs {
            let fault = |cause: String| self.mistake(first, cause);
            let index =
                index(first).ok_or_else(|| fault(format!("`{}` is not an index", brief(first))))?;
            let expected = *offset.get_or_insert(index) + spans.len() as i64;
            if index != expected {
                let kind = if index > expected {
                    "there is a gap in the indices"
                } else {
                    "the indices are out of order"
                };
                return Err(fault(format!("{kind}: expected {expected}, found {index}")));
            }
            spans.push(self.term(term)?);
            self.within_limit(term, spans.len())?;
        }
        Ok(Layout { offset, spans })
    }
}
