//! Creative telescoping for a hypergeometric term times terms of sequences, as in binomial(n,
//! k)*f(n + k).
//!
//! The antidifference is sought among combinations of neighbouring terms of those sequences, with a
//! denominator as in Gosper's algorithm. That finds one in the usual cases, but no theorem says
//! that it must.

use std::time::Instant;

use super::ranges;
use super::summand::{Factors, product};
use super::term::{Quotient, Term};
use super::zeilberger::{self, Gosper, Telescoper, in_powers_of};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate;
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::language::parse;
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::region::Region;
use crate::checker::rewrite::cited;
use crate::checker::rewrite::in_n::InN;
use crate::prove::dependency::Operator;
use crate::prove::prover::{Citations, Prover, merge};
use crate::symbolic::{first_dependency, numerators};
use crate::write::linear::{Order, linear};
use crate::write::polynomial::factored_polynomial;
use crate::write::tidy::tidy;

pub const LARGEST_ORDER: i64 = 8;
/// The most products of neighbouring terms that an antidifference may combine.
const LARGEST_BASIS: usize = 16;
/// How far the degree in k of the antidifference may pass that of its denominator and the summand's
/// polynomial, beside one for each shift.
const SPARE_DEGREE: i64 = 3;

/// `name(index)`, where the sequence has a recurrence of this order from this index on.
struct Named {
    name: String,
    index: Linear,
    order: i64,
    from: i64,
    /// The linear factors of the recurrence's first and last coefficients, as forms in n.
    outer: Vec<Linear>,
}

impl Named {
    /// How far the index can move when the outer variable rises by `order` and k by one.
    fn reach(&self, term: &Term, order: i64) -> Result<(i64, i64)> {
        let (in_n, in_k) = (
            number::index(&self.index.slope(&term.outer))? * order,
            number::index(&self.index.slope(&term.variable))?,
        );
        Ok((in_n.min(0) + in_k.min(0), in_n.max(0) + in_k.max(0)))
    }
}

/// A summand of this kind.
pub struct Mixed {
    term: Term,
    named: Vec<Named>,
    /// The products of neighbouring terms.
    basis: Vec<Factors>,
    /// The recurrences of the named sequences.
    pub citations: Citations,
}

/// The antidifferences that are tried for one order: `shared` times a combination of the basis,
/// with polynomials in k of fewer than `length` terms.
pub struct Ansatz<'a> {
    mixed: &'a Mixed,
    order: i64,
    shared: Factors,
    length: i64,
    pub critical: Vec<Linear>,
}

impl Prover {
    fn named(&mut self, name: &str, index: Linear, citations: &mut Citations) -> Result<Named> {
        let recurrence = self.smallest_recurrence(name)?;
        let cited = self.context.cite(&recurrence.citation)?;
        let rule = cited::recurrences(&self.context.sequences, &[cited])?.remove(name);
        let from = rule.map_or(0, |rule| {
            rule.lowest
                .map_or(0, |lowest| lowest.from)
                .max(rule.highest.from)
        });
        merge(citations, vec![recurrence.citation]);
        let ends = [
            &recurrence.operator[0],
            &recurrence.operator[recurrence.operator.len() - 1],
        ]
        .map(|c| factored_polynomial(c, "n"));
        let factors = ends
            .iter()
            .flat_map(|end| super::summand::split(end, "n", false).into_iter().flatten())
            .flat_map(|summand| summand.factors);
        let outer = factors
            .filter_map(|(factor, power)| Some(vec![linear_form(&factor)?; power as usize]))
            .flatten();
        Ok(Named {
            name: name.to_string(),
            index,
            order: recurrence.operator.len() as i64 - 1,
            from,
            outer: outer.filter(|form| !form.slopes.is_empty()).collect(),
        })
    }

    /// `None` if the summand has another form.
    pub fn mixed(
        &mut self,
        factors: &[(Expr, i64)],
        k: &str,
        outer: &str,
    ) -> Result<Option<Mixed>> {
        let (terms, others): (Factors, Factors) = factors
            .iter()
            .cloned()
            .partition(|(factor, power)| factor.as_term().is_some() && *power > 0);
        let Some(term) = Term::read(&others, k, outer).filter(|_| !terms.is_empty()) else {
            return Ok(None);
        };
        let (mut citations, mut named, mut basis) =
            (Citations::new(), vec![], vec![Factors::new()]);
        for (name, index) in terms
            .iter()
            .flat_map(|(factor, power)| factor.as_term().into_iter().cycle().take(*power as usize))
        {
            let Some(index) = linear_form(index).filter(Linear::is_integer) else {
                return Ok(None);
            };
            let own = self.named(name, index, &mut citations)?;
            let neighbour = |j| {
                (
                    Expr::call(&own.name, linear(&own.index.plus(j), Order::IndexFirst)),
                    1,
                )
            };
            basis = basis
                .iter()
                .flat_map(|known| {
                    (0..own.order).map(|j| [known.clone(), vec![neighbour(j)]].concat())
                })
                .collect();
            if basis.len() > LARGEST_BASIS {
                return Ok(None);
            }
            named.push(own);
        }
        Ok(Some(Mixed {
            term,
            named,
            basis,
            citations,
        }))
    }

    /// For a sum in n alone.
    pub(super) fn mixed_telescoper(&self, range: &Range, mixed: &Mixed) -> Result<Telescoper> {
        let sequences = &self.context.sequences;
        let rules = cited::recurrences(sequences, &self.context.cite_all(&mixed.citations)?)?;
        for order in 0..=LARGEST_ORDER {
            let ansatz = mixed.ansatz(order)?;
            let mut regions = vec![];
            for (low, high) in ranges::between(range, &ansatz.critical, order)? {
                let (low, high) = (parse::expression(&low)?, parse::expression(&high)?);
                regions.push(Region::default().binding(&range.variable, &low, &high));
            }
            let rewriters = regions
                .into_iter()
                .map(|region| InN::new(sequences, &rules, region));
            if let Some((operator, antidifference)) =
                ansatz.solve(&range.body, rewriters, self.deadline)?
            {
                return Ok(Telescoper {
                    operator,
                    antidifference: antidifference.to_string(),
                    critical: ansatz.critical,
                });
            }
        }
        fail!("no telescoper of order at most {LARGEST_ORDER} was found for the sum")
    }
}

impl Mixed {
    pub fn ansatz(&self, order: i64) -> Result<Ansatz<'_>> {
        let Mixed { term, named, .. } = self;
        let k = term.variable.as_str();
        let Gosper {
            denominator,
            form: [_, _, c],
            ..
        } = Gosper::new(term, order)?;
        let (mut below, mut critical): (Quotient, Vec<_>) = (
            denominator.times(&c, 1)?,
            term.critical_up_to(order).collect(),
        );
        for own in named {
            let ((down, up), offset) =
                (own.reach(term, order)?, number::index(&own.index.constant)?);
            // The rewriter takes every term back to those at offsets from 0 to the order.
            let (lowest, highest) = (down.min(-offset), (up + own.order).max(own.order - offset));
            critical.extend([lowest, highest].map(|shift| own.index.plus(shift - own.from)));

            for (form, shift) in own
                .outer
                .iter()
                .flat_map(|form| (down..up - 1).map(move |shift| (form, shift)))
            {
                let value = Substitution {
                    integers: [("n".to_string(), own.index.plus(shift))].into(),
                    ..Substitution::default()
                };
                below.include(&value.apply(form), 1)?;
            }
        }
        below.scale = Fraction::constant(1);
        critical.extend(below.factors.keys().cloned());
        let length = below
            .factors
            .iter()
            .filter(|factor| factor.0.slopes.contains_key(k))
            .map(|factor| factor.1)
            .sum::<i64>()
            + zeilberger::degree(&term.polynomial_at(0)?.numerator()?)
            + 1
            + SPARE_DEGREE
            + order;
        let shared = [
            Quotient::one().times(&below, -1)?.written()?,
            term.rest.clone(),
        ]
        .concat();
        Ok(Ansatz {
            mixed: self,
            order,
            shared,
            length,
            critical,
        })
    }
}

impl Ansatz<'_> {
    /// The operator and the antidifference, given a rewriter for each range of k. The quotients of
    /// shifts are the same on every range where the summand is not zero.
    pub fn solve<'r>(
        &self,
        body: &Expr,
        rewriters: impl Iterator<Item = InN<'r>>,
        deadline: Option<Instant>,
    ) -> Result<Option<(Operator, Expr)>> {
        let Term {
            variable: k, outer, ..
        } = &self.mixed.term;
        for mut rewriter in rewriters {
            let shifts = (0..=self.order).map(|shift| moved(&mut rewriter, body, outer, shift));
            let shifts = shifts.collect::<Result<Vec<_>>>()?;
            if shifts[0].is_zero() {
                continue;
            }
            let differences = self.differences(&mut rewriter)?;
            let unknowns = differences.len();
            let columns = numerators(&[differences, shifts].concat())?;
            let Some(solution) = first_dependency(columns, unknowns, deadline)? else {
                return Ok(None);
            };
            let polynomials = solution[..unknowns].chunks(self.length as usize);
            let parts = polynomials
                .zip(&self.mixed.basis)
                .map(|(x, member)| in_powers_of(k, x).times(product(member)));
            let factors = [vec![(Expr::Add(parts.collect()), 1)], self.shared.clone()].concat();
            return Ok(Some((
                solution[unknowns..].to_vec(),
                tidy(&product(&factors)),
            )));
        }
        Ok(Some((vec![multivariate::plain(1)], Expr::constant(0))))
    }

    /// G(k) - G(k + 1), for each G that the antidifference may combine.
    fn differences(&self, rewriter: &mut InN) -> Result<Vec<Fraction>> {
        let k = self.mixed.term.variable.as_str();
        let mut at = |expr: &Expr, shift| moved(rewriter, expr, k, shift);
        let steps = [at(&Expr::name(k), 0)?, at(&Expr::name(k), 1)?];
        let mut differences = vec![];
        for member in &self.mixed.basis {
            let plain = product(&[&member[..], &self.shared].concat());
            let (mut here, mut next) = (at(&plain, 0)?, at(&plain, 1)?);
            for _ in 0..self.length {
                differences.push(here.sub(&next)?);
                (here, next) = (here.mul(&steps[0])?, next.mul(&steps[1])?);
            }
        }
        Ok(differences)
    }
}

/// Rewrites an expression with one variable of the region raised.
pub fn moved(rewriter: &mut InN, expr: &Expr, variable: &str, by: i64) -> Result<Fraction> {
    let names: Vec<String> = rewriter
        .basis
        .region
        .variables()
        .map(String::from)
        .collect();
    let value = |name: &str| Linear::variable(name).shifted(variable, by);
    let at: Vec<_> = names
        .iter()
        .map(|name| (name.as_str(), value(name)))
        .collect();
    rewriter.expand(expr, &at)
}
