//! Writes the input of the calculator in `coq/lemmas/Algebra.v`, and does the same calculation.
//!
//! So an identity is exported only if Coq will find it true.

use std::collections::{BTreeMap, BTreeSet};

use malachite::base::num::conversion::traits::ExactFrom;

pub use super::monomial::Monomial;
use super::region::whole;
use super::syntax::print::{Level, Text, list};
use super::syntax::script::{Script, tactic};
use super::syntax::term::{Int, Term};
use crate::checker::arithmetic::fraction::{Factors, Fraction};
use crate::checker::arithmetic::multivariate::{Poly, by_symbols};
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::fault::{Result, brief, fail, require};
use crate::symbolic;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ring {
    Numbers,
    /// A quotient of series is an atom.
    Series,
}

/// What is known of an atom, with its proof.
#[derive(Clone)]
pub enum Rule {
    Replace(Term, Script),
    Solve(Solution),
    Reduce(Relation),
}

/// `left = right` is linear in the atom.
#[derive(Clone)]
pub struct Solution {
    pub slope: Term,
    pub left: Term,
    pub right: Term,
    pub proof: Script,
    /// The other ways in which the equation writes the atom, each with a proof that it is the atom.
    pub spellings: Vec<(Term, Script)>,
}

/// `lead*atom^degree = rest`, where `rest` has a lower degree in the atom.
#[derive(Clone)]
pub struct Relation {
    pub degree: u64,
    pub lead: Term,
    pub rest: Term,
    pub proof: Script,
}

pub type Rules = BTreeMap<Term, Rule>;

/// Proves that a divisor is not zero.
pub type Nonzero<'a> = &'a mut dyn FnMut(&Term) -> Result<Script>;

pub struct Calculator<'a> {
    ring: Ring,
    rules: &'a Rules,
    prove_nonzero: Nonzero<'a>,
    letters: Vec<Int>,
    atoms: Vec<Term>,
    /// How each atom is written, and its value.
    known: BTreeMap<Term, (String, Fraction)>,
    /// The atoms whose rules are being read.
    pending: BTreeSet<Term>,
    nonzero: BTreeSet<Term>,
    facts: Vec<(String, Script)>,
    /// The atoms that stand for themselves. Each is the symbol of its position.
    unknowns: Vec<Term>,
    /// A power of an unknown, and its value.
    relations: Vec<(u32, u64, Fraction)>,
}

/// A term as the calculator reads it, and its value.
struct Read {
    text: Text,
    value: Fraction,
}

impl<'a> Calculator<'a> {
    /// The unknowns in `first` come first, so that all calculators write their polynomials alike.
    pub fn new(ring: Ring, rules: &'a Rules, first: Vec<Term>, prove_nonzero: Nonzero<'a>) -> Self {
        Calculator {
            ring,
            rules,
            prove_nonzero,
            letters: vec![],
            atoms: vec![],
            known: BTreeMap::new(),
            pending: BTreeSet::new(),
            nonzero: BTreeSet::new(),
            facts: vec![],
            unknowns: first,
            relations: vec![],
        }
    }

    pub fn identity(mut self, left: &Term, right: &Term) -> Result<Script> {
        let (left, right) = (self.read(left)?, self.read(right)?);
        let difference = left.value.sub(&right.value)?;
        let remainder = self.reduced(&difference.numerator()?)?;
        require!(
            difference.is_zero() || remainder.is_zero(),
            "the sides are not rewritten to the same fraction"
        );

        let (name, scope) = match self.ring {
            Ring::Numbers => ("algebra", ""),
            Ring::Series => ("series_algebra", "%series"),
        };
        let letters = list(self.letters.iter().map(Int::marked));
        let atoms = list(self.atoms.iter().map(Term::to_string));
        let (facts, proofs): (Vec<_>, Vec<_>) = self.facts.into_iter().unzip();
        let (facts, left, right) = (list(facts), operand(left.text), operand(right.text));
        Ok(
            tactic!("{name} {letters} {atoms}{scope} {facts} {left}%expr {right}%expr")
                .by_each(proofs),
        )
    }

    /// The value in lowest terms, with its linear factors taken out.
    pub fn simplified(&mut self, term: &Term) -> Result<Fraction> {
        let (above, below) = symbolic::quotient(self.read(term)?.value)?;
        symbolic::simplified(self.reduced(&above)?.div(&self.reduced(&below)?)?)
    }

    /// The terms of a polynomial with integer coefficients.
    pub fn polynomial(&mut self, term: &Term) -> Result<Vec<Monomial>> {
        let value = self.read(term)?.value;
        let is_polynomial = value.factors.values().all(|exponent| *exponent > 0)
            && number::is_integer(&value.scale);
        require!(
            is_polynomial,
            "{} is no polynomial with integer coefficients",
            brief(term)
        );
        self.monomials(&value.multiply_out(&Factors::new(), whole(&value.scale))?)
    }

    /// The same value, with each unknown below the degree of its relation.
    fn reduced(&self, polynomial: &Poly) -> Result<Fraction> {
        let mut value = Fraction::from_poly(polynomial.clone())?;
        for (unknown, degree, power) in self.relations.iter().rev() {
            let (above, below) = symbolic::quotient(value)?;
            let mut coefficients = powers_of(&above, *unknown)?;
            let degree = *degree as usize;
            while coefficients.len() > degree {
                let top = coefficients.remove(coefficients.len() - 1);
                let (rest, divisor) = symbolic::quotient(power.clone())?;
                let factor = top.div(&Fraction::from_poly(divisor)?)?;
                let lowest = coefficients.len() - degree;
                for (place, part) in coefficients[lowest..]
                    .iter_mut()
                    .zip(powers_of(&rest, *unknown)?)
                {
                    *place = place.add(&part.mul(&factor)?)?;
                }
            }
            let term =
                |(exponent, c): (i64, Fraction)| c.mul(&Fraction::atom(*unknown).pow(exponent)?);
            let terms = (0..)
                .zip(coefficients)
                .map(term)
                .collect::<Result<Vec<_>>>()?;
            value = Fraction::sum(&terms)?.div(&Fraction::from_poly(below)?)?;
        }
        Ok(value)
    }

    fn read(&mut self, term: &Term) -> Result<Read> {
        let mut both =
            |a: &Term, sign, b: &Term, operation: fn(&Fraction, &Fraction) -> Result<Fraction>| {
                let (a, b) = (self.read(a)?, self.read(b)?);
                Ok(Read {
                    value: operation(&a.value, &b.value)?,
                    text: a.text.infix(sign, b.text),
                })
            };
        match term {
            Term::Add(a, b) => both(a, '+', b, Fraction::add),
            Term::Sub(a, b) => both(a, '-', b, Fraction::sub),
            Term::Mul(a, b) => both(a, '*', b, Fraction::times),
            Term::Div(a, b) if self.ring == Ring::Numbers => {
                let (a, divisor) = (self.read(a)?, self.divisor(b)?);
                Ok(Read {
                    value: a.value.div(&divisor.value)?,
                    text: a.text.infix('/', divisor.text),
                })
            }
            Term::Neg(a) => self.read(a).map(Read::negated),
            Term::Pow(a, exponent) => self.read(a)?.raised(*exponent),
            Term::Int(z @ (Int::Number(_) | Int::Variable(_) | Int::Floor(..))) => self.integer(z),
            Term::Int(z) => {
                let Read { text, value } = self.integer(z)?;
                Ok(Read {
                    text: Text::word(format!("[{}]", text.at(Level::Sum))),
                    value,
                })
            }
            _ => self.atom(term),
        }
    }

    fn integer(&mut self, z: &Int) -> Result<Read> {
        let mut both =
            |a: &Int, sign, b: &Int, operation: fn(&Fraction, &Fraction) -> Result<Fraction>| {
                let (a, b) = (self.integer(a)?, self.integer(b)?);
                Ok(Read {
                    value: operation(&a.value, &b.value)?,
                    text: a.text.infix(sign, b.text),
                })
            };
        match z {
            Int::Add(a, b) => both(a, '+', b, Fraction::add),
            Int::Sub(a, b) => both(a, '-', b, Fraction::sub),
            Int::Mul(a, b) => both(a, '*', b, Fraction::times),
            Int::Neg(a) => self.integer(a).map(Read::negated),
            Int::Pow(a, exponent) => self.integer(a)?.raised(*exponent),
            Int::Number(value) => Ok(Read {
                text: Text::word(format!("!{}", z.argument())),
                value: Fraction::constant(value.clone()),
            }),
            Int::Variable(_) | Int::Floor(..) => self.atom(&Term::Int(z.clone())),
        }
    }

    /// Reads a term that is divided by, and shows that its factors are not zero.
    fn divisor(&mut self, term: &Term) -> Result<Read> {
        let read = self.read(term)?;
        require!(!read.value.is_zero(), "the divisor {} is zero", brief(term));
        self.require_nonzero(term)?;
        Ok(read)
    }

    fn require_nonzero(&mut self, term: &Term) -> Result<()> {
        match term {
            Term::Int(Int::Number(_)) | Term::Pow(_, 0) => {}
            Term::Neg(a) | Term::Pow(a, _) => self.require_nonzero(a)?,
            Term::Div(a, _) if self.ring == Ring::Numbers => self.require_nonzero(a)?,
            Term::Mul(a, b) => {
                self.require_nonzero(a)?;
                self.require_nonzero(b)?;
            }
            _ if self.nonzero.insert(term.clone()) => {
                let Read { text, value } = self.read(term)?;
                let is_numeral = term.atoms().is_empty() && value.as_constant().is_some();
                if !is_numeral {
                    let proof = (self.prove_nonzero)(term)?;
                    self.facts
                        .push((format!("Nonzero {}", operand(text)), proof));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives an atom the next place in its list.
    fn place(&mut self, atom: &Term) -> String {
        if let Term::Int(letter) = atom {
            self.letters.push(letter.clone());
            return format!("${}", self.letters.len());
        }
        self.atoms.push(atom.clone());
        format!("#{}", self.atoms.len())
    }

    fn unknown(&mut self, atom: &Term) -> u32 {
        let position = self.unknowns.iter().position(|unknown| unknown == atom);
        let position = position.unwrap_or_else(|| {
            self.unknowns.push(atom.clone());
            self.unknowns.len() - 1
        });
        position as u32
    }

    fn atom(&mut self, atom: &Term) -> Result<Read> {
        if !self.known.contains_key(atom) {
            require!(
                self.pending.insert(atom.clone()),
                "the rewriting of {} leads back to it",
                brief(atom)
            );
            let place = self.place(atom);
            let value = match self.rules.get(atom) {
                Some(Rule::Replace(term, proof)) => {
                    let Read { text, value } = self.read(term)?;
                    self.facts
                        .push((format!("Replace {place} {}", operand(text)), proof.clone()));
                    value
                }
                Some(Rule::Solve(solution)) => self.solve(atom, &place, solution)?,
                Some(Rule::Reduce(relation)) => self.relate(atom, &place, relation)?,
                // Fractions are fastest in their own variable, which the first unknown is.
                None => match self.unknown(atom) {
                    0 => Fraction::variable(),
                    position => Fraction::atom(position),
                },
            };
            self.known.insert(atom.clone(), (place, value));
        }
        let (place, value) = &self.known[atom];
        Ok(Read {
            text: Text::word(place),
            value: value.clone(),
        })
    }

    fn solve(&mut self, atom: &Term, place: &str, solution: &Solution) -> Result<Fraction> {
        let slope = self.divisor(&solution.slope)?;
        // Every other atom is read first, so that none is rewritten while the atom counts as 0.
        let is_spelling =
            |term: &Term| term == atom || solution.spellings.iter().any(|(own, _)| own == term);
        let difference = solution.left.clone() - solution.right.clone();
        for other in atoms_in(self.ring, &difference)
            .iter()
            .filter(|term| !is_spelling(term))
        {
            self.read(other)?;
        }
        let mut hidden = vec![(
            atom,
            self.known
                .insert(atom.clone(), (place.into(), Fraction::zero())),
        )];
        for (spelling, proof) in &solution.spellings {
            let own = self.place(spelling);
            self.facts
                .push((format!("Replace {own} {place}"), proof.clone()));
            hidden.push((
                spelling,
                self.known.insert(spelling.clone(), (own, Fraction::zero())),
            ));
        }
        let (left, right) = (self.read(&solution.left)?, self.read(&solution.right)?);
        for (term, before) in hidden {
            match before {
                Some(before) => self.known.insert(term.clone(), before),
                None => self.known.remove(term),
            };
        }
        let value = right.value.sub(&left.value)?.div(&slope.value)?;
        let (slope, left, right) = (operand(slope.text), operand(left.text), operand(right.text));
        self.facts.push((
            format!("Solve {place} {slope} {left} {right}"),
            solution.proof.clone(),
        ));
        Ok(value)
    }

    fn relate(&mut self, atom: &Term, place: &str, relation: &Relation) -> Result<Fraction> {
        let unknown = self.unknown(atom);
        self.known
            .insert(atom.clone(), (place.into(), Fraction::atom(unknown)));
        let (lead, rest) = (self.divisor(&relation.lead)?, self.read(&relation.rest)?);
        self.relations
            .push((unknown, relation.degree, rest.value.div(&lead.value)?));
        let (lead, rest) = (operand(lead.text), operand(rest.text));
        self.facts.push((
            format!("Reduce {place} {} {lead} {rest}", relation.degree),
            relation.proof.clone(),
        ));
        Ok(Fraction::atom(unknown))
    }
}

/// From fractions back to terms.
impl Calculator<'_> {
    /// The numerator and the denominator, each as a product.
    pub fn written(&self, value: &Fraction) -> Result<(Term, Term)> {
        let (mut above, mut below) = (vec![], vec![]);
        let top = whole(&value.scale);
        above.extend((top != 1).then(|| Term::number(top)));
        let bottom = value.scale.to_denominator();
        below.extend((bottom != 1u32).then(|| Term::number(bottom)));
        for (factor, exponent) in &value.factors {
            let side = if *exponent > 0 {
                &mut above
            } else {
                &mut below
            };
            let terms: Vec<Term> = self
                .monomials(factor)?
                .iter()
                .map(Monomial::written)
                .collect();
            side.push(Term::total(&terms).raised(exponent.unsigned_abs()));
        }
        Ok((Term::product(above), Term::product(below)))
    }

    pub fn monomials(&self, polynomial: &Poly) -> Result<Vec<Monomial>> {
        let mut monomials = vec![];
        for (symbols, in_first) in polynomial {
            let mut shared = BTreeMap::new();
            for (symbol, exponent) in symbols.powers() {
                let Symbol::Atom(position) = symbol else {
                    fail!("expected only atoms in a polynomial")
                };
                shared.insert(self.unknowns[*position as usize].clone(), *exponent);
            }
            for (degree, coefficient) in (0..).zip(in_first.coefficients_asc()) {
                let mut powers = shared.clone();
                powers.extend((degree > 0).then(|| (self.unknowns[0].clone(), degree)));
                monomials.extend((*coefficient != 0).then(|| Monomial {
                    coefficient: coefficient.clone(),
                    powers,
                }));
            }
        }
        Ok(monomials)
    }
}

impl Read {
    fn negated(self) -> Read {
        Read {
            text: self.text.negated(),
            value: self.value.negated(),
        }
    }

    fn raised(self, exponent: u64) -> Result<Read> {
        let value = if exponent == 0 {
            Fraction::constant(1)
        } else {
            self.value.pow(i64::exact_from(exponent))?
        };
        Ok(Read {
            text: self.text.raised(exponent),
            value,
        })
    }
}

fn operand(text: Text) -> String {
    format!("({})", text.at(Level::Sum))
}

/// What the calculator does not look into.
pub fn atoms_in(ring: Ring, term: &Term) -> Vec<Term> {
    match term {
        Term::Div(..) if ring == Ring::Series => vec![term.clone()],
        _ if term.is_arithmetic() => term
            .children()
            .into_iter()
            .flat_map(|child| atoms_in(ring, child))
            .collect(),
        _ => term.atoms(),
    }
}

/// The coefficients of the powers of an unknown, lowest first.
fn powers_of(polynomial: &Poly, unknown: u32) -> Result<Vec<Fraction>> {
    let (symbol, mut coefficients) = (Symbol::Atom(unknown), vec![]);
    for (power, coefficient) in by_symbols(polynomial, |own| own == symbol)? {
        let degree = power.exponent(symbol) as usize;
        coefficients.resize(coefficients.len().max(degree + 1), Fraction::zero());
        coefficients[degree] = Fraction::from_poly(coefficient)?;
    }
    Ok(coefficients)
}
