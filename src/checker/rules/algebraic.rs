//! Rules about roots of polynomials in x and y: the resultant witness, the order bound and reversion.

use malachite::base::polynomial::{Derivative, Polynomial};
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::Context;
use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::parse;
use crate::checker::polynomial::{self, read_bivariate, write, write_at};
use crate::checker::sequences::Shape;

/// The degrees in x and in y.
fn degrees(p: &[RationalPolynomial]) -> (u64, u64) {
    (
        p.iter().filter_map(Polynomial::degree).max().unwrap_or(0),
        p.len().saturating_sub(1) as u64,
    )
}

impl Context {
    /// The subject of a cited equation P(x, Y(x)) = 0, and the coefficients of P, which involves y.
    fn cite_root(&mut self, citation: &str) -> Result<(String, Vec<RationalPolynomial>)> {
        let (name, equation) = self.cite(citation)?;
        let y = Expr::series_of(&name);
        let p = read_bivariate(&equation.difference(), &y)?;
        require!(
            p.len() > 1,
            "expected a polynomial that involves {y}, found {}",
            brief(equation)
        );
        Ok((name, p))
    }

    pub(super) fn resultant(
        &mut self,
        shown: Equation,
        of: &str,
        witness: [&String; 3],
    ) -> Result<Equation> {
        let (name, p) = self.cite_root(of)?;
        let (x, y) = (Expr::name("x"), Expr::series_of(&name));
        let [u, v, resultant] = witness.map(|text| parse::expression(text));
        let (u, v, resultant) = (u?, v?, resultant?);
        read_bivariate(&u, &Expr::name("y")).and(read_bivariate(&v, &Expr::name("y")))?;
        require!(
            polynomial::read(&resultant, "x")?.len() > 0,
            "expected a resultant other than 0"
        );
        let (u, v) = (u.substitute("y", &y), v.substitute("y", &y));
        let p_x = write(p.iter().map(|c| write_at(&c.derivative(), &x)), &y);
        let p_y = write(
            p.iter()
                .zip(0..)
                .skip(1)
                .map(|(c, j)| Expr::constant(j).times(write_at(c, &x))),
            &y,
        );
        let p = write(p.iter().map(|c| write_at(c, &x)), &y);
        let identity = Expr::Add(vec![u.times(p), v.clone().times(p_y)]).minus(resultant.clone());
        self.require_annihilated(&identity, &[Expr::constant(1)], &[])
            .map_err(|fault| fault.within("u*P + v*P_y - resultant"))?;
        let left = resultant.times(y.derivative(1));
        require!(
            shown.left == left,
            "expected the left side {}, found {}",
            brief(left),
            brief(&shown.left)
        );
        self.sequences.series(&shown.right, 0)?;
        let (remainder, cited) = (
            Expr::Add(vec![shown.right.clone(), p_x.times(v)]),
            self.cite(of)?,
        );
        self.require_annihilated(&remainder, &[Expr::constant(1)], &[cited])
            .map_err(|fault| fault.within("right side + P_x*v"))?;
        Ok(shown)
    }

    /// `using` cites P(x, R(x)) = 0, and then A(x) = R(x) if the equation to show is about another series A.
    pub(super) fn order_bound(
        &mut self,
        shown: Equation,
        using: &[String],
        terms: u32,
    ) -> Result<Equation> {
        require!(
            matches!(using.len(), 1 | 2),
            "expected one or two citations, found {}",
            using.len()
        );
        let (mut name, p) = self.cite_root(&using[0])?;
        if let Some(citation) = using.get(1) {
            let (other, same) = self.cite(citation)?;
            let expected = Equation {
                left: Expr::series_of(&other),
                right: Expr::series_of(&name),
                from: None,
            };
            require!(
                same == expected,
                "expected {citation} to show {expected}, found {}",
                brief(same)
            );
            name = other;
        }
        self.vanishes_by_order(&shown, &name, degrees(&p), terms)
            .map(|()| shown)
    }

    /// Checks the claim under the hypothesis that its series is algebraic, and returns that hypothesis.
    pub fn assume_algebraic(&mut self, degree_x: u32, degree_y: u32, terms: u32) -> Result<String> {
        let Claim::Equation(claim) = self.claim.clone() else {
            fail!("expected a claim that is one equation")
        };
        let Some(name) = claim
            .difference()
            .nodes()
            .iter()
            .find_map(|node| node.sequence())
        else {
            fail!("the claim names no series")
        };
        require!(degree_y >= 1, "expected a degree in y of at least 1");
        self.vanishes_by_order(&claim, &name, (degree_x.into(), degree_y.into()), terms)?;
        let series = Expr::series_of(&name);
        Ok(format!(
            "{series} is a root of a nonzero polynomial of degree at most {degree_x} in x and {degree_y} in y"
        ))
    }

    fn vanishes_by_order(
        &mut self,
        shown: &Equation,
        name: &str,
        (d, n): (u64, u64),
        terms: u32,
    ) -> Result<()> {
        require!(
            shown.is_series() && self.sequences.start(name)? >= 0,
            "expected an equation about a power series"
        );
        let (own_d, own_n) = degrees(&read_bivariate(
            &shown.difference(),
            &Expr::series_of(name),
        )?);
        let bound = d
            .saturating_mul(own_n)
            .saturating_add(own_d.saturating_mul(n))
            .saturating_add(1);
        require!(
            bound == u64::from(terms),
            "expected the order bound {d}*{own_n} + {own_d}*{n} + 1 = {bound}, found {terms}"
        );
        self.require_holds(shown, terms.into())
    }

    pub(super) fn reversion(&mut self, of: &str, series: &str) -> Result<Equation> {
        let inverted = match &self.sequences.definition(series)?.shape {
            Shape::Explicit(Expr::Call(function, arguments)) if function == "reversion" => {
                arguments[0].clone()
            }
            _ => fail!("expected {series} to be defined by a reversion"),
        };
        let Claim::Equation(equation) = self.fact(of)? else {
            fail!("expected an equation in {of}")
        };
        let (p, y) = (
            read_bivariate(&equation.difference(), &inverted)?,
            Expr::series_of(series),
        );
        let left = write(p.iter().map(|c| write_at(c, &y)), &Expr::name("x"));
        Ok(Equation {
            left,
            right: Expr::constant(0),
            from: None,
        })
    }
}
