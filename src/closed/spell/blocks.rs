//! Factorials, binomials and their kin, as formal products of factorials.

use std::collections::BTreeMap;

use malachite::Rational;

use super::product::with_positive_first;
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::symbol::{Letter, Symbol};
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::closed::function::one;
use crate::write::linear::{Order, linear};

/// In the order in which they are written.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Block {
    Factorial(Linear),
    /// (2h - 1)!! for this h.
    OddProduct(Linear),
    Rising {
        first: Linear,
        count: Linear,
    },
    Binomial {
        top: Linear,
        bottom: Linear,
    },
    /// The same binomial with its top negated: binomial(bottom - top - 1, bottom).
    Reflected {
        top: Linear,
        bottom: Linear,
    },
}

fn value_at(form: &Linear, n: i64) -> Rational {
    form.slope("n") * Rational::from(n) + &form.constant
}

/// With what is added before what is subtracted, as in `r - n`.
fn argument(form: &Linear) -> Expr {
    with_positive_first(&linear(form, Order::IndexFirst))
}

impl Block {
    /// The z! whose powers make it up, but for `power`.
    pub fn factorials(&self) -> Vec<(Linear, i64)> {
        match self {
            Block::Factorial(z) => vec![(z.clone(), 1)],
            Block::OddProduct(h) => vec![(h.times(2), 1), (h.clone(), -1)],
            Block::Rising { first, count } => {
                vec![(first.add(1, count).plus(-1), 1), (first.plus(-1), -1)]
            }
            Block::Binomial { top, bottom } | Block::Reflected { top, bottom } => {
                vec![
                    (top.clone(), 1),
                    (bottom.clone(), -1),
                    (top.minus(bottom), -1),
                ]
            }
        }
    }

    /// A base and its exponent.
    pub fn power(&self) -> Option<(i32, Linear)> {
        match self {
            Block::OddProduct(h) => Some((2, h.times(-1))),
            Block::Reflected { bottom, .. } => Some((-1, bottom.clone())),
            _ => None,
        }
    }

    fn call(&self) -> (&'static str, Vec<Linear>) {
        match self {
            Block::Factorial(z) => ("factorial", vec![z.clone()]),
            Block::OddProduct(h) => ("double_factorial", vec![h.times(2).plus(-1)]),
            Block::Rising { first, count } => ("pochhammer", vec![first.clone(), count.clone()]),
            Block::Binomial { top, bottom } => ("binomial", vec![top.clone(), bottom.clone()]),
            Block::Reflected { top, bottom } => {
                ("binomial", vec![bottom.minus(top).plus(-1), bottom.clone()])
            }
        }
    }

    pub fn written(&self) -> Expr {
        let (name, arguments) = self.call();
        Expr::Call(name.into(), arguments.iter().map(argument).collect())
    }

    /// How much there is to read, where a linear factor counts 4.
    pub fn weight(&self) -> usize {
        let own = if matches!(self, Block::Factorial(_)) {
            5
        } else {
            6
        };
        let clutter = |form: &Linear| {
            let is_negated =
                !form.parameters.is_empty() && form.parameters.values().all(|c| *c < 0u32);
            let is_mixed = !form.slopes.is_empty() && !form.is_integer();
            usize::from(form.constant != 0u32) + usize::from(is_mixed) + 4 * usize::from(is_negated)
        };
        let (_, arguments) = self.call();
        // binomial(2*n + 2, n + 1) is as familiar as binomial(2*n, n).
        if let [top, bottom] = &arguments[..]
            && top.times(bottom.slope("n")) == bottom.times(top.slope("n"))
        {
            return own;
        }
        own + arguments.iter().map(clutter).sum::<usize>()
    }

    /// Whether its value is that of its factorials from `start` on, and can have this exponent.
    pub fn is_defined(&self, exponent: i64, start: i64) -> bool {
        let factorials = self.factorials();
        let is_pole = |z: &Linear, n| z.is_integer() && value_at(z, n) < 0u32;
        let has_fixed_pole = factorials
            .iter()
            .any(|(z, _)| z.is_constant() && is_pole(z, start));
        let counts_backwards = matches!(self, Block::Rising { count, .. } if is_pole(count, start));
        if has_fixed_pole || counts_backwards {
            return false;
        }
        // With more poles below the line than above it, a binomial is 0 both ways.
        let is_zero = |n| {
            let poles = factorials.iter().filter(|(z, _)| is_pole(z, n));
            poles.map(|(_, own)| own).sum::<i64>() < 0
        };
        let mut with_poles =
            (start..).take_while(|&n| factorials.iter().any(|(z, _)| is_pole(z, n)));
        with_poles.all(|n| exponent > 0 && is_zero(n))
    }

    /// The blocks that differ from it by a rational function and a power.
    pub fn neighbours(&self) -> Vec<Block> {
        let moves = |first: i64, second: i64| {
            (-first..=first).flat_map(move |i| (-second..=second).map(move |j| (i, j)))
        };
        match self {
            Block::Factorial(z) => (-2..=2).map(|i| Block::Factorial(z.plus(i))).collect(),
            Block::OddProduct(h) => (-1..=1).map(|i| Block::OddProduct(h.plus(i))).collect(),
            Block::Rising { first, count } => {
                let moved = |(i, j)| Block::Rising {
                    first: first.plus(i),
                    count: count.plus(j),
                };
                moves(1, 1).map(moved).collect()
            }
            Block::Binomial { top, bottom } | Block::Reflected { top, bottom } => {
                let mut blocks = vec![];
                for (i, j) in moves(3, 1) {
                    let (top, bottom) = (top.plus(i), bottom.plus(j));
                    if !top.is_integer() {
                        let (top, bottom) = (top.clone(), bottom.clone());
                        blocks.push(Block::Reflected { top, bottom });
                    }
                    blocks.push(Block::Binomial { top, bottom });
                }
                blocks
            }
        }
    }
}

fn fraction(form: &Linear) -> Result<Fraction> {
    let mut symbols = vec![];
    for (name, slope) in &form.parameters {
        symbols.push((Symbol::Parameter(Letter::new(name)?), slope));
    }
    Fraction::linear(&form.constant, &form.slope("n"), &symbols)
}

/// A product of powers of factorials in which all but a rational function cancels. No argument is a
/// negative integer.
pub fn cancelled(factorials: &[(Linear, i64)]) -> Result<Fraction> {
    let mut net = BTreeMap::<&Linear, i64>::new();
    for (z, exponent) in factorials {
        *net.entry(z).or_default() += exponent;
    }
    let mut total = one();
    for (z, &exponent) in net.iter().filter(|(_, exponent)| **exponent != 0) {
        // Each is taken to the one of its class whose constant lies in [0, 1).
        let height = number::index(&number::floor(&z.constant)?)?;
        for step in height.min(0) + 1..=height.max(0) {
            let factor = fraction(&z.plus(step - height))?;
            total = total.mul(&factor.pow(exponent * height.signum())?)?;
        }
    }
    Ok(total)
}
