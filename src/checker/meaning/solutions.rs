//! The first coefficients of a series that is defined by a linear ODE, or as a root.

use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::series::{Indicial, Series, value_and_slope};
use crate::checker::arithmetic::table::Row;
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::definition::Values;
use crate::checker::meaning::expansion::{expand, expanded_powers, series};
use crate::checker::meaning::value::Terms;

/// `slope*term + rest = 0`: all that a definition says of one term, given the earlier ones.
pub struct Condition {
    pub slope: Scalar,
    pub rest: Scalar,
}

impl Condition {
    /// For a term of which the defining clause says nothing.
    pub fn none() -> Condition {
        Condition {
            slope: Scalar::zero(),
            rest: Scalar::zero(),
        }
    }

    pub fn equals(value: Scalar) -> Condition {
        Condition {
            slope: Scalar::constant(-1),
            rest: value,
        }
    }
}

pub fn expand_slopes(
    terms: &dyn Terms,
    slopes: &[(i64, Expr)],
    width: i64,
) -> Result<Vec<(i64, Series)>> {
    let expanded = |(order, slope): &(i64, Expr)| Ok((*order, expand(terms, slope, width)?));
    slopes.iter().map(expanded).collect()
}

/// A linear ODE, expanded far enough for the first terms of its solution.
pub struct ExpandedOde {
    slopes: Vec<(i64, Series)>,
    rest: Series,
    indicial: Indicial,
}

impl ExpandedOde {
    pub fn new(
        terms: &dyn Terms,
        name: &str,
        slopes: Vec<(i64, Series)>,
        rest: &Expr,
        count: i64,
    ) -> Result<ExpandedOde> {
        let indicial = Indicial::of(&slopes)?;
        let rest = series(terms, rest, count + indicial.shift)?;
        require!(
            rest.order >= indicial.shift,
            Contradictory,
            "the definition of {name} is contradictory in the terms in x^{}",
            rest.order
        );
        Ok(ExpandedOde {
            slopes,
            rest,
            indicial,
        })
    }

    /// The coefficient of x^(i + shift) in the ODE is I(i)*a(i), earlier terms, and a constant.
    pub fn condition(&self, terms: &dyn Terms, name: &str, i: i64) -> Result<Condition> {
        let exponent = i + self.indicial.shift;
        let mut rest = self.rest.coefficient(exponent)?;
        for (order, slope) in &self.slopes {
            // The term a(j)*x^j, differentiated, meets the coefficient of x^(reach - j).
            let reach = exponent + order;
            require!(
                reach < slope.precision,
                Imprecise,
                "the coefficient of x^{reach} is not known"
            );
            for j in (reach - slope.end()).max(*order)..i {
                let mut weight = slope.coefficient(reach - j)?;
                for falling in j - order + 1..=j {
                    weight = weight.mul(&Scalar::constant(falling))?;
                }
                rest = rest.add(&weight.mul(&terms.term(name, j)?)?)?;
            }
        }
        let slope = self.indicial.polynomial.value(i)?;
        Ok(Condition { slope, rest })
    }
}

/// The one root of a polynomial in the series of `name` that starts with the given values, to
/// `count` terms. It is `head + x^known*z`, where z comes from Hensel's lemma.
pub fn root(
    terms: &dyn Terms,
    name: &str,
    (equation, initial): (&Expr, &Values),
    count: i64,
    width: i64,
) -> Result<Series> {
    let first_values: Row = (0..).map_while(|i| initial.get(&i).cloned()).collect();
    let head = Series::from_terms(0, first_values)?;
    let known = head.precision;
    let head = head.with_precision(known + width)?;

    let p = expanded_powers(terms, equation, &Expr::series_of(name), known + width)?;
    require!(p.len() > 1, "the equation does not determine {name}");
    let q = past_head(p, &head, known)?;
    require_one_root(&q, name, known)?;
    let z = fixed_point(&q, name, (count - known).max(1))?;
    head.add(&z.shifted(known)?)
}

/// The coefficients in z of P(head + x^known*z), from those of P.
fn past_head(mut p: Vec<Series>, head: &Series, known: i64) -> Result<Vec<Series>> {
    for done in 0..p.len() {
        for j in (done..p.len() - 1).rev() {
            p[j] = p[j].add(&p[j + 1].mul(head)?)?;
        }
        p[done] = p[done].shifted(known * done as i64)?;
    }
    Ok(p)
}

/// The hypotheses under which the sum of `q[j]*z^j` has exactly one power series as a root.
/// The `order` of a series that vanishes as far as it is known is only a lower bound.
fn require_one_root(q: &[Series], name: &str, known: i64) -> Result<()> {
    let (constant, linear, higher) = (&q[0], &q[1], &q[2..]);

    let constant_can_cancel = q[1..].iter().any(|other| other.order <= constant.order);
    if !constant_can_cancel {
        constant.require_nonzero()?;
        let start = if known == 0 {
            ""
        } else {
            " that starts with the given values"
        };
        fail!(
            Contradictory,
            "the definition of {name} is contradictory: \
             its equation has no power series root{start}"
        );
    }

    let lowest_higher = higher.iter().min_by_key(|other| other.order);
    if let Some(rival) = lowest_higher.filter(|rival| rival.order <= linear.order) {
        rival.require_nonzero()?;
        fail!(
            ValueMissing,
            "the equation for {name} does not single out one simple root: \
             give the value of {name}({known})"
        );
    }

    // The two tests above now give ord q0 >= ord q1, and ord qj > ord q1 for j >= 2.
    let order_is_known = !linear.vanishes();
    require!(
        order_is_known,
        Imprecise,
        "the equation for {name} has a derivative that is zero as far as it is known"
    );
    Ok(())
}

/// Newton's step takes an error of order e to one of order 2e + 1.
fn fixed_point(q: &[Series], name: &str, count: i64) -> Result<Series> {
    let mut z = Series::constant(0, 0)?;
    while z.precision < count {
        let goal = count.min(2 * z.precision + 1);
        z = z.with_precision(goal)?;
        let (value, slope) = value_and_slope(q, &z)?;
        let slope = slope.with_precision(slope.precision.min(slope.order + goal))?;
        z = z.sub(&value.mul(&slope.inverse()?)?)?;
        require!(
            z.precision >= goal,
            Imprecise,
            "the equation for {name} loses too many terms to solve"
        );
    }
    Ok(z)
}
