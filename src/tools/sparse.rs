//! The tools for sparse polynomials, and what their certificates state.

use std::collections::BTreeMap;

use malachite::Rational;

use super::argument::{Reader, Source};
use super::formula;
use super::write::{self, Sum};
use super::{Answer, Statement};
use crate::algebra::{Error, Sparse};
use crate::checker::arithmetic::matrices::{self, MAIN, Y};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::value;
use crate::input;

/// The k-th derivative of the unknown series is read as y^(LINEAR + k), so that a product of two
/// stands out.
const LINEAR: u64 = 1 << 32;
/// The order of a differential equation.
const ORDER: u128 = 10_000;

pub fn root(reader: &Reader, f: &str, power: Option<u64>) -> Result<Answer, Error> {
    let [f, g] = reader.fraction(f)?;
    let (r, p, q) = reader.domain.fraction_root(&f, &g, power)?;
    let text = write::quotient(
        &write::sparse(&p, reader.variable()),
        &write::sparse(&q, reader.variable()),
    );
    let answer = Answer::new([text], move || {
        let [f, g, p, q] = [f, g, p, q].map(|part| write::sparse(&part, "x"));
        if g == "1" {
            return Ok(Statement::claiming(format!("F = H^{r}"))
                .with("F", f)
                .with("H", p));
        }
        Ok(Statement::claiming(format!("F*Q^{r} = G*P^{r}"))
            .with("F", f)
            .with("G", g)
            .with("P", p)
            .with("Q", q))
    });
    Ok(Answer {
        power: Some(r),
        ..answer.named(if power.is_some() { &[] } else { &["h"] })
    })
}

pub fn decompose(reader: &Reader, f: &str, degree: Option<u64>) -> Result<Answer, Error> {
    let f = reader.sparse(f)?;
    let (g, h) = reader.domain.decompose(&f, degree)?;
    let answer = Answer::new(
        [&g, &h].map(|part| write::sparse(part, reader.variable())),
        move || {
            let [f, g, h] = [f, g, h].map(|part| write::sparse(&part, "x"));
            Ok(Statement::claiming("F = G(H)")
                .with("F", f)
                .with("G", g)
                .with("H", h))
        },
    );
    Ok(answer.named(&["g", "h"]))
}

pub fn series(reader: &Reader, given: &str, order: u64) -> Result<Answer, Error> {
    let source = reader.source(given)?;
    let clauses = reader
        .limits
        .run(|| input::formula::definitions(&source.joined("; ")));
    let (equations, values): (Vec<_>, Vec<_>) = clauses
        .map_err(|error| Error::Invalid(error.to_string()))?
        .into_iter()
        .partition(Equation::is_series);
    let [equation] = &equations[..] else {
        return Err(source.invalid("expected one differential equation, and initial values"));
    };
    let (name, coefficients, right) = linear_equation(reader, &source, equation)?;
    let (values, r) = (
        initial_values(reader, &source, &name, &values)?,
        coefficients.len() as u64 - 1,
    );
    let missing = |k| {
        source.invalid(format!(
            "the initial value {}({k}) is missing",
            name.to_lowercase()
        ))
    };
    let initial = (0..r)
        .map(|k| values.get(&k).cloned().ok_or_else(|| missing(k)))
        .collect::<Result<Vec<_>, _>>()?;
    let reach = values
        .last_key_value()
        .map_or(order, |(last, _)| order.max(last.saturating_add(1)));
    let mut solution = reader
        .domain
        .series_solution(&coefficients, &right, &initial, reach)?;
    for (k, value) in values.range(r..) {
        let found = solution.get(k).cloned().unwrap_or_default();
        if found != reader.domain.element(value)? {
            return Err(source.invalid(format!(
                "the equation gives {}({k}) = {}",
                name.to_lowercase(),
                brief(found)
            )));
        }
    }
    solution.split_off(&order);
    let text = write::terms(solution.iter().map(|(&exponent, c)| (exponent, c)), "x");
    Ok(Answer::new([text.clone()], move || {
        let mut left = Sum::default();
        for (k, coefficient) in coefficients
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_empty())
        {
            let derivative = if k == 0 {
                "A".into()
            } else {
                format!("diff(A, x, {k})")
            };
            match coefficient.first_key_value() {
                Some((&exponent, c)) if coefficient.len() == 1 => {
                    left.term(c, &[("x", exponent), (&derivative, 1)])
                }
                _ => left.product(&format!(
                    "({})*{derivative}",
                    write::sparse(coefficient, "x")
                )),
            }
        }
        let claim = format!("{} = {}", left.finish(), write::sparse(&right, "x"));
        Ok(Statement::claiming(claim)
            .modulo_power(order.saturating_sub(r))
            .with("A", text))
    }))
}

/// The name of the series, the coefficient of each of its derivatives, and the right-hand side, all
/// over Q.
fn linear_equation(
    reader: &Reader,
    source: &Source,
    equation: &Equation,
) -> Result<(String, Vec<Sparse>, Sparse), Error> {
    let not_linear = || {
        source.invalid(
            "the equation is not linear in one series, \
             with rational functions of x as coefficients",
        )
    };
    let (difference, mut name) = (equation.difference(), None);
    if formula::variables(&difference)
        .iter()
        .any(|variable| variable != "x")
    {
        return Err(not_linear());
    }
    let marked = with_powers_of_y(&difference, &mut name);
    let fraction = reader
        .limits
        .run(|| formula::fraction(&formula::normalised(&marked, &[])?, None));
    let [numerator, denominator] = fraction.map_err(|fault| source.fault(fault))?;
    let top = matrices::degree(&numerator, Y)
        .checked_sub(LINEAR.into())
        .filter(|&top| top <= ORDER);
    let top = top
        .filter(|_| matrices::degree(&denominator, Y) == 0)
        .ok_or_else(not_linear)?;
    let (mut coefficients, mut right) = (vec![Sparse::new(); top as usize + 1], Sparse::new());
    // A power of x that divides every term is no singularity.
    let lowest = numerator
        .keys()
        .map(|monomial| monomial[MAIN])
        .min()
        .unwrap_or(0);
    for (monomial, value) in numerator {
        let exponent = formula::exponent(monomial[MAIN] - lowest)?;
        match monomial[Y].checked_sub(LINEAR.into()) {
            Some(k) => coefficients[k as usize].insert(exponent, value),
            None => right.insert(exponent, -value),
        };
    }
    Ok((name.ok_or_else(not_linear)?, coefficients, right))
}

/// Replaces the first series that is met, which is put in `name`, and its derivatives.
fn with_powers_of_y(expr: &Expr, name: &mut Option<String>) -> Expr {
    fn derivative(expr: &Expr) -> Option<(&String, u64)> {
        let Expr::Call(function, arguments) = expr else {
            return None;
        };
        match &arguments[..] {
            [Expr::Name(_)] if matches!(function.as_bytes(), [b'A'..=b'Z']) => Some((function, 0)),
            [inner, _, Expr::Number(order)] if function == "diff" => {
                let (series, inner_order) = derivative(inner)?;
                Some((series, inner_order + u64::from(u32::try_from(order).ok()?)))
            }
            _ => None,
        }
    }
    match derivative(expr) {
        Some((series, order)) if name.get_or_insert_with(|| series.clone()) == series => {
            Expr::name("y").power(Expr::constant(LINEAR + order))
        }
        _ => expr.map(&mut |child| with_powers_of_y(child, name)),
    }
}

/// The coefficients that the clauses give. Those of E(x) are a(k)/k!.
fn initial_values(
    reader: &Reader,
    source: &Source,
    series: &str,
    clauses: &[Equation],
) -> Result<BTreeMap<u64, Rational>, Error> {
    let (mut values, sequence) = (
        BTreeMap::new(),
        if series == "E" {
            "a".into()
        } else {
            series.to_lowercase()
        },
    );
    for clause in clauses {
        let (k, value) = match &clause.left {
            Expr::Call(name, at)
                if let [Expr::Number(k)] = &at[..]
                    && let Ok(k) = u64::try_from(k)
                    && *name == sequence =>
            {
                (
                    k,
                    if series == "E" {
                        clause
                            .right
                            .clone()
                            .over(Expr::call("factorial", at[0].clone()))
                    } else {
                        clause.right.clone()
                    },
                )
            }
            _ => {
                return Err(source.invalid(format!(
                    "{} is not an initial value like {sequence}(0) = 1",
                    brief(clause)
                )));
            }
        };
        let value = reader
            .limits
            .run(|| value::constant(&value))
            .map_err(|fault| source.fault(fault))?;
        if values
            .insert(k, value.clone())
            .is_some_and(|earlier| earlier != value)
        {
            return Err(source.invalid(format!("{sequence}({k}) is given two values")));
        }
    }
    Ok(values)
}
