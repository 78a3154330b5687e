//! Claims that a value is an integer: by its formula, by a recurrence, or by an algebraic equation.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::{MulPowerOfX, Polynomial};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use super::algebraic::in_powers;
use super::prover::{Prover, reread, stated, vanishing};
use super::sequences::{recurrence_side, term};
use crate::algebra::lifting::integer_poly::without_common_factor;
use crate::checker::arithmetic::scalar;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Scope;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::occurrences;
use crate::guess::Kind;
use crate::symbolic;
use crate::write::polynomial::expanded;

/// How many first terms may be set aside before the rest of a series must be a simple root modulo
/// every prime.
const LONGEST_HEAD: usize = 12;

impl Prover {
    /// Proves `value is integer for n >= from`.
    pub fn show_integer(&mut self, value: &Expr, from: i64) -> Result<String> {
        if let Some((name, _)) = value.as_term().filter(|(name, _)| *value == term(name, 0)) {
            return self.integer_sequence(name, from);
        }
        if let Some(citation) =
            self.attempt(|prover| prover.by_formula(value, value, from, vec![]))?
        {
            return Ok(citation);
        }
        let name = self.name_formula(value)?;
        let using = vec![self.integer_sequence(&name, from)?];
        let of = self.show_terms(&stated(value, &term(&name, 0), Some(from))?)?;
        self.add(Step::IntegerFormula {
            shows: format!("{value} is integer for n >= {from}"),
            of,
            using,
        })
    }

    /// `value = formula` follows from the cited facts, and the formula is built from integers.
    fn by_formula(
        &mut self,
        value: &Expr,
        formula: &Expr,
        from: i64,
        using: Vec<String>,
    ) -> Result<String> {
        let own = value
            .as_term()
            .map(|term| term.0)
            .filter(|name| *value == term(name, 0));
        let mut integers = vec![];
        for name in formula
            .sequences()
            .iter()
            .filter(|name| Some(&***name) != own)
        {
            let start = self.context.sequences.start(name)?;
            integers.push(self.integer_sequence(name, start)?);
        }
        let cited = using
            .first()
            .map(|fact| self.context.cite(fact))
            .transpose()?
            .map(|cited| cited.equation);
        let of = match &cited {
            Some(fact) if fact.left == *value && fact.right == *formula => using[0].clone(),
            _ => {
                let own_shifts = own
                    .map(|name| occurrences::shifts(formula, name))
                    .transpose()?;
                let lag = own_shifts
                    .and_then(|shifts| shifts.into_keys().next())
                    .unwrap_or(0);
                let start = match cited.map(|fact| fact.scope()) {
                    Some(Scope::From(start)) => from.max(start - lag),
                    _ => from,
                };
                self.add(Step::Closure {
                    shows: stated(value, formula, Some(start))?.to_string(),
                    using,
                    period: 1,
                })?
            }
        };
        self.add(Step::IntegerFormula {
            shows: format!("{value} is integer for n >= {from}"),
            of,
            using: integers,
        })
    }

    fn integer_sequence(&mut self, name: &str, from: i64) -> Result<String> {
        let (definition, value) = (
            self.context.sequences.definition(name)?.clone(),
            term(name, 0),
        );
        let by_definition = |prover: &mut Prover| match (&definition.shape, &definition.clause) {
            (Shape::Formula(formula), _) => {
                prover.by_formula(&value, formula, from, vec![name.to_string()])
            }
            (Shape::Recurrence { shift, .. }, Some(clause)) if clause.left.as_term().is_some() => {
                let formula = clause
                    .right
                    .substitute("n", &Expr::name("n").shifted(-shift))?;
                prover.by_formula(&value, &formula, from, vec![name.to_string()])
            }
            _ => fail!("the definition is not a formula"),
        };
        let by_recurrence = |prover: &mut Prover| {
            let recurrence = prover.smallest_recurrence(name)?;
            let Some(mut operator) = symbolic::all_plain(&recurrence.operator) else {
                fail!("the recurrence has parameters")
            };
            let leading = operator.pop().unwrap_or_default();
            require!(leading == 1 || leading == -1, "the recurrence divides");
            let order = operator.len();
            let lower: Vec<_> = operator.iter().map(|c| -c * &leading).collect();
            let formula = recurrence_side(name, &lower);
            let formula = formula.substitute("n", &Expr::name("n").shifted(-(order as i64)))?;
            prover.by_formula(&value, &formula, from, vec![recurrence.citation])
        };
        let mut found = self.attempt(by_definition)?;
        if found.is_none() {
            found = self.first_guess(name, Kind::Algebraic, None, |prover, guess| {
                prover.by_equation(name, &guess.coefficients)
            })?;
        }
        if found.is_none() {
            found = self.attempt(by_recurrence)?;
        }
        let Some(citation) = found else {
            fail!(
                "no formula, recurrence or algebraic equation was found that shows {} to be an \
                 integer",
                brief(value)
            )
        };
        Ok(citation)
    }

    /// Finds a multiple of the series, plus a polynomial, that is `head + c*x^k*Z(x)` for a simple
    /// root Z.
    fn by_equation(&mut self, name: &str, p: &[IntegerPolynomial]) -> Result<String> {
        let (zero, one, top) = (
            IntegerPolynomial::default(),
            IntegerPolynomial::one(),
            &p[p.len() - 1],
        );
        let mut forms = vec![vec![zero.clone(), one], vec![zero, top.clone()]];
        if let [_, middle, _] = p {
            // This one is the square root of the discriminant.
            forms.push(vec![middle.clone(), top * IntegerPolynomial::from(2)]);
        }
        for form in forms {
            let series = self.context.sequences.series(
                &in_powers(&form, &Expr::series_of(name)),
                3 * LONGEST_HEAD as i64,
            )?;
            let terms = (0..series.precision).map(|i| {
                Integer::try_from(scalar::rational("a term", series.coefficient(i)?)?)
                    .or_else(|_| fail!("a term is not an integer"))
            });
            let terms = terms.collect::<Result<Vec<_>>>()?;
            for k in 0..LONGEST_HEAD {
                let offset =
                    IntegerPolynomial::from_coefficients_asc(terms[..k].to_vec()) - &form[0];
                let divisor = terms[k..].iter().fold(Natural::from(0u32), |gcd, term| {
                    gcd.gcd(term.unsigned_abs_ref())
                });
                for c in [Integer::from(1), divisor.into()]
                    .into_iter()
                    .filter(|c| *c != 0u32)
                {
                    // The series is (offset + step*Z)/scale.
                    let link = [
                        offset.clone(),
                        IntegerPolynomial::from(c.clone()).mul_power_of_x(k as u64),
                        form[1].clone(),
                    ];
                    let link = without_common_factor(&link);
                    let (q, first) = (substituted(p, &link), &terms[k] / &c);
                    let slope = q
                        .iter()
                        .enumerate()
                        .skip(1)
                        .rev()
                        .fold(Integer::from(0), |total, (j, q)| {
                            total * &first + q.coefficient(0) * Integer::from(j)
                        });
                    if *slope.unsigned_abs_ref() == 1u32
                        && *link[2].coefficient(0).unsigned_abs_ref() == 1u32
                    {
                        return self.by_simple_root(name, &q, &link);
                    }
                }
            }
        }
        fail!("the equation has no simple root modulo some prime")
    }

    /// The series is `(link[0] + link[1]*Z)/link[2]`, where Z is a root of `q`.
    fn by_simple_root(
        &mut self,
        name: &str,
        q: &[IntegerPolynomial],
        link: &[IntegerPolynomial],
    ) -> Result<String> {
        let (series, is_plain) = (Expr::series_of(name), link[0] == 0 && link[1] == link[2]);
        let scaled = in_powers(&[-&link[0], link[2].clone()], &series);
        let step = expanded(&link[1], "x");
        let root = if is_plain {
            name.to_string()
        } else {
            self.name_series(&reread(&scaled.clone().over(step.clone()))?)?
        };
        let of = self.show_series(&vanishing(&in_powers(q, &Expr::series_of(&root)), None)?)?;
        let integer = self.add(Step::Integrality { of, using: vec![] })?;
        if is_plain {
            return Ok(integer);
        }
        let shows = format!("{scaled} = {}", step.times(Expr::series_of(&root)));
        let of = self.add(Step::Closure {
            shows,
            using: vec![root],
            period: 1,
        })?;
        self.add(Step::Integrality {
            of,
            using: vec![integer],
        })
    }
}

/// P(x, (link[0] + link[1]*z)/link[2]) as a polynomial in z, with no common factor.
fn substituted(p: &[IntegerPolynomial], link: &[IntegerPolynomial]) -> Vec<IntegerPolynomial> {
    let (mut q, mut scale) = (Vec::<IntegerPolynomial>::new(), IntegerPolynomial::one());
    for c in p.iter().rev() {
        let raised = [c * &scale]
            .into_iter()
            .chain(q.iter().map(|q| q * &link[1]));
        q = raised
            .zip(
                q.iter()
                    .map(|q| q * &link[0])
                    .chain([IntegerPolynomial::default()]),
            )
            .map(|(a, b)| a + b)
            .collect();
        scale *= &link[2];
    }
    without_common_factor(&q)
}
