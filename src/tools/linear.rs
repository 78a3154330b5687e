//! The tools for linear systems and minimal polynomials, and what their certificates state.

use malachite::Rational;

use super::argument::Reader;
use super::write::{self, Sum};
use super::{Answer, Statement};
use crate::algebra::{Error, SparseMatrix};

/// Up to this size a certificate shows a matrix row by row.
const READABLE_SIZE: usize = 12;

fn by_rows(size: usize, entry: impl Fn(usize, usize) -> Rational) -> String {
    write::list(
        &(0..size)
            .map(|i| write::list(&(0..size).map(|j| entry(i, j)).collect::<Vec<_>>()))
            .collect::<Vec<_>>(),
    )
}

fn matrix_text(matrix: &SparseMatrix) -> String {
    if matrix.size() <= READABLE_SIZE {
        return by_rows(matrix.size(), |i, j| {
            matrix
                .entries()
                .filter(|entry| (entry.0, entry.1) == (i, j))
                .map(|entry| entry.2)
                .sum()
        });
    }
    let mut sum = Sum::default();
    matrix
        .entries()
        .for_each(|(i, j, value)| sum.term(value, &[(&format!("unit({}, {})", i + 1, j + 1), 1)]));
    sum.finish()
}

fn solves(matrix: String, solution: &[Rational], right: &[Rational]) -> Statement {
    Statement::claiming("M*X = B")
        .with("M", matrix)
        .with("B", write::list(right))
        .with("X", write::list(solution))
}

pub fn solve(reader: &Reader, matrix: &str, right: &str) -> Result<Answer, Error> {
    let (matrix, right) = (reader.matrix(matrix)?, reader.numbers(right)?);
    let solution = reader.domain.solve(&matrix, &right)?;
    let result: Vec<String> = solution.iter().map(Rational::to_string).collect();
    Ok(Answer::new(result, move || {
        Ok(solves(matrix_text(&matrix), &solution, &right))
    }))
}

/// Along which diagonals a matrix is constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Structure {
    Toeplitz,
    Hankel,
}

pub fn solve_structured(
    reader: &Reader,
    entries: &str,
    right: &str,
    structure: Structure,
) -> Result<Answer, Error> {
    let (domain, entries, right) = (
        reader.domain,
        reader.numbers(entries)?,
        reader.numbers(right)?,
    );
    let hankel = structure == Structure::Hankel;
    let mut solution = if hankel {
        domain.solve_hankel(&entries, &right)
    } else {
        domain.solve_toeplitz(&entries, &right)
    }?;
    Ok(Answer::new(
        solution.iter().map(Rational::to_string).collect::<Vec<_>>(),
        move || {
            let n = right.len();
            if n <= READABLE_SIZE {
                return Ok(solves(
                    by_rows(n, |i, j| {
                        entries[if hankel { i + j } else { n - 1 + i - j }].clone()
                    }),
                    &solution,
                    &right,
                ));
            }
            // The product of the matrix and a vector is the middle of a product of polynomials.
            if hankel {
                solution.reverse();
            }
            let mut low = domain.multiply(&entries, &solution)?;
            low.truncate(n - 1);
            let statement = Statement::claiming(format!("T*X = L + x^{}*B", n - 1))
                .modulo_power(2 * n as u64 - 1);
            let named = [("T", entries), ("B", right), ("X", solution), ("L", low)];
            Ok(named.iter().fold(statement, |statement, (name, value)| {
                statement.with(name, write::series(value))
            }))
        },
    ))
}

pub fn minimal_polynomial(
    reader: &Reader,
    matrix: &str,
    vector: Option<&str>,
) -> Result<Answer, Error> {
    let (matrix, vector) = (
        reader.matrix(matrix)?,
        vector.map(|vector| reader.numbers(vector)).transpose()?,
    );
    let polynomial = write::dense(
        &reader
            .domain
            .minimal_polynomial(&matrix, vector.as_deref())?,
        "x",
    );
    Ok(Answer::new([polynomial.clone()], move || {
        let identity = || {
            SparseMatrix::new(
                matrix.size(),
                (0..matrix.size()).map(|i| (i, i, 1.into())).collect(),
            )
        };
        let (name, start) = match vector {
            Some(vector) => ("V", write::list(&vector)),
            None => ("I", matrix_text(&identity()?)),
        };
        Ok(Statement::claiming(format!("P(M)*{name} = 0"))
            .with("M", matrix_text(&matrix))
            .with(name, start)
            .with("P", polynomial))
    }))
}
