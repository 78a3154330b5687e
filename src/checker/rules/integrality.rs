//! Integrality: of the coefficients of a simple root, and of a formula built from integers.

use malachite::Rational;

use super::Context;
use crate::checker::domain::Domain;
use crate::checker::expr::{Claim, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::{number, polynomial};

impl Context {
    pub(super) fn integrality(&mut self, of: &str) -> Result<Claim> {
        let (name, p) = self.cite_root(of)?;
        require!(p.iter().all(|c| *c.denominator_ref() == 1u32), "expected a polynomial with integer coefficients");
        require!(self.sequences.start(&name)? == 0, "expected {name} to start at 0");
        let first = self.sequences.term(&name, 0)?;
        require!(number::is_integer(&first), "expected {name}(0) to be an integer, found {}", brief(first));
        let slope = p.iter().enumerate().skip(1).rev().try_fold(Rational::from(0), |total, (j, c)| {
            number::add(&number::mul(&total, &first)?, &number::mul(&j.into(), &polynomial::coefficient(c, 0)?)?)
        })?;
        require!(slope == 1 || slope == -1, "expected P_y(0, {name}(0)) to be 1 or -1, found {}", brief(slope));
        Ok(Claim::Integer(Expr::call(&name, Expr::name("n")), Some(0)))
    }

    /// `of` cites `value = formula`, and `using` cites facts `b(n) is integer`. If the value is a(n), the formula
    /// may name earlier terms of a too.
    pub(super) fn integer_formula(&mut self, shows: &str, of: &str, using: &[String]) -> Result<Claim> {
        let shown = self.statement(shows)?;
        let Claim::Integer(value, Some(from)) = &shown else {
            fail!("expected \"... is integer\", found {}", brief(&shown))
        };
        let own_term =
            |expr: &Expr| expr.as_term().filter(|term| *term.1 == Expr::name("n")).map(|term| term.0.to_string());
        let mut integers: Vec<_> = own_term(value).map(|name| (name, *from)).into_iter().collect();
        for citation in using {
            let known = if let Claim::Integer(term, Some(from)) = self.fact(citation)? {
                own_term(&term).zip(Some(from))
            } else {
                None
            };
            let Some(known) = known else { fail!("expected {citation} to show that a sequence is integer") };
            integers.push(known);
        }
        let (equation, holds_from) = match self.fact(of)? {
            Claim::Equation(equation @ crate::checker::expr::Equation { from: Some(from), .. }) => (equation, from),
            _ => fail!("expected an equation between sequences in {of}"),
        };
        require!(equation.left == *value, "expected a formula for {}, found {}", brief(value), brief(&equation));
        let earlier = own_term(value).map(|name| (name, 0));
        let mut domain = Domain { earlier, integers, ..Domain::new(&mut self.sequences, holds_from.max(*from)) };
        require!(domain.integer(&equation.right)?, "no rule shows that {} is an integer", brief(&equation.right));
        let end = domain.region.from;
        self.require_true(&shown, end).map(|()| shown)
    }
}
