//! Arguments that are expressions, lists of terms or files, as the objects that the tools take.

use std::path::Path;
use std::sync::OnceLock;

use malachite::Rational;

use super::formula::{self, variables};
use crate::algebra::domain::DENSE_TERMS;
use crate::algebra::{Dense, Domain, Error, Sparse, SparseMatrix, sparse};
use crate::checker::expr::Expr;
use crate::checker::fault::brief;
use crate::checker::sequences::Sequences;
use crate::checker::{Limits, evaluate, parse};
use crate::input::matrix_market::{self, Matrix};
use crate::input::terms::Terms;
use crate::input::{self, text};

/// A polynomial that a program wrote may be this many times longer than a statement.
const LONGER: u32 = 16;

pub struct Reader {
    pub domain: Domain,
    pub limits: Limits,
    /// The name that the user gave the variable.
    variable: OnceLock<String>,
}

/// The text of an argument, or of the file that it names.
pub struct Source {
    pub text: String,
    /// What messages call it.
    name: String,
    is_file: bool,
}

pub enum Content {
    Terms(Terms),
    Formula(Expr),
}

impl Source {
    pub fn fault(&self, error: impl Into<Error>) -> Error {
        match error.into() {
            Error::Limit(message) => Error::Limit(format!("{}: {message}", self.name)),
            other => Error::Invalid(format!("{}: {other}", self.name)),
        }
    }

    pub fn invalid(&self, cause: impl ToString) -> Error {
        self.fault(Error::Invalid(cause.to_string()))
    }

    fn data_lines(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.text
            .lines()
            .map(|line| line.split('#').next().unwrap_or_default().trim())
            .filter(|line| !line.is_empty())
    }

    /// The text without its comments, on one line.
    pub fn joined(&self, separator: &str) -> String {
        self.data_lines()
            .map(|line| line.trim_end_matches(';'))
            .collect::<Vec<_>>()
            .join(separator)
    }

    /// A title may hold anything, so this goes by the last line.
    fn looks_like_terms(&self) -> bool {
        let last = self.data_lines().next_back().unwrap_or_default();
        let is_call = last.contains('(') && last.contains(char::is_alphabetic);
        let continues_a_formula =
            last.starts_with(['+', '-']) && self.data_lines().any(|line| line.contains(['^', '*']));
        !continues_a_formula
            && !is_call
            && (last.contains(',')
                || !last.contains(|c: char| c.is_alphabetic() || "^*".contains(c)))
    }
}

impl Reader {
    pub fn new(domain: Domain, limits: Limits) -> Reader {
        Reader {
            domain,
            limits,
            variable: OnceLock::new(),
        }
    }

    pub fn variable(&self) -> &str {
        self.variable.get().map_or("x", String::as_str)
    }

    pub fn source(&self, argument: &str) -> Result<Source, Error> {
        let path = Path::new(argument);
        let has_extension = path
            .extension()
            .and_then(|end| end.to_str())
            .is_some_and(|end| end.len() > 1 && end.chars().all(|c| c.is_ascii_alphabetic()));
        if argument == "-" || has_extension || path.exists() && !path.is_dir() {
            let text = text::read(path, self.limits).map_err(Error::Invalid)?;
            return Ok(Source {
                text,
                name: text::label(path),
                is_file: true,
            });
        }
        Ok(Source {
            text: argument.into(),
            name: format!("`{}`", text::printable(&brief(argument.trim()))),
            is_file: false,
        })
    }

    pub fn formula(&self, source: &Source) -> Result<Expr, Error> {
        let (text, limits) = (
            source.joined(" "),
            Limits::scaled(self.limits.scale.saturating_mul(LONGER)),
        );
        if text.starts_with('[')
            && let Ok(list) = limits.run(|| parse::expression(&text))
        {
            return Ok(list);
        }
        let place = if source.is_file {
            format!("{}: ", source.name)
        } else {
            String::new()
        };
        limits
            .run(|| input::formula::expression(&text))
            .map_err(|error| Error::Invalid(format!("{place}{error}")))
    }

    pub fn content(&self, source: &mut Source) -> Result<Content, Error> {
        let is_constant = !source.is_file
            && !source
                .text
                .trim()
                .contains([',', ';', ' ', '\t', '\n', '[']);
        if is_constant || !source.looks_like_terms() {
            return self.formula(source).map(Content::Formula);
        }
        // Only a short text is kept for a second reading, as a constant or a list of them like [2^10, 1].
        let text = if source.text.len() > 1 << 16 {
            std::mem::take(&mut source.text)
        } else {
            source.text.clone()
        };
        Terms::scan(text, &source.name, self.limits)
            .map(Content::Terms)
            .or_else(|message| {
                let reading = self.limits.run(|| {
                    parse::expression(&source.text)
                        .or_else(|_| parse::expression(&format!("[{}]", source.text)))
                });
                let constant = reading
                    .ok()
                    .filter(|expr| variables(expr).is_empty() && !expr.children().is_empty());
                constant
                    .map(Content::Formula)
                    .ok_or(Error::Invalid(message))
            })
    }

    fn constants(&self, source: &Source, items: &[Expr]) -> Result<Vec<Rational>, Error> {
        self.limits
            .run(|| {
                items
                    .iter()
                    .map(evaluate::constant)
                    .collect::<Result<_, _>>()
            })
            .map_err(|fault| source.fault(fault))
    }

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

    /// The expression in x. Every argument must use the same variable.
    fn in_x(&self, source: &Source, expr: &Expr) -> Result<Expr, Error> {
        for name in variables(expr) {
            let first = self.variable.get_or_init(|| name.clone());
            if *first != name {
                return Err(source.invalid(format!(
                    "this tool takes one variable, and there are {first} and {}",
                    brief(name)
                )));
            }
        }
        self.limits
            .run(|| formula::normalised(expr, &[(self.variable(), "x")]))
            .map_err(|fault| source.fault(fault))
    }

    /// The first `length` terms of a series.
    pub fn series(&self, source: &Source, content: Content, length: usize) -> Result<Dense, Error> {
        self.check_length(&[length as u64])?;
        let terms = match content {
            Content::Terms(terms) => listed(source, &terms, terms.rationals(), length)?,
            Content::Formula(Expr::List(items)) => self.constants(source, &items)?,
            Content::Formula(expr) => self.expansion(source, &self.in_x(source, &expr)?, length)?,
        };
        self.domain
            .elements(&first_terms(source, terms, length)?)
            .map_err(|error| source.fault(error))
    }

    fn expansion(&self, source: &Source, expr: &Expr, length: usize) -> Result<Dense, Error> {
        if let Ok(polynomial) = self
            .limits
            .run(|| formula::polynomial(expr, "x", self.domain.prime()))
            && let Ok(terms) = formula::univariate(polynomial)
        {
            return Ok((0..length as u64)
                .map(|exponent| terms.get(&exponent).cloned().unwrap_or_default())
                .collect());
        }
        let series = self
            .limits
            .run(|| Sequences::default().series(expr, length as i64))
            .map_err(|fault| source.fault(fault))?;
        if (series.order..0).any(|exponent| series.coefficient(exponent).is_ok_and(|c| c != 0)) {
            return Err(source.invalid("this has a pole at 0, so it is no power series"));
        }
        Ok((0..length as i64)
            .map(|exponent| series.coefficient(exponent))
            .collect::<Result<_, _>>()?)
    }

    /// The same modulo a prime, where a list of terms goes straight to words.
    pub fn residues(
        &self,
        source: &Source,
        content: Content,
        length: usize,
        prime: u64,
    ) -> Result<Vec<u64>, Error> {
        let Content::Terms(terms) = &content else {
            return Ok(self
                .series(source, content, length)?
                .iter()
                .filter_map(|c| u64::try_from(c).ok())
                .collect());
        };
        first_terms(
            source,
            listed(
                source,
                terms,
                terms.residues(prime).map_err(Error::Invalid)?,
                length,
            )?,
            length,
        )
    }

    /// A numerator and a denominator.
    pub fn fraction(&self, argument: &str) -> Result<[Sparse; 2], Error> {
        let mut source = self.source(argument)?;
        match self.content(&mut source)? {
            Content::Formula(expr) if !matches!(expr, Expr::List(_)) => {
                let expr = self.in_x(&source, &expr)?;
                let fraction = self
                    .limits
                    .run(|| formula::fraction(&expr, self.domain.prime()));
                let [p, q] = fraction.map_err(|fault| source.fault(fault))?;
                Ok([
                    self.reduced(&source, formula::univariate(p))?,
                    self.reduced(&source, formula::univariate(q))?,
                ])
            }
            list => Ok([self.polynomial(&source, list)?, sparse([(0, 1)])]),
        }
    }

    /// A list of terms holds the coefficients, lowest first.
    pub fn polynomial(&self, source: &Source, content: Content) -> Result<Sparse, Error> {
        let polynomial = match content {
            Content::Terms(terms) => Ok(sparse::from_dense(
                terms.rationals(),
                offset(source, &terms)?,
            )),
            Content::Formula(Expr::List(items)) => {
                Ok(sparse::from_dense(self.constants(source, &items)?, 0))
            }
            Content::Formula(expr) => {
                let expr = self.in_x(source, &expr)?;
                let element = self
                    .limits
                    .run(|| formula::polynomial(&expr, "x", self.domain.prime()));
                element.map_err(Error::from).and_then(formula::univariate)
            }
        };
        self.reduced(source, polynomial)
    }

    fn reduced(&self, source: &Source, a: Result<Sparse, Error>) -> Result<Sparse, Error> {
        let mut a = a.map_err(|error| source.fault(error))?;
        if self.domain.field.is_some() {
            for value in a.values_mut() {
                *value = self
                    .domain
                    .element(value)
                    .map_err(|error| source.fault(error))?;
            }
            a.retain(|_, value| *value != 0);
        }
        Ok(a)
    }

    pub fn sparse(&self, argument: &str) -> Result<Sparse, Error> {
        let mut source = self.source(argument)?;
        let content = self.content(&mut source)?;
        self.polynomial(&source, content)
    }

    pub fn dense(&self, argument: &str) -> Result<Dense, Error> {
        self.densely(&self.sparse(argument)?)
    }

    pub fn densely(&self, a: &Sparse) -> Result<Dense, Error> {
        self.check_length(&[sparse::degree(a)])
            .map(|()| sparse::to_dense(a, 0))
    }

    pub fn check_length(&self, factors: &[u64]) -> Result<(), Error> {
        self.domain.budget.within(
            "the number of coefficients, zeros included,",
            factors,
            DENSE_TERMS,
        )
    }
}

fn items(expr: &Expr) -> &[Expr] {
    if let Expr::List(items) = expr {
        items
    } else {
        std::slice::from_ref(expr)
    }
}

fn offset(source: &Source, terms: &Terms) -> Result<u64, Error> {
    u64::try_from(terms.offset.unwrap_or(0))
        .map_err(|_| source.invalid("the indices are exponents, and must not be negative"))
}

/// The terms of a list from index 0 on, as far as `length` needs. Those before its first index are zero.
fn listed<T: Clone + Default>(
    source: &Source,
    terms: &Terms,
    values: Vec<T>,
    length: usize,
) -> Result<Vec<T>, Error> {
    let zeros = offset(source, terms)?.min(length as u64) as usize;
    Ok(if zeros == 0 {
        values
    } else {
        [vec![T::default(); zeros], values].concat()
    })
}

fn first_terms<T>(source: &Source, mut terms: Vec<T>, length: usize) -> Result<Vec<T>, Error> {
    if terms.len() < length {
        return Err(source.invalid(format!(
            "{length} terms are needed, and there are {}",
            terms.len()
        )));
    }
    terms.truncate(length);
    Ok(terms)
}
