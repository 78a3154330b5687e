//! Scalars and polynomials as expressions.

use std::collections::BTreeMap;

use malachite::base::polynomial::Polynomial;
use malachite::{Integer, Natural, Rational};

use crate::checker::arithmetic::fraction::{Factors, Fraction};
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::symbol::{Symbol, unity_order};
use crate::checker::arithmetic::{basis, constants, number};
use crate::checker::fault::{self, Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits;

fn square_root(radicand: i32) -> Expr {
    Expr::call("sqrt", Expr::constant(radicand))
}

/// The v for which a power of `Unity(prime)` is exp(pi*i*v).
fn angle(prime: u32, exponent: u64) -> Rational {
    Rational::from_unsigneds(2 * exponent, unity_order(prime))
}

/// A power of any symbol but an atom.
pub fn written_power(symbol: Symbol, exponent: u64) -> Result<Expr> {
    let base = match symbol {
        Symbol::Parameter(letter) => Expr::Parameter(letter.to_string()),
        Symbol::Integer(letter) => Expr::Name(letter.to_string()),
        Symbol::Root(radicand) => square_root(radicand),
        Symbol::Unity(prime) => return Ok(written_exp_pi_i(angle(prime, exponent))),
        Symbol::Atom(_) => fail!("expected a polynomial in named symbols"),
    };
    Ok(base.raised(exponent))
}

/// cos(pi*v) + i*sin(pi*v).
pub fn written_exp_pi_i(v: Rational) -> Expr {
    let part = |name| Expr::call(name, Expr::constant(v.clone()));
    part("cospi").plus(square_root(-1).times(part("sinpi")))
}

fn written_term(coefficient: &Integer, monomial: &Monomial, last: Option<Expr>) -> Result<Expr> {
    let mut factors = vec![];
    for &(symbol, exponent) in monomial.powers() {
        factors.push(written_power(symbol, exponent)?);
    }
    factors.extend(last);
    if *coefficient.unsigned_abs_ref() != 1u32 {
        factors.insert(0, Expr::Number(coefficient.unsigned_abs_ref().clone()));
    }
    let term = Expr::product_of(factors);
    Ok(if *coefficient < 0 {
        term.negated()
    } else {
        term
    })
}

/// A polynomial in parameters, integer variables and constants, as an expression.
pub fn written_poly(poly: &Poly) -> Result<Expr> {
    limits::afford(100 * multivariate::words(poly))?;
    let mut terms = vec![];
    for (monomial, p) in poly.iter().rev() {
        require!(p.len() == 1, "expected a polynomial in named symbols");
        terms.push(written_term(p.coefficient(0), monomial, None)?);
    }
    Ok(Expr::total(terms))
}

/// The coefficient of each cos(pi*v) times a product of real square roots.
type Cosines = BTreeMap<(Rational, Monomial), Integer>;

/// The real part of exp(pi*i*phase) times a number, in cosines of acute angles.
fn real_part(number: &Poly, phase: &Rational) -> Result<Cosines> {
    limits::charge(100 * multivariate::words(number))?;
    let half = Rational::from_signeds(1, 2);
    let mut cosines = Cosines::new();
    for (monomial, p) in number {
        let (turning, real) =
            monomial.split(|symbol| matches!(symbol, Symbol::Unity(_) | Symbol::Root(-1)));
        let mut v = phase.clone();
        for &(symbol, exponent) in turning.powers() {
            v += match symbol {
                Symbol::Unity(prime) => angle(prime, exponent),
                _ => half.clone(),
            };
        }
        // Each half turn changes the sign of a cosine, and the sign of the angle does not.
        let half_turns = number::floor(&(&v + &half))?;
        let is_even = number::is_integer(&(&half_turns * &half));
        let acute = (&v - &half_turns).max(half_turns - v);
        *cosines.entry((acute, real)).or_default() +=
            p.coefficient(0) * Integer::from(if is_even { 1 } else { -1 });
    }
    cosines.retain(|(v, _), coefficient| *v != half && *coefficient != 0);
    // Cosines are not independent, so the imaginary part of a real number can still have terms.
    let mut total = Fraction::zero();
    for ((v, real), coefficient) in &cosines {
        let weight = Poly::from([(real.clone(), coefficient.clone().into())]);
        total = total.add(&Fraction::from_poly(weight)?.mul(&constants::cospi(v)?)?)?;
    }
    cosines.retain(|_, _| !total.is_zero());
    Ok(cosines)
}

fn written_cosines(cosines: Cosines, divisor: &Natural) -> Result<Vec<Expr>> {
    let term = |((v, real), coefficient): ((Rational, Monomial), Integer)| {
        let cosine = (v != 0u32).then(|| Expr::call("cospi", Expr::constant(v)));
        written_term(&(coefficient / Integer::from(divisor)), &real, cosine)
    };
    cosines.into_iter().map(term).collect()
}

/// An irrational number, as its real and imaginary parts over one denominator.
fn written_number(value: &Fraction) -> Result<Expr> {
    let multiplier = Integer::from_sign_and_abs(value.scale > 0u32, value.scale.to_numerator());
    let above = value.multiply_out(&Factors::new(), multiplier)?;
    let real = real_part(&above, &Rational::from(0))?;
    let imaginary = real_part(&above, &Rational::from_signeds(-1, 2))?;
    let mut common = value.scale.to_denominator();
    for coefficient in real.values().chain(imaginary.values()) {
        common = number::gcd(&common, coefficient.unsigned_abs_ref())?;
    }

    let mut terms = written_cosines(real, &common)?;
    if !imaginary.is_empty() {
        let imaginary = Expr::total(written_cosines(imaginary, &common)?);
        terms.push(times(imaginary, square_root(-1)));
    }
    Ok(match value.scale.denominator_ref() / common {
        below if below == 1u32 => Expr::total(terms),
        below => times(Expr::total(terms), Expr::Number(below).inverted()),
    })
}

/// A product with no needless bracket or 1.
fn times(left: Expr, right: Expr) -> Expr {
    match left {
        Expr::Neg(inner) => times(*inner, right).negated(),
        Expr::Mul(factors) => Expr::Mul(factors.into_iter().chain([right]).collect()),
        Expr::Number(one) if one == 1u32 => Expr::product_of(vec![right]),
        _ => left.times(right),
    }
}

pub fn written(value: &Fraction) -> Result<Expr> {
    if let Some(constant) = value.as_constant() {
        return Ok(Expr::constant(constant.clone()));
    }
    let mut polys = value.factors.keys();
    if polys.all(|poly| basis::is_irrational_number(poly)) {
        return written_number(value);
    }
    let mut factors =
        Vec::from_iter((value.scale != 1u32).then(|| Expr::constant(value.scale.clone())));
    for (factor, &exponent) in &value.factors {
        let power = written_poly(factor)?.raised(exponent.unsigned_abs());
        factors.push(if exponent < 0 {
            power.inverted()
        } else {
            power
        });
    }
    Ok(Expr::product_of(factors))
}

/// The whole value as text.
pub fn text(value: &Fraction) -> Result<String> {
    match value.as_constant() {
        Some(constant) => number::decimal(constant),
        None => Ok(written(value)?.to_string()),
    }
}

/// The value, for a message.
pub fn brief(value: &Fraction) -> String {
    match value.as_constant() {
        Some(constant) => number::brief(constant),
        None => written(value).map_or("a long expression".into(), fault::brief),
    }
}
