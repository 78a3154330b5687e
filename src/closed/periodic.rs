//! Ways to write a quasi-polynomial: by signs and cosines, by floors of n/m, or as one floor.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Lcm;

use super::constant::add_powers;
use super::form::Form;
use super::function::{at, degree, lowest, n_plus, one};
use super::spell::{self, Piece};

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::{constants, number};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;

/// The prover takes no floor with a longer period.
const LONGEST_PERIOD: usize = 2520;
/// How many constants are tried under a floor, for one that makes its argument short.
const CONSTANTS_TRIED: usize = 40;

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

    fn is_bounded(&self) -> bool {
        self.0.iter().all(|class| degree(class) == 0)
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

    /// floor((n + j)/m) - (n + j)/m has the period m, and jumps in one class alone. So each jump but
    /// the commonest gets such a term, and a polynomial is left.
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

/// With the first parts as powers, and the others as floors.
fn spelt(
    powers: &Form,
    as_powers: &[Periodic],
    as_floors: &[Periodic],
    start: i64,
) -> Result<Expr> {
    let (mut form, mut floors) = (powers.clone(), vec![]);
    for part in as_powers {
        part.add_as_powers(&mut form)?;
    }
    for part in merged(as_floors)? {
        part.add_as_floors(&mut form, &mut floors)?;
    }
    spell::with_pieces(&form, floors, start)
}

/// The constants c for which the polynomial plus the bounded parts is the floor of the polynomial
/// plus c.
fn constants_under_floor(polynomial: &Fraction, bounded: &[Periodic]) -> Result<Vec<Rational>> {
    let longer = |period: usize, part: &Periodic| period.lcm(part.period()).min(2 * LONGEST_PERIOD);
    let period = bounded.iter().fold(1, longer);
    if period > LONGEST_PERIOD || bounded.is_empty() || degree(polynomial) == 0 {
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
fn as_one_floor(powers: &Form, parts: &[Periodic], start: i64) -> Result<Vec<Expr>> {
    if !parts.iter().all(Periodic::is_bounded) {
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
    let (short, long): (Vec<_>, Vec<_>) =
        parts.iter().cloned().partition(Periodic::has_short_period);
    let mut formulas = vec![spelt(powers, &short, &long, start)?];
    if !short.is_empty() {
        formulas.push(spelt(powers, &[], parts, start)?);
    }
    formulas.extend(as_one_floor(powers, parts, start)?);
    Ok(formulas)
}
