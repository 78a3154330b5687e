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
        let source = self.source(argument)?;
        let Matrix {
            rows,
            columns,
            entries,
        } = if source.text.trim_start().starts_with('%') {
            matrix_market::read(&source.text, &source.name).map_err(Error::Invalid)?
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

    /// Rows of expressions, of one length: in brackets, or with commas and one on each line.
    pub fn rows(&self, source: &Source) -> Result<Vec<Vec<Expr>>, Error> {
        let mut text = source.joined(" ");
        if !text.starts_with(['[', '{']) {
            text = format!("[[{}]]", source.joined(";").replace(';', "], ["));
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

fn items(expr: &Expr) -> &[Expr] {
    if let Expr::List(items) = expr {
        items
    } else {
        std::slice::from_ref(expr)
    }
}
