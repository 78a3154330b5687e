//! Finds a recurrence for an expression in n: a linear dependency among its shifts, which holds in
//! each residue class of n.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{DivisibleBy, Lcm, Pow};
use malachite::base::polynomial::Polynomial;
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Natural};

use super::class::is_floor_of_powers;
use super::dependency::{LARGEST_ORDER, LUCKY_ORDER, Operator};
use super::prover::{Citations, Prover};
use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::multivariate::{self, Monomial, Poly};
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::symbol::Symbol;
use crate::checker::arithmetic::{number, polynomial};
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::limits;
use crate::checker::meaning::forms::enclosure;
use crate::checker::meaning::region::Region;
use crate::checker::rewrite::cited::{self, Recurrences};
use crate::checker::rewrite::hypergeometric::Atom;
use crate::checker::rewrite::in_n::InN;
use crate::checker::rules::closure::Classes;
use crate::symbolic::{self, first_dependency, is_atom, numerators};
use crate::write;

const LARGEST_PERIOD: u32 = 2520;
/// Past this period, shifts by whole periods give an operator much sooner, though a longer one.
const LONGEST_STEP_BY_STEP: u32 = 24;

/// The sum of `operator[i]*expr(n + i)` reduces to zero for n >= `from`, in each class modulo
/// `period`.
pub struct Annihilator {
    pub operator: Operator,
    pub period: u32,
    pub from: i64,
}

/// How a search with one period ends.
enum Outcome {
    Found(Annihilator),
    /// A floor or a sign comes apart only if the period has this further factor.
    NeedsFactor(u32),
    NotFound,
}

/// The shifts of the expression in one class of indices.
struct Class<'a> {
    residue: u32,
    index: Linear,
    rewriter: InN<'a>,
    shifts: Vec<Fraction>,
}

struct Search<'a> {
    prover: &'a Prover,
    rules: &'a Recurrences,
    expr: &'a Expr,
    classes: Classes,
    period: u32,
    /// Only shifts by multiples of this are tried.
    stride: usize,
}

impl<'a> Search<'a> {
    fn class(&self, residue: u32) -> Class<'a> {
        let rewriter = InN::new(
            &self.prover.context.sequences,
            self.rules,
            Region::default(),
        )
        .in_class(residue, self.period);
        Class {
            residue,
            index: self.classes.member(residue),
            rewriter,
            shifts: vec![],
        }
    }

    fn shifted(&self, class: &mut Class, order: usize) -> Result<Fraction> {
        class
            .rewriter
            .expand(self.expr, &[("n", class.index.plus(order * self.stride))])
    }

    /// A few classes fix the operator, and the others only confirm it. So it is solved for in
    /// those classes alone that have refused an earlier candidate.
    fn run(&self, is_outside: bool) -> Result<Outcome> {
        let mut deciding = vec![self.class(0)];
        let mut order = 0;
        while order <= LARGEST_ORDER {
            let mut matrix = vec![Poly::new(); order + 1];
            for class in &mut deciding {
                while class.shifts.len() <= order {
                    let shifted = self.shifted(class, class.shifts.len())?;
                    class.shifts.push(shifted);
                }
                if let Some(factor) = class.missing_factor()? {
                    return Ok(Outcome::NeedsFactor(factor));
                }
                let mut rows = numerators(&class.shifts)?;
                in_terms_of_n(&mut rows, &class.index, self.period)?;
                symbolic::add_rows(&mut matrix, rows, class.residue);
            }
            let Some(operator) = first_dependency(matrix, order, self.prover.deadline)? else {
                let is_hopeless = is_outside || deciding.iter().any(Class::has_obstacle);
                if order >= LUCKY_ORDER && is_hopeless {
                    break;
                }
                order += 1;
                continue;
            };
            match self.confirm(&operator, &deciding)? {
                Confirmation::From(from) => return Ok(Outcome::Found(self.spread(operator, from))),
                Confirmation::RefusedBy(residue) => deciding.push(self.class(residue)),
            }
        }
        Ok(Outcome::NotFound)
    }

    fn confirm(&self, operator: &Operator, deciding: &[Class]) -> Result<Confirmation> {
        let start = |class: &Class| {
            self.classes
                .index(class.residue, class.rewriter.basis.valid_from)
        };
        let mut from = 0;
        let mut coefficients = vec![];
        for residue in 0..self.period {
            if let Some(class) = deciding.iter().find(|class| class.residue == residue) {
                from = from.max(start(class)?);
                continue;
            }
            if coefficients.is_empty() {
                let nonzero = operator.iter().enumerate().filter(|(_, c)| !c.is_empty());
                coefficients.extend(
                    nonzero
                        .map(|(order, c)| (order, write::polynomial::factored_polynomial(c, "n"))),
                );
            }
            let mut class = self.class(residue);
            let mut terms = vec![];
            for (order, coefficient) in &coefficients {
                let shifted = self.shifted(&mut class, *order)?;
                let at = [("n", class.index.clone())];
                terms.push(shifted.mul(&class.rewriter.expand(coefficient, &at)?)?);
            }
            if !Fraction::sum(&terms)?.is_zero() {
                return Ok(Confirmation::RefusedBy(residue));
            }
            from = from.max(start(&class)?);
        }
        Ok(Confirmation::From(from))
    }

    fn spread(&self, operator: Operator, from: i64) -> Annihilator {
        let mut spread = vec![Poly::new(); (operator.len() - 1) * self.stride + 1];
        for (place, coefficient) in spread.iter_mut().step_by(self.stride).zip(operator) {
            *place = coefficient;
        }
        Annihilator {
            operator: spread,
            period: self.period,
            from,
        }
    }
}

enum Confirmation {
    /// The operator annihilates every class from this index on.
    From(i64),
    RefusedBy(u32),
}

impl Class<'_> {
    fn atoms(&self) -> &[Atom] {
        self.rewriter.basis.atoms.all()
    }

    /// A prime that the period needs as a further factor, if there is one.
    fn missing_factor(&self) -> Result<Option<u32>> {
        for atom in self.atoms() {
            if let Atom::Whole(whole) = atom
                && let Some(prime) = prime_in_bounds(whole)
            {
                return Ok(Some(prime));
            }
            let Atom::Opaque(operation, operands) = atom else {
                continue;
            };
            for operand in operands {
                if let Some(prime) = prime_that_splits(operation, operand)? {
                    return Ok(Some(prime));
                }
            }
        }
        Ok(self.squares_a_sign().then_some(2))
    }

    /// Whether (-1)^n has been multiplied by itself. The rewriter does not cancel that, so its
    /// powers would pile up.
    fn squares_a_sign(&self) -> bool {
        let is_sign = |symbol: Symbol| match symbol {
            Symbol::Atom(atom) if let Atom::Power(base, _) = &self.rewriter.basis.atoms[atom] => {
                *base == Scalar::constant(-1)
            }
            _ => false,
        };
        let factors = self
            .shifts
            .last()
            .into_iter()
            .flat_map(|shift| shift.factors.keys());
        let mut powers = factors
            .flat_map(|factor| factor.keys())
            .flat_map(Monomial::powers);
        powers.any(|&(symbol, power)| power > 1 && is_sign(symbol))
    }

    /// Whether something stayed whole, or a denominator holds a sum of different terms. Either
    /// takes a sequence out of the class.
    fn has_obstacle(&self) -> bool {
        let mut factors = self
            .shifts
            .last()
            .into_iter()
            .flat_map(|shift| &shift.factors);
        let is_sum = |factor: &Poly| {
            factor.len() > 1
                && factor
                    .keys()
                    .flat_map(Monomial::powers)
                    .any(|power| is_atom(power.0))
        };
        let divides_by_a_sum = factors.any(|(factor, exponent)| *exponent < 0 && is_sum(factor));
        let stayed_whole = |atom: &Atom| match atom {
            Atom::Opaque(..) => !is_floor_of_powers(&self.rewriter.basis, atom),
            _ => matches!(atom, Atom::Whole(_)),
        };
        divides_by_a_sum || self.atoms().iter().any(stayed_whole)
    }
}

/// The bounds of a sum or product are linear once their slopes are integers.
fn prime_in_bounds(whole: &Expr) -> Option<u32> {
    let bounds = whole.children().into_iter().take(2).filter_map(enclosure);
    let denominators = bounds.map(|bound| bound.low.slope("n").into_denominator());
    let denominator = denominators.fold(Natural::from(1u32), Lcm::lcm);
    (2..=LARGEST_PERIOD).find(|&prime| (&denominator).divisible_by(Natural::from(prime)))
}

/// A floor comes apart once its argument moves by integers. Anything else needs integer
/// coefficients, and a double factorial even ones.
fn prime_that_splits(operation: &Expr, operand: &Fraction) -> Result<Option<u32>> {
    let Some(p) = operand.as_polynomial()? else {
        return Ok(None);
    };
    let varying = polynomial::coefficients(&p)?.into_iter().skip(1);
    let must_be_whole = match operation {
        Expr::Call(name, _) if name == "floor" => {
            let at_zero = polynomial::rational_value(&p, 0)?;
            let rise = |at| number::add(&polynomial::rational_value(&p, at)?, &-&at_zero);
            (1..p.len() as i64).map(rise).collect::<Result<_>>()?
        }
        Expr::Call(name, _) if name == "double_factorial" => varying.map(|c| c >> 1u32).collect(),
        _ => Vec::from_iter(varying),
    };
    let denominators = must_be_whole.iter().map(|value| value.denominator_ref());
    let denominator = denominators.fold(Natural::from(1u32), Lcm::lcm);
    if denominator == 1u32 {
        return Ok(None);
    }
    limits::charge(u64::from(LARGEST_PERIOD) * (20 + denominator.limb_count()))?;
    Ok((2..=LARGEST_PERIOD).find(|&prime| (&denominator).divisible_by(Natural::from(prime))))
}

/// Rewrites polynomials in the region's variable t as polynomials in n = period*t + offset, all
/// times one constant.
fn in_terms_of_n(columns: &mut [Poly], index: &Linear, period: u32) -> Result<()> {
    let offset = number::index(&index.constant)?;
    if (period, offset) == (1, 0) {
        return Ok(());
    }
    let length = columns.iter().map(symbolic::length).max().unwrap_or(0);
    let shift = IntegerPolynomial::x() - IntegerPolynomial::from(offset);
    for entry in columns.iter_mut().flat_map(Poly::values_mut) {
        let height = polynomial::height(entry) + 32 * length;
        limits::charge(
            entry
                .len()
                .saturating_pow(2)
                .saturating_mul(30 + height / 32),
        )?;
        let mut total = IntegerPolynomial::default();
        for (i, c) in entry.coefficients_asc().iter().enumerate().rev() {
            let scaled = c * Integer::from(period).pow(length - i as u64);
            total = total * &shift + IntegerPolynomial::from(scaled);
        }
        *entry = total;
    }
    Ok(())
}

impl Prover {
    /// The recurrence of least order that the cited facts give for an expression in n.
    pub fn annihilator(&self, expr: &Expr, citations: &Citations) -> Result<Annihilator> {
        let cited = self.context.cite_all(citations)?;
        let rules = &cited::recurrences(&self.context.sequences, &cited)?;
        // A long stride would take each recurrence through all the terms between.
        let has_recurrence = rules.values().any(|rule| rule.order > 1);
        let outside = self.outside_in_n(expr);
        let mut period = 1;
        loop {
            require!(
                period <= LARGEST_PERIOD,
                Limit,
                "the period is past the limit of {LARGEST_PERIOD}"
            );
            let is_step_by_step = period <= LONGEST_STEP_BY_STEP || has_recurrence;
            let stride = if is_step_by_step { 1 } else { period as usize };
            let classes = Classes::new(expr, period)?;
            let search = Search {
                prover: self,
                rules,
                expr,
                classes,
                period,
                stride,
            };
            match (search.run(outside.is_some())?, &outside) {
                (Outcome::Found(annihilator), _) => return Ok(annihilator),
                (Outcome::NeedsFactor(factor), _) => period *= factor,
                (Outcome::NotFound, Some(part)) => {
                    fail!("{} is outside the class that can be decided", brief(part))
                }
                (Outcome::NotFound, None) => fail!("no recurrence was found for {}", brief(expr)),
            }
        }
    }

    /// The coefficients, by shift, if the expression is a linear recurrence for `name` once the
    /// formulas are put in.
    pub fn as_recurrence(
        &self,
        expr: &Expr,
        name: &str,
        formulas: &Citations,
    ) -> Result<Option<Operator>> {
        let cited = self.context.cite_all(formulas)?;
        let rules = cited::recurrences(&self.context.sequences, &cited)?;
        let mut rewriter = InN::new(&self.context.sequences, &rules, Region::default());
        let n = Linear::variable("n");
        let fraction = rewriter.expand(expr, &[("n", n.clone())])?;
        let shift = |monomial: &Monomial| match monomial.powers() {
            &[(Symbol::Atom(atom), 1)] => match &rewriter.basis.atoms[atom] {
                Atom::Term(own, index) if own == name && index.slopes == n.slopes => {
                    number::index(&index.constant).ok()
                }
                _ => None,
            },
            _ => None,
        };
        let mut linear_factors = vec![];
        for (factor, _) in fraction
            .factors
            .iter()
            .filter(|(_, exponent)| **exponent == 1)
        {
            let terms = multivariate::by_symbols(factor, is_atom)?.into_iter();
            let by_shift = terms.map(|(monomial, p)| Some((shift(&monomial)?, p)));
            linear_factors.extend(by_shift.collect::<Option<BTreeMap<i64, Poly>>>());
        }
        let [terms] = &linear_factors[..] else {
            return Ok(None);
        };
        let (Some(&lowest), Some(&highest)) = (terms.keys().next(), terms.keys().next_back())
        else {
            return Ok(None);
        };
        let coefficient = |shift| terms.get(&shift).cloned().unwrap_or_default();
        let mut operator: Operator = (lowest..=highest).map(coefficient).collect();
        in_terms_of_n(&mut operator, &Linear::number(lowest), 1)?;
        Ok(Some(operator))
    }
}
