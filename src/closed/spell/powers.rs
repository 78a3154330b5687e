//! The power in a term, with as much of the constant factor in its exponent as will go.

use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy};
use malachite::base::num::factorization::traits::ExpressAsPower;
use malachite::{Natural, Rational};

use super::length;
use super::product::{Product, irrational_number, opposite, polynomial};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::closed::function::{lowest, part};
use crate::symbolic;
use crate::write::linear::{Order, linear};

/// The shifts of an exponent that are tried where no valuation says which is right.
pub const SHIFTS: [i64; 7] = [0, 1, -1, 2, -2, 3, -3];

/// A shift must save this many characters.
const FOR_A_SHIFT: usize = 4;
/// A base above this is written as a power, if it is one.
const LARGEST_PLAIN_BASE: u32 = 1024;

/// Where a term stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stand {
    /// Its sign may go into the exponent of -1.
    Alone,
    InSum,
}

/// A product under way, and the rational function that is yet to be written before it.
pub struct Powers<'a> {
    pub product: &'a mut Product,
    pub cofactor: Fraction,
}

fn exponent(slope: i64, shift: i64) -> Expr {
    linear(
        &Linear::variable("n").times(slope).plus(shift),
        Order::IndexFirst,
    )
}

/// How often the base divides the numerator, minus how often it divides the denominator.
fn valuation(value: &Rational, base: &Natural) -> i64 {
    let count = |number: &Natural| {
        let quotients = std::iter::successors(Some(number.clone()), |rest| Some(rest / base));
        quotients
            .take_while(|rest| *rest != 0u32 && rest.divisible_by(base))
            .count() as i64
    };
    count(value.numerator_ref()) - count(value.denominator_ref())
}

impl Powers<'_> {
    /// Multiplies by base^(slope*n), written with `shift` more in its exponent.
    fn push(&mut self, (base, written): (&Scalar, Expr), slope: i64, shift: i64) -> Result<()> {
        self.cofactor = lowest(self.cofactor.times(&base.pow(-shift)?)?)?;
        let side = slope.signum();
        self.product
            .push(written.power(exponent(slope * side, shift * side)), side);
        Ok(())
    }

    /// The shift that leaves the least to write.
    fn best_shift(&self, base: &Scalar) -> Result<i64> {
        let mut lengths = vec![];
        for shift in SHIFTS {
            let rest = Product::default().written(&self.cofactor.times(&base.pow(-shift)?)?)?;
            // The sign must not count, or two conjugates would get different shifts.
            let rest = if let Expr::Neg(size) = rest {
                *size
            } else {
                rest
            };
            let saves_a_factor = rest == Expr::constant(1);
            let own = if saves_a_factor { 0 } else { length(&rest) + 1 };
            lengths.push((
                own + FOR_A_SHIFT * usize::from(shift != 0 && !saves_a_factor),
                shift,
            ));
        }
        Ok(lengths
            .into_iter()
            .min_by_key(|(length, _)| *length)
            .map_or(0, |(_, shift)| shift))
    }

    fn sign(&mut self, stand: Stand) {
        let shift = i64::from(stand == Stand::Alone && self.cofactor.scale < 0u32);
        if shift == 1 {
            self.cofactor.scale = -&self.cofactor.scale;
        }
        self.product
            .front
            .push(Expr::constant(-1).power(exponent(1, shift)));
    }

    /// The power `slope` of a whole number other than 0, 1 and -1.
    fn whole(&mut self, base: Rational, slope: i64) -> Result<()> {
        let size = base.to_numerator();
        let shift = valuation(&self.cofactor.scale, &size);
        // 64/2^n is plainer than 1/2^(n - 6), and 2*(-2)^n than -(-2)^(n + 1).
        let adds_a_sign = base < 0u32 && shift % 2 != 0 && self.cofactor.scale > 0u32;
        if slope < 0 && shift > 1 || adds_a_sign {
            return self.push((&base.clone().into(), Expr::constant(base)), slope, 0);
        }
        // 4^n/2 is 2^(2*n - 1).
        if base > 0u32
            && let Some((root, power)) = size.express_as_power()
        {
            let own = valuation(&self.cofactor.scale, &root);
            let root = Rational::from(root);
            let is_all_of_it = number::pow(&root, &own.into())? == (&self.cofactor.scale).abs();
            if is_all_of_it && own != shift * power as i64 || size > LARGEST_PLAIN_BASE {
                return self.push(
                    (&root.clone().into(), Expr::constant(root)),
                    slope * power as i64,
                    own,
                );
            }
        }
        self.push((&base.clone().into(), Expr::constant(base)), slope, shift)
    }

    fn rational(&mut self, base: Rational, stand: Stand) -> Result<()> {
        let size = (&base).abs();
        if size != 1u32 && number::is_integer(&base) {
            return self.whole(base, 1);
        }
        if *base.numerator_ref() != 1u32 {
            let scalar = Scalar::from(base.clone());
            return self.push(
                (&scalar, Expr::constant(base)),
                1,
                self.best_shift(&scalar)?,
            );
        }
        if size != 1u32 {
            self.whole(size.denominator_ref().into(), -1)?;
        }
        if base < 0u32 {
            self.sign(stand);
        }
        Ok(())
    }

    fn irrational(&mut self, base: &Scalar) -> Result<()> {
        let shift = self.best_shift(base)?;
        let square = base.pow(2)?;
        let Some(square) = square
            .as_constant()
            .filter(|square| **square > 0u32 && base.scale > 0u32)
        else {
            return self.push((base, irrational_number(base)?), 1, shift);
        };
        self.cofactor = lowest(self.cofactor.times(&base.pow(-shift)?)?)?;
        let half = exponent(1, shift).over(Expr::constant(2));
        self.product
            .push(Expr::constant(square.clone()).power(half), 1);
        Ok(())
    }

    /// Multiplies by base^n.
    pub fn include(&mut self, base: &Scalar, stand: Stand) -> Result<()> {
        let in_letters = part(base, |factor, _| symbolic::has_letters(factor));
        let mut number = base.clone().div(&in_letters)?;
        let mut letters = vec![];
        for (factor, &slope) in &in_letters.factors {
            // (1 - r)^n, and not (-1)^n*(r - 1)^n.
            let is_spare_sign = number.scale < 0u32 && slope % 2 != 0;
            let value = Fraction::power_of(factor.clone(), 1);
            let shift = self.cofactor.factors.get(factor).copied().unwrap_or(0);
            if is_spare_sign && let Some(turned) = opposite(factor) {
                number = number.negated();
                letters.push((value.negated(), polynomial(&turned), slope, shift));
            } else {
                letters.push((value, polynomial(factor), slope, shift));
            }
        }
        match scalar::as_rational(&number)? {
            Some(rational) => self.rational(rational, stand)?,
            None => self.irrational(&number)?,
        }
        for (value, written, slope, shift) in letters {
            self.push((&value, written), slope, shift)?;
        }
        Ok(())
    }
}
