//! Ways to write a quasi-polynomial: by signs and cosines, as a sum of floors, as a polynomial in
//! one floor, or as the floor of a polynomial.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Lcm;

use super::constant::add_powers;
use super::form::Form;
use super::function::{at, degree, lowest, n_plus, one};
use super::spell::{self, Piece};

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::{constants, number, scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;

/// The prover takes no floor with a longer period.
const LONGEST_PERIOD: usize = 2520;
/// How many constants are tried under a floor, for one that makes its argument short.
const CONSTANTS_TRIED: usize = 40;

/// The longest period for which a polynomial in one floor is tried, and its greatest degree.
const LONGEST_INTERPOLATED: usize = 60;
const LARGEST_DEGREE_IN_FLOOR: usize = 6;
/// The letter that stands for that floor. No parameter can have this name.
const QUOTIENT: &str = "~q";

/// A polynomial in n for each residue class of n.
#[derive(Clone)]
pub struct Periodic(Vec<Fraction>);

fn floor(argument: Expr) -> Expr {
    Expr::call("floor", argument)
}

impl Periodic {
    /// The sum of each polynomial times its coordinate of the powers of a root of unity.
    pub fn new(powers: &[Vec<Rational>], polynomials: &[Fraction]) -> Result<Periodic> {
        let class = |power: &Vec<Rational>| {
            let terms = polynomials
                .iter()
                .zip(power)
                .map(|(p, c)| p.times(&c.clone().into()));
            Fraction::sum(&terms.collect::<Result<Vec<_>>>()?)
        };
        powers
            .iter()
            .map(class)
            .collect::<Result<_>>()
            .map(Periodic)
    }

    fn period(&self) -> usize {
        self.0.len()
    }

    fn class(&self, n: usize) -> &Fraction {
        &self.0[n % self.period()]
    }

    fn is_numbers(&self) -> bool {
        self.0.iter().all(|class| class.as_constant().is_some())
    }

    /// Whether its roots of unity are rational or quadratic.
    fn has_short_period(&self) -> bool {
        [2, 3, 4, 6].contains(&self.period())
    }

    /// For a short period.
    fn add_as_powers(&self, form: &mut Form) -> Result<()> {
        if self.period() == 2 {
            return add_powers(form, &[one().negated()], &self.0[..1]);
        }
        let root = constants::exp_pi_i(&Rational::from_unsigneds(2, self.period()))?;
        add_powers(form, &[root.clone(), root.inverse()?], &self.0[..2])
    }

    /// floor((n + j)/m) - (n + j)/m has the period m, and jumps in one class alone. So each jump
    /// but the commonest gets such a term, and a polynomial is left.
    fn add_as_floors(&self, form: &mut Form, pieces: &mut Vec<Piece>) -> Result<()> {
        let period = self.period();
        let jump = |j: usize| lowest(self.class(period - j).sub(self.class(2 * period - j - 1))?);
        let jumps = (0..period).map(jump).collect::<Result<Vec<_>>>()?;
        let frequency = |jump: &&Fraction| jumps.iter().filter(|other| other == jump).count();
        let commonest = jumps
            .iter()
            .max_by_key(frequency)
            .cloned()
            .unwrap_or_default();
        let mut polynomial = self.0[0].clone();
        for (j, jump) in (0..).zip(&jumps).filter(|(_, jump)| **jump != commonest) {
            let weight = lowest(jump.sub(&commonest)?)?;
            let slope = Fraction::variable().div(&Fraction::constant(period))?;
            polynomial = polynomial.sub(&slope.mul(&weight)?)?;
            let argument = n_plus(j)?.div(&Fraction::constant(period))?;
            pieces.push(Piece {
                term: weight.into(),
                beside: vec![floor(spell::rational_function(&argument)?)],
            });
        }
        form.add(polynomial.into(), vec![])
    }
}

/// Adds each part to one whose period is a multiple of its own.
fn merged(parts: &[Periodic]) -> Result<Vec<Periodic>> {
    let mut merged = Vec::<Periodic>::new();
    for part in parts.iter().rev() {
        let is_multiple = |longer: &&mut Periodic| longer.period().is_multiple_of(part.period());
        let Some(longer) = merged.iter_mut().find(is_multiple) else {
            merged.push(part.clone());
            continue;
        };
        for (n, class) in longer.0.iter_mut().enumerate() {
            *class = class.add(part.class(n))?;
        }
    }
    Ok(merged)
}

fn as_waves(powers: &Form, parts: &[Periodic], start: i64) -> Result<Expr> {
    let mut form = powers.clone();
    for part in parts {
        part.add_as_powers(&mut form)?;
    }
    spell::with_pieces(&form, vec![], start)
}

fn as_floors(powers: &Form, parts: &[Periodic], start: i64) -> Result<Expr> {
    let (mut form, mut floors) = (powers.clone(), vec![]);
    for part in merged(parts)? {
        part.add_as_floors(&mut form, &mut floors)?;
    }
    spell::with_pieces(&form, floors, start)
}

/// The polynomial in `residue` that has these values at 0, 1, ..., by Newton's series. None unless
/// its degree is low.
fn interpolated(mut differences: Vec<Fraction>, residue: &Fraction) -> Result<Option<Fraction>> {
    let mut total = Fraction::zero();
    for order in 0..=LARGEST_DEGREE_IN_FLOOR.min(differences.len() - 2) {
        total = total.add(&scalar::binomial(residue, &order.into())?.mul(&differences[0])?)?;
        let next = differences.windows(2).map(|pair| pair[1].sub(&pair[0]));
        differences = next.collect::<Result<_>>()?;
        if differences.iter().all(Fraction::is_zero) {
            return Ok(Some(total));
        }
    }
    Ok(None)
}

fn with_quotient(formula: &Expr, quotient: &Expr) -> Expr {
    match formula {
        Expr::Parameter(name) if name == QUOTIENT => quotient.clone(),
        _ => formula.map(&mut |child| with_quotient(child, quotient)),
    }
}

/// As a polynomial in n and floor((n + shift)/m), for each shift that allows it. Partial sums of
/// floors are such.
fn as_polynomial_in_floor(powers: &Form, parts: &[Periodic], start: i64) -> Result<Vec<Expr>> {
    let period = common_period(parts);
    if !(3..=LONGEST_INTERPOLATED).contains(&period) {
        return Ok(vec![]);
    }
    let class = |n: usize| {
        Fraction::sum(&Vec::from_iter(
            parts.iter().map(|part| part.class(n).clone()),
        ))
    };
    let mut classes = (0..period).map(class).collect::<Result<Vec<_>>>()?;
    let (length, mut formulas) = (Fraction::constant(period), vec![]);
    for shift in 0..period as i64 {
        let residue = n_plus(shift)?.sub(&scalar::parameter(QUOTIENT)?.mul(&length)?)?;
        if let Some(polynomial) = interpolated(classes.clone(), &residue)? {
            let mut form = powers.clone();
            form.add(polynomial.into(), vec![])?;
            let quotient = floor(spell::rational_function(&n_plus(shift)?.div(&length)?)?);
            formulas.push(with_quotient(
                &spell::with_pieces(&form, vec![], start)?,
                &quotient,
            ));
        }
        classes.rotate_right(1);
    }
    Ok(formulas)
}

/// The least common multiple of the periods, or a number past the longest period.
fn common_period(parts: &[Periodic]) -> usize {
    let longer = |period: usize, part: &Periodic| period.lcm(part.period()).min(2 * LONGEST_PERIOD);
    parts.iter().fold(1, longer)
}

/// The constants c for which the polynomial plus the bounded parts is the floor of the polynomial
/// plus c.
fn constants_under_floor(polynomial: &Fraction, bounded: &[Periodic]) -> Result<Vec<Rational>> {
    let period = common_period(bounded);
    if period > LONGEST_PERIOD
        || bounded.is_empty()
        || degree(polynomial) == 0
        || polynomial.as_polynomial()?.is_none()
    {
        return Ok(vec![]);
    }
    let wobble = |n: usize| -> Rational { bounded.iter().map(|part| &part.class(n).scale).sum() };
    let wobbles = Vec::from_iter((0..period).map(wobble));
    // A polynomial is whole on a class if it is so at one more point than its degree.
    for n in 0..period * (degree(polynomial) as usize + 1) {
        if !number::is_integer(&(at(polynomial, n as i64)?.scale + &wobbles[n % period])) {
            return Ok(vec![]);
        }
    }
    let (Some(least), Some(most)) = (wobbles.iter().min(), wobbles.iter().max()) else {
        return Ok(vec![]);
    };
    // The constant term of the argument gets no denominator that the others do not have.
    let constant = at(polynomial, 0)?;
    let unit = number::common_unit(&1.into(), &polynomial.sub(&constant)?.scale)?;
    let constant = constant.scale;
    let first = -number::floor(&(-(most + &constant) / &unit))? * &unit - &constant;
    let candidates = std::iter::successors(Some(first), |c| Some(c + &unit)).take(CONSTANTS_TRIED);
    let is_low_enough = |c: &Rational| c - least < 1u32;
    Ok(candidates
        .chain([most.clone()])
        .filter(is_low_enough)
        .collect())
}

/// The whole quasi-polynomial as one floor, in each way that there is.
fn as_floor_of_polynomial(powers: &Form, parts: &[Periodic], start: i64) -> Result<Vec<Expr>> {
    if !parts.iter().all(Periodic::is_numbers) {
        return Ok(vec![]);
    }
    let (mut polynomial, mut outside) = (Fraction::zero(), Form::default());
    for (term, _) in powers.parts() {
        if term.kernel.is_one() {
            polynomial = term.coefficient;
        } else {
            outside.add(term, vec![])?;
        }
    }
    let mut formulas = vec![];
    for constant in constants_under_floor(&polynomial, parts)? {
        let argument = spell::rational_function(&polynomial.add(&constant.into())?)?;
        let piece = Piece {
            term: one().into(),
            beside: vec![floor(argument)],
        };
        formulas.push(spell::with_pieces(&outside, vec![piece], start)?);
    }
    Ok(formulas)
}

/// Equal formulas for the sum of the powers and the parts, which come by increasing period.
pub fn spellings(powers: &Form, parts: &[Periodic], start: i64) -> Result<Vec<Expr>> {
    let mut formulas = vec![];
    if parts.iter().all(Periodic::has_short_period) {
        formulas.push(as_waves(powers, parts, start)?);
    }
    if !parts.is_empty() {
        formulas.push(as_floors(powers, parts, start)?);
    }
    formulas.extend(as_floor_of_polynomial(powers, parts, start)?);
    formulas.extend(as_polynomial_in_floor(powers, parts, start)?);
    Ok(formulas)
}
