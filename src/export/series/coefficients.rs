//! Between linear equations for series, and recurrences for their coefficients.

use std::collections::BTreeMap;

use malachite::Integer;

use super::numerator;
use super::rewrite::Rewriter;
use crate::checker::fault::{Result, brief, fail};
use crate::export::calculator::Monomial;
use crate::export::region::Region;
use crate::export::steps::induction::{self, Recurrence};
use crate::export::syntax::print::list;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Term};
use crate::export::terms::{Place, cover};
use crate::export::theory::{Cited, Fact, Identity, SeriesFact, Theory};

/// `coefficient*x^exponent*series`, where the series may be a derivative, or 1.
#[derive(Clone)]
struct Part {
    coefficient: Integer,
    exponent: i64,
    series: Term,
}

/// A sum of parts, as `linear` in the library writes it.
pub struct Linear(Vec<Part>);

impl Linear {
    pub fn of(monomials: Vec<Monomial>) -> Result<Linear> {
        let part = |monomial: Monomial| {
            let series = match Vec::from_iter(monomial.without(&Term::X).powers)[..] {
                [] => Term::number(1),
                [(ref series, 1)] => series.clone(),
                _ => fail!("{} is not linear", brief(monomial.written())),
            };
            Ok(Part {
                exponent: monomial.degree(&Term::X) as i64,
                coefficient: monomial.coefficient,
                series,
            })
        };
        monomials
            .into_iter()
            .map(part)
            .collect::<Result<_>>()
            .map(Linear)
    }

    fn series(&self) -> Term {
        let part = |part: &Part| {
            Term::number(part.coefficient.clone())
                * (Term::X.pow(part.exponent as u64) * part.series.clone())
        };
        Term::folded_sum(self.0.iter().map(part))
    }

    fn parts(&self) -> String {
        let part = |Part {
                        coefficient,
                        exponent,
                        series,
                    }: &Part| {
            format!("(({coefficient})%Z, {exponent}%Z, {})", series.series())
        };
        list(self.0.iter().map(part))
    }

    /// The n from which each part has a coefficient of x^n, and that of a polynomial is 0.
    pub fn first(&self) -> i64 {
        let first = |part: &Part| part.exponent + i64::from(part.series.is_number(1));
        self.0.iter().map(first).max().unwrap_or(0)
    }

    /// The coefficient of x^n.
    fn coefficient(&self) -> Term {
        fn at(series: &Term, index: Int) -> Term {
            match series {
                Term::Derivative(inner) => {
                    Term::Int(index.clone().shifted(1)) * at(inner, index.shifted(1))
                }
                _ => series.at(index),
            }
        }
        let part = |part: &Part| {
            Term::number(part.coefficient.clone())
                * at(&part.series, Int::n() - Int::number(part.exponent))
        };
        Term::folded_sum(self.0.iter().map(part))
    }

    /// For each series and each c, the factor of its term at n + c in the coefficient of x^n.
    pub fn factors(&self) -> BTreeMap<(Term, i64), Term> {
        let mut factors = BTreeMap::<_, Vec<Term>>::new();
        for Part {
            coefficient,
            exponent,
            series,
        } in self.0.iter().filter(|part| !part.series.is_number(1))
        {
            let (series, order) = series.as_derivative();
            let rising =
                (1..=order as i64).map(|step| Term::Int(Int::n().shifted(step - exponent)));
            let factor = Term::product(
                [Term::number(coefficient.clone())]
                    .into_iter()
                    .chain(rising),
            );
            factors
                .entry((series.clone(), order as i64 - exponent))
                .or_default()
                .push(factor);
        }
        factors
            .into_iter()
            .map(|(place, terms)| (place, Term::total(&terms)))
            .collect()
    }

    /// The greatest c such that the coefficient of x^n has term n + c of this series.
    pub fn highest_shift(&self, series: &Term) -> i64 {
        let own = self.factors().into_keys().filter(|(own, _)| own == series);
        own.map(|(_, shift)| shift).max().unwrap_or(0)
    }

    /// From the hypothesis that the series is 0: one coefficient, and the proof that it is 0.
    pub fn zero_at(
        &self,
        region: &Region,
        exponent: Int,
        hypothesis: &str,
    ) -> Result<(Term, Script)> {
        let (lemma, started, exponent) = match region.constant(&exponent) {
            Some(exponent @ 0..) => {
                let started = self.0.iter().filter(|part| part.exponent <= exponent);
                (
                    "early_coefficient_of_zero",
                    started.cloned().collect(),
                    Int::number(exponent),
                )
            }
            _ if region.least(&exponent)? >= Some(self.first()) => {
                ("coefficient_of_zero", self.0.clone(), exponent)
            }
            _ => fail!("a part of the series has not started"),
        };
        let proof = tactic!(
            "refine ({lemma} {} {} {hypothesis} _ _); within_range",
            self.parts(),
            exponent.marked()
        );
        Ok((Linear(started).coefficient().with_n(exponent), proof))
    }

    /// The same, as a fact about all late coefficients.
    fn vanishing(&self, rewriter: &mut Rewriter, hypothesis: &str) -> Fact {
        let identity = Identity::from_n(self.first(), self.coefficient(), Term::number(0));
        let proof = tactic!(
            "refine (coefficient_of_zero {} n {hypothesis} _ _); within_range",
            self.parts()
        );
        Fact {
            proof: rewriter.assert(identity.statement(), identity.intros().then(proof)),
            identity,
        }
    }
}

/// The numerator, the denominator, and the proof that `below*difference` is the numerator.
fn linear_numerator(rewriter: &mut Rewriter, difference: &Term) -> Result<(Linear, Term, Script)> {
    rewriter.leave_alone(difference);
    let (above, below) = rewriter.lowest_terms(difference)?;
    let linear = Linear::of(numerator(&above)?)?;
    let proof = rewriter.identity(&(below.clone() * difference.clone()), &linear.series())?;
    Ok((linear, below, proof))
}

impl Rewriter<'_> {
    /// No facts are to be read about the series in a term.
    fn leave_alone(&mut self, term: &Term) {
        if matches!(term, Term::Special(_)) {
            self.studied.insert(term.clone());
        }
        term.children()
            .into_iter()
            .for_each(|child| self.leave_alone(child));
    }
}

/// A linear equation between series, from facts about their terms.
pub fn by_coefficients(
    theory: &Theory,
    left: &Term,
    right: &Term,
    cited: &[Cited<Fact>],
) -> Result<Script> {
    let mut rewriter = Rewriter::new(theory, &[]);
    let (linear, below, same) = linear_numerator(&mut rewriter, &(left.clone() - right.clone()))?;
    let (series, zero) = (linear.series(), Term::number(0));
    let head = |region: &Region| Place::new(theory, region).equal(&series.at(Int::n()), &zero);
    let tail = |region: &Region| {
        if region.least(&Int::n())? < Some(linear.first()) {
            fail!("a part of the series has not started")
        }
        let proof = tactic!(
            "refine (eq_trans (linear_coefficient {} n _ _) _); [lia | within_range |]",
            linear.parts()
        );
        Ok(proof.then(
            Place::new(theory, region)
                .citing(cited)
                .equal(&linear.coefficient(), &zero)?,
        ))
    };
    let region = Identity::from_n(0, zero.clone(), zero.clone()).region();
    Ok(rewriter
        .assertions()
        .then(tactic!(
            "refine (by_numerator {} {} _ _ _ _ _)",
            below.series(),
            series.series()
        ))
        .by(theory.nonzero_series(&below)?)
        .by(same)
        .then(tactic!("apply zero_coefficients; intros n ?"))
        .then(cover::head_and_tail(&region, 0, &head, &tail)?))
}

/// An identity about n, from the coefficients of a linear equation between series.
pub fn from_series(
    theory: &Theory,
    identity: &Identity,
    Cited { subject, fact }: Cited<SeriesFact>,
) -> Result<Script> {
    let (assertions, linear, is_zero) = linear_zero(theory, &fact)?;
    let mut rewriter = Rewriter::new(theory, &[]);
    let fact = linear.vanishing(&mut rewriter, &is_zero);
    let closure = induction::closure(theory, identity, &[Cited { subject, fact }])?;
    Ok(assertions.then(rewriter.assertions()).then(closure))
}

/// Asserts a linear equation as a sum of parts that is 0. Returns the name of that hypothesis too.
pub fn linear_zero(theory: &Theory, fact: &SeriesFact) -> Result<(Script, Linear, String)> {
    let mut rewriter = Rewriter::new(theory, &[]);
    let (linear, below, same) = linear_numerator(&mut rewriter, &fact.difference())?;
    let proof = tactic!(
        "refine (numerator_zero {} _ _ _ {} _)",
        below.series(),
        fact.proof
    );
    let is_zero = rewriter.assert(format!("{} == 0", linear.series()), proof.then(same));
    Ok((rewriter.assertions(), linear, is_zero))
}

/// The difference of the sides obeys a linear differential equation, and starts with zeros.
pub fn uniqueness(
    theory: &Theory,
    shown: &SeriesFact,
    ode: &[Term],
    cited: &[Cited<SeriesFact>],
) -> Result<Script> {
    let (difference, stand_in) = (shown.difference(), Term::sequence("d"));
    let terms = ode
        .iter()
        .enumerate()
        .map(|(order, factor)| factor.clone() * stand_in.nth_derivative(order));
    let mut linear = Linear::of(numerator(&Term::total(&Vec::from_iter(terms)))?)?;
    for part in &mut linear.0 {
        part.series = difference.nth_derivative(part.series.as_derivative().1);
    }
    let mut rewriter = Rewriter::new(theory, cited);
    let proof = rewriter.identity(&linear.series(), &Term::number(0))?;
    let is_zero = rewriter.assert(format!("{} == 0", linear.series()), proof);
    let fact = linear.vanishing(&mut rewriter, &is_zero);

    let factors = linear.factors();
    let lowest = factors.keys().map(|(_, shift)| *shift).min().unwrap_or(0);
    let term = |((_, shift), factor): ((Term, i64), Term)| {
        (
            factor.with_n(Int::n().shifted(-lowest)),
            vec![("n".into(), shift - lowest)],
        )
    };
    let recurrence = Recurrence(factors.into_iter().map(term).collect());
    let identity = Identity::from_n(0, difference.at(Int::n()), Term::number(0));
    let by_induction = induction::in_n(
        theory,
        &identity,
        &recurrence,
        &[Cited {
            subject: difference,
            fact,
        }],
        1,
    )?;
    Ok(rewriter
        .assertions()
        .then(tactic!("apply by_difference"))
        .then(by_induction))
}
