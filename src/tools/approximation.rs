//! The tools that fit series, residues and values, and what their certificates state.

use malachite::Rational;

use super::argument::{Content, Reader};
use super::write::{self, Sum};
use super::{Answer, Statement};
use crate::algebra::dense::approximation;
use crate::algebra::domain::from_residues;
use crate::algebra::modular::approximant;
use crate::algebra::share::Threads;
use crate::algebra::{Dense, Error};

/// A fraction over Q is shown with integer coefficients, unless it is a polynomial.
fn shown(reader: &Reader, (p, q): (Dense, Dense)) -> (String, Dense, Dense) {
    let mut pair = if q.len() > 1 {
        write::cleared(vec![p, q])
    } else {
        vec![p, q]
    };
    let (q, p) = (pair.remove(1), pair.remove(0));
    (
        write::quotient(
            &write::dense(&p, reader.variable()),
            &write::dense(&q, reader.variable()),
        ),
        p,
        q,
    )
}

fn read_series(reader: &Reader, argument: &str, length: usize) -> Result<Dense, Error> {
    let mut source = reader.source(argument)?;
    let content = reader.content(&mut source)?;
    reader.series(&source, content, length)
}

pub fn pade(reader: &Reader, terms: &str, (m, n): (usize, usize)) -> Result<Answer, Error> {
    let series = read_series(reader, terms, m + n + 1)?;
    let (text, p, q) = shown(reader, reader.domain.pade(&series, m, n)?);
    Ok(Answer::new([text], move || {
        let statement = Statement::claiming("Q*F = P").modulo_power(series.len() as u64);
        Ok(statement
            .with("F", write::series(&series))
            .with("P", write::series(&p))
            .with("Q", write::series(&q)))
    }))
}

pub fn hermite_pade(
    reader: &Reader,
    arguments: &[String],
    degrees: &[u32],
    order: Option<u32>,
) -> Result<Answer, Error> {
    let degrees: Vec<usize> = degrees.iter().map(|&degree| degree as usize).collect();
    let order = order.map_or(degrees.iter().sum::<usize>() + degrees.len() - 1, |order| {
        order as usize
    });
    reader
        .domain
        .check_hermite_pade(arguments.len(), &degrees, order)?;
    let (found, series): (Vec<Dense>, Box<dyn Fn(usize) -> String>) =
        if let Some(field) = reader.domain.field {
            let read = |argument: &String| {
                let mut source = reader.source(argument)?;
                let content = reader.content(&mut source)?;
                reader.residues(&source, content, order, field.modulus())
            };
            // Collected in two steps so that the first error is the one reported.
            let series = Threads::available()
                .map(arguments, read)
                .into_iter()
                .collect::<Result<Vec<_>, _>>()?;
            let least = approximant::hermite_pade(field, &series, &degrees, order)
                .ok_or_else(|| approximation::no_approximant(order))?;
            (
                Threads::available().map(&least.row, |p| from_residues(p)),
                Box::new(move |j| write::series(&from_residues(&series[j]))),
            )
        } else {
            let series = arguments
                .iter()
                .map(|argument| read_series(reader, argument, order))
                .collect::<Result<Vec<_>, _>>()?;
            (
                write::cleared(reader.domain.hermite_pade(&series, &degrees, order)?),
                Box::new(move |j| write::series(&series[j])),
            )
        };
    Ok(Answer::new(
        Threads::available().map(&found, |p| write::dense(p, reader.variable())),
        move || {
            let (mut statement, mut sum) = (Statement::default(), Sum::default());
            for (j, p) in (1..).zip(&found) {
                statement = statement
                    .with(format!("F{j}"), series(j - 1))
                    .with(format!("P{j}"), write::series(p));
                sum.product(&format!("P{j}*F{j}"));
            }
            Ok(Statement {
                claim: sum.finish() + " = 0",
                ..statement
            }
            .modulo_power(order as u64))
        },
    ))
}

pub fn basis(
    reader: &Reader,
    matrix: &str,
    order: usize,
    shift: Option<Vec<i32>>,
) -> Result<Answer, Error> {
    let source = reader.source(matrix)?;
    let rows = reader.rows(&source)?;
    reader.check_length(&[rows.len() as u64, rows[0].len() as u64, order as u64])?;
    let row = |row: Vec<_>| {
        row.into_iter()
            .map(|entry| reader.series(&source, Content::Formula(entry), order))
            .collect()
    };
    let matrix: Vec<Vec<Dense>> = rows.into_iter().map(row).collect::<Result<_, _>>()?;
    let basis = reader.domain.approximant_basis(
        &matrix,
        order,
        &shift.unwrap_or_else(|| vec![0; matrix.len()]),
    )?;
    let rows = |matrix: &[Vec<Dense>], entry: &dyn Fn(&Dense) -> String| -> Vec<String> {
        matrix
            .iter()
            .map(|row| write::list(&row.iter().map(entry).collect::<Vec<_>>()))
            .collect()
    };
    Ok(Answer::new(
        rows(&basis, &|p| write::dense(p, reader.variable())),
        move || {
            let [f, p] =
                [&matrix, &basis].map(|matrix| write::list(&rows(matrix, &|p| write::series(p))));
            Ok(Statement::claiming("P*F = 0")
                .modulo_power(order as u64)
                .with("F", f)
                .with("P", p))
        },
    ))
}

pub fn reconstruct(
    reader: &Reader,
    b: &str,
    modulus: &str,
    (m, n): (usize, usize),
) -> Result<Answer, Error> {
    let (domain, b, a) = (reader.domain, reader.dense(b)?, reader.dense(modulus)?);
    let (text, p, q) = shown(reader, domain.reconstruct(&b, &a, m, n)?);
    Ok(Answer::new([text], move || {
        let ([k, _], [_, u, v]) = (
            domain.divide(&domain.multiply(&q, &b)?, &a)?,
            domain.extended_gcd(&q, &a)?,
        );
        let named = [
            ("A", a),
            ("B", b),
            ("P", p),
            ("Q", q),
            ("K", k),
            ("U", u),
            ("V", v),
        ];
        Ok(Statement::claiming("Q*B = P + K*A; U*Q + V*A = 1").with_polynomials(&named))
    }))
}

/// P, or P over Q, takes the values at the points.
fn takes_values(p: Dense, q: Dense, points: &[Rational], values: &[Rational]) -> Statement {
    // The checker is much quicker on integers, and multiplies from the right, so the division is
    // written first.
    let mut pair = write::cleared(vec![p, q]);
    let (q, p) = (pair.remove(1), pair.remove(0));
    let is_polynomial = q == [1];
    let equation = |(x, y): (&Rational, &Rational)| {
        if is_polynomial {
            format!("P({x}) = {y}")
        } else {
            format!("1/Q({x})*P({x}) = {y}")
        }
    };
    let statement = Statement::claiming(
        points
            .iter()
            .zip(values)
            .map(equation)
            .collect::<Vec<_>>()
            .join("; "),
    );
    statement.with_polynomials(&[("P", p), ("Q", q)][..if is_polynomial { 1 } else { 2 }])
}

pub fn interpolate(
    reader: &Reader,
    points: &str,
    values: &str,
    degrees: Option<(usize, usize)>,
) -> Result<Answer, Error> {
    let (points, values) = (reader.numbers(points)?, reader.numbers(values)?);
    let (text, p, q) = shown(
        reader,
        match degrees {
            Some((m, n)) => reader.domain.interpolate_fraction(&points, &values, m, n)?,
            None => (reader.domain.interpolate(&points, &values)?, vec![1.into()]),
        },
    );
    Ok(Answer::new([text], move || {
        Ok(takes_values(p, q, &points, &values))
    }))
}

pub fn evaluate(reader: &Reader, f: &str, points: &str) -> Result<Answer, Error> {
    let (domain, [p, q], points) = (reader.domain, reader.fraction(f)?, reader.numbers(points)?);
    let (mut p, mut q) = (reader.densely(&p)?, reader.densely(&q)?);
    if q != [1] {
        [p, q] = domain.lowest_terms(&p, &q)?;
    }
    let mut values = domain.evaluate(&p, &points)?;
    if q != [1] {
        for ((value, divisor), point) in values
            .iter_mut()
            .zip(domain.evaluate(&q, &points)?)
            .zip(&points)
        {
            if divisor == 0 {
                return Err(Error::NoSuchObject(format!(
                    "the function has a pole at {point}"
                )));
            }
            *value = domain.element(&(&*value / divisor))?;
        }
    }
    Ok(Answer::new(
        values.iter().map(Rational::to_string).collect::<Vec<_>>(),
        move || Ok(takes_values(p, q, &points, &values)),
    ))
}
