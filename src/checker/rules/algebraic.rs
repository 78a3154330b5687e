//! Roots of polynomials in x and y: the resultant witness, the order bound and reversion.

use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::meaning::collect::{self, written, written_at};
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::truth::Test;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::closure::{Operator, require_annihilated};
use crate::checker::rules::context::Context;

/// The degrees of a polynomial in x and y.
#[derive(Clone, Copy)]
pub struct Degrees {
    pub in_x: u64,
    pub in_y: u64,
}

impl Degrees {
    /// From the coefficients in y.
    pub fn of(p: &[Univariate]) -> Degrees {
        let in_x = p
            .iter()
            .map(Univariate::length)
            .max()
            .unwrap_or(0)
            .saturating_sub(1);
        Degrees {
            in_x,
            in_y: p.len().saturating_sub(1) as u64,
        }
    }

    /// One more than the degree that the resultant in y can have.
    pub fn order_bound(self, other: Degrees) -> u64 {
        let first = self.in_x.saturating_mul(other.in_y);
        let second = other.in_x.saturating_mul(self.in_y);
        first.saturating_add(second).saturating_add(1)
    }
}

/// The coefficients in y of the P in a cited equation P(x, Y(x)) = 0. P must involve y.
pub fn polynomial_of(Cited { subject, equation }: &Cited) -> Result<Vec<Univariate>> {
    let y = Expr::series_of(subject);
    let p = collect::bivariate(&equation.difference(), &y)?;
    require!(
        p.len() > 1,
        "expected a polynomial that involves {y}, found {}",
        brief(equation)
    );
    Ok(p)
}

/// The polynomial with these coefficients in y, at two expressions.
fn at(p: &[Univariate], x: &Expr, y: &Expr) -> Result<Expr> {
    let coefficients = p.iter().map(|coefficient| written_at(coefficient, x));
    written(coefficients.collect::<Result<_>>()?, y)
}

/// `u*P + v*P_y = resultant`, in the variables x and y. Any other letter is a parameter.
pub struct Witness {
    pub u: Expr,
    pub v: Expr,
    pub resultant: Expr,
}

/// The theorem of the resultant witness. It shows `resultant*Y'(x) = W`.
pub fn resultant(
    sequences: &Sequences,
    shown: &Equation,
    root: Cited,
    witness: Witness,
) -> Result<()> {
    let Witness { u, v, resultant } = witness;
    let p = polynomial_of(&root)?;
    collect::bivariate(&u, &Expr::name("y"))?;
    collect::bivariate(&v, &Expr::name("y"))?;
    let is_nonzero = !collect::univariate(&resultant, "x")?.is_zero();
    require!(is_nonzero, "expected a resultant other than 0");

    let (x, y) = (Expr::name("x"), Expr::series_of(&root.subject));
    let (u, v) = (u.substitute("y", &y)?, v.substitute("y", &y)?);
    let p_x = p
        .iter()
        .map(Univariate::derivative)
        .collect::<Result<Vec<_>>>()?;
    let in_y = |(j, c): (usize, &Univariate)| c.mul(&Scalar::constant(j).into());
    let p_y = p
        .iter()
        .enumerate()
        .skip(1)
        .map(in_y)
        .collect::<Result<Vec<_>>>()?;

    let combination = u
        .times(at(&p, &x, &y)?)
        .plus(v.clone().times(at(&p_y, &x, &y)?));
    let identity = combination.minus(resultant.clone());
    require_annihilated(sequences, &identity, &Operator::one(), &[])
        .within("u*P + v*P_y - resultant")?;

    let left = resultant.times(y.clone().derivative(1));
    require!(
        shown.left == left,
        "expected the left side {}, found {}",
        brief(left),
        brief(&shown.left)
    );
    // One expansion shows that W is defined.
    sequences.series(&shown.right, 0)?;
    let remainder = shown.right.clone().plus(at(&p_x, &x, &y)?.times(v));
    require_annihilated(sequences, &remainder, &Operator::one(), &[root])
        .within("right side + P_x*v")
}

/// `using` cites P(x, R(x)) = 0, and then A(x) = R(x) if `shown` is about another series A.
pub fn order_bound(
    context: &Context,
    shown: &Equation,
    using: &[String],
    terms: u32,
) -> Result<()> {
    let count = using.len();
    require!(
        matches!(count, 1 | 2),
        "expected one or two citations, found {count}"
    );
    let root = context.cite(&using[0])?;
    let degrees = Degrees::of(&polynomial_of(&root)?);
    let mut name = root.subject;
    if let Some(citation) = using.get(1) {
        let Cited { subject, equation } = context.cite(citation)?;
        let expected = Equation::new(Expr::series_of(&subject), Expr::series_of(&name));
        require!(
            *equation == expected,
            "expected {citation} to show {expected}, found {}",
            brief(equation)
        );
        name = subject;
    }
    vanishes_by_order(&context.sequences, shown, &name, degrees, terms)
}

/// Checks the claim under the hypothesis that its series is algebraic, and returns that hypothesis.
pub fn assume_algebraic(context: &Context, degrees: Degrees, terms: u32) -> Result<String> {
    let Claim::Equation(claim) = &*context.claim else {
        fail!("expected a claim that is one equation")
    };
    let Some(name) = claim.difference().outermost_sequence() else {
        fail!("the claim names no series")
    };
    let Degrees { in_x, in_y } = degrees;
    require!(in_y >= 1, "expected a degree in y of at least 1");
    vanishes_by_order(&context.sequences, claim, &name, degrees, terms)?;
    Ok(format!(
        "{} is a root of a nonzero polynomial of degree at most {in_x} in x and {in_y} in y",
        Expr::series_of(&name)
    ))
}

/// The theorem of the order bound, for a series that is a root of a polynomial of these degrees.
fn vanishes_by_order(
    sequences: &Sequences,
    shown: &Equation,
    name: &str,
    p: Degrees,
    terms: u32,
) -> Result<()> {
    let is_power_series = sequences.start(name)? >= 0;
    require!(
        shown.is_series() && is_power_series,
        "expected an equation about a power series"
    );
    let q = Degrees::of(&collect::bivariate(
        &shown.difference(),
        &Expr::series_of(name),
    )?);
    let bound = p.order_bound(q);
    require!(
        bound == u64::from(terms),
        "expected the order bound {}*{} + {}*{} + 1 = {bound}, found {terms}",
        p.in_x,
        q.in_y,
        q.in_x,
        p.in_y
    );
    Test::of_equation(sequences, shown).require_below(terms.into())
}

/// The theorem of reversion. `of` cites a polynomial equation for the f that `series` reverts.
pub fn reversion(context: &Context, of: &str, series: &str) -> Result<Equation> {
    let f = match &context.sequences.definition(series)?.shape {
        Shape::Explicit(Expr::Call(function, arguments)) if function == "reversion" => {
            &arguments[0]
        }
        _ => fail!("expected {series} to be defined by a reversion"),
    };
    let p = collect::bivariate(&context.cite_equation(of)?.difference(), f)?;
    let exchanged = at(&p, &Expr::series_of(series), &Expr::name("x"))?;
    Ok(Equation::new(exchanged, Expr::constant(0)))
}
