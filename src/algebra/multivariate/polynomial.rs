//! A polynomial over Z as a sorted list of terms, and the largest term that divides it.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural};

use super::meter::{Refused, STEP, TERM_WORDS, Work};

/// A polynomial over Z in numbered variables.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Multi {
    /// The leading term is first. Monomials are distinct, and no coefficient is zero.
    pub(super) terms: Vec<(Vec<u32>, Integer)>,
}

impl Multi {
    /// Each term is the exponent of each variable, and a coefficient. Terms may repeat or be zero.
    pub fn from_terms(terms: impl IntoIterator<Item = (Vec<u32>, Integer)>) -> Multi {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|later, kept| {
            let is_repeat = later.0 == kept.0;
            if is_repeat {
                kept.1 += &later.1;
            }
            is_repeat
        });
        terms.retain(|(_, coefficient)| *coefficient != 0);
        Multi { terms }
    }

    /// The terms that are not zero, from the leading one down.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &Integer)> {
        self.terms
            .iter()
            .map(|(monomial, coefficient)| (monomial.as_slice(), coefficient))
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub(super) fn one(variables: usize) -> Multi {
        Multi::from_terms([(vec![0; variables], Integer::ONE)])
    }

    /// The zero polynomial has none.
    pub(super) fn variables(&self) -> usize {
        self.terms.first().map_or(0, |(monomial, _)| monomial.len())
    }

    pub(super) fn degree(&self, variable: usize) -> u32 {
        let exponents = self.terms().map(|(monomial, _)| monomial[variable]);
        exponents.max().unwrap_or(0)
    }

    pub(super) fn leads_negative(&self) -> bool {
        self.terms.first().is_some_and(|(_, leading)| *leading < 0)
    }

    /// About how many words it takes.
    pub(super) fn words(&self) -> usize {
        let limbs: usize = self.terms().map(|(_, c)| limbs(c)).sum();
        limbs + self.terms.len() * (self.variables() + TERM_WORDS)
    }

    /// The quotient by a term that divides it.
    pub(super) fn over_term(
        &self,
        monomial: &[u32],
        coefficient: &Integer,
        work: Work,
    ) -> Result<Multi, Refused> {
        work.hold(&[self.words()])?;
        work.spend(&[self.words(), limbs(coefficient) + 4])?;
        let quotient = |(exponents, multiple): (&[u32], &Integer)| {
            let lowered = exponents.iter().zip(monomial).map(|(a, b)| a - b);
            (lowered.collect(), multiple.div_exact(coefficient))
        };
        let terms = self.terms().map(quotient).collect();
        Ok(Multi { terms })
    }

    /// The product with a term. Its exponents must fit.
    pub(super) fn times_term(
        mut self,
        monomial: &[u32],
        coefficient: &Integer,
        work: Work,
    ) -> Result<Multi, Refused> {
        work.hold(&[self.terms.len(), limbs(coefficient)])?;
        work.spend(&[self.words(), limbs(coefficient)])?;
        for (exponents, multiple) in &mut self.terms {
            for (exponent, added) in exponents.iter_mut().zip(monomial) {
                *exponent += added;
            }
            *multiple *= coefficient;
        }
        Ok(self)
    }
}

pub(super) fn limbs(value: &Integer) -> usize {
    value.unsigned_abs_ref().as_limbs_asc().len()
}

/// The gcd of all the coefficients, which is not negative.
pub(super) fn content(polynomials: &[&Multi], work: Work) -> Result<Integer, Refused> {
    let mut content = Natural::ZERO;
    for (_, coefficient) in polynomials.iter().flat_map(|p| p.terms()) {
        if content == 1u32 {
            break;
        }
        work.spend(&[limbs(coefficient), content.as_limbs_asc().len() + STEP])?;
        content = content.gcd(coefficient.unsigned_abs_ref());
    }
    Ok(content.into())
}

/// The gcd of all the monomials.
pub(super) fn common_monomial(polynomials: &[&Multi], work: Work) -> Result<Vec<u32>, Refused> {
    let mut common = vec![u32::MAX; variables(polynomials.iter().copied())];
    for p in polynomials {
        work.spend(&[p.terms.len(), common.len()])?;
        for (monomial, _) in p.terms() {
            for (least, &exponent) in common.iter_mut().zip(monomial) {
                *least = exponent.min(*least);
            }
        }
    }
    Ok(common)
}

/// The number of variables of the polynomials that are not zero.
pub(super) fn variables<'a>(polynomials: impl IntoIterator<Item = &'a Multi>) -> usize {
    let counts = polynomials.into_iter().map(Multi::variables);
    counts.max().unwrap_or(0)
}
