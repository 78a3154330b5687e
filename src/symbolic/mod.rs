//! What the prover needs of the checker's polynomials in several letters, and the checker does
//! not: dependencies, common factors and linear factors.

#[cfg(test)]
mod arithmetic_tests;
mod constants;
#[cfg(test)]
mod constants_tests;
mod euclid;
mod numbering;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use malachite::base::num::arithmetic::traits::{Gcd, Lcm};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use crate::algebra::lifting::integer_poly;
use crate::algebra::linear::kernel;
use crate::algebra::multivariate as several;
use crate::checker::arithmetic::fraction::{Fraction, common};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::relations::Relations;
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::arithmetic::{polynomial, roots};
use crate::checker::fault::{Result, fail};
use crate::checker::limits::{self, Held};
use constants::NumberField;
use numbering::{Numbering, metered};

/// The work of placing one entry in a matrix.
const ENTRY_COST: u64 = 60;
/// How many times its own size a matrix in several letters takes while it is solved.
const COPIES: u64 = 4;
/// The work allowed for taking a common factor with constants out of a dependency.
const DIVISOR_WORK: u64 = 200_000_000;

pub fn is_atom(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Atom(_))
}

/// Whether each power of the symbol has an equation of its own, in a system over the rationals.
fn is_row(symbol: Symbol) -> bool {
    is_atom(symbol) || symbol.is_constant()
}

/// Whether it has a parameter, or an integer variable other than the main one.
pub fn has_letters(poly: &Poly) -> bool {
    !multivariate::symbols(poly).all(is_row)
}

fn bytes(poly: &Poly) -> u64 {
    8 * multivariate::words(poly)
}

pub fn from_plain(p: &IntegerPolynomial) -> Poly {
    let mut poly = Poly::new();
    multivariate::add_term(&mut poly, Monomial::default(), p.clone());
    poly
}

/// The polynomials in the variable alone, if none has a symbol.
pub fn all_plain(polys: &[Poly]) -> Option<Vec<IntegerPolynomial>> {
    let plain = |poly: &Poly| poly.values().next().cloned().unwrap_or_default();
    let are_plain = polys.iter().all(multivariate::is_plain);
    are_plain.then(|| polys.iter().map(plain).collect())
}

pub fn negated(poly: &Poly) -> Poly {
    let term = |(monomial, p): (&Monomial, &IntegerPolynomial)| (monomial.clone(), -p);
    poly.iter().map(term).collect()
}

pub fn add(total: &mut Poly, more: Poly) {
    for (monomial, p) in more {
        multivariate::add_term(total, monomial, p);
    }
}

/// One more than the degree in the variable.
pub fn length(poly: &Poly) -> u64 {
    poly.values().map(Polynomial::len).max().unwrap_or(0)
}

/// The coefficient of a power of the variable.
pub fn coefficient(poly: &Poly, degree: u64) -> Result<Fraction> {
    let mut part = Poly::new();
    for (monomial, p) in poly {
        let own = p.coefficient(degree).clone();
        multivariate::add_term(&mut part, monomial.clone(), own.into());
    }
    Fraction::from_poly(part)
}

/// The same polynomial, with coefficients in the parameters.
pub fn univariate(poly: &Poly) -> Result<Univariate> {
    let coefficients = (0..length(poly)).map(|degree| coefficient(poly, degree));
    Univariate::from_coefficients(coefficients.collect::<Result<_>>()?)
}

/// An index, at least 0, from which the value is never zero as a function of the parameters.
pub fn past_roots(poly: &Poly) -> Result<i64> {
    let mut first = None;
    for p in poly.values() {
        let own = roots::past_roots(&p.clone().into())?;
        first = Some(first.map_or(own, |first: i64| first.min(own)));
        if own == 0 {
            break;
        }
    }
    Ok(first.unwrap_or(0))
}

/// The fractions, all times one nonzero factor, as polynomials.
pub fn numerators(fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let nonzero = || fractions.iter().filter(|fraction| !fraction.is_zero());
    let shared = nonzero()
        .map(|f| f.factors.clone())
        .reduce(|left, right| common(&left, &right))
        .unwrap_or_default();
    let denominator = nonzero().fold(Natural::from(1u32), |lcm, f| {
        lcm.lcm(f.scale.denominator_ref())
    });
    let content = nonzero().fold(Natural::from(0u32), |gcd, f| {
        gcd.gcd(f.scale.numerator_ref())
    });
    let numerator = |fraction: &Fraction| {
        if fraction.is_zero() {
            return Ok(Poly::new());
        }
        let multiplier = &fraction.scale * Rational::from_naturals_ref(&denominator, &content);
        fraction.multiply_out(
            &shared,
            Integer::from_sign_and_abs(multiplier > 0u32, multiplier.to_numerator()),
        )
    };
    let (mut polys, mut held) = (vec![], Held::default());
    for fraction in fractions {
        let poly = numerator(fraction)?;
        held.grow(bytes(&poly));
        polys.push(poly);
    }
    Ok(polys)
}

/// The same as `numerators`, reduced by the algebraic relations until nothing changes.
pub fn reduced_numerators(relations: &Relations, fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let mut polys = numerators(fractions)?;
    loop {
        let remainders = polys
            .iter()
            .map(|poly| relations.remainder(poly))
            .collect::<Result<Vec<_>>>()?;
        if remainders.iter().all(Option::is_none) {
            return Ok(polys);
        }
        let lower = polys
            .into_iter()
            .zip(remainders)
            .map(|(poly, remainder)| remainder.map_or_else(|| Fraction::from_poly(poly), Ok));
        // Only denominators are cleared here: taking out a common atom and putting it back would go
        // round for ever.
        let mut lower = lower.collect::<Result<Vec<_>>>()?;
        lower.push(Fraction::constant(1));
        polys = numerators(&lower)?;
        polys.pop();
    }
}

/// The numerator and the denominator of a fraction.
pub fn quotient(fraction: Fraction) -> Result<(Poly, Poly)> {
    let mut parts = numerators(&[fraction, Fraction::constant(1)])?;
    let denominator = parts.remove(1);
    Ok((parts.remove(0), denominator))
}

/// The same value in lowest terms, with its linear factors taken out.
pub fn simplified(value: Fraction) -> Result<Fraction> {
    if value.factors.is_empty() {
        return Ok(value);
    }
    let (above, below) = quotient(value)?;
    let (_, parts) = without_common_factor(&[above, below])?;
    let factored = |poly: &Poly| {
        let Factored { content, factors } = factored(poly)?;
        let mut product = Fraction::constant(content);
        for (factor, exponent) in factors {
            product = product.mul(&Fraction::from_poly(factor)?.pow(exponent.into())?)?;
        }
        Result::Ok(product)
    };
    factored(&parts[0])?.div(&factored(&parts[1])?)
}

/// The same, also where a common factor shows only once the square roots in it are squared.
pub fn lowest_terms(value: Fraction) -> Result<Fraction> {
    let symbols = || {
        value
            .factors
            .keys()
            .flat_map(|factor| multivariate::symbols(factor))
    };
    let divides = value.factors.values().any(|exponent| *exponent < 0);
    if !divides || !symbols().any(Symbol::is_constant) || !symbols().all(Symbol::is_constant) {
        return simplified(value);
    }
    let (above, below) = quotient(value)?;
    let mut parts = euclid::coprime(&[above, below])?;
    let below = Fraction::from_poly(parts.remove(1))?;
    simplified(Fraction::from_poly(parts.remove(0))?.div(&below)?)
}

/// `content` times each factor to its power. Only the last factor may be other than linear.
pub struct Factored {
    pub content: Integer,
    pub factors: Vec<(Poly, u32)>,
}

pub fn factored(poly: &Poly) -> Result<Factored> {
    let numbering = Numbering::of([poly]);
    let found = metered(|meter| several::linear_factors(&numbering.multi(poly)?, meter))?;
    let factors = found.linear.iter().map(|(factor, power)| (factor, *power));
    let factors = factors
        .chain([(&found.rest, 1)])
        .map(|(factor, power)| (numbering.poly(factor), power))
        .filter(|(factor, _)| !multivariate::is_one(factor));
    Ok(Factored {
        factors: factors.collect(),
        content: found.content,
    })
}

/// The factors with their multiplicities. In the variable alone, those of degree 2 are split off
/// too.
pub fn factored_to_quadratics(poly: &Poly) -> Result<Vec<(Poly, u32)>> {
    let mut factors = factored(poly)?.factors;
    let is_long = |(rest, _): &mut (Poly, u32)| multivariate::is_plain(rest) && length(rest) > 3;
    let Some((rest, _)) = factors.pop_if(is_long) else {
        return Ok(factors);
    };
    let mut rest = rest.into_values().next().unwrap_or_default();
    while rest.len() > 1
        && let Some([factor, quotient]) = metered(|meter| several::small_factor(&rest, meter))?
    {
        let factor = from_plain(&factor);
        match factors.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, multiplicity)) => *multiplicity += 1,
            None => factors.push((factor, 1)),
        }
        rest = quotient;
    }
    factors.extend((rest.len() > 1).then(|| (from_plain(&rest), 1)));
    Ok(factors)
}

/// The greatest common divisor of polynomials that are not all zero, and each divided by it.
pub fn without_common_factor(polys: &[Poly]) -> Result<(Poly, Vec<Poly>)> {
    if let Some(plain) = all_plain(polys) {
        let quotients = integer_poly::without_common_factor(&plain);
        let mut pairs = plain.iter().zip(&quotients).filter(|(p, _)| p.len() > 0);
        let Some(divisor) = pairs.find_map(|(p, quotient)| integer_poly::divide(p, quotient))
        else {
            fail!("a common factor does not divide")
        };
        return Ok((
            from_plain(&divisor),
            quotients.iter().map(from_plain).collect(),
        ));
    }
    let numbering = Numbering::of(polys);
    let (divisor, quotients) = metered(|meter| {
        let multis = polys.iter().map(|poly| numbering.multi(poly));
        several::without_common_factor(&multis.collect::<std::result::Result<Vec<_>, _>>()?, meter)
    })?;
    let quotients = quotients.iter().map(|quotient| numbering.poly(quotient));
    Ok((numbering.poly(&divisor), quotients.collect()))
}

/// Adds equations to a system. An atom for each `block` keeps its rows apart from the others.
pub fn add_rows(columns: &mut [Poly], rows: Vec<Poly>, block: u32) {
    let tag = Monomial::symbol(Symbol::Atom(u32::MAX - block));
    for (column, more) in columns.iter_mut().zip(rows) {
        column.extend(
            more.into_iter()
                .map(|(monomial, p)| (monomial.times(&tag), p)),
        );
    }
}

/// One column for each polynomial, with a row for each monomial in the atoms and constants.
fn matrix(polys: Vec<Poly>) -> Result<Vec<Vec<Poly>>> {
    let split = polys
        .into_iter()
        .map(|poly| multivariate::by_symbols(&poly, is_row));
    rectangle(split.collect::<Result<_>>()?)
}

/// Sparse columns, written out with a zero wherever another has an entry.
pub fn rectangle<T: Default>(columns: Vec<BTreeMap<Monomial, T>>) -> Result<Vec<Vec<T>>> {
    let rows: BTreeSet<Monomial> = columns
        .iter()
        .flat_map(|column| column.keys().cloned())
        .collect();
    let entries = (rows.len() * columns.len()) as u64;
    limits::charge(ENTRY_COST * entries)?;
    limits::room_for(2 * entries * size_of::<T>() as u64)?;
    let written = columns.into_iter().map(|mut column| {
        let entry = |row| column.remove(row).unwrap_or_default();
        rows.iter().map(entry).collect()
    });
    Ok(written.collect())
}

/// The first linear dependency among polynomials in the atoms that involves one past the first
/// `skip`. Its coefficients have no atom.
pub fn first_dependency(
    polys: Vec<Poly>,
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Vec<Poly>>> {
    let field = NumberField::of(&polys)?;
    let degree = field.degree();
    if degree == 1 {
        return rational_dependency(polys, skip, deadline);
    }
    let Some(found) = rational_dependency(field.multiples(&polys)?, skip * degree, deadline)?
    else {
        return Ok(None);
    };
    let found = found.chunks(degree).map(|part| field.element(part));
    let found = found.collect::<Result<Vec<_>>>()?;
    if found.iter().any(has_letters) {
        return Ok(Some(found));
    }
    // The last coefficient is rational, at the price of a common factor. That may stay.
    let lowest = limits::with_allowance(DIVISOR_WORK, || euclid::coprime(&found));
    Ok(Some(lowest.unwrap_or(found)))
}

/// The same, with no constant in its coefficients either.
fn rational_dependency(
    polys: Vec<Poly>,
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Vec<Poly>>> {
    if !polys.iter().any(has_letters) {
        return plain_dependency(&rectangle(polys)?, skip, deadline);
    }
    // Each entry is held again as a polynomial of its own, and then in numbered variables.
    let _copies = Held::bytes(COPIES * polys.iter().map(bytes).sum::<u64>());
    limits::room_for(0)?;
    let matrix = matrix(polys)?;
    let numbering = Numbering::of(matrix.iter().flatten());
    let found = metered(|meter| {
        let column =
            |column: &Vec<Poly>| column.iter().map(|entry| numbering.multi(entry)).collect();
        let columns = matrix.iter().map(column);
        several::first_dependency(
            &columns.collect::<std::result::Result<Vec<_>, _>>()?,
            skip,
            meter,
        )
    })?;
    Ok(found.map(|found| found.iter().map(|c| numbering.poly(c)).collect()))
}

fn plain_dependency(
    columns: &[Vec<IntegerPolynomial>],
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Vec<Poly>>> {
    let cost = |entry: &IntegerPolynomial| {
        100 + columns.len() as u64 + entry.len() * (10 + polynomial::height(entry) / 32)
    };
    limits::charge(columns.iter().flatten().map(cost).sum())?;
    let Ok(found) = kernel::first_dependency(columns, skip, deadline) else {
        fail!(Timeout, "the time limit was reached")
    };
    Ok(found.map(|found| found.iter().map(from_plain).collect()))
}
