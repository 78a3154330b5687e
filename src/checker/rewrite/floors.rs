//! Floors and parities of polynomials in integers, as fractions on a region.

use std::collections::BTreeSet;

use malachite::Rational;

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::number::{self, is_integer};
use crate::checker::arithmetic::polynomial::{self, rational_value};
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::region::Shown;
use crate::checker::rewrite::hypergeometric::{Atom, Hypergeometric};

/// Two polynomials that add up to another. The coefficients of `whole` are integers, and those of
/// `rest` are at least 0 and below 1.
pub struct Parts {
    pub whole: Fraction,
    pub rest: Fraction,
}

/// The symbols of a fraction, if it has no denominator.
pub fn symbols(value: &Fraction) -> Option<BTreeSet<Symbol>> {
    let is_polynomial = value.factors.values().all(|exponent| *exponent > 0);
    let monomials = value.factors.keys().flat_map(|factor| factor.keys());
    let powers = monomials.flat_map(Monomial::powers);
    is_polynomial.then(|| powers.map(|power| power.0).collect())
}

/// The parts of a fraction that has no denominator.
pub fn parts(value: &Fraction) -> Result<Parts> {
    let mut whole = Poly::new();
    for (monomial, p) in value.numerator()? {
        let scaled = polynomial::mul(&p.into(), &value.scale.clone().into())?;
        let coefficients = polynomial::coefficients(&scaled)?;
        let floors = coefficients.iter().map(number::floor);
        let floors = polynomial::from_coefficients(floors.collect::<Result<_>>()?)?;
        multivariate::add_term(&mut whole, monomial, floors.numerator_ref().clone());
    }
    let whole = Fraction::from_poly(whole)?;
    let rest = value.sub(&whole)?;
    // Multiplied out, equal rests are written in one way.
    let rest = Fraction::from_poly(rest.numerator()?)?.mul(&rest.scale.into())?;
    Ok(Parts { whole, rest })
}

fn floor_operation() -> Expr {
    Expr::call("floor", Expr::name("_"))
}

impl Hypergeometric {
    /// floor(w + r) is w + floor(r) for an integer w. So the floors of 2^n/5 and of all its shifts
    /// leave only four atoms.
    pub fn floor(&mut self, value: &Fraction) -> Result<Option<Fraction>> {
        if let Some(exact) = floor_of_integer_steps(value)? {
            return Ok(Some(exact));
        }
        let has_integer_symbols = self.is_in_integers(value)?;
        if !self.rely_on(has_integer_symbols) {
            return Ok(None);
        }
        let Parts { whole, rest } = parts(value)?;
        if rest.as_constant().is_some() {
            return Ok(Some(whole));
        }
        let atom = Atom::Opaque(floor_operation(), vec![rest]);
        whole.add(&self.atoms.fraction(atom)).map(Some)
    }

    /// Where the fraction is a polynomial in symbols whose values are integers.
    pub fn is_in_integers(&self, value: &Fraction) -> Result<Shown> {
        match symbols(value) {
            Some(symbols) => Shown::for_all(symbols, |symbol| self.is_integer(symbol)),
            None => Ok(Shown::No),
        }
    }

    fn is_integer(&self, symbol: Symbol) -> Result<Shown> {
        let Symbol::Atom(atom) = symbol else {
            return Ok(Shown::when(matches!(symbol, Symbol::Integer(_))));
        };
        match &self.atoms[atom] {
            Atom::Index(_) => Ok(Shown::THROUGHOUT),
            Atom::Opaque(operation, _) => Ok(Shown::when(*operation == floor_operation())),
            Atom::Power(base, variable) => Shown::when(base.as_constant().is_some_and(is_integer))
                .and(|| self.region.at_least(&Linear::variable(variable), 0)),
            _ => Ok(Shown::No),
        }
    }

    /// A linear form with the parity of a polynomial in the variables with integer coefficients.
    /// Every power of a variable has the parity of that variable.
    pub fn parity(&self, exponent: &Fraction) -> Result<Option<Linear>> {
        if symbols(exponent).is_none() || !is_integer(&exponent.scale) {
            return Ok(None);
        }
        let mut form = Linear::number(0);
        for (monomial, p) in exponent.numerator()? {
            let variable = |power: &(Symbol, u64)| self.letter(power.0).filter(Linear::is_integer);
            let variables = monomial.powers().iter().map(variable);
            let Some(variables) = variables.collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            let is_odd_at = |n| {
                let value = number::mul(&polynomial::value(&p, n)?.into(), &exponent.scale)?;
                Result::Ok(!is_integer(&(value / Rational::from(2))))
            };
            let (constant, slope) = (is_odd_at(0)?, is_odd_at(0)? != is_odd_at(1)?);
            let beside =
                Linear::number(u8::from(constant)).add(u8::from(slope), &Linear::variable("n"));
            form = match (&variables[..], constant, slope) {
                (_, false, false) => form,
                ([], ..) => form.add(1, &beside),
                ([variable], true, false) => form.add(1, variable),
                _ => return Ok(None),
            };
        }
        Ok(Some(form))
    }
}

/// floor(q + c) is q + floor(c) for a polynomial q in n whose values are integers.
fn floor_of_integer_steps(value: &Fraction) -> Result<Option<Fraction>> {
    let Some(p) = value.as_polynomial()? else {
        return Ok(None);
    };
    let c = rational_value(&p, 0)?;
    if !polynomial::is_integer_valued(&polynomial::add(&p, &(-&c).into())?)? {
        return Ok(None);
    }
    let q = value.sub(&Fraction::constant(c.clone()))?;
    q.add(&Fraction::constant(number::floor(&c)?)).map(Some)
}
