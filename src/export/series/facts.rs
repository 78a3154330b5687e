//! Reads the equations of a series as rules for it and its derivatives.

use malachite::{Integer, Rational};

use super::coefficients::by_coefficients;
use super::rewrite::Rewriter;
use crate::checker::fault::Result;
use crate::export::calculator::{Monomial, Relation, Rule};
use crate::export::syntax::print::numbers;
use crate::export::syntax::script::tactic;
use crate::export::syntax::term::{Int, Special, Term};
use crate::export::theory::{Cited, Fact, Identity, SeriesFact};

impl Rewriter<'_> {
    pub(super) fn study(&mut self, series: &Term) -> Result<()> {
        if !self.studied.insert(series.clone()) {
            return Ok(());
        }
        let mut facts = self.of_library(series)?;
        facts.extend(
            self.cited
                .iter()
                .filter(|cited| cited.subject == *series)
                .map(|cited| cited.fact.clone()),
        );
        facts.sort_by_key(|fact| {
            fact.difference()
                .any(&|node| matches!(node, Term::Derivative(_)))
        });
        self.studying.insert(series.clone());
        for fact in facts {
            if !matches!(self.rules.get(series), Some(Rule::Solve(_))) {
                self.learn(series, &fact)?;
            }
        }
        self.studying.remove(series);
        Ok(())
    }

    /// Solves for the highest derivative, or lowers the powers of the series itself.
    fn learn(&mut self, series: &Term, fact: &SeriesFact) -> Result<()> {
        let (above, below) = self.lowest_terms(&fact.difference())?;
        let monomials = self.calculating(|mut calculator| calculator.polynomial(&above))?;
        let atoms = monomials.iter().flat_map(|monomial| monomial.powers.keys());
        let own = atoms.filter(|atom| atom.as_derivative().0 == series);
        let Some(top) = own.max_by_key(|atom| atom.as_derivative().1).cloned() else {
            return Ok(());
        };
        let degree = monomials
            .iter()
            .map(|monomial| monomial.degree(&top))
            .max()
            .unwrap_or(0);
        if self.rules.contains_key(&top) || (degree > 1 && top != *series) {
            return Ok(());
        }

        let (lead, rest): (Vec<_>, Vec<_>) = monomials
            .into_iter()
            .partition(|monomial| monomial.degree(&top) == degree);
        let lead = Monomial::total(lead.iter().map(|monomial| monomial.without(&top)));
        let rest = -Monomial::total(rest);
        let left = lead.clone() * top.clone().raised(degree);
        let same = self.identity(
            &(below.clone() * fact.difference()),
            &(left.clone() - rest.clone()),
        )?;
        let proof = tactic!(
            "apply equal_sides; refine (numerator_zero {} _ _ _ {} _)",
            below.series(),
            fact.proof
        );
        let name = self.assert(format!("{left} == {rest}"), proof.then(same));
        if degree == 1 {
            return self.solve(
                &top,
                &lead,
                SeriesFact {
                    proof: name,
                    left,
                    right: rest,
                },
            );
        }
        self.rules.insert(
            top,
            Rule::Reduce(Relation {
                degree,
                lead,
                rest,
                proof: tactic!("exact {name}"),
            }),
        );
        Ok(())
    }

    fn of_library(&mut self, series: &Term) -> Result<Vec<SeriesFact>> {
        let Term::Special(special) = series else {
            return Ok(vec![]);
        };
        let derivative = |proof: &str, right| SeriesFact {
            proof: proof.into(),
            left: series.derivative(),
            right,
        };
        Ok(match &**special {
            Special::Exp => vec![derivative("exp_derivative", series.clone())],
            Special::Sin => vec![derivative("sin_derivative", Term::special(Special::Cos))],
            Special::Cos => vec![derivative("cos_derivative", -Term::special(Special::Sin))],
            Special::Root(degree) => {
                let base = Term::number(1) + Term::X;
                let scaled = Term::number(*degree) * (base.clone() * series.derivative());
                vec![
                    SeriesFact {
                        proof: format!("(root_power {degree} eq_refl)"),
                        left: series.clone().pow(*degree),
                        right: base,
                    },
                    SeriesFact {
                        proof: format!("(root_derivative {degree} eq_refl)"),
                        left: scaled,
                        right: series.clone(),
                    },
                ]
            }
            Special::Hypergeometric { upper, lower } => {
                vec![self.hypergeometric(series, upper, lower)?]
            }
            Special::Constructed { .. } => vec![],
        })
    }

    /// The differential equation, from the ratio of the coefficients.
    fn hypergeometric(
        &mut self,
        series: &Term,
        upper: &[Rational],
        lower: &[Rational],
    ) -> Result<SeriesFact> {
        let n = || Term::Int(Int::n());
        let shifted = |values: &[Rational]| {
            Term::folded_product(values.iter().map(|a| Term::rational(a) + n()))
        };
        let ratio = shifted(upper) / (shifted(lower) * (n() + Term::number(1)));
        let step = Fact {
            proof: format!("hypergeom_step {} {}", numbers(upper), numbers(lower)),
            identity: Identity::from_n(
                0,
                series.at(Int::n().shifted(1)),
                series.at(Int::n()) * ratio,
            ),
        };

        let scale: Integer = upper
            .iter()
            .chain(lower)
            .map(|a| Integer::from(a.to_denominator()))
            .product();
        let side = |values: &[Rational], series: Term| {
            let terms = (0..)
                .zip(euler_product(values))
                .map(|(order, coefficient)| {
                    let coefficient = Term::rational(&(coefficient * Rational::from(&scale)));
                    coefficient * Term::X.pow(order as u64) * series.nth_derivative(order)
                });
            Term::total(&Vec::from_iter(terms))
        };
        let (left, right) = (
            side(lower, series.derivative()),
            side(upper, series.clone()),
        );
        let proof = by_coefficients(
            self.theory,
            &left,
            &right,
            &[Cited {
                subject: series.clone(),
                fact: step,
            }],
        )?;
        Ok(SeriesFact {
            proof: self.assert(format!("{left} == {right}"), proof),
            left,
            right,
        })
    }
}

/// The coefficient of each x^j*D^j in the product of the operators x*D + a.
fn euler_product(values: &[Rational]) -> Vec<Rational> {
    let mut product = vec![Rational::from(1)];
    for a in values {
        let mut next = vec![Rational::from(0); product.len() + 1];
        for (order, coefficient) in product.iter().enumerate() {
            next[order] += coefficient * (a + Rational::from(order));
            next[order + 1] += coefficient;
        }
        product = next;
    }
    product
}
