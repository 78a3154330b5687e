//! Zeilberger's algorithm: Gosper's, on a combination of shifts with unknown coefficients.

use std::time::Instant;

use malachite::Rational;

use super::summand::{Factors, K, product};
use super::term::{Quotient, Term};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::{number, scalar};
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::prove::dependency::Operator;
use crate::symbolic::{self, first_dependency, is_atom, numerators};
use crate::write::polynomial::{combination, expanded};

const LARGEST_ORDER: i64 = 16;
/// A polynomial with more coefficients than this is not written for people to read.
const LONG_POLYNOMIAL: u64 = 40;
/// The work of solving, over the fourth power of the number of unknowns.
const SOLVING_COST: u64 = 10;

/// The sum of `operator[i]*F(n + i, k)` is G(n, k + 1) - G(n, k), wherever no critical form is near
/// zero.
pub struct Telescoper {
    pub operator: Operator,
    pub antidifference: String,
    pub critical: Vec<Linear>,
}

/// The same, where G is `polynomial*ratio*rest`.
pub struct Solution {
    pub operator: Operator,
    pub polynomial: Expr,
    pub ratio: Quotient,
    pub rest: Factors,
}

impl Solution {
    pub fn antidifference(&self) -> Result<Expr> {
        let polynomial = vec![(self.polynomial.clone(), 1)];
        Ok(product(
            &[polynomial, self.ratio.written()?, self.rest.clone()].concat(),
        ))
    }
}

pub fn solution(term: &Term, deadline: Option<Instant>) -> Result<Solution> {
    for order in 0..=LARGEST_ORDER {
        if let Some(found) = of_order(term, order, deadline)? {
            return Ok(found);
        }
    }
    fail!("the sum has no telescoper of order at most {LARGEST_ORDER}")
}

pub fn telescoper(term: &Term, deadline: Option<Instant>) -> Result<Telescoper> {
    let solution = solution(term, deadline)?;
    let critical = term.critical_up_to(solution.operator.len() as i64 - 1);
    let divisors = solution.ratio.part(-1).factors.into_keys();
    Ok(Telescoper {
        antidifference: solution.antidifference()?.to_string(),
        critical: critical.chain(divisors).collect(),
        operator: solution.operator,
    })
}

/// Writes a quotient as a(k)/b(k) * c(k + 1)/c(k), where no factor of a is one of b at a later k.
fn gosper_form(mut quotient: Quotient, k: &str) -> Result<[Quotient; 3]> {
    let mut c = Quotient::one();
    loop {
        let (above, below) = (quotient.part(1), quotient.part(-1));
        let pairs = above
            .factors
            .keys()
            .flat_map(|f| below.factors.keys().map(move |g| (f, g)));
        let distance = |f: &Linear, g: &Linear| {
            i64::try_from(&((&f.constant - &g.constant) / f.slopes.get(k)?)).ok()
        };
        let matches = pairs
            .filter(|(f, g)| f.slopes == g.slopes && f.parameters == g.parameters)
            .filter_map(|(f, g)| Some((distance(f, g)?, f, g)));
        let Some((distance, f, g)) = matches.filter(|found| found.0 > 0).min() else {
            let a = Quotient {
                scale: quotient.scale,
                ..above
            };
            return Ok([a, below, c]);
        };
        (0..distance).try_for_each(|j| c.include(&g.shifted(k, j), 1))?;
        quotient.include(f, -1)?;
        quotient.include(g, 1)?;
    }
}

/// The degree in k, which is -1 for zero.
pub fn degree(p: &Poly) -> i64 {
    let exponents = p.keys().map(|monomial| monomial.exponent(K) as i64);
    exponents.max().unwrap_or(-1)
}

fn coefficient(p: &Poly, degree: i64) -> Result<Fraction> {
    let mut parts = multivariate::by_symbols(p, is_atom)?.into_iter();
    let part = parts.find(|(monomial, _)| monomial.exponent(K) as i64 == degree);
    Fraction::from_poly(part.unwrap_or_default().1)
}

/// The largest degree of a polynomial X for which a(k) X(k + 1) - b(k) X(k) can have the given
/// degree.
fn degree_bound(a: &Poly, b: &Poly, right: i64) -> Result<i64> {
    let top = degree(a).max(degree(b));
    let leading = coefficient(a, top)?;
    if !scalar::are_equal(&leading, &coefficient(b, top)?)? {
        return Ok(right - top);
    }
    let gap = coefficient(b, top - 1)?.sub(&coefficient(a, top - 1)?)?;
    let ratio: Option<Rational> = scalar::as_rational(&gap.div(&leading)?)?;
    let cancelling = ratio.and_then(|ratio| number::index(&ratio).ok());
    Ok((right - top + 1).max(cancelling.unwrap_or(-1)))
}

/// The parts of a term's shifts, up to some order, that Gosper's algorithm works with.
///
/// With H = rest/denominator, a combination of the shifts is a polynomial in k times H. If
/// H(k + 1)/H(k) is a(k)/b(k + 1) * c(k + 1)/c(k), an antidifference is b(k) X(k)/c(k) times H for
/// a polynomial X.
pub struct Gosper {
    shifts: Vec<Quotient>,
    pub denominator: Quotient,
    pub form: [Quotient; 3],
}

impl Gosper {
    pub fn new(term: &Term, order: i64) -> Result<Gosper> {
        let shifts = (0..=order).map(|i| term.quotient(&term.outer, i));
        Gosper::of_multiples(term, shifts.collect::<Result<_>>()?)
    }

    /// For any rational multiples of the term, in place of its shifts.
    fn of_multiples(term: &Term, shifts: Vec<Quotient>) -> Result<Gosper> {
        let k = term.variable.as_str();
        let mut denominator = Quotient::one();
        for (form, exponent) in shifts.iter().flat_map(|shift| shift.part(-1).factors) {
            let own = denominator.factors.entry(form).or_default();
            *own = exponent.max(*own);
        }
        let step = term
            .quotient(k, 1)?
            .times(&denominator, 1)?
            .times(&denominator.shifted(k, 1), -1)?;
        let [a, b, c] = gosper_form(step, k)?;
        Ok(Gosper {
            shifts,
            denominator,
            form: [a, b.shifted(k, -1), c],
        })
    }
}

/// The polynomial in k with these coefficients.
pub fn in_powers_of(k: &str, coefficients: &[Poly]) -> Expr {
    let power = |j: i64| {
        if j == 0 {
            Expr::constant(1)
        } else {
            product(&[(Expr::name(k), j)])
        }
    };
    let terms = coefficients.iter().zip(0..).map(|(c, j)| (c, power(j)));
    match coefficients {
        // The checker reads a long polynomial far sooner if it has brackets of its own.
        [first, others @ ..]
            if multivariate::length(first) > LONG_POLYNOMIAL
                && others.iter().any(|c| !c.is_empty()) =>
        {
            expanded(first, "n").plus(combination(terms.skip(1), "n"))
        }
        _ => combination(terms, "n"),
    }
}

fn of_order(term: &Term, order: i64, deadline: Option<Instant>) -> Result<Option<Solution>> {
    let polynomials = (0..=order).map(|i| term.polynomial_at(i));
    let polynomials = polynomials.collect::<Result<_>>()?;
    solve(term, Gosper::new(term, order)?, polynomials, deadline)
}

/// A combination that telescopes, of terms that are rational multiples of the first. The last has
/// its part in it.
pub fn of_similar(terms: &[Term], deadline: Option<Instant>) -> Result<Option<Solution>> {
    let first = &terms[0];
    let mut multiples = vec![Quotient::one()];
    for term in &terms[1..] {
        let Some(multiple) = term.over(first) else {
            return Ok(None);
        };
        multiples.push(multiple);
    }
    let polynomials = terms.iter().map(|term| term.polynomial_at(0));
    let polynomials = polynomials.collect::<Result<_>>()?;
    solve(
        first,
        Gosper::of_multiples(first, multiples)?,
        polynomials,
        deadline,
    )
}

fn solve(
    term: &Term,
    gosper: Gosper,
    polynomials: Vec<Fraction>,
    deadline: Option<Instant>,
) -> Result<Option<Solution>> {
    let k = term.variable.as_str();
    let Gosper {
        shifts,
        denominator,
        form: [a, b, c],
    } = gosper;
    let mut parts = vec![a.fraction(k)?, b.fraction(k)?];
    for (shift, polynomial) in shifts.into_iter().zip(polynomials) {
        let quotient = shift.times(&denominator, 1)?.times(&c, 1)?;
        parts.push(quotient.fraction(k)?.mul(&polynomial)?);
    }
    let mut rights = numerators(&parts)?;
    let (mut rising, mut falling) = (rights.remove(0), rights.remove(0));
    let highest = rights.iter().map(degree).max().unwrap_or(-1);

    // The column of k^j is b*k^j - a*(k + 1)^j.
    let here = Fraction::symbol(K);
    let next = here.add(&Fraction::constant(1))?.numerator()?;
    let here = here.numerator()?;
    let mut columns = vec![];
    for _ in 0..=degree_bound(&rising, &falling, highest)? {
        let mut column = symbolic::negated(&rising);
        symbolic::add(&mut column, falling.clone());
        columns.push(column);
        rising = multivariate::product(&rising, &next)?;
        falling = multivariate::product(&falling, &here)?;
    }
    let unknowns = columns.len();
    columns.extend(rights);
    // Only a system that has a solution costs more than its rank at one point.
    let solving = (columns.len() as u64)
        .saturating_pow(4)
        .saturating_mul(SOLVING_COST);
    limits::afford(solving)?;
    let last = columns.len() - 1;
    let Some(solution) = first_dependency(columns, last, deadline)? else {
        return Ok(None);
    };
    limits::spend(solving);
    Ok(Some(Solution {
        operator: solution[unknowns..].to_vec(),
        polynomial: in_powers_of(k, &solution[..unknowns]),
        ratio: b.times(&c, -1)?.times(&denominator, -1)?,
        rest: term.rest.clone(),
    }))
}
