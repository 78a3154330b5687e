//! Integrality: of the coefficients of a simple root, and of a formula built from integers.

use super::Context;
use crate::checker::domain::Domain;
use crate::checker::evaluate::{Expansions, widen};
use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::series::value_and_slope;
use crate::checker::{collect, limits, number};

/// The name a, if the expression is a(n).
fn plain_term(expr: &Expr) -> Option<String> {
    expr.as_term()
        .filter(|term| *term.1 == Expr::name("n"))
        .map(|term| term.0.to_string())
}

/// Whether the expression is written as a polynomial with integer coefficients in these variables.
fn is_integer_polynomial(expr: &Expr, variables: &[Expr]) -> bool {
    match expr {
        Expr::Number(_) => true,
        Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => expr
            .children()
            .iter()
            .all(|part| is_integer_polynomial(part, variables)),
        Expr::Pow(base, exponent) => {
            matches!(**exponent, Expr::Number(_)) && is_integer_polynomial(base, variables)
        }
        _ => variables.contains(expr),
    }
}

impl Context {
    /// The sequence and the first index of each cited fact `b(n) is integer`.
    fn cite_integers(&mut self, citations: &[String]) -> Result<Vec<(String, i64)>> {
        let cite = |citation: &String| match self.fact(citation)? {
            Claim::Integer(value, Some(from)) if let Some(name) = plain_term(&value) => {
                Ok((name, from))
            }
            _ => fail!("expected {citation} to show that a sequence is integer"),
        };
        citations.iter().map(cite).collect()
    }

    pub(super) fn integrality(&mut self, of: &str, using: &[String]) -> Result<Claim> {
        let ((name, equation), mut variables) = (self.cite(of)?, vec![Expr::name("x")]);
        let (p, y) = (equation.difference(), Expr::series_of(&name));
        for (other, from) in self.cite_integers(using)? {
            let covers = (0..=self.sequences.start(&other)?).contains(&from);
            require!(covers, "expected {other} to be an integer power series");
            variables.push(Expr::series_of(&other));
        }
        variables.push(y.clone());
        limits::charge(20 * (variables.len() * p.nodes().len()) as u64)?;
        require!(
            is_integer_polynomial(&p, &variables),
            "expected integer coefficients, found {}",
            brief(&p)
        );
        let start = self.sequences.start(&name)?;
        require!(start >= 0, "expected {y} to be a power series");
        let first = self.sequences.series(&y, 1)?.coefficient(0)?;
        require!(
            number::is_integer(&first),
            "expected {y} to start with an integer, found {}",
            number::brief(&first)
        );
        let slope = widen(1, |width| {
            let coefficients =
                collect::powers(&mut Expansions(&mut self.sequences, width), &p, &y)?;
            value_and_slope(&coefficients, &self.sequences.expand(&y, width)?)?
                .1
                .coefficient(0)
        })?;
        require!(
            slope == 1 || slope == -1,
            "expected P_y to start with 1 or -1, found {}",
            number::brief(&slope)
        );
        Ok(Claim::Integer(
            Expr::call(&name, Expr::name("n")),
            Some(start),
        ))
    }

    /// `of` cites `value = formula`. If the value is a(n), the formula may name earlier terms of a too.
    pub(super) fn integer_formula(
        &mut self,
        shows: &str,
        of: &str,
        using: &[String],
    ) -> Result<Claim> {
        let shown = self.statement(shows)?;
        let Claim::Integer(value, Some(from)) = &shown else {
            fail!("expected \"... is integer\", found {}", brief(&shown))
        };
        let Claim::Equation(Equation {
            left,
            right,
            from: Some(holds_from),
        }) = self.fact(of)?
        else {
            fail!("expected an equation between sequences in {of}")
        };
        require!(
            left == *value,
            "expected a formula for {}, found one for {}",
            brief(value),
            brief(left)
        );
        let integers = [
            Vec::from_iter(plain_term(value).zip(Some(*from))),
            self.cite_integers(using)?,
        ]
        .concat();
        let earlier = plain_term(value).zip(Some(0)).into_iter().collect();
        let mut domain = Domain {
            earlier,
            integers,
            ..Domain::new(&mut self.sequences, holds_from.max(*from))
        };
        require!(
            domain.integer(&right)?,
            "no rule shows that {} is an integer",
            brief(&right)
        );
        let end = domain.region.from;
        self.require_true(&shown, i64::MIN..end).map(|()| shown)
    }
}
