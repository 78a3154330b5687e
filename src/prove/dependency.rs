//! Finds operators: linear dependencies among the shifts, derivatives or powers of an expression.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use malachite::base::num::arithmetic::traits::{Gcd, Lcm, Pow};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural, Rational};

use super::prover::{Citations, Prover};
use crate::algebra::lifting::multimodular;
use crate::algebra::linear::kernel::{first_dependency, first_dependency_modulo};
use crate::algebra::modular::{poly, primes};
use crate::checker::expr::Expr;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::linear::{Linear, Region};
use crate::checker::rules::closure::residue_class;
use crate::checker::symbolic::fraction::{Factors, Fraction, Monomial, Poly, common};
use crate::checker::symbolic::in_n::{Atom, InN};
use crate::checker::symbolic::in_x::InX;
use crate::checker::symbolic::rewrite;
use crate::checker::{limits, number, polynomial};

/// The search for an operator gives up at this order.
const LARGEST_ORDER: usize = 400;
/// The same, where theory promises no operator and only a cancellation can give one.
const LUCKY_ORDER: usize = 4;
const LARGEST_PERIOD: u32 = 2520;
/// Past this period only shifts by whole periods are tried, which gives a longer operator much
/// sooner.
const LONGEST_STEP_BY_STEP: u32 = 24;

pub type Operator = Vec<IntegerPolynomial>;

/// The sum of `operator[i]*expr(n + i)` reduces to zero for n >= `from`, in each class modulo
/// `period`.
pub struct Annihilator {
    pub operator: Operator,
    pub period: u32,
    pub from: i64,
}

/// Which family of series is searched for a dependency.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    /// f, f', f'', ...
    Derivatives,
    /// 1, f, f', f'', ...
    OneAndDerivatives,
    /// 1, f, f^2, ...
    Powers,
}

pub fn kernel(
    columns: &[Vec<IntegerPolynomial>],
    skip: usize,
    deadline: Option<Instant>,
) -> Result<Option<Operator>> {
    let entries = columns.iter().flatten();
    limits::charge(
        entries
            .map(|entry| {
                100 + columns.len() as u64 + entry.len() * (10 + polynomial::height(entry) / 32)
            })
            .sum(),
    )?;
    let Ok(found) = first_dependency(columns, skip, deadline) else {
        fail!(Limit, "the time limit was reached")
    };
    Ok(found)
}

/// The fractions, all times one nonzero factor, as polynomials.
pub fn numerators(fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let nonzero = || fractions.iter().filter(|fraction| fraction.scale != 0u32);
    let shared = nonzero()
        .map(|f| f.factors.clone())
        .reduce(|left, right| common(&left, &right))
        .unwrap_or_default();
    let denominator = nonzero().fold(Natural::from(1u32), |lcm, f| {
        lcm.lcm(f.scale.denominator_ref())
    });
    let content = nonzero().fold(Natural::from(0u32), |gcd, f| {
        gcd.gcd(f.scale.numerator_ref())
    });
    let numerator = |fraction: &Fraction| {
        if fraction.scale == 0u32 {
            return Ok(Poly::new());
        }
        let multiplier = &fraction.scale * Rational::from_naturals_ref(&denominator, &content);
        fraction.multiply_out(
            &shared,
            Integer::from_sign_and_abs(multiplier > 0u32, multiplier.to_numerator()),
        )
    };
    fractions.iter().map(numerator).collect()
}

/// One column for each polynomial, with a row for each monomial in the atoms.
pub fn columns(polys: Vec<Poly>) -> Vec<Vec<IntegerPolynomial>> {
    let monomials: BTreeSet<Monomial> =
        polys.iter().flat_map(|poly| poly.keys().cloned()).collect();
    let column = |mut poly: Poly| {
        monomials
            .iter()
            .map(|monomial| poly.remove(monomial).unwrap_or_default())
            .collect()
    };
    polys.into_iter().map(column).collect()
}

/// The same as `numerators`, reduced by the algebraic relations until nothing changes.
fn reduced_numerators(rewriter: &mut InX, fractions: &[Fraction]) -> Result<Vec<Poly>> {
    let mut polys = numerators(fractions)?;
    loop {
        let remainders = polys
            .iter()
            .map(|poly| rewriter.remainder(poly))
            .collect::<Result<Vec<_>>>()?;
        if remainders.iter().all(Option::is_none) {
            return Ok(polys);
        }
        let lower = polys
            .into_iter()
            .zip(remainders)
            .map(|(poly, remainder)| remainder.map_or_else(|| Fraction::from_poly(poly), Ok));
        // Only denominators are cleared here: taking out a common atom and putting it back would go
        // round for ever.
        let mut lower = lower.collect::<Result<Vec<_>>>()?;
        lower.push(Fraction::constant(1));
        polys = numerators(&lower)?;
        polys.pop();
    }
}

/// Whether the fractions may be dependent. Factors free of atoms do not change that, and are costly
/// to multiply out.
fn may_depend(rewriter: &mut InX, fractions: &[Fraction]) -> Result<bool> {
    let with_atoms = |fraction: &Fraction| {
        let factors = fraction
            .factors
            .iter()
            .filter(|(factor, _)| factor.keys().any(|atoms| !atoms.is_empty()));
        let factors: Factors = factors
            .map(|(factor, exponent)| (factor.clone(), *exponent))
            .collect();
        Fraction {
            scale: u8::from(fraction.scale != 0u32).into(),
            factors,
        }
    };
    let columns = columns(reduced_numerators(
        rewriter,
        &fractions.iter().map(with_atoms).collect::<Vec<_>>(),
    )?);
    let Some(field) = primes::nth(0) else {
        return Ok(true);
    };
    let value = |entry: &IntegerPolynomial| {
        let value = poly::evaluate(field, &multimodular::reduce(field, entry), 0x9e37_79b9_7f4a);
        Vec::from_iter((value != 0).then_some(value))
    };
    let values: Vec<Vec<_>> = columns
        .iter()
        .map(|column| column.iter().map(value).collect())
        .collect();
    Ok(!first_dependency_modulo(field, &values).parts.is_empty())
}

/// Rewrites polynomials in the region's variable t as polynomials in n = period*t + offset, all
/// times one constant.
fn in_terms_of_n(
    columns: &mut [Vec<IntegerPolynomial>],
    class: &Linear,
    period: u32,
) -> Result<()> {
    let (offset, degree) = (
        number::index(&class.constant)?,
        columns
            .iter()
            .flatten()
            .map(Polynomial::len)
            .max()
            .unwrap_or(0),
    );
    if (period, offset) == (1, 0) {
        return Ok(());
    }
    let shift = IntegerPolynomial::x() - IntegerPolynomial::from(offset);
    for entry in columns.iter_mut().flatten() {
        limits::charge(entry.len() * entry.len() * (30 + polynomial::height(entry) / 32))?;
        *entry = entry.coefficients_asc().iter().enumerate().rev().fold(
            IntegerPolynomial::default(),
            |total, (i, c)| {
                total * &shift
                    + IntegerPolynomial::from(c * Integer::from(period).pow(degree - i as u64))
            },
        );
    }
    Ok(())
}

/// A prime that the period needs as a factor for an opaque atom to come apart, if there is one.
fn missing_prime(rewriter: &InN) -> Result<Option<u32>> {
    for atom in &rewriter.atoms.list {
        let Atom::Opaque(operation, operands) = atom else {
            continue;
        };
        for operand in operands {
            let Some(p) = operand.as_polynomial()? else {
                continue;
            };
            let halved = matches!(operation, Expr::Call(name, _) if name == "double_factorial");
            let varying = p
                .to_coefficients_asc()
                .into_iter()
                .skip(1)
                .map(|c| if halved { c >> 1u32 } else { c });
            let denominator =
                varying.fold(Natural::from(1u32), |lcm, c| lcm.lcm(c.denominator_ref()));
            if let Some(prime) =
                (2..=LARGEST_PERIOD).find(|&q| &denominator % Natural::from(q) == 0u32)
            {
                return Ok(Some(prime));
            }
        }
    }
    Ok(None)
}

/// Whether (-1)^n has been multiplied by itself. The rewriter does not cancel that, so its powers
/// would pile up.
fn squares_a_sign(rewriter: &InN, fraction: &Fraction) -> bool {
    let is_sign =
        |atom: usize| matches!(&rewriter.atoms.list[atom], Atom::Power(base, _) if *base == -1);
    fraction
        .factors
        .keys()
        .flat_map(|factor| factor.keys().flatten())
        .any(|(&atom, &power)| power > 1 && is_sign(atom))
}

/// Whether a denominator holds a sum of different terms, which takes a sequence out of the class.
fn divides_by_a_sum(fraction: &Fraction) -> bool {
    fraction
        .factors
        .iter()
        .any(|(factor, exponent)| *exponent < 0 && factor.len() > 1)
}

impl Prover {
    /// The recurrence of least order that the cited facts give for an expression in n.
    pub fn annihilator(&mut self, expr: &Expr, citations: &Citations) -> Result<Annihilator> {
        let cited = self.context.cite_all(citations)?;
        let rules = rewrite::recurrences(&mut self.context.sequences, &cited)?;
        let mut period = 1;
        'periods: loop {
            require!(
                period <= LARGEST_PERIOD,
                Limit,
                "the period is past the limit of {LARGEST_PERIOD}"
            );
            // A rewriter reads terms only at constant indices, but each needs its own access to
            // them.
            let mut copies = vec![self.context.sequences.clone(); period as usize];
            let mut classes: Vec<_> = (0..period)
                .zip(&mut copies)
                .map(|(residue, copy)| {
                    (
                        residue_class(expr, period, residue),
                        InN::new(copy, &rules, Region::default()),
                        vec![],
                    )
                })
                .collect();
            let stride = if period > LONGEST_STEP_BY_STEP {
                period as usize
            } else {
                1
            };
            for order in 0..=LARGEST_ORDER {
                let (mut matrix, mut obstacle) = (vec![vec![]; order + 1], None);
                for (class, rewriter, shifts) in &mut classes {
                    shifts.push(rewriter.expand(expr, &[("n", class.plus(order * stride))])?);
                    if let Some(prime) =
                        missing_prime(rewriter)?
                            .or(squares_a_sign(rewriter, &shifts[order]).then_some(2))
                    {
                        period *= prime;
                        continue 'periods;
                    }
                    let is_opaque = rewriter
                        .atoms
                        .list
                        .iter()
                        .any(|atom| matches!(atom, Atom::Opaque(..)));
                    obstacle =
                        obstacle.or((is_opaque || divides_by_a_sum(&shifts[order])).then_some(()));
                    let mut rows = columns(numerators(shifts)?);
                    in_terms_of_n(&mut rows, class, period)?;
                    matrix
                        .iter_mut()
                        .zip(rows)
                        .for_each(|(column, more)| column.extend(more));
                }
                if let Some(operator) = kernel(&matrix, order, self.deadline)? {
                    let start = |class: &Linear, from: i64| {
                        number::index(&class.plus(i64::from(period) * from).constant)
                    };
                    let starts = classes
                        .iter()
                        .map(|(class, rewriter, _)| start(class, rewriter.region.from));
                    let mut spread = vec![IntegerPolynomial::default(); order * stride + 1];
                    spread
                        .iter_mut()
                        .step_by(stride)
                        .zip(operator)
                        .for_each(|(place, c)| *place = c);
                    return Ok(Annihilator {
                        operator: spread,
                        period,
                        from: starts
                            .collect::<Result<Vec<_>>>()?
                            .into_iter()
                            .fold(0, i64::max),
                    });
                }
                let is_hopeless = obstacle.is_some() || self.outside_in_n(expr).is_some();
                if order >= LUCKY_ORDER && is_hopeless {
                    break;
                }
            }
            match self.outside_in_n(expr) {
                Some(part) => fail!("{} is outside the class that can be decided", brief(part)),
                None => fail!("no recurrence was found for {}", brief(expr)),
            }
        }
    }

    /// The first dependency that the cited facts give in a family made from an expression in x.
    pub fn relation(
        &mut self,
        expr: &Expr,
        citations: &Citations,
        family: Family,
    ) -> Result<Operator> {
        let (cited, outside) = (self.context.cite_all(citations)?, self.outside_in_x(expr));
        let rules = rewrite::series_rules(&mut self.context.sequences, &cited)?;
        let mut rewriter = InX::new(&mut self.context.sequences, &rules);
        let series = rewriter.expand(expr, &Fraction::variable())?;
        if family == Family::Derivatives && rewriter.is_zero(&series)? {
            return Ok(vec![IntegerPolynomial::one()]);
        }
        let mut members =
            Vec::from_iter((family != Family::Derivatives).then(|| Fraction::constant(1)));
        members.push(series.clone());
        for _ in 0..if outside.is_some() {
            LUCKY_ORDER
        } else {
            LARGEST_ORDER
        } {
            if may_depend(&mut rewriter, &members)? {
                let matrix = columns(reduced_numerators(&mut rewriter, &members)?);
                if let Some(operator) = kernel(&matrix, members.len() - 1, self.deadline)? {
                    return Ok(operator);
                }
            }
            let last = &members[members.len() - 1];
            members.push(if family == Family::Powers {
                last.clone().mul(&series)?
            } else {
                rewriter.derivative(last)?
            });
        }
        match outside {
            Some(part) => fail!("{} is outside the D-finite class", brief(part)),
            None => fail!("no equation was found for {}", brief(expr)),
        }
    }

    /// The coefficients, by shift, if the expression is a linear recurrence for `name` once the
    /// formulas are put in.
    pub fn as_recurrence(
        &mut self,
        expr: &Expr,
        name: &str,
        formulas: &Citations,
    ) -> Result<Option<Operator>> {
        let cited = self.context.cite_all(formulas)?;
        let rules = rewrite::recurrences(&mut self.context.sequences, &cited)?;
        let mut rewriter = InN::new(&mut self.context.sequences, &rules, Region::default());
        let mut fraction = rewriter.expand(expr, &[("n", Linear::variable("n"))])?;
        let shift = |monomial: &Monomial| match (monomial.len(), monomial.first_key_value()?) {
            (1, (&atom, 1)) => match &rewriter.atoms.list[atom] {
                Atom::Term(own, index)
                    if own == name && index.slopes == Linear::variable("n").slopes =>
                {
                    number::index(&index.constant).ok()
                }
                _ => None,
            },
            _ => None,
        };
        fraction.factors.retain(|factor, exponent| {
            *exponent == 1 && factor.keys().all(|monomial| shift(monomial).is_some())
        });
        let (1, Some((factor, _))) = (fraction.factors.len(), fraction.factors.first_key_value())
        else {
            return Ok(None);
        };
        let terms: BTreeMap<i64, _> = factor
            .iter()
            .filter_map(|(monomial, p)| Some((shift(monomial)?, p)))
            .collect();
        let (Some(&lowest), Some(&highest)) = (terms.keys().next(), terms.keys().last()) else {
            return Ok(None);
        };
        let mut operator = [(lowest..=highest)
            .map(|i| terms.get(&i).map(|&p| p.clone()).unwrap_or_default())
            .collect()];
        in_terms_of_n(&mut operator, &Linear::number(lowest), 1)?;
        Ok(operator.into_iter().next())
    }
}
