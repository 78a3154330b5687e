//! One hypergeometric term, by factorials and binomials.
//!
//! Gauss's multiplication formula joins the kernel's rising factorials into such as (3n)!. Those
//! are grouped in a few ways, and in each the arguments are moved for as long as that takes factors
//! out of the rational function beside them.

use std::collections::BTreeMap;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;

use super::Piece;
use super::blocks::{Block, cancelled};
use super::nested::free_letter;
use super::powers::{Powers, Stand};
use super::product::{Product, polynomial};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Poly};
use crate::checker::arithmetic::{number, scalar};
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::linear_form;
use crate::closed::function::{at, lowest, one, past_poles, poly_degree};
use crate::closed::places::Class;
use crate::closed::summation::bare;
use crate::closed::term::Term;

/// The greatest q for which a factorial of q*n is looked for.
const LARGEST_SLOPE: i64 = 60;
/// The weights of what stands beside the blocks.
const LINEAR_FACTOR: usize = 4;
const POWER: usize = 4;
const NUMBER: usize = 2;

type Counts<T> = BTreeMap<T, i64>;

fn add<T: Ord>(counts: &mut Counts<T>, key: T, more: i64) {
    *counts.entry(key).or_default() += more;
    counts.retain(|_, count| *count != 0);
}

/// `cofactor*base^n` times powers of blocks.
#[derive(Clone)]
struct Spelling {
    cofactor: Fraction,
    base: Fraction,
    blocks: Counts<Block>,
}

fn n_times(slope: i64) -> Linear {
    Linear::variable("n").times(slope)
}

/// How many times the rising factorials of first, first + 1/q, ... can be joined into one of q*n
/// factors. Fractions may borrow those with a smaller denominator, which a later q pays back.
fn joinable(rising: &Counts<Linear>, first: &Linear, q: i64) -> i64 {
    let is_factorial = first.is_constant() && first.constant == Rational::from_signeds(1, q);
    let needed =
        (0..q).filter(|&j| !is_factorial || (j + 1).unsigned_abs().gcd(q.unsigned_abs()) == 1);
    let count = |j| {
        rising
            .get(&first.plus(Rational::from_signeds(j, q)))
            .copied()
            .unwrap_or(0)
    };
    let counts = Vec::from_iter(needed.map(count));
    let (least, most) = (counts.iter().min(), counts.iter().max());
    least.map_or(0, |least| (*least).max(0)) + most.map_or(0, |most| (*most).min(0))
}

impl Spelling {
    /// `rising` has the exponent of the rising factorial of each first factor.
    fn joined(
        cofactor: Fraction,
        mut base: Fraction,
        mut rising: Counts<Linear>,
    ) -> Result<Spelling> {
        let mut blocks = Counts::new();
        for q in (1..=LARGEST_SLOPE).rev() {
            let is_first = |first: &&Linear| &first.constant * Rational::from(q) <= 1u32;
            for first in Vec::from_iter(rising.keys().filter(is_first).cloned()) {
                let exponent = joinable(&rising, &first, q);
                if exponent == 0 {
                    continue;
                }
                for j in 0..q {
                    add(
                        &mut rising,
                        first.plus(Rational::from_signeds(j, q)),
                        -exponent,
                    );
                }
                base = base.mul(&Fraction::constant(q).pow(-q * exponent)?)?;
                let (first, count) = (first.times(q), n_times(q));
                let block = if first == Linear::number(1) {
                    Block::Factorial(count)
                } else {
                    Block::Rising { first, count }
                };
                add(&mut blocks, block, exponent);
            }
        }
        Ok(Spelling {
            cofactor,
            base,
            blocks,
        })
    }

    /// The same term with other blocks, which have the same factorials but for their constants.
    fn exchanged(&self, changes: &[(Block, i64)]) -> Result<Spelling> {
        let (mut next, mut lost) = (self.clone(), vec![]);
        for (block, exponent) in changes {
            add(&mut next.blocks, block.clone(), *exponent);
            lost.extend(
                block
                    .factorials()
                    .into_iter()
                    .map(|(z, own)| (z, -own * exponent)),
            );
            if let Some((base, form)) = block.power() {
                let power =
                    |c: &Rational| Fraction::constant(base).pow(-exponent * number::index(c)?);
                next.base = next.base.mul(&power(&form.slope("n"))?)?;
                next.cofactor = next.cofactor.mul(&power(&form.constant)?)?;
            }
        }
        next.cofactor = next.cofactor.mul(&cancelled(&lost)?)?;
        Ok(next)
    }

    /// The changes that make one binomial out of a block and two or one on the other side of the
    /// line.
    fn binomial(&self) -> Option<Vec<(Block, i64)>> {
        let slope = |block: &Block| block.factorials()[0].0.slope("n");
        let mut tops = Vec::from_iter(&self.blocks);
        tops.sort_by_key(|(block, _)| -slope(block));
        for (whole, exponent) in tops {
            let side = exponent.signum();
            let opposite = self.blocks.iter().filter(|(_, own)| own.signum() == -side);
            for (divisor, _) in opposite {
                let (Block::Factorial(bottom), true) = (divisor, slope(divisor) <= slope(whole))
                else {
                    continue;
                };
                let (top, rest) = match whole {
                    Block::Factorial(top) => (top.clone(), Block::Factorial(top.minus(bottom))),
                    Block::Rising { first, count } => {
                        let (first, rest) = (first.clone(), count.minus(bottom));
                        (
                            first.add(1, count).plus(-1),
                            Block::Rising { first, count: rest },
                        )
                    }
                    _ => continue,
                };
                let mut changes = vec![(whole.clone(), -side), (divisor.clone(), side)];
                if slope(&rest) != 0u32 {
                    let available = -side * self.blocks.get(&rest).copied().unwrap_or(0);
                    if available <= i64::from(rest == *divisor) {
                        continue;
                    }
                    changes.push((rest, side));
                }
                let bottom = bottom.clone();
                changes.push((Block::Binomial { top, bottom }, side));
                return Some(changes);
            }
        }
        None
    }

    /// Each way to group the blocks, the most usual first.
    fn groupings(self) -> Result<Vec<Spelling>> {
        let mut groupings = vec![self.clone()];
        while let Some(changes) = groupings[0].binomial() {
            groupings.insert(0, groupings[0].exchanged(&changes)?);
        }
        let double = Block::Factorial(n_times(2));
        if let Some(&exponent) = self.blocks.get(&double) {
            groupings.push(self.exchanged(&[
                (double, -exponent),
                (Block::Factorial(n_times(1)), exponent),
                (Block::OddProduct(n_times(1)), exponent),
            ])?);
        }
        let mut with_quotients = self.clone();
        for (block, &exponent) in &self.blocks {
            let Block::Rising { first, count } = block else {
                continue;
            };
            // A falling factorial is a binomial times a factorial.
            let (top, bottom) = (first.add(1, count).plus(-1), count.clone());
            groupings.push(self.exchanged(&[
                (block.clone(), -exponent),
                (Block::Factorial(count.clone()), exponent),
                (Block::Reflected { top, bottom }, exponent),
            ])?);
            // (r)_(2n)/(r)_n is (r + n)_n.
            let rising = |first: &Linear| Block::Rising {
                first: first.clone(),
                count: n_times(1),
            };
            if *count == n_times(2) && self.blocks.get(&rising(first)) == Some(&-exponent) {
                with_quotients = with_quotients.exchanged(&[
                    (block.clone(), -exponent),
                    (rising(first), exponent),
                    (rising(&first.add(1, &n_times(1))), exponent),
                ])?;
            }
        }
        groupings.extend((with_quotients.blocks != self.blocks).then_some(with_quotients));
        Ok(groupings)
    }

    fn weight(&self) -> usize {
        let factor = |(poly, exponent): (&Poly, &i64)| match poly_degree(poly) {
            // A parameter below the line is a value at which the formula says nothing.
            0 => LINEAR_FACTOR + usize::from(*exponent < 0),
            _ if *poly == multivariate::plain(IntegerPolynomial::x()) => LINEAR_FACTOR / 2,
            degree => LINEAR_FACTOR * degree as usize,
        };
        let factors = self
            .cofactor
            .factors
            .iter()
            .map(|(poly, exponent)| factor((&**poly, exponent)));
        let has_number = self.cofactor.scale != 1 && self.cofactor.scale != -1;
        factors
            .chain(self.blocks.keys().map(Block::weight))
            .sum::<usize>()
            + POWER * usize::from(self.base != one())
            + NUMBER * usize::from(has_number)
    }

    /// The lightest spelling that moving one block gives, if it is lighter than this.
    fn improved(&self, start: i64) -> Result<Option<Spelling>> {
        let (mut best, mut lightest) = (None, self.weight());
        for (block, &exponent) in &self.blocks {
            let mut counts = vec![exponent, exponent.signum()];
            counts.dedup();
            for other in block
                .neighbours()
                .iter()
                .filter(|other| other.is_defined(exponent, start))
            {
                for &count in &counts {
                    let next =
                        self.exchanged(&[(block.clone(), -count), (other.clone(), count)])?;
                    if next.weight() < lightest && past_poles(&next.cofactor)? <= start {
                        (lightest, best) = (next.weight(), Some(next));
                    }
                }
            }
        }
        Ok(best)
    }
}

/// Writes a power of the product of a class's values at 0, ..., n - 1 as a power of a product sign.
/// What else it takes goes into the term.
fn as_product(class: &Class, exponent: i64, term: &mut Term) -> Result<Expr> {
    let previous = lowest(class.shifted(-1)?)?;
    let factor = bare(&previous);
    let scalar = lowest(previous.div(&factor)?)?;
    term.kernel.base = term.kernel.base.times(&scalar.pow(exponent)?)?;

    let from_zero = factor.clone().div(&at(&factor, 0)?)?.pow(exponent)?;
    let from_zero = lowest(term.coefficient.times(&from_zero)?)?;
    let mut low = 1;
    if from_zero.factors.len() < lowest(term.coefficient.clone())?.factors.len() {
        (term.coefficient, low) = (from_zero, 0);
    }
    let body = polynomial(&factor.numerator()?);
    let variable = free_letter(&body);
    Ok(Expr::Product(Box::new(Range {
        body: body.substitute("n", &Expr::name(&variable))?,
        variable,
        low: Expr::constant(low),
        high: Expr::name("n").shifted(low - 1),
    })))
}

/// The piece as a formula that is right from `start` on.
pub fn written(Piece { term, beside }: &Piece, start: i64, stand: Stand) -> Result<Expr> {
    let (mut rest, mut rising, mut products) = (term.clone(), Counts::new(), vec![]);
    for (class, &exponent) in &term.kernel.classes {
        match linear_form(&scalar::written(&class.offset)?).filter(|_| class.degree == 1) {
            Some(first) => add(&mut rising, first, exponent),
            None => products.push((as_product(class, exponent, &mut rest)?, exponent)),
        }
    }
    let plain = Spelling::joined(lowest(rest.coefficient)?, rest.kernel.base, rising)?;
    let mut spellings = plain.clone().groupings()?;
    for spelling in &mut spellings {
        while let Some(better) = spelling.improved(start)? {
            *spelling = better;
        }
    }
    let best = spellings
        .into_iter()
        .min_by_key(Spelling::weight)
        .unwrap_or(plain);

    let mut product = Product::default();
    let mut powers = Powers {
        cofactor: product.take_binomial(lowest(best.cofactor)?)?,
        product: &mut product,
    };
    powers.include(&lowest(best.base)?, stand)?;
    let cofactor = powers.cofactor;
    let blocks = best
        .blocks
        .iter()
        .map(|(block, exponent)| (block.written(), *exponent));
    for (factor, exponent) in blocks.chain(products) {
        product.push(factor, exponent);
    }
    beside
        .iter()
        .for_each(|factor| product.push(factor.clone(), 1));
    product.written(&cofactor)
}
