//! Terms that are the same but for how their polynomials and bound variables are written.

use super::{Place, attempt};
use crate::checker::fault::Result;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Int, Term};

fn is_polynomial(term: &Term) -> bool {
    match term {
        Term::Int(_) | Term::Parameter(_) => true,
        Term::Div(a, b) => is_polynomial(a) && b.atoms().is_empty(),
        _ => term.is_arithmetic() && term.children().into_iter().all(is_polynomial),
    }
}

/// The function that a node applies to its operands.
fn function(term: &Term) -> Option<String> {
    let name = match term {
        Term::Neg(_) => "Qcopp",
        Term::Add(..) => "Qcplus",
        Term::Sub(..) => "Qcminus",
        Term::Mul(..) => "Qcmult",
        Term::Div(..) => "Qcdiv",
        Term::Pow(..) | Term::Power(..) => "power",
        Term::Binomial(..) => "binomial",
        Term::Reciprocal(..) => "reciprocal",
        Term::Floor(_) => "floor",
        Term::Factorial(_) => "factorial",
        Term::DoubleFactorial(_) => "double_factorial",
        Term::At(sequence, _) => return Some(sequence.series()),
        _ => return None,
    };
    Some(name.to_string())
}

fn operands(term: &Term) -> (Vec<&Term>, Vec<Int>) {
    match term {
        Term::At(_, index) => (vec![], vec![index.clone()]),
        Term::Pow(base, exponent) => (vec![base], vec![Int::number(*exponent)]),
        _ => (
            term.children(),
            term.integers().into_iter().cloned().collect(),
        ),
    }
}

impl Place<'_> {
    pub fn congruent(self, a: &Term, b: &Term) -> Result<Option<Script>> {
        if a == b {
            return Ok(Some(tactic!("reflexivity")));
        }
        if let (Some(y), Some(z)) = (a.as_linear_int(), b.as_linear_int())
            && let Some(distance) = self.region.form(&(y - z))
        {
            let is_zero = self.region.is_zero(&distance)?;
            return Ok(is_zero.then(|| tactic!("same_integer")));
        }
        if is_polynomial(a) && is_polynomial(b) {
            return attempt(self.bare().equal(a, b));
        }
        if let (Term::Fold(fold, one), Term::Fold(other_fold, other)) = (a, b) {
            let ends = (
                self.same_integer(&one.low, &other.low)?,
                self.same_integer(&one.high, &other.high)?,
            );
            let (true, (Some(low), Some(high))) = (fold == other_fold, ends) else {
                return Ok(None);
            };
            let (inside, k) = self.region.inside(one);
            let bodies = self
                .on(&inside)
                .congruent(&one.at(k.clone()), &other.at(k.clone()))?;
            let proof = tactic!("refine ({fold}_same _ _ _ _ _ _ _ _ _)")
                .by(low)
                .by(high);
            return Ok(bodies.map(|bodies| proof.then(tactic!("intros {k} ?")).then(bodies)));
        }
        let Some(name) = function(a).filter(|name| function(b).as_ref() == Some(name)) else {
            return Ok(None);
        };
        let ((terms, integers), (other_terms, other_integers)) = (operands(a), operands(b));
        let mut last = vec![];
        for (y, z) in integers.iter().zip(&other_integers) {
            let Some(proof) = self.same_integer(y, z)? else {
                return Ok(None);
            };
            last.push(proof);
        }
        let mut proofs = vec![];
        for (a, b) in terms.into_iter().zip(other_terms) {
            let Some(proof) = self.congruent(a, b)? else {
                return Ok(None);
            };
            proofs.push(proof);
        }
        proofs.extend(last);
        let lemma = if proofs.len() == 1 {
            format!("f_equal {name} _")
        } else {
            format!("f_equal2 {name} _ _")
        };
        Ok(Some(tactic!("refine ({lemma})").by_each(proofs)))
    }

    fn same_integer(self, y: &Int, z: &Int) -> Result<Option<Script>> {
        if y == z {
            return Ok(Some(tactic!("reflexivity")));
        }
        if let Some(distance) = self.region.form(&(y.clone() - z.clone())) {
            return Ok(self.region.is_zero(&distance)?.then(Script::lia));
        }
        let same = attempt(
            self.bare()
                .equal(&Term::Int(y.clone()), &Term::Int(z.clone())),
        )?;
        Ok(same.map(|same| tactic!("apply rational_injective").then(same)))
    }
}
