//! A hypergeometric solution of a recurrence, by Petkovšek's theorem and van Hoeij's local types.
//!
//! The ratio of such a solution is c*a(n)/b(n)*p(n + 1)/p(n), where a divides the first coefficient
//! and a shift of b the last. So its kernel has a base from the Newton polygon at infinity, and for
//! each class of factors an exponent that those two coefficients bound. What is left is rational.

use std::collections::BTreeMap;

use super::bases;
use super::function::{
    cleared, degree, leading, n_plus, one, poly_degree, shifted, substituted, substituted_poly,
};
use super::places::{Class, places};
use super::solve::{Indicial, rational_solution};
use super::term::{Kernel, Term};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::multivariate::Poly;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::fault::Result;
use crate::checker::limits::charge;
use crate::symbolic;

/// How many orders a left multiple may gain to lose an apparent singularity.
const EXTRA_ORDERS: i64 = 4;
/// The work of one step in the search through the exponents.
const CHOICE_COST: u64 = 2000;

/// A solution may grow like base^n*n!^slope.
pub struct Growth {
    slope: i64,
    base: Scalar,
}

/// How the hypergeometric solutions of an operator, and of its factors, may grow.
#[derive(Default)]
pub struct Growths {
    known: Vec<Growth>,
    /// The polynomials whose roots are the other bases.
    pub unsolved: Vec<Poly>,
}

impl Growths {
    pub fn of(operator: &[Fraction]) -> Result<Growths> {
        let nonzero = Vec::from_iter((0..).zip(operator).filter(|(_, c)| !c.is_zero()));
        let highest = nonzero.iter().map(|(_, c)| degree(c)).max().unwrap_or(0);
        let mut slopes = Vec::from_iter(-highest..=highest);
        slopes.sort_by_key(|slope| slope.abs());
        let mut growths = Growths::default();
        for slope in slopes {
            let weight = |(shift, c): &(i64, &Fraction)| degree(c) + slope * shift;
            let top = nonzero.iter().map(weight).max();
            let edge = Vec::from_iter(nonzero.iter().filter(|term| Some(weight(term)) == top));
            let mut characteristic = Fraction::zero();
            for (shift, c) in &edge {
                let power = Fraction::variable().pow(shift - edge[0].0)?;
                characteristic = characteristic.add(&leading(c)?.mul(&power)?)?;
            }
            let roots = bases::roots(&characteristic.numerator()?)?;
            let bases = roots.solved.into_iter().flat_map(|solved| solved.roots);
            growths
                .known
                .extend(bases.map(|base| Growth { slope, base }));
            growths.unsolved.extend(roots.rest);
        }
        Ok(growths)
    }
}

/// A remainder writes a(n + shift) by the terms from a(n) to a(n + order - 1). This is the one for
/// the next shift.
pub fn next_remainder(operator: &[Fraction], remainder: &[Fraction]) -> Result<Vec<Fraction>> {
    let order = operator.len() - 1;
    let top = shifted(&remainder[order - 1], 1)?.div(&operator[order])?;
    let mut next = vec![];
    for shift in 0..order {
        let moved = match shift {
            0 => Fraction::zero(),
            _ => shifted(&remainder[shift - 1], 1)?,
        };
        next.push(moved.sub(&top.times(&operator[shift])?)?);
    }
    next.push(one());
    let mut next = cleared(&next)?;
    let below = next.remove(order);
    next.into_iter().map(|c| c.div(&below)).collect()
}

/// The remainder of a(n + shift), for a shift below the order.
pub fn unit_remainder(order: usize, shift: usize) -> Vec<Fraction> {
    (0..order)
        .map(|at| Fraction::constant(u8::from(at == shift)))
        .collect()
}

/// The last coefficient, without those factors of higher degree that a left multiple loses. The
/// theorem holds for every left multiple, so they cannot be part of a kernel.
fn essential_last(operator: &[Fraction]) -> Result<Fraction> {
    let order = operator.len() - 1;
    let mut essential = one();
    for (mut factor, power) in symbolic::factored(&operator[order].numerator()?)?.factors {
        if poly_degree(&factor) > 1 {
            let mut remainder = next_remainder(operator, &unit_remainder(order, order - 1))?;
            for extra in 1..=EXTRA_ORDERS {
                remainder = next_remainder(operator, &remainder)?;
                let multiple = cleared(&[&remainder[..], &[one()]].concat())?;
                let last = substituted_poly(&multiple[order].numerator()?, 1, -extra)?;
                (factor, _) = symbolic::without_common_factor(&[factor, last])?;
                if poly_degree(&factor) == 0 {
                    break;
                }
            }
        }
        essential = essential.mul(&Fraction::from_poly(factor)?.pow(power.into())?)?;
    }
    Ok(essential)
}

/// The same for the first coefficient, which is the last of the recurrence for a(-n).
fn essential_first(operator: &[Fraction]) -> Result<Fraction> {
    let reflected = |c: &Fraction| substituted(c, -1, 1 - operator.len() as i64);
    let backwards = operator.iter().rev().map(reflected);
    reflected(&essential_last(&backwards.collect::<Result<Vec<_>>>()?)?)
}

/// The operator for a(n)/h(n), where h has this ratio.
fn twisted(operator: &[Fraction], ratio: &Fraction) -> Result<Vec<Fraction>> {
    let (mut product, mut twisted) = (one(), vec![]);
    for (shift, c) in (0..).zip(operator) {
        twisted.push(c.times(&product)?);
        product = product.mul(&shifted(ratio, shift)?)?;
    }
    Ok(twisted)
}

/// The exponents that a class may have in a kernel.
struct Choice {
    class: Class,
    least: i64,
    most: i64,
}

/// The search among the kernels of one growth.
struct Search<'a> {
    operator: &'a [Fraction],
    growth: &'a Growth,
    /// Its roots are the exponents of n beside that growth.
    indicial: Indicial,
    kernel: Kernel,
}

impl Search<'_> {
    /// Completes the kernel by exponents for these classes, whose degrees must add up to `slope`.
    fn choose(&mut self, choices: &[Choice], slope: i64) -> Result<Option<Term>> {
        charge(CHOICE_COST)?;
        let least: i64 = choices.iter().map(|c| c.least * c.class.degree).sum();
        let most: i64 = choices.iter().map(|c| c.most * c.class.degree).sum();
        if !(least..=most).contains(&slope) {
            return Ok(None);
        }
        let Some((Choice { class, least, most }, later)) = choices.split_first() else {
            return self.solution();
        };
        let mut exponents = Vec::from_iter(*least..=*most);
        exponents.sort_by_key(|exponent| exponent.abs());
        for exponent in exponents {
            self.kernel.classes.insert(class.clone(), exponent);
            if let Some(term) = self.choose(later, slope - exponent * class.degree)? {
                return Ok(Some(term));
            }
        }
        Ok(None)
    }

    fn solution(&self) -> Result<Option<Term>> {
        let mut kernel = self.kernel.clone();
        kernel.classes.retain(|_, exponent| *exponent != 0);
        let mut exponent_of_n = Fraction::constant(-self.growth.slope);
        for (class, &exponent) in &kernel.classes {
            exponent_of_n =
                exponent_of_n.add(&class.offset.times(&Fraction::constant(exponent))?)?;
        }
        if !self.indicial.may_have_root_like(&exponent_of_n)? {
            return Ok(None);
        }
        let solution = rational_solution(&twisted(self.operator, &kernel.ratio()?)?, &[])?;
        Ok(solution.map(|solution| Term {
            kernel,
            coefficient: solution.function,
        }))
    }
}

pub enum Factor {
    Found(Term),
    /// There is none with a known growth.
    Excluded,
    /// None was found, but the singularities are not all roots of linear factors.
    NotFound,
}

/// The coefficients are polynomials with no common factor, and the first and last are not zero.
pub fn hypergeometric_solution(operator: &[Fraction], growths: &Growths) -> Result<Factor> {
    if let [first, last] = operator {
        let ratio = first.clone().negated().div(last)?;
        return Term::with_ratio(&ratio).map(Factor::Found);
    }
    let [first, last] = places([&essential_first(operator)?, &essential_last(operator)?])?;
    let mut bounds = BTreeMap::<Class, (i64, i64)>::new();
    for (class, shifts) in first {
        bounds.entry(class).or_default().1 = shifts.values().sum();
    }
    for (class, shifts) in last {
        bounds.entry(class).or_default().0 = -shifts.values().sum::<i64>();
    }
    let choice = |(class, (least, most))| Choice { class, least, most };
    let choices = Vec::from_iter(bounds.into_iter().map(choice));

    for growth in &growths.known {
        let ratio = n_plus(1)?.pow(growth.slope)?.mul(&growth.base)?;
        let mut search = Search {
            operator,
            growth,
            indicial: Indicial::of(&twisted(operator, &ratio)?)?,
            kernel: Kernel::power(growth.base.clone()),
        };
        if search.indicial.has_roots()
            && let Some(term) = search.choose(&choices, growth.slope)?
        {
            return Ok(Factor::Found(term));
        }
    }
    let are_linear = choices.iter().all(|choice| choice.class.degree == 1);
    Ok(if are_linear {
        Factor::Excluded
    } else {
        Factor::NotFound
    })
}
