//! Translation: a linear equation between series says the same as one between their coefficients.

use std::rc::Rc;

use crate::checker::arithmetic::scalar;
use crate::checker::fault::{Result, brief, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::limits::nested;
use crate::checker::meaning::collect;
use crate::checker::meaning::occurrences::{self, Combination};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::truth::Test;
use crate::checker::rewrite::cited::Cited;
use crate::checker::rules::closure::Induction;

/// The coefficient of x^n in the difference of two series is `formula`, for n >= `from`.
pub struct Coefficient {
    pub formula: Expr,
    pub from: i64,
}

impl Coefficient {
    /// The equation must be linear in named series, with polynomials as coefficients and as the
    /// rest.
    pub fn of(sequences: &Sequences, equation: &Equation) -> Result<Coefficient> {
        require!(
            equation.is_series(),
            "expected an equation between series, found {}",
            brief(equation)
        );
        let mut unread = equation.difference();
        let mut terms = vec![Expr::constant(0)];
        let mut from = 0;
        for name in unread.sequences() {
            let derivatives = occurrences::derivatives(&unread, &name)?;
            let Combination { slopes, rest } = occurrences::combination(&unread, &derivatives)?;
            unread = rest;
            let start = sequences.start(&name)?;
            for (order, slope) in slopes {
                let coefficients = (0..).zip(collect::coefficients(&slope, "x")?);
                for (i, c) in coefficients.filter(|(_, c)| !c.is_zero()) {
                    terms.push(nested(|| Ok(term(scalar::written(&c)?, i, &name, order)))?);
                    let has_started_from = start + i - order;
                    from = from.max(has_started_from);
                }
            }
        }
        let past_degree = collect::univariate(&unread, "x")?.length() as i64;
        Ok(Coefficient {
            formula: Expr::Add(terms),
            from: from.max(past_degree),
        })
    }

    fn vanishes(self) -> Equation {
        Equation::new(self.formula, Expr::constant(0)).starting_at(self.from)
    }
}

/// The coefficient of x^n in c*x^i*A^(j)(x), which is c*(n - i + 1)...(n - i + j)*a(n - i + j).
fn term(c: Expr, i: i64, name: &str, j: i64) -> Expr {
    let n_plus = |shift| Expr::name("n").shifted(shift);
    let mut factors = vec![c, Expr::call(name, n_plus(j - i))];
    factors.extend((1..=j).map(|step| n_plus(step - i)));
    Expr::Mul(factors)
}

/// Shows an equation between terms, by closure, from the coefficients of one between series.
pub fn coefficients(sequences: &Sequences, shown: &Equation, of: Cited) -> Result<()> {
    let recurrence = Coefficient::of(sequences, &of.equation)?.vanishes();
    let cited = [Cited {
        subject: of.subject,
        equation: Rc::new(recurrence),
    }];
    Induction::closure(&cited, 1).show(sequences, shown)
}

/// Shows an equation between series: its first coefficients by expansion, the others by closure.
pub fn series(sequences: &Sequences, shown: &Equation, cited: &[Cited]) -> Result<()> {
    let coefficient = Coefficient::of(sequences, shown)?;
    Test::of_equation(sequences, shown).require_below(coefficient.from)?;
    Induction::closure(cited, 1).show(sequences, &coefficient.vanishes())
}
