//! Claims that a value is an integer: by its formula, by a recurrence, or by an algebraic equation.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::{DivPowerOfX, MulPowerOfX, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use super::algebraic::in_powers;
use super::prover::{Prover, stated};
use super::sequences::term;
use crate::algebra::integer_poly::without_common_factor;
use crate::checker::certificate::Step;
use crate::checker::collect;
use crate::checker::expr::Expr;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::rules::definitions::names;
use crate::checker::sequences::Shape;
use crate::guess::Kind;
use crate::prove::prover::combination;
use crate::report::equation;

/// How many first terms may be set aside before the rest of a series must be a simple root modulo every prime.
const LONGEST_HEAD: usize = 12;

impl Prover {
    /// Proves `value is integer for n >= from`.
    pub fn show_integer(&mut self, value: &Expr, from: i64) -> Result<String> {
        if let Some((name, _)) = value.as_term().filter(|(name, _)| *value == term(name, 0)) {
            return self.integer_sequence(name, from);
        }
        if let Some(citation) = self.attempt(|prover| prover.by_formula(value, value, from, vec![]))? {
            return Ok(citation);
        }
        let name = self.name_formula(value)?;
        let using = vec![self.integer_sequence(&name, from)?];
        let of = self.show_terms(&stated(value, term(&name, 0), Some(from))?)?;
        self.add(Step::IntegerFormula { shows: format!("{value} is integer for n >= {from}"), of, using })
    }

    /// `value = formula` follows from the cited facts, and the formula is built from integers.
    fn by_formula(&mut self, value: &Expr, formula: &Expr, from: i64, using: Vec<String>) -> Result<String> {
        let own = value.as_term().map(|term| term.0).filter(|name| *value == term(name, 0));
        let mut integers = vec![];
        for name in names(formula).iter().filter(|name| Some(&***name) != own) {
            let start = self.context.sequences.start(name)?;
            integers.push(self.integer_sequence(name, start)?);
        }
        let start = using.first().map_or(Ok(None), |fact| self.context.cite(fact).map(|cited| cited.1.from))?;
        let lag = own.and_then(|name| collect::shifts(formula, name).into_keys().next()).unwrap_or(0);
        let equation = stated(value, formula, Some(start.map_or(from, |start| from.max(start - lag))))?;
        let of = self.add(Step::Closure { shows: equation.to_string(), using, period: 1 })?;
        self.add(Step::IntegerFormula { shows: format!("{value} is integer for n >= {from}"), of, using: integers })
    }

    fn integer_sequence(&mut self, name: &str, from: i64) -> Result<String> {
        let (definition, value) = (self.context.sequences.definition(name)?, term(name, 0));
        let by_definition = |prover: &mut Prover| match (&definition.shape, &definition.clause) {
            (Shape::Formula(formula), _) => prover.by_formula(&value, formula, from, vec![name.to_string()]),
            (Shape::Recurrence { shift, .. }, Some(clause)) if clause.left.as_term().is_some() => {
                let formula = if *shift == 0 {
                    clause.right.clone()
                } else {
                    clause.right.substitute("n", &Expr::name("n").shifted(-shift))
                };
                prover.by_formula(&value, &formula, from, vec![name.to_string()])
            }
            _ => fail!("the definition is not a formula"),
        };
        let by_recurrence = |prover: &mut Prover| {
            let recurrence = prover.smallest_recurrence(name)?;
            let (order, leading) =
                (recurrence.operator.len() - 1, recurrence.operator[recurrence.operator.len() - 1].clone());
            require!(leading == 1 || leading == -1, "the recurrence divides");
            let lower: Vec<_> = recurrence.operator[..order].iter().map(|c| -c * &leading).collect();
            let formula = combination(lower.iter().zip(0..).map(|(c, shift)| (c, term(name, shift))), "n");
            let formula = formula.substitute("n", &Expr::name("n").shifted(-(order as i64)));
            prover.by_formula(&value, &formula, from, vec![recurrence.citation])
        };
        let mut found = self.attempt(by_definition)?;
        if found.is_none() {
            found = self.first_guess(name, Kind::Algebraic, None, |prover, guess| {
                prover.by_equation(name, &guess.coefficients, from)
            })?;
        }
        if found.is_none() {
            found = self.attempt(by_recurrence)?;
        }
        let Some(citation) = found else {
            fail!("no formula, recurrence or algebraic equation was found that shows {} to be an integer", brief(value))
        };
        Ok(citation)
    }

    /// Writes the series as `head + c*x^k*Z(x)`, such that the equation of Z has P_y(0, Z(0)) = 1 or -1.
    fn by_equation(&mut self, name: &str, p: &[IntegerPolynomial], from: i64) -> Result<String> {
        let terms = self.first_terms(name, 0, 3 * LONGEST_HEAD)?;
        let terms: Vec<_> = terms.iter().map_while(|term| Integer::try_from(term).ok()).collect();
        require!(terms.len() == 3 * LONGEST_HEAD, "a first term is not an integer");
        for k in 0..LONGEST_HEAD {
            let head = IntegerPolynomial::from_coefficients_asc(terms[..k].to_vec());
            let divisor = terms[k..].iter().fold(Natural::from(0u32), |gcd, term| gcd.gcd(term.unsigned_abs_ref()));
            for c in [Integer::from(1), divisor.into()].into_iter().filter(|c| *c != 0u32) {
                let step = IntegerPolynomial::from(c.clone()).mul_power_of_x(k as u64);
                let (q, first) = (substituted(p, &head, &step), &terms[k] / &c);
                let slope = q
                    .iter()
                    .enumerate()
                    .skip(1)
                    .rev()
                    .fold(Integer::from(0), |total, (j, q)| total * &first + q.coefficient(0) * Integer::from(j));
                if slope == 1 || slope == -1 {
                    return self.by_simple_root(name, &q, (k, &head, &c), from);
                }
            }
        }
        fail!("the equation has no simple root modulo some prime")
    }

    fn by_simple_root(
        &mut self,
        name: &str,
        q: &[IntegerPolynomial],
        (k, head, c): (usize, &IntegerPolynomial, &Integer),
        from: i64,
    ) -> Result<String> {
        let (series, head) = (Expr::series_of(name), equation::polynomial(head, "x"));
        let is_plain = k == 0 && *c == 1u32 && self.context.sequences.start(name)? == 0;
        let tail = if is_plain {
            name.to_string()
        } else {
            self.name_series(&stated(format!("({series} - ({head}))/({c}*x^{k})"), 0, None)?.left)?
        };
        let of = self.show_series(&stated(in_powers(q, &Expr::series_of(&tail)), 0, None)?)?;
        let integer = self.add(Step::Integrality { of })?;
        if is_plain {
            return Ok(integer);
        }
        let shows = format!("{series} = {head} + {c}*x^{k}*{}", Expr::series_of(&tail));
        let of = self.add(Step::Closure { shows, using: vec![tail.clone()], period: 1 })?;
        let shows = format!("{name}(n) = {c}*{} for n >= {}", term(&tail, -(k as i64)), from.max(k as i64));
        let of = self.add(Step::Coefficients { shows, of })?;
        self.add(Step::IntegerFormula {
            shows: format!("{name}(n) is integer for n >= {from}"),
            of,
            using: vec![integer],
        })
    }
}

/// P(x, head + step*z) as a polynomial in z, with no common factor.
fn substituted(p: &[IntegerPolynomial], head: &IntegerPolynomial, step: &IntegerPolynomial) -> Vec<IntegerPolynomial> {
    let mut q: Vec<IntegerPolynomial> = vec![];
    for c in p.iter().rev() {
        let lower = [c.clone()].into_iter().chain(q.iter().map(|q| q * step));
        q = lower.zip(q.iter().map(|q| q * head).chain([IntegerPolynomial::default()])).map(|(a, b)| a + b).collect();
    }
    let zeros = q.iter().filter_map(|c| c.coefficients_asc().iter().position(|c| *c != 0u32)).min().unwrap_or(0);
    without_common_factor(&q.iter().map(|c| c.div_power_of_x(zeros as u64)).collect::<Vec<_>>())
}
