//! Zeilberger's algorithm: Gosper's, on a combination of shifts in n with unknown coefficients.

use std::time::Instant;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::rational::rational_polynomial::RationalPolynomial;

use super::summand::product;
use super::term::{Bivariate, Quotient, Term, multiply};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::prove::algebraic::cleared;
use crate::prove::dependency::{Operator, kernel};
use crate::write::polynomial::combination;

const LARGEST_ORDER: i64 = 16;

/// The sum of `operator[i]*F(n + i, k)` is G(n, k + 1) - G(n, k), wherever no critical form is near
/// zero.
pub struct Telescoper {
    pub operator: Operator,
    pub antidifference: String,
    pub critical: Vec<Linear>,
}

pub fn telescoper(term: &Term, deadline: Option<Instant>) -> Result<Telescoper> {
    for order in 0..=LARGEST_ORDER {
        if let Some(found) = of_order(term, order, deadline)? {
            return Ok(found);
        }
    }
    fail!("the sum has no telescoper of order at most {LARGEST_ORDER}")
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
            .filter(|(f, g)| f.slopes == g.slopes)
            .filter_map(|(f, g)| Some((distance(f, g)?, f, g)));
        let Some((distance, f, g)) = matches.filter(|found| found.0 > 0).min() else {
            return Ok([
                Quotient {
                    scale: quotient.scale,
                    ..above
                },
                below,
                c,
            ]);
        };
        (0..distance).try_for_each(|j| c.include(&g.plus(g.slope(k) * Rational::from(j)), 1))?;
        quotient.include(f, -1)?;
        quotient.include(g, 1)?;
    }
}

/// The largest degree of a polynomial X for which a(k) X(k + 1) - b(k) X(k) can have the given
/// degree.
fn degree_bound(a: &Bivariate, b: &Bivariate, right: i64) -> i64 {
    let top = a.len().max(b.len()) as i64 - 1;
    if a.len() != b.len() || a.last() != b.last() {
        return right - top;
    }
    let below = |p: &Bivariate| {
        p.len()
            .checked_sub(2)
            .map(|i| p[i].clone())
            .unwrap_or_default()
    };
    let (gap, leading) = (below(b) - below(a), &a[a.len() - 1]);
    let ratio = gap.leading_coefficient() / leading.leading_coefficient();
    let cancelling = number::index(&ratio)
        .ok()
        .filter(|_| gap == leading * RationalPolynomial::from(ratio.clone()));
    (right - top + 1).max(cancelling.unwrap_or(-1))
}

/// The parts of a term's shifts in n, up to some order, that Gosper's algorithm works with.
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
        let k = term.variable.as_str();
        let shifts = (0..=order)
            .map(|i| term.quotient("n", i))
            .collect::<Result<Vec<_>>>()?;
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

/// The polynomial in k with these coefficients, which are polynomials in n.
pub fn in_powers_of(k: &str, coefficients: &[IntegerPolynomial]) -> Expr {
    let power = |j: i64| {
        if j == 0 {
            Expr::constant(1)
        } else {
            product(&[(Expr::name(k), j)])
        }
    };
    combination(
        coefficients.iter().zip(0..).map(|(c, j)| (c, power(j))),
        "n",
    )
}

fn of_order(term: &Term, order: i64, deadline: Option<Instant>) -> Result<Option<Telescoper>> {
    let (
        k,
        Gosper {
            shifts,
            denominator,
            form: [a, b, c],
        },
    ) = (term.variable.as_str(), Gosper::new(term, order)?);
    let right = |(shift, i): (&Quotient, i64)| {
        multiply(
            &shift
                .clone()
                .times(&denominator, 1)?
                .times(&c, 1)?
                .expanded(k)?,
            &term.polynomial_at(i)?,
        )
    };
    let rights = shifts
        .iter()
        .zip(0..)
        .map(right)
        .collect::<Result<Vec<_>>>()?;
    let (mut rising, mut falling) = (a.expanded(k)?, b.expanded(k)?);
    let degree = degree_bound(
        &rising,
        &falling,
        rights.iter().map(Vec::len).max().unwrap_or(0) as i64 - 1,
    );
    let mut columns: Vec<Bivariate> = vec![];
    for _ in 0..=degree {
        let entry = |p: &Bivariate, i: usize| p.get(i).cloned().unwrap_or_default();
        columns.push(
            (0..rising.len().max(falling.len()))
                .map(|i| entry(&falling, i) - entry(&rising, i))
                .collect(),
        );
        rising = multiply(&rising, &vec![RationalPolynomial::one(); 2])?;
        falling.insert(0, RationalPolynomial::default());
    }
    let unknowns = columns.len();
    columns.extend(rights);
    limits::charge((columns.len() as u64).saturating_pow(4).saturating_mul(10))?;
    let mut entries = cleared(&columns.concat()).0.into_iter();
    let columns: Vec<Vec<_>> = columns
        .iter()
        .map(|column| entries.by_ref().take(column.len()).collect())
        .collect();
    let Some(solution) = kernel(&columns, unknowns, deadline)? else {
        return Ok(None);
    };

    let ratio = b.times(&c, -1)?.times(&denominator, -1)?;
    let factors = [
        vec![(in_powers_of(k, &solution[..unknowns]), 1)],
        ratio.written(),
        term.rest.clone(),
    ]
    .concat();
    let critical = term
        .critical_up_to(order)
        .chain(ratio.part(-1).factors.into_keys())
        .collect();
    Ok(Some(Telescoper {
        operator: solution[unknowns..].to_vec(),
        antidifference: product(&factors).to_string(),
        critical,
    }))
}
