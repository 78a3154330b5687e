//! Guessed equations as statements that people can read.
//!
//! Every tree built here is the one that the parser gives for its printed text.

use std::fmt::{self, Write};

use malachite::integer_polynomial::IntegerPolynomial;

use super::polynomial::{Coefficient, Term, descending, factored_polynomial, power, sum};
use crate::algebra::share::Threads;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::guess::{Candidate, Guess, Inhomogeneous, Kind};

/// A quotient with a shorter denominator is written out by one thread.
const PARALLEL_LENGTH: usize = 1000;

/// The candidate as an equation for the series `series_name(x)` or the sequence `sequence_name(n)`.
pub fn claim(candidate: &Candidate, series_name: &str, sequence_name: &str) -> Equation {
    let Candidate {
        kind,
        coefficients,
        from,
    } = candidate;
    of_kind((*kind, coefficients, *from), series_name, sequence_name)
}

/// The same, from the parts of a candidate whose coefficients may have parameters.
pub fn of_kind(
    (kind, coefficients, from): (Kind, &[impl Coefficient], i64),
    series_name: &str,
    sequence_name: &str,
) -> Equation {
    let series = Expr::call(series_name, Expr::name("x"));
    let rows = coefficients
        .iter()
        .enumerate()
        .filter(|(_, c)| !c.is_zero());
    let is_zero = |left| Equation {
        left,
        right: Expr::constant(0),
        from: None,
        on: vec![],
    };
    match kind {
        Kind::Rational => Equation {
            left: series,
            right: quotient(coefficients),
            from: None,
            on: vec![],
        },
        Kind::Algebraic => is_zero(sum(rows.flat_map(|(j, c)| {
            let terms = descending(c, "x");
            match power(series.clone(), j) {
                Some(power) => vec![Term::group(terms).times(power)],
                None => terms,
            }
        }))),
        Kind::Ode => is_zero(sum(rows
            .rev()
            .map(|(j, c)| c.factored("x").times(series.clone().derivative(j as u64))))),
        Kind::Recurrence => {
            let shifted = |j: usize| Expr::call(sequence_name, Expr::name("n").shifted(j as i64));
            let mut terms = rows.rev().map(|(j, c)| c.factored("n").times(shifted(j)));
            let left = sum(terms.next());
            Equation {
                left,
                right: sum(terms.map(|term| term.negated_if(true))),
                from: Some(from).filter(|&from| from != 0),
                on: vec![],
            }
        }
    }
}

/// With its last term alone on the left.
pub fn inhomogeneous(equation: &Inhomogeneous) -> Equation {
    let Equation { left, right, .. } = of_kind((Kind::Recurrence, &equation.left, 0), "A", "a");
    let mut terms = match right {
        Expr::Add(terms) => terms,
        single => Vec::from_iter((!single.is_zero()).then_some(single)),
    };
    match factored_polynomial(&equation.right, "n") {
        Expr::Add(more) => terms.extend(more),
        single => terms.push(single),
    }
    Equation::new(left, Expr::total(terms))
}

fn quotient(coefficients: &[impl Coefficient]) -> Expr {
    let mut numerator: Vec<Term> = coefficients[0]
        .monomials("x")
        .into_iter()
        .map(|term| term.negated_if(true))
        .collect();
    let denominator = sum(coefficients[1].monomials("x"));
    if denominator == Expr::constant(1) {
        return sum(numerator);
    }
    let mut top = if numerator.len() == 1 {
        numerator.remove(0)
    } else {
        Term::default().times(sum(numerator))
    };
    if top.factors.is_empty() {
        top = top.times(Expr::constant(1));
    }
    top.times(Expr::Inverse(Box::new(denominator))).expr()
}

/// The text of `claim`. A quotient can have millions of terms, so one of two sums is written
/// without its tree.
pub fn claim_text(candidate: &Candidate, series_name: &str, sequence_name: &str) -> String {
    let is_sum = |c: &IntegerPolynomial| {
        c.coefficients_asc()
            .iter()
            .filter(|c| **c != 0)
            .nth(1)
            .is_some()
    };
    match candidate.coefficients.as_slice() {
        [top, bottom] if candidate.kind == Kind::Rational && is_sum(top) && is_sum(bottom) => {
            let threads = Threads::all_if(bottom.coefficients_asc().len() >= PARALLEL_LENGTH);
            let (top, bottom) = threads.both(|| ascending(top, true), || ascending(bottom, false));
            format!("{series_name}(x) = ({top})/({bottom})")
        }
        _ => claim(candidate, series_name, sequence_name).to_string(),
    }
}

fn ascending(polynomial: &IntegerPolynomial, negate: bool) -> String {
    let mut text = String::new();
    for (exponent, c) in polynomial
        .coefficients_asc()
        .iter()
        .enumerate()
        .filter(|(_, c)| **c != 0)
    {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())]
            [usize::from((*c < 0) != negate)];
        let written = match (u64::try_from(c.unsigned_abs_ref()), exponent) {
            (Ok(1), 0) => text.write_str("1"),
            (Ok(1), 1) => text.write_str("x"),
            (Ok(1), _) => write!(text, "x^{exponent}"),
            (_, 0) => write!(text, "{}", c.unsigned_abs_ref()),
            (_, 1) => write!(text, "{}*x", c.unsigned_abs_ref()),
            (Ok(word), _) => write!(text, "{word}*x^{exponent}"),
            (Err(_), _) => write!(text, "{}*x^{exponent}", c.unsigned_abs_ref()),
        };
        written.expect("a string takes any text");
    }
    text
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&claim_text(&self.candidate, "A", "a"))
    }
}
