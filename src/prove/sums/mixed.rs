//! Creative telescoping for a hypergeometric term times terms of sequences, as in binomial(n,
//! k)*f(n + k).
//!
//! The antidifference is sought among combinations of neighbouring terms of those sequences, with a
//! denominator as in Gosper's algorithm. That finds one in the usual cases, but no theorem says
//! that it must.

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
use crate::prove::prover::{Citations, Prover, merge};
use crate::symbolic::{first_dependency, numerators};
use crate::write::linear::{Order, linear};
use crate::write::polynomial::factored_polynomial;
use crate::write::tidy::tidy;

const LARGEST_ORDER: i64 = 8;
/// The most products of neighbouring terms that an antidifference may combine.
const LARGEST_BASIS: usize = 16;
/// How far the degree in k of the antidifference may pass that of its denominator and the summand's
/// polynomial.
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
    /// How far the index can move when n rises by `order` and k by one.
    fn reach(&self, k: &str, order: i64) -> Result<(i64, i64)> {
        let (in_n, in_k) = (
            number::index(&self.index.slope("n"))? * order,
            number::index(&self.index.slope(k))?,
        );
        Ok((in_n.min(0) + in_k.min(0), in_n.max(0) + in_k.max(0)))
    }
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

    /// A telescoper and the recurrences that it rests on, if the summand has this form.
    pub(super) fn mixed_telescoper(
        &mut self,
        range: &Range,
        factors: &[(Expr, i64)],
    ) -> Result<Option<(Telescoper, Citations)>> {
        let k = &range.variable;
        let (terms, others): (Factors, Factors) = factors
            .iter()
            .cloned()
            .partition(|(factor, power)| factor.as_term().is_some() && *power > 0);
        let Some(term) = Term::read(&others, k, "n").filter(|_| !terms.is_empty()) else {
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
        for order in 0..=LARGEST_ORDER {
            if let Some(found) =
                self.mixed_of_order(range, (&term, &named, &basis), &citations, order)?
            {
                return Ok(Some((found, citations)));
            }
        }
        fail!("no telescoper of order at most {LARGEST_ORDER} was found for the sum")
    }

    fn mixed_of_order(
        &mut self,
        range: &Range,
        (term, named, basis): (&Term, &[Named], &[Factors]),
        citations: &Citations,
        order: i64,
    ) -> Result<Option<Telescoper>> {
        let k = range.variable.as_str();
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
            let ((down, up), offset) = (own.reach(k, order)?, number::index(&own.index.constant)?);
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
        let degree = below
            .factors
            .iter()
            .filter(|factor| factor.0.slopes.contains_key(k))
            .map(|factor| factor.1)
            .sum::<i64>()
            + zeilberger::degree(&term.polynomial_at(0)?.numerator()?)
            + 1
            + SPARE_DEGREE;
        let shared = [
            Quotient::one().times(&below, -1)?.written()?,
            term.rest.clone(),
        ]
        .concat();

        let cited = self.context.cite_all(citations)?;
        let rules = cited::recurrences(&self.context.sequences, &cited)?;
        let (n, index) = (Linear::variable("n"), Linear::variable(k));
        // The quotients of shifts are the same on every range where the summand is not zero.
        for (low, high) in ranges::between(range, &critical, order)? {
            let region =
                Region::default().binding(k, &parse::expression(&low)?, &parse::expression(&high)?);
            let mut rewriter = InN::new(&self.context.sequences, &rules, region);
            let shifts = (0..=order)
                .map(|i| rewriter.expand(&range.body, &[(k, index.clone()), ("n", n.plus(i))]));
            let shifts = shifts.collect::<Result<Vec<_>>>()?;
            if shifts[0].scale == 0u32 {
                continue;
            }
            let mut family: Vec<Fraction> = vec![];
            for member in basis {
                let mut at = |expr: &Expr, shift: i64| {
                    rewriter.expand(expr, &[(k, index.plus(shift)), ("n", n.clone())])
                };
                let (plain, variable) = (product(&[&member[..], &shared].concat()), Expr::name(k));
                let (mut here, mut next, steps) = (
                    at(&plain, 0)?,
                    at(&plain, 1)?.negated(),
                    [at(&variable, 0)?, at(&variable, 1)?],
                );
                for _ in 0..degree {
                    family.push(here.add(&next)?);
                    (here, next) = (here.mul(&steps[0])?, next.mul(&steps[1])?);
                }
            }
            let unknowns = family.len();
            let Some(solution) = first_dependency(
                numerators(&[family, shifts].concat())?,
                unknowns,
                self.deadline,
            )?
            else {
                return Ok(None);
            };
            let parts = solution[..unknowns]
                .chunks(degree as usize)
                .zip(basis)
                .map(|(x, member)| in_powers_of(k, x).times(product(member)));
            let antidifference = tidy(&product(
                &[vec![(Expr::Add(parts.collect()), 1)], shared].concat(),
            ))
            .to_string();
            return Ok(Some(Telescoper {
                operator: solution[unknowns..].to_vec(),
                antidifference,
                critical,
            }));
        }
        Ok(Some(Telescoper {
            operator: vec![multivariate::plain(1)],
            antidifference: "0".into(),
            critical,
        }))
    }
}
