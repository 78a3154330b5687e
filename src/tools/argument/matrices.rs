//! Arguments as vectors and matrices.

use malachite::Rational;

use super::{Content, Reader, Source};
use crate::algebra::{Error, SparseMatrix};
use crate::checker::language::expr::Expr;
use crate::input::matrix_market::{self, Matrix};

impl Reader {
    /// A list of numbers, whatever their indices.
    pub fn numbers(&self, argument: &str) -> Result<Vec<Rational>, Error> {
        let mut source = self.source(argument)?;
        let numbers = if matrix_market::is_matrix_market(&source.text) {
            let matrix = matrix_market::read(&source.text, &source.name).map_err(Error::Invalid)?;
            if matrix.rows.min(matrix.columns) != 1 {
                return Err(source.invalid(format!(
                    "expected a vector, found a {} by {} matrix",
                    matrix.rows, matrix.columns
                )));
            }
            self.check_length(&[matrix.rows as u64, matrix.columns as u64])?;
            let mut vector = vec![Rational::default(); matrix.rows * matrix.columns];
            matrix
                .entries
                .into_iter()
                .for_each(|(i, j, value)| vector[i + j] += value);
            vector
        } else {
            match self.content(&mut source)? {
                Content::Terms(terms) => terms.rationals(),
                Content::Formula(expr) => self.constants(&source, items(&expr))?,
            }
        };
        self.domain
            .elements(&numbers)
            .map_err(|error| source.fault(error))
    }

    /// A square matrix: a Matrix Market file, a list of rows, or a row on each line.
    pub fn matrix(&self, argument: &str) -> Result<SparseMatrix, Error> {
        let mut source = self.source(argument)?;
        if let Some(rows) = held_rows(&source.text) {
            source.text = rows.to_string();
        }
        let Matrix {
            rows,
            columns,
            entries,
        } = if source.text.trim_start().starts_with('%') {
            matrix_market::read(&source.text, &source.name).map_err(Error::Invalid)?
        } else if let Some(table) = spaced_rows(&source) {
            matrix_market::read_table(&table, &source.name).map_err(Error::Invalid)?
        } else if source
            .data_lines()
            .next()
            .is_some_and(|line| line.starts_with(['[', '{']))
        {
            let rows = self
                .rows(&source)?
                .iter()
                .map(|row| self.constants(&source, row))
                .collect::<Result<Vec<_>, _>>()?;
            let (height, columns) = (rows.len(), rows[0].len());
            let entries = rows
                .into_iter()
                .enumerate()
                .flat_map(|(i, row)| (0..).zip(row).map(move |(j, value)| (i, j, value)));
            Matrix {
                rows: height,
                columns,
                entries: entries.collect(),
            }
        } else {
            matrix_market::read_table(&source.text, &source.name).map_err(Error::Invalid)?
        };
        if rows != columns {
            return Err(source.invalid(format!(
                "the matrix is {rows} by {columns}, and must be square"
            )));
        }
        let reduced = entries
            .into_iter()
            .map(|(i, j, value)| Ok((i, j, self.domain.element(&value)?)));
        reduced
            .collect::<Result<_, Error>>()
            .and_then(|entries| SparseMatrix::new(rows, entries))
            .map_err(|error| source.fault(error))
    }

    /// Rows of expressions, of one length: in brackets, or with commas and a line or a `;` each.
    pub fn rows(&self, source: &Source) -> Result<Vec<Vec<Expr>>, Error> {
        let mut text = source.joined(" ");
        if !text.starts_with(['[', '{']) {
            text = format!("[[{}]]", source.joined(";").replace(';', "], ["));
        } else if text.starts_with('[') && source.data_lines().any(has_row_break) {
            text = format!("[{}]", source.joined(";").replace(';', "], ["));
        }
        let list = self.formula(&Source {
            text,
            name: source.name.clone(),
            ..*source
        })?;
        let rows: Vec<Vec<Expr>> = items(&list).iter().map(|row| items(row).to_vec()).collect();
        match rows.iter().position(|row| row.len() != rows[0].len()) {
            Some(i) => Err(source.invalid(format!(
                "row {} has {} entries, and row 1 has {}",
                i + 1,
                rows[i].len(),
                rows[0].len()
            ))),
            None if rows.first().is_none_or(Vec::is_empty) => {
                Err(source.invalid("the matrix is empty"))
            }
            None => Ok(rows),
        }
    }
}

/// Whether the line has a `;` that parts two rows, as in `[1, 2; 3, 4]`.
fn has_row_break(line: &str) -> bool {
    let line = line.strip_suffix("];").unwrap_or(line);
    line.contains(';')
}

/// The rows in `Matrix([[1, 2], [3, 4]])`.
fn held_rows(text: &str) -> Option<&str> {
    let (name, rest) = text.trim().split_once('(')?;
    let is_holder = ["Matrix", "matrix", "Mat", "array", "np.array"].contains(&name);
    rest.strip_suffix(')')
        .filter(|rows| is_holder && rows.starts_with('['))
}

/// A row to a line, for numbers in brackets with only spaces between them: `[1 2; 3 4]`, and the
/// way that NumPy and Sage print a matrix.
fn spaced_rows(source: &Source) -> Option<String> {
    let text = source.data_lines().collect::<Vec<_>>().join("\n");
    let is_spaced =
        text.starts_with('[') && text.ends_with([']', ';']) && !text.contains([',', '^', '*', '(']);
    let is_closed = text.matches('[').count() == text.matches(']').count();
    (is_spaced && is_closed).then(|| text.replace([']', ';'], "\n").replace('[', " "))
}

fn items(expr: &Expr) -> &[Expr] {
    if let Expr::List(items) = expr {
        items
    } else {
        std::slice::from_ref(expr)
    }
}
