//! Constructs the sequences that a statement defines by their series.

use malachite::base::num::arithmetic::traits::Lcm;
use malachite::{Integer, Natural, Rational};

use super::coefficients::{Linear, by_coefficients};
use super::{numerator, rewrite};
use crate::checker::fault::{Result, fail, require};
use crate::checker::language::expr::Expr;
use crate::export::Exporter;
use crate::export::calculator::Monomial;
use crate::export::syntax::print::list;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Special, Term};
use crate::export::theory::{Cited, Construction, SeriesFact};

/// The root of a polynomial, as `(head + x^count*rest)/scale`, where the head has the given terms.
#[derive(Clone)]
pub struct Root {
    pub head: Term,
    pub count: u64,
    pub scale: Term,
    pub rest: Term,
    /// The equation of which the rest is the fixed point.
    pub fixed_point: SeriesFact,
    /// Those of `Formula.solution` for the rest.
    pub arguments: String,
    /// That the root is this series.
    pub expanded: SeriesFact,
}

fn formula(series: &Term) -> String {
    format!("ltac:(expand {})", series.series())
}

impl Exporter {
    /// Returns the proof that the sequence is this series.
    pub fn by_series(&mut self, name: &str, series: &Term) -> Script {
        self.write(format!(
            "Definition {name} : Z -> Qc := Formula.tabulated {}.\n",
            formula(series)
        ));
        self.theory
            .constructions
            .insert(name.into(), Construction::Series);
        tactic!("by_expansion")
    }

    /// By the recurrence of the coefficients. Returns the proof of the equation.
    pub fn by_ode(&mut self, name: &str, equation: &SeriesFact) -> Result<Script> {
        let (linear, subject) = (
            Linear::of(numerator(&equation.difference())?)?,
            Term::sequence(name),
        );
        let mut factors = linear.factors();
        let top = linear.highest_shift(&subject);
        let Some(slope) = factors.remove(&(subject.clone(), top)) else {
            fail!("the equation does not have {name}")
        };
        let mut rest = vec![];
        for ((series, shift), factor) in factors {
            require!(
                matches!(series, Term::Sequence(..)),
                "the equation has the series {series}"
            );
            rest.push(factor * series.at(Int::n().shifted(shift)));
        }
        let next = (-Term::total(&rest) / slope).with_n(Int::n().shifted(-top));
        let step = self.by_recursion(name, Some(next), linear.first() + top)?;
        let cited = Vec::from_iter(step.map(|fact| Cited { subject, fact }));
        by_coefficients(&self.theory, &equation.left, &equation.right, &cited)
    }

    /// Returns the proof of the equation.
    pub fn by_root(&mut self, name: &str, equation: &SeriesFact) -> Result<Script> {
        let (y, polynomial) = (Term::sequence(name), numerator(&equation.difference())?);
        let is_plain = |monomial: &Monomial| {
            monomial
                .powers
                .keys()
                .all(|atom| *atom == y || *atom == Term::X)
        };
        require!(
            polynomial.iter().all(is_plain),
            "the equation has a coefficient that is not rational in x"
        );
        let given = &self.theory.sequences.definition(name)?.initial;
        let count = (0..).take_while(|index| given.contains_key(index)).count() as u64;

        let first = (0..count as i64).map(|exponent| self.theory.coefficient(&y, exponent));
        let first = first.collect::<Result<Vec<_>>>()?;
        let scale = first.iter().fold(Natural::from(1u32), |scale, term| {
            scale.lcm(term.denominator_ref())
        });
        let terms = (0..)
            .zip(&first)
            .map(|(exponent, term)| (term * Rational::from(&scale), exponent));
        let head = terms
            .clone()
            .map(|(term, exponent)| Term::rational(&term) * Term::X.pow(exponent));
        let known = terms
            .map(|(term, exponent)| Expr::constant(term).times(Expr::name("x").raised(exponent)));
        let later = Expr::constant(scale.clone())
            .times(Expr::series_of(name))
            .minus(Expr::total(known.collect()));
        let expansion = later.over(Expr::name("x").raised(count));
        let z = Term::special(Special::Constructed {
            name: format!("{name}_rest"),
            expansion,
        });
        let (head, scale) = (Term::total(&Vec::from_iter(head)), Term::number(scale));
        let mut series = head.clone() + Term::X.pow(count) * z.clone();
        if !scale.is_number(1) {
            series = series / scale.clone();
        }

        let in_z = numerator(&Monomial::total(polynomial).replacing(&y, &series))?;
        let (fixed_point, arguments) = self.fixed_point(&z, in_z)?;
        let proof = self.by_series(name, &series);
        let expanded = SeriesFact {
            proof: format!("{name}_expanded"),
            left: y.clone(),
            right: series,
        };
        self.write(proof.lemma(&expanded.proof, &expanded.statement()));
        let cited = [
            Cited {
                subject: y,
                fact: expanded.clone(),
            },
            Cited {
                subject: z.clone(),
                fact: fixed_point.clone(),
            },
        ];
        let root = Root {
            head,
            count,
            scale,
            rest: z,
            fixed_point,
            arguments,
            expanded,
        };
        self.theory
            .constructions
            .insert(name.into(), Construction::Root(Box::new(root)));
        rewrite::equal(&self.theory, &cited, &equation.left, &equation.right)
    }

    /// Defines z as the root of a polynomial whose lowest part in x is linear in z.
    fn fixed_point(&mut self, z: &Term, polynomial: Vec<Monomial>) -> Result<(SeriesFact, String)> {
        let lowest = polynomial
            .iter()
            .map(|monomial| monomial.degree(&Term::X))
            .min()
            .unwrap_or(0);
        let (mut slope, mut constant, mut by_power) = (Integer::from(0), Integer::from(0), vec![]);
        for monomial in polynomial {
            let (in_x, in_z) = (
                monomial.degree(&Term::X) - lowest,
                monomial.degree(z) as usize,
            );
            match (in_x, in_z) {
                (0, 0) => constant = -monomial.coefficient,
                (0, 1) => slope = monomial.coefficient,
                (0, _) => fail!("the first terms do not single out a root"),
                _ => {
                    by_power.resize(by_power.len().max(in_z + 1), vec![]);
                    by_power[in_z]
                        .push(Term::number(-monomial.coefficient) * Term::X.pow(in_x - 1));
                }
            }
        }
        require!(slope != 0, "the first terms do not single out a root");
        let coefficients: Vec<Term> = by_power.iter().map(|terms| Term::total(terms)).collect();
        let arguments = format!(
            "({slope}) ({constant}) {}",
            list(coefficients.iter().map(formula))
        );
        self.write(format!(
            "Definition {z} : series := Formula.solution {arguments}.\n"
        ));

        let rest = coefficients
            .into_iter()
            .rfold(Term::number(0), |rest, coefficient| {
                coefficient + z.clone() * rest
            });
        let (left, right) = (
            Term::number(slope) * z.clone(),
            Term::number(constant) + Term::X * rest,
        );
        let fact = SeriesFact {
            proof: format!("{z}_solves"),
            left,
            right,
        };
        let proof = tactic!("refine (Formula.solution_solves {arguments} _); discriminate");
        self.write(proof.lemma(&fact.proof, &fact.statement()));
        Ok((fact, arguments))
    }
}
