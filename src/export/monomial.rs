//! The terms of a polynomial in atoms.

use std::collections::BTreeMap;

use malachite::Integer;

use super::syntax::term::Term;

#[derive(Clone)]
pub struct Monomial {
    pub coefficient: Integer,
    pub powers: BTreeMap<Term, u64>,
}

impl Monomial {
    pub fn written(&self) -> Term {
        let number = (self.coefficient != 1).then(|| Term::number(self.coefficient.clone()));
        let powers = self
            .powers
            .iter()
            .map(|(base, exponent)| base.clone().raised(*exponent));
        Term::product(number.into_iter().chain(powers))
    }

    pub fn degree(&self, unknown: &Term) -> u64 {
        self.powers.get(unknown).copied().unwrap_or(0)
    }

    pub fn without(&self, unknown: &Term) -> Monomial {
        let mut rest = self.clone();
        rest.powers.remove(unknown);
        rest
    }

    pub fn total(monomials: impl IntoIterator<Item = Monomial>) -> Term {
        Term::total(&Vec::from_iter(
            monomials.into_iter().map(|monomial| monomial.written()),
        ))
    }
}
