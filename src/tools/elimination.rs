//! The tools for common factors and common zeros, and what their certificates state.

use super::argument::{Content, Reader};
use super::formula::{self, variables};
use super::write::{self, Sum};
use super::{Answer, Statement};
use crate::algebra::{Dense, Error};
use crate::checker::arithmetic::matrices::Y;
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;

pub fn gcd(reader: &Reader, pair: [&str; 2]) -> Result<Answer, Error> {
    let (domain, a, b) = (
        reader.domain,
        reader.dense(pair[0])?,
        reader.dense(pair[1])?,
    );
    let [g, u, v] = domain.extended_gcd(&a, &b)?;
    let answer = Answer::new(
        [&g, &u, &v].map(|p| write::dense(p, reader.variable())),
        move || {
            let quotient = |p: &Dense| {
                if g.is_empty() {
                    Ok(vec![])
                } else {
                    domain.divide(p, &g).map(|[quotient, _]| quotient)
                }
            };
            let (s, t) = (quotient(&a)?, quotient(&b)?);
            let named = [
                ("A", a),
                ("B", b),
                ("G", g),
                ("U", u),
                ("V", v),
                ("S", s),
                ("T", t),
            ];
            Ok(Statement::claiming("G = U*A + V*B; A = S*G; B = T*G").with_polynomials(&named))
        },
    );
    Ok(answer.named(&["gcd", "U", "V"]))
}

pub fn resultant(reader: &Reader, pair: [&str; 2], var: Option<String>) -> Result<Answer, Error> {
    let (domain, mut sources) = (
        reader.domain,
        [reader.source(pair[0])?, reader.source(pair[1])?],
    );
    let contents = [
        reader.content(&mut sources[0])?,
        reader.content(&mut sources[1])?,
    ];
    let formulas = contents.iter().filter_map(|content| {
        if let Content::Formula(expr) = content {
            Some(expr)
        } else {
            None
        }
    });
    let mut names = Vec::from_iter(
        formulas
            .flat_map(variables)
            .collect::<std::collections::BTreeSet<_>>(),
    );
    let eliminated = match (var, &names[..]) {
        (Some(var), _) if !names.is_empty() && !names.contains(&var) => {
            return Err(Error::Invalid(
                "neither polynomial holds the variable of --var".into(),
            ));
        }
        (Some(var), _) => var,
        (None, [only]) => only.clone(),
        (None, _) if names.is_empty() || names.contains(&"y".into()) => "y".into(),
        (None, _) => {
            return Err(Error::Invalid(
                "say with --var which variable to eliminate".into(),
            ));
        }
    };
    names.retain(|name| *name != eliminated);
    if names.len() > 1 {
        return Err(Error::Invalid(format!(
            "a resultant takes at most two variables, and these also hold {}",
            brief(names.join(", "))
        )));
    }
    let kept = names.pop().unwrap_or_else(|| "x".into());
    let mut tables = vec![];
    for (source, content) in sources.iter().zip(contents) {
        tables.push(match content {
            Content::Formula(expr) if !matches!(expr, Expr::List(_)) => {
                let renaming = [(eliminated.as_str(), "y"), (kept.as_str(), "x")];
                let element = reader.limits.run(|| {
                    formula::polynomial(
                        &formula::normalised(&expr, &renaming)?,
                        "x",
                        domain.prime(),
                    )
                });
                formula::table(reader, element.map_err(|fault| source.fault(fault))?, Y)?
            }
            list => reader
                .densely(&reader.polynomial(source, list)?)?
                .into_iter()
                .map(|c| vec![c])
                .collect(),
        });
    }
    let (b, a) = (tables.remove(1), tables.remove(0));
    let resultant = domain.resultant(&a, &b)?;
    Ok(Answer::new([write::dense(&resultant, &kept)], move || {
        let (_, u, v) = domain.resultant_with_cofactors(&a, &b)?;
        let statement =
            Statement::claiming("R = U*A + V*B").with_tables(&[("A", &a), ("B", &b)], "x", "y");
        Ok(statement.with_polynomials(&[("R", resultant)]).with_tables(
            &[("U", &u), ("V", &v)],
            "x",
            "y",
        ))
    }))
}

pub fn composed_sum(reader: &Reader, pair: [&str; 2]) -> Result<Answer, Error> {
    let (domain, limits, a, b) = (
        reader.domain,
        reader.limits,
        reader.dense(pair[0])?,
        reader.dense(pair[1])?,
    );
    let sum = domain.composed_sum(&a, &b)?;
    Ok(Answer::new(
        [write::dense(&sum, reader.variable())],
        move || {
            let moved = limits.run(|| {
                formula::polynomial(
                    &parse::expression(&write::dense(&b, "(x - y)"))?,
                    "x",
                    domain.prime(),
                )
            })?;
            let (in_y, moved) = (
                a.iter().map(|c| vec![c.clone()]).collect::<Vec<_>>(),
                formula::table(&Reader::new(domain, limits), moved, Y)?,
            );
            // Two constants have no roots, and no resultant to speak of.
            let (resultant, u, v) = match (&a[..], &b[..]) {
                ([_], [_]) => (a.clone(), vec![vec![1.into()]], vec![]),
                _ => domain.resultant_with_cofactors(&in_y, &moved)?,
            };
            let scale = resultant.last().cloned().unwrap_or_default();
            let statement = Statement::claiming(format!("{scale}*R = U*A(y) + V*B(x - y)"));
            Ok(statement
                .with_polynomials(&[("A", a), ("B", b), ("R", sum)])
                .with_tables(&[("U", &u), ("V", &v)], "x", "y"))
        },
    ))
}

pub fn implicitize(reader: &Reader, x: &str, y: &str) -> Result<Answer, Error> {
    let ([p1, q1], [p2, q2]) = (reader.fraction(x)?, reader.fraction(y)?);
    let parts = [
        reader.densely(&p1)?,
        reader.densely(&q1)?,
        reader.densely(&p2)?,
        reader.densely(&q2)?,
    ];
    let curve = write::cleared(
        reader
            .domain
            .implicitize([&parts[0], &parts[1]], [&parts[2], &parts[3]])?,
    );
    Ok(Answer::new(
        [write::collected(&curve, "x", "y")],
        move || {
            // The equation at x = P1/Q1 and y = P2/Q2, times the powers of Q1 and Q2 that clear its
            // denominators.
            let [m, n] = [curve.iter().map(Vec::len).max().unwrap_or(1), curve.len()]
                .map(|length| length as u64 - 1);
            let mut sum = Sum::default();
            for (j, row) in (0..).zip(&curve).filter(|(_, row)| !row.is_empty()) {
                let mut inner = Sum::default();
                (0..)
                    .zip(row)
                    .for_each(|(i, c)| inner.term(c, &[("P1", i), ("Q1", m - i)]));
                sum.product(&format!(
                    "{}*P2^{j}*Q2^{}",
                    write::factor(&inner.finish()),
                    n - j
                ));
            }
            let named = ["P1", "Q1", "P2", "Q2"].into_iter().zip(&parts);
            Ok(named.fold(
                Statement::claiming(sum.finish() + " = 0"),
                |statement, (name, part)| statement.with(name, write::dense(part, "t")),
            ))
        },
    ))
}
