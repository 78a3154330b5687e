//! Polynomials modulo a prime, restricted to a family of parallel lines.
//!
//! Along each line one variable is free. On line t = 1, 2, ... each other variable is its
//! coordinate in `start` times the t-th power of its coordinate in `step`. So a monomial runs
//! through a geometric progression, whose ratio is its value at `step`.

use std::collections::HashMap;
use std::hash::Hash;

use super::meter::{PRODUCT, Refused, STEP, Work};
use super::point::{Point, progression};
use super::polynomial::Multi;
use crate::algebra::modular::field::Field;

/// Numbers distinct keys in the order of their arrival.
struct Numbering<K> {
    keys: Vec<K>,
    numbers: HashMap<K, usize>,
}

impl<K: Copy + Eq + Hash> Numbering<K> {
    fn new() -> Numbering<K> {
        Numbering {
            keys: vec![],
            numbers: HashMap::new(),
        }
    }

    fn number(&mut self, key: K) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() - 1
        })
    }
}

/// Polynomials modulo a prime. They share one list of monomials, so each is evaluated once.
pub(super) struct Reduced<'a> {
    pub(super) field: Field,
    monomials: Vec<&'a [u32]>,
    /// A term is the number of its monomial, and its coefficient.
    polynomials: Vec<Vec<(usize, u64)>>,
}

impl<'a> Reduced<'a> {
    pub(super) fn new(
        field: Field,
        originals: &[&'a Multi],
        work: Work,
    ) -> Result<Reduced<'a>, Refused> {
        let mut monomials = Numbering::new();
        let mut polynomials = vec![];
        for p in originals {
            work.hold(&[p.terms.len() + 1, 8])?;
            work.spend(&[p.words(), PRODUCT])?;
            let reduce = |(monomial, c)| (monomials.number(monomial), field.integer(c));
            polynomials.push(p.terms().map(reduce).collect());
        }
        Ok(Reduced {
            field,
            monomials: monomials.keys,
            polynomials,
        })
    }
}

/// Both points have the coordinate 1 in the free variable.
pub(super) struct Family {
    pub(super) free: usize,
    pub(super) start: Point,
    pub(super) step: Point,
}

/// On line t it is `coefficient * ratio^t * x^exponent`.
struct Term {
    exponent: usize,
    /// The number of the ratio.
    ratio: usize,
    coefficient: u64,
}

/// The polynomials on the lines of a family, which are handed out `width` at a time.
pub(super) struct Restriction {
    field: Field,
    width: usize,
    polynomials: Vec<Vec<Term>>,
    /// The power of each ratio on each of the next lines.
    powers: Vec<Vec<u64>>,
    /// Each ratio to the power `width`.
    strides: Vec<u64>,
}

impl Restriction {
    pub(super) fn new(
        reduced: &Reduced,
        family: &Family,
        width: usize,
        work: Work,
    ) -> Result<Restriction, Refused> {
        let field = reduced.field;
        let variables = family.start.coordinates.len();
        work.hold(&[reduced.monomials.len(), 16])?;
        work.spend(&[reduced.monomials.len(), 2 * (variables * PRODUCT + STEP)])?;
        // Monomials of one class differ by one factor on all the lines, so their terms merge.
        let (mut ratios, mut classes) = (Numbering::new(), Numbering::new());
        let mut classified = vec![];
        for monomial in &reduced.monomials {
            let ratio = ratios.number(family.step.term(monomial, 1));
            let class = classes.number((monomial[family.free] as usize, ratio));
            classified.push((class, family.start.term(monomial, 1)));
        }

        let mut sums = vec![0; classes.keys.len()];
        let mut polynomials = vec![];
        for terms in &reduced.polynomials {
            work.hold(&[terms.len() + 1, 3])?;
            work.spend(&[terms.len(), 2 * PRODUCT])?;
            for &(monomial, coefficient) in terms {
                let (class, factor) = classified[monomial];
                sums[class] = field.add(sums[class], field.mul(coefficient, factor));
            }
            let mut merged = vec![];
            for &(monomial, _) in terms {
                let (class, _) = classified[monomial];
                let coefficient = std::mem::take(&mut sums[class]);
                if coefficient != 0 {
                    let (exponent, ratio) = classes.keys[class];
                    merged.push(Term {
                        exponent,
                        ratio,
                        coefficient,
                    });
                }
            }
            polynomials.push(merged);
        }

        work.hold(&[ratios.keys.len(), width + 4])?;
        work.spend(&[ratios.keys.len(), width, PRODUCT])?;
        let first_powers = |&ratio: &u64| progression(field, ratio, ratio, width);
        let powers: Vec<Vec<u64>> = ratios.keys.iter().map(first_powers).collect();
        Ok(Restriction {
            field,
            width,
            polynomials,
            strides: powers.iter().map(|powers| powers[width - 1]).collect(),
            powers,
        })
    }

    pub(super) fn next_lines(&mut self, work: Work) -> Result<Lines, Refused> {
        let (field, width) = (self.field, self.width);
        let mut polynomials = vec![];
        for terms in &self.polynomials {
            let length = terms.iter().map(|term| term.exponent + 1).max();
            let length = length.unwrap_or(0);
            work.hold(&[length, width])?;
            work.spend(&[terms.len(), width / 2 + PRODUCT])?;
            let mut coefficients = vec![0; length * width];
            for term in terms {
                let sums = &mut coefficients[term.exponent * width..];
                field.add_multiple(sums, term.coefficient, &self.powers[term.ratio]);
            }
            polynomials.push(coefficients);
        }
        work.spend(&[self.powers.len(), width / 2 + PRODUCT])?;
        for (powers, &stride) in self.powers.iter_mut().zip(&self.strides) {
            field.scale(powers, stride);
        }
        Ok(Lines {
            field,
            width,
            polynomials,
        })
    }
}

/// The polynomials on `width` lines, side by side for the vector kernels.
pub(super) struct Lines {
    field: Field,
    pub(super) width: usize,
    /// The coefficient of x^e on line t is at `e * width + t`.
    polynomials: Vec<Vec<u64>>,
}

impl Lines {
    /// The values of each polynomial. That at abscissa i on line t is at `i * width + t`.
    pub(super) fn values(&self, abscissas: &[u64], work: Work) -> Result<Vec<Vec<u64>>, Refused> {
        let (field, width) = (self.field, self.width);
        let coefficients = self.polynomials.iter().map(Vec::len).sum();
        work.hold(&[self.polynomials.len(), abscissas.len(), width])?;
        work.spend(&[coefficients, abscissas.len()])?;
        if width == 1 {
            let polynomials: Vec<&[u64]> = self.polynomials.iter().map(Vec::as_slice).collect();
            return Ok(field.tabulate(&polynomials, abscissas));
        }
        let evaluate = |polynomial: &Vec<u64>| {
            let mut values = vec![0; abscissas.len() * width];
            for (sums, &abscissa) in values.chunks_mut(width).zip(abscissas) {
                let mut power = 1;
                for coefficients in polynomial.chunks(width) {
                    field.add_multiple(sums, power, coefficients);
                    power = field.mul(power, abscissa);
                }
            }
            values
        };
        Ok(self.polynomials.iter().map(evaluate).collect())
    }
}
