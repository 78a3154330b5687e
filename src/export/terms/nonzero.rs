//! Proofs that a number is not zero.

use super::laws::Parts;
use super::{Place, is_calculable, replacing};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::limits::nested;
use crate::export::calculator::Monomial;
use crate::export::region::Bound;
use crate::export::syntax::script::{Script, tactic};
use crate::export::syntax::term::{Fold, Int, Term, Values};
use crate::export::theory::{Assumption, Cited, Construction, Fact};

impl Place<'_> {
    pub fn nonzero(self, term: &Term) -> Result<Script> {
        if self.region.is_empty()? {
            return Ok(tactic!("exfalso; lia"));
        }
        let factor = |factor: &Term| match self.plainly_nonzero(factor)? {
            Some(proof) => Ok(proof),
            None => nested(|| self.by_factoring(factor)),
        };
        self.each_factor(term, &factor)
    }

    fn each_factor(self, term: &Term, factor: &dyn Fn(&Term) -> Result<Script>) -> Result<Script> {
        if let Some(values) = self.region.closing(term)
            && is_calculable(term)
        {
            require!(
                self.theory.value(&term.with(&values))? != 0u32,
                "{} is zero",
                brief(term)
            );
            return Ok(replacing(&values).then(tactic!("calculate")));
        }
        let lemma = match term {
            Term::Mul(..) => "mul_nonzero",
            Term::Div(..) => "div_nonzero",
            Term::Neg(_) => "opp_nonzero",
            Term::Pow(..) | Term::Power(..) => "power_nonzero",
            _ => return factor(term),
        };
        let proofs = term
            .children()
            .into_iter()
            .map(|child| self.each_factor(child, factor));
        Ok(tactic!("apply {lemma}").by_each(proofs.collect::<Result<Vec<_>>>()?))
    }

    /// By one lemma about the outermost function, or as a linear form.
    fn plainly_nonzero(self, term: &Term) -> Result<Option<Script>> {
        let region = self.region;
        Ok(Some(match term {
            Term::Factorial(_) => tactic!("apply factorial_nonzero"),
            Term::DoubleFactorial(_) => tactic!("apply double_factorial_nonzero"),
            Term::Reciprocal(a, _) if !a.is_number(0) => {
                tactic!(
                    "exact (fractional_reciprocal_nonzero _ _ {})",
                    self.theory.fractional(a)
                )
            }
            Term::Reciprocal(_, z) if region.is_natural(z)? => {
                tactic!("apply reciprocal_nonzero; lia")
            }
            Term::Fold(Fold::Product, range)
                if region.distance(&range.low, &range.high).is_none() =>
            {
                let (inside, k) = region.inside(range);
                tactic!("apply product_nonzero; intros {k} ?")
                    .then(self.on(&inside).nonzero(&range.at(k))?)
            }
            _ if let Some(z) = term.as_linear_int()
                && let Some(form) = region.form(&z) =>
            {
                require!(
                    region.is_nonzero(&form)?,
                    "{} is not shown to be nonzero",
                    brief(term)
                );
                tactic!("nonzero_integer")
            }
            _ if let Some(
                parts @ Parts {
                    fractional: Some(_),
                    ..
                },
            ) = self.parts(term) =>
            {
                let form = parts
                    .fractional
                    .iter()
                    .map(|form| self.theory.fractional(form));
                self.as_other(term, &parts.written(), &[])?
                    .then(tactic!("exact ({} _)", String::from_iter(form)))
            }
            _ => return Ok(None),
        }))
    }

    fn as_other(self, term: &Term, other: &Term, cited: &[Cited<Fact>]) -> Result<Script> {
        let same = Place {
            cited,
            ..self.bare()
        }
        .equal(term, other)?;
        Ok(tactic!("apply (nonzero_as {})", other.argument()).by(same))
    }

    fn by_factoring(self, term: &Term) -> Result<Script> {
        let theory = self.theory;
        // A formula holds by definition, so this needs no lemma, nor general parameters.
        let is_formula = |(name, construction): (&String, &Construction)| {
            let Construction::Formula(formula) = construction else {
                return None;
            };
            let (identity, subject) = (
                theory.fact(name).ok()?.identity.clone(),
                theory.names.sequence(name),
            );
            let range = Bound::all(&identity.range);
            let proof = format!("(fun (n : Z) (_ : {range}) => eq_refl ({}))", identity.left);
            let fact = Fact { proof, identity };
            (!matches!(formula, Term::Fold(..))).then_some(Cited { subject, fact })
        };
        let formulas: Vec<_> = theory.constructions.iter().filter_map(is_formula).collect();
        let factored = Place {
            cited: &formulas,
            ..self.bare()
        }
        .factored(term)?;
        let factor = |factor: &Term| match self.plainly_nonzero(factor)? {
            Some(proof) => Ok(proof),
            None if factor
                .atoms()
                .iter()
                .all(|atom| matches!(atom, Term::Parameter(_))) =>
            {
                Ok(tactic!(
                    "exact {}",
                    theory.assume(Assumption::Nonzero(factor.clone()))
                ))
            }
            None => self.of_one_sign(factor),
        };
        let factors = self.each_factor(&factored, &factor)?;
        Ok(self.as_other(term, &factored, &formulas)?.then(factors))
    }

    /// A polynomial whose coefficients have one sign, once each variable is counted from its least.
    fn of_one_sign(self, polynomial: &Term) -> Result<Script> {
        let unsure = || fail!("{} is not shown to be nonzero", brief(polynomial));
        let (mut forth, mut back) = (Values::default(), Values::default());
        for name in polynomial.variables() {
            let Some(least) = self.region.least(&Int::variable(&name))? else {
                return unsure();
            };
            forth
                .integers
                .insert(name.clone(), Int::variable(&name).shifted(least));
            back.integers
                .insert(name.clone(), Int::variable(&name) - Int::number(least));
        }
        let is_variable = |atom: &Term| matches!(atom, Term::Int(Int::Variable(_)));
        if !polynomial.atoms().iter().all(is_variable) {
            return unsure();
        }
        let monomials = self.bare().expanded(&polynomial.with(&forth))?;
        let (constant, rest): (Vec<_>, Vec<_>) = monomials
            .into_iter()
            .partition(|term| term.powers.is_empty());
        let [constant] = &constant[..] else {
            return unsure();
        };
        let is_negative = constant.coefficient < 0;
        if rest
            .iter()
            .any(|term| (term.coefficient < 0) != is_negative)
        {
            return unsure();
        }
        let size = |term: Monomial| Monomial {
            coefficient: term.coefficient.unsigned_abs_ref().into(),
            ..term
        };
        let size = size(constant.clone()).written() + Monomial::total(rest.into_iter().map(size));
        let Some(size) = size.with(&back).as_int().map(Term::Int) else {
            return unsure();
        };
        let proof = if is_negative {
            self.as_other(polynomial, &-size, &[])?
                .then(tactic!("apply opp_nonzero"))
        } else {
            self.as_other(polynomial, &size, &[])?
        };
        Ok(proof.then(tactic!("apply positive_nonzero; [lia | termwise]")))
    }
}
