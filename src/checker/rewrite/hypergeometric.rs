//! Powers, factorials, binomials and floors of linear forms, as fractions on a region.
//!
//! The fraction's variable is the region's n. `None` means that no rule applies throughout.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::polynomial::Polynomial;

use crate::checker::arithmetic::constants;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number::{self, is_integer};
use crate::checker::arithmetic::relations::Relations;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::rewrite::atoms::Atoms;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// The region's bound variable.
    Index(String),
    /// base^variable, for a base that is rational, or one polynomial in parameters and constants.
    Power(Scalar, String),
    /// The first rung that was met, among those of a ladder that differ from this by an integer.
    Rung(Ladder, Linear),
    Term(String, Linear),
    /// An operation that no rule takes apart, and the values of its operands.
    Opaque(Expr, Vec<Fraction>),
    /// A sum, a product or an entry of a table that stays whole, in its normal form.
    Whole(Expr),
}

/// A function T with T(z) = T(z - 1)*factor(z).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ladder {
    /// Gamma(z + 1), whose factor is z.
    Factorial,
    /// This product up to z, whose factor is its body.
    Product(Range),
}

/// The way from an atom to another rung: the atom times each factor to the exponent.
pub struct Climb {
    pub atom: Fraction,
    base: Linear,
    height: i64,
}

impl Climb {
    /// The arguments of the factors.
    pub fn steps(&self) -> impl Iterator<Item = Linear> {
        (self.height.min(0) + 1..=self.height.max(0)).map(|step| self.base.plus(step))
    }

    pub fn exponent(&self) -> i64 {
        self.height.signum()
    }
}

pub struct Hypergeometric {
    pub region: Region,
    /// Every fraction so far is right at the points of the region whose n is at least this.
    pub valid_from: i64,
    pub atoms: Atoms<Atom>,
    /// The argument that each `Rung` stands for.
    rungs: BTreeMap<u32, Linear>,
}

/// Linear forms and signs.
impl Hypergeometric {
    pub fn new(region: Region) -> Hypergeometric {
        Hypergeometric {
            region,
            valid_from: 0,
            atoms: Atoms::default(),
            rungs: BTreeMap::new(),
        }
    }

    /// Whether a condition was shown. If so, the fractions are from now on valid only where it was.
    pub fn rely_on(&mut self, condition: Shown) -> bool {
        match condition {
            Shown::From(from) => self.valid_from = self.valid_from.max(from),
            Shown::No => return false,
        }
        true
    }

    pub fn fraction(&mut self, form: &Linear) -> Result<Fraction> {
        let mut symbols = vec![];
        for (name, slope) in form.slopes.iter().filter(|(name, _)| *name != "n") {
            let symbol = if self.region.outer_variables().contains(&name.as_str()) {
                Symbol::Integer(Letter::new(name)?)
            } else {
                Symbol::Atom(self.atoms.number(Atom::Index(name.clone())))
            };
            symbols.push((symbol, slope));
        }
        for (name, slope) in &form.parameters {
            symbols.push((Symbol::Parameter(Letter::new(name)?), slope));
        }
        Fraction::linear(&form.constant, &form.slope("n"), &symbols)
    }

    /// The atoms that are powers of -1, each with the relation that its square is 1.
    pub fn signs(&self) -> Result<Relations> {
        let mut signs = Relations::default();
        for (number, atom) in (0..).zip(self.atoms.all()) {
            if matches!(atom, Atom::Power(base, _) if *base == Scalar::constant(-1)) {
                signs.add_radical(number, Fraction::constant(1), 2)?;
            }
        }
        Ok(signs)
    }

    /// Whether a fraction is zero, once the squares of signs are taken out.
    pub fn vanishes(&self, fraction: &Fraction) -> Result<bool> {
        self.signs()?.is_zero(fraction)
    }

    /// The fraction as a linear form, if it is written as a short one.
    pub fn linear(&self, fraction: &Fraction) -> Option<Linear> {
        let scale = Some(Linear::number(fraction.scale.clone())).filter(Linear::is_short)?;
        let factor = match Vec::from_iter(&fraction.factors)[..] {
            [] => return Some(scale),
            [(factor, 1)] => factor,
            _ => return None,
        };
        let mut form = Linear::number(0);
        for (monomial, p) in factor.iter() {
            let coefficient = |degree| Rational::from(p.coefficient(degree));
            form = match (monomial.powers(), p.degree()?) {
                ([], 0 | 1) => form
                    .plus(coefficient(0))
                    .add(coefficient(1), &Linear::variable("n")),
                (&[(symbol, 1)], 0) => form.add(coefficient(0), &self.letter(symbol)?),
                _ => return None,
            };
        }
        Some(form.times(scale.constant)).filter(Linear::is_short)
    }

    pub(super) fn letter(&self, symbol: Symbol) -> Option<Linear> {
        match symbol {
            Symbol::Integer(letter) => Some(Linear::variable(&letter.to_string())),
            Symbol::Parameter(letter) => Some(Linear::parameter(&letter.to_string())),
            Symbol::Atom(atom) if let Atom::Index(name) = &self.atoms[atom] => {
                Some(Linear::variable(name))
            }
            Symbol::Atom(_) | Symbol::Root(_) | Symbol::Unity(_) => None,
        }
    }

    pub fn climb(&mut self, ladder: Ladder, z: &Linear) -> Result<Climb> {
        let class = z.plus(-number::floor(&z.constant)?);
        let atom = self.atoms.number(Atom::Rung(ladder, class));
        let base = self.rungs.entry(atom).or_insert_with(|| z.clone()).clone();
        let height = number::index(&(&z.constant - &base.constant))?;
        Ok(Climb {
            atom: Fraction::atom(atom),
            base,
            height,
        })
    }
}

/// The functions.
impl Hypergeometric {
    pub fn function(&mut self, name: &str, operands: &[Fraction]) -> Result<Option<Fraction>> {
        let form = |operand| self.linear(operand).filter(Linear::has_integer_slopes);
        let forms: Vec<_> = operands.iter().map(form).collect();
        match (name, operands, forms.as_slice()) {
            ("sqrt", [value], _) => {
                self.power(value, &Fraction::constant(Rational::from_signeds(1, 2)))
            }
            ("floor", [value], _) => self.floor(value),
            ("factorial", _, [Some(z)]) => self.factorials(&[(z.clone(), 1)]),
            ("double_factorial", _, [Some(z)]) => self.double_factorial(z),
            ("binomial", [top, _], [_, Some(bottom)]) if bottom.is_constant() => {
                scalar::binomial(top, &bottom.constant).map(Some)
            }
            ("binomial", _, [Some(top), Some(bottom)]) => self.binomial(top, bottom),
            (_, [v], _) if let Some(phase) = constants::phase(name) => match self.linear(v) {
                Some(v) if v.parameters.is_empty() => self.cospi(&v.plus(phase)).map(Some),
                _ => Ok(None),
            },
            _ => Ok(None),
        }
    }

    pub fn power(&mut self, base: &Fraction, exponent: &Fraction) -> Result<Option<Fraction>> {
        match (base.as_constant(), exponent.as_constant()) {
            (Some(_), Some(exponent)) => scalar::pow(base.clone(), exponent).map(Some),
            (None, Some(exponent)) if is_integer(exponent) => {
                base.pow(number::exponent(exponent)?.power).map(Some)
            }
            (_, None) if scalar::is_scalar(base) => {
                let is_sign = *base == Scalar::constant(-1);
                let parity = if is_sign {
                    self.parity(exponent)?
                } else {
                    None
                };
                match parity.or_else(|| self.linear(exponent)) {
                    Some(form) if form.is_integer() => self.geometric(base, &form),
                    Some(form)
                        if form.times(2).is_integer()
                            && let Some(base) = base.as_constant() =>
                    {
                        self.geometric(&constants::square_root(base)?, &form.times(2))
                    }
                    _ => Ok(None),
                }
            }
            _ => Ok(None),
        }
    }

    /// A scalar to the power of an integer form.
    fn geometric(&mut self, base: &Scalar, exponent: &Linear) -> Result<Option<Fraction>> {
        if base.is_zero() {
            let is_positive = self.region.positive(exponent)?;
            return Ok(self.rely_on(is_positive).then(Fraction::zero));
        }
        self.power_of_nonzero(base, exponent).map(Some)
    }

    fn power_of_nonzero(&mut self, base: &Scalar, exponent: &Linear) -> Result<Fraction> {
        let mut total = scalar::pow(base.clone(), &exponent.constant)?;
        for (variable, slope) in &exponent.slopes {
            let slope = number::exponent(slope)?.power;
            let count = match i8::try_from(&base.scale) {
                Ok(1) => 0,
                Ok(-1) => slope.rem_euclid(2),
                _ => slope,
            };
            let mut power_of =
                |base: Scalar| self.atoms.fraction(Atom::Power(base, variable.clone()));
            total = total.mul(&power_of(base.scale.clone().into()).pow(count)?)?;
            for (factor, &multiplicity) in &base.factors {
                let atom = power_of(Fraction::power_of(factor.clone(), 1));
                total = total.mul(&atom.pow(multiplicity)?.pow(slope)?)?;
            }
        }
        Ok(total)
    }

    /// exp(pi*i*v). A term p*k/q of v gives the power p*k of exp(pi*i/q).
    fn exp_pi_i(&mut self, v: &Linear) -> Result<Fraction> {
        let mut total = constants::exp_pi_i(&v.constant)?;
        for (variable, slope) in &v.slopes {
            let q = Rational::from(slope.denominator_ref());
            let base = constants::exp_pi_i(&number::inverse(&q)?)?;
            let exponent = Linear::variable(variable).times(slope * q);
            total = total.mul(&self.power_of_nonzero(&base, &exponent)?)?;
        }
        Ok(total)
    }

    fn cospi(&mut self, v: &Linear) -> Result<Fraction> {
        let sum = self.exp_pi_i(v)?.add(&self.exp_pi_i(&v.times(-1))?)?;
        sum.div(&Fraction::constant(2))
    }

    /// The product of `base^exponent` and of powers of factorials.
    fn geometric_times(
        &mut self,
        (base, exponent): (i32, &Linear),
        factorials: &[(Linear, i64)],
    ) -> Result<Option<Fraction>> {
        let Some(factorials) = self.factorials(factorials)? else {
            return Ok(None);
        };
        let power = self.geometric(&Scalar::constant(base), exponent)?;
        power.map(|power| factorials.mul(&power)).transpose()
    }

    /// (2h)!! is 2^h h!, and (2h - 1)!! is (2h)! over that.
    fn double_factorial(&mut self, z: &Linear) -> Result<Option<Fraction>> {
        if z.is_constant() {
            return Ok(Some(Fraction::constant(number::double_factorial(
                &z.constant,
            )?)));
        }
        let half =
            |z: &Linear| Some(z.times(Rational::from_signeds(1, 2))).filter(Linear::is_integer);
        if let Some(h) = half(z) {
            return self.geometric_times((2, &h), &[(h.clone(), 1)]);
        }
        match half(&z.plus(1)) {
            Some(h) => self.geometric_times((2, &h.times(-1)), &[(h.times(2), 1), (h, -1)]),
            None => Ok(None),
        }
    }

    fn binomial(&mut self, top: &Linear, bottom: &Linear) -> Result<Option<Fraction>> {
        let region = &self.region;
        let rest = top.minus(bottom);
        let integer_top = Shown::when(top.is_integer());
        let runs_out = integer_top
            .and(|| region.at_least(top, 0))?
            .and(|| region.negative(&rest))?;
        let is_zero = runs_out.or(|| region.negative(bottom))?;
        let has_negative_top = integer_top.and(|| region.negative(top))?;

        if self.rely_on(is_zero) {
            return Ok(Some(Fraction::zero()));
        }
        if self.rely_on(has_negative_top) {
            let reflected = |z: &Linear| z.times(-1).plus(-1);
            let factorials = [
                (reflected(&rest), 1),
                (bottom.clone(), -1),
                (reflected(top), -1),
            ];
            return self.geometric_times((-1, bottom), &factorials);
        }
        self.factorials(&[(top.clone(), 1), (bottom.clone(), -1), (rest, -1)])
    }

    /// The product of powers of Gamma(z + 1), if no z above the line is ever a negative integer.
    /// Below the line one may be: 1/Gamma is then 0.
    fn factorials(&mut self, powers: &[(Linear, i64)]) -> Result<Option<Fraction>> {
        let above = powers
            .iter()
            .filter(|(z, exponent)| *exponent > 0 || z.is_constant());
        let misses_poles = Shown::for_all(above, |(z, _)| {
            Shown::when(z.is_never_integer()).or(|| self.region.at_least(z, 0))
        })?;
        if !self.rely_on(misses_poles) {
            return Ok(None);
        }
        let mut total = Fraction::constant(1);
        for (z, exponent) in powers {
            total = total.mul(&self.gamma(z)?.pow(*exponent)?)?;
        }
        Ok(Some(total))
    }

    /// Gamma(z + 1), from the first of its class that was met.
    fn gamma(&mut self, z: &Linear) -> Result<Fraction> {
        if z.is_constant() && z.is_integer() {
            return Ok(Fraction::constant(number::factorial(&z.constant)?));
        }
        let climb = self.climb(Ladder::Factorial, z)?;
        let mut total = climb.atom.clone();
        for step in climb.steps() {
            total = total.mul(&self.fraction(&step)?.pow(climb.exponent())?)?;
        }
        Ok(total)
    }
}
