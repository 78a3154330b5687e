//! Algebraic series: polynomial equations by guessing, their resultant witnesses, and the order
//! bound.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::base::polynomial::{Derivative, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;
use malachite::{Integer, Natural};

use super::class::{Class, replace};
use super::dependency::Family;
use super::prover::{Citations, Prover, Use, initial_value, merge, stated, vanishing};
use super::sequences::term;
use super::series::Agreement;
use crate::algebra::dense::resultant::{Bezout, with_cofactors};
use crate::algebra::lifting::integer_poly::{divide, without_common_factor};
use crate::checker::arithmetic::polynomial;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Cause, Result, brief, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::limits;
use crate::checker::meaning::collect;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::value::Terms;
use crate::checker::rules::algebraic::{Degrees, polynomial_of};
use crate::guess::Kind;
use crate::write::polynomial::{Coefficient, combination, expanded};

/// Two roots of one polynomial are expected to part within this many terms.
const LONGEST_HEAD: i64 = 200;

/// The sum of `p[j]*y^j`.
pub fn in_powers(p: &[impl Coefficient], y: &Expr) -> Expr {
    let power = |j: u64| match j {
        0 => Expr::constant(1),
        1 => y.clone(),
        _ => y.clone().power(Expr::constant(j)),
    };
    combination(p.iter().zip(0..).map(|(c, j)| (c, power(j))), "x")
}

/// The polynomials times the least integer that clears their denominators, and that integer.
fn cleared(coefficients: &[Univariate]) -> Result<(Vec<IntegerPolynomial>, Integer)> {
    let mut p: Vec<&RationalPolynomial> = vec![];
    for coefficient in coefficients {
        let Univariate::Rational(coefficient) = coefficient else {
            fail!("the polynomial has parameters or irrational coefficients")
        };
        p.push(coefficient);
    }
    let common = p
        .iter()
        .fold(Natural::from(1u32), |lcm, c| lcm.lcm(c.denominator_ref()));
    let scaled = |c: &RationalPolynomial| {
        c.numerator_ref() * IntegerPolynomial::from(Integer::from(&common / c.denominator_ref()))
    };
    Ok((p.into_iter().map(scaled).collect(), common.into()))
}

/// -P_x*v modulo P, if that needs no denominator.
fn derivative_numerator(
    p: &[IntegerPolynomial],
    v: &[IntegerPolynomial],
) -> Result<(Vec<IntegerPolynomial>, Option<Vec<IntegerPolynomial>>)> {
    let mut product = vec![IntegerPolynomial::default(); p.len() + v.len()];
    for (i, a) in p.iter().enumerate() {
        for (j, b) in v.iter().enumerate() {
            polynomial::charge_product(a, b)?;
            product[i + j] -= a.derivative() * b;
        }
    }
    let (degree, mut remainder) = (p.len() - 1, product.clone());
    while remainder.len() > degree {
        let Some(quotient) = remainder.pop().and_then(|top| divide(&top, &p[degree])) else {
            return Ok((product, None));
        };
        let lowest = remainder.len() - degree;
        remainder[lowest..]
            .iter_mut()
            .zip(p)
            .for_each(|(part, c)| *part -= &quotient * c);
    }
    Ok((product, Some(remainder)))
}

/// The parts of a witness, without the factor that all their coefficients share.
fn in_lowest_terms(parts: [Vec<IntegerPolynomial>; 4]) -> [Vec<IntegerPolynomial>; 4] {
    let mut quotients = without_common_factor(&parts.concat()).into_iter();
    parts.map(|part| quotients.by_ref().take(part.len()).collect())
}

impl Prover {
    /// The derivative of a root as a polynomial in the root. Without it the checker divides by P_y,
    /// which costs more.
    pub fn resultant_witness(&mut self, citation: &str) -> Result<Option<String>> {
        self.attempt(|prover| {
            let root = prover.context.cite(citation)?;
            let (p, name) = (polynomial_of(&root)?, root.subject);
            let (p, scale) = cleared(&p)?;
            require!(p.len() > 2, "a rational series needs no witness");
            let (degree, height) = (
                p.iter().map(Polynomial::len).max().unwrap_or(0),
                p.iter().map(polynomial::height).max().unwrap_or(0),
            );
            limits::charge(
                (p.len() as u64)
                    .saturating_pow(4)
                    .saturating_mul(degree * (8 + height)),
            )?;
            let p_y: Vec<_> = p
                .iter()
                .zip(0u32..)
                .skip(1)
                .map(|(c, j)| c * IntegerPolynomial::from(j))
                .collect();
            let Ok(Bezout { u, v, resultant }) = with_cofactors(&p, &p_y, prover.deadline) else {
                fail!(Timeout, "the time limit was reached")
            };
            require!(resultant.len() > 0, "the polynomial is not squarefree");
            let (product, remainder) = derivative_numerator(&p, &v)?;
            let parts = [u, v, remainder.unwrap_or(product), vec![resultant]];
            let [u, v, numerator, resultant] = in_lowest_terms(parts);
            let (y, series) = (Expr::name("y"), Expr::series_of(&name));
            let cofactor = |c: &[IntegerPolynomial]| {
                in_powers(
                    &c.iter()
                        .map(|c| c * IntegerPolynomial::from(scale.clone()))
                        .collect::<Vec<_>>(),
                    &y,
                )
                .to_string()
            };
            let resultant = expanded(&resultant[0], "x");
            let left = resultant.clone().times(series.clone().derivative(1));
            let shown = stated(&left, &in_powers(&numerator, &series), None)?;
            let step = Step::Resultant {
                shows: shown.to_string(),
                of: citation.to_string(),
                u: cofactor(&u),
                v: cofactor(&v),
                resultant: resultant.to_string(),
            };
            Ok(prover.record(step, shown))
        })
    }

    /// Guesses a polynomial equation for a series, names its root, and shows that the series is
    /// that root. The citations start with that equality and the root's definition.
    pub fn guessed_root(&mut self, name: &str) -> Result<Option<Citations>> {
        self.first_guess(name, Kind::Algebraic, None, |prover, guess| {
            prover.root_of(name, &guess.coefficients)
        })
    }

    pub fn root_of(&mut self, name: &str, p: &[IntegerPolynomial]) -> Result<Citations> {
        let root = self.fresh_name();
        let mut clauses = vec![vanishing(&in_powers(p, &Expr::series_of(&root)), None)?];
        let start = self.context.sequences.start(name)?;
        for index in 0..LONGEST_HEAD {
            let value = if index < start {
                Scalar::zero()
            } else {
                self.context.sequences.term(name, index)?
            };
            clauses.push(initial_value(&root, index, &value)?);
            let mut trial = self.clone();
            match trial.define(&clauses) {
                Ok(()) => {
                    *self = trial;
                    let terms =
                        self.show_terms(&stated(&term(name, 0), &term(&root, 0), Some(start))?)?;
                    let shows = format!("{} = {}", Expr::series_of(name), Expr::series_of(&root));
                    let mut citations = vec![self.add(Step::Series {
                        shows,
                        using: vec![terms],
                    })?];
                    merge(&mut citations, self.series_facts(&root, Use::Algebraic)?);
                    return Ok(citations);
                }
                Err(fault) if fault.is_refusal() || fault.cause == Cause::Contradictory => {
                    return Err(fault);
                }
                Err(_) => {}
            }
        }
        fail!("no first terms single out a root")
    }

    /// An equation that is a polynomial in x and one algebraic series is settled by its first
    /// terms.
    pub fn by_order_bound(&mut self, equation: &Equation) -> Result<Agreement> {
        let (difference, all) = (equation.difference(), equation.difference().sequences());
        let (1, Some(name)) = (all.len(), all.first()) else {
            fail!("expected one series")
        };
        let q = collect::bivariate(&difference, &Expr::series_of(name))?;
        let definition = self.context.sequences.definition(name)?.clone();
        require!(definition.start >= 0, "the order bound is for power series");
        let using = match definition.shape {
            Shape::Root(_) => vec![name.clone()],
            Shape::Explicit(_) => fail!("a formula is simpler to substitute"),
            _ if q.len() <= 2 => fail!("a linear equation is simpler to translate"),
            _ => {
                let known = self.recall(name, Use::Algebraic).cloned();

                let found =
                    match known.map_or_else(|| self.guessed_root(name), |known| Ok(Some(known)))? {
                        Some(citations) => citations,
                        None => self.root_of(name, &without_common_factor(&cleared(&q)?.0))?,
                    };
                let [same, root, ..] = &found[..] else {
                    fail!("the series is not known to be algebraic")
                };
                vec![root.clone(), same.clone()]
            }
        };
        let p = polynomial_of(&self.context.cite(&using[0])?)?;
        let bound = Degrees::of(&p).order_bound(Degrees::of(&q));
        let Ok(terms) = u32::try_from(bound) else {
            fail!(Limit, "the order bound is too large")
        };
        Ok(Agreement {
            step: Step::OrderBound {
                shows: equation.to_string(),
                using,
                terms,
            },
            end: terms.into(),
        })
    }

    /// A polynomial equation that closure gives for an algebraic expression, by the step that shows
    /// it.
    fn polynomial_equation(&mut self, expr: &Expr) -> Result<String> {
        let using = self.cite_series(expr, Use::Algebraic, None)?;
        require!(
            self.class(expr) == Class::Algebraic,
            "{} is not known to be algebraic",
            brief(expr)
        );
        let p = self.relation(expr, &using, Family::Powers)?;
        // The brackets keep the expression whole in the equation, where the rule for reversion
        // looks for it.
        let shows = replace(
            &in_powers(&p, &Expr::name("y")),
            &Expr::name("y"),
            &expr.clone().power(Expr::constant(1)),
        );
        let shows = if expr.sequence().is_some() {
            in_powers(&p, expr)
        } else {
            shows
        };
        self.add(Step::Closure {
            shows: Equation::new(shows, Expr::constant(0)).to_string(),
            using,
            period: 1,
        })
    }

    pub fn reversion_facts(&mut self, name: &str, inverted: &Expr) -> Result<Citations> {
        let of = self.polynomial_equation(inverted)?;
        let equation = self.add(Step::Reversion {
            of,
            series: name.to_string(),
        })?;
        let witness = self.resultant_witness(&equation)?;
        Ok([equation].into_iter().chain(witness).collect())
    }
}
