//! A vector of polynomials over Z with no common factor, from multiples of it modulo primes.
//!
//! It offers a candidate as soon as the residues look like short fractions, and the caller checks
//! that. The lifter for one variable waits for a further image instead, which here would cost as
//! much as the answer.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivMod};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};

use super::interpolation::Terms;
use super::meter::{Refused, STEP, TERM_WORDS, Work};
use super::polynomial::{Multi, content};
use crate::algebra::lifting::lift::nearest_zero;
use crate::algebra::modular::field::Field;

/// A residue is taken for an integer or a fraction that is this many bits shorter than the modulus.
const SPARE_BITS: u64 = 8;

/// It is greatest for the lucky primes. An unlucky one lowers a rank, cancels a factor or divides
/// the leading coefficient.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Luck {
    independent: Vec<bool>,
    /// That of the last component.
    leading_monomial: Vec<u32>,
}

pub(super) struct Lifter {
    luck: Luck,
    modulus: Natural,
    /// The vector over the leading coefficient of its last component.
    residues: Vec<BTreeMap<Vec<u32>, Natural>>,
    images: usize,
    next_attempt: usize,
}

impl Lifter {
    pub(super) fn new() -> Lifter {
        Lifter {
            luck: Luck::default(),
            modulus: Natural::ONE,
            residues: vec![],
            images: 0,
            next_attempt: 1,
        }
    }

    /// Adds the image modulo a new prime, and may return a candidate, whose last component has a
    /// positive leading coefficient. If the image is a dependency, `independent` tells which
    /// columns were independent of those before them.
    pub(super) fn push(
        &mut self,
        field: Field,
        independent: &[bool],
        image: Vec<Terms>,
        work: Work,
    ) -> Result<Option<Vec<Multi>>, Refused> {
        let Some((monomial, leading)) = image.last().and_then(|last| last.iter().max()) else {
            return Ok(None);
        };
        let normaliser = field.inv(*leading);
        let luck = Luck {
            independent: independent.to_vec(),
            leading_monomial: monomial.clone(),
        };
        match luck.cmp(&self.luck) {
            Ordering::Less => return Ok(None),
            Ordering::Equal => {}
            Ordering::Greater => {
                *self = Lifter::new();
                self.luck = luck;
            }
        }
        self.combine(field, image, normaliser, work)?;
        if self.images < self.next_attempt {
            return Ok(None);
        }
        // Spacing the attempts keeps their total cost in proportion to the last one's.
        self.next_attempt = self.images + 1 + self.images / 8;
        match self.common_denominator(work)? {
            Some(denominator) => self.numerators(&denominator, work).map(Some),
            None => Ok(None),
        }
    }

    /// Chinese remaindering with `normaliser * image`.
    fn combine(
        &mut self,
        field: Field,
        image: Vec<Terms>,
        normaliser: u64,
        work: Work,
    ) -> Result<(), Refused> {
        let inverse = field.inv(field.natural(&self.modulus));
        let scale = field.mul(normaliser, inverse);
        let term_words = self.term_words();
        self.residues.resize(image.len(), BTreeMap::new());
        for (residues, terms) in self.residues.iter_mut().zip(image) {
            work.hold(&[residues.len().max(terms.len()), term_words])?;
            work.spend(&[residues.len() + terms.len(), 8 * term_words + 2 * STEP])?;
            // A monomial that either side lacks has the residue zero there.
            let mut fresh: BTreeMap<Vec<u32>, u64> = terms.into_iter().collect();
            let correct = |residue: &mut Natural, coefficient: u64| {
                let wanted = field.mul(coefficient, scale);
                let present = field.mul(field.natural(residue), inverse);
                residue.add_mul_assign(&self.modulus, Natural::from(field.sub(wanted, present)));
            };
            for (monomial, residue) in residues.iter_mut() {
                correct(residue, fresh.remove(monomial).unwrap_or(0));
            }
            let new_term = |(monomial, coefficient)| {
                let mut residue = Natural::ZERO;
                correct(&mut residue, coefficient);
                (monomial, residue)
            };
            residues.append(&mut fresh.into_iter().map(new_term).collect());
        }
        self.modulus *= Natural::from(field.modulus());
        self.images += 1;
        Ok(())
    }

    fn term_words(&self) -> usize {
        self.luck.leading_monomial.len() + self.images + TERM_WORDS
    }

    /// The integer nearest zero that is congruent to `residue * factor`.
    fn scaled(&self, residue: &Natural, factor: &Natural, work: Work) -> Result<Integer, Refused> {
        work.spend(&[2, self.images * self.images + STEP])?;
        Ok(nearest_zero(residue * factor, &self.modulus))
    }

    /// `None` if some residue is no short fraction yet.
    fn common_denominator(&self, work: Work) -> Result<Option<Natural>, Refused> {
        let bits = self.modulus.significant_bits();
        let mut denominator = Natural::ONE;
        for residue in self.residues.iter().rev().flat_map(BTreeMap::values) {
            let value = self.scaled(residue, &denominator, work)?;
            let is_integer = value.significant_bits() + SPARE_BITS <= bits;
            if is_integer {
                continue;
            }
            work.spend(&[bits as usize, 2 * (self.images + STEP)])?;
            let Some(factor) = likeliest_denominator(value.unsigned_abs_ref(), &self.modulus)
            else {
                return Ok(None);
            };
            denominator *= factor;
            if denominator.significant_bits() + SPARE_BITS > bits {
                return Ok(None);
            }
        }
        Ok(Some(denominator))
    }

    fn numerators(&self, denominator: &Natural, work: Work) -> Result<Vec<Multi>, Refused> {
        let mut vector = vec![];
        for residues in &self.residues {
            work.hold(&[residues.len(), self.term_words()])?;
            let mut terms = vec![];
            for (monomial, residue) in residues.iter().rev() {
                terms.push((monomial.clone(), self.scaled(residue, denominator, work)?));
            }
            vector.push(Multi::from_terms(terms));
        }
        // A fraction that was short by chance leaves a needless factor in the denominator.
        let content = content(&vector.iter().collect::<Vec<_>>(), work)?;
        if content == 1 {
            return Ok(vector);
        }
        let origin = vec![0; self.luck.leading_monomial.len()];
        let primitive = |p: &Multi| p.over_term(&origin, &content, work);
        vector.iter().map(primitive).collect()
    }
}

/// The denominator of the shortest fraction congruent to `residue`, if it is short enough. That is
/// the one before the largest quotient in Euclid's algorithm.
fn likeliest_denominator(residue: &Natural, modulus: &Natural) -> Option<Natural> {
    // Among this many quotients, chance gives one of about this size.
    let steps = modulus.significant_bits();
    let mut largest = Natural::from(steps) << SPARE_BITS;
    let mut best = None;
    let (mut larger, mut smaller) = (modulus.clone(), residue.clone());
    let (mut previous, mut cofactor) = (Natural::ZERO, Natural::ONE);
    while smaller != 0u32 {
        let (quotient, rest) = larger.div_mod(&smaller);
        previous.add_mul_assign(&quotient, &cofactor);
        if quotient > largest {
            largest = quotient;
            best = Some(cofactor.clone());
        }
        (larger, smaller) = (smaller, rest);
        (previous, cofactor) = (cofactor, previous);
    }
    best
}
