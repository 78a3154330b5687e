//! Matrices with exact entries, in the Matrix Market exchange format or as a plain table.

use malachite::Rational;
use malachite::base::num::conversion::traits::FromSciString;

use super::text;
use crate::checker::fault::brief;

/// Digits in one entry, and the size of its decimal exponent.
const DIGITS: usize = 100_000;
const DECIMAL_EXPONENT: u16 = 400;

pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    /// Row, column and value, counted from 0. Entries at one place add up.
    pub entries: Vec<(usize, usize, Rational)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Header {
    /// Whether each entry comes with its place. If not, they are listed column by column.
    coordinate: bool,
    /// Whether the entries are all 1 and not written.
    pattern: bool,
    symmetry: Symmetry,
}

pub fn is_matrix_market(text: &str) -> bool {
    let start = text.trim_start();
    start.starts_with('%')
        && start
            .trim_start_matches('%')
            .trim_start()
            .get(..12)
            .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Reads a text that messages call `source`.
pub fn read(text: &str, source: &str) -> Result<Matrix, String> {
    let mut last_line = 1;
    let text = text::plain(text);
    let lines = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty())
        .map(|(line, number)| {
            last_line = number;
            line.trim()
        });
    matrix(lines)
        .map_err(|cause| format!("{source}, line {last_line}: {}", text::printable(&cause)))
}

/// Reads a row from each line, or from each part of a single line with semicolons. `#` starts a
/// comment.
pub fn read_table(text: &str, source: &str) -> Result<Matrix, String> {
    let text = text::plain(text);
    let lines = text
        .lines()
        .map(|line| line.split('#').next().unwrap_or_default())
        .zip(1..);
    let mut lines: Vec<(&str, usize)> = lines
        .filter(|(line, _)| !line.trim_matches([' ', '\t', ',', ';']).is_empty())
        .collect();
    if let [(line, number)] = lines[..] {
        lines = line
            .trim()
            .split_terminator(';')
            .map(|row| (row, number))
            .collect();
    }
    let mut matrix = Matrix {
        rows: lines.len(),
        columns: 0,
        entries: vec![],
    };
    for (i, (line, line_number)) in lines.into_iter().enumerate() {
        let mistake =
            |cause: String| format!("{source}, line {line_number}: {}", text::printable(&cause));
        let line = line.trim().trim_end_matches([',', ';']);
        let cells: Vec<&str> = match [';', '\t', ',']
            .into_iter()
            .find(|&separator| line.contains(separator))
        {
            Some(separator) => line.split(separator).collect(),
            None => line.split_whitespace().collect(),
        };
        for (j, cell) in cells.iter().enumerate() {
            matrix.entries.push((
                i,
                j,
                number(cell.trim().trim_matches('"')).map_err(mistake)?,
            ));
        }
        if i > 0 && cells.len() != matrix.columns {
            return Err(mistake(format!(
                "row {} has {} entries, and row 1 has {}",
                i + 1,
                cells.len(),
                matrix.columns
            )));
        }
        matrix.columns = cells.len();
    }
    Ok(matrix)
}

fn matrix<'a>(mut lines: impl Iterator<Item = &'a str>) -> Result<Matrix, String> {
    let Header {
        coordinate,
        pattern,
        symmetry,
    } = header(lines.next().unwrap_or_default())?;
    let mut records = lines
        .filter(|line| !line.starts_with('%'))
        .map(|line| line.split_whitespace().collect::<Vec<_>>());
    let sizes = records
        .next()
        .unwrap_or_default()
        .into_iter()
        .map(whole)
        .collect::<Result<Vec<_>, _>>()?;
    let (rows, columns, expected) = match (coordinate, &sizes[..], symmetry) {
        (true, &[rows, columns, count], _) => (rows, columns, count),
        (false, &[rows, columns], Symmetry::General) => (rows, columns, rows * columns),
        (false, &[rows, columns], Symmetry::Symmetric) => (rows, columns, rows * (rows + 1) / 2),
        (false, &[rows, columns], Symmetry::Skew) => {
            (rows, columns, rows * rows.saturating_sub(1) / 2)
        }
        (true, ..) => return Err("expected the numbers of rows, columns and entries".into()),
        (false, ..) => return Err("expected the numbers of rows and columns".into()),
    };
    if symmetry != Symmetry::General && rows != columns {
        return Err(format!(
            "a symmetric matrix is square, and this is {rows} by {columns}"
        ));
    }
    let first_row = |column: usize| {
        if symmetry == Symmetry::General {
            0
        } else {
            column + usize::from(symmetry == Symmetry::Skew)
        }
    };
    let mut places = (0..columns).flat_map(|j| (first_row(j)..rows).map(move |i| (i, j)));
    let (mut entries, mut count, mut triangle) = (vec![], 0, None);
    for record in records {
        count += 1;
        let ((i, j), value) = match (coordinate, pattern, &record[..]) {
            _ if count > expected => {
                return Err(format!(
                    "there are more than the {expected} entries announced"
                ));
            }
            (true, true, [i, j]) => ((index(i, rows)?, index(j, columns)?), 1.into()),
            (true, false, [i, j, value]) => ((index(i, rows)?, index(j, columns)?), number(value)?),
            (false, _, [value]) => (places.next().unwrap_or_default(), number(value)?),
            (true, true, _) => return Err("expected a row and a column".into()),
            (true, false, _) => return Err("expected a row, a column and a value".into()),
            (false, ..) => return Err("expected one value".into()),
        };
        if symmetry != Symmetry::General && i != j {
            if *triangle.get_or_insert(i < j) != (i < j) {
                return Err(
                    "a symmetric matrix lists one triangle, and this lists both; \
                     declare it `general`"
                        .into(),
                );
            }
            entries.push((
                j,
                i,
                if symmetry == Symmetry::Skew {
                    -&value
                } else {
                    value.clone()
                },
            ));
        } else if symmetry == Symmetry::Skew && value != 0 {
            return Err("the diagonal of a skew-symmetric matrix is zero".into());
        }
        entries.push((i, j, value));
    }
    if count < expected {
        return Err(format!(
            "the file ends after {count} of the {expected} entries announced"
        ));
    }
    Ok(Matrix {
        rows,
        columns,
        entries,
    })
}

fn header(line: &str) -> Result<Header, String> {
    let line = line.to_ascii_lowercase();
    let words: Vec<&str> = line.trim_start_matches('%').split_whitespace().collect();
    let [
        "matrixmarket",
        "matrix",
        layout @ ("coordinate" | "array"),
        kind,
        symmetry,
    ] = words[..]
    else {
        return Err(
            "expected a header like `%%MatrixMarket matrix coordinate integer general`".into(),
        );
    };
    let (coordinate, pattern) = (layout == "coordinate", kind == "pattern");
    if !(matches!(kind, "integer" | "real" | "double" | "rational") || pattern && coordinate) {
        return Err(format!(
            "`{}` entries are not read; expected integer, real, rational or, with coordinates, \
             pattern",
            brief(kind)
        ));
    }
    let symmetry = match symmetry {
        "general" => Symmetry::General,
        "symmetric" | "hermitian" => Symmetry::Symmetric,
        "skew-symmetric" => Symmetry::Skew,
        other => {
            return Err(format!(
                "expected general, symmetric or skew-symmetric, found `{}`",
                brief(other)
            ));
        }
    };
    Ok(Header {
        coordinate,
        pattern,
        symmetry,
    })
}

fn whole(word: &str) -> Result<usize, String> {
    word.parse::<u32>()
        .map(|size| size as usize)
        .map_err(|_| format!("`{}` is not a whole number below 2^32", brief(word)))
}

fn index(word: &str, size: usize) -> Result<usize, String> {
    whole(word)?
        .checked_sub(1)
        .filter(|&index| index < size)
        .ok_or_else(|| format!("the index {word} is not from 1 to {size}"))
}

/// An integer, a fraction or a decimal, which stands for exactly what is written.
pub fn number(word: &str) -> Result<Rational, String> {
    let exponent = word
        .split_once(['e', 'E'])
        .map_or(Some(0), |(_, exponent)| exponent.parse::<i16>().ok());
    if word.len() > DIGITS
        || exponent.is_some_and(|exponent| exponent.unsigned_abs() > DECIMAL_EXPONENT)
    {
        return Err(format!(
            "an entry is past the limit of {DIGITS} digits or a decimal exponent of \
             {DECIMAL_EXPONENT}"
        ));
    }
    let unsigned = word.strip_prefix('+').unwrap_or(word);
    let value = exponent.and_then(|_| {
        unsigned
            .parse()
            .ok()
            .or_else(|| Rational::from_sci_string(word))
    });
    value.ok_or_else(|| format!("`{}` is not a number", brief(word)))
}

#[cfg(test)]
mod tests;
