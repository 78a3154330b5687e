//! Closure and induction: an operator annihilates the difference of two sides, whose first terms
//! are zero.

use crate::checker::arithmetic::fraction::Fraction;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::arithmetic::series::Indicial;
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Equation, Scope};
use crate::checker::meaning::domain::Domain;
use crate::checker::meaning::region::Region;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::truth::Test;
use crate::checker::meaning::{collect, occurrences};
use crate::checker::rewrite::cited::{self, Cited};
use crate::checker::rewrite::in_n::InN;
use crate::checker::rewrite::in_x::InX;

const REMAINDER: &str =
    "expected the cited facts to reduce the combination to 0, found a remainder";

/// The polynomials p0, ..., pr of an operator, where pr is not zero.
pub struct Operator {
    /// As written, which keeps their factors.
    written: Vec<Expr>,
    polynomials: Vec<Univariate>,
}

impl Operator {
    /// Any letter other than `variable` is a parameter.
    pub fn read(coefficients: &[String], variable: &str) -> Result<Operator> {
        let (mut written, mut polynomials) = (vec![], vec![]);
        for text in coefficients {
            let coefficient = parse::expression(text)?.with_parameters(&|name| name != variable);
            polynomials.push(collect::univariate(&coefficient, variable)?);
            written.push(coefficient);
        }
        let has_leading = polynomials.last().is_some_and(|leading| !leading.is_zero());
        require!(
            has_leading,
            "expected an operator whose last coefficient is not 0"
        );
        Ok(Operator {
            written,
            polynomials,
        })
    }

    /// The operator of a closure step, which leaves the difference as it is.
    pub fn one() -> Operator {
        Operator {
            written: vec![Expr::constant(1)],
            polynomials: vec![Fraction::constant(1).into()],
        }
    }

    pub fn order(&self) -> i64 {
        self.written.len() as i64 - 1
    }

    fn leading(&self) -> &Univariate {
        &self.polynomials[self.polynomials.len() - 1]
    }
}

/// An argument by induction: the operator annihilates the difference, by the cited facts, in each
/// class of n modulo the period.
pub struct Induction<'a> {
    pub operator: Operator,
    pub cited: &'a [Cited],
    pub period: u32,
}

impl<'a> Induction<'a> {
    pub fn closure(cited: &'a [Cited], period: u32) -> Induction<'a> {
        Induction {
            operator: Operator::one(),
            cited,
            period,
        }
    }

    /// The theorem of induction.
    pub fn show(&self, sequences: &Sequences, shown: &Equation) -> Result<()> {
        let regular_from = self.regular_from(sequences, shown)?;
        Test::of_equation(sequences, shown).require_below(regular_from + self.operator.order())
    }

    /// The N of the theorem, from which the recurrence holds and gives its last term.
    pub fn regular_from(&self, sequences: &Sequences, shown: &Equation) -> Result<i64> {
        let Scope::From(start) = shown.scope() else {
            fail!(
                "expected an equation between sequences, found {}",
                brief(shown)
            )
        };
        let difference = shown.difference();
        let defined_from = Domain::new(sequences).defined_from(&difference)?;
        let annihilated_from = self.annihilated_from(sequences, &difference)?;
        let solvable_from = self.operator.leading().past_roots()?;
        Ok(start
            .max(defined_from)
            .max(annihilated_from)
            .max(solvable_from))
    }

    /// An index from which the sum of `p[i]*expr(n + i)` is zero wherever `expr` is defined.
    fn annihilated_from(&self, sequences: &Sequences, expr: &Expr) -> Result<i64> {
        let period = self.period;
        require!(period >= 1, "expected a period of at least 1");
        let rules = cited::recurrences(sequences, self.cited)?;
        let mut coefficients: Vec<(i64, &Expr)> = (0..).zip(&self.operator.written).collect();
        coefficients.retain(|(_, coefficient)| !coefficient.is_zero());

        let classes = Classes::new(expr, period)?;
        let mut from = 0;
        for residue in 0..period {
            let n = classes.member(residue);
            let mut rewriter =
                InN::new(sequences, &rules, Region::default()).in_class(residue, period);
            let mut terms = vec![];
            for &(shift, coefficient) in &coefficients {
                let shifted = rewriter.expand(expr, &[("n", n.plus(shift))])?;
                terms.push(shifted.mul(&rewriter.expand(coefficient, &[("n", n.clone())])?)?);
            }
            let is_annihilated = rewriter.basis.vanishes(&Fraction::sum(&terms)?)?;
            require!(
                is_annihilated,
                "{REMAINDER} in class {residue} modulo {period}"
            );
            from = from.max(classes.index(residue, rewriter.basis.valid_from)?);
        }
        Ok(from)
    }
}

/// The classes of indices modulo a period, as period*t + offset + residue for the region's n = t.
/// Any offset would do: this one keeps the lowest term from being rewritten backwards.
pub struct Classes {
    period: u32,
    offset: i64,
}

impl Classes {
    pub fn new(expr: &Expr, period: u32) -> Result<Classes> {
        let mut offset = 0;
        for name in expr.sequences() {
            if let Some((&lowest, _)) = occurrences::shifts(expr, &name)?.first_key_value() {
                offset = offset.max(-lowest);
            }
        }
        Ok(Classes { period, offset })
    }

    pub fn member(&self, residue: u32) -> Linear {
        Linear::variable("n")
            .times(self.period)
            .plus(self.offset + i64::from(residue))
    }

    /// The index in a class at this value of t.
    pub fn index(&self, residue: u32, t: i64) -> Result<i64> {
        let multiple = i128::from(self.period) * i128::from(t);
        number::index(&self.member(residue).plus(multiple).constant)
    }
}

/// The theorem of uniqueness.
pub fn uniqueness(
    sequences: &Sequences,
    shown: &Equation,
    ode: &Operator,
    cited: &[Cited],
) -> Result<()> {
    require!(
        shown.is_series(),
        "expected an equation between series, found {}",
        brief(shown)
    );
    let indicial = Indicial::of_polynomials(&ode.polynomials)?;
    // Expanding also shows the sides to be defined, which rewriting needs.
    Test::of_equation(sequences, shown).require_below(indicial.polynomial.past_roots()?)?;
    require_annihilated(sequences, &shown.difference(), ode, cited)
}

/// Requires the sum of `p[i]*diff(expr, x, i)` to reduce to zero. `expr` must be defined.
pub fn require_annihilated(
    sequences: &Sequences,
    expr: &Expr,
    ode: &Operator,
    cited: &[Cited],
) -> Result<()> {
    let rules = cited::series_rules(sequences, cited)?;
    let mut rewriter = InX::new(sequences, &rules);
    let x = Fraction::variable();
    let mut derivative = rewriter.expand(expr, &x)?;
    let mut total = Fraction::zero();
    for (order, coefficient) in ode.written.iter().enumerate() {
        if order > 0 {
            derivative = rewriter.derivative(&derivative)?;
        }
        let term = rewriter.expand(coefficient, &x)?.mul(&derivative)?;
        total = rewriter.relations.sum(&[total, term])?;
    }
    require!(rewriter.relations.is_zero(&total)?, "{REMAINDER}");
    Ok(())
}
